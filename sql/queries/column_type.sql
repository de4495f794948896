-- Each column's type in terms that two servers share. It comes before leaves.sql or counterparts.sql.
-- Catalog columns that came after version 14 are read through JSON.
WITH column_type(attrelid, attnum, type) AS NOT MATERIALIZED (
    SELECT a.attrelid, a.attnum, json_build_object(
        'name', coalesce(base.typname, t.typname),
        'modifier', greatest(a.atttypmod, t.typtypmod),
        'is_enum', coalesce(base.typtype, t.typtype) = 'e',
        'is_loose', a.attcollation IN (SELECT oid FROM pg_collation WHERE NOT collisdeterministic),
        'sql', format_type(a.atttypid, a.atttypmod),
        'locale', coalesce(
            (SELECT coalesce(j ->> 'colllocale', j ->> 'colliculocale', c.collcollate)
             FROM pg_collation c, to_jsonb(c) j WHERE c.oid = a.attcollation AND c.collname <> 'default'),
            (SELECT coalesce(j ->> 'datlocale', j ->> 'daticulocale', d.datcollate)
             FROM pg_database d, to_jsonb(d) j WHERE d.datname = current_database() AND a.attcollation <> 0)))
    FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid LEFT JOIN pg_type base ON base.oid = t.typbasetype)
