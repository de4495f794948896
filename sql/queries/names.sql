-- For each "class oid modifier" of $1 in turn, how SQL names that entry of the catalog.
SELECT to_json(CASE class
    WHEN 'r' THEN (SELECT format('%s.%I', relnamespace::regnamespace, relname) FROM pg_class WHERE oid = id)
    WHEN 'f' THEN (SELECT concat(nullif(pronamespace, 'pg_catalog'::regnamespace)::regnamespace::text || '.', quote_ident(proname))
                   FROM pg_proc WHERE oid = id)
    WHEN 'o' THEN (SELECT CASE oprnamespace WHEN 'pg_catalog'::regnamespace THEN oprname::text
                               ELSE format('OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) END
                   FROM pg_operator WHERE oid = id)
    WHEN 'd' THEN (SELECT CASE oprname WHEN '>' THEN 'DESC' ELSE 'ASC' END FROM pg_operator WHERE oid = id)
    WHEN 'c' THEN id::regcollation::text
    WHEN 't' THEN format_type(id, coalesce(nullif(split_part(mark, ' ', 3), '')::integer, -1)) END)
FROM unnest($1::text[]) WITH ORDINALITY marks(mark, n),
     LATERAL (SELECT split_part(mark, ' ', 1), split_part(mark, ' ', 2)::oid) entry(class, id)
ORDER BY n
