-- Sink $1, and what it should know to be firing, in the shape of the events that would say so now.
SELECT json_build_object('address', to_json(sink), 'notices', array(
    SELECT json_build_object('id', 0, 'type', problem.type, 'at', now(),
        'opened', invariant._opened(d.name, problem.type, NULL),
        'data', json_build_object(
            'database', current_database(), 'invariant', d.name, 'severity', d.severity,
            'description', left(d.description, 1000), 'row_count', s.row_count, 'error', left(problem.error, 1000),
            'added', array(SELECT v.data FROM (SELECT * FROM invariant.view_row WHERE rule = s.rule ORDER BY id LIMIT 100) v
                           WHERE v.counted AND d.kind = 'forbid' AND problem.error IS NULL LIMIT 5)))
    FROM invariant.rule_state s
    JOIN invariant.definition d USING (version),
    LATERAL (SELECT 'invariant.violated', NULL WHERE s.violated
             UNION ALL SELECT 'invariant.error', s.error WHERE s.error IS NOT NULL) problem(type, error)
    WHERE d.notify IS NULL OR sink.name = ANY (d.notify)))
FROM invariant.sink
WHERE sink.id = $1 AND sink.format = 'alertmanager'
  AND NOT EXISTS (SELECT FROM invariant.sink_gone gone WHERE (gone.sink, gone.version) = (sink.id, sink.version))
