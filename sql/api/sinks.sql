-- Where events go. No message here may repeat a URL or a secret.

CREATE OR REPLACE FUNCTION invariant.add_sink(name text, url text, secret text DEFAULT NULL, format text DEFAULT 'webhook')
RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
#variable_conflict use_variable
BEGIN
    format := lower(format);
    PERFORM invariant._need(length(name) BETWEEN 1 AND 250, 'a sink''s name must have 1 to 250 characters'),
            invariant._need(length(url) <= 8192 AND url ~* '^https?://[^/?#[:space:][:cntrl:]]+([/?#][^[:space:][:cntrl:]]*)?$',
                            'a sink''s url must be an http:// or https:// URL of at most 8192 characters, without spaces'),
            invariant._need(format IN ('webhook', 'alertmanager', 'slack', 'pagerduty'),
                            'a sink''s format must be webhook, alertmanager, slack or pagerduty');
    secret := coalesce(secret, (SELECT s.secret FROM invariant.sink s WHERE s.name = name AND s.format = format));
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
    IF EXISTS (SELECT FROM invariant.sink s WHERE s.name = name AND s.url <> url) THEN
        PERFORM invariant.redeliver(name);
    END IF;
    INSERT INTO invariant.sink AS s (name, url, secret, format) VALUES (name, url, secret, format)
    ON CONFLICT ON CONSTRAINT sink_pkey DO UPDATE
    SET url = excluded.url, secret = excluded.secret, format = excluded.format, version = s.version + 1;
    RETURN secret;
END
$fn$;
COMMENT ON FUNCTION invariant.add_sink IS
'Sends events to a URL, and returns the signing secret (whsec_...), made up if none is given.
format: webhook (Standard Webhooks), alertmanager, slack or pagerduty, whose secret is its routing key.
The same name again changes the sink, keeps its secret unless given another, and enables it after a 410.
With another URL, its pending and failed deliveries are tried at once.';

CREATE OR REPLACE FUNCTION invariant.drop_sink(name text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $fn$
DECLARE
    orphans constant text[] := array(SELECT s.name FROM invariant.status s WHERE s.sinks = ARRAY[drop_sink.name] ORDER BY 1);
BEGIN
    IF orphans <> '{}' THEN
        RAISE WARNING 'these rules now reach no sink: %', left(array_to_string(orphans, ', '), 1000);
    END IF;
    DELETE FROM invariant.sink s WHERE s.name = drop_sink.name;
    IF NOT FOUND THEN
        RAISE 'there is no sink "%"', name USING ERRCODE = 'undefined_object';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant.drop_sink IS 'Removes a sink. Its pending deliveries fail.';
