-- == negative_stock
-- lowered
    SELECT products_0."id" AS c1, products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4 FROM
    public.products products_0 WHERE products_0."stock" < 0
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data, ARRAY[q.c5::text]::text[] AS
    values FROM (SELECT products_0."id" AS c1, products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4,
    products_0."id" AS c5 FROM (SELECT _in.v1::pg_catalog.int4 AS "id", _in.v2::pg_catalog.text AS "sku",
    _in.v3::pg_catalog.int4 AS "stock", _in.v4::pg_catalog."numeric" AS "price") products_0 WHERE products_0."stock" < 0)
    q(c1, c2, c3, c4, c5) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data,
    ARRAY[q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1,
    products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4, products_0."id" AS c5 FROM public.products
    products_0 WHERE products_0."stock" < 0) q(c1, c2, c3, c4, c5) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "sku", q.c3 AS "stock", q.c4 AS "price") r)::text AS data,
    ARRAY[q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1,
    products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4, products_0."id" AS c5 FROM public.products
    products_0 WHERE products_0."stock" < 0 AND products_0."id" > 'low'::int8 AND products_0."id" <= 'high'::int8) q(c1, c2,
    c3, c4, c5) LIMIT 100) q

-- == shipped_before_placed
-- lowered
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE orders_0."shipped_at" < orders_0."placed_at"
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM (SELECT
    _in.v1::pg_catalog.int4 AS "id", _in.v2::pg_catalog.timestamptz AS "placed_at", _in.v3::pg_catalog.timestamptz AS
    "shipped_at") orders_0 WHERE orders_0."shipped_at" < orders_0."placed_at") q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."shipped_at" < orders_0."placed_at") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."shipped_at" < orders_0."placed_at" AND orders_0."id" > 'low'::int8 AND orders_0."id" <= 'high'::int8) q(c1,
    c2) LIMIT 100) q

-- == bad_status
-- lowered
    SELECT orders_0."id" AS c1, orders_0."status" AS c2 FROM public.orders orders_0 WHERE ((orders_0."status" <> ALL
    (ARRAY['new'::text, 'paid'::text, 'shipped'::text])) OR ((orders_0."status" = 'shipped'::text) AND
    (orders_0."shipped_at" IS NULL)))
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT orders_0."id" AS c1, orders_0."status" AS c2,
    orders_0."id" AS c3 FROM (SELECT _in.v1::pg_catalog.int4 AS "id", _in.v2::pg_catalog.text AS "status",
    _in.v3::pg_catalog.timestamptz AS "shipped_at") orders_0 WHERE ((orders_0."status" <> ALL (ARRAY['new'::text,
    'paid'::text, 'shipped'::text])) OR ((orders_0."status" = 'shipped'::text) AND (orders_0."shipped_at" IS NULL)))) q(c1,
    c2, c3) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."status" AS c2,
    orders_0."id" AS c3 FROM public.orders orders_0 WHERE ((orders_0."status" <> ALL (ARRAY['new'::text, 'paid'::text,
    'shipped'::text])) OR ((orders_0."status" = 'shipped'::text) AND (orders_0."shipped_at" IS NULL)))) q(c1, c2, c3) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "status") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."status" AS c2,
    orders_0."id" AS c3 FROM public.orders orders_0 WHERE ((orders_0."status" <> ALL (ARRAY['new'::text, 'paid'::text,
    'shipped'::text])) OR ((orders_0."status" = 'shipped'::text) AND (orders_0."shipped_at" IS NULL))) AND orders_0."id" >
    'low'::int8 AND orders_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == few_sold_out
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."stock" = 0
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id",
    _in.v2::pg_catalog.int4 AS "stock") products_0 WHERE products_0."stock" = 0) q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE products_0."stock" = 0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE products_0."stock" = 0 AND products_0."id" > 'low'::int8 AND products_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100)
    q

-- == cheap_in_stock
-- lowered
    SELECT 1 AS c1 FROM public.products products_0 WHERE products_0."price" >= 1::pg_catalog."numeric" AND
    products_0."price" <= 3::pg_catalog."numeric" AND products_0."stock" > 0
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT NULL::pg_catalog.text AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE products_0."price" >= 1::pg_catalog."numeric" AND products_0."price" <= 3::pg_catalog."numeric" AND
    products_0."stock" > 0) q(c1, c2) LIMIT 100) q

-- == bad_email
-- lowered
    SELECT customers_0."id" AS c1, customers_0."email" AS c2 FROM public.customers customers_0 WHERE customers_0."email" !~
    '^[^@]+@[^@]+$'::text
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT customers_0."id" AS c1, customers_0."email" AS c2, customers_0."id" AS c3 FROM public.customers
    customers_0 WHERE customers_0."email" !~ '^[^@]+@[^@]+$'::text AND customers_0."id" = _key.v1) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT customers_0."id" AS c1, customers_0."email" AS c2,
    customers_0."id" AS c3 FROM public.customers customers_0 WHERE customers_0."email" !~ '^[^@]+@[^@]+$'::text) q(c1, c2,
    c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "email") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT customers_0."id" AS c1, customers_0."email" AS c2,
    customers_0."id" AS c3 FROM public.customers customers_0 WHERE customers_0."email" !~ '^[^@]+@[^@]+$'::text AND
    customers_0."id" > 'low'::int8 AND customers_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == blocked_customer_served
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE
    c_1."blocked" AND o_0."status" = 'shipped'::text
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."customer_id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."customer_id") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."status") WHEN 0 THEN
    pg_catalog.format('%s', o_0."status") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(c_1."blocked") WHEN 0 THEN pg_catalog.format('%s', c_1."blocked") COLLATE "C" END, CASE
    pg_catalog.num_nulls(c_1."id") WHEN 0 THEN pg_catalog.format('%s', c_1."id") COLLATE "C" END]::text[] FROM
    public.customers c_1 WHERE c_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN pg_catalog.format('%s', o_0."id") COLLATE "C"
    END]::text[] FROM public.orders o_0 WHERE (o_0."status" = 'shipped'::text) AND o_0."customer_id" = _in.v3::int8 LIMIT
    2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c9 AS c1, slots_2.c9 AS c2, slots_2.c6 AS c3 FROM (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c5,
    _in.v4::pg_catalog.bool AS c7, _in.v5::pg_catalog.text AS c8, _in.v6::pg_catalog.int4 AS c9, _in.v7::pg_catalog.int4 AS
    c6 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c5 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c7 THEN CASE WHEN slots_2.c8 = 'shipped'::text THEN true END END END END)
    q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c16 AS c1, slots_2.c16 AS c2, slots_2.c12 AS c3 FROM (SELECT _in.v2::int8 AS c11,
    _in.v3::pg_catalog.bool AS c14, _in.v4::pg_catalog.int4 AS c16, _in.v5::pg_catalog.int4 AS c12 WHERE _in.v1 = '1' OFFSET
    0) slots_2 WHERE CASE WHEN slots_2.c11 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c14 THEN true END END) q(c1, c2,
    c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, c_1."id" AS c3 FROM (public.orders o_0 JOIN public.customers c_1 ON
    c_1."id" = o_0."customer_id") WHERE c_1."blocked" AND o_0."status" = 'shipped'::text AND o_0."id" = _key.v1) q(c1, c2,
    c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, c_1."id" AS c3 FROM (public.orders o_0 JOIN public.customers c_1 ON
    c_1."id" = o_0."customer_id") WHERE c_1."blocked" AND o_0."status" = 'shipped'::text AND c_1."id" = _key.v1) q(c1, c2,
    c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, c_1."id" AS c3 FROM
    (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE c_1."blocked" AND o_0."status" =
    'shipped'::text) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, c_1."id" AS c3 FROM
    (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE c_1."blocked" AND o_0."status" =
    'shipped'::text AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == three_way_join
-- lowered
    SELECT l_0."quantity" AS c1 FROM public.lines l_0, public.orders o_1, public.customers c_2 WHERE o_1."id" =
    l_0."order_id" AND c_2."id" = o_1."customer_id" AND l_0."price" > c_2."credit"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(l_0."price") WHEN 0 THEN pg_catalog.format('%s', l_0."price") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."quantity") WHEN 0 THEN pg_catalog.format('%s', l_0."quantity") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."order_id") WHEN 0 THEN pg_catalog.format('%s', l_0."order_id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."line_no") WHEN 0 THEN pg_catalog.format('%s', l_0."line_no") COLLATE "C" END]::text[] FROM
    public.lines l_0 WHERE l_0."order_id" = _in.v3::int8 AND l_0."line_no" = _in.v4::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."customer_id") WHEN 0 THEN pg_catalog.format('%s',
    o_1."customer_id") COLLATE "C" END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(c_2."credit") WHEN 0 THEN pg_catalog.format('%s', c_2."credit") COLLATE
    "C" END, CASE pg_catalog.num_nulls(c_2."id") WHEN 0 THEN pg_catalog.format('%s', c_2."id") COLLATE "C" END]::text[] FROM
    public.customers c_2 WHERE c_2."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r) FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(l_0."price")
    WHEN 0 THEN pg_catalog.format('%s', l_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(l_0."quantity") WHEN 0 THEN
    pg_catalog.format('%s', l_0."quantity") COLLATE "C" END, CASE pg_catalog.num_nulls(l_0."order_id") WHEN 0 THEN
    pg_catalog.format('%s', l_0."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(l_0."line_no") WHEN 0 THEN
    pg_catalog.format('%s', l_0."line_no") COLLATE "C" END]::text[] FROM public.lines l_0 WHERE l_0."order_id" =
    _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '4' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r) FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id") WHEN
    0 THEN pg_catalog.format('%s', o_1."id") COLLATE "C" END]::text[] FROM public.orders o_1 WHERE o_1."customer_id" =
    _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[]),
    pg_catalog.unnest($10::text[]), pg_catalog.unnest($11::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, v8, v9,
    v10, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text
    AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT slots_3.c15 AS c1,
    slots_3.c6 AS c2, slots_3.c16 AS c3, slots_3.c6 AS c4, slots_3.c12 AS c5 FROM (SELECT _in.v2::int8 AS c5, _in.v3::int8
    AS c8, _in.v4::int8 AS c10, _in.v5::pg_catalog."numeric" AS c13, _in.v6::pg_catalog."numeric" AS c14,
    _in.v7::pg_catalog.int4 AS c15, _in.v8::pg_catalog.int4 AS c6, _in.v9::pg_catalog.int4 AS c16, _in.v10::pg_catalog.int4
    AS c12 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c5 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c8
    > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c10 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c13 > slots_3.c14 THEN
    true END END END END) q(c1, c2, c3, c4, c5) UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "quantity") r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values
    FROM (SELECT slots_3.c27 AS c1, slots_3.c23 AS c2, slots_3.c28 AS c3, slots_3.c23 AS c4, slots_3.c24 AS c5 FROM (SELECT
    _in.v2::int8 AS c18, _in.v3::int8 AS c21, _in.v4::pg_catalog."numeric" AS c25, _in.v5::pg_catalog."numeric" AS c26,
    _in.v6::pg_catalog.int4 AS c27, _in.v7::pg_catalog.int4 AS c23, _in.v8::pg_catalog.int4 AS c28, _in.v9::pg_catalog.int4
    AS c24 WHERE _in.v1 = '1' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c18 > '0'::pg_catalog.int8 THEN CASE WHEN
    slots_3.c21 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c25 > slots_3.c26 THEN true END END END) q(c1, c2, c3, c4, c5)
    UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT slots_3.c37 AS c1, slots_3.c33 AS
    c2, slots_3.c38 AS c3, slots_3.c33 AS c4, slots_3.c31 AS c5 FROM (SELECT _in.v2::int8 AS c30,
    _in.v3::pg_catalog."numeric" AS c35, _in.v4::pg_catalog."numeric" AS c36, _in.v5::pg_catalog.int4 AS c37,
    _in.v6::pg_catalog.int4 AS c33, _in.v7::pg_catalog.int4 AS c38, _in.v8::pg_catalog.int4 AS c31 WHERE _in.v1 = '2' OFFSET
    0) slots_3 WHERE CASE WHEN slots_3.c30 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c35 > slots_3.c36 THEN true END
    END) q(c1, c2, c3, c4, c5) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT l_0."quantity" AS c1,
    l_0."order_id" AS c2, l_0."line_no" AS c3, l_0."order_id" AS c4, c_2."id" AS c5 FROM public.lines l_0, public.orders
    o_1, public.customers c_2 WHERE o_1."id" = l_0."order_id" AND c_2."id" = o_1."customer_id" AND l_0."price" >
    c_2."credit" AND l_0."order_id" = _key.v1 AND l_0."line_no" = _key.v2) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL
    AND _key.v2 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT l_0."quantity" AS c1,
    l_0."order_id" AS c2, l_0."line_no" AS c3, l_0."order_id" AS c4, c_2."id" AS c5 FROM public.lines l_0, public.orders
    o_1, public.customers c_2 WHERE o_1."id" = l_0."order_id" AND c_2."id" = o_1."customer_id" AND l_0."price" >
    c_2."credit" AND l_0."order_id" = _key.v1) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT l_0."quantity" AS c1,
    l_0."order_id" AS c2, l_0."line_no" AS c3, l_0."order_id" AS c4, c_2."id" AS c5 FROM public.lines l_0, public.orders
    o_1, public.customers c_2 WHERE o_1."id" = l_0."order_id" AND c_2."id" = o_1."customer_id" AND l_0."price" >
    c_2."credit" AND c_2."id" = _key.v1) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT l_0."quantity" AS c1, l_0."order_id" AS c2, l_0."line_no" AS c3, l_0."order_id" AS c4, c_2."id"
    AS c5 FROM public.lines l_0, public.orders o_1, public.customers c_2 WHERE o_1."id" = l_0."order_id" AND c_2."id" =
    o_1."customer_id" AND l_0."price" > c_2."credit") q(c1, c2, c3, c4, c5) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "quantity")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT l_0."quantity" AS c1, l_0."order_id" AS c2, l_0."line_no" AS c3, l_0."order_id" AS c4, c_2."id"
    AS c5 FROM public.lines l_0, public.orders o_1, public.customers c_2 WHERE o_1."id" = l_0."order_id" AND c_2."id" =
    o_1."customer_id" AND l_0."price" > c_2."credit" AND l_0."order_id" > 'low'::int8 AND l_0."order_id" <= 'high'::int8)
    q(c1, c2, c3, c4, c5) LIMIT 100) q

