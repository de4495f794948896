-- == Overdrawn
-- lowered
    SELECT account_0."id" AS c1, account_0."balance" AS c2 FROM public.account account_0 WHERE account_0."balance" < 0
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "balance") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT account_0."id" AS c1, account_0."balance" AS c2, account_0."id" AS c3
    FROM (SELECT _in.v1::pg_catalog.int8 AS "id", _in.v2::pg_catalog.int8 AS "balance") account_0 WHERE account_0."balance"
    < 0) q(c1, c2, c3) OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "balance") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT account_0."id" AS c1, account_0."balance" AS c2,
    account_0."id" AS c3 FROM public.account account_0 WHERE account_0."balance" < 0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "balance") r)::text AS data, ARRAY[q.c3::text]::text[] AS
    values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT account_0."id" AS c1, account_0."balance" AS c2,
    account_0."id" AS c3 FROM public.account account_0 WHERE account_0."balance" < 0 AND account_0."id" > 'low'::int8 AND
    account_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == Funded
-- lowered
    SELECT FROM public.account account_0 WHERE account_0."balance" > 0
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c1::text]::text[] AS values FROM (SELECT
    *, 0::int8 AS total FROM (SELECT account_0."id" AS c1 FROM public.account account_0 WHERE account_0."balance" > 0) q(c1)
    LIMIT 100) q

-- == Overspent
-- lowered
    SELECT a_0."id" AS c1 FROM public.account a_0 WHERE a_0."balance"::pg_catalog."numeric" < (SELECT sum(entry_1."amount")
    AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."balance") WHEN 0 THEN
    pg_catalog.format('%s', a_0."balance") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."id") COLLATE "C" END]::text[] FROM public.account a_0 WHERE a_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text,
    pg_catalog.count(entry_1."amount")::text, pg_catalog.sum(entry_1."amount")::text]::text[] FROM public.entry entry_1
    WHERE entry_1."account" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.account t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.account t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c4 AS c1, slots_3.c4 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::numeric AS c7, _in.v4::pg_catalog.int8 AS
    c3, _in.v5::pg_catalog.int8 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN slots_3.c3::pg_catalog."numeric" < slots_3.c7 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance"::pg_catalog."numeric" < (SELECT
    sum(entry_1."amount") AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true) AND a_0."id" =
    _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE
    a_0."balance"::pg_catalog."numeric" < (SELECT sum(entry_1."amount") AS c1 FROM public.entry entry_1 WHERE
    entry_1."account" = a_0."id" HAVING true)) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE
    a_0."balance"::pg_catalog."numeric" < (SELECT sum(entry_1."amount") AS c1 FROM public.entry entry_1 WHERE
    entry_1."account" = a_0."id" HAVING true) AND a_0."id" > 'low'::int8 AND a_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100)
    q

-- == Unused
-- lowered
    SELECT a_0."id" AS c1 FROM public.account a_0 WHERE NOT EXISTS (SELECT FROM public.entry entry_1 WHERE entry_1."account"
    = a_0."id")
-- after semi joins
    SELECT a_0."id" AS c1 FROM public.account a_0 WHERE NOT EXISTS (SELECT FROM public.entry entry_1 WHERE entry_1."account"
    = a_0."id")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."id") COLLATE "C" END]::text[] FROM public.account a_0 WHERE a_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[count(*)::text]::text[] FROM
    public.entry entry_1 WHERE entry_1."account" = _in.v3::int8)) q OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.account t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.account t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, n), LATERAL (SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT slots_2.c3 AS c1, slots_2.c3 AS
    c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c5, _in.v4::pg_catalog.int8 AS c3 WHERE _in.v1 = '0' OFFSET 0)
    slots_2 WHERE CASE WHEN slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((slots_2.c5 > '0'::pg_catalog.int8) IS
    TRUE) THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE NOT EXISTS (SELECT FROM public.entry entry_1 WHERE
    entry_1."account" = a_0."id") AND a_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE NOT EXISTS
    (SELECT FROM public.entry entry_1 WHERE entry_1."account" = a_0."id")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE NOT EXISTS
    (SELECT FROM public.entry entry_1 WHERE entry_1."account" = a_0."id") AND a_0."id" > 'low'::int8 AND a_0."id" <=
    'high'::int8) q(c1, c2) LIMIT 100) q

