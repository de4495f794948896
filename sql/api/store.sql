-- The monitor's writes. It calls these only on the connection that holds its leader's lock.

CREATE OR REPLACE FUNCTION invariant._conclude(hold bigint, state text, details jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    h invariant.hold_start;
    e invariant.hold_end;
    d invariant.definition;
    action text;
BEGIN
    SELECT * INTO h FROM invariant.hold_start s
    WHERE s.id = $1 AND NOT EXISTS (SELECT FROM invariant.hold_outcome o WHERE o.hold = s.id);
    IF NOT FOUND THEN RETURN; END IF;
    SELECT * INTO e FROM invariant.hold_end ended WHERE ended.hold = h.id ORDER BY ended.id LIMIT 1;
    SELECT * INTO d FROM invariant.definition def WHERE def.version = h.version;

    IF NOT h.ok THEN
        state := 'violated';
        action := h.action;
    ELSIF e.state <> 'released' THEN -- its caller got there first, and was told this
        state := e.state;
        action := e.action;
    ELSIF e.state = 'released' AND state = 'expired' THEN
        RETURN;
    ELSE
        action := invariant._action(d, h.process);
    END IF;
    IF state = 'expired' THEN
        details := jsonb_build_object('reason', CASE
            WHEN h.expires_at <= clock_timestamp() OR EXISTS (SELECT FROM invariant.rule r WHERE r.version = h.version) THEN 'ttl'
            WHEN EXISTS (SELECT FROM invariant.rule r WHERE r.name = h.name) THEN 'replaced'
            ELSE 'dropped' END);
    ELSE
        details := '{"blame": "unknown"}' || details;
    END IF;

    INSERT INTO invariant.hold_outcome VALUES (h.id, state, action, least(h.expires_at, clock_timestamp()));
    PERFORM invariant._announce('hold.' || state, d, h.id, jsonb_build_object(
        'row_count', CASE WHEN h.ok THEN e.row_count ELSE h.row_count END,
        'added', '[]'::jsonb, 'removed', '[]'::jsonb, 'truncated', false, 'cause', '[]'::jsonb,
        'hold', h.id, 'process', h.process, 'params', h.params, 'action', action) || details);
END
$fn$;
COMMENT ON FUNCTION invariant._conclude IS 'Internal: reports a hold as violated or expired, at most once.';

CREATE OR REPLACE FUNCTION invariant._store(batch jsonb) RETURNS TABLE (sink bigint, at_once boolean)
LANGUAGE plpgsql AS $fn$
DECLARE
    e record;
BEGIN
    -- An event is on disk before it is sent, and a position before it is confirmed. All else is
    -- worked out again after a crash, and need not wait for the disk.
    IF NOT batch ?| '{events, holds, position, signal, alive_at}' THEN
        SET LOCAL synchronous_commit = off;
    END IF;

    IF batch ? 'forget' THEN
        DELETE FROM invariant.view_row WHERE rule = ANY (array(SELECT jsonb_array_elements_text(batch -> 'forget')::bigint));
        DELETE FROM invariant.rule_state WHERE rule = ANY (array(SELECT jsonb_array_elements_text(batch -> 'forget')::bigint));
        DELETE FROM invariant.acknowledgement WHERE rule = ANY (array(SELECT jsonb_array_elements_text(batch -> 'forget')::bigint));
    END IF;
    IF batch ?| '{heeded, lapsed}' THEN
        INSERT INTO invariant.acknowledged_change (invariant, key, data, since, acknowledged_at, acknowledged_by, note)
        SELECT r.name, a.key, v.data, a.since, a.created_at, a.created_by, a.note
        FROM jsonb_array_elements_text(batch -> 'lapsed') lapsed(id)
        CROSS JOIN LATERAL (SELECT * FROM invariant.acknowledgement a WHERE a.id = lapsed.id::bigint OFFSET 0) a
        JOIN invariant._rules r ON r.id = a.rule AND r.kind = 'change'
        LEFT JOIN LATERAL invariant._chosen_rows(a.rule, jsonb_build_array(jsonb_build_object('key', a.key, 'since', a.since))) v ON true
        WHERE v.id IS NOT NULL OR a.key ? 'unlisted';
        -- Planned each time, since there may be one of them or 100,000.
        EXECUTE 'DELETE FROM invariant.acknowledgement WHERE id = ANY ($1)'
        USING array(SELECT jsonb_array_elements_text(batch -> 'lapsed')::bigint);
        EXECUTE 'UPDATE invariant.acknowledgement SET heeded = true WHERE id = ANY ($1)'
        USING array(SELECT jsonb_array_elements_text(batch -> 'heeded')::bigint);
    END IF;
    IF batch ? 'respelled' THEN
        UPDATE invariant.acknowledgement a SET key = r.key::jsonb
        FROM jsonb_to_recordset(batch -> 'respelled') r(id bigint, key text) WHERE a.id = r.id;
    END IF;
    IF batch ? 'removed' THEN
        FOR e IN SELECT * FROM jsonb_to_recordset(batch -> 'removed') r(rule bigint, ids bigint[]) LOOP
            DELETE FROM invariant.view_row v WHERE v.rule = e.rule AND v.id = ANY (e.ids);
        END LOOP;
    END IF;
    IF batch ? 'rows' THEN
        INSERT INTO invariant.view_row
        SELECT rule, id, key::jsonb, data::jsonb, slices, since, counted, subject FROM jsonb_to_recordset(batch -> 'rows')
            r(rule bigint, id bigint, key text, data text, slices text[], since timestamptz, counted boolean, subject text)
        ON CONFLICT (rule, id) DO UPDATE
        SET (key, data, slices, counted, subject) = (excluded.key, excluded.data, excluded.slices, excluded.counted, excluded.subject);
    END IF;
    IF batch ? 'states' THEN
        INSERT INTO invariant.rule_state SELECT * FROM jsonb_populate_recordset(NULL::invariant.rule_state, batch -> 'states')
        ON CONFLICT (rule) DO UPDATE SET
            (version, pauses, evaluated, violated, since, turning_since, change_untold, error, row_count,
             strategy, reason, refreshes, tally, audit_differences, checked_at, resume, untold, cost, progress,
             acknowledged, beyond_cap, error_untold_since, judged, key)
          = (excluded.version, excluded.pauses, excluded.evaluated, excluded.violated, excluded.since,
             excluded.turning_since, excluded.change_untold, excluded.error, excluded.row_count, excluded.strategy,
             excluded.reason, excluded.refreshes, excluded.tally, excluded.audit_differences, excluded.checked_at,
             excluded.resume, excluded.untold, excluded.cost, excluded.progress,
             excluded.acknowledged, excluded.beyond_cap, excluded.error_untold_since, excluded.judged, excluded.key);
    END IF;

    IF batch ? 'events' THEN
        FOR e IN SELECT * FROM jsonb_to_recordset(batch -> 'events') r(type text, version bigint, details jsonb) LOOP
            PERFORM invariant._announce(e.type, (SELECT d FROM invariant.definition d WHERE d.version = e.version), NULL, e.details);
        END LOOP;
    END IF;
    IF batch ? 'holds' THEN
        FOR e IN SELECT * FROM jsonb_to_recordset(batch -> 'holds') r(hold bigint, state text, details jsonb) LOOP
            PERFORM invariant._conclude(e.hold, e.state, coalesce(e.details, '{}'));
        END LOOP;
    END IF;

    IF batch ?| '{position, synced, alive_at}' THEN
        UPDATE invariant.progress SET
            position = coalesce((batch ->> 'position')::pg_lsn, position),
            synced = coalesce((batch ->> 'synced')::pg_lsn, synced),
            synced_at = coalesce((batch ->> 'synced_at')::timestamptz, synced_at),
            alive_at = coalesce((batch ->> 'alive_at')::timestamptz, alive_at);
    END IF;
    IF batch ? 'stall' THEN
        UPDATE invariant.progress SET stall = batch ->> 'stall';
    END IF;
    IF batch ? 'state_count' AND ((SELECT count(*) FROM invariant.rule_state) < (batch ->> 'state_count')::bigint
                                  OR NOT EXISTS (SELECT FROM invariant.progress) OR EXISTS (SELECT FROM invariant._lost_rows()))
    THEN
        RAISE 'rows have been deleted from the tables of schema invariant';
    END IF;
    IF batch ? 'signal' THEN
        PERFORM invariant._signal(batch ->> 'signal');
    END IF;
    IF batch ?| '{errands, synced}' THEN
        RETURN QUERY SELECT * FROM invariant._run_errands();
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._store IS 'Internal: stores view rows, states, events and the position in one commit. Gives what invariant._run_errands does.';

CREATE OR REPLACE FUNCTION invariant._begin_afresh(doubt text) RETURNS void
LANGUAGE sql AS $fn$
    UPDATE invariant.progress SET position = NULL, synced = NULL;
    UPDATE invariant.rule_state SET resume = NULL;
    DELETE FROM invariant.published;
    DELETE FROM invariant.rule_facts;
    UPDATE invariant.rule_state
    SET judged = judged || '{"from": "0/0", "passed_over": null, "coverage": null}' || CASE
        WHEN doubt IS NULL THEN '{"has_restarted": true}'
        WHEN judged ->> 'doubt' IS NULL THEN jsonb_build_object('doubt', doubt)
        ELSE '{}' END
    WHERE judged ->> 'from' IS NOT NULL;
$fn$;
COMMENT ON FUNCTION invariant._begin_afresh IS
'Internal: forgets every position. Rules on changes will tell of this doubt, or with NULL of the restart of a temporary slot.';

CREATE OR REPLACE FUNCTION invariant._prune(keep_events interval, keep_holds interval) RETURNS boolean
LANGUAGE plpgsql AS $fn$
DECLARE
    most constant integer := 10000; -- a call is short; it says whether there may be more
    events bigint[];
    holds bigint[];
    points bigint[];
BEGIN
    events := array(
        SELECT e.id FROM (SELECT * FROM invariant.event ORDER BY id LIMIT most) e
        WHERE e.created_at < now() - keep_events
          AND NOT EXISTS (SELECT FROM invariant.delivery d WHERE d.event = e.id AND d.state = 'pending')
          AND NOT EXISTS (SELECT FROM invariant.withheld w WHERE e.id IN (w.opening, w.latest)));
    DELETE FROM invariant.delivery WHERE event = ANY (events);
    DELETE FROM invariant.event WHERE id = ANY (events);

    DELETE FROM invariant.acknowledged_change
    WHERE id = ANY (array(SELECT id FROM invariant.acknowledged_change WHERE acknowledged_at < now() - keep_events LIMIT most));

    -- Not before a violation or an expiry has been reported.
    holds := array(
        SELECT h.id FROM invariant.holds h
        WHERE h.started_at < now() - keep_holds AND h.ended_at < now() - keep_holds
          AND (h.state = 'released' OR EXISTS (SELECT FROM invariant.hold_outcome o WHERE o.hold = h.id))
        LIMIT most);
    DELETE FROM invariant.hold_start WHERE id = ANY (holds);
    DELETE FROM invariant.hold_end WHERE hold = ANY (holds);
    DELETE FROM invariant.hold_outcome WHERE hold = ANY (holds);

    -- Points that were reached again or finished; then finishes that no longer hide anything.
    points := array(
        SELECT p.id FROM invariant.point p
        WHERE EXISTS (SELECT FROM invariant.point later
                      WHERE later.process = p.process AND later.id > p.id AND (later.point IS NULL OR later.point = p.point))
           OR (p.point IS NULL AND p.reached_at < now() - keep_holds
               AND NOT EXISTS (SELECT FROM invariant.point earlier WHERE earlier.process = p.process AND earlier.id < p.id)
               AND NOT EXISTS (SELECT FROM invariant.hold_start h WHERE h.process = p.process AND h.id < p.id))
        LIMIT most);
    DELETE FROM invariant.point WHERE id = ANY (points);

    PERFORM invariant._prune_silences();
    DELETE FROM invariant.incident WHERE sink NOT IN (SELECT id FROM invariant.sink);
    DELETE FROM invariant.sink_state WHERE sink NOT IN (SELECT id FROM invariant.sink);
    DELETE FROM invariant.rule_facts WHERE rule NOT IN (SELECT id FROM invariant.rule);
    PERFORM invariant._discard_checks();

    -- A version stays for a day after its successor came, for transactions that still see it as current.
    DELETE FROM invariant.definition d
    WHERE EXISTS (SELECT FROM invariant.definition later
                  WHERE later.name = d.name AND later.version > d.version AND later.created_at < now() - interval '1 day')
      AND NOT EXISTS (SELECT FROM invariant.rule r WHERE r.version = d.version)
      AND NOT EXISTS (SELECT FROM invariant.rule_state s WHERE s.version = d.version)
      AND NOT EXISTS (SELECT FROM invariant.hold_start h WHERE h.version = d.version);
    DELETE FROM invariant.definition_option s WHERE NOT EXISTS (SELECT FROM invariant.definition d WHERE d.version = s.version);
    -- Some of the oldest events may have had to stay, so there can be more after a batch that was not full.
    RETURN cardinality(events) >= most / 10 OR most IN (cardinality(holds), cardinality(points));
END
$fn$;
COMMENT ON FUNCTION invariant._prune IS 'Internal: removes some events, holds and points that are past their retention.';
