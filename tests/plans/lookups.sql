-- == unverified
-- lowered
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN public.verified v_2 ON
    v_2."address" = lower(e_1."address")) WHERE e_1."user_id" = u_0."id")
-- after semi joins
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN public.verified v_2 ON
    v_2."address" = lower(e_1."address")) WHERE e_1."user_id" = u_0."id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(u_0."id") WHEN 0 THEN
    pg_catalog.format('%s', u_0."id") COLLATE "C" END]::text[] FROM public.users u_0 WHERE u_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_1."address") WHEN 0 THEN pg_catalog.format('%s', e_1."address") COLLATE
    "C" END]::text[] FROM public.emails e_1 WHERE e_1."user_id" = _in.v3::int8) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0)
    q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.verified v_2
    WHERE v_2."address" = _in.v3::text)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_1."user_id") WHEN 0 THEN pg_catalog.format('%s', e_1."user_id") COLLATE
    "C" END]::text[] FROM public.emails e_1 WHERE lower(e_1."address") = _in.v3::text) kept(r) GROUP BY r LIMIT 2001)) q
    OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_3.c3 AS c1, slots_3.c3 AS
    c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::bool AS c8, _in.v4::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0)
    slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT slots_3.c8 THEN true END END) q(c1, c2)
    OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN
    public.verified v_2 ON v_2."address" = lower(e_1."address")) WHERE e_1."user_id" = u_0."id") AND u_0."id" = _key.v1)
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "address") v_2,
    LATERAL (SELECT e_1."user_id" AS v1 FROM LATERAL (SELECT * FROM public.emails e_1 WHERE lower(e_1."address") =
    v_2."address" OFFSET 0) e_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN
    public.verified v_2 ON v_2."address" = lower(e_1."address")) WHERE e_1."user_id" = u_0."id") AND u_0."id" = _key.v1)
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM (public.emails e_1 JOIN public.verified v_2 ON v_2."address" = lower(e_1."address")) WHERE e_1."user_id" =
    u_0."id")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM (public.emails e_1 JOIN public.verified v_2 ON v_2."address" = lower(e_1."address")) WHERE e_1."user_id" =
    u_0."id") AND u_0."id" > 'low'::int8 AND u_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unverified_either
-- lowered
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN public.verified v_2 ON
    upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" = u_0."id")
-- after semi joins
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN public.verified v_2 ON
    upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" = u_0."id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(u_0."id") WHEN 0 THEN
    pg_catalog.format('%s', u_0."id") COLLATE "C" END]::text[] FROM public.users u_0 WHERE u_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_1."address") WHEN 0 THEN pg_catalog.format('%s', e_1."address") COLLATE
    "C" END]::text[] FROM public.emails e_1 WHERE e_1."user_id" = _in.v3::int8) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0)
    q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.verified v_2 WHERE upper(v_2."address") = _in.v3::text)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_1."user_id") WHEN 0 THEN pg_catalog.format('%s', e_1."user_id") COLLATE
    "C" END]::text[] FROM public.emails e_1 WHERE upper(e_1."address") = _in.v3::text) kept(r) GROUP BY r LIMIT 2001)) q
    OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_3.c3 AS c1, slots_3.c3 AS
    c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::bool AS c8, _in.v4::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0)
    slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT slots_3.c8 THEN true END END) q(c1, c2)
    OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN
    public.verified v_2 ON upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" = u_0."id") AND u_0."id" =
    _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "address") v_2,
    LATERAL (SELECT e_1."user_id" AS v1 FROM LATERAL (SELECT * FROM public.emails e_1 WHERE upper(e_1."address") =
    upper(v_2."address") OFFSET 0) e_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM (public.emails e_1 JOIN
    public.verified v_2 ON upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" = u_0."id") AND u_0."id" =
    _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM (public.emails e_1 JOIN public.verified v_2 ON upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" =
    u_0."id")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM (public.emails e_1 JOIN public.verified v_2 ON upper(v_2."address") = upper(e_1."address")) WHERE e_1."user_id" =
    u_0."id") AND u_0."id" > 'low'::int8 AND u_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == banned
-- lowered
    SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1 FROM (SELECT s1.c1 AS c1 FROM ((SELECT arms_2.c1 AS c1, arms_2.c2
    AS c2 FROM ((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0) UNION (SELECT
    gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1)) arms_2) s1 JOIN public.items i_4 ON i_4."id"
    = s1.c2) WHERE i_4."banned") s2) s3
