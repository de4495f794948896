-- == negative_stock
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data, ARRAY[q.c5::text]::text[] AS
    values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4, q_0.c1 AS c5 FROM (SELECT products_1."id" AS
    c1, products_1."sku" AS c2, products_1."stock" AS c3, products_1."price" AS c4 FROM (SELECT _in.v1::pg_catalog.int4 AS
    "stock", _in.v2::pg_catalog.int4 AS "id", _in.v3::pg_catalog.text AS "sku", _in.v4::pg_catalog."numeric" AS "price")
    products_1 WHERE (products_1."stock" < (0))) q_0) q(c1, c2, c3, c4, c5) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data,
    ARRAY[q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c4 AS c4, q_0.c1 AS c5 FROM (SELECT products_1."id" AS c1, products_1."sku" AS c2, products_1."stock"
    AS c3, products_1."price" AS c4 FROM public.products products_1 WHERE (products_1."stock" < (0))) q_0) q(c1, c2, c3, c4,
    c5) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data,
    ARRAY[q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c4 AS c4, q_0.c1 AS c5 FROM (SELECT products_1."id" AS c1, products_1."sku" AS c2, products_1."stock"
    AS c3, products_1."price" AS c4 FROM public.products products_1 WHERE (products_1."stock" < (0)) AND ((products_1."id" >
    'low'::int8 AND products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1,
    c2, c3, c4, c5) LIMIT 100) q

-- == shipped_before_placed
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM
    (SELECT _in.v1::pg_catalog.timestamptz AS "shipped_at", _in.v2::pg_catalog.timestamptz AS "placed_at",
    _in.v3::pg_catalog.int4 AS "id") orders_1 WHERE (orders_1."shipped_at" < orders_1."placed_at")) q_0) q(c1, c2) OFFSET 0)
    q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (orders_1."shipped_at" < orders_1."placed_at")) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (orders_1."shipped_at" < orders_1."placed_at") AND ((orders_1."id" > 'low'::int8 AND orders_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == bad_status
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    orders_1."id" AS c1, orders_1."status" AS c2 FROM (SELECT _in.v1::pg_catalog.text AS "status",
    _in.v2::pg_catalog.timestamptz AS "shipped_at", _in.v3::pg_catalog.int4 AS "id") orders_1 WHERE ((orders_1."status" <>
    ALL((ARRAY[(('new')::text), (('paid')::text), (('shipped')::text)]))) OR ((orders_1."status" = (('shipped')::text)) AND
    (orders_1."shipped_at" IS NULL)))) q_0) q(c1, c2, c3) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    orders_1."id" AS c1, orders_1."status" AS c2 FROM public.orders orders_1 WHERE ((orders_1."status" <>
    ALL((ARRAY[(('new')::text), (('paid')::text), (('shipped')::text)]))) OR ((orders_1."status" = (('shipped')::text)) AND
    (orders_1."shipped_at" IS NULL)))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    orders_1."id" AS c1, orders_1."status" AS c2 FROM public.orders orders_1 WHERE ((orders_1."status" <>
    ALL((ARRAY[(('new')::text), (('paid')::text), (('shipped')::text)]))) OR ((orders_1."status" = (('shipped')::text)) AND
    (orders_1."shipped_at" IS NULL))) AND ((orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == few_sold_out
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM (SELECT _in.v1::pg_catalog.int4 AS "stock",
    _in.v2::pg_catalog.int4 AS "id") products_1 WHERE (products_1."stock" = (0))) q_0) q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."stock" = (0))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."stock" = (0)) AND ((products_1."id" > 'low'::int8 AND products_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == cheap_in_stock
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT NULL::text AS c1, q_0.c2 AS c2 FROM (SELECT NULL::text AS c1, products_1."id" AS c2
    FROM public.products products_1 WHERE (products_1."price" >= ((1)::numeric)) AND (products_1."price" <= ((3)::numeric))
    AND (products_1."stock" > (0))) q_0) q(c1, c2) LIMIT 100) q

