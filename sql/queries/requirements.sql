-- What the monitor needs of the server and of its role $1: each thing that is lacking, and its fix.
SELECT problem, fix FROM (VALUES
    (current_setting('wal_level') <> 'logical',
     format('wal_level is %s, and must be logical', current_setting('wal_level')),
     'ALTER SYSTEM SET wal_level = logical; -- then restart the server'),
    (current_setting('max_wal_senders')::integer = 0,
     'max_wal_senders is 0', 'ALTER SYSTEM SET max_wal_senders = 10; -- then restart the server'),
    (current_setting('max_replication_slots')::integer <= (
        SELECT count(*) FROM pg_replication_slots
        WHERE slot_name !~ (SELECT '^pginvariant_' || oid || '(_copy)?$' FROM pg_database WHERE datname = current_database())),
     format('no replication slot is free (max_replication_slots is %s)', current_setting('max_replication_slots')),
     format('ALTER SYSTEM SET max_replication_slots = %s; -- then restart the server; or drop a slot that is unused',
            current_setting('max_replication_slots')::integer + 4)),
    (NOT has_database_privilege($1::oid, current_database(), 'CREATE'),
     format('role %s lacks CREATE on the database', $1::oid::regrole),
     format('GRANT CREATE ON DATABASE %I TO %s;', current_database(), $1::oid::regrole)),
    (NOT has_database_privilege($1::oid, current_database(), 'TEMP'),
     format('role %s lacks TEMP on the database', $1::oid::regrole),
     format('GRANT TEMP ON DATABASE %I TO %s;', current_database(), $1::oid::regrole))
) requirement(lacking, problem, fix)
WHERE lacking
UNION ALL
-- What everyone may use unless it has been revoked. Our functions run as the schema's owner.
SELECT format('role %s may not use %s', role.oid::regrole, string_agg(needed.name, ', ')),
       string_agg(format('GRANT %s %s TO %s;', needed.privilege, needed.name, role.oid::regrole), ' ')
FROM (SELECT $1::oid UNION SELECT nspowner FROM pg_namespace WHERE nspname = 'invariant') role(oid), LATERAL (
    SELECT 'EXECUTE ON FUNCTION', oid::regprocedure::text FROM pg_proc
    WHERE pronamespace = 'pg_catalog'::regnamespace AND NOT has_function_privilege(role.oid, oid, 'EXECUTE')
      AND proname IN ('pg_logical_emit_message', 'pg_notify', 'pg_control_system', 'pg_cancel_backend', 'pg_terminate_backend',
                      'pg_blocking_pids', 'pg_drop_replication_slot', 'pg_try_advisory_lock', 'pg_advisory_xact_lock',
                      'pg_try_advisory_xact_lock', 'pg_advisory_lock_shared', 'pg_copy_logical_replication_slot',
                      'pg_current_wal_lsn', 'pg_current_wal_insert_lsn', 'pg_current_snapshot',
                      'pg_get_viewdef', 'pg_get_function_sqlbody', 'set_config')
    UNION ALL
    SELECT 'SELECT ON', name
    FROM unnest('{pg_locks, pg_stat_activity, pg_roles, pg_proc, pg_rewrite, pg_trigger, pg_publication, pg_publication_rel}'::text[]) name
    WHERE NOT has_table_privilege(role.oid, name, 'SELECT')
    UNION ALL
    SELECT 'USAGE ON LANGUAGE', name FROM unnest('{sql, plpgsql}'::text[]) name WHERE NOT has_language_privilege(role.oid, name, 'USAGE')
) needed(privilege, name)
GROUP BY role.oid