-- == Uncovered
-- lowered
    SELECT e_0."id" AS c1 FROM public.entry e_0 WHERE NOT EXISTS (SELECT FROM public.account account_1 WHERE account_1."id"
    = e_0."account" AND account_1."balance" >= 0)
-- after semi joins
    SELECT e_0."id" AS c1 FROM public.entry e_0 WHERE NOT EXISTS (SELECT FROM public.account account_1 WHERE
    account_1."balance" >= 0 AND account_1."id" = e_0."account")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(e_0."account") WHEN 0 THEN
    pg_catalog.format('%s', e_0."account") COLLATE "C" END, CASE pg_catalog.num_nulls(e_0."id") WHEN 0 THEN
    pg_catalog.format('%s', e_0."id") COLLATE "C" END]::text[] FROM public.entry e_0 WHERE e_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(account_1."balance") WHEN 0 THEN pg_catalog.format('%s', account_1."balance") COLLATE "C"
    END]::text[] FROM public.account account_1 WHERE account_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_0."id") WHEN 0 THEN pg_catalog.format('%s', e_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(e_0."account") WHEN 0 THEN pg_catalog.format('%s', e_0."account") COLLATE "C" END]::text[]
    FROM public.entry e_0 WHERE e_0."account" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, n), LATERAL (SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c7 AS c1, slots_2.c7 AS
    c2, slots_2.c3 AS c3 FROM (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4, _in.v4::pg_catalog.int8 AS c5,
    _in.v5::pg_catalog.int8 AS c7, _in.v6::pg_catalog.int8 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((CASE WHEN slots_2.c4 > '0'::pg_catalog.int8 THEN CASE WHEN
    slots_2.c5 >= 0 THEN true END END) IS TRUE) THEN true END END) q(c1, c2, c3) UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c12 AS c1, slots_2.c12
    AS c2, slots_2.c8 AS c3 FROM (SELECT _in.v2::int8 AS c9, _in.v3::pg_catalog.int8 AS c10, _in.v4::pg_catalog.int8 AS c12,
    _in.v5::pg_catalog.int8 AS c8 WHERE _in.v1 = '1' OFFSET 0) slots_2 WHERE NOT ((CASE WHEN slots_2.c9 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c10 >= 0 THEN true END END) IS TRUE)) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, e_0."account" AS c3 FROM public.entry e_0 WHERE NOT EXISTS (SELECT FROM
    public.account account_1 WHERE account_1."balance" >= 0 AND account_1."id" = e_0."account") AND e_0."id" = _key.v1)
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, e_0."account" AS c3 FROM public.entry e_0 WHERE NOT EXISTS (SELECT FROM
    public.account account_1 WHERE account_1."balance" >= 0 AND account_1."id" = e_0."account") AND e_0."account" = _key.v1)
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, e_0."account" AS c3 FROM
    public.entry e_0 WHERE NOT EXISTS (SELECT FROM public.account account_1 WHERE account_1."balance" >= 0 AND
    account_1."id" = e_0."account")) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, e_0."account" AS c3 FROM
    public.entry e_0 WHERE NOT EXISTS (SELECT FROM public.account account_1 WHERE account_1."balance" >= 0 AND
    account_1."id" = e_0."account") AND e_0."id" > 'low'::int8 AND e_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == Lowest
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM public.account account_0 WHERE
    account_0."balance" < 1) s1 ORDER BY s1.c2 DESC LIMIT 1
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM public.account account_0 WHERE
    account_0."balance" < 1) s1 ORDER BY s1.c2 DESC LIMIT 1
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM public.account account_0 WHERE
    account_0."balance" < 1) s1 ORDER BY s1.c2 DESC LIMIT 1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s2.c1, s2.c2)::pg_catalog.text,
    0) AS c1, s2.c2 AS c2 FROM (SELECT s1.c2 AS c1, s1.c1 AS c2 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2
    FROM public.account account_0 WHERE account_0."balance" < 1) s1) s2 WHERE s2.c2 = _key.v1) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c4 AS c2, q.c1 AS digest
    FROM (SELECT pg_catalog.hashtextextended(ROW(s2.c1, s2.c2)::pg_catalog.text, 0) AS c1, s2.c2 AS c2, s2.c1 AS c3, s2.c2
    AS c4 FROM (SELECT s1.c2 AS c1, s1.c1 AS c2 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM
    public.account account_0 WHERE account_0."balance" < 1) s1) s2 WHERE s2.c2 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET
    0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM
    (SELECT inner_2.c2 AS c1 FROM _inner inner_2 ORDER BY inner_2.c1 DESC LIMIT 1) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c1, s2.c2)::pg_catalog.text, 0) AS c1, s2.c2 AS c2 FROM (SELECT s1.c2 AS c1, s1.c1 AS
    c2 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM public.account account_0 WHERE account_0."balance" <
    1) s1) s2) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s2.c1, s2.c2)::pg_catalog.text, 0) AS c1, s2.c2 AS c2 FROM (SELECT s1.c2 AS c1, s1.c1 AS
    c2 FROM (SELECT account_0."id" AS c1, (- account_0."id") AS c2 FROM public.account account_0 WHERE account_0."balance" <
    1) s1) s2 WHERE s2.c2 > 'low'::int8 AND s2.c2 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == Outspent
