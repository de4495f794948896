-- On a remote: what each of the names ($1 schema, $2 table) stands for, in order. NULL where there is nothing.
SELECT coalesce((
    SELECT json_build_object(
        'oid', c.oid::bigint,
        'is_view', c.relkind = 'v',
        'columns', (
            SELECT coalesce(json_object_agg(a.attname, json_build_object(
                'sql', format_type(a.atttypid, -1),
                'type', json_build_object('name', coalesce(base.typname, t.typname), 'modifier', greatest(a.atttypmod, t.typtypmod),
                                          'is_enum', coalesce(base.typtype, t.typtype) = 'e',
                                          'is_loose', a.attcollation IN (SELECT oid FROM pg_collation WHERE NOT collisdeterministic)))), '{}')
            FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid LEFT JOIN pg_type base ON base.oid = t.typbasetype
            WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped))
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE (n.nspname, c.relname) = (wanted.schema::name, wanted.name::name) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')), 'null')
FROM unnest($1::text[], $2::text[]) WITH ORDINALITY wanted(schema, name, n)
ORDER BY wanted.n
