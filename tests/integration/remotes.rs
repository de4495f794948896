//! Rules across databases.

use serde_json::json;

use crate::support::{
    Db, LOST_CONNECTIONS, Monitor, Proxy, Remote, Server, Session, assert_has, expect_warnings,
    until,
};

pub const ORDERS: &str = "CREATE TABLE orders (id int PRIMARY KEY, total int NOT NULL DEFAULT 10)";
const PAYMENTS: &str =
    "CREATE TABLE payment (id int PRIMARY KEY, order_id int NOT NULL, amount int);
                        CREATE INDEX ON payment (order_id)";
pub const UNPAID: &str = "SELECT id FROM orders o
                      WHERE NOT EXISTS (SELECT FROM billing.payment p WHERE p.order_id = o.id)";

/// Three orders, each with its payment in another database.
fn shop_on(server: std::sync::Arc<Server>) -> (Db, Remote, Monitor) {
    let db = Db::new(ORDERS);
    let billing = Remote::on(server, &db, "billing", PAYMENTS);
    billing.run("INSERT INTO payment SELECT 100 + i, i, 10 FROM generate_series(1, 3) i");
    db.run("INSERT INTO orders SELECT generate_series(1, 3)");
    let monitor = db.monitor_with(&[&billing.flag()]);
    db.forbid("unpaid", UNPAID);
    (db, billing, monitor)
}

pub fn shop() -> (Db, Remote, Monitor) {
    shop_on(Server::shared())
}

fn until_strategy(db: &Session, name: &str, strategy: &str) {
    db.until(&format!("strategy = '{strategy}' FROM invariant.status WHERE name = '{name}'"));
}

#[test]
fn a_commit_over_there_is_alarmed_and_blamed_and_a_stop_leaves_nothing() {
    let (db, billing, monitor) = shop();
    assert_eq!(db.status("unpaid", "state, strategy, reason"), "ok|keyed|");
    assert_eq!(db.text("SELECT name, live, error FROM invariant.remotes"), "billing|t|");
    assert_eq!(billing.traces(), "1|1");

    let xid = billing.commit("DELETE FROM payment WHERE id = 102");
    db.until_state("unpaid", "violated");
    let event = db.last_event("invariant.violated");
    assert_eq!((&event["added"], &event["blame"]), (&json!([{"id": 2}]), &json!("exact")));
    let cause = &event["cause"][0];
    assert_eq!((&cause["database"], &cause["xid"]), (&json!("billing"), &json!(xid)));
    assert_eq!(cause["changes"][0]["key"], json!({"id": 102}));

    db.change("DELETE FROM orders WHERE id = 2");
    assert_eq!(db.last_event("invariant.resolved")["cause"][0]["database"], json!(db.name));
    billing.run("UPDATE payment SET order_id = 9 WHERE id = 101");
    db.agrees("a payment has moved");
    billing.run("TRUNCATE payment");
    db.agrees("all payments have gone");
    assert_eq!(db.status("unpaid", "row_count, strategy"), "2|keyed");
    assert_has(&db.cli(&["status"]).succeeded(), "Remote billing is live");
    assert_has(&db.cli(&["explain", "unpaid"]).succeeded(), "keyed");

    monitor.terminate();
    until("nothing is left there", || billing.traces() == "0|0");
    assert_eq!(billing.number("SELECT count(*) FROM pg_namespace WHERE nspname ~ 'invariant'"), 0);
}