-- lowered
    SELECT a_0."id" AS c1 FROM public.account a_0 WHERE a_0."balance" < (SELECT max(entry_1."amount") AS c1 FROM
    public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."balance") WHEN 0 THEN
    pg_catalog.format('%s', a_0."balance") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."id") COLLATE "C" END]::text[] FROM public.account a_0 WHERE a_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(entry_1."amount") WHEN 0 THEN pg_catalog.format('%s', entry_1."amount")
    COLLATE "C" END]::text[] FROM public.entry entry_1 WHERE (entry_1."amount" IS NOT NULL) AND entry_1."account" =
    _in.v3::int8 ORDER BY entry_1."amount" DESC FETCH FIRST (_in.v2::int8) ROWS WITH TIES) kept(r) GROUP BY r LIMIT 2001)) q
    OFFSET 0) q
-- keys to read ahead
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n), LATERAL ((SELECT ARRAY[CASE pg_catalog.num_nulls(t."id")
    WHEN 0 THEN pg_catalog.format('%s', t."id") COLLATE "C" END] FROM public.account t WHERE _in.v1 IS NULL ORDER BY t."id"
    LIMIT _in.v2::int8) UNION ALL (SELECT ARRAY[CASE pg_catalog.num_nulls(t."id") WHEN 0 THEN pg_catalog.format('%s',
    t."id") COLLATE "C" END] FROM public.account t WHERE t."id" > _in.v1::int8 ORDER BY t."id" LIMIT _in.v2::int8) OFFSET 0)
    q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c4 AS c1, slots_3.c4 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::pg_catalog.int8 AS c3,
    _in.v4::pg_catalog.int8 AS c7, _in.v5::pg_catalog.int8 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN
    slots_3.c2 > '0'::pg_catalog.int8 THEN CASE WHEN slots_3.c3 < slots_3.c7 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" < (SELECT max(entry_1."amount") AS c1 FROM
    public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true) AND a_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" <
    (SELECT max(entry_1."amount") AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true)) q(c1, c2)
    LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" <
    (SELECT max(entry_1."amount") AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true) AND
    a_0."id" > 'low'::int8 AND a_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == Oversized
