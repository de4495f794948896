-- A pgbench script. Each \sleep stands for a network call or for a person who is thinking.
\set venue random(1, 2)
\set edited random(1, 2)
\set seats random(1, 4)

-- An organiser takes the venue's next free slot.
BEGIN;
-- Mended: organisers take turns at the venue's row.
SELECT FROM venue WHERE id = :venue FOR NO KEY UPDATE;
SELECT max(ends_at) AS slot FROM event WHERE venue_id = :venue \gset
\sleep 2 ms
INSERT INTO event (venue_id, starts_at, ends_at, capacity, remaining, price)
VALUES (:venue, ':slot', timestamptz ':slot' + interval '3 hours', 10, 10, 25);
COMMIT;

-- An organiser opens an event in a form, and raises its price.
SELECT price, version FROM event WHERE id = :edited \gset
\sleep 5 ms
-- Mended: a stale form saves nothing.
UPDATE event SET price = :price + 1, version = :version + 1 WHERE id = :edited AND version = :version;

-- A customer finds the first event with enough seats, and pays.
SELECT min(id) AS event FROM event WHERE remaining >= :seats \gset
\sleep 5 ms
WITH taken AS (
    -- Mended: the statement that takes the seats also checks that they are there.
    UPDATE event SET remaining = remaining - :seats WHERE id = :event AND remaining >= :seats
    RETURNING id, price
)
INSERT INTO booking (event_id, seats, amount) SELECT id, :seats, :seats * price FROM taken;

-- A customer cancels the oldest booking. Two clients that pick the same one are a double click.
\if random(1, 3) = 1
    SELECT coalesce(min(id), 0) AS booking FROM booking WHERE status = 'confirmed' \gset
    \sleep 5 ms
    WITH cancelled AS (
        -- Mended: only the request that changes the status goes on.
        UPDATE booking SET status = 'cancelled' WHERE id = :booking AND status = 'confirmed'
        RETURNING id, event_id, seats, amount
    ), refunded AS (
        INSERT INTO refund (booking_id, amount) SELECT id, amount FROM cancelled
    )
    UPDATE event e SET remaining = e.remaining + c.seats FROM cancelled c WHERE e.id = c.event_id;
\endif