-- == bad_email
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT customers_1."id" AS c1, customers_1."email" AS
    c2 FROM public.customers customers_1 WHERE (customers_1."email" !~ (('^[^@]+@[^@]+$')::text)) AND (customers_1."id" =
    (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    customers_1."id" AS c1, customers_1."email" AS c2 FROM public.customers customers_1 WHERE (customers_1."email" !~
    (('^[^@]+@[^@]+$')::text))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    customers_1."id" AS c1, customers_1."email" AS c2 FROM public.customers customers_1 WHERE (customers_1."email" !~
    (('^[^@]+@[^@]+$')::text)) AND ((customers_1."id" > 'low'::int8 AND customers_1."id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == blocked_customer_served
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS c1, c_2."id" AS c2 FROM (public.orders
    o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE c_2."blocked" AND (o_1."status" =
    (('shipped')::text)) AND (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS c1, c_2."id" AS c2 FROM (public.orders
    o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE c_2."blocked" AND (o_1."status" =
    (('shipped')::text)) AND (c_2."id" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS
    c1, c_2."id" AS c2 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE
    c_2."blocked" AND (o_1."status" = (('shipped')::text))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS
    c1, c_2."id" AS c2 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE
    c_2."blocked" AND (o_1."status" = (('shipped')::text)) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0
    WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == three_way_join
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5 FROM (SELECT l_1."quantity" AS c1, l_1."order_id" AS c2, l_1."line_no" AS c3,
    l_1."order_id" AS c4, c_3."id" AS c5 FROM public.lines l_1, public.orders o_2, public.customers c_3 WHERE (o_2."id" =
    l_1."order_id") AND (c_3."id" = o_2."customer_id") AND (l_1."price" > c_3."credit") AND (l_1."order_id" = (_key.v1)) AND
    (l_1."line_no" = (_key.v2))) q_0 WHERE (q_0.c2 = (_key.v1)) AND (q_0.c3 = (_key.v2))) q(c1, c2, c3, c4, c5) WHERE
    _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5 FROM (SELECT l_1."quantity" AS c1, l_1."order_id" AS c2, l_1."line_no" AS c3,
    l_1."order_id" AS c4, c_3."id" AS c5 FROM public.lines l_1, public.orders o_2, public.customers c_3 WHERE (o_2."id" =
    l_1."order_id") AND (c_3."id" = o_2."customer_id") AND (l_1."price" > c_3."credit") AND (l_1."order_id" = (_key.v1)))
    q_0 WHERE (q_0.c4 = (_key.v1))) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5 FROM (SELECT l_1."quantity" AS c1, l_1."order_id" AS c2, l_1."line_no" AS c3,
    l_1."order_id" AS c4, c_3."id" AS c5 FROM public.lines l_1, public.orders o_2, public.customers c_3 WHERE (o_2."id" =
    l_1."order_id") AND (c_3."id" = o_2."customer_id") AND (l_1."price" > c_3."credit") AND (c_3."id" = (_key.v1))) q_0
    WHERE (q_0.c5 = (_key.v1))) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5 FROM (SELECT
    l_1."quantity" AS c1, l_1."order_id" AS c2, l_1."line_no" AS c3, l_1."order_id" AS c4, c_3."id" AS c5 FROM public.lines
    l_1, public.orders o_2, public.customers c_3 WHERE (o_2."id" = l_1."order_id") AND (c_3."id" = o_2."customer_id") AND
    (l_1."price" > c_3."credit")) q_0) q(c1, c2, c3, c4, c5) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5 FROM (SELECT
    l_1."quantity" AS c1, l_1."order_id" AS c2, l_1."line_no" AS c3, l_1."order_id" AS c4, c_3."id" AS c5 FROM public.lines
    l_1, public.orders o_2, public.customers c_3 WHERE (o_2."id" = l_1."order_id") AND (c_3."id" = o_2."customer_id") AND
    (l_1."price" > c_3."credit") AND ((l_1."order_id" > 'low'::int8 AND l_1."order_id" <= 'high'::int8))) q_0 WHERE ((q_0.c2
    > 'low'::int8 AND q_0.c2 <= 'high'::int8))) q(c1, c2, c3, c4, c5) LIMIT 100) q

-- == paid_without_payment
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1 WHERE (o_1."status" = (('paid')::text))
    AND (NOT (EXISTS (SELECT FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")))) AND (o_1."id" = (_key.v1))) q_0
    WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE (o_1."status" = (('paid')::text)) AND (NOT (EXISTS (SELECT FROM public.payments p_3 WHERE (p_3."order_id" =
    o_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE (o_1."status" = (('paid')::text)) AND (NOT (EXISTS (SELECT FROM public.payments p_3 WHERE (p_3."order_id" =
    o_1."id")))) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == orphan_order
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS c1, o_1."customer_id" AS c2 FROM
    (public.orders o_1 LEFT JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (c_2."id" IS NULL) AND
    (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS c1, o_1."customer_id" AS c2 FROM
    (public.orders o_1 LEFT JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id")) WHERE (c_2."id" IS NULL) AND
    (o_1."customer_id" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS
    c1, o_1."customer_id" AS c2 FROM (public.orders o_1 LEFT JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id"))
    WHERE (c_2."id" IS NULL)) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT o_1."id" AS
    c1, o_1."customer_id" AS c2 FROM (public.orders o_1 LEFT JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id"))
    WHERE (c_2."id" IS NULL) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8
    AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == unknown_product
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS "product_id", q.c4 AS
    "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5, q_0.c1 AS c6, q_0.c2 AS c7, q_0.c3 AS c8 FROM
    (SELECT lines_1."order_id" AS c1, lines_1."line_no" AS c2, lines_1."product_id" AS c3, lines_1."quantity" AS c4,
    lines_1."price" AS c5 FROM public.lines lines_1 WHERE (NOT (EXISTS (SELECT NULL::text AS c1 FROM (SELECT products_3."id"
    AS c1 FROM public.products products_3) sub_2 WHERE (lines_1."product_id" = sub_2.c1)))) AND (lines_1."order_id" =
    (_key.v1)) AND (lines_1."line_no" = (_key.v2))) q_0 WHERE (q_0.c1 = (_key.v1)) AND (q_0.c2 = (_key.v2))) q(c1, c2, c3,
    c4, c5, c6, c7, c8) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS "product_id", q.c4 AS
    "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4, q_0.c5 AS c5, q_0.c1 AS c6, q_0.c2 AS c7, q_0.c3 AS c8 FROM
    (SELECT lines_1."order_id" AS c1, lines_1."line_no" AS c2, lines_1."product_id" AS c3, lines_1."quantity" AS c4,
    lines_1."price" AS c5 FROM public.lines lines_1 WHERE (NOT (EXISTS (SELECT NULL::text AS c1 FROM (SELECT products_3."id"
    AS c1 FROM public.products products_3) sub_2 WHERE (lines_1."product_id" = sub_2.c1)))) AND (lines_1."product_id" =
    (_key.v1))) q_0 WHERE (q_0.c3 = (_key.v1))) q(c1, c2, c3, c4, c5, c6, c7, c8) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4,
    q_0.c5 AS c5, q_0.c1 AS c6, q_0.c2 AS c7, q_0.c3 AS c8 FROM (SELECT lines_1."order_id" AS c1, lines_1."line_no" AS c2,
    lines_1."product_id" AS c3, lines_1."quantity" AS c4, lines_1."price" AS c5 FROM public.lines lines_1 WHERE (NOT (EXISTS
    (SELECT NULL::text AS c1 FROM (SELECT products_3."id" AS c1 FROM public.products products_3) sub_2 WHERE
    (lines_1."product_id" = sub_2.c1))))) q_0) q(c1, c2, c3, c4, c5, c6, c7, c8) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c4 AS c4,
    q_0.c5 AS c5, q_0.c1 AS c6, q_0.c2 AS c7, q_0.c3 AS c8 FROM (SELECT lines_1."order_id" AS c1, lines_1."line_no" AS c2,
    lines_1."product_id" AS c3, lines_1."quantity" AS c4, lines_1."price" AS c5 FROM public.lines lines_1 WHERE (NOT (EXISTS
    (SELECT NULL::text AS c1 FROM (SELECT products_3."id" AS c1 FROM public.products products_3) sub_2 WHERE
    (lines_1."product_id" = sub_2.c1)))) AND ((lines_1."order_id" > 'low'::int8 AND lines_1."order_id" <= 'high'::int8)))
    q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3, c4, c5, c6, c7, c8) LIMIT 100) q

-- == duplicate_sku
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text]::text[] FROM
    public.products products_1 WHERE products_1."sku" = _in.v1::text AND _in.v2::bool UNION ALL SELECT
    ARRAY[count(*)::text]::text[] FROM public.products products_1 WHERE products_1."sku" IS NULL AND _in.v1 IS NULL AND
    _in.v2::bool OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."sku")
    WHEN 0 THEN pg_catalog.format('%s', t."sku") END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."sku" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."sku") WHEN 0 THEN pg_catalog.format('%s', t."sku")
    END] FROM public.products t WHERE t."sku" > _in.v1::text ORDER BY t."sku" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT totals_3.c2 AS c1, totals_3.c1 AS c2, totals_3.c2 AS c3 FROM (SELECT
    _in.v1::int8 AS c1, _in.v2::pg_catalog.text AS c2) totals_3 WHERE (CASE WHEN (totals_3.c1 > (('0')::int8)) THEN CASE
    WHEN (totals_3.c1 > (1)) THEN true END END)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT products_1."sku" AS c1, count(*) AS c2 FROM
    public.products products_1 WHERE (products_1."sku" = (_key.v1)) GROUP BY products_1."sku" HAVING ((count(*)) > (1))) q_0
    WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS
    "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3
    FROM (SELECT products_1."sku" AS c1, count(*) AS c2 FROM public.products products_1 WHERE (products_1."sku" IS NULL)
    GROUP BY products_1."sku" HAVING ((count(*)) > (1))) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    products_1."sku" AS c1, count(*) AS c2 FROM public.products products_1 GROUP BY products_1."sku" HAVING ((count(*)) >
    (1))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    products_1."sku" AS c1, count(*) AS c2 FROM public.products products_1 WHERE ((products_1."sku" > 'low'::text COLLATE
    pg_catalog."default" AND products_1."sku" <= 'high'::text COLLATE pg_catalog."default")) GROUP BY products_1."sku"
    HAVING ((count(*)) > (1))) q_0 WHERE ((q_0.c1 > 'low'::text COLLATE pg_catalog."default" AND q_0.c1 <= 'high'::text
    COLLATE pg_catalog."default"))) q(c1, c2, c3) LIMIT 100) q

-- == duplicate_email
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT lower(customers_1."email") AS c1 FROM public.customers customers_1 WHERE
    ((lower(customers_1."email")) = (_key.v1)) GROUP BY (lower(customers_1."email")) HAVING ((count(*)) > (1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "email") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT lower(customers_1."email") AS
    c1 FROM public.customers customers_1 WHERE ((lower(customers_1."email")) IS NULL) GROUP BY (lower(customers_1."email"))
    HAVING ((count(*)) > (1))) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "email")
    customers_1, LATERAL (SELECT lower(customers_1."email") AS v1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT lower(customers_1."email") AS c1 FROM public.customers customers_1 WHERE
    ((lower(customers_1."email")) = (_key.v1)) GROUP BY (lower(customers_1."email")) HAVING ((count(*)) > (1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "email") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT lower(customers_1."email") AS
    c1 FROM public.customers customers_1 WHERE ((lower(customers_1."email")) IS NULL) GROUP BY (lower(customers_1."email"))
    HAVING ((count(*)) > (1))) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT lower(customers_1."email") AS
    c1 FROM public.customers customers_1 GROUP BY (lower(customers_1."email")) HAVING ((count(*)) > (1))) q_0) q(c1, c2)
    LIMIT 100000) q

