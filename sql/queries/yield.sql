-- Cancels those of our backends for whose locks someone is waiting. One who merely wants to read
-- is waiting for the refresh of a materialized view, and should.
SELECT pg_cancel_backend(blocker)
FROM (SELECT DISTINCT unnest(pg_blocking_pids(pid)) FROM pg_locks WHERE NOT granted AND mode <> 'AccessShareLock') b(blocker)
WHERE blocker = ANY (':pids'::integer[])
