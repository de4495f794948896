-- == unverified
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1 WHERE (NOT (EXISTS (SELECT FROM
    (public.emails e_3 JOIN public.verified v_4 ON (v_4."address" = (lower(e_3."address")))) WHERE (e_3."user_id" =
    u_1."id")))) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "address") v_4,
    LATERAL (SELECT e_3."user_id" AS v1 FROM LATERAL (SELECT * FROM public.emails e_3 WHERE (lower(e_3."address")) =
    v_4."address" OFFSET 0) e_3) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1 WHERE (NOT (EXISTS (SELECT FROM
    (public.emails e_3 JOIN public.verified v_4 ON (v_4."address" = (lower(e_3."address")))) WHERE (e_3."user_id" =
    u_1."id")))) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM (public.emails e_3 JOIN public.verified v_4 ON (v_4."address" = (lower(e_3."address"))))
    WHERE (e_3."user_id" = u_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM (public.emails e_3 JOIN public.verified v_4 ON (v_4."address" = (lower(e_3."address"))))
    WHERE (e_3."user_id" = u_1."id")))) AND ((u_1."id" > 'low'::int8 AND u_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 >
    'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unverified_either
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1 WHERE (NOT (EXISTS (SELECT FROM
    (public.emails e_3 JOIN public.verified v_4 ON ((upper(v_4."address")) = (upper(e_3."address")))) WHERE (e_3."user_id" =
    u_1."id")))) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "address") v_4,
    LATERAL (SELECT e_3."user_id" AS v1 FROM LATERAL (SELECT * FROM public.emails e_3 WHERE (upper(e_3."address")) =
    (upper(v_4."address")) OFFSET 0) e_3) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1 WHERE (NOT (EXISTS (SELECT FROM
    (public.emails e_3 JOIN public.verified v_4 ON ((upper(v_4."address")) = (upper(e_3."address")))) WHERE (e_3."user_id" =
    u_1."id")))) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q
    ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM (public.emails e_3 JOIN public.verified v_4 ON ((upper(v_4."address")) =
    (upper(e_3."address")))) WHERE (e_3."user_id" = u_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM (public.emails e_3 JOIN public.verified v_4 ON ((upper(v_4."address")) =
    (upper(e_3."address")))) WHERE (e_3."user_id" = u_1."id")))) AND ((u_1."id" > 'low'::int8 AND u_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == banned
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2 FROM (SELECT gifts_2."sender" AS c1, gifts_2."item"
    AS c2 FROM public.gifts gifts_2 WHERE (gifts_2."sender" = (_key.v1))) arm_1 WHERE (arm_1.c1 = (_key.v1)) UNION SELECT
    arm_4.c1 AS c1, arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS c1, gifts_5."item" AS c2 FROM public.gifts gifts_5
    WHERE (gifts_5."receiver" = (_key.v1))) arm_4 WHERE (arm_4.c1 = (_key.v1))) e_7 JOIN public.items i_8 ON (i_8."id" =
    e_7.c2)) WHERE i_8."banned" AND (e_7.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2 FROM (SELECT gifts_2."sender" AS c1, gifts_2."item"
    AS c2 FROM public.gifts gifts_2 WHERE (gifts_2."sender" = (_key.v1))) arm_1 WHERE (arm_1.c1 = (_key.v1)) UNION SELECT
    arm_4.c1 AS c1, arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS c1, gifts_5."item" AS c2 FROM public.gifts gifts_5
    WHERE (gifts_5."receiver" = (_key.v1))) arm_4 WHERE (arm_4.c1 = (_key.v1))) e_7 JOIN public.items i_8 ON (i_8."id" =
    e_7.c2)) WHERE i_8."banned" AND (e_7.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2 FROM (SELECT gifts_2."sender" AS c1, gifts_2."item"
    AS c2 FROM public.gifts gifts_2) arm_1 UNION SELECT arm_4.c1 AS c1, arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS
    c1, gifts_5."item" AS c2 FROM public.gifts gifts_5) arm_4) e_7 JOIN public.items i_8 ON (i_8."id" = e_7.c2)) WHERE
    i_8."banned" AND (e_7.c1 IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") i_8,
    LATERAL (SELECT gifts_2."sender" AS v1 FROM LATERAL (SELECT * FROM public.gifts gifts_2 WHERE gifts_2."item" = i_8."id"
    OFFSET 0) gifts_2 UNION ALL SELECT gifts_5."receiver" AS v1 FROM LATERAL (SELECT * FROM public.gifts gifts_5 WHERE
    gifts_5."item" = i_8."id" OFFSET 0) gifts_5) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2 FROM (SELECT gifts_2."sender" AS c1, gifts_2."item"
    AS c2 FROM public.gifts gifts_2 WHERE (gifts_2."sender" = (_key.v1))) arm_1 WHERE (arm_1.c1 = (_key.v1)) UNION SELECT
    arm_4.c1 AS c1, arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS c1, gifts_5."item" AS c2 FROM public.gifts gifts_5
    WHERE (gifts_5."receiver" = (_key.v1))) arm_4 WHERE (arm_4.c1 = (_key.v1))) e_7 JOIN public.items i_8 ON (i_8."id" =
    e_7.c2)) WHERE i_8."banned" AND (e_7.c1 = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who") r)::text AS data,
    ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2 FROM (SELECT gifts_2."sender" AS c1, gifts_2."item"
    AS c2 FROM public.gifts gifts_2) arm_1 UNION SELECT arm_4.c1 AS c1, arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS
    c1, gifts_5."item" AS c2 FROM public.gifts gifts_5) arm_4) e_7 JOIN public.items i_8 ON (i_8."id" = e_7.c2)) WHERE
    i_8."banned" AND (e_7.c1 IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "who")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT e_7.c1 AS c1 FROM ((SELECT arm_1.c1 AS c1, arm_1.c2 AS c2
    FROM (SELECT gifts_2."sender" AS c1, gifts_2."item" AS c2 FROM public.gifts gifts_2) arm_1 UNION SELECT arm_4.c1 AS c1,
    arm_4.c2 AS c2 FROM (SELECT gifts_5."receiver" AS c1, gifts_5."item" AS c2 FROM public.gifts gifts_5) arm_4) e_7 JOIN
    public.items i_8 ON (i_8."id" = e_7.c2)) WHERE i_8."banned") q_0) q(c1, c2, c3) LIMIT 100000) q

