-- Who may do what. Levels are plain grants, so Postgres enforces them and \dp shows them.

CREATE OR REPLACE FUNCTION invariant._revoke(grantee text) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    EXECUTE format('REVOKE ALL ON ALL TABLES IN SCHEMA invariant FROM %1$s CASCADE;
                    REVOKE ALL ON ALL SEQUENCES IN SCHEMA invariant FROM %1$s CASCADE;
                    REVOKE ALL ON ALL ROUTINES IN SCHEMA invariant FROM %1$s CASCADE;
                    REVOKE ALL ON SCHEMA invariant FROM %1$s CASCADE', grantee);
END
$fn$;
COMMENT ON FUNCTION invariant._revoke IS 'Internal: takes every privilege in this schema from a quoted role.';

CREATE OR REPLACE FUNCTION invariant.allow(role text, level text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    rank constant integer := array_position('{none,reader,holder,operator,author}'::text[], level) - 1;
    grantee constant text := quote_ident(role);
BEGIN
    PERFORM invariant._need(rank IS NOT NULL, 'level must be none, reader, holder, operator or author');
    IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = role) THEN
        RAISE 'there is no role "%"', role USING ERRCODE = 'undefined_object';
    END IF;
    PERFORM invariant._need(role <> current_user, 'the owner of schema invariant may always do everything');

    PERFORM invariant._revoke(grantee);
    IF to_regnamespace('invariant_views') IS NOT NULL THEN
        EXECUTE format(CASE rank WHEN 0
            THEN 'REVOKE ALL ON ALL TABLES IN SCHEMA invariant_views FROM %1$s; REVOKE ALL ON SCHEMA invariant_views FROM %1$s'
            ELSE 'GRANT SELECT ON ALL TABLES IN SCHEMA invariant_views TO %1$s; GRANT USAGE ON SCHEMA invariant_views TO %1$s' END, grantee);
    END IF;
    DELETE FROM invariant.access a WHERE a.role = allow.role;
    IF rank >= 1 THEN
        INSERT INTO invariant.access VALUES (role, level);
        EXECUTE 'GRANT USAGE ON SCHEMA invariant TO ' || grantee;
        EXECUTE 'GRANT SELECT ON invariant.status, invariant.violations, invariant.holds, invariant.points,
                 invariant.events, invariant.deliveries, invariant.monitor, invariant.sinks, invariant._rules, invariant._rows,
                 invariant.remotes, invariant._remotes, invariant.acknowledged_changes TO ' || grantee;
        EXECUTE 'GRANT EXECUTE ON ROUTINE invariant._try_jsonb, invariant._jsonb_or_text, invariant._hosts,
                 invariant.check, invariant._offending_rows, invariant._output_names TO ' || grantee;
    END IF;
    IF rank >= 2 THEN
        EXECUTE 'GRANT EXECUTE ON ROUTINE invariant.hold, invariant.release, invariant.reach, invariant.finish,
                 invariant.tag, invariant.sync, invariant._sync_begin, invariant._synced TO ' || grantee;
    END IF;
    IF rank >= 3 THEN
        EXECUTE 'GRANT EXECUTE ON ROUTINE invariant.acknowledge, invariant._acknowledge, invariant.unacknowledge, invariant.silence, invariant.unsilence,
                 invariant.test_sink, invariant.redeliver TO ' || grantee;
    END IF;
    IF rank >= 4 THEN
        EXECUTE 'GRANT EXECUTE ON ROUTINE invariant.forbid, invariant.require, invariant.assert, invariant.drop,
                 invariant.pause, invariant.resume, invariant._register, invariant._define, invariant._need,
                 invariant._check_options, invariant._check_further_options, invariant._check_key, invariant._parse_error, invariant._body,
                 invariant._parameter_types, invariant._hold_body, invariant._set_source, invariant._join_family, invariant._settings,
                 invariant._warn, invariant._warn_of_grace, invariant._lacks_subject, invariant.unpublish,
                 invariant.forbid_change, invariant._change_body TO ' || grantee;
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant.allow IS
'Gives a role one level: none, reader (the views, and check), holder (also holds, tag and sync),
operator (also acknowledging, silencing, test_sink and redeliver) or author (also registering, and unpublish).
Rules run as the monitor''s role, so an author is trusted as that role is, sink secrets included.';

-- Runs last at every install. New objects come with grants to PUBLIC and with whatever ALTER DEFAULT
-- PRIVILEGES adds; only what invariant.allow gave may stay.
DO $do$
DECLARE
    grantee text;
BEGIN
    PERFORM invariant._revoke('PUBLIC');
    FOR grantee IN
        SELECT DISTINCT acl.grantee::regrole::text
        FROM (SELECT relacl, relowner FROM pg_class WHERE relnamespace = 'invariant'::regnamespace
              UNION ALL SELECT proacl, proowner FROM pg_proc WHERE pronamespace = 'invariant'::regnamespace
              UNION ALL SELECT nspacl, nspowner FROM pg_namespace WHERE nspname = 'invariant') object(acl, owner),
             aclexplode(object.acl) acl
        WHERE acl.grantee NOT IN (0, object.owner)
    LOOP
        PERFORM invariant._revoke(grantee);
    END LOOP;
    PERFORM invariant.allow(a.role, a.level) FROM invariant.access a JOIN pg_roles r ON r.rolname = a.role;

    -- The database's owner must be able to dump it. The secrets are in no table.
    GRANT USAGE ON SCHEMA invariant TO pg_database_owner;
    EXECUTE (SELECT format('GRANT SELECT ON %s TO pg_database_owner', string_agg(oid::regclass::text, ', '))
             FROM pg_class WHERE relnamespace = 'invariant'::regnamespace AND relkind IN ('r', 'S'));
END
$do$;
