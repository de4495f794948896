-- == report
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_4.c1,
    inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3 FROM (SELECT o_1."id" AS c1, c_2."name" AS c2, c_2."id"
    AS c3 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (o_1."total" <
    ((0)::numeric)) AND (o_1."id" = (_key.v1))) inner_4 WHERE (inner_4.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_4.c1,
    inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3 FROM (SELECT o_1."id" AS c1, c_2."name" AS c2, c_2."id"
    AS c3 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (o_1."total" <
    ((0)::numeric)) AND (c_2."id" = (_key.v1))) inner_4 WHERE (inner_4.c3 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3,
    inner_4.c1 AS c4, inner_4.c2 AS c5 FROM (SELECT o_1."id" AS c1, c_2."name" AS c2, c_2."id" AS c3 FROM (public.orders o_1
    JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (o_1."total" < ((0)::numeric)) AND (o_1."id" =
    (_key.v1))) inner_4 WHERE (inner_4.c1 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3, inner_4.c1
    AS c4, inner_4.c2 AS c5 FROM (SELECT o_1."id" AS c1, c_2."name" AS c2, c_2."id" AS c3 FROM (public.orders o_1 JOIN
    public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (o_1."total" < ((0)::numeric)) AND (c_2."id" = (_key.v1)))
    inner_4 WHERE (inner_4.c3 = (_key.v1))) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2)
    AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "row_number") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2 FROM (SELECT inner_4.c1 AS c1, row_number() OVER
    (ORDER BY inner_4.c2, inner_4.c1) AS c2 FROM LATERAL (SELECT * FROM _inner f(c1, c2)) inner_4(c1, c2)) q_0) q(c1, c2)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3 FROM (SELECT
    o_1."id" AS c1, c_2."name" AS c2, c_2."id" AS c3 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" =
    o_1."customer_id")) WHERE (o_1."total" < ((0)::numeric))) inner_4) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c1 AS c2, inner_4.c3 AS c3 FROM (SELECT
    o_1."id" AS c1, c_2."name" AS c2, c_2."id" AS c3 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" =
    o_1."customer_id")) WHERE (o_1."total" < ((0)::numeric)) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8)))
    inner_4 WHERE ((inner_4.c1 > 'low'::int8 AND inner_4.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == grouped_report
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0)
    AS c1, inner_3.c1 AS c2 FROM (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders
    orders_1 WHERE (orders_1."customer_id" = (_key.v1)) GROUP BY orders_1."customer_id" HAVING ((sum(orders_1."total")) <
    ((0)::numeric))) inner_3 WHERE (inner_3.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS data, ARRAY[q.c2::text]::text[] AS
    values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2 FROM
    (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1 WHERE
    (orders_1."customer_id" IS NULL) GROUP BY orders_1."customer_id" HAVING ((sum(orders_1."total")) < ((0)::numeric)))
    inner_3 WHERE (inner_3.c1 IS NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3, q.c4, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2, inner_3.c1 AS c3,
    inner_3.c2 AS c4 FROM (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1
    WHERE (orders_1."customer_id" = (_key.v1)) GROUP BY orders_1."customer_id" HAVING ((sum(orders_1."total")) <
    ((0)::numeric))) inner_3 WHERE (inner_3.c1 = (_key.v1))) q WHERE _key.v1 IS NOT NULL UNION ALL SELECT q.c3, q.c4, q.c1
    AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2,
    inner_3.c1 AS c3, inner_3.c2 AS c4 FROM (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM
    public.orders orders_1 WHERE (orders_1."customer_id" IS NULL) GROUP BY orders_1."customer_id" HAVING
    ((sum(orders_1."total")) < ((0)::numeric))) inner_3 WHERE (inner_3.c1 IS NULL)) q WHERE _key.v1 IS NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id", q.c2 AS "rank") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2 FROM (SELECT inner_3.c1 AS c1, rank() OVER (ORDER BY
    inner_3.c2) AS c2 FROM LATERAL (SELECT * FROM _inner f(c1, c2)) inner_3(c1, c2)) q_0) q(c1, c2)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2 FROM (SELECT
    orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1 GROUP BY orders_1."customer_id"
    HAVING ((sum(orders_1."total")) < ((0)::numeric))) inner_3) q(c1, c2) LIMIT 100000) q