-- == paid_without_payment
-- lowered
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE o_0."status" = 'paid'::text AND NOT EXISTS (SELECT FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id")
-- after semi joins
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.payments p_1 WHERE p_1."order_id" =
    o_0."id") AND o_0."status" = 'paid'::text
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."status") WHEN 0 THEN
    pg_catalog.format('%s', o_0."status") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.payments p_1 WHERE p_1."order_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog.text AS c6,
    _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_2.c6 = 'paid'::text THEN true END
    END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id") AND o_0."status" = 'paid'::text AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE NOT EXISTS (SELECT
    FROM public.payments p_1 WHERE p_1."order_id" = o_0."id") AND o_0."status" = 'paid'::text) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE NOT EXISTS (SELECT
    FROM public.payments p_1 WHERE p_1."order_id" = o_0."id") AND o_0."status" = 'paid'::text AND o_0."id" > 'low'::int8 AND
    o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == orphan_order
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE
    c_1."id" IS NULL
-- after outer joins
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE c_1."id" =
    o_0."customer_id")
-- after semi joins
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE c_1."id" =
    o_0."customer_id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."customer_id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."customer_id") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.customers c_1
    WHERE c_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN pg_catalog.format('%s', o_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(o_0."customer_id") WHEN 0 THEN pg_catalog.format('%s', o_0."customer_id") COLLATE "C"
    END]::text[] FROM public.orders o_0 WHERE o_0."customer_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q
    OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c6 AS c1, slots_2.c6 AS c2, slots_2.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4,
    _in.v4::pg_catalog.int4 AS c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c4 > '0'::pg_catalog.int8) IS TRUE) THEN true END END)
    q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c10 AS c1, slots_2.c10 AS c2, slots_2.c7 AS c3 FROM (SELECT _in.v2::int8 AS c8,
    _in.v3::pg_catalog.int4 AS c10, _in.v4::pg_catalog.int4 AS c7 WHERE _in.v1 = '1' OFFSET 0) slots_2 WHERE NOT
    ((slots_2.c8 > '0'::pg_catalog.int8) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, o_0."customer_id" AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT
    FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id") AND o_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, o_0."customer_id" AS c3 FROM public.orders o_0 WHERE NOT EXISTS (SELECT
    FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id") AND o_0."customer_id" = _key.v1) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, o_0."customer_id" AS c3 FROM
    public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id")) q(c1, c2, c3)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2, o_0."customer_id" AS c3 FROM
    public.orders o_0 WHERE NOT EXISTS (SELECT FROM public.customers c_1 WHERE c_1."id" = o_0."customer_id") AND o_0."id" >
    'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == unknown_product
-- lowered
    SELECT lines_0."order_id" AS c1, lines_0."line_no" AS c2, lines_0."product_id" AS c3, lines_0."quantity" AS c4,
    lines_0."price" AS c5 FROM public.lines lines_0 WHERE NOT ((lines_0."product_id") = ANY (SELECT products_1."id" AS c1
    FROM public.products products_1))
-- after memberships
    SELECT lines_0."order_id" AS c1, lines_0."line_no" AS c2, lines_0."product_id" AS c3, lines_0."quantity" AS c4,
    lines_0."price" AS c5 FROM public.lines lines_0 WHERE NOT EXISTS (SELECT FROM public.products products_1 WHERE
    lines_0."product_id" = products_1."id")
-- after semi joins
    SELECT lines_0."order_id" AS c1, lines_0."line_no" AS c2, lines_0."product_id" AS c3, lines_0."quantity" AS c4,
    lines_0."price" AS c5 FROM public.lines lines_0 WHERE NOT EXISTS (SELECT FROM public.products products_1 WHERE
    lines_0."product_id" = products_1."id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(lines_0."product_id") WHEN 0 THEN pg_catalog.format('%s', lines_0."product_id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."order_id") WHEN 0 THEN pg_catalog.format('%s', lines_0."order_id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."line_no") WHEN 0 THEN pg_catalog.format('%s', lines_0."line_no") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."quantity") WHEN 0 THEN pg_catalog.format('%s', lines_0."quantity") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."price") WHEN 0 THEN pg_catalog.format('%s', lines_0."price") COLLATE "C" END]::text[]
    FROM public.lines lines_0 WHERE lines_0."order_id" = _in.v3::int8 AND lines_0."line_no" = _in.v4::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT ARRAY[]::text[] FROM public.products products_1 WHERE products_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r) FROM (SELECT ARRAY[CASE
    pg_catalog.num_nulls(lines_0."order_id") WHEN 0 THEN pg_catalog.format('%s', lines_0."order_id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(lines_0."line_no") WHEN 0 THEN pg_catalog.format('%s', lines_0."line_no") COLLATE "C" END, CASE
    pg_catalog.num_nulls(lines_0."product_id") WHEN 0 THEN pg_catalog.format('%s', lines_0."product_id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."quantity") WHEN 0 THEN pg_catalog.format('%s', lines_0."quantity") COLLATE "C" END,
    CASE pg_catalog.num_nulls(lines_0."price") WHEN 0 THEN pg_catalog.format('%s', lines_0."price") COLLATE "C" END]::text[]
    FROM public.lines lines_0 WHERE lines_0."product_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS
    "line_no") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT slots_2.c7 AS c1, slots_2.c8 AS c2, slots_2.c4 AS c3, slots_2.c9 AS c4, slots_2.c10 AS c5,
    slots_2.c7 AS c6, slots_2.c8 AS c7, slots_2.c4 AS c8 FROM (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c5,
    _in.v4::pg_catalog.int4 AS c7, _in.v5::pg_catalog.int4 AS c8, _in.v6::pg_catalog.int4 AS c4, _in.v7::pg_catalog.int4 AS
    c9, _in.v8::pg_catalog."numeric" AS c10 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c3 >
    '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) THEN true END END) q(c1, c2, c3,
    c4, c5, c6, c7, c8) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS
    "line_no") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT slots_2.c14 AS c1, slots_2.c15 AS c2, slots_2.c11 AS c3, slots_2.c16 AS c4, slots_2.c17 AS c5,
    slots_2.c14 AS c6, slots_2.c15 AS c7, slots_2.c11 AS c8 FROM (SELECT _in.v2::int8 AS c12, _in.v3::pg_catalog.int4 AS
    c14, _in.v4::pg_catalog.int4 AS c15, _in.v5::pg_catalog.int4 AS c11, _in.v6::pg_catalog.int4 AS c16,
    _in.v7::pg_catalog."numeric" AS c17 WHERE _in.v1 = '1' OFFSET 0) slots_2 WHERE NOT ((slots_2.c12 > '0'::pg_catalog.int8)
    IS TRUE)) q(c1, c2, c3, c4, c5, c6, c7, c8) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS "product_id", q.c4 AS
    "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[] AS values FROM (SELECT
    lines_0."order_id" AS c1, lines_0."line_no" AS c2, lines_0."product_id" AS c3, lines_0."quantity" AS c4, lines_0."price"
    AS c5, lines_0."order_id" AS c6, lines_0."line_no" AS c7, lines_0."product_id" AS c8 FROM public.lines lines_0 WHERE NOT
    EXISTS (SELECT FROM public.products products_1 WHERE lines_0."product_id" = products_1."id") AND lines_0."order_id" =
    _key.v1 AND lines_0."line_no" = _key.v2) q(c1, c2, c3, c4, c5, c6, c7, c8) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS "product_id", q.c4 AS
    "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[] AS values FROM (SELECT
    lines_0."order_id" AS c1, lines_0."line_no" AS c2, lines_0."product_id" AS c3, lines_0."quantity" AS c4, lines_0."price"
    AS c5, lines_0."order_id" AS c6, lines_0."line_no" AS c7, lines_0."product_id" AS c8 FROM public.lines lines_0 WHERE NOT
    EXISTS (SELECT FROM public.products products_1 WHERE lines_0."product_id" = products_1."id") AND lines_0."product_id" =
    _key.v1) q(c1, c2, c3, c4, c5, c6, c7, c8) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT lines_0."order_id" AS c1, lines_0."line_no" AS c2,
    lines_0."product_id" AS c3, lines_0."quantity" AS c4, lines_0."price" AS c5, lines_0."order_id" AS c6, lines_0."line_no"
    AS c7, lines_0."product_id" AS c8 FROM public.lines lines_0 WHERE NOT EXISTS (SELECT FROM public.products products_1
    WHERE lines_0."product_id" = products_1."id")) q(c1, c2, c3, c4, c5, c6, c7, c8) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id", q.c2 AS "line_no", q.c3 AS
    "product_id", q.c4 AS "quantity", q.c5 AS "price") r)::text AS data, ARRAY[q.c6::text, q.c7::text, q.c8::text]::text[]
    AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT lines_0."order_id" AS c1, lines_0."line_no" AS c2,
    lines_0."product_id" AS c3, lines_0."quantity" AS c4, lines_0."price" AS c5, lines_0."order_id" AS c6, lines_0."line_no"
    AS c7, lines_0."product_id" AS c8 FROM public.lines lines_0 WHERE NOT EXISTS (SELECT FROM public.products products_1
    WHERE lines_0."product_id" = products_1."id") AND lines_0."order_id" > 'low'::int8 AND lines_0."order_id" <=
    'high'::int8) q(c1, c2, c3, c4, c5, c6, c7, c8) LIMIT 100) q

