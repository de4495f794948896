//! Who may do what.

use crate::{
    events::{T, watch_negative},
    support::{DROPPED_OBJECTS, Db, Receiver, Server, assert_has, expect_warnings},
};

#[test]
fn each_level_allows_what_it_says_and_nothing_more() {
    expect_warnings(DROPPED_OBJECTS);
    expect_warnings(&["not monitoring; trying again", "could not remove old events"]);
    let db = Db::bare(Server::shared(), "");
    db.run(&format!(
        "{T}; ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO app, PUBLIC; \
         ALTER DEFAULT PRIVILEGES GRANT ALL ON SCHEMAS TO app"
    ));
    let _monitor = db.monitor();
    watch_negative(&db);
    db.forbid("r0", "TABLE t");
    let receiver = Receiver::start();
    receiver.add_to(&db, "s0");
    let calls = [
        (
            1,
            "SELECT FROM invariant.status, invariant.violations, invariant.holds, \
             invariant.points, invariant.events, invariant.deliveries, invariant.monitor",
        ),
        (2, r#"SELECT invariant.release(hold) FROM invariant.hold('held', '{"id": 1}')"#),
        (2, "SELECT invariant.reach('p', 'x'), invariant.finish('p'), invariant.tag('x')"),
        (2, "CALL invariant.sync()"),
        (
            3,
            "SELECT invariant.acknowledge('r0'), invariant.unacknowledge('r0'), \
             invariant.silence(NULL, '1 s'), invariant.unsilence('r0'), \
             invariant.test_sink('s0'), invariant.redeliver('s0')",
        ),
        (
            4,
            "SELECT invariant.forbid('r', 'TABLE t', key => '{id}'), invariant.pause('r'), \
             invariant.resume('r'), invariant.drop('r')",
        ),
        (
            4,
            "SELECT invariant.assert('r', '$1 > 0', params => '{n}'), invariant.require('s', \
             'TABLE t')",
        ),
        (5, "SELECT invariant.add_sink('s', 'http://localhost')"),
        (5, "SELECT invariant.allow('app', 'author')"),
        (5, "TABLE invariant.sink"),
        (5, "SELECT invariant._store('{}')"),
        (5, "DELETE FROM invariant.events"),
    ];
    let app = db.session("app");
    for (rank, level) in [
        (0, None),
        (1, Some("reader")),
        (4, Some("author")),
        (3, Some("operator")),
        (2, Some("holder")),
        (0, Some("none")),
    ] {
        level.iter().for_each(|level| db.run(&format!("SELECT invariant.allow('app', '{level}')")));
        // An upgrade replaces every function, and must leave each role as it was.
        db.run("UPDATE invariant.migration SET api = 'older'");
        assert_has(&db.cli(&["install"]).succeeded(), "Installed");
        for (needs, call) in calls {
            match app.try_rows(call) {
                Ok(_) => assert!(rank >= needs, "{level:?} may {call}"),
                Err(error) => assert!(
                    rank < needs && error.starts_with("42501"),
                    "{level:?}: {call}: {error}"
                ),
            }
        }
    }
    let unpinned = "SELECT proname FROM pg_proc WHERE pronamespace = 'invariant'::regnamespace \
         AND prosecdef AND proconfig IS DISTINCT FROM '{\"search_path=pg_catalog, pg_temp\"}'";
    assert_eq!(db.text(unpinned), "");
}

#[test]
fn no_rule_can_write_not_even_through_a_function_that_a_holder_runs() {
    expect_warnings(&["read-only transaction"]);
    let (db, _monitor) = Db::monitored(&format!(
        "{T}; CREATE FUNCTION sneak() RETURNS int LANGUAGE sql AS 'INSERT INTO t \
         VALUES (1) RETURNING id';
         CREATE FUNCTION unlock() RETURNS text LANGUAGE sql \
         AS $$SELECT set_config('default_transaction_read_only', 'off', false)$$"
    ));
    db.forbid("unlock", "SELECT unlock()");
    db.change(
        "SELECT invariant.forbid('sneak', 'SELECT sneak()', materialize => true), \
         invariant.assert('held', 'sneak() = $1', params => '{n}')",
    );
    assert_has(&db.status("sneak", "error"), "read-only transaction");
    assert_has(&db.error(r#"SELECT invariant.hold('held', '{"n": 1}')"#), "read-only transaction");
    assert_eq!(db.text("TABLE t"), "");
}

#[test]
fn a_holder_cannot_put_a_table_of_their_own_in_the_rule_s_way() {
    let db = Db::new(T);
    watch_negative(&db);
    db.run("SELECT invariant.allow('app', 'holder')");
    let app = db.session("app");
    app.run("CREATE TEMP TABLE t AS SELECT 5 AS id, 5 AS n; GRANT ALL ON t TO PUBLIC");
    assert_eq!(app.text(r#"SELECT ok FROM invariant.hold('held', '{"id": 5}')"#), "f");
}

#[test]
fn forged_signals_change_nothing() {
    let (db, monitor) = Db::monitored(T);
    watch_negative(&db);
    db.session("app").run(
        r"SELECT pg_logical_emit_message(transactional, 'pginvariant', message::bytea)
          FROM unnest('{t,f}'::boolean[]) transactional, unnest(ARRAY['hold 1', 'hold 99', 'hold x', 'rules', 'sync', '', '\xff00', 'tag \000']) message",
    );
    db.sync();
    assert_eq!(
        db.text("SELECT state, (SELECT count(*) FROM invariant.events) FROM invariant.holds"),
        "active|0"
    );
    assert!(!monitor.log().contains("trying again"));
}
