-- Whether anyone waits for this transaction to end, as CREATE INDEX CONCURRENTLY does.
WITH transaction_lock AS MATERIALIZED (SELECT * FROM pg_locks WHERE locktype = 'virtualxid')
SELECT EXISTS (
    SELECT FROM transaction_lock ours JOIN transaction_lock theirs USING (virtualxid)
    WHERE ours.pid = pg_backend_pid() AND NOT theirs.granted)
