-- A dump of the schema alone has the grants that invariant.allow made, but not its record of them.
INSERT INTO invariant.access
SELECT r.rolname,
       CASE WHEN has_function_privilege(r.oid, to_regproc('invariant.forbid'), 'EXECUTE') THEN 'author'
            WHEN has_function_privilege(r.oid, to_regproc('invariant.silence'), 'EXECUTE') THEN 'operator'
            WHEN has_function_privilege(r.oid, to_regproc('invariant.hold'), 'EXECUTE') THEN 'holder'
            ELSE 'reader' END
FROM pg_namespace n, aclexplode(n.nspacl) acl JOIN pg_roles r ON r.oid = acl.grantee
WHERE n.nspname = 'invariant' AND acl.privilege_type = 'USAGE'
  AND has_table_privilege(r.oid, to_regclass('invariant.status'), 'SELECT')
  -- invariant.allow gives neither of these, so whoever has one has it from elsewhere.
  AND r.oid NOT IN (SELECT (aclexplode(relacl)).grantee FROM pg_class WHERE oid = 'invariant.sink'::regclass)
  AND NOT has_function_privilege(r.oid, to_regproc('invariant.add_sink'), 'EXECUTE')
ON CONFLICT DO NOTHING
