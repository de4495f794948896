-- Gives each newly published table its horizon: an id that is later than that of any transaction
-- which wrote to it before it was published.
WITH member AS (
    SELECT r.oid FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid WHERE p.pubname = 'pginvariant'),
gone AS (DELETE FROM invariant.published WHERE membership NOT IN (TABLE member))
INSERT INTO invariant.published
SELECT oid, pg_current_xact_id() FROM member WHERE oid NOT IN (SELECT membership FROM invariant.published)
