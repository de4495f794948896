-- All that is needed to send event $1 to sink $2, as the sink is now. A dropped sink has no name.
SELECT e.type, e.created_at, e.data::text, d.attempts, e.created_at < now() - interval '3 days',
       s.name, s.version, s.url, s.secret,
       EXISTS (SELECT FROM invariant.sink_gone gone WHERE (gone.sink, gone.version) = (s.id, s.version))
FROM invariant.delivery d
JOIN invariant.event e ON e.id = d.event
LEFT JOIN invariant.sink s ON s.id = d.sink
WHERE (d.event, d.sink) = ($1, $2) AND d.state = 'pending'
