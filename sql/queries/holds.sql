-- Holds, with what the monitor has yet to do for each: watch it (active), report it (violated,
-- expired), or forget it (over).
SELECT h.id, h.version, h.args, h.expires_at, to_jsonb(
    CASE WHEN (SELECT true FROM invariant.hold_outcome o WHERE o.hold = h.id) THEN 'over'
         WHEN NOT h.ok THEN 'violated'
         ELSE coalesce((SELECT replace(e.state, 'released', 'over') FROM invariant.hold_end e
                        WHERE e.hold = h.id ORDER BY e.id LIMIT 1), 'active')
    END) AS state
FROM invariant.hold_start h
