-- == unsold_exists
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT FROM
    public.lines l_1 WHERE l_1."product_id" = p_0."id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_2.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1
    IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id"
    > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unsold_count
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND (SELECT count(*) AS c1
    FROM public.lines l_1 WHERE l_1."product_id" = p_0."id" HAVING true) = 0
-- after counts
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT FROM
    public.lines l_1 WHERE l_1."product_id" = p_0."id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c3 AS c1, slots_3.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_3.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_3.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1
    IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id"
    > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unsold_fewer
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND 1 > (SELECT
    count(l_1."line_no") AS c1 FROM public.lines l_1 WHERE p_0."id" = l_1."product_id" HAVING true)
-- after counts
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT FROM
    public.lines l_1 WHERE p_0."id" = l_1."product_id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE p_0."id" =
    l_1."product_id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c3 AS c1, slots_3.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_3.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_3.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE p_0."id" =
    l_1."product_id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE p_0."id" = l_1."product_id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE p_0."id" = l_1."product_id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id"
    > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unsold_lateral
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0, LATERAL (SELECT count(*) AS c1 FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id" HAVING true) s1 WHERE p_0."price" > 0::pg_catalog."numeric" AND s1.c1 = 0
-- after inline
    SELECT p_0."id" AS c1 FROM public.products p_0, LATERAL (SELECT count(*) AS c1 FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id" HAVING true) s1 WHERE p_0."price" > 0::pg_catalog."numeric" AND s1.c1 = 0
-- after prune
    SELECT p_0."id" AS c1 FROM public.products p_0, LATERAL (SELECT count(*) AS c1 FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id" HAVING true) s1 WHERE p_0."price" > 0::pg_catalog."numeric" AND s1.c1 = 0
-- after counts
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT FROM
    public.lines l_1 WHERE l_1."product_id" = p_0."id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_4.c3 AS c1, slots_4.c3 AS c2 FROM (SELECT _in.v2::int8
    AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET
    0) slots_4 WHERE CASE WHEN slots_4.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_4.c5 > '0'::pg_catalog.int8) IS
    TRUE) THEN CASE WHEN slots_4.c6 > 0::pg_catalog."numeric" THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT
    EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND
    p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1,
    p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1,
    p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2)
    LIMIT 100) q

-- == unsold_outer
-- lowered
    SELECT p_0."id" AS c1 FROM (public.products p_0 LEFT JOIN public.lines l_1 ON l_1."product_id" = p_0."id") WHERE
    p_0."price" > 0::pg_catalog."numeric" AND l_1."order_id" IS NULL
-- after outer joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8
    AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET
    0) slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS
    TRUE) THEN CASE WHEN slots_2.c6 > 0::pg_catalog."numeric" THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT
    EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND
    p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1,
    p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1,
    p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2)
    LIMIT 100) q

-- == unsold_limited
-- lowered
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT 1 AS
    c1 FROM public.lines l_1 WHERE l_1."product_id" = p_0."id" LIMIT 1)
-- after prune
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE p_0."price" > 0::pg_catalog."numeric" AND NOT EXISTS (SELECT FROM
    public.lines l_1 WHERE l_1."product_id" = p_0."id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE l_1."product_id" =
    p_0."id") AND p_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."price") WHEN 0 THEN
    pg_catalog.format('%s', p_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.products p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines l_1 WHERE l_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_2.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS (SELECT FROM public.lines l_1 WHERE
    l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id" = _key.v1) q(c1, c2) WHERE _key.v1
    IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric") q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2 FROM public.products p_0 WHERE NOT EXISTS
    (SELECT FROM public.lines l_1 WHERE l_1."product_id" = p_0."id") AND p_0."price" > 0::pg_catalog."numeric" AND p_0."id"
    > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unsold_in
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND NOT
    ((products_0."id") = ANY (SELECT lines_1."product_id" AS c1 FROM public.lines lines_1))
-- after memberships
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND NOT
    EXISTS (SELECT FROM public.lines lines_1 WHERE products_0."id" = lines_1."product_id")
-- after semi joins
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE
    products_0."id" = lines_1."product_id") AND products_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(products_0."price") WHEN 0 THEN
    pg_catalog.format('%s', products_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(products_0."id") WHEN 0 THEN
    pg_catalog.format('%s', products_0."id") COLLATE "C" END]::text[] FROM public.products products_0 WHERE products_0."id"
    = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines lines_1 WHERE lines_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_2.c3 AS c1, slots_2.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_2.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0 WHERE NOT EXISTS (SELECT FROM public.lines
    lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price" > 0::pg_catalog."numeric" AND
    products_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price"
    > 0::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price"
    > 0::pg_catalog."numeric" AND products_0."id" > 'low'::int8 AND products_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unsold_all
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND
    (products_0."id") <> ALL (SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT lines_1."product_id" AS c1
    FROM public.lines lines_1) s1) s2)
