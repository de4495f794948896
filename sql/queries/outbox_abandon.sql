-- Fails all that is pending for sink $1 with the error $2, and disables its version $3 if one is given.
WITH disabled AS (INSERT INTO invariant.sink_gone SELECT $1, $3 WHERE $3::bigint IS NOT NULL ON CONFLICT DO NOTHING)
UPDATE invariant.delivery SET state = 'failed', last_error = $2, next_attempt_at = NULL
WHERE sink = $1::bigint AND state = 'pending'
