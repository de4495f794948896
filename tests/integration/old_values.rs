//! Old values that the default replica identity leaves out, and the snapshot that they come from.

use nix::sys::signal::Signal;

use crate::support::{Api, Db, Server, assert_has, until};

pub const PAYMENTS: &str = "
    CREATE TABLE orders (id int PRIMARY KEY, total numeric);
    CREATE TABLE payments (id int PRIMARY KEY, order_id int, amount numeric, card text);
    CREATE INDEX ON payments (order_id);
    INSERT INTO orders SELECT generate_series(1, 50), 19.90;
    INSERT INTO payments SELECT i, i, 19.90, 'secret' FROM generate_series(1, 50) i";
/// It is `keyed`, since only Postgres can evaluate what it sums.
pub const UNPAID: &str = "SELECT id FROM orders o
    WHERE total <> (SELECT coalesce(sum(trim_scale(amount)), 0) FROM payments
                    WHERE order_id = o.id)";
const HOLDING: &str = "FROM pg_stat_activity WHERE datname = current_database()
    AND application_name = 'pginvariant' AND state = 'idle in transaction' \
    AND backend_xmin IS NOT NULL";

/// How many updates and deletes were given their old values, and how many were not.
fn counts(api: &Api) -> [f64; 2] {
    ["found", "missing"].map(|name| api.metric(&format!("pginvariant_old_values_{name}_total")))
}

/// A server so slow that the stream is seconds behind has none to give, and then this tries again.
fn with_old_values(api: &Api, mut attempt: impl FnMut() -> bool) {
    until("old values are found", || {
        let [_, missing] = counts(api);
        let is_as_expected = attempt();
        assert!(is_as_expected || counts(api)[1] > missing);
        is_as_expected
    });
}

