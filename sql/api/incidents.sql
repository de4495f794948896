-- Brings each sink into line with the rules' states, whatever was lost on the way. Only the leader calls these.
--
-- invariant.incident has a row for each alert that a sink has been sent the beginning of, and not yet the end. It is
--
--     open      as far as we know, the sink has it open;
--     doubtful  a delivery has failed, the sink has another address, or a failover may have lost events;
--     owed      the sink has never been told of it, as when it is newer than the alert.
--
-- Whatever finds a sink out of line only marks its incidents. invariant._settle_incidents then tells it of each as the
-- rule is by then, in an event that is for that sink alone.

CREATE OR REPLACE VIEW invariant._alerts AS
SELECT r.name AS invariant, alert.type AS alert, d.version, d.notify, s.error
FROM invariant.rule r
JOIN invariant.definition d USING (version)
JOIN invariant.rule_state s ON s.rule = r.id,
LATERAL (SELECT 'invariant.violated' WHERE coalesce(NOT (s.untold -> 0 ->> 'violated')::boolean, s.violated)
         UNION ALL SELECT 'invariant.error' WHERE s.error IS NOT NULL AND s.error_untold_since IS NULL) alert(type)
WHERE NOT EXISTS (SELECT FROM invariant.withheld w WHERE (w.invariant, w.alert) = (r.name, alert.type) AND w.opening IS NOT NULL);
COMMENT ON VIEW invariant._alerts IS 'Internal: the alerts that are open by the events, but for those whose beginning a silence holds back.';

CREATE OR REPLACE VIEW invariant._last_undelivered_turns AS
SELECT DISTINCT ON (d.sink, d.topic) d.sink, d.topic, e.invariant, e.type, d.opened, d.state,
       e.type <> invariant._alert(e.type) AND first_value(e.type) OVER alert = invariant._alert(e.type) AS ends_unheard_of
FROM invariant._undelivered d JOIN invariant.event e ON e.id = d.event
WHERE d.topic LIKE 'invariant.%' AND e.type <> 'invariant.changed'
WINDOW alert AS (PARTITION BY d.sink, d.topic ORDER BY d.event)
ORDER BY d.sink, d.topic, d.event DESC;
COMMENT ON VIEW invariant._last_undelivered_turns IS
'Internal: the last beginning or end of each alert that a sink has not been told, and whether it lacks the beginning of that end too.';

CREATE OR REPLACE FUNCTION invariant._align(sink_id bigint, due_at timestamptz) RETURNS void
LANGUAGE sql AS $fn$
    INSERT INTO invariant.incident AS i
    SELECT sink_id, last.invariant, invariant._alert(last.type), 'doubtful', last.opened, due_at
    FROM invariant._last_undelivered_turns last
    WHERE last.sink = sink_id AND last.state = 'failed' AND last.opened IS NOT NULL AND NOT last.ends_unheard_of
    ON CONFLICT ON CONSTRAINT incident_pkey DO UPDATE SET state = 'doubtful', due_at = excluded.due_at WHERE i.state = 'open';

    INSERT INTO invariant.incident
    SELECT s.id, a.invariant, a.alert, 'owed', NULL, due_at FROM invariant.sink s, invariant._alerts a
    WHERE s.id = sink_id AND (a.notify IS NULL OR s.name = ANY (a.notify))
    ON CONFLICT DO NOTHING;
$fn$;
COMMENT ON FUNCTION invariant._align IS 'Internal: marks the alerts that a sink has not been told of, and those whose last turn it has refused for good.';

CREATE OR REPLACE FUNCTION invariant._doubt_incidents_from_before(sink_id bigint, at timestamptz) RETURNS void
LANGUAGE sql AS $fn$
    UPDATE invariant.incident i SET state = 'doubtful', due_at = NULL
    WHERE (i.sink, i.state) = (sink_id, 'open') AND NOT EXISTS (
        SELECT FROM invariant.delivery d JOIN invariant.event e ON e.id = d.event
        WHERE (d.sink, d.topic, e.type) = (sink_id, i.alert || ' ' || i.invariant, i.alert) AND d.opened = i.opened
          AND (d.state <> 'delivered' OR d.delivered_at > at));
$fn$;
COMMENT ON FUNCTION invariant._doubt_incidents_from_before IS 'Internal: a sink was given another address then, which knows nothing of earlier deliveries.';

