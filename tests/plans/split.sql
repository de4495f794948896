-- == report
-- lowered
    SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT o_0."id" AS c1, row_number() OVER (ORDER BY c_1."name", o_0."id") AS c2
    FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE o_0."total" <
    0::pg_catalog."numeric") s1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2,
    s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3 FROM (SELECT c_1."id" AS c1, c_1."name" AS c2, o_0."id" AS
    c3 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE o_0."total" <
    0::pg_catalog."numeric") s1 WHERE s1.c3 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2,
    s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3 FROM (SELECT c_1."id" AS c1, c_1."name" AS c2, o_0."id" AS
    c3 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE o_0."total" <
    0::pg_catalog."numeric") s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3, s1.c2
    AS c4, s1.c3 AS c5 FROM (SELECT c_1."id" AS c1, c_1."name" AS c2, o_0."id" AS c3 FROM (public.orders o_0 JOIN
    public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE o_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c3 =
    _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3, s1.c2 AS c4, s1.c3
    AS c5 FROM (SELECT c_1."id" AS c1, c_1."name" AS c2, o_0."id" AS c3 FROM (public.orders o_0 JOIN public.customers c_1 ON
    c_1."id" = o_0."customer_id") WHERE o_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c1 = _key.v1) q WHERE
    GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "row_number") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT s1.c2 AS c1, s1.c1 AS c2 FROM (SELECT row_number() OVER (ORDER BY inner_3.c1,
    inner_3.c2) AS c1, inner_3.c2 AS c2 FROM _inner inner_3) s1) q(c1, c2)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3 FROM (SELECT c_1."id"
    AS c1, c_1."name" AS c2, o_0."id" AS c3 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" =
    o_0."customer_id") WHERE o_0."total" < 0::pg_catalog."numeric") s1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c3 AS c2, s1.c1 AS c3 FROM (SELECT c_1."id"
    AS c1, c_1."name" AS c2, o_0."id" AS c3 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" =
    o_0."customer_id") WHERE o_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c3 > 'low'::int8 AND s1.c3 <= 'high'::int8)
    q(c1, c2, c3) LIMIT 100) q

-- == grouped_report
-- lowered
    SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT orders_0."customer_id" AS c1, rank() OVER (ORDER BY sum(orders_0."total"))
    AS c2 FROM public.orders orders_0 GROUP BY orders_0."customer_id" HAVING sum(orders_0."total") <
    0::pg_catalog."numeric") s1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text,
    0) AS c1, s1.c2 AS c2 FROM (SELECT sum(orders_0."total") AS c1, orders_0."customer_id" AS c2 FROM public.orders orders_0
    WHERE orders_0."customer_id" = _key.v1 GROUP BY orders_0."customer_id" HAVING sum(orders_0."total") <
    0::pg_catalog."numeric") s1 WHERE s1.c2 = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS data, ARRAY[q.c2::text]::text[] AS
    values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2 FROM (SELECT
    sum(orders_0."total") AS c1, orders_0."customer_id" AS c2 FROM public.orders orders_0 WHERE orders_0."customer_id" IS
    NULL GROUP BY orders_0."customer_id" HAVING sum(orders_0."total") < 0::pg_catalog."numeric") s1 WHERE s1.c2 IS NULL)
    q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2, s1.c1 AS c3, s1.c2
    AS c4 FROM (SELECT sum(orders_0."total") AS c1, orders_0."customer_id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."customer_id" = _key.v1 GROUP BY orders_0."customer_id" HAVING sum(orders_0."total") < 0::pg_catalog."numeric")
    s1 WHERE s1.c2 = _key.v1) q WHERE _key.v1 IS NOT NULL UNION ALL SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2, s1.c1 AS c3, s1.c2 AS c4
    FROM (SELECT sum(orders_0."total") AS c1, orders_0."customer_id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."customer_id" IS NULL GROUP BY orders_0."customer_id" HAVING sum(orders_0."total") < 0::pg_catalog."numeric")
    s1 WHERE s1.c2 IS NULL) q WHERE _key.v1 IS NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id", q.c2 AS "rank") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT s1.c2 AS c1, s1.c1 AS c2 FROM (SELECT rank() OVER (ORDER BY inner_3.c1) AS c1,
    inner_3.c2 AS c2 FROM _inner inner_3) s1) q(c1, c2)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2 FROM (SELECT sum(orders_0."total")
    AS c1, orders_0."customer_id" AS c2 FROM public.orders orders_0 GROUP BY orders_0."customer_id" HAVING
    sum(orders_0."total") < 0::pg_catalog."numeric") s1) q(c1, c2) LIMIT 100000) q

-- == unused_number
-- lowered
    SELECT s4.c1 AS c1 FROM (SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1, s2.c2 AS c2 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2 FROM (SELECT orders_0."id" AS c1, row_number() OVER (ORDER BY orders_0."status") AS c2 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) s2) s3) s4
-- after inline
    SELECT s4.c1 AS c1 FROM (SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1, s2.c2 AS c2 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2 FROM (SELECT orders_0."id" AS c1, row_number() OVER (ORDER BY orders_0."status") AS c2 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) s2) s3) s4
-- after prune
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric"
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id",
    _in.v2::pg_catalog."numeric" AS "total") orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") q(c1, c2) OFFSET 0)
    q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric" AND orders_0."id" > 'low'::int8 AND orders_0."id" <= 'high'::int8) q(c1, c2)
    LIMIT 100) q

-- == unused_rank
-- lowered
    SELECT s4.c1 AS c1 FROM (SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1, s2.c2 AS c2 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2 FROM (SELECT orders_0."customer_id" AS c1, rank() OVER (ORDER BY orders_0."total") AS c2 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) s2) s3) s4
-- after inline
    SELECT s4.c1 AS c1 FROM (SELECT s3.c1 AS c1 FROM (SELECT DISTINCT s2.c1 AS c1, s2.c2 AS c2 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2 FROM (SELECT orders_0."customer_id" AS c1, rank() OVER (ORDER BY orders_0."total") AS c2 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) s2) s3) s4