-- after inline
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND
    (products_0."id") <> ALL (SELECT s2.c1 AS c1 FROM (SELECT DISTINCT s1.c1 AS c1 FROM (SELECT lines_1."product_id" AS c1
    FROM public.lines lines_1) s1) s2)
-- after prune
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND
    (products_0."id") <> ALL (SELECT s1.c1 AS c1 FROM (SELECT DISTINCT lines_1."product_id" AS c1 FROM public.lines lines_1)
    s1)
-- after memberships
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 0::pg_catalog."numeric" AND NOT
    EXISTS (SELECT FROM (SELECT DISTINCT lines_1."product_id" AS c1 FROM public.lines lines_1) s1 WHERE products_0."id" =
    s1.c1)
-- after semi joins
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE NOT EXISTS (SELECT FROM (SELECT DISTINCT
    lines_1."product_id" AS c1 FROM public.lines lines_1) s1 WHERE products_0."id" = s1.c1) AND products_0."price" >
    0::pg_catalog."numeric"
-- after prune again
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE
    products_0."id" = lines_1."product_id") AND products_0."price" > 0::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(products_0."price") WHEN 0 THEN
    pg_catalog.format('%s', products_0."price") COLLATE "C" END, CASE pg_catalog.num_nulls(products_0."id") WHEN 0 THEN
    pg_catalog.format('%s', products_0."id") COLLATE "C" END]::text[] FROM public.products products_0 WHERE products_0."id"
    = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.lines lines_1 WHERE lines_1."product_id" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.products t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.products t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET
    0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c3 AS c1, slots_3.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog."numeric" AS
    c6, _in.v5::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN NOT ((slots_3.c5 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN slots_3.c6 > 0::pg_catalog."numeric"
    THEN true END END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0 WHERE NOT EXISTS (SELECT FROM public.lines
    lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price" > 0::pg_catalog."numeric" AND
    products_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price"
    > 0::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE NOT EXISTS (SELECT FROM public.lines lines_1 WHERE products_0."id" = lines_1."product_id") AND products_0."price"
    > 0::pg_catalog."numeric" AND products_0."id" > 'low'::int8 AND products_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == orphan_exists
-- lowered
    SELECT p_0."id" AS c1 FROM public.payments p_0 WHERE p_0."order_id" IS NOT NULL AND NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" =
    p_0."order_id") AND p_0."order_id" IS NOT NULL
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."order_id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.payments p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.orders o_1
    WHERE o_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN pg_catalog.format('%s', p_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(p_0."order_id") WHEN 0 THEN pg_catalog.format('%s', p_0."order_id") COLLATE "C" END]::text[]
    FROM public.payments p_0 WHERE (p_0."order_id" IS NOT NULL) AND p_0."order_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP
    BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c6 AS c1, slots_2.c6 AS c2, slots_2.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4,
    _in.v4::pg_catalog.int4 AS c3, _in.v5::pg_catalog.int4 AS c6 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c4 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN
    slots_2.c3 IS NOT NULL THEN true END END END) q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c10 AS c1, slots_2.c10 AS c2, slots_2.c7 AS c3 FROM
    (SELECT _in.v2::int8 AS c8, _in.v3::pg_catalog.int4 AS c10, _in.v4::pg_catalog.int4 AS c7 WHERE _in.v1 = '1' OFFSET 0)
    slots_2 WHERE NOT ((slots_2.c8 > '0'::pg_catalog.int8) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id" IS NOT NULL AND p_0."id" = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id" IS NOT NULL AND p_0."order_id" = _key.v1) q(c1,
    c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM
    public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id"
    IS NOT NULL) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM
    public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id"
    IS NOT NULL AND p_0."id" > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == orphan_count
-- lowered
    SELECT p_0."id" AS c1 FROM public.payments p_0 WHERE p_0."order_id" IS NOT NULL AND (SELECT count(*) AS c1 FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id" HAVING true) = 0
-- after counts
    SELECT p_0."id" AS c1 FROM public.payments p_0 WHERE p_0."order_id" IS NOT NULL AND NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id")
-- after semi joins
    SELECT p_0."id" AS c1 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" =
    p_0."order_id") AND p_0."order_id" IS NOT NULL
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."order_id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN
    pg_catalog.format('%s', p_0."id") COLLATE "C" END]::text[] FROM public.payments p_0 WHERE p_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.orders o_1
    WHERE o_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(p_0."id") WHEN 0 THEN pg_catalog.format('%s', p_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(p_0."order_id") WHEN 0 THEN pg_catalog.format('%s', p_0."order_id") COLLATE "C" END]::text[]
    FROM public.payments p_0 WHERE (p_0."order_id" IS NOT NULL) AND p_0."order_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP
    BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_3.c6 AS c1, slots_3.c6 AS c2, slots_3.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4,
    _in.v4::pg_catalog.int4 AS c3, _in.v5::pg_catalog.int4 AS c6 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN
    slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_3.c4 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN
    slots_3.c3 IS NOT NULL THEN true END END END) q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_3.c10 AS c1, slots_3.c10 AS c2, slots_3.c7 AS c3 FROM
    (SELECT _in.v2::int8 AS c8, _in.v3::pg_catalog.int4 AS c10, _in.v4::pg_catalog.int4 AS c7 WHERE _in.v1 = '1' OFFSET 0)
    slots_3 WHERE NOT ((slots_3.c8 > '0'::pg_catalog.int8) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id" IS NOT NULL AND p_0."id" = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM public.payments p_0 WHERE NOT EXISTS (SELECT FROM
    public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id" IS NOT NULL AND p_0."order_id" = _key.v1) q(c1,
    c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM
    public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id"
    IS NOT NULL) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_0."id" AS c1, p_0."id" AS c2, p_0."order_id" AS c3 FROM
    public.payments p_0 WHERE NOT EXISTS (SELECT FROM public.orders o_1 WHERE o_1."id" = p_0."order_id") AND p_0."order_id"
    IS NOT NULL AND p_0."id" > 'low'::int8 AND p_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == orphan_outer
