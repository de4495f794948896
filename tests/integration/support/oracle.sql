CREATE SCHEMA oracle;

-- Runs each standing rule's query as its author wrote it, and describes every way in which the
-- monitor's views say otherwise.
CREATE FUNCTION oracle.disagreements() RETURNS SETOF text LANGUAGE plpgsql SET jit = off SET row_security = off AS $$
DECLARE
    rule record;
    expected_state text;
    expected jsonb[];
    reported jsonb[];
    holds boolean;
BEGIN
    FOR rule IN SELECT s.*, d.bound FROM invariant.status s JOIN invariant.rule r USING (name) JOIN invariant.definition d USING (version)
                WHERE d.params IS NULL AND NOT r.paused AND s.kind <> 'change' ORDER BY name
    LOOP
        BEGIN
            IF rule.kind = 'assert' THEN
                EXECUTE format('SELECT (%s) IS TRUE', rule.query) INTO holds;
            ELSE
                EXECUTE format('SELECT array(SELECT to_jsonb(answer.*) FROM (%s) answer ORDER BY 1)', rule.query) INTO expected;
                holds := CASE rule.kind WHEN 'forbid' THEN cardinality(expected) <= rule.bound ELSE cardinality(expected) >= rule.bound END;
            END IF;
            expected_state := CASE WHEN holds THEN 'ok' ELSE 'violated' END;
        EXCEPTION WHEN OTHERS THEN
            expected_state := 'error';
        END;
        reported := array(SELECT data FROM invariant.violations v WHERE v.invariant = rule.name ORDER BY 1);

        IF rule.state <> expected_state OR rule.audit_differences > 0
           OR (rule.kind = 'forbid' AND rule.state <> 'error' AND (reported <> expected OR rule.row_count <> cardinality(expected)))
        THEN
            RETURN NEXT format(E'%s (%s: %s) is %s (%s) with %s rows and %s audit differences, and should be %s\n  missing: %s\n  surplus: %s\n  %s',
                rule.name, rule.strategy, rule.reason, rule.state, rule.error, rule.row_count, rule.audit_differences, expected_state,
                array(SELECT unnest(expected) EXCEPT ALL SELECT unnest(reported)),
                array(SELECT unnest(reported) EXCEPT ALL SELECT unnest(expected)), rule.query);
        END IF;
    END LOOP;

    RETURN QUERY
    SELECT format('event %s of %s is a %s after %s', id, invariant, type, previous)
    FROM (SELECT *, lag(type, 1, 'invariant.resolved') OVER (PARTITION BY invariant ORDER BY id) AS previous
          FROM invariant.events WHERE type IN ('invariant.violated', 'invariant.resolved')) e
    WHERE type = previous;
END
$$;