-- == unused_number
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT r_1.c1 AS c1 FROM (SELECT orders_2."id" AS c1, NULL::text AS c2 FROM
    (SELECT _in.v1::pg_catalog."numeric" AS "total", _in.v2::pg_catalog.int4 AS "id") orders_2 WHERE (orders_2."total" <
    ((0)::numeric))) r_1) q_0) q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT r_1.c1 AS c1 FROM (SELECT
    orders_2."id" AS c1, NULL::text AS c2 FROM public.orders orders_2 WHERE (orders_2."total" < ((0)::numeric))) r_1) q_0)
    q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT r_1.c1 AS c1 FROM (SELECT
    orders_2."id" AS c1, NULL::text AS c2 FROM public.orders orders_2 WHERE (orders_2."total" < ((0)::numeric)) AND
    ((orders_2."id" > 'low'::int8 AND orders_2."id" <= 'high'::int8))) r_1 WHERE ((r_1.c1 > 'low'::int8 AND r_1.c1 <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unused_rank
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0)
    AS c1, inner_4.c3 AS c2 FROM (SELECT orders_2."customer_id" AS c1, orders_2."total" AS c2, orders_2."id" AS c3 FROM
    public.orders orders_2 WHERE (orders_2."total" < ((0)::numeric)) AND (orders_2."id" = (_key.v1))) inner_4 WHERE
    (inner_4.c3 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3, q.c4, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c3 AS c2, inner_4.c1 AS c3,
    inner_4.c2 AS c4 FROM (SELECT orders_2."customer_id" AS c1, orders_2."total" AS c2, orders_2."id" AS c3 FROM
    public.orders orders_2 WHERE (orders_2."total" < ((0)::numeric)) AND (orders_2."id" = (_key.v1))) inner_4 WHERE
    (inner_4.c3 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "customer_id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1 FROM (SELECT r_1.c1 AS c1 FROM
    (SELECT DISTINCT inner_4.c1 AS c1, rank() OVER (ORDER BY inner_4.c2) AS c2 FROM LATERAL (SELECT * FROM _inner f(c1, c2))
    inner_4(c1, c2)) r_1) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c3 AS c2 FROM (SELECT
    orders_2."customer_id" AS c1, orders_2."total" AS c2, orders_2."id" AS c3 FROM public.orders orders_2 WHERE
    (orders_2."total" < ((0)::numeric))) inner_4) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_4.c1, inner_4.c2)::text, 0) AS c1, inner_4.c3 AS c2 FROM (SELECT
    orders_2."customer_id" AS c1, orders_2."total" AS c2, orders_2."id" AS c3 FROM public.orders orders_2 WHERE
    (orders_2."total" < ((0)::numeric)) AND ((orders_2."id" > 'low'::int8 AND orders_2."id" <= 'high'::int8))) inner_4 WHERE
    ((inner_4.c3 > 'low'::int8 AND inner_4.c3 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == worst
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0)
    AS c1, inner_3.c1 AS c2 FROM (SELECT orders_1."id" AS c1, orders_1."total" AS c2 FROM public.orders orders_1 WHERE
    (orders_1."total" < ((0)::numeric)) AND (orders_1."id" = (_key.v1))) inner_3 WHERE (inner_3.c1 = (_key.v1))) q(c1, c2)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3, q.c4, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2, inner_3.c1 AS c3,
    inner_3.c2 AS c4 FROM (SELECT orders_1."id" AS c1, orders_1."total" AS c2 FROM public.orders orders_1 WHERE
    (orders_1."total" < ((0)::numeric)) AND (orders_1."id" = (_key.v1))) inner_3 WHERE (inner_3.c1 = (_key.v1))) q WHERE
    _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM
    (SELECT q_0.c1 AS c1 FROM (SELECT inner_3.c1 AS c1 FROM LATERAL (SELECT * FROM _inner f(c1, c2)) inner_3(c1, c2) ORDER
    BY inner_3.c2, inner_3.c1 LIMIT (1)) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2 FROM (SELECT orders_1."id" AS
    c1, orders_1."total" AS c2 FROM public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric))) inner_3) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1, inner_3.c2)::text, 0) AS c1, inner_3.c1 AS c2 FROM (SELECT orders_1."id" AS
    c1, orders_1."total" AS c2 FROM public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric)) AND ((orders_1."id" >
    'low'::int8 AND orders_1."id" <= 'high'::int8))) inner_3 WHERE ((inner_3.c1 > 'low'::int8 AND inner_3.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == differ
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_19.c1)::text,
    0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3 FROM (SELECT NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT
    NULL::text AS c1, NULL::text AS c2, NULL::text AS c3, NULL::text AS c4, arm_7.c1 AS c5, NULL::int8 AS c6 FROM (SELECT
    arm_1.c1 AS c1, arm_1.c2 AS c2, arm_1.c3 AS c3, arm_1.c4 AS c4 FROM (SELECT orders_2."id" AS c1, orders_2."customer_id"
    AS c2, orders_2."total" AS c3, orders_2."status" AS c4 FROM public.orders orders_2 WHERE (orders_2."id" = (_key.v1)))
    arm_1 WHERE (arm_1.c1 = (_key.v1)) EXCEPT SELECT arm_4.c1 AS c1, arm_4.c2 AS c2, arm_4.c3 AS c3, arm_4.c4 AS c4 FROM
    (SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM
    public.copies copies_5 WHERE (copies_5."id" = (_key.v1))) arm_4 WHERE (arm_4.c1 = (_key.v1))) arm_7 WHERE (arm_7.c1 =
    (_key.v1))) d_17 WHERE (d_17.c5 = (_key.v1))) inner_19 WHERE (inner_19.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_19.c1)::text,
    0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3 FROM (SELECT NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT
    NULL::text AS c1, NULL::text AS c2, NULL::text AS c3, NULL::text AS c4, NULL::int8 AS c5, arm_15.c1 AS c6 FROM (SELECT
    arm_9.c1 AS c1, arm_9.c2 AS c2, arm_9.c3 AS c3, arm_9.c4 AS c4 FROM (SELECT copies_10."id" AS c1,
    copies_10."customer_id" AS c2, copies_10."total" AS c3, copies_10."status" AS c4 FROM public.copies copies_10 WHERE
    (copies_10."id" = (_key.v1))) arm_9 WHERE (arm_9.c1 = (_key.v1)) EXCEPT SELECT arm_12.c1 AS c1, arm_12.c2 AS c2,
    arm_12.c3 AS c3, arm_12.c4 AS c4 FROM (SELECT orders_13."id" AS c1, orders_13."customer_id" AS c2, orders_13."total" AS
    c3, orders_13."status" AS c4 FROM public.orders orders_13 WHERE (orders_13."id" = (_key.v1))) arm_12 WHERE (arm_12.c1 =
    (_key.v1))) arm_15 WHERE (arm_15.c1 = (_key.v1))) d_17 WHERE (d_17.c6 = (_key.v1))) inner_19 WHERE (inner_19.c3 =
    (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_19.c1)::text, 0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3, inner_19.c1 AS c4
    FROM (SELECT NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT NULL::text AS c1, NULL::text AS c2, NULL::text
    AS c3, NULL::text AS c4, arm_7.c1 AS c5, NULL::int8 AS c6 FROM (SELECT arm_1.c1 AS c1, arm_1.c2 AS c2, arm_1.c3 AS c3,
    arm_1.c4 AS c4 FROM (SELECT orders_2."id" AS c1, orders_2."customer_id" AS c2, orders_2."total" AS c3, orders_2."status"
    AS c4 FROM public.orders orders_2 WHERE (orders_2."id" = (_key.v1))) arm_1 WHERE (arm_1.c1 = (_key.v1)) EXCEPT SELECT
    arm_4.c1 AS c1, arm_4.c2 AS c2, arm_4.c3 AS c3, arm_4.c4 AS c4 FROM (SELECT copies_5."id" AS c1, copies_5."customer_id"
    AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5 WHERE (copies_5."id" = (_key.v1)))
    arm_4 WHERE (arm_4.c1 = (_key.v1))) arm_7 WHERE (arm_7.c1 = (_key.v1))) d_17 WHERE (d_17.c5 = (_key.v1))) inner_19 WHERE
    (inner_19.c2 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_19.c1)::text, 0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3, inner_19.c1 AS c4
    FROM (SELECT NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT NULL::text AS c1, NULL::text AS c2, NULL::text
    AS c3, NULL::text AS c4, NULL::int8 AS c5, arm_15.c1 AS c6 FROM (SELECT arm_9.c1 AS c1, arm_9.c2 AS c2, arm_9.c3 AS c3,
    arm_9.c4 AS c4 FROM (SELECT copies_10."id" AS c1, copies_10."customer_id" AS c2, copies_10."total" AS c3,
    copies_10."status" AS c4 FROM public.copies copies_10 WHERE (copies_10."id" = (_key.v1))) arm_9 WHERE (arm_9.c1 =
    (_key.v1)) EXCEPT SELECT arm_12.c1 AS c1, arm_12.c2 AS c2, arm_12.c3 AS c3, arm_12.c4 AS c4 FROM (SELECT orders_13."id"
    AS c1, orders_13."customer_id" AS c2, orders_13."total" AS c3, orders_13."status" AS c4 FROM public.orders orders_13
    WHERE (orders_13."id" = (_key.v1))) arm_12 WHERE (arm_12.c1 = (_key.v1))) arm_15 WHERE (arm_15.c1 = (_key.v1))) d_17
    WHERE (d_17.c6 = (_key.v1))) inner_19 WHERE (inner_19.c3 = (_key.v1))) q WHERE GREATEST((q.c2 IS NULL)::int * 2) >
    GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "count") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1 FROM (SELECT count(*) AS c1 FROM
    LATERAL (SELECT * FROM _inner f(c1)) inner_19(c1) HAVING ((count(*)) > (0))) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_19.c1)::text, 0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3 FROM (SELECT
    NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT NULL::text AS c1, NULL::text AS c2, NULL::text AS c3,
    NULL::text AS c4, arm_7.c1 AS c5, NULL::int8 AS c6 FROM (SELECT arm_1.c1 AS c1, arm_1.c2 AS c2, arm_1.c3 AS c3, arm_1.c4
    AS c4 FROM (SELECT orders_2."id" AS c1, orders_2."customer_id" AS c2, orders_2."total" AS c3, orders_2."status" AS c4
    FROM public.orders orders_2) arm_1 EXCEPT SELECT arm_4.c1 AS c1, arm_4.c2 AS c2, arm_4.c3 AS c3, arm_4.c4 AS c4 FROM
    (SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM
    public.copies copies_5) arm_4) arm_7 UNION ALL SELECT NULL::text AS c1, NULL::text AS c2, NULL::text AS c3, NULL::text
    AS c4, NULL::int8 AS c5, arm_15.c1 AS c6 FROM (SELECT arm_9.c1 AS c1, arm_9.c2 AS c2, arm_9.c3 AS c3, arm_9.c4 AS c4
    FROM (SELECT copies_10."id" AS c1, copies_10."customer_id" AS c2, copies_10."total" AS c3, copies_10."status" AS c4 FROM
    public.copies copies_10) arm_9 EXCEPT SELECT arm_12.c1 AS c1, arm_12.c2 AS c2, arm_12.c3 AS c3, arm_12.c4 AS c4 FROM
    (SELECT orders_13."id" AS c1, orders_13."customer_id" AS c2, orders_13."total" AS c3, orders_13."status" AS c4 FROM
    public.orders orders_13) arm_12) arm_15) d_17) inner_19) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_19.c1)::text, 0) AS c1, inner_19.c2 AS c2, inner_19.c3 AS c3 FROM (SELECT
    NULL::text AS c1, d_17.c5 AS c2, d_17.c6 AS c3 FROM (SELECT NULL::text AS c1, NULL::text AS c2, NULL::text AS c3,
    NULL::text AS c4, arm_7.c1 AS c5, NULL::int8 AS c6 FROM (SELECT arm_1.c1 AS c1, arm_1.c2 AS c2, arm_1.c3 AS c3, arm_1.c4
    AS c4 FROM (SELECT orders_2."id" AS c1, orders_2."customer_id" AS c2, orders_2."total" AS c3, orders_2."status" AS c4
    FROM public.orders orders_2 WHERE ((orders_2."id" > 'low'::int8 AND orders_2."id" <= 'high'::int8))) arm_1 WHERE
    ((arm_1.c1 > 'low'::int8 AND arm_1.c1 <= 'high'::int8)) EXCEPT SELECT arm_4.c1 AS c1, arm_4.c2 AS c2, arm_4.c3 AS c3,
    arm_4.c4 AS c4 FROM (SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status"
    AS c4 FROM public.copies copies_5 WHERE ((copies_5."id" > 'low'::int8 AND copies_5."id" <= 'high'::int8))) arm_4 WHERE
    ((arm_4.c1 > 'low'::int8 AND arm_4.c1 <= 'high'::int8))) arm_7 WHERE ((arm_7.c1 > 'low'::int8 AND arm_7.c1 <=
    'high'::int8))) d_17 WHERE ((d_17.c5 > 'low'::int8 AND d_17.c5 <= 'high'::int8))) inner_19 WHERE ((inner_19.c2 >
    'low'::int8 AND inner_19.c2 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == groups_differ
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1, inner_6.c2)::text, 0)
    AS c1, inner_6.c3 AS c2 FROM (SELECT a_1.c2 AS c1, b_3.c2 AS c2, COALESCE(a_1.c1, b_3.c1) AS c3 FROM ((SELECT
    orders_2."status" AS c1, count(*) AS c2 FROM public.orders orders_2 WHERE (orders_2."status" = (_key.v1)) GROUP BY
    orders_2."status") a_1 FULL JOIN (SELECT copies_4."status" AS c1, count(*) AS c2 FROM public.copies copies_4 WHERE
    (copies_4."status" = (_key.v1)) GROUP BY copies_4."status") b_3 ON (a_1.c1 = b_3.c1)) WHERE (a_1.c2 IS DISTINCT FROM
    b_3.c2) AND ((COALESCE(a_1.c1, b_3.c1)) = (_key.v1))) inner_6 WHERE (inner_6.c3 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1, inner_6.c2)::text, 0)
    AS c1, inner_6.c3 AS c2 FROM (SELECT a_1.c2 AS c1, b_3.c2 AS c2, COALESCE(a_1.c1, b_3.c1) AS c3 FROM ((SELECT
    orders_2."status" AS c1, count(*) AS c2 FROM public.orders orders_2 GROUP BY orders_2."status") a_1 FULL JOIN (SELECT
    copies_4."status" AS c1, count(*) AS c2 FROM public.copies copies_4 GROUP BY copies_4."status") b_3 ON (a_1.c1 =
    b_3.c1)) WHERE (a_1.c2 IS DISTINCT FROM b_3.c2) AND ((COALESCE(a_1.c1, b_3.c1)) IS NULL)) inner_6 WHERE (inner_6.c3 IS
    NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3, q.c4, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1, inner_6.c2)::text, 0) AS c1, inner_6.c3 AS c2, inner_6.c1 AS c3,
    inner_6.c2 AS c4 FROM (SELECT a_1.c2 AS c1, b_3.c2 AS c2, COALESCE(a_1.c1, b_3.c1) AS c3 FROM ((SELECT orders_2."status"
    AS c1, count(*) AS c2 FROM public.orders orders_2 WHERE (orders_2."status" = (_key.v1)) GROUP BY orders_2."status") a_1
    FULL JOIN (SELECT copies_4."status" AS c1, count(*) AS c2 FROM public.copies copies_4 WHERE (copies_4."status" =
    (_key.v1)) GROUP BY copies_4."status") b_3 ON (a_1.c1 = b_3.c1)) WHERE (a_1.c2 IS DISTINCT FROM b_3.c2) AND
    ((COALESCE(a_1.c1, b_3.c1)) = (_key.v1))) inner_6 WHERE (inner_6.c3 = (_key.v1))) q WHERE _key.v1 IS NOT NULL UNION ALL
    SELECT q.c3, q.c4, q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1, inner_6.c2)::text, 0) AS c1,
    inner_6.c3 AS c2, inner_6.c1 AS c3, inner_6.c2 AS c4 FROM (SELECT a_1.c2 AS c1, b_3.c2 AS c2, COALESCE(a_1.c1, b_3.c1)
    AS c3 FROM ((SELECT orders_2."status" AS c1, count(*) AS c2 FROM public.orders orders_2 GROUP BY orders_2."status") a_1
    FULL JOIN (SELECT copies_4."status" AS c1, count(*) AS c2 FROM public.copies copies_4 GROUP BY copies_4."status") b_3 ON
    (a_1.c1 = b_3.c1)) WHERE (a_1.c2 IS DISTINCT FROM b_3.c2) AND ((COALESCE(a_1.c1, b_3.c1)) IS NULL)) inner_6 WHERE
    (inner_6.c3 IS NULL)) q WHERE _key.v1 IS NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "sum") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1 FROM (SELECT sum(((COALESCE(inner_6.c1,
    ((0)::bigint))) - (COALESCE(inner_6.c2, ((0)::bigint))))) AS c1 FROM LATERAL (SELECT * FROM _inner f(c1, c2))
    inner_6(c1, c2) HAVING ((sum(((COALESCE(inner_6.c1, ((0)::bigint))) - (COALESCE(inner_6.c2, ((0)::bigint)))))) <>
    ((0)::numeric))) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_6.c1, inner_6.c2)::text, 0) AS c1, inner_6.c3 AS c2 FROM (SELECT a_1.c2 AS c1,
    b_3.c2 AS c2, COALESCE(a_1.c1, b_3.c1) AS c3 FROM ((SELECT orders_2."status" AS c1, count(*) AS c2 FROM public.orders
    orders_2 GROUP BY orders_2."status") a_1 FULL JOIN (SELECT copies_4."status" AS c1, count(*) AS c2 FROM public.copies
    copies_4 GROUP BY copies_4."status") b_3 ON (a_1.c1 = b_3.c1)) WHERE (a_1.c2 IS DISTINCT FROM b_3.c2)) inner_6) q(c1,
    c2) LIMIT 100000) q

