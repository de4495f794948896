-- Whether a table that this transaction has read was rewritten or replaced after its snapshot was
-- taken. To that snapshot such a table looks empty.
SELECT EXISTS (
    SELECT FROM pg_catalog.pg_locks l
    WHERE l.pid = pg_catalog.pg_backend_pid() AND l.relation >= 16384
      AND NOT EXISTS (SELECT FROM pg_catalog.pg_class c
                      WHERE c.oid = l.relation AND (c.relfilenode = 0 OR c.relfilenode = pg_catalog.pg_relation_filenode(c.oid))))
