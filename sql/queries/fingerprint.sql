-- For each object ($1 class, $2 oid, $3 name), a text that changes whenever something about it does
-- that could change a rule's answer or its plan. DDL is not in the stream, so this is how we learn of it.
-- $4 is the name of our publication in this database.
SELECT coalesce(CASE o.class
    WHEN 'r' THEN (
        SELECT concat_ws(':', c.xmin, c.relfilenode, c.relnamespace::regnamespace,
            has_table_privilege(c.oid, 'SELECT'), has_schema_privilege(c.relnamespace, 'USAGE'),
            row_security_active(c.oid), pg_has_role(c.relowner, 'USAGE'),
            array(SELECT xmin FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0 ORDER BY attnum),
            array(SELECT xmin FROM pg_index WHERE indrelid = c.oid ORDER BY indexrelid),
            array(SELECT xmin FROM pg_rewrite WHERE ev_class = c.oid ORDER BY oid),
            (SELECT sum(inhrelid::bigint + xmin::text::bigint) FROM pg_inherits WHERE inhparent = c.oid),
            CASE c.relkind WHEN 'f' THEN (SELECT concat(f.xmin, '@', s.xmin) FROM pg_foreign_table f JOIN pg_foreign_server s ON s.oid = f.ftserver WHERE f.ftrelid = c.oid) END,
            (SELECT sum(r.oid::bigint) FROM pg_publication_rel r WHERE r.prrelid = c.oid AND to_jsonb(r) ->> 'prattrs' IS NOT NULL),
            (SELECT concat(r.oid, '@', p.xmin) FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid
             WHERE r.prrelid = c.oid AND p.pubname = $4))
        FROM pg_class c WHERE c.oid = o.oid)
    -- A partition has its parent's columns, which an heir need not.
    WHEN 'd' THEN (
        SELECT concat_ws(':', (SELECT xmin FROM pg_publication WHERE pubname = $4), sum(hashtextextended(concat_ws(':',
            c.oid, c.xmin, pg_has_role(c.relowner, 'USAGE'),
            (SELECT sum(xmin::text::bigint) FROM pg_index WHERE indrelid = c.oid),
            (SELECT sum(oid::bigint) FROM pg_publication_rel WHERE prrelid = c.oid),
            CASE c.relkind WHEN 'f' THEN (SELECT concat(f.xmin, '@', s.xmin) FROM pg_foreign_table f JOIN pg_foreign_server s ON s.oid = f.ftserver WHERE f.ftrelid = c.oid) END,
            CASE WHEN NOT c.relispartition OR c.relkind = 'f'
                 THEN (SELECT sum(xmin::text::bigint) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0) END), 0)))
        FROM pg_inherits i, LATERAL (SELECT *, xmin FROM pg_class WHERE oid = i.inhrelid OFFSET 0) c WHERE i.inhparent = o.oid)
    WHEN 'f' THEN (
        SELECT concat_ws(':', p.xmin, p.pronamespace::regnamespace, has_schema_privilege(p.pronamespace, 'USAGE'),
            has_function_privilege(p.oid, 'EXECUTE'), array(SELECT xmin FROM pg_cast WHERE castfunc = p.oid ORDER BY oid))
        FROM pg_proc p WHERE p.oid = o.oid)
    WHEN 'o' THEN (SELECT concat_ws(':', xmin, oprnamespace::regnamespace) FROM pg_operator WHERE oid = o.oid)
    WHEN 'c' THEN (SELECT concat_ws(':', xmin, collnamespace::regnamespace) FROM pg_collation WHERE oid = o.oid)
    WHEN 't' THEN (
        SELECT concat_ws(':', t.xmin, t.typnamespace::regnamespace,
            array(SELECT xmin FROM pg_enum WHERE enumtypid = t.oid ORDER BY oid),
            array(SELECT xmin FROM pg_attribute WHERE attrelid = t.typrelid AND attnum > 0 ORDER BY attnum))
        FROM pg_type t WHERE t.oid = o.oid)
    WHEN 's' THEN concat_ws(':', to_regnamespace(o.name)::oid, has_schema_privilege(to_regnamespace(o.name)::oid, 'USAGE'))
    WHEN 'n' THEN concat_ws(':',
        (SELECT oid FROM pg_class WHERE relname = o.name::name AND relnamespace = o.oid),
        (SELECT oid FROM pg_type WHERE typname = o.name::name AND typnamespace = o.oid),
        (SELECT sum(oid::bigint) FROM pg_proc WHERE proname = o.name::name AND pronamespace = o.oid),
        (SELECT sum(oid::bigint) FROM pg_operator WHERE oprname = o.name::name AND oprnamespace = o.oid))
    END, '')
FROM unnest($1::text[], $2::oid[], $3::text[]) WITH ORDINALITY o(class, oid, name, n)
ORDER BY o.n
