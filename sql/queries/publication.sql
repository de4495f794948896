-- Our publication; no row if it is missing. It is read twice a second, so of its tables it gives only the few
-- that may have to leave it, among them the tables $1.
-- A member's row has a filter and a column list after its three ids, from version 15.
-- $2 is the name of our publication in this database.
SELECT json_build_object(
    'stranger', CASE WHEN NOT pg_has_role(p.pubowner, 'USAGE') THEN p.pubowner::regrole END,
    'all_tables', p.puballtables,
    'publishes_all_changes', p.pubinsert AND p.pubupdate AND p.pubdelete AND p.pubtruncate,
    'publishes_changes_of_rows', p.pubupdate OR p.pubdelete,
    'via_root', p.pubviaroot,
    'lacks_generated_columns', to_jsonb(p) ->> 'pubgencols' = 'n' IS TRUE,
    'digest', concat_ws(':', p.xmin, members.count, members.sum),
    'filtered', coalesce(members.filtered, '{}'),
    'suspects', coalesce(members.suspects, '{}'))
FROM pg_publication p, LATERAL (
    SELECT count(*), sum(r.oid::bigint),
           array_agg(c.oid::bigint) FILTER (WHERE r::text !~ '^\(\d+,\d+,\d+(,,)?\)$'),
           array_agg(c.oid::bigint) FILTER (
               WHERE c.relkind <> 'r' OR c.relam <> 2 OR c.oid IN (SELECT unnest($1::oid[])) -- 2 is heap
                  OR (c.relreplident <> 'f' AND i.indkey IS NULL)
                  OR (current_setting('server_version_num')::integer >= 180000 AND EXISTS (
                      SELECT FROM pg_attribute
                      WHERE attrelid = c.oid AND attnum > 0 AND attgenerated <> '' AND NOT attisdropped
                        AND ((c.relreplident = 'f' AND attgenerated = 'v') OR attnum = ANY (i.indkey)) OFFSET 0)))
    FROM pg_publication_rel r
    JOIN pg_class c ON c.oid = r.prrelid
    LEFT JOIN pg_index i ON i.indrelid = c.oid AND i.indisvalid AND i.indislive AND i.indimmediate
                        AND CASE c.relreplident WHEN 'd' THEN i.indisprimary WHEN 'i' THEN i.indisreplident END
    WHERE r.prpubid = p.oid) members(count, sum, filtered, suspects)
WHERE p.pubname = $2
