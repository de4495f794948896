-- == unsold_exists
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products p_1 WHERE (p_1."price" > ((0)::numeric)) AND
    (NOT (EXISTS (SELECT FROM public.lines l_3 WHERE (l_3."product_id" = p_1."id")))) AND (p_1."id" = (_key.v1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT FROM public.lines l_3 WHERE (l_3."product_id" =
    p_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT FROM public.lines l_3 WHERE (l_3."product_id" =
    p_1."id")))) AND ((p_1."id" > 'low'::int8 AND p_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unsold_count
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE
    pg_catalog.num_nulls(p_1."price") WHEN 0 THEN pg_catalog.format('%s', p_1."price") END, CASE
    pg_catalog.num_nulls(p_1."id") WHEN 0 THEN pg_catalog.format('%s', p_1."id") END]::text[] FROM public.products p_1 WHERE
    p_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_3 WHERE l_3."product_id" = _in.v1::int8 AND _in.v2::bool OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    totals_5.c3 AS c1, totals_5.c3 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog."numeric" AS c2,
    _in.v3::pg_catalog.int4 AS c3, _in.v4::pg_catalog.int4 AS c4, _in.v5::int8 AS c5) totals_5 WHERE (CASE WHEN (totals_5.c1
    > (('0')::int8)) THEN CASE WHEN (totals_5.c2 > ((0)::numeric)) THEN CASE WHEN ((CASE WHEN (totals_5.c4 = totals_5.c3)
    THEN totals_5.c5 ELSE (('0')::int8) END) = (0)) THEN true END END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products p_1 WHERE (p_1."price" > ((0)::numeric)) AND
    (((SELECT count(*) AS c1 FROM public.lines l_3 WHERE (l_3."product_id" = p_1."id"))) = (0)) AND (p_1."id" = (_key.v1)))
    q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND (((SELECT count(*) AS c1 FROM public.lines l_3 WHERE (l_3."product_id" =
    p_1."id"))) = (0))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND (((SELECT count(*) AS c1 FROM public.lines l_3 WHERE (l_3."product_id" =
    p_1."id"))) = (0)) AND ((p_1."id" > 'low'::int8 AND p_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND
    q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unsold_fewer
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE
    pg_catalog.num_nulls(p_1."price") WHEN 0 THEN pg_catalog.format('%s', p_1."price") END, CASE
    pg_catalog.num_nulls(p_1."id") WHEN 0 THEN pg_catalog.format('%s', p_1."id") END]::text[] FROM public.products p_1 WHERE
    p_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count((CASE WHEN (l_3."line_no" IS NOT NULL) THEN (('1')::int4) ELSE (NULL) END))::text, pg_catalog.sum((CASE
    WHEN (l_3."line_no" IS NOT NULL) THEN (('1')::int4) ELSE (NULL) END))::text]::text[] FROM public.lines l_3 WHERE
    l_3."product_id" = _in.v1::int8 AND _in.v2::bool OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    totals_5.c3 AS c1, totals_5.c3 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog."numeric" AS c2,
    _in.v3::pg_catalog.int4 AS c3, _in.v4::pg_catalog.int4 AS c4, _in.v5::int8 AS c5) totals_5 WHERE (CASE WHEN (totals_5.c1
    > (('0')::int8)) THEN CASE WHEN (totals_5.c2 > ((0)::numeric)) THEN CASE WHEN ((1) > (CASE WHEN (totals_5.c3 =
    totals_5.c4) THEN totals_5.c5 ELSE (('0')::int8) END)) THEN true END END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products p_1 WHERE (p_1."price" > ((0)::numeric)) AND
    ((1) > ((SELECT count(l_3."line_no") AS c1 FROM public.lines l_3 WHERE (p_1."id" = l_3."product_id")))) AND (p_1."id" =
    (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND ((1) > ((SELECT count(l_3."line_no") AS c1 FROM public.lines l_3 WHERE
    (p_1."id" = l_3."product_id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products
    p_1 WHERE (p_1."price" > ((0)::numeric)) AND ((1) > ((SELECT count(l_3."line_no") AS c1 FROM public.lines l_3 WHERE
    (p_1."id" = l_3."product_id")))) AND ((p_1."id" > 'low'::int8 AND p_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 >
    'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unsold_lateral
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(p_1."id")
    WHEN 0 THEN pg_catalog.format('%s', p_1."id") END, CASE pg_catalog.num_nulls(p_1."price") WHEN 0 THEN
    pg_catalog.format('%s', p_1."price") END]::text[] FROM public.products p_1 WHERE p_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_3 WHERE l_3."product_id" = _in.v1::int8 AND _in.v2::bool OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id" LIMIT
    _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s', t."id") END]
    FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT totals_5.c2 AS c1, totals_5.c2 AS c2 FROM (SELECT _in.v1::int8
    AS c1, _in.v2::pg_catalog.int4 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::pg_catalog."numeric" AS
    c5) totals_5 WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN (totals_5.c5 > ((0)::numeric)) THEN CASE WHEN
    ((CASE WHEN (totals_5.c3 = totals_5.c2) THEN totals_5.c4 ELSE (('0')::int8) END) = (0)) THEN true END END END)) q(c1,
    c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM
    public.products p_1, LATERAL (SELECT count(*) AS c1 FROM public.lines l_3 WHERE (l_3."product_id" = p_1."id")) sold_2
    WHERE (p_1."price" > ((0)::numeric)) AND (sold_2.c1 = (0)) AND (p_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products p_1, LATERAL (SELECT count(*) AS c1 FROM public.lines l_3 WHERE
    (l_3."product_id" = p_1."id")) sold_2 WHERE (p_1."price" > ((0)::numeric)) AND (sold_2.c1 = (0))) q_0) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT p_1."id" AS c1 FROM public.products p_1, LATERAL (SELECT count(*) AS c1 FROM public.lines l_3 WHERE
    (l_3."product_id" = p_1."id")) sold_2 WHERE (p_1."price" > ((0)::numeric)) AND (sold_2.c1 = (0)) AND ((p_1."id" >
    'low'::int8 AND p_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2)
    LIMIT 100) q

-- == unsold_outer
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1."id" AS c1 FROM
    (public.products p_1 LEFT JOIN public.lines l_2 ON (l_2."product_id" = p_1."id")) WHERE (p_1."price" > ((0)::numeric))
    AND (l_2."order_id" IS NULL) AND (p_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT p_1."id" AS c1 FROM (public.products p_1 LEFT JOIN public.lines l_2 ON (l_2."product_id" = p_1."id"))
    WHERE (p_1."price" > ((0)::numeric)) AND (l_2."order_id" IS NULL)) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT p_1."id" AS c1 FROM (public.products p_1 LEFT JOIN public.lines l_2 ON (l_2."product_id" = p_1."id"))
    WHERE (p_1."price" > ((0)::numeric)) AND (l_2."order_id" IS NULL) AND ((p_1."id" > 'low'::int8 AND p_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unsold_in
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM public.products products_1 WHERE (products_1."price"
    > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM (SELECT lines_3."product_id" AS c1 FROM public.lines
    lines_3) sub_2 WHERE (products_1."id" = sub_2.c1)))) AND (products_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT lines_3."product_id" AS c1 FROM public.lines lines_3) sub_2 WHERE (products_1."id" = sub_2.c1))))) q_0) q(c1,
    c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT lines_3."product_id" AS c1 FROM public.lines lines_3) sub_2 WHERE (products_1."id" = sub_2.c1)))) AND
    ((products_1."id" > 'low'::int8 AND products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unsold_all
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM public.products products_1 WHERE (products_1."price"
    > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM (SELECT DISTINCT lines_3."product_id" AS c1 FROM
    public.lines lines_3) sub_2 WHERE (products_1."id" = sub_2.c1)))) AND (products_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 =
    (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT DISTINCT lines_3."product_id" AS c1 FROM public.lines lines_3) sub_2 WHERE (products_1."id" = sub_2.c1))))) q_0)
    q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((0)::numeric)) AND (NOT (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT DISTINCT lines_3."product_id" AS c1 FROM public.lines lines_3) sub_2 WHERE (products_1."id" = sub_2.c1)))) AND
    ((products_1."id" > 'low'::int8 AND products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == orphan_exists
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS c1, p_1."order_id" AS c2 FROM
    public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (NOT (EXISTS (SELECT FROM public.orders o_3 WHERE (o_3."id" =
    p_1."order_id")))) AND (p_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS c1, p_1."order_id" AS c2 FROM
    public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (NOT (EXISTS (SELECT FROM public.orders o_3 WHERE (o_3."id" =
    p_1."order_id")))) AND (p_1."order_id" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS
    c1, p_1."order_id" AS c2 FROM public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (NOT (EXISTS (SELECT FROM
    public.orders o_3 WHERE (o_3."id" = p_1."order_id"))))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS
    c1, p_1."order_id" AS c2 FROM public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (NOT (EXISTS (SELECT FROM
    public.orders o_3 WHERE (o_3."id" = p_1."order_id")))) AND ((p_1."id" > 'low'::int8 AND p_1."id" <= 'high'::int8))) q_0
    WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == orphan_count
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS c1, p_1."order_id" AS c2 FROM
    public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (((SELECT count(*) AS c1 FROM public.orders o_3 WHERE
    (o_3."id" = p_1."order_id"))) = (0)) AND (p_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS c1, p_1."order_id" AS c2 FROM
    public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (((SELECT count(*) AS c1 FROM public.orders o_3 WHERE
    (o_3."id" = p_1."order_id"))) = (0)) AND (p_1."order_id" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS
    c1, p_1."order_id" AS c2 FROM public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (((SELECT count(*) AS c1 FROM
    public.orders o_3 WHERE (o_3."id" = p_1."order_id"))) = (0))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."id" AS
    c1, p_1."order_id" AS c2 FROM public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND (((SELECT count(*) AS c1 FROM
    public.orders o_3 WHERE (o_3."id" = p_1."order_id"))) = (0)) AND ((p_1."id" > 'low'::int8 AND p_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == orphan_outer
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_2."id" AS c1, p_2."order_id" AS c2 FROM
    (public.payments p_2 LEFT JOIN public.orders o_1 ON (o_1."id" = p_2."order_id")) WHERE (p_2."order_id" IS NOT NULL) AND
    (o_1."id" IS NULL) AND (p_2."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_2."id" AS c1, p_2."order_id" AS c2 FROM
    (public.payments p_2 LEFT JOIN public.orders o_1 ON (o_1."id" = p_2."order_id")) WHERE (p_2."order_id" IS NOT NULL) AND
    (o_1."id" IS NULL) AND (p_2."order_id" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_2."id" AS
    c1, p_2."order_id" AS c2 FROM (public.payments p_2 LEFT JOIN public.orders o_1 ON (o_1."id" = p_2."order_id")) WHERE
    (p_2."order_id" IS NOT NULL) AND (o_1."id" IS NULL)) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_2."id" AS
    c1, p_2."order_id" AS c2 FROM (public.payments p_2 LEFT JOIN public.orders o_1 ON (o_1."id" = p_2."order_id")) WHERE
    (p_2."order_id" IS NOT NULL) AND (o_1."id" IS NULL) AND ((p_2."id" > 'low'::int8 AND p_2."id" <= 'high'::int8))) q_0
    WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == orphan_in
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."id" AS c1 FROM public.payments payments_1 WHERE
    (payments_1."order_id" IS NOT NULL) AND (NOT ((payments_1."order_id") = ANY (SELECT orders_3."id" AS c1 FROM
    public.orders orders_3))) AND (payments_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."id" AS c1 FROM
    public.payments payments_1 WHERE (payments_1."order_id" IS NOT NULL) AND (NOT ((payments_1."order_id") = ANY (SELECT
    orders_3."id" AS c1 FROM public.orders orders_3)))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT payments_1."id" AS c1 FROM
    public.payments payments_1 WHERE (payments_1."order_id" IS NOT NULL) AND (NOT ((payments_1."order_id") = ANY (SELECT
    orders_3."id" AS c1 FROM public.orders orders_3))) AND ((payments_1."id" > 'low'::int8 AND payments_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == overpaid_subquery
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

-- == overpaid_lateral
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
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
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT NULL::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT totals_5.c2 AS c1, totals_5.c2 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog.int4 AS c2,
    _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::numeric AS c5, _in.v6::pg_catalog."numeric" AS c6) totals_5
    WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN (totals_5.c6 < (CASE WHEN (totals_5.c3 = totals_5.c2) THEN
    totals_5.c5 ELSE ((NULL)::numeric) END)) THEN true END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM
    public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id"))
    s_2 WHERE (o_1."total" < s_2.c1) AND (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1 FROM public.payments
    p_3 WHERE (p_3."order_id" = o_1."id")) s_2 WHERE (o_1."total" < s_2.c1)) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1 FROM public.payments
    p_3 WHERE (p_3."order_id" = o_1."id")) s_2 WHERE (o_1."total" < s_2.c1) AND ((o_1."id" > 'low'::int8 AND o_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == overpaid_outer
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(payments_3."amount")::text, pg_catalog.sum(payments_3."amount")::text]::text[] FROM public.payments
    payments_3 WHERE payments_3."order_id" = _in.v1::int8 AND _in.v2::bool GROUP BY
    COALESCE(pg_catalog.scale(payments_3."amount"), CASE WHEN payments_3."amount" = 'NaN' THEN -1 WHEN payments_3."amount" >
    0 THEN -2 WHEN payments_3."amount" < 0 THEN -3 END) OFFSET 0) q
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
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    totals_5.c6 AS c1, totals_5.c6 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::int8 AS c2, _in.v3::pg_catalog.int4 AS c3,
    _in.v4::int8 AS c4, _in.v5::numeric AS c5, _in.v6::pg_catalog.int4 AS c6, _in.v7::pg_catalog."numeric" AS c7) totals_5
    WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN (totals_5.c7 < (CASE WHEN (CASE WHEN (totals_5.c2 >
    (('0')::int8)) THEN CASE WHEN (totals_5.c3 = totals_5.c6) THEN true END END) THEN totals_5.c5 ELSE (NULL) END)) THEN
    true END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1 LEFT JOIN (SELECT payments_3."order_id"
    AS c1, sum(payments_3."amount") AS c2 FROM public.payments payments_3 WHERE (payments_3."order_id" = (_key.v1)) GROUP BY
    payments_3."order_id") s_2 ON (s_2.c1 = o_1."id")) WHERE (o_1."total" < s_2.c2) AND (o_1."id" = (_key.v1))) q_0 WHERE
    (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1
    LEFT JOIN (SELECT payments_3."order_id" AS c1, sum(payments_3."amount") AS c2 FROM public.payments payments_3 GROUP BY
    payments_3."order_id") s_2 ON (s_2.c1 = o_1."id")) WHERE (o_1."total" < s_2.c2)) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1
    LEFT JOIN (SELECT payments_3."order_id" AS c1, sum(payments_3."amount") AS c2 FROM public.payments payments_3 WHERE
    ((payments_3."order_id" > 'low'::int8 AND payments_3."order_id" <= 'high'::int8)) GROUP BY payments_3."order_id") s_2 ON
    (s_2.c1 = o_1."id")) WHERE (o_1."total" < s_2.c2) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == overpaid_grouped
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
    UNION ALL SELECT 1, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[count(*)::text,
    pg_catalog.count(p_2."amount")::text, pg_catalog.sum(p_2."amount")::text]::text[] FROM public.payments p_2 WHERE
    p_2."order_id" = _in.v1::int8 AND _in.v2::bool GROUP BY COALESCE(pg_catalog.scale(p_2."amount"), CASE WHEN p_2."amount"
    = 'NaN' THEN -1 WHEN p_2."amount" > 0 THEN -2 WHEN p_2."amount" < 0 THEN -3 END) OFFSET 0) q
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
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    totals_4.c2 AS c1, totals_4.c2 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog.int4 AS c2,
    _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::pg_catalog."numeric" AS c5, _in.v6::int8 AS c6,
    _in.v7::numeric AS c7) totals_4 WHERE (CASE WHEN (totals_4.c1 > (('0')::int8)) THEN CASE WHEN (totals_4.c3 =
    totals_4.c2) THEN CASE WHEN (totals_4.c4 > (('0')::int8)) THEN CASE WHEN (totals_4.c5 < (CASE WHEN (CASE WHEN
    (totals_4.c1 > (('0')::int8)) THEN CASE WHEN (totals_4.c3 = totals_4.c2) THEN true END END) THEN totals_4.c7 ELSE
    ((NULL)::numeric) END)) THEN true END END END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1 JOIN public.payments p_2 ON
    (p_2."order_id" = o_1."id")) WHERE (o_1."id" = (_key.v1)) GROUP BY o_1."id" HAVING (o_1."total" < (sum(p_2."amount"))))
    q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1
    JOIN public.payments p_2 ON (p_2."order_id" = o_1."id")) GROUP BY o_1."id" HAVING (o_1."total" < (sum(p_2."amount"))))
    q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1
    JOIN public.payments p_2 ON (p_2."order_id" = o_1."id")) WHERE ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))
    GROUP BY o_1."id" HAVING (o_1."total" < (sum(p_2."amount")))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == figures_subquery
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END, CASE pg_catalog.num_nulls(o_1."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_1."invoice_no") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT totals_6.c2 AS c1, totals_6.c2 AS c2 FROM (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog.int4 AS c2,
    _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4, _in.v5::numeric AS c5, _in.v6::int8 AS c6,
    _in.v7::pg_catalog."numeric" AS c7, _in.v8::pg_catalog.int4 AS c8) totals_6 WHERE (CASE WHEN (totals_6.c1 >
    (('0')::int8)) THEN CASE WHEN (ROW(totals_6.c7, totals_6.c8) <> ROW((CASE WHEN (totals_6.c3 = totals_6.c2) THEN
    totals_6.c5 ELSE ((NULL)::numeric) END), (CASE WHEN (totals_6.c3 = totals_6.c2) THEN totals_6.c6 ELSE (('0')::int8)
    END))) THEN true END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1 WHERE ((SELECT ROW(o_1."total",
    o_1."invoice_no") <> ROW(sub_2.c1, sub_2.c2) AS c1 FROM (SELECT sum(p_3."amount") AS c1, count(*) AS c2 FROM
    public.payments p_3 WHERE (p_3."order_id" = o_1."id")) sub_2)) AND (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 =
    (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE ((SELECT ROW(o_1."total", o_1."invoice_no") <> ROW(sub_2.c1, sub_2.c2) AS c1 FROM (SELECT sum(p_3."amount") AS c1,
    count(*) AS c2 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")) sub_2))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1
    WHERE ((SELECT ROW(o_1."total", o_1."invoice_no") <> ROW(sub_2.c1, sub_2.c2) AS c1 FROM (SELECT sum(p_3."amount") AS c1,
    count(*) AS c2 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")) sub_2)) AND ((o_1."id" > 'low'::int8 AND
    o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == figures_lateral
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END, CASE pg_catalog.num_nulls(o_1."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_1."invoice_no") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS
    "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT totals_5.c2 AS c1, totals_5.c2 AS c2 FROM
    (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog.int4 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4,
    _in.v5::numeric AS c5, _in.v6::int8 AS c6, _in.v7::pg_catalog."numeric" AS c7, _in.v8::pg_catalog.int4 AS c8) totals_5
    WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN ((totals_5.c7 <> (CASE WHEN (totals_5.c3 = totals_5.c2)
    THEN totals_5.c5 ELSE ((NULL)::numeric) END)) OR (totals_5.c8 <> (CASE WHEN (totals_5.c3 = totals_5.c2) THEN totals_5.c6
    ELSE (('0')::int8) END))) THEN true END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM
    public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS c2 FROM public.payments p_3 WHERE
    (p_3."order_id" = o_1."id")) s_2 WHERE ((o_1."total" <> s_2.c1) OR (o_1."invoice_no" <> s_2.c2)) AND (o_1."id" =
    (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS c2 FROM
    public.payments p_3 WHERE (p_3."order_id" = o_1."id")) s_2 WHERE ((o_1."total" <> s_2.c1) OR (o_1."invoice_no" <>
    s_2.c2))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM public.orders o_1, LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS c2 FROM
    public.payments p_3 WHERE (p_3."order_id" = o_1."id")) s_2 WHERE ((o_1."total" <> s_2.c1) OR (o_1."invoice_no" <>
    s_2.c2)) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == figures_outer
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL (SELECT ARRAY[CASE pg_catalog.num_nulls(o_1."id")
    WHEN 0 THEN pg_catalog.format('%s', o_1."id") END, CASE pg_catalog.num_nulls(o_1."total") WHEN 0 THEN
    pg_catalog.format('%s', o_1."total") END, CASE pg_catalog.num_nulls(o_1."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_1."invoice_no") END]::text[] FROM public.orders o_1 WHERE o_1."id" = _in.v1::int8 OFFSET 0) q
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[]), pg_catalog.unnest($9::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, v7, v8, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS
    "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT totals_5.c2 AS c1, totals_5.c2 AS c2 FROM
    (SELECT _in.v1::int8 AS c1, _in.v2::pg_catalog.int4 AS c2, _in.v3::pg_catalog.int4 AS c3, _in.v4::int8 AS c4,
    _in.v5::numeric AS c5, _in.v6::int8 AS c6, _in.v7::pg_catalog."numeric" AS c7, _in.v8::pg_catalog.int4 AS c8) totals_5
    WHERE (CASE WHEN (totals_5.c1 > (('0')::int8)) THEN CASE WHEN ((totals_5.c7 <> (CASE WHEN (true) THEN (CASE WHEN
    (totals_5.c3 = totals_5.c2) THEN totals_5.c5 ELSE ((NULL)::numeric) END) ELSE (NULL) END)) OR (totals_5.c8 <> (CASE WHEN
    (true) THEN (CASE WHEN (totals_5.c3 = totals_5.c2) THEN totals_5.c6 ELSE (('0')::int8) END) ELSE (NULL) END))) THEN true
    END END)) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM
    (public.orders o_1 LEFT JOIN LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS c2 FROM public.payments p_3 WHERE
    (p_3."order_id" = o_1."id")) s_2 ON (true)) WHERE ((o_1."total" <> s_2.c1) OR (o_1."invoice_no" <> s_2.c2)) AND
    (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1 LEFT JOIN LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS
    c2 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")) s_2 ON (true)) WHERE ((o_1."total" <> s_2.c1) OR
    (o_1."invoice_no" <> s_2.c2))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.orders o_1 LEFT JOIN LATERAL (SELECT sum(p_3."amount") AS c1, count(*) AS
    c2 FROM public.payments p_3 WHERE (p_3."order_id" = o_1."id")) s_2 ON (true)) WHERE ((o_1."total" <> s_2.c1) OR
    (o_1."invoice_no" <> s_2.c2)) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 >
    'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == dear_plain
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM (SELECT _in.v1::pg_catalog."numeric" AS
    "price", _in.v2::pg_catalog.int4 AS "id") products_1 WHERE (products_1."price" > ((5)::numeric))) q_0) q(c1, c2) OFFSET
    0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((5)::numeric))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (products_1."price" > ((5)::numeric)) AND ((products_1."id" > 'low'::int8 AND
    products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == dear_doubled
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM public.products products_1 WHERE ((products_1."price"
    * ((2)::numeric)) > ((10)::numeric)) AND (products_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE ((products_1."price" * ((2)::numeric)) > ((10)::numeric))) q_0) q(c1, c2) LIMIT 100000)
    q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE ((products_1."price" * ((2)::numeric)) > ((10)::numeric)) AND ((products_1."id" >
    'low'::int8 AND products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1,
    c2) LIMIT 100) q

-- == dear_derived
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1.c1 AS c1 FROM (SELECT products_2."id" AS c1, products_2."price" *
    ((2)::numeric) AS c2 FROM public.products products_2 WHERE (products_2."id" = (_key.v1))) p_1 WHERE (p_1.c2 >
    ((10)::numeric)) AND (p_1.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0)
    q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1.c1 AS c1 FROM (SELECT
    products_2."id" AS c1, products_2."price" * ((2)::numeric) AS c2 FROM public.products products_2) p_1 WHERE (p_1.c2 >
    ((10)::numeric))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT p_1.c1 AS c1 FROM (SELECT
    products_2."id" AS c1, products_2."price" * ((2)::numeric) AS c2 FROM public.products products_2 WHERE ((products_2."id"
    > 'low'::int8 AND products_2."id" <= 'high'::int8))) p_1 WHERE (p_1.c2 > ((10)::numeric)) AND ((p_1.c1 > 'low'::int8 AND
    p_1.c1 <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == dear_case
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM public.products products_1 WHERE (CASE WHEN
    (products_1."price" > ((5)::numeric)) THEN (true) ELSE (false) END) AND (products_1."id" = (_key.v1))) q_0 WHERE (q_0.c1
    = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (CASE WHEN (products_1."price" > ((5)::numeric)) THEN (true) ELSE (false) END)) q_0)
    q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT products_1."id" AS c1 FROM
    public.products products_1 WHERE (CASE WHEN (products_1."price" > ((5)::numeric)) THEN (true) ELSE (false) END) AND
    ((products_1."id" > 'low'::int8 AND products_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

