-- What the leader does at an operator's word. It does so between its other writes, so that events stay in order.

CREATE OR REPLACE FUNCTION invariant._has_errands() RETURNS boolean
LANGUAGE plpgsql AS $fn$
BEGIN
    IF NOT EXISTS (SELECT FROM invariant.errand UNION ALL SELECT FROM invariant.silencing UNION ALL SELECT FROM invariant.withheld
                   UNION ALL SELECT FROM invariant.incident WHERE state <> 'open')
    THEN
        RETURN false;
    END IF;
    RETURN EXISTS (SELECT FROM invariant.errand) OR invariant._needs_sync() OR EXISTS (SELECT FROM invariant._unsettled_incidents()) OR EXISTS (
        SELECT FROM invariant.withheld w JOIN invariant.rule r ON r.name = w.invariant WHERE NOT invariant._is_silenced(r.name));
END
$fn$;
COMMENT ON FUNCTION invariant._has_errands IS 'Internal: whether invariant._run_errands has anything to do.';

-- The outbox calls this one, so that it cannot see some of these deliveries before it knows to read them all again.
CREATE OR REPLACE FUNCTION invariant._requeue(sink_id bigint) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    DELETE FROM invariant.errand WHERE (sink, kind) = (sink_id, 'requeue');
    IF NOT FOUND THEN
        RETURN;
    END IF;

    -- An old break that came after its end would stay open for good. So each later turn of its alert follows it again.
    UPDATE invariant.delivery d SET state = 'failed'
    FROM (SELECT topic, min(event) AS event FROM invariant.delivery WHERE (sink, state) = (sink_id, 'failed') GROUP BY topic) oldest,
         invariant.event e
    WHERE (d.sink, d.topic, d.state) = (sink_id, oldest.topic, 'delivered') AND d.event > oldest.event
      AND e.id = d.event AND e.type NOT IN ('invariant.changed', 'sink.test');

    UPDATE invariant.delivery d SET state = 'pending', is_moot = false, carried_by = NULL, next_attempt_at = clock_timestamp(), queued_at = clock_timestamp()
    WHERE d.sink = sink_id AND d.state IN ('pending', 'failed');
END
$fn$;
COMMENT ON FUNCTION invariant._requeue IS 'Internal: makes a sink''s pending and failed deliveries due now, if that has been asked for.';

-- The kinds of errand:
--   test       test_sink was called;
--   align      the sink may not know of every alert that it should;
--   redeliver  that function was called;
--   readdress  add_sink has made the sink, or has given it another URL or secret;
--   requeue    those two leave this one for the outbox.
CREATE OR REPLACE FUNCTION invariant._run_errand(asked invariant.errand) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    s constant invariant._outlets := (SELECT own FROM invariant._outlets own WHERE own.id = asked.sink);
BEGIN
    IF asked.kind = 'test' THEN
        PERFORM invariant._queue(invariant._add_event('sink.test', NULL, NULL, jsonb_build_object(
            'severity', 'info', 'sink', s.name, 'by', asked.created_by,
            'row_count', NULL, 'added', '[]'::jsonb, 'removed', '[]'::jsonb, 'truncated', false, 'cause', '[]'::jsonb)),
            ARRAY[s.name]);
    ELSIF asked.kind = 'align' THEN
        DELETE FROM invariant.sink_gone gone WHERE gone.sink = s.id AND gone.version < s.version;
        IF FOUND THEN -- what began and ended while it was disabled is owed no longer
            UPDATE invariant.delivery d SET is_moot = true FROM invariant._last_undelivered_turns last
            WHERE (last.sink, last.topic) = (d.sink, d.topic) AND (d.sink, d.state) = (s.id, 'failed') AND last.ends_unheard_of;
        END IF;
        PERFORM invariant._align(s.id, NULL);
    ELSE
        IF asked.kind = 'readdress' AND s.held IS NOT NULL THEN
            PERFORM invariant._fork(s.id, asked.created_at);
        ELSIF asked.kind = 'readdress' THEN
            PERFORM invariant._doubt_incidents_from_before(s.id, asked.created_at);
        ELSIF s.held IS NOT NULL THEN
            UPDATE invariant.home SET copy = NULL, written_by = pg_current_xact_id()::xid;
        END IF;
        UPDATE invariant.sink_state own SET held = NULL, reminder_error = NULL WHERE own.sink = s.id;
        DELETE FROM invariant.sink_gone gone WHERE gone.sink = s.id;
        -- What is requeued needs no aligning, so that comes after.
        IF EXISTS (SELECT FROM invariant.delivery d WHERE (d.sink, d.state) = (s.id, 'failed'))
           OR EXISTS (SELECT FROM invariant.delivery d WHERE (d.sink, d.state) = (s.id, 'pending') AND d.attempts > 0)
        THEN
            INSERT INTO invariant.errand (sink, kind, created_by) VALUES (s.id, 'requeue', asked.created_by), (s.id, 'align', asked.created_by);
        ELSE
            PERFORM invariant._align(s.id, NULL);
        END IF;
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._run_errand IS 'Internal: does one thing that has been asked for a sink.';

CREATE OR REPLACE FUNCTION invariant._run_errands(OUT sink bigint, OUT at_once boolean) RETURNS SETOF record
LANGUAGE plpgsql AS $fn$
DECLARE
    asked invariant.errand;
BEGIN
    IF NOT invariant._has_errands() THEN
        RETURN;
    END IF;
    SET LOCAL synchronous_commit = local;
    IF invariant._needs_sync() THEN
        UPDATE invariant.progress SET asked_at = clock_timestamp();
        PERFORM invariant._signal('sync');
    END IF;
    RETURN QUERY SELECT DISTINCT owed, false FROM invariant._end_silences() owed;

    DELETE FROM invariant.errand e WHERE NOT EXISTS (SELECT FROM invariant.sink s WHERE s.id = e.sink);
    FOR asked IN SELECT * FROM invariant.errand e WHERE e.kind <> 'requeue' ORDER BY e.id LIMIT 1000 LOOP
        CONTINUE WHEN asked.kind = 'align' AND EXISTS (SELECT FROM invariant.errand e WHERE (e.sink, e.kind) = (asked.sink, 'requeue'));
        DELETE FROM invariant.errand e WHERE e.id = asked.id;
        PERFORM invariant._run_errand(asked);
        RETURN QUERY SELECT asked.sink, true WHERE asked.kind = 'test';
    END LOOP;
    RETURN QUERY SELECT DISTINCT e.sink, true FROM invariant.errand e WHERE e.kind = 'requeue';
    RETURN QUERY SELECT DISTINCT told, false FROM invariant._settle_incidents() told;
END
$fn$;
COMMENT ON FUNCTION invariant._run_errands IS
'Internal: ends silences, runs errands and settles incidents. Gives the sinks whose deliveries must be read again.';
