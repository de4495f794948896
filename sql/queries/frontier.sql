-- The end of the WAL, and then an id that is later than that of any transaction which has written up to there.
-- Where no commit waits for a standby, the id is 0. age() counts from the next id to be given out.
SELECT snapshot::text,
       pg_current_wal_insert_lsn()::text,
       CASE current_setting('synchronous_standby_names') WHEN '' THEN 0
            ELSE pg_snapshot_xmax(snapshot)::text::bigint + age(pg_snapshot_xmax(snapshot)::xid) END
FROM pg_current_snapshot() snapshot