-- after prune
    SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT orders_0."customer_id" AS c1, rank() OVER
    (ORDER BY orders_0."total") AS c2 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) s2
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text,
    0) AS c1, s1.c1 AS c2 FROM (SELECT orders_0."id" AS c1, orders_0."total" AS c2, orders_0."customer_id" AS c3 FROM
    public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c1 = _key.v1) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3
    AS c4 FROM (SELECT orders_0."id" AS c1, orders_0."total" AS c2, orders_0."customer_id" AS c3 FROM public.orders orders_0
    WHERE orders_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c1 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "customer_id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT s2.c2 AS c1 FROM (SELECT DISTINCT s1.c1 AS
    c1, s1.c2 AS c2 FROM (SELECT rank() OVER (ORDER BY inner_5.c1) AS c1, inner_5.c2 AS c2 FROM _inner inner_5) s1) s2)
    q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2 FROM (SELECT orders_0."id" AS c1,
    orders_0."total" AS c2, orders_0."customer_id" AS c3 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric") s1) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2, s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2 FROM (SELECT orders_0."id" AS c1,
    orders_0."total" AS c2, orders_0."customer_id" AS c3 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric") s1 WHERE s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == worst
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT orders_0."id" AS c1, orders_0."total" AS c2 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric") s1 ORDER BY s1.c2, s1.c1 LIMIT 2
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT orders_0."id" AS c1, orders_0."total" AS c2 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric") s1 ORDER BY s1.c2, s1.c1 LIMIT 2
-- after prune
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric" ORDER BY
    orders_0."total", orders_0."id" LIMIT 2
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text,
    0) AS c1, s1.c2 AS c2 FROM (SELECT orders_0."total" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c2 = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2, s1.c1 AS c3, s1.c2
    AS c4 FROM (SELECT orders_0."total" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric") s1 WHERE s1.c2 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM
    (SELECT inner_2.c2 AS c1 FROM _inner inner_2 ORDER BY inner_2.c1, inner_2.c2 LIMIT 2) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2 FROM (SELECT orders_0."total" AS
    c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c1, s1.c2)::pg_catalog.text, 0) AS c1, s1.c2 AS c2 FROM (SELECT orders_0."total" AS
    c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1 WHERE s1.c2 >
    'low'::int8 AND s1.c2 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == differ
-- lowered
    SELECT count(*) AS c1 FROM (SELECT FROM ((SELECT arms_2.c1 AS c1, arms_2.c2 AS c2, arms_2.c3 AS c3, arms_2.c4 AS c4 FROM
    ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM
    public.orders orders_0) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3,
    copies_1."status" AS c4 FROM public.copies copies_1)) arms_2) UNION ALL (SELECT arms_5.c1 AS c1, arms_5.c2 AS c2,
    arms_5.c3 AS c3, arms_5.c4 AS c4 FROM ((SELECT copies_3."id" AS c1, copies_3."customer_id" AS c2, copies_3."total" AS
    c3, copies_3."status" AS c4 FROM public.copies copies_3) EXCEPT (SELECT orders_4."id" AS c1, orders_4."customer_id" AS
    c2, orders_4."total" AS c3, orders_4."status" AS c4 FROM public.orders orders_4)) arms_5)) arms_6) s1 HAVING count(*) >
    0
