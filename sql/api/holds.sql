-- Holds and assurance points. These calls only append rows, and only to tables that the monitor
-- never updates, so they neither wait for it nor make it wait, at any isolation level.

CREATE OR REPLACE FUNCTION invariant._check(
    d invariant.definition, params jsonb, OUT ok boolean, OUT row_count bigint, OUT args text[])
LANGUAGE plpgsql AS $fn$
DECLARE
    uses constant integer := invariant._compiled_uses(d.version);
    query constant text := CASE uses WHEN 0 THEN invariant._check_query(d) ELSE 'SELECT invariant._check_' || d.version || '($1)' END;
    o constant invariant.definition_option := (SELECT s FROM invariant.definition_option s WHERE s.version = d.version);
    may_span_databases constant boolean := EXISTS (SELECT FROM pg_foreign_table);
    answer text[];
BEGIN
    BEGIN
        PERFORM set_config(key, value, true) FROM jsonb_each_text(o.settings) WHERE value IS DISTINCT FROM current_setting(key, true);
        PERFORM set_config('transaction_read_only', 'on', true), set_config('row_security', 'off', true),
                set_config('TimeZone', d.time_zone, true), set_config('DateStyle', d.date_style, true),
                set_config('IntervalStyle', coalesce(o.interval_style, 'postgres'), true), set_config('extra_float_digits', '3', true),
                set_config('search_path', d.search_path, true);
        -- Another server may sort text in another order.
        PERFORM pg_catalog.set_config('enable_mergejoin', 'off', true) WHERE may_span_databases;
        IF uses = 1 THEN
            PERFORM invariant._forget_plan(d);
        END IF;
        -- A first read sees other servers later than this one. They keep their snapshots, so a second sees them earlier.
        FOR attempt IN 1..CASE WHEN may_span_databases THEN 2 ELSE 1 END LOOP
            EXECUTE query INTO answer USING params;
            row_count := answer[1]::bigint;
            ok := CASE d.kind WHEN 'forbid' THEN row_count <= d.bound ELSE row_count >= d.bound END;
            EXIT WHEN ok;
        END LOOP;
        RAISE SQLSTATE 'PGI00'; -- only a rollback ends read-only mode; variables keep their values
    EXCEPTION
        WHEN SQLSTATE 'PGI00' THEN NULL;
        WHEN data_exception OR integrity_constraint_violation THEN
            PERFORM invariant._blame_parameter(d, params);
            RAISE;
    END;
    args := answer[2:];
END
$fn$;
COMMENT ON FUNCTION invariant._check IS 'Internal: evaluates a held rule, read-only, in the caller''s snapshot.';