#[test]
fn an_ordered_workload_raises_no_alarm() {
    let (db, billing, _monitor) = shop();
    db.change(
        "SELECT invariant.require('all_paid', $$SELECT WHERE NOT EXISTS (SELECT FROM orders o
             WHERE NOT EXISTS (SELECT FROM billing.payment p WHERE p.order_id = o.id))$$)",
    );
    db.forbid(
        "keyless",
        &format!(
            "SELECT id + total AS sum FROM ({}) o LIMIT 9",
            UNPAID.replace("id FROM", "* FROM")
        ),
    );
    assert_eq!(db.status("keyless", "strategy"), "full");
    let rounds = crate::support::setting("ROUNDS").unwrap_or(10_000);
    for round in 0..rounds {
        // Few keys, so that one slice is read again and again while both sides change.
        let id = 10 + round % 3;
        billing.run(&format!("INSERT INTO payment VALUES ({id}, {id}, 10)"));
        db.run(&format!("INSERT INTO orders VALUES ({id})"));
        db.run(&format!("DELETE FROM orders WHERE id = {id}"));
        billing.run(&format!("DELETE FROM payment WHERE id = {id}"));
    }
    db.agrees("the last round");
    assert_eq!(db.text("SELECT invariant, data FROM invariant.events"), "");
    assert!(db.number("SELECT min(refreshes) FROM invariant.status") > 10);
}

#[test]
fn a_row_that_is_never_at_rest_is_reported_in_the_end() {
    let (db, billing, _monitor) = shop();
    // Slow enough that some commit comes during every read.
    db.run(
        "CREATE FUNCTION slowly(n bigint) RETURNS bigint IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN FOR i IN 1..300000 LOOP END LOOP; RETURN n; END'",
    );
    db.forbid(
        "paid_in_full",
        "SELECT id, total FROM orders o WHERE total <> slowly(
             (SELECT sum(amount) FROM billing.payment p WHERE p.order_id = o.id))",
    );
    let churn = billing.in_background(
        "DO $$ BEGIN WHILE EXISTS (SELECT FROM payment WHERE id = 103) LOOP
             UPDATE payment SET amount = amount + 1 WHERE id = 101; COMMIT; PERFORM pg_sleep(0.001);
         END LOOP; END $$",
    );
    db.until_state("paid_in_full", "violated");
    billing.run("DELETE FROM payment WHERE id = 103");
    churn.join().unwrap().unwrap();
    db.agrees("the churn has ended");
}

#[test]
fn a_table_that_is_being_rewritten_does_not_look_empty() {
    let (db, billing, _monitor) = shop();
    let migration = billing.session("monitor");
    for total in 11..14 {
        migration.run("BEGIN; LOCK payment");
        db.run(&format!(
            "INSERT INTO orders VALUES ({total}); DELETE FROM orders WHERE id = {total};
                         UPDATE orders SET id = 4 - id + 10; UPDATE orders SET id = id - 10"
        ));
        billing.until(
            "EXISTS (SELECT FROM pg_locks WHERE relation = 'payment'::regclass AND NOT granted)",
        );
        migration.run("ALTER TABLE payment ALTER amount TYPE int USING amount + 1; COMMIT");
        db.agrees("a rewrite");
    }
    assert_eq!(db.history("unpaid"), "");
}

#[test]
fn a_remote_that_is_down_or_locked_delays_no_other_rule() {
    expect_warnings(LOST_CONNECTIONS);
    let (db, billing, _monitor) = shop_on(Server::own(""));
    db.forbid("negative", "SELECT id FROM orders WHERE total * 2 < 0");
    let lock = billing.session("monitor");
    lock.run("BEGIN; LOCK payment");
    db.run("INSERT INTO orders VALUES (4, -1)");
    db.until_state("negative", "violated");
    assert_eq!(db.state("unpaid"), "ok");

    billing.server.stop("immediate");
    db.change("DELETE FROM orders WHERE id = 4");
    assert_eq!(db.state("negative"), "ok");
    db.until_state("unpaid", "error");
    assert_eq!(db.text("SELECT live, error IS NULL FROM invariant.remotes"), "f|f");

    billing.server.start().unwrap();
    billing.reconnect();
    billing.run("DELETE FROM payment WHERE id = 103");
    until_strategy(&db, "unpaid", "keyed");
    db.agrees("a restart over there");
    assert_eq!(db.history("unpaid"), "error recovered violated");
}

