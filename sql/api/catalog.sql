-- What the monitor needs to know of, and do to, objects outside its own tables.

CREATE OR REPLACE FUNCTION invariant._identity(leaf oid) RETURNS smallint[]
LANGUAGE plpgsql STABLE AS $fn$
BEGIN
    RETURN (
        SELECT (i.indkey::smallint[])[0:i.indnkeyatts - 1]
        FROM pg_class c JOIN pg_index i ON i.indrelid = c.oid
        WHERE c.oid = leaf AND i.indisvalid AND i.indislive AND i.indimmediate
          AND CASE c.relreplident WHEN 'd' THEN i.indisprimary WHEN 'i' THEN i.indisreplident END);
END
$fn$;
COMMENT ON FUNCTION invariant._identity IS 'Internal: the columns of the index that is a table''s replica identity, or NULL.';

CREATE OR REPLACE FUNCTION invariant._may_be_full(leaf oid) RETURNS boolean
LANGUAGE plpgsql STABLE AS $fn$
BEGIN
    RETURN current_setting('server_version_num')::integer < 180000
        OR NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = leaf AND attgenerated <> '' AND NOT attisdropped);
END
$fn$;
COMMENT ON FUNCTION invariant._may_be_full IS
'Internal: false where REPLICA IDENTITY FULL would make a published table refuse updates: with generated columns, from version 18.';

CREATE OR REPLACE FUNCTION invariant._hazard(leaf oid) RETURNS text
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    identity constant smallint[] := invariant._identity(leaf);
    setting constant "char" := (SELECT relreplident FROM pg_class WHERE oid = leaf);
    fix text;
BEGIN
    IF setting = 'f' AND invariant._may_be_full(leaf) THEN
        RETURN NULL;
    ELSIF identity IS NOT NULL AND (invariant._may_be_full(leaf) OR NOT EXISTS (
        SELECT FROM pg_attribute WHERE attrelid = leaf AND attnum = ANY (identity) AND attgenerated <> ''))
    THEN
        RETURN NULL;
    END IF;
    fix := CASE
        WHEN invariant._may_be_full(leaf)
        THEN format('To mend it, give it an immediate primary key as its identity, or: ALTER TABLE %s REPLICA IDENTITY FULL;', leaf::regclass)
        ELSE format('To mend it, give it an immediate primary key of plain columns, and: ALTER TABLE %s REPLICA IDENTITY DEFAULT;', leaf::regclass)
    END;
    RETURN format('%s has %s, so publishing it would make its updates and deletes fail. %s', leaf::regclass,
        CASE WHEN setting = 'f' OR identity IS NOT NULL THEN 'a generated column in its replica identity'
             ELSE 'no usable replica identity' END, fix);
END
$fn$;
COMMENT ON FUNCTION invariant._hazard IS 'Internal: why publishing this table would break writes to it, or NULL.';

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