-- after inline
    SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1 FROM (SELECT s1.c1 AS c1 FROM ((SELECT arms_2.c1 AS c1, arms_2.c2
    AS c2 FROM ((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0) UNION (SELECT
    gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1)) arms_2) s1 JOIN public.items i_4 ON i_4."id"
    = s1.c2) WHERE i_4."banned") s2) s3
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT DISTINCT arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2
    FROM public.gifts gifts_0) UNION (SELECT gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1))
    arms_2 JOIN public.items i_4 ON i_4."id" = arms_2.c2) WHERE i_4."banned") s1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT DISTINCT
    arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0 WHERE
    gifts_0."sender" = _key.v1) UNION (SELECT gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1 WHERE
    gifts_1."receiver" = _key.v1)) arms_2 JOIN public.items i_4 ON i_4."id" = arms_2.c2) WHERE i_4."banned" AND arms_2.c1 =
    _key.v1) s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT DISTINCT
    arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0 WHERE
    gifts_0."sender" = _key.v1) UNION (SELECT gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1 WHERE
    gifts_1."receiver" = _key.v1)) arms_2 JOIN public.items i_4 ON i_4."id" = arms_2.c2) WHERE i_4."banned" AND arms_2.c1 =
    _key.v1) s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT DISTINCT arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender"
    AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0 WHERE gifts_0."sender" IS NULL) UNION (SELECT gifts_1."receiver"
    AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1 WHERE gifts_1."receiver" IS NULL)) arms_2 JOIN public.items i_4 ON
    i_4."id" = arms_2.c2) WHERE i_4."banned" AND arms_2.c1 IS NULL) s1 WHERE s1.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") i_4,
    LATERAL (SELECT gifts_0."sender" AS v1 FROM LATERAL (SELECT * FROM public.gifts gifts_0 WHERE gifts_0."item" = i_4."id"
    OFFSET 0) gifts_0 UNION ALL SELECT gifts_1."receiver" AS v1 FROM LATERAL (SELECT * FROM public.gifts gifts_1 WHERE
    gifts_1."item" = i_4."id" OFFSET 0) gifts_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT
    DISTINCT arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender" AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0 WHERE
    gifts_0."sender" = _key.v1) UNION (SELECT gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1 WHERE
    gifts_1."receiver" = _key.v1)) arms_2 JOIN public.items i_4 ON i_4."id" = arms_2.c2) WHERE i_4."banned" AND arms_2.c1 =
    _key.v1) s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT DISTINCT arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender"
    AS c1, gifts_0."item" AS c2 FROM public.gifts gifts_0 WHERE gifts_0."sender" IS NULL) UNION (SELECT gifts_1."receiver"
    AS c1, gifts_1."item" AS c2 FROM public.gifts gifts_1 WHERE gifts_1."receiver" IS NULL)) arms_2 JOIN public.items i_4 ON
    i_4."id" = arms_2.c2) WHERE i_4."banned" AND arms_2.c1 IS NULL) s1 WHERE s1.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS
    NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    s1.c1 AS c1, s1.c1 AS c2, s1.c1 AS c3 FROM (SELECT DISTINCT arms_2.c1 AS c1 FROM (((SELECT gifts_0."sender" AS c1,
    gifts_0."item" AS c2 FROM public.gifts gifts_0) UNION (SELECT gifts_1."receiver" AS c1, gifts_1."item" AS c2 FROM
    public.gifts gifts_1)) arms_2 JOIN public.items i_4 ON i_4."id" = arms_2.c2) WHERE i_4."banned") s1) q(c1, c2, c3) LIMIT
    100000) q

-- == namesakes
-- lowered
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE (g_0."sender") = ANY (SELECT s1.c1 AS c1 FROM (SELECT
    unnest(array_agg(users_1."id")) AS c1 FROM public.users users_1 GROUP BY users_1."name" HAVING count(*) > 1) s1)
