-- A pgbench script: one New-Order, Payment or Delivery, at READ COMMITTED. A Delivery here serves one district
-- instead of ten, so the mix of 45 : 43 : 4 becomes 45 : 43 : 40.
\set mix random(1, 128)
\set w random(1, 2)
\set d random(1, 10)
\set c random(1, 100)

BEGIN;
\if :mix <= 45
    -- New-Order, of 5 to 15 different items.
    \set lines random(5, 15)
    \set item random(1, 1000)
    \set stride random(1, 60)
    \set quantity random(1, 10)

    -- Bug: two orders read the same number. ON CONFLICT, meant for retries, then merges them without an error.
    SELECT d_next_o_id AS o, d_tax FROM district WHERE d_w_id = :w AND d_id = :d \gset
    \sleep 2 ms
    UPDATE district SET d_next_o_id = :o + 1 WHERE d_w_id = :w AND d_id = :d;
    SELECT w_tax, c_discount, c_last, c_credit FROM warehouse JOIN customer ON c_w_id = w_id
    WHERE w_id = :w AND c_d_id = :d AND c_id = :c;

    INSERT INTO orders VALUES (:w, :d, :o, :c, now(), NULL, :lines) ON CONFLICT DO NOTHING;
    INSERT INTO new_order VALUES (:w, :d, :o) ON CONFLICT DO NOTHING;
    INSERT INTO order_line
    SELECT :w, :d, :o, n, i_id, :w, NULL, :quantity, i_price * :quantity
    FROM generate_series(1, :lines) n JOIN item ON i_id = 1 + (:item + n * :stride) % 1000 ON CONFLICT DO NOTHING;

    -- The stock is locked in the order of its items, so that two orders cannot deadlock.
    WITH wanted AS (
        SELECT s_i_id AS i_id, ol_quantity FROM order_line JOIN stock ON (s_w_id, s_i_id) = (ol_supply_w_id, ol_i_id)
        WHERE ol_w_id = :w AND ol_d_id = :d AND ol_o_id = :o
        ORDER BY s_i_id FOR NO KEY UPDATE OF stock
    )
    UPDATE stock
    SET s_quantity = s_quantity - ol_quantity + CASE WHEN s_quantity - ol_quantity < 10 THEN 91 ELSE 0 END,
        s_ytd = s_ytd + ol_quantity, s_order_cnt = s_order_cnt + 1
    FROM wanted WHERE s_w_id = :w AND s_i_id = i_id;

\elif :mix <= 88
    -- Payment.
    \set amount random(1, 5000)

    -- Bug: the totals are read, added to and written back, over any payment that came between.
    SELECT w_ytd, d_ytd, c_balance
    FROM warehouse JOIN district ON d_w_id = w_id JOIN customer ON (c_w_id, c_d_id) = (d_w_id, d_id)
    WHERE w_id = :w AND d_id = :d AND c_id = :c \gset
    \sleep 2 ms
    UPDATE warehouse SET w_ytd = :w_ytd + :amount WHERE w_id = :w;
    UPDATE district SET d_ytd = :d_ytd + :amount WHERE d_w_id = :w AND d_id = :d;
    UPDATE customer
    SET c_balance = :c_balance - :amount, c_ytd_payment = c_ytd_payment + :amount, c_payment_cnt = c_payment_cnt + 1
    WHERE c_w_id = :w AND c_d_id = :d AND c_id = :c;
    INSERT INTO history VALUES (:w, :d, :c, :w, :d, now(), :amount);

\else
    -- Delivery, of the district's oldest new order if it has one.
    \set carrier random(1, 10)

    -- Bug: two carriers pick the same order. Only one deletes it, but both go on to bill the customer.
    SELECT coalesce(min(no_o_id), 0) AS o FROM new_order WHERE no_w_id = :w AND no_d_id = :d \gset
    \sleep 2 ms
    DELETE FROM new_order WHERE no_w_id = :w AND no_d_id = :d AND no_o_id = :o;

    \if :o
        UPDATE orders SET o_carrier_id = :carrier WHERE o_w_id = :w AND o_d_id = :d AND o_id = :o
        RETURNING o_c_id AS c \gset
        WITH delivered AS (
            UPDATE order_line SET ol_delivery_d = now() WHERE ol_w_id = :w AND ol_d_id = :d AND ol_o_id = :o
            RETURNING ol_amount
        )
        UPDATE customer
        SET c_balance = c_balance + (SELECT sum(ol_amount) FROM delivered), c_delivery_cnt = c_delivery_cnt + 1
        WHERE c_w_id = :w AND c_d_id = :d AND c_id = :c;
    \endif
\endif
COMMIT;