-- == few_orphans
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0)
    AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3 FROM (SELECT NULL::text AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM
    public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM public.customers c_4 WHERE (c_4."id" = o_2."customer_id") AND
    (c_4."name" > o_2."status")))) AND (o_2."id" = (_key.v1))) inner_6 WHERE (inner_6.c2 = (_key.v1))) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0)
    AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3 FROM (SELECT NULL::text AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM
    public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM public.customers c_4 WHERE (c_4."id" = o_2."customer_id") AND
    (c_4."name" > o_2."status")))) AND (o_2."customer_id" = (_key.v1))) inner_6 WHERE (inner_6.c3 = (_key.v1))) q(c1, c2,
    c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0) AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3, inner_6.c1 AS c4 FROM
    (SELECT NULL::text AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM
    public.customers c_4 WHERE (c_4."id" = o_2."customer_id") AND (c_4."name" > o_2."status")))) AND (o_2."id" = (_key.v1)))
    inner_6 WHERE (inner_6.c2 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0) AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3, inner_6.c1 AS c4 FROM
    (SELECT NULL::text AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM
    public.customers c_4 WHERE (c_4."id" = o_2."customer_id") AND (c_4."name" > o_2."status")))) AND (o_2."customer_id" =
    (_key.v1))) inner_6 WHERE (inner_6.c3 = (_key.v1))) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS
    NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM
    (SELECT FROM (SELECT WHERE (((SELECT count(*) AS c1 FROM LATERAL (SELECT * FROM _inner f(c1)) inner_6(c1))) <= (2)))
    q_0) q) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0) AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3 FROM (SELECT NULL::text
    AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM public.customers
    c_4 WHERE (c_4."id" = o_2."customer_id") AND (c_4."name" > o_2."status"))))) inner_6) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_6.c1)::text, 0) AS c1, inner_6.c2 AS c2, inner_6.c3 AS c3 FROM (SELECT NULL::text
    AS c1, o_2."id" AS c2, o_2."customer_id" AS c3 FROM public.orders o_2 WHERE (NOT (EXISTS (SELECT FROM public.customers
    c_4 WHERE (c_4."id" = o_2."customer_id") AND (c_4."name" > o_2."status")))) AND ((o_2."id" > 'low'::int8 AND o_2."id" <=
    'high'::int8))) inner_6 WHERE ((inner_6.c2 > 'low'::int8 AND inner_6.c2 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == some_status
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "count")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    WITH one AS (SELECT status FROM orders WHERE status IS NOT NULL LIMIT 1)
    SELECT count(status) FROM one HAVING count(status) = 0

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT q_1.c1 AS c1, q_1.c2 AS c2 FROM (SELECT one_2.c1 AS c1, one_2.c2 AS c2 FROM (SELECT
    orders_3."status" AS c1, orders_3."id" AS c2 FROM public.orders orders_3 WHERE (orders_3."status" IS NOT NULL)) one_2
    WHERE (one_2.c1 IS NOT NULL)) q_1) q(c1, c2) LIMIT 100) q

