//! Migrations that a publication stands in the way of.

use crate::{
    events::{NEGATIVE, T},
    support::{Db, assert_has, expect_warnings, until},
};

const OTHER: &str =
    "CREATE TABLE other (id int PRIMARY KEY, n int); INSERT INTO other VALUES (1, 1)";

fn two_watched_tables() -> (Db, crate::support::Monitor) {
    let (db, monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1); {OTHER}"));
    db.forbid("r", NEGATIVE[0].1);
    db.forbid("other", "SELECT id FROM other WHERE n < 0");
    (db, monitor)
}

#[test]
fn writes_work_again_while_an_index_is_built_on_a_table_that_has_lost_its_key() {
    expect_warnings(&["taking a table out", "the publication is locked"]);
    let (db, monitor) = two_watched_tables();
    // The build waits for this snapshot, and holds its lock meanwhile.
    let reader = db.session("monitor");
    reader.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    monitor.signal(nix::sys::signal::SIGSTOP);
    db.run("ALTER TABLE t DROP CONSTRAINT t_pkey");
    let build = db.in_background("CREATE UNIQUE INDEX CONCURRENTLY new_key ON t (id)");
    db.until(
        "phase ~ 'old snapshots' FROM pg_stat_progress_create_index \
         WHERE datname = current_database()",
    );
    monitor.signal(nix::sys::signal::SIGCONT);

    until("updates work again", || db.try_rows("UPDATE t SET n = -1").is_ok());
    db.run("UPDATE other SET n = -1");
    db.agrees("making the publication anew");
    assert_eq!(
        (db.status("other", "strategy"), db.published(), db.gaps()),
        ("stream".into(), "other".into(), 0)
    );
    reader.run("COMMIT");
    build.join().unwrap().unwrap();
    db.change("ALTER TABLE t ADD PRIMARY KEY USING INDEX new_key");
    assert_eq!(db.status("r", "state, strategy"), "violated|stream");
}

#[test]
fn writes_work_again_also_while_a_migration_has_locked_the_publication() {
    expect_warnings(&["taking a table out", "the publication is locked"]);
    let (db, monitor) = two_watched_tables();
    db.run("CREATE TABLE third (id int PRIMARY KEY)");
    db.forbid("third", "TABLE third");
    let migration = db.session("monitor");
    let vacuum = db.session("monitor");
    migration.run("BEGIN; SELECT invariant.unpublish('third')");
    monitor.signal(nix::sys::signal::SIGSTOP);
    db.run("ALTER TABLE t DROP CONSTRAINT t_pkey");
    vacuum.run("BEGIN; LOCK t IN SHARE UPDATE EXCLUSIVE MODE");
    monitor.signal(nix::sys::signal::SIGCONT);

    until("updates work again", || db.try_rows("UPDATE t SET n = -1").is_ok());
    db.run("UPDATE other SET n = -1");
    db.agrees("publishing no updates");
    assert_has(&db.status("other", "strategy, reason"), "poll|the publication carries no updates");

    // This update is never streamed, and is committed only after the publication is whole again.
    let writer = db.session("monitor");
    writer.run("BEGIN; UPDATE other SET n = 1");
    migration.run("COMMIT");
    vacuum.run("COMMIT");
    db.until("pubupdate FROM pg_publication");
    db.sync();
    writer.run("COMMIT");
    db.until("(state, strategy) = ('ok', 'stream') FROM invariant.status WHERE name = 'other'");
}

