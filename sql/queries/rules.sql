-- The current rules, or the one named $1.
SELECT json_build_object(
    'id', id, 'version', version, 'paused', paused, 'pauses', pauses, 'name', name, 'kind', kind,
    'body', body, 'bound', bound, 'threshold', threshold, 'key', key,
    'grace', coalesce(extract(epoch FROM grace) * 1e6, 0)::bigint,
    'resolve_after', (extract(epoch FROM resolve_after) * 1e6)::bigint,
    'error_grace', (extract(epoch FROM error_grace) * 1e6)::bigint,
    'recheck', (extract(epoch FROM recheck) * 1e6)::bigint,
    'materialize', materialize, 'search_path', search_path, 'time_zone', time_zone, 'date_style', date_style,
    'interval_style', interval_style, 'param_types', param_types, 'hold_body', hold_body, 'evidence', evidence,
    'change', change, 'settings', settings)
FROM invariant._rules
WHERE $1::text IS NULL OR name = $1
ORDER BY id
