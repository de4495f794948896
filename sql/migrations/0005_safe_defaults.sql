ALTER TABLE invariant.progress ADD COLUMN slot_kind text; -- permanent or temporary

-- Sinks' URLs and secrets move to a materialized view, whose rows no dump and no stream carries. See sql/api/addresses.sql.

CREATE FUNCTION invariant._next_addresses() RETURNS jsonb
LANGUAGE plpgsql AS $fn$
BEGIN
    RETURN (SELECT coalesce(jsonb_object_agg(id, jsonb_build_object('url', url, 'secret', secret)), '{}') FROM invariant.sink);
END
$fn$;
CREATE MATERIALIZED VIEW invariant.address AS SELECT invariant._next_addresses() AS by_sink WITH NO DATA;
REFRESH MATERIALIZED VIEW invariant.address;
COMMENT ON MATERIALIZED VIEW invariant.address IS 'Internal: one row, with the URL and the secret of each sink.';

-- Enough to know the same add_sink again after a restore, and too little to tell what it was.
UPDATE invariant.sink SET url = left(encode(sha256(convert_to(url, 'UTF8')), 'hex'), 4),
                          secret = left(encode(sha256(convert_to(secret, 'UTF8')), 'hex'), 4);
ALTER TABLE invariant.sink RENAME url TO url_checksum;
ALTER TABLE invariant.sink RENAME secret TO secret_checksum;
COMMENT ON TABLE invariant.sink IS 'Internal: sinks, without their URLs and secrets.';

ALTER TABLE invariant.errand
    DROP CONSTRAINT errand_kind_check,
    ADD COLUMN created_at timestamptz NOT NULL DEFAULT now(),
    ADD COLUMN site       text, -- see invariant.home
    ADD COLUMN instance   timestamptz;

CREATE TABLE invariant.sink_state (
    sink           bigint PRIMARY KEY,
    held           text, -- what shows that this database is a copy, until an operator has spoken
    fork           text, -- keeps the incidents of a copy apart from the original's
    reminder_error text
);
COMMENT ON TABLE invariant.sink_state IS 'Internal: what the monitor knows of each sink.';

CREATE TABLE invariant.home (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    system     text NOT NULL, -- the system identifier
    site       text NOT NULL, -- the oids of the database and of invariant.progress
    database   text NOT NULL,
    instance   timestamptz,   -- when the server was started
    timeline   text,
    hosts      text[],        -- by which monitors have reached it
    copy       jsonb,         -- until it replaces the original: the sign, a fork, and the checksums of the sinks that it came with
    written_by xid            -- equals the row's xmin, unless that has been through a dump
);
COMMENT ON TABLE invariant.home IS 'Internal: where the last monitor ran, to tell a copy by.';
INSERT INTO invariant.home (system, site, database)
SELECT split_part(cluster, '/', 1), split_part(cluster, '/', 2) || '/' || tableoid,
       coalesce((SELECT data ->> 'database' FROM invariant.event ORDER BY id DESC LIMIT 1), current_database())
FROM invariant.progress WHERE cluster IS NOT NULL;

CREATE TABLE invariant.incident (
    sink      bigint NOT NULL,
    invariant text NOT NULL,
    alert     text NOT NULL, -- invariant.violated or invariant.error
    state     text NOT NULL CHECK (state IN ('open', 'doubtful', 'owed')),
    opened    jsonb,         -- its identity at the sink; NULL while it is owed
    due_at    timestamptz,   -- it is settled once the verdicts are newer than this, or with NULL at once
    PRIMARY KEY (invariant, alert, sink)
);
CREATE INDEX ON invariant.incident (sink) WHERE state <> 'open';
COMMENT ON TABLE invariant.incident IS 'Internal: what each sink has open, may have open, or has yet to be told. See sql/api/incidents.sql.';

ALTER TABLE invariant.event ADD COLUMN sink bigint; -- it only brings this sink into line, and is not in invariant.events

