-- What users read. Columns may be added at the end of a view, never removed or moved.

CREATE OR REPLACE VIEW invariant.monitor AS
SELECT heartbeat.live,
       p.version,
       p.started_at,
       greatest(wal.lsn - p.position, 0 * (wal.lsn - p.position))::bigint AS lag_bytes,
       (wal.lsn - slot.restart_lsn)::bigint AS retained_wal_bytes,
       (SELECT coalesce(sum(audit_differences), 0)::bigint FROM invariant.rule_state) AS audit_differences,
       CASE WHEN heartbeat.live THEN p.stall END AS stalled,
       coalesce(p.old_values, true) AS old_values,
       p.slot_kind AS slot
FROM (SELECT CASE WHEN pg_is_in_recovery() THEN pg_last_wal_replay_lsn() ELSE pg_current_wal_lsn() END) wal(lsn)
LEFT JOIN invariant.progress p ON true
CROSS JOIN LATERAL (SELECT coalesce(p.alive_at > clock_timestamp() - interval '8 s', false)) heartbeat(live)
LEFT JOIN pg_replication_slots slot ON slot.slot_name = p.slot AND slot.database = current_database();
COMMENT ON VIEW invariant.monitor IS
'One row: whether a monitor is live, how many bytes of WAL it has yet to account for, how many its slot retains,
why no changes reach it while that is so (stalled), whether it looks up old values, and whether its slot is permanent or temporary.';

CREATE OR REPLACE VIEW invariant.remotes AS
SELECT r.name,
       r.live AND m.live AS live,
       CASE WHEN m.live THEN r.lag_bytes END AS lag_bytes,
       CASE WHEN m.live THEN r.error ELSE 'no monitor is live' END AS error
FROM invariant.remote r, invariant.monitor m;
COMMENT ON VIEW invariant.remotes IS
'Each foreign server that the monitor was given with --remote: whether its changes are streamed (live), how many bytes
of its WAL have yet to arrive, and why not (error). The rules over one that is not live are polled.';

CREATE OR REPLACE VIEW invariant._remotes AS SELECT name, facts FROM invariant.remote;
COMMENT ON VIEW invariant._remotes IS 'Internal: what the monitor knows of the tables on each remote.';

