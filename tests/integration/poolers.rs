//! Behind PgBouncer, and behind a proxy that only looks like one.

use crate::{
    events::{ALL_VIOLATED, T, watch_negative},
    support::{
        Db, Monitor, Output, Pooler, Proxy, Server, Session, assert_has, folder, pginvariant,
    },
};

const ONE_BACKEND: &str = "pool_mode = transaction\ndefault_pool_size = 1";

/// All that one client could leave on a backend for the next.
const TRACES: &str = "SELECT pg_backend_pid(),
    (SELECT string_agg(name || '=' || setting, ' ' ORDER BY name) FROM pg_settings \
    WHERE name <> 'application_name'), current_user,
    (SELECT count(*) FROM pg_prepared_statements), (SELECT count(*) \
    FROM pg_cursors), (SELECT count(*) FROM pg_listening_channels()),
    (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' \
    AND pid = pg_backend_pid()), pg_my_temp_schema()";

#[test]
fn every_command_but_run_works_through_a_pooler_and_leaves_nothing_on_its_backend() {
    let db = Db::bare(Server::shared(), "");
    db.run(
        "CREATE TYPE mood AS ENUM ('sad'); CREATE TABLE t (id int, n int, m mood); \
         INSERT INTO t VALUES (1, 1, 'sad')",
    );
    let pooler = Pooler::start(&db, ONE_BACKEND);
    let application = Session::open(&pooler.url(&db));
    // Loading the language adds its settings.
    application.run("DO $$ BEGIN END $$");
    let before = application.text(TRACES);
    let files = folder(&[
        ("rules/negative.sql", "SELECT * FROM t WHERE n < 0"),
        ("rules/twice.sql", "SELECT n, m FROM t GROUP BY n, m HAVING count(*) > 1"),
        ("bad/key.sql", "-- at_most: 1\nSELECT m FROM t FOR UPDATE"),
    ]);
    for (command, exit_code) in [
        ("install", 0),
        ("apply rules", 0),
        ("apply bad", 2),
        ("status", 0),
        ("check", 0),
        ("explain twice", 0),
        ("explain nothing", 2),
        ("doctor --fix", 0),
        ("run", 2),
        ("uninstall", 0),
    ] {
        let output = Output::of(
            pginvariant()
                .current_dir(&files)
                .args(command.split(' '))
                .args(["-d", &pooler.url(&db)]),
        );
        assert_eq!(output.code, Some(exit_code), "{command}: {}{}", output.out, output.err);
        assert_eq!(application.text(TRACES), before, "after {command}");
    }
    assert_eq!(
        application.text("SELECT relreplident FROM pg_class WHERE oid = 't'::regclass"),
        "f"
    );
}

#[test]
fn run_names_a_pooler_as_the_cause_however_that_hands_out_backends() {
    let db = Db::new("");
    let as_if_it_streamed = "ignore_startup_parameters = replication";
    for settings in [
        "",
        as_if_it_streamed,
        ONE_BACKEND,
        "pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 2",
    ] {
        let pooler = Pooler::start(&db, settings);
        assert_has(
            &Output::of(pginvariant().args(["run", "-d", &pooler.url(&db)])).refused(),
            "pooler",
        );
    }
}

#[test]
fn a_proxy_that_makes_up_process_ids_is_no_pooler() {
    let db = Db::new(T);
    let proxy = Proxy::with_own_keys(db.server.port);
    let monitor = Monitor::start(&db.url_through(proxy.port), &[]);
    monitor.until_logged("monitoring slot");
    watch_negative(&db);
    db.change("UPDATE t SET n = -1");
    assert_eq!(db.text(&format!("SELECT {ALL_VIOLATED}")), "t");
}