-- after regroup
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE (g_0."sender") = ANY (SELECT s5.c1 AS c1 FROM (SELECT arms_12.c1 AS c1
    FROM ((SELECT s1.c1 AS c1 FROM ((SELECT users_4."id" AS c1, users_4."name" AS c2 FROM public.users users_4) s1 JOIN
    (SELECT users_6."name" AS c1 FROM public.users users_6 GROUP BY users_6."name" HAVING count(*) > 1) s2 ON s1.c2 =
    s2.c1)) UNION ALL (SELECT s3.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2 FROM public.users
    users_8 WHERE users_8."name" IS NULL) s3 JOIN (SELECT (users_10."name" IS NULL) AS c1 FROM public.users users_10 WHERE
    users_10."name" IS NULL GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*) > 1) s4 ON s3.c2 = s4.c1)))
    arms_12) s5)
-- after inline
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE (g_0."sender") = ANY (SELECT s5.c1 AS c1 FROM (SELECT arms_12.c1 AS c1
    FROM ((SELECT s1.c1 AS c1 FROM ((SELECT users_4."id" AS c1, users_4."name" AS c2 FROM public.users users_4) s1 JOIN
    (SELECT users_6."name" AS c1 FROM public.users users_6 GROUP BY users_6."name" HAVING count(*) > 1) s2 ON s1.c2 =
    s2.c1)) UNION ALL (SELECT s3.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2 FROM public.users
    users_8 WHERE users_8."name" IS NULL) s3 JOIN (SELECT (users_10."name" IS NULL) AS c1 FROM public.users users_10 WHERE
    users_10."name" IS NULL GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*) > 1) s4 ON s3.c2 = s4.c1)))
    arms_12) s5)
-- after prune
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE (g_0."sender") = ANY (SELECT arms_12.c1 AS c1 FROM ((SELECT
    users_4."id" AS c1 FROM (public.users users_4 JOIN (SELECT users_6."name" AS c1 FROM public.users users_6 GROUP BY
    users_6."name" HAVING count(*) > 1) s1 ON users_4."name" = s1.c1)) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT
    users_8."id" AS c1, (users_8."name" IS NULL) AS c2 FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN
    (SELECT (users_10."name" IS NULL) AS c1 FROM public.users users_10 WHERE users_10."name" IS NULL GROUP BY
    users_10."name", (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1))) arms_12)
-- after memberships
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT users_4."id" AS c1 FROM (public.users
    users_4 JOIN (SELECT users_6."name" AS c1 FROM public.users users_6 GROUP BY users_6."name" HAVING count(*) > 1) s1 ON
    users_4."name" = s1.c1)) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2
    FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*)
    > 1) s3 ON s2.c2 = s3.c1))) arms_12 WHERE g_0."sender" = arms_12.c1)
