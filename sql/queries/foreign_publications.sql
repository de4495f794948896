-- Others' publications that take in every table of our schema, and the slots that may be streaming them.
-- pg_publication_tables would wait for a lock on any table of theirs, so pg_depend is asked instead.
SELECT json_build_object(
    'publications', array(
        SELECT json_build_object(
            'name', quote_ident(pubname),
            'options', format('publish = %L, publish_via_partition_root = %s',
                              concat_ws(', ', CASE WHEN pubinsert THEN 'insert' END, CASE WHEN pubupdate THEN 'update' END,
                                        CASE WHEN pubdelete THEN 'delete' END, CASE WHEN pubtruncate THEN 'truncate' END),
                              pubviaroot::text)
                       || CASE WHEN to_jsonb(p) ->> 'pubgencols' = 's' THEN ', publish_generated_columns = stored' ELSE '' END)
        FROM pg_publication p
        WHERE pubname <> 'pginvariant' AND (puballtables OR EXISTS (
            SELECT FROM pg_depend entry JOIN pg_depend target USING (classid, objid)
            JOIN pg_namespace n ON n.nspname = 'invariant'
            LEFT JOIN pg_class c ON (c.relnamespace, c.relname) = (n.oid, 'sink')
            WHERE (entry.refclassid, entry.refobjid) = ('pg_publication'::regclass, p.oid)
              AND (target.refclassid, target.refobjid) IN (('pg_namespace'::regclass, n.oid), ('pg_class'::regclass, c.oid))))
        ORDER BY pubname),
    'slots', array(
        SELECT slot_name FROM pg_replication_slots
        WHERE slot_type = 'logical' AND database = current_database() AND slot_name !~ '^pginvariant_[0-9]+(_copy)?$' ORDER BY slot_name))
