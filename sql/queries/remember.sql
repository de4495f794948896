-- Keeps the facts $2 that the question $1 has brought.
WITH unhurried AS (SELECT set_config('synchronous_commit', 'off', true))
INSERT INTO invariant.rule_facts
SELECT rule, version, concat_ws(' ', $1::text, current_user, current_setting('server_version_num')), facts, '{}', stamps, plan
FROM unhurried, json_to_recordset($2::json) given(rule bigint, version bigint, facts text, stamps text[], plan text)
ON CONFLICT (rule) DO UPDATE
SET (version, asker, facts, stamps, plan) = (excluded.version, excluded.asker, excluded.facts, excluded.stamps, excluded.plan)