-- == duplicate_sku
-- lowered
    SELECT products_0."sku" AS c1, count(*) AS c2 FROM public.products products_0 GROUP BY products_0."sku" HAVING count(*)
    > 1
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM public.products products_0 WHERE
    products_0."sku" = _in.v3::text) UNION ALL (SELECT ARRAY[count(*)::text]::text[] FROM public.products products_0 WHERE
    products_0."sku" IS NULL AND _in.v3 IS NULL)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."sku")
    WHEN 0 THEN pg_catalog.format('%s', t."sku") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY
    t."sku" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."sku") WHEN 0 THEN
    pg_catalog.format('%s', t."sku") COLLATE "C" END] FROM public.products t WHERE t."sku" > _in.v1::text ORDER BY t."sku"
    LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "sku") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT slots_2.c3 AS c1, slots_2.c4 AS c2, slots_2.c3 AS c3
    FROM (SELECT _in.v2::int8 AS c4, _in.v3::pg_catalog.text AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    (slots_2.c4 > '0'::pg_catalog.int8) IS TRUE THEN CASE WHEN slots_2.c4 > 1 THEN true END END) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT products_0."sku" AS c1, count(*) AS c2, products_0."sku" AS c3 FROM public.products products_0 WHERE
    products_0."sku" = _key.v1 GROUP BY products_0."sku" HAVING count(*) > 1 AND products_0."sku" = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT products_0."sku" AS c1, count(*) AS c2, products_0."sku" AS c3 FROM
    public.products products_0 WHERE products_0."sku" IS NULL GROUP BY products_0."sku" HAVING count(*) > 1 AND
    products_0."sku" IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT products_0."sku" AS c1, count(*) AS c2, products_0."sku"
    AS c3 FROM public.products products_0 GROUP BY products_0."sku" HAVING count(*) > 1) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "sku", q.c2 AS "count") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT products_0."sku" AS c1, count(*) AS c2, products_0."sku"
    AS c3 FROM public.products products_0 WHERE products_0."sku" > 'low'::text COLLATE pg_catalog."default" AND
    products_0."sku" <= 'high'::text COLLATE pg_catalog."default" GROUP BY products_0."sku" HAVING count(*) > 1 AND
    products_0."sku" > 'low'::text COLLATE pg_catalog."default" AND products_0."sku" <= 'high'::text COLLATE
    pg_catalog."default") q(c1, c2, c3) LIMIT 100) q

-- == duplicate_email
-- lowered
    SELECT lower(customers_0."email") AS c1 FROM public.customers customers_0 GROUP BY lower(customers_0."email") HAVING
    count(*) > 1
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM public.customers customers_0 WHERE
    lower(customers_0."email") = _in.v3::text) UNION ALL (SELECT ARRAY[count(*)::text]::text[] FROM public.customers
    customers_0 WHERE lower(customers_0."email") IS NULL AND _in.v3 IS NULL)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "email") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8 AS
    c4, _in.v3::pg_catalog.text AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN (slots_2.c4 >
    '0'::pg_catalog.int8) IS TRUE THEN CASE WHEN slots_2.c4 > 1 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::text AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT lower(customers_0."email") AS c1, lower(customers_0."email") AS c2 FROM public.customers customers_0 WHERE
    lower(customers_0."email") = _key.v1 GROUP BY lower(customers_0."email") HAVING count(*) > 1 AND
    lower(customers_0."email") = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT lower(customers_0."email") AS c1,
    lower(customers_0."email") AS c2 FROM public.customers customers_0 WHERE lower(customers_0."email") IS NULL GROUP BY
    lower(customers_0."email") HAVING count(*) > 1 AND lower(customers_0."email") IS NULL) q(c1, c2) WHERE _key.v1 IS NULL
    OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "email")
    customers_0, LATERAL (SELECT lower(customers_0."email") AS v1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT lower(customers_0."email") AS c1, lower(customers_0."email") AS c2 FROM public.customers customers_0 WHERE
    lower(customers_0."email") = _key.v1 GROUP BY lower(customers_0."email") HAVING count(*) > 1 AND
    lower(customers_0."email") = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT lower(customers_0."email") AS c1,
    lower(customers_0."email") AS c2 FROM public.customers customers_0 WHERE lower(customers_0."email") IS NULL GROUP BY
    lower(customers_0."email") HAVING count(*) > 1 AND lower(customers_0."email") IS NULL) q(c1, c2) WHERE _key.v1 IS NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "email") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT *, count(*) OVER () AS total FROM (SELECT lower(customers_0."email") AS c1, lower(customers_0."email") AS c2
    FROM public.customers customers_0 GROUP BY lower(customers_0."email") HAVING count(*) > 1) q(c1, c2) LIMIT 100000) q

-- == total_is_not_sum
-- lowered
    SELECT o_0."id" AS c1, o_0."total" AS c2 FROM (public.orders o_0 JOIN public.lines l_1 ON l_1."order_id" = o_0."id")
    GROUP BY o_0."id" HAVING o_0."total" <> sum(l_1."quantity"::pg_catalog."numeric" * l_1."price")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count((l_1."quantity"::pg_catalog."numeric" * l_1."price"))::text,
    pg_catalog.sum((l_1."quantity"::pg_catalog."numeric" * l_1."price"))::text]::text[] FROM public.lines l_1 WHERE
    l_1."order_id" = _in.v3::int8 GROUP BY COALESCE(pg_catalog.scale((l_1."quantity"::pg_catalog."numeric" * l_1."price")),
    CASE WHEN (l_1."quantity"::pg_catalog."numeric" * l_1."price") = 'NaN' THEN -1 WHEN
    (l_1."quantity"::pg_catalog."numeric" * l_1."price") > 0 THEN -2 WHEN (l_1."quantity"::pg_catalog."numeric" *
    l_1."price") < 0 THEN -3 END))) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT slots_3.c4 AS c1,
    slots_3.c6 AS c2, slots_3.c4 AS c3 FROM (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c10, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::numeric AS c9, _in.v6::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN (CASE WHEN
    slots_3.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c10 > '0'::pg_catalog.int8 THEN true END END) IS TRUE THEN CASE
    WHEN slots_3.c6 <> CASE WHEN slots_3.c3 > '0'::pg_catalog.int8 THEN slots_3.c9 ELSE NULL END THEN true END END) q(c1,
    c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT o_0."id" AS c1, o_0."total" AS c2, o_0."id" AS c3 FROM (public.orders o_0 JOIN public.lines l_1 ON
    l_1."order_id" = o_0."id") WHERE o_0."id" = _key.v1 GROUP BY o_0."id" HAVING o_0."total" <>
    sum(l_1."quantity"::pg_catalog."numeric" * l_1."price") AND o_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."total" AS c2, o_0."id" AS c3 FROM
    (public.orders o_0 JOIN public.lines l_1 ON l_1."order_id" = o_0."id") GROUP BY o_0."id" HAVING o_0."total" <>
    sum(l_1."quantity"::pg_catalog."numeric" * l_1."price")) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "total") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."total" AS c2, o_0."id" AS c3 FROM
    (public.orders o_0 JOIN public.lines l_1 ON l_1."order_id" = o_0."id") WHERE o_0."id" > 'low'::int8 AND o_0."id" <=
    'high'::int8 GROUP BY o_0."id" HAVING o_0."total" <> sum(l_1."quantity"::pg_catalog."numeric" * l_1."price") AND
    o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == overpaid