-- == total_is_not_sum
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(((l_2."quantity"::numeric) * l_2."price"))::text, pg_catalog.sum(((l_2."quantity"::numeric) *
    l_2."price"))::text]::text[] FROM public.lines l_2 WHERE l_2."order_id" = _in.v1::int8 AND _in.v2::bool GROUP BY
    COALESCE(pg_catalog.scale(((l_2."quantity"::numeric) * l_2."price")), CASE WHEN ((l_2."quantity"::numeric) *
    l_2."price") = 'NaN' THEN -1 WHEN ((l_2."quantity"::numeric) * l_2."price") > 0 THEN -2 WHEN ((l_2."quantity"::numeric)
    * l_2."price") < 0 THEN -3 END) OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT totals_4.c2 AS c1, totals_4.c5 AS c2, totals_4.c2 AS c3 FROM (SELECT _in.v1::int8 AS c1,
    _in.v2::pg_catalog.int4 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::pg_catalog."numeric" AS c5,
    _in.v6::int8 AS c6, _in.v7::numeric AS c7) totals_4 WHERE (CASE WHEN (totals_4.c1 > (('0')::int8)) THEN CASE WHEN
    (totals_4.c3 = totals_4.c2) THEN CASE WHEN (totals_4.c4 > (('0')::int8)) THEN CASE WHEN (totals_4.c5 <> (CASE WHEN (CASE
    WHEN (totals_4.c1 > (('0')::int8)) THEN CASE WHEN (totals_4.c3 = totals_4.c2) THEN true END END) THEN totals_4.c7 ELSE
    ((NULL)::numeric) END)) THEN true END END END END)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT o_1."id" AS c1, o_1."total" AS c2 FROM
    (public.orders o_1 JOIN public.lines l_2 ON (l_2."order_id" = o_1."id")) WHERE (o_1."id" = (_key.v1)) GROUP BY o_1."id"
    HAVING (o_1."total" <> (sum(((l_2."quantity"::numeric) * l_2."price"))))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    o_1."id" AS c1, o_1."total" AS c2 FROM (public.orders o_1 JOIN public.lines l_2 ON (l_2."order_id" = o_1."id")) GROUP BY
    o_1."id" HAVING (o_1."total" <> (sum(((l_2."quantity"::numeric) * l_2."price"))))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    o_1."id" AS c1, o_1."total" AS c2 FROM (public.orders o_1 JOIN public.lines l_2 ON (l_2."order_id" = o_1."id")) WHERE
    ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8)) GROUP BY o_1."id" HAVING (o_1."total" <>
    (sum(((l_2."quantity"::numeric) * l_2."price"))))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1,
    c2, c3) LIMIT 100) q

