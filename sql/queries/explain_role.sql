-- What this session may do. Before our schema is there, a role that cannot replicate will not be the monitor's,
-- and the first superuser stands in for one that owns the tables.
SELECT pg_is_in_recovery() OR NOT has_database_privilege(current_database(), 'TEMP') AS is_read_only,
       (SELECT 10::oid FROM pg_roles
        WHERE rolname = current_user AND NOT rolreplication AND to_regnamespace('invariant') IS NULL) AS likely_role,
       EXISTS (SELECT FROM pg_class
               WHERE (relnamespace, relname) = (to_regnamespace('invariant'), 'monitor')
                 AND has_schema_privilege(relnamespace, 'USAGE') AND has_table_privilege(oid, 'SELECT')) AS may_read_views
