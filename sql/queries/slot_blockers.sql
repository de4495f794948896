-- Who the backend $1 is waiting for. A prepared transaction has no process, and shows as 0.
SELECT CASE WHEN blocker = 0
            THEN 'prepared transaction ' || (SELECT string_agg(quote_literal(gid), ', ') FROM pg_prepared_xacts)
            ELSE format('pid %s (user %s, database %s, application "%s", xid %s)',
                        blocker, a.usename, a.datname, a.application_name, a.backend_xid) END
FROM unnest(pg_blocking_pids($1)) blocker
LEFT JOIN pg_stat_activity a ON a.pid = blocker