-- == namesakes
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS c1, g_1."sender" AS c2 FROM public.gifts
    g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1 FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT
    users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5 WHERE (users_5."id" = g_1."sender")) sub_4 JOIN
    LATERAL (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users users_7 WHERE (users_7."name" = sub_4.c2) GROUP
    BY users_7."name" HAVING ((count(*)) > (1))) sub_6 ON (sub_4.c2 = sub_6.c2)) WHERE (sub_4.c1 = g_1."sender"))
    regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) sub_9 JOIN LATERAL (SELECT NULL::text AS c1, users_12."name" IS NULL AS c2
    FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = sub_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) sub_11 ON (sub_9.c2 = sub_11.c2)) WHERE (sub_9.c1
    = g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 WHERE (g_1."sender" =
    regrouped_16.c1) AND (regrouped_16.c1 = g_1."sender"))) AND (g_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS c1, g_1."sender" AS c2 FROM public.gifts
    g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1 FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT
    users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5 WHERE (users_5."id" = g_1."sender")) sub_4 JOIN
    LATERAL (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users users_7 WHERE (users_7."name" = sub_4.c2) GROUP
    BY users_7."name" HAVING ((count(*)) > (1))) sub_6 ON (sub_4.c2 = sub_6.c2)) WHERE (sub_4.c1 = g_1."sender"))
    regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) sub_9 JOIN LATERAL (SELECT NULL::text AS c1, users_12."name" IS NULL AS c2
    FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = sub_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) sub_11 ON (sub_9.c2 = sub_11.c2)) WHERE (sub_9.c1
    = g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 WHERE (g_1."sender" =
    regrouped_16.c1) AND (regrouped_16.c1 = g_1."sender"))) AND (g_1."sender" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_7,
    LATERAL (SELECT users_5."id" AS v1 FROM LATERAL (SELECT * FROM public.users users_5 WHERE users_5."name" =
    users_7."name" OFFSET 0) users_5) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS c1, g_1."sender" AS c2 FROM public.gifts
    g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1 FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT
    users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5 WHERE (users_5."id" = g_1."sender")) sub_4 JOIN
    LATERAL (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users users_7 WHERE (users_7."name" = sub_4.c2) GROUP
    BY users_7."name" HAVING ((count(*)) > (1))) sub_6 ON (sub_4.c2 = sub_6.c2)) WHERE (sub_4.c1 = g_1."sender"))
    regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) sub_9 JOIN LATERAL (SELECT NULL::text AS c1, users_12."name" IS NULL AS c2
    FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = sub_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) sub_11 ON (sub_9.c2 = sub_11.c2)) WHERE (sub_9.c1
    = g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 WHERE (g_1."sender" =
    regrouped_16.c1) AND (regrouped_16.c1 = g_1."sender"))) AND (g_1."sender" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 3, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_12,
    LATERAL (SELECT users_10."id" AS v1 FROM LATERAL (SELECT * FROM public.users users_10 WHERE (users_10."name" IS NULL) =
    (users_12."name" IS NULL) AND (users_10."name" IS NULL) OFFSET 0) users_10) _found WHERE true AND (users_12."name" IS
    NULL)) _key
    LEFT JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS c1, g_1."sender" AS c2 FROM public.gifts
    g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1 FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT
    users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5 WHERE (users_5."id" = g_1."sender")) sub_4 JOIN
    LATERAL (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users users_7 WHERE (users_7."name" = sub_4.c2) GROUP
    BY users_7."name" HAVING ((count(*)) > (1))) sub_6 ON (sub_4.c2 = sub_6.c2)) WHERE (sub_4.c1 = g_1."sender"))
    regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) sub_9 JOIN LATERAL (SELECT NULL::text AS c1, users_12."name" IS NULL AS c2
    FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = sub_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) sub_11 ON (sub_9.c2 = sub_11.c2)) WHERE (sub_9.c1
    = g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 WHERE (g_1."sender" =
    regrouped_16.c1) AND (regrouped_16.c1 = g_1."sender"))) AND (g_1."sender" = (_key.v1))) q_0 WHERE (q_0.c2 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS
    c1, g_1."sender" AS c2 FROM public.gifts g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1
    FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5) sub_4 JOIN
    (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users users_7 GROUP BY users_7."name" HAVING ((count(*)) >
    (1))) sub_6 ON (sub_4.c2 = sub_6.c2))) regrouped_8 UNION ALL SELECT regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL)) sub_9 JOIN (SELECT NULL::text AS c1, users_12."name" IS NULL AS c2 FROM public.users users_12 WHERE
    (users_12."name" IS NULL) GROUP BY users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) sub_11 ON
    (sub_9.c2 = sub_11.c2))) regrouped_13) regrouped_16 WHERE (g_1."sender" = regrouped_16.c1)))) q_0) q(c1, c2, c3) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values
    FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT g_1."id" AS
    c1, g_1."sender" AS c2 FROM public.gifts g_1 WHERE (EXISTS (SELECT NULL::text AS c1 FROM (SELECT regrouped_8.c1 AS c1
    FROM (SELECT sub_4.c1 AS c1 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5 WHERE
    (users_5."id" = g_1."sender")) sub_4 JOIN LATERAL (SELECT NULL::text AS c1, users_7."name" AS c2 FROM public.users
    users_7 WHERE (users_7."name" = sub_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) sub_6 ON (sub_4.c2 =
    sub_6.c2)) WHERE (sub_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1 FROM (SELECT sub_9.c1 AS c1 FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM
    public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" = g_1."sender")) sub_9 JOIN LATERAL (SELECT
    NULL::text AS c1, users_12."name" IS NULL AS c2 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND
    ((users_12."name" IS NULL) = sub_9.c2) GROUP BY users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1)))
    sub_11 ON (sub_9.c2 = sub_11.c2)) WHERE (sub_9.c1 = g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender"))
    regrouped_16 WHERE (g_1."sender" = regrouped_16.c1) AND (regrouped_16.c1 = g_1."sender"))) AND ((g_1."id" > 'low'::int8
    AND g_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100)
    q

-- == namesakes_joined
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1,
    regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM
    public.users users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2,
    users_7."name" AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING
    ((count(*)) > (1))) d_6 ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 =
    g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS
    NULL AS c3 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 =
    g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))
    WHERE (g_1."item" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT
    g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1, regrouped_8.c2
    AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users
    users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_7."name"
    AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6
    ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2 FROM ((SELECT users_10."id" AS c1,
    users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" =
    g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM
    public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY users_12."name",
    (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 = g_1."sender"))
    regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender")) WHERE (g_1."item"
    IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") users_5,
    LATERAL (SELECT g_1."item" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_1 WHERE g_1."sender" = users_5."id" OFFSET
    0) g_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1,
    regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM
    public.users users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2,
    users_7."name" AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING
    ((count(*)) > (1))) d_6 ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 =
    g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS
    NULL AS c3 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 =
    g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))
    WHERE (g_1."item" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT
    g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1, regrouped_8.c2
    AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users
    users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_7."name"
    AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6
    ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2 FROM ((SELECT users_10."id" AS c1,
    users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" =
    g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM
    public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY users_12."name",
    (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 = g_1."sender"))
    regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender")) WHERE (g_1."item"
    IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_7,
    LATERAL (SELECT g_1."item" AS v1 FROM LATERAL (SELECT * FROM public.users users_5 WHERE users_5."name" = users_7."name"
    OFFSET 0) users_5, LATERAL (SELECT * FROM public.gifts g_1 WHERE g_1."sender" = users_5."id" OFFSET 0) g_1) _found WHERE
    true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1,
    regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM
    public.users users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2,
    users_7."name" AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING
    ((count(*)) > (1))) d_6 ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 =
    g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS
    NULL AS c3 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 =
    g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))
    WHERE (g_1."item" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT
    g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1, regrouped_8.c2
    AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users
    users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_7."name"
    AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6
    ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2 FROM ((SELECT users_10."id" AS c1,
    users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" =
    g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM
    public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY users_12."name",
    (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 = g_1."sender"))
    regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender")) WHERE (g_1."item"
    IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 3, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($5::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") users_10,
    LATERAL (SELECT g_1."item" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_1 WHERE g_1."sender" = users_10."id" OFFSET
    0) g_1) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1,
    regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM
    public.users users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2,
    users_7."name" AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING
    ((count(*)) > (1))) d_6 ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 =
    g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS
    NULL AS c3 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 =
    g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))
    WHERE (g_1."item" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT
    g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1, regrouped_8.c2
    AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users
    users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_7."name"
    AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6
    ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2 FROM ((SELECT users_10."id" AS c1,
    users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" =
    g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM
    public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY users_12."name",
    (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 = g_1."sender"))
    regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender")) WHERE (g_1."item"
    IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 4, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($6::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.text AS "name") users_12,
    LATERAL (SELECT g_1."item" AS v1 FROM LATERAL (SELECT * FROM public.users users_10 WHERE (users_10."name" IS NULL) =
    (users_12."name" IS NULL) AND (users_10."name" IS NULL) OFFSET 0) users_10, LATERAL (SELECT * FROM public.gifts g_1
    WHERE g_1."sender" = users_10."id" OFFSET 0) g_1) _found WHERE true AND (users_12."name" IS NULL)) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n")
    r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT
    DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1,
    regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM
    public.users users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2,
    users_7."name" AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING
    ((count(*)) > (1))) d_6 ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 =
    g_1."sender") UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2
    FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS
    NULL) AND (users_10."id" = g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS
    NULL AS c3 FROM public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY
    users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 =
    g_1."sender")) regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))
    WHERE (g_1."item" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT NULL UNION ALL SELECT
    NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2 AS "n") r)::text AS data,
    ARRAY[q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT
    g_1."item" AS c1, regrouped_16.c2 AS c2 FROM (public.gifts g_1 JOIN LATERAL (SELECT regrouped_8.c1 AS c1, regrouped_8.c2
    AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users
    users_5 WHERE (users_5."id" = g_1."sender")) d_4 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_7."name"
    AS c3 FROM public.users users_7 WHERE (users_7."name" = d_4.c2) GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6
    ON (d_4.c2 = d_6.c3)) WHERE (d_4.c1 = g_1."sender")) regrouped_8 WHERE (regrouped_8.c1 = g_1."sender") UNION ALL SELECT
    regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2 AS c2 FROM ((SELECT users_10."id" AS c1,
    users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name" IS NULL) AND (users_10."id" =
    g_1."sender")) d_9 JOIN LATERAL (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM
    public.users users_12 WHERE (users_12."name" IS NULL) AND ((users_12."name" IS NULL) = d_9.c2) GROUP BY users_12."name",
    (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON (d_9.c2 = d_11.c3)) WHERE (d_9.c1 = g_1."sender"))
    regrouped_13 WHERE (regrouped_13.c1 = g_1."sender")) regrouped_16 ON (regrouped_16.c1 = g_1."sender")) WHERE (g_1."item"
    IS NULL)) q_0 WHERE (q_0.c1 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "item", q.c2
    AS "n") r)::text AS data, ARRAY[q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_0.c1 AS c1, q_0.c2 AS c2, q_0.c1 AS c3 FROM (SELECT DISTINCT g_1."item" AS c1, regrouped_16.c2 AS c2 FROM
    (public.gifts g_1 JOIN (SELECT regrouped_8.c1 AS c1, regrouped_8.c2 AS c2 FROM (SELECT d_4.c1 AS c1, d_6.c2 AS c2 FROM
    ((SELECT users_5."id" AS c1, users_5."name" AS c2 FROM public.users users_5) d_4 JOIN (SELECT NULL::text AS c1, count(*)
    AS c2, users_7."name" AS c3 FROM public.users users_7 GROUP BY users_7."name" HAVING ((count(*)) > (1))) d_6 ON (d_4.c2
    = d_6.c3))) regrouped_8 UNION ALL SELECT regrouped_13.c1 AS c1, regrouped_13.c2 AS c2 FROM (SELECT d_9.c1 AS c1, d_11.c2
    AS c2 FROM ((SELECT users_10."id" AS c1, users_10."name" IS NULL AS c2 FROM public.users users_10 WHERE (users_10."name"
    IS NULL)) d_9 JOIN (SELECT NULL::text AS c1, count(*) AS c2, users_12."name" IS NULL AS c3 FROM public.users users_12
    WHERE (users_12."name" IS NULL) GROUP BY users_12."name", (users_12."name" IS NULL) HAVING ((count(*)) > (1))) d_11 ON
    (d_9.c2 = d_11.c3))) regrouped_13) regrouped_16 ON (regrouped_16.c1 = g_1."sender"))) q_0) q(c1, c2, c3) LIMIT 100000) q

