-- Up to $3 pending deliveries after that of event $1 to sink $2, each with its lane and the seconds
-- until it is due. The first few come with all that is needed to send them, as their sinks are now.
SELECT d.event, d.sink, coalesce('hold ' || e.hold, 'rule ' || e.invariant, CASE e.type WHEN 'sink.test' THEN 'test ' || e.id END, ''),
       greatest(extract(epoch FROM d.next_attempt_at - clock_timestamp()), 0)::float8,
       to_json(coalesce(s.format, 'webhook')),
       to_json(e.type),
       CASE WHEN row_number() OVER (ORDER BY d.event, d.sink) <= 16 THEN json_build_object(
           'attempts', d.attempts,
           'queued_at', d.queued_at,
           'too_old', coalesce(d.queued_at, e.created_at) < now() - interval '3 days',
           'outlet', (SELECT to_json(o) FROM invariant._outlets o WHERE o.id = d.sink),
           'notice', json_build_object(
               'id', e.id, 'type', e.type, 'at', e.created_at, 'data', coalesce(e.restated, e.data), 'opened', d.opened,
               'opening_delivered_at', (
                   SELECT max(opening.delivered_at)
                   FROM invariant.delivery opening JOIN invariant.event opener ON opener.id = opening.event
                   WHERE s.format = 'alertmanager' AND e.type IN ('invariant.resolved', 'invariant.recovered')
                     AND opening.sink = d.sink AND opening.delivered_at > now() - interval '1 minute'
                     AND opening.topic = d.topic AND opener.type IN ('invariant.violated', 'invariant.error')),
               'missed', CASE WHEN s.format = 'webhook' THEN 0 ELSE (
                   SELECT count(*) FROM invariant.delivery carried
                   WHERE (carried.sink, carried.carried_by, carried.state) = (d.sink, d.event, 'pending')) END)) END
FROM invariant.delivery d
JOIN invariant.event e ON e.id = d.event
LEFT JOIN invariant.sink s ON s.id = d.sink
WHERE d.state = 'pending' AND d.carried_by IS NULL AND d.event >= $1 AND (d.event, d.sink) > ($1, $2)
ORDER BY d.event, d.sink
LIMIT $3
