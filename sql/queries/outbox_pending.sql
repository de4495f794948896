-- Up to $3 pending deliveries after that of event $1 to sink $2, each with the seconds until it is due.
SELECT d.event, d.sink, coalesce('hold ' || e.hold, 'rule ' || e.invariant, ''),
       greatest(extract(epoch FROM d.next_attempt_at - clock_timestamp()), 0)::float8
FROM invariant.delivery d JOIN invariant.event e ON e.id = d.event
WHERE d.state = 'pending' AND d.event >= $1 AND (d.event, d.sink) > ($1, $2)
ORDER BY d.event, d.sink
LIMIT $3
