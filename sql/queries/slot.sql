-- The slot named $1. The column invalidation_reason exists from version 17.
SELECT json_build_object(
    'kind', CASE WHEN temporary THEN 'temporary' ELSE 'permanent' END,
    'active_pid', active_pid,
    'confirmed', CASE WHEN plugin = 'pgoutput' AND database = current_database() AND wal_status <> 'lost'
                       AND to_jsonb(s) ->> 'invalidation_reason' IS NULL
                      THEN confirmed_flush_lsn END)
FROM pg_replication_slots s
WHERE slot_name = $1