-- after semi joins
    SELECT g_0."id" AS c1 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT users_4."id" AS c1 FROM (public.users
    users_4 JOIN (SELECT users_6."name" AS c1 FROM public.users users_6 GROUP BY users_6."name" HAVING count(*) > 1) s1 ON
    users_4."name" = s1.c1)) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2
    FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*)
    > 1) s3 ON s2.c2 = s3.c1))) arms_12 WHERE g_0."sender" = arms_12.c1)
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT
    users_4."id" AS c1 FROM (public.users users_4 JOIN LATERAL (SELECT users_6."name" AS c1 FROM public.users users_6 WHERE
    users_6."name" = users_4."name" GROUP BY users_6."name" HAVING count(*) > 1) s1 ON users_4."name" = s1.c1) WHERE
    users_4."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS
    c2 FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN LATERAL (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL AND (users_10."name" IS NULL) = s2.c2 GROUP BY users_10."name",
    (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1) WHERE s2.c1 = g_0."sender")) arms_12 WHERE
    g_0."sender" = arms_12.c1) AND g_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT
    users_4."id" AS c1 FROM (public.users users_4 JOIN LATERAL (SELECT users_6."name" AS c1 FROM public.users users_6 WHERE
    users_6."name" = users_4."name" GROUP BY users_6."name" HAVING count(*) > 1) s1 ON users_4."name" = s1.c1) WHERE
    users_4."id" = _key.v1) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2
    FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN LATERAL (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL AND (users_10."name" IS NULL) = s2.c2 GROUP BY users_10."name",
    (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1) WHERE s2.c1 = _key.v1)) arms_12 WHERE g_0."sender" =
    arms_12.c1) AND g_0."sender" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_6,
    LATERAL (SELECT users_4."id" AS v1 FROM LATERAL (SELECT * FROM public.users users_4 WHERE users_4."name" =
    users_6."name" OFFSET 0) users_4) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT
    users_4."id" AS c1 FROM (public.users users_4 JOIN LATERAL (SELECT users_6."name" AS c1 FROM public.users users_6 WHERE
    users_6."name" = users_4."name" GROUP BY users_6."name" HAVING count(*) > 1) s1 ON users_4."name" = s1.c1) WHERE
    users_4."id" = _key.v1) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2
    FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN LATERAL (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL AND (users_10."name" IS NULL) = s2.c2 GROUP BY users_10."name",
    (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1) WHERE s2.c1 = _key.v1)) arms_12 WHERE g_0."sender" =
    arms_12.c1) AND g_0."sender" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 3, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_10,
    LATERAL (SELECT users_8."id" AS v1 FROM LATERAL (SELECT * FROM public.users users_8 WHERE (users_8."name" IS NULL) =
    (users_10."name" IS NULL) AND (users_8."name" IS NULL) OFFSET 0) users_8) _found WHERE true AND (users_10."name" IS
    NULL)) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT
    users_4."id" AS c1 FROM (public.users users_4 JOIN LATERAL (SELECT users_6."name" AS c1 FROM public.users users_6 WHERE
    users_6."name" = users_4."name" GROUP BY users_6."name" HAVING count(*) > 1) s1 ON users_4."name" = s1.c1) WHERE
    users_4."id" = _key.v1) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2
    FROM public.users users_8 WHERE users_8."name" IS NULL) s2 JOIN LATERAL (SELECT (users_10."name" IS NULL) AS c1 FROM
    public.users users_10 WHERE users_10."name" IS NULL AND (users_10."name" IS NULL) = s2.c2 GROUP BY users_10."name",
    (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1) WHERE s2.c1 = _key.v1)) arms_12 WHERE g_0."sender" =
    arms_12.c1) AND g_0."sender" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM
    public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT users_4."id" AS c1 FROM (public.users users_4 JOIN (SELECT
    users_6."name" AS c1 FROM public.users users_6 GROUP BY users_6."name" HAVING count(*) > 1) s1 ON users_4."name" =
    s1.c1)) UNION ALL (SELECT s2.c1 AS c1 FROM ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2 FROM public.users
    users_8 WHERE users_8."name" IS NULL) s2 JOIN (SELECT (users_10."name" IS NULL) AS c1 FROM public.users users_10 WHERE
    users_10."name" IS NULL GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 = s3.c1)))
    arms_12 WHERE g_0."sender" = arms_12.c1)) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT g_0."id" AS c1, g_0."id" AS c2, g_0."sender" AS c3 FROM
    public.gifts g_0 WHERE EXISTS (SELECT FROM ((SELECT users_4."id" AS c1 FROM (public.users users_4 JOIN LATERAL (SELECT
    users_6."name" AS c1 FROM public.users users_6 WHERE users_6."name" = users_4."name" GROUP BY users_6."name" HAVING
    count(*) > 1) s1 ON users_4."name" = s1.c1) WHERE users_4."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1 FROM
    ((SELECT users_8."id" AS c1, (users_8."name" IS NULL) AS c2 FROM public.users users_8 WHERE users_8."name" IS NULL) s2
    JOIN LATERAL (SELECT (users_10."name" IS NULL) AS c1 FROM public.users users_10 WHERE users_10."name" IS NULL AND
    (users_10."name" IS NULL) = s2.c2 GROUP BY users_10."name", (users_10."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c1) WHERE s2.c1 = g_0."sender")) arms_12 WHERE g_0."sender" = arms_12.c1) AND g_0."id" > 'low'::int8 AND g_0."id" <=
    'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == namesakes_joined
-- lowered
    SELECT s4.c1 AS c1, s4.c2 AS c2 FROM (SELECT DISTINCT s3.c1 AS c1, s3.c2 AS c2 FROM (SELECT g_0."item" AS c1, s2.c2 AS
    c2 FROM (public.gifts g_0 JOIN (SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT unnest(array_agg(users_1."id")) AS c1,
    count(*) AS c2 FROM public.users users_1 GROUP BY users_1."name" HAVING count(*) > 1) s1) s2 ON s2.c1 = g_0."sender"))
    s3) s4
-- after regroup
    SELECT s8.c1 AS c1, s8.c2 AS c2 FROM (SELECT DISTINCT s7.c1 AS c1, s7.c2 AS c2 FROM (SELECT g_0."item" AS c1, s6.c2 AS
    c2 FROM (public.gifts g_0 JOIN (SELECT s5.c1 AS c1, s5.c2 AS c2 FROM (SELECT arms_14.c1 AS c1, arms_14.c2 AS c2 FROM
    ((SELECT s1.c1 AS c1, s2.c2 AS c2 FROM ((SELECT users_6."id" AS c1, users_6."name" AS c2 FROM public.users users_6) s1
    JOIN (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 GROUP BY users_8."name" HAVING count(*) > 1)
    s2 ON s1.c2 = s2.c1)) UNION ALL (SELECT s3.c1 AS c1, s4.c1 AS c2 FROM ((SELECT users_10."id" AS c1, (users_10."name" IS
    NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s3 JOIN (SELECT count(*) AS c1, (users_12."name"
    IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL GROUP BY users_12."name", (users_12."name" IS
    NULL) HAVING count(*) > 1) s4 ON s3.c2 = s4.c2))) arms_14) s5) s6 ON s6.c1 = g_0."sender")) s7) s8
-- after inline
    SELECT s8.c1 AS c1, s8.c2 AS c2 FROM (SELECT DISTINCT s7.c1 AS c1, s7.c2 AS c2 FROM (SELECT g_0."item" AS c1, s6.c2 AS
    c2 FROM (public.gifts g_0 JOIN (SELECT s5.c1 AS c1, s5.c2 AS c2 FROM (SELECT arms_14.c1 AS c1, arms_14.c2 AS c2 FROM
    ((SELECT s1.c1 AS c1, s2.c2 AS c2 FROM ((SELECT users_6."id" AS c1, users_6."name" AS c2 FROM public.users users_6) s1
    JOIN (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 GROUP BY users_8."name" HAVING count(*) > 1)
    s2 ON s1.c2 = s2.c1)) UNION ALL (SELECT s3.c1 AS c1, s4.c1 AS c2 FROM ((SELECT users_10."id" AS c1, (users_10."name" IS
    NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s3 JOIN (SELECT count(*) AS c1, (users_12."name"
    IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL GROUP BY users_12."name", (users_12."name" IS
    NULL) HAVING count(*) > 1) s4 ON s3.c2 = s4.c2))) arms_14) s5) s6 ON s6.c1 = g_0."sender")) s7) s8
-- after prune
    SELECT s4.c1 AS c1, s4.c2 AS c2 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN (SELECT users_8."name" AS c1, count(*) AS c2
    FROM public.users users_8 GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1)) UNION ALL (SELECT
    s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10
    WHERE users_10."name" IS NULL) s2 JOIN (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users
    users_12 WHERE users_12."name" IS NULL GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON
    s2.c2 = s3.c2))) arms_14 ON arms_14.c1 = g_0."sender")) s4
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT
    DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2
    FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 WHERE
    users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1) WHERE
    users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1,
    (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s2 JOIN LATERAL (SELECT
    count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL AND
    (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" = _key.v1) s4 WHERE s4.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS
    c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1,
    count(*) AS c2 FROM public.users users_8 WHERE users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) >
    1) s1 ON users_6."name" = s1.c1) WHERE users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM
    ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL)
    s2 JOIN LATERAL (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name"
    IS NULL AND (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1)
    s3 ON s2.c2 = s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" IS NULL) s4
    WHERE s4.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") users_6,
    LATERAL (SELECT g_0."item" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_0 WHERE g_0."sender" = users_6."id" OFFSET
    0) g_0) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT
    DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2
    FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 WHERE
    users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1) WHERE
    users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1,
    (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s2 JOIN LATERAL (SELECT
    count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL AND
    (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" = _key.v1) s4 WHERE s4.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS
    c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1,
    count(*) AS c2 FROM public.users users_8 WHERE users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) >
    1) s1 ON users_6."name" = s1.c1) WHERE users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM
    ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL)
    s2 JOIN LATERAL (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name"
    IS NULL AND (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1)
    s3 ON s2.c2 = s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" IS NULL) s4
    WHERE s4.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_8,
    LATERAL (SELECT g_0."item" AS v1 FROM LATERAL (SELECT * FROM public.users users_6 WHERE users_6."name" = users_8."name"
    OFFSET 0) users_6, LATERAL (SELECT * FROM public.gifts g_0 WHERE g_0."sender" = users_6."id" OFFSET 0) g_0) _found WHERE
    true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT
    DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2
    FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 WHERE
    users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1) WHERE
    users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1,
    (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s2 JOIN LATERAL (SELECT
    count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL AND
    (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" = _key.v1) s4 WHERE s4.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS
    c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1,
    count(*) AS c2 FROM public.users users_8 WHERE users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) >
    1) s1 ON users_6."name" = s1.c1) WHERE users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM
    ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL)
    s2 JOIN LATERAL (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name"
    IS NULL AND (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1)
    s3 ON s2.c2 = s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" IS NULL) s4
    WHERE s4.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 3, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") users_10,
    LATERAL (SELECT g_0."item" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_0 WHERE g_0."sender" = users_10."id" OFFSET
    0) g_0) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT
    DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2
    FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 WHERE
    users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1) WHERE
    users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1,
    (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s2 JOIN LATERAL (SELECT
    count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL AND
    (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" = _key.v1) s4 WHERE s4.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS
    c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1,
    count(*) AS c2 FROM public.users users_8 WHERE users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) >
    1) s1 ON users_6."name" = s1.c1) WHERE users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM
    ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL)
    s2 JOIN LATERAL (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name"
    IS NULL AND (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1)
    s3 ON s2.c2 = s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" IS NULL) s4
    WHERE s4.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 4, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_12,
    LATERAL (SELECT g_0."item" AS v1 FROM LATERAL (SELECT * FROM public.users users_10 WHERE (users_10."name" IS NULL) =
    (users_12."name" IS NULL) AND (users_10."name" IS NULL) OFFSET 0) users_10, LATERAL (SELECT * FROM public.gifts g_0
    WHERE g_0."sender" = users_10."id" OFFSET 0) g_0) _found WHERE true AND (users_12."name" IS NULL)) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT
    DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2
    FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1, count(*) AS c2 FROM public.users users_8 WHERE
    users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1) WHERE
    users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1,
    (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL) s2 JOIN LATERAL (SELECT
    count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name" IS NULL AND
    (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1) s3 ON s2.c2 =
    s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" = _key.v1) s4 WHERE s4.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT s4.c1 AS
    c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0 JOIN
    LATERAL ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN LATERAL (SELECT users_8."name" AS c1,
    count(*) AS c2 FROM public.users users_8 WHERE users_8."name" = users_6."name" GROUP BY users_8."name" HAVING count(*) >
    1) s1 ON users_6."name" = s1.c1) WHERE users_6."id" = g_0."sender") UNION ALL (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM
    ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users users_10 WHERE users_10."name" IS NULL)
    s2 JOIN LATERAL (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM public.users users_12 WHERE users_12."name"
    IS NULL AND (users_12."name" IS NULL) = s2.c2 GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*) > 1)
    s3 ON s2.c2 = s3.c2) WHERE s2.c1 = g_0."sender")) arms_14 ON arms_14.c1 = g_0."sender") WHERE g_0."item" IS NULL) s4
    WHERE s4.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2
    AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    s4.c1 AS c1, s4.c2 AS c2, s4.c1 AS c3 FROM (SELECT DISTINCT g_0."item" AS c1, arms_14.c2 AS c2 FROM (public.gifts g_0
    JOIN ((SELECT users_6."id" AS c1, s1.c2 AS c2 FROM (public.users users_6 JOIN (SELECT users_8."name" AS c1, count(*) AS
    c2 FROM public.users users_8 GROUP BY users_8."name" HAVING count(*) > 1) s1 ON users_6."name" = s1.c1)) UNION ALL
    (SELECT s2.c1 AS c1, s3.c1 AS c2 FROM ((SELECT users_10."id" AS c1, (users_10."name" IS NULL) AS c2 FROM public.users
    users_10 WHERE users_10."name" IS NULL) s2 JOIN (SELECT count(*) AS c1, (users_12."name" IS NULL) AS c2 FROM
    public.users users_12 WHERE users_12."name" IS NULL GROUP BY users_12."name", (users_12."name" IS NULL) HAVING count(*)
    > 1) s3 ON s2.c2 = s3.c2))) arms_14 ON arms_14.c1 = g_0."sender")) s4) q(c1, c2, c3) LIMIT 100000) q

