-- Where the numbered migrations are recorded. An administrator may have made the schema for us.
CREATE SCHEMA IF NOT EXISTS invariant;
COMMENT ON SCHEMA invariant IS 'pginvariant: rules that are watched through logical replication.';

CREATE TABLE invariant.migration (
    version    integer PRIMARY KEY,
    applied_at timestamptz NOT NULL DEFAULT now(),
    api        text -- a digest of the functions and views that are installed
);
COMMENT ON TABLE invariant.migration IS 'Internal: the migrations that have been applied.';
