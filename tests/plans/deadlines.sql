-- == late
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (jobs_1."began" < ((now()) - (('01:00:00')::interval))) AND (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)),
    ((pg_catalog.now()) - (('01:00:00')::interval)), ((pg_catalog.now()) - (('01:00:00')::interval)) -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began"
    < greatest((((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)), ((pg_catalog.now()) -
    (('01:00:00')::interval)), (((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)) + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."began"::timestamptz - ((pg_catalog.now()) -
    (('01:00:00')::interval))::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND jobs_1."began" >=
    ((pg_catalog.now()) - (('01:00:00')::interval)) AND jobs_1."began" < ((pg_catalog.now()) - (('01:00:00')::interval)) +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (jobs_1."began" < ((now()) - (('01:00:00')::interval)))) q_0) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (jobs_1."began" < ((now()) - (('01:00:00')::interval))) AND ((jobs_1."id" >
    'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2)
    LIMIT 100) q

-- == aged
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT
    jobs_1."id" AS c1, ((now()) - jobs_1."began") > (('1 day')::interval) AS c2, date_trunc((('year')::text), (now())) AS c3
    FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((now()) - jobs_1."began") >= (('1 day 01:00:00')::interval)) AND
    (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3, c4) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON
    true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."began" > least((((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1
    day 01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day 01:00:00')::interval))) * interval '1 s'),
    ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 day 01:00:00')::interval))) * interval '1 s'), ((pg_catalog.now()) -
    (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day
    01:00:00')::interval))) * interval '1 s') - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" <= greatest((((($2::text[])[1]::timestamptz)) -
    (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day
    01:00:00')::interval))) * interval '1 s'), ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day
    01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day 01:00:00')::interval))) * interval '1 s'),
    (((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 day 01:00:00')::interval))) * interval '1 s') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz)) -
    (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day')::interval))) *
    interval '1 s'), ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 day')::interval))) * interval '1 s'), ((pg_catalog.now()) -
    (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day')::interval))) *
    interval '1 s') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s')
    AND jobs_1."began" < greatest((((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1 day')::interval))
    - 453600 * pg_catalog.date_part('year', (('1 day')::interval))) * interval '1 s'), ((pg_catalog.now()) -
    (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day')::interval))) *
    interval '1 s'), (((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 day')::interval))) * interval '1 s') + pg_catalog.date_part('epoch', (pg_catalog.now()
    - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."began"::timestamptz - ((pg_catalog.now()) -
    (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day
    01:00:00')::interval))) * interval '1 s')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    jobs_1."began" > ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 day 01:00:00')::interval))) * interval '1 s') AND jobs_1."began" < ((pg_catalog.now())
    - (pg_catalog.date_part('epoch', (('1 day 01:00:00')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day
    01:00:00')::interval))) * interval '1 s') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1),
    (SELECT jobs_1."began"::timestamptz - ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day')::interval)) -
    453600 * pg_catalog.date_part('year', (('1 day')::interval))) * interval '1 s')::timestamptz FROM public.jobs jobs_1
    WHERE (NOT jobs_1."done") AND jobs_1."began" >= ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1
    day')::interval)) - 453600 * pg_catalog.date_part('year', (('1 day')::interval))) * interval '1 s') AND jobs_1."began" <
    ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 day')::interval)) - 453600 * pg_catalog.date_part('year', (('1
    day')::interval))) * interval '1 s') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1))) *
    1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT jobs_1."id" AS c1, ((now()) - jobs_1."began") > (('1 day')::interval) AS c2,
    date_trunc((('year')::text), (now())) AS c3 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((now()) -
    jobs_1."began") >= (('1 day 01:00:00')::interval))) q_0) q(c1, c2, c3, c4) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id", q.c2 AS "very", q.c3 AS "date_trunc") r)::text AS data,
    ARRAY[q.c4::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2,
    q_0.c3 AS c3, q_0.c1 AS c4 FROM (SELECT jobs_1."id" AS c1, ((now()) - jobs_1."began") > (('1 day')::interval) AS c2,
    date_trunc((('year')::text), (now())) AS c3 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((now()) -
    jobs_1."began") >= (('1 day 01:00:00')::interval)) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8)))
    q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3, c4) LIMIT 100) q

-- == ended
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT timed_1.c1 AS c1 FROM (SELECT jobs_2."id" AS c1, jobs_2."done" AS c2,
    jobs_2."began" + (('1 day')::interval) AS c3 FROM public.jobs jobs_2 WHERE (jobs_2."id" = (_key.v1))) timed_1 WHERE (NOT
    timed_1.c2) AND ((current_timestamp) > timed_1.c3) AND (timed_1.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1,
    c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_2."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_2 WHERE
    (NOT jobs_2."done") AND jobs_2."began" >= least(((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval)
    - pg_catalog.date_trunc('day', (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1
    day')::interval))), (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))),
    (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))) - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_2."began" <
    greatest(((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))),
    (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))),
    ((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))) + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_2."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_2."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_2 WHERE (NOT jobs_2."done") AND ((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '3 hours')) <> (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1
    day')::interval) - pg_catalog.date_trunc('day', (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval))), (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)))) AND jobs_2."began" >=
    least((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND
    jobs_2."began" < greatest((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '3 hours'), (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval)
    - pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '3 hours')::timestamptz -
    pg_catalog.date_trunc('day', (('1 day')::interval)) - interval '3 hours') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_2."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_2."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_2 WHERE (NOT jobs_2."done") AND ((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '-3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '-3 hours')) <> (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1
    day')::interval) - pg_catalog.date_trunc('day', (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval))), (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)))) AND jobs_2."began" >=
    least((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND
    jobs_2."began" < greatest((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '-3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day',
    (('1 day')::interval)) - interval '-3 hours'), (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval)
    - pg_catalog.date_trunc('day', (('1 day')::interval)))) + interval '-3 hours')::timestamptz -
    pg_catalog.date_trunc('day', (('1 day')::interval)) - interval '-3 hours') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_2."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_2."began"::timestamptz -
    (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)))::timestamptz FROM public.jobs
    jobs_2 WHERE (NOT jobs_2."done") AND jobs_2."began" >= (((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1
    day')::interval))) AND jobs_2."began" < (((pg_catalog.now())::timestamptz - ((('1 day')::interval) -
    pg_catalog.date_trunc('day', (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1
    day')::interval))) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_2."began" LIMIT 1), (SELECT
    jobs_2."began"::timestamptz - ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day',
    (('1 day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) -
    interval '3 hours')::timestamptz FROM public.jobs jobs_2 WHERE (NOT jobs_2."done") AND
    ((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours')) <> (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day',
    (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))),
    (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)))) AND jobs_2."began" >=
    ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1 day')::interval)))) +
    interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval '3 hours') AND
    jobs_2."began" < ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_2."began" LIMIT 1), (SELECT
    jobs_2."began"::timestamptz - ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day',
    (('1 day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) -
    interval '-3 hours')::timestamptz FROM public.jobs jobs_2 WHERE (NOT jobs_2."done") AND
    ((((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours'), ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours')) <> (((((($2::text[])[1]::timestamptz))::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day',
    (('1 day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval))),
    (((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval))))::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)))) AND jobs_2."began" >=
    ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1 day')::interval)))) +
    interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval '-3 hours') AND
    jobs_2."began" < ((((pg_catalog.now())::timestamptz - ((('1 day')::interval) - pg_catalog.date_trunc('day', (('1
    day')::interval)))) + interval '-3 hours')::timestamptz - pg_catalog.date_trunc('day', (('1 day')::interval)) - interval
    '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_2."began" LIMIT 1))) * 1e6)::int8::text],
    NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT timed_1.c1 AS c1 FROM (SELECT
    jobs_2."id" AS c1, jobs_2."done" AS c2, jobs_2."began" + (('1 day')::interval) AS c3 FROM public.jobs jobs_2) timed_1
    WHERE (NOT timed_1.c2) AND ((current_timestamp) > timed_1.c3)) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT timed_1.c1 AS c1 FROM (SELECT
    jobs_2."id" AS c1, jobs_2."done" AS c2, jobs_2."began" + (('1 day')::interval) AS c3 FROM public.jobs jobs_2 WHERE
    ((jobs_2."id" > 'low'::int8 AND jobs_2."id" <= 'high'::int8))) timed_1 WHERE (NOT timed_1.c2) AND ((current_timestamp) >
    timed_1.c3) AND ((timed_1.c1 > 'low'::int8 AND timed_1.c1 <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1
    <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == local
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    ((jobs_1."local" + (('00:05:00')::interval)) < (now())) AND (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."local" >= least((((($2::text[])[1]::timestamptz))::timestamp -
    (('00:05:00')::interval)), ((pg_catalog.now())::timestamp - (('00:05:00')::interval)), ((pg_catalog.now())::timestamp -
    (('00:05:00')::interval)) - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_1."local" < greatest((((($2::text[])[1]::timestamptz))::timestamp - (('00:05:00')::interval)),
    ((pg_catalog.now())::timestamp - (('00:05:00')::interval)), (((($2::text[])[1]::timestamptz))::timestamp -
    (('00:05:00')::interval)) + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_1."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamp -
    (('00:05:00')::interval) - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamp -
    (('00:05:00')::interval) - interval '3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamp -
    (('00:05:00')::interval)), ((pg_catalog.now())::timestamp - (('00:05:00')::interval))) AND jobs_1."local" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3
    hours'), (((pg_catalog.now()) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours'),
    (((pg_catalog.now()) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours') -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."local"
    < greatest(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3
    hours'), (((pg_catalog.now()) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours'),
    ((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamp -
    (('00:05:00')::interval) - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamp -
    (('00:05:00')::interval) - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamp -
    (('00:05:00')::interval)), ((pg_catalog.now())::timestamp - (('00:05:00')::interval))) AND jobs_1."local" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3
    hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours') -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."local"
    < greatest(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval
    '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours'),
    ((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."local" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."local"::timestamptz -
    ((pg_catalog.now())::timestamp - (('00:05:00')::interval))::timestamptz FROM public.jobs jobs_1 WHERE (NOT
    jobs_1."done") AND jobs_1."local" >= ((pg_catalog.now())::timestamp - (('00:05:00')::interval)) AND jobs_1."local" <
    ((pg_catalog.now())::timestamp - (('00:05:00')::interval)) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."local" LIMIT 1), (SELECT jobs_1."local"::timestamptz - (((pg_catalog.now()) + interval '3 hours')::timestamp -
    (('00:05:00')::interval) - interval '3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours'),
    (((pg_catalog.now()) + interval '3 hours')::timestamp - (('00:05:00')::interval) - interval '3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamp - (('00:05:00')::interval)), ((pg_catalog.now())::timestamp -
    (('00:05:00')::interval))) AND jobs_1."local" >= (((pg_catalog.now()) + interval '3 hours')::timestamp -
    (('00:05:00')::interval) - interval '3 hours') AND jobs_1."local" < (((pg_catalog.now()) + interval '3
    hours')::timestamp - (('00:05:00')::interval) - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."local" LIMIT 1), (SELECT jobs_1."local"::timestamptz - (((pg_catalog.now()) + interval '-3 hours')::timestamp -
    (('00:05:00')::interval) - interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamp - (('00:05:00')::interval)), ((pg_catalog.now())::timestamp -
    (('00:05:00')::interval))) AND jobs_1."local" >= (((pg_catalog.now()) + interval '-3 hours')::timestamp -
    (('00:05:00')::interval) - interval '-3 hours') AND jobs_1."local" < (((pg_catalog.now()) + interval '-3
    hours')::timestamp - (('00:05:00')::interval) - interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."local" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((jobs_1."local" + (('00:05:00')::interval)) < (now()))) q_0) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((jobs_1."local" + (('00:05:00')::interval)) < (now())) AND ((jobs_1."id" >
    'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2)
    LIMIT 100) q

-- == dated
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (((jobs_1."due" + (3)) <
    (current_date)) OR (((current_date) - jobs_1."due") > (30)) OR (jobs_1."due" > ((now()) + (('1 mon')::interval)))) AND
    (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    jobs_1."due" >= least((((($2::text[])[1]::timestamptz)::date)::timestamp - (3) * interval '1 day'),
    ((pg_catalog.now()::date)::timestamp - (3) * interval '1 day')) AND jobs_1."due" <
    greatest((((($2::text[])[1]::timestamptz)::date)::timestamp - (3) * interval '1 day'),
    ((pg_catalog.now()::date)::timestamp - (3) * interval '1 day')) ORDER BY jobs_1."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (((((($2::text[])[1]::timestamptz)::date) + interval '3 hours')::timestamp - (3) * interval '1 day' -
    interval '3 hours'), (((pg_catalog.now()::date) + interval '3 hours')::timestamp - (3) * interval '1 day' - interval '3
    hours')) <> ((((($2::text[])[1]::timestamptz)::date)::timestamp - (3) * interval '1 day'),
    ((pg_catalog.now()::date)::timestamp - (3) * interval '1 day')) AND jobs_1."due" >=
    least(((((($2::text[])[1]::timestamptz)::date) + interval '3 hours')::timestamp - (3) * interval '1 day' - interval '3
    hours'), (((pg_catalog.now()::date) + interval '3 hours')::timestamp - (3) * interval '1 day' - interval '3 hours')) AND
    jobs_1."due" < greatest(((((($2::text[])[1]::timestamptz)::date) + interval '3 hours')::timestamp - (3) * interval '1
    day' - interval '3 hours'), (((pg_catalog.now()::date) + interval '3 hours')::timestamp - (3) * interval '1 day' -
    interval '3 hours')) ORDER BY jobs_1."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (((((($2::text[])[1]::timestamptz)::date) + interval '-3 hours')::timestamp - (3) * interval '1 day' -
    interval '-3 hours'), (((pg_catalog.now()::date) + interval '-3 hours')::timestamp - (3) * interval '1 day' - interval
    '-3 hours')) <> ((((($2::text[])[1]::timestamptz)::date)::timestamp - (3) * interval '1 day'),
    ((pg_catalog.now()::date)::timestamp - (3) * interval '1 day')) AND jobs_1."due" >=
    least(((((($2::text[])[1]::timestamptz)::date) + interval '-3 hours')::timestamp - (3) * interval '1 day' - interval '-3
    hours'), (((pg_catalog.now()::date) + interval '-3 hours')::timestamp - (3) * interval '1 day' - interval '-3 hours'))
    AND jobs_1."due" < greatest(((((($2::text[])[1]::timestamptz)::date) + interval '-3 hours')::timestamp - (3) * interval
    '1 day' - interval '-3 hours'), (((pg_catalog.now()::date) + interval '-3 hours')::timestamp - (3) * interval '1 day' -
    interval '-3 hours')) ORDER BY jobs_1."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE jobs_1."due" >= least((((($2::text[])[1]::timestamptz)::date) - (30)), ((pg_catalog.now()::date) - (30)))
    AND jobs_1."due" < greatest((((($2::text[])[1]::timestamptz)::date) - (30)), ((pg_catalog.now()::date) - (30))) ORDER BY
    jobs_1."due" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE jobs_1."due" > least((((($2::text[])[1]::timestamptz)) + (('1 mon')::interval)), ((pg_catalog.now()) + (('1
    mon')::interval)), ((pg_catalog.now()) + (('1 mon')::interval)) - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."due" <= greatest((((($2::text[])[1]::timestamptz)) + (('1
    mon')::interval)), ((pg_catalog.now()) + (('1 mon')::interval)), (((($2::text[])[1]::timestamptz)) + (('1
    mon')::interval)) + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s')
    ORDER BY jobs_1."due" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."due"::timestamptz - ((pg_catalog.now()) + (('1
    mon')::interval))::timestamptz FROM public.jobs jobs_1 WHERE jobs_1."due" > ((pg_catalog.now()) + (('1 mon')::interval))
    AND jobs_1."due" < ((pg_catalog.now()) + (('1 mon')::interval)) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."due" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (((jobs_1."due" + (3)) < (current_date)) OR (((current_date) - jobs_1."due") > (30)) OR (jobs_1."due" >
    ((now()) + (('1 mon')::interval))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (((jobs_1."due" + (3)) < (current_date)) OR (((current_date) - jobs_1."due") > (30)) OR (jobs_1."due" >
    ((now()) + (('1 mon')::interval)))) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == lapsed
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (((jobs_1."began" + (('1 mon')::interval)) < (now())) OR (((now()) - jobs_1."began") > (('1 year 2 mons')::interval)))
    AND (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval)) -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began"
    < greatest((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz -
    (('1 mon')::interval)), (((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1
    mon')::interval) - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval)
    - interval '3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3
    hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours'),
    (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours') -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began"
    < greatest(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3
    hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours'),
    ((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3
    hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours') -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began"
    < greatest(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3
    hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours'),
    ((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval
    '1 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) +
    interval '1 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" <
    greatest((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '1 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days'),
    (((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '1 days') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1
    mon')::interval) + interval '1 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '1 days' - interval '3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days'
    - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '1
    days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval
    '1 days' - interval '3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '1 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz
    - (('1 mon')::interval) + interval '1 days' - interval '3 hours'), ((((($2::text[])[1]::timestamptz)) + interval '3
    hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '3 hours') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '1 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz -
    (('1 mon')::interval) + interval '1 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days'
    - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1
    days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '1 days' - interval '-3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) +
    interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '-3
    hours'), ((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1
    days' - interval '-3 hours') + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval
    '2 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) +
    interval '2 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" <
    greatest((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '2 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days'),
    (((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '2 days') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1
    mon')::interval) + interval '2 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '2 days' - interval '3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days'
    - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '2
    days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval
    '2 days' - interval '3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '2 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz
    - (('1 mon')::interval) + interval '2 days' - interval '3 hours'), ((((($2::text[])[1]::timestamptz)) + interval '3
    hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '3 hours') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '2 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz -
    (('1 mon')::interval) + interval '2 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days'
    - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2
    days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '2 days' - interval '-3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) +
    interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '-3
    hours'), ((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2
    days' - interval '-3 hours') + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval
    '3 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) +
    interval '3 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" <
    greatest((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '3 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days'),
    (((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '3 days') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1
    mon')::interval) + interval '3 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '3 days' - interval '3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days'
    - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '3
    days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval
    '3 days' - interval '3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '3 days' - interval '3 hours'), (((pg_catalog.now()) + interval '3 hours')::timestamptz
    - (('1 mon')::interval) + interval '3 days' - interval '3 hours'), ((((($2::text[])[1]::timestamptz)) + interval '3
    hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '3 hours') + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '3 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz -
    (('1 mon')::interval) + interval '3 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz -
    (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >=
    least(((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days'
    - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3
    days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '3 days' - interval '-3 hours') - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" < greatest(((((($2::text[])[1]::timestamptz)) +
    interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '-3
    hours'), ((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3
    days' - interval '-3 hours') + pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) *
    interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz)) -
    (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) - 453600 * pg_catalog.date_part('year', (('1 year 2
    mons')::interval))) * interval '1 s'), ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 year 2
    mons')::interval)) - 453600 * pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s'),
    ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began" <
    greatest((((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s'), ((pg_catalog.now()) -
    (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) - 453600 * pg_catalog.date_part('year', (('1 year 2
    mons')::interval))) * interval '1 s'), (((($2::text[])[1]::timestamptz)) - (pg_catalog.date_part('epoch', (('1 year 2
    mons')::interval)) - 453600 * pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s') +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."began"::timestamptz -
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval))::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done")
    AND jobs_1."began" >= ((pg_catalog.now())::timestamptz - (('1 mon')::interval)) AND jobs_1."began" <
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval)) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz - (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) - interval '3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (((((($2::text[])[1]::timestamptz)) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours'),
    (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) - interval '3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval)
    - interval '3 hours') AND jobs_1."began" < (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1
    mon')::interval) - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1),
    (SELECT jobs_1."began"::timestamptz - (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) -
    interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours'),
    (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) - interval '-3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) - interval '-3 hours') AND jobs_1."began" < (((pg_catalog.now()) + interval '-3 hours')::timestamptz -
    (('1 mon')::interval) - interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT
    1), (SELECT jobs_1."began"::timestamptz - ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1
    days')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval) + interval '1 days'),
    ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days')
    AND jobs_1."began" < ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '1 days') +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz -
    (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '3
    hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) +
    interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '3 hours'), (((pg_catalog.now())
    + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval)
    + interval '1 days' - interval '3 hours') AND jobs_1."began" < (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '1 days' - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz - (((pg_catalog.now()) + interval '-3 hours')::timestamptz
    - (('1 mon')::interval) + interval '1 days' - interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT
    jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '1 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '1 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz - (('1
    mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now())
    + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' - interval '-3 hours') AND
    jobs_1."began" < (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '1 days' -
    interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT
    jobs_1."began"::timestamptz - ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days')::timestamptz
    FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND ((((($2::text[])[1]::timestamptz))::timestamptz - (('1
    mon')::interval) + interval '2 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days')
    AND jobs_1."began" < ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '2 days') +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz -
    (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '3
    hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) +
    interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '3 hours'), (((pg_catalog.now())
    + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval)
    + interval '2 days' - interval '3 hours') AND jobs_1."began" < (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '2 days' - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz - (((pg_catalog.now()) + interval '-3 hours')::timestamptz
    - (('1 mon')::interval) + interval '2 days' - interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT
    jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '2 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '2 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz - (('1
    mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now())
    + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' - interval '-3 hours') AND
    jobs_1."began" < (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '2 days' -
    interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT
    jobs_1."began"::timestamptz - ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days')::timestamptz
    FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND ((((($2::text[])[1]::timestamptz))::timestamptz - (('1
    mon')::interval) + interval '3 days'), ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days')
    AND jobs_1."began" < ((pg_catalog.now())::timestamptz - (('1 mon')::interval) + interval '3 days') +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz -
    (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '3
    hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) +
    interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '3 hours'), (((pg_catalog.now())
    + interval '3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '3 hours')) <>
    ((((($2::text[])[1]::timestamptz))::timestamptz - (('1 mon')::interval)), ((pg_catalog.now())::timestamptz - (('1
    mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now()) + interval '3 hours')::timestamptz - (('1 mon')::interval)
    + interval '3 days' - interval '3 hours') AND jobs_1."began" < (((pg_catalog.now()) + interval '3 hours')::timestamptz -
    (('1 mon')::interval) + interval '3 days' - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY
    jobs_1."began" LIMIT 1), (SELECT jobs_1."began"::timestamptz - (((pg_catalog.now()) + interval '-3 hours')::timestamptz
    - (('1 mon')::interval) + interval '3 days' - interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (NOT
    jobs_1."done") AND (((((($2::text[])[1]::timestamptz)) + interval '-3 hours')::timestamptz - (('1 mon')::interval) +
    interval '3 days' - interval '-3 hours'), (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1
    mon')::interval) + interval '3 days' - interval '-3 hours')) <> ((((($2::text[])[1]::timestamptz))::timestamptz - (('1
    mon')::interval)), ((pg_catalog.now())::timestamptz - (('1 mon')::interval))) AND jobs_1."began" >= (((pg_catalog.now())
    + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' - interval '-3 hours') AND
    jobs_1."began" < (((pg_catalog.now()) + interval '-3 hours')::timestamptz - (('1 mon')::interval) + interval '3 days' -
    interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1), (SELECT
    jobs_1."began"::timestamptz - ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) -
    453600 * pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s')::timestamptz FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND jobs_1."began" >= ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 year 2
    mons')::interval)) - 453600 * pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s') AND
    jobs_1."began" < ((pg_catalog.now()) - (pg_catalog.date_part('epoch', (('1 year 2 mons')::interval)) - 453600 *
    pg_catalog.date_part('year', (('1 year 2 mons')::interval))) * interval '1 s') + ($3::text[])[1]::float8 * interval '1
    s' ORDER BY jobs_1."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <>
    $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((jobs_1."began" + (('1 mon')::interval)) < (now())) OR (((now()) -
    jobs_1."began") > (('1 year 2 mons')::interval)))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND (((jobs_1."began" + (('1 mon')::interval)) < (now())) OR (((now()) -
    jobs_1."began") > (('1 year 2 mons')::interval))) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0
    WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == yesterday
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    ((jobs_1."began"::date) < (current_date)) AND (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."began" >= least(((((($2::text[])[1]::timestamptz)::date) - interval '1
    microsecond')::date + 1), (((pg_catalog.now()::date) - interval '1 microsecond')::date + 1)) AND jobs_1."began" <
    greatest(((((($2::text[])[1]::timestamptz)::date) - interval '1 microsecond')::date + 1), (((pg_catalog.now()::date) -
    interval '1 microsecond')::date + 1)) ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval)) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE
    $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((jobs_1."began"::date) < (current_date))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (NOT jobs_1."done") AND ((jobs_1."began"::date) < (current_date)) AND ((jobs_1."id" > 'low'::int8 AND
    jobs_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == silent
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.owners o_1 WHERE o_1."active" AND (NOT (EXISTS
    (SELECT FROM public.beats b_3 WHERE (b_3."owner_id" = o_1."id") AND (b_3."at" > ((now()) - (('00:05:00')::interval))))))
    AND (o_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 1, 1::int8, ARRAY[b_3."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats b_3
    WHERE b_3."at" > least((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) -
    (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)) - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND b_3."at" <=
    greatest((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)),
    (((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY b_3."at" LIMIT 10000)
    UNION ALL SELECT 2, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT b_3."at"::timestamptz - ((pg_catalog.now()) -
    (('00:05:00')::interval))::timestamptz FROM public.beats b_3 WHERE b_3."at" > ((pg_catalog.now()) -
    (('00:05:00')::interval)) AND b_3."at" < ((pg_catalog.now()) - (('00:05:00')::interval)) + ($3::text[])[1]::float8 *
    interval '1 s' ORDER BY b_3."at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[]
    <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.owners o_1
    WHERE o_1."active" AND (NOT (EXISTS (SELECT FROM public.beats b_3 WHERE (b_3."owner_id" = o_1."id") AND (b_3."at" >
    ((now()) - (('00:05:00')::interval))))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM public.owners o_1
    WHERE o_1."active" AND (NOT (EXISTS (SELECT FROM public.beats b_3 WHERE (b_3."owner_id" = o_1."id") AND (b_3."at" >
    ((now()) - (('00:05:00')::interval)))))) AND ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1
    > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == last_heard
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM
    (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT beats_1."owner_id" AS c1 FROM public.beats beats_1 WHERE
    (beats_1."owner_id" = (_key.v1)) GROUP BY beats_1."owner_id" HAVING ((max(beats_1."at")) < ((now()) -
    (('00:05:00')::interval)))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL UNION ALL SELECT (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT
    q.c1 AS "owner_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM
    (SELECT beats_1."owner_id" AS c1 FROM public.beats beats_1 WHERE (beats_1."owner_id" IS NULL) GROUP BY
    beats_1."owner_id" HAVING ((max(beats_1."at")) < ((now()) - (('00:05:00')::interval)))) q_0 WHERE (q_0.c1 IS NULL))
    q(c1, c2) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[beats_1."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats
    beats_1 WHERE beats_1."at" >= least((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) -
    (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)) - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND beats_1."at" <
    greatest((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)),
    (((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY beats_1."at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT beats_1."at"::timestamptz - ((pg_catalog.now()) -
    (('00:05:00')::interval))::timestamptz FROM public.beats beats_1 WHERE beats_1."at" >= ((pg_catalog.now()) -
    (('00:05:00')::interval)) AND beats_1."at" < ((pg_catalog.now()) - (('00:05:00')::interval)) + ($3::text[])[1]::float8 *
    interval '1 s' ORDER BY beats_1."at" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE
    $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS key,
    (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "owner_id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT beats_1."owner_id" AS c1
    FROM public.beats beats_1 GROUP BY beats_1."owner_id" HAVING ((max(beats_1."at")) < ((now()) -
    (('00:05:00')::interval)))) q_0) q(c1, c2) LIMIT 100000) q

-- == many_late
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_3.c1)::text, 0) AS c1,
    inner_3.c2 AS c2 FROM (SELECT NULL::text AS c1, jobs_1."id" AS c2 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND
    (jobs_1."began" < ((now()) - (('01:00:00')::interval))) AND (jobs_1."id" = (_key.v1))) inner_3 WHERE (inner_3.c2 =
    (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c3, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1)::text, 0) AS c1, inner_3.c2 AS c2, inner_3.c1 AS c3 FROM (SELECT NULL::text
    AS c1, jobs_1."id" AS c2 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (jobs_1."began" < ((now()) -
    (('01:00:00')::interval))) AND (jobs_1."id" = (_key.v1))) inner_3 WHERE (inner_3.c2 = (_key.v1))) q WHERE _key.v1 IS NOT
    NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "count") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1 FROM (SELECT count(*) AS c1 FROM
    LATERAL (SELECT * FROM _inner f(c1)) inner_3(c1) HAVING ((count(*)) > (1))) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (NOT jobs_1."done") AND jobs_1."began" >= least((((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)),
    ((pg_catalog.now()) - (('01:00:00')::interval)), ((pg_catalog.now()) - (('01:00:00')::interval)) -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."began"
    < greatest((((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)), ((pg_catalog.now()) -
    (('01:00:00')::interval)), (((($2::text[])[1]::timestamptz)) - (('01:00:00')::interval)) + pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."began" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."began"::timestamptz - ((pg_catalog.now()) -
    (('01:00:00')::interval))::timestamptz FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND jobs_1."began" >=
    ((pg_catalog.now()) - (('01:00:00')::interval)) AND jobs_1."began" < ((pg_catalog.now()) - (('01:00:00')::interval)) +
    ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."began" LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text,
    NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1)::text, 0) AS c1, inner_3.c2 AS c2 FROM (SELECT NULL::text AS c1, jobs_1."id"
    AS c2 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (jobs_1."began" < ((now()) - (('01:00:00')::interval))))
    inner_3) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_3.c1)::text, 0) AS c1, inner_3.c2 AS c2 FROM (SELECT NULL::text AS c1, jobs_1."id"
    AS c2 FROM public.jobs jobs_1 WHERE (NOT jobs_1."done") AND (jobs_1."began" < ((now()) - (('01:00:00')::interval))) AND
    ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8))) inner_3 WHERE ((inner_3.c2 > 'low'::int8 AND inner_3.c2
    <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == old_in_view
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT b_1.c1 AS c1 FROM (SELECT beats_2."id" AS c1, pg_catalog."extract"(('epoch'),
    ((now()) - beats_2."at")) AS c2 FROM public.beats beats_2 WHERE (beats_2."id" = (_key.v1))) b_1 WHERE ((b_1.c2 /
    ((60)::numeric)) > ((5)::numeric)) AND (b_1.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[beats_2."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats beats_2
    WHERE beats_2."at" >= least((((($2::text[])[1]::timestamptz)) - ((5)::numeric)::float8 * 60 * interval '1 s'),
    ((pg_catalog.now()) - ((5)::numeric)::float8 * 60 * interval '1 s'), ((pg_catalog.now()) - ((5)::numeric)::float8 * 60 *
    interval '1 s') - pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s')
    AND beats_2."at" < greatest((((($2::text[])[1]::timestamptz)) - ((5)::numeric)::float8 * 60 * interval '1 s'),
    ((pg_catalog.now()) - ((5)::numeric)::float8 * 60 * interval '1 s'), (((($2::text[])[1]::timestamptz)) -
    ((5)::numeric)::float8 * 60 * interval '1 s') + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY beats_2."at" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT beats_2."at"::timestamptz - ((pg_catalog.now()) -
    ((5)::numeric)::float8 * 60 * interval '1 s')::timestamptz FROM public.beats beats_2 WHERE beats_2."at" >=
    ((pg_catalog.now()) - ((5)::numeric)::float8 * 60 * interval '1 s') AND beats_2."at" < ((pg_catalog.now()) -
    ((5)::numeric)::float8 * 60 * interval '1 s') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY beats_2."at" LIMIT
    1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT b_1.c1 AS c1 FROM (SELECT beats_2."id"
    AS c1, pg_catalog."extract"(('epoch'), ((now()) - beats_2."at")) AS c2 FROM public.beats beats_2) b_1 WHERE ((b_1.c2 /
    ((60)::numeric)) > ((5)::numeric))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT b_1.c1 AS c1 FROM (SELECT beats_2."id"
    AS c1, pg_catalog."extract"(('epoch'), ((now()) - beats_2."at")) AS c2 FROM public.beats beats_2 WHERE ((beats_2."id" >
    'low'::int8 AND beats_2."id" <= 'high'::int8))) b_1 WHERE ((b_1.c2 / ((60)::numeric)) > ((5)::numeric)) AND ((b_1.c1 >
    'low'::int8 AND b_1.c1 <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT
    100) q

-- == never_heard
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.owners o_1 LEFT JOIN public.beats b_2 ON
    (b_2."owner_id" = o_1."id")) WHERE (o_1."id" = (_key.v1)) GROUP BY o_1."id" HAVING ((COALESCE((max(b_2."at")),
    (('1970-01-01 00:00:00+00')::timestamp with time zone))) < ((now()) - (('00:05:00')::interval)))) q_0 WHERE (q_0.c1 =
    (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 1, 1::int8, ARRAY[b_2."owner_id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.beats b_2
    WHERE b_2."at" >= least((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) -
    (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)) - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND b_2."at" <
    greatest((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)),
    (((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY b_2."at" LIMIT 10000)
    UNION ALL (SELECT 3, 1::int8, ARRAY[]::text[], NULL::text, NULL::text, NULL::text[] WHERE (('1970-01-01
    00:00:00+00')::timestamp with time zone) >= least((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)),
    ((pg_catalog.now()) - (('00:05:00')::interval)), ((pg_catalog.now()) - (('00:05:00')::interval)) -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND (('1970-01-01
    00:00:00+00')::timestamp with time zone) < greatest((((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)),
    ((pg_catalog.now()) - (('00:05:00')::interval)), (((($2::text[])[1]::timestamptz)) - (('00:05:00')::interval)) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    (('1970-01-01 00:00:00+00')::timestamp with time zone) LIMIT 1)
    UNION ALL SELECT 2, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT b_2."at"::timestamptz - ((pg_catalog.now()) -
    (('00:05:00')::interval))::timestamptz FROM public.beats b_2 WHERE b_2."at" >= ((pg_catalog.now()) -
    (('00:05:00')::interval)) AND b_2."at" < ((pg_catalog.now()) - (('00:05:00')::interval)) + ($3::text[])[1]::float8 *
    interval '1 s' ORDER BY b_2."at" LIMIT 1), (SELECT (('1970-01-01 00:00:00+00')::timestamp with time zone)::timestamptz -
    ((pg_catalog.now()) - (('00:05:00')::interval))::timestamptz WHERE (('1970-01-01 00:00:00+00')::timestamp with time
    zone) >= ((pg_catalog.now()) - (('00:05:00')::interval)) AND (('1970-01-01 00:00:00+00')::timestamp with time zone) <
    ((pg_catalog.now()) - (('00:05:00')::interval)) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY (('1970-01-01
    00:00:00+00')::timestamp with time zone) LIMIT 1))) * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE
    $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.owners o_1
    LEFT JOIN public.beats b_2 ON (b_2."owner_id" = o_1."id")) GROUP BY o_1."id" HAVING ((COALESCE((max(b_2."at")),
    (('1970-01-01 00:00:00+00')::timestamp with time zone))) < ((now()) - (('00:05:00')::interval)))) q_0) q(c1, c2) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT o_1."id" AS c1 FROM (public.owners o_1
    LEFT JOIN public.beats b_2 ON (b_2."owner_id" = o_1."id")) WHERE ((o_1."id" > 'low'::int8 AND o_1."id" <= 'high'::int8))
    GROUP BY o_1."id" HAVING ((COALESCE((max(b_2."at")), (('1970-01-01 00:00:00+00')::timestamp with time zone))) < ((now())
    - (('00:05:00')::interval)))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == in_list
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (jobs_1."done" =
    ANY((ARRAY[(true), (false)]))) AND (jobs_1."local" < ((SELECT (localtimestamp) - (('01:00:00')::interval) AS c1))) AND
    (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND jobs_1."local" >=
    least(((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval))::timestamp ),
    (((pg_catalog.now()::timestamp) - (('01:00:00')::interval))::timestamp ), (((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval))::timestamp ) - pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."local" <
    greatest(((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval))::timestamp ),
    (((pg_catalog.now()::timestamp) - (('01:00:00')::interval))::timestamp ), ((((($2::text[])[1]::timestamptz)::timestamp)
    - (('01:00:00')::interval))::timestamp ) + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND ((((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval)) + interval '3 hours')::timestamp - interval '3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '3 hours')::timestamp - interval '3 hours')) <>
    (((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval))::timestamp ), (((pg_catalog.now()::timestamp)
    - (('01:00:00')::interval))::timestamp )) AND jobs_1."local" >= least((((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval)) + interval '3 hours')::timestamp - interval '3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '3 hours')::timestamp - interval '3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '3 hours')::timestamp - interval '3 hours') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."local" <
    greatest((((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '3 hours')::timestamp -
    interval '3 hours'), ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '3 hours')::timestamp -
    interval '3 hours'), (((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '3
    hours')::timestamp - interval '3 hours') + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."local" LIMIT 10000)
    UNION ALL (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs
    jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND ((((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval)) + interval '-3 hours')::timestamp - interval '-3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '-3 hours')::timestamp - interval '-3 hours')) <>
    (((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval))::timestamp ), (((pg_catalog.now()::timestamp)
    - (('01:00:00')::interval))::timestamp )) AND jobs_1."local" >= least((((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval)) + interval '-3 hours')::timestamp - interval '-3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '-3 hours')::timestamp - interval '-3 hours'), ((((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval)) + interval '-3 hours')::timestamp - interval '-3 hours') - pg_catalog.date_part('epoch',
    (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."local" <
    greatest((((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '-3 hours')::timestamp -
    interval '-3 hours'), ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '-3 hours')::timestamp -
    interval '-3 hours'), (((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '-3
    hours')::timestamp - interval '-3 hours') + pg_catalog.date_part('epoch', (pg_catalog.now() -
    (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY jobs_1."local" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."local"::timestamptz -
    (((pg_catalog.now()::timestamp) - (('01:00:00')::interval))::timestamp )::timestamptz FROM public.jobs jobs_1 WHERE
    (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND jobs_1."local" >= (((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval))::timestamp ) AND jobs_1."local" < (((pg_catalog.now()::timestamp) -
    (('01:00:00')::interval))::timestamp ) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."local" LIMIT 1),
    (SELECT jobs_1."local"::timestamptz - ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '3
    hours')::timestamp - interval '3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true),
    (false)]))) AND ((((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '3
    hours')::timestamp - interval '3 hours'), ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '3
    hours')::timestamp - interval '3 hours')) <> (((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval))::timestamp ), (((pg_catalog.now()::timestamp) - (('01:00:00')::interval))::timestamp )) AND
    jobs_1."local" >= ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '3 hours')::timestamp -
    interval '3 hours') AND jobs_1."local" < ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '3
    hours')::timestamp - interval '3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."local" LIMIT 1),
    (SELECT jobs_1."local"::timestamptz - ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '-3
    hours')::timestamp - interval '-3 hours')::timestamptz FROM public.jobs jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true),
    (false)]))) AND ((((((($2::text[])[1]::timestamptz)::timestamp) - (('01:00:00')::interval)) + interval '-3
    hours')::timestamp - interval '-3 hours'), ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '-3
    hours')::timestamp - interval '-3 hours')) <> (((((($2::text[])[1]::timestamptz)::timestamp) -
    (('01:00:00')::interval))::timestamp ), (((pg_catalog.now()::timestamp) - (('01:00:00')::interval))::timestamp )) AND
    jobs_1."local" >= ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '-3 hours')::timestamp -
    interval '-3 hours') AND jobs_1."local" < ((((pg_catalog.now()::timestamp) - (('01:00:00')::interval)) + interval '-3
    hours')::timestamp - interval '-3 hours') + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."local" LIMIT 1)))
    * 1e6)::int8::text], NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND (jobs_1."local" < ((SELECT (localtimestamp) -
    (('01:00:00')::interval) AS c1)))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (jobs_1."done" = ANY((ARRAY[(true), (false)]))) AND (jobs_1."local" < ((SELECT (localtimestamp) -
    (('01:00:00')::interval) AS c1))) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1
    > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unindexed
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE (jobs_1."noted" < (now())) AND
    (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- rows that fall due
    (SELECT 0, 1::int8, ARRAY[jobs_1."id"::text]::text[], NULL::text, NULL::text, NULL::text[] FROM public.jobs jobs_1 WHERE
    jobs_1."noted" >= least(((($2::text[])[1]::timestamptz)), (pg_catalog.now()), (pg_catalog.now()) -
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') AND jobs_1."noted"
    < greatest(((($2::text[])[1]::timestamptz)), (pg_catalog.now()), ((($2::text[])[1]::timestamptz)) +
    pg_catalog.date_part('epoch', (pg_catalog.now() - (($2::text[])[1]::timestamptz))) * interval '1 s') ORDER BY
    jobs_1."noted" LIMIT 10000)
    UNION ALL SELECT 1, 1::int8, ARRAY[(pg_catalog.date_part('epoch', pg_catalog.now()) * 1e6)::int8::text,
    (pg_catalog.date_part('epoch', least(NULL::interval, (SELECT jobs_1."noted"::timestamptz -
    (pg_catalog.now())::timestamptz FROM public.jobs jobs_1 WHERE jobs_1."noted" >= (pg_catalog.now()) AND jobs_1."noted" <
    (pg_catalog.now()) + ($3::text[])[1]::float8 * interval '1 s' ORDER BY jobs_1."noted" LIMIT 1))) * 1e6)::int8::text],
    NULL::text, NULL::text, NULL::text[] WHERE $2::text[] <> $3::text[]
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (jobs_1."noted" < (now()))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE (jobs_1."noted" < (now())) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <= 'high'::int8))) q_0 WHERE
    ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == ranged
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs jobs_1 WHERE ((tstzrange(jobs_1."began",
    jobs_1."noted")) @> (now())) AND (jobs_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS
    NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE ((tstzrange(jobs_1."began", jobs_1."noted")) @> (now()))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT jobs_1."id" AS c1 FROM public.jobs
    jobs_1 WHERE ((tstzrange(jobs_1."began", jobs_1."noted")) @> (now())) AND ((jobs_1."id" > 'low'::int8 AND jobs_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

