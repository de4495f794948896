-- What there is of our schema, from the catalog alone; no row if there is none.
WITH schema AS (SELECT oid, nspowner FROM pg_namespace WHERE nspname = 'invariant'),
relation AS (SELECT c.* FROM pg_class c WHERE c.relnamespace = (SELECT oid FROM schema)),
routine AS (SELECT p.* FROM pg_proc p WHERE p.pronamespace = (SELECT oid FROM schema))
SELECT json_build_object(
    'stranger', (
        SELECT owner::regrole
        FROM (SELECT nspowner UNION ALL SELECT relowner FROM relation UNION ALL SELECT proowner FROM routine) owners(owner)
        WHERE NOT pg_has_role(owner, 'USAGE') LIMIT 1),
    'is_split', EXISTS (SELECT FROM relation WHERE relowner <> nspowner) OR EXISTS (SELECT FROM routine WHERE proowner <> nspowner),
    'user', quote_ident(current_user),
    'tables', array(SELECT relname FROM relation WHERE relkind = 'r'),
    'keyless', array(
        SELECT relname FROM relation r
        WHERE relkind = 'r' AND NOT EXISTS (SELECT FROM pg_index WHERE indrelid = r.oid AND indisprimary)),
    'columns', array(
        SELECT relname || '.' || attname FROM relation r JOIN pg_attribute ON attrelid = r.oid WHERE relkind = 'r' AND attnum > 0),
    'api_objects', (SELECT count(*) FROM relation WHERE relkind = 'v') + (SELECT count(*) FROM routine WHERE proname !~ '^_check_[0-9]+$'))
FROM schema