#[test]
fn rows_keep_their_keys_and_acknowledgements_while_there_is_no_stream() {
    expect_warnings(LOST_CONNECTIONS);
    let (db, billing, monitor) = shop_on(Server::own(""));
    billing.run("UPDATE payment SET amount = -1 WHERE id = 101");
    db.forbid("negative", "SELECT id, amount FROM billing.payment WHERE amount < 0");
    db.change("SELECT invariant.acknowledge('negative')");
    let keys = "SELECT key, since, acknowledged_at FROM invariant.violations";
    let before = db.text(keys);
    assert_has(&before, r#"{"id": 101}|"#);
    let is_as_before = |strategy| {
        until_strategy(&db, "negative", strategy);
        db.sync();
        assert_eq!(
            (db.text(keys), db.history("negative")),
            (before.clone(), "violated resolved".into())
        );
    };

    billing.server.admin().run(
        "ALTER ROLE monitor NOREPLICATION; COMMIT;
         SELECT pg_terminate_backend(active_pid) FROM pg_replication_slots",
    );
    is_as_before("poll");
    monitor.terminate();
    let _monitor = db.monitor_with(&[&billing.flag()]);
    is_as_before("poll");
    billing.server.admin().run("ALTER ROLE monitor REPLICATION");
    is_as_before("keyed");
}

#[test]
fn a_foreign_server_that_never_answers_holds_up_no_table_at_home() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["ran into its timeout", "does not answer"]);
    let (db, billing, monitor) = shop();
    monitor.terminate();
    let proxy = Proxy::to(billing.server.port);
    proxy.set_deaf(true);
    db.session("postgres")
        .run(&format!("ALTER SERVER billing OPTIONS (SET port '{}')", proxy.port));
    let _monitor = Monitor::start(&db.url(), &[&billing.flag(), "--query-timeout", "1s"]);
    db.until_state("unpaid", "error");
    let stuck = "FROM pg_stat_activity WHERE datname = current_database() AND state = 'active'
                 AND query_start < now() - interval '1 s'";
    assert!(db.number(&format!("SELECT count(*) {stuck}")) <= 5);
    db.run("BEGIN; SET LOCAL lock_timeout = '3s'; LOCK orders; COMMIT");

    proxy.set_deaf(false);
    assert_has(&db.cli(&["doctor", &billing.flag()]).out, "ADD connect_timeout");
    db.until_state("unpaid", "ok");
}

#[test]
fn a_remote_may_have_another_encoding_or_collation_and_lose_a_table_that_no_rule_reads() {
    let db = Db::new(ORDERS);
    let legacy = Db::bare(Server::shared(), "ENCODING LATIN1");
    let schema = r#"CREATE TABLE abandoned (id int); CREATE TABLE city ("größe" text PRIMARY KEY)"#;
    let legacy = Remote::of(legacy, &db, "legacy", schema);
    legacy.run("DROP TABLE abandoned");
    db.session("postgres").run("ALTER SERVER legacy OPTIONS (ADD use_remote_estimate 'true')");
    let people = Remote::new(&db, "people", "");
    people.run(
        "CREATE COLLATION any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
         CREATE TABLE person (id int PRIMARY KEY, name text COLLATE any_case)",
    );
    db.run("CREATE FOREIGN TABLE person (id int, name text) SERVER people");
    let _monitor = db.monitor_with(&[&legacy.flag(), &people.flag()]);
    db.forbid("cologne", r#"SELECT * FROM legacy.city WHERE "größe" = 'Köln'"#);
    db.forbid("root", "SELECT id FROM person WHERE name = 'root'");
    legacy.run("INSERT INTO city VALUES ('Köln'), ('Koln')");
    people.run("INSERT INTO person VALUES (1, 'ROOT')");
    db.sync();
    assert_eq!(db.rows("SELECT strategy, row_count FROM invariant.status"), ["keyed|1"; 2]);
}

#[test]
fn a_slow_read_gives_way_to_a_migration_over_there() {
    expect_warnings(&["ran into its timeout"]);
    let (db, billing, _monitor) = shop();
    db.run(
        "CREATE FUNCTION stuck(int) RETURNS boolean IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN WHILE $1 = 7 LOOP END LOOP; RETURN false; END'",
    );
    db.forbid("slow", "SELECT id FROM billing.payment WHERE stuck(amount)");
    billing.run("UPDATE payment SET amount = 7 WHERE id = 101");
    billing.until(
        "EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database()
                   AND query ~ '^FETCH' AND state_change < now() - interval '300 ms')",
    );
    billing.run("BEGIN; SET LOCAL lock_timeout = '10s'; LOCK payment; UPDATE payment SET amount = 10; COMMIT");
    db.agrees("the migration");
    assert_eq!(db.history("slow"), "");
}

