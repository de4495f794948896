-- The acknowledgements with the ids $1, or if that is NULL, all that a monitor has heeded. A generic plan of
-- "= ANY" might go through the whole list for each row.
SELECT json_build_object('id', id, 'rule', rule, 'key', key::text, 'since', since, 'expires_at', expires_at)
FROM (SELECT * FROM invariant.acknowledgement WHERE heeded AND $1::bigint[] IS NULL
      UNION ALL
      SELECT a.* FROM unnest($1) wanted(id), LATERAL (SELECT * FROM invariant.acknowledgement WHERE id = wanted.id OFFSET 0) a) found
ORDER BY id
