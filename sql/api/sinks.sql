-- Where events go. No message here may repeat a URL or a secret.

CREATE OR REPLACE FUNCTION invariant._ask_for(kind text, sink text) RETURNS void
LANGUAGE plpgsql AS $fn$
BEGIN
    INSERT INTO invariant.errand (sink, kind, created_by, created_at, site, instance)
    SELECT s.id, $1, invariant._caller(), clock_timestamp(), invariant._site(), pg_postmaster_start_time()
    FROM invariant.sink s WHERE s.name = $2;
    IF NOT FOUND THEN
        RAISE 'there is no sink "%"', sink USING ERRCODE = 'undefined_object';
    END IF;
    PERFORM invariant._signal('rules');
END
$fn$;
COMMENT ON FUNCTION invariant._ask_for IS 'Internal: leaves the monitor an errand for a sink. See invariant._run_errand for the kinds.';

CREATE OR REPLACE FUNCTION invariant._warn_of_open_incidents(sink invariant.sink) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    names constant text := (SELECT string_agg(DISTINCT i.invariant, ', ') FROM invariant.incident i JOIN invariant._outlets s ON s.id = i.sink
                            WHERE s.id = ($1).id AND i.state = 'open' AND s.held IS NULL);
BEGIN
    IF names IS NOT NULL AND sink.format IN ('alertmanager', 'pagerduty') THEN
        RAISE WARNING 'sink "%" has alerts open that nothing will resolve now: %', sink.name, left(names, 1000);
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._warn_of_open_incidents IS 'Internal: the sink is about to be dropped, or given another format.';

-- An incident ends only at the routing key, or the Alertmanager, that began it.
CREATE OR REPLACE FUNCTION invariant._former_addresses(sink_id bigint, address jsonb) RETURNS jsonb
LANGUAGE sql AS $fn$
    SELECT coalesce(jsonb_agg(former), '[]')
    FROM jsonb_array_elements(coalesce(address -> 'former', '[]') || (address - 'former' || jsonb_build_object('until', clock_timestamp()))) former
    WHERE EXISTS (SELECT FROM invariant.incident i WHERE i.sink = sink_id AND (i.opened ->> 'at')::timestamptz < (former ->> 'until')::timestamptz)
      AND NOT EXISTS (SELECT FROM invariant.sink_state own WHERE own.sink = sink_id AND own.held IS NOT NULL)
$fn$;
COMMENT ON FUNCTION invariant._former_addresses IS 'Internal: of the addresses that a sink has had until now, those at which an incident may be open.';

CREATE OR REPLACE FUNCTION invariant.add_sink(name text, url text, secret text DEFAULT NULL, format text DEFAULT 'webhook')
RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
#variable_conflict use_variable
DECLARE
    before invariant.sink;
    addresses jsonb;
    address jsonb;
    given_secret constant text := secret;
    is_new boolean;
    is_same boolean;
    sink_id bigint;