-- == nothing_allowed
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data,
    ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM
    (public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id") AND (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT items_4."id" AS c1 FROM public.items items_4 WHERE (NOT items_4."banned")) sub_3 WHERE (g_2."item" =
    sub_3.c1)))) WHERE (g_2."id" IS NULL) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") items_4,
    LATERAL (SELECT g_2."sender" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_2 WHERE g_2."item" = items_4."id" OFFSET
    0) g_2) _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS
    data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM
    (public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id") AND (EXISTS (SELECT NULL::text AS c1 FROM
    (SELECT items_4."id" AS c1 FROM public.items items_4 WHERE (NOT items_4."banned")) sub_3 WHERE (g_2."item" =
    sub_3.c1)))) WHERE (g_2."id" IS NULL) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT u_1."id" AS c1 FROM (public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id") AND
    (EXISTS (SELECT NULL::text AS c1 FROM (SELECT items_4."id" AS c1 FROM public.items items_4 WHERE (NOT items_4."banned"))
    sub_3 WHERE (g_2."item" = sub_3.c1)))) WHERE (g_2."id" IS NULL)) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text
    AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1
    AS c2 FROM (SELECT u_1."id" AS c1 FROM (public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id") AND
    (EXISTS (SELECT NULL::text AS c1 FROM (SELECT items_4."id" AS c1 FROM public.items items_4 WHERE (NOT items_4."banned"))
    sub_3 WHERE (g_2."item" = sub_3.c1)))) WHERE (g_2."id" IS NULL) AND ((u_1."id" > 'low'::int8 AND u_1."id" <=
    'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

-- == heavy
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT
    p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1 JOIN public.gifts g_2 ON (g_2."id" = p_1."gift_id"))
    JOIN public.users u_3 ON (u_3."id" = g_2."sender")) WHERE (p_1."gift_id" = (_key.v1)) GROUP BY u_3."abroad",
    p_1."gift_id" HAVING ((sum(p_1."weight")) > (20))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::bool AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT
    p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1 JOIN public.gifts g_2 ON (g_2."id" = p_1."gift_id"))
    JOIN public.users u_3 ON (u_3."id" = g_2."sender")) WHERE (u_3."abroad" = (_key.v1)) GROUP BY u_3."abroad",
    p_1."gift_id" HAVING ((sum(p_1."weight")) > (20))) q_0 WHERE (q_0.c2 = (_key.v1))) q(c1, c2, c3) WHERE _key.v1 IS NOT
    NULL UNION ALL SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT
    p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1 JOIN public.gifts g_2 ON (g_2."id" = p_1."gift_id"))
    JOIN public.users u_3 ON (u_3."id" = g_2."sender")) WHERE (u_3."abroad" IS NULL) GROUP BY u_3."abroad", p_1."gift_id"
    HAVING ((sum(p_1."weight")) > (20))) q_0 WHERE (q_0.c2 IS NULL)) q(c1, c2, c3) WHERE _key.v1 IS NULL OFFSET 0) q ON true
    UNION ALL SELECT 2, _key.n, ARRAY[_key.v1::text]::text[], q.* FROM (SELECT DISTINCT _in.n, _found.* FROM ROWS FROM
    (pg_catalog.unnest($4::text[])) WITH ORDINALITY _in(v1, n), LATERAL (SELECT _in.v1::pg_catalog.int4 AS "id") u_3,
    LATERAL (SELECT g_2."id" AS v1 FROM LATERAL (SELECT * FROM public.gifts g_2 WHERE g_2."sender" = u_3."id" OFFSET 0) g_2)
    _found WHERE true) _key
    LEFT JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id") r)::text
    AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM
    (SELECT p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1 JOIN public.gifts g_2 ON (g_2."id" =
    p_1."gift_id")) JOIN public.users u_3 ON (u_3."id" = g_2."sender")) WHERE (p_1."gift_id" = (_key.v1)) GROUP BY
    u_3."abroad", p_1."gift_id" HAVING ((sum(p_1."weight")) > (20))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1, c2, c3) WHERE
    _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1
    JOIN public.gifts g_2 ON (g_2."id" = p_1."gift_id")) JOIN public.users u_3 ON (u_3."id" = g_2."sender")) GROUP BY
    u_3."abroad", p_1."gift_id" HAVING ((sum(p_1."weight")) > (20))) q_0) q(c1, c2, c3) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "gift_id")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2, q_0.c2 AS c3 FROM (SELECT p_1."gift_id" AS c1, u_3."abroad" AS c2 FROM ((public.parts p_1
    JOIN public.gifts g_2 ON (g_2."id" = p_1."gift_id")) JOIN public.users u_3 ON (u_3."id" = g_2."sender")) WHERE
    ((p_1."gift_id" > 'low'::int8 AND p_1."gift_id" <= 'high'::int8)) GROUP BY u_3."abroad", p_1."gift_id" HAVING
    ((sum(p_1."weight")) > (20))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2, c3) LIMIT 100) q

