-- The outcome of an attempt: state $3, error $4, and $5 seconds until the next. The deliveries that it carries end as it does.
-- One that has been queued again since $6 stays pending, since it must follow those that were queued with it.
WITH carried AS (
    UPDATE invariant.delivery
    SET state = $3, last_error = $4, next_attempt_at = NULL, delivered_at = CASE $3 WHEN 'delivered' THEN clock_timestamp() END
    WHERE $3::text <> 'pending' AND (sink, carried_by, state) = ($2::bigint, $1::bigint, 'pending'))
UPDATE invariant.delivery
SET state = $3, attempts = attempts + 1, last_error = $4, next_attempt_at = clock_timestamp() + make_interval(secs => $5),
    delivered_at = CASE $3 WHEN 'delivered' THEN clock_timestamp() ELSE delivered_at END
WHERE (event, sink) = ($1, $2) AND state = 'pending' AND queued_at IS NOT DISTINCT FROM $6