ALTER TABLE invariant.delivery
    ADD COLUMN topic   text,  -- a later delivery of the same topic makes up for it
    ADD COLUMN opened  jsonb, -- of its incident
    ADD COLUMN is_moot boolean NOT NULL DEFAULT false; -- it failed while its sink was disabled, and add_sink has let it go
CREATE INDEX ON invariant.delivery (sink, topic, event) WHERE topic IS NOT NULL;
CREATE INDEX ON invariant.delivery (sink) WHERE state = 'failed';

-- Until now an incident's identity was looked up in the event that opened it.
CREATE VIEW invariant.opening AS
SELECT id, invariant, type, jsonb_build_object('at', created_at, 'severity', data -> 'severity', 'database', data -> 'database',
                                               'server', data -> 'server', 'labels', data -> 'labels') AS opened, silenced
FROM invariant.event WHERE type IN ('invariant.violated', 'invariant.error');

-- Deliveries that have succeeded need neither, unless they may be sent again after one that has not.
UPDATE invariant.delivery d
SET topic = alert.type || coalesce(' ' || e.invariant, ''),
    opened = (SELECT o.opened FROM invariant.opening o WHERE (o.invariant, o.type) = (e.invariant, alert.type) AND o.id <= e.id
              ORDER BY o.id DESC LIMIT 1)
FROM invariant.event e, LATERAL (SELECT CASE
    WHEN e.type IN ('invariant.violated', 'invariant.changed', 'invariant.resolved') THEN 'invariant.violated'
    WHEN e.type IN ('invariant.error', 'invariant.recovered') THEN 'invariant.error'
    WHEN e.type = 'sink.test' THEN e.type END) alert(type),
    (SELECT sink, min(event) FROM invariant.delivery WHERE state <> 'delivered' GROUP BY sink) oldest(sink, event)
WHERE e.id = d.event AND alert.type IS NOT NULL AND d.sink = oldest.sink AND d.event >= oldest.event;

INSERT INTO invariant.incident (sink, invariant, alert, state, opened)
SELECT k.id, d.name, alert.type, 'open',
       coalesce(o.opened, jsonb_build_object('at', coalesce(s.since, now()), 'severity', d.severity, 'database', current_database()))
FROM invariant.rule_state s
JOIN invariant.definition d USING (version)
CROSS JOIN LATERAL (
    SELECT 'invariant.violated' WHERE coalesce(NOT (s.untold -> 0 ->> 'violated')::boolean, s.violated)
    UNION ALL SELECT 'invariant.error' WHERE s.error IS NOT NULL AND s.error_untold_since IS NULL) alert(type)
LEFT JOIN LATERAL (SELECT * FROM invariant.opening o WHERE (o.invariant, o.type) = (d.name, alert.type) ORDER BY o.id DESC LIMIT 1) o ON true
JOIN invariant.sink k ON o.silenced IS NOT TRUE AND (
    ((d.notify IS NULL OR k.name = ANY (d.notify)) AND (k.format = 'alertmanager' OR o.id IS NULL))
    OR EXISTS (SELECT FROM invariant.event e JOIN invariant.delivery sent ON (sent.event, sent.sink) = (e.id, k.id)
               WHERE e.invariant = d.name AND e.id >= o.id))
ON CONFLICT DO NOTHING;
DROP VIEW invariant.opening;

-- The values of forbidden changes no longer go to sinks, unless the rule's evidence says so.
UPDATE invariant.event e
SET restated = shown.data || (
    SELECT jsonb_object_agg(list, (SELECT coalesce(jsonb_agg(change - '{old, new}'::text[]), '[]') FROM jsonb_array_elements(shown.data -> list) change))
    FROM unnest('{added, removed}'::text[]) list)
