-- Every table has one kind of writer: users' calls, or the monitor. No foreign key crosses that
-- line, so neither side can block or abort the other. Every table has a primary key, so that
-- someone else's FOR ALL TABLES publication cannot make our updates fail.

-- Written by users' calls ------------------------------------------------------------------------

CREATE TABLE invariant.definition (
    version       bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    created_at    timestamptz NOT NULL DEFAULT now(),
    name          text NOT NULL,
    kind          text NOT NULL CHECK (kind IN ('forbid', 'require', 'assert')),
    query         text NOT NULL,   -- as its author wrote it
    body          text NOT NULL,   -- one SELECT that can stand in brackets
    bound         bigint NOT NULL, -- at_most or at_least
    threshold     float8 NOT NULL,
    key           text[],
    description   text,
    severity      text NOT NULL,
    grace         interval NOT NULL,
    resolve_after interval NOT NULL,
    recheck       interval,
    notify        text[],
    materialize   boolean NOT NULL,
    search_path   text NOT NULL,
    time_zone     text NOT NULL,
    date_style    text NOT NULL,
    params        text[],          -- NULL for a standing rule
    param_types   text[],
    hold_body     text,            -- body, with $n read from _hold.pn
    hold_check    text,            -- evaluates one hold from its parameters as jsonb
    starts_at     text,
    ends_at       text,
    action        text,
    on_retry      text
);
CREATE INDEX ON invariant.definition (starts_at) WHERE starts_at IS NOT NULL;
COMMENT ON TABLE invariant.definition IS 'Internal: each registered version of a rule, never changed.';

CREATE TABLE invariant.rule (
    name    text PRIMARY KEY,
    id      bigint GENERATED ALWAYS AS IDENTITY UNIQUE, -- outlives replacement, not drop
    version bigint NOT NULL UNIQUE,
    paused  boolean NOT NULL DEFAULT false,
    pauses  bigint NOT NULL DEFAULT 0 -- shows a pause that ended before the monitor looked
);
COMMENT ON TABLE invariant.rule IS 'Internal: the current definition of each rule.';

CREATE TABLE invariant.sink (
    name    text PRIMARY KEY,
    id      bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    version bigint NOT NULL DEFAULT 1,
    url     text NOT NULL,
    secret  text,
    format  text NOT NULL
);
COMMENT ON TABLE invariant.sink IS 'Internal: sinks, with their secrets.';

CREATE TABLE invariant.access (
    role  text PRIMARY KEY,
    level text NOT NULL
);
COMMENT ON TABLE invariant.access IS 'Internal: what invariant.allow gave, to give it again after an upgrade.';

-- Holds and points share one sequence, so that a finish orders both.
CREATE SEQUENCE invariant.step;

