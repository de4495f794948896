-- What a monitor stored in format 1, as pg_dump printed it: a violated rule with its undelivered event, and a hold.
DELETE FROM invariant.progress;
INSERT INTO invariant.definition OVERRIDING SYSTEM VALUE VALUES (1, '2026-12-21 09:30:49.645383+00', 'negative', 'forbid', 'SELECT id FROM t WHERE n < 0', 'SELECT id FROM t WHERE n < 0
', 0, 0.25, NULL, NULL, 'error', '00:00:00', '00:00:00', NULL, NULL, false, 'public, pg_temp', 'Etc/UTC', 'ISO, MDY', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO invariant.definition OVERRIDING SYSTEM VALUE VALUES (2, '2026-12-21 09:30:49.651478+00', 'there', 'require', 'SELECT FROM t WHERE id = $1', 'SELECT FROM t WHERE id = $1
', 1, 0.25, NULL, NULL, 'error', '00:00:00', '00:00:00', NULL, NULL, false, 'public, pg_temp', 'Etc/UTC', 'ISO, MDY', '{id}', '{integer}', 'SELECT FROM t WHERE id = (_hold.p1)
', 'SELECT ARRAY[_hold.p1::text]::text[], (SELECT count(*) FROM (SELECT FROM (SELECT FROM t WHERE id = (_hold.p1)
) q LIMIT 1) found) FROM jsonb_to_record(jsonb_build_object(''p1'', $1::jsonb -> ''id'')) _hold(p1 integer)', 'a', 'b', 'retry a', NULL);
INSERT INTO invariant.delivery VALUES (1, 1, 'ops', 'pending', 1, 'error sending request: Connection refused (os error 111)', '2026-12-21 09:30:50.961733+00');
INSERT INTO invariant.event VALUES (1, 'invariant.violated', 'negative', NULL, '2026-12-21 09:30:49.712601+00', '{"id": 1, "added": [{"id": 1}], "cause": [], "removed": [], "database": "u", "severity": "error", "invariant": "negative", "row_count": 1, "truncated": false, "description": null}');
INSERT INTO invariant.hold_start VALUES (2, 2, 'there', 'trip', '{"id": 2}', '{2}', true, 1, NULL, '2026-12-21 09:30:49.657709+00', '2116-12-21 09:30:49.657709+00');
INSERT INTO invariant.migration VALUES (1, '2026-12-21 09:30:48.14103+00', '6184852aa90208bda27d6469c29501d4');
INSERT INTO invariant.point VALUES (1, 'trip', 'a', '{"id": 2}', '2026-12-21 09:30:49.655796+00');
INSERT INTO invariant.progress VALUES (true, '7721677414053336616/25334', '0/12CE8C28', '0/12CE6070', '0.1.0', '2026-12-21 09:30:48.236374+00', '1970-01-01 00:00:00+00', 'pginvariant_25334');
INSERT INTO invariant.published VALUES (25563, '13046');
INSERT INTO invariant.rule OVERRIDING SYSTEM VALUE VALUES ('negative', 1, 1, false, 0);
INSERT INTO invariant.rule OVERRIDING SYSTEM VALUE VALUES ('there', 2, 2, false, 0);
INSERT INTO invariant.rule_state VALUES (1, 1, 0, true, true, '2026-12-21 09:30:49.706322+00', NULL, false, NULL, 1, 'stream', NULL, 1, 0, 0, '2026-12-21 09:30:49.706322+00', '{"plan": "c5f7c6286a459102742d0c525791e699", "partial": false, "position": "0/0", "snapshot": {"end": 13047, "open": []}}');
INSERT INTO invariant.rule_state VALUES (2, 2, 0, true, false, '2026-12-21 09:30:49.714162+00', NULL, false, NULL, NULL, 'witness', NULL, 1, 0, 0, '2026-12-21 09:30:49.715691+00', NULL);
INSERT INTO invariant.sink OVERRIDING SYSTEM VALUE VALUES ('ops', 1, 1, 'http://127.0.0.1:1/', 'whsec_AAAAAAAAAAAA', 'webhook');
INSERT INTO invariant.view_row VALUES (1, 0, '{"id": 1}', '{"id": 1}', '{1}', '2026-12-21 09:30:49.706322+00', true);
SELECT pg_catalog.setval('invariant.definition_version_seq', 2, true);
SELECT pg_catalog.setval('invariant.event_id', 1, true);
SELECT pg_catalog.setval('invariant.hold_end_id_seq', 1, false);
SELECT pg_catalog.setval('invariant.rule_id_seq', 2, true);
SELECT pg_catalog.setval('invariant.sink_id_seq', 1, true);
SELECT pg_catalog.setval('invariant.step', 2, true);