-- == nothing_allowed
-- lowered
    SELECT u_0."id" AS c1 FROM (public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id" AND (g_1."item") =
    ANY (SELECT items_2."id" AS c1 FROM public.items items_2 WHERE NOT items_2."banned")) WHERE g_1."id" IS NULL
-- after memberships
    SELECT u_0."id" AS c1 FROM (public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id" AND EXISTS (SELECT
    FROM public.items items_2 WHERE NOT items_2."banned" AND g_1."item" = items_2."id")) WHERE g_1."id" IS NULL
-- after outer joins
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE g_1."sender" = u_0."id"
    AND EXISTS (SELECT FROM public.items items_2 WHERE NOT items_2."banned" AND g_1."item" = items_2."id"))
-- after semi joins
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE EXISTS (SELECT FROM
    public.items items_2 WHERE NOT items_2."banned" AND g_1."item" = items_2."id") AND g_1."sender" = u_0."id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(u_0."id") WHEN 0 THEN
    pg_catalog.format('%s', u_0."id") COLLATE "C" END]::text[] FROM public.users u_0 WHERE u_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(g_1."item") WHEN 0 THEN pg_catalog.format('%s', g_1."item") COLLATE "C"
    END]::text[] FROM public.gifts g_1 WHERE g_1."sender" = _in.v3::int8) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(items_2."banned") WHEN 0 THEN pg_catalog.format('%s', items_2."banned") COLLATE "C" END]::text[]
    FROM public.items items_2 WHERE items_2."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(g_1."sender") WHEN 0 THEN pg_catalog.format('%s', g_1."sender") COLLATE "C"
    END]::text[] FROM public.gifts g_1 WHERE g_1."item" = _in.v3::int8) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_3.c3 AS c1, slots_3.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2,
    _in.v3::bool AS c9, _in.v4::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 >
    '0'::pg_catalog.int8 THEN CASE WHEN NOT slots_3.c9 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS
    (SELECT FROM public.gifts g_1 WHERE EXISTS (SELECT FROM public.items items_2 WHERE NOT items_2."banned" AND g_1."item" =
    items_2."id") AND g_1."sender" = u_0."id") AND u_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") items_2,
    LATERAL (SELECT g_1."sender" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_1 WHERE g_1."item" = items_2."id" OFFSET
    0) g_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT
    EXISTS (SELECT FROM public.gifts g_1 WHERE EXISTS (SELECT FROM public.items items_2 WHERE NOT items_2."banned" AND
    g_1."item" = items_2."id") AND g_1."sender" = u_0."id") AND u_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1,
    u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE EXISTS (SELECT FROM
    public.items items_2 WHERE NOT items_2."banned" AND g_1."item" = items_2."id") AND g_1."sender" = u_0."id")) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1,
    u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE EXISTS (SELECT FROM
    public.items items_2 WHERE NOT items_2."banned" AND g_1."item" = items_2."id") AND g_1."sender" = u_0."id") AND u_0."id"
    > 'low'::int8 AND u_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == heavy
