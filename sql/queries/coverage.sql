-- What shows whether all changes to the table $2, whose leaves are $1, have been streamed. See src/engine/changes/coverage.rs.
WITH member(oid, membership) AS NOT MATERIALIZED (
    SELECT r.prrelid, concat(r.oid, '@', p.xmin) FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid
    WHERE p.pubname = 'pginvariant' AND p.pubupdate AND p.pubdelete)
SELECT json_build_object(
    'at', pg_current_wal_insert_lsn(),
    'root_membership', (SELECT membership FROM member WHERE oid = $2::oid),
    'leaves', coalesce(json_object_agg(c.oid, json_build_object(
        'sql', c.oid::regclass,
        'membership', (SELECT membership FROM member WHERE oid = c.oid),
        'file', c.relfilenode::bigint,
        'columns', (SELECT sum(xmin::text::bigint) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0),
        -- ATTACH PARTITION updates the entry of each column, and never that of a system column.
        'was_made_as_partition', c.relispartition AND c.relfilenode = c.oid AND EXISTS (
            SELECT FROM pg_attribute own JOIN pg_attribute system USING (attrelid)
            WHERE attrelid = c.oid AND own.attinhcount > 0 AND system.attnum = -1
              AND own.xmin = system.xmin AND own.cmin = system.cmin),
        -- Only TRUNCATE and VACUUM make a table smaller, and each leaves a trace.
        'is_untouched', CASE WHEN c.relkind = 'r' AND c.reltuples < 0 AND c.relfilenode = c.oid AND c.oid NOT IN (
                                 SELECT relation FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation IS NOT NULL)
                             THEN pg_relation_size(c.oid) = 0 END IS TRUE)), '{}'))
FROM pg_class c
WHERE c.oid = ANY ($1::oid[])
