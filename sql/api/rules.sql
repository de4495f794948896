-- Registering rules. The entry points run as their caller, to see the caller's search_path and time
-- zone; only the final write runs as the schema's owner.

CREATE OR REPLACE FUNCTION invariant._signal(message text) RETURNS pg_lsn
LANGUAGE sql AS $fn$
    SELECT pg_catalog.pg_logical_emit_message(true, 'pginvariant', pg_catalog.convert_to(message, 'UTF8'))
$fn$;
COMMENT ON FUNCTION invariant._signal IS 'Internal: tells the monitor something when this transaction commits.';

CREATE OR REPLACE FUNCTION invariant._need(condition boolean, problem text) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    IF condition IS NOT TRUE THEN
        RAISE '%', problem USING ERRCODE = 'invalid_parameter_value';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._need IS 'Internal: refuses a bad argument.';

CREATE OR REPLACE FUNCTION invariant._define(d invariant.definition, o invariant.definition_option) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    unknown_sink text;
BEGIN
    IF d.notify = '{}' THEN
        RAISE WARNING 'notify is empty, so the events of invariant "%" go to no sink', d.name USING HINT = 'Leave it out to reach them all.';
    END IF;
    FOR unknown_sink IN SELECT unnest(d.notify) EXCEPT SELECT s.name FROM invariant.sink s LOOP
        RAISE WARNING 'there is no sink "%" yet', unknown_sink USING HINT = 'It gets events once invariant.add_sink has made it.';
    END LOOP;
    SELECT old.version, old.created_at INTO d.version, d.created_at
    FROM invariant.rule r JOIN invariant.definition old USING (version) WHERE r.name = d.name;
    o.version := d.version;
    IF EXISTS (SELECT FROM invariant.definition old WHERE old.version = d.version AND old = d)
       AND EXISTS (SELECT FROM invariant.definition_option old WHERE old.version = d.version AND old = o)
    THEN
        RETURN;
    END IF;
    d.version := nextval(pg_get_serial_sequence('invariant.definition', 'version'));
    d.created_at := now();
    INSERT INTO invariant.definition OVERRIDING SYSTEM VALUE SELECT d.*;
    o.version := d.version;
    INSERT INTO invariant.definition_option SELECT o.*;
    PERFORM invariant._ask_for('align', s.name)
    FROM invariant.sink s, invariant.rule r JOIN invariant.definition old USING (version)
    WHERE r.name = d.name AND s.name <> ALL (old.notify) AND (d.notify IS NULL OR s.name = ANY (d.notify));
    INSERT INTO invariant.rule (name, version) VALUES (d.name, d.version)
    ON CONFLICT (name) DO UPDATE SET version = excluded.version, source = NULL;
    PERFORM invariant._compile_check(d);
    PERFORM invariant._signal('rules');
END
$fn$;
COMMENT ON FUNCTION invariant._define IS 'Internal: stores a checked definition, unless it is the current one.';

