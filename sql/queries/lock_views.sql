-- Locks the views that an upgrade replaces, each before those beneath it and before any table, which is the
-- order in which users' calls take them. LOCK would take their tables too.
DO $do$
DECLARE
    view regclass;
BEGIN
    FOR view IN
        SELECT to_regclass('invariant.' || name)
        FROM unnest('{points, holds, acknowledged_changes, status, sinks, _undelivered, _alerts, _outlets, violations, _violations, _rows, _silences, _rules, events, deliveries, remotes, _remotes, monitor}'::text[]) name
    LOOP
        CONTINUE WHEN view IS NULL;
        EXECUTE format('ALTER VIEW %s RESET (security_barrier)', view);
    END LOOP;
END
$do$
