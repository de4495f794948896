-- The outcome of an attempt: state $3, error $4, and $5 seconds until the next.
UPDATE invariant.delivery
SET state = $3, attempts = attempts + 1, last_error = $4, next_attempt_at = clock_timestamp() + make_interval(secs => $5)
WHERE (event, sink) = ($1, $2) AND state = 'pending'
