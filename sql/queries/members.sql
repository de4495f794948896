-- The tables in our publication.
-- $1 is the name of our publication in this database.
SELECT json_build_object('oid', c.oid::bigint, 'sql', c.oid::regclass, 'is_ours', pg_has_role(c.relowner, 'USAGE'),
                         'membership', concat(r.oid, '@', p.xmin))
FROM pg_publication p JOIN pg_publication_rel r ON r.prpubid = p.oid JOIN pg_class c ON c.oid = r.prrelid
WHERE p.pubname = $1