-- lowered
    SELECT p_1."id" AS c1 FROM (public.payments p_1 LEFT JOIN public.orders o_0 ON o_0."id" = p_1."order_id") WHERE
    p_1."order_id" IS NOT NULL AND o_0."id" IS NULL
-- after outer joins
    SELECT p_1."id" AS c1 FROM public.payments p_1 WHERE NOT EXISTS (SELECT FROM public.orders o_0 WHERE o_0."id" =
    p_1."order_id") AND p_1."order_id" IS NOT NULL
-- after semi joins
    SELECT p_1."id" AS c1 FROM public.payments p_1 WHERE NOT EXISTS (SELECT FROM public.orders o_0 WHERE o_0."id" =
    p_1."order_id") AND p_1."order_id" IS NOT NULL
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(p_1."order_id") WHEN 0 THEN
    pg_catalog.format('%s', p_1."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(p_1."id") WHEN 0 THEN
    pg_catalog.format('%s', p_1."id") COLLATE "C" END]::text[] FROM public.payments p_1 WHERE p_1."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.orders o_0
    WHERE o_0."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(p_1."id") WHEN 0 THEN pg_catalog.format('%s', p_1."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(p_1."order_id") WHEN 0 THEN pg_catalog.format('%s', p_1."order_id") COLLATE "C" END]::text[]
    FROM public.payments p_1 WHERE (p_1."order_id" IS NOT NULL) AND p_1."order_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP
    BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c6 AS c1, slots_2.c6 AS c2, slots_2.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4,
    _in.v4::pg_catalog.int4 AS c3, _in.v5::pg_catalog.int4 AS c6 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c4 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN
    slots_2.c3 IS NOT NULL THEN true END END END) q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c10 AS c1, slots_2.c10 AS c2, slots_2.c7 AS c3 FROM
    (SELECT _in.v2::int8 AS c8, _in.v3::pg_catalog.int4 AS c10, _in.v4::pg_catalog.int4 AS c7 WHERE _in.v1 = '1' OFFSET 0)
    slots_2 WHERE NOT ((slots_2.c8 > '0'::pg_catalog.int8) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_1."id" AS c1, p_1."id" AS c2, p_1."order_id" AS c3 FROM public.payments p_1 WHERE NOT EXISTS (SELECT FROM
    public.orders o_0 WHERE o_0."id" = p_1."order_id") AND p_1."order_id" IS NOT NULL AND p_1."id" = _key.v1) q(c1, c2, c3)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT p_1."id" AS c1, p_1."id" AS c2, p_1."order_id" AS c3 FROM public.payments p_1 WHERE NOT EXISTS (SELECT FROM
    public.orders o_0 WHERE o_0."id" = p_1."order_id") AND p_1."order_id" IS NOT NULL AND p_1."order_id" = _key.v1) q(c1,
    c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_1."id" AS c1, p_1."id" AS c2, p_1."order_id" AS c3 FROM
    public.payments p_1 WHERE NOT EXISTS (SELECT FROM public.orders o_0 WHERE o_0."id" = p_1."order_id") AND p_1."order_id"
    IS NOT NULL) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT p_1."id" AS c1, p_1."id" AS c2, p_1."order_id" AS c3 FROM
    public.payments p_1 WHERE NOT EXISTS (SELECT FROM public.orders o_0 WHERE o_0."id" = p_1."order_id") AND p_1."order_id"
    IS NOT NULL AND p_1."id" > 'low'::int8 AND p_1."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == orphan_in
