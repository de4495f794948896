DO $$ DECLARE thing text; BEGIN FOR thing IN
SELECT 'SCHEMA ' || nspname FROM pg_namespace WHERE nspname IN ('invariant', 'invariant_views')
UNION ALL SELECT 'PUBLICATION pginvariant' FROM pg_publication WHERE pubname = 'pginvariant'
UNION ALL (SELECT CASE relkind WHEN 'c' THEN 'TYPE ' ELSE 'TABLE ' END || oid::regclass FROM pg_class
WHERE relnamespace IN (to_regnamespace('invariant'), to_regnamespace('invariant_views')) AND relkind IN ('r', 'v', 'm', 'S', 'c') ORDER BY relkind = 'S')
UNION ALL SELECT 'ROUTINE ' || oid::regprocedure FROM pg_proc WHERE pronamespace = to_regnamespace('invariant')
LOOP EXECUTE 'ALTER ' || thing || ' OWNER TO ' || :role; END LOOP; END $$;
