-- The operators $1.
SELECT json_build_object(
    'oid', oid::bigint,
    'code', oprcode::oid::bigint,
    'operator', json_build_object('name', oprname, 'builtin', oid < 16384, 'returns', oprresult::bigint))
FROM pg_operator WHERE oid = ANY ($1::oid[])