-- after prune
    SELECT count(*) AS c1 FROM ((SELECT NULL::pg_catalog.text AS c1, NULL::pg_catalog.text AS c2, NULL::pg_catalog.text AS
    c3, NULL::pg_catalog.text AS c4 FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3,
    orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2,
    copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1)) arms_2) UNION ALL (SELECT
    NULL::pg_catalog.text AS c1, NULL::pg_catalog.text AS c2, NULL::pg_catalog.text AS c3, NULL::pg_catalog.text AS c4 FROM
    ((SELECT copies_3."id" AS c1, copies_3."customer_id" AS c2, copies_3."total" AS c3, copies_3."status" AS c4 FROM
    public.copies copies_3) EXCEPT (SELECT orders_4."id" AS c1, orders_4."customer_id" AS c2, orders_4."total" AS c3,
    orders_4."status" AS c4 FROM public.orders orders_4)) arms_5)) arms_6 HAVING count(*) > 0
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c3)::pg_catalog.text, 0) AS c1, s2.c1 AS c2, s2.c2 AS c3 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2, NULL::pg_catalog.text AS c3 FROM (SELECT arms_2.c1 AS c1, NULL::pg_catalog.int8 AS c2 FROM ((SELECT
    orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders
    orders_0 WHERE orders_0."id" = _key.v1) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2,
    copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1 WHERE copies_1."id" = _key.v1)) arms_2 WHERE
    arms_2.c1 = _key.v1) s1) s2 WHERE s2.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c3)::pg_catalog.text, 0) AS c1, s2.c1 AS c2, s2.c2 AS c3 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2, NULL::pg_catalog.text AS c3 FROM (SELECT NULL::pg_catalog.int8 AS c1, arms_5.c1 AS c2 FROM ((SELECT
    copies_3."id" AS c1, copies_3."customer_id" AS c2, copies_3."total" AS c3, copies_3."status" AS c4 FROM public.copies
    copies_3 WHERE copies_3."id" = _key.v1) EXCEPT (SELECT orders_4."id" AS c1, orders_4."customer_id" AS c2,
    orders_4."total" AS c3, orders_4."status" AS c4 FROM public.orders orders_4 WHERE orders_4."id" = _key.v1)) arms_5 WHERE
    arms_5.c1 = _key.v1) s1) s2 WHERE s2.c2 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(s2.c3)::pg_catalog.text, 0) AS c1, s2.c1 AS c2, s2.c2 AS c3, s2.c3 AS c4 FROM
    (SELECT s1.c1 AS c1, s1.c2 AS c2, NULL::pg_catalog.text AS c3 FROM (SELECT arms_2.c1 AS c1, NULL::pg_catalog.int8 AS c2
    FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM
    public.orders orders_0 WHERE orders_0."id" = _key.v1) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2,
    copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1 WHERE copies_1."id" = _key.v1)) arms_2 WHERE
    arms_2.c1 = _key.v1) s1) s2 WHERE s2.c1 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c3)::pg_catalog.text, 0) AS c1, s2.c1 AS c2, s2.c2 AS c3, s2.c3 AS c4 FROM (SELECT
    s1.c1 AS c1, s1.c2 AS c2, NULL::pg_catalog.text AS c3 FROM (SELECT NULL::pg_catalog.int8 AS c1, arms_5.c1 AS c2 FROM
    ((SELECT copies_3."id" AS c1, copies_3."customer_id" AS c2, copies_3."total" AS c3, copies_3."status" AS c4 FROM
    public.copies copies_3 WHERE copies_3."id" = _key.v1) EXCEPT (SELECT orders_4."id" AS c1, orders_4."customer_id" AS c2,
    orders_4."total" AS c3, orders_4."status" AS c4 FROM public.orders orders_4 WHERE orders_4."id" = _key.v1)) arms_5 WHERE
    arms_5.c1 = _key.v1) s1) s2 WHERE s2.c2 = _key.v1) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS
    NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "count") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT count(*) AS c1 FROM _inner inner_9 HAVING count(*)
    > 0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT arms_6.c5 AS
    c1, arms_6.c6 AS c2, NULL::pg_catalog.text AS c3 FROM ((SELECT NULL::pg_catalog.text AS c1, NULL::pg_catalog.text AS c2,
    NULL::pg_catalog.text AS c3, NULL::pg_catalog.text AS c4, arms_2.c1 AS c5, NULL::pg_catalog.int8 AS c6 FROM ((SELECT
    orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders
    orders_0) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS
    c4 FROM public.copies copies_1)) arms_2) UNION ALL (SELECT NULL::pg_catalog.text AS c1, NULL::pg_catalog.text AS c2,
    NULL::pg_catalog.text AS c3, NULL::pg_catalog.text AS c4, NULL::pg_catalog.int8 AS c5, arms_5.c1 AS c6 FROM ((SELECT
    copies_3."id" AS c1, copies_3."customer_id" AS c2, copies_3."total" AS c3, copies_3."status" AS c4 FROM public.copies
    copies_3) EXCEPT (SELECT orders_4."id" AS c1, orders_4."customer_id" AS c2, orders_4."total" AS c3, orders_4."status" AS
    c4 FROM public.orders orders_4)) arms_5)) arms_6) s1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c3)::pg_catalog.text, 0) AS c1, s2.c1 AS c2, s2.c2 AS c3 FROM (SELECT s1.c1 AS c1,
    s1.c2 AS c2, NULL::pg_catalog.text AS c3 FROM (SELECT arms_2.c1 AS c1, NULL::pg_catalog.int8 AS c2 FROM ((SELECT
    orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders
    orders_0 WHERE orders_0."id" > 'low'::int8 AND orders_0."id" <= 'high'::int8) EXCEPT (SELECT copies_1."id" AS c1,
    copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1 WHERE
    copies_1."id" > 'low'::int8 AND copies_1."id" <= 'high'::int8)) arms_2 WHERE arms_2.c1 > 'low'::int8 AND arms_2.c1 <=
    'high'::int8) s1) s2 WHERE s2.c1 > 'low'::int8 AND s2.c1 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == groups_differ
-- lowered
    SELECT sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8)) AS c1 FROM ((SELECT
    orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0 GROUP BY orders_0."status") s1 FULL JOIN (SELECT
    copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3 GROUP BY copies_3."status") s2 ON s1.c1 = s2.c1)
    WHERE s1.c2 IS DISTINCT FROM s2.c2 HAVING sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8))
    <> 0::pg_catalog."numeric"
-- after inline
    SELECT sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8)) AS c1 FROM ((SELECT
    orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0 GROUP BY orders_0."status") s1 FULL JOIN (SELECT
    copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3 GROUP BY copies_3."status") s2 ON s1.c1 = s2.c1)
    WHERE s1.c2 IS DISTINCT FROM s2.c2 HAVING sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8))
    <> 0::pg_catalog."numeric"