-- == padded
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0)
    AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3 FROM (SELECT u_1."name" AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM
    ((public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id")) JOIN public.items i_3 ON (i_3."id" =
    (COALESCE(g_2."item", (0))))) WHERE i_3."banned" AND (u_1."id" = (_key.v1))) inner_5 WHERE (inner_5.c2 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
    UNION ALL SELECT 1, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($3::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest") r)::text AS
    data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0)
    AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3 FROM (SELECT u_1."name" AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM
    ((public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id")) JOIN public.items i_3 ON (i_3."id" =
    (COALESCE(g_2."item", (0))))) WHERE i_3."banned" AND (i_3."id" = (_key.v1))) inner_5 WHERE (inner_5.c3 = (_key.v1)))
    q(c1, c2, c3) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- last step
    WITH _inner AS MATERIALIZED (SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0) AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3, inner_5.c1 AS c4 FROM
    (SELECT u_1."name" AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM ((public.users u_1 LEFT JOIN public.gifts g_2 ON
    (g_2."sender" = u_1."id")) JOIN public.items i_3 ON (i_3."id" = (COALESCE(g_2."item", (0))))) WHERE i_3."banned" AND
    (u_1."id" = (_key.v1))) inner_5 WHERE (inner_5.c2 = (_key.v1))) q WHERE _key.v1 IS NOT NULL OFFSET 0) q
    UNION ALL SELECT q.* FROM (SELECT DISTINCT _in.v1::int8 AS v1 FROM ROWS FROM (pg_catalog.unnest($3::text[])) WITH
    ORDINALITY _in(v1, n)) _key, LATERAL (SELECT q.c4, q.c1 AS digest FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0) AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3, inner_5.c1 AS c4 FROM
    (SELECT u_1."name" AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM ((public.users u_1 LEFT JOIN public.gifts g_2 ON
    (g_2."sender" = u_1."id")) JOIN public.items i_3 ON (i_3."id" = (COALESCE(g_2."item", (0))))) WHERE i_3."banned" AND
    (i_3."id" = (_key.v1))) inner_5 WHERE (inner_5.c3 = (_key.v1))) q WHERE GREATEST((q.c2 IS NULL)::int * 2) >
    GREATEST((q.c3 IS NULL)::int * 2) AND _key.v1 IS NOT NULL OFFSET 0) q)
    SELECT 0, 1::int8, NULL::text[], q.* FROM (SELECT NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1
    AS "name") r)::text AS data, ARRAY[]::text[] AS values FROM (SELECT q_0.c1 AS c1 FROM (SELECT DISTINCT inner_5.c1 AS c1
    FROM LATERAL (SELECT * FROM _inner f(c1)) inner_5(c1)) q_0) q(c1)) q
    UNION ALL SELECT 1, 1, ARRAY[coalesce(sum(digest), 0)::text], NULL, NULL, NULL FROM _inner
