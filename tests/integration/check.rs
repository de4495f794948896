//! `check`, `status` and `completions`.

use serde_json::{Value, json};

use crate::support::{Db, Output, Server, assert_has, expect_warnings, pginvariant};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n numeric, note text)";

#[test]
fn check_needs_no_monitor_or_wal_level_and_shows_the_rows() {
    let db = Db::on(Server::own("wal_level = replica"), T);
    db.run(
        "INSERT INTO t VALUES (1, 1, '');
         SELECT invariant.forbid('negative', 'SELECT note, id, n, id FROM t WHERE n < 0 \
         ORDER BY 2');
         SELECT invariant.require('some', 'SELECT FROM t \
         WHERE n > 0'), invariant.assert('sum', '(SELECT sum(n) FROM t) > 0');
         SELECT invariant.forbid('held', 'SELECT $1', params => '{x}'), invariant.forbid('off', \
         'SELECT 1'), invariant.pause('off')",
    );
    assert_has(&db.cli(&["check"]).succeeded(), "4 rules: 3 ok, 0 violated, 0 in error.");

    db.run(
        r"UPDATE t SET n = -1.50, note = '日本'; INSERT INTO t SELECT i, -1, E'\x1b[2J' FROM generate_series(2, 200) i",
    );
    let shown = db.cli(&["check"]);
    assert_eq!(shown.code, Some(1));
    assert_has(
        &shown.out,
        "violated  negative  200 rows\npaused    off\nviolated  some      0 rows, where at least \
         1 must be\n",
    );
    assert_has(
        &shown.out,
        "  note       id  n      id_2\n  日本       1   -1.50  1\n  \\u{1b}[2J  2   -1     2\n",
    );
    assert_has(&shown.out, "and 190 more");

    db.run("SELECT invariant.allow('app', 'reader'); GRANT SELECT ON t TO app");
    let as_json =
        Output::of(pginvariant().args(["check", "--json", "-d", &db.server.url("app", &db.name)]));
    assert_has(&as_json.out, "-1.50");
    let all: Value = serde_json::from_str(&as_json.out).unwrap();
    assert_eq!(
        (as_json.code, &all[0]["row_count"], all[0]["rows"].as_array().unwrap().len()),
        (Some(1), &json!(200), 100)
    );
    assert_eq!(db.number("SELECT count(*) FROM pg_replication_slots"), 0);
}

#[test]
fn a_rule_that_check_cannot_evaluate_is_never_a_pass_and_cannot_write() {
    let db = Db::new(&format!(
        "{T}; CREATE FUNCTION w() RETURNS int LANGUAGE sql AS 'INSERT INTO t \
         VALUES (1) RETURNING 1'"
    ));
    db.run(
        "SELECT invariant.forbid('writes', 'SELECT w()'), invariant.forbid('slow', 'SELECT \
         pg_sleep(60)')",
    );
    let shown = db.cli(&["check", "--query-timeout", "2500ms"]);
    assert_eq!(shown.code, Some(2));
    assert_has(&shown.out, "statement timeout");
    assert_has(&shown.out, "read-only transaction");
    assert_has(&shown.err, "[1/2] slow (");
    assert_has(&Db::bare(Server::shared(), "").cli(&["check"]).refused(), "not installed");
}

#[test]
fn a_table_of_the_same_name_never_stands_in_for_one_in_a_schema_that_the_role_may_not_use() {
    expect_warnings(&["GRANT USAGE ON SCHEMA"]);
    let (db, _monitor) = Db::monitored(T);
    let admin = db.session("postgres");
    admin.run(
        "CREATE SCHEMA \"my, app\"; SET search_path = \"my, app\", public; \
         CREATE TABLE t AS SELECT -1 AS n; GRANT SELECT ON t TO monitor",
    );
    admin.forbid("theirs", "SELECT FROM t WHERE n < 0");
    admin.forbid("ours", "SELECT FROM public.t WHERE n < 0");
    assert_eq!((db.state("theirs"), db.state("ours")), ("error".into(), "ok".into()));
    let shown = db.cli(&["check"]);
    assert_eq!(shown.code, Some(2));
    assert_has(&shown.out, "GRANT USAGE ON SCHEMA \"my, app\" TO monitor;");
    admin.change("GRANT USAGE ON SCHEMA \"my, app\" TO monitor");
    assert_eq!((db.state("theirs"), db.cli(&["check"]).code), ("violated".into(), Some(1)));
}

#[test]
fn an_empty_variable_is_unset_and_a_result_that_cannot_be_written_is_a_failure() {
    let db = Db::new(T);
    let status = || {
        let mut command = pginvariant();
        command
            .args(["status", "-d", &db.url()])
            .env("PGINVARIANT_JSON", "")
            .env("PGINVARIANT_LOG_FORMAT", "");
        command
    };
    assert_has(&Output::of(&mut status()).succeeded(), "no rules yet");
    assert_has(
        &Output::of(status().stdout(std::fs::File::create("/dev/full").unwrap())).refused(),
        "cannot write",
    );
}

#[test]
fn status_puts_the_violated_first_and_says_when_no_monitor_is_live() {
    let (db, monitor) = Db::monitored(T);
    assert_has(&db.cli(&["status"]).succeeded(), "no rules yet");
    db.forbid("a", "SELECT id FROM t WHERE n < 0");
    db.forbid("z\x1b[31m", "SELECT 1");
    let shown = db.cli(&["status"]).succeeded();
    let lines: Vec<&str> = shown.lines().collect();
    assert_eq!([lines[0].find("STATE"), lines[2].find("ok")], [lines[1].find("violated"); 2]);
    assert!(!shown.contains('\x1b') && shown.contains("A monitor is live"), "{shown}");
    let coloured =
        Output::of(pginvariant().args(["status", "-d", &db.url()]).env("CLICOLOR_FORCE", "1"));
    assert_has(&coloured.out, "\x1b[38;5;1mviolated\x1b[");
    assert_has(&coloured.out, "\nz\\u{1b}[31m  ");

    monitor.terminate();
    assert_has(&db.cli(&["status"]).succeeded(), "No monitor is live");
    let all: Value = serde_json::from_str(&db.cli(&["status", "--json"]).succeeded()).unwrap();
    assert_eq!(
        (&all[1]["name"], &all[1]["strategy"], &all[1]["live"]),
        (&json!("a"), &json!("stream"), &json!(false))
    );
}

#[test]
fn bash_completes_commands_and_flags() {
    let script = Output::of(pginvariant().args(["completions", "bash"])).succeeded();
    let ask = "COMP_WORDS=(pginvariant apply --pr); COMP_CWORD=2; \
         _pginvariant pginvariant --pr apply; echo ${COMPREPLY[@]}";
    assert_eq!(
        Output::of(std::process::Command::new("bash").args(["-c", &format!("{script}\n{ask}")]))
            .succeeded(),
        "--prune\n"
    );
}

#[test]
fn no_rule_is_no_success_but_one_that_only_a_monitor_can_judge_is_passed_over() {
    let db = Db::new("CREATE TABLE t (id int PRIMARY KEY)");
    assert_has(&db.cli(&["check"]).refused(), "no standing rule is registered");

    db.run("SELECT invariant.forbid_change('append_only', 't')");
    let output = db.cli(&["check"]);
    assert_has(&output.err, "passed over");
    assert_has(&output.err, "append_only");
    output.succeeded();
}