-- after prune
    SELECT sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8)) AS c1 FROM ((SELECT
    orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0 GROUP BY orders_0."status") s1 FULL JOIN (SELECT
    copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3 GROUP BY copies_3."status") s2 ON s1.c1 = s2.c1)
    WHERE s1.c2 IS DISTINCT FROM s2.c2 HAVING sum(COALESCE(s1.c2, 0::pg_catalog.int8) - COALESCE(s2.c2, 0::pg_catalog.int8))
    <> 0::pg_catalog."numeric"
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s3.c3, s3.c4)::pg_catalog.text,
    0) AS c1, COALESCE(s3.c1, s3.c2) AS c2 FROM (SELECT s1.c1 AS c1, s2.c1 AS c2, s1.c2 AS c3, s2.c2 AS c4 FROM ((SELECT
    orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0 WHERE orders_0."status" = _key.v1 GROUP BY
    orders_0."status" HAVING orders_0."status" = _key.v1) s1 FULL JOIN (SELECT copies_3."status" AS c1, count(*) AS c2 FROM
    public.copies copies_3 WHERE copies_3."status" = _key.v1 GROUP BY copies_3."status" HAVING copies_3."status" = _key.v1)
    s2 ON s1.c1 = s2.c1) WHERE s1.c2 IS DISTINCT FROM s2.c2) s3 WHERE COALESCE(s3.c1, s3.c2) = _key.v1) q(c1, c2) WHERE
    _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s3.c3,
    s3.c4)::pg_catalog.text, 0) AS c1, COALESCE(s3.c1, s3.c2) AS c2 FROM (SELECT s1.c1 AS c1, s2.c1 AS c2, s1.c2 AS c3,
    s2.c2 AS c4 FROM ((SELECT orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0 GROUP BY
    orders_0."status") s1 FULL JOIN (SELECT copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3 GROUP BY
    copies_3."status") s2 ON s1.c1 = s2.c1) WHERE s1.c2 IS DISTINCT FROM s2.c2) s3 WHERE COALESCE(s3.c1, s3.c2) IS NULL)
    q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s3.c3, s3.c4)::pg_catalog.text, 0) AS c1, COALESCE(s3.c1, s3.c2) AS c2,
    s3.c3 AS c3, s3.c4 AS c4 FROM (SELECT s1.c1 AS c1, s2.c1 AS c2, s1.c2 AS c3, s2.c2 AS c4 FROM ((SELECT orders_0."status"
    AS c1, count(*) AS c2 FROM public.orders orders_0 WHERE orders_0."status" = _key.v1 GROUP BY orders_0."status" HAVING
    orders_0."status" = _key.v1) s1 FULL JOIN (SELECT copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3
    WHERE copies_3."status" = _key.v1 GROUP BY copies_3."status" HAVING copies_3."status" = _key.v1) s2 ON s1.c1 = s2.c1)
    WHERE s1.c2 IS DISTINCT FROM s2.c2) s3 WHERE COALESCE(s3.c1, s3.c2) = _key.v1) q WHERE _key.v1 IS NOT NULL UNION ALL
    SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(s3.c3,
    s3.c4)::pg_catalog.text, 0) AS c1, COALESCE(s3.c1, s3.c2) AS c2, s3.c3 AS c3, s3.c4 AS c4 FROM (SELECT s1.c1 AS c1,
    s2.c1 AS c2, s1.c2 AS c3, s2.c2 AS c4 FROM ((SELECT orders_0."status" AS c1, count(*) AS c2 FROM public.orders orders_0
    GROUP BY orders_0."status") s1 FULL JOIN (SELECT copies_3."status" AS c1, count(*) AS c2 FROM public.copies copies_3
    GROUP BY copies_3."status") s2 ON s1.c1 = s2.c1) WHERE s1.c2 IS DISTINCT FROM s2.c2) s3 WHERE COALESCE(s3.c1, s3.c2) IS
    NULL) q WHERE _key.v1 IS NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "sum") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT sum(COALESCE(inner_7.c1, 0::pg_catalog.int8) -
    COALESCE(inner_7.c2, 0::pg_catalog.int8)) AS c1 FROM _inner inner_7 HAVING sum(COALESCE(inner_7.c1, 0::pg_catalog.int8)
    - COALESCE(inner_7.c2, 0::pg_catalog.int8)) <> 0::pg_catalog."numeric") q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s3.c3, s3.c4)::pg_catalog.text, 0) AS c1, COALESCE(s3.c1, s3.c2) AS c2 FROM (SELECT
    s1.c1 AS c1, s2.c1 AS c2, s1.c2 AS c3, s2.c2 AS c4 FROM ((SELECT orders_0."status" AS c1, count(*) AS c2 FROM
    public.orders orders_0 GROUP BY orders_0."status") s1 FULL JOIN (SELECT copies_3."status" AS c1, count(*) AS c2 FROM
    public.copies copies_3 GROUP BY copies_3."status") s2 ON s1.c1 = s2.c1) WHERE s1.c2 IS DISTINCT FROM s2.c2) s3) q(c1,
    c2) LIMIT 100000) q

-- == few_orphans
-- lowered
    SELECT WHERE (SELECT count(*) AS c1 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE
    c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status") HAVING true) <= 2
-- after semi joins
    SELECT WHERE (SELECT count(*) AS c1 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE
    c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status") HAVING true) <= 2
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT o_0."id" AS c1,
    o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM
    public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1 WHERE s1.c1 = _key.v1) q(c1,
    c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT o_0."id" AS c1,
    o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM
    public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1 WHERE s1.c2 = _key.v1) q(c1,
    c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4 FROM
    (SELECT o_0."id" AS c1, o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS
    (SELECT FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1 WHERE s1.c1 =
    _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4 FROM (SELECT
    o_0."id" AS c1, o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT
    FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1 WHERE s1.c2 = _key.v1) q
    WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM
    (SELECT WHERE (SELECT count(*) AS c1 FROM _inner inner_3 HAVING true) <= 2) q) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT o_0."id" AS c1,
    o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM
    public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1) q(c1, c2, c3) LIMIT 100000)
    q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT o_0."id" AS c1,
    o_0."customer_id" AS c2, NULL::pg_catalog.text AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM
    public.customers c_1 WHERE c_1."id" = o_0."customer_id" AND c_1."name" > o_0."status")) s1 WHERE s1.c1 > 'low'::int8 AND
    s1.c1 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == some_status
-- lowered
    SELECT count(s2.c1) AS c1 FROM (SELECT s1.c1 AS c1 FROM (SELECT orders_1."status" AS c1 FROM public.orders orders_1
    WHERE orders_1."status" IS NOT NULL LIMIT 1) s1) s2 HAVING count(s2.c1) = 0
-- after inline
    SELECT count(s2.c1) AS c1 FROM (SELECT s1.c1 AS c1 FROM (SELECT orders_1."status" AS c1 FROM public.orders orders_1
    WHERE orders_1."status" IS NOT NULL LIMIT 1) s1) s2 HAVING count(s2.c1) = 0
-- after prune
    SELECT count(s1.c1) AS c1 FROM (SELECT orders_1."status" AS c1 FROM public.orders orders_1 WHERE orders_1."status" IS
    NOT NULL LIMIT 1) s1 HAVING count(s1.c1) = 0
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "count")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    WITH one AS (SELECT status FROM orders WHERE status IS NOT NULL LIMIT 1)
    SELECT count(status) FROM one HAVING count(status) = 0

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT orders_1."status" AS c1, orders_1."id" AS c2 FROM public.orders orders_1 WHERE
    orders_1."status" IS NOT NULL AND orders_1."status" IS NOT NULL) q(c1, c2) LIMIT 100) q

-- == not_constant
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT count(DISTINCT orders_0."status") AS c1 FROM public.orders orders_0 HAVING true) s1
    WHERE s1.c1 = 1
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT count(DISTINCT orders_0."status") AS c1 FROM public.orders orders_0 HAVING true) s1
    WHERE s1.c1 = 1