-- lowered
    SELECT e_0."id" AS c1 FROM (public.entry e_0 JOIN public.account a_1 ON a_1."id" = e_0."account") WHERE e_0."amount" >
    a_1."balance"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(e_0."account") WHEN 0 THEN
    pg_catalog.format('%s', e_0."account") COLLATE "C" END, CASE pg_catalog.num_nulls(e_0."amount") WHEN 0 THEN
    pg_catalog.format('%s', e_0."amount") COLLATE "C" END, CASE pg_catalog.num_nulls(e_0."id") WHEN 0 THEN
    pg_catalog.format('%s', e_0."id") COLLATE "C" END]::text[] FROM public.entry e_0 WHERE e_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(a_1."balance") WHEN 0 THEN pg_catalog.format('%s', a_1."balance") COLLATE "C" END, CASE
    pg_catalog.num_nulls(a_1."id") WHEN 0 THEN pg_catalog.format('%s', a_1."id") COLLATE "C" END]::text[] FROM
    public.account a_1 WHERE a_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(e_0."amount") WHEN 0 THEN pg_catalog.format('%s', e_0."amount") COLLATE "C"
    END, CASE pg_catalog.num_nulls(e_0."id") WHEN 0 THEN pg_catalog.format('%s', e_0."id") COLLATE "C" END]::text[] FROM
    public.entry e_0 WHERE e_0."account" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT slots_2.c9 AS c1, slots_2.c9 AS c2, slots_2.c6 AS c3 FROM (SELECT _in.v2::int8 AS c3, _in.v3::int8 AS c5,
    _in.v4::pg_catalog.int8 AS c7, _in.v5::pg_catalog.int8 AS c8, _in.v6::pg_catalog.int8 AS c9, _in.v7::pg_catalog.int8 AS
    c6 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN slots_2.c3 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c5 >
    '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c7 > slots_2.c8 THEN true END END END) q(c1, c2, c3) UNION ALL SELECT
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT slots_2.c16 AS c1,
    slots_2.c16 AS c2, slots_2.c12 AS c3 FROM (SELECT _in.v2::int8 AS c11, _in.v3::pg_catalog.int8 AS c14,
    _in.v4::pg_catalog.int8 AS c15, _in.v5::pg_catalog.int8 AS c16, _in.v6::pg_catalog.int8 AS c12 WHERE _in.v1 = '1' OFFSET
    0) slots_2 WHERE CASE WHEN slots_2.c11 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c14 > slots_2.c15 THEN true END
    END) q(c1, c2, c3) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, a_1."id" AS c3 FROM (public.entry e_0 JOIN public.account a_1 ON a_1."id" =
    e_0."account") WHERE e_0."amount" > a_1."balance" AND e_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET
    0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, a_1."id" AS c3 FROM (public.entry e_0 JOIN public.account a_1 ON a_1."id" =
    e_0."account") WHERE e_0."amount" > a_1."balance" AND a_1."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET
    0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, a_1."id" AS c3 FROM (public.entry
    e_0 JOIN public.account a_1 ON a_1."id" = e_0."account") WHERE e_0."amount" > a_1."balance") q(c1, c2, c3) LIMIT 100000)
    q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT e_0."id" AS c1, e_0."id" AS c2, a_1."id" AS c3 FROM (public.entry
    e_0 JOIN public.account a_1 ON a_1."id" = e_0."account") WHERE e_0."amount" > a_1."balance" AND e_0."id" > 'low'::int8
    AND e_0."id" <= 'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == Varied
