-- The outcome of an attempt: state $3, error $4, and $5 seconds until the next. The deliveries that it carries end as it does.
WITH carried AS (
    UPDATE invariant.delivery SET state = $3, last_error = $4, next_attempt_at = NULL
    WHERE $3::text <> 'pending' AND (sink, carried_by, state) = ($2::bigint, $1::bigint, 'pending'))
UPDATE invariant.delivery
SET state = $3, attempts = attempts + 1, last_error = $4, next_attempt_at = clock_timestamp() + make_interval(secs => $5)
WHERE (event, sink) = ($1, $2) AND state = 'pending'