-- lowered
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE o_0."total" < (SELECT sum(p_1."amount") AS c1 FROM public.payments
    p_1 WHERE p_1."order_id" = o_0."id" HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_1."amount")::text, pg_catalog.sum(p_1."amount")::text]::text[] FROM public.payments p_1 WHERE
    p_1."order_id" = _in.v3::int8 GROUP BY COALESCE(pg_catalog.scale(p_1."amount"), CASE WHEN p_1."amount" = 'NaN' THEN -1
    WHEN p_1."amount" > 0 THEN -2 WHEN p_1."amount" < 0 THEN -3 END))) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c4 AS c1, slots_3.c4 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::pg_catalog."numeric" AS c3, _in.v4::numeric
    AS c7, _in.v5::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c3 < slots_3.c7 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE o_0."total" < (SELECT sum(p_1."amount") AS c1 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE o_0."total" <
    (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true)) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE o_0."total" <
    (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) AND o_0."id" >
    'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == over_credit
-- lowered
    SELECT c_0."id" AS c1, s1.c2 AS c2 FROM (public.customers c_0 JOIN (SELECT orders_1."customer_id" AS c1,
    sum(orders_1."total") AS c2 FROM public.orders orders_1 WHERE orders_1."status" = 'new'::text GROUP BY
    orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 > c_0."credit"
-- after inline
    SELECT c_0."id" AS c1, s1.c2 AS c2 FROM (public.customers c_0 JOIN (SELECT orders_1."customer_id" AS c1,
    sum(orders_1."total") AS c2 FROM public.orders orders_1 WHERE orders_1."status" = 'new'::text GROUP BY
    orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 > c_0."credit"
-- after prune
    SELECT c_0."id" AS c1, s1.c2 AS c2 FROM (public.customers c_0 JOIN (SELECT orders_1."customer_id" AS c1,
    sum(orders_1."total") AS c2 FROM public.orders orders_1 WHERE orders_1."status" = 'new'::text GROUP BY
    orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 > c_0."credit"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(c_0."credit") WHEN 0 THEN
    pg_catalog.format('%s', c_0."credit") COLLATE "C" END, CASE pg_catalog.num_nulls(c_0."id") WHEN 0 THEN
    pg_catalog.format('%s', c_0."id") COLLATE "C" END]::text[] FROM public.customers c_0 WHERE c_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count(orders_1."total")::text, pg_catalog.sum(orders_1."total")::text]::text[] FROM public.orders orders_1
    WHERE (orders_1."status" = 'new'::text) AND orders_1."customer_id" = _in.v3::int8 GROUP BY
    COALESCE(pg_catalog.scale(orders_1."total"), CASE WHEN orders_1."total" = 'NaN' THEN -1 WHEN orders_1."total" > 0 THEN
    -2 WHEN orders_1."total" < 0 THEN -3 END))) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.customers t WHERE _in.v1 IS NULL ORDER BY
    t."id" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.customers t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT slots_4.c10 AS c1, slots_4.c7 AS c2, slots_4.c10 AS c3 FROM (SELECT _in.v2::int8 AS c9,
    _in.v3::numeric AS c7, _in.v4::pg_catalog."numeric" AS c14, _in.v5::pg_catalog.int4 AS c10 WHERE _in.v1 = '0' OFFSET 0)
    slots_4 WHERE CASE WHEN slots_4.c9 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c7 > slots_4.c14 THEN true END END)
    q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT c_0."id" AS c1, s1.c2 AS c2, c_0."id" AS c3 FROM (public.customers c_0 JOIN (SELECT
    orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1 WHERE orders_1."status" =
    'new'::text AND orders_1."customer_id" = _key.v1 GROUP BY orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 >
    c_0."credit" AND c_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1, s1.c2 AS c2, c_0."id" AS c3 FROM
    (public.customers c_0 JOIN (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1
    WHERE orders_1."status" = 'new'::text GROUP BY orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 >
    c_0."credit") q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "owed") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1, s1.c2 AS c2, c_0."id" AS c3 FROM
    (public.customers c_0 JOIN (SELECT orders_1."customer_id" AS c1, sum(orders_1."total") AS c2 FROM public.orders orders_1
    WHERE orders_1."status" = 'new'::text AND orders_1."customer_id" > 'low'::int8 AND orders_1."customer_id" <=
    'high'::int8 GROUP BY orders_1."customer_id") s1 ON s1.c1 = c_0."id") WHERE s1.c2 > c_0."credit" AND c_0."id" >
    'low'::int8 AND c_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == refund_exceeds_charge
-- lowered
    SELECT s1.c1 AS c1 FROM ((SELECT payments_1."order_id" AS c1, payments_1."kind" AS c2, sum(payments_1."amount") AS c3
    FROM public.payments payments_1 GROUP BY payments_1."order_id", payments_1."kind") s1 JOIN (SELECT payments_4."order_id"
    AS c1, payments_4."kind" AS c2, sum(payments_4."amount") AS c3 FROM public.payments payments_4 GROUP BY
    payments_4."order_id", payments_4."kind") s2 ON s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2 = 'charge'::text
    AND s1.c3 > s2.c3
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::text AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2,
    s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT payments_1."order_id" AS c1, payments_1."kind" AS c2,
    sum(payments_1."amount") AS c3 FROM public.payments payments_1 WHERE payments_1."order_id" = _key.v1 AND
    payments_1."kind" = _key.v2 GROUP BY payments_1."order_id", payments_1."kind") s1 JOIN (SELECT payments_4."order_id" AS
    c1, payments_4."kind" AS c2, sum(payments_4."amount") AS c3 FROM public.payments payments_4 WHERE payments_4."order_id"
    = _key.v1 GROUP BY payments_4."order_id", payments_4."kind") s2 ON s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2
    = 'charge'::text AND s1.c3 > s2.c3 AND s1.c1 = _key.v1 AND s1.c2 = _key.v2) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT
    NULL AND _key.v2 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS
    "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT s1.c1
    AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT payments_1."order_id" AS c1, payments_1."kind"
    AS c2, sum(payments_1."amount") AS c3 FROM public.payments payments_1 WHERE payments_1."order_id" = _key.v1 AND
    payments_1."kind" IS NULL GROUP BY payments_1."order_id", payments_1."kind") s1 JOIN (SELECT payments_4."order_id" AS
    c1, payments_4."kind" AS c2, sum(payments_4."amount") AS c3 FROM public.payments payments_4 WHERE payments_4."order_id"
    = _key.v1 GROUP BY payments_4."order_id", payments_4."kind") s2 ON s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2
    = 'charge'::text AND s1.c3 > s2.c3 AND s1.c1 = _key.v1 AND s1.c2 IS NULL) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT
    NULL AND _key.v2 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::text AS v2 FROM ROWS FROM
    (pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2,
    s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT payments_1."order_id" AS c1, payments_1."kind" AS c2,
    sum(payments_1."amount") AS c3 FROM public.payments payments_1 WHERE payments_1."order_id" = _key.v1 GROUP BY
    payments_1."order_id", payments_1."kind") s1 JOIN (SELECT payments_4."order_id" AS c1, payments_4."kind" AS c2,
    sum(payments_4."amount") AS c3 FROM public.payments payments_4 WHERE payments_4."order_id" = _key.v1 AND
    payments_4."kind" = _key.v2 GROUP BY payments_4."order_id", payments_4."kind") s2 ON s1.c1 = s2.c1) WHERE s1.c2 =
    'refund'::text AND s2.c2 = 'charge'::text AND s1.c3 > s2.c3 AND s1.c1 = _key.v1 AND s2.c2 = _key.v2) q(c1, c2, c3, c4,
    c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text,
    q.c5::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT
    payments_1."order_id" AS c1, payments_1."kind" AS c2, sum(payments_1."amount") AS c3 FROM public.payments payments_1
    WHERE payments_1."order_id" = _key.v1 GROUP BY payments_1."order_id", payments_1."kind") s1 JOIN (SELECT
    payments_4."order_id" AS c1, payments_4."kind" AS c2, sum(payments_4."amount") AS c3 FROM public.payments payments_4
    WHERE payments_4."order_id" = _key.v1 AND payments_4."kind" IS NULL GROUP BY payments_4."order_id", payments_4."kind")
    s2 ON s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2 = 'charge'::text AND s1.c3 > s2.c3 AND s1.c1 = _key.v1 AND
    s2.c2 IS NULL) q(c1, c2, c3, c4, c5) WHERE _key.v1 IS NOT NULL AND _key.v2 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT
    payments_1."order_id" AS c1, payments_1."kind" AS c2, sum(payments_1."amount") AS c3 FROM public.payments payments_1
    GROUP BY payments_1."order_id", payments_1."kind") s1 JOIN (SELECT payments_4."order_id" AS c1, payments_4."kind" AS c2,
    sum(payments_4."amount") AS c3 FROM public.payments payments_4 GROUP BY payments_4."order_id", payments_4."kind") s2 ON
    s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2 = 'charge'::text AND s1.c3 > s2.c3) q(c1, c2, c3, c4, c5) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text, q.c4::text, q.c5::text]::text[] AS values FROM (SELECT *, count(*) OVER
    () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2, s1.c2 AS c3, s1.c1 AS c4, s2.c2 AS c5 FROM ((SELECT
    payments_1."order_id" AS c1, payments_1."kind" AS c2, sum(payments_1."amount") AS c3 FROM public.payments payments_1
    WHERE payments_1."order_id" > 'low'::int8 AND payments_1."order_id" <= 'high'::int8 GROUP BY payments_1."order_id",
    payments_1."kind") s1 JOIN (SELECT payments_4."order_id" AS c1, payments_4."kind" AS c2, sum(payments_4."amount") AS c3
    FROM public.payments payments_4 WHERE payments_4."order_id" > 'low'::int8 AND payments_4."order_id" <= 'high'::int8
    GROUP BY payments_4."order_id", payments_4."kind") s2 ON s1.c1 = s2.c1) WHERE s1.c2 = 'refund'::text AND s2.c2 =
    'charge'::text AND s1.c3 > s2.c3 AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2, c3, c4, c5) LIMIT 100) q

