-- For each column ($1 table, $2 name): what an index can take of it, and how many values it has.
SELECT json_build_object(
    'table', c.oid::bigint,
    'name', a.attname,
    'max_bytes', CASE WHEN t.typlen > 0 THEN t.typlen + 8
                      WHEN t.oid IN ('inet'::regtype, 'cidr'::regtype) THEN 32
                      WHEN base.modifier < 0 THEN NULL
                      WHEN t.oid IN ('varchar'::regtype, 'bpchar'::regtype) THEN base.modifier * 4
                      WHEN t.oid = 'numeric'::regtype THEN 512 END,
    'is_hashable', t.oid = 'varchar'::regtype
        OR EXISTS (SELECT FROM pg_opclass WHERE opcmethod = 405 AND opcdefault AND opcintype = t.oid), -- hash
    'possible_values', CASE WHEN t.oid = 'boolean'::regtype THEN 2
                            WHEN t.typtype = 'e' THEN (SELECT count(*) FROM pg_enum WHERE enumtypid = t.oid) END,
    'values', (SELECT CASE WHEN n_distinct < 0 THEN -n_distinct * greatest(c.reltuples, 0) ELSE n_distinct END FROM pg_stats
               WHERE (schemaname, tablename, attname) = (n.nspname, c.relname, a.attname) ORDER BY inherited DESC LIMIT 1),
    'rows', greatest(c.reltuples, 0),
    'pages', (SELECT coalesce(sum(pg_relation_size(relid)), 0) / current_setting('block_size')::integer
              FROM (SELECT c.oid UNION SELECT relid FROM pg_partition_tree(c.oid)) family(relid)
              WHERE relid NOT IN (SELECT relation FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation IS NOT NULL)),
    'is_readable', has_schema_privilege(n.oid, 'USAGE') AND has_column_privilege(c.oid, a.attnum, 'SELECT'))
FROM unnest($1::oid[], $2::text[]) wanted(oid, name)
JOIN pg_class c ON c.oid = wanted.oid
JOIN pg_namespace n ON n.oid = c.relnamespace
JOIN pg_attribute a ON (a.attrelid, a.attname) = (c.oid, wanted.name::name),
LATERAL (
    WITH RECURSIVE below(oid, modifier) AS (
        SELECT a.atttypid, a.atttypmod
        UNION ALL
        SELECT d.typbasetype, d.typtypmod FROM below, LATERAL (SELECT * FROM pg_type WHERE oid = below.oid AND typtype = 'd' OFFSET 0) d)
    TABLE below) base,
LATERAL (SELECT * FROM pg_type WHERE oid = base.oid AND typtype <> 'd' OFFSET 0) t
