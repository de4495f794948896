-- Events, and which sinks they go to. Only the leader calls these, on the connection that holds its lock.

CREATE OR REPLACE FUNCTION invariant._url_encoded(value text) RETURNS text
LANGUAGE sql STABLE STRICT AS $fn$
    SELECT string_agg(CASE WHEN letter COLLATE "C" ~ '[A-Za-z0-9._~-]' THEN letter
                           ELSE regexp_replace(upper(encode(convert_to(letter, 'UTF8'), 'hex')), '..', '%\&', 'g') END, '' ORDER BY n)
    FROM unnest(string_to_array(value, NULL)) WITH ORDINALITY letters(letter, n)
$fn$;
COMMENT ON FUNCTION invariant._url_encoded IS 'Internal: text as one part of a URL.';

CREATE OR REPLACE FUNCTION invariant._about(d invariant.definition) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $fn$
BEGIN
    RETURN (
        SELECT jsonb_build_object(
            'database', current_database(), 'invariant', d.name,
            'severity', coalesce(d.severity, 'warning'), 'description', left(d.description, 1000),
            'server', server.system_identifier::text,
            'labels', coalesce(p.labels, '{}') || coalesce(o.labels, '{}'), 'runbook', o.runbook,
            'url', CASE WHEN p.public_url IS NOT NULL THEN p.public_url || '/' || coalesce('#/rules/' || invariant._url_encoded(d.name), '') END)
        FROM pg_control_system() server
        LEFT JOIN invariant.progress p ON true
        LEFT JOIN invariant.definition_option o ON o.version = d.version);
END
$fn$;
COMMENT ON FUNCTION invariant._about IS 'Internal: what every event of a rule says of it, or of none if that is NULL.';

CREATE OR REPLACE FUNCTION invariant._cut_to_size(data jsonb) RETURNS jsonb
LANGUAGE plpgsql IMMUTABLE AS $fn$
DECLARE
    list text;
BEGIN
    FOREACH list IN ARRAY '{removed, added}'::text[] LOOP
        WHILE octet_length(data::text) > 19500 AND data -> list <> '[]' LOOP
            data := data || jsonb_build_object(list, (data -> list) - (-1), 'truncated', true);
        END LOOP;
    END LOOP;
    RETURN data;
END
$fn$;
COMMENT ON FUNCTION invariant._cut_to_size IS 'Internal: an event''s data with as many of its rows as keep a body under 20 kB.';

CREATE OR REPLACE FUNCTION invariant._add_event(type text, d invariant.definition, hold bigint, details jsonb) RETURNS bigint
LANGUAGE plpgsql AS $fn$
DECLARE
    id constant bigint := nextval('invariant.event_id');
BEGIN
    INSERT INTO invariant.event VALUES (
        id, type, d.name, hold, clock_timestamp(), invariant._cut_to_size(jsonb_build_object('id', id) || invariant._about(d) || details));
    PERFORM pg_notify('invariant', json_build_object('id', id, 'type', type, 'invariant', d.name, 'hold', hold)::text);
    RETURN id;
END
$fn$;
COMMENT ON FUNCTION invariant._add_event IS 'Internal: writes an event and its NOTIFY.';

CREATE OR REPLACE FUNCTION invariant._queue(event bigint, sinks text[], pages boolean) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    INSERT INTO invariant.delivery (event, sink, sink_name, next_attempt_at)
    SELECT $1, s.id, s.name, clock_timestamp() FROM invariant.sink s
    WHERE (sinks IS NULL OR s.name = ANY (sinks))
      AND (pages OR s.format NOT IN ('alertmanager', 'pagerduty'))
      AND NOT EXISTS (SELECT FROM invariant.sink_gone gone WHERE (gone.sink, gone.version) = (s.id, s.version))
    ON CONFLICT DO NOTHING;
END
$fn$;
COMMENT ON FUNCTION invariant._queue IS 'Internal: writes an event''s deliveries to these sinks, or with NULL to all.';

CREATE OR REPLACE FUNCTION invariant._announce(type text, d invariant.definition, hold bigint, details jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    event_id constant bigint := invariant._add_event(type, d, hold, details - 'only_mended');
    -- Fewer offending rows are no reason to page anyone.
    pages constant boolean := NOT details ? 'only_mended';
    left_open text[];
BEGIN
    IF type LIKE 'invariant.%' AND invariant._withhold(d.name, type, event_id, pages) THEN
        UPDATE invariant.event e SET silenced = true WHERE e.id = event_id;
        RETURN;
    END IF;
    -- An alert is ended where it was begun, also if the rule has been given other sinks since.
    IF d.notify IS NOT NULL AND type IN ('invariant.resolved', 'invariant.recovered') THEN
        left_open := array(
            SELECT s.name FROM invariant.sink s
            WHERE s.format IN ('alertmanager', 'pagerduty') AND s.name <> ALL (d.notify) AND EXISTS (
                SELECT FROM invariant.event e JOIN invariant.delivery sent ON (sent.event, sent.sink) = (e.id, s.id)
                WHERE e.invariant = d.name AND e.id >= (SELECT (invariant._opened(d.name, $1, NULL) ->> 'id')::bigint)));
    END IF;
    PERFORM invariant._queue(event_id, d.notify || left_open, pages);
END
$fn$;
COMMENT ON FUNCTION invariant._announce IS 'Internal: writes an event, and unless it is silenced, its deliveries.';

CREATE OR REPLACE FUNCTION invariant._opened(name text, type text, event bigint) RETURNS json
LANGUAGE sql STABLE AS $fn$
    SELECT json_build_object('id', e.id, 'at', e.created_at, 'severity', e.data ->> 'severity',
                             'server', e.data -> 'server', 'labels', e.data -> 'labels')
    FROM invariant.event e
    WHERE e.invariant = $1 AND e.id <= coalesce($3, 9223372036854775807) AND e.type IN ('invariant.violated', 'invariant.error')
      AND e.type = CASE WHEN $2 IN ('invariant.error', 'invariant.recovered') THEN 'invariant.error'
                        WHEN $2 LIKE 'invariant.%' AND $2 <> 'invariant.unjudged' THEN 'invariant.violated' END
    ORDER BY e.id DESC LIMIT 1
$fn$;
COMMENT ON FUNCTION invariant._opened IS 'Internal: the event that opened the alert which an event of this type is about, and so gave it its identity.';