-- lowered
    SELECT payments_0."id" AS c1 FROM public.payments payments_0 WHERE payments_0."order_id" IS NOT NULL AND NOT
    ((payments_0."order_id") = ANY (SELECT orders_1."id" AS c1 FROM public.orders orders_1))
-- after memberships
    SELECT payments_0."id" AS c1 FROM public.payments payments_0 WHERE payments_0."order_id" IS NOT NULL AND NOT EXISTS
    (SELECT FROM public.orders orders_1 WHERE payments_0."order_id" = orders_1."id")
-- after semi joins
    SELECT payments_0."id" AS c1 FROM public.payments payments_0 WHERE NOT EXISTS (SELECT FROM public.orders orders_1 WHERE
    payments_0."order_id" = orders_1."id") AND payments_0."order_id" IS NOT NULL
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(payments_0."order_id") WHEN 0 THEN
    pg_catalog.format('%s', payments_0."order_id") COLLATE "C" END, CASE pg_catalog.num_nulls(payments_0."id") WHEN 0 THEN
    pg_catalog.format('%s', payments_0."id") COLLATE "C" END]::text[] FROM public.payments payments_0 WHERE payments_0."id"
    = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[]::text[] FROM public.orders orders_1
    WHERE orders_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(payments_0."id") WHEN 0 THEN pg_catalog.format('%s', payments_0."id")
    COLLATE "C" END, CASE pg_catalog.num_nulls(payments_0."order_id") WHEN 0 THEN pg_catalog.format('%s',
    payments_0."order_id") COLLATE "C" END]::text[] FROM public.payments payments_0 WHERE (payments_0."order_id" IS NOT
    NULL) AND payments_0."order_id" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c6 AS c1, slots_2.c6 AS c2, slots_2.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4,
    _in.v4::pg_catalog.int4 AS c3, _in.v5::pg_catalog.int4 AS c6 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c4 > '0'::pg_catalog.int8) IS TRUE) THEN CASE WHEN
    slots_2.c3 IS NOT NULL THEN true END END END) q(c1, c2, c3) UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c10 AS c1, slots_2.c10 AS c2, slots_2.c7 AS c3 FROM
    (SELECT _in.v2::int8 AS c8, _in.v3::pg_catalog.int4 AS c10, _in.v4::pg_catalog.int4 AS c7 WHERE _in.v1 = '1' OFFSET 0)
    slots_2 WHERE NOT ((slots_2.c8 > '0'::pg_catalog.int8) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT payments_0."id" AS c1, payments_0."id" AS c2, payments_0."order_id" AS c3 FROM public.payments payments_0
    WHERE NOT EXISTS (SELECT FROM public.orders orders_1 WHERE payments_0."order_id" = orders_1."id") AND
    payments_0."order_id" IS NOT NULL AND payments_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT payments_0."id" AS c1, payments_0."id" AS c2, payments_0."order_id" AS c3 FROM public.payments payments_0
    WHERE NOT EXISTS (SELECT FROM public.orders orders_1 WHERE payments_0."order_id" = orders_1."id") AND
    payments_0."order_id" IS NOT NULL AND payments_0."order_id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0)
    q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT payments_0."id" AS c1, payments_0."id" AS c2,
    payments_0."order_id" AS c3 FROM public.payments payments_0 WHERE NOT EXISTS (SELECT FROM public.orders orders_1 WHERE
    payments_0."order_id" = orders_1."id") AND payments_0."order_id" IS NOT NULL) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT payments_0."id" AS c1, payments_0."id" AS c2,
    payments_0."order_id" AS c3 FROM public.payments payments_0 WHERE NOT EXISTS (SELECT FROM public.orders orders_1 WHERE
    payments_0."order_id" = orders_1."id") AND payments_0."order_id" IS NOT NULL AND payments_0."id" > 'low'::int8 AND
    payments_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == overpaid_subquery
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