-- == overpaid
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE
    pg_catalog.num_nulls(o_1."total") WHEN 0 THEN pg_catalog.format('%s', o_1."total") END, CASE
    pg_catalog.num_nulls(o_1."id") WHEN 0 THEN pg_catalog.format('%s', o_1."id") END]::text[] FROM public.orders o_1 WHERE
    o_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_3."amount")::text, pg_catalog.sum(p_3."amount")::text]::text[] FROM public.payments p_3 WHERE
    p_3."order_id" = _in.v1::int8 AND _in.v2::bool GROUP BY COALESCE(pg_catalog.scale(p_3."amount"), CASE WHEN p_3."amount"
    = 'NaN' THEN -1 WHEN p_3."amount" > 0 THEN -2 WHEN p_3."amount" < 0 THEN -3 END) OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT totals_5.c3 AS c1, totals_5.c3 AS c2 FROM
    (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog."numeric" AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::pg_catalog.int4
    AS c4, _in.v5::int8 AS c5, _in.v6::numeric AS c6) totals_5 WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN
    (totals_5.c2 < (CASE WHEN (totals_5.c4 = totals_5.c3) THEN totals_5.c6 ELSE ((NULL)::numeric) END)) THEN true END END))
    q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1 WHERE (o_1."total" < ((SELECT
    sum(p_3."amount") AS c1 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")))) AND (o_1."id" = (_key.v1))) q_0
    WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE (o_1."total" < ((SELECT sum(p_3."amount") AS c1 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")))))
    q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE (o_1."total" < ((SELECT sum(p_3."amount") AS c1 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")))) AND
    ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8)))
    q(c1, c2) LIMIT 100) q

-- == over_credit
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(c_1."id")
    WHEN 0 THEN pg_catalog.format('%s', c_1."id") END, CASE pg_catalog.num_nulls(c_1."credit") WHEN 0 THEN
    pg_catalog.format('%s', c_1."credit") END]::text[] FROM public.customers c_1 WHERE c_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(orders_3."total")::text, pg_catalog.sum(orders_3."total")::text]::text[] FROM public.orders orders_3
    WHERE (orders_3."status" = (('new')::text)) AND orders_3."customer_id" = _in.v1::int8 AND _in.v2::bool GROUP BY
    COALESCE(pg_catalog.scale(orders_3."total"), CASE WHEN orders_3."total" = 'NaN' THEN -1 WHEN orders_3."total" > 0 THEN
    -2 WHEN orders_3."total" < 0 THEN -3 END) OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.customers t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.customers t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT totals_5.c6 AS c1, totals_5.c5 AS c2, totals_5.c6 AS c3 FROM (SELECT _in.v1::int8 AS c1,
    _in.v2::int8 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::numeric AS c5, _in.v6::pg_catalog.int4 AS
    c6, _in.v7::pg_catalog."numeric" AS c7) totals_5 WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN
    (totals_5.c2 > (('0')::int8)) THEN CASE WHEN (totals_5.c3 = totals_5.c6) THEN CASE WHEN (totals_5.c5 > totals_5.c7) THEN
    true END END END END)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT c_1."id" AS c1, s_2.c2 AS c2 FROM
    (public.customers c_1 JOIN (SELECT orders_3."customer_id" AS c1, sum(orders_3."total") AS c2 FROM public.orders orders_3
    WHERE (orders_3."status" = (('new')::text)) AND (orders_3."customer_id" = (_key.v1)) GROUP BY orders_3."customer_id")
    s_2 ON (s_2.c1 = c_1."id")) WHERE (s_2.c2 > c_1."credit") AND (c_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    c_1."id" AS c1, s_2.c2 AS c2 FROM (public.customers c_1 JOIN (SELECT orders_3."customer_id" AS c1, sum(orders_3."total")
    AS c2 FROM public.orders orders_3 WHERE (orders_3."status" = (('new')::text)) GROUP BY orders_3."customer_id") s_2 ON
    (s_2.c1 = c_1."id")) WHERE (s_2.c2 > c_1."credit")) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    c_1."id" AS c1, s_2.c2 AS c2 FROM (public.customers c_1 JOIN (SELECT orders_3."customer_id" AS c1, sum(orders_3."total")
    AS c2 FROM public.orders orders_3 WHERE (orders_3."status" = (('new')::text)) AND ((orders_3."customer_id" > 'low'::int8
    AND orders_3."customer_id" <= 'high'::int8)) GROUP BY orders_3."customer_id") s_2 ON (s_2.c1 = c_1."id")) WHERE (s_2.c2
    > c_1."credit") AND ((c_1."id" > 'low'::int8 AND c_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1
    <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == refund_exceeds_charge
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::text AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2,
    q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS c5 FROM (SELECT r_2.c1 AS c1, r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT
    payments_3."order_id" AS c1, payments_3."kind" AS c2, sum(payments_3."amount") AS c3 FROM public.payments payments_3
    WHERE (payments_3."order_id" = (_key.v1)) AND (payments_3."kind" = (_key.v2)) GROUP BY payments_3."order_id",
    payments_3."kind") r_2 JOIN (SELECT payments_5."order_id" AS c1, payments_5."kind" AS c2, sum(payments_5."amount") AS c3
    FROM public.payments payments_5 WHERE (payments_5."order_id" = (_key.v1)) GROUP BY payments_5."order_id",
    payments_5."kind") c_4 ON (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND (c_4.c2 = (('charge')::text)) AND
    (r_2.c3 > c_4.c3) AND (r_2.c1 = (_key.v1)) AND (r_2.c2 = (_key.v2))) q_1 WHERE (q_1.c1 = (_key.v1)) AND (q_1.c2 =
    (_key.v2))) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL UNION ALL SELECT NULL::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text,
    q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2, q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS
    c5 FROM (SELECT r_2.c1 AS c1, r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT payments_3."order_id" AS c1, payments_3."kind" AS
    c2, sum(payments_3."amount") AS c3 FROM public.payments payments_3 WHERE (payments_3."order_id" = (_key.v1)) GROUP BY
    payments_3."order_id", payments_3."kind") r_2 JOIN (SELECT payments_5."order_id" AS c1, payments_5."kind" AS c2,
    sum(payments_5."amount") AS c3 FROM public.payments payments_5 WHERE (payments_5."order_id" = (_key.v1)) GROUP BY
    payments_5."order_id", payments_5."kind") c_4 ON (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND (c_4.c2 =
    (('charge')::text)) AND (r_2.c3 > c_4.c3) AND (r_2.c1 = (_key.v1)) AND (r_2.c2 IS NULL)) q_1 WHERE (q_1.c1 = (_key.v1))
    AND (q_1.c2 IS NULL)) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::text AS v2 FROM ROWS FROM
    (pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2,
    q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS c5 FROM (SELECT r_2.c1 AS c1, r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT
    payments_3."order_id" AS c1, payments_3."kind" AS c2, sum(payments_3."amount") AS c3 FROM public.payments payments_3
    WHERE (payments_3."order_id" = (_key.v1)) GROUP BY payments_3."order_id", payments_3."kind") r_2 JOIN (SELECT
    payments_5."order_id" AS c1, payments_5."kind" AS c2, sum(payments_5."amount") AS c3 FROM public.payments payments_5
    WHERE (payments_5."order_id" = (_key.v1)) AND (payments_5."kind" = (_key.v2)) GROUP BY payments_5."order_id",
    payments_5."kind") c_4 ON (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND (c_4.c2 = (('charge')::text)) AND
    (r_2.c3 > c_4.c3) AND (r_2.c1 = (_key.v1)) AND (c_4.c2 = (_key.v2))) q_1 WHERE (q_1.c1 = (_key.v1)) AND (q_1.c3 =
    (_key.v2))) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL UNION ALL SELECT NULL::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text,
    q.c4::text, q.c5::text]::text[] AS values FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2, q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS
    c5 FROM (SELECT r_2.c1 AS c1, r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT payments_3."order_id" AS c1, payments_3."kind" AS
    c2, sum(payments_3."amount") AS c3 FROM public.payments payments_3 WHERE (payments_3."order_id" = (_key.v1)) GROUP BY
    payments_3."order_id", payments_3."kind") r_2 JOIN (SELECT payments_5."order_id" AS c1, payments_5."kind" AS c2,
    sum(payments_5."amount") AS c3 FROM public.payments payments_5 WHERE (payments_5."order_id" = (_key.v1)) GROUP BY
    payments_5."order_id", payments_5."kind") c_4 ON (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND (c_4.c2 =
    (('charge')::text)) AND (r_2.c3 > c_4.c3) AND (r_2.c1 = (_key.v1)) AND (c_4.c2 IS NULL)) q_1 WHERE (q_1.c1 = (_key.v1))
    AND (q_1.c3 IS NULL)) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2, q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS c5 FROM (SELECT r_2.c1 AS c1,
    r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT payments_3."order_id" AS c1, payments_3."kind" AS c2, sum(payments_3."amount")
    AS c3 FROM public.payments payments_3 GROUP BY payments_3."order_id", payments_3."kind") r_2 JOIN (SELECT
    payments_5."order_id" AS c1, payments_5."kind" AS c2, sum(payments_5."amount") AS c3 FROM public.payments payments_5
    GROUP BY payments_5."order_id", payments_5."kind") c_4 ON (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND
    (c_4.c2 = (('charge')::text)) AND (r_2.c3 > c_4.c3)) q_1) q(c1, c2, c3, c4, c5) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT q_1.c1 AS c1, q_1.c1 AS c2, q_1.c2 AS c3, q_1.c1 AS c4, q_1.c3 AS c5 FROM (SELECT r_2.c1 AS c1,
    r_2.c2 AS c2, c_4.c2 AS c3 FROM ((SELECT payments_3."order_id" AS c1, payments_3."kind" AS c2, sum(payments_3."amount")
    AS c3 FROM public.payments payments_3 WHERE ((payments_3."order_id" > 'low'::int8 AND payments_3."order_id" <=
    'high'::int8)) GROUP BY payments_3."order_id", payments_3."kind") r_2 JOIN (SELECT payments_5."order_id" AS c1,
    payments_5."kind" AS c2, sum(payments_5."amount") AS c3 FROM public.payments payments_5 WHERE ((payments_5."order_id" >
    'low'::int8 AND payments_5."order_id" <= 'high'::int8)) GROUP BY payments_5."order_id", payments_5."kind") c_4 ON
    (r_2.c1 = c_4.c1)) WHERE (r_2.c2 = (('refund')::text)) AND (c_4.c2 = (('charge')::text)) AND (r_2.c3 > c_4.c3) AND
    ((r_2.c1 > 'low'::int8 AND r_2.c1 <= 'high'::int8))) q_1 WHERE ((q_1.c1 > 'low'::int8 AND q_1.c1 <= 'high'::int8)))
    q(c1, c2, c3, c4, c5) LIMIT 100) q

