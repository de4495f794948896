-- Checks a rule's SQL without running any of it. Postgres is the only parser here: these functions
-- ask it questions, as the caller and under the caller's search_path.

CREATE OR REPLACE FUNCTION invariant._parse_error(statement text) RETURNS text
LANGUAGE plpgsql AS $fn$
DECLARE
    never refcursor;
BEGIN
    -- A cursor refuses both several statements and a PREPARE, once it has parsed them and before
    -- anything runs. Only the second refusal names the command, in every language.
    OPEN never FOR EXECUTE 'PREPARE unused AS ' || statement;
    RAISE 'a PREPARE was opened as a cursor';
EXCEPTION
    WHEN invalid_cursor_definition THEN
        RETURN CASE WHEN SQLERRM NOT LIKE '%PREPARE%' THEN 'a rule is one statement, and this is several' END;
    WHEN syntax_error THEN
        RETURN SQLERRM;
END
$fn$;
COMMENT ON FUNCTION invariant._parse_error IS 'Internal: why this is not one well-formed statement, or NULL.';

CREATE OR REPLACE FUNCTION invariant._body(kind text, query text) RETURNS text
LANGUAGE plpgsql AS $fn$
DECLARE
    opening constant text := CASE kind WHEN 'assert' THEN 'SELECT WHERE (' ELSE '' END;
    closing constant text := CASE kind WHEN 'assert' THEN E'\n)' ELSE E'\n' END;
    rest text := query;
    problem text := invariant._parse_error(CASE kind WHEN 'assert' THEN 'SELECT ' ELSE '' END || query);
BEGIN
    -- The text must parse by itself, so that it cannot close the brackets we put around it.
    IF problem IS NOT NULL AND (kind <> 'assert' OR invariant._parse_error(query) IS NOT NULL) THEN
        RAISE '%', problem USING ERRCODE = 'syntax_error',
            HINT = CASE kind WHEN 'assert' THEN 'Give one boolean expression.' ELSE 'Give one read-only query: a SELECT.' END;
    END IF;
    -- Cut at semicolons from the right until the rest fits in brackets: the final one is found
    -- even when comments with semicolons of their own follow it.
    FOR attempt IN 1..100 LOOP
        IF invariant._parse_error('(' || opening || rest || closing || ')') IS NULL THEN
            RETURN opening || rest || closing;
        END IF;
        EXIT WHEN strpos(rest, ';') = 0;
        rest := left(rest, -strpos(reverse(rest), ';'));
    END LOOP;
    IF kind = 'assert' THEN
        RAISE 'a condition must be one boolean expression, which cannot write' USING ERRCODE = 'syntax_error';
    END IF;
    RAISE 'a rule must be a read-only query, and this statement writes' USING ERRCODE = 'read_only_sql_transaction';
END
$fn$;
COMMENT ON FUNCTION invariant._body IS 'Internal: a rule''s text as one SELECT that can stand in brackets.';

CREATE OR REPLACE FUNCTION invariant._parameter_types(body text, columns text DEFAULT '') RETURNS text[]
LANGUAGE plpgsql AS $fn$
DECLARE
    probe constant text := 'invariant_' || replace(gen_random_uuid()::text, '-', '');
    types text[];
    writes boolean := false;
    hint text;
BEGIN
    BEGIN
        EXECUTE format('PREPARE %I AS SELECT %s FROM (SELECT * FROM (%s) q OFFSET 0) q WHERE false', probe, columns, body);
    EXCEPTION WHEN OTHERS THEN
        -- Raised anew, because the original would point into our wrapper.
        GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
        IF hint = '' THEN RAISE '%', SQLERRM USING ERRCODE = SQLSTATE; END IF;
        RAISE '%', SQLERRM USING ERRCODE = SQLSTATE, HINT = hint;
    END;
    SELECT array(SELECT format_type(t, -1) FROM unnest(s.parameter_types) WITH ORDINALITY p(t, n) ORDER BY n)
    INTO types FROM pg_prepared_statements s WHERE s.name = probe;
    BEGIN
        -- The query is not even planned, but starting the executor is what refuses FOR UPDATE.
        SET LOCAL transaction_read_only = on;
        EXECUTE format('EXECUTE %I', probe) || coalesce('(' || (SELECT string_agg('NULL', ',') FROM unnest(types)) || ')', '');
        RAISE SQLSTATE 'PGI00';
    EXCEPTION
        WHEN read_only_sql_transaction THEN writes := true;
        WHEN OTHERS THEN NULL; -- privileges and data are judged when the monitor evaluates it
    END;
    EXECUTE format('DEALLOCATE %I', probe);
    IF writes THEN
        RAISE 'a rule must be a read-only query, and this one locks or writes rows' USING ERRCODE = 'read_only_sql_transaction';
    END IF;
    RETURN types;
END
$fn$;
COMMENT ON FUNCTION invariant._parameter_types IS 'Internal: resolves a query''s names and gives the types of $1, $2, ...';

CREATE OR REPLACE FUNCTION invariant._hold_body(body text) RETURNS text
LANGUAGE plpgsql AS $fn$
DECLARE
    pieces constant text[] := string_to_array(body, '$');
    done text := pieces[1];
    number text;
    rest text;
BEGIN
    FOR i IN 2..cardinality(pieces) LOOP
        number := substring(pieces[i] FROM '^[0-9]+');
        rest := substr(pieces[i], length(number) + 1);
        -- Stray brackets after a real parameter break the statement; in a string or comment they do not.
        IF number IS NOT NULL AND done !~ '[[:alnum:]_$]$'
           AND invariant._parse_error(done || '$' || number || ']]' || array_to_string(rest || pieces[i + 1:], '$')) IS NOT NULL
        THEN
            done := done || '(_hold.p' || number::integer || ')' || rest;
        ELSE
            done := done || '$' || pieces[i];
        END IF;
    END LOOP;
    RETURN done;
END
$fn$;
COMMENT ON FUNCTION invariant._hold_body IS 'Internal: a query with each $n read from the row _hold.';