-- == two_charges
-- lowered
    SELECT payments_0."order_id" AS c1 FROM public.payments payments_0 GROUP BY payments_0."order_id" HAVING count(*) FILTER
    (WHERE payments_0."kind" = 'charge'::text) > 1
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text, pg_catalog.count(CASE WHEN payments_0."kind" =
    'charge'::text THEN '1'::pg_catalog.int4 ELSE NULL END)::text, pg_catalog.sum(CASE WHEN payments_0."kind" =
    'charge'::text THEN '1'::pg_catalog.int4 ELSE NULL END)::text]::text[] FROM public.payments payments_0 WHERE
    payments_0."order_id" = _in.v3::int8) UNION ALL (SELECT ARRAY[count(*)::text, pg_catalog.count(CASE WHEN
    payments_0."kind" = 'charge'::text THEN '1'::pg_catalog.int4 ELSE NULL END)::text, pg_catalog.sum(CASE WHEN
    payments_0."kind" = 'charge'::text THEN '1'::pg_catalog.int4 ELSE NULL END)::text]::text[] FROM public.payments
    payments_0 WHERE payments_0."order_id" IS NULL AND _in.v3 IS NULL)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(t."order_id") WHEN 0 THEN pg_catalog.format('%s', t."order_id") COLLATE "C" END] FROM
    public.payments t WHERE _in.v1 IS NULL ORDER BY t."order_id" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE
    pg_catalog.num_nulls(t."order_id") WHEN 0 THEN pg_catalog.format('%s', t."order_id") COLLATE "C" END] FROM
    public.payments t WHERE t."order_id" > _in.v1::int8 ORDER BY t."order_id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_2.c4 AS c1,
    slots_2.c4 AS c2 FROM (SELECT _in.v2::int8 AS c6, _in.v3::int8 AS c5, _in.v4::pg_catalog.int4 AS c4 WHERE _in.v1 = '0'
    OFFSET 0) slots_2 WHERE CASE WHEN (slots_2.c6 > '0'::pg_catalog.int8) IS TRUE THEN CASE WHEN slots_2.c5 > 1 THEN true
    END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT payments_0."order_id" AS c1, payments_0."order_id" AS c2 FROM public.payments payments_0 WHERE
    payments_0."order_id" = _key.v1 GROUP BY payments_0."order_id" HAVING count(*) FILTER (WHERE payments_0."kind" =
    'charge'::text) > 1 AND payments_0."order_id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT payments_0."order_id" AS c1,
    payments_0."order_id" AS c2 FROM public.payments payments_0 WHERE payments_0."order_id" IS NULL GROUP BY
    payments_0."order_id" HAVING count(*) FILTER (WHERE payments_0."kind" = 'charge'::text) > 1 AND payments_0."order_id" IS
    NULL) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT payments_0."order_id" AS c1, payments_0."order_id" AS c2 FROM
    public.payments payments_0 GROUP BY payments_0."order_id" HAVING count(*) FILTER (WHERE payments_0."kind" =
    'charge'::text) > 1) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT payments_0."order_id" AS c1, payments_0."order_id" AS c2 FROM
    public.payments payments_0 WHERE payments_0."order_id" > 'low'::int8 AND payments_0."order_id" <= 'high'::int8 GROUP BY
    payments_0."order_id" HAVING count(*) FILTER (WHERE payments_0."kind" = 'charge'::text) > 1 AND payments_0."order_id" >
    'low'::int8 AND payments_0."order_id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == overlapping_prices
-- lowered
    SELECT a_0."id" AS c1, b_1."id" AS c2 FROM (public.prices a_0 JOIN public.prices b_1 ON a_0."product_id" =
    b_1."product_id" AND a_0."id" < b_1."id" AND a_0."valid_from" < b_1."valid_to" AND b_1."valid_from" < a_0."valid_to")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."product_id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."product_id") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."id") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."valid_from") WHEN 0 THEN
    pg_catalog.format('%s', a_0."valid_from") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."valid_to") WHEN 0 THEN
    pg_catalog.format('%s', a_0."valid_to") COLLATE "C" END]::text[] FROM public.prices a_0 WHERE a_0."id" = _in.v3::int8))
    q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(b_1."id") WHEN 0 THEN pg_catalog.format('%s', b_1."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(b_1."valid_to") WHEN 0 THEN pg_catalog.format('%s', b_1."valid_to") COLLATE "C" END, CASE
    pg_catalog.num_nulls(b_1."valid_from") WHEN 0 THEN pg_catalog.format('%s', b_1."valid_from") COLLATE "C" END]::text[]
    FROM public.prices b_1 WHERE b_1."product_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(b_1."product_id") WHEN 0 THEN pg_catalog.format('%s', b_1."product_id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(b_1."id") WHEN 0 THEN pg_catalog.format('%s', b_1."id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(b_1."valid_to") WHEN 0 THEN pg_catalog.format('%s', b_1."valid_to") COLLATE "C" END, CASE
    pg_catalog.num_nulls(b_1."valid_from") WHEN 0 THEN pg_catalog.format('%s', b_1."valid_from") COLLATE "C" END]::text[]
    FROM public.prices b_1 WHERE b_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN pg_catalog.format('%s', a_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(a_0."valid_from") WHEN 0 THEN pg_catalog.format('%s', a_0."valid_from") COLLATE "C" END, CASE
    pg_catalog.num_nulls(a_0."valid_to") WHEN 0 THEN pg_catalog.format('%s', a_0."valid_to") COLLATE "C" END]::text[] FROM
    public.prices a_0 WHERE a_0."product_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b")
    r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data,
    ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT slots_2.c6 AS c1, slots_2.c7 AS c2, slots_2.c6 AS c3,
    slots_2.c7 AS c4 FROM (SELECT _in.v2::int8 AS c3, _in.v3::pg_catalog.int4 AS c6, _in.v4::pg_catalog.int4 AS c7,
    _in.v5::pg_catalog.date AS c8, _in.v6::pg_catalog.date AS c9, _in.v7::pg_catalog.date AS c10, _in.v8::pg_catalog.date AS
    c11 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c6 <
    slots_2.c7 THEN CASE WHEN slots_2.c8 < slots_2.c9 THEN CASE WHEN slots_2.c10 < slots_2.c11 THEN true END END END END)
    q(c1, c2, c3, c4) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT slots_2.c16 AS c1, slots_2.c17 AS c2, slots_2.c16 AS c3, slots_2.c17 AS c4
    FROM (SELECT _in.v2::int8 AS c13, _in.v3::pg_catalog.int4 AS c16, _in.v4::pg_catalog.int4 AS c17,
    _in.v5::pg_catalog.date AS c18, _in.v6::pg_catalog.date AS c19, _in.v7::pg_catalog.date AS c20, _in.v8::pg_catalog.date
    AS c21 WHERE _in.v1 = '1' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c13 > '0'::pg_catalog.int8 THEN CASE WHEN
    slots_2.c16 < slots_2.c17 THEN CASE WHEN slots_2.c18 < slots_2.c19 THEN CASE WHEN slots_2.c20 < slots_2.c21 THEN true
    END END END END) q(c1, c2, c3, c4) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[]
    AS values FROM (SELECT a_0."id" AS c1, b_1."id" AS c2, a_0."id" AS c3, b_1."id" AS c4 FROM (public.prices a_0 JOIN
    public.prices b_1 ON a_0."product_id" = b_1."product_id" AND a_0."id" < b_1."id" AND a_0."valid_from" < b_1."valid_to"
    AND b_1."valid_from" < a_0."valid_to") WHERE a_0."id" = _key.v1) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[]
    AS values FROM (SELECT a_0."id" AS c1, b_1."id" AS c2, a_0."id" AS c3, b_1."id" AS c4 FROM (public.prices a_0 JOIN
    public.prices b_1 ON a_0."product_id" = b_1."product_id" AND a_0."id" < b_1."id" AND a_0."valid_from" < b_1."valid_to"
    AND b_1."valid_from" < a_0."valid_to") WHERE b_1."id" = _key.v1) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, b_1."id" AS c2,
    a_0."id" AS c3, b_1."id" AS c4 FROM (public.prices a_0 JOIN public.prices b_1 ON a_0."product_id" = b_1."product_id" AND
    a_0."id" < b_1."id" AND a_0."valid_from" < b_1."valid_to" AND b_1."valid_from" < a_0."valid_to")) q(c1, c2, c3, c4)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS
    key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "a", q.c2 AS "b") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, b_1."id" AS c2,
    a_0."id" AS c3, b_1."id" AS c4 FROM (public.prices a_0 JOIN public.prices b_1 ON a_0."product_id" = b_1."product_id" AND
    a_0."id" < b_1."id" AND a_0."valid_from" < b_1."valid_to" AND b_1."valid_from" < a_0."valid_to") WHERE a_0."id" >
    'low'::int8 AND a_0."id" <= 'high'::int8) q(c1, c2, c3, c4) LIMIT 100) q

-- == invoice_gap
-- lowered
    SELECT s2.c1 AS c1, s2.c2 AS c2, s2.c3 AS c3 FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3 FROM (SELECT
    orders_0."customer_id" AS c1, orders_0."invoice_no" AS c2, lag(orders_0."invoice_no") OVER (PARTITION BY
    orders_0."customer_id" ORDER BY orders_0."invoice_no") AS c3 FROM public.orders orders_0) s1) s2 WHERE s2.c2 > (s2.c3 +
    1)
-- after inline
    SELECT s2.c1 AS c1, s2.c2 AS c2, s2.c3 AS c3 FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3 FROM (SELECT
    orders_0."customer_id" AS c1, orders_0."invoice_no" AS c2, lag(orders_0."invoice_no") OVER (PARTITION BY
    orders_0."customer_id" ORDER BY orders_0."invoice_no") AS c3 FROM public.orders orders_0) s1) s2 WHERE s2.c2 > (s2.c3 +
    1)
