-- Changes when one of our tables is dropped, restored or truncated.
SELECT concat(count(*), ':', sum(oid::bigint + relfilenode::bigint))
FROM pg_class
WHERE relnamespace = 'invariant'::regnamespace
  AND relname IN ('definition', 'rule', 'sink', 'hold_start', 'hold_end', 'hold_outcome', 'progress', 'rule_state', 'view_row', 'event', 'delivery',
                  'acknowledgement', 'withheld', 'incident')
