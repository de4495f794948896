-- The nine tables of TPC-C, at a small scale: 2 warehouses of 10 districts, 1,000 items, and in each district
-- 100 customers with one order each, of which the last 30 are not delivered yet.

CREATE TABLE warehouse (
    w_id       int PRIMARY KEY,
    w_name     varchar(10) NOT NULL,
    w_street_1 varchar(20),
    w_street_2 varchar(20),
    w_city     varchar(20),
    w_state    char(2),
    w_zip      char(9),
    w_tax      numeric(4, 4) NOT NULL,
    w_ytd      numeric(12, 2) NOT NULL
);

CREATE TABLE district (
    d_w_id      int,
    d_id        int,
    d_name      varchar(10) NOT NULL,
    d_street_1  varchar(20),
    d_street_2  varchar(20),
    d_city      varchar(20),
    d_state     char(2),
    d_zip       char(9),
    d_tax       numeric(4, 4) NOT NULL,
    d_ytd       numeric(12, 2) NOT NULL,
    d_next_o_id int NOT NULL,
    PRIMARY KEY (d_w_id, d_id)
);

CREATE TABLE customer (
    c_w_id         int,
    c_d_id         int,
    c_id           int,
    c_first        varchar(16),
    c_middle       char(2),
    c_last         varchar(16) NOT NULL,
    c_street_1     varchar(20),
    c_street_2     varchar(20),
    c_city         varchar(20),
    c_state        char(2),
    c_zip          char(9),
    c_phone        char(16),
    c_since        timestamptz NOT NULL DEFAULT now(),
    c_credit       char(2) NOT NULL DEFAULT 'GC',
    c_credit_lim   numeric(12, 2) NOT NULL DEFAULT 50000,
    c_discount     numeric(4, 4) NOT NULL,
    c_balance      numeric(12, 2) NOT NULL,
    c_ytd_payment  numeric(12, 2) NOT NULL,
    c_payment_cnt  int NOT NULL,
    c_delivery_cnt int NOT NULL DEFAULT 0,
    c_data         varchar(500),
    PRIMARY KEY (c_w_id, c_d_id, c_id)
);

CREATE TABLE history (
    h_c_w_id int NOT NULL,
    h_c_d_id int NOT NULL,
    h_c_id   int NOT NULL,
    h_w_id   int NOT NULL,
    h_d_id   int NOT NULL,
    h_date   timestamptz NOT NULL,
    h_amount numeric(6, 2) NOT NULL,
    h_data   varchar(24)
);

CREATE TABLE orders (
    o_w_id       int,
    o_d_id       int,
    o_id         int,
    o_c_id       int NOT NULL,
    o_entry_d    timestamptz NOT NULL,
    o_carrier_id int,
    o_ol_cnt     int NOT NULL,
    o_all_local  int NOT NULL DEFAULT 1,
    PRIMARY KEY (o_w_id, o_d_id, o_id)
);

CREATE TABLE new_order (
    no_w_id int,
    no_d_id int,
    no_o_id int,
    PRIMARY KEY (no_w_id, no_d_id, no_o_id)
);

CREATE TABLE order_line (
    ol_w_id        int,
    ol_d_id        int,
    ol_o_id        int,
    ol_number      int,
    ol_i_id        int NOT NULL,
    ol_supply_w_id int NOT NULL,
    ol_delivery_d  timestamptz,
    ol_quantity    int NOT NULL,
    ol_amount      numeric(6, 2) NOT NULL,
    ol_dist_info   char(24),
    PRIMARY KEY (ol_w_id, ol_d_id, ol_o_id, ol_number)
);

CREATE TABLE item (
    i_id    int PRIMARY KEY,
    i_im_id int,
    i_name  varchar(24) NOT NULL,
    i_price numeric(5, 2) NOT NULL,
    i_data  varchar(50)
);

