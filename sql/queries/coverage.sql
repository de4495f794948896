-- What shows whether all changes to the tables $1 have been streamed. See src/engine/changes/coverage.rs.
SELECT json_build_object('at', pg_current_wal_insert_lsn(), 'leaves', coalesce(json_object_agg(c.oid, json_build_object(
    'sql', c.oid::regclass,
    'membership', (SELECT concat(r.oid, '@', p.xmin) FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid
                   WHERE r.prrelid = c.oid AND p.pubname = 'pginvariant' AND p.pubupdate AND p.pubdelete),
    'file', c.relfilenode::bigint,
    'columns', (SELECT sum(xmin::text::bigint) FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0),
    -- Only TRUNCATE and VACUUM make a table smaller, and each leaves a trace.
    'is_untouched', CASE WHEN c.relkind = 'r' AND c.reltuples < 0 AND c.relfilenode = c.oid AND c.oid NOT IN (
                             SELECT relation FROM pg_locks WHERE mode = 'AccessExclusiveLock' AND relation IS NOT NULL)
                         THEN pg_relation_size(c.oid) = 0 END IS TRUE)), '{}'))
FROM pg_class c
WHERE c.oid = ANY ($1::oid[])
