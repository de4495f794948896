//! Logical replication beside ours: a subscriber behind the database, and the database as one.

use crate::{
    events::{NEGATIVE, T},
    support::{Db, Output, Server, assert_has, expect_warnings, folder},
};

/// A database of its own server, which follows all tables of the publisher.
fn subscriber_of(publisher: &Db) -> Db {
    let subscriber = Db::bare(Server::own(""), "");
    subscriber.run(T);
    publisher.session("postgres").run("CREATE PUBLICATION everything FOR ALL TABLES");
    let source = publisher.server.url("postgres", &publisher.name);
    let admin = subscriber.session("postgres");
    admin.run(&format!(
        "CREATE SUBSCRIPTION follower_of_{} CONNECTION '{source}' PUBLICATION everything",
        publisher.name
    ));
    admin.until("bool_and(srsubstate = 'r') FROM pg_subscription_rel");
    subscriber
}

fn publisher() -> Db {
    let db = Db::bare(Server::own(""), "");
    db.run(T);
    db
}

#[track_caller]
fn still_follows(publisher: &Db, subscriber: &Db) {
    let id = publisher.text("INSERT INTO t SELECT coalesce(max(id), 0) + 1, 1 FROM t RETURNING id");
    subscriber.until(&format!("EXISTS (SELECT FROM t WHERE id = {id})"));
}

#[test]
fn a_first_install_stops_for_a_subscriber_to_all_tables_and_goes_on_once_the_publication_is_narrowed()
 {
    let db = publisher();
    let subscriber = subscriber_of(&db);
    let rules = folder(&[("r.sql", "TABLE t")]);
    for args in [&["run"][..], &["install"], &["apply", "."]] {
        let refusal = db.cli_in(&rules, args).refused();
        assert_has(&refusal, "publication everything");
        assert_has(&refusal, "--allow-all-tables-publication");
    }
    let made = "SELECT to_regnamespace('invariant'), (SELECT count(*) \
         FROM pg_publication), (SELECT count(*) FROM pg_replication_slots)";
    assert_eq!(db.text(made), "|1|1");

    let Output { code, out, .. } = db.cli(&["doctor"]);
    assert_eq!(code, Some(1));
    let remedy = out.lines().find(|line| line.contains("DROP PUBLICATION")).unwrap();
    db.session("postgres")
        .run(&remedy.replace("<your schemas>", "public").replace("<your tables>", "t"));
    db.cli(&["install"]).succeeded();
    let _monitor = db.monitor();
    db.forbid("r", NEGATIVE[0].1);
    still_follows(&db, &subscriber);
    assert!(!db.cli(&["doctor"]).succeeded().contains("everything"));
}

#[test]
fn with_the_flag_a_subscriber_that_has_our_tables_goes_on_and_doctor_still_warns() {
    expect_warnings(&["another publication has our tables"]);
    let db = publisher();
    let subscriber = subscriber_of(&db);
    subscriber.cli(&["install"]).succeeded();
    db.cli(&["install", "--allow-all-tables-publication"]).succeeded();
    let _monitor = db.monitor();
    db.forbid("r", "TABLE t");
    still_follows(&db, &subscriber);
    db.sync();
    still_follows(&db, &subscriber);
    assert_has(&db.cli(&["doctor"]).succeeded(), "stops for good");
}

const WITH_GRACE: &str = "SELECT invariant.forbid('stream', 'SELECT id FROM t \
     WHERE n < 0', grace => '{}'),
                                 invariant.forbid('keyed', 'SELECT id FROM t \
                                 WHERE floor(n) < 0', grace => '{}')";

#[test]
fn a_grace_on_a_lagging_subscriber_runs_from_when_the_change_arrives() {
    let source = publisher();
    let db = subscriber_of(&source);
    db.cli(&["install"]).succeeded();
    let _monitor = db.monitor();
    db.change(&WITH_GRACE.replace("{}", "3 s"));

    let admin = db.session("postgres");
    admin.run(&format!("ALTER SUBSCRIPTION follower_of_{} DISABLE", source.name));
    admin.until("pid IS NULL FROM pg_stat_subscription");
    source.run("INSERT INTO t VALUES (1, -1)");
    let committed = source.text("SELECT now()");
    source.until(&format!("now() > timestamptz '{committed}' + '3.1 s'"));
    let enabled_at = admin.text(&format!(
        "ALTER SUBSCRIPTION follower_of_{} ENABLE; SELECT clock_timestamp()",
        source.name
    ));
    db.until("count(*) = 2 FROM invariant.events");
    let early = format!(
        "SELECT count(*) FROM invariant.events WHERE created_at < timestamptz '{enabled_at}' + \
         '3 s'"
    );
    assert_eq!(db.number(&early), 0);
}

#[test]
fn a_commit_that_is_dated_in_the_past_or_the_future_moves_no_timer() {
    let (db, _monitor) = Db::monitored(T);
    db.change(&WITH_GRACE.replace("{}", "1 hour"));
    let applier = db.session("postgres");
    applier.run(&format!(
        "SELECT pg_replication_origin_create('{0}'); \
         SELECT pg_replication_origin_session_setup('{0}')",
        db.name
    ));
    let apply = |dated: &str, sql: &str| {
        applier.commit(&format!(
            "SELECT pg_replication_origin_xact_setup('0/1', now() + '{dated}'); {sql}"
        ));
        db.sync();
    };
    apply("-1 day", "INSERT INTO t VALUES (1, -1)");
    apply("1 year", "INSERT INTO t VALUES (2, -2)");
    db.change("INSERT INTO t VALUES (3, -3)");
    db.change("UPDATE t SET n = -4 WHERE id = 3");
    assert_eq!(db.text("SELECT count(*) FROM invariant.events"), "0");

    db.run("DELETE FROM t");
    db.change(&WITH_GRACE.replace("{}", "200 ms"));
    apply("1 year", "INSERT INTO t VALUES (1, -1)");
    db.until("count(*) = 2 FROM invariant.status WHERE state = 'violated'");
}

#[test]
fn the_narrowed_publication_keeps_its_options_and_a_lock_on_its_tables_delays_no_start() {
    let db = Db::new(T);
    let admin = db.session("postgres");
    admin.run(
        "CREATE PUBLICATION p FOR ALL TABLES WITH (publish = 'insert', \
         publish_via_partition_root = true)",
    );
    let advice = db.cli(&["doctor"]).out;
    let remedy = advice.lines().find(|line| line.contains("DROP PUBLICATION")).unwrap();
    admin.run(&remedy.replace("<your schemas>", "public").replace("<your tables>", "t"));
    let options = "SELECT puballtables, pubinsert, pubdelete, pubviaroot FROM pg_publication \
         WHERE pubname = 'p'";
    assert_eq!(db.text(options), "f|t|f|t");

    db.monitor().terminate(); // no slot can be made while such a lock is held
    admin.run("BEGIN; LOCK t");
    db.monitor().terminate();
    admin.run("COMMIT; CREATE PUBLICATION nosy FOR TABLE invariant.sink");
    assert_has(&db.cli(&["doctor"]).out, "publication nosy takes in");
}
