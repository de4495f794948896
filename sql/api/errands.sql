-- What the leader does at an operator's word. It does so between its other writes, so that events stay in order.

CREATE OR REPLACE FUNCTION invariant._has_errands() RETURNS boolean
LANGUAGE plpgsql AS $fn$
BEGIN
    IF NOT EXISTS (SELECT FROM invariant.errand UNION ALL SELECT FROM invariant.silencing UNION ALL SELECT FROM invariant.withheld) THEN
        RETURN false;
    END IF;
    RETURN EXISTS (SELECT FROM invariant.errand) OR invariant._needs_sync() OR EXISTS (
        SELECT FROM invariant.withheld w JOIN invariant.rule r ON r.name = w.invariant WHERE NOT invariant._is_silenced(r.name));
END
$fn$;
COMMENT ON FUNCTION invariant._has_errands IS 'Internal: whether invariant._run_errands has anything to do.';

-- The outbox calls this one, so that it cannot see some of these deliveries before it knows to read them all again.
CREATE OR REPLACE FUNCTION invariant._requeue(sink_id bigint) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    s constant invariant.sink := (SELECT own FROM invariant.sink own WHERE own.id = sink_id);
    openings constant text[] := ARRAY['invariant.violated', 'invariant.error'];
    endings constant text[] := ARRAY['invariant.resolved', 'invariant.recovered'];
BEGIN
    DELETE FROM invariant.errand WHERE (sink, kind) = (sink_id, 'redeliver');
    IF NOT FOUND OR s.id IS NULL THEN
        RETURN;
    END IF;
    DELETE FROM invariant.sink_gone gone WHERE gone.sink = s.id;

    -- While it was disabled, nothing was queued for it. It is owed the turns of the rules that it listens to, or has heard of.
    INSERT INTO invariant.delivery (event, sink, sink_name, state)
    SELECT e.id, s.id, s.name, 'failed' FROM invariant.event e
    WHERE e.id > (SELECT min(d.event) FROM invariant.delivery d WHERE (d.sink, d.state) = (s.id, 'failed') AND d.last_error ~ '410 Gone')
      AND e.type = ANY (openings || endings) AND NOT e.silenced
      AND (e.invariant IN (
               SELECT name FROM (SELECT DISTINCT ON (name) name, notify FROM invariant.definition ORDER BY name, version DESC) latest
               WHERE notify IS NULL OR s.name = ANY (notify))
           OR (e.type = ANY (endings) AND e.invariant IN (
               SELECT heard.invariant FROM invariant.event heard JOIN invariant.delivery d ON (d.event, d.sink) = (heard.id, s.id))))
    ON CONFLICT DO NOTHING;

    -- An old break that came after its end would stay open for good. So each later turn of its rule follows it again.
    UPDATE invariant.delivery d SET state = 'failed'
    FROM (SELECT e.invariant, min(e.id) AS id FROM invariant.delivery d JOIN invariant.event e ON e.id = d.event
          WHERE (d.sink, d.state) = (s.id, 'failed') AND e.type LIKE 'invariant.%' GROUP BY e.invariant) oldest
    JOIN invariant.event later ON later.invariant = oldest.invariant AND later.id > oldest.id
    WHERE (d.event, d.sink, d.state) = (later.id, s.id, 'delivered') AND later.type = ANY (openings || endings);

    UPDATE invariant.delivery d SET state = 'pending', carried_by = NULL, next_attempt_at = clock_timestamp(), queued_at = clock_timestamp()
    WHERE d.sink = s.id AND d.state IN ('pending', 'failed');
END
$fn$;
COMMENT ON FUNCTION invariant._requeue IS 'Internal: makes a sink''s pending and failed deliveries due now, if that has been asked for.';

CREATE OR REPLACE FUNCTION invariant._run_errands(OUT sink bigint, OUT at_once boolean) RETURNS SETOF record
LANGUAGE plpgsql AS $fn$
DECLARE
    asked record;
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
    DELETE FROM invariant.sink_gone gone USING invariant.errand e WHERE (e.sink, e.kind) = (gone.sink, 'redeliver');
    RETURN QUERY SELECT DISTINCT e.sink, true FROM invariant.errand e WHERE e.kind = 'redeliver';
    FOR asked IN
        DELETE FROM invariant.errand e USING invariant.sink s WHERE (e.sink, e.kind) = (s.id, 'test') RETURNING s.id, s.name, e.created_by
    LOOP
        PERFORM invariant._queue(invariant._add_event('sink.test', NULL, NULL, jsonb_build_object(
            'severity', 'info', 'sink', asked.name, 'by', asked.created_by,
            'row_count', NULL, 'added', '[]'::jsonb, 'removed', '[]'::jsonb, 'truncated', false, 'cause', '[]'::jsonb)),
            ARRAY[asked.name], true);
        RETURN QUERY SELECT asked.id, true;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._run_errands IS 'Internal: ends silences and tests sinks. Gives the sinks whose deliveries must be read again.';