-- == not_constant
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "n") r)::text
    AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM (SELECT count(DISTINCT status) AS n FROM orders) s WHERE n = 1

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT s_1.c1 AS c1, s_1.c2 AS c2 FROM (SELECT orders_2."status" AS c1,
    orders_2."id" AS c2 FROM public.orders orders_2 WHERE (orders_2."status" IS NOT NULL)) s_1 LIMIT 1) TABLE _first UNION
    ALL (SELECT * FROM (SELECT s_1.c1 AS c1, s_1.c2 AS c2 FROM (SELECT orders_2."status" AS c1, orders_2."id" AS c2 FROM
    public.orders orders_2 WHERE (orders_2."status" IS NOT NULL)) s_1) other WHERE NOT other.c1 = (SELECT c1 FROM _first)
    LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == varied
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT *,
    0::int8 AS total FROM (SELECT WHERE (
    (SELECT count(DISTINCT total) FROM orders) > 1

    )) q LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT sub_1.c1 AS c1, sub_1.c2 AS c2 FROM (SELECT orders_2."total" AS c1,
    orders_2."id" AS c2 FROM public.orders orders_2 WHERE (orders_2."total" IS NOT NULL)) sub_1 LIMIT 1) TABLE _first UNION
    ALL (SELECT * FROM (SELECT sub_1.c1 AS c1, sub_1.c2 AS c2 FROM (SELECT orders_2."total" AS c1, orders_2."id" AS c2 FROM
    public.orders orders_2 WHERE (orders_2."total" IS NOT NULL)) sub_1) other WHERE NOT other.c1 = (SELECT c1 FROM _first)
    LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == tested_later
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "holds")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM (SELECT count(DISTINCT status) > 1 AS holds FROM orders) s WHERE NOT (holds = true)

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT s_1.c1 AS c1, s_1.c2 AS c2 FROM (SELECT orders_2."status" AS c1,
    orders_2."id" AS c2 FROM public.orders orders_2 WHERE (orders_2."status" IS NOT NULL)) s_1 LIMIT 1) TABLE _first UNION
    ALL (SELECT * FROM (SELECT s_1.c1 AS c1, s_1.c2 AS c2 FROM (SELECT orders_2."status" AS c1, orders_2."id" AS c2 FROM
    public.orders orders_2 WHERE (orders_2."status" IS NOT NULL)) s_1) other WHERE NOT other.c1 = (SELECT c1 FROM _first)
    LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == two_figures
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_22.c1,
    stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS c1, stacked_22.c5 AS c2, stacked_22.c6 AS c3 FROM (SELECT
    inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4, inner_18.c3 AS c5, NULL::int8 AS c6 FROM (SELECT
    NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1, arm_2.c2 AS c2, arm_2.c3 AS c3, arm_2.c4 AS c4
    FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2, orders_3."total" AS c3, orders_3."status" AS c4 FROM
    public.orders orders_3 WHERE (orders_3."id" = (_key.v1))) arm_2 WHERE (arm_2.c1 = (_key.v1)) EXCEPT SELECT arm_5.c1 AS
    c1, arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4 FROM (SELECT copies_6."id" AS c1, copies_6."customer_id" AS c2,
    copies_6."total" AS c3, copies_6."status" AS c4 FROM public.copies copies_6 WHERE (copies_6."id" = (_key.v1))) arm_5
    WHERE (arm_5.c1 = (_key.v1))) x_8 WHERE (x_8.c1 = (_key.v1))) inner_18 WHERE (inner_18.c3 = (_key.v1)) UNION ALL SELECT
    NULL AS c1, NULL AS c2, inner_19.c1 AS c3, inner_19.c2 AS c4, NULL::int8 AS c5, inner_19.c3 AS c6 FROM (SELECT
    NULL::text AS c1, true AS c2, y_16.c1 AS c3 FROM (SELECT arm_10.c1 AS c1, arm_10.c2 AS c2, arm_10.c3 AS c3, arm_10.c4 AS
    c4 FROM (SELECT copies_11."id" AS c1, copies_11."customer_id" AS c2, copies_11."total" AS c3, copies_11."status" AS c4
    FROM public.copies copies_11) arm_10 EXCEPT SELECT arm_13.c1 AS c1, arm_13.c2 AS c2, arm_13.c3 AS c3, arm_13.c4 AS c4
    FROM (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2, orders_14."total" AS c3, orders_14."status" AS c4 FROM
    public.orders orders_14) arm_13) y_16) inner_19 WHERE (false)) stacked_22 WHERE (stacked_22.c5 = (_key.v1))) q(c1, c2,
    c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_22.c1,
    stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS c1, stacked_22.c5 AS c2, stacked_22.c6 AS c3 FROM (SELECT
    inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4, inner_18.c3 AS c5, NULL::int8 AS c6 FROM (SELECT
    NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1, arm_2.c2 AS c2, arm_2.c3 AS c3, arm_2.c4 AS c4
    FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2, orders_3."total" AS c3, orders_3."status" AS c4 FROM
    public.orders orders_3) arm_2 EXCEPT SELECT arm_5.c1 AS c1, arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4 FROM (SELECT
    copies_6."id" AS c1, copies_6."customer_id" AS c2, copies_6."total" AS c3, copies_6."status" AS c4 FROM public.copies
    copies_6) arm_5) x_8) inner_18 WHERE (false) UNION ALL SELECT NULL AS c1, NULL AS c2, inner_19.c1 AS c3, inner_19.c2 AS
    c4, NULL::int8 AS c5, inner_19.c3 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, y_16.c1 AS c3 FROM (SELECT arm_10.c1
    AS c1, arm_10.c2 AS c2, arm_10.c3 AS c3, arm_10.c4 AS c4 FROM (SELECT copies_11."id" AS c1, copies_11."customer_id" AS
    c2, copies_11."total" AS c3, copies_11."status" AS c4 FROM public.copies copies_11 WHERE (copies_11."id" = (_key.v1)))
    arm_10 WHERE (arm_10.c1 = (_key.v1)) EXCEPT SELECT arm_13.c1 AS c1, arm_13.c2 AS c2, arm_13.c3 AS c3, arm_13.c4 AS c4
    FROM (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2, orders_14."total" AS c3, orders_14."status" AS c4 FROM
    public.orders orders_14 WHERE (orders_14."id" = (_key.v1))) arm_13 WHERE (arm_13.c1 = (_key.v1))) y_16 WHERE (y_16.c1 =
    (_key.v1))) inner_19 WHERE (inner_19.c3 = (_key.v1))) stacked_22 WHERE (stacked_22.c6 = (_key.v1))) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c6, q.c7, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_22.c1, stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS
    c1, stacked_22.c5 AS c2, stacked_22.c6 AS c3, stacked_22.c1 AS c4, stacked_22.c2 AS c5, stacked_22.c3 AS c6,
    stacked_22.c4 AS c7 FROM (SELECT inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4, inner_18.c3 AS c5,
    NULL::int8 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1, arm_2.c2 AS c2,
    arm_2.c3 AS c3, arm_2.c4 AS c4 FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2, orders_3."total" AS c3,
    orders_3."status" AS c4 FROM public.orders orders_3 WHERE (orders_3."id" = (_key.v1))) arm_2 WHERE (arm_2.c1 =
    (_key.v1)) EXCEPT SELECT arm_5.c1 AS c1, arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4 FROM (SELECT copies_6."id" AS
    c1, copies_6."customer_id" AS c2, copies_6."total" AS c3, copies_6."status" AS c4 FROM public.copies copies_6 WHERE
    (copies_6."id" = (_key.v1))) arm_5 WHERE (arm_5.c1 = (_key.v1))) x_8 WHERE (x_8.c1 = (_key.v1))) inner_18 WHERE
    (inner_18.c3 = (_key.v1)) UNION ALL SELECT NULL AS c1, NULL AS c2, inner_19.c1 AS c3, inner_19.c2 AS c4, NULL::int8 AS
    c5, inner_19.c3 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, y_16.c1 AS c3 FROM (SELECT arm_10.c1 AS c1, arm_10.c2
    AS c2, arm_10.c3 AS c3, arm_10.c4 AS c4 FROM (SELECT copies_11."id" AS c1, copies_11."customer_id" AS c2,
    copies_11."total" AS c3, copies_11."status" AS c4 FROM public.copies copies_11) arm_10 EXCEPT SELECT arm_13.c1 AS c1,
    arm_13.c2 AS c2, arm_13.c3 AS c3, arm_13.c4 AS c4 FROM (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2,
    orders_14."total" AS c3, orders_14."status" AS c4 FROM public.orders orders_14) arm_13) y_16) inner_19 WHERE (false))
    stacked_22 WHERE (stacked_22.c5 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c6, q.c7, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_22.c1, stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS c1,
    stacked_22.c5 AS c2, stacked_22.c6 AS c3, stacked_22.c1 AS c4, stacked_22.c2 AS c5, stacked_22.c3 AS c6, stacked_22.c4
    AS c7 FROM (SELECT inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4, inner_18.c3 AS c5, NULL::int8 AS c6
    FROM (SELECT NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1, arm_2.c2 AS c2, arm_2.c3 AS c3,
    arm_2.c4 AS c4 FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2, orders_3."total" AS c3, orders_3."status"
    AS c4 FROM public.orders orders_3) arm_2 EXCEPT SELECT arm_5.c1 AS c1, arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4
    FROM (SELECT copies_6."id" AS c1, copies_6."customer_id" AS c2, copies_6."total" AS c3, copies_6."status" AS c4 FROM
    public.copies copies_6) arm_5) x_8) inner_18 WHERE (false) UNION ALL SELECT NULL AS c1, NULL AS c2, inner_19.c1 AS c3,
    inner_19.c2 AS c4, NULL::int8 AS c5, inner_19.c3 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, y_16.c1 AS c3 FROM
    (SELECT arm_10.c1 AS c1, arm_10.c2 AS c2, arm_10.c3 AS c3, arm_10.c4 AS c4 FROM (SELECT copies_11."id" AS c1,
    copies_11."customer_id" AS c2, copies_11."total" AS c3, copies_11."status" AS c4 FROM public.copies copies_11 WHERE
    (copies_11."id" = (_key.v1))) arm_10 WHERE (arm_10.c1 = (_key.v1)) EXCEPT SELECT arm_13.c1 AS c1, arm_13.c2 AS c2,
    arm_13.c3 AS c3, arm_13.c4 AS c4 FROM (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2, orders_14."total" AS
    c3, orders_14."status" AS c4 FROM public.orders orders_14 WHERE (orders_14."id" = (_key.v1))) arm_13 WHERE (arm_13.c1 =
    (_key.v1))) y_16 WHERE (y_16.c1 = (_key.v1))) inner_19 WHERE (inner_19.c3 = (_key.v1))) stacked_22 WHERE (stacked_22.c6
    = (_key.v1))) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL
    OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT )
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT FROM (SELECT WHERE ((((SELECT count(*) AS c1 FROM LATERAL
    (SELECT * FROM (SELECT c1 FROM _inner _all(c1, c2) WHERE c2) f(c1)) inner_18(c1))) + ((SELECT count(*) AS c1 FROM
    LATERAL (SELECT * FROM (SELECT c3 FROM _inner _all(c1, c2, c3, c4) WHERE c4) f(c1)) inner_19(c1)))) > (0))) q_0) q) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_22.c1, stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS c1,
    stacked_22.c5 AS c2, stacked_22.c6 AS c3 FROM (SELECT inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4,
    inner_18.c3 AS c5, NULL::int8 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1,
    arm_2.c2 AS c2, arm_2.c3 AS c3, arm_2.c4 AS c4 FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2,
    orders_3."total" AS c3, orders_3."status" AS c4 FROM public.orders orders_3) arm_2 EXCEPT SELECT arm_5.c1 AS c1,
    arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4 FROM (SELECT copies_6."id" AS c1, copies_6."customer_id" AS c2,
    copies_6."total" AS c3, copies_6."status" AS c4 FROM public.copies copies_6) arm_5) x_8) inner_18 UNION ALL SELECT NULL
    AS c1, NULL AS c2, inner_19.c1 AS c3, inner_19.c2 AS c4, NULL::int8 AS c5, inner_19.c3 AS c6 FROM (SELECT NULL::text AS
    c1, true AS c2, y_16.c1 AS c3 FROM (SELECT arm_10.c1 AS c1, arm_10.c2 AS c2, arm_10.c3 AS c3, arm_10.c4 AS c4 FROM
    (SELECT copies_11."id" AS c1, copies_11."customer_id" AS c2, copies_11."total" AS c3, copies_11."status" AS c4 FROM
    public.copies copies_11) arm_10 EXCEPT SELECT arm_13.c1 AS c1, arm_13.c2 AS c2, arm_13.c3 AS c3, arm_13.c4 AS c4 FROM
    (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2, orders_14."total" AS c3, orders_14."status" AS c4 FROM
    public.orders orders_14) arm_13) y_16) inner_19) stacked_22) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_22.c1, stacked_22.c2, stacked_22.c3, stacked_22.c4)::text, 0) AS c1,
    stacked_22.c5 AS c2, stacked_22.c6 AS c3 FROM (SELECT inner_18.c1 AS c1, inner_18.c2 AS c2, NULL AS c3, NULL AS c4,
    inner_18.c3 AS c5, NULL::int8 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, x_8.c1 AS c3 FROM (SELECT arm_2.c1 AS c1,
    arm_2.c2 AS c2, arm_2.c3 AS c3, arm_2.c4 AS c4 FROM (SELECT orders_3."id" AS c1, orders_3."customer_id" AS c2,
    orders_3."total" AS c3, orders_3."status" AS c4 FROM public.orders orders_3 WHERE ((orders_3."id" > 'low'::int8 AND
    orders_3."id" <= 'high'::int8))) arm_2 WHERE ((arm_2.c1 > 'low'::int8 AND arm_2.c1 <= 'high'::int8)) EXCEPT SELECT
    arm_5.c1 AS c1, arm_5.c2 AS c2, arm_5.c3 AS c3, arm_5.c4 AS c4 FROM (SELECT copies_6."id" AS c1, copies_6."customer_id"
    AS c2, copies_6."total" AS c3, copies_6."status" AS c4 FROM public.copies copies_6 WHERE ((copies_6."id" > 'low'::int8
    AND copies_6."id" <= 'high'::int8))) arm_5 WHERE ((arm_5.c1 > 'low'::int8 AND arm_5.c1 <= 'high'::int8))) x_8 WHERE
    ((x_8.c1 > 'low'::int8 AND x_8.c1 <= 'high'::int8))) inner_18 WHERE ((inner_18.c3 > 'low'::int8 AND inner_18.c3 <=
    'high'::int8)) UNION ALL SELECT NULL AS c1, NULL AS c2, inner_19.c1 AS c3, inner_19.c2 AS c4, NULL::int8 AS c5,
    inner_19.c3 AS c6 FROM (SELECT NULL::text AS c1, true AS c2, y_16.c1 AS c3 FROM (SELECT arm_10.c1 AS c1, arm_10.c2 AS
    c2, arm_10.c3 AS c3, arm_10.c4 AS c4 FROM (SELECT copies_11."id" AS c1, copies_11."customer_id" AS c2, copies_11."total"
    AS c3, copies_11."status" AS c4 FROM public.copies copies_11) arm_10 EXCEPT SELECT arm_13.c1 AS c1, arm_13.c2 AS c2,
    arm_13.c3 AS c3, arm_13.c4 AS c4 FROM (SELECT orders_14."id" AS c1, orders_14."customer_id" AS c2, orders_14."total" AS
    c3, orders_14."status" AS c4 FROM public.orders orders_14) arm_13) y_16) inner_19 WHERE (false)) stacked_22 WHERE
    ((stacked_22.c5 > 'low'::int8 AND stacked_22.c5 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == two_reports
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_12.c1,
    stacked_12.c2, stacked_12.c3, stacked_12.c4, stacked_12.c5, stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2,
    stacked_12.c8 AS c3 FROM (SELECT inner_8.c1 AS c1, inner_8.c2 AS c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS
    c6, inner_8.c1 AS c7, NULL::int8 AS c8 FROM (SELECT orders_1."id" AS c1, orders_1."status" AS c2, true AS c3 FROM
    public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric)) AND (orders_1."id" = (_key.v1))) inner_8 WHERE
    (inner_8.c1 = (_key.v1)) UNION ALL SELECT NULL AS c1, NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2 AS c5,
    inner_9.c3 AS c6, NULL::int8 AS c7, inner_9.c1 AS c8 FROM (SELECT customers_4."id" AS c1, customers_4."name" AS c2, true
    AS c3 FROM public.customers customers_4 WHERE (customers_4."name" > (('c')::text))) inner_9 WHERE (false)) stacked_12
    WHERE (stacked_12.c7 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_12.c1,
    stacked_12.c2, stacked_12.c3, stacked_12.c4, stacked_12.c5, stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2,
    stacked_12.c8 AS c3 FROM (SELECT inner_8.c1 AS c1, inner_8.c2 AS c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS
    c6, inner_8.c1 AS c7, NULL::int8 AS c8 FROM (SELECT orders_1."id" AS c1, orders_1."status" AS c2, true AS c3 FROM
    public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric))) inner_8 WHERE (false) UNION ALL SELECT NULL AS c1,
    NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2 AS c5, inner_9.c3 AS c6, NULL::int8 AS c7, inner_9.c1 AS c8 FROM
    (SELECT customers_4."id" AS c1, customers_4."name" AS c2, true AS c3 FROM public.customers customers_4 WHERE
    (customers_4."name" > (('c')::text)) AND (customers_4."id" = (_key.v1))) inner_9 WHERE (inner_9.c1 = (_key.v1)))
    stacked_12 WHERE (stacked_12.c8 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c6, q.c7, q.c8, q.c9,
    q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(stacked_12.c1, stacked_12.c2, stacked_12.c3, stacked_12.c4,
    stacked_12.c5, stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2, stacked_12.c8 AS c3, stacked_12.c1 AS c4,
    stacked_12.c2 AS c5, stacked_12.c3 AS c6, stacked_12.c4 AS c7, stacked_12.c5 AS c8, stacked_12.c6 AS c9 FROM (SELECT
    inner_8.c1 AS c1, inner_8.c2 AS c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS c6, inner_8.c1 AS c7, NULL::int8
    AS c8 FROM (SELECT orders_1."id" AS c1, orders_1."status" AS c2, true AS c3 FROM public.orders orders_1 WHERE
    (orders_1."total" < ((0)::numeric)) AND (orders_1."id" = (_key.v1))) inner_8 WHERE (inner_8.c1 = (_key.v1)) UNION ALL
    SELECT NULL AS c1, NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2 AS c5, inner_9.c3 AS c6, NULL::int8 AS c7,
    inner_9.c1 AS c8 FROM (SELECT customers_4."id" AS c1, customers_4."name" AS c2, true AS c3 FROM public.customers
    customers_4 WHERE (customers_4."name" > (('c')::text))) inner_9 WHERE (false)) stacked_12 WHERE (stacked_12.c7 =
    (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c5, q.c6, q.c7, q.c8, q.c9, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_12.c1, stacked_12.c2, stacked_12.c3, stacked_12.c4, stacked_12.c5,
    stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2, stacked_12.c8 AS c3, stacked_12.c1 AS c4, stacked_12.c2 AS c5,
    stacked_12.c3 AS c6, stacked_12.c4 AS c7, stacked_12.c5 AS c8, stacked_12.c6 AS c9 FROM (SELECT inner_8.c1 AS c1,
    inner_8.c2 AS c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS c6, inner_8.c1 AS c7, NULL::int8 AS c8 FROM (SELECT
    orders_1."id" AS c1, orders_1."status" AS c2, true AS c3 FROM public.orders orders_1 WHERE (orders_1."total" <
    ((0)::numeric))) inner_8 WHERE (false) UNION ALL SELECT NULL AS c1, NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2
    AS c5, inner_9.c3 AS c6, NULL::int8 AS c7, inner_9.c1 AS c8 FROM (SELECT customers_4."id" AS c1, customers_4."name" AS
    c2, true AS c3 FROM public.customers customers_4 WHERE (customers_4."name" > (('c')::text)) AND (customers_4."id" =
    (_key.v1))) inner_9 WHERE (inner_9.c1 = (_key.v1))) stacked_12 WHERE (stacked_12.c8 = (_key.v1))) q WHERE GREATEST((q.c2
    IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id", q.c2 AS "row_number", q.c3 AS "status") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_6.c1 AS c1,
    q_6.c2 AS c2, q_6.c3 AS c3 FROM (SELECT arm_0.c1 AS c1, arm_0.c2 AS c2, arm_0.c3 AS c3 FROM (SELECT inner_8.c1 AS c1,
    row_number() OVER (ORDER BY inner_8.c1) AS c2, inner_8.c2 AS c3 FROM LATERAL (SELECT * FROM (SELECT c1, c2 FROM _inner
    _all(c1, c2, c3) WHERE c3) f(c1, c2)) inner_8(c1, c2)) arm_0 UNION ALL SELECT arm_3.c1 AS c1, arm_3.c2 AS c2, arm_3.c3
    AS c3 FROM (SELECT inner_9.c1 AS c1, row_number() OVER (ORDER BY inner_9.c1) AS c2, inner_9.c2 AS c3 FROM LATERAL
    (SELECT * FROM (SELECT c4, c5 FROM _inner _all(c1, c2, c3, c4, c5, c6) WHERE c6) f(c1, c2)) inner_9(c1, c2)) arm_3) q_6)
    q(c1, c2, c3)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_12.c1, stacked_12.c2, stacked_12.c3, stacked_12.c4, stacked_12.c5,
    stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2, stacked_12.c8 AS c3 FROM (SELECT inner_8.c1 AS c1, inner_8.c2 AS
    c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS c6, inner_8.c1 AS c7, NULL::int8 AS c8 FROM (SELECT orders_1."id"
    AS c1, orders_1."status" AS c2, true AS c3 FROM public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric)))
    inner_8 UNION ALL SELECT NULL AS c1, NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2 AS c5, inner_9.c3 AS c6,
    NULL::int8 AS c7, inner_9.c1 AS c8 FROM (SELECT customers_4."id" AS c1, customers_4."name" AS c2, true AS c3 FROM
    public.customers customers_4 WHERE (customers_4."name" > (('c')::text))) inner_9) stacked_12) q(c1, c2, c3) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(stacked_12.c1, stacked_12.c2, stacked_12.c3, stacked_12.c4, stacked_12.c5,
    stacked_12.c6)::text, 0) AS c1, stacked_12.c7 AS c2, stacked_12.c8 AS c3 FROM (SELECT inner_8.c1 AS c1, inner_8.c2 AS
    c2, inner_8.c3 AS c3, NULL AS c4, NULL AS c5, NULL AS c6, inner_8.c1 AS c7, NULL::int8 AS c8 FROM (SELECT orders_1."id"
    AS c1, orders_1."status" AS c2, true AS c3 FROM public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric)) AND
    ((orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))) inner_8 WHERE ((inner_8.c1 > 'low'::int8 AND
    inner_8.c1 <= 'high'::int8)) UNION ALL SELECT NULL AS c1, NULL AS c2, NULL AS c3, inner_9.c1 AS c4, inner_9.c2 AS c5,
    inner_9.c3 AS c6, NULL::int8 AS c7, inner_9.c1 AS c8 FROM (SELECT customers_4."id" AS c1, customers_4."name" AS c2, true
    AS c3 FROM public.customers customers_4 WHERE (customers_4."name" > (('c')::text))) inner_9 WHERE (false)) stacked_12
    WHERE ((stacked_12.c7 > 'low'::int8 AND stacked_12.c7 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == counts_differ
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[])) WITH
    ORDINALITY _in(v1, n), LATERAL (SELECT ARRAY[count(*)::text]::text[] FROM public.orders orders_2 WHERE _in.v1::bool
    OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[])) WITH
    ORDINALITY _in(v1, n), LATERAL (SELECT ARRAY[count(*)::text]::text[] FROM public.copies copies_4 WHERE _in.v1::bool
    OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS
    "sum") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT (CASE WHEN ((totals_6.c1 > (('0')::int8)) OR
    (totals_6.c2 > (('0')::int8))) THEN (abs(((CASE WHEN (totals_6.c1 > (('0')::int8)) THEN totals_6.c1 ELSE (NULL) END) -
    (CASE WHEN (totals_6.c2 > (('0')::int8)) THEN totals_6.c2 ELSE (NULL) END)))) ELSE (NULL) END)::numeric AS c1 FROM
    (SELECT _in.v1::int8 AS c1, _in.v2::int8 AS c2) totals_6 WHERE (((CASE WHEN ((totals_6.c1 > (('0')::int8)) OR
    (totals_6.c2 > (('0')::int8))) THEN (abs(((CASE WHEN (totals_6.c1 > (('0')::int8)) THEN totals_6.c1 ELSE (NULL) END) -
    (CASE WHEN (totals_6.c2 > (('0')::int8)) THEN totals_6.c2 ELSE (NULL) END)))) ELSE (NULL) END)::numeric) <>
    ((0)::numeric))) q(c1) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sum")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1 FROM
    (SELECT sum((abs((a_1.c2 - b_3.c2)))) AS c1 FROM ((SELECT 1 AS c1, count(*) AS c2 FROM public.orders orders_2 GROUP BY
    ((1)::int)) a_1 FULL JOIN (SELECT 1 AS c1, count(*) AS c2 FROM public.copies copies_4 GROUP BY ((1)::int)) b_3 ON
    (a_1.c1 = b_3.c1)) HAVING ((sum((abs((a_1.c2 - b_3.c2))))) <> ((0)::numeric))) q_0) q(c1) LIMIT 100000) q

-- == every_row
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "max")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT max(total) FROM orders HAVING max(total) > 100

    ) q(c1) LIMIT 100000) q

