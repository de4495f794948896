-- The rules and sinks whose events go nowhere.
SELECT json_build_object(
    'has_sinks', EXISTS (SELECT FROM invariant.sinks),
    'unheard', array(SELECT name FROM invariant.status WHERE sinks = '{}' AND state <> 'paused' ORDER BY name),
    'troubled', array(SELECT to_json(s) FROM invariant.sinks s WHERE state <> 'ok' ORDER BY name))
