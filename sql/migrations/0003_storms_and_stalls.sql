-- The tables that users' calls read and write are left alone, so that an upgrade need not wait for those calls.

CREATE TABLE invariant.definition_option (
    version        bigint PRIMARY KEY,
    interval_style text NOT NULL,
    evidence       text NOT NULL
);
COMMENT ON TABLE invariant.definition_option IS 'Internal: further settings of a definition. One without a row has postgres and keys.';

ALTER TABLE invariant.progress
    ADD COLUMN stall      text,    -- why no changes arrive, while that is so
    ADD COLUMN labels     jsonb,   -- of "run --label"
    ADD COLUMN old_values boolean; -- of "run --old-values"

-- Changes of the verdict that a storm holds back. While there are any, violated is ahead of the events.
ALTER TABLE invariant.rule_state ADD COLUMN untold jsonb;
ALTER TABLE invariant.rule_state ADD COLUMN cost real NOT NULL DEFAULT 0, ADD COLUMN progress real;

-- The source row or group that its grace belongs to, where its key does not say.
ALTER TABLE invariant.view_row ADD COLUMN subject text;

-- The event that is sent in its place, and whose fate it shares.
ALTER TABLE invariant.delivery ADD COLUMN carried_by bigint;
CREATE INDEX ON invariant.delivery (sink, carried_by) WHERE carried_by IS NOT NULL AND state = 'pending';
CREATE INDEX ON invariant.delivery (sink, event) WHERE attempts > 0;

DROP FUNCTION IF EXISTS invariant._hazard, invariant._may_be_full, invariant._identity;

-- These have gained an argument.
DROP FUNCTION IF EXISTS invariant.forbid, invariant.require, invariant.assert, invariant._register, invariant._define;