CREATE OR REPLACE FUNCTION invariant._check_options(d invariant.definition) RETURNS void
LANGUAGE sql AS $fn$
    SELECT invariant._need(length(d.name) BETWEEN 1 AND 250, 'a rule''s name must have 1 to 250 characters'),
           invariant._need(d.query ~ '[^[:space:]]', 'the rule''s query is empty'),
           invariant._need(octet_length(d.query) <= 1048576, 'a rule''s query may be at most 1 MB'),
           invariant._need(coalesce(octet_length(d.description), 0) <= 65536, 'a rule''s description may be at most 64 kB'),
           invariant._need(octet_length(concat(d.notify, d.key, d.params)) <= 65536, 'notify, key and params may be at most 64 kB together'),
           invariant._need(d.kind <> 'forbid' OR d.bound >= 0, 'at_most must be 0 or more'),
           invariant._need(d.kind <> 'require' OR d.bound >= 1, 'at_least must be 1 or more'),
           invariant._need(d.threshold BETWEEN 0 AND 1, 'threshold must be between 0 and 1'),
           invariant._need(d.key IS NULL OR (cardinality(d.key) > 0 AND array_position(d.key, NULL) IS NULL),
                           'key must name at least one output column'),
           invariant._need(d.severity IN ('info', 'warning', 'error', 'critical'),
                           'severity must be info, warning, error or critical'),
           invariant._need(extract(epoch FROM d.grace) BETWEEN 0 AND 3.156e9, 'grace must be between 0 and 100 years'),
           invariant._need(extract(epoch FROM d.resolve_after) BETWEEN 0 AND 3.156e9, 'resolve_after must be between 0 and 100 years'),
           invariant._need(d.recheck IS NULL OR extract(epoch FROM d.recheck) BETWEEN 1e-6 AND 3.156e9,
                           'recheck must be more than 0 and at most 100 years'),
           invariant._need(NOT d.materialize OR octet_length(d.name) <= 63,
                           'materialize needs a rule name of at most 63 bytes'),
           invariant._need(NOT d.materialize OR d.params IS NULL, 'materialize is for standing rules, not for held ones'),
           invariant._need(d.params IS NOT NULL OR num_nonnulls(d.ends_at, d.action, d.on_retry) = 0,
                           'ends_at, action and on_retry are for held rules: give params or starts_at too'),
           invariant._need(coalesce(cardinality(d.params), 0) = (SELECT count(DISTINCT p) FROM unnest(d.params) p),
                           'params must be different names, none of them NULL'),
           invariant._need(coalesce(cardinality(d.params), 0) <= 50, 'a rule may have at most 50 params'),
           invariant._need(coalesce(greatest(length(d.starts_at), length(d.ends_at), length(d.action), length(d.on_retry)), 0) <= 250,
                           'starts_at, ends_at, action and on_retry may have at most 250 characters')
$fn$;
COMMENT ON FUNCTION invariant._check_options IS 'Internal: refuses options that make no sense.';

CREATE OR REPLACE FUNCTION invariant._check_further_options(o invariant.definition_option) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    PERFORM invariant._need(o.evidence IN ('keys', 'values', 'none'), 'evidence must be keys, values or none'),
            invariant._need(extract(epoch FROM o.error_grace) BETWEEN 0 AND 3.156e9, 'error_grace must be between 0 and 100 years'),
            invariant._need(coalesce(octet_length(o.runbook), 0) <= 1000, 'runbook may have at most 1000 bytes'),
            invariant._need(jsonb_typeof(o.labels) = 'object', 'labels must be a JSON object, such as {"team": "payments"}'),
            invariant._need(octet_length(o.labels::text) <= 1000, 'labels may have at most 1000 bytes');
    -- Alertmanager would refuse the whole alert for any other name.
    PERFORM invariant._need(key COLLATE "C" ~ '^[A-Za-z][A-Za-z0-9_]*$',
                            format('labels: the name %s must begin with a letter, and have only letters, digits and _', to_json(key))),
            invariant._need(key NOT IN ('alertname', 'database', 'server', 'severity', 'problem', 'hold'),
                            format('labels: alerts have a label %s of their own', key)),
            invariant._need(jsonb_typeof(value) = 'string', format('labels: the value of %s must be text', key))
    FROM jsonb_each(o.labels);
END
$fn$;
COMMENT ON FUNCTION invariant._check_further_options IS 'Internal: refuses further options that make no sense.';

CREATE OR REPLACE FUNCTION invariant._check_key(body text, key text[]) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    name text;
    known boolean;
BEGIN
    FOREACH name IN ARRAY key LOOP
        known := false;
        BEGIN
            PERFORM invariant._parameter_types(body, format('q.%I', name));
            known := true;
        EXCEPTION
            WHEN ambiguous_column THEN known := true;
            WHEN undefined_column OR syntax_error THEN
                BEGIN -- id_2 is the second of several columns called id
                    PERFORM invariant._parameter_types(body, format('q.%I', regexp_replace(name, '_[0-9]+$', '')));
                EXCEPTION
                    WHEN ambiguous_column THEN known := true;
                    WHEN undefined_column OR syntax_error THEN NULL;
                END;
        END;
        IF NOT known THEN
            RAISE 'key column "%" is not an output column of the query', name USING ERRCODE = 'undefined_column';
        END IF;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._check_key IS 'Internal: refuses a key that names no output column.';