CREATE OR REPLACE FUNCTION invariant._blame_parameter(d invariant.definition, params jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    FOR n IN 1..cardinality(d.params) LOOP
        BEGIN
            PERFORM set_config('transaction_read_only', 'on', true), set_config('DateStyle', d.date_style, true),
                    set_config('search_path', d.search_path, true);
            EXECUTE format('SELECT p FROM jsonb_to_record($1) r(p %s)', d.param_types[n])
            USING jsonb_build_object('p', params -> d.params[n]);
            RAISE SQLSTATE 'PGI00';
        EXCEPTION
            WHEN SQLSTATE 'PGI00' THEN NULL;
            WHEN data_exception OR integrity_constraint_violation THEN
                RAISE 'parameter "%" of invariant "%" must be of type %: %', d.params[n], d.name, d.param_types[n], SQLERRM
                    USING ERRCODE = SQLSTATE;
        END;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._blame_parameter IS 'Internal: raises an error that names the first ill-typed parameter, if any.';

CREATE OR REPLACE FUNCTION invariant._finished_at(process text) RETURNS bigint
LANGUAGE plpgsql STABLE AS $fn$
BEGIN
    RETURN coalesce((SELECT max(p.id) FROM invariant.point p WHERE p.process = $1 AND p.point IS NULL), 0);
END
$fn$;
COMMENT ON FUNCTION invariant._finished_at IS 'Internal: the step at which a process of this name last finished, or 0.';

CREATE OR REPLACE FUNCTION invariant._action(d invariant.definition, process text) RETURNS text
LANGUAGE plpgsql AS $fn$
BEGIN
    IF d.on_retry IS NOT NULL AND process IS NOT NULL AND EXISTS (
        SELECT FROM invariant.holds h
        WHERE h.process = $2 AND h.id > (SELECT invariant._finished_at($2)) AND h.invariant = d.name AND h.state = 'violated')
    THEN
        RETURN d.on_retry;
    END IF;
    RETURN d.action;
END
$fn$;
COMMENT ON FUNCTION invariant._action IS 'Internal: what a process is told at its next violation of a rule.';

CREATE OR REPLACE FUNCTION invariant._start(d invariant.definition, given jsonb, process text, ttl interval)
RETURNS invariant.verdict
LANGUAGE plpgsql AS $fn$
DECLARE
    params jsonb := '{}'::jsonb;
    param text;
    checked record;
    v invariant.verdict;
BEGIN
    FOREACH param IN ARRAY d.params LOOP
        IF NOT given ? param THEN
            RAISE 'parameter "%" of invariant "%" is missing', param, d.name USING ERRCODE = 'undefined_parameter';
        END IF;
        params := params || jsonb_build_object(param, given -> param);
    END LOOP;
    IF octet_length(params::text) > 8192 THEN
        RAISE 'the parameters of invariant "%" may be at most 8 kB', d.name USING ERRCODE = 'program_limit_exceeded';
    END IF;
    checked := invariant._check(d, params);
    v := (d.name, NULL, checked.ok, NULL);
    IF NOT v.ok THEN
        v.action := invariant._action(d, process);
    END IF;
    INSERT INTO invariant.hold_start (version, name, process, params, args, ok, row_count, action, started_at, expires_at)
    VALUES (d.version, d.name, process, params, checked.args, v.ok, checked.row_count, v.action,
            clock_timestamp(), clock_timestamp() + ttl)
    RETURNING id INTO v.hold;
    PERFORM invariant._signal('hold ' || v.hold);
    RETURN v;
END
$fn$;
COMMENT ON FUNCTION invariant._start IS 'Internal: checks a condition and starts a hold on it.';

CREATE OR REPLACE FUNCTION invariant._end(hold bigint, check_it boolean) RETURNS invariant.verdict
LANGUAGE plpgsql AS $fn$
DECLARE
    h invariant.holds;
    d invariant.definition;
    e invariant.hold_end;
    checked record;
BEGIN
    SELECT * INTO h FROM invariant.holds WHERE id = $1;
    IF NOT FOUND THEN
        RAISE 'there is no hold %', $1 USING ERRCODE = 'undefined_object';
    END IF;
    SELECT * INTO e FROM invariant.hold_end ended WHERE ended.hold = h.id ORDER BY ended.id LIMIT 1;
    IF NOT FOUND THEN
        SELECT def.* INTO d FROM invariant.hold_start s JOIN invariant.definition def USING (version) WHERE s.id = h.id;
        e.state := CASE h.state WHEN 'active' THEN 'released' ELSE h.state END;
        IF h.state = 'active' AND check_it THEN
            checked := invariant._check(d, h.params);
            e.row_count := checked.row_count;
            e.state := CASE WHEN checked.ok THEN 'released' ELSE 'violated' END;
        END IF;
        IF e.state <> 'released' THEN
            e.action := CASE WHEN h.state = 'violated' THEN h.action
                             ELSE coalesce(h.action, invariant._action(d, h.process)) END;
        END IF;
        INSERT INTO invariant.hold_end (hold, state, row_count, action, ended_at)
        VALUES (h.id, e.state, e.row_count, e.action, coalesce(h.ended_at, clock_timestamp()));
        PERFORM invariant._signal('hold ' || h.id);
    END IF;
    RETURN (h.invariant, h.id, e.state = 'released', e.action)::invariant.verdict;
END
$fn$;
COMMENT ON FUNCTION invariant._end IS 'Internal: ends a hold, or repeats the verdict with which it ended.';

CREATE OR REPLACE FUNCTION invariant._open_holds(process text)
RETURNS TABLE (id bigint, name text, starts_at text, ends_at text)
LANGUAGE sql STABLE AS $fn$
    SELECT h.id, h.name, d.starts_at, d.ends_at
    FROM invariant.hold_start h JOIN invariant.definition d USING (version)
    WHERE h.process = $1 AND NOT EXISTS (SELECT FROM invariant.hold_end e WHERE e.hold = h.id)
    ORDER BY h.id
$fn$;
COMMENT ON FUNCTION invariant._open_holds IS 'Internal: the holds that a process has not ended itself, whatever became of them.';

CREATE OR REPLACE FUNCTION invariant.hold(name text, params jsonb DEFAULT '{}', process text DEFAULT NULL, ttl interval DEFAULT '1 day')
RETURNS SETOF invariant.verdict ROWS 1
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    d invariant.definition;
    problem text;
BEGIN
    SELECT * INTO d FROM invariant.definition WHERE version = (SELECT r.version FROM invariant.rule r WHERE r.name = $1);
    IF NOT FOUND THEN
        RAISE 'there is no invariant "%"', name USING ERRCODE = 'undefined_object';
    ELSIF d.params IS NULL THEN
        RAISE 'invariant "%" is a standing rule and cannot be held', name USING ERRCODE = 'wrong_object_type',
            HINT = 'Register it with params or starts_at.';
    END IF;
    params := coalesce(params, '{}');
    problem := CASE
        WHEN jsonb_typeof(params) <> 'object' THEN 'params must be a JSON object'
        WHEN octet_length(params::text) > 8192 THEN 'a hold''s params may be at most 8 kB'
        WHEN length(process) NOT BETWEEN 1 AND 250 THEN 'a process''s name must have 1 to 250 characters'
        WHEN ttl IS NULL OR ttl <= '0' OR ttl > '100 years' THEN 'ttl must be more than 0 and at most 100 years' END;
    IF problem IS NOT NULL THEN
        RAISE '%', problem USING ERRCODE = 'invalid_parameter_value';
    END IF;
    RETURN NEXT invariant._start(d, params, process, ttl);
END
$fn$;
COMMENT ON FUNCTION invariant.hold IS
'Checks a rule with these parameters and starts a hold on it: until it is released or its ttl ends, a commit that
breaks it brings a hold.violated event. A hold is a warning, not a lock.';

CREATE OR REPLACE FUNCTION invariant.release(hold bigint) RETURNS SETOF invariant.verdict ROWS 1
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
BEGIN
    RETURN NEXT invariant._end(hold, check_it => true);
END
$fn$;
COMMENT ON FUNCTION invariant.release IS
'Checks a hold once more and ends it. ok is false if it is untrue now, or was violated or expired before.
Release first, then write: what a transaction writes after ending a hold cannot violate it.';

CREATE OR REPLACE FUNCTION invariant.reach(process text, point text, data jsonb DEFAULT '{}', ttl interval DEFAULT '1 day')
RETURNS SETOF invariant.verdict ROWS 2
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    open record;
    d invariant.definition;
    known jsonb;
    v invariant.verdict;
BEGIN
    data := coalesce(data, '{}');
    PERFORM invariant._need(length(process) BETWEEN 1 AND 250, 'a process''s name must have 1 to 250 characters'),
            invariant._need(length(point) BETWEEN 1 AND 250, 'a point''s name must have 1 to 250 characters'),
            invariant._need(jsonb_typeof(data) = 'object', 'data must be a JSON object'),
            invariant._need(ttl > '0' AND ttl <= '100 years', 'ttl must be more than 0 and at most 100 years');

    -- A retry that leaves data out goes on from what was stored at that point.
    data := coalesce((SELECT p.data FROM invariant.points p WHERE p.process = $1 AND p.point = $2 ORDER BY p.reached_at DESC LIMIT 1), '{}') || data;
    PERFORM invariant._need(octet_length(data::text) <= 1048576, 'a point''s data may be at most 1 MB');
    INSERT INTO invariant.point (process, point, data) VALUES (process, point, data);

    FOR open IN SELECT * FROM invariant._open_holds(process) LOOP
        IF open.ends_at = point THEN
            RETURN NEXT invariant._end(open.id, check_it => true);
        ELSIF open.starts_at = point THEN
            PERFORM invariant._end(open.id, check_it => false); -- replaced below
        END IF;
    END LOOP;

    FOR d IN SELECT def.* FROM invariant.definition def JOIN invariant.rule r USING (version)
             WHERE def.starts_at = point ORDER BY def.name
    LOOP
        IF known IS NULL THEN
            SELECT coalesce(jsonb_object_agg(field.key, field.value ORDER BY p.reached_at), '{}') INTO known
            FROM invariant.points p, jsonb_each(p.data) field WHERE p.process = $1;
        END IF;
        v := invariant._start(d, known, process, ttl);
        IF d.ends_at = point THEN
            PERFORM invariant._end(v.hold, check_it => false);
        END IF;
        RETURN NEXT v;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant.reach IS
'A process reaches an assurance point: stores data there, ends its holds that end here and starts those that start here.
Parameters come from the data of all points it has reached, the latest winning. Returns a verdict for each such hold.';

CREATE OR REPLACE FUNCTION invariant.finish(process text) RETURNS SETOF invariant.verdict ROWS 2
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    open record;
BEGIN
    PERFORM invariant._need(length(process) BETWEEN 1 AND 250, 'a process''s name must have 1 to 250 characters');
    FOR open IN SELECT * FROM invariant._open_holds(process) LOOP
        RETURN NEXT invariant._end(open.id, check_it => true);
    END LOOP;
    INSERT INTO invariant.point (process, point, data) VALUES (process, NULL, '{}');
END
$fn$;
COMMENT ON FUNCTION invariant.finish IS 'Releases all holds of a process, with a verdict for each, and forgets its points and retries.';