#[test]
fn a_url_that_leads_elsewhere_is_refused() {
    expect_warnings(&["leads to another server"]);
    let db = Db::new(ORDERS);
    let billing = Remote::new(&db, "billing", PAYMENTS);
    let copy = Remote::new(&db, "copy", PAYMENTS);
    let flag = format!("--remote=billing={}", copy.url().replace('@', ":hunter2@"));
    let monitor = db.monitor_with(&[&flag]);
    db.forbid("unpaid", UNPAID);
    assert_eq!(db.status("unpaid", "state, strategy"), "ok|poll");
    assert_has(
        &db.text("SELECT error FROM invariant.remotes"),
        "leads to another server or database",
    );
    assert_eq!((billing.traces(), copy.traces()), ("0|0".into(), "0|0".into()));

    let doctor = db.cli(&["doctor", &flag, "--remote=stock=host=127.0.0.1 port=1 dbname=stock"]);
    assert_has(&doctor.out, "remote billing: foreign server billing leads to another");
    assert_has(&doctor.out, r#"CREATE SERVER "stock" FOREIGN DATA WRAPPER postgres_fdw"#);
    assert_has(&doctor.out, r#"IMPORT FOREIGN SCHEMA public FROM SERVER "stock""#);
    db.session("postgres").run("CREATE SERVER bare FOREIGN DATA WRAPPER postgres_fdw");
    let advice = db.cli(&["doctor", &format!("--remote=bare={}", copy.url())]).out;
    assert_has(&advice, r#"GRANT USAGE ON FOREIGN SERVER "bare" TO monitor"#);
    let refusal =
        db.cli(&["run", "--remote", "postgres://u:hunter2@h/db?sslmode=require"]).refused();
    assert_has(&refusal, "NAME=URL");
    for typo in ["a=postgres://h/a,b=postgres://u:hunter2@h/b", "a=u:hunter2@h/a"] {
        let refusal = db.cli(&["doctor", "--remote", typo]).refused();
        assert!(refusal.contains("must be one URL") && !refusal.contains("hunter2"), "{refusal}");
    }
    let stored = db.text("SELECT r::text FROM invariant.remote r");
    assert!(![monitor.log(), doctor.out, refusal, stored].concat().contains("hunter2"));
}

#[test]
fn shards_with_renamed_columns_and_partitions_are_one_table() {
    let db =
        Db::new("CREATE TABLE account (shard int, id int, email text) PARTITION BY LIST (shard)");
    let east = Remote::new(
        &db,
        "east",
        "CREATE TABLE users (id int PRIMARY KEY, mail varchar(80), shard int DEFAULT 1)",
    );
    let west = Remote::new(
        &db,
        "west",
        "CREATE TABLE users (mail text, shard int DEFAULT 2, id bigint PRIMARY KEY) PARTITION BY RANGE (id);
         CREATE TABLE users_low PARTITION OF users FOR VALUES FROM (0) TO (100)",
    );
    for (shard, name) in [(1, "east"), (2, "west")] {
        db.run(&format!(
            "CREATE FOREIGN TABLE account_{name} PARTITION OF account FOR VALUES IN ({shard})
                 SERVER {name} OPTIONS (table_name 'users');
             ALTER FOREIGN TABLE account_{name} ALTER email OPTIONS (column_name 'mail')"
        ));
    }
    let _monitor = db.monitor_with(&[&east.flag(), &west.flag()]);
    db.forbid("twice", "SELECT email FROM account GROUP BY email HAVING count(*) > 1");
    assert_eq!(db.status("twice", "strategy"), "keyed");
    east.run("INSERT INTO users VALUES (1, 'a'), (2, 'b')");
    db.sync();
    west.run("INSERT INTO users (id, mail) VALUES (1, 'a')");
    db.until_state("twice", "violated");
    assert_eq!(db.last_event("invariant.violated")["cause"][0]["database"], "west");

    west.run(
        "CREATE TABLE users_high PARTITION OF users FOR VALUES FROM (100) TO (200);
              INSERT INTO users (id, mail) VALUES (101, 'b')",
    );
    db.agrees("a new partition");
    for change in ["UPDATE users SET mail = 'c' WHERE id = 101", "DELETE FROM users"] {
        west.run(change);
        db.agrees(change);
    }
    assert_eq!(db.status("twice", "state, strategy"), "ok|keyed");
}

#[test]
fn tables_over_there_are_published_as_carefully_as_at_home() {
    expect_warnings(&["taking a table out"]);
    let db = Db::new(ORDERS);
    let schema =
        format!("{PAYMENTS}; CREATE TABLE note (body text); CREATE VIEW paid AS TABLE payment");
    let billing = Remote::new(&db, "billing", &schema);
    let monitor = db.monitor_with(&[&billing.flag()]);
    db.forbid("keyless", "SELECT body FROM billing.note");
    db.forbid("view", "SELECT id FROM billing.paid WHERE amount < 0");
    assert_has(
        &db.status("keyless", "strategy, reason"),
        "poll|on remote billing, public.note has no usable",
    );
    assert_has(
        &db.status("view", "strategy, reason"),
        "poll|on remote billing, public.paid is a view",
    );
    billing.run("UPDATE note SET body = ''");

    let early = billing.session("monitor");
    early.run("BEGIN; INSERT INTO payment VALUES (1, 1, -5)");
    db.forbid("negative", "SELECT id FROM billing.payment WHERE amount < 0");
    assert_has(&db.status("negative", "strategy, reason"), "before they were published");
    early.run("COMMIT");
    db.agrees("a writer that came before the publication");
    assert_eq!(db.status("negative", "state, strategy"), "violated|keyed");

    billing.run("ALTER TABLE payment DROP CONSTRAINT payment_pkey");
    until("its updates work again", || billing.try_rows("UPDATE payment SET amount = 5").is_ok());
    until_strategy(&db, "negative", "poll");

    drop(monitor);
    until("only the publication is left", || billing.traces() == "1|0");
    db.cli(&["uninstall", &billing.flag()]).succeeded();
    assert_eq!(billing.traces(), "0|0");
}

#[test]
fn a_hold_is_broken_from_over_there() {
    let (db, billing, _monitor) = shop();
    db.change(
        "SELECT invariant.require('is_paid', 'SELECT p.id FROM orders o
             JOIN billing.payment p ON p.order_id = o.id WHERE o.id = $1', params => '{order_id}')",
    );
    db.change(
        "SELECT invariant.hold('is_paid', json_build_object('order_id', id)::jsonb) FROM orders",
    );
    assert_eq!(db.status("is_paid", "strategy"), "witness");
    billing.run("DELETE FROM payment WHERE order_id = 2");
    db.sync();
    let states =
        "SELECT string_agg(state, ' ' ORDER BY params ->> 'order_id') FROM invariant.holds";
    assert_eq!(db.text(states), "active violated active");
    assert_eq!(db.last_event("hold.violated")["cause"][0]["database"], "billing");
}

#[test]
fn a_commit_that_waits_for_a_standby_over_there_is_read_once_it_is_visible() {
    let (db, billing, _monitor) = shop_on(Server::own(""));
    billing.server.set("synchronous_standby_names", "absent");
    let stuck = billing.in_background("DELETE FROM payment WHERE id = 101");
    billing.until("EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep')");
    db.sync();
    assert_eq!(db.state("unpaid"), "ok");
    billing.server.set("synchronous_standby_names", "");
    stuck.join().unwrap().unwrap();
    db.until_state("unpaid", "violated");
}

#[test]
fn a_table_that_loses_its_key_is_taken_out_even_without_a_stream() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["taking a table out"]);
    let (db, billing, monitor) = shop();
    drop(monitor);
    db.session("postgres").run("ALTER SERVER billing OPTIONS (SET dbname 'absent')");
    let _monitor = db.monitor_with(&[&billing.flag()]);
    assert_eq!(db.text("SELECT live FROM invariant.remotes"), "f");
    billing.run("ALTER TABLE payment DROP CONSTRAINT payment_pkey");
    until("its updates work again", || billing.try_rows("UPDATE payment SET amount = 5").is_ok());
}

#[test]
fn a_grace_runs_out_only_once_the_other_side_has_been_heard() {
    let (db, billing, _monitor) = shop();
    db.change(&format!("SELECT invariant.forbid('late', $${UNPAID}$$, grace => '2 s')"));
    db.run("INSERT INTO orders VALUES (4), (5)");
    billing.run("INSERT INTO payment VALUES (104, 4, 10)");
    db.until_state("late", "violated");
    assert_eq!(db.last_event("invariant.violated")["added"], json!([{"id": 5}]));
}

#[test]
fn after_a_failover_over_there_the_new_primary_is_followed_and_read() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::new(ORDERS);
    let billing = Remote::on(Server::own(""), &db, "billing", PAYMENTS);
    billing.run("INSERT INTO payment VALUES (101, 1, 10), (102, 2, 10)");
    db.run("INSERT INTO orders VALUES (1), (2)");
    let standby = billing.server.standby();
    billing.reconnect();
    let (hosts, ports) =
        ("127.0.0.1,127.0.0.1", format!("{},{}", billing.server.port, standby.port));
    db.session("postgres").run(&format!(
        "ALTER SERVER billing OPTIONS (SET host '{hosts}', SET port '{ports}',
                                       ADD target_session_attrs 'read-write')"
    ));
    let url = format!("host={hosts} port={ports} user=monitor dbname={}", billing.db.name);
    let monitor = db.monitor_with(&[&format!("--remote=billing={url}")]);
    db.forbid("unpaid", UNPAID);
    assert_eq!(db.status("unpaid", "state, strategy"), "ok|keyed");

    let flushed = billing.text("SELECT pg_current_wal_flush_lsn()");
    standby.admin().until(&format!("pg_last_wal_replay_lsn() >= '{flushed}'"));
    billing.server.stop("immediate");
    db.until("NOT live FROM invariant.remotes");
    standby.promote();
    let new = Session::open(&standby.url("monitor", &billing.db.name));
    new.run("DELETE FROM payment WHERE id = 101");
    db.until("live FROM invariant.remotes");
    until_strategy(&db, "unpaid", "keyed");
    db.until_state("unpaid", "violated");

    let xid = new.commit("INSERT INTO payment VALUES (101, 1, 10)");
    db.until_state("unpaid", "ok");
    assert_eq!(db.last_event("invariant.resolved")["cause"][0]["xid"], json!(xid));
    monitor.terminate();
    new.until("NOT EXISTS (SELECT FROM pg_publication UNION SELECT FROM pg_replication_slots)");
}

