-- Sink $1, and what it should know to be firing, in the shape of the events that would say so now. A reminder
-- overwrites the alert, so it repeats the cause and the rows of the last event that had new ones.
SELECT json_build_object('outlet', to_json(sink), 'notices', array(
    SELECT json_build_object('id', 0, 'type', i.alert, 'at', now(), 'opened', i.opened,
        'data', invariant._for_sinks(invariant._about(d) || jsonb_build_object(
            'row_count', s.row_count, 'error', left(problem.error, 1000),
            'cause', coalesce(news.data -> 'cause', '[]'), 'blame', news.data -> 'blame',
            'added', coalesce(
                (SELECT jsonb_agg(shown.row) FROM (
                     SELECT new.row FROM jsonb_array_elements(news.data -> 'added') new(row)
                     WHERE NOT EXISTS (SELECT FROM invariant.event later
                                       WHERE later.invariant = d.name AND later.id > news.id
                                         AND later.data -> 'removed' @> jsonb_build_array(new.row))
                     LIMIT 5) shown),
                to_jsonb(array(SELECT v.data FROM invariant._rows v
                               WHERE v.rule = s.rule AND v.acknowledged_at IS NULL AND d.kind = 'forbid' AND problem.error IS NULL
                               ORDER BY v.id LIMIT 5)))), d.version))
    FROM invariant.incident i
    JOIN invariant.rule r ON r.name = i.invariant
    JOIN invariant.rule_state s ON s.rule = r.id
    JOIN invariant.definition d ON d.version = s.version
    CROSS JOIN LATERAL (SELECT CASE i.alert WHEN 'invariant.error' THEN coalesce(s.error, '') END) problem(error)
    LEFT JOIN LATERAL (
        SELECT * FROM invariant.event e
        WHERE problem.error IS NULL AND e.invariant = d.name
          AND (e.type = 'invariant.violated' OR (e.type = 'invariant.changed' AND e.data -> 'added' <> '[]'))
        ORDER BY e.id DESC LIMIT 1) news ON true
    WHERE (i.sink, i.state) = (sink.id, 'open')))
FROM invariant._outlets sink
WHERE sink.id = $1 AND sink.format = 'alertmanager' AND sink.why_closed IS NULL
