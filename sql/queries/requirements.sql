-- What the monitor needs of the server and of its role: each thing that is lacking, and its fix.
SELECT problem, fix FROM (VALUES
    (current_setting('wal_level') <> 'logical',
     format('wal_level is %s, and must be logical', current_setting('wal_level')),
     'ALTER SYSTEM SET wal_level = logical; -- then restart the server'),
    (current_setting('max_wal_senders')::integer = 0,
     'max_wal_senders is 0', 'ALTER SYSTEM SET max_wal_senders = 10; -- then restart the server'),
    (current_setting('max_replication_slots')::integer <= (
        SELECT count(*) FROM pg_replication_slots WHERE slot_name <> 'pginvariant_' || (SELECT oid FROM pg_database WHERE datname = current_database())),
     format('no replication slot is free (max_replication_slots is %s)', current_setting('max_replication_slots')),
     format('ALTER SYSTEM SET max_replication_slots = %s; -- then restart the server; or drop a slot that is unused',
            current_setting('max_replication_slots')::integer + 4)),
    (NOT has_database_privilege(current_database(), 'CREATE'),
     format('role %I lacks CREATE on the database', current_user),
     format('GRANT CREATE ON DATABASE %I TO %I;', current_database(), current_user)),
    (NOT has_database_privilege(current_database(), 'TEMP'),
     format('role %I lacks TEMP on the database', current_user),
     format('GRANT TEMP ON DATABASE %I TO %I;', current_database(), current_user))
) requirement(lacking, problem, fix)
WHERE lacking