-- lowered
    SELECT a_0."id" AS c1 FROM public.account a_0 WHERE a_0."balance" < (SELECT count(DISTINCT entry_1."amount") AS c1 FROM
    public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true)
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(a_0."balance") WHEN 0 THEN
    pg_catalog.format('%s', a_0."balance") COLLATE "C" END, CASE pg_catalog.num_nulls(a_0."id") WHEN 0 THEN
    pg_catalog.format('%s', a_0."id") COLLATE "C" END]::text[] FROM public.account a_0 WHERE a_0."id" = _in.v3::int8)) q
    OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(entry_1."amount") WHEN 0 THEN pg_catalog.format('%s', entry_1."amount")
    COLLATE "C" END]::text[] FROM public.entry entry_1 WHERE entry_1."account" = _in.v3::int8) kept(r) GROUP BY r LIMIT
    2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, n), LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    slots_3.c4 AS c1, slots_3.c4 AS c2 FROM (SELECT _in.v2::int8 AS c2, _in.v3::pg_catalog.int8 AS c3, _in.v4::int8 AS c7,
    _in.v5::pg_catalog.int8 AS c4 WHERE _in.v1 = '0' OFFSET 0) slots_3 WHERE CASE WHEN slots_3.c2 > '0'::pg_catalog.int8
    THEN CASE WHEN slots_3.c3 < slots_3.c7 THEN true END END) q(c1, c2) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" < (SELECT count(DISTINCT entry_1."amount") AS
    c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true) AND a_0."id" = _key.v1) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" <
    (SELECT count(DISTINCT entry_1."amount") AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING
    true)) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT a_0."id" AS c1, a_0."id" AS c2 FROM public.account a_0 WHERE a_0."balance" <
    (SELECT count(DISTINCT entry_1."amount") AS c1 FROM public.entry entry_1 WHERE entry_1."account" = a_0."id" HAVING true)
    AND a_0."id" > 'low'::int8 AND a_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == Covered
-- lowered
    SELECT FROM (public.entry e_0 JOIN public.account a_1 ON a_1."id" = e_0."account") WHERE a_1."balance" > 0
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c1::text, q.c2::text]::text[] AS values
    FROM (SELECT *, 0::int8 AS total FROM (SELECT e_0."id" AS c1, a_1."id" AS c2 FROM (public.entry e_0 JOIN public.account
    a_1 ON a_1."id" = e_0."account") WHERE a_1."balance" > 0) q(c1, c2) LIMIT 100) q

-- == Excess
-- lowered
    SELECT FROM public.entry entry_0 HAVING sum(entry_0."amount") > 3::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM
    ((SELECT ARRAY[count(*)::text, pg_catalog.count(entry_0."amount")::text, pg_catalog.sum(entry_0."amount")::text]::text[]
    FROM public.entry entry_0)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text
    AS data, ARRAY[]::text[] AS values FROM (SELECT FROM (SELECT _in.v2::numeric AS c2 WHERE _in.v1 = '0' OFFSET 0) slots_2
    WHERE slots_2.c2 > 3::pg_catalog."numeric") q OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r)::text AS data,
    ARRAY[]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT FROM public.entry entry_0 HAVING
    sum(entry_0."amount") > 3::pg_catalog."numeric") q LIMIT 100000) q

-- == Plenty
-- lowered
    SELECT WHERE (SELECT sum(entry_0."amount") AS c1 FROM public.entry entry_0 HAVING true) > 3::pg_catalog."numeric"
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE _in.v1 = '0' OFFSET 0) _in, LATERAL (SELECT * FROM
    ((SELECT ARRAY[count(*)::text, pg_catalog.count(entry_0."amount")::text, pg_catalog.sum(entry_0."amount")::text]::text[]
    FROM public.entry entry_0)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, v2, n), LATERAL (SELECT NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT
    FROM (SELECT _in.v2::numeric AS c2 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE slots_2.c2 > 3::pg_catalog."numeric") q
    OFFSET 0) q
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[]::text[] AS values FROM (SELECT *,
    0::int8 AS total FROM (SELECT WHERE (SELECT sum(entry_0."amount") AS c1 FROM public.entry entry_0 HAVING true) >
    3::pg_catalog."numeric") q LIMIT 100) q

-- == StaysFunded
-- lowered
    SELECT FROM public.account account_0 WHERE account_0."id" = _hold.p1 AND account_0."balance" > 0
-- holds
    SELECT 0, _hold.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v2::bigint AS p1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE (SELECT true FROM
    invariant.hold_end e WHERE e.hold = _in.v1::int8 LIMIT 1) IS NULL OFFSET 0) _hold
    LEFT JOIN LATERAL (SELECT NULL::text AS key, '{}'::text AS data, ARRAY[q.c1::text]::text[] AS values FROM (SELECT * FROM
    (SELECT account_0."id" AS c1 FROM public.account account_0 WHERE account_0."id" = _hold.p1 AND account_0."balance" > 0)
    q(c1) LIMIT 100) q) q ON true