-- A silence gives way to a later one for the same rule, or a later one for all if it is for all itself.
-- "unsilence" ends both kinds, for the rules that it names.
CREATE OR REPLACE VIEW invariant._silences AS
SELECT name, created_by, note, least(until, replaced_at, ended_at) AS until
FROM (SELECT s.*,
             min(created_at) OVER (PARTITION BY name, rule ORDER BY id DESC ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS replaced_at,
             min(created_at) FILTER (WHERE until IS NULL) OVER (PARTITION BY name ORDER BY id DESC) AS ended_at
      FROM (SELECT r.name, own.* FROM invariant.rule r JOIN invariant.silencing own ON own.rule = r.id
            UNION ALL
            SELECT r.name, of_all.* FROM invariant.rule r JOIN invariant.silencing of_all ON of_all.rule IS NULL) s) dated
WHERE dated.until IS NOT NULL;
COMMENT ON VIEW invariant._silences IS 'Internal: each rule''s silences, also some that are over.';

CREATE OR REPLACE VIEW invariant.status AS
SELECT r.name,
       CASE WHEN o.change_table IS NULL THEN coalesce(d.kind, 'forbid') ELSE 'change' END AS kind,
       CASE WHEN r.paused THEN 'paused'
            WHEN d.version IS NULL THEN 'error'
            WHEN s.evaluated IS NOT TRUE THEN 'pending'
            WHEN s.error IS NOT NULL THEN 'error'
            WHEN s.violated THEN 'violated'
            ELSE 'ok' END AS state,
       s.row_count,
       s.since,
       s.strategy,
       s.reason,
       (SELECT live FROM invariant.monitor) AS live,
       coalesce(ever.refreshes, 0) AS refreshes,
       coalesce(s.tally, 0) AS tally,
       s.checked_at,
       CASE WHEN d.version IS NULL THEN 'its row in invariant.definition is gone; register it again' ELSE s.error END AS error,
       coalesce(d.severity, 'error') AS severity,
       d.description,
       coalesce(d.query, '') AS query,
       coalesce(ever.audit_differences, 0) AS audit_differences,
       array(SELECT k.name FROM invariant._outlets k
             WHERE (d.notify IS NULL OR k.name = ANY (d.notify)) AND k.why_closed IS NULL ORDER BY k.name) AS sinks,
       coalesce(ever.cost, 0) AS cost,
       s.progress,
       coalesce(s.acknowledged, 0) AS acknowledged,
       silence.until AS silenced_until,
       silence.created_by AS silenced_by,
       silence.note AS silence_note,
       coalesce(o.labels, '{}') AS labels,
       o.runbook,
       o.change_table AS "table",
       o.change_ops AS ops
FROM invariant.rule r
LEFT JOIN invariant.definition d USING (version)
LEFT JOIN invariant.definition_option o USING (version)
LEFT JOIN (SELECT DISTINCT ON (name) * FROM invariant._silences WHERE until > clock_timestamp() ORDER BY name, until DESC) silence
    ON silence.name = r.name
LEFT JOIN invariant.rule_state ever ON ever.rule = r.id
LEFT JOIN invariant.rule_state s ON (s.rule, s.version, s.pauses) = (r.id, r.version, r.pauses) AND NOT r.paused;
COMMENT ON VIEW invariant.status IS
'Each rule: its state (pending, ok, violated, error, paused), how it is watched (strategy), and why not faster (reason).
Trust a state only while live is true. If sinks is empty, its events reach no one.
cost is the share of one connection that it used over the last minute. progress is 0 to 1 during a complete refresh.
row_count leaves out the rows that are acknowledged. A rule on changes has a table and ops, and its query is its condition.';

CREATE OR REPLACE VIEW invariant._rules AS
SELECT r.name, r.version, r.source, r.paused, d.params IS NOT NULL AS held,
       CASE WHEN o.change_table IS NULL THEN d.kind ELSE 'change' END AS kind,
       d.body, d.bound, d.severity, nullif(d.grace, '0') AS grace, d.search_path, d.time_zone, d.date_style,
       coalesce(o.interval_style, 'postgres') AS interval_style,
       r.id, r.pauses, d.threshold, d.key, d.resolve_after, d.recheck, d.materialize, d.param_types, d.hold_body,
       coalesce(o.evidence, 'keys') AS evidence, coalesce(o.error_grace, '0') AS error_grace,
       CASE WHEN o.change_table IS NOT NULL THEN jsonb_build_object('table', o.change_table, 'condition', d.query, 'ops', o.change_ops) END AS change,
       coalesce(o.settings, '{}') AS settings,
       (SELECT s.key FROM invariant.rule_state s WHERE (s.rule, s.version) = (r.id, r.version)) AS planned_key
FROM invariant.rule r
JOIN invariant.definition d USING (version)
LEFT JOIN invariant.definition_option o USING (version);
COMMENT ON VIEW invariant._rules IS 'Internal: what the monitor and the commands need to know of each rule.';

CREATE OR REPLACE VIEW invariant._rows AS
SELECT r.name AS invariant, v.key, v.data, v.since, v.id, v.rule,
       a.created_at AS acknowledged_at, a.created_by AS acknowledged_by, a.note, a.expires_at AS acknowledged_until
FROM invariant.rule r
JOIN invariant.view_row v ON v.rule = r.id
LEFT JOIN LATERAL (
    SELECT * FROM invariant.acknowledgement a WHERE (a.rule, a.key, a.since) = (v.rule, v.key, v.since) ORDER BY a.id DESC LIMIT 1
) a ON coalesce(a.expires_at > clock_timestamp(), true)
WHERE v.counted;
COMMENT ON VIEW invariant._rows IS 'Internal: the stored rows that are past their grace, also of a rule that is paused or pending.';

CREATE OR REPLACE VIEW invariant._violations AS
SELECT v.invariant, v.key, v.data, v.since, v.id, v.acknowledged_at, v.acknowledged_by, v.note, v.acknowledged_until
FROM invariant.rule r
JOIN invariant.definition d USING (version)
JOIN invariant.rule_state s ON (s.rule, s.version, s.pauses) = (r.id, r.version, r.pauses)
JOIN invariant._rows v ON v.rule = r.id
WHERE d.kind = 'forbid' AND NOT r.paused AND s.evaluated AND (s.judged IS NULL OR v.acknowledged_at IS NULL);
COMMENT ON VIEW invariant._violations IS 'Internal: the violations, with an id to page by.';

CREATE OR REPLACE VIEW invariant.violations AS
SELECT invariant, key, data, since, acknowledged_at, acknowledged_by, note, acknowledged_until FROM invariant._violations;
COMMENT ON VIEW invariant.violations IS
'Each offending row of a forbid that is past its grace, up to 100,000 or 32 MB a rule. One that is acknowledged does not count.
Also each forbidden change, until it is acknowledged.';

CREATE OR REPLACE VIEW invariant.acknowledged_changes AS
SELECT invariant, key, data, since, acknowledged_at, acknowledged_by, note FROM invariant.acknowledged_change
UNION ALL -- those that the monitor has yet to heed
SELECT v.invariant, v.key, v.data, v.since, v.acknowledged_at, v.acknowledged_by, v.note
FROM invariant._rows v JOIN invariant.rule_state s USING (rule)
WHERE s.judged IS NOT NULL AND v.acknowledged_at IS NOT NULL;
COMMENT ON VIEW invariant.acknowledged_changes IS
'Each forbidden change that has been acknowledged, with when, by whom and why. It is kept for as long as an event is.';

CREATE OR REPLACE VIEW invariant.events AS
SELECT id, type, invariant, hold, created_at, data, silenced FROM invariant.event WHERE sink IS NULL;
COMMENT ON VIEW invariant.events IS
'What happened, in order of id. Each event is also a NOTIFY on the channel invariant. One that is silenced went to no sink.';

-- A hold's state comes from the first of these that has something to say: its own check at the
-- start, the monitor, its caller's end, its rule having gone, the clock.
CREATE OR REPLACE VIEW invariant.holds AS
SELECT h.id,
       h.name AS invariant,
       h.process,
       h.params,
       CASE WHEN NOT h.ok THEN 'violated'
            ELSE coalesce(o.state, e.state, CASE WHEN lapsed.at IS NULL THEN 'active' ELSE 'expired' END) END AS state,
       coalesce(h.action, o.action, e.action) AS action,
       h.started_at,
       h.expires_at,
       CASE WHEN NOT h.ok THEN h.started_at ELSE coalesce(least(o.ended_at, e.ended_at), lapsed.at) END AS ended_at
FROM invariant.hold_start h
LEFT JOIN invariant.hold_outcome o ON o.hold = h.id
LEFT JOIN LATERAL (SELECT * FROM invariant.hold_end e WHERE e.hold = h.id ORDER BY e.id LIMIT 1) e ON true
LEFT JOIN invariant.rule r USING (version),
LATERAL (SELECT CASE WHEN r.id IS NULL OR h.expires_at <= clock_timestamp()
                     THEN least(h.expires_at, clock_timestamp()) END) lapsed(at);
COMMENT ON VIEW invariant.holds IS
'Each hold: active, then released, violated or expired. action is what its process was told to do.';

CREATE OR REPLACE VIEW invariant.points AS
SELECT p.process, p.point, p.data, p.reached_at
FROM invariant.point p
WHERE p.point IS NOT NULL
  AND NOT EXISTS (SELECT FROM invariant.point later
                  WHERE later.process = p.process AND later.id > p.id AND (later.point IS NULL OR later.point = p.point));
COMMENT ON VIEW invariant.points IS 'The assurance points that each unfinished process has reached, with the data it last stored there.';
