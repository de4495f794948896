-- What an operator calls. Each only inserts rows, which the monitor then heeds.

CREATE OR REPLACE FUNCTION invariant._caller(who text DEFAULT NULL) RETURNS text
LANGUAGE sql STABLE AS $fn$
    SELECT coalesce(left(nullif(who, ''), 250) || ' (' || role || ')', role)
    FROM coalesce(nullif(current_setting('role'), 'none'), session_user) role
$fn$;
COMMENT ON FUNCTION invariant._caller IS 'Internal: the role that called a definer function, and the person that it says it is.';

CREATE OR REPLACE FUNCTION invariant._rule_id(name text) RETURNS bigint
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    id constant bigint := (SELECT r.id FROM invariant.rule r WHERE r.name = $1);
BEGIN
    IF id IS NULL THEN
        RAISE 'there is no invariant "%"', name USING ERRCODE = 'undefined_object';
    END IF;
    RETURN id;
END
$fn$;
COMMENT ON FUNCTION invariant._rule_id IS 'Internal: a rule''s id. Refuses an unknown name.';

CREATE OR REPLACE FUNCTION invariant._check_terms(ttl interval, note text) RETURNS void
LANGUAGE sql AS $fn$
    SELECT invariant._need(ttl IS NULL OR extract(epoch FROM ttl) BETWEEN 1e-6 AND 3.156e9, 'ttl must be more than 0 and at most 100 years'),
           invariant._need(coalesce(length(note), 0) <= 1000, 'a note may have at most 1000 characters')
$fn$;
COMMENT ON FUNCTION invariant._check_terms IS 'Internal: refuses a ttl or a note that makes no sense.';

CREATE OR REPLACE FUNCTION invariant._chosen_rows(rule bigint, chosen jsonb) RETURNS SETOF invariant.view_row
LANGUAGE sql STABLE AS $fn$
    SELECT v.* FROM invariant.view_row v WHERE v.rule = $1 AND $2 IS NULL
    UNION ALL
    SELECT DISTINCT ON (v.id) v.* FROM jsonb_to_recordset($2) wanted(key jsonb, since timestamptz), LATERAL (
        SELECT * FROM invariant.view_row v
        WHERE v.rule = $1 AND jsonb_hash_extended(v.key, 0) = jsonb_hash_extended(wanted.key, 0) OFFSET 0) v
    WHERE v.key = wanted.key AND v.since = coalesce(wanted.since, v.since)
$fn$;
COMMENT ON FUNCTION invariant._chosen_rows IS 'Internal: the stored rows in a list of objects with a key, and perhaps a since. With NULL, all.';

CREATE OR REPLACE FUNCTION invariant._acknowledge(name text, chosen jsonb, ttl interval, note text, who text) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    rule_id constant bigint := invariant._rule_id(name);
    called_at constant timestamptz := clock_timestamp();
    caller constant text := invariant._caller(who);
    state constant text := (SELECT s.state FROM invariant.status s WHERE s.name = $1);
    is_on_changes constant boolean := (SELECT r.kind = 'change' FROM invariant._rules r WHERE r.id = rule_id);
    count bigint;
BEGIN
    PERFORM invariant._check_terms(ttl, note),
            invariant._need(ttl IS NULL OR NOT is_on_changes, 'a change that is acknowledged is gone for good, so it takes no ttl'),
            invariant._need(NOT EXISTS (SELECT FROM jsonb_array_elements(chosen) one WHERE jsonb_typeof(one -> 'key') IS DISTINCT FROM 'object'),
                            'key must be a JSON object, as in invariant.violations');
    IF EXISTS (SELECT FROM invariant._rules r WHERE r.id = rule_id AND (r.held OR r.kind IN ('require', 'assert'))) THEN
        RAISE 'invariant "%" has no offending rows to acknowledge, as only a standing forbid has; use invariant.silence or invariant.pause', name
            USING ERRCODE = 'wrong_object_type';
    END IF;
    IF NOT is_on_changes AND (SELECT s.beyond_cap FROM invariant.rule_state s WHERE s.rule = rule_id) THEN
        RAISE 'invariant "%" has more offending rows than are listed; leave the old ones out of its query, as by date or id, or use invariant.silence', name
            USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;

    -- Not through the view, which reads what other callers write, and so would make serializable ones fail.
    WITH seen(key, since, rows) AS MATERIALIZED (
        SELECT v.key, v.since, 1::bigint FROM invariant._chosen_rows(rule_id, chosen) v
        WHERE v.counted AND state NOT IN ('pending', 'paused')
          -- To accept all rows for a while does not cut short what has been accepted for longer.
          AND ($2 IS NOT NULL OR ttl IS NULL OR NOT coalesce((
              SELECT coalesce(a.expires_at > called_at + ttl, true) FROM invariant.acknowledgement a
              WHERE (a.rule, a.key, a.since) = (v.rule, v.key, v.since) ORDER BY a.id DESC LIMIT 1), false))
        UNION ALL -- the forbidden changes that are only counted
        SELECT jsonb_build_object('unlisted', s.judged -> 'unlisted'), called_at,
               (s.judged ->> 'unlisted')::bigint - (s.judged ->> 'unlisted_accepted')::bigint
        FROM invariant.rule_state s
        WHERE s.rule = rule_id AND is_on_changes AND s.beyond_cap AND $2 IS NULL AND state NOT IN ('pending', 'paused')),
    stored AS (
        INSERT INTO invariant.acknowledgement (rule, key, since, created_at, created_by, note, expires_at)
        SELECT DISTINCT rule_id, seen.key, seen.since, called_at, caller, $4, called_at + ttl FROM seen)
    SELECT coalesce(sum(seen.rows), 0) INTO count FROM seen;

    IF count = 0 THEN
        RAISE WARNING 'nothing was acknowledged: %', CASE
            WHEN state = 'pending' THEN 'the rule has not been evaluated yet; CALL invariant.sync() first'
            WHEN state = 'paused' THEN 'the rule is paused'
            WHEN chosen IS NOT NULL THEN 'no row of invariant.violations has that key'
            ELSE 'the rule has no offending rows' END;
    END IF;
    PERFORM invariant._signal('rules');
    RETURN count;