-- after prune
    SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3 FROM (SELECT orders_0."customer_id" AS c1, orders_0."invoice_no" AS c2,
    lag(orders_0."invoice_no") OVER (PARTITION BY orders_0."customer_id" ORDER BY orders_0."invoice_no") AS c3 FROM
    public.orders orders_0) s1 WHERE s1.c2 > (s1.c3 + 1)
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id", q.c2 AS
    "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c2
    AS c2, s1.c3 AS c3, s1.c1 AS c4 FROM (SELECT orders_0."customer_id" AS c1, orders_0."invoice_no" AS c2,
    lag(orders_0."invoice_no") OVER (PARTITION BY orders_0."customer_id" ORDER BY orders_0."invoice_no") AS c3 FROM
    public.orders orders_0 WHERE orders_0."customer_id" = _key.v1) s1 WHERE s1.c2 > (s1.c3 + 1) AND s1.c1 = _key.v1) q(c1,
    c2, c3, c4) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "customer_id", q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values
    FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3, s1.c1 AS c4 FROM (SELECT orders_0."customer_id" AS c1,
    orders_0."invoice_no" AS c2, lag(orders_0."invoice_no") OVER (PARTITION BY orders_0."customer_id" ORDER BY
    orders_0."invoice_no") AS c3 FROM public.orders orders_0 WHERE orders_0."customer_id" IS NULL) s1 WHERE s1.c2 > (s1.c3 +
    1) AND s1.c1 IS NULL) q(c1, c2, c3, c4) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id",
    q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3, s1.c1 AS c4 FROM (SELECT orders_0."customer_id" AS
    c1, orders_0."invoice_no" AS c2, lag(orders_0."invoice_no") OVER (PARTITION BY orders_0."customer_id" ORDER BY
    orders_0."invoice_no") AS c3 FROM public.orders orders_0) s1 WHERE s1.c2 > (s1.c3 + 1)) q(c1, c2, c3, c4) LIMIT 100000)
    q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id",
    q.c2 AS "invoice_no", q.c3 AS "previous") r)::text AS data, ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3, s1.c1 AS c4 FROM (SELECT orders_0."customer_id" AS
    c1, orders_0."invoice_no" AS c2, lag(orders_0."invoice_no") OVER (PARTITION BY orders_0."customer_id" ORDER BY
    orders_0."invoice_no") AS c3 FROM public.orders orders_0 WHERE orders_0."customer_id" > 'low'::int8 AND
    orders_0."customer_id" <= 'high'::int8) s1 WHERE s1.c2 > (s1.c3 + 1) AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8)
    q(c1, c2, c3, c4) LIMIT 100) q

-- == negative_money
-- lowered
    SELECT arms_2.c1 AS c1, arms_2.c2 AS c2 FROM ((SELECT 'order'::text AS c1, orders_0."id" AS c2 FROM public.orders
    orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") UNION ALL (SELECT 'payment'::text AS c1, payments_1."id" AS
    c2 FROM public.payments payments_1 WHERE payments_1."amount" < 0::pg_catalog."numeric")) arms_2
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(orders_0."total") WHEN 0 THEN
    pg_catalog.format('%s', orders_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(orders_0."id") WHEN 0 THEN
    pg_catalog.format('%s', orders_0."id") COLLATE "C" END]::text[] FROM public.orders orders_0 WHERE orders_0."id" =
    _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(payments_1."amount") WHEN 0 THEN pg_catalog.format('%s', payments_1."amount") COLLATE "C" END, CASE
    pg_catalog.num_nulls(payments_1."id") WHEN 0 THEN pg_catalog.format('%s', payments_1."id") COLLATE "C" END]::text[] FROM
    public.payments payments_1 WHERE payments_1."id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2 AS "id") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT 'order'::text AS c1, slots_3.c4 AS c2, slots_3.c4 AS c3 FROM (SELECT
    _in.v2::int8 AS c2, _in.v3::pg_catalog."numeric" AS c3, _in.v4::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0)
    slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c3 < 0::pg_catalog."numeric" THEN true
    END END) q(c1, c2, c3) UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what",
    q.c2 AS "id") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT 'payment'::text AS c1, slots_3.c7 AS
    c2, slots_3.c7 AS c3 FROM (SELECT _in.v2::int8 AS c5, _in.v3::pg_catalog."numeric" AS c6, _in.v4::pg_catalog.int4 AS c7
    WHERE _in.v1 = '1' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c5 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c6 <
    0::pg_catalog."numeric" THEN true END END) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2 AS "id")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT arms_2.c1 AS c1, arms_2.c2 AS c2, arms_2.c2 AS c3
    FROM ((SELECT 'order'::text AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."total" <
    0::pg_catalog."numeric" AND orders_0."id" = _key.v1) UNION ALL (SELECT 'payment'::text AS c1, payments_1."id" AS c2 FROM
    public.payments payments_1 WHERE payments_1."amount" < 0::pg_catalog."numeric" AND payments_1."id" = _key.v1)) arms_2
    WHERE arms_2.c2 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2
    AS "id") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    arms_2.c1 AS c1, arms_2.c2 AS c2, arms_2.c2 AS c3 FROM ((SELECT 'order'::text AS c1, orders_0."id" AS c2 FROM
    public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric") UNION ALL (SELECT 'payment'::text AS c1,
    payments_1."id" AS c2 FROM public.payments payments_1 WHERE payments_1."amount" < 0::pg_catalog."numeric")) arms_2)
    q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "what", q.c2
    AS "id") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    arms_2.c1 AS c1, arms_2.c2 AS c2, arms_2.c2 AS c3 FROM ((SELECT 'order'::text AS c1, orders_0."id" AS c2 FROM
    public.orders orders_0 WHERE orders_0."total" < 0::pg_catalog."numeric" AND orders_0."id" > 'low'::int8 AND
    orders_0."id" <= 'high'::int8) UNION ALL (SELECT 'payment'::text AS c1, payments_1."id" AS c2 FROM public.payments
    payments_1 WHERE payments_1."amount" < 0::pg_catalog."numeric" AND payments_1."id" > 'low'::int8 AND payments_1."id" <=
    'high'::int8)) arms_2 WHERE arms_2.c2 > 'low'::int8 AND arms_2.c2 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == payment_without_order
-- lowered
    SELECT arms_2.c1 AS c1 FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments payments_0) EXCEPT (SELECT
    orders_1."id" AS c1 FROM public.orders orders_1)) arms_2
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT arms_2.c1 AS c1, arms_2.c1 AS c2, arms_2.c1 AS c3
    FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments payments_0 WHERE payments_0."order_id" = _key.v1) EXCEPT
    (SELECT orders_1."id" AS c1 FROM public.orders orders_1 WHERE orders_1."id" = _key.v1)) arms_2 WHERE arms_2.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*)
    FROM (SELECT q.c1 AS "order_id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT
    arms_2.c1 AS c1, arms_2.c1 AS c2, arms_2.c1 AS c3 FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments
    payments_0 WHERE payments_0."order_id" IS NULL) EXCEPT (SELECT orders_1."id" AS c1 FROM public.orders orders_1 WHERE
    orders_1."id" IS NULL)) arms_2 WHERE arms_2.c1 IS NULL) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT arms_2.c1 AS c1, arms_2.c1 AS c2, arms_2.c1 AS c3
    FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments payments_0 WHERE payments_0."order_id" = _key.v1) EXCEPT
    (SELECT orders_1."id" AS c1 FROM public.orders orders_1 WHERE orders_1."id" = _key.v1)) arms_2 WHERE arms_2.c1 =
    _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    arms_2.c1 AS c1, arms_2.c1 AS c2, arms_2.c1 AS c3 FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments
    payments_0) EXCEPT (SELECT orders_1."id" AS c1 FROM public.orders orders_1)) arms_2) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "order_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    arms_2.c1 AS c1, arms_2.c1 AS c2, arms_2.c1 AS c3 FROM ((SELECT payments_0."order_id" AS c1 FROM public.payments
    payments_0 WHERE payments_0."order_id" > 'low'::int8 AND payments_0."order_id" <= 'high'::int8) EXCEPT (SELECT
    orders_1."id" AS c1 FROM public.orders orders_1 WHERE orders_1."id" > 'low'::int8 AND orders_1."id" <= 'high'::int8))
    arms_2 WHERE arms_2.c1 > 'low'::int8 AND arms_2.c1 <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == customers_with_free_orders
-- lowered
    SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT orders_0."customer_id" AS c1 FROM public.orders
    orders_0 WHERE orders_0."total" = 0::pg_catalog."numeric") s1) s2
-- after inline
    SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT orders_0."customer_id" AS c1 FROM public.orders
    orders_0 WHERE orders_0."total" = 0::pg_catalog."numeric") s1) s2
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT DISTINCT orders_0."customer_id" AS c1 FROM public.orders orders_0 WHERE orders_0."total"
    = 0::pg_catalog."numeric") s1
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM public.orders orders_0 WHERE
    (orders_0."total" = 0::pg_catalog."numeric") AND orders_0."customer_id" = _in.v3::int8) UNION ALL (SELECT
    ARRAY[count(*)::text]::text[] FROM public.orders orders_0 WHERE (orders_0."total" = 0::pg_catalog."numeric") AND
    orders_0."customer_id" IS NULL AND _in.v3 IS NULL)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(t."customer_id") WHEN 0 THEN pg_catalog.format('%s', t."customer_id") COLLATE "C" END] FROM
    public.orders t WHERE _in.v1 IS NULL ORDER BY t."customer_id" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE
    pg_catalog.num_nulls(t."customer_id") WHEN 0 THEN pg_catalog.format('%s', t."customer_id") COLLATE "C" END] FROM
    public.orders t WHERE t."customer_id" > _in.v1::int8 ORDER BY t."customer_id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT NULL::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT slots_2.c4 AS c1, slots_2.c4 AS c2 FROM (SELECT _in.v2::int8 AS c5, _in.v3::pg_catalog.int4 AS c4 WHERE _in.v1 =
    '0' OFFSET 0) slots_2 WHERE (slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT DISTINCT
    orders_0."customer_id" AS c1 FROM public.orders orders_0 WHERE orders_0."total" = 0::pg_catalog."numeric" AND
    orders_0."customer_id" = _key.v1) s1 WHERE s1.c1 = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT DISTINCT orders_0."customer_id"
    AS c1 FROM public.orders orders_0 WHERE orders_0."total" = 0::pg_catalog."numeric" AND orders_0."customer_id" IS NULL)
    s1 WHERE s1.c1 IS NULL) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT s1.c1 AS
    c1, s1.c1 AS c2 FROM (SELECT DISTINCT orders_0."customer_id" AS c1 FROM public.orders orders_0 WHERE orders_0."total" =
    0::pg_catalog."numeric") s1) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "customer_id")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT s1.c1 AS
    c1, s1.c1 AS c2 FROM (SELECT DISTINCT orders_0."customer_id" AS c1 FROM public.orders orders_0 WHERE orders_0."total" =
    0::pg_catalog."numeric" AND orders_0."customer_id" > 'low'::int8 AND orders_0."customer_id" <= 'high'::int8) s1 WHERE
    s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == paid_over_credit