-- after prune
    SELECT count(DISTINCT orders_0."status") AS c1 FROM public.orders orders_0 HAVING count(DISTINCT orders_0."status") = 1
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "n") r)::text
    AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM (SELECT count(DISTINCT status) AS n FROM orders) s WHERE n = 1

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT * FROM (SELECT orders_0."status" AS c1, orders_0."id" AS c2 FROM
    public.orders orders_0 WHERE orders_0."status" IS NOT NULL) one LIMIT 1) TABLE _first UNION ALL (SELECT * FROM (SELECT
    orders_0."status" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."status" IS NOT NULL) other
    WHERE NOT other.c1 = (SELECT c1 FROM _first) LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == varied
-- lowered
    SELECT WHERE (SELECT count(DISTINCT orders_0."total") AS c1 FROM public.orders orders_0 HAVING true) > 1
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT *,
    0::int8 AS total FROM (SELECT WHERE (
    (SELECT count(DISTINCT total) FROM orders) > 1

    )) q LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT * FROM (SELECT orders_0."total" AS c1, orders_0."id" AS c2 FROM
    public.orders orders_0 WHERE orders_0."total" IS NOT NULL) one LIMIT 1) TABLE _first UNION ALL (SELECT * FROM (SELECT
    orders_0."total" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."total" IS NOT NULL) other WHERE
    NOT other.c1 = (SELECT c1 FROM _first) LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == tested_later
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT (count(DISTINCT orders_0."status") > 1) AS c1 FROM public.orders orders_0 HAVING true)
    s1 WHERE NOT (s1.c1 = true)
-- while it lacks witnesses
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "holds")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM (SELECT count(DISTINCT status) > 1 AS holds FROM orders) s WHERE NOT (holds = true)

    ) q(c1) LIMIT 100000) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (WITH _first AS (SELECT * FROM (SELECT orders_0."status" AS c1, orders_0."id" AS c2 FROM
    public.orders orders_0 WHERE orders_0."status" IS NOT NULL) one LIMIT 1) TABLE _first UNION ALL (SELECT * FROM (SELECT
    orders_0."status" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."status" IS NOT NULL) other
    WHERE NOT other.c1 = (SELECT c1 FROM _first) LIMIT 1)) q(c1, c2) LIMIT 100) q

-- == two_figures
-- lowered
    SELECT WHERE ((SELECT count(*) AS c1 FROM (SELECT FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2,
    orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT (SELECT copies_1."id" AS c1,
    copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1)) arms_2) s1
    HAVING true) + (SELECT count(*) AS c1 FROM (SELECT FROM ((SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2,
    copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT (SELECT orders_6."id" AS c1,
    orders_6."customer_id" AS c2, orders_6."total" AS c3, orders_6."status" AS c4 FROM public.orders orders_6)) arms_7) s2
    HAVING true)) > 0
