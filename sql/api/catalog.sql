-- What we do to objects outside our own tables.

CREATE OR REPLACE FUNCTION invariant.unpublish("table" regclass) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    members oid[];
    member oid;
BEGIN
    PERFORM invariant._need("table" IS NOT NULL, 'table must not be NULL');
    -- The monitor publishes nothing while this is held, so a table that is out stays out until the commit.
    PERFORM pg_advisory_xact_lock_shared(x'70696e76'::integer, 3);
    IF NOT EXISTS (SELECT FROM pg_publication WHERE pubname = 'pginvariant' AND NOT puballtables) THEN
        RETURN;
    END IF;
    -- An older snapshot may not show what is published now, so each table is then tried. Postgres's own list of
    -- a publication's tables would be up to date, but locks every one of them.
    members := array(
        WITH RECURSIVE family(oid) AS (
            SELECT "table"::oid UNION SELECT i.inhrelid FROM family JOIN pg_inherits i ON i.inhparent = family.oid)
        -- A partitioned table above it would publish it too.
        SELECT family.oid FROM (TABLE family UNION SELECT relid FROM pg_partition_ancestors("table")) family(oid)
        WHERE current_setting('transaction_isolation') <> 'read committed' OR EXISTS (
            SELECT FROM pg_publication_rel r JOIN pg_publication p ON p.oid = r.prpubid
            WHERE (p.pubname, r.prrelid) = ('pginvariant', family.oid)));
    FOREACH member IN ARRAY members LOOP
        BEGIN
            PERFORM invariant._as_ddl('ALTER PUBLICATION pginvariant DROP TABLE ONLY ' || member::regclass);
            PERFORM invariant._signal('unpublish ' || member);
        EXCEPTION WHEN undefined_object THEN NULL; -- it was not published
        END;
    END LOOP;
END
$fn$;
COMMENT ON FUNCTION invariant.unpublish IS
'Takes a table and its partitions out of our publication until this transaction ends, so that a migration may drop its
key, make it unlogged or hand it to an extension. The monitor then publishes it again if it can, and evaluates its rules afresh.';

-- Event triggers fire on DDL, and may count on a usual path. Not on the caller's: they run as the schema's owner here.
CREATE OR REPLACE FUNCTION invariant._as_ddl(statement text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, "$user", public, pg_temp AS $fn$
BEGIN
    EXECUTE statement;
END
$fn$;
COMMENT ON FUNCTION invariant._as_ddl IS 'Internal: runs DDL in which every name is qualified.';

CREATE OR REPLACE FUNCTION invariant._materialize(version bigint, columns text[], tables oid[]) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    d constant invariant.definition := (SELECT def FROM invariant.definition def WHERE def.version = $1);
    target constant text := format('invariant_views.%I', d.name);
    mark constant text := format('Kept by pginvariant, from definition %s over %s', version, tables);
    reader text;
BEGIN
    IF to_regnamespace('invariant_views') IS NULL THEN
        CREATE SCHEMA invariant_views;
    END IF;
    IF obj_description(to_regclass(target), 'pg_class') IS DISTINCT FROM mark THEN
        EXECUTE 'DROP MATERIALIZED VIEW IF EXISTS ' || target;
        -- A refresh cannot begin in a read-only transaction, so the view's first act is to make it
        -- one, for any function that the rule calls. Postgres undoes that when the refresh ends.
        EXECUTE format('CREATE MATERIALIZED VIEW %s AS SELECT * FROM (%s) q%s
                        WHERE (SELECT pg_catalog.set_config(''transaction_read_only'', ''on'', true)) IS NOT NULL WITH NO DATA',
            target,
            CASE d.kind WHEN 'assert' THEN format('SELECT EXISTS (%s) AS holds', d.body) ELSE d.body END,
            '(' || (SELECT string_agg(quote_ident(name), ', ') FROM unnest(columns) name) || ')');
        EXECUTE format('COMMENT ON MATERIALIZED VIEW %s IS %L', target, mark);
        FOR reader IN SELECT a.role FROM invariant.access a JOIN pg_roles r ON r.rolname = a.role LOOP
            EXECUTE format('GRANT USAGE ON SCHEMA invariant_views TO %1$I; GRANT SELECT ON %2$s TO %1$I', reader, target);
        END LOOP;
    END IF;
    EXECUTE 'REFRESH MATERIALIZED VIEW ' || target;
END
$fn$;
COMMENT ON FUNCTION invariant._materialize IS 'Internal: makes or refreshes a rule''s native materialized view.';