-- lowered
    SELECT c_0."id" AS c1 FROM public.customers c_0 WHERE c_0."credit" < (SELECT sum(p_1."amount") AS c1 FROM
    (public.payments p_1 JOIN public.orders o_2 ON o_2."id" = p_1."order_id") WHERE o_2."customer_id" = c_0."id" HAVING
    true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(c_0."credit") WHEN 0 THEN
    pg_catalog.format('%s', c_0."credit") COLLATE "C" END, CASE pg_catalog.num_nulls(c_0."id") WHEN 0 THEN
    pg_catalog.format('%s', c_0."id") COLLATE "C" END]::text[] FROM public.customers c_0 WHERE c_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(o_2."id") WHEN 0 THEN pg_catalog.format('%s', o_2."id") COLLATE "C"
    END]::text[] FROM public.orders o_2 WHERE o_2."customer_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_1."amount")::text, pg_catalog.sum(p_1."amount")::text]::text[] FROM public.payments p_1 WHERE
    p_1."order_id" = _in.v3::int8 GROUP BY COALESCE(pg_catalog.scale(p_1."amount"), CASE WHEN p_1."amount" = 'NaN' THEN -1
    WHEN p_1."amount" > 0 THEN -2 WHEN p_1."amount" < 0 THEN -3 END))) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '3' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(o_2."customer_id") WHEN 0 THEN pg_catalog.format('%s', o_2."customer_id") COLLATE "C" END]::text[]
    FROM public.orders o_2 WHERE o_2."id" = _in.v3::int8)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_4.c4 AS c1, slots_4.c4 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::pg_catalog."numeric" AS c3, _in.v4::numeric
    AS c10, _in.v5::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN slots_4.c2 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c3 < slots_4.c10 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    c_0."id" AS c1, c_0."id" AS c2 FROM public.customers c_0 WHERE c_0."credit" < (SELECT sum(p_1."amount") AS c1 FROM
    (public.payments p_1 JOIN public.orders o_2 ON o_2."id" = p_1."order_id") WHERE o_2."customer_id" = c_0."id" HAVING
    true) AND c_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "order_id") p_1,
    LATERAL (SELECT o_2."customer_id" AS v1 FROM LATERAL (SELECT * FROM public.orders o_2 WHERE o_2."id" = p_1."order_id"
    OFFSET 0) o_2) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    c_0."id" AS c1, c_0."id" AS c2 FROM public.customers c_0 WHERE c_0."credit" < (SELECT sum(p_1."amount") AS c1 FROM
    (public.payments p_1 JOIN public.orders o_2 ON o_2."id" = p_1."order_id") WHERE o_2."customer_id" = c_0."id" HAVING
    true) AND c_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1, c_0."id" AS c2 FROM public.customers c_0 WHERE c_0."credit" <
    (SELECT sum(p_1."amount") AS c1 FROM (public.payments p_1 JOIN public.orders o_2 ON o_2."id" = p_1."order_id") WHERE
    o_2."customer_id" = c_0."id" HAVING true)) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1, c_0."id" AS c2 FROM public.customers c_0 WHERE c_0."credit" <
    (SELECT sum(p_1."amount") AS c1 FROM (public.payments p_1 JOIN public.orders o_2 ON o_2."id" = p_1."order_id") WHERE
    o_2."customer_id" = c_0."id" HAVING true) AND c_0."id" > 'low'::int8 AND c_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100)
    q

-- == last_order_unpaid
-- lowered
    SELECT c_0."id" AS c1 FROM public.customers c_0, LATERAL (SELECT s2.c1 AS c1 FROM (SELECT s1.c1 AS c1 FROM (SELECT
    o_1."status" AS c1, o_1."id" AS c2 FROM public.orders o_1 WHERE o_1."customer_id" = c_0."id") s1 ORDER BY s1.c2 DESC
    LIMIT 1) s2) s3 WHERE c_0."blocked" AND s3.c1 = 'new'::text
-- after inline
    SELECT c_0."id" AS c1 FROM public.customers c_0, LATERAL (SELECT s2.c1 AS c1 FROM (SELECT s1.c2 AS c1 FROM (SELECT
    o_1."id" AS c1, o_1."status" AS c2 FROM public.orders o_1 WHERE o_1."customer_id" = c_0."id") s1 ORDER BY s1.c1 DESC
    LIMIT 1) s2) s3 WHERE c_0."blocked" AND s3.c1 = 'new'::text
-- after prune
    SELECT c_0."id" AS c1 FROM public.customers c_0, LATERAL (SELECT o_1."status" AS c1 FROM public.orders o_1 WHERE
    o_1."customer_id" = c_0."id" ORDER BY o_1."id" DESC LIMIT 1) s1 WHERE c_0."blocked" AND s1.c1 = 'new'::text
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(c_0."blocked") WHEN 0 THEN
    pg_catalog.format('%s', c_0."blocked") COLLATE "C" END, CASE pg_catalog.num_nulls(c_0."id") WHEN 0 THEN
    pg_catalog.format('%s', c_0."id") COLLATE "C" END]::text[] FROM public.customers c_0 WHERE c_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."status") WHEN 0 THEN pg_catalog.format('%s', o_1."status") COLLATE "C"
    END, CASE pg_catalog.num_nulls(o_1."id") WHEN 0 THEN pg_catalog.format('%s', o_1."id") COLLATE "C" END]::text[] FROM
    public.orders o_1 WHERE o_1."customer_id" = _in.v3::int8 ORDER BY o_1."id" DESC FETCH FIRST (_in.v2::int8) ROWS WITH
    TIES) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.customers t WHERE _in.v1 IS NULL ORDER BY
    t."id" LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.customers t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT NULL::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT slots_4.c4 AS c1, slots_4.c4 AS c2 FROM (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c7, _in.v4::pg_catalog.bool
    AS c8, _in.v5::pg_catalog.text AS c9, _in.v6::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN
    slots_4.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c7 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c8 THEN CASE
    WHEN slots_4.c9 = 'new'::text THEN true END END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT c_0."id" AS c1, c_0."id" AS c2 FROM public.customers c_0, LATERAL
    (SELECT o_1."status" AS c1 FROM public.orders o_1 WHERE o_1."customer_id" = c_0."id" ORDER BY o_1."id" DESC LIMIT 1) s1
    WHERE c_0."blocked" AND s1.c1 = 'new'::text AND c_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1,
    c_0."id" AS c2 FROM public.customers c_0, LATERAL (SELECT o_1."status" AS c1 FROM public.orders o_1 WHERE
    o_1."customer_id" = c_0."id" ORDER BY o_1."id" DESC LIMIT 1) s1 WHERE c_0."blocked" AND s1.c1 = 'new'::text) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT c_0."id" AS c1,
    c_0."id" AS c2 FROM public.customers c_0, LATERAL (SELECT o_1."status" AS c1 FROM public.orders o_1 WHERE
    o_1."customer_id" = c_0."id" ORDER BY o_1."id" DESC LIMIT 1) s1 WHERE c_0."blocked" AND s1.c1 = 'new'::text AND c_0."id"
    > 'low'::int8 AND c_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == through_a_view
