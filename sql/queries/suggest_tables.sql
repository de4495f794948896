-- The tables of the schemas $1, or of all that are the user's, with what their catalog says already.
-- A partitioned table stands for its partitions. Columns go by their numbers. Nothing here takes a lock.
WITH RECURSIVE base_type(oid, base, modifier) AS (
    SELECT oid, oid, -1 FROM pg_type WHERE typtype <> 'd' AND typcategory IN ('B', 'D', 'E', 'N', 'S', 'U')
    UNION ALL
    SELECT t.oid, b.base, greatest(t.typtypmod, b.modifier) FROM pg_type t JOIN base_type b ON b.oid = t.typbasetype
)
SELECT json_build_object(
    'oid', c.oid::int8, 'schema', n.nspname, 'name', c.relname, 'sql', format('%I.%I', n.nspname, c.relname),
    'is_readable', has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT'),
    'leaves', leaves.oids,
    'has_identity', c.relreplident IN ('f', 'i') OR EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary),
    'inserts', (SELECT coalesce(sum(pg_stat_get_tuples_inserted(leaf::oid)), 0) FROM unnest(leaves.oids) leaf),
    'rewrites', (SELECT coalesce(sum(pg_stat_get_tuples_updated(leaf::oid) + pg_stat_get_tuples_deleted(leaf::oid)), 0) FROM unnest(leaves.oids) leaf),
    'columns', array(
        SELECT json_build_object(
            'number', a.attnum, 'name', a.attname, 'sql', quote_ident(a.attname), 'class', class,
            'type_sql', format_type(b.base, -1), 'is_nullable', NOT a.attnotnull, 'is_generated', a.attgenerated <> '',
            'scale', CASE WHEN class = 'integer' THEN 0
                          WHEN class = 'decimal' THEN (nullif(greatest(a.atttypmod, b.modifier), -1) - 4) & 2047 END)
        FROM pg_attribute a JOIN base_type b ON b.oid = a.atttypid JOIN pg_type t ON t.oid = b.base,
        LATERAL (SELECT CASE WHEN t.typname IN ('int2', 'int4', 'int8') THEN 'integer'
                             WHEN t.typname = 'numeric' THEN 'decimal'
                             WHEN t.typname IN ('text', 'varchar', 'bpchar', 'citext') THEN 'text'
                             WHEN t.typname IN ('date', 'timestamp', 'timestamptz') THEN 'time'
                             WHEN t.typname IN ('uuid', 'bool') THEN t.typname::text
                             WHEN t.typtype = 'e' THEN 'enum' END) own(class)
        WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped AND class IS NOT NULL ORDER BY a.attnum),
    'indexes', array(
        SELECT json_build_object(
            'columns', (i.indkey::int2[])[0:i.indnkeyatts - 1], 'is_primary', i.indisprimary,
            'is_unique', i.indisunique OR i.indisexclusion, 'is_partial', i.indpred IS NOT NULL,
            'also_reads', array(SELECT refobjsubid FROM pg_depend
                                WHERE (classid, objid, refobjid) = ('pg_class'::regclass, i.indexrelid, c.oid) AND refobjsubid > 0))
        FROM pg_index i WHERE i.indrelid = c.oid AND i.indisvalid ORDER BY NOT i.indisprimary, i.indexrelid),
    'foreign_keys', array(
        SELECT json_build_object('columns', k.conkey, 'parent', k.confrelid::int8, 'parent_columns', k.confkey, 'is_valid', k.convalidated)
        FROM pg_constraint k WHERE k.conrelid = c.oid AND k.contype = 'f' AND k.conparentid = 0 ORDER BY k.oid),
    'checks', array(SELECT to_json(coalesce(k.conkey, '{}')) FROM pg_constraint k WHERE k.conrelid = c.oid AND k.contype = 'c' AND k.convalidated))
FROM pg_class c
JOIN pg_namespace n ON n.oid = c.relnamespace,
LATERAL (WITH RECURSIVE tree(oid) AS (SELECT c.oid UNION SELECT i.inhrelid FROM pg_inherits i JOIN tree ON i.inhparent = tree.oid)
         SELECT array_agg(oid::int8) FROM tree) leaves(oids)
WHERE c.relkind IN ('r', 'p') AND c.relpersistence = 'p' AND NOT EXISTS (SELECT FROM pg_inherits WHERE inhrelid = c.oid)
  AND CASE WHEN cardinality($1) > 0 THEN n.nspname = ANY ($1)
           ELSE n.nspname !~ '^pg_' AND n.nspname NOT IN ('information_schema', 'invariant', 'invariant_views') END
  AND NOT EXISTS (SELECT FROM pg_depend d WHERE (d.classid, d.objid, d.deptype) = ('pg_class'::regclass, c.oid, 'e'))
ORDER BY n.nspname, c.relname
