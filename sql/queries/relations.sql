-- The tables and views $1, as the role $2 finds them.
WITH RECURSIVE
descendant(root, oid) AS (
    SELECT oid, oid FROM pg_class WHERE oid = ANY ($1::oid[]) AND relkind <> 'v'
    UNION
    SELECT d.root, i.inhrelid FROM descendant d, LATERAL (SELECT inhrelid FROM pg_inherits WHERE inhparent = d.oid OFFSET 0) i),
family(root, leaves, parents, heirs, rows) AS (
    SELECT d.root,
           array_agg(c.oid::bigint ORDER BY c.oid) FILTER (WHERE c.relkind <> 'p'),
           array_agg(c.oid::bigint ORDER BY c.oid) FILTER (WHERE c.relkind = 'p' OR c.relhassubclass),
           array_agg(c.oid) FILTER (WHERE c.oid <> d.root AND NOT c.relispartition),
           coalesce(sum(greatest(c.reltuples, 0)) FILTER (WHERE c.relkind <> 'p'), 0)
    FROM descendant d, LATERAL (SELECT * FROM pg_class WHERE oid = d.oid OFFSET 0) c
    GROUP BY d.root),
-- pg_stats goes by names, and hundreds of tenants' tables may have the same. So it is read once for all.
statistics(schema, name, distinct_values) AS MATERIALIZED (
    SELECT schemaname, tablename, jsonb_object_agg(attname, n_distinct ORDER BY inherited)
    FROM (SELECT DISTINCT relname FROM pg_class WHERE oid = ANY ($1::oid[])) wanted,
         LATERAL (SELECT schemaname, tablename, attname, inherited, n_distinct FROM pg_stats
                  WHERE tablename = wanted.relname OFFSET 0) s
    GROUP BY 1, 2)
SELECT json_build_object(
    'oid', r.oid::bigint,
    'leaves', coalesce(family.leaves, '{}'),
    'parents', coalesce(family.parents, '{}'),
    'tree', view.ev_action::text,
    'named', array(SELECT ARRAY[refobjid::bigint, refobjsubid] FROM pg_depend
                   WHERE (classid, objid, refclassid) = ('pg_rewrite'::regclass, view.oid, 'pg_class'::regclass)),
    'has_row_security', r.relrowsecurity,
    'is_guarded', NOT has_table_privilege($2::oid, r.oid, 'SELECT') OR NOT has_schema_privilege($2::oid, r.relnamespace, 'USAGE')
        OR (r.relrowsecurity AND (r.relforcerowsecurity OR NOT pg_has_role($2::oid, r.relowner, 'USAGE'))
            AND NOT (SELECT rolsuper OR rolbypassrls FROM pg_roles WHERE oid = $2::oid))
        OR (NOT pg_has_role($2::oid, r.relowner, 'USAGE') AND EXISTS (
            SELECT FROM pg_depend WHERE (classid, objid, refclassid) = ('pg_rewrite'::regclass, view.oid, 'pg_class'::regclass)
                                    AND NOT has_table_privilege(r.relowner, refobjid, 'SELECT'))),
    'table', json_build_object(
        'oid', r.oid::bigint, 'schema', n.nspname, 'name', r.relname, 'sql', format('%I.%I', n.nspname, r.relname),
        'view', CASE r.relkind WHEN 'v' THEN rtrim(pg_get_viewdef(r.oid), ';') END,
        'partitioned', r.relkind = 'p',
        'rows', coalesce(family.rows, 0),
        'columns', array(
            SELECT json_build_object(
                'name', a.attname, 'number', a.attnum, 'type', a.atttypid::bigint,
                'collation', (SELECT json_build_object('oid', c.oid::bigint, 'sql', c.oid::regcollation, 'deterministic', c.collisdeterministic)
                              FROM pg_collation c WHERE c.oid = a.attcollation AND c.collname <> 'default'),
                -- An heir may have dropped NOT NULL, and from version 18 it may not be valid yet.
                'not_null', a.attnotnull AND NOT EXISTS (
                    SELECT FROM unnest(family.heirs || r.oid) member(oid),
                         LATERAL (SELECT * FROM pg_attribute WHERE (attrelid, attname) = (member.oid, a.attname) OFFSET 0) own
                    WHERE NOT own.attnotnull OR EXISTS (
                        SELECT FROM pg_constraint
                        WHERE conrelid = member.oid AND contype = 'n' AND NOT convalidated AND own.attnum = ANY (conkey))),
                'generated', a.attgenerated <> '',
                'picks_partition', r.relkind = 'p' AND EXISTS (
                    SELECT FROM pg_depend d JOIN pg_attribute own ON (own.attrelid, own.attnum) = (d.objid, d.objsubid)
                    WHERE d.classid = 'pg_class'::regclass AND d.objid = ANY (family.parents::oid[]) AND d.deptype = 'i'
                      AND own.attname = a.attname),
                -- The types whose own storage is MAIN, such as numeric, have short values.
                'may_be_toasted', a.attstorage <> 'p'
                                  AND (a.attstorage <> 'm' OR (SELECT typstorage <> 'm' FROM pg_type WHERE oid = a.atttypid))
                                  AND (r.reltoastrelid <> 0 OR family.parents IS NOT NULL),
                'values', coalesce(
                    (SELECT CASE WHEN estimate < 0 THEN -estimate * family.rows ELSE nullif(estimate, 0) END
                     FROM CAST(statistics.distinct_values ->> a.attname AS real) estimate WHERE family.rows > 0),
                    CASE WHEN a.atttypid = 'boolean'::regtype THEN 2
                         WHEN a.atttypid >= 16384 THEN (SELECT nullif(count(*), 0) FROM pg_enum WHERE enumtypid = a.atttypid) END),
                'indexed', a.attnum = ANY (indexes.first_columns),
                'indexed_in_order', a.attnum = ANY (indexes.ordered_columns),
                'indexed_by_expression', indexes.expressions LIKE '% :varattno ' || a.attnum || ' %')
            FROM pg_attribute a WHERE a.attrelid = r.oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum),
        'keys', coalesce(keys.immediate, '[]'),
        'primary_key', keys.primary_key -> 0,
        'leaves', '[]'::json))