-- complete
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0) AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3 FROM (SELECT u_1."name"
    AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM ((public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id"))
    JOIN public.items i_3 ON (i_3."id" = (COALESCE(g_2."item", (0))))) WHERE i_3."banned") inner_5) q(c1, c2, c3) LIMIT
    100000) q
-- a page
    SELECT 0, q.total, NULL::text[], NULL::text AS key, (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "digest")
    r)::text AS data, ARRAY[q.c2::text, q.c3::text]::text[] AS values FROM (SELECT *, count(*) OVER () AS total FROM (SELECT
    pg_catalog.hashtextextended(ROW(inner_5.c1)::text, 0) AS c1, inner_5.c2 AS c2, inner_5.c3 AS c3 FROM (SELECT u_1."name"
    AS c1, u_1."id" AS c2, i_3."id" AS c3 FROM ((public.users u_1 LEFT JOIN public.gifts g_2 ON (g_2."sender" = u_1."id"))
    JOIN public.items i_3 ON (i_3."id" = (COALESCE(g_2."item", (0))))) WHERE i_3."banned" AND ((u_1."id" > 'low'::int8 AND
    u_1."id" <= 'high'::int8))) inner_5 WHERE ((inner_5.c2 > 'low'::int8 AND inner_5.c2 <= 'high'::int8))) q(c1, c2, c3)
    LIMIT 100) q