-- == StaysSmall
-- lowered
    SELECT entry_0."id" AS c1 FROM public.entry entry_0 WHERE entry_0."account" = _hold.p1 AND entry_0."amount" > 1
-- holds
    SELECT 0, _hold.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v2::bigint AS p1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, v2, n) WHERE (SELECT true FROM
    invariant.hold_end e WHERE e.hold = _in.v1::int8 LIMIT 1) IS NULL OFFSET 0) _hold
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT * FROM
    (SELECT id FROM entry WHERE account = (_hold.p1) AND amount > 1
    ) q(c1) LIMIT 100) q) q ON true

-- == Unassigned
-- lowered
    SELECT FROM public.job old_0, public.job new_1 WHERE new_1."worker" = 0
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], NULL::text, CASE WHEN _in.v3::oid[] && ARRAY(WITH RECURSIVE _leaf(oid) AS (SELECT
    pg_catalog.to_regclass('public.job')::oid UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN _leaf ON inhparent =
    oid) TABLE _leaf) THEN pg_catalog.jsonb_build_object('op', _in.v1, 'key', CASE WHEN _in.v2 IS NOT NULL THEN (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT _key."id" AS "id") r) END, 'old', CASE WHEN _in.v1 IN ('update', 'delete') THEN
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT ) r) END, 'new', CASE WHEN _in.v1 IN ('insert', 'update') THEN (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT new."worker" AS "worker") r) END)::text END, NULL::text[]
    FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, n) LEFT JOIN
    LATERAL (SELECT _in.v4::pg_catalog.int8 AS "id" WHERE _in.v2 IS NOT NULL OFFSET 0) _key ON true LEFT JOIN LATERAL
    (SELECT WHERE _in.v1 IN ('update', 'delete') OFFSET 0) old ON true LEFT JOIN LATERAL (SELECT _in.v5::pg_catalog.int8 AS
    "worker" WHERE _in.v1 IN ('insert', 'update') OFFSET 0) new ON true
    WHERE CASE _in.v1 WHEN 'truncate' THEN true ELSE (new.worker = 0
    ) END

-- == Renumbered
-- lowered
    SELECT FROM public.job old_0, public.job new_1 WHERE ((new_1."id" IS NULL) OR ((old_0."id" # new_1."id") <> 0))
-- rows from streamed values
    SELECT 0, _in.n, NULL::text[], NULL::text, CASE WHEN _in.v3::oid[] && ARRAY(WITH RECURSIVE _leaf(oid) AS (SELECT
    pg_catalog.to_regclass('public.job')::oid UNION SELECT inhrelid FROM pg_catalog.pg_inherits JOIN _leaf ON inhparent =
    oid) TABLE _leaf) THEN pg_catalog.jsonb_build_object('op', _in.v1, 'key', CASE WHEN _in.v2 IS NOT NULL THEN (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT _key."id" AS "id") r) END, 'old', CASE WHEN _in.v1 IN ('update', 'delete') THEN
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT old."id" AS "id") r) END, 'new', CASE WHEN _in.v1 IN ('insert', 'update')
    THEN (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT new."id" AS "id") r) END)::text END, NULL::text[]
    FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[]),
    pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]), pg_catalog.unnest($7::text[])) WITH ORDINALITY _in(v1, v2,
    v3, v4, v5, v6, n) LEFT JOIN LATERAL (SELECT _in.v4::pg_catalog.int8 AS "id" WHERE _in.v2 IS NOT NULL OFFSET 0) _key ON
    true LEFT JOIN LATERAL (SELECT _in.v5::pg_catalog.int8 AS "id" WHERE _in.v1 IN ('update', 'delete') OFFSET 0) old ON
    true LEFT JOIN LATERAL (SELECT _in.v6::pg_catalog.int8 AS "id" WHERE _in.v1 IN ('insert', 'update') OFFSET 0) new ON
    true
    WHERE CASE _in.v1 WHEN 'truncate' THEN true ELSE (new.id IS NULL OR old.id # new.id <> 0
    ) END

