-- The tables that cannot be published or unpublished without waiting, and whether that is for autovacuum alone.
SELECT l.relation, bool_and(a.pid IS NOT NULL AND a.usesysid IS NULL)
FROM pg_locks l LEFT JOIN pg_stat_activity a USING (pid)
WHERE l.locktype = 'relation' AND l.database = (SELECT oid FROM pg_database WHERE datname = current_database())
  AND l.mode NOT IN ('AccessShareLock', 'RowShareLock', 'RowExclusiveLock', 'SIReadLock')
  AND l.pid IS DISTINCT FROM pg_backend_pid()
GROUP BY l.relation
