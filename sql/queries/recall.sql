-- The facts that the question $1 has brought to this role, on this version of the server.
SELECT rule, version, facts, stamps, plan FROM invariant.rule_facts
WHERE asker = concat_ws(' ', $1::text, current_user, current_setting('server_version_num'))
