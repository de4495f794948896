-- What the monitor looks at twice a second, and before it answers a sync.
SELECT pg_current_snapshot()::text,
       clock_timestamp(),
       (SELECT concat_ws(':', count(*), sum(hashtextextended(concat_ws(',', id, version, paused, pauses), 0)))
        FROM invariant.rule JOIN invariant.definition USING (version)),
       array(SELECT id FROM invariant.acknowledgement WHERE NOT heeded ORDER BY id),
       invariant._has_errands()