-- after prune
    SELECT WHERE ((SELECT count(*) AS c1 FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total"
    AS c3, orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id"
    AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1)) arms_2 HAVING true) + (SELECT
    count(*) AS c1 FROM ((SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3,
    copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT (SELECT orders_6."id" AS c1, orders_6."customer_id" AS c2,
    orders_6."total" AS c3, orders_6."status" AS c4 FROM public.orders orders_6)) arms_7 HAVING true)) > 0
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5,
    s1.c6)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT stacked_14.c5 AS c1, stacked_14.c6 AS c2,
    stacked_14.c1 AS c3, stacked_14.c2 AS c4, stacked_14.c3 AS c5, stacked_14.c4 AS c6 FROM ((SELECT NULL::pg_catalog.text
    AS c1, true AS c2, NULL AS c3, NULL AS c4, arms_2.c1 AS c5, NULL::pg_catalog.int8 AS c6 FROM ((SELECT orders_0."id" AS
    c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders orders_0 WHERE
    orders_0."id" = _key.v1) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3,
    copies_1."status" AS c4 FROM public.copies copies_1 WHERE copies_1."id" = _key.v1)) arms_2 WHERE arms_2.c1 = _key.v1)
    UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL::pg_catalog.text AS c3, true AS c4, NULL::pg_catalog.int8 AS c5,
    arms_7.c1 AS c6 FROM ((SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3,
    copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT (SELECT orders_6."id" AS c1, orders_6."customer_id" AS c2,
    orders_6."total" AS c3, orders_6."status" AS c4 FROM public.orders orders_6)) arms_7 WHERE NULL::pg_catalog.int8 =
    _key.v1)) stacked_14) s1 WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5,
    s1.c6)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT stacked_14.c5 AS c1, stacked_14.c6 AS c2,
    stacked_14.c1 AS c3, stacked_14.c2 AS c4, stacked_14.c3 AS c5, stacked_14.c4 AS c6 FROM ((SELECT NULL::pg_catalog.text
    AS c1, true AS c2, NULL AS c3, NULL AS c4, arms_2.c1 AS c5, NULL::pg_catalog.int8 AS c6 FROM ((SELECT orders_0."id" AS
    c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT
    (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM
    public.copies copies_1)) arms_2 WHERE NULL::pg_catalog.int8 = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS c2,
    NULL::pg_catalog.text AS c3, true AS c4, NULL::pg_catalog.int8 AS c5, arms_7.c1 AS c6 FROM ((SELECT copies_5."id" AS c1,
    copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5 WHERE
    copies_5."id" = _key.v1) EXCEPT (SELECT orders_6."id" AS c1, orders_6."customer_id" AS c2, orders_6."total" AS c3,
    orders_6."status" AS c4 FROM public.orders orders_6 WHERE orders_6."id" = _key.v1)) arms_7 WHERE arms_7.c1 = _key.v1))
    stacked_14) s1 WHERE s1.c2 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c6 AS c3,
    q.c7 AS c4, q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6)::pg_catalog.text, 0)
    AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4, s1.c4 AS c5, s1.c5 AS c6, s1.c6 AS c7 FROM (SELECT stacked_14.c5 AS c1,
    stacked_14.c6 AS c2, stacked_14.c1 AS c3, stacked_14.c2 AS c4, stacked_14.c3 AS c5, stacked_14.c4 AS c6 FROM ((SELECT
    NULL::pg_catalog.text AS c1, true AS c2, NULL AS c3, NULL AS c4, arms_2.c1 AS c5, NULL::pg_catalog.int8 AS c6 FROM
    ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM
    public.orders orders_0 WHERE orders_0."id" = _key.v1) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2,
    copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1 WHERE copies_1."id" = _key.v1)) arms_2 WHERE
    arms_2.c1 = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL::pg_catalog.text AS c3, true AS c4,
    NULL::pg_catalog.int8 AS c5, arms_7.c1 AS c6 FROM ((SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2,
    copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT (SELECT orders_6."id" AS c1,
    orders_6."customer_id" AS c2, orders_6."total" AS c3, orders_6."status" AS c4 FROM public.orders orders_6)) arms_7 WHERE
    NULL::pg_catalog.int8 = _key.v1)) stacked_14) s1 WHERE s1.c1 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c6 AS c3, q.c7 AS c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3
    AS c4, s1.c4 AS c5, s1.c5 AS c6, s1.c6 AS c7 FROM (SELECT stacked_14.c5 AS c1, stacked_14.c6 AS c2, stacked_14.c1 AS c3,
    stacked_14.c2 AS c4, stacked_14.c3 AS c5, stacked_14.c4 AS c6 FROM ((SELECT NULL::pg_catalog.text AS c1, true AS c2,
    NULL AS c3, NULL AS c4, arms_2.c1 AS c5, NULL::pg_catalog.int8 AS c6 FROM ((SELECT orders_0."id" AS c1,
    orders_0."customer_id" AS c2, orders_0."total" AS c3, orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT
    (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM
    public.copies copies_1)) arms_2 WHERE NULL::pg_catalog.int8 = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS c2,
    NULL::pg_catalog.text AS c3, true AS c4, NULL::pg_catalog.int8 AS c5, arms_7.c1 AS c6 FROM ((SELECT copies_5."id" AS c1,
    copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5 WHERE
    copies_5."id" = _key.v1) EXCEPT (SELECT orders_6."id" AS c1, orders_6."customer_id" AS c2, orders_6."total" AS c3,
    orders_6."status" AS c4 FROM public.orders orders_6 WHERE orders_6."id" = _key.v1)) arms_7 WHERE arms_7.c1 = _key.v1))
    stacked_14) s1 WHERE s1.c2 = _key.v1) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int * 2) AND
    _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT )
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT WHERE ((SELECT count(*) AS c1 FROM (SELECT c1 AS c1 FROM _inner
    WHERE c2) inner_12 HAVING true) + (SELECT count(*) AS c1 FROM (SELECT c3 AS c1 FROM _inner WHERE c4) inner_13 HAVING
    true)) > 0) q) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM
    (SELECT stacked_14.c5 AS c1, stacked_14.c6 AS c2, stacked_14.c1 AS c3, stacked_14.c2 AS c4, stacked_14.c3 AS c5,
    stacked_14.c4 AS c6 FROM ((SELECT NULL::pg_catalog.text AS c1, true AS c2, NULL AS c3, NULL AS c4, arms_2.c1 AS c5,
    NULL::pg_catalog.int8 AS c6 FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3,
    orders_0."status" AS c4 FROM public.orders orders_0) EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2,
    copies_1."total" AS c3, copies_1."status" AS c4 FROM public.copies copies_1)) arms_2) UNION ALL (SELECT NULL AS c1, NULL
    AS c2, NULL::pg_catalog.text AS c3, true AS c4, NULL::pg_catalog.int8 AS c5, arms_7.c1 AS c6 FROM ((SELECT copies_5."id"
    AS c1, copies_5."customer_id" AS c2, copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT
    (SELECT orders_6."id" AS c1, orders_6."customer_id" AS c2, orders_6."total" AS c3, orders_6."status" AS c4 FROM
    public.orders orders_6)) arms_7)) stacked_14) s1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM
    (SELECT stacked_14.c5 AS c1, stacked_14.c6 AS c2, stacked_14.c1 AS c3, stacked_14.c2 AS c4, stacked_14.c3 AS c5,
    stacked_14.c4 AS c6 FROM ((SELECT NULL::pg_catalog.text AS c1, true AS c2, NULL AS c3, NULL AS c4, arms_2.c1 AS c5,
    NULL::pg_catalog.int8 AS c6 FROM ((SELECT orders_0."id" AS c1, orders_0."customer_id" AS c2, orders_0."total" AS c3,
    orders_0."status" AS c4 FROM public.orders orders_0 WHERE orders_0."id" > 'low'::int8 AND orders_0."id" <= 'high'::int8)
    EXCEPT (SELECT copies_1."id" AS c1, copies_1."customer_id" AS c2, copies_1."total" AS c3, copies_1."status" AS c4 FROM
    public.copies copies_1 WHERE copies_1."id" > 'low'::int8 AND copies_1."id" <= 'high'::int8)) arms_2 WHERE arms_2.c1 >
    'low'::int8 AND arms_2.c1 <= 'high'::int8) UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL::pg_catalog.text AS c3, true
    AS c4, NULL::pg_catalog.int8 AS c5, arms_7.c1 AS c6 FROM ((SELECT copies_5."id" AS c1, copies_5."customer_id" AS c2,
    copies_5."total" AS c3, copies_5."status" AS c4 FROM public.copies copies_5) EXCEPT (SELECT orders_6."id" AS c1,
    orders_6."customer_id" AS c2, orders_6."total" AS c3, orders_6."status" AS c4 FROM public.orders orders_6)) arms_7 WHERE
    NULL::pg_catalog.int8 > 'low'::int8 AND NULL::pg_catalog.int8 <= 'high'::int8)) stacked_14) s1 WHERE s1.c1 > 'low'::int8
    AND s1.c1 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == two_reports
