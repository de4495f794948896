-- Each sink's name, and the call that restores it, which is NULL if it lacks its address.
SELECT s.name, CASE WHEN address IS NOT NULL THEN
           format('SELECT invariant.add_sink(%L, %L, %L, %L);', s.name, address ->> 'url', address ->> 'secret', s.format) END
FROM invariant.sink s, LATERAL (SELECT (SELECT by_sink FROM invariant.address) -> s.id::text) own(address)
ORDER BY s.name
