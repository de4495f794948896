-- What /metrics says that only the database knows.
SELECT live, lag_bytes, retained_wal_bytes, stalled IS NOT NULL AS stalled,
       array(SELECT json_build_object('name', name, 'state', state, 'row_count', row_count, 'refreshes', refreshes,
                                      'audit_differences', s.audit_differences, 'sinks', cardinality(sinks))
             FROM invariant.status s) AS rules,
       array(SELECT json_build_object('name', name, 'state', state, 'pending', pending, 'undelivered', undelivered) FROM invariant.sinks) AS sinks,
       array(SELECT json_build_object('name', name, 'live', r.live, 'lag_bytes', r.lag_bytes) FROM invariant.remotes r) AS remotes
FROM invariant.monitor
