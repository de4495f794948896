-- Those of the tables $1 that were published while a transaction that is still open may have been, each with its horizon.
SELECT r.prrelid, p.horizon::text::bigint
FROM invariant.published p JOIN pg_publication_rel r ON r.oid = p.membership
WHERE r.prrelid = ANY ($1::oid[]) AND p.horizon > pg_snapshot_xmin(pg_current_snapshot())
