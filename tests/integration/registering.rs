//! Registering rules from SQL.

use serde_json::json;

use crate::support::{Db, assert_has};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 1), (2, -2)";

#[test]
fn a_bad_rule_is_an_error_in_the_caller_s_own_call_and_nothing_is_run() {
    let db = Db::new(&format!("{T}; CREATE SEQUENCE calls"));
    for (call, cause) in [
        ("forbid('r', 'SELEC 1')", "syntax error"),
        ("forbid('r', 'SELECT * FROM nowhere')", "\"nowhere\" does not exist"),
        ("forbid('r', 'SELECT nothing FROM t')", "\"nothing\" does not exist"),
        ("forbid('r', 'DELETE FROM t RETURNING *')", "writes"),
        (
            "forbid('r', 'WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone')",
            "data-modifying",
        ),
        ("forbid('r', 'SELECT * FROM t FOR UPDATE')", "read-only"),
        ("forbid('r', 'SELECT * INTO u FROM t')", "INTO"),
        ("forbid('r', 'DROP TABLE t')", "syntax error"),
        ("forbid('r', $$SELECT 1; SELECT nextval('calls')$$)", "several"),
        (
            "forbid('r', $$SELECT 1) q; SELECT nextval('calls'); SELECT * FROM (SELECT 1$$)",
            "syntax error",
        ),
        ("assert('r', $$true); SELECT (nextval('calls') > 0$$)", "syntax error"),
        ("assert('r', '(SELECT sum(n) FROM t)')", "must be type boolean"),
        ("forbid('r', 'SELECT * FROM t WHERE id = $1')", "params"),
        ("forbid('r', 'SELECT id FROM t', key => '{n}')", "\"n\" is not an output column"),
        ("forbid('r', ' ')", "empty"),
        ("forbid('r', NULL)", "empty"),
        ("forbid(repeat('x', 251), 'TABLE t')", "250"),
        ("forbid('r', 'SELECT 1 --' || repeat('x', 1048576))", "1 MB"),
        ("forbid('r', 'TABLE t', at_most => -1)", "at_most"),
        ("forbid('r', 'TABLE t', severity => 'loud')", "severity"),
        ("forbid('r', 'TABLE t', grace => '-1 s')", "grace"),
        ("forbid(repeat('x', 64), 'TABLE t', materialize => true)", "63 bytes"),
        ("require('r', 'TABLE t', threshold => 2)", "threshold"),
        ("forbid('r', 'TABLE t', recheck => '-1 year 361 days')", "recheck"),
        ("require('r', 'SELECT sum($1::int) FROM t', params => '{n}')", "aggregate"),
        ("drop('r')", "no invariant \"r\""),
        ("pause('r')", "no invariant \"r\""),
        ("drop_sink('s')", "no sink \"s\""),
    ] {
        assert_has(&db.error(&format!("SELECT invariant.{call}")), cause);
    }
    db.run("BEGIN; SELECT invariant.forbid('r', $$SELECT nextval('calls')$$); ROLLBACK");
    assert_eq!(
        db.text(
            "SELECT (SELECT count(*) FROM invariant.status), (SELECT count(*) \
             FROM t), is_called FROM calls"
        ),
        "0|2|f"
    );
    assert_eq!(db.text("SELECT count(*) FROM pg_prepared_statements"), "0");
}

#[test]
fn any_read_only_query_is_accepted_however_it_ends() {
    let (db, _monitor) = Db::monitored(T);
    let queries = [
        "SELECT id FROM t WHERE n < 0;",
        "SELECT id FROM t WHERE n < 0 -- no end of line; really",
        "-- first\r\nSELECT id FROM t /* ; /* ; */ */ WHERE n < 0 AND ';' = $x$;$x$ ; \
         -- done; \r\n ;",
        "(SELECT id FROM t WHERE n < 0)",
        "VALUES (2)",
        "SELECT FROM t WHERE n < 0",
        "SELECT max(id) FROM t GROUP BY ROLLUP (n) HAVING n < 0",
        "SELECT id FROM t TABLESAMPLE SYSTEM (100) WHERE n < 0",
        "SELECT to_jsonb(t), ctid FROM t WHERE n < 0",
        "SELECT x FROM t, jsonb_to_recordset('[{\"x\": 2}]') r(x int) WHERE x = id",
        "SELECT extract(year FROM date '2020-01-01' + n), substring(n::text \
         FROM 1 FOR 1), (ARRAY[id])[1], CASE n WHEN 1 THEN 2 END FROM t WHERE n < 0",
    ];
    for (i, query) in queries.iter().enumerate() {
        db.forbid(&format!("q{i}"), query);
        assert_eq!(
            db.status(&format!("q{i}"), "state, row_count, error"),
            "violated|1|",
            "{query}"
        );
    }
    db.change(
        "SELECT invariant.assert('a', '(SELECT min(n) FROM t) > -5; \
         -- so'), invariant.assert('null', 'NULL::int > 0')",
    );
    assert_eq!((db.state("a"), db.state("null")), ("ok".into(), "violated".into()));
    assert_eq!(db.text("SELECT reason FROM invariant.status WHERE reason ~ 'refuses'"), "");
}

#[test]
fn a_rule_is_pending_until_a_monitor_reports_what_is_already_broken() {
    let db = Db::new(T);
    db.run("SELECT invariant.forbid('r', 'SELECT a.id, b.id, a.n FROM t a JOIN t b ON a.n < b.n')");
    assert_eq!(db.status("r", "state, live"), "pending|f");
    assert_has(&db.error("CALL invariant.sync('50 ms')"), "no monitor is running");

    let _monitor = db.monitor();
    assert_eq!(db.status("r", "state, live"), "violated|t");
    assert_eq!(
        db.text("SELECT key, data FROM invariant.violations"),
        r#"{"id": 2, "id_2": 1}|{"n": -2, "id": 2, "id_2": 1}"#
    );
}

