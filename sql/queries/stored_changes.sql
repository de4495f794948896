-- The forbidden changes of the rule $1 that are not acknowledged: how many, the latest of them, and why there may be more.
-- The monitor may have yet to heed some acknowledgements.
SELECT coalesce(s.row_count, 0) - (SELECT count(*) FROM invariant._rows WHERE invariant = s.name AND acknowledged_at IS NOT NULL
                                     AND s.row_count IS NOT NULL) AS count,
       array(SELECT data::text FROM invariant._rows WHERE invariant = s.name AND acknowledged_at IS NULL ORDER BY id DESC LIMIT 100) AS rows,
       CASE s.state WHEN 'error' THEN s.error
                    WHEN 'pending' THEN 'it is a rule on changes, which no monitor has begun to judge' END AS why_unsure
FROM invariant.status s
WHERE s.name = $1