-- lowered
    SELECT arms_4.c1 AS c1, arms_4.c2 AS c2, arms_4.c3 AS c3 FROM ((SELECT s1.c1 AS c1, s1.c3 AS c2, s1.c2 AS c3 FROM
    (SELECT orders_0."id" AS c1, orders_0."status" AS c2, row_number() OVER (ORDER BY orders_0."id") AS c3 FROM
    public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") s1) UNION ALL (SELECT s2.c1 AS c1, s2.c3 AS c2,
    s2.c2 AS c3 FROM (SELECT customers_2."id" AS c1, customers_2."name" AS c2, row_number() OVER (ORDER BY customers_2."id")
    AS c3 FROM public.customers customers_2 WHERE customers_2."name" > 'c'::text) s2)) arms_4
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5,
    s1.c6, s1.c7, s1.c8)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT stacked_7.c7 AS c1, stacked_7.c8
    AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS c4, stacked_7.c3 AS c5, stacked_7.c4 AS c6, stacked_7.c5 AS c7, stacked_7.c6
    AS c8 FROM ((SELECT orders_0."id" AS c1, orders_0."status" AS c2, true AS c3, NULL AS c4, NULL AS c5, NULL AS c6,
    orders_0."id" AS c7, NULL::pg_catalog.int8 AS c8 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric" AND orders_0."id" = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL AS c3,
    customers_2."id" AS c4, customers_2."name" AS c5, true AS c6, NULL::pg_catalog.int8 AS c7, customers_2."id" AS c8 FROM
    public.customers customers_2 WHERE customers_2."name" > 'c'::text AND NULL::pg_catalog.int8 = _key.v1)) stacked_7) s1
    WHERE s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5,
    s1.c6, s1.c7, s1.c8)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT stacked_7.c7 AS c1, stacked_7.c8
    AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS c4, stacked_7.c3 AS c5, stacked_7.c4 AS c6, stacked_7.c5 AS c7, stacked_7.c6
    AS c8 FROM ((SELECT orders_0."id" AS c1, orders_0."status" AS c2, true AS c3, NULL AS c4, NULL AS c5, NULL AS c6,
    orders_0."id" AS c7, NULL::pg_catalog.int8 AS c8 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric" AND NULL::pg_catalog.int8 = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL AS c3,
    customers_2."id" AS c4, customers_2."name" AS c5, true AS c6, NULL::pg_catalog.int8 AS c7, customers_2."id" AS c8 FROM
    public.customers customers_2 WHERE customers_2."name" > 'c'::text AND customers_2."id" = _key.v1)) stacked_7) s1 WHERE
    s1.c2 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c6 AS c3,
    q.c7 AS c4, q.c8 AS c5, q.c9 AS c6, q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5,
    s1.c6, s1.c7, s1.c8)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4, s1.c4 AS c5, s1.c5 AS c6, s1.c6
    AS c7, s1.c7 AS c8, s1.c8 AS c9 FROM (SELECT stacked_7.c7 AS c1, stacked_7.c8 AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS
    c4, stacked_7.c3 AS c5, stacked_7.c4 AS c6, stacked_7.c5 AS c7, stacked_7.c6 AS c8 FROM ((SELECT orders_0."id" AS c1,
    orders_0."status" AS c2, true AS c3, NULL AS c4, NULL AS c5, NULL AS c6, orders_0."id" AS c7, NULL::pg_catalog.int8 AS
    c8 FROM public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric" AND orders_0."id" = _key.v1) UNION ALL
    (SELECT NULL AS c1, NULL AS c2, NULL AS c3, customers_2."id" AS c4, customers_2."name" AS c5, true AS c6,
    NULL::pg_catalog.int8 AS c7, customers_2."id" AS c8 FROM public.customers customers_2 WHERE customers_2."name" >
    'c'::text AND NULL::pg_catalog.int8 = _key.v1)) stacked_7) s1 WHERE s1.c1 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET
    0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4 AS c1, q.c5 AS c2, q.c6 AS c3, q.c7 AS c4, q.c8 AS c5, q.c9 AS c6,
    q.c1 AS digest FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6, s1.c7, s1.c8)::pg_catalog.text,
    0) AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c3 AS c4, s1.c4 AS c5, s1.c5 AS c6, s1.c6 AS c7, s1.c7 AS c8, s1.c8 AS c9 FROM
    (SELECT stacked_7.c7 AS c1, stacked_7.c8 AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS c4, stacked_7.c3 AS c5, stacked_7.c4
    AS c6, stacked_7.c5 AS c7, stacked_7.c6 AS c8 FROM ((SELECT orders_0."id" AS c1, orders_0."status" AS c2, true AS c3,
    NULL AS c4, NULL AS c5, NULL AS c6, orders_0."id" AS c7, NULL::pg_catalog.int8 AS c8 FROM public.orders orders_0 WHERE
    orders_0."total" < 0::pg_catalog."numeric" AND NULL::pg_catalog.int8 = _key.v1) UNION ALL (SELECT NULL AS c1, NULL AS
    c2, NULL AS c3, customers_2."id" AS c4, customers_2."name" AS c5, true AS c6, NULL::pg_catalog.int8 AS c7,
    customers_2."id" AS c8 FROM public.customers customers_2 WHERE customers_2."name" > 'c'::text AND customers_2."id" =
    _key.v1)) stacked_7) s1 WHERE s1.c2 = _key.v1) q WHERE GREATEST((q.c2 IS NULL)::int * 2) > GREATEST((q.c3 IS NULL)::int
    * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id", q.c2 AS "row_number", q.c3 AS "status") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT arms_4.c1 AS
    c1, arms_4.c2 AS c2, arms_4.c3 AS c3 FROM ((SELECT s1.c2 AS c1, s1.c1 AS c2, s1.c3 AS c3 FROM (SELECT row_number() OVER
    (ORDER BY inner_5.c1) AS c1, inner_5.c1 AS c2, inner_5.c2 AS c3 FROM (SELECT c1 AS c1, c2 AS c2 FROM _inner WHERE c3)
    inner_5) s1) UNION ALL (SELECT s2.c2 AS c1, s2.c1 AS c2, s2.c3 AS c3 FROM (SELECT row_number() OVER (ORDER BY
    inner_6.c1) AS c1, inner_6.c1 AS c2, inner_6.c2 AS c3 FROM (SELECT c4 AS c1, c5 AS c2 FROM _inner WHERE c6) inner_6)
    s2)) arms_4) q(c1, c2, c3)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6, s1.c7, s1.c8)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2
    AS c3 FROM (SELECT stacked_7.c7 AS c1, stacked_7.c8 AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS c4, stacked_7.c3 AS c5,
    stacked_7.c4 AS c6, stacked_7.c5 AS c7, stacked_7.c6 AS c8 FROM ((SELECT orders_0."id" AS c1, orders_0."status" AS c2,
    true AS c3, NULL AS c4, NULL AS c5, NULL AS c6, orders_0."id" AS c7, NULL::pg_catalog.int8 AS c8 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL AS c3,
    customers_2."id" AS c4, customers_2."name" AS c5, true AS c6, NULL::pg_catalog.int8 AS c7, customers_2."id" AS c8 FROM
    public.customers customers_2 WHERE customers_2."name" > 'c'::text)) stacked_7) s1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c3, s1.c4, s1.c5, s1.c6, s1.c7, s1.c8)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2
    AS c3 FROM (SELECT stacked_7.c7 AS c1, stacked_7.c8 AS c2, stacked_7.c1 AS c3, stacked_7.c2 AS c4, stacked_7.c3 AS c5,
    stacked_7.c4 AS c6, stacked_7.c5 AS c7, stacked_7.c6 AS c8 FROM ((SELECT orders_0."id" AS c1, orders_0."status" AS c2,
    true AS c3, NULL AS c4, NULL AS c5, NULL AS c6, orders_0."id" AS c7, NULL::pg_catalog.int8 AS c8 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric" AND orders_0."id" > 'low'::int8 AND orders_0."id" <=
    'high'::int8) UNION ALL (SELECT NULL AS c1, NULL AS c2, NULL AS c3, customers_2."id" AS c4, customers_2."name" AS c5,
    true AS c6, NULL::pg_catalog.int8 AS c7, customers_2."id" AS c8 FROM public.customers customers_2 WHERE
    customers_2."name" > 'c'::text AND NULL::pg_catalog.int8 > 'low'::int8 AND NULL::pg_catalog.int8 <= 'high'::int8))
    stacked_7) s1 WHERE s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == counts_differ
