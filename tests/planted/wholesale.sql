-- A wholesaler in a schema of its own, with prefixes, mixed case, uuids and a partitioned table. See forum.sql.
--
-- rule reference crm_customer.sales_rep_id hr_employee
-- rule reference hr_employee.reports_to hr_employee
-- rule reference sales_order.customer_id crm_customer
-- rule reference sales_orderline.order_id sales_order
-- rule reference sales_orderline.product_id inv_product
-- rule reference sales_payment.order_id sales_order
-- rule reference sales_refund.order_id sales_order
-- rule reference inv_movement.product_id inv_product
-- rule reference sales_orderevent.order_id sales_order
-- rule reference Bookings.EventID Events
-- rule reference Bookings.Guest crm_customer
-- rule total sales_order.total sales_orderline
-- rule total sales_order.amount_paid sales_payment
-- rule total inv_product.on_hand inv_movement
-- rule total crm_customer.lifetime_value sales_order
-- rule total Events.SeatsTaken Bookings
-- rule counter crm_customer.num_orders sales_order
-- rule latest sales_order.status sales_orderevent
-- rule latest crm_customer.first_order_on sales_order
-- rule agreement sales_payment.currency sales_order
-- rule unique sales_order.order_number
-- rule unique inv_product.sku
-- rule unique sales_orderline.line_no
-- rule unique crm_customer.email
-- rule row sales_orderline.line_total
-- rule row sales_refund.gross
-- rule row Events.EndsAt

CREATE SCHEMA trade;
SET search_path = trade;
CREATE TYPE payment_state AS ENUM ('captured', 'failed', 'pending');
CREATE TABLE hr_employee (id int PRIMARY KEY, reports_to int, grade int NOT NULL);
CREATE TABLE hr_holiday (id int PRIMARY KEY, day date NOT NULL);
CREATE TABLE crm_customer (id uuid PRIMARY KEY, email varchar(200) NOT NULL, country text NOT NULL, sales_rep_id int, credit_limit numeric(10, 2) NOT NULL,
                           num_orders int NOT NULL DEFAULT 0, lifetime_value numeric(12, 2) NOT NULL DEFAULT 0, first_order_on date);
CREATE TABLE crm_campaign (id int PRIMARY KEY, budget numeric NOT NULL);
CREATE TABLE inv_product (id int PRIMARY KEY, sku text NOT NULL, price numeric(8, 3) NOT NULL, on_hand int NOT NULL DEFAULT 0, reorder_at int NOT NULL);
CREATE TABLE inv_movement (id bigint, day date NOT NULL, product_id int NOT NULL, kind text NOT NULL, quantity int NOT NULL, PRIMARY KEY (id, day)) PARTITION BY RANGE (day);
CREATE TABLE inv_movement_old PARTITION OF inv_movement FOR VALUES FROM (MINVALUE) TO ('2024-03-01');
CREATE TABLE inv_movement_new PARTITION OF inv_movement FOR VALUES FROM ('2024-03-01') TO (MAXVALUE);
CREATE TABLE sales_order (id int PRIMARY KEY, order_number text NOT NULL, customer_id uuid NOT NULL, ship_country text NOT NULL, currency char(3) NOT NULL,
                          status text, placed_on date NOT NULL, shipping numeric(8, 2) NOT NULL, discount numeric(8, 2),
                          total numeric(12, 2) NOT NULL DEFAULT 0, amount_paid numeric(12, 2) NOT NULL DEFAULT 0, tracking_id int);
CREATE TABLE sales_orderline (id int PRIMARY KEY, order_id int NOT NULL, line_no int NOT NULL, product_id int NOT NULL,
                              unit_price numeric(8, 3) NOT NULL, quantity int NOT NULL, line_total numeric(12, 2) NOT NULL);
CREATE TABLE sales_payment (id int PRIMARY KEY, order_id int NOT NULL, currency char(3) NOT NULL, amount numeric(12, 2) NOT NULL, state payment_state NOT NULL);
CREATE TABLE sales_refund (id int PRIMARY KEY, order_id int NOT NULL, net numeric(12, 2) NOT NULL, tax numeric(12, 2) NOT NULL, gross numeric(12, 2) NOT NULL);
CREATE TABLE sales_orderevent (id int PRIMARY KEY, order_id int NOT NULL, status text NOT NULL, at timestamp NOT NULL);
CREATE TABLE "Events" ("EventID" int PRIMARY KEY, "Capacity" int NOT NULL, "SeatsTaken" int NOT NULL DEFAULT 0, "StartsAt" timestamptz NOT NULL, "EndsAt" timestamptz);
CREATE TABLE "Bookings" ("BookingID" int PRIMARY KEY, "EventID" int NOT NULL, "Guest" uuid NOT NULL, "Seats" int NOT NULL, "Cancelled" boolean NOT NULL);

CREATE FUNCTION pick(n bigint, salt int, bound bigint) RETURNS bigint LANGUAGE sql IMMUTABLE RETURN abs(hashint8extended(n, salt)) % bound;

