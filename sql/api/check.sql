-- The rules against what the caller's own transaction sees. These run as their caller, and need no monitor.

CREATE OR REPLACE FUNCTION invariant._output_names(body text) RETURNS text[]
LANGUAGE plpgsql AS $fn$
DECLARE
    written text[];
    names text[] := '{}'::text[];
    own text;
    candidate text;
    number integer;
BEGIN
    EXECUTE format('SELECT array(SELECT pg_catalog.json_object_keys(pg_catalog.row_to_json(blank.*)))
                    FROM (SELECT q.* FROM (SELECT) one LEFT JOIN (SELECT * FROM (%s) q LIMIT 0) q ON true) blank', body) INTO written;
    FOREACH own IN ARRAY written LOOP
        candidate := own;
        number := 1;
        WHILE candidate = ANY (names) OR (number > 1 AND candidate = ANY (written)) LOOP
            number := number + 1;
            candidate := left(own, 58) || '_' || number;
        END LOOP;
        names := names || candidate;
    END LOOP;
    RETURN names;
END
$fn$;
COMMENT ON FUNCTION invariant._output_names IS 'Internal: the names of a query''s columns, of which a second id is id_2.';

CREATE OR REPLACE FUNCTION invariant._offending_rows(r invariant._rules) RETURNS TABLE (key jsonb, data jsonb)
LANGUAGE plpgsql AS $fn$
DECLARE
    names text[];
    excused jsonb[];
    key_names text[];
BEGIN
    IF r.kind <> 'forbid' THEN
        RETURN QUERY EXECUTE format(
            'SELECT NULL::jsonb, pg_catalog.jsonb_build_object(''row_count'', count(*)) FROM (SELECT FROM (%s) q LIMIT $1) found HAVING count(*) < $1',
            r.body) USING r.bound;
        RETURN;
    END IF;
    names := invariant._output_names(r.body);
    excused := array(SELECT v.key FROM invariant._rows v WHERE v.rule = r.id AND v.acknowledged_at IS NOT NULL);
    key_names := coalesce(r.key, r.planned_key, nullif(array(SELECT jsonb_object_keys(excused[1])), '{}'), names);
    -- Each acknowledged row excuses one with its key.
    RETURN QUERY EXECUTE format($query$
        SELECT key, data FROM (
            SELECT key, data, count(*) OVER () AS total FROM (
                SELECT key, data, row_number() OVER (PARTITION BY key) AS copy
                FROM (SELECT coalesce(invariant._try_jsonb(q.*), %s) AS data FROM (%s) q%s OFFSET 0) shown,
                LATERAL (SELECT coalesce(jsonb_object_agg(name, data -> name), '{}') AS key FROM unnest($1) name) keyed) numbered
            LEFT JOIN (SELECT key, count(*) AS excuses FROM unnest($2) key GROUP BY key) excused USING (key)
            WHERE copy > coalesce(excuses, 0)) offending
        WHERE total > $3$query$,
        (SELECT coalesce(string_agg(format('jsonb_build_object(%L, invariant._jsonb_or_text(q.%1$I))', own), ' || '), 'NULL') FROM unnest(names) own),
        r.body,
        (SELECT '(' || string_agg(quote_ident(own), ', ' ORDER BY n) || ')' FROM unnest(names) WITH ORDINALITY o(own, n)))
    USING key_names, excused, r.bound;
END
$fn$;
COMMENT ON FUNCTION invariant._offending_rows IS 'Internal: runs one standing rule''s query, and gives what invariant.check does for it.';

CREATE OR REPLACE FUNCTION invariant.check(names text[] DEFAULT NULL) RETURNS TABLE (invariant text, key jsonb, data jsonb)
LANGUAGE plpgsql AS $fn$
DECLARE
    rules constant invariant._rules[] := array(
        SELECT r FROM invariant._rules r
        WHERE NOT r.held AND NOT r.paused AND r.kind <> 'change' AND (names IS NULL OR r.name = ANY (names)) ORDER BY r.name);
    own invariant._rules;
    unknown text;
BEGIN
    FOR unknown IN SELECT unnest(names) EXCEPT SELECT r.name FROM invariant._rules r LOOP
        RAISE 'there is no invariant "%"', unknown USING ERRCODE = 'undefined_object';
    END LOOP;
    IF cardinality(rules) = 0 THEN
        RAISE 'there is no rule to check' USING ERRCODE = 'no_data_found', HINT = 'Held and paused rules, and rules on changes, are left out.';
    END IF;
    FOREACH own IN ARRAY rules LOOP
        BEGIN
            SET LOCAL transaction_read_only = on;
            PERFORM pg_catalog.set_config(setting.key, setting.value, true)
            FROM pg_catalog.jsonb_each_text(own.settings || pg_catalog.jsonb_build_object(
                'search_path', own.search_path, 'TimeZone', own.time_zone, 'DateStyle', own.date_style, 'IntervalStyle', own.interval_style,
                'row_security', 'off', 'extra_float_digits', '3', 'standard_conforming_strings', 'on', 'gin_fuzzy_search_limit', '0')) setting;
            RETURN QUERY SELECT own.name, found.key, found.data FROM invariant._offending_rows(own) found;
            RAISE SQLSTATE 'PGI00'; -- gives the caller its settings back, and its right to write; the rows stay
        EXCEPTION
            WHEN SQLSTATE 'PGI00' THEN NULL;
            WHEN OTHERS THEN RAISE 'invariant "%" cannot be evaluated: %', own.name, SQLERRM USING ERRCODE = SQLSTATE;
        END;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant.check IS
'Evaluates the standing rules, or those of these names, on what this transaction sees. Gives each offending row that is not
acknowledged, and one with a NULL key for a broken require or assert. Their queries run read-only, but with your privileges.';
