-- What a silence holds back, and what sinks are told at its end. Only the leader calls these.
--
-- For the monitor, a silence lasts until a sync has been answered after its end. So what was broken and
-- mended during it is told to no one, even if the monitor is behind.

CREATE OR REPLACE FUNCTION invariant._silence_horizon() RETURNS timestamptz
LANGUAGE plpgsql AS $fn$
DECLARE
    -- A long first read, or a stream that has stalled, must not prolong a silence by more than this.
    overdue constant timestamptz := clock_timestamp() - interval '10 s';
BEGIN
    RETURN coalesce((SELECT greatest(synced_at, CASE WHEN started_at < overdue THEN overdue END) FROM invariant.progress), '-infinity');
END
$fn$;
COMMENT ON FUNCTION invariant._silence_horizon IS 'Internal: the silences that ended before this are over for the monitor too.';

CREATE OR REPLACE FUNCTION invariant._is_silenced(name text) RETURNS boolean
LANGUAGE plpgsql AS $fn$
BEGIN
    RETURN EXISTS (SELECT FROM invariant._silences s WHERE s.name = $1 AND s.until > (SELECT invariant._silence_horizon()));
END
$fn$;
COMMENT ON FUNCTION invariant._is_silenced IS 'Internal: whether a rule''s events are held back.';

CREATE OR REPLACE FUNCTION invariant._withhold(name text, type text, event bigint, pages boolean) RETURNS boolean
LANGUAGE plpgsql AS $fn$
DECLARE
    opened_by constant text := coalesce(invariant._alert(type), type);
    untold bigint;
BEGIN
    IF NOT EXISTS (SELECT FROM invariant.silencing UNION ALL SELECT FROM invariant.withheld) THEN
        RETURN false;
    END IF;
    -- The end of an alert goes to those who know of its beginning.
    IF type IN ('invariant.resolved', 'invariant.recovered') THEN
        DELETE FROM invariant.withheld w WHERE (w.invariant, w.alert) = (name, opened_by) RETURNING w.opening INTO untold;
        RETURN untold IS NOT NULL;
    END IF;
    INSERT INTO invariant.withheld AS w
    SELECT name, opened_by, CASE type WHEN opened_by THEN event END, event, $4
    WHERE invariant._is_silenced(name) OR EXISTS (SELECT FROM invariant.withheld w WHERE (w.invariant, w.alert) = (name, opened_by))
    ON CONFLICT ON CONSTRAINT withheld_pkey DO UPDATE
    SET opening = coalesce(excluded.opening, w.opening), latest = excluded.latest, pages = w.pages OR excluded.pages;
    RETURN FOUND;
END
$fn$;
COMMENT ON FUNCTION invariant._withhold IS 'Internal: says whether an event of a rule goes to no sink, and notes what they are owed.';

CREATE OR REPLACE FUNCTION invariant._restated(name text) RETURNS jsonb
LANGUAGE sql AS $fn$
    SELECT jsonb_build_object(
        'restated', true, 'row_count', coalesce(s.row_count, cardinality(added)), 'added', added, 'removed', '[]'::jsonb,
        'truncated', coalesce(s.row_count > cardinality(added), true), 'cause', '[]'::jsonb, 'blame', 'unknown')
    FROM invariant.rule r JOIN invariant.rule_state s ON s.rule = r.id,
    LATERAL (SELECT array(SELECT v.data FROM invariant._rows v
                          WHERE v.rule = r.id AND v.acknowledged_at IS NULL AND octet_length(v.data::text) < 14000
                          ORDER BY v.since DESC, v.id LIMIT 100)) newest(added)
    WHERE r.name = $1 AND s.row_count IS DISTINCT FROM 0
$fn$;
COMMENT ON FUNCTION invariant._restated IS 'Internal: the parts of an event''s data that give a rule''s rows as they are now.';

CREATE OR REPLACE FUNCTION invariant._end_silences() RETURNS SETOF bigint
LANGUAGE plpgsql AS $fn$
DECLARE
    owed record;
    told invariant.event;
BEGIN
    FOR owed IN
        DELETE FROM invariant.withheld w USING invariant.rule r JOIN invariant.definition d USING (version)
        WHERE r.name = w.invariant AND NOT invariant._is_silenced(r.name)
        RETURNING r.name, r.version, d.notify, w.pages, coalesce(w.opening, w.latest) AS event, w.opening IS DISTINCT FROM w.latest AS is_outdated
    LOOP
        UPDATE invariant.event e
        SET silenced = false, restated = invariant._for_sinks(
            coalesce(CASE WHEN owed.is_outdated THEN invariant._cut_to_size(e.data || invariant._restated(owed.name)) END, e.data), owed.version)
        WHERE e.id = owed.event RETURNING e.* INTO told;
        CONTINUE WHEN NOT FOUND;
        PERFORM invariant._queue(told, owed.notify, CASE WHEN NOT owed.pages THEN '{webhook, slack}'::text[] END);
        RETURN QUERY UPDATE invariant.delivery d SET queued_at = clock_timestamp() WHERE d.event = owed.event RETURNING d.sink;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant._end_silences IS 'Internal: queues what the silences that are over have held back, and gives its sinks.';

CREATE OR REPLACE FUNCTION invariant._needs_sync() RETURNS boolean
LANGUAGE plpgsql AS $fn$
DECLARE
    since constant timestamptz := greatest(invariant._silence_horizon(), (SELECT asked_at FROM invariant.progress));
BEGIN
    RETURN EXISTS (SELECT FROM invariant.silencing s WHERE s.until > since AND s.until <= clock_timestamp());
END
$fn$;
COMMENT ON FUNCTION invariant._needs_sync IS 'Internal: whether a silence has run out, and the sync that ends it for the monitor is yet to be asked for.';

CREATE OR REPLACE FUNCTION invariant._prune_silences() RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    horizon constant timestamptz := invariant._silence_horizon();
BEGIN
    DELETE FROM invariant.silencing s
    WHERE s.until IS NOT NULL AND (
        s.until <= horizon
        OR EXISTS (SELECT FROM invariant.silencing later WHERE later.rule = s.rule AND later.id > s.id AND later.created_at <= horizon)
        OR EXISTS (SELECT FROM invariant.silencing later WHERE later.rule IS NULL AND later.id > s.id AND later.created_at <= horizon
                                                           AND (s.rule IS NULL OR later.until IS NULL)));
    DELETE FROM invariant.silencing s
    WHERE s.until IS NULL AND NOT EXISTS (
        SELECT FROM invariant.silencing earlier
        WHERE earlier.id < s.id AND earlier.until IS NOT NULL AND (earlier.rule = s.rule) IS NOT FALSE
          AND (s.rule IS NOT NULL OR s.created_at > horizon));
END
$fn$;
COMMENT ON FUNCTION invariant._prune_silences IS 'Internal: removes the silences that are over, and then each "unsilence" that ends none.';
