-- How many more connections the server would take from a role like ours, were this monitor not there.
WITH backend AS (
    SELECT datid, usesysid FROM pg_stat_activity
    WHERE datid IS NOT NULL AND usesysid IS NOT NULL
      AND (datname, usename, application_name) <> (current_database(), session_user, current_setting('application_name')))
SELECT least(
    current_setting('max_connections')::integer - current_setting('superuser_reserved_connections')::integer
        - coalesce(current_setting('reserved_connections', true)::integer, 0) - (SELECT count(*) FROM backend),
    nullif(d.datconnlimit, -1) - (SELECT count(*) FROM backend WHERE datid = d.oid),
    nullif(r.rolconnlimit, -1) - (SELECT count(*) FROM backend WHERE usesysid = r.oid))
FROM pg_database d, pg_roles r
WHERE d.datname = current_database() AND r.rolname = session_user
