-- What is the same for all rules whose search_path is $1.
SELECT json_build_object(
    'path', array(
        SELECT json_build_array(m[1], (SELECT oid::bigint FROM pg_namespace WHERE quote_ident(nspname) = m[1]))
        FROM regexp_matches($1, '(?:"[^"]*")+|[^", ]+', 'g') m WHERE m[1] <> 'pg_temp'),
    'nondeterministic_collations', array(SELECT oid::bigint FROM pg_collation WHERE oid >= 16384 AND NOT collisdeterministic),
    'is_unicode', current_setting('server_encoding') = 'UTF8',
    'has_plain_case', lower('I') = 'i' AND upper('i') = 'I',
    'publishes_all_changes', NOT EXISTS (
        SELECT FROM pg_publication WHERE pubname = 'pginvariant' AND NOT (pubinsert AND pubupdate AND pubdelete AND pubtruncate)))