-- == overpaid_lateral
-- lowered
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" < s1.c1
-- after inline
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" < s1.c1
-- after prune
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" < s1.c1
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
    v3, v4, v5, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_4.c4 AS c1, slots_4.c4 AS c2 FROM (SELECT _in.v2::int8
    AS c3, _in.v3::pg_catalog."numeric" AS c8, _in.v4::numeric AS c7, _in.v5::pg_catalog.int4 AS c4 WHERE _in.v1 = '0'
    OFFSET 0) slots_4 WHERE CASE WHEN slots_4.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c8 < slots_4.c7 THEN true END
    END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT
    sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" <
    s1.c1 AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" < s1.c1) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1 FROM public.payments p_1 WHERE
    p_1."order_id" = o_0."id" HAVING true) s1 WHERE o_0."total" < s1.c1 AND o_0."id" > 'low'::int8 AND o_0."id" <=
    'high'::int8) q(c1, c2) LIMIT 100) q

-- == overpaid_outer
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN (SELECT payments_1."order_id" AS c1, sum(payments_1."amount") AS
    c2 FROM public.payments payments_1 GROUP BY payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2
-- after inline
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN (SELECT payments_1."order_id" AS c1, sum(payments_1."amount") AS
    c2 FROM public.payments payments_1 GROUP BY payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2
-- after prune
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN (SELECT payments_1."order_id" AS c1, sum(payments_1."amount") AS
    c2 FROM public.payments payments_1 GROUP BY payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2
-- after outer joins
    SELECT o_0."id" AS c1 FROM (public.orders o_0 JOIN (SELECT payments_1."order_id" AS c1, sum(payments_1."amount") AS c2
    FROM public.payments payments_1 GROUP BY payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2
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
    pg_catalog.count(payments_1."amount")::text, pg_catalog.sum(payments_1."amount")::text]::text[] FROM public.payments
    payments_1 WHERE payments_1."order_id" = _in.v3::int8 GROUP BY COALESCE(pg_catalog.scale(payments_1."amount"), CASE WHEN
    payments_1."amount" = 'NaN' THEN -1 WHEN payments_1."amount" > 0 THEN -2 WHEN payments_1."amount" < 0 THEN -3 END))) q
    OFFSET 0) q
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
    slots_4.c9 AS c1, slots_4.c9 AS c2 FROM (SELECT _in.v2::int8 AS c8, _in.v3::pg_catalog."numeric" AS c12, _in.v4::numeric
    AS c6, _in.v5::pg_catalog.int4 AS c9 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN slots_4.c8 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_4.c12 < slots_4.c6 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN (SELECT payments_1."order_id" AS c1,
    sum(payments_1."amount") AS c2 FROM public.payments payments_1 WHERE payments_1."order_id" = _key.v1 GROUP BY
    payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2 AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1
    IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN (SELECT
    payments_1."order_id" AS c1, sum(payments_1."amount") AS c2 FROM public.payments payments_1 GROUP BY
    payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE o_0."total" < s1.c2) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN (SELECT
    payments_1."order_id" AS c1, sum(payments_1."amount") AS c2 FROM public.payments payments_1 WHERE payments_1."order_id"
    > 'low'::int8 AND payments_1."order_id" <= 'high'::int8 GROUP BY payments_1."order_id") s1 ON s1.c1 = o_0."id") WHERE
    o_0."total" < s1.c2 AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == overpaid_grouped
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 JOIN public.payments p_1 ON p_1."order_id" = o_0."id") GROUP BY o_0."id"
    HAVING o_0."total" < sum(p_1."amount")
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
    AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_3.c4 AS c1, slots_3.c4 AS c2 FROM
    (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c9, _in.v4::pg_catalog."numeric" AS c6, _in.v5::numeric AS c8,
    _in.v6::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN (CASE WHEN slots_3.c3 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c9 > '0'::pg_catalog.int8 THEN true END END) IS TRUE THEN CASE WHEN
    slots_3.c6 < CASE WHEN slots_3.c3 > '0'::pg_catalog.int8 THEN slots_3.c8 ELSE NULL END THEN true END END) q(c1, c2)
    OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN public.payments p_1 ON p_1."order_id" = o_0."id") WHERE
    o_0."id" = _key.v1 GROUP BY o_0."id" HAVING o_0."total" < sum(p_1."amount") AND o_0."id" = _key.v1) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN public.payments
    p_1 ON p_1."order_id" = o_0."id") GROUP BY o_0."id" HAVING o_0."total" < sum(p_1."amount")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.orders o_0 JOIN public.payments
    p_1 ON p_1."order_id" = o_0."id") WHERE o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8 GROUP BY o_0."id" HAVING
    o_0."total" < sum(p_1."amount") AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == figures_subquery
