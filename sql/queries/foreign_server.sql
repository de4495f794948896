-- At home: the foreign server $1, as the role $2 finds it. There is a row even if it does not exist.
SELECT json_build_object(
    'has_extension', EXISTS (SELECT FROM pg_extension WHERE extname = 'postgres_fdw'),
    'exists', s.oid IS NOT NULL,
    'is_postgres', handler.prosrc = 'postgres_fdw_handler' IS TRUE,
    'has_mapping', EXISTS (SELECT FROM pg_user_mappings m WHERE m.srvid = s.oid AND m.umuser IN (0, $2::oid)),
    'has_tables', EXISTS (SELECT FROM pg_foreign_table WHERE ftserver = s.oid),
    'application_name', coalesce(
        (SELECT option_value FROM pg_options_to_table(s.srvoptions) WHERE option_name = 'application_name'), 'postgres_fdw'),
    'has_usage', has_server_privilege($2::oid, s.oid, 'USAGE') IS NOT FALSE,
    'has_timeout', EXISTS (SELECT FROM pg_options_to_table(s.srvoptions) WHERE option_name = 'connect_timeout'),
    'role', $2::oid::regrole)
FROM (SELECT) one
LEFT JOIN pg_foreign_server s ON s.srvname = $1::text::name
LEFT JOIN pg_foreign_data_wrapper w ON w.oid = s.srvfdw
LEFT JOIN pg_proc handler ON handler.oid = w.fdwhandler