#[test]
fn the_same_definition_again_changes_nothing_and_another_replaces_it() {
    let (db, _monitor) = Db::monitored(T);
    db.forbid("r", "SELECT * FROM t WHERE n < 0");
    let before = db.status("r", "since, refreshes");
    db.forbid("r", "SELECT * FROM t WHERE n < 0");
    assert_eq!(db.status("r", "since, refreshes"), before);

    db.forbid("r", "SELECT * FROM t WHERE n < -1");
    assert_eq!(db.history("r"), "violated");
    db.change("SELECT invariant.require('r', 'TABLE t')");
    assert_eq!(db.history("r"), "violated resolved");
    assert_eq!(db.text("TABLE invariant.violations"), "");
}

#[test]
fn pausing_or_dropping_a_violated_rule_resolves_it_also_while_the_monitor_is_down() {
    let (db, monitor) = Db::monitored(T);
    db.forbid("r", "SELECT * FROM t WHERE n < 0");
    db.change("SELECT invariant.pause('r')");
    assert_eq!(
        (db.state("r"), &db.last_event("invariant.resolved")["reason"]),
        ("paused".into(), &json!("paused"))
    );
    db.change("SELECT invariant.resume('r')");
    assert_eq!(db.history("r"), "violated resolved violated");

    monitor.terminate();
    db.run("SELECT invariant.drop('r'); SELECT invariant.forbid('r', 'TABLE t')");
    let _monitor = db.monitor();
    assert_eq!(db.last_event("invariant.resolved")["reason"], "dropped");
    db.change("SELECT invariant.drop('r')");
    assert_eq!(db.history("r"), "violated resolved violated resolved violated resolved");
}

#[test]
fn a_rule_keeps_the_search_path_and_time_zone_of_its_author() {
    let (db, _monitor) = Db::monitored(
        "CREATE SCHEMA shop; CREATE TABLE shop.t (id int PRIMARY KEY, at timestamptz); \
         CREATE TABLE public.t (LIKE shop.t);
         INSERT INTO shop.t VALUES (1, '2024-01-01 20:00+00')",
    );
    let author = db.session("monitor");
    author.run("SET search_path = shop; SET TimeZone = 'Asia/Tokyo'; SET DateStyle = 'SQL, DMY'");
    author.forbid("keyed", "SELECT * FROM t WHERE at::date = '02/01/2024'");
    author.forbid("stream", "SELECT * FROM t WHERE at > '02/01/2024 00:00'");
    db.change("INSERT INTO shop.t VALUES (2, '2024-01-01 15:01+00'), (3, '2024-01-01 14:59+00')");
    let expected = "2024-01-02T00:01:00+09:00\n2024-01-02T05:00:00+09:00";
    for name in ["keyed", "stream"] {
        assert_eq!(db.status(name, "strategy"), name);
        assert_eq!(
            db.text(&format!(
                "SELECT data ->> 'at' FROM invariant.violations \
                 WHERE invariant = '{name}' ORDER BY 1"
            )),
            expected
        );
    }
}

#[test]
fn every_function_and_view_has_a_comment() {
    let db = Db::new("");
    let bare = "SELECT proname FROM pg_proc WHERE pronamespace = 'invariant'::regnamespace \
         AND obj_description(oid, 'pg_proc') IS NULL
                UNION ALL SELECT relname FROM pg_class
                WHERE relnamespace = 'invariant'::regnamespace AND relkind IN ('r', 'v') \
                AND obj_description(oid, 'pg_class') IS NULL";
    assert_eq!(db.text(bare), "");
}

/// The linter is an extension, which `make test` installs and the servers of the version matrix
/// lack.
#[test]
fn plpgsql_check_finds_no_error_in_our_functions() {
    let db = Db::new("");
    let admin = db.session("postgres");
    if admin.try_rows("CREATE EXTENSION plpgsql_check").is_err() {
        return assert!(
            std::env::var_os("CI").is_none() || std::env::var_os("PGINVARIANT_PG_BIN").is_some(),
            "plpgsql_check is missing"
        );
    }
    let errors = "SELECT p.proname, c.lineno, c.message \
         FROM pg_proc p, plpgsql_check_function_tb(p.oid, fatal_errors => false) c
                  WHERE p.pronamespace = 'invariant'::regnamespace AND p.prolang = (SELECT oid \
                  FROM pg_language WHERE lanname = 'plpgsql')
                    AND c.level IN ('error', 'warning')
                    -- That argument is always written in quotes.
                    AND c.message <> 'name of parameter \"table\" is reserved keyword'";
    assert_eq!(admin.text(errors), "");
}

#[test]
fn huge_queries_are_watched_by_a_slower_strategy() {
    let (db, _monitor) = Db::monitored(T);
    let joins: String =
        (1..200).map(|i| format!(" JOIN t t{i} ON t{i}.id = t{}.n", i - 1)).collect();
    db.forbid("joins", &format!("SELECT t0.id FROM t t0{joins} WHERE t0.n > 5"));
    db.forbid(
        "brackets",
        &format!("SELECT id FROM t WHERE {}n{} > 1005", "(".repeat(1000), " + 1)".repeat(1000)),
    );
    db.change("INSERT INTO t VALUES (6, 6)");
    assert_eq!(
        db.text(
            "SELECT DISTINCT state, strategy, reason ~ 'joins or nesting' FROM invariant.status"
        ),
        "violated|full|t"
    );
}
