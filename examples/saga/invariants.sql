-- A rule that spans services has a grace: their commits are apart, and a step in flight is no violation.

SELECT invariant.forbid('approved_is_paid', $$
    SELECT o.id, o.total FROM orders o
    WHERE o.status = 'approved'
      AND NOT EXISTS (SELECT FROM payment p WHERE p.order_id = o.id AND p.status = 'charged' AND p.amount = o.total)
$$, description => 'An approved order has been charged in full', grace => '2 s');

SELECT invariant.forbid('approved_is_reserved', $$
    SELECT o.id, o.product_id, o.quantity FROM orders o
    WHERE o.status = 'approved'
      AND NOT EXISTS (SELECT FROM reservation r WHERE r.order_id = o.id AND r.quantity = o.quantity)
$$, description => 'An approved order has its stock reserved', grace => '2 s');

SELECT invariant.forbid('failed_is_refunded', $$
    SELECT o.id, o.status, p.amount FROM orders o JOIN payment p ON p.order_id = o.id
    WHERE o.status IN ('rejected', 'cancelled') AND p.status = 'charged'
$$, description => 'A rejected or cancelled order keeps no money', grace => '2 s');

SELECT invariant.forbid('failed_is_released', $$
    SELECT o.id, o.status, r.product_id, r.quantity FROM orders o JOIN reservation r ON r.order_id = o.id
    WHERE o.status IN ('rejected', 'cancelled')
$$, description => 'A rejected or cancelled order keeps no stock', grace => '2 s');

SELECT invariant.forbid('no_stuck_saga', $$
    SELECT id FROM orders WHERE status = 'pending'
$$, description => 'Every order is approved, rejected or cancelled in the end', grace => '2 s');

SELECT invariant.forbid_change('order_takes_allowed_steps', 'orders', $$
    new.status <> old.status AND NOT (old.status = 'pending' OR (old.status = 'approved' AND new.status = 'cancelled'))
$$, ops => '{update}', description => 'An order is decided once, and only an approved one is cancelled after that');

-- The warehouse alone keeps this one, so it is true at every commit.
SELECT invariant.forbid('stock_is_conserved', $$
    SELECT s.product_id, s.received, s.available, r.reserved
    FROM stock s,
         LATERAL (SELECT coalesce(sum(quantity), 0) AS reserved FROM reservation WHERE product_id = s.product_id) r
    WHERE s.available + r.reserved <> s.received
$$, description => 'Every unit received is either available or reserved');

-- Watched for each saga, from the point 'placed' to the point 'reserving'.
SELECT invariant.require('stock_still_there', $$
    SELECT product_id FROM stock WHERE product_id = $1 AND available >= $2
$$, description => 'The stock that an order was promised is still there while its card is charged',
    params => '{product,quantity}', starts_at => 'placed', ends_at => 'reserving', action => 'rollback');