-- lowered
    SELECT o_0."id" AS c1 FROM public.orders o_0 WHERE (SELECT (o_0."total" <> sum(p_1."amount")) OR (o_0."invoice_no" <>
    count(*)) AS c1 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_0."invoice_no") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c3 AS c1, slots_3.c3 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::pg_catalog."numeric" AS c8, _in.v4::numeric
    AS c6, _in.v5::pg_catalog.int4 AS c9, _in.v6::int8 AS c7, _in.v7::pg_catalog.int4 AS c3 WHERE _in.v1 = '0' OFFSET 0)
    slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN (slots_3.c8 <> slots_3.c6) OR (slots_3.c9 <>
    slots_3.c7) THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE (SELECT (o_0."total" <> sum(p_1."amount")) OR
    (o_0."invoice_no" <> count(*)) AS c1 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) AND o_0."id"
    = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE (SELECT
    (o_0."total" <> sum(p_1."amount")) OR (o_0."invoice_no" <> count(*)) AS c1 FROM public.payments p_1 WHERE p_1."order_id"
    = o_0."id" HAVING true)) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0 WHERE (SELECT
    (o_0."total" <> sum(p_1."amount")) OR (o_0."invoice_no" <> count(*)) AS c1 FROM public.payments p_1 WHERE p_1."order_id"
    = o_0."id" HAVING true) AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == figures_lateral
-- lowered
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no"
    <> s1.c2))
-- after inline
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no"
    <> s1.c2))
-- after prune
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no"
    <> s1.c2))
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_0."invoice_no") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_4.c4 AS c1, slots_4.c4 AS c2 FROM (SELECT _in.v2::int8 AS c3,
    _in.v3::pg_catalog."numeric" AS c9, _in.v4::numeric AS c7, _in.v5::pg_catalog.int4 AS c10, _in.v6::int8 AS c8,
    _in.v7::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN slots_4.c3 > '0'::pg_catalog.int8
    THEN CASE WHEN (slots_4.c9 <> slots_4.c7) OR (slots_4.c10 <> slots_4.c8) THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT
    sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE
    ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2)) AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1
    WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2))) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1
    WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2)) AND
    o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == figures_outer
-- lowered
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 ON true) WHERE ((o_0."total" <> s1.c1) OR
    (o_0."invoice_no" <> s1.c2))
-- after inline
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 ON true) WHERE ((o_0."total" <> s1.c1) OR
    (o_0."invoice_no" <> s1.c2))
-- after prune
    SELECT o_0."id" AS c1 FROM (public.orders o_0 LEFT JOIN LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 ON true) WHERE ((o_0."total" <> s1.c1) OR
    (o_0."invoice_no" <> s1.c2))
