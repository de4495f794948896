-- On a remote: what each of the names ($1 schema, $2 table) stands for, in order. NULL where there is nothing.
-- The foreign tables are read as the role $3.
SELECT coalesce((
    SELECT json_build_object(
        'oid', c.oid::bigint,
        'is_view', c.relkind = 'v',
        'columns', (
            SELECT coalesce(json_object_agg(a.attname, json_build_object(
                'sql', format_type(a.atttypid, -1),
                'type', t.type)), '{}')
            FROM pg_attribute a JOIN column_type t USING (attrelid, attnum)
            WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped),
        'hides_rows', (
            WITH RECURSIVE reached(oid, role) AS (
                SELECT c.oid, $3::oid
                UNION
                SELECT d.refobjid, CASE WHEN (SELECT option_value::boolean FROM pg_options_to_table(v.reloptions)
                                              WHERE option_name = 'security_invoker') THEN $3::oid ELSE v.relowner END
                FROM reached
                JOIN pg_class v ON v.oid = reached.oid AND v.relkind = 'v'
                JOIN pg_rewrite r ON r.ev_class = v.oid
                JOIN pg_depend d ON (d.classid, d.objid, d.refclassid) = ('pg_rewrite'::regclass, r.oid, 'pg_class'::regclass))
            SELECT min(format('row-level security on %s may hide rows from role %s. To mend it, run there: ALTER ROLE %2$s BYPASSRLS;',
                              t.oid::regclass, role.oid::regrole))
            FROM reached JOIN pg_class t USING (oid) JOIN pg_roles role ON role.oid = reached.role
            WHERE t.relrowsecurity AND NOT role.rolsuper AND NOT role.rolbypassrls
              AND (t.relforcerowsecurity OR NOT pg_has_role(role.oid, t.relowner, 'USAGE'))))
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE (n.nspname, c.relname) = (wanted.schema::name, wanted.name::name) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')), 'null')
FROM unnest($1::text[], $2::text[]) WITH ORDINALITY wanted(schema, name, n)
ORDER BY wanted.n