END
$fn$;
COMMENT ON FUNCTION invariant._acknowledge IS 'Internal: invariant.acknowledge, for the rows that invariant._chosen_rows gives.';

CREATE OR REPLACE FUNCTION invariant.acknowledge(
    name text, key jsonb DEFAULT NULL, ttl interval DEFAULT NULL, note text DEFAULT NULL, who text DEFAULT NULL
) RETURNS bigint
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    SELECT invariant._acknowledge(name, CASE WHEN key IS NOT NULL THEN jsonb_build_array(jsonb_build_object('key', key)) END, ttl, note, who)
$fn$;
COMMENT ON FUNCTION invariant.acknowledge IS
'Accepts the row of invariant.violations with this key, or all that the rule has there now, and says how many.
They no longer count, until they are mended and break again, or the ttl is over. A forbidden change moves to
invariant.acknowledged_changes for good.
With a ttl and no key, rows that are accepted for longer stay as they are. who: the person, where several share a role.';

CREATE OR REPLACE FUNCTION invariant.unacknowledge(name text, key jsonb DEFAULT NULL) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    rule_id constant bigint := invariant._rule_id(name);
    called_at constant timestamptz := clock_timestamp();
    count bigint;
BEGIN
    WITH seen AS MATERIALIZED (
        SELECT v.key, v.since
        FROM invariant._chosen_rows(rule_id, CASE WHEN $2 IS NOT NULL THEN jsonb_build_array(jsonb_build_object('key', $2)) END) chosen,
             LATERAL (SELECT * FROM invariant._rows v WHERE (v.rule, v.id) = (chosen.rule, chosen.id) OFFSET 0) v
        WHERE v.acknowledged_at IS NOT NULL
          AND (SELECT r.kind <> 'change' FROM invariant._rules r WHERE r.id = rule_id)),
    stored AS (
        INSERT INTO invariant.acknowledgement (rule, key, since, created_at, created_by, expires_at)
        SELECT DISTINCT rule_id, seen.key, seen.since, called_at, invariant._caller(), called_at FROM seen)
    SELECT count(*) INTO count FROM seen;
    PERFORM invariant._signal('rules');
    RETURN count;
END
$fn$;
COMMENT ON FUNCTION invariant.unacknowledge IS 'Lets the row with this key, or all of the rule''s rows, count again. Says how many.';

CREATE OR REPLACE FUNCTION invariant.silence(name text, ttl interval, note text DEFAULT NULL, who text DEFAULT NULL) RETURNS timestamptz
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    called_at constant timestamptz := clock_timestamp();
BEGIN
    PERFORM invariant._need(ttl IS NOT NULL, 'a silence needs a ttl'), invariant._check_terms(ttl, note);
    INSERT INTO invariant.silencing (rule, created_at, created_by, note, until)
    VALUES (CASE WHEN name IS NOT NULL THEN invariant._rule_id(name) END, called_at, invariant._caller(who), note, called_at + ttl);
    RETURN called_at + ttl;
END
$fn$;
COMMENT ON FUNCTION invariant.silence IS
'Holds back a rule''s deliveries, or with a NULL name those of all rules, and says until when. The rule is still checked.
At the end, sinks are told of what is violated then. Holds'' events are never held back.
who: the person, where several share a role.';

CREATE OR REPLACE FUNCTION invariant.unsilence(name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
BEGIN
    INSERT INTO invariant.silencing (rule, created_at, created_by)
    VALUES (CASE WHEN name IS NOT NULL THEN invariant._rule_id(name) END, clock_timestamp(), invariant._caller());
    PERFORM invariant._signal('sync');
END
$fn$;
COMMENT ON FUNCTION invariant.unsilence IS 'Ends a rule''s silence now, or with a NULL name every silence.';

CREATE OR REPLACE FUNCTION invariant.test_sink(name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
BEGIN
    IF EXISTS (SELECT FROM invariant.sinks s WHERE s.name = $1 AND s.state = 'disabled') THEN
        RAISE 'sink "%" is disabled, since it answered 410 Gone; invariant.redeliver or invariant.add_sink enables it again', name
            USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;
    IF EXISTS (SELECT FROM invariant.sinks s WHERE s.name = $1 AND s.state = 'held') THEN
        RAISE 'sink "%" is held: %', name, (SELECT s.last_error FROM invariant.sinks s WHERE s.name = $1)
            USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;
    PERFORM invariant._ask_for('test', name);
    IF NOT (SELECT live FROM invariant.monitor) THEN
        RAISE WARNING 'no monitor is running, so the test is sent once one is';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant.test_sink IS 'Sends this sink alone a sink.test, which leaves no incident open. invariant.deliveries says how that went.';

CREATE OR REPLACE FUNCTION invariant.redeliver(sink text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
BEGIN
    PERFORM invariant._ask_for('redeliver', sink);
    IF NOT invariant._hosts() ? (SELECT s.id::text FROM invariant.sink s WHERE s.name = $1) THEN
        RAISE 'sink "%" lacks its URL and secret, which no dump has; call invariant.add_sink first', sink
            USING ERRCODE = 'object_not_in_prerequisite_state';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant.redeliver IS
'Tries a sink''s pending and failed deliveries now, and enables it if it was disabled.
In a copy of the database, it says that this replaces the original, and ends the sink''s hold.';
