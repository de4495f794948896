//! A shop with random keys, under fifteen rules of the kinds that real applications have.

use crate::{pgbench::Writers, support::Db};

pub const SCHEMA: &str = include_str!("shop.sql");

pub const RULES: [&str; 15] = [
    "SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM customer WHERE id = o.customer_id)",
    "SELECT id FROM line l WHERE NOT EXISTS (SELECT FROM orders WHERE id = l.order_id)",
    "SELECT id FROM line l WHERE NOT EXISTS (SELECT FROM product WHERE id = l.product_id)",
    "SELECT id FROM orders o WHERE NOT EXISTS (SELECT FROM line WHERE order_id = o.id)",
    "SELECT p.id FROM payment p JOIN orders o ON o.id = p.order_id WHERE p.customer_id <> o.customer_id",
    "SELECT l.id FROM line l JOIN orders o ON o.id = l.order_id JOIN product p ON p.id = l.product_id \
     WHERE p.currency <> o.currency",
    "SELECT id FROM orders o WHERE total <> (SELECT sum(quantity * price) FROM line WHERE order_id = o.id)",
    "SELECT id FROM orders o WHERE total <> (SELECT sum(amount) FROM payment WHERE order_id = o.id)",
    "SELECT id FROM orders o WHERE weight <> (SELECT sum(l.quantity * p.weight) \
     FROM line l JOIN product p ON p.id = l.product_id WHERE l.order_id = o.id)",
    "SELECT id FROM product p WHERE received - stock <> (SELECT sum(quantity) FROM line WHERE product_id = p.id)",
    "SELECT id FROM customer c WHERE order_count <> (SELECT count(*) FROM orders WHERE customer_id = c.id)",
    "SELECT id FROM customer c WHERE spent <> (SELECT sum(p.amount) \
     FROM orders o JOIN payment p ON p.order_id = o.id WHERE o.customer_id = c.id)",
    "SELECT id FROM customer c WHERE last_ordered_at <> (SELECT max(placed_at) FROM orders WHERE customer_id = c.id)",
    "SELECT id FROM orders o WHERE state <> (SELECT state FROM state_change WHERE order_id = o.id ORDER BY at DESC LIMIT 1)",
    "SELECT email FROM customer GROUP BY email HAVING count(*) > 1",
];

/// Two in three place an order, and the rest move an old one on.
const WORK: &str = "\\set buyer random(1, 5000)\n\\set first random(1, 500)
    \\set second random(501, 1000)\n\\set old random(1, 30000)\n\\if :old > 10000
    SELECT place(gen_random_uuid(), md5(:buyer::text)::uuid, md5(:first::text)::uuid, md5(:second::text)::uuid);
    \\else\nSELECT advance(md5(:old::text)::uuid);\n\\endif";

pub fn work(db: &Db, args: &[&str]) -> Writers {
    Writers::start(db, WORK, args)
}
