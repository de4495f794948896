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

CREATE OR REPLACE FUNCTION invariant._for_sinks(data jsonb, version bigint) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    hidden constant text[] := (
        SELECT CASE o.evidence WHEN 'keys' THEN '{old, new}'::text[] WHEN 'none' THEN '{old, new, key}' END
        FROM invariant.definition_option o WHERE o.version = $2 AND o.change_table IS NOT NULL);
    list text;
BEGIN
    IF hidden IS NULL THEN
        RETURN data;
    END IF;
    FOREACH list IN ARRAY '{added, removed}'::text[] LOOP
        data := data || jsonb_build_object(list, array(SELECT change - hidden FROM jsonb_array_elements(data -> list) change));
    END LOOP;
    RETURN data;
END
$fn$;
COMMENT ON FUNCTION invariant._for_sinks IS 'Internal: an event''s data without what the rule''s evidence keeps from sinks: the values of forbidden changes.';

CREATE OR REPLACE FUNCTION invariant._add_event(type text, d invariant.definition, hold bigint, details jsonb, only_for bigint DEFAULT NULL)
RETURNS invariant.event
LANGUAGE plpgsql AS $fn$
DECLARE
    id constant bigint := nextval('invariant.event_id');
    data constant jsonb := invariant._cut_to_size(invariant._about(d) || details || jsonb_build_object('id', id));
    added invariant.event;
BEGIN
    INSERT INTO invariant.event AS e
    VALUES (id, type, d.name, hold, clock_timestamp(), data, false, nullif(invariant._for_sinks(data, d.version), data), only_for)
    RETURNING e.* INTO added;
    IF only_for IS NULL THEN
        PERFORM pg_notify('invariant', json_build_object('id', id, 'type', type, 'invariant', d.name, 'hold', hold)::text);
    END IF;
    RETURN added;
END
$fn$;
COMMENT ON FUNCTION invariant._add_event IS 'Internal: writes an event, and unless it is only for one sink, its NOTIFY.';

CREATE OR REPLACE FUNCTION invariant._alert(type text) RETURNS text
LANGUAGE sql IMMUTABLE AS $fn$
    SELECT CASE WHEN type IN ('invariant.violated', 'invariant.changed', 'invariant.resolved') THEN 'invariant.violated'
                WHEN type IN ('invariant.error', 'invariant.recovered') THEN 'invariant.error' END
$fn$;
COMMENT ON FUNCTION invariant._alert IS 'Internal: the type of event that opens the alert which one of this type is about, if any.';

CREATE OR REPLACE FUNCTION invariant._identity_at(sink invariant._outlets, at timestamptz, data jsonb) RETURNS jsonb
LANGUAGE sql STABLE AS $fn$
    SELECT jsonb_build_object('at', at, 'severity', data -> 'severity', 'database', data -> 'database',
                              'server', concat_ws('-', data ->> 'server', sink.fork), 'labels', data -> 'labels')
$fn$;
COMMENT ON FUNCTION invariant._identity_at IS 'Internal: what a sink knows an incident by, if an event with this data begins it.';

CREATE OR REPLACE FUNCTION invariant._queue(e invariant.event, notify text[], formats text[] DEFAULT NULL) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    own_alert constant text := invariant._alert(e.type);
    s invariant._outlets;
    listens boolean;
    identity jsonb;
BEGIN
    FOR s IN SELECT * FROM invariant._outlets k WHERE k.id = coalesce(e.sink, k.id) LOOP
        listens := (notify IS NULL OR s.name = ANY (notify)) AND (formats IS NULL OR s.format = ANY (formats));
        IF e.type IN ('invariant.resolved', 'invariant.recovered') THEN
            -- An incident is ended where it was begun, also if the rule has been given other sinks since.
            DELETE FROM invariant.incident i WHERE (i.invariant, i.alert, i.sink) = (e.invariant, own_alert, s.id) RETURNING i.opened INTO identity;
        ELSIF NOT listens THEN
            CONTINUE;
        ELSIF e.type = 'invariant.changed' THEN
            SELECT i.opened INTO identity FROM invariant.incident i WHERE (i.invariant, i.alert, i.sink) = (e.invariant, own_alert, s.id);
        ELSE
            identity := invariant._identity_at(s, e.created_at, e.data);
            IF e.type = own_alert THEN
                INSERT INTO invariant.incident AS i VALUES (s.id, e.invariant, own_alert, 'open', identity)
                ON CONFLICT ON CONSTRAINT incident_pkey DO UPDATE SET state = 'open', opened = coalesce(i.opened, excluded.opened)
                RETURNING i.opened INTO identity;
            END IF;
        END IF;
        CONTINUE WHEN identity IS NULL;
        INSERT INTO invariant.delivery (event, sink, sink_name, state, last_error, next_attempt_at, topic, opened)
        VALUES (e.id, s.id, s.name, CASE WHEN s.why_closed IS NULL THEN 'pending' ELSE 'failed' END, s.why_closed,
                CASE WHEN s.why_closed IS NULL THEN clock_timestamp() END,
                CASE e.type WHEN 'sink.test' THEN e.type ELSE own_alert || ' ' || e.invariant END, identity)
        ON CONFLICT DO NOTHING;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._queue IS
'Internal: writes an event''s deliveries to the sinks of these names and formats (NULL for all), and keeps their incidents in step.
One for a sink that is disabled or held fails at once, and so can be redelivered.';

CREATE OR REPLACE FUNCTION invariant._announce(type text, d invariant.definition, hold bigint, details jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    e constant invariant.event := invariant._add_event(type, d, hold, details - '{only_mended, routine}'::text[]);
    formats constant text[] := CASE
        WHEN details ? 'routine' OR (type = 'hold.expired' AND d.notify IS NULL) THEN '{webhook}'::text[]
        WHEN details ? 'only_mended' OR type = 'monitor.gap' THEN '{webhook, slack}' END; -- no reason to page anyone
BEGIN
    IF type LIKE 'invariant.%' AND NOT details ? 'routine' AND invariant._withhold(d.name, type, e.id, formats IS NULL) THEN
        UPDATE invariant.event own SET silenced = true WHERE own.id = e.id;
    ELSE
        PERFORM invariant._queue(e, d.notify, formats);
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._announce IS 'Internal: writes an event, and unless it is silenced, its deliveries.';