#[test]
fn unpublish_lets_one_transaction_do_what_a_published_table_refuses() {
    expect_warnings(&["taking a table out"]);
    let (db, _monitor) = two_watched_tables();
    let generated = "ALTER TABLE t REPLICA IDENTITY FULL, ADD twice int GENERATED ALWAYS \
         AS (2 * n) STORED; UPDATE t SET n = 1";
    for (migration, strategy) in [
        (
            "ALTER TABLE t DROP CONSTRAINT t_pkey; UPDATE t SET id = id + 10, n = -1; \
             ALTER TABLE t ADD PRIMARY KEY (id)",
            "stream",
        ),
        ("ALTER TABLE t SET UNLOGGED; UPDATE t SET n = 2", "poll"),
        ("ALTER TABLE t SET LOGGED; UPDATE t SET n = -2", "stream"),
        (generated, "stream"),
    ] {
        db.commit(&format!("SELECT invariant.unpublish('t'); {migration}"));
        db.run("UPDATE t SET n = n");
        db.agrees(migration);
        assert_eq!(db.status("r", "strategy"), strategy, "{migration}");
    }
    assert_eq!((db.history("r"), db.gaps()), ("violated resolved violated resolved".into(), 0));
}

#[test]
fn unpublish_takes_partitions_along_needs_an_author_and_no_monitor_and_can_be_rolled_back() {
    let (db, monitor) = Db::monitored(&format!(
        "{T}; {OTHER}; CREATE TABLE root (id int PRIMARY KEY) PARTITION BY LIST (id);
         CREATE TABLE middle PARTITION OF root DEFAULT PARTITION BY HASH (id);
         CREATE TABLE \"a leaf\" PARTITION OF middle FOR VALUES WITH (MODULUS 1, REMAINDER 0)"
    ));
    db.forbid("r", "SELECT 1 FROM root, t");
    monitor.terminate();
    let app = db.session("app");
    db.run("SELECT invariant.allow('app', 'holder')");
    assert_has(&app.error("SELECT invariant.unpublish('root')"), "permission denied");
    db.run("SELECT invariant.allow('app', 'author')");

    app.run(
        "BEGIN; SELECT invariant.unpublish('root'); ROLLBACK; SELECT invariant.unpublish('other')",
    );
    assert_eq!(db.published(), "a leaf t");
    app.run("SELECT invariant.unpublish('root'), invariant.unpublish('root')");
    assert_eq!(db.published(), "t");
    db.run("INSERT INTO root VALUES (1); INSERT INTO t VALUES (1)");
    let _monitor = db.monitor();
    assert_eq!((db.state("r"), db.published()), ("violated".into(), "a leaf t".into()));
}

#[test]
fn the_monitor_goes_on_and_publishes_nothing_until_a_migration_has_ended() {
    let (db, monitor) = two_watched_tables();
    db.run("CREATE TABLE late (id int PRIMARY KEY)");
    let migration = db.session("monitor");
    migration.run("BEGIN; SELECT invariant.unpublish('t'), invariant.unpublish('late')");
    db.forbid("late", "TABLE late");
    assert_has(&db.status("late", "strategy, reason"), "invariant.unpublish is still open");

    migration.run("ALTER TABLE t DROP CONSTRAINT t_pkey; UPDATE t SET n = -1");
    drop(monitor);
    let _monitor = crate::support::Monitor::start(&db.url(), &[]);
    db.run("UPDATE other SET n = -1");
    db.until_state("other", "violated");
    migration.run("ALTER TABLE t ADD PRIMARY KEY (id); COMMIT");
    db.until("bool_and(strategy = 'stream') FROM invariant.status");
    db.agrees("a migration");
}

#[test]
fn unpublishing_a_table_waits_for_no_other() {
    let (db, _monitor) = two_watched_tables();
    let vacuum = db.session("monitor");
    vacuum.run("BEGIN; LOCK other");
    for isolation in ["READ COMMITTED", "REPEATABLE READ"] {
        db.run(&format!(
            "BEGIN ISOLATION LEVEL {isolation}; SET LOCAL lock_timeout = '20 s';
             SELECT invariant.unpublish('t'); SELECT invariant.unpublish('t'); \
             ALTER TABLE t SET UNLOGGED; ROLLBACK"
        ));
    }
    vacuum.run("COMMIT");
    assert_eq!(db.published(), "other t");
}
