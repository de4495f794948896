-- Our publication and its tables; no row if it is missing. Columns that came after version 14 are read through JSON.
SELECT json_build_object(
    'ours', pg_has_role(p.pubowner, 'USAGE'),
    'all_tables', p.puballtables,
    'whole', p.pubinsert AND p.pubupdate AND p.pubdelete AND p.pubtruncate AND NOT p.pubviaroot,
    'members', array(
        SELECT json_build_object(
            'oid', c.oid::bigint, 'sql', c.oid::regclass,
            'unfit', CASE WHEN c.relkind = 'p' THEN 'it is the root of partitions'
                          WHEN to_jsonb(r) ->> 'prqual' IS NOT NULL OR to_jsonb(r) ->> 'prattrs' IS NOT NULL THEN 'it has a row filter or a column list'
                          ELSE invariant._hazard(c.oid) END)
        FROM pg_publication_rel r JOIN pg_class c ON c.oid = r.prrelid WHERE r.prpubid = p.oid))
FROM pg_publication p WHERE p.pubname = 'pginvariant'
