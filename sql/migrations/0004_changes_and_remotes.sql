-- A rule on changes is a forbid that has these. Its query is its condition.
ALTER TABLE invariant.definition_option ADD COLUMN change_table text, ADD COLUMN change_ops text[];

-- How far a rule on changes has judged, and which tables that covered.
ALTER TABLE invariant.rule_state ADD COLUMN judged jsonb;

-- It has gained arguments.
DROP FUNCTION IF EXISTS invariant._register;

-- A remote's facts let doctor and explain plan as that monitor does.
CREATE TABLE invariant.remote (
    name text PRIMARY KEY,
    live boolean NOT NULL,
    lag_bytes bigint,
    error text,
    facts jsonb NOT NULL
);
COMMENT ON TABLE invariant.remote IS 'Internal: what the last monitor knew of each of its remotes.';

-- It now takes an encoding, since a remote may have another.
DROP FUNCTION IF EXISTS invariant._characters();
