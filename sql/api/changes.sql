-- Registering a rule on changes. Like the other entry points, these run as their caller.

CREATE OR REPLACE FUNCTION invariant._change_body("table" text, condition text) RETURNS text
LANGUAGE plpgsql AS $fn$
DECLARE
    expression constant text := substring(invariant._body('assert', condition) FROM '^SELECT WHERE (.*)$');
    body constant text := format('SELECT FROM %1$s old, %1$s new WHERE %2$s', "table", expression);
    tree text;
    printed text;
    impure text;
BEGIN
    PERFORM invariant._need(invariant._parameter_types(body) = '{}', 'a condition on changes takes no parameters');
    -- Only for an early refusal. The monitor has the last word, and makes the rule an error.
    BEGIN
        EXECUTE format('CREATE FUNCTION pg_temp.pginvariant_condition(old %1$s, new %1$s) RETURNS boolean RETURN %2$s', "table", expression);
        SELECT p.prosqlbody::text, pg_catalog.pg_get_function_sqlbody(p.oid) INTO tree, printed FROM pg_catalog.pg_proc p
        WHERE (p.proname, p.pronamespace) = ('pginvariant_condition', pg_catalog.pg_my_temp_schema());
        RAISE SQLSTATE 'PGI00';
    EXCEPTION
        WHEN undefined_column OR undefined_table THEN
            RAISE 'a condition on changes cannot read a system column, since those are not in the stream' USING ERRCODE = 'undefined_column';
        WHEN OTHERS THEN NULL;
    END;
    SELECT min(p.proname || '()') INTO impure
    FROM regexp_matches(tree, ' :(?:funcid|opfuncid) (\d+)', 'g') m JOIN pg_catalog.pg_proc p ON p.oid = m[1]::oid
    WHERE p.provolatile = 'v' OR (p.provolatile = 's' AND (p.oid >= 16384 OR p.proname ~ '^(now$|age$|current_|pg_|txid_)|(ent|ion)_timestamp$'));
    PERFORM invariant._need(problem IS NULL, 'a condition on changes must depend on old and new alone, and this one ' || problem)
    FROM (SELECT CASE
        WHEN tree ~ ' :relid [1-9]' THEN 'reads a table'
        WHEN tree ~ '\{SQLVALUEFUNCTION' OR (condition ~* moment AND printed !~* moment) THEN 'reads the clock or the session'
        ELSE 'calls ' || impure || ', which is not immutable' END
        FROM (VALUES ('''\s*(now|today|tomorrow|yesterday)\M')) literal(moment)) found(problem);
    RETURN body;
END
$fn$;
COMMENT ON FUNCTION invariant._change_body IS 'Internal: a condition on changes as a query over two rows. Refuses one that depends on more.';

CREATE OR REPLACE FUNCTION invariant.forbid_change(
    name text, "table" text, condition text DEFAULT 'true', ops text[] DEFAULT '{update,delete,truncate}',
    description text DEFAULT NULL, severity text DEFAULT 'error', notify text[] DEFAULT NULL, evidence text DEFAULT 'keys',
    labels jsonb DEFAULT NULL, runbook text DEFAULT NULL, error_grace interval DEFAULT '0'
) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    all_ops constant text[] := '{insert,update,delete,truncate}'::text[];
    given constant text[] := array(SELECT lower(trim(op)) FROM unnest(ops) op);
    qualified text;
BEGIN
    PERFORM invariant._need("table" IS NOT NULL, 'table must not be NULL'),
            invariant._need(trim(condition) <> '', 'condition must not be NULL or empty; leave it out to forbid every change'),
            invariant._need(given <> '{}' AND given <@ all_ops, 'ops must have one or more of insert, update, delete and truncate');
    SELECT format('%I.%I', n.nspname, c.relname) INTO qualified
    FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    WHERE c.oid = "table"::regclass AND c.relkind IN ('r', 'p', 'f') AND c.relpersistence <> 't';
    IF NOT FOUND THEN
        RAISE 'table must name a lasting table, not a view or a temporary one as % is', "table"::regclass USING ERRCODE = 'wrong_object_type';
    END IF;
    PERFORM invariant._register('forbid', name, condition, 0, 0.25, NULL, description, severity, '0', '0', NULL, notify,
                                false, NULL, NULL, NULL, NULL, NULL, evidence, labels, runbook, error_grace,
                                qualified, array(SELECT op FROM unnest(all_ops) op WHERE op = ANY (given)));
END
$fn$;
COMMENT ON FUNCTION invariant.forbid_change IS
'Registers a rule on changes. Each committed change to the table that is one of ops, and meets the condition, is a row of
invariant.violations until it is acknowledged. The same name again replaces the rule.
condition: an immutable expression over the rows old and new, which are NULL where there is none. A truncate always meets it.
ops: some of insert, update, delete and truncate.
The other options are those of invariant.forbid.';
