-- Planning a hold's check costs several times what running it does. So each held rule gets a function,
-- whose plan every connection keeps. It is only a cache: without it, the check's text is run.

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
    -- A literal such as 'now' is read when the query is parsed, and would stand still in a kept plan.
    IF d.hold_check IS NULL OR d.body ~* '\m(now|today|tomorrow|yesterday)\M(?!\()' THEN
        RETURN;
    END IF;
    EXECUTE format('CREATE OR REPLACE FUNCTION %s RETURNS text[] LANGUAGE plpgsql AS %L', signature,
        format(E'#variable_conflict use_column\nBEGIN RETURN (%s); END', invariant._check_query(d)));
    EXECUTE format('REVOKE ALL ON FUNCTION %s FROM PUBLIC', signature);
    EXECUTE format('COMMENT ON FUNCTION %s IS %L', signature, 'Internal: the check of a held rule.');
EXCEPTION WHEN syntax_error THEN
    NULL; -- PL/pgSQL reads a few things differently from SQL
END
$fn$;
COMMENT ON FUNCTION invariant._compile_check IS 'Internal: makes the function that checks holds on a definition.';

-- Not at once when a rule is replaced or dropped, since a caller may have just found its function.
CREATE OR REPLACE FUNCTION invariant._discard_checks() RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    unused regprocedure;
BEGIN
    FOR unused IN SELECT oid FROM pg_proc WHERE pronamespace = 'invariant'::regnamespace AND proname ~ '^_check_[0-9]+$'
                                            AND proname NOT IN (SELECT '_check_' || version FROM invariant.rule)
    LOOP
        EXECUTE 'DROP FUNCTION ' || unused;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._discard_checks IS 'Internal: drops the functions of definitions that are no longer current.';

SELECT invariant._compile_check(d) FROM invariant.definition d JOIN invariant.rule USING (version);