CREATE PROCEDURE grow(first int, last int) LANGUAGE sql SET search_path = trade AS $$
    INSERT INTO sales_order (id, order_number, customer_id, ship_country, currency, placed_on, shipping, discount, tracking_id)
    SELECT n, 'SO-' || n, c.id, c.country, (ARRAY['EUR', 'USD', 'GBP'])[1 + pick(n, 2, 3)], date '2024-01-01' + pick(n, 3, 300)::int,
           pick(n, 4, 3) * 4.95, CASE WHEN pick(n, 5, 12) = 0 THEN 1 + pick(n, 6, 9) END, 1 + pick(n, 7, 400)
    FROM generate_series(first, last) n JOIN crm_customer c ON c.id = md5((1 + pick(n, 1, 400))::text)::uuid;
    INSERT INTO sales_orderline
    SELECT 5 * o.id + k, o.id, k, p.id, p.price, q, round(p.price * q, 2)
    FROM sales_order o, generate_series(1, 1 + pick(o.id, 8, 4)) k, inv_product p, LATERAL (SELECT 1 + pick(5 * o.id + k, 10, 6)) own(q)
    WHERE o.id >= first AND p.id = 1 + pick(5 * o.id + k, 9, 300);
    UPDATE sales_order o SET total = l.sum + shipping - coalesce(discount, 0)
    FROM (SELECT order_id, sum(line_total) FROM sales_orderline GROUP BY 1) l WHERE l.order_id = o.id;
    INSERT INTO sales_payment SELECT 3 * id + k, id, currency, round(total / 2, 2), (enum_range(NULL::payment_state))[greatest(1, pick(3 * id + k, 11, 7) - 3)]
    FROM sales_order, generate_series(1, pick(id, 12, 3)) k WHERE id >= first;
    INSERT INTO sales_refund SELECT id, id, net, tax, net + tax
    FROM sales_order, LATERAL (SELECT 1 + pick(id, 13, 900) / 100.0, pick(id, 14, 200) / 100.0) own(net, tax) WHERE id >= first AND pick(id, 15, 8) = 0;
    INSERT INTO sales_orderevent SELECT 4 * id + k, id, (ARRAY['new', 'packed', 'shipped', 'held'])[1 + pick(4 * id + k, 16, 4)], placed_on + pick(4 * id + k, 17, 9000) * interval '1 min'
    FROM sales_order, generate_series(1, 1 + pick(id, 18, 3)) k WHERE id >= first;
    INSERT INTO inv_movement SELECT n, date '2024-01-01' + pick(n, 19, 200)::int, 1 + pick(n, 20, 300), (ARRAY['in', 'in', 'out'])[1 + pick(n, 21, 3)], 1 + pick(n, 22, 20)
    FROM generate_series(3 * first, 3 * last) n;
    INSERT INTO "Bookings" SELECT n, 1 + pick(n, 23, 120), md5((1 + pick(n, 24, 400))::text)::uuid, 1 + pick(n, 25, 4), pick(n, 26, 10) = 0 FROM generate_series(first, last) n;

    UPDATE sales_order o SET amount_paid = coalesce(p.sum, 0) - coalesce(r.sum, 0)
    FROM sales_order own
    LEFT JOIN (SELECT order_id, sum(amount) FROM sales_payment WHERE state = 'captured' GROUP BY 1) p ON p.order_id = own.id
    LEFT JOIN (SELECT order_id, sum(gross) FROM sales_refund GROUP BY 1) r ON r.order_id = own.id WHERE own.id = o.id;
    UPDATE sales_order o SET status = e.status FROM (SELECT DISTINCT ON (order_id) * FROM sales_orderevent ORDER BY order_id, at DESC, id DESC) e WHERE e.order_id = o.id;
    UPDATE inv_product p SET on_hand = m.sum FROM (SELECT product_id, sum(CASE kind WHEN 'in' THEN quantity ELSE -quantity END) FROM inv_movement GROUP BY 1) m WHERE m.product_id = p.id;
    UPDATE crm_customer c SET (num_orders, lifetime_value, first_order_on) = (o.count, o.sum, o.min)
    FROM (SELECT customer_id, count(*), sum(total), min(placed_on) FROM sales_order GROUP BY 1) o WHERE o.customer_id = c.id;
    UPDATE "Events" e SET "SeatsTaken" = b.sum FROM (SELECT "EventID", sum("Seats") FROM "Bookings" WHERE NOT "Cancelled" GROUP BY 1) b WHERE b."EventID" = e."EventID";
$$;

CREATE PROCEDURE public.later() LANGUAGE sql SET search_path = trade AS $$
    UPDATE inv_product SET price = price + 1;
    UPDATE crm_customer SET country = 'NZ' WHERE num_orders > 5;
    UPDATE "Events" SET "Capacity" = "Capacity" + 100;
    UPDATE sales_order SET tracking_id = tracking_id + 100000;
    CALL trade.grow(1601, 2100);
$$;

INSERT INTO hr_employee SELECT n, nullif(n / 5, 0), pick(n, 30, 4) FROM generate_series(1, 40) n;
INSERT INTO hr_holiday SELECT n, date '2024-01-01' + n FROM generate_series(1, 30) n;
INSERT INTO crm_campaign SELECT n, 100 * n FROM generate_series(1, 400) n;
INSERT INTO crm_customer SELECT md5(n::text)::uuid, 'SECRET' || n || '@example.com', (ARRAY['DE', 'FR', 'PL', 'SE', 'PT'])[1 + pick(n, 31, 5)], 5 + pick(n, 32, 30), 500 * pick(n, 33, 9)
FROM generate_series(1, 400) n;
INSERT INTO inv_product SELECT n, 'SKU-' || n, (100 + pick(n, 34, 90000)) / 1000.0, 0, pick(n, 35, 20) FROM generate_series(1, 300) n;
INSERT INTO "Events" SELECT n, 0, 0, timestamptz '2024-01-01' + n * interval '1 day', timestamptz '2024-01-01 03:00' + n * interval '1 day' FROM generate_series(1, 120) n;
CALL grow(1, 1600);
UPDATE "Events" SET "Capacity" = "SeatsTaken";

-- What is broken now.
UPDATE sales_order SET amount_paid = amount_paid + 10 WHERE id % 200 = 0;
UPDATE sales_payment SET currency = 'CHF' WHERE id % 400 = 1;
RESET search_path;
