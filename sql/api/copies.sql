-- A copy of a database has the original's sinks and incidents. Its monitor must tell no one until an operator says so.

CREATE OR REPLACE FUNCTION invariant._site() RETURNS text
LANGUAGE sql STABLE AS $fn$
    SELECT oid || '/' || 'invariant.progress'::regclass::oid FROM pg_database WHERE datname = current_database()
$fn$;
COMMENT ON FUNCTION invariant._site IS 'Internal: stays the same in a physical copy and through pg_upgrade, but not in a restore or from a template.';

CREATE OR REPLACE FUNCTION invariant._sign_of_copy(given_hosts text[]) RETURNS text
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    restored constant text := 'it was restored from a dump, or made from a template';
    last record;
    is_reached_as_before boolean;
BEGIN
    SELECT h.*, h.xmin = h.written_by AS is_same_row INTO last FROM invariant.home h;
    IF NOT FOUND THEN -- no monitor has run, so every call for a sink is still an errand
        RETURN (SELECT restored FROM invariant.errand e WHERE e.site <> invariant._site() LIMIT 1);
    END IF;
    IF last.site <> invariant._site() THEN
        RETURN restored;
    ELSIF last.system = (SELECT system_identifier::text FROM pg_control_system()) THEN
        is_reached_as_before := last.instance = pg_postmaster_start_time() OR last.hosts && given_hosts;
    ELSIF last.is_same_row IS NOT TRUE THEN
        RETURN restored;
    ELSE -- After pg_upgrade the port may differ. So may the host, if the monitor was stopped as for an upgrade.
        is_reached_as_before := (SELECT p.alive_at = 'epoch' FROM invariant.progress p) OR EXISTS (
            SELECT FROM unnest(last.hosts) before, unnest(given_hosts) now
            WHERE regexp_replace(before, ':\d+$', '') = regexp_replace(now, ':\d+$', ''));
    END IF;
    RETURN CASE WHEN NOT is_reached_as_before THEN
        format('it is reached at %s, and the original at %s', array_to_string(given_hosts, ', '), array_to_string(last.hosts, ', ')) END;
END
$fn$;
COMMENT ON FUNCTION invariant._sign_of_copy IS 'Internal: what shows that this is not the database on which the last monitor ran, or NULL.';

CREATE OR REPLACE FUNCTION invariant._arrive(given_hosts text[], last_sent jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    last constant invariant.home := (SELECT h FROM invariant.home h);
    sign constant text := invariant._sign_of_copy(given_hosts);
    timeline constant text := left(pg_walfile_name(pg_current_wal_insert_lsn()), 8);
    has_lost_slot constant boolean := EXISTS (
        SELECT FROM invariant.progress p
        WHERE p.slot_kind = 'permanent' AND p.slot NOT IN (SELECT slot_name FROM pg_replication_slots));
BEGIN
    IF sign IS NOT NULL THEN
        -- What was asked of the original says nothing of the copy.
        DELETE FROM invariant.errand e
        WHERE e.site IS DISTINCT FROM invariant._site() OR (e.site, e.instance) = (last.site, last.instance);
        INSERT INTO invariant.sink_state (sink, held) SELECT id, sign FROM invariant.sink
        ON CONFLICT (sink) DO UPDATE SET held = excluded.held;
    END IF;
    IF sign IS NOT NULL OR last.timeline <> timeline OR (has_lost_slot AND last.instance <> pg_postmaster_start_time()) THEN
        PERFORM invariant._doubt_all_incidents(last);
    END IF;
    PERFORM invariant._doubt_forgotten_incidents(last_sent);
    PERFORM invariant._align(s.id, clock_timestamp()) FROM invariant.sink s;

    DELETE FROM invariant.home;
    INSERT INTO invariant.home (system, site, database, instance, timeline, hosts, copy, written_by)
    SELECT system_identifier, invariant._site(), current_database(), pg_postmaster_start_time(), timeline,
           given_hosts || array(SELECT unnest(last.hosts) WHERE sign IS NULL EXCEPT SELECT unnest(given_hosts) LIMIT 32),
           CASE WHEN sign IS NULL THEN last.copy ELSE jsonb_build_object(
               'sign', sign, 'fork', left(gen_random_uuid()::text, 8),
               'sinks', array(SELECT jsonb_build_object('url', url_checksum, 'secret', secret_checksum) FROM invariant.sink)) END,
           pg_current_xact_id()::xid
    FROM pg_control_system();
END
$fn$;
COMMENT ON FUNCTION invariant._arrive IS
'Internal: what a monitor does first when it leads. It holds the sinks of a copy, and doubts what sinks know wherever events may have been lost.';

CREATE OR REPLACE FUNCTION invariant._fork(sink_id bigint, at timestamptz) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    DELETE FROM invariant.incident i WHERE i.sink = sink_id;
    DELETE FROM invariant.delivery d USING invariant.event e
    WHERE d.sink = sink_id AND d.state <> 'delivered' AND e.id = d.event AND (d.topic LIKE 'invariant.%' OR e.created_at < at);
    UPDATE invariant.sink_state own SET held = NULL, fork = left(gen_random_uuid()::text, 8) WHERE own.sink = sink_id;
END
$fn$;
COMMENT ON FUNCTION invariant._fork IS 'Internal: a held sink was given another address then. It begins anew, and leaves the original''s incidents alone.';

CREATE OR REPLACE FUNCTION invariant._hold_or_fork(sink_id bigint, url text, secret text) RETURNS boolean
LANGUAGE sql AS $fn$
    INSERT INTO invariant.sink_state (sink, held, fork)
    SELECT sink_id, CASE WHEN is_original THEN h.copy ->> 'sign' END, CASE WHEN NOT is_original THEN h.copy ->> 'fork' END
    FROM invariant.home h, LATERAL (SELECT h.copy -> 'sinks' @> jsonb_build_array(jsonb_strip_nulls(
        jsonb_build_object('url', invariant._checksum(url), 'secret', invariant._checksum(secret))))) own(is_original)
    WHERE h.copy IS NOT NULL
    ON CONFLICT DO NOTHING
    RETURNING held IS NOT NULL
$fn$;
COMMENT ON FUNCTION invariant._hold_or_fork IS
'Internal: in a copy, a new sink is held if it is one of the original''s again, and else has incidents of its own. Says whether it is held.';