-- lowered
    SELECT p_0."gift_id" AS c1 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" = p_0."gift_id") JOIN public.users
    u_2 ON u_2."id" = g_1."sender") GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") > 20
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT p_0."gift_id" AS c1, p_0."gift_id" AS c2,
    u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" = p_0."gift_id") JOIN public.users u_2 ON
    u_2."id" = g_1."sender") WHERE p_0."gift_id" = _key.v1 GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") >
    20 AND p_0."gift_id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::bool AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT p_0."gift_id" AS c1, p_0."gift_id" AS c2,
    u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" = p_0."gift_id") JOIN public.users u_2 ON
    u_2."id" = g_1."sender") WHERE u_2."abroad" = _key.v1 GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") > 20
    AND u_2."abroad" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS
    values FROM (SELECT p_0."gift_id" AS c1, p_0."gift_id" AS c2, u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN
    public.gifts g_1 ON g_1."id" = p_0."gift_id") JOIN public.users u_2 ON u_2."id" = g_1."sender") WHERE u_2."abroad" IS
    NULL GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") > 20 AND u_2."abroad" IS NULL) q(c1, c2, c3) WHERE
    _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") u_2,
    LATERAL (SELECT g_1."id" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_1 WHERE g_1."sender" = u_2."id" OFFSET 0) g_1)
    _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text
    AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT p_0."gift_id" AS c1, p_0."gift_id" AS c2,
    u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" = p_0."gift_id") JOIN public.users u_2 ON
    u_2."id" = g_1."sender") WHERE p_0."gift_id" = _key.v1 GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") >
    20 AND p_0."gift_id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    p_0."gift_id" AS c1, p_0."gift_id" AS c2, u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" =
    p_0."gift_id") JOIN public.users u_2 ON u_2."id" = g_1."sender") GROUP BY u_2."abroad", p_0."gift_id" HAVING
    sum(p_0."weight") > 20) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    p_0."gift_id" AS c1, p_0."gift_id" AS c2, u_2."abroad" AS c3 FROM ((public.parts p_0 JOIN public.gifts g_1 ON g_1."id" =
    p_0."gift_id") JOIN public.users u_2 ON u_2."id" = g_1."sender") WHERE p_0."gift_id" > 'low'::int8 AND p_0."gift_id" <=
    'high'::int8 GROUP BY u_2."abroad", p_0."gift_id" HAVING sum(p_0."weight") > 20 AND p_0."gift_id" > 'low'::int8 AND
    p_0."gift_id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == padded
