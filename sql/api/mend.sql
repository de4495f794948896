-- Our tables may have been emptied by a test suite's cleaner, or restored without their rows or sequences.

CREATE OR REPLACE FUNCTION invariant._lost_rows() RETURNS SETOF bigint
LANGUAGE sql STABLE AS $fn$
    SELECT s.rule FROM invariant.rule_state s JOIN invariant.definition d USING (version)
    WHERE s.violated AND s.row_count > 0 AND d.kind = 'forbid' AND NOT (s.beyond_cap AND s.judged IS NOT NULL)
      AND NOT EXISTS (SELECT FROM invariant.view_row v WHERE v.rule = s.rule)
$fn$;
COMMENT ON FUNCTION invariant._lost_rows IS 'Internal: the rules that have offending rows, of which none is stored.';

CREATE OR REPLACE FUNCTION invariant._mend() RETURNS SETOF text
LANGUAGE plpgsql AS $fn$
DECLARE
    counter record;
BEGIN
    IF NOT EXISTS (SELECT FROM invariant.progress) THEN
        INSERT INTO invariant.progress DEFAULT VALUES ON CONFLICT DO NOTHING;
        RETURN NEXT 'invariant.progress had no row';
    END IF;

    FOR counter IN SELECT * FROM (VALUES
        ('definition_version_seq', greatest((SELECT max(version) FROM invariant.definition), (SELECT max(version) FROM invariant.rule))),
        ('rule_id_seq', greatest((SELECT max(id) FROM invariant.rule), (SELECT max(rule) FROM invariant.rule_state))),
        ('sink_id_seq', greatest((SELECT max(id) FROM invariant.sink), (SELECT max(sink) FROM invariant.sink_gone),
                                 (SELECT max(sink) FROM invariant.sink_state), (SELECT max(sink) FROM invariant.incident))),
        ('acknowledgement_id_seq', (SELECT max(id) FROM invariant.acknowledgement)),
        ('silencing_id_seq', (SELECT max(id) FROM invariant.silencing)),
        ('errand_id_seq', (SELECT max(id) FROM invariant.errand)),
        ('step', greatest((SELECT max(id) FROM invariant.hold_start), (SELECT max(id) FROM invariant.point),
                          (SELECT max(hold) FROM invariant.hold_end), (SELECT max(hold) FROM invariant.hold_outcome))),
        ('event_id', greatest((SELECT max(id) FROM invariant.event), (SELECT max(event) FROM invariant.delivery)))
    ) used(name, highest)
    WHERE highest > (SELECT coalesce(last_value, 0) FROM pg_sequences WHERE (schemaname, sequencename) = ('invariant', used.name::name))
    LOOP
        PERFORM setval(format('invariant.%I', counter.name)::regclass, counter.highest);
        RETURN NEXT format('sequence invariant.%s was behind its table', counter.name);
    END LOOP;

    DELETE FROM invariant.rule_state s WHERE NOT EXISTS (SELECT FROM invariant.definition d WHERE d.version = s.version);
    DELETE FROM invariant.view_row v WHERE NOT EXISTS (SELECT FROM invariant.rule_state s WHERE s.rule = v.rule);
    DELETE FROM invariant.acknowledgement a WHERE NOT EXISTS (SELECT FROM invariant.rule_state s WHERE s.rule = a.rule);
    DELETE FROM invariant.withheld w WHERE NOT EXISTS (SELECT FROM invariant.event e WHERE e.id = w.latest);
    DELETE FROM invariant.delivery d WHERE state = 'pending' AND NOT EXISTS (SELECT FROM invariant.event e WHERE e.id = d.event);

    UPDATE invariant.rule_state s SET evaluated = false, row_count = NULL, resume = NULL
    WHERE rule IN (SELECT invariant._lost_rows())
       OR (acknowledged > 0 AND s.rule NOT IN (SELECT a.rule FROM invariant.acknowledgement a))
       -- A require stores its rows only to go on from a snapshot.
       OR (resume IS NOT NULL AND (resume ? 'snapshot' OR (SELECT d.kind = 'forbid' FROM invariant.definition d WHERE d.version = s.version))
           AND row_count + acknowledged <> (SELECT count(*) FROM invariant.view_row v WHERE v.rule = s.rule AND v.counted));
    IF FOUND THEN
        RETURN NEXT 'the stored rows of some rules were missing';
    END IF;

    -- An alert that is open must not be opened again, and must still be ended.
    INSERT INTO invariant.rule_state (rule, version, pauses, evaluated, violated, since, change_untold, refreshes, tally, audit_differences)
    SELECT r.id, r.version, r.pauses, false, true, last.created_at, false, 0, 0, 0
    FROM invariant.rule r JOIN invariant.definition USING (version),
    LATERAL (SELECT * FROM invariant.event e WHERE e.invariant = r.name AND e.type IN ('invariant.violated', 'invariant.resolved')
               AND e.sink IS NULL
             ORDER BY e.id DESC LIMIT 1) last
    WHERE last.type = 'invariant.violated' AND r.name NOT IN (
        SELECT d.name FROM invariant.rule_state s JOIN invariant.definition d USING (version));
    IF FOUND THEN
        RETURN NEXT 'the states of some violated rules were missing';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._mend IS 'Internal: makes again whatever bookkeeping is missing, and says what that was.';
