-- What /metrics says that only the database knows.
SELECT live, lag_bytes, retained_wal_bytes,
       array(SELECT json_build_object('name', name, 'state', state, 'row_count', row_count, 'refreshes', refreshes,
                                      'audit_differences', s.audit_differences)
             FROM invariant.status s) AS rules,
       array(SELECT json_build_array(s.name, coalesce(pending.count, 0))
             FROM invariant.sink s
             LEFT JOIN (SELECT sink, count(*) FROM invariant.delivery WHERE state = 'pending' GROUP BY sink) pending
                    ON pending.sink = s.id) AS pending_deliveries
FROM invariant.monitor