-- == Overdue
-- lowered
    SELECT job_0."id" AS c1, job_0."due" AS c2 FROM public.job job_0 WHERE job_0."worker" > 0 AND job_0."due" < now()
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT job_0."id" AS c1, job_0."due" AS c2, job_0."id" AS c3 FROM public.job job_0 WHERE job_0."worker" > 0 AND
    job_0."due" < now() AND job_0."id" = _key.v1) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[job_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.job job_0 WHERE
    (job_0."worker" > 0) AND job_0."due" >= least((($2::text[])[1]::timestamptz), pg_catalog.now(), pg_catalog.now() -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND job_0."due" <
    greatest((($2::text[])[1]::timestamptz), pg_catalog.now(), (($2::text[])[1]::timestamptz) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    job_0."due" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT job_0."due"::timestamptz - pg_catalog.now()::timestamptz
    FROM public.job job_0 WHERE (job_0."worker" > 0) AND job_0."due" >= pg_catalog.now() AND job_0."due" < pg_catalog.now()
    + ($3::text[])[1]::float8 * interval '1 s' ORDER BY job_0."due" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT job_0."id" AS c1, job_0."due" AS c2, job_0."id" AS c3 FROM
    public.job job_0 WHERE job_0."worker" > 0 AND job_0."due" < now()) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT job_0."id" AS c1, job_0."due" AS c2, job_0."id" AS c3 FROM
    public.job job_0 WHERE job_0."worker" > 0 AND job_0."due" < now() AND job_0."id" > 'low'::int8 AND job_0."id" <=
    'high'::int8) q(c1, c2, c3) LIMIT 100) q

-- == Unstaffed
-- lowered
    SELECT j_0."id" AS c1, j_0."due" AS c2 FROM public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE
    worker_1."id" = j_0."worker" AND worker_1."level" >= 0)
-- after semi joins
    SELECT j_0."id" AS c1, j_0."due" AS c2 FROM public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE
    worker_1."level" >= 0 AND worker_1."id" = j_0."worker")
-- totals
    SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM (pg_catalog.unnest($2::text[]),
    pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, v2, v3, n) WHERE _in.v1 = '0'
    OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE pg_catalog.num_nulls(j_0."worker") WHEN 0 THEN
    pg_catalog.format('%s', j_0."worker") COLLATE "C" END, CASE pg_catalog.num_nulls(j_0."id") WHEN 0 THEN
    pg_catalog.format('%s', j_0."id") COLLATE "C" END, CASE pg_catalog.num_nulls(j_0."due") WHEN 0 THEN
    pg_catalog.format('%s', j_0."due") COLLATE "C" END]::text[] FROM public.job j_0 WHERE j_0."id" = _in.v3::int8)) q OFFSET
    0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '1' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT ARRAY[CASE
    pg_catalog.num_nulls(worker_1."level") WHEN 0 THEN pg_catalog.format('%s', worker_1."level") COLLATE "C" END]::text[]
    FROM public.worker worker_1 WHERE worker_1."id" = _in.v3::int8)) q OFFSET 0) q
    UNION ALL SELECT 0, _in.n, q.*, NULL::text, NULL::text, NULL::text[] FROM (SELECT * FROM ROWS FROM
    (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]), pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1,
    v2, v3, n) WHERE _in.v1 = '2' OFFSET 0) _in, LATERAL (SELECT * FROM ((SELECT pg_catalog.array_prepend(count(*)::text, r)
    FROM (SELECT ARRAY[CASE pg_catalog.num_nulls(j_0."id") WHEN 0 THEN pg_catalog.format('%s', j_0."id") COLLATE "C" END,
    CASE pg_catalog.num_nulls(j_0."due") WHEN 0 THEN pg_catalog.format('%s', j_0."due") COLLATE "C" END, CASE
    pg_catalog.num_nulls(j_0."worker") WHEN 0 THEN pg_catalog.format('%s', j_0."worker") COLLATE "C" END]::text[] FROM
    public.job j_0 WHERE j_0."worker" = _in.v3::int8 LIMIT 2001) kept(r) GROUP BY r LIMIT 2001)) q OFFSET 0) q
