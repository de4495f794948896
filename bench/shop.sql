-- A shop whose keys are all uuids. The nth customer, product or first order has the id md5(n).

CREATE TABLE customer (id uuid PRIMARY KEY, email text NOT NULL, order_count int NOT NULL, spent numeric(12, 2) NOT NULL,
                       last_ordered_at timestamptz);
CREATE TABLE product (id uuid PRIMARY KEY, currency text NOT NULL, price numeric(8, 2) NOT NULL, weight int NOT NULL,
                      received int NOT NULL, stock int NOT NULL);
CREATE TABLE orders (id uuid PRIMARY KEY, customer_id uuid NOT NULL, currency text NOT NULL, state text NOT NULL,
                     total numeric(12, 2) NOT NULL, weight int NOT NULL, placed_at timestamptz NOT NULL);
CREATE TABLE line (id uuid PRIMARY KEY, order_id uuid NOT NULL, product_id uuid NOT NULL, quantity int NOT NULL,
                   price numeric(8, 2) NOT NULL);
CREATE TABLE payment (id uuid PRIMARY KEY, order_id uuid NOT NULL, customer_id uuid NOT NULL, amount numeric(12, 2) NOT NULL);
CREATE TABLE state_change (id uuid PRIMARY KEY, order_id uuid NOT NULL, state text NOT NULL, at timestamptz NOT NULL);
CREATE INDEX ON customer (email);
CREATE INDEX ON orders (customer_id);
CREATE INDEX ON line (order_id);
CREATE INDEX ON line (product_id);
CREATE INDEX ON payment (order_id);
CREATE INDEX ON state_change (order_id, at);

-- The two products must be in the order of their numbers, so that two orders cannot deadlock.
CREATE FUNCTION place(new_id uuid, buyer uuid, first uuid, second uuid) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    due numeric;
BEGIN
    UPDATE product SET stock = stock - 1 WHERE id = first;
    UPDATE product SET stock = stock - 1 WHERE id = second;
    INSERT INTO line SELECT gen_random_uuid(), new_id, id, 1, price FROM product WHERE id IN (first, second);
    INSERT INTO orders SELECT new_id, buyer, 'EUR', 'paid', sum(price), sum(weight), now() FROM product WHERE id IN (first, second)
    RETURNING total INTO due;
    INSERT INTO payment VALUES (gen_random_uuid(), new_id, buyer, due);
    INSERT INTO state_change VALUES (gen_random_uuid(), new_id, 'paid', clock_timestamp());
    UPDATE customer SET order_count = order_count + 1, spent = spent + due, last_ordered_at = greatest(last_ordered_at, now())
    WHERE id = buyer;
END $$;

CREATE FUNCTION advance(wanted uuid) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    next text;
BEGIN
    UPDATE orders SET state = CASE state WHEN 'shipped' THEN 'returned' ELSE 'shipped' END WHERE id = wanted RETURNING state INTO next;
    INSERT INTO state_change VALUES (gen_random_uuid(), wanted, next, clock_timestamp());
END $$;

INSERT INTO customer SELECT md5(n::text)::uuid, n || '@example.com', 0, 0 FROM generate_series(1, 5000) n;
INSERT INTO product SELECT md5(n::text)::uuid, 'EUR', 1 + n % 90, 1 + n % 7, 100000, 100000 FROM generate_series(1, 1000) n;
SELECT count(place(md5(n::text)::uuid, md5((1 + n % 5000)::text)::uuid, md5((1 + n % 500)::text)::uuid, md5((501 + n % 499)::text)::uuid))
FROM generate_series(1, 20000) n;