CREATE TABLE stock (
    s_w_id       int,
    s_i_id       int,
    s_quantity   int NOT NULL,
    s_dist_01    char(24), s_dist_02 char(24), s_dist_03 char(24), s_dist_04 char(24), s_dist_05 char(24),
    s_dist_06    char(24), s_dist_07 char(24), s_dist_08 char(24), s_dist_09 char(24), s_dist_10 char(24),
    s_ytd        int NOT NULL DEFAULT 0,
    s_order_cnt  int NOT NULL DEFAULT 0,
    s_remote_cnt int NOT NULL DEFAULT 0,
    s_data       varchar(50),
    PRIMARY KEY (s_w_id, s_i_id)
);

INSERT INTO item (i_id, i_name, i_price) SELECT i, 'item ' || i, 1 + i % 100 FROM generate_series(1, 1000) i;

-- Every customer has paid 10, which makes 1,000 for a district and 10,000 for a warehouse.
INSERT INTO warehouse (w_id, w_name, w_tax, w_ytd) SELECT w, 'w' || w, 0.1, 10000 FROM generate_series(1, 2) w;

INSERT INTO district (d_w_id, d_id, d_name, d_tax, d_ytd, d_next_o_id)
SELECT w_id, d, 'd' || d, 0.05, 1000, 101 FROM warehouse, generate_series(1, 10) d;

INSERT INTO customer (c_w_id, c_d_id, c_id, c_last, c_discount, c_balance, c_ytd_payment, c_payment_cnt)
SELECT d_w_id, d_id, c, 'customer ' || c, c % 50 / 100.0, -10, 10, 1 FROM district, generate_series(1, 100) c;

INSERT INTO history SELECT c_w_id, c_d_id, c_id, c_w_id, c_d_id, now(), 10 FROM customer;

INSERT INTO stock (s_w_id, s_i_id, s_quantity) SELECT w_id, i_id, 10 + i_id % 91 FROM warehouse, item;

INSERT INTO orders
SELECT c_w_id, c_d_id, c_id, c_id, now(), CASE WHEN c_id <= 70 THEN 1 + c_id % 10 END, 5 + c_id % 11 FROM customer;

INSERT INTO new_order SELECT o_w_id, o_d_id, o_id FROM orders WHERE o_carrier_id IS NULL;

-- The lines that are delivered already cost nothing, so they leave the balances as they are.
INSERT INTO order_line
SELECT o_w_id, o_d_id, o_id, n, 1 + (o_id * 15 + n) % 1000, o_w_id,
       CASE WHEN o_carrier_id IS NOT NULL THEN o_entry_d END, 5, CASE WHEN o_carrier_id IS NULL THEN 10 * n ELSE 0 END
FROM orders, generate_series(1, o_ol_cnt) n;

ALTER TABLE district ADD FOREIGN KEY (d_w_id) REFERENCES warehouse;
ALTER TABLE customer ADD FOREIGN KEY (c_w_id, c_d_id) REFERENCES district;
ALTER TABLE history ADD FOREIGN KEY (h_c_w_id, h_c_d_id, h_c_id) REFERENCES customer,
                    ADD FOREIGN KEY (h_w_id, h_d_id) REFERENCES district;
ALTER TABLE orders ADD FOREIGN KEY (o_w_id, o_d_id, o_c_id) REFERENCES customer;
ALTER TABLE new_order ADD FOREIGN KEY (no_w_id, no_d_id, no_o_id) REFERENCES orders;
ALTER TABLE order_line ADD FOREIGN KEY (ol_w_id, ol_d_id, ol_o_id) REFERENCES orders,
                       ADD FOREIGN KEY (ol_supply_w_id, ol_i_id) REFERENCES stock;
ALTER TABLE stock ADD FOREIGN KEY (s_w_id) REFERENCES warehouse,
                  ADD FOREIGN KEY (s_i_id) REFERENCES item;

-- What the rules need: a way from a district or a customer to its rows, and the old values that no key carries.
CREATE INDEX ON history (h_w_id, h_d_id);
CREATE INDEX ON history (h_c_w_id, h_c_d_id, h_c_id);
CREATE INDEX ON orders (o_w_id, o_d_id, o_c_id);
ALTER TABLE history REPLICA IDENTITY FULL;
ALTER TABLE orders REPLICA IDENTITY FULL;

ANALYZE warehouse, district, customer, history, orders, new_order, order_line, item, stock;