-- lowered
    SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT u_0."name" AS c1 FROM ((public.users u_0 LEFT JOIN
    public.gifts g_1 ON g_1."sender" = u_0."id") JOIN public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE
    i_2."banned") s1) s2
-- after inline
    SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT u_0."name" AS c1 FROM ((public.users u_0 LEFT JOIN
    public.gifts g_1 ON g_1."sender" = u_0."id") JOIN public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE
    i_2."banned") s1) s2
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT DISTINCT u_0."name" AS c1 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON
    g_1."sender" = u_0."id") JOIN public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT u_0."id" AS c1,
    i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id") JOIN
    public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT u_0."id" AS c1,
    i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id") JOIN
    public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1 WHERE s1.c2 = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4 FROM
    (SELECT u_0."id" AS c1, i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON
    g_1."sender" = u_0."id") JOIN public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1 WHERE s1.c1
    = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4 FROM (SELECT
    u_0."id" AS c1, i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" =
    u_0."id") JOIN public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1 WHERE s1.c2 = _key.v1) q
    WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "name") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT s1.c1 AS c1 FROM (SELECT DISTINCT inner_4.c1 AS c1
    FROM _inner inner_4) s1) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT u_0."id" AS c1,
    i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id") JOIN
    public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT u_0."id" AS c1,
    i_2."id" AS c2, u_0."name" AS c3 FROM ((public.users u_0 LEFT JOIN public.gifts g_1 ON g_1."sender" = u_0."id") JOIN
    public.items i_2 ON i_2."id" = COALESCE(g_1."item", 0)) WHERE i_2."banned") s1 WHERE s1.c1 > 'low'::int8 AND s1.c1 <=
    'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == above_average
