-- The types $1, and those that they are made of.
SELECT json_build_object(
    'parts', array(
        SELECT part::bigint
        FROM unnest(ARRAY[t.typbasetype, t.typelem] || array(SELECT atttypid FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0)) part
        WHERE part <> 0),
    'goes_through_json', t.oid = 'json'::regtype
        OR EXISTS (SELECT FROM pg_cast WHERE t.oid >= 16384 AND (castsource, casttarget) = (t.oid, 'json'::regtype::oid)),
    'type', json_build_object(
        'oid', t.oid::bigint, 'schema', n.nspname, 'name', t.typname, 'sql', format('%I.%I', n.nspname, t.typname),
        'base', (WITH RECURSIVE below(oid, next) AS (
                     SELECT t.oid, t.typbasetype
                     UNION ALL SELECT next, (SELECT typbasetype FROM pg_type WHERE oid = next) FROM below WHERE next <> 0)
                 SELECT oid::bigint FROM below WHERE next = 0),
        'class', t.typtype,
        'equality', coalesce(
            (SELECT ARRAY[(SELECT nspname FROM pg_namespace WHERE oid = o.oprnamespace), o.oprname]
             FROM pg_opclass c
             JOIN pg_amop m ON (m.amopfamily, m.amoplefttype, m.amoprighttype, m.amopstrategy) = (c.opcfamily, c.opcintype, c.opcintype, 3)
             JOIN pg_operator o ON o.oid = m.amopopr
             WHERE c.opcintype = t.oid AND c.opcdefault AND c.opcmethod = 403 LIMIT 1), -- btree
            CASE WHEN t.typtype IN ('r', 'm') OR t.typcategory = 'A' OR t.typname IN ('varchar', 'cidr') THEN '{pg_catalog,=}'::name[] END)))
FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE t.oid = ANY ($1::oid[])