-- rows from totals
    SELECT 0, _in.n, NULL::text[], q.* FROM ROWS FROM (pg_catalog.unnest($2::text[]), pg_catalog.unnest($3::text[]),
    pg_catalog.unnest($4::text[]), pg_catalog.unnest($5::text[]), pg_catalog.unnest($6::text[]),
    pg_catalog.unnest($7::text[]), pg_catalog.unnest($8::text[])) WITH ORDINALITY _in(v1, v2, v3, v4, v5, v6, v7, n),
    LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT slots_2.c7 AS c1, slots_2.c8 AS c2, slots_2.c7 AS c3, slots_2.c3 AS c4 FROM
    (SELECT _in.v2::int8 AS c2, _in.v3::int8 AS c4, _in.v4::pg_catalog.int8 AS c5, _in.v5::pg_catalog.int8 AS c7,
    _in.v6::pg_catalog.timestamptz AS c8, _in.v7::pg_catalog.int8 AS c3 WHERE _in.v1 = '0' OFFSET 0) slots_2 WHERE CASE WHEN
    slots_2.c2 > '0'::pg_catalog.int8 THEN CASE WHEN NOT ((CASE WHEN slots_2.c4 > '0'::pg_catalog.int8 THEN CASE WHEN
    slots_2.c5 >= 0 THEN true END END) IS TRUE) THEN true END END) q(c1, c2, c3, c4) UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text, q.c4::text]::text[] AS values FROM (SELECT slots_2.c13 AS
    c1, slots_2.c14 AS c2, slots_2.c13 AS c3, slots_2.c9 AS c4 FROM (SELECT _in.v2::int8 AS c10, _in.v3::pg_catalog.int8 AS
    c11, _in.v4::pg_catalog.int8 AS c13, _in.v5::pg_catalog.timestamptz AS c14, _in.v6::pg_catalog.int8 AS c9 WHERE _in.v1 =
    '1' OFFSET 0) slots_2 WHERE NOT ((CASE WHEN slots_2.c10 > '0'::pg_catalog.int8 THEN CASE WHEN slots_2.c11 >= 0 THEN true
    END END) IS TRUE)) q(c1, c2, c3, c4) OFFSET 0) q
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT j_0."id" AS c1, j_0."due" AS c2, j_0."id" AS c3, j_0."worker" AS c4 FROM
    public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE worker_1."level" >= 0 AND worker_1."id" =
    j_0."worker") AND j_0."id" = _key.v1) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT j_0."id" AS c1, j_0."due" AS c2, j_0."id" AS c3, j_0."worker" AS c4 FROM
    public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE worker_1."level" >= 0 AND worker_1."id" =
    j_0."worker") AND j_0."worker" = _key.v1) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT j_0."id" AS c1, j_0."due" AS c2,
    j_0."id" AS c3, j_0."worker" AS c4 FROM public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE
    worker_1."level" >= 0 AND worker_1."id" = j_0."worker")) q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "due") r)::text AS data, ARRAY[q.c3::text,
    q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT j_0."id" AS c1, j_0."due" AS c2,
    j_0."id" AS c3, j_0."worker" AS c4 FROM public.job j_0 WHERE NOT EXISTS (SELECT FROM public.worker worker_1 WHERE
    worker_1."level" >= 0 AND worker_1."id" = j_0."worker") AND j_0."id" > 'low'::int8 AND j_0."id" <= 'high'::int8) q(c1,
    c2, c3, c4) LIMIT 100) q

-- == Staffed
-- lowered
    SELECT FROM (public.job j_0 JOIN public.worker w_1 ON w_1."id" = j_0."worker") WHERE w_1."level" > 0
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, '{}'::text AS data, ARRAY[q.c1::text, q.c2::text]::text[] AS values
    FROM (SELECT *, 0::int8 AS total FROM (SELECT j_0."id" AS c1, w_1."id" AS c2 FROM (public.job j_0 JOIN public.worker w_1
    ON w_1."id" = j_0."worker") WHERE w_1."level" > 0) q(c1, c2) LIMIT 100) q

