-- The consistency conditions of TPC-C. Rule cNN is clause 3.3.2.NN.

SELECT invariant.forbid('c01_warehouse_ytd', $$
    SELECT w_id, w_ytd FROM warehouse
    WHERE w_ytd <> (SELECT coalesce(sum(d_ytd), 0) FROM district WHERE d_w_id = w_id)
$$, description => 'A warehouse''s takings are the sum of its districts''');

-- Where no order is waiting, the second max is NULL, and that half of the condition does not apply.
SELECT invariant.forbid('c02_next_order_id', $$
    SELECT d_w_id, d_id, d_next_o_id FROM district
    WHERE d_next_o_id - 1 <> (SELECT coalesce(max(o_id), 0) FROM orders WHERE o_w_id = d_w_id AND o_d_id = d_id)
       OR d_next_o_id - 1 <> (SELECT max(no_o_id) FROM new_order WHERE no_w_id = d_w_id AND no_d_id = d_id)
$$, description => 'A district''s next order number follows its last order, and its last new order');

SELECT invariant.forbid('c03_new_order_gaps', $$
    SELECT no_w_id, no_d_id, min(no_o_id), max(no_o_id), count(*) FROM new_order
    GROUP BY no_w_id, no_d_id
    HAVING max(no_o_id) - min(no_o_id) + 1 <> count(*)
$$, description => 'A district''s new orders are numbered without gaps');

SELECT invariant.forbid('c04_district_lines', $$
    SELECT d_w_id, d_id FROM district
    WHERE (SELECT coalesce(sum(o_ol_cnt), 0) FROM orders WHERE o_w_id = d_w_id AND o_d_id = d_id)
       <> (SELECT count(*) FROM order_line WHERE ol_w_id = d_w_id AND ol_d_id = d_id)
$$, description => 'A district has as many order lines as its orders say');

SELECT invariant.forbid('c05_new_order_carrier', $$
    SELECT o_w_id, o_d_id, o_id, o_carrier_id FROM orders
    WHERE (o_carrier_id IS NULL)
       <> EXISTS (SELECT FROM new_order WHERE (no_w_id, no_d_id, no_o_id) = (o_w_id, o_d_id, o_id))
$$, description => 'An order is a new order exactly while it has no carrier');

SELECT invariant.forbid('c06_order_lines', $$
    SELECT o_w_id, o_d_id, o_id, o_ol_cnt FROM orders
    WHERE o_ol_cnt <> (SELECT count(*) FROM order_line WHERE (ol_w_id, ol_d_id, ol_o_id) = (o_w_id, o_d_id, o_id))
$$, description => 'An order has as many lines as it says');

SELECT invariant.forbid('c07_delivery_date', $$
    SELECT ol_w_id, ol_d_id, ol_o_id, ol_number, ol_delivery_d, o_carrier_id
    FROM order_line JOIN orders ON (o_w_id, o_d_id, o_id) = (ol_w_id, ol_d_id, ol_o_id)
    WHERE (ol_delivery_d IS NULL) <> (o_carrier_id IS NULL)
$$, description => 'A line has a delivery date exactly when its order has a carrier');

SELECT invariant.forbid('c08_warehouse_history', $$
    SELECT w_id, w_ytd FROM warehouse
    WHERE w_ytd <> (SELECT coalesce(sum(h_amount), 0) FROM history WHERE h_w_id = w_id)
$$, description => 'A warehouse''s takings are the sum of the payments made there');

SELECT invariant.forbid('c09_district_history', $$
    SELECT d_w_id, d_id, d_ytd FROM district
    WHERE d_ytd <> (SELECT coalesce(sum(h_amount), 0) FROM history WHERE h_w_id = d_w_id AND h_d_id = d_id)
$$, description => 'A district''s takings are the sum of the payments made there');

SELECT invariant.forbid('c10_customer_balance', $$
    SELECT c_w_id, c_d_id, c_id, c_balance FROM customer
    WHERE c_balance <> (
        SELECT coalesce(sum(ol_amount), 0)
        FROM orders JOIN order_line ON (ol_w_id, ol_d_id, ol_o_id) = (o_w_id, o_d_id, o_id)
        WHERE (o_w_id, o_d_id, o_c_id) = (c_w_id, c_d_id, c_id) AND ol_delivery_d IS NOT NULL
    ) - (
        SELECT coalesce(sum(h_amount), 0) FROM history WHERE (h_c_w_id, h_c_d_id, h_c_id) = (c_w_id, c_d_id, c_id)
    )
$$, description => 'A customer owes what was delivered, less the payments on record');

SELECT invariant.forbid('c12_customer_ytd', $$
    SELECT c_w_id, c_d_id, c_id, c_balance, c_ytd_payment FROM customer
    WHERE c_balance + c_ytd_payment <> (
        SELECT coalesce(sum(ol_amount), 0)
        FROM orders JOIN order_line ON (ol_w_id, ol_d_id, ol_o_id) = (o_w_id, o_d_id, o_id)
        WHERE (o_w_id, o_d_id, o_c_id) = (c_w_id, c_d_id, c_id) AND ol_delivery_d IS NOT NULL
    )
$$, description => 'What a customer owes and has paid add up to what was delivered');
