-- The views of sinks and of their deliveries. Columns may be added at the end of a view, never removed or moved.

CREATE OR REPLACE VIEW invariant._outlets AS
SELECT s.id, s.name, s.format, s.version, own.held, own.fork, own.reminder_error, gone.sink IS NOT NULL AS is_gone,
       CASE WHEN own.held IS NOT NULL THEN format(
                'this database is a copy (%s), so it tells no one. If it replaces the original: SELECT invariant.redeliver(%L); '
                'if not, give the sink another URL with invariant.add_sink, or drop it', own.held, s.name)
            WHEN gone.sink IS NOT NULL THEN 'the sink answered 410 Gone, and is disabled' END AS why_closed
FROM invariant.sink s
LEFT JOIN invariant.sink_state own ON own.sink = s.id
LEFT JOIN invariant.sink_gone gone ON (gone.sink, gone.version) = (s.id, s.version);
COMMENT ON VIEW invariant._outlets IS 'Internal: each sink, and why nothing may be sent to it if that is so.';

CREATE OR REPLACE VIEW invariant._undelivered AS
SELECT * FROM invariant.delivery d WHERE d.state = 'pending'
UNION ALL
SELECT * FROM invariant.delivery d
WHERE d.state = 'failed' AND NOT d.is_moot AND NOT EXISTS (
    SELECT FROM invariant.delivery later
    WHERE (later.sink, later.topic, later.state) = (d.sink, d.topic, 'delivered') AND later.event > d.event);
COMMENT ON VIEW invariant._undelivered IS 'Internal: the deliveries that are pending, or have failed with no later one to make up for them.';

CREATE OR REPLACE VIEW invariant.deliveries AS
SELECT d.event,
       d.sink_name AS sink,
       CASE WHEN dropped THEN 'failed' ELSE d.state END AS state,
       d.attempts,
       CASE WHEN dropped THEN 'the sink was dropped' ELSE d.last_error END AS last_error,
       CASE WHEN NOT dropped THEN d.next_attempt_at END AS next_attempt_at,
       e.invariant,
       e.type,
       d.delivered_at
FROM invariant.delivery d
LEFT JOIN invariant.event e ON e.id = d.event
LEFT JOIN invariant.sink s ON s.id = d.sink,
LATERAL (SELECT d.state = 'pending' AND s.id IS NULL) sink(dropped);
COMMENT ON VIEW invariant.deliveries IS 'Each event''s way to each sink: pending, delivered or failed.';

CREATE OR REPLACE VIEW invariant.sinks AS
WITH known AS MATERIALIZED (SELECT invariant._hosts() AS hosts)
SELECT s.name,
       s.format,
       known.hosts ->> s.id::text AS host,
       CASE WHEN s.held IS NOT NULL OR lacking.error IS NOT NULL THEN 'held'
            WHEN s.is_gone THEN 'disabled'
            WHEN coalesce(owed.error, s.reminder_error) IS NOT NULL THEN 'failing'
            ELSE 'ok' END AS state,
       owed.pending,
       coalesce(nullif(concat_ws('. Also, ', lacking.error, s.why_closed), ''), owed.error, s.reminder_error) AS last_error,
       (SELECT max(d.delivered_at) FROM invariant.delivery d WHERE d.sink = s.id) AS last_delivered_at,
       owed.count + (s.reminder_error IS NOT NULL)::integer AS undelivered
FROM known, invariant._outlets s,
LATERAL (SELECT CASE WHEN NOT known.hosts ? s.id::text THEN
    'it lacks its URL and secret, which no dump has: call invariant.add_sink again, as "pginvariant sinks --export" prints it for the original'
END) lacking(error),
LATERAL (SELECT count(*), count(*) FILTER (WHERE d.state = 'pending') AS pending,
                (max(ARRAY[lpad(d.event::text, 19), d.last_error] COLLATE "C") FILTER (WHERE d.last_error IS NOT NULL))[2] COLLATE "default" AS error
         FROM invariant._undelivered d WHERE d.sink = s.id) owed;
COMMENT ON VIEW invariant.sinks IS
'Each sink: ok; failing (it has refused something that it has not been told since); disabled (it answered 410; add_sink enables it again);
or held (this database is a copy; last_error says what to do). undelivered counts what is pending, and what has failed and still matters.';
