-- All that decides whether the role $2 can publish the tables $1, and what that would do to their writers.
-- Columns that came after version 14 are read through JSON.
-- $3 is the name of our publication in this database.
, column_list AS MATERIALIZED (SELECT prrelid FROM pg_publication_rel r WHERE to_jsonb(r) ->> 'prattrs' IS NOT NULL)
SELECT json_build_object(
    'oid', c.oid::bigint,
    'sql', c.oid::regclass,
    'kind', c.relkind,
    'is_system', c.oid < 16384 OR c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = 'invariant') IS TRUE,
    'is_logged', c.relpersistence = 'p',
    'access_method', (SELECT amname FROM pg_am WHERE oid = c.relam),
    'grant_to_own', CASE WHEN NOT pg_has_role($2::oid, c.relowner, 'USAGE')
                         THEN format('GRANT %s TO %s;', c.relowner::regrole, $2::oid::regrole) END,
    'has_full_identity', c.relreplident = 'f',
    'identity', array(SELECT attname FROM pg_attribute WHERE attrelid = c.oid AND attnum = ANY (identity.columns)),
    -- From version 18 an identity must have none of these that some publication leaves out.
    'generated', array(SELECT attname FROM pg_attribute
                       WHERE current_setting('server_version_num')::integer >= 180000
                         AND attrelid = c.oid AND attgenerated <> '' AND NOT attisdropped),
    'has_virtual_column', EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attgenerated = 'v' AND NOT attisdropped),
    'has_odd_partition', c.relkind = 'p' AND EXISTS (
        WITH RECURSIVE descendant(oid) AS (
            SELECT c.oid UNION ALL SELECT inhrelid FROM descendant JOIN pg_inherits ON inhparent = descendant.oid)
        SELECT FROM descendant, LATERAL (SELECT * FROM pg_class WHERE oid = descendant.oid OFFSET 0) part
        WHERE part.relkind <> 'p' AND (part.relreplident NOT IN ('d', 'f') OR part.relam <> 2)), -- 2 is heap
    'has_primary_key', EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary AND indisvalid AND indimmediate),
    'has_column_list', EXISTS (
        SELECT FROM column_list WHERE prrelid = c.oid OR prrelid IN (SELECT relid FROM pg_partition_ancestors(c.oid))),
    'foreign', (
        SELECT json_build_object(
            'oid', c.oid::bigint, 'sql', c.oid::regclass, 'server', s.srvname, 'server_version', s.xmin,
            'schema', coalesce((SELECT option_value FROM pg_options_to_table(f.ftoptions) WHERE option_name = 'schema_name'),
                               (SELECT nspname::text FROM pg_namespace WHERE oid = c.relnamespace)),
            'table', coalesce((SELECT option_value FROM pg_options_to_table(f.ftoptions) WHERE option_name = 'table_name'), c.relname::text),
            'columns', array(
                SELECT json_build_object(
                    'name', a.attname,
                    'remote_name', coalesce((SELECT option_value FROM pg_options_to_table(a.attfdwoptions) WHERE option_name = 'column_name'),
                                            a.attname::text),
                    'type', t.type)
                FROM pg_attribute a JOIN column_type t USING (attrelid, attnum)
                WHERE a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum))
        FROM pg_foreign_table f
        JOIN pg_foreign_server s ON s.oid = f.ftserver
        JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
        JOIN pg_proc handler ON handler.oid = w.fdwhandler AND handler.prosrc = 'postgres_fdw_handler'
        WHERE c.relkind = 'f' AND f.ftrelid = c.oid),
    'published', EXISTS (
        SELECT FROM pg_publication_rel
        WHERE prrelid = c.oid AND prpubid = (SELECT oid FROM pg_publication WHERE pubname = $3) OFFSET 0))
FROM pg_class c
LEFT JOIN LATERAL (
    SELECT (i.indkey::smallint[])[0:i.indnkeyatts - 1] FROM pg_index i
    WHERE i.indrelid = c.oid AND i.indisvalid AND i.indislive AND i.indimmediate
      AND CASE c.relreplident WHEN 'd' THEN i.indisprimary WHEN 'i' THEN i.indisreplident END
    LIMIT 1) identity(columns) ON true
WHERE c.oid = ANY ($1::oid[])
