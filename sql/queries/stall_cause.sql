-- What our WAL sender may be waiting for; NULL if the server shows nothing.
SELECT coalesce(
    (SELECT format('synchronized_standby_slots names %s, which no standby is using; start that standby, or take its slot out of the setting',
                   string_agg(named.slot, ', '))
     FROM regexp_split_to_table(current_setting('synchronized_standby_slots', true), '[\s,"]+') named(slot)
     WHERE named.slot <> '' AND NOT EXISTS (SELECT FROM pg_replication_slots WHERE slot_name = named.slot AND active)
     HAVING count(*) > 0),
    (SELECT CASE a.wait_event
                WHEN 'WaitForStandbyConfirmation' THEN 'a standby in synchronized_standby_slots is behind'
                ELSE format('its WAL sender, pid %s, waits for a lock that pid %s holds',
                            a.pid, array_to_string(pg_blocking_pids(a.pid), ', ')) END
     FROM pg_replication_slots s JOIN pg_stat_activity a ON a.pid = s.active_pid
     WHERE s.database = current_database() AND s.slot_name ~ '^pginvariant_[0-9]+(_copy)?$'
       AND (a.wait_event = 'WaitForStandbyConfirmation' OR a.wait_event_type = 'Lock')
     LIMIT 1))
