-- Postgres passes silently over a schema that we may not use, and so may find another table or function
-- of a name than the author's. These are such names in the query $2, whose search_path is $1 and in force.
WITH path AS (
    SELECT n.oid, n.nspname, entry.position, pg_catalog.has_schema_privilege(n.oid, 'USAGE') AS usable
    FROM pg_catalog.regexp_matches($1, '(?:"[^"]*")+|[^", ]+', 'g') WITH ORDINALITY entry(name, position)
    JOIN pg_catalog.pg_namespace n ON pg_catalog.quote_ident(n.nspname) = entry.name[1]),
word AS (
    SELECT DISTINCT coalesce(m[1], pg_catalog.lower(m[2]))::name AS name
    FROM pg_catalog.regexp_matches($2, '(?<![.\w"])(?:"([^"]+)"|(\w+))', 'g') m
    WHERE EXISTS (SELECT FROM path WHERE NOT usable)),
found AS (
    SELECT word.name, path.* FROM word, path
    WHERE EXISTS (SELECT FROM pg_catalog.pg_class WHERE relname = word.name AND relnamespace = path.oid)
       OR EXISTS (SELECT FROM pg_catalog.pg_proc WHERE proname = word.name AND pronamespace = path.oid))
SELECT pg_catalog.format('%1$I would not be %2$I.%1$I, as it was to the rule''s author. To mend it: GRANT USAGE ON SCHEMA %2$I TO %3$I;',
                         name, (pg_catalog.array_agg(nspname ORDER BY position))[1], current_user)
FROM found GROUP BY name
HAVING pg_catalog.min(position) < pg_catalog.min(position) FILTER (WHERE usable)