#[test]
fn a_remote_that_falls_silent_makes_its_rules_errors_and_keeps_no_sync_waiting() {
    expect_warnings(LOST_CONNECTIONS);
    expect_warnings(&["does not answer"]);
    let db = Db::new(ORDERS);
    let billing = Remote::new(&db, "billing", PAYMENTS);
    let proxy = Proxy::to(billing.server.port);
    db.session("postgres")
        .run(&format!("ALTER SERVER billing OPTIONS (SET port '{}')", proxy.port));
    for total in 0..6 {
        db.run(&format!("SELECT invariant.forbid('r{total}', $${UNPAID} AND total = {total}$$)"));
    }
    proxy.set_deaf(true);
    // No statement of theirs runs into this while the test waits.
    let _monitor = Monitor::start(&db.url(), &[&billing.flag(), "--query-timeout", "1h"]);
    db.until(
        "bool_and(error IS NOT DISTINCT FROM 'foreign server billing does not answer') \
              FROM invariant.status",
    );
    db.forbid("at_home", "SELECT id FROM orders WHERE total < 0");
    db.change("INSERT INTO orders VALUES (1, -1)");
    assert_eq!(db.state("at_home"), "violated");
}

#[test]
fn the_monitor_of_a_copy_of_home_takes_nothing_from_the_original_s_publication() {
    let db = Db::on(Server::own(""), ORDERS);
    let schema = format!("{PAYMENTS}; CREATE TABLE refund (id int PRIMARY KEY)");
    let billing = Remote::new(&db, "billing", &schema);
    let copy = db.server.standby();
    db.reconnect();
    copy.promote();
    let monitor = db.monitor_with(&[&billing.flag()]);
    db.forbid("unpaid", UNPAID);
    let membership = "SELECT oid FROM pg_publication_rel WHERE prrelid = 'payment'::regclass";
    let before = billing.number(membership);

    let url = copy.url("monitor", &db.name);
    let second = Monitor::start(&url, &[&billing.flag()]);
    let copy = Session::open(&url);
    copy.forbid("refunded", "TABLE billing.refund");
    until_strategy(&copy, "refunded", "keyed");
    db.sync();
    second.terminate();
    assert_eq!(billing.number(membership), before);
    billing.until("count(*) = 1 FROM pg_replication_slots WHERE database = current_database()");
    monitor.terminate();
    until("nothing is left there", || billing.traces() == "0|0");
}

