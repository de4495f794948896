-- Each of the tables $1 with each open transaction that may have written to it before it was published,
-- which was before its horizon in $2.
WITH horizon AS (
    SELECT * FROM unnest($1::oid[], $2::bigint[]) h(prrelid, xid) WHERE xid > pg_snapshot_xmin(pg_current_snapshot())::text::bigint),
lock AS MATERIALIZED (SELECT * FROM pg_locks WHERE granted AND EXISTS (TABLE horizon))
-- A subtransaction's id is later than its transaction's. The arithmetic restores the epoch.
SELECT h.prrelid, min(wide.xid)
FROM horizon h
JOIN lock writes ON writes.relation = h.prrelid AND writes.mode NOT IN ('AccessShareLock', 'RowShareLock', 'ShareUpdateExclusiveLock')
                AND writes.database = (SELECT oid FROM pg_database WHERE datname = current_database())
JOIN lock own ON own.virtualtransaction = writes.virtualtransaction AND own.locktype = 'transactionid' AND own.mode = 'ExclusiveLock',
LATERAL (SELECT h.xid + (own.transactionid::text::bigint - h.xid)::bit(32)::integer) wide(xid)
WHERE wide.xid < h.xid
GROUP BY h.prrelid, writes.virtualtransaction