-- These two take the end of an incident that they do not have, and the beginning of one that they have, without a word.
CREATE OR REPLACE FUNCTION invariant._doubt_all_incidents(original invariant.home) RETURNS void
LANGUAGE sql AS $fn$
    INSERT INTO invariant.incident AS i
    SELECT s.id, d.name, alert, 'doubtful', invariant._identity_at(s, clock_timestamp(),
               invariant._about(d) || jsonb_build_object('server', original.system, 'database', original.database)), clock_timestamp()
    FROM invariant._outlets s, invariant.rule JOIN invariant.definition d USING (version), unnest('{invariant.violated, invariant.error}'::text[]) alert
    WHERE s.format IN ('alertmanager', 'pagerduty') AND (d.notify IS NULL OR s.name = ANY (d.notify)) AND original.system IS NOT NULL
      AND (alert = 'invariant.error' OR d.params IS NULL)
    ON CONFLICT ON CONSTRAINT incident_pkey DO UPDATE SET state = 'doubtful', due_at = excluded.due_at WHERE i.state = 'open';
$fn$;
COMMENT ON FUNCTION invariant._doubt_all_incidents IS 'Internal: events may have been sent that this database lacks, so Alertmanager and PagerDuty are told of every rule.';

CREATE OR REPLACE FUNCTION invariant._doubt_forgotten_incidents(last_sent jsonb) RETURNS void
LANGUAGE sql AS $fn$
    INSERT INTO invariant.incident AS i
    SELECT s.id, sent.invariant, sent.alert, 'doubtful', sent.opened, clock_timestamp()
    FROM jsonb_to_recordset(last_sent) sent(sink bigint, invariant text, alert text, opened jsonb, at timestamptz)
    JOIN invariant.sink s ON s.id = sent.sink
    WHERE sent.at > coalesce((SELECT e.created_at FROM invariant.event e ORDER BY e.id DESC LIMIT 1), '-infinity')
    ON CONFLICT ON CONSTRAINT incident_pkey DO UPDATE SET state = 'doubtful', opened = excluded.opened, due_at = excluded.due_at;
$fn$;
COMMENT ON FUNCTION invariant._doubt_forgotten_incidents IS 'Internal: takes the turns that this monitor has delivered last, and marks those that the database lacks.';

CREATE OR REPLACE FUNCTION invariant._unsettled_incidents() RETURNS SETOF invariant.incident
LANGUAGE sql AS $fn$
    SELECT i.* FROM invariant.incident i JOIN invariant._outlets s ON s.id = i.sink
    WHERE i.state <> 'open' AND s.why_closed IS NULL
      AND (i.due_at IS NULL OR i.due_at <= (SELECT invariant._silence_horizon()))
      AND NOT EXISTS (SELECT FROM invariant.errand e WHERE (e.sink, e.kind) = (i.sink, 'requeue'))
      AND NOT EXISTS (SELECT FROM invariant._alerts a
                      WHERE (a.invariant, a.alert) = (i.invariant, i.alert) AND invariant._is_silenced(a.invariant))
    LIMIT 200
$fn$;
COMMENT ON FUNCTION invariant._unsettled_incidents IS 'Internal: some of the incidents that are not open, and of which their sinks may be told now.';

CREATE OR REPLACE FUNCTION invariant._settle_incidents() RETURNS SETOF bigint
LANGUAGE plpgsql AS $fn$
DECLARE
    no_rows constant jsonb := '{"restated": true, "row_count": null, "added": [], "removed": [], "truncated": false, "cause": []}'::jsonb;
    i invariant.incident;
    alert invariant._alerts;
    d invariant.definition;
    last invariant.event;
    details jsonb;
    type text;
BEGIN
    FOR i IN SELECT * FROM invariant._unsettled_incidents() LOOP
        SELECT * INTO alert FROM invariant._alerts a WHERE (a.invariant, a.alert) = (i.invariant, i.alert);
        SELECT * INTO d FROM invariant.definition own WHERE own.name = i.invariant ORDER BY own.version DESC LIMIT 1;
        d.name := i.invariant;
        details := no_rows || CASE i.alert WHEN 'invariant.violated' THEN '{"blame": "unknown"}'::jsonb ELSE '{}' END;
        IF alert.alert IS NULL THEN
            type := CASE i.alert WHEN 'invariant.error' THEN 'invariant.recovered' ELSE 'invariant.resolved' END;
        ELSE
            type := i.alert;
            SELECT * INTO last FROM invariant.event e
            WHERE e.invariant = i.invariant AND e.sink IS NULL AND invariant._alert(e.type) = i.alert ORDER BY e.id DESC LIMIT 1;
            details := details || CASE
                WHEN i.alert = 'invariant.error' THEN jsonb_build_object('error', left(alert.error, 1000))
                WHEN last.type = i.alert THEN last.data - array(SELECT jsonb_object_keys(invariant._about(d))) -- and so its cause
                ELSE coalesce(invariant._restated(i.invariant), '{"row_count": 0}') END;
        END IF;
        PERFORM invariant._queue(invariant._add_event(type, d, NULL, details, i.sink), NULL);
        RETURN NEXT i.sink;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._settle_incidents IS 'Internal: tells sinks how some of the incidents that are not open stand now, and gives those sinks.';
