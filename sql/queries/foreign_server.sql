-- At home: the foreign server $1, as the role $2 finds it. There is a row even if it does not exist.
SELECT json_build_object(
    'has_extension', EXISTS (SELECT FROM pg_extension WHERE extname = 'postgres_fdw'),
    'exists', s.oid IS NOT NULL,
    'is_postgres', handler.prosrc = 'postgres_fdw_handler' IS TRUE,
    'has_mapping', EXISTS (SELECT FROM pg_user_mappings m WHERE m.srvid = s.oid AND m.umuser IN (0, $2::oid)),
    'has_tables', EXISTS (SELECT FROM pg_foreign_table WHERE ftserver = s.oid),
    'application_name', coalesce(
        (SELECT option_value FROM pg_options_to_table(s.srvoptions) WHERE option_name = 'application_name'), 'postgres_fdw'),
    'readable_table', (
        SELECT c.oid::regclass FROM pg_foreign_table f JOIN pg_class c ON c.oid = f.ftrelid
        WHERE f.ftserver = s.oid AND c.relpersistence <> 't'
          AND has_table_privilege(c.oid, 'SELECT') AND has_schema_privilege(c.relnamespace, 'USAGE')
        ORDER BY c.oid LIMIT 1),
    'role', $2::oid::regrole)
FROM (SELECT) one
LEFT JOIN pg_foreign_server s ON s.srvname = $1::text::name
LEFT JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
LEFT JOIN pg_proc handler ON handler.oid = w.fdwhandler
