-- What Postgres has made of the query that is the body of pg_temp.pginvariant_query.
SELECT regexp_replace(pg_get_function_sqlbody(p.oid), '^BEGIN ATOMIC|;\s*END$', '', 'g'),
       p.prosqlbody::text,
       array(SELECT unnest(p.proargtypes::oid[])),
       to_json(array(SELECT ARRAY[refobjid::bigint, refobjsubid] FROM pg_depend
                     WHERE (classid, objid, refclassid) = ('pg_proc'::regclass, p.oid, 'pg_class'::regclass)))
FROM pg_proc p
WHERE p.proname = 'pginvariant_query' AND p.pronamespace = pg_my_temp_schema()