-- lowered
    SELECT parts_0."id" AS c1 FROM public.parts parts_0 WHERE parts_0."weight"::pg_catalog."numeric" > (SELECT
    avg(items_1."id") AS c1 FROM public.items items_1 HAVING true)
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    parts_0."id" AS c1, parts_0."id" AS c2 FROM public.parts parts_0 WHERE parts_0."weight"::pg_catalog."numeric" > (SELECT
    avg(items_1."id") AS c1 FROM public.items items_1 HAVING true) AND parts_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT parts_0."id" AS c1, parts_0."id" AS c2 FROM public.parts parts_0 WHERE
    parts_0."weight"::pg_catalog."numeric" > (SELECT avg(items_1."id") AS c1 FROM public.items items_1 HAVING true)) q(c1,
    c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT parts_0."id" AS c1, parts_0."id" AS c2 FROM public.parts parts_0 WHERE
    parts_0."weight"::pg_catalog."numeric" > (SELECT avg(items_1."id") AS c1 FROM public.items items_1 HAVING true) AND
    parts_0."id" > 'low'::int8 AND parts_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unequal
-- lowered
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE g_1."sender" >
    u_0."id")
-- after semi joins
    SELECT u_0."id" AS c1 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE g_1."sender" >
    u_0."id")
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT FROM public.gifts g_1 WHERE g_1."sender" >
    u_0."id") AND u_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM public.gifts g_1 WHERE g_1."sender" > u_0."id")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT u_0."id" AS c1, u_0."id" AS c2 FROM public.users u_0 WHERE NOT EXISTS (SELECT
    FROM public.gifts g_1 WHERE g_1."sender" > u_0."id") AND u_0."id" > 'low'::int8 AND u_0."id" <= 'high'::int8) q(c1, c2)
    LIMIT 100) q

