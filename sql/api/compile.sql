-- Planning a hold's check costs several times what running it does. So each held rule gets a function,
-- whose plan serves a statement that checks many holds. It is only a cache: without it, the check's text is run.
--
-- No plan is kept from one statement to the next. It would outlive a nested function that was folded into it,
-- an enum's label, the moment 'now', and a new table that has come to stand in front of the old.

CREATE OR REPLACE FUNCTION invariant._check_query(d invariant.definition) RETURNS text
LANGUAGE sql IMMUTABLE AS $fn$
    SELECT 'SELECT pg_catalog.array_prepend(c.row_count::text, c.args) FROM (' || d.hold_check || ') c(args, row_count)'
$fn$;
COMMENT ON FUNCTION invariant._check_query IS 'Internal: a query for the number of rows under the parameters $1, and each parameter as text.';

CREATE OR REPLACE FUNCTION invariant._compile_check(d invariant.definition) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    signature constant text := format('invariant._check_%s(jsonb)', d.version);
BEGIN
    IF d.hold_check IS NULL OR d.search_path ~ '\minvariant\M' THEN -- see _forget_plan
        RETURN;
    END IF;
    EXECUTE format('CREATE OR REPLACE FUNCTION %s RETURNS text[] LANGUAGE plpgsql AS %L', signature,
        format(E'#variable_conflict use_column\nBEGIN RETURN (%s WHERE $1 IS NOT NULL); END', invariant._check_query(d)));
    EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', signature);
    EXECUTE format('COMMENT ON FUNCTION %s IS %L', signature, 'Internal: the check of a held rule.');
EXCEPTION WHEN OTHERS THEN
    NULL; -- PL/pgSQL reads a few things differently from SQL, and an event trigger may object
END
$fn$;
COMMENT ON FUNCTION invariant._compile_check IS 'Internal: makes the function that checks holds on a definition.';

CREATE OR REPLACE FUNCTION invariant._compiled_uses(version bigint) RETURNS integer
LANGUAGE plpgsql AS $fn$
DECLARE
    as_text constant integer := 20;
    counter constant text := 'invariant.checks_of_' || version;
    statement constant text := extract(epoch FROM statement_timestamp());
    counted constant text[] := string_to_array(current_setting(counter, true), ' ');
    checks constant integer := CASE WHEN counted[1] = statement THEN counted[2]::integer + 1 ELSE 1 END;
BEGIN
    IF checks <= as_text + 1 THEN
        PERFORM set_config(counter, statement || ' ' || checks, true);
    END IF;
    IF checks <= as_text OR to_regproc('invariant._check_' || version) IS NULL THEN
        RETURN 0;
    END IF;
    RETURN checks - as_text;
END
$fn$;
COMMENT ON FUNCTION invariant._compiled_uses IS
'Internal: counts a check. 0 if its text is to be run, 1 at this statement''s first use of the compiled function, 2 after.';

-- Postgres parses a kept statement anew whenever search_path is not what it was. So the function is called,
-- for no hold, under a path with one more schema at its very end.
CREATE OR REPLACE FUNCTION invariant._forget_plan(d invariant.definition) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    call constant text := format('SELECT invariant._check_%s(NULL)', d.version);
BEGIN
    PERFORM set_config('search_path', d.search_path || ', invariant', true);
    EXECUTE call;
END
$fn$;
COMMENT ON FUNCTION invariant._forget_plan IS 'Internal: has the next call of a compiled check planned afresh.';

-- Not at once when a rule is replaced or dropped, since a caller may have just found its function.
CREATE OR REPLACE FUNCTION invariant._discard_checks() RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    unused regprocedure;
BEGIN
    FOR unused IN SELECT oid FROM pg_proc WHERE pronamespace = 'invariant'::regnamespace AND proname ~ '^_check_[0-9]+$'
                                            AND proname NOT IN (SELECT '_check_' || version FROM invariant.rule)
    LOOP
        PERFORM invariant._as_ddl('DROP FUNCTION ' || unused);
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._discard_checks IS 'Internal: drops the functions of definitions that are no longer current.';

SELECT invariant._compile_check(d) FROM invariant.definition d JOIN invariant.rule USING (version);
