-- At home: a table to reach the foreign server $1 through, and for how many seconds the statements that
-- begin with $2 have been trying. See src/postgres/catalog/remote/fdw.rs.
SELECT json_build_object(
    'table', (
        SELECT c.oid::regclass
        FROM pg_catalog.pg_foreign_table f
        JOIN pg_catalog.pg_foreign_server s ON s.oid = f.ftserver
        JOIN pg_catalog.pg_class c ON c.oid = f.ftrelid
        WHERE s.srvname = $1::text::name AND c.relpersistence <> 't'
          AND has_table_privilege(c.oid, 'SELECT') AND has_schema_privilege(c.relnamespace, 'USAGE')
        ORDER BY c.oid LIMIT 1),
    'waits', array(
        SELECT extract(epoch FROM clock_timestamp() - a.query_start) FROM pg_catalog.pg_stat_activity a
        WHERE a.datname = current_database() AND a.state = 'active' AND starts_with(a.query, $2)
        ORDER BY 1))
