-- The current rules, or the one named $1.
SELECT json_build_object(
    'id', r.id, 'version', r.version, 'paused', r.paused, 'pauses', r.pauses, 'name', r.name, 'kind', d.kind,
    'body', d.body, 'bound', d.bound, 'threshold', d.threshold, 'key', d.key,
    'grace', (extract(epoch FROM d.grace) * 1e6)::bigint,
    'resolve_after', (extract(epoch FROM d.resolve_after) * 1e6)::bigint,
    'recheck', (extract(epoch FROM d.recheck) * 1e6)::bigint,
    'materialize', d.materialize, 'search_path', d.search_path, 'time_zone', d.time_zone, 'date_style', d.date_style,
    'param_types', d.param_types, 'hold_body', d.hold_body)
FROM invariant.rule r JOIN invariant.definition d USING (version)
WHERE $1::text IS NULL OR r.name = $1
ORDER BY r.id
