-- == late
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" < (now() -
    '01:00:00'::pg_catalog."interval")
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" < (now() -
    '01:00:00'::pg_catalog."interval") AND jobs_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" >= least(((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval"),
    (pg_catalog.now() - '01:00:00'::pg_catalog."interval"), (pg_catalog.now() - '01:00:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began"
    < greatest(((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval"), (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."began"::timestamptz - (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >=
    (pg_catalog.now() - '01:00:00'::pg_catalog."interval") AND jobs_0."began" < (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND jobs_0."began" < (now() - '01:00:00'::pg_catalog."interval")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND jobs_0."began" < (now() - '01:00:00'::pg_catalog."interval") AND jobs_0."id" > 'low'::int8 AND
    jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == aged
-- lowered
    SELECT jobs_0."id" AS c1, (now() - jobs_0."began") > '1 day'::pg_catalog."interval" AS c2, date_trunc('year'::text,
    now()) AS c3 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND (now() - jobs_0."began") >= '1 day
    01:00:00'::pg_catalog."interval"
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT jobs_0."id" AS c1, (now() - jobs_0."began") > '1
    day'::pg_catalog."interval" AS c2, date_trunc('year'::text, now()) AS c3, jobs_0."id" AS c4 FROM public.jobs jobs_0
    WHERE NOT jobs_0."done" AND (now() - jobs_0."began") >= '1 day 01:00:00'::pg_catalog."interval" AND jobs_0."id" =
    _key.v1) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" > least(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day
    01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 day
    01:00:00'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")), (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")) - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_0."began" <= greatest(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day
    01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 day
    01:00:00'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")), ((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")) + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >= least(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 *
    pg_catalog.date_part('year'::pg_catalog.text, '1 day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")),
    (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day'::pg_catalog."interval") -
    ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 day'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1
    day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1
    day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")) - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 *
    pg_catalog.date_part('year'::pg_catalog.text, '1 day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")),
    (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day'::pg_catalog."interval") -
    ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 day'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), ((($2::text[])[1]::timestamptz) - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1
    day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1
    day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."began"::timestamptz - (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval"))::timestamptz FROM public.jobs jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >
    (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") -
    ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval")))
    * '1 s'::pg_catalog."interval")) AND jobs_0."began" < (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 day 01:00:00'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1
    day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1
    day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval"))::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND jobs_0."began" >= (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1
    day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1
    day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")) AND jobs_0."began" < (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 day'::pg_catalog."interval") - ('453600'::pg_catalog.float8 *
    pg_catalog.date_part('year'::pg_catalog.text, '1 day'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")) +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, (now() -
    jobs_0."began") > '1 day'::pg_catalog."interval" AS c2, date_trunc('year'::text, now()) AS c3, jobs_0."id" AS c4 FROM
    public.jobs jobs_0 WHERE NOT jobs_0."done" AND (now() - jobs_0."began") >= '1 day 01:00:00'::pg_catalog."interval")
    q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, (now() -
    jobs_0."began") > '1 day'::pg_catalog."interval" AS c2, date_trunc('year'::text, now()) AS c3, jobs_0."id" AS c4 FROM
    public.jobs jobs_0 WHERE NOT jobs_0."done" AND (now() - jobs_0."began") >= '1 day 01:00:00'::pg_catalog."interval" AND
    jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1, c2, c3, c4) LIMIT 100) q

-- == ended
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2, (jobs_0."began" + '1
    day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND CURRENT_TIMESTAMP > s1.c3
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2, (jobs_0."began" + '1
    day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND CURRENT_TIMESTAMP > s1.c3
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2, (jobs_0."began" + '1
    day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND CURRENT_TIMESTAMP > s1.c3
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2, (jobs_0."began" + '1
    day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND CURRENT_TIMESTAMP > s1.c3 AND s1.c1 =
    _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")))::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")), ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")) - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    (((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")) + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) AND jobs_0."began" >=
    least((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"),
    (((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) AND jobs_0."began" >=
    least((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"),
    (((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."began"::timestamptz -
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))::timestamptz FROM public.jobs jobs_0
    WHERE (NOT jobs_0."done") AND jobs_0."began" >= ((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")))::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) AND jobs_0."began" < ((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")))::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - ((((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) AND jobs_0."began" >=
    ((((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval") AND jobs_0."began" <
    ((((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now()::pg_catalog.timestamptz - ('1
    day'::pg_catalog."interval" - pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")),
    ((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval")))::pg_catalog.timestamptz -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) AND jobs_0."began" >=
    ((((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval") AND jobs_0."began" <
    ((((pg_catalog.now()::pg_catalog.timestamptz - ('1 day'::pg_catalog."interval" -
    pg_catalog.date_trunc('day'::pg_catalog.text, '1 day'::pg_catalog."interval"))) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - pg_catalog.date_trunc('day'::pg_catalog.text, '1
    day'::pg_catalog."interval")) - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2,
    (jobs_0."began" + '1 day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND
    CURRENT_TIMESTAMP > s1.c3) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1, jobs_0."done" AS c2,
    (jobs_0."began" + '1 day'::pg_catalog."interval") AS c3 FROM public.jobs jobs_0) s1 WHERE NOT s1.c2 AND
    CURRENT_TIMESTAMP > s1.c3 AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == local
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND (jobs_0."local" +
    '00:05:00'::pg_catalog."interval") < now()
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND (jobs_0."local" +
    '00:05:00'::pg_catalog."interval") < now() AND jobs_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."local" >= least(((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval"), (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local" <
    greatest(((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval"),
    ((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND (((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval")) AND jobs_0."local" >=
    least(((((($2::text[])[1]::timestamptz) + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now()
    - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local" < greatest(((((($2::text[])[1]::timestamptz) +
    '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_0."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND (((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval")) AND jobs_0."local" >=
    least(((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local" <
    greatest(((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval"), ((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_0."local" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."local"::timestamptz -
    (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0
    WHERE (NOT jobs_0."done") AND jobs_0."local" >= (pg_catalog.now()::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") AND jobs_0."local" < (pg_catalog.now()::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."local" LIMIT 1), (SELECT
    jobs_0."local"::timestamptz - (((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND (((((($2::text[])[1]::timestamptz) + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval")) <> (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval"), (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval")) AND
    jobs_0."local" >= (((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") AND jobs_0."local" < (((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '3
    hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."local" LIMIT 1), (SELECT
    jobs_0."local"::timestamptz - (((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND (((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval")) <> (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval"), (pg_catalog.now()::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval")) AND
    jobs_0."local" >= (((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" -
    '00:05:00'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") AND jobs_0."local" < (((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '00:05:00'::pg_catalog."interval") - '-3
    hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."local" LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND (jobs_0."local" + '00:05:00'::pg_catalog."interval") < now()) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND (jobs_0."local" + '00:05:00'::pg_catalog."interval") < now() AND jobs_0."id" > 'low'::int8 AND
    jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == dated
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE (((jobs_0."due" + 3) < CURRENT_DATE) OR ((CURRENT_DATE -
    jobs_0."due") > 30) OR (jobs_0."due" > (now() + '1 mon'::pg_catalog."interval")))
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE (((jobs_0."due" + 3) < CURRENT_DATE) OR
    ((CURRENT_DATE - jobs_0."due") > 30) OR (jobs_0."due" > (now() + '1 mon'::pg_catalog."interval"))) AND jobs_0."id" =
    _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    jobs_0."due" >= least(((($2::text[])[1]::timestamptz)::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval")), (pg_catalog.now()::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval"))) AND jobs_0."due" <
    greatest(((($2::text[])[1]::timestamptz)::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval")), (pg_catalog.now()::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval"))) ORDER BY jobs_0."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (((((($2::text[])[1]::timestamptz)::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval")) <> (((($2::text[])[1]::timestamptz)::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval")), (pg_catalog.now()::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval"))) AND jobs_0."due" >= least(((((($2::text[])[1]::timestamptz)::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval")) AND jobs_0."due" < greatest(((((($2::text[])[1]::timestamptz)::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '3
    hours'::pg_catalog."interval")) ORDER BY jobs_0."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (((((($2::text[])[1]::timestamptz)::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval")) <> (((($2::text[])[1]::timestamptz)::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval")), (pg_catalog.now()::pg_catalog.date::pg_catalog."timestamp" - (3 * '1
    day'::pg_catalog."interval"))) AND jobs_0."due" >= least(((((($2::text[])[1]::timestamptz)::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval")) AND jobs_0."due" < greatest(((((($2::text[])[1]::timestamptz)::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog.date + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - (3 * '1 day'::pg_catalog."interval")) - '-3
    hours'::pg_catalog."interval")) ORDER BY jobs_0."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE jobs_0."due" >= least(((($2::text[])[1]::timestamptz)::pg_catalog.date - 30),
    (pg_catalog.now()::pg_catalog.date - 30)) AND jobs_0."due" < greatest(((($2::text[])[1]::timestamptz)::pg_catalog.date -
    30), (pg_catalog.now()::pg_catalog.date - 30)) ORDER BY jobs_0."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE jobs_0."due" > least(((($2::text[])[1]::timestamptz) + '1 mon'::pg_catalog."interval"), (pg_catalog.now() +
    '1 mon'::pg_catalog."interval"), (pg_catalog.now() + '1 mon'::pg_catalog."interval") - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."due" <=
    greatest(((($2::text[])[1]::timestamptz) + '1 mon'::pg_catalog."interval"), (pg_catalog.now() + '1
    mon'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) + '1 mon'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."due" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."due"::timestamptz - (pg_catalog.now() + '1
    mon'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE jobs_0."due" > (pg_catalog.now() + '1
    mon'::pg_catalog."interval") AND jobs_0."due" < (pg_catalog.now() + '1 mon'::pg_catalog."interval") +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."due" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    (((jobs_0."due" + 3) < CURRENT_DATE) OR ((CURRENT_DATE - jobs_0."due") > 30) OR (jobs_0."due" > (now() + '1
    mon'::pg_catalog."interval")))) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    (((jobs_0."due" + 3) < CURRENT_DATE) OR ((CURRENT_DATE - jobs_0."due") > 30) OR (jobs_0."due" > (now() + '1
    mon'::pg_catalog."interval"))) AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == lapsed
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND (((jobs_0."began" + '1
    mon'::pg_catalog."interval") < now()) OR ((now() - jobs_0."began") > '1 year 2 mons'::pg_catalog."interval"))
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND (((jobs_0."began" + '1
    mon'::pg_catalog."interval") < now()) OR ((now() - jobs_0."began") > '1 year 2 mons'::pg_catalog."interval")) AND
    jobs_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), (((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) +
    '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval"), (((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) +
    '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval"), (((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) +
    '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval"), (((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= least((((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began" < greatest((((((($2::text[])[1]::timestamptz) +
    '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"), (((((($2::text[])[1]::timestamptz) + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >= least(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2
    mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2
    mons'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")), (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")) - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_0."began" < greatest(((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")), (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2
    mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2
    mons'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")), ((($2::text[])[1]::timestamptz) -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval")) + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."began"::timestamptz -
    ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >=
    ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval") AND
    jobs_0."began" < ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - ((((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")::timestamptz FROM
    public.jobs jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"),
    ((((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval")) <> ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval")) AND jobs_0."began" >=
    ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval") AND
    jobs_0."began" < ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - ((((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")::timestamptz FROM
    public.jobs jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '1 days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"),
    ((((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '1
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval")) <> ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval")) AND jobs_0."began" >=
    ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval") AND
    jobs_0."began" < ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - ((((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")::timestamptz FROM
    public.jobs jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '2 days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"),
    ((((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '2
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval")) <> ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '0 days'::pg_catalog."interval")) AND jobs_0."began" >=
    ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval") AND
    jobs_0."began" < ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1), (SELECT
    jobs_0."began"::timestamptz - ((((pg_catalog.now() + '3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")::timestamptz FROM
    public.jobs jobs_0 WHERE (NOT jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval"), ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT
    jobs_0."done") AND ((((((($2::text[])[1]::timestamptz) + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1
    mon'::pg_catalog."interval") + '3 days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval"),
    ((((pg_catalog.now() + '-3 hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval")) <>
    ((((($2::text[])[1]::timestamptz)::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval"), ((pg_catalog.now()::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '0
    days'::pg_catalog."interval")) AND jobs_0."began" >= ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") AND jobs_0."began" < ((((pg_catalog.now() + '-3
    hours'::pg_catalog."interval")::pg_catalog.timestamptz - '1 mon'::pg_catalog."interval") + '3
    days'::pg_catalog."interval") - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_0."began" LIMIT 1), (SELECT jobs_0."began"::timestamptz - (pg_catalog.now() -
    ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8
    * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) * '1
    s'::pg_catalog."interval"))::timestamptz FROM public.jobs jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >=
    (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval") -
    ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text, '1 year 2 mons'::pg_catalog."interval"))) *
    '1 s'::pg_catalog."interval")) AND jobs_0."began" < (pg_catalog.now() - ((pg_catalog.date_part('epoch'::pg_catalog.text,
    '1 year 2 mons'::pg_catalog."interval") - ('453600'::pg_catalog.float8 * pg_catalog.date_part('year'::pg_catalog.text,
    '1 year 2 mons'::pg_catalog."interval"))) * '1 s'::pg_catalog."interval")) + ($3::text[])[1]::float8 * interval '1 s'
    ORDER BY jobs_0."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <>
    $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND (((jobs_0."began" + '1 mon'::pg_catalog."interval") < now()) OR ((now() - jobs_0."began") > '1 year 2
    mons'::pg_catalog."interval"))) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND (((jobs_0."began" + '1 mon'::pg_catalog."interval") < now()) OR ((now() - jobs_0."began") > '1 year 2
    mons'::pg_catalog."interval")) AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == yesterday
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began"::date < CURRENT_DATE
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began"::date <
    CURRENT_DATE AND jobs_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" >= least((((($2::text[])[1]::timestamptz)::pg_catalog.date - '1
    microsecond'::pg_catalog."interval")::pg_catalog.date + 1), ((pg_catalog.now()::pg_catalog.date - '1
    microsecond'::pg_catalog."interval")::pg_catalog.date + 1)) AND jobs_0."began" <
    greatest((((($2::text[])[1]::timestamptz)::pg_catalog.date - '1 microsecond'::pg_catalog."interval")::pg_catalog.date +
    1), ((pg_catalog.now()::pg_catalog.date - '1 microsecond'::pg_catalog."interval")::pg_catalog.date + 1)) ORDER BY
    jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval)) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE
    $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND jobs_0."began"::date < CURRENT_DATE) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND jobs_0."began"::date < CURRENT_DATE AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8)
    q(c1, c2) LIMIT 100) q

-- == silent
-- lowered
    SELECT o_0."id" AS c1 FROM public.owners o_0 WHERE o_0."active" AND NOT EXISTS (SELECT FROM public.beats b_1 WHERE
    b_1."owner_id" = o_0."id" AND b_1."at" > (now() - '00:05:00'::pg_catalog."interval"))
-- after semi joins
    SELECT o_0."id" AS c1 FROM public.owners o_0 WHERE NOT EXISTS (SELECT FROM public.beats b_1 WHERE b_1."at" > (now() -
    '00:05:00'::pg_catalog."interval") AND b_1."owner_id" = o_0."id") AND o_0."active"
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM public.owners o_0 WHERE NOT EXISTS (SELECT FROM public.beats b_1 WHERE b_1."at" >
    (now() - '00:05:00'::pg_catalog."interval") AND b_1."owner_id" = o_0."id") AND o_0."active" AND o_0."id" = _key.v1)
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 1, 1::int8, ARRAY[b_1."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats b_1
    WHERE b_1."at" > least(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval"), (pg_catalog.now() - '00:05:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND b_1."at" <=
    greatest(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY b_1."at"
    LIMIT 10000)
    UNION ALL SELECT 2, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT b_1."at"::timestamptz - (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval")::timestamptz FROM public.beats b_1 WHERE b_1."at" > (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval") AND b_1."at" < (pg_catalog.now() - '00:05:00'::pg_catalog."interval") +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY b_1."at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.owners o_0 WHERE NOT EXISTS (SELECT
    FROM public.beats b_1 WHERE b_1."at" > (now() - '00:05:00'::pg_catalog."interval") AND b_1."owner_id" = o_0."id") AND
    o_0."active") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM public.owners o_0 WHERE NOT EXISTS (SELECT
    FROM public.beats b_1 WHERE b_1."at" > (now() - '00:05:00'::pg_catalog."interval") AND b_1."owner_id" = o_0."id") AND
    o_0."active" AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == last_heard
-- lowered
    SELECT beats_0."owner_id" AS c1 FROM public.beats beats_0 GROUP BY beats_0."owner_id" HAVING max(beats_0."at") < (now()
    - '00:05:00'::pg_catalog."interval")
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT beats_0."owner_id" AS c1, beats_0."owner_id" AS c2 FROM public.beats beats_0 WHERE beats_0."owner_id" = _key.v1
    GROUP BY beats_0."owner_id" HAVING max(beats_0."at") < (now() - '00:05:00'::pg_catalog."interval") AND
    beats_0."owner_id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM
    (SELECT q.c1 AS "owner_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT beats_0."owner_id" AS c1, beats_0."owner_id" AS c2 FROM
    public.beats beats_0 WHERE beats_0."owner_id" IS NULL GROUP BY beats_0."owner_id" HAVING max(beats_0."at") < (now() -
    '00:05:00'::pg_catalog."interval") AND beats_0."owner_id" IS NULL) q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[beats_0."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats
    beats_0 WHERE beats_0."at" >= least(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now() - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() - '00:05:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND beats_0."at" <
    greatest(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    beats_0."at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT beats_0."at"::timestamptz - (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval")::timestamptz FROM public.beats beats_0 WHERE beats_0."at" >= (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval") AND beats_0."at" < (pg_catalog.now() - '00:05:00'::pg_catalog."interval") +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY beats_0."at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT beats_0."owner_id" AS c1, beats_0."owner_id" AS c2 FROM
    public.beats beats_0 GROUP BY beats_0."owner_id" HAVING max(beats_0."at") < (now() - '00:05:00'::pg_catalog."interval"))
    q(c1, c2) LIMIT 100000) q

-- == many_late
-- lowered
    SELECT count(*) AS c1 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" < (now() -
    '01:00:00'::pg_catalog."interval") HAVING count(*) > 1
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(s1.c2)::pg_catalog.text, 0) AS
    c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1, NULL::pg_catalog.text AS c2 FROM public.jobs jobs_0 WHERE NOT
    jobs_0."done" AND jobs_0."began" < (now() - '01:00:00'::pg_catalog."interval")) s1 WHERE s1.c1 = _key.v1) q(c1, c2)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3 AS c1, q.c1 AS digest FROM
    (SELECT pg_catalog.hashtextextended(ROW(s1.c2)::pg_catalog.text, 0) AS c1, s1.c1 AS c2, s1.c2 AS c3 FROM (SELECT
    jobs_0."id" AS c1, NULL::pg_catalog.text AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" <
    (now() - '01:00:00'::pg_catalog."interval")) s1 WHERE s1.c1 = _key.v1) q WHERE _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "count") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT count(*) AS c1 FROM _inner inner_2 HAVING count(*)
    > 1) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (NOT jobs_0."done") AND jobs_0."began" >= least(((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval"),
    (pg_catalog.now() - '01:00:00'::pg_catalog."interval"), (pg_catalog.now() - '01:00:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."began"
    < greatest(((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval"), (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) - '01:00:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."began"::timestamptz - (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval")::timestamptz FROM public.jobs jobs_0 WHERE (NOT jobs_0."done") AND jobs_0."began" >=
    (pg_catalog.now() - '01:00:00'::pg_catalog."interval") AND jobs_0."began" < (pg_catalog.now() -
    '01:00:00'::pg_catalog."interval") + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."began" LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2)::pg_catalog.text, 0) AS c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1,
    NULL::pg_catalog.text AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" < (now() -
    '01:00:00'::pg_catalog."interval")) s1) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(s1.c2)::pg_catalog.text, 0) AS c1, s1.c1 AS c2 FROM (SELECT jobs_0."id" AS c1,
    NULL::pg_catalog.text AS c2 FROM public.jobs jobs_0 WHERE NOT jobs_0."done" AND jobs_0."began" < (now() -
    '01:00:00'::pg_catalog."interval")) s1 WHERE s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == old_in_view
-- lowered
    SELECT s1.c1 AS c1 FROM (SELECT beats_0."id" AS c1, pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM
    public.beats beats_0) s1 WHERE (s1.c2 / 60::pg_catalog."numeric") > 5::pg_catalog."numeric"
-- after inline
    SELECT s1.c1 AS c1 FROM (SELECT beats_0."id" AS c1, pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM
    public.beats beats_0) s1 WHERE (s1.c2 / 60::pg_catalog."numeric") > 5::pg_catalog."numeric"
-- after prune
    SELECT s1.c1 AS c1 FROM (SELECT beats_0."id" AS c1, pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM
    public.beats beats_0) s1 WHERE (s1.c2 / 60::pg_catalog."numeric") > 5::pg_catalog."numeric"
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT beats_0."id" AS c1, pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM
    public.beats beats_0) s1 WHERE (s1.c2 / 60::pg_catalog."numeric") > 5::pg_catalog."numeric" AND s1.c1 = _key.v1) q(c1,
    c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[beats_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats beats_0
    WHERE beats_0."at" >= least(((($2::text[])[1]::timestamptz) - ((5::pg_catalog."numeric"::pg_catalog.float8 *
    '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")), (pg_catalog.now() -
    ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")),
    (pg_catalog.now() - ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1
    s'::pg_catalog."interval")) - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND beats_0."at" < greatest(((($2::text[])[1]::timestamptz) -
    ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")),
    (pg_catalog.now() - ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1
    s'::pg_catalog."interval")), ((($2::text[])[1]::timestamptz) - ((5::pg_catalog."numeric"::pg_catalog.float8 *
    '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY beats_0."at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT beats_0."at"::timestamptz - (pg_catalog.now() -
    ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval"))::timestamptz
    FROM public.beats beats_0 WHERE beats_0."at" >= (pg_catalog.now() - ((5::pg_catalog."numeric"::pg_catalog.float8 *
    '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")) AND beats_0."at" < (pg_catalog.now() -
    ((5::pg_catalog."numeric"::pg_catalog.float8 * '60'::pg_catalog.float8) * '1 s'::pg_catalog."interval")) +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY beats_0."at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT beats_0."id" AS c1,
    pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM public.beats beats_0) s1 WHERE (s1.c2 /
    60::pg_catalog."numeric") > 5::pg_catalog."numeric") q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT s1.c1 AS c1, s1.c1 AS c2 FROM (SELECT beats_0."id" AS c1,
    pg_catalog."extract"('epoch', now() - beats_0."at") AS c2 FROM public.beats beats_0) s1 WHERE (s1.c2 /
    60::pg_catalog."numeric") > 5::pg_catalog."numeric" AND s1.c1 > 'low'::int8 AND s1.c1 <= 'high'::int8) q(c1, c2) LIMIT
    100) q

-- == never_heard
-- lowered
    SELECT o_0."id" AS c1 FROM (public.owners o_0 LEFT JOIN public.beats b_1 ON b_1."owner_id" = o_0."id") GROUP BY o_0."id"
    HAVING COALESCE(max(b_1."at"), '1970-01-01 00:00:00+00'::pg_catalog.timestamptz) < (now() -
    '00:05:00'::pg_catalog."interval")
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    o_0."id" AS c1, o_0."id" AS c2 FROM (public.owners o_0 LEFT JOIN public.beats b_1 ON b_1."owner_id" = o_0."id") WHERE
    o_0."id" = _key.v1 GROUP BY o_0."id" HAVING COALESCE(max(b_1."at"), '1970-01-01 00:00:00+00'::pg_catalog.timestamptz) <
    (now() - '00:05:00'::pg_catalog."interval") AND o_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- rows that fall due
    (SELECT 1, 1::int8, ARRAY[b_1."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats b_1
    WHERE b_1."at" >= least(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval"), (pg_catalog.now() - '00:05:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND b_1."at" <
    greatest(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY b_1."at"
    LIMIT 10000)
    UNION ALL (SELECT 3, 1::int8, ARRAY[]::text[], NULL::text, NULL::text, NULL::text[] WHERE '1970-01-01
    00:00:00+00'::pg_catalog.timestamptz >= least(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now() - '00:05:00'::pg_catalog."interval"), (pg_catalog.now() - '00:05:00'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND '1970-01-01
    00:00:00+00'::pg_catalog.timestamptz < greatest(((($2::text[])[1]::timestamptz) - '00:05:00'::pg_catalog."interval"),
    (pg_catalog.now() - '00:05:00'::pg_catalog."interval"), ((($2::text[])[1]::timestamptz) -
    '00:05:00'::pg_catalog."interval") + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz)))
    * interval '1 s') ORDER BY '1970-01-01 00:00:00+00'::pg_catalog.timestamptz LIMIT 1)
    UNION ALL SELECT 2, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT b_1."at"::timestamptz - (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval")::timestamptz FROM public.beats b_1 WHERE b_1."at" >= (pg_catalog.now() -
    '00:05:00'::pg_catalog."interval") AND b_1."at" < (pg_catalog.now() - '00:05:00'::pg_catalog."interval") +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY b_1."at" LIMIT 1), (SELECT '1970-01-01
    00:00:00+00'::pg_catalog.timestamptz::timestamptz - (pg_catalog.now() - '00:05:00'::pg_catalog."interval")::timestamptz
    WHERE '1970-01-01 00:00:00+00'::pg_catalog.timestamptz >= (pg_catalog.now() - '00:05:00'::pg_catalog."interval") AND
    '1970-01-01 00:00:00+00'::pg_catalog.timestamptz < (pg_catalog.now() - '00:05:00'::pg_catalog."interval") +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY '1970-01-01 00:00:00+00'::pg_catalog.timestamptz LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.owners o_0 LEFT JOIN public.beats
    b_1 ON b_1."owner_id" = o_0."id") GROUP BY o_0."id" HAVING COALESCE(max(b_1."at"), '1970-01-01
    00:00:00+00'::pg_catalog.timestamptz) < (now() - '00:05:00'::pg_catalog."interval")) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT o_0."id" AS c1, o_0."id" AS c2 FROM (public.owners o_0 LEFT JOIN public.beats
    b_1 ON b_1."owner_id" = o_0."id") WHERE o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8 GROUP BY o_0."id" HAVING
    COALESCE(max(b_1."at"), '1970-01-01 00:00:00+00'::pg_catalog.timestamptz) < (now() - '00:05:00'::pg_catalog."interval")
    AND o_0."id" > 'low'::int8 AND o_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == in_list
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE jobs_0."done" = ANY (ARRAY[true, false]) AND jobs_0."local" <
    (SELECT LOCALTIMESTAMP - '01:00:00'::pg_catalog."interval" AS c1)
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE jobs_0."done" = ANY (ARRAY[true, false]) AND
    jobs_0."local" < (SELECT LOCALTIMESTAMP - '01:00:00'::pg_catalog."interval" AS c1) AND jobs_0."id" = _key.v1) q(c1, c2)
    WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    (jobs_0."done" = ANY (ARRAY[true, false])) AND jobs_0."local" >=
    least(((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp", (pg_catalog.now()::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp", (pg_catalog.now()::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp" - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local" <
    greatest(((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp", (pg_catalog.now()::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp", ((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp" + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_0."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (jobs_0."done" = ANY (ARRAY[true, false])) AND (((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval") + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp",
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp") AND
    jobs_0."local" >= least(((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") +
    '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local"
    < greatest(((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval"),
    ((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_0 WHERE (jobs_0."done" = ANY (ARRAY[true, false])) AND (((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval") + '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp",
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp") AND
    jobs_0."local" >= least(((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") +
    '-3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval") -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."local"
    < greatest(((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval"),
    ((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval") +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."local" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."local"::timestamptz -
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp"::timestamptz FROM
    public.jobs jobs_0 WHERE (jobs_0."done" = ANY (ARRAY[true, false])) AND jobs_0."local" >=
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp" AND
    jobs_0."local" < (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp"
    + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."local" LIMIT 1), (SELECT jobs_0."local"::timestamptz -
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval")::timestamptz FROM public.jobs
    jobs_0 WHERE (jobs_0."done" = ANY (ARRAY[true, false])) AND (((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" -
    '01:00:00'::pg_catalog."interval") + '3 hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3
    hours'::pg_catalog."interval"), (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp",
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp") AND
    jobs_0."local" >= (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval") AND jobs_0."local" <
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 *
    interval '1 s' ORDER BY jobs_0."local" LIMIT 1), (SELECT jobs_0."local"::timestamptz -
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval")::timestamptz FROM
    public.jobs jobs_0 WHERE (jobs_0."done" = ANY (ARRAY[true, false])) AND
    (((((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval"),
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval")) <>
    (((($2::text[])[1]::timestamptz)::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp",
    (pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval")::pg_catalog."timestamp") AND
    jobs_0."local" >= (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval") AND jobs_0."local" <
    (((pg_catalog.now()::pg_catalog."timestamp" - '01:00:00'::pg_catalog."interval") + '-3
    hours'::pg_catalog."interval")::pg_catalog."timestamp" - '-3 hours'::pg_catalog."interval") + ($3::text[])[1]::float8 *
    interval '1 s' ORDER BY jobs_0."local" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE
    $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    jobs_0."done" = ANY (ARRAY[true, false]) AND jobs_0."local" < (SELECT LOCALTIMESTAMP - '01:00:00'::pg_catalog."interval"
    AS c1)) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    jobs_0."done" = ANY (ARRAY[true, false]) AND jobs_0."local" < (SELECT LOCALTIMESTAMP - '01:00:00'::pg_catalog."interval"
    AS c1) AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == unindexed
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE jobs_0."noted" < now()
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE jobs_0."noted" < now() AND jobs_0."id" = _key.v1)
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_0."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_0 WHERE
    jobs_0."noted" >= least((($2::text[])[1]::timestamptz), pg_catalog.now(), pg_catalog.now() -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_0."noted"
    < greatest((($2::text[])[1]::timestamptz), pg_catalog.now(), (($2::text[])[1]::timestamptz) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_0."noted" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_0."noted"::timestamptz - pg_catalog.now()::timestamptz
    FROM public.jobs jobs_0 WHERE jobs_0."noted" >= pg_catalog.now() AND jobs_0."noted" < pg_catalog.now() +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_0."noted" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    jobs_0."noted" < now()) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    jobs_0."noted" < now() AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1, c2) LIMIT 100) q

-- == ranged
-- lowered
    SELECT jobs_0."id" AS c1 FROM public.jobs jobs_0 WHERE tstzrange(jobs_0."began", jobs_0."noted") @> now()
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE tstzrange(jobs_0."began", jobs_0."noted") @> now()
    AND jobs_0."id" = _key.v1) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    tstzrange(jobs_0."began", jobs_0."noted") @> now()) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT jobs_0."id" AS c1, jobs_0."id" AS c2 FROM public.jobs jobs_0 WHERE
    tstzrange(jobs_0."began", jobs_0."noted") @> now() AND jobs_0."id" > 'low'::int8 AND jobs_0."id" <= 'high'::int8) q(c1,
    c2) LIMIT 100) q