CREATE TABLE invariant.hold_start (
    id         bigint PRIMARY KEY DEFAULT nextval('invariant.step'),
    version    bigint NOT NULL,
    name       text NOT NULL,
    process    text,
    params     jsonb NOT NULL,
    args       text[] NOT NULL, -- params in order, as their types print them
    ok         boolean NOT NULL,
    row_count  bigint NOT NULL,
    action     text,
    started_at timestamptz NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX ON invariant.hold_start (process, id) WHERE process IS NOT NULL;
COMMENT ON TABLE invariant.hold_start IS 'Internal: each hold as its caller started it.';

CREATE TABLE invariant.hold_end (
    hold      bigint NOT NULL,
    id        bigint GENERATED ALWAYS AS IDENTITY, -- two callers may end one hold; the first counts
    state     text NOT NULL,
    row_count bigint,
    action    text,
    ended_at  timestamptz NOT NULL,
    PRIMARY KEY (hold, id)
);
COMMENT ON TABLE invariant.hold_end IS 'Internal: each hold as its caller ended it.';

CREATE TABLE invariant.point (
    id         bigint PRIMARY KEY DEFAULT nextval('invariant.step'),
    process    text NOT NULL,
    point      text, -- NULL marks a finish: the process's earlier steps are forgotten
    data       jsonb NOT NULL,
    reached_at timestamptz NOT NULL DEFAULT clock_timestamp()
);
CREATE INDEX ON invariant.point (process, id);
COMMENT ON TABLE invariant.point IS 'Internal: each assurance point reached.';

-- Written by the monitor -------------------------------------------------------------------------

CREATE TABLE invariant.progress (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    cluster    text,   -- the system identifier under which the positions below mean something
    position   pg_lsn, -- the work of every commit before this is stored
    synced     pg_lsn, -- every sync that began at or before this may return
    version    text,
    started_at timestamptz,
    alive_at   timestamptz,
    slot       text
) WITH (fillfactor = 10);
INSERT INTO invariant.progress DEFAULT VALUES;
COMMENT ON TABLE invariant.progress IS 'Internal: how far the monitor has come, and its heartbeat.';

CREATE TABLE invariant.rule_state (
    rule              bigint PRIMARY KEY,
    version           bigint NOT NULL,
    pauses            bigint NOT NULL,
    evaluated         boolean NOT NULL,
    violated          boolean NOT NULL, -- what the last event said, also during an error
    since             timestamptz,
    turning_since     timestamptz,      -- the opposite has been true since, but not for long enough
    change_untold     boolean NOT NULL, -- an invariant.changed is being held back
    error             text,
    row_count         bigint,
    strategy          text,
    reason            text,
    refreshes         bigint NOT NULL,
    tally             bigint NOT NULL,
    audit_differences bigint NOT NULL,
    checked_at        timestamptz,
    resume            jsonb             -- where a stream rule goes on after a restart
) WITH (fillfactor = 50);
COMMENT ON TABLE invariant.rule_state IS 'Internal: the verdict on each rule.';

CREATE TABLE invariant.view_row (
    rule    bigint NOT NULL,
    id      bigint NOT NULL,
    key     jsonb NOT NULL,
    data    jsonb NOT NULL,
    slices  text[] NOT NULL,
    since   timestamptz NOT NULL,
    counted boolean NOT NULL, -- past its grace
    PRIMARY KEY (rule, id)
);
COMMENT ON TABLE invariant.view_row IS 'Internal: the materialized view of each rule.';

CREATE TABLE invariant.hold_outcome (
    hold     bigint PRIMARY KEY, -- so a hold has at most one event
    state    text NOT NULL,
    action   text,
    ended_at timestamptz NOT NULL
);
COMMENT ON TABLE invariant.hold_outcome IS 'Internal: each hold that was reported violated or expired.';

CREATE TABLE invariant.published (
    membership oid PRIMARY KEY, -- the table's row in pg_publication_rel
    horizon    xid8 NOT NULL    -- older transactions may have written to it unstreamed
);
COMMENT ON TABLE invariant.published IS 'Internal: when each watched table began to be streamed.';

CREATE SEQUENCE invariant.event_id;

CREATE TABLE invariant.event (
    id         bigint PRIMARY KEY,
    type       text NOT NULL,
    invariant  text,
    hold       bigint,
    created_at timestamptz NOT NULL,
    data       jsonb NOT NULL
);
CREATE INDEX ON invariant.event (invariant, id);
COMMENT ON TABLE invariant.event IS 'Internal: every event. Read invariant.events.';

CREATE TABLE invariant.delivery (
    event           bigint NOT NULL,
    sink            bigint NOT NULL,
    sink_name       text NOT NULL,
    state           text NOT NULL DEFAULT 'pending',
    attempts        integer NOT NULL DEFAULT 0,
    last_error      text,
    next_attempt_at timestamptz,
    PRIMARY KEY (event, sink)
);
CREATE INDEX ON invariant.delivery (event) WHERE state = 'pending';
COMMENT ON TABLE invariant.delivery IS 'Internal: the outbox. Read invariant.deliveries.';

CREATE TABLE invariant.sink_gone (
    sink    bigint NOT NULL,
    version bigint NOT NULL,
    PRIMARY KEY (sink, version)
);
COMMENT ON TABLE invariant.sink_gone IS 'Internal: sinks that answered 410, until they are added again.';

CREATE TYPE invariant.verdict AS (invariant text, hold bigint, ok boolean, action text);
COMMENT ON TYPE invariant.verdict IS 'What a call found for one hold. If ok is false, action says what its process should do.';
