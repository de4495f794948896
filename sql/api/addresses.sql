-- The URLs and secrets of sinks. They are the one row of the materialized view invariant.address, since pg_dump leaves out
-- the rows of such a view, and logical decoding those of a refresh. That row is
--
--     {"<sink's id>": {"url": ..., "secret": ..., "former": [{"url": ..., "secret": ..., "until": ...}]}}
--
-- The view's query is the view itself, so a REFRESH changes nothing unless invariant._set_addresses has staged a change.

CREATE OR REPLACE FUNCTION invariant._checksum(value text) RETURNS text
LANGUAGE sql STABLE STRICT AS $fn$
    SELECT left(encode(sha256(convert_to(value, 'UTF8')), 'hex'), 4)
$fn$;
COMMENT ON FUNCTION invariant._checksum IS 'Internal: enough to know a URL or a secret again, and too little to tell what it was.';

CREATE OR REPLACE FUNCTION invariant._next_addresses() RETURNS jsonb
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    present constant jsonb := coalesce((SELECT by_sink FROM invariant.address), '{}');
    staged constant jsonb := nullif(current_setting('pginvariant.addresses', true), '')::jsonb;
BEGIN
    -- A role with MAINTAIN may refresh the view, but cannot know what it has now.
    RETURN CASE WHEN staged -> 'present' = present THEN staged -> 'next' ELSE present END;
END
$fn$;
COMMENT ON FUNCTION invariant._next_addresses IS 'Internal: the query of invariant.address.';

CREATE OR REPLACE FUNCTION invariant._addresses() RETURNS jsonb
LANGUAGE plpgsql SET lock_timeout = '50ms' AS $fn$
DECLARE
    addresses jsonb;
BEGIN
    addresses := coalesce((SELECT by_sink FROM invariant.address), '{}');
    RAISE SQLSTATE 'PGI00'; -- gives the lock back, so that no open transaction keeps add_sink waiting
EXCEPTION
    WHEN SQLSTATE 'PGI00' THEN RETURN addresses;
    WHEN lock_not_available THEN RETURN NULL;
    WHEN object_not_in_prerequisite_state THEN RETURN '{}'::jsonb; -- a restore has not refreshed it
END
$fn$;
COMMENT ON FUNCTION invariant._addresses IS 'Internal: the row of invariant.address, or NULL while a transaction is changing it.';

-- The caller must have locked invariant.sink. CONCURRENTLY would put the rows into the stream.
CREATE OR REPLACE FUNCTION invariant._set_addresses(next jsonb) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    present constant jsonb := invariant._addresses();
BEGIN
    IF next IS DISTINCT FROM present THEN
        PERFORM set_config('pginvariant.addresses', jsonb_build_object('present', present, 'next', next)::text, true);
        PERFORM invariant._as_ddl('REFRESH MATERIALIZED VIEW invariant.address');
        PERFORM set_config('pginvariant.addresses', '', true);
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._set_addresses IS 'Internal: replaces the row of invariant.address.';

CREATE OR REPLACE FUNCTION invariant._hosts() RETURNS jsonb
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
    SELECT (SELECT coalesce(jsonb_object_agg(key, substring(value ->> 'url' FROM '^\w+://(?:[^/?#]*@)?([^/?#]*)')), '{}')
            FROM jsonb_each(addresses))
    FROM invariant._addresses() addresses WHERE addresses IS NOT NULL
$fn$;
COMMENT ON FUNCTION invariant._hosts IS 'Internal: the same as invariant._addresses, with only the host of each sink.';
