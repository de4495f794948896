-- Markers that travel to the monitor in the stream, in order with the data.

CREATE OR REPLACE FUNCTION invariant.tag(label text) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    SELECT invariant._signal('tag ' || left(label, 250)) WHERE label IS NOT NULL
$fn$;
COMMENT ON FUNCTION invariant.tag IS
'Labels the current transaction. The first 250 characters of its last label come back in the cause of its events.';

-- What pg_logical_emit_message returns is not used: not every server gives the position that the stream will.
CREATE OR REPLACE FUNCTION invariant._sync_begin() RETURNS pg_lsn
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    called_at constant pg_lsn := pg_current_wal_insert_lsn();
BEGIN
    PERFORM invariant._signal('sync');
    RETURN called_at;
END
$fn$;
COMMENT ON FUNCTION invariant._sync_begin IS 'Internal: sends a sync marker, and gives the end of the WAL before it.';

CREATE OR REPLACE FUNCTION invariant._synced() RETURNS pg_lsn
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    SELECT synced FROM invariant.progress
$fn$;
COMMENT ON FUNCTION invariant._synced IS 'Internal: the last sync marker that the monitor has answered.';

-- A procedure that commits can be neither SECURITY DEFINER nor have a SET clause.
CREATE OR REPLACE PROCEDURE invariant.sync(timeout interval DEFAULT '30 s')
LANGUAGE plpgsql AS $fn$
DECLARE
    deadline constant timestamptz := clock_timestamp() + coalesce(timeout, '30 s');
    pause float8 := 0.001;
    -- In a restored dump this is a position of another server, and may be ahead of ours.
    earlier_answer constant pg_lsn := invariant._synced();
    marker pg_lsn;
BEGIN
    -- Flushed at once, and not held up by a synchronous standby.
    SET LOCAL synchronous_commit = local;
    marker := invariant._sync_begin();
    LOOP
        COMMIT; -- a fresh snapshot at every isolation level
        SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
        EXIT WHEN nullif(invariant._synced(), earlier_answer) >= marker;
        IF clock_timestamp() >= deadline THEN
            RAISE 'invariant.sync timed out after %: %', timeout,
                CASE WHEN (SELECT stalled IS NOT NULL FROM invariant.monitor) THEN (SELECT stalled FROM invariant.monitor)
                     WHEN (SELECT live FROM invariant.monitor)
                     THEN 'a monitor is running, but has not caught up'
                     ELSE 'no monitor is running; start one with "pginvariant run"' END
                USING ERRCODE = 'object_not_in_prerequisite_state';
        END IF;
        PERFORM pg_sleep(pause);
        pause := least(pause * 1.2, 0.05);
    END LOOP;
END
$fn$;
COMMENT ON PROCEDURE invariant.sync IS
'CALL it outside a transaction block. Returns once the views reflect every transaction committed before it; raises an error at the timeout.';
