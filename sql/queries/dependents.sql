-- Users' objects that a DROP SCHEMA ... CASCADE of ours would take along.
SELECT string_agg(DISTINCT pg_describe_object(d.classid, d.objid, 0), ', ')
FROM pg_depend d,
LATERAL pg_identify_object(d.refclassid, d.refobjid, 0) used,
LATERAL pg_identify_object_as_address(d.classid, d.objid, 0) dependent
WHERE d.deptype = 'n' AND d.refobjid >= 16384
  AND used.schema IN ('invariant', 'invariant_views')
  AND dependent.object_names[1] NOT IN ('invariant', 'invariant_views')
