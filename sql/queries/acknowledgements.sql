-- The acknowledgements with the ids $1, or if that is NULL, all that a monitor has heeded.
SELECT json_build_object('id', id, 'rule', rule, 'key', key::text, 'since', since, 'expires_at', expires_at)
FROM invariant.acknowledgement
WHERE ($1::bigint[] IS NULL AND heeded) OR id = ANY ($1)
ORDER BY id
