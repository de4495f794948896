-- The database's owner, if it may not read our tables, so that its pg_dump fails.
SELECT d.datdba::regrole::text
FROM pg_database d, pg_namespace n JOIN pg_class c ON c.relnamespace = n.oid
WHERE d.datname = current_database() AND (n.nspname, c.relname) = ('invariant', 'sink')
  AND NOT has_table_privilege(d.datdba, c.oid, 'SELECT')
