//! Dumps, restores and copies of a watched database, and our own tables when they are not whole.

use tempfile::NamedTempFile;

use crate::{
    events::{ALL_VIOLATED, NEGATIVE, T, watch_negative},
    support::{
        DROPPED_OBJECTS, Db, Monitor, Output, Server, assert_has, expect_warnings, folder,
        pginvariant,
    },
};

pub fn dump(db: &Db, args: &[&str]) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    db.client("pg_dump", "monitor", &[&["-Fc", "-N", "oracle", "-f", path(&file)], args].concat())
        .succeeded();
    file
}

pub fn path(file: &NamedTempFile) -> &str {
    file.path().to_str().unwrap()
}

#[test]
fn a_dump_that_leaves_us_out_as_the_docs_say_leaves_nothing_that_makes_a_write_fail() {
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    let without_us = "--exclude-schema=invariant|invariant_views";
    for (args, needs_uninstall) in
        [(&[without_us, "--no-publications"][..], false), (&[without_us], true)]
    {
        let copy = Db::bare(Server::shared(), "");
        copy.client("pg_restore", "monitor", &[path(&dump(&db, args))]).succeeded();
        if needs_uninstall {
            assert_has(&copy.cli(&["doctor"]).out, "DROP PUBLICATION pginvariant;");
            copy.cli(&["uninstall"]).succeeded();
        }
        copy.run("ALTER TABLE t DROP CONSTRAINT t_pkey; UPDATE t SET n = 1");
    }
}

#[test]
fn every_command_works_on_a_dump_of_the_schema_alone_and_grants_stay() {
    expect_warnings(&["invariant.progress had no row"]);
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.change("SELECT invariant.allow('app', 'author'); GRANT SELECT ON t TO app");
    let file = dump(&db, &["--schema-only"]);
    let rules = folder(&[("r.sql", NEGATIVE[0].1)]);
    let load = || {
        let copy = Db::bare(db.server.clone(), "");
        copy.client("pg_restore", "monitor", &[path(&file)]).succeeded();
        copy
    };
    let copy = load();
    for command in ["status", "doctor", "apply .", "check", "explain r", "uninstall"] {
        copy.cli_in(&rules, &command.split(' ').collect::<Vec<_>>()).succeeded();
    }

    let copy = load();
    let _monitor = copy.monitor();
    watch_negative(&copy);
    copy.session("app").forbid("by_an_author", NEGATIVE[0].1);
    copy.run("UPDATE t SET n = -1");
    copy.agrees("a load of the schema alone");
}

#[test]
fn a_running_monitor_mends_whatever_is_taken_from_its_tables() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&[
        "not monitoring; trying again",
        "mended our own tables",
        "changes were lost",
        "could not remove old events",
    ]);
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.change("UPDATE t SET n = -1");
    let is_whole = "(SELECT count(*) = 5 FROM invariant.status WHERE state = 'violated' AND live) \
         AND (SELECT count(*) = 4 FROM invariant.violations)";
    for damage in [
        "DELETE FROM invariant.view_row",
        "DELETE FROM invariant.rule_state",
        "DELETE FROM invariant.progress",
        "ALTER SEQUENCE invariant.event_id RESTART; \
         TRUNCATE invariant.migration, invariant.rule_state, invariant.published",
        "DROP FUNCTION invariant._store",
    ] {
        db.run(damage);
        db.until(&format!(
            "{is_whole} AND EXISTS (SELECT FROM invariant.migration) \
             AND to_regproc('invariant._store') IS NOT NULL"
        ));
        db.agrees(damage);
    }
    db.change("UPDATE t SET n = 1");
    assert_eq!(db.history("stream").replace(" changed", ""), "violated resolved");

    // As a test suite's cleaner does.
    let all = db.text(
        "SELECT string_agg(format('%I.%I', schemaname, tablename), ', ') \
         FROM pg_tables WHERE schemaname IN ('public', 'invariant')",
    );
    db.run(&format!("TRUNCATE {all} RESTART IDENTITY"));
    watch_negative(&db);
    db.run("UPDATE t SET n = -1");
    db.until(ALL_VIOLATED);
}

