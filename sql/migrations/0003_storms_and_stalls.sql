-- The tables that users' calls read and write are left alone, so that an upgrade need not wait for those calls.

CREATE TABLE invariant.definition_option (
    version        bigint PRIMARY KEY,
    interval_style text NOT NULL,
    evidence       text NOT NULL,
    labels         jsonb NOT NULL,
    runbook        text,
    error_grace    interval NOT NULL
);
COMMENT ON TABLE invariant.definition_option IS 'Internal: further settings of a definition. One without a row has the defaults.';

ALTER TABLE invariant.progress
    ADD COLUMN stall      text,        -- why no changes arrive, while that is so
    ADD COLUMN labels     jsonb,       -- of "run --label"
    ADD COLUMN old_values boolean,     -- of "run --old-values"
    ADD COLUMN public_url text,        -- of "run --public-url"
    ADD COLUMN synced_at  timestamptz, -- every commit before this is in the stored verdicts
    ADD COLUMN asked_at   timestamptz; -- when the end of a silence last asked for a sync

-- Changes of the verdict that a storm holds back. While there are any, violated is ahead of the events.
ALTER TABLE invariant.rule_state ADD COLUMN untold jsonb;
ALTER TABLE invariant.rule_state ADD COLUMN cost real NOT NULL DEFAULT 0, ADD COLUMN progress real;
ALTER TABLE invariant.rule_state
    ADD COLUMN acknowledged       bigint NOT NULL DEFAULT 0,
    ADD COLUMN beyond_cap         boolean NOT NULL DEFAULT false, -- view_row has only some of its rows
    ADD COLUMN error_untold_since timestamptz;                    -- its error has yet to last its error_grace

-- The source row or group that its grace belongs to, where its key does not say.
ALTER TABLE invariant.view_row ADD COLUMN subject text;

-- The event that is sent in its place, and whose fate it shares.
ALTER TABLE invariant.delivery ADD COLUMN carried_by bigint;
CREATE INDEX ON invariant.delivery (sink, carried_by) WHERE carried_by IS NOT NULL AND state = 'pending';
CREATE INDEX ON invariant.delivery (sink, event) WHERE attempts > 0;

ALTER TABLE invariant.delivery
    ADD COLUMN delivered_at timestamptz,
    ADD COLUMN queued_at    timestamptz; -- if that was later than its event; it is tried for three days from then
CREATE INDEX ON invariant.delivery (sink, delivered_at) WHERE delivered_at IS NOT NULL;

ALTER TABLE invariant.event
    ADD COLUMN silenced boolean NOT NULL DEFAULT false, -- no sink has been told of it
    ADD COLUMN restated jsonb;                          -- what sinks are told in place of its data

-- Operators' calls only insert into these three tables, and the monitor touches only rows that they have
-- committed. So neither can block or abort the other.

CREATE TABLE invariant.acknowledgement (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, -- the latest one of a row counts
    rule       bigint NOT NULL,
    key        jsonb NOT NULL,
    since      timestamptz NOT NULL, -- the row's, so that it is not about a later break of the same key
    created_at timestamptz NOT NULL,
    created_by text NOT NULL,
    note       text,
    expires_at timestamptz,          -- "unacknowledge" makes one that expires at once
    heeded     boolean NOT NULL DEFAULT false
);
CREATE INDEX ON invariant.acknowledgement USING hash (key); -- a key may be too long for a btree
CREATE INDEX ON invariant.acknowledgement (id) WHERE NOT heeded;
COMMENT ON TABLE invariant.acknowledgement IS 'Internal: offending rows that do not count. The monitor deletes those that have ended.';

CREATE TABLE invariant.silencing (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    rule       bigint,      -- NULL for all
    created_at timestamptz NOT NULL,
    created_by text NOT NULL,
    note       text,
    until      timestamptz  -- NULL for "unsilence"
);
COMMENT ON TABLE invariant.silencing IS 'Internal: each call of silence and unsilence, while it matters.';

CREATE TABLE invariant.errand (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    sink       bigint NOT NULL,
    kind       text NOT NULL CHECK (kind IN ('test', 'redeliver')),
    created_by text NOT NULL
);
COMMENT ON TABLE invariant.errand IS 'Internal: what the monitor has been asked to do for a sink, until it has.';

CREATE TABLE invariant.withheld (
    invariant text NOT NULL,
    alert     text NOT NULL,    -- invariant.violated or invariant.error
    opening   bigint,           -- the event of that type, unless the sinks were told of it before the silence
    latest    bigint NOT NULL,
    pages     boolean NOT NULL, -- some of these events do more than mend rows
    PRIMARY KEY (invariant, alert)
);
COMMENT ON TABLE invariant.withheld IS 'Internal: what sinks must be told when a silence ends.';

DROP FUNCTION IF EXISTS invariant._hazard, invariant._may_be_full, invariant._identity;

-- These have gained arguments, or a result.
DROP FUNCTION IF EXISTS invariant.forbid, invariant.require, invariant.assert, invariant._register, invariant._define, invariant._store;