CREATE OR REPLACE FUNCTION invariant._register(
    kind text, name text, query text, bound bigint, threshold float8, key text[],
    description text, severity text, grace interval, resolve_after interval, recheck interval, notify text[],
    materialize boolean, params text[], starts_at text, ends_at text, action text, on_retry text,
    evidence text, labels jsonb, runbook text, error_grace interval, change_table text DEFAULT NULL, change_ops text[] DEFAULT NULL
) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    d invariant.definition;
    o constant invariant.definition_option := (
        NULL, current_setting('IntervalStyle'), coalesce(lower(evidence), 'keys'), coalesce(labels, '{}'),
        nullif(runbook, ''), coalesce(error_grace, '0'), change_table, change_ops,
        invariant._settings() || ( -- and those of the application that it names
            SELECT coalesce(jsonb_object_agg(setting[1], current_setting(setting[1], true)), '{}')
            FROM regexp_matches(query, 'current_setting[ ]*[(][ ]*''([[:alnum:]_]+[.][[:alnum:]_.]+)''', 'gi') setting
            WHERE current_setting(setting[1], true) <> '' AND setting[1] NOT IN (SELECT s.name FROM pg_catalog.pg_settings s)));
    types text[];
BEGIN
    SELECT kind, name, query, bound, threshold, key, description, coalesce(lower(severity), 'error'),
           coalesce(grace, '0'), coalesce(resolve_after, '0'), recheck, notify, coalesce(materialize, false),
           coalesce(params, CASE WHEN starts_at IS NOT NULL THEN '{}'::text[] END), starts_at, ends_at, action, on_retry
    INTO d.kind, d.name, d.query, d.bound, d.threshold, d.key, d.description, d.severity,
         d.grace, d.resolve_after, d.recheck, d.notify, d.materialize,
         d.params, d.starts_at, d.ends_at, d.action, d.on_retry;
    PERFORM invariant._check_options(d), invariant._check_further_options(o),
            invariant._need(current_setting('standard_conforming_strings') = 'on' OR strpos(query, chr(92)) = 0,
                            'a rule that has a backslash must be registered with standard_conforming_strings on');

    -- "$user" is resolved now, and pg_temp goes last so that no one's temporary table can stand in.
    SELECT concat_ws(', ', string_agg(quote_ident(s), ', ' ORDER BY n), 'pg_temp') INTO d.search_path
    FROM unnest(current_schemas(false)) WITH ORDINALITY p(s, n) WHERE s !~ '^pg_temp_';
    d.time_zone := current_setting('TimeZone');
    d.date_style := 'ISO,' || split_part(current_setting('DateStyle'), ',', 2);

    d.body := CASE WHEN change_table IS NULL THEN invariant._body(kind, query) ELSE invariant._change_body(change_table, query) END;
    types := invariant._parameter_types(d.body);
    PERFORM invariant._need(cardinality(types) <= coalesce(cardinality(d.params), 0),
        format('the query uses $%s, but params names only %s', cardinality(types), coalesce(cardinality(d.params), 0)));
    PERFORM invariant._need(cardinality(types) >= coalesce(cardinality(d.params), 0),
        format('params names %s, which the query never uses: it would be $%s', to_json(d.params[cardinality(types) + 1]), cardinality(types) + 1));
    IF key IS NOT NULL THEN
        PERFORM invariant._check_key(d.body, key);
    ELSIF kind = 'forbid' AND d.grace > '0' AND d.params IS NULL THEN
        PERFORM invariant._warn_of_grace(d.body);
    END IF;

    IF d.params IS NOT NULL THEN
        d.hold_body := invariant._hold_body(d.body);
        SELECT coalesce(array_agg(types[n] ORDER BY n), '{}'),
               format('SELECT ARRAY[%s]::text[], (SELECT count(*) FROM (SELECT FROM (%s) q LIMIT %s) found)',
                      string_agg(format('_hold.p%s::text', n), ', ' ORDER BY n),
                      d.hold_body, least(bound, 2e18) + (kind = 'forbid')::integer)
               || coalesce(' FROM jsonb_to_record(jsonb_build_object('
                           || string_agg(format('''p%s'', $1::jsonb -> %L', n, p), ', ' ORDER BY n) || ')) _hold('
                           || string_agg(format('p%s %s', n, types[n]), ', ' ORDER BY n) || ')', '')
        INTO d.param_types, d.hold_check
        FROM unnest(d.params) WITH ORDINALITY named(p, n);
        BEGIN
            PERFORM invariant._parameter_types(d.hold_check);
        EXCEPTION WHEN grouping_error THEN
            RAISE 'in a held rule, an aggregate that uses a parameter must also use a column' USING ERRCODE = 'grouping_error';
        END;
    END IF;
    PERFORM invariant._warn(name, CASE WHEN change_table IS NULL THEN kind ELSE 'change' END, d.body, bound, change_table, change_ops, false);
    PERFORM invariant._define(d, o);
END
$fn$;
COMMENT ON FUNCTION invariant._register IS 'Internal: checks a rule as its caller, then stores it.';

CREATE OR REPLACE FUNCTION invariant.forbid(
    name text, query text, at_most bigint DEFAULT 0, key text[] DEFAULT NULL,
    description text DEFAULT NULL, severity text DEFAULT 'error', grace interval DEFAULT '0',
    resolve_after interval DEFAULT '0', recheck interval DEFAULT NULL, notify text[] DEFAULT NULL,
    materialize boolean DEFAULT false, params text[] DEFAULT NULL, starts_at text DEFAULT NULL,
    ends_at text DEFAULT NULL, action text DEFAULT NULL, on_retry text DEFAULT NULL, evidence text DEFAULT 'keys',
    labels jsonb DEFAULT NULL, runbook text DEFAULT NULL, error_grace interval DEFAULT '0'
) RETURNS void
LANGUAGE sql AS $fn$
    SELECT invariant._register('forbid', name, query, at_most, 0.25, key, description, severity, grace,
                               resolve_after, recheck, notify, materialize, params, starts_at, ends_at, action, on_retry,
                               evidence, labels, runbook, error_grace)
$fn$;
COMMENT ON FUNCTION invariant.forbid IS
'Registers a rule that holds while the query returns at most at_most rows. The same name again replaces it.
key: the output columns that identify an offending row (default: its grouping or primary-key columns, else all).
description, severity (info, warning, error, critical): passed on in events.
grace: a row counts only after lasting this long. Without a key, that goes by the source row or group.
resolve_after: back to ok only after holding this long.
recheck: also evaluate on this timer (default: 10 s, where the stream is not enough).
notify: the sinks that get its events (default: all).
materialize: also keep the materialized view invariant_views.<name> refreshed.
evidence: what events show of the changes behind them: keys, values (also old and new ones) or none.
labels: text values to route its alerts by, as in {"team": "payments"}. runbook: a URL, or a few words.
error_grace: an error is told only after lasting this long.
params, starts_at, ends_at, action, on_retry: watch it only while held; see invariant.hold and invariant.reach.';

CREATE OR REPLACE FUNCTION invariant.require(
    name text, query text, at_least bigint DEFAULT 1, threshold float8 DEFAULT 0.25,
    description text DEFAULT NULL, severity text DEFAULT 'error', grace interval DEFAULT '0',
    resolve_after interval DEFAULT '0', recheck interval DEFAULT NULL, notify text[] DEFAULT NULL,
    materialize boolean DEFAULT false, params text[] DEFAULT NULL, starts_at text DEFAULT NULL,
    ends_at text DEFAULT NULL, action text DEFAULT NULL, on_retry text DEFAULT NULL, evidence text DEFAULT 'keys',
    labels jsonb DEFAULT NULL, runbook text DEFAULT NULL, error_grace interval DEFAULT '0'
) RETURNS void
LANGUAGE sql AS $fn$
    SELECT invariant._register('require', name, query, at_least, threshold, NULL, description, severity, grace,
                               resolve_after, recheck, notify, materialize, params, starts_at, ends_at, action, on_retry,
                               evidence, labels, runbook, error_grace)
$fn$;
COMMENT ON FUNCTION invariant.require IS
'Registers a rule that holds while the query returns at least at_least rows. The same name again replaces it.
threshold: the share of its known rows that may be in doubt before it is evaluated again.
grace: violated only after being short of rows for this long.
The other options are those of invariant.forbid.';

CREATE OR REPLACE FUNCTION invariant.assert(
    name text, condition text,
    description text DEFAULT NULL, severity text DEFAULT 'error', grace interval DEFAULT '0',
    resolve_after interval DEFAULT '0', recheck interval DEFAULT NULL, notify text[] DEFAULT NULL,
    materialize boolean DEFAULT false, params text[] DEFAULT NULL, starts_at text DEFAULT NULL,
    ends_at text DEFAULT NULL, action text DEFAULT NULL, on_retry text DEFAULT NULL, evidence text DEFAULT 'keys',
    labels jsonb DEFAULT NULL, runbook text DEFAULT NULL, error_grace interval DEFAULT '0'
) RETURNS void
LANGUAGE sql AS $fn$
    SELECT invariant._register('assert', name, condition, 1, 0.25, NULL, description, severity, grace,
                               resolve_after, recheck, notify, materialize, params, starts_at, ends_at, action, on_retry,
                               evidence, labels, runbook, error_grace)
$fn$;
COMMENT ON FUNCTION invariant.assert IS
'Registers a rule that holds while the boolean expression is true; NULL is a violation. The same name again replaces it.
grace: violated only after being untrue for this long.
The other options are those of invariant.forbid.';

CREATE OR REPLACE FUNCTION invariant._changed_rule(name text, existed boolean) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    IF NOT existed THEN
        RAISE 'there is no invariant "%"', name USING ERRCODE = 'undefined_object';
    END IF;
    PERFORM invariant._signal('rules');
END
$fn$;
COMMENT ON FUNCTION invariant._changed_rule IS 'Internal: tells the monitor of a change to a rule, or refuses an unknown name.';

CREATE OR REPLACE FUNCTION invariant.drop(name text) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    WITH gone AS (DELETE FROM invariant.rule r WHERE r.name = $1 RETURNING 1)
    SELECT invariant._changed_rule($1, EXISTS (TABLE gone))
$fn$;
COMMENT ON FUNCTION invariant.drop IS 'Removes a rule. If it is violated it resolves, with reason "dropped"; its active holds expire.';

CREATE OR REPLACE FUNCTION invariant.pause(name text) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    WITH changed AS (
        UPDATE invariant.rule r SET paused = true, pauses = pauses + (NOT paused)::integer WHERE r.name = $1 RETURNING 1)
    SELECT invariant._changed_rule($1, EXISTS (TABLE changed))
$fn$;
COMMENT ON FUNCTION invariant.pause IS 'Stops watching a rule until invariant.resume. If it is violated it resolves, with reason "paused".';

CREATE OR REPLACE FUNCTION invariant.resume(name text) RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    WITH changed AS (UPDATE invariant.rule r SET paused = false WHERE r.name = $1 RETURNING 1)
    SELECT invariant._changed_rule($1, EXISTS (TABLE changed))
$fn$;
COMMENT ON FUNCTION invariant.resume IS 'Watches a paused rule again, beginning with a fresh evaluation.';

CREATE OR REPLACE FUNCTION invariant._set_source(name text, source text) RETURNS bigint
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    UPDATE invariant.rule r SET source = $2 WHERE r.name = $1 AND r.source IS DISTINCT FROM $2;
    SELECT r.version FROM invariant.rule r WHERE r.name = $1
$fn$;
COMMENT ON FUNCTION invariant._set_source IS 'Internal: notes where a rule was applied from, and gives its version.';

CREATE OR REPLACE FUNCTION invariant._join_family(source text, names text[]) RETURNS text[]
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    eldest bigint;
    families bigint[];
BEGIN
    SELECT min(r.id), array_agg(DISTINCT r.family) INTO eldest, families FROM invariant.rule r WHERE r.source = $1 AND r.name = ANY (names);
    UPDATE invariant.rule r SET family = eldest
    WHERE r.source = $1 AND (r.name = ANY (names) OR r.family = ANY (families)) AND r.family IS DISTINCT FROM eldest;
    RETURN array(SELECT r.name FROM invariant.rule r WHERE r.source = $1 AND (r.family = eldest) IS NOT TRUE ORDER BY r.name);
END
$fn$;
COMMENT ON FUNCTION invariant._join_family IS
'Internal: notes that these rules were applied together. Gives those of their source that never were with any of them.';
