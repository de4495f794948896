-- The tables that bear a sign of TimescaleDB or Citus, and the catalogs of those two that we may read.
SELECT json_build_object(
    'tables', array(
        SELECT json_build_array(c.oid::bigint, 'TimescaleDB') FROM pg_class c
        WHERE EXISTS (SELECT FROM pg_namespace WHERE nspname = '_timescaledb_internal') AND c.relkind = 'r'
          AND c.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = '_timescaledb_internal')
        UNION ALL
        SELECT json_build_array(d.tgrelid::bigint, CASE p.proname WHEN 'insert_blocker' THEN 'TimescaleDB' ELSE 'Citus' END)
        FROM pg_proc p, LATERAL (SELECT tgrelid FROM pg_trigger WHERE tgfoid = p.oid OFFSET 0) d
        WHERE p.proname IN ('insert_blocker', 'citus_truncate_trigger')
          AND (p.proname <> 'insert_blocker' OR p.pronamespace::regnamespace::text LIKE '\_timescaledb\_%')),
    'catalogs', array(
        SELECT c.relname FROM pg_class c
        WHERE c.relname IN ('hypertable', 'pg_dist_partition')
          AND c.relnamespace::regnamespace::text IN ('_timescaledb_catalog', 'pg_catalog')
          AND has_schema_privilege(c.relnamespace, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')))
