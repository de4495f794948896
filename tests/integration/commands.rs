//! `install`, `uninstall`, `doctor` and `demo`.

use nix::sys::signal::Signal;

use crate::{
    events::{T, watch_negative},
    support::{
        Db, LOST_CONNECTIONS, Monitor, Output, Server, Session, assert_has, expect_warnings,
        pginvariant, until,
    },
};

#[test]
fn uninstall_leaves_nothing_and_takes_nothing_else() {
    let db = Db::bare(Server::shared(), "");
    db.run(T);
    let inventory = "SELECT (SELECT count(*) FROM pg_class), (SELECT count(*) \
         FROM pg_proc), (SELECT count(*) FROM pg_publication),
                            (SELECT count(*) FROM pg_namespace \
                            WHERE nspname !~ '^pg_'), (SELECT relreplident FROM pg_class \
                            WHERE relname = 't')";
    let before = db.text(inventory);
    let monitor = db.monitor();
    watch_negative(&db);
    db.change(
        "SELECT invariant.forbid('kept', 'TABLE t', materialize => true); \
         CREATE VIEW mine AS TABLE invariant.status",
    );
    assert_has(&db.cli(&["uninstall"]).refused(), "a monitor is running");
    monitor.terminate();
    assert_has(&db.cli(&["uninstall"]).refused(), "view public.mine");

    db.run("DROP VIEW mine");
    (0..2).for_each(|_| drop(db.cli(&["uninstall"]).succeeded()));
    assert_eq!((db.text(inventory), db.slot()), (before, "".into()));
    assert_has(&db.cli(&["explain", "kept"]).refused(), "not installed");
}

#[test]
fn doctor_gives_each_finding_its_sql_and_fixes_only_identities() {
    let db = Db::new(&format!("{T}; CREATE TABLE keyless (n int)"));
    db.run_once_without_old_values();
    db.run(
        "SELECT invariant.forbid('groups', 'SELECT n FROM t \
         GROUP BY n'), invariant.forbid('keyless', 'TABLE keyless')",
    );
    let identities =
        "SELECT string_agg(relreplident::text, '') FROM pg_class WHERE relname IN ('t', 'keyless')";
    let report = db.cli(&["doctor"]).succeeded();
    for sql in [
        "ALTER TABLE public.t REPLICA IDENTITY FULL;",
        "ALTER TABLE public.keyless REPLICA IDENTITY FULL;",
        "CREATE INDEX CONCURRENTLY ON public.t (\"n\");",
    ] {
        assert_has(&report, sql);
    }
    assert_eq!(db.text(identities), "dd");

    let reader = db.session("monitor");
    reader.run("BEGIN; TABLE t");
    let blocked = db.cli(&["doctor", "--fix"]);
    assert_eq!(blocked.code, Some(1));
    assert_has(&blocked.out, "not fixed (canceling statement due to lock timeout)");
    reader.run("COMMIT");
    assert_has(
        &db.cli(&["doctor", "--fix"]).succeeded(),
        "fixed: ALTER TABLE public.t REPLICA IDENTITY FULL;",
    );
    assert_eq!(
        (db.text(identities), db.text("SELECT count(*) FROM pg_indexes WHERE tablename = 't'")),
        ("ff".into(), "1".into())
    );

    db.monitor().terminate();
    db.session("postgres").run("ALTER TABLE keyless OWNER TO app");
    until("the slot is idle", || db.cli(&["doctor"]).out.contains("no monitor is running"));
    let report = db.cli(&["doctor"]);
    assert_eq!(report.code, Some(1));
    assert_has(&report.out, "GRANT SELECT ON public.keyless TO \"monitor\";");
}

/// A `/tmp` for the demo alone.
fn scratch() -> tempfile::TempDir {
    let scratch = tempfile::tempdir().unwrap();
    std::fs::set_permissions(&scratch, std::os::unix::fs::PermissionsExt::from_mode(0o1777))
        .unwrap();
    scratch
}

#[test]
fn the_demo_catches_its_race_and_leaves_nothing_behind() {
    let scratch = scratch();
    let proxy = crate::support::Receiver::start();
    let meant_for_others =
        [("HTTP_PROXY", &*proxy.url), ("PGCHANNELBINDING", "require"), ("PGDATA", "/nowhere")];
    let shown =
        Output::of(pginvariant().arg("demo").env("TMPDIR", scratch.path()).envs(meant_for_others))
            .succeeded();
    for part in [
        "shows.tickets_sold counts its tickets",
        "invariant.violated: shows_tickets_sold",
        "invariant.violated: no_show_is_oversold",
        "Hamlet",
        "checkout by buyer",
        "signature verified",
        "ms from COMMIT",
        "invariant.resolved",
    ] {
        assert_has(&shown, part);
    }
    assert_eq!(scratch.path().read_dir().unwrap().count(), 0);
}

#[test]
fn a_kept_demo_can_be_played_with_and_cleans_up_however_it_is_ended() {
    expect_warnings(LOST_CONNECTIONS);
    for signal in [Signal::SIGINT, Signal::SIGKILL] {
        let scratch = scratch();
        let demo =
            Monitor::spawn(pginvariant().args(["demo", "--keep"]).env("TMPDIR", scratch.path()));
        demo.until_logged("INSERT INTO tickets");
        let url = demo.log().split("psql '").nth(1).unwrap().split('\'').next().unwrap().to_owned();
        let player = Session::open(&url);
        player.change("INSERT INTO tickets (show_id, buyer) VALUES (1, 'me')");
        assert_eq!(player.state("no_show_is_oversold"), "violated");
        demo.signal(signal);
        until("its folder is gone", || scratch.path().read_dir().unwrap().count() == 0);
        assert!(Session::try_open(&url).is_err());
    }
}

#[test]
fn neither_an_install_nor_a_restart_mends_what_is_whole() {
    let (db, monitor) = Db::monitored(
        "CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (id int PRIMARY KEY);
         INSERT INTO a VALUES (1); INSERT INTO b VALUES (1)",
    );
    db.change("SELECT invariant.require('r', 'SELECT FROM a JOIN b USING (id)', at_least => 2)");
    let install = || db.cli(&["install"]).err;
    assert_eq!((install(), db.state("r")), (String::new(), "violated".into()));
    monitor.terminate();
    assert_eq!((install(), db.state("r")), (String::new(), "violated".into()));
}