-- after outer joins
    SELECT o_0."id" AS c1 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM
    public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no"
    <> s1.c2))
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(o_0."total") WHEN 0 THEN
    pg_catalog.format('%s', o_0."total") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."invoice_no") WHEN 0 THEN
    pg_catalog.format('%s', o_0."invoice_no") COLLATE "C" END, CASE pg_catalog.num_nulls(o_0."id") WHEN 0 THEN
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
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_4.c4 AS c1, slots_4.c4 AS c2 FROM (SELECT _in.v2::int8 AS c3,
    _in.v3::pg_catalog."numeric" AS c9, _in.v4::numeric AS c7, _in.v5::pg_catalog.int4 AS c10, _in.v6::int8 AS c8,
    _in.v7::pg_catalog.int4 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_4 WHERE CASE WHEN slots_4.c3 > '0'::pg_catalog.int8
    THEN CASE WHEN (slots_4.c9 <> slots_4.c7) OR (slots_4.c10 <> slots_4.c8) THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT
    sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1 WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE
    ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2)) AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL
    OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1
    WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2))) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1,
    o_0."id" AS c2 FROM public.orders o_0, LATERAL (SELECT sum(p_1."amount") AS c1, count(*) AS c2 FROM public.payments p_1
    WHERE p_1."order_id" = o_0."id" HAVING true) s1 WHERE ((o_0."total" <> s1.c1) OR (o_0."invoice_no" <> s1.c2)) AND
    o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == dear_plain
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE products_0."price" > 5::pg_catalog."numeric"
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id",
    _in.v2::pg_catalog."numeric" AS "price") products_0 WHERE products_0."price" > 5::pg_catalog."numeric") q(c1, c2) OFFSET
    0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE products_0."price" > 5::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE products_0."price" > 5::pg_catalog."numeric" AND products_0."id" > 'low'::int8 AND products_0."id" <=
    'high'::int8) q(c1, c2) LIMIT 100) q

-- == dear_doubled
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE (products_0."price" * 2::pg_catalog."numeric") >
    10::pg_catalog."numeric"
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id",
    _in.v2::pg_catalog."numeric" AS "price") products_0 WHERE (products_0."price" * 2::pg_catalog."numeric") >
    10::pg_catalog."numeric") q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE (products_0."price" * 2::pg_catalog."numeric") > 10::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE (products_0."price" * 2::pg_catalog."numeric") > 10::pg_catalog."numeric" AND products_0."id" > 'low'::int8 AND
    products_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == dear_derived
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT products_0."id" AS c1, (products_0."price" * 2::pg_catalog."numeric") AS c2 FROM
    public.products products_0) s1 WHERE s1.c2 > 10::pg_catalog."numeric"
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT products_0."id" AS c1, (products_0."price" * 2::pg_catalog."numeric") AS c2 FROM
    public.products products_0) s1 WHERE s1.c2 > 10::pg_catalog."numeric"
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT products_0."id" AS c1, (products_0."price" * 2::pg_catalog."numeric") AS c2 FROM
    public.products products_0) s1 WHERE s1.c2 > 10::pg_catalog."numeric"
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT products_0."id" AS c1, (products_0."price" * 2::pg_catalog."numeric") AS
    c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id", _in.v2::pg_catalog."numeric" AS "price") products_0) s1 WHERE s1.c2 >
    10::pg_catalog."numeric") q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT products_0."id" AS c1,
    (products_0."price" * 2::pg_catalog."numeric") AS c2 FROM public.products products_0) s1 WHERE s1.c2 >
    10::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT products_0."id" AS c1,
    (products_0."price" * 2::pg_catalog."numeric") AS c2 FROM public.products products_0) s1 WHERE s1.c2 >
    10::pg_catalog."numeric" AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == dear_case
-- lowered
    SELECT products_0."id" AS c1 FROM public.products products_0 WHERE CASE WHEN products_0."price" >
    5::pg_catalog."numeric" THEN true ELSE false END
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM (SELECT _in.v1::pg_catalog.int4 AS "id",
    _in.v2::pg_catalog."numeric" AS "price") products_0 WHERE CASE WHEN products_0."price" > 5::pg_catalog."numeric" THEN
    true ELSE false END) q(c1, c2) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE CASE WHEN products_0."price" > 5::pg_catalog."numeric" THEN true ELSE false END) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT products_0."id" AS c1, products_0."id" AS c2 FROM public.products products_0
    WHERE CASE WHEN products_0."price" > 5::pg_catalog."numeric" THEN true ELSE false END AND products_0."id" > 'low'::int8
    AND products_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

