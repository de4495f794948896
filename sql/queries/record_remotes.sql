-- Makes the JSON array $1 the list of remotes.
WITH now AS (SELECT * FROM jsonb_populate_recordset(NULL::invariant.remote, $1)),
gone AS (DELETE FROM invariant.remote WHERE name NOT IN (SELECT name FROM now))
INSERT INTO invariant.remote SELECT * FROM now
ON CONFLICT (name) DO UPDATE
SET (live, lag_bytes, error, facts) = (excluded.live, excluded.lag_bytes, excluded.error, excluded.facts)