FROM pg_class r
JOIN pg_namespace n ON n.oid = r.relnamespace
LEFT JOIN family ON family.root = r.oid
LEFT JOIN statistics ON (statistics.schema, statistics.name) = (n.nspname, r.relname)
LEFT JOIN LATERAL (SELECT * FROM pg_rewrite WHERE ev_class = r.oid AND ev_type = '1' AND r.relkind = 'v' OFFSET 0) view ON true,
LATERAL (
    SELECT coalesce(array_agg(indkey[0]), '{}'), coalesce(string_agg(indexprs::text, ' ') FILTER (WHERE indkey[0] = 0), ''),
           coalesce(array_agg(indkey[0]) FILTER (WHERE indpred IS NULL
               AND (SELECT opcdefault AND amname = 'btree' FROM pg_opclass c JOIN pg_am am ON am.oid = opcmethod
                    WHERE c.oid = indclass[0])
               AND indcollation[0] = (SELECT attcollation FROM pg_attribute
                                      WHERE (attrelid, attnum) = (r.oid, indkey[0]))), '{}')
    FROM pg_index WHERE indrelid = r.oid AND indisvalid) indexes(first_columns, expressions, ordered_columns),
LATERAL (
    SELECT json_agg(key.positions ORDER BY i.indisprimary DESC, i.indexrelid) FILTER (WHERE i.indimmediate),
           json_agg(key.positions) FILTER (WHERE i.indisprimary)
    FROM pg_index i, LATERAL (
        SELECT json_agg((SELECT count(*) FROM pg_attribute
                         WHERE attrelid = r.oid AND attnum > 0 AND attnum < k.attnum AND NOT attisdropped) ORDER BY k.n),
               bool_and(coalesce((SELECT attnotnull FROM pg_attribute WHERE (attrelid, attnum) = (r.oid, k.attnum)), false))
        FROM unnest((i.indkey::smallint[])[0:i.indnkeyatts - 1]) WITH ORDINALITY k(attnum, n)) key(positions, not_null)
    WHERE i.indrelid = r.oid AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND key.not_null) keys(immediate, primary_key)
WHERE r.oid = ANY ($1::oid[])