#[test]
fn an_update_of_a_column_that_no_rule_reads_causes_no_refresh() {
    let (db, monitor) = Db::monitored(PAYMENTS);
    db.forbid("keyed", UNPAID);
    db.change("SELECT invariant.assert('full', '(SELECT sum(amount) FROM payments) > 0')");
    db.change(
        "SELECT invariant.require('witness', 'SELECT FROM payments p JOIN orders o \
         ON o.id = order_id', threshold => 0)",
    );
    db.change(
        "SELECT invariant.forbid('held', 'SELECT FROM payments WHERE order_id = $1 \
         AND amount < 0', params => '{id}')",
    );
    db.change(r#"SELECT invariant.hold('held', '{"id": 1}')"#);
    assert_eq!(db.text("SELECT name FROM invariant.status WHERE reason ~ 'IDENTITY'"), "");
    assert!(!db.cli(&["doctor"]).out.contains("IDENTITY"));

    let refreshes = || db.number("SELECT sum(refreshes) FROM invariant.status");
    with_old_values(&Api::of(&monitor), || {
        let before = refreshes();
        db.change(
            "UPDATE payments SET card = card || 'x'; UPDATE payments SET card = 'y' WHERE id = 1",
        );
        refreshes() == before
    });
}

#[test]
fn a_stream_rule_has_only_the_rows_looked_up_that_are_news() {
    let (db, monitor) = Db::monitored(PAYMENTS);
    let api = Api::of(&monitor);
    db.change("SELECT invariant.forbid('r', 'SELECT id FROM payments WHERE amount < 0', evidence => 'values')");
    db.change("UPDATE payments SET amount = 5 WHERE id > 25; DELETE FROM payments WHERE id = 25");
    assert_eq!(counts(&api), [0.0, 0.0]);

    let mut ids = 1..;
    with_old_values(&api, || {
        let id = ids.next().unwrap();
        db.change(&format!("UPDATE payments SET amount = -1 WHERE id = {id}"));
        let old = db.text("SELECT data #>> '{cause,0,changes,0,old,amount}' FROM invariant.events ORDER BY id DESC LIMIT 1");
        db.change(&format!("DELETE FROM payments WHERE id = {id}"));
        old == "19.90"
    });
}

#[test]
fn turned_off_it_holds_no_snapshot_and_asks_for_the_full_identity() {
    let db = Db::new(PAYMENTS);
    let _monitor = db.monitor_with(&["--old-values", "off"]);
    db.forbid("r", UNPAID);
    db.change("DELETE FROM payments WHERE id = 9");
    assert_eq!(db.state("r"), "violated");
    assert_eq!(db.number(&format!("SELECT count(*) {HOLDING}")), 0);
    for advice in [db.status("r", "reason"), db.cli(&["doctor"]).out] {
        assert_has(&advice, "ALTER TABLE public.payments REPLICA IDENTITY FULL");
    }
}

#[test]
fn a_snapshot_is_held_only_while_a_rule_wants_one_and_not_by_a_monitor_that_hangs() {
    let (db, monitor) = Db::monitored(PAYMENTS);
    let held = format!("EXISTS (SELECT {HOLDING})");
    db.forbid("r", UNPAID);
    db.until(&held);
    db.change(
        "ALTER TABLE payments REPLICA IDENTITY FULL; ALTER TABLE orders REPLICA IDENTITY FULL",
    );
    db.until(&format!("NOT {held}"));

    db.change("ALTER TABLE payments REPLICA IDENTITY DEFAULT");
    db.until(&held);
    monitor.signal(Signal::SIGSTOP);
    db.until(&format!("NOT {held}"));
    monitor.signal(Signal::SIGCONT);
    db.run("DELETE FROM payments WHERE id = 9");
    db.agrees("a hang");
}

#[test]
fn a_lookup_keeps_no_lock_and_a_snapshot_that_the_stream_needs_yields_to_a_migration() {
    let db = Db::on(Server::own(""), PAYMENTS);
    let _monitor = db.monitor();
    db.forbid("r", UNPAID);
    db.change("UPDATE payments SET card = 'x'");
    let locks = format!(
        "SELECT count(*) FROM pg_locks WHERE relation = 'payments'::regclass \
         AND pid IN (SELECT pid {HOLDING})"
    );
    assert_eq!(db.number(&locks), 0);

    // With the stream standing still, the snapshots would be kept for three seconds.
    let sender = db.number("SELECT active_pid FROM pg_replication_slots");
    let signal =
        |signal| nix::sys::signal::kill(nix::unistd::Pid::from_raw(sender as i32), signal).unwrap();
    signal(Signal::SIGSTOP);
    db.run("UPDATE payments SET card = 'y'; SET lock_timeout = '1500 ms'");
    let built = (0..3)
        .try_for_each(|_| db.try_rows("CREATE INDEX CONCURRENTLY ON orders (total)").map(drop));
    signal(Signal::SIGCONT);
    built.unwrap();
}

#[test]
fn old_values_are_right_for_every_kind_of_key_and_value() {
    let (db, monitor) = Db::monitored(
        r#"CREATE TYPE mood AS ENUM ('fine', 'bad');
           CREATE TABLE "T" ("K" char(3), mood mood, at timestamptz, flag boolean, list int[], net inet,
                             big text, other int, PRIMARY KEY ("K", mood, at)) PARTITION BY LIST (mood);
           CREATE TABLE fine PARTITION OF "T" FOR VALUES IN ('fine');
           CREATE TABLE bad (other int, big text, net inet, list int[], flag boolean, at timestamptz NOT NULL,
                             mood mood NOT NULL, "K" char(3) NOT NULL);
           ALTER TABLE "T" ATTACH PARTITION bad FOR VALUES IN ('bad');
           ALTER TABLE "T" ALTER big SET STORAGE EXTERNAL"#,
    );
    db.run(
        r#"INSERT INTO "T" SELECT 'a', mood, now(), true, '{1,NULL}', '10.0.0.1', repeat('x', size), 0
           FROM (VALUES ('fine'::mood, 5000), ('bad', 50000)) own(mood, size)"#,
    );
    db.forbid(
        "r",
        r#"SELECT flag, list, net FROM "T" GROUP BY 1, 2, 3 HAVING sum(length(big)) < 55000"#,
    );
    with_old_values(&Api::of(&monitor), || {
        let before = db.status("r", "refreshes");
        (0..2).for_each(|_| db.change(r#"UPDATE "T" SET other = other + 1"#));
        db.status("r", "refreshes") == before
    });
    for change in [
        r#"UPDATE "T" SET flag = false WHERE mood = 'bad'"#,
        r#"UPDATE "T" SET "K" = 'b', mood = 'bad' WHERE mood = 'fine'; UPDATE "T" SET flag = NULL"#,
        r#"ALTER TABLE "T" ALTER list TYPE bigint[] USING '{2}'; UPDATE "T" SET net = '::1' WHERE "K" = 'b'"#,
        r#"UPDATE "T" SET big = big || 'x'; DELETE FROM "T" WHERE "K" = 'a'"#,
    ] {
        db.run(change);
        db.agrees(change);
    }
}

#[test]
fn a_backlog_has_no_old_values_and_is_counted_and_checked_all_the_same() {
    let (db, monitor) = Db::monitored(PAYMENTS);
    db.forbid("r", UNPAID);
    monitor.terminate();
    db.run("UPDATE payments SET order_id = 2 WHERE id = 1; DELETE FROM payments WHERE id = 9");
    let monitor = db.monitor();
    db.agrees("a backlog");
    assert_eq!(counts(&Api::of(&monitor)), [0.0, 2.0]);
}
