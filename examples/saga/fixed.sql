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
    -- Mended: the answer is read.
    SELECT status = 'charged' AS paid FROM payment WHERE order_id = :order \gset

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
        -- Mended: the saga asks whether it got the stock.
        SELECT EXISTS (SELECT FROM reservation WHERE order_id = :order) AS reserved \gset
    \endif

    -- Orders: decide, unless the customer has cancelled meanwhile.
    UPDATE orders SET status = CASE WHEN ':reserved' THEN 'approved' ELSE 'rejected' END
    WHERE id = :order AND status = 'pending';

    -- Mended: the saga also undoes its steps if a cancellation overtook it.
    SELECT status <> 'approved' AS failed FROM orders WHERE id = :order \gset
    \if :failed
        CALL refund_payment(:order);
        CALL release_stock(:order);
    \endif
\else
    -- Mended: this way out always ends the saga.
    UPDATE orders SET status = 'rejected' WHERE id = :order AND status = 'pending';

    -- Warehouse: get ten more from the supplier.
    -- Mended: it adds to the count as it is now.
    \sleep 10 ms
    UPDATE stock SET received = received + 10, available = available + 10 WHERE product_id = :product;
\endif
SELECT FROM invariant.finish('order-' || :order);

-- A customer cancels the order that was sold out, or else the newest, whose saga may still be running.
\if random(1, CASE WHEN :in_stock THEN 4 ELSE 2 END) = 1
    WITH cancelled AS (
        -- Mended: only an order that is still alive.
        UPDATE orders SET status = 'cancelled'
        WHERE id = CASE WHEN ':in_stock' THEN (SELECT max(id) FROM orders) ELSE :order END
          AND status IN ('pending', 'approved')
        RETURNING id
    )
    SELECT coalesce(max(id), 0) AS cancelled FROM cancelled \gset
    \if :cancelled
        CALL refund_payment(:cancelled);
        CALL release_stock(:cancelled);
    \endif
\endif