-- lowered
    SELECT sum(abs(s1.c2 - s2.c2)) AS c1 FROM ((SELECT 1 AS c1, count(*) AS c2 FROM public.orders orders_0 GROUP BY
    1::pg_catalog.int4) s1 FULL JOIN (SELECT 1 AS c1, count(*) AS c2 FROM public.copies copies_3 GROUP BY
    1::pg_catalog.int4) s2 ON s1.c1 = s2.c1) HAVING sum(abs(s1.c2 - s2.c2)) <> 0::pg_catalog."numeric"
-- after inline
    SELECT sum(abs(s1.c1 - s2.c1)) AS c1 FROM ((SELECT count(*) AS c1, 1 AS c2 FROM public.orders orders_0 GROUP BY
    1::pg_catalog.int4) s1 FULL JOIN (SELECT count(*) AS c1, 1 AS c2 FROM public.copies copies_3 GROUP BY
    1::pg_catalog.int4) s2 ON s1.c2 = s2.c2) HAVING sum(abs(s1.c1 - s2.c1)) <> 0::pg_catalog."numeric"
-- after prune
    SELECT sum(abs(s1.c1 - s2.c1)) AS c1 FROM ((SELECT count(*) AS c1, 1 AS c2 FROM public.orders orders_0 GROUP BY
    1::pg_catalog.int4) s1 FULL JOIN (SELECT count(*) AS c1, 1 AS c2 FROM public.copies copies_3 GROUP BY
    1::pg_catalog.int4) s2 ON s1.c2 = s2.c2) HAVING sum(abs(s1.c1 - s2.c1)) <> 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM
    ((SELECT ARRAY[count(*)::text]::text[] FROM public.orders orders_0)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '1' OFFSET
    0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM public.copies copies_3)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sum") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT CASE WHEN
    ((slots_7.c1 > '0'::pg_catalog.int8) IS TRUE) OR ((slots_7.c2 > '0'::pg_catalog.int8) IS TRUE) THEN abs(CASE WHEN
    (slots_7.c1 > '0'::pg_catalog.int8) IS TRUE THEN slots_7.c1 ELSE NULL END - CASE WHEN (slots_7.c2 >
    '0'::pg_catalog.int8) IS TRUE THEN slots_7.c2 ELSE NULL END)::pg_catalog."numeric" ELSE NULL END AS c1 FROM (SELECT
    _in.v2::int8 AS c1, _in.v3::int8 AS c2 WHERE _in.v1 = '0' OFFSET 0) slots_7 WHERE CASE WHEN ((slots_7.c1 >
    '0'::pg_catalog.int8) IS TRUE) OR ((slots_7.c2 > '0'::pg_catalog.int8) IS TRUE) THEN abs(CASE WHEN (slots_7.c1 >
    '0'::pg_catalog.int8) IS TRUE THEN slots_7.c1 ELSE NULL END - CASE WHEN (slots_7.c2 > '0'::pg_catalog.int8) IS TRUE THEN
    slots_7.c2 ELSE NULL END)::pg_catalog."numeric" ELSE NULL END <> 0::pg_catalog."numeric") q(c1) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sum")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT sum(abs(s1.c1 -
    s2.c1)) AS c1 FROM ((SELECT count(*) AS c1, 1 AS c2 FROM public.orders orders_0 GROUP BY 1::pg_catalog.int4) s1 FULL
    JOIN (SELECT count(*) AS c1, 1 AS c2 FROM public.copies copies_3 GROUP BY 1::pg_catalog.int4) s2 ON s1.c2 = s2.c2)
    HAVING sum(abs(s1.c1 - s2.c1)) <> 0::pg_catalog."numeric") q(c1) LIMIT 100000) q

-- == every_row
-- lowered
    SELECT stddev(orders_0."total") AS c1 FROM public.orders orders_0 HAVING stddev(orders_0."total") >
    100::pg_catalog."numeric"
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "stddev")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT stddev(total) FROM orders HAVING stddev(total) > 100

    ) q(c1) LIMIT 100000) q

