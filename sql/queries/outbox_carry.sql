-- For sink $1, each of the events $2 is left to the one beside it in $3, along with those that it carried itself.
WITH moved(event, carrier) AS (SELECT * FROM unnest($2::bigint[], $3::bigint[])),
passed_on AS (
    UPDATE invariant.delivery d SET carried_by = moved.carrier FROM moved
    WHERE (d.sink, d.carried_by, d.state) = ($1, moved.event, 'pending'))
UPDATE invariant.delivery d SET carried_by = moved.carrier, next_attempt_at = NULL FROM moved
WHERE (d.event, d.sink, d.state) = (moved.event, $1, 'pending')
