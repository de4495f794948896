SELECT invariant.forbid('seats_add_up', $$
    SELECT e.id, e.capacity, e.remaining, coalesce(sum(b.seats), 0) AS sold
    FROM event e LEFT JOIN booking b ON b.event_id = e.id AND b.status = 'confirmed'
    GROUP BY e.id
    HAVING coalesce(sum(b.seats), 0) + e.remaining <> e.capacity
$$, description => 'Seats sold and seats remaining add up to the capacity');

SELECT invariant.forbid('not_oversold', $$
    SELECT id, remaining FROM event WHERE remaining < 0
$$, description => 'No event sells a seat that it does not have', severity => 'critical');

SELECT invariant.forbid('no_overlap', $$
    SELECT a.venue_id, a.id AS event, b.id AS other_event
    FROM event a JOIN event b ON b.venue_id = a.venue_id AND a.id < b.id
    WHERE a.starts_at < b.ends_at AND b.starts_at < a.ends_at
$$, description => 'No two events overlap at a venue');

-- About a step, which no query could see. An update that moves no seats is an organiser's edit.
SELECT invariant.forbid_change('no_lost_update', 'event', $$
    new.remaining = old.remaining AND new.version <> old.version + 1
$$, ops => '{update}', description => 'Each edit of an event starts from the version before it, so none overwrites another unseen');

SELECT invariant.forbid('refunded_once', $$
    SELECT booking_id, count(*) AS refunds, sum(amount) AS refunded FROM refund GROUP BY booking_id HAVING count(*) > 1
$$, description => 'No booking is cancelled and refunded twice', severity => 'critical');
