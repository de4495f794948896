-- Where "pginvariant apply" took the rule from; NULL if it was registered in any other way.
ALTER TABLE invariant.rule ADD COLUMN source text;

-- Finds the event that opened an alert, however many changes have followed it.
CREATE INDEX ON invariant.event (invariant, type, id) WHERE type IN ('invariant.violated', 'invariant.error');

CREATE TABLE invariant.rule_facts (
    rule    bigint PRIMARY KEY,
    version bigint NOT NULL,
    asker   text NOT NULL,   -- a digest of the question, the role that asked it and the server's version
    facts   text NOT NULL,
    outputs text[] NOT NULL,
    stamps  text[] NOT NULL,
    plan    text NOT NULL    -- a digest of the statements that Postgres accepted
);
COMMENT ON TABLE invariant.rule_facts IS 'Internal: what the catalog said of each rule, to start from. Any row may be deleted.';
