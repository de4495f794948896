-- Whether a query's rows come from rows with a key, or from groups, to which a grace can belong. The monitor decides
-- this in src/planner/properties/subject.rs. Here it is only for a warning, since registering needs no monitor.

CREATE OR REPLACE FUNCTION invariant._lacks_subject(tree text, own_view oid) RETURNS boolean
LANGUAGE plpgsql STABLE AS $fn$
DECLARE
    signs constant text := '(\\.|\{\w+|\}| :(?:hasAggs true|hasDistinctOn true|hasTargetSRFs true|groupClause \(|havingQual (?=\{)'
                           '|distinctClause \(|op [23] :all|op 1 :all false|rtekind [345]|rtekind 0 :relid \d+))';
    token text;
    node text := '';        -- its type, the signs that it has shown so far, and "lacks" if a node in it does
    above text[] := '{}'::text[];
    lacks boolean;
    relation oid;
BEGIN
    FOR token IN SELECT m[1] FROM regexp_matches(tree, signs, 'g') m LOOP
        IF token LIKE '{%' THEN
            above := above || node;
            node := token;
        ELSIF token <> '}' THEN
            node := node || token;
        ELSE
            relation := nullif(substring(node FROM ' :relid (\d+)')::oid, own_view);
            lacks := CASE
                WHEN node LIKE '{SUBLINK%' THEN false
                WHEN node ~ ':(hasTargetSRFs|op |rtekind [345])' THEN true
                WHEN node ~ ':distinctClause' THEN node !~ ':hasDistinctOn'
                WHEN node ~ ':(hasAggs|groupClause|havingQual)' THEN false
                WHEN relation IS NULL THEN node ~ ' lacks'
                ELSE coalesce(
                    (SELECT invariant._lacks_subject(r.ev_action::text, c.oid)
                     FROM pg_catalog.pg_class c JOIN pg_catalog.pg_rewrite r ON r.ev_class = c.oid
                     WHERE c.oid = relation AND c.relkind = 'v' AND r.ev_type = '1'),
                    -- Only the monitor knows the keys of a foreign table, and says so in status.reason.
                    (SELECT false FROM pg_catalog.pg_foreign_table WHERE ftrelid = relation),
                    NOT EXISTS (
                        SELECT FROM pg_catalog.pg_index i
                        WHERE i.indrelid = relation AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL
                          AND NOT EXISTS (SELECT FROM pg_catalog.pg_attribute
                                          WHERE attrelid = relation AND attnum = ANY (i.indkey) AND NOT attnotnull AND NOT i.indisprimary)))
                END;
            node := above[cardinality(above)] || CASE WHEN lacks THEN ' lacks' ELSE '' END;
            above := trim_array(above, 1);
        END IF;
    END LOOP;
    RETURN node ~ ' lacks';
END
$fn$;
COMMENT ON FUNCTION invariant._lacks_subject IS 'Internal: whether the rows of this parse tree come from no row with a key, and from no group.';

CREATE OR REPLACE FUNCTION invariant._warn_of_grace(body text) RETURNS void
LANGUAGE plpgsql AS $fn$
DECLARE
    lacks boolean;
BEGIN
    BEGIN
        EXECUTE format(E'CREATE FUNCTION pg_temp.pginvariant_grace() RETURNS void BEGIN ATOMIC %s\n; END', body);
        SELECT invariant._lacks_subject(prosqlbody::text, 0) INTO lacks
        FROM pg_catalog.pg_proc WHERE proname = 'pginvariant_grace' AND pronamespace = pg_my_temp_schema();
        RAISE SQLSTATE 'PGI00'; -- takes the function away again; variables keep their values
    EXCEPTION WHEN OTHERS THEN
        NULL; -- as without TEMP on the database; the monitor says the same in status.reason
    END;
    IF lacks THEN
        RAISE WARNING 'this query''s rows come from no row with a key and from no group, so its grace begins again whenever one of their columns changes'
            USING HINT = 'Give key: the output columns that stay the same while a row is the same violation.';
    END IF;
END
$fn$;
COMMENT ON FUNCTION invariant._warn_of_grace IS 'Internal: warns of a grace that a moving value would defeat.';