BEGIN
    format := lower(format);
    PERFORM invariant._need(length(name) BETWEEN 1 AND 250, 'a sink''s name must have 1 to 250 characters'),
            invariant._need(length(url) <= 8192 AND url ~* '^https?://[^/?#[:space:][:cntrl:]]+([/?#][^[:space:][:cntrl:]]*)?$',
                            'a sink''s url must be an http:// or https:// URL of at most 8192 characters, without spaces'),
            invariant._need(format IN ('webhook', 'alertmanager', 'slack', 'pagerduty'),
                            'a sink''s format must be webhook, alertmanager, slack or pagerduty');
    LOCK invariant.sink IN SHARE ROW EXCLUSIVE MODE;
    is_new := NOT EXISTS (SELECT FROM invariant.sink s WHERE s.name = name);
    PERFORM invariant._warn_of_open_incidents(s) FROM invariant.sink s WHERE s.name = name AND s.format <> format;
    SELECT * INTO before FROM invariant.sink s WHERE s.name = name AND s.format = format;
    addresses := invariant._addresses();
    PERFORM invariant._need(addresses IS NOT NULL, 'the materialized view invariant.address is locked; try again');
    address := addresses -> before.id::text;
    is_same := coalesce(
        (url, coalesce(secret, address ->> 'secret')) = (address ->> 'url', address ->> 'secret'),
        invariant._checksum(url) = before.url_checksum AND (secret IS NULL OR invariant._checksum(secret) = before.secret_checksum),
        false);

    secret := coalesce(secret, address ->> 'secret');
    IF format = 'pagerduty' THEN
        PERFORM invariant._need(length(secret) <= 1000 AND secret ~ '^[!-~]+$',
                                'a pagerduty sink needs its routing key as its secret, without spaces');
    ELSE
        secret := coalesce(secret, 'whsec_' || encode(
            sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())), 'base64'));
        PERFORM invariant._need(
            length(secret) BETWEEN 10 AND 1000 AND secret ~ '^whsec_([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$',
            'a signing secret must be whsec_ followed by base64; leave it out to have one made');
    END IF;

    INSERT INTO invariant.sink AS s (name, url_checksum, secret_checksum, format)
    VALUES (name, invariant._checksum(url), invariant._checksum(secret), format)
    ON CONFLICT ON CONSTRAINT sink_pkey DO UPDATE
    SET url_checksum = excluded.url_checksum, format = excluded.format, version = s.version + 1,
        secret_checksum = CASE WHEN is_same THEN s.secret_checksum ELSE excluded.secret_checksum END
    RETURNING s.id INTO sink_id;
    IF address IS NULL OR NOT is_same THEN
        address := jsonb_build_object('url', url, 'secret', secret, 'former', CASE
            WHEN (format = 'pagerduty' AND secret <> address ->> 'secret') OR (format = 'alertmanager' AND url <> address ->> 'url')
            THEN invariant._former_addresses(sink_id, address)
            ELSE coalesce(address -> 'former', '[]') END);
        PERFORM invariant._set_addresses(addresses || jsonb_build_object(sink_id, address));
    END IF;
    IF is_new THEN
        is_same := invariant._hold_or_fork(sink_id, url, given_secret);
    END IF;
    PERFORM invariant._ask_for(CASE WHEN is_same THEN 'align' ELSE 'readdress' END, name);
    RETURN secret;
END
$fn$;
COMMENT ON FUNCTION invariant.add_sink IS
'Sends events to a URL, and returns the signing secret (whsec_...), made up if none is given.
format: webhook (Standard Webhooks), alertmanager, slack or pagerduty, whose secret is its routing key.
The same name again changes the sink, keeps its secret unless given another, and enables it after a 410.
The sink is told of each rule that is violated now. With another URL or secret, its pending and failed deliveries are tried at once;
in a copy of the database, that ends its hold and leaves the original''s incidents alone.';

CREATE OR REPLACE FUNCTION invariant.drop_sink(name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    orphans constant text[] := array(SELECT s.name FROM invariant.status s WHERE s.sinks = ARRAY[drop_sink.name] ORDER BY 1);
    sink_id bigint;
BEGIN
    IF orphans <> '{}' THEN
        RAISE WARNING 'these rules now reach no sink: %', left(array_to_string(orphans, ', '), 1000);
    END IF;
    LOCK invariant.sink IN SHARE ROW EXCLUSIVE MODE;
    PERFORM invariant._warn_of_open_incidents(s) FROM invariant.sink s WHERE s.name = drop_sink.name;
    DELETE FROM invariant.sink s WHERE s.name = drop_sink.name RETURNING s.id INTO sink_id;
    IF NOT FOUND THEN
        RAISE 'there is no sink "%"', name USING ERRCODE = 'undefined_object';
    END IF;
    PERFORM invariant._set_addresses(invariant._addresses() - sink_id::text);
END
$fn$;
COMMENT ON FUNCTION invariant.drop_sink IS 'Removes a sink. Its pending deliveries fail.';