-- == two_charges
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count((CASE WHEN (payments_1."kind" = (('charge')::text)) THEN (('1')::int4) ELSE (NULL) END))::text,
    pg_catalog.sum((CASE WHEN (payments_1."kind" = (('charge')::text)) THEN (('1')::int4) ELSE (NULL) END))::text]::text[]
    FROM public.payments payments_1 WHERE payments_1."order_id" = _in.v1::int8 AND _in.v2::bool UNION ALL SELECT
    ARRAY[count(*)::text, pg_catalog.count((CASE WHEN (payments_1."kind" = (('charge')::text)) THEN (('1')::int4) ELSE
    (NULL) END))::text, pg_catalog.sum((CASE WHEN (payments_1."kind" = (('charge')::text)) THEN (('1')::int4) ELSE (NULL)
    END))::text]::text[] FROM public.payments payments_1 WHERE payments_1."order_id" IS NULL AND _in.v1 IS NULL AND
    _in.v2::bool OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(t."order_id") WHEN 0 THEN pg_catalog.format('%s', t."order_id") END] FROM public.payments t WHERE
    _in.v1 IS NULL ORDER BY t."order_id" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."order_id")
    WHEN 0 THEN pg_catalog.format('%s', t."order_id") END] FROM public.payments t WHERE t."order_id" > _in.v1::int8 ORDER BY
    t."order_id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT totals_3.c2 AS c1, totals_3.c2 AS c2 FROM (SELECT _in.v1::int8
    AS c1, _in.v2::pg_catalog.int4 AS c2, _in.v3::int8 AS c3) totals_3 WHERE (CASE WHEN (totals_3.c1 > (('0')::int8)) THEN
    CASE WHEN (totals_3.c3 > (1)) THEN true END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1 WHERE
    (payments_1."order_id" = (_key.v1)) GROUP BY payments_1."order_id" HAVING ((count(*) FILTER (WHERE (payments_1."kind" =
    (('charge')::text)))) > (1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS
    c2 FROM (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1 WHERE (payments_1."order_id" IS NULL) GROUP
    BY payments_1."order_id" HAVING ((count(*) FILTER (WHERE (payments_1."kind" = (('charge')::text)))) > (1))) q_0 WHERE
    (q_0.c1 IS NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."order_id" AS
    c1 FROM public.payments payments_1 GROUP BY payments_1."order_id" HAVING ((count(*) FILTER (WHERE (payments_1."kind" =
    (('charge')::text)))) > (1))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."order_id" AS
    c1 FROM public.payments payments_1 WHERE ((payments_1."order_id" > 'low'::int8 AND payments_1."order_id" <=
    'high'::int8)) GROUP BY payments_1."order_id" HAVING ((count(*) FILTER (WHERE (payments_1."kind" = (('charge')::text))))
    > (1))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == overlapping_prices
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[]
    AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3, q_0.c2 AS c4 FROM (SELECT a_1."id" AS c1, b_2."id" AS
    c2 FROM (public.prices a_1 JOIN public.prices b_2 ON (a_1."product_id" = b_2."product_id") AND (a_1."id" < b_2."id") AND
    (a_1."valid_from" < b_2."valid_to") AND (b_2."valid_from" < a_1."valid_to")) WHERE (a_1."id" = (_key.v1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[]
    AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3, q_0.c2 AS c4 FROM (SELECT a_1."id" AS c1, b_2."id" AS
    c2 FROM (public.prices a_1 JOIN public.prices b_2 ON (a_1."product_id" = b_2."product_id") AND (a_1."id" < b_2."id") AND
    (a_1."valid_from" < b_2."valid_to") AND (b_2."valid_from" < a_1."valid_to")) WHERE (b_2."id" = (_key.v1))) q_0 WHERE
    (q_0.c2 = (_key.v1))) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1
    AS c3, q_0.c2 AS c4 FROM (SELECT a_1."id" AS c1, b_2."id" AS c2 FROM (public.prices a_1 JOIN public.prices b_2 ON
    (a_1."product_id" = b_2."product_id") AND (a_1."id" < b_2."id") AND (a_1."valid_from" < b_2."valid_to") AND
    (b_2."valid_from" < a_1."valid_to"))) q_0) q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1
    AS c3, q_0.c2 AS c4 FROM (SELECT a_1."id" AS c1, b_2."id" AS c2 FROM (public.prices a_1 JOIN public.prices b_2 ON
    (a_1."product_id" = b_2."product_id") AND (a_1."id" < b_2."id") AND (a_1."valid_from" < b_2."valid_to") AND
    (b_2."valid_from" < a_1."valid_to")) WHERE ((a_1."id" > 'low'::int8 AND a_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 >
    'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3, c4) LIMIT 100) q

-- == invoice_gap
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id", q.c2 AS
    "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT q_0.c1 AS c1,
    q_0.c2 AS c2, q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT w_1.c1 AS c1, w_1.c2 AS c2, w_1.c3 AS c3 FROM (SELECT
    orders_2."customer_id" AS c1, orders_2."invoice_no" AS c2, lag(orders_2."invoice_no") OVER (PARTITION BY
    orders_2."customer_id" ORDER BY orders_2."invoice_no") AS c3 FROM public.orders orders_2 WHERE (orders_2."customer_id" =
    (_key.v1))) w_1 WHERE (w_1.c2 > (w_1.c3 + (1))) AND (w_1.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3,
    c4) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS
    "customer_id", q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT w_1.c1 AS c1, w_1.c2 AS c2, w_1.c3 AS c3
    FROM (SELECT orders_2."customer_id" AS c1, orders_2."invoice_no" AS c2, lag(orders_2."invoice_no") OVER (PARTITION BY
    orders_2."customer_id" ORDER BY orders_2."invoice_no") AS c3 FROM public.orders orders_2 WHERE (orders_2."customer_id"
    IS NULL)) w_1 WHERE (w_1.c2 > (w_1.c3 + (1))) AND (w_1.c1 IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3, c4) WHERE
    _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id",
    q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT w_1.c1 AS c1, w_1.c2
    AS c2, w_1.c3 AS c3 FROM (SELECT orders_2."customer_id" AS c1, orders_2."invoice_no" AS c2, lag(orders_2."invoice_no")
    OVER (PARTITION BY orders_2."customer_id" ORDER BY orders_2."invoice_no") AS c3 FROM public.orders orders_2) w_1 WHERE
    (w_1.c2 > (w_1.c3 + (1)))) q_0) q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id",
    q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT w_1.c1 AS c1, w_1.c2
    AS c2, w_1.c3 AS c3 FROM (SELECT orders_2."customer_id" AS c1, orders_2."invoice_no" AS c2, lag(orders_2."invoice_no")
    OVER (PARTITION BY orders_2."customer_id" ORDER BY orders_2."invoice_no") AS c3 FROM public.orders orders_2 WHERE
    ((orders_2."customer_id" > 'low'::int8 AND orders_2."customer_id" <= 'high'::int8))) w_1 WHERE (w_1.c2 > (w_1.c3 + (1)))
    AND ((w_1.c1 > 'low'::int8 AND w_1.c1 <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8)))
    q(c1, c2, c3, c4) LIMIT 100) q

-- == negative_money
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2 AS "id")
    r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT q_6.c1 AS c1, q_6.c2 AS c2, q_6.c3 AS c3,
    q_6.c4 AS c4 FROM (SELECT arm_0.c1 AS c1, arm_0.c2 AS c2, arm_0.c2 AS c3, NULL::int8 AS c4 FROM (SELECT ('order')::text
    AS c1, orders_1."id" AS c2 FROM public.orders orders_1 WHERE (orders_1."total" < ((0)::numeric)) AND (orders_1."id" =
    (_key.v1))) arm_0 WHERE (arm_0.c2 = (_key.v1))) q_6 WHERE (q_6.c3 = (_key.v1))) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2 AS "id")
    r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT q_6.c1 AS c1, q_6.c2 AS c2, q_6.c3 AS c3,
    q_6.c4 AS c4 FROM (SELECT arm_3.c1 AS c1, arm_3.c2 AS c2, NULL::int8 AS c3, arm_3.c2 AS c4 FROM (SELECT
    ('payment')::text AS c1, payments_4."id" AS c2 FROM public.payments payments_4 WHERE (payments_4."amount" <
    ((0)::numeric)) AND (payments_4."id" = (_key.v1))) arm_3 WHERE (arm_3.c2 = (_key.v1))) q_6 WHERE (q_6.c4 = (_key.v1)))
    q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2
    AS "id") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total
    FROM (SELECT q_6.c1 AS c1, q_6.c2 AS c2, q_6.c3 AS c3, q_6.c4 AS c4 FROM (SELECT arm_0.c1 AS c1, arm_0.c2 AS c2,
    arm_0.c2 AS c3, NULL::int8 AS c4 FROM (SELECT ('order')::text AS c1, orders_1."id" AS c2 FROM public.orders orders_1
    WHERE (orders_1."total" < ((0)::numeric))) arm_0 UNION ALL SELECT arm_3.c1 AS c1, arm_3.c2 AS c2, NULL::int8 AS c3,
    arm_3.c2 AS c4 FROM (SELECT ('payment')::text AS c1, payments_4."id" AS c2 FROM public.payments payments_4 WHERE
    (payments_4."amount" < ((0)::numeric))) arm_3) q_6) q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2
    AS "id") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total
    FROM (SELECT q_6.c1 AS c1, q_6.c2 AS c2, q_6.c3 AS c3, q_6.c4 AS c4 FROM (SELECT arm_0.c1 AS c1, arm_0.c2 AS c2,
    arm_0.c2 AS c3, NULL::int8 AS c4 FROM (SELECT ('order')::text AS c1, orders_1."id" AS c2 FROM public.orders orders_1
    WHERE (orders_1."total" < ((0)::numeric)) AND ((orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))) arm_0
    WHERE ((arm_0.c2 > 'low'::int8 AND arm_0.c2 <= 'high'::int8))) q_6 WHERE ((q_6.c3 > 'low'::int8 AND q_6.c3 <=
    'high'::int8))) q(c1, c2, c3, c4) LIMIT 100) q