-- lowered
    SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT o_0."id" AS c1, (o_0."total" - COALESCE(sum(p_1."amount"),
    0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN public.payments p_1 ON p_1."order_id" = o_0."id")
    GROUP BY o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric"
-- after inline
    SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT o_0."id" AS c1, (o_0."total" - COALESCE(sum(p_1."amount"),
    0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN public.payments p_1 ON p_1."order_id" = o_0."id")
    GROUP BY o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric"
-- after prune
    SELECT s1.c1 AS c1, s1.c2 AS c2 FROM (SELECT o_0."id" AS c1, (o_0."total" - COALESCE(sum(p_1."amount"),
    0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN public.payments p_1 ON p_1."order_id" = o_0."id")
    GROUP BY o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
    pg_catalog.format('%s', o_0."id") COLLATE "C" END]::text[] FROM public.orders o_0 WHERE o_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_1."amount")::text, pg_catalog.sum(p_1."amount")::text]::text[] FROM public.payments p_1 WHERE
    p_1."order_id" = _in.v3::int8 GROUP BY COALESCE(pg_catalog.scale(p_1."amount"), CASE WHEN p_1."amount" = 'NaN' THEN -1
    WHEN p_1."amount" > 0 THEN -2 WHEN p_1."amount" < 0 THEN -3 END))) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.orders t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.orders t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT slots_4.c3 AS c1, slots_4.c6
    - COALESCE(CASE WHEN slots_4.c2 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c9 > '0'::pg_catalog.int8 THEN slots_4.c8
    ELSE NULL::pg_catalog."numeric" END ELSE NULL END, 0::pg_catalog."numeric") AS c2, slots_4.c3 AS c3 FROM (SELECT
    _in.v2::int8 AS c2, _in.v3::pg_catalog."numeric" AS c6, _in.v4::numeric AS c8, _in.v5::int8 AS c9,
    _in.v6::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN (slots_4.c2 > '0'::pg_catalog.int8)
    IS TRUE THEN CASE WHEN (slots_4.c6 - COALESCE(CASE WHEN slots_4.c2 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c9 >
    '0'::pg_catalog.int8 THEN slots_4.c8 ELSE NULL::pg_catalog."numeric" END ELSE NULL END, 0::pg_catalog."numeric")) <
    0::pg_catalog."numeric" THEN true END END) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c1 AS c3 FROM (SELECT o_0."id" AS c1, (o_0."total" -
    COALESCE(sum(p_1."amount"), 0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN public.payments p_1 ON
    p_1."order_id" = o_0."id") WHERE o_0."id" = _key.v1 GROUP BY o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric" AND
    s1.c1 = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c1 AS c3 FROM (SELECT o_0."id" AS
    c1, (o_0."total" - COALESCE(sum(p_1."amount"), 0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN
    public.payments p_1 ON p_1."order_id" = o_0."id") GROUP BY o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric") q(c1, c2,
    c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c1 AS c3 FROM (SELECT o_0."id" AS
    c1, (o_0."total" - COALESCE(sum(p_1."amount"), 0::pg_catalog."numeric")) AS c2 FROM (public.orders o_0 LEFT JOIN
    public.payments p_1 ON p_1."order_id" = o_0."id") WHERE o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8 GROUP BY
    o_0."id") s1 WHERE s1.c2 < 0::pg_catalog."numeric" AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2, c3)
    LIMIT 100) q

-- == asserted
-- lowered
    SELECT FROM (public.lines l_0 JOIN public.products p_1 ON p_1."id" = l_0."product_id") WHERE l_0."price" >
    (2::pg_catalog."numeric" * p_1."price")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(l_0."product_id") WHEN 0 THEN pg_catalog.format('%s', l_0."product_id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."price") WHEN 0 THEN pg_catalog.format('%s', l_0."price") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."order_id") WHEN 0 THEN pg_catalog.format('%s', l_0."order_id") COLLATE "C" END, CASE
    pg_catalog.num_nulls(l_0."line_no") WHEN 0 THEN pg_catalog.format('%s', l_0."line_no") COLLATE "C" END]::text[] FROM
    public.lines l_0 WHERE l_0."order_id" = _in.v3::int8 AND l_0."line_no" = _in.v4::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_1."price") WHEN 0 THEN pg_catalog.format('%s', p_1."price") COLLATE
    "C" END, CASE pg_catalog.num_nulls(p_1."id") WHEN 0 THEN pg_catalog.format('%s', p_1."id") COLLATE "C" END]::text[] FROM
    public.products p_1 WHERE p_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT
    * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r) FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(l_0."price")
    WHEN 0 THEN pg_catalog.format('%s', l_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(l_0."order_id") WHEN 0 THEN
    pg_catalog.format('%s', l_0."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(l_0."line_no") WHEN 0 THEN
    pg_catalog.format('%s', l_0."line_no") COLLATE "C" END]::text[] FROM public.lines l_0 WHERE l_0."product_id" =
    _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text
    AS data, ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c10 AS c1, slots_2.c11 AS c2,
    slots_2.c7 AS c3 FROM (SELECT _in.v2::int8 AS c4, _in.v3::int8 AS c6, _in.v4::pg_catalog."numeric" AS c8,
    _in.v5::pg_catalog."numeric" AS c9, _in.v6::pg_catalog.int4 AS c10, _in.v7::pg_catalog.int4 AS c11,
    _in.v8::pg_catalog.int4 AS c7 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c4 > '0'::pg_catalog.int8
    THEN CASE WHEN slots_2.c6 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c8 > (2::pg_catalog."numeric" * slots_2.c9) THEN
    true END END END) q(c1, c2, c3) UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT )
    r)::text AS data, ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c18 AS c1,
    slots_2.c19 AS c2, slots_2.c14 AS c3 FROM (SELECT _in.v2::int8 AS c13, _in.v3::pg_catalog."numeric" AS c16,
    _in.v4::pg_catalog."numeric" AS c17, _in.v5::pg_catalog.int4 AS c18, _in.v6::pg_catalog.int4 AS c19,
    _in.v7::pg_catalog.int4 AS c14 WHERE _in.v1 = '1' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c13 > '0'::pg_catalog.int8
    THEN CASE WHEN slots_2.c16 > (2::pg_catalog."numeric" * slots_2.c17) THEN true END END) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1, _in.v2::int8 AS v2 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT l_0."order_id" AS c1, l_0."line_no" AS c2,
    p_1."id" AS c3 FROM (public.lines l_0 JOIN public.products p_1 ON p_1."id" = l_0."product_id") WHERE l_0."price" >
    (2::pg_catalog."numeric" * p_1."price") AND l_0."order_id" = _key.v1 AND l_0."line_no" = _key.v2) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL AND _key.v2 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT l_0."order_id" AS c1, l_0."line_no" AS c2,
    p_1."id" AS c3 FROM (public.lines l_0 JOIN public.products p_1 ON p_1."id" = l_0."product_id") WHERE l_0."price" >
    (2::pg_catalog."numeric" * p_1."price") AND p_1."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    l_0."order_id" AS c1, l_0."line_no" AS c2, p_1."id" AS c3 FROM (public.lines l_0 JOIN public.products p_1 ON p_1."id" =
    l_0."product_id") WHERE l_0."price" > (2::pg_catalog."numeric" * p_1."price")) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[q.c1::text, q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    l_0."order_id" AS c1, l_0."line_no" AS c2, p_1."id" AS c3 FROM (public.lines l_0 JOIN public.products p_1 ON p_1."id" =
    l_0."product_id") WHERE l_0."price" > (2::pg_catalog."numeric" * p_1."price") AND l_0."order_id" > 'low'::int8 AND
    l_0."order_id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == stuck_order
-- lowered
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE orders_0."status" = 'new'::text AND orders_0."placed_at" <
    (now() - '01:00:00'::pg_catalog."interval")
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE orders_0."status" = 'new'::text AND
    orders_0."placed_at" < (now() - '01:00:00'::pg_catalog."interval") AND orders_0."id" = _key.v1) q(c1, c2) WHERE _key.v1
    IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[orders_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.orders orders_0
    WHERE (orders_0."status" = 'new'::text) AND orders_0."placed_at" >= least(((($2::text[])[1]::timestamptz) -
    '01:00:00'::pg_catalog."interval"), (pg_catalog.now() - '01:00:00'::pg_catalog."interval"), (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz)))
    * interval '1 s') AND orders_0."placed_at" < greatest(((($2::text[])[1]::timestamptz) -
    '01:00:00'::pg_catalog."interval"), (pg_catalog.now() - '01:00:00'::pg_catalog."interval"),
    ((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY orders_0."placed_at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT orders_0."placed_at"::timestamptz - (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval")::timestamptz FROM public.orders orders_0 WHERE (orders_0."status" = 'new'::text) AND
    orders_0."placed_at" >= (pg_catalog.now() - '01:00:00'::pg_catalog."interval") AND orders_0."placed_at" <
    (pg_catalog.now() - '01:00:00'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    orders_0."placed_at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."status" = 'new'::text AND orders_0."placed_at" < (now() - '01:00:00'::pg_catalog."interval")) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE
    orders_0."status" = 'new'::text AND orders_0."placed_at" < (now() - '01:00:00'::pg_catalog."interval") AND orders_0."id"
    > 'low'::int8 AND orders_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == someone_is_buying
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE NOT
    c_1."blocked" AND o_0."status" = 'new'::text
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, 0::int8 AS total FROM (SELECT NULL::pg_catalog.text AS c1, o_0."id" AS c2, c_1."id" AS c3 FROM
    (public.orders o_0 JOIN public.customers c_1 ON c_1."id" = o_0."customer_id") WHERE NOT c_1."blocked" AND o_0."status" =
    'new'::text) q(c1, c2, c3) LIMIT 100) q

-- == something_unsold
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id")
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT NULL::pg_catalog.text AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id")) q(c1, c2) LIMIT 100) q

-- == books_balance
-- lowered
    SELECT WHERE (SELECT sum(payments_0."amount") AS c1 FROM public.payments payments_0 HAVING true) <= (SELECT
    sum(orders_2."total") AS c1 FROM public.orders orders_2 HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM
    ((SELECT ARRAY[count(*)::text, pg_catalog.count(payments_0."amount")::text,
    pg_catalog.sum(payments_0."amount")::text]::text[] FROM public.payments payments_0 GROUP BY
    COALESCE(pg_catalog.scale(payments_0."amount"), CASE WHEN payments_0."amount" = 'NaN' THEN -1 WHEN payments_0."amount" >
    0 THEN -2 WHEN payments_0."amount" < 0 THEN -3 END))) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '1' OFFSET
    0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text, pg_catalog.count(orders_2."total")::text,
    pg_catalog.sum(orders_2."total")::text]::text[] FROM public.orders orders_2 GROUP BY
    COALESCE(pg_catalog.scale(orders_2."total"), CASE WHEN orders_2."total" = 'NaN' THEN -1 WHEN orders_2."total" > 0 THEN
    -2 WHEN orders_2."total" < 0 THEN -3 END))) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n), LATERAL (SELECT NULL::text AS key, '{}'::text AS
    data, ARRAY[]::text[] AS values FROM (SELECT FROM (SELECT _in.v2::numeric AS c2, _in.v3::numeric AS c4 WHERE _in.v1 =
    '0' OFFSET 0) slots_4 WHERE slots_4.c2 <= slots_4.c4) q OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT *,
    0::int8 AS total FROM (SELECT WHERE (SELECT sum(payments_0."amount") AS c1 FROM public.payments payments_0 HAVING true)
    <= (SELECT sum(orders_2."total") AS c1 FROM public.orders orders_2 HAVING true)) q LIMIT 100) q

-- == not_in_with_nulls
-- lowered
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE NOT ((orders_0."id") = ANY (SELECT payments_1."order_id" AS
    c1 FROM public.payments payments_1))
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE NOT ((orders_0."id") = ANY (SELECT
    payments_1."order_id" AS c1 FROM public.payments payments_1)) AND orders_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE NOT
    ((orders_0."id") = ANY (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1))) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT orders_0."id" AS c1, orders_0."id" AS c2 FROM public.orders orders_0 WHERE NOT
    ((orders_0."id") = ANY (SELECT payments_1."order_id" AS c1 FROM public.payments payments_1)) AND orders_0."id" >
    'low'::int8 AND orders_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == dearest_sold_out
-- lowered
    SELECT s3.c1 AS c1 FROM (SELECT s2.c1 AS c1, s2.c3 AS c2 FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3, s1.c4 AS c4
    FROM (SELECT products_0."id" AS c1, products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4 FROM
    public.products products_0) s1 ORDER BY s1.c4 DESC, s1.c1 LIMIT 3) s2) s3 WHERE s3.c2 = 0
-- after inline
    SELECT s3.c1 AS c1 FROM (SELECT s2.c1 AS c1, s2.c3 AS c2 FROM (SELECT s1.c1 AS c1, s1.c2 AS c2, s1.c3 AS c3, s1.c4 AS c4
    FROM (SELECT products_0."id" AS c1, products_0."sku" AS c2, products_0."stock" AS c3, products_0."price" AS c4 FROM
    public.products products_0) s1 ORDER BY s1.c4 DESC, s1.c1 LIMIT 3) s2) s3 WHERE s3.c2 = 0
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT products_0."id" AS c1, products_0."stock" AS c2 FROM public.products products_0 ORDER BY
    products_0."price" DESC, products_0."id" LIMIT 3) s1 WHERE s1.c2 = 0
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
-- lowered
    SELECT orders_0."id" AS c1 FROM public.orders orders_0 WHERE public.paid(orders_0."id") > orders_0."total"
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT *, count(*)
    OVER () AS total FROM (
    SELECT id FROM orders WHERE paid(id) > total

    ) q(c1) LIMIT 100000) q

-- == unlogged
-- lowered
    SELECT carts_0."id" AS c1, carts_0."customer_id" AS c2, carts_0."items" AS c3 FROM public.carts carts_0 WHERE
    carts_0."items" < 0
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "customer_id", q.c3 AS "items") r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (
    SELECT * FROM carts WHERE items < 0

    ) q(c1, c2, c3) LIMIT 100000) q