-- == above_average
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT parts_1."id" AS c1 FROM public.parts parts_1 WHERE ((parts_1."weight"::numeric)
    > ((SELECT avg(items_3."id") AS c1 FROM public.items items_3))) AND (parts_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 =
    (_key.v1))) q(c1, c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT parts_1."id" AS c1 FROM public.parts
    parts_1 WHERE ((parts_1."weight"::numeric) > ((SELECT avg(items_3."id") AS c1 FROM public.items items_3)))) q_0) q(c1,
    c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT parts_1."id" AS c1 FROM public.parts
    parts_1 WHERE ((parts_1."weight"::numeric) > ((SELECT avg(items_3."id") AS c1 FROM public.items items_3))) AND
    ((parts_1."id" > 'low'::int8 AND parts_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <=
    'high'::int8))) q(c1, c2) LIMIT 100) q

-- == unequal
-- slices
    SELECT 0, _key.n, NULL::text[], q.* FROM (SELECT _in.n, _in.v1::int8 AS v1 FROM ROWS FROM
    (pg_catalog.unnest($2::text[])) WITH ORDINALITY _in(v1, n) OFFSET 0) _key
    JOIN LATERAL (SELECT (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1 WHERE (NOT (EXISTS (SELECT FROM
    public.gifts g_3 WHERE (g_3."sender" > u_1."id")))) AND (u_1."id" = (_key.v1))) q_0 WHERE (q_0.c1 = (_key.v1))) q(c1,
    c2) WHERE _key.v1 IS NOT NULL OFFSET 0) q ON true
-- complete
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM public.gifts g_3 WHERE (g_3."sender" > u_1."id"))))) q_0) q(c1, c2) LIMIT 100000) q
-- a page
    SELECT 0, q.total, NULL::text[], (SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS key, (SELECT
    pg_catalog.to_jsonb(r.*) FROM (SELECT q.c1 AS "id") r)::text AS data, ARRAY[q.c2::text]::text[] AS values FROM (SELECT
    *, count(*) OVER () AS total FROM (SELECT q_0.c1 AS c1, q_0.c1 AS c2 FROM (SELECT u_1."id" AS c1 FROM public.users u_1
    WHERE (NOT (EXISTS (SELECT FROM public.gifts g_3 WHERE (g_3."sender" > u_1."id")))) AND ((u_1."id" > 'low'::int8 AND
    u_1."id" <= 'high'::int8))) q_0 WHERE ((q_0.c1 > 'low'::int8 AND q_0.c1 <= 'high'::int8))) q(c1, c2) LIMIT 100) q