#[test]
fn reads_that_all_see_the_other_side_later_raise_no_alarm() {
    let counter = "CREATE TABLE counter (id int PRIMARY KEY, n int NOT NULL);
                   INSERT INTO counter VALUES (1, 0), (2, 0)";
    let db = Db::new(counter);
    let twin = Remote::new(&db, "twin", counter);
    // It stands for the distance: it runs after the snapshot at home, and before the one there.
    db.run(
        "CREATE FUNCTION after_a_while(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(0.03); RETURN n; END'",
    );
    let _monitor = db.monitor_with(&[&twin.flag()]);
    let ahead = "SELECT c.id FROM counter c WHERE c.id = $1 AND CASE WHEN after_a_while(c.n) >= 0
                 THEN c.n < (SELECT t.n FROM twin.counter t WHERE t.id = c.id) END";
    db.forbid("ahead", &ahead.replace("$1", "1"));
    db.change(&format!("SELECT invariant.forbid('held', $${ahead}$$, params => '{{id}}')"));

    let (here, there) = (db.session("monitor"), twin.session("monitor"));
    let writer = std::thread::spawn(move || {
        while here.number("SELECT n FROM counter WHERE id = 2") == 0 {
            here.run("UPDATE counter SET n = n + 1 WHERE id = 1");
            there.run("UPDATE counter SET n = n + 1 WHERE id = 1");
        }
    });
    twin.until("n > 10 FROM counter WHERE id = 1");
    // The reads go on for longer than the five seconds after which a doubtful row is believed.
    for _ in 0..8 {
        assert_eq!(db.text(r#"SELECT ok FROM invariant.hold('held', '{"id": 1}')"#), "t");
        let held = db.text("SELECT now()");
        db.until(&format!(
            "EXISTS (SELECT FROM pg_stat_activity WHERE datname = current_database()
                AND wait_event = 'PgSleep' AND query_start > timestamptz '{held}' + '1 s')"
        ));
    }
    db.run("UPDATE counter SET n = 1 WHERE id = 2");
    writer.join().unwrap();
    db.agrees("the writer has ended");
    assert_eq!(db.text("SELECT type, invariant FROM invariant.events"), "");
}

#[test]
fn a_polled_foreign_table_that_is_reloaded_does_not_look_empty() {
    let db = Db::new(ORDERS);
    let billing = Remote::new(&db, "billing", PAYMENTS);
    let load = "INSERT INTO payment VALUES (101, 1, 10)";
    billing.run(load);
    db.run("INSERT INTO orders VALUES (1)");
    let _monitor = db.monitor();
    db.change(&format!("SELECT invariant.forbid('unpaid', $${UNPAID}$$, recheck => '200ms')"));
    assert_eq!(db.status("unpaid", "state, strategy"), "ok|poll");

    let job = billing.session("monitor");
    for _ in 0..3 {
        job.run(&format!("BEGIN; TRUNCATE payment; {load}"));
        billing.until(
            "EXISTS (SELECT FROM pg_locks WHERE relation = 'payment'::regclass AND NOT granted)",
        );
        job.run("COMMIT");
        db.sync();
    }
    // A job that leaves the table unlocked only for moments, each shorter than the recheck.
    for _ in 0..8 {
        job.run(&format!("BEGIN; TRUNCATE payment; {load}; SELECT pg_sleep(1); COMMIT"));
        job.run("SELECT pg_sleep(0.15)");
    }
    db.sync();
    assert_eq!(db.text("SELECT type FROM invariant.events"), "");
    billing.run("TRUNCATE payment");
    db.until_state("unpaid", "violated");
}

#[test]
fn rows_that_keep_changing_and_cannot_be_known_again_do_not_leave_a_rule_ok() {
    let (db, billing, _monitor) = shop();
    db.run(
        "CREATE FUNCTION after_a_while(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql
            AS 'BEGIN PERFORM pg_sleep(0.01); RETURN n; END'",
    );
    db.forbid(
        "too_much",
        "SELECT after_a_while(amount) FROM billing.payment WHERE amount > 10
         UNION SELECT total FROM orders WHERE total > 10",
    );
    let churn = billing.in_background(
        "DO $$ BEGIN WHILE EXISTS (SELECT FROM payment WHERE id = 103) LOOP
             UPDATE payment SET amount = amount + 1 WHERE id = 101; COMMIT; PERFORM pg_sleep(0.001);
         END LOOP; END $$",
    );
    db.until("state IN ('violated', 'error') FROM invariant.status WHERE name = 'too_much'");
    billing.run("DELETE FROM payment WHERE id = 103");
    churn.join().unwrap().unwrap();
    db.until_state("too_much", "violated");
}

#[test]
fn shards_that_sort_in_another_order_make_an_error_whose_sql_mends_it() {
    expect_warnings(&["by another collation"]);
    let db = Db::new("CREATE TABLE account (shard int, email text) PARTITION BY LIST (shard)");
    let shards = [(1, "east"), (2, "west")].map(|(shard, name)| {
        let schema = format!(
            r#"CREATE TABLE account (shard int DEFAULT {shard}, email text COLLATE "en-x-icu" PRIMARY KEY)"#
        );
        let remote = Remote::new(&db, name, &schema);
        db.run(&format!(
            "CREATE FOREIGN TABLE account_{name} PARTITION OF account FOR VALUES IN ({shard})
                 SERVER {name} OPTIONS (table_name 'account')"
        ));
        remote
    });
    shards[0].run("INSERT INTO account (email) VALUES ('a'), ('B'), ('c')");
    shards[1].run("INSERT INTO account (email) VALUES ('B')");
    let _monitor = db.monitor_with(&[&shards[0].flag(), &shards[1].flag()]);
    db.forbid("twice", "SELECT email FROM account GROUP BY email HAVING count(*) > 1");
    db.forbid("unsorted", "SELECT shard FROM account WHERE email = ''");
    assert_eq!((db.state("twice"), db.state("unsorted")), ("error".into(), "ok".into()));

    let error = db.status("twice", "error");
    for shard in &shards {
        let advice = error.split(&format!("/* on {} */", shard.name)).nth(1).expect(&error);
        shard.run(advice.split(';').next().unwrap());
    }
    db.until_state("twice", "violated");
}

#[test]
fn row_level_security_over_there_makes_an_error_unless_it_spares_the_mapping_s_role() {
    expect_warnings(&["row-level security"]);
    let (db, billing, _monitor) = shop();
    db.forbid("negative", "SELECT id FROM billing.payment WHERE amount < 0");
    billing.run(
        "ALTER TABLE payment ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
         CREATE POLICY visible ON payment USING (amount >= 0) WITH CHECK (true);
         INSERT INTO payment VALUES (109, 1, -1)",
    );
    db.until_state("negative", "error");
    assert_has(&db.status("negative", "error"), "ALTER ROLE monitor BYPASSRLS;");

    billing.run("ALTER TABLE payment NO FORCE ROW LEVEL SECURITY");
    db.until_state("negative", "violated");
}