#[test]
fn what_cannot_be_mended_is_named_with_its_sql() {
    let db = Db::new(T);
    db.run("SELECT invariant.forbid('r', 'TABLE t'); DELETE FROM invariant.definition");
    assert_has(&db.status("r", "state, error"), "error|its row in invariant.definition is gone");
    assert_eq!(db.cli(&["doctor"]).code, Some(1));

    db.run("DROP TABLE invariant.view_row CASCADE");
    assert_has(&db.cli(&["doctor"]).out, "lacks its table view_row");
    let refusal = db.cli(&["run"]).refused();
    db.run(refusal.split("Run: ").nth(1).unwrap());
    db.cli(&["install"]).succeeded();
}

#[test]
fn a_monitor_outlives_a_restore_over_its_database_and_the_documented_way_has_no_error() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&[
        "not monitoring; trying again",
        "mended our own tables",
        "changes were lost",
        "could not remove old events",
        "taking a table out",
        "the publication is locked",
        "does not exist",
    ]);
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.change("UPDATE t SET n = -1");
    let file = dump(&db, &[]);
    for extra in [&[][..], &["--single-transaction"], &["--jobs", "2"]] {
        db.change("UPDATE t SET n = 1");
        db.client(
            "pg_restore",
            "monitor",
            &[&["--clean", "--if-exists", path(&file)], extra].concat(),
        );
        db.until(ALL_VIOLATED);
        db.run("INSERT INTO t VALUES (2, -2)");
        db.agrees("a restore");
    }

    monitor.terminate();
    db.run("DROP SCHEMA IF EXISTS invariant, invariant_views CASCADE");
    db.client("pg_restore", "monitor", &["--clean", "--if-exists", path(&file)]).succeeded();
    let gaps = db.gaps();
    let _monitor = db.monitor();
    db.agrees("a restore with the monitor stopped");
    assert_eq!(db.gaps(), gaps + 1);
}

#[test]
fn a_schema_that_a_superuser_has_made_is_handed_over_by_the_sql_in_the_message() {
    let db = Db::bare(Server::shared(), "");
    db.run(T);
    let rules = folder(&[("r.sql", format!("-- materialize: true\n{}", NEGATIVE[0].1))]);
    let superuser = db.server.url("postgres", &db.name);
    Output::of(pginvariant().current_dir(&rules).args(["apply", ".", "-d", &superuser]))
        .succeeded();
    let theirs = Monitor::start(&superuser, &[]);
    db.session("postgres").sync();
    theirs.terminate();

    assert_has(&db.cli(&["doctor"]).out, "OWNER TO");
    db.session("postgres").run(db.cli(&["run"]).refused().split("Run: ").nth(1).unwrap());
    let _monitor = db.monitor();
    db.change("INSERT INTO t VALUES (1, -1)");
    assert_eq!(
        db.status("r", "state, strategy, reason, (SELECT count(*) FROM invariant_views.r)"),
        "violated|stream||1"
    );
}

#[test]
fn a_database_is_copied_and_dropped_once_its_monitor_has_stopped() {
    expect_warnings(&["restored elsewhere"]);
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.sync();
    let admin = db.server.admin();
    let name = &db.name;
    assert_has(&admin.error(&format!("DROP DATABASE {name} WITH (FORCE)")), "replication slot");

    monitor.terminate();
    admin.run(&format!(
        "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '{name}'"
    ));
    admin.run(&format!("CREATE DATABASE {name}_copy TEMPLATE {name} OWNER monitor"));
    admin.run(&format!("DROP DATABASE {name} WITH (FORCE)"));
    assert_eq!(
        admin
            .text(&format!("SELECT slot_name FROM pg_replication_slots WHERE database = '{name}'")),
        ""
    );

    admin.run(&format!("ALTER DATABASE {name}_copy RENAME TO {name}"));
    db.reconnect();
    db.run("UPDATE t SET n = -1");
    let _monitor = db.monitor();
    assert_eq!((db.text(&format!("SELECT {ALL_VIOLATED}")), db.gaps()), ("t".into(), 1));
}
