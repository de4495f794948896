-- Raises a warning for each way in which a rule cannot do its job. None of the rule's query is run.
--
-- This block is the body of invariant._warn, for registering, and of a DO, for the commands, which need no schema of
-- ours. Both give it: name, kind, body, bound, change_table, change_ops, and with_data, which lets it look at some rows.
-- It goes by Postgres's own plan, in which views are written out, constants are folded and contradictions are found.
DECLARE
    probe constant text := 'invariant_' || replace(gen_random_uuid()::text, '-', '');
    identifier constant text := '(?:[[:alpha:]_][[:alnum:]_$]*|"(?:[^"]|"")+")';
    a_column constant text := format('(%1$s)\.(%1$s)', identifier);
    strings_and_comments constant text := '''(?:[^'']|'''')*''|--[^\n]*|/\*(?:[^*]|\*+[^*/])*\*+/';
    brackets constant text := '\((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\))*\)';
    code constant text := regexp_replace(body, strings_and_comments, ' '''' ', 'g');
    plan jsonb;
    nodes jsonb[];
    tests text[];       -- every condition of the plan
    all_tests text;
    bare_tests text;    -- the same without calls, casts, brackets, and the numbers that tell a table's uses apart
    tables jsonb;       -- by alias
    nullable text[];    -- as alias.column, and only if no condition tests that for NULL
    sums text[];        -- patterns for how a condition names a sum that has no GROUP BY and no coalesce
    called oid[];       -- the functions that are not immutable
    said text[] := '{}'::text[];
    blind text[] := '{}'::text[];
    each record;
    side text[];
    other text;
    missed_by text;     -- the comparison that a sum of 0 would meet
BEGIN
    BEGIN
        SET LOCAL transaction_read_only = on;
        SET LOCAL constraint_exclusion = on;
        SET LOCAL plan_cache_mode = force_generic_plan;
        SET LOCAL max_parallel_workers_per_gather = 0;
        SET LOCAL quote_all_identifiers = off;
        SET LOCAL lock_timeout = '200ms';
        EXECUTE format('PREPARE %I AS (%s)', probe, body);
        EXECUTE format('EXPLAIN (VERBOSE, COSTS OFF, FORMAT JSON) EXECUTE %I', probe) || coalesce((
            SELECT '(' || string_agg('NULL', ',') || ')'
            FROM pg_catalog.pg_prepared_statements s, unnest(s.parameter_types) WHERE s.name = probe), '') INTO plan;
        RAISE SQLSTATE 'PGI00';
    EXCEPTION WHEN OTHERS THEN
        plan := plan #> '{0,Plan}'; -- NULL for want of a privilege, or behind a lock
    END;
    IF EXISTS (SELECT FROM pg_catalog.pg_prepared_statements s WHERE s.name = probe) THEN
        EXECUTE format('DEALLOCATE %I', probe);
    END IF;
    nodes := array(SELECT jsonb_path_query(plan, 'strict $.** ? (exists (@."Node Type"))'));
    tests := array(SELECT DISTINCT field.value FROM unnest(nodes) node, jsonb_each_text(node) field WHERE field.key ~ '(Filter|Cond)$');
    all_tests := array_to_string(tests, ' ');
    bare_tests := regexp_replace(all_tests, '::[a-z ]*[a-z]|\w*\(|\)|_[0-9]+(?=\.)', '', 'g');
    SELECT jsonb_object_agg(quote_ident(node ->> 'Alias'), c.oid) INTO tables
    FROM unnest(nodes) node
    JOIN pg_catalog.pg_namespace n ON n.nspname = node ->> 'Schema'
    JOIN pg_catalog.pg_class c ON (c.relnamespace, c.relname) = (n.oid, node ->> 'Relation Name');
    IF all_tests ~ '<>|SubPlan' THEN
        nullable := array(
            SELECT own.sql FROM jsonb_each_text(tables) t JOIN pg_catalog.pg_attribute a ON a.attrelid = t.value::oid,
            -- A condition above a table's partitions goes by the table's alias.
            LATERAL (VALUES (t.key), (regexp_replace(t.key, '_[0-9]+$', ''))) alias(sql),
            LATERAL (SELECT alias.sql || '.' || quote_ident(a.attname)) own(sql)
            WHERE a.attnum > 0 AND NOT a.attnotnull AND (alias.sql = t.key OR NOT tables ? alias.sql)
              AND strpos(bare_tests, regexp_replace(own.sql, '_[0-9]+\.', '.') || ' IS ') = 0);
    END IF;
    IF strpos(plan::text, 'sum(') > 0 THEN
        sums := array(
            SELECT pattern
            FROM unnest(nodes) node, jsonb_array_elements_text(node -> 'Output') WITH ORDINALITY output(sql, n),
            regexp_match(node ->> 'Subplan Name', '^(\w+ [0-9]+)(?: \(returns \$([0-9]+)\))?') named,
            LATERAL (
                VALUES (named[1] || '\M'), ('\$' || named[2] || '\M'), ('***=' || output.sql)
                UNION ALL
                SELECT '***=' || (scan -> 'Output' ->> (n::integer - 1)) FROM unnest(nodes) scan
                WHERE scan ->> 'Node Type' = 'Subquery Scan' AND scan #> '{Plans,0}' = node) name(pattern)
            WHERE node ->> 'Strategy' = 'Plain' AND regexp_replace(output.sql, 'COALESCE' || brackets, '1', 'g') ~ '\msum\(');
    END IF;
    called := array(
        SELECT DISTINCT p.oid
        FROM regexp_matches(concat(replace(plan::text, '\"', '"'), lower(code)), format('(%s)\(', identifier), 'g') call
        JOIN pg_catalog.pg_proc p ON p.proname = btrim(call[1], '"')::pg_catalog.name WHERE p.provolatile <> 'i' AND p.prokind = 'f');

    -- A rule that can never fire, or never hold
    IF code ~* '(?<!:)(=|<>|<|(?<!=)>)\s*null\M|\mnull\s*(=(?!>)|<|>|!=)' AND current_setting('transform_null_equals') = 'off' THEN
        said := said || 'a comparison with NULL is never true, as in x = NULL. Write x IS NULL, or x IS NOT NULL'::text;
    ELSIF plan ->> 'One-Time Filter' = 'false'
        OR (plan IS NOT NULL AND tables IS NULL AND called = '{}' AND code !~* '\m(current_|localtime)' AND NOT plan @? '$.**."Subplans Removed"')
    THEN
        said := said || format('it can never %s, since %s', CASE WHEN kind IN ('forbid', 'change') THEN 'fire' ELSE 'change its verdict' END, CASE
            WHEN 'false' = ANY (tests) AND code ~* '\mfrom\M'
            THEN 'no row can meet its conditions: they contradict each other or a constraint. Look for an AND that should be an OR, a JOIN that should be a LEFT JOIN, a NULL in a list, or a value that a CHECK spells otherwise'
            ELSE 'it reads no table. Have its query select from the tables that it is about' END);
    ELSIF NOT plan ?| '{Filter, One-Time Filter}' AND code !~* '\m(unnest|generate_series)\M'
        AND (plan ->> 'Strategy' = 'Plain' OR (plan ->> 'Node Type' = 'Result' AND NOT plan @? '$.Plans[*] ? (@."Parent Relationship" == "Outer")'))
    THEN
        said := said || CASE
            WHEN kind = 'forbid' AND bound = 0
            THEN 'it can never hold, since its query always gives one row, as SELECT count(*) does even for 0. Select the offending rows themselves, or add a HAVING'
            WHEN kind = 'require' AND bound = 1
            THEN 'it can never fire, since its query always gives one row, as SELECT count(*) does even for 0. Select the rows that must be there themselves' END;
    END IF;

    said := said || ARRAY[
        CASE WHEN code ~* '\mexists\s*\(\s*select\s+(count|sum|min|max)\s*\(' AND code !~* '\m(having|group)\M'
            THEN 'EXISTS (SELECT count(*) ...) is always true, since that gives one row even for 0. Write EXISTS (SELECT FROM ...)' END,
        CASE WHEN plan @? '$.** ? (@.Strategy != "Plain" && @.Filter like_regex "^[(]count[(][*][)] (= 0|< 1)[)]$")'
            THEN 'count(*) is never 0 in a group, not even after a LEFT JOIN. Count a column of the other table, or write NOT EXISTS' END,
        CASE WHEN all_tests ~ format('\mlower%1$s = ''[^'']*[[:upper:]]|\mupper%1$s = ''[^'']*[[:lower:]]', brackets)
            THEN 'lower() or upper() is compared with a text in the other case, and never equals it. Change the text''s case' END];
    said := said || array(
        SELECT format('%1$s.%2$s = %2$s compares a column with itself. Write the other table''s alias before the second', m[1], m[2])
        FROM regexp_matches(code, format('(%1$s)\.(%1$s)\s*=\s*\2(?![\w.(])', identifier), 'g') m
        WHERE plan IS NOT NULL AND strpos(bare_tests, lower(m[2]) || ' = ') = 0 AND strpos(bare_tests, m[2] || ' = ') = 0);

    -- A rule that is blind to NULL. What is in a coalesce is not.
    FOR each IN
        SELECT DISTINCT part[1] AS one, part[2] AS operator, part[3] AS another
        FROM unnest(tests) test,
        regexp_replace(regexp_replace(test, strings_and_comments, '''''', 'g'), 'COALESCE' || brackets, '1', 'g') bare,
        regexp_matches(bare, format('\((%1$s) (<>|<|>) (%1$s)\)', format('(?:[^ ()]|%s)+(?: (?:varying|precision))?', brackets)), 'g') part
        WHERE kind IN ('forbid', 'change') AND test ~ '[<>]'
    LOOP
        FOREACH side SLICE 1 IN ARRAY ARRAY[[each.one, each.another, '<'], [each.another, each.one, '>']] LOOP
            other := side[2];
            missed_by := CASE WHEN side[1] ~ '^abs\(| - \(*(SubPlan|InitPlan|sum\(|\$)' THEN translate(side[3], '<>', '><') ELSE side[3] END;
            IF each.operator IN ('<>', missed_by) AND (other !~ '^(\(*0(?![.0-9])|'''')' OR side[1] ~ ' - ')
                -- The rule has a test of its own for a row with none.
                AND all_tests !~ '(\)|\$[0-9]+) IS (NOT )?NULL' AND code !~* '\mexists\s*\('
                AND NOT (code ~* '\mcount\s*\(' AND all_tests ~ ' ([=>] 0|(<|>=) 1)\)') AND (
                (side[1] ~ '\msum\(' AND code ~* '\m(left|right|full)\s+(outer\s+)?join') OR side[1] ~ ANY (sums))
            THEN
                blind := blind || 'a sum of no rows is NULL, so a row that has none passes the comparison whatever its value. Write coalesce(sum(...), 0)'::text;
            END IF;
        END LOOP;
        IF each.operator = '<>' AND each.one ~ a_column AND each.another ~ a_column AND each.one || each.another !~ '\m(sum|count|avg|min|max)\(|Plan [0-9]' THEN
            blind := blind || (
                SELECT format('%s may be NULL, and <> then passes the row whatever the other side is. Write IS DISTINCT FROM, or leave such rows out with IS NOT NULL',
                              regexp_replace(min(own), '_[0-9]+\.', '.')) -- not once for each partition
                FROM regexp_matches(each.one || ' ' || each.another, a_column, 'g') m, concat_ws('.', m[1], m[2]) own
                WHERE own = ANY (nullable)
                  AND (strpos(each.one, own) = 0 OR strpos(each.another, own) = 0)
                  -- What a join has matched is not NULL.
                  AND strpos(bare_tests, own || ' = ') = 0 AND strpos(bare_tests, ' = ' || own) = 0
                HAVING count(*) > 0);
        END IF;
    END LOOP;
    IF code ~* '\mnot\s+in\M|(<>|!=)\s*all\M|\mnot\s*\([^()]*\min\M' THEN
        blind := blind || array(
            SELECT format('%s may be NULL, and one such row makes NOT IN true of no row at all. Write NOT EXISTS', own)
            FROM unnest(nodes) node, regexp_replace(node #>> '{Output,0}', '^\((.*)\)::[a-z ]+$', '\1') own
            WHERE own = ANY (nullable)
              AND all_tests ~ format('(NOT \(|ALL )(ANY [^$]*?)?\(*(hashed )?%s\M|<> \(%1$s\)', node ->> 'Subplan Name') AND node ? 'Subplan Name');
    END IF;

    -- A rule that will be an error
    IF called <> '{}' THEN
        said := said || array(
            SELECT format('it will be an error, since %s() writes, and a rule runs read-only. Call a function that only reads', p.proname)
            FROM pg_catalog.pg_proc p
            WHERE p.oid = ANY (called) AND CASE WHEN p.pronamespace = 'pg_catalog'::regnamespace THEN p.proname IN ('nextval', 'setval')
                ELSE regexp_replace(concat(p.prosrc, pg_catalog.pg_get_function_sqlbody(p.oid)), strings_and_comments, ' ', 'g')
                     ~* '\m(insert\s+into|delete\s+from|merge\s+into|truncate\s|nextval\s*\(|update\s+(only\s+)?\S+(\s+\w+){0,2}\s+set\M)' END);
    END IF;
    IF kind = 'change' THEN
        said := said || array(
            SELECT format('it will be an error, since the replica identity of %1$s leaves out what it needs. Run: ALTER TABLE %1$s REPLICA IDENTITY FULL;', c.oid::regclass)
            FROM pg_catalog.pg_class c
            LEFT JOIN pg_catalog.pg_index i ON i.indrelid = c.oid AND CASE c.relreplident WHEN 'd' THEN i.indisprimary ELSE i.indisreplident END
            WHERE c.relkind = 'r' AND c.relreplident <> 'f'
              AND (c.oid = to_regclass(change_table) OR c.oid IN (SELECT relid FROM pg_catalog.pg_partition_tree(to_regclass(change_table))))
              AND (i.indkey IS NULL OR EXISTS (
                SELECT FROM regexp_matches(all_tests, format('\m(old|new)(?:_[0-9]+)?\.(%s)', identifier), 'g') used
                JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND quote_ident(a.attname) = used[2] AND a.attnum <> ALL (i.indkey)
                WHERE CASE used[1] WHEN 'old' THEN change_ops && '{update,delete}'
                      ELSE 'update' = ANY (change_ops) AND a.attstorage IN ('x', 'e') AND c.reltoastrelid <> 0 END))
            ORDER BY c.oid LIMIT 3);
    END IF;

    FOR each IN
        SELECT warning, warning = ANY (blind) AS is_blind FROM unnest(said || blind) WITH ORDINALITY s(warning, n)
        WHERE warning IS NOT NULL GROUP BY warning ORDER BY min(n)
    LOOP
        RAISE WARNING '%', each.warning
        USING DETAIL = format('This is about invariant "%s".', name), ERRCODE = CASE WHEN each.is_blind THEN '01PG2' ELSE '01PG1' END;
    END LOOP;

    -- A word that the data spells otherwise. This comes last, since it may run out of time.
    FOR each IN
        SELECT DISTINCT (tables ->> m[1])::oid::regclass AS relation, m[2] AS column_sql, word
        FROM unnest(tests) test,
        regexp_matches(test, format('%s\)?(?:::text)? (?:=|<>) (ANY \(|ALL \()?''((?:[^'']|'''')+)''::(?:text|bpchar)', a_column), 'g') m,
        replace(m[4], '''''', '''') literal,
        unnest(CASE WHEN m[3] IS NULL THEN ARRAY[literal] ELSE literal::text[] END) word
        WHERE with_data AND tables ? m[1] AND length(word) BETWEEN 1 AND 40 LIMIT 20
    LOOP
        EXECUTE format(
            'SELECT min(value) FROM (SELECT %2$s::text AS value FROM %1$s LIMIT 10000) first_rows
             WHERE lower(btrim(value)) IN (lower(btrim($1)), lower($1) || ''d'', lower($1) || ''ed'')
             HAVING count(*) > 0 AND NOT EXISTS (SELECT FROM %1$s WHERE %2$s::text = $1)', each.relation, each.column_sql)
        INTO other USING each.word;
        IF strpos(body, quote_literal(other)) = 0 THEN
            RAISE WARNING 'no row of % has % = %, and some have %. Write that, or compare in lower case',
                each.relation, each.column_sql, quote_literal(each.word), quote_literal(other) USING ERRCODE = '01PG3';
        END IF;
    END LOOP;
END
