-- On a remote: the application names, among those that begin with $1, of backends which keep someone from a lock,
-- or wait for one themselves.
WITH waiting AS MATERIALIZED (SELECT pid, waitstart FROM pg_locks WHERE NOT granted)
SELECT DISTINCT application_name
FROM pg_stat_activity
WHERE starts_with(application_name, $1) AND datname = current_database()
  AND pid IN (SELECT unnest(pg_blocking_pids(pid)) FROM waiting
              UNION ALL SELECT pid FROM waiting WHERE waitstart < clock_timestamp() - interval '400 ms')