FROM (SELECT id, coalesce(restated, data) AS data FROM invariant.event) shown
WHERE shown.id = e.id AND e.invariant IN (
    SELECT d.name FROM invariant.definition d JOIN invariant.definition_option o USING (version)
    WHERE o.change_table IS NOT NULL AND o.evidence <> 'values');

-- Rules have so far been evaluated under the monitor's own settings, and so keep those.
ALTER TABLE invariant.definition_option ADD COLUMN settings jsonb;
INSERT INTO invariant.definition_option (version, interval_style, evidence, labels, error_grace)
SELECT version, 'postgres', 'keys', '{}', '0' FROM invariant.definition
ON CONFLICT DO NOTHING;
UPDATE invariant.definition_option SET settings = (
    SELECT pg_catalog.jsonb_object_agg(name, value)
    FROM (VALUES ('default_text_search_config', NULL), ('lc_monetary', NULL), ('lc_numeric', NULL), ('lc_time', NULL),
                 ('timezone_abbreviations', NULL), ('array_nulls', NULL), ('transform_null_equals', NULL), ('bytea_output', NULL),
                 ('xmlbinary', NULL), ('xmloption', NULL), ('pg_trgm.similarity_threshold', '0.3'),
                 ('pg_trgm.word_similarity_threshold', '0.6'), ('pg_trgm.strict_word_similarity_threshold', '0.5')) setting(name, usual),
         pg_catalog.current_setting(name, true) value
    WHERE value <> '' AND value IS DISTINCT FROM usual);

-- Rules of one source that have been applied together share this, and those of two folders with one name do not.
ALTER TABLE invariant.rule ADD COLUMN family bigint;
UPDATE invariant.rule SET family = 0 WHERE source IS NOT NULL;

-- The outputs by which the monitor knows a row, for invariant.check.
ALTER TABLE invariant.rule_state ADD COLUMN key text[];

-- A key may be too long for a btree.
CREATE INDEX ON invariant.view_row (rule, jsonb_hash_extended(key, 0));
CREATE INDEX ON invariant.silencing (rule, id);

CREATE TABLE invariant.acknowledged_change (
    id              uuid PRIMARY KEY DEFAULT gen_random_uuid(),
    invariant       text NOT NULL,
    key             jsonb NOT NULL,
    data            jsonb, -- NULL for those that were only counted
    since           timestamptz NOT NULL,
    acknowledged_at timestamptz NOT NULL,
    acknowledged_by text,
    note            text
);
CREATE INDEX ON invariant.acknowledged_change (acknowledged_at);
COMMENT ON TABLE invariant.acknowledged_change IS 'Internal: the forbidden changes that have been acknowledged, for as long as events are kept.';

-- A plan's name is a digest of its statements and of the catalog, and the statements are now printed otherwise. So that a
-- stream rule still goes on from where it was, its plan loses its name, if nothing has been defined since it was read.
UPDATE invariant.rule_state SET resume = resume - 'plan'
WHERE resume ? 'snapshot'
  AND pg_current_xact_id()::text::bigint - coalesce(resume #>> '{snapshot,open,0}', resume #>> '{snapshot,end}')::bigint < (
    SELECT min(age(defined.xmin))
    FROM (SELECT xmin, relnamespace FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'c')
          UNION ALL SELECT a.xmin, c.relnamespace FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p', 'v', 'c')
          UNION ALL SELECT r.xmin, c.relnamespace FROM pg_rewrite r JOIN pg_class c ON c.oid = r.ev_class
          UNION ALL SELECT e.xmin, t.typnamespace FROM pg_enum e JOIN pg_type t ON t.oid = e.enumtypid
          UNION ALL SELECT xmin, pronamespace FROM pg_proc) defined(xmin, schema)
    JOIN pg_namespace n ON n.oid = defined.schema
    WHERE n.nspname <> 'invariant' AND n.nspname NOT LIKE 'pg\_temp\_%' AND age(defined.xmin) >= 0);

DROP FUNCTION IF EXISTS invariant._opened, invariant._queue, invariant._add_event;
