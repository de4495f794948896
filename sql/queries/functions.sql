-- The functions $1, and what users' aggregates and immutable functions call in turn. Where a body is only
-- text, that is every function of a name in it.
SELECT json_build_object(
    'oid', p.oid::bigint,
    'calls', array(
        SELECT part::oid::bigint FROM pg_aggregate, unnest(ARRAY[aggtransfn, aggfinalfn]) part
        WHERE aggfnoid = p.oid AND p.oid >= 16384 AND part::oid <> 0
        UNION
        SELECT callee::bigint FROM (
            SELECT m[1]::oid FROM regexp_matches(p.prosqlbody::text, ' :(?:funcid|opfuncid) (\d+)', 'g') m
            UNION SELECT unnest(array(SELECT oid FROM pg_proc WHERE proname = coalesce(m[1], lower(m[2]))::name))
                  FROM regexp_matches(p.prosrc, '(?:"([^"]+)"|(\w+))\s*\(', 'g') m) calls(callee)
        WHERE p.oid >= 16384 AND p.provolatile = 'i' AND callee >= 16384),
    'function', json_build_object(
        'name', p.proname, 'builtin', p.pronamespace = 'pg_catalog'::regnamespace AND p.oid < 16384, 'volatility', p.provolatile,
        'aggregate', p.prokind = 'a', 'returns_set', p.proretset, 'returns', p.prorettype::bigint,
        'has_queries', CASE WHEN p.prosqlbody IS NOT NULL THEN p.prosqlbody::text ~ ' :relid [1-9]'
                            ELSE regexp_replace(p.prosrc, '\m(extract\s*\(\s*\w+|distinct)\s+from\M', '', 'gi')
                                 ~* '\m(from|table|execute|perform|call|insert|update|set|set_config)\M' END))
FROM pg_proc p WHERE p.oid = ANY ($1::oid[])
