-- A pgbench script: one saga, in which every step commits by itself. Each \sleep stands for a network call.
\set product random(1, 3)
\set quantity random(1, 3)
\set total 20 * :quantity
\set declined random(1, 5) = 1
\set reserved false

-- Orders: place the order, and hold "the stock is still there".
INSERT INTO orders (product_id, quantity, total) VALUES (:product, :quantity, :total) RETURNING id AS order \gset
SELECT ok AS in_stock
FROM invariant.reach('order-' || :order, 'placed', jsonb_build_object('product', :product, 'quantity', :quantity)) \gset

\if :in_stock
    -- Payments: charge the card.
    \sleep 10 ms
    INSERT INTO payment VALUES (:order, :total, CASE WHEN :declined THEN 'declined' ELSE 'charged' END);
    -- Bug: any answer from the payment service is taken for a yes.
    \set paid true

    -- Warehouse: end the hold, then reserve. A hold is not a lock, so the UPDATE keeps its own condition.
    \if :paid
        BEGIN;
        SELECT ok AS still_there FROM invariant.reach('order-' || :order, 'reserving') \gset
        \if :still_there
            WITH taken AS (
                UPDATE stock SET available = available - :quantity
                WHERE product_id = :product AND available >= :quantity
                RETURNING product_id
            )
            INSERT INTO reservation SELECT :order, product_id, :quantity FROM taken;
        \endif
        COMMIT;
        -- Bug: the stock was there when the order was placed, so the saga assumes that it got it.
        \set reserved true
    \endif

    -- Orders: decide, unless the customer has cancelled meanwhile.
    UPDATE orders SET status = CASE WHEN ':reserved' THEN 'approved' ELSE 'rejected' END
    WHERE id = :order AND status = 'pending';

    -- Bug: only the saga's own failure is undone. A cancellation that overtook it found nothing to undo yet.
    \set failed NOT :reserved
    \if :failed
        CALL refund_payment(:order);
        CALL release_stock(:order);
    \endif
\else
    -- Tell the customer "sold out". One such call in two times out.
    -- Bug: the order is then left pending.
    \if random(1, 2) = 1
        UPDATE orders SET status = 'rejected' WHERE id = :order AND status = 'pending';
    \endif

    -- Warehouse: get ten more from the supplier.
    -- Bug: it writes back a count from before the call, over whatever happened meanwhile.
    SELECT available FROM stock WHERE product_id = :product \gset
    \sleep 10 ms
    UPDATE stock SET received = received + 10, available = :available + 10 WHERE product_id = :product;
\endif
SELECT FROM invariant.finish('order-' || :order);

-- A customer cancels the order that was sold out, or else the newest, whose saga may still be running.
\if random(1, CASE WHEN :in_stock THEN 4 ELSE 2 END) = 1
    WITH cancelled AS (
        -- Bug: it may have been rejected already.
        UPDATE orders SET status = 'cancelled'
        WHERE id = CASE WHEN ':in_stock' THEN (SELECT max(id) FROM orders) ELSE :order END
        RETURNING id
    )
    SELECT coalesce(max(id), 0) AS cancelled FROM cancelled \gset
    \if :cancelled
        CALL refund_payment(:cancelled);
        CALL release_stock(:cancelled);
    \endif
\endif