-- == payment_without_order
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_6.c1 AS c1, q_6.c1 AS c2, q_6.c1 AS c3 FROM (SELECT
    arm_0.c1 AS c1 FROM (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1 WHERE (payments_1."order_id" =
    (_key.v1))) arm_0 WHERE (arm_0.c1 = (_key.v1)) EXCEPT SELECT arm_3.c1 AS c1 FROM (SELECT orders_4."id" AS c1 FROM
    public.orders orders_4 WHERE (orders_4."id" = (_key.v1))) arm_3 WHERE (arm_3.c1 = (_key.v1))) q_6 WHERE (q_6.c1 =
    (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_6.c1
    AS c1, q_6.c1 AS c2, q_6.c1 AS c3 FROM (SELECT arm_0.c1 AS c1 FROM (SELECT payments_1."order_id" AS c1 FROM
    public.payments payments_1 WHERE (payments_1."order_id" IS NULL)) arm_0 WHERE (arm_0.c1 IS NULL) EXCEPT SELECT arm_3.c1
    AS c1 FROM (SELECT orders_4."id" AS c1 FROM public.orders orders_4 WHERE (orders_4."id" IS NULL)) arm_3 WHERE (arm_3.c1
    IS NULL)) q_6 WHERE (q_6.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_6.c1 AS c1, q_6.c1 AS c2, q_6.c1 AS c3 FROM (SELECT
    arm_0.c1 AS c1 FROM (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1 WHERE (payments_1."order_id" =
    (_key.v1))) arm_0 WHERE (arm_0.c1 = (_key.v1)) EXCEPT SELECT arm_3.c1 AS c1 FROM (SELECT orders_4."id" AS c1 FROM
    public.orders orders_4 WHERE (orders_4."id" = (_key.v1))) arm_3 WHERE (arm_3.c1 = (_key.v1))) q_6 WHERE (q_6.c1 =
    (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_6.c1 AS c1, q_6.c1 AS c2, q_6.c1 AS c3 FROM (SELECT arm_0.c1 AS c1 FROM (SELECT payments_1."order_id" AS c1 FROM
    public.payments payments_1) arm_0 EXCEPT SELECT arm_3.c1 AS c1 FROM (SELECT orders_4."id" AS c1 FROM public.orders
    orders_4) arm_3) q_6) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_6.c1 AS c1, q_6.c1 AS c2, q_6.c1 AS c3 FROM (SELECT arm_0.c1 AS c1 FROM (SELECT payments_1."order_id" AS c1 FROM
    public.payments payments_1 WHERE ((payments_1."order_id" > 'low'::int8 AND payments_1."order_id" <= 'high'::int8)))
    arm_0 WHERE ((arm_0.c1 > 'low'::int8 AND arm_0.c1 <= 'high'::int8)) EXCEPT SELECT arm_3.c1 AS c1 FROM (SELECT
    orders_4."id" AS c1 FROM public.orders orders_4 WHERE ((orders_4."id" > 'low'::int8 AND orders_4."id" <= 'high'::int8)))
    arm_3 WHERE ((arm_3.c1 > 'low'::int8 AND arm_3.c1 <= 'high'::int8))) q_6 WHERE ((q_6.c1 > 'low'::int8 AND q_6.c1 <=
    'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == customers_with_free_orders
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT DISTINCT
    orders_1."customer_id" AS c1 FROM public.orders orders_1 WHERE (orders_1."total" = ((0)::numeric)) AND
    (orders_1."customer_id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL
    SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT DISTINCT orders_1."customer_id"
    AS c1 FROM public.orders orders_1 WHERE (orders_1."total" = ((0)::numeric)) AND (orders_1."customer_id" IS NULL)) q_0
    WHERE (q_0.c1 IS NULL)) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS
    c1, q_0.c1 AS c2 FROM (SELECT DISTINCT orders_1."customer_id" AS c1 FROM public.orders orders_1 WHERE (orders_1."total"
    = ((0)::numeric))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS
    c1, q_0.c1 AS c2 FROM (SELECT DISTINCT orders_1."customer_id" AS c1 FROM public.orders orders_1 WHERE (orders_1."total"
    = ((0)::numeric)) AND ((orders_1."customer_id" > 'low'::int8 AND orders_1."customer_id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == paid_over_credit
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers c_1 WHERE (c_1."credit" < ((SELECT
    sum(p_3."amount") AS c1 FROM (public.payments p_3 JOIN public.orders o_4 ON (o_4."id" = p_3."order_id")) WHERE
    (o_4."customer_id" = c_1."id")))) AND (c_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "order_id") p_3,
    LATERAL (SELECT o_4."customer_id" AS v1 FROM LATERAL (SELECT * FROM public.orders o_4 WHERE o_4."id" = p_3."order_id"
    OFFSET 0) o_4) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers c_1 WHERE (c_1."credit" < ((SELECT
    sum(p_3."amount") AS c1 FROM (public.payments p_3 JOIN public.orders o_4 ON (o_4."id" = p_3."order_id")) WHERE
    (o_4."customer_id" = c_1."id")))) AND (c_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers
    c_1 WHERE (c_1."credit" < ((SELECT sum(p_3."amount") AS c1 FROM (public.payments p_3 JOIN public.orders o_4 ON (o_4."id"
    = p_3."order_id")) WHERE (o_4."customer_id" = c_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers
    c_1 WHERE (c_1."credit" < ((SELECT sum(p_3."amount") AS c1 FROM (public.payments p_3 JOIN public.orders o_4 ON (o_4."id"
    = p_3."order_id")) WHERE (o_4."customer_id" = c_1."id")))) AND ((c_1."id" > 'low'::int8 AND c_1."id" <= 'high'::int8)))
    q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == last_order_unpaid
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT c_1."id" AS c1 FROM
    public.customers c_1, LATERAL (SELECT o_3."status" AS c1 FROM public.orders o_3 WHERE (o_3."customer_id" = c_1."id")
    ORDER BY o_3."id" DESC LIMIT (1)) last_2 WHERE c_1."blocked" AND (last_2.c1 = (('new')::text)) AND (c_1."id" =
    (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers c_1, LATERAL (SELECT o_3."status" AS c1 FROM public.orders o_3
    WHERE (o_3."customer_id" = c_1."id") ORDER BY o_3."id" DESC LIMIT (1)) last_2 WHERE c_1."blocked" AND (last_2.c1 =
    (('new')::text))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT c_1."id" AS c1 FROM public.customers c_1, LATERAL (SELECT o_3."status" AS c1 FROM public.orders o_3
    WHERE (o_3."customer_id" = c_1."id") ORDER BY o_3."id" DESC LIMIT (1)) last_2 WHERE c_1."blocked" AND (last_2.c1 =
    (('new')::text)) AND ((c_1."id" > 'low'::int8 AND c_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND
    q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == through_a_view
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_2."id")
    WHEN 0 THEN pg_catalog.format('%s', o_2."id") END, CASE pg_catalog.num_nulls(o_2."total") WHEN 0 THEN
    pg_catalog.format('%s', o_2."total") END]::text[] FROM public.orders o_2 WHERE o_2."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_3."amount")::text, pg_catalog.sum(p_3."amount")::text]::text[] FROM public.payments p_3 WHERE
    p_3."order_id" = _in.v1::int8 AND _in.v2::bool GROUP BY COALESCE(pg_catalog.scale(p_3."amount"), CASE WHEN p_3."amount"
    = 'NaN' THEN -1 WHEN p_3."amount" > 0 THEN -2 WHEN p_3."amount" < 0 THEN -3 END) OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT totals_5.c2 AS c1, totals_5.c5 - (COALESCE((CASE WHEN (totals_5.c1 > (('0')::int8)) THEN (CASE WHEN (CASE
    WHEN (totals_5.c3 = totals_5.c2) THEN CASE WHEN (totals_5.c4 > (('0')::int8)) THEN true END END) THEN totals_5.c7 ELSE
    ((NULL)::numeric) END) ELSE ((NULL)::numeric) END), ((0)::numeric))) AS c2, totals_5.c2 AS c3 FROM (SELECT _in.v1::int8
    AS c1, _in.v2::pg_catalog.int4 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::pg_catalog."numeric" AS
    c5, _in.v6::int8 AS c6, _in.v7::numeric AS c7) totals_5 WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN
    ((totals_5.c5 - (COALESCE((CASE WHEN (totals_5.c1 > (('0')::int8)) THEN (CASE WHEN (CASE WHEN (totals_5.c3 =
    totals_5.c2) THEN CASE WHEN (totals_5.c4 > (('0')::int8)) THEN true END END) THEN totals_5.c7 ELSE ((NULL)::numeric)
    END) ELSE ((NULL)::numeric) END), ((0)::numeric)))) < ((0)::numeric)) THEN true END END)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT orderbalances_1.c1 AS c1, orderbalances_1.c2 AS c2
    FROM (SELECT o_2."id" AS c1, o_2."total" - (COALESCE((sum(p_3."amount")), ((0)::numeric))) AS c2 FROM (public.orders o_2
    LEFT JOIN public.payments p_3 ON (p_3."order_id" = o_2."id")) WHERE (o_2."id" = (_key.v1)) GROUP BY o_2."id")
    orderbalances_1 WHERE (orderbalances_1.c2 < ((0)::numeric)) AND (orderbalances_1.c1 = (_key.v1))) q_0 WHERE (q_0.c1 =
    (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    orderbalances_1.c1 AS c1, orderbalances_1.c2 AS c2 FROM (SELECT o_2."id" AS c1, o_2."total" -
    (COALESCE((sum(p_3."amount")), ((0)::numeric))) AS c2 FROM (public.orders o_2 LEFT JOIN public.payments p_3 ON
    (p_3."order_id" = o_2."id")) GROUP BY o_2."id") orderbalances_1 WHERE (orderbalances_1.c2 < ((0)::numeric))) q_0) q(c1,
    c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    orderbalances_1.c1 AS c1, orderbalances_1.c2 AS c2 FROM (SELECT o_2."id" AS c1, o_2."total" -
    (COALESCE((sum(p_3."amount")), ((0)::numeric))) AS c2 FROM (public.orders o_2 LEFT JOIN public.payments p_3 ON
    (p_3."order_id" = o_2."id")) WHERE ((o_2."id" > 'low'::int8 AND o_2."id" <= 'high'::int8)) GROUP BY o_2."id")
    orderbalances_1 WHERE (orderbalances_1.c2 < ((0)::numeric)) AND ((orderbalances_1.c1 > 'low'::int8 AND
    orderbalances_1.c1 <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT
    100) q

-- == asserted
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT sub_1.c1 AS c1, sub_1.c2 AS c2, sub_1.c3 AS c3
    FROM (SELECT l_2."order_id" AS c1, l_2."line_no" AS c2, p_3."id" AS c3 FROM (public.lines l_2 JOIN public.products p_3
    ON (p_3."id" = l_2."product_id")) WHERE (l_2."price" > (((2)::numeric) * p_3."price")) AND (l_2."order_id" = (_key.v1))
    AND (l_2."line_no" = (_key.v2))) sub_1 WHERE (sub_1.c1 = (_key.v1)) AND (sub_1.c2 = (_key.v2))) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT sub_1.c1 AS c1, sub_1.c2 AS c2, sub_1.c3 AS c3
    FROM (SELECT l_2."order_id" AS c1, l_2."line_no" AS c2, p_3."id" AS c3 FROM (public.lines l_2 JOIN public.products p_3
    ON (p_3."id" = l_2."product_id")) WHERE (l_2."price" > (((2)::numeric) * p_3."price")) AND (p_3."id" = (_key.v1))) sub_1
    WHERE (sub_1.c3 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    sub_1.c1 AS c1, sub_1.c2 AS c2, sub_1.c3 AS c3 FROM (SELECT l_2."order_id" AS c1, l_2."line_no" AS c2, p_3."id" AS c3
    FROM (public.lines l_2 JOIN public.products p_3 ON (p_3."id" = l_2."product_id")) WHERE (l_2."price" > (((2)::numeric) *
    p_3."price"))) sub_1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    sub_1.c1 AS c1, sub_1.c2 AS c2, sub_1.c3 AS c3 FROM (SELECT l_2."order_id" AS c1, l_2."line_no" AS c2, p_3."id" AS c3
    FROM (public.lines l_2 JOIN public.products p_3 ON (p_3."id" = l_2."product_id")) WHERE (l_2."price" > (((2)::numeric) *
    p_3."price")) AND ((l_2."order_id" > 'low'::int8 AND l_2."order_id" <= 'high'::int8))) sub_1 WHERE ((sub_1.c1 >
    'low'::int8 AND sub_1.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == stuck_order
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders orders_1 WHERE (orders_1."status" =
    (('new')::text)) AND (orders_1."placed_at" < ((now()) - (('01:00:00')::interval))) AND (orders_1."id" = (_key.v1))) q_0
    WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[orders_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.orders orders_1
    WHERE (orders_1."status" = (('new')::text)) AND orders_1."placed_at" >= least((((($2::text[])[1]::timestamptz)) -
    (('01:00:00')::interval)), ((pg_catalog.now()) - (('01:00:00')::interval)), ((pg_catalog.now()) -
    (('01:00:00')::interval)) - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND orders_1."placed_at" < greatest((((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)),
    ((pg_catalog.now()) - (('01:00:00')::interval)), (((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    orders_1."placed_at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT orders_1."placed_at"::timestamptz - ((pg_catalog.now()) -
    (('01:00:00')::interval))::timestamptz FROM public.orders orders_1 WHERE (orders_1."status" = (('new')::text)) AND
    orders_1."placed_at" >= ((pg_catalog.now()) - (('01:00:00')::interval)) AND orders_1."placed_at" < ((pg_catalog.now()) -
    (('01:00:00')::interval)) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY orders_1."placed_at" LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (orders_1."status" = (('new')::text)) AND (orders_1."placed_at" < ((now()) - (('01:00:00')::interval))))
    q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (orders_1."status" = (('new')::text)) AND (orders_1."placed_at" < ((now()) - (('01:00:00')::interval)))
    AND ((orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == someone_is_buying
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, 0::int8 AS total FROM (SELECT NULL::text AS c1, q_0.c2 AS c2, q_0.c3 AS c3 FROM (SELECT NULL::text AS
    c1, o_1."id" AS c2, c_2."id" AS c3 FROM (public.orders o_1 JOIN public.customers c_2 ON (c_2."id" = o_1."customer_id"))
    WHERE (NOT c_2."blocked") AND (o_1."status" = (('new')::text))) q_0) q(c1, c2, c3) LIMIT 100) q

-- == something_unsold
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT NULL::text AS c1, q_0.c2 AS c2 FROM (SELECT NULL::text AS c1, p_1."id" AS c2 FROM
    public.products p_1 WHERE (NOT (EXISTS (SELECT FROM public.lines l_3 WHERE (l_3."product_id" = p_1."id"))))) q_0) q(c1,
    c2) LIMIT 100) q

-- == books_balance
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[])) WITH
    ORDINALITY _in(v1, n), LATERAL (SELECT ARRAY[count(*)::text, pg_catalog.count(payments_2."amount")::text,
    pg_catalog.sum(payments_2."amount")::text]::text[] FROM public.payments payments_2 WHERE _in.v1::bool GROUP BY
    COALESCE(pg_catalog.scale(payments_2."amount"), CASE WHEN payments_2."amount" = 'NaN' THEN -1 WHEN payments_2."amount" >
    0 THEN -2 WHEN payments_2."amount" < 0 THEN -3 END) OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[])) WITH
    ORDINALITY _in(v1, n), LATERAL (SELECT ARRAY[count(*)::text, pg_catalog.count(orders_4."total")::text,
    pg_catalog.sum(orders_4."total")::text]::text[] FROM public.orders orders_4 WHERE _in.v1::bool GROUP BY
    COALESCE(pg_catalog.scale(orders_4."total"), CASE WHEN orders_4."total" = 'NaN' THEN -1 WHEN orders_4."total" > 0 THEN
    -2 WHEN orders_4."total" < 0 THEN -3 END) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT FROM (SELECT _in.v1::int8 AS c1,
    _in.v2::numeric AS c2, _in.v3::int8 AS c3, _in.v4::numeric AS c4) totals_6 WHERE (totals_6.c2 <= totals_6.c4)) q OFFSET
    0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT *,
    0::int8 AS total FROM (SELECT FROM (SELECT WHERE (((SELECT sum(payments_2."amount") AS c1 FROM public.payments
    payments_2)) <= ((SELECT sum(orders_4."total") AS c1 FROM public.orders orders_4)))) q_0) q LIMIT 100) q

-- == not_in_with_nulls
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders orders_1 WHERE (NOT ((orders_1."id") =
    ANY (SELECT payments_3."order_id" AS c1 FROM public.payments payments_3))) AND (orders_1."id" = (_key.v1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (NOT ((orders_1."id") = ANY (SELECT payments_3."order_id" AS c1 FROM public.payments payments_3)))) q_0)
    q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT orders_1."id" AS c1 FROM public.orders
    orders_1 WHERE (NOT ((orders_1."id") = ANY (SELECT payments_3."order_id" AS c1 FROM public.payments payments_3))) AND
    ((orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == dearest_sold_out
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (
    SELECT id FROM (SELECT * FROM products ORDER BY price DESC, id LIMIT 3) top
    WHERE stock = 0

    ) q(c1) LIMIT 100000) q

-- == referral_cycle
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "start")
    r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    WITH RECURSIVE up AS (SELECT id AS start, referrer_id FROM customers
    UNION SELECT up.start, c.referrer_id FROM up JOIN customers c ON c.id = up.referrer_id)
    SELECT start FROM up WHERE referrer_id = start

    ) q(c1) LIMIT 100000) q

-- == hidden_table_read
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (
    SELECT id FROM orders WHERE paid(id) > total

    ) q(c1) LIMIT 100000) q

-- == unlogged
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "customer_id", q.c3 AS "items") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM carts WHERE items < 0

    ) q(c1, c2, c3) LIMIT 100000) q

