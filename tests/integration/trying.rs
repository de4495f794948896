//! `check PATH` and `explain --file`, where nothing of ours is installed.

use serde_json::{Value, json};

use crate::{
    differential::{RULES, SCHEMA},
    support::{Db, Output, Pooler, Server, assert_has, folder, pginvariant},
};

const TABLES: &str = "CREATE TABLE orders (id int PRIMARY KEY, total numeric, doc json);
     CREATE TABLE payments (id int PRIMARY KEY, order_id int NOT NULL, amount float8);
     INSERT INTO orders SELECT i, 5 FROM generate_series(1, 300) i;
     INSERT INTO payments SELECT i, i, 5 FROM generate_series(3, 300) i;
     GRANT SELECT ON orders, payments TO app";
const PAID: &str = "-- severity: warning\n-- labels: team=payments\nSELECT id, total FROM orders o \
     WHERE total <> (SELECT coalesce(sum(amount), 0) FROM payments WHERE order_id = o.id);";
const OURS: &str = "SELECT count(*) FROM (SELECT FROM pg_namespace WHERE nspname ~ 'invariant' \
     UNION ALL SELECT FROM pg_proc WHERE proname ~ 'invariant' \
     UNION ALL SELECT FROM pg_publication) own";

fn rules() -> tempfile::TempDir {
    folder(&[
        ("rules/paid <&>.sql", PAID),
        ("rules/some.sql", "-- kind: require\n-- at_least: 2\nTABLE orders"),
        (
            "rules/cheap.sql",
            "-- kind: assert\n-- severity: Critical\n(SELECT max(total) FROM orders) < 9",
        ),
        ("rules/held.sql", "-- params: id\nSELECT FROM orders WHERE id = $1"),
    ])
}

fn json_of(output: &Output) -> Value {
    serde_json::from_str(&output.out).unwrap_or_else(|_| panic!("{}{}", output.out, output.err))
}

#[test]
fn they_need_only_select_and_work_on_a_standby_and_through_a_pooler() {
    let db = Db::bare(Server::own(""), "");
    db.run(TABLES);
    let standby = db.server.standby();
    db.reconnect();
    let pooler = Pooler::start(&db, "pool_mode = transaction");
    let rules = rules();
    for url in [db.server.url("app", &db.name), standby.url("app", &db.name), pooler.url(&db)] {
        let run = |args: &[&str]| {
            Output::of(pginvariant().current_dir(&rules).args(args).args(["--json", "-d", &url]))
        };
        let checked = run(&["check", "rules"]);
        assert_eq!(checked.code, Some(1), "{}", checked.err);
        let states = json_of(&checked);
        let states = states.as_array().unwrap().iter().map(|rule| &rule["state"]);
        assert_eq!(Vec::from_iter(states), ["ok", "violated", "ok"]);
        assert_has(&checked.err, "watched only while held");

        let explained = json_of(&run(&["explain", "--file", "rules/paid <&>.sql"]));
        assert_eq!(explained["strategy"], "keyed", "{url}: {explained}");
        let index = "CREATE INDEX CONCURRENTLY ON public.payments (\"order_id\");";
        assert_eq!(explained["missing_indexes"], json!([index]));
        assert_eq!((&explained["row_count"], &explained["rows"][0]["id"]), (&json!(2), &json!(1)));
        assert!(explained["complete_ms"].is_number() && explained["single_ms"].is_number());
    }
    assert_eq!(db.number(OURS), 0);
}

#[test]
fn check_takes_some_of_the_rules_and_writes_a_report() {
    let db = Db::bare(Server::shared(), "");
    db.run(TABLES);
    let rules = rules();
    let check = |args: &[&str]| db.cli_in(&rules, &[&["check", "rules"], args].concat());
    assert_has(&check(&["--severity", "error"]).succeeded(), "2 rules: 2 ok");
    assert_has(&check(&["--only", "some", "cheap"]).succeeded(), "2 rules: 2 ok");
    let none = check(&["--only", "some", "--severity", "critical"]);
    assert_has(&none.refused(), "no rule of that severity");
    assert_has(&check(&["--only", "chaep"]).err, "there is no standing rule \"chaep\"");

    assert_eq!(check(&["--junit", "report.xml"]).code, Some(1));
    let report = std::fs::read_to_string(rules.path().join("report.xml")).unwrap();
    let found = db.text(&format!(
        "SELECT * FROM xmltable('//testcase[failure]' PASSING ($xml${report}$xml$::xml) COLUMNS \
         name text PATH '@name', why text PATH 'failure/@message', of int PATH '../@tests')"
    ));
    assert_eq!(found, "paid <&>|2 rows|3");
    assert_eq!(db.cli_in(&folder(&[("README", "")]), &["check", "."]).code, Some(2));
}

#[test]
fn a_report_has_each_outcome_and_is_xml_whatever_the_names_and_rows_hold() {
    let db = Db::new("");
    db.run(
        r"SELECT invariant.forbid(E'a\x1b[2J\t', $$SELECT E']]>\uffff\u009b' AS v$$),
                 invariant.forbid('b', $$SELECT (random() || E'\x01')::int$$),
                 invariant.forbid('c', 'SELECT'), invariant.pause('c'), invariant.assert('d', 'true')",
    );
    let out = folder(&[("report.xml", "")]);
    assert_eq!(db.cli_in(&out, &["check", "--junit", "report.xml"]).code, Some(1));
    let report = std::fs::read_to_string(out.path().join("report.xml")).unwrap();
    let cases = db.rows(&format!(
        "SELECT * FROM xmltable('//testcase' PASSING ($xml${report}$xml$::xml) COLUMNS name text \
         PATH '@name', outcome text PATH 'name(*)', rows text PATH 'normalize-space(failure)')"
    ));
    let failure = r#"a\u{1b}[2J\t|failure|{"v": "]]>�\u{9b}"}"#;
    assert_eq!(cases, [failure, "b|error|", "c|skipped|", "d||"]);
}

#[test]
fn a_file_that_is_wrong_or_writes_is_an_error_with_its_line() {
    let db = Db::bare(Server::shared(), "");
    db.run(TABLES);
    for (text, problem) in [
        ("-- at_most: -1\nTABLE orders", "r.sql:1: at_most cannot have this value"),
        ("\n-- grace: soon\nTABLE orders", "r.sql:2: invalid input syntax for type interval"),
        ("-- severity: dire\nTABLE orders", "r.sql:1: severity must be"),
        ("-- key: other\nTABLE orders", "key column \"other\""),
        ("SELECT id,\n  totl FROM orders", "r.sql:2: column \"totl\" does not exist"),
        ("SELECT 1) a, (SELECT 2", "r.sql:1: syntax error"),
        ("DELETE FROM orders RETURNING id", "r.sql:1: syntax error"),
        ("WITH d AS (DELETE FROM orders RETURNING id) TABLE d", "r.sql:1: "),
        ("SELECT FROM orders FOR UPDATE", "read-only transaction"),
        ("SELECT 1 / (id - 7) FROM orders", "division by zero"),
    ] {
        let rules = folder(&[("r.sql", text)]);
        for command in [&["check", "r.sql"][..], &["explain", "--file", "r.sql"]] {
            let output = db.cli_in(&rules, command);
            assert_eq!(output.code, Some(2), "{text}");
            assert_has(&(output.out + &output.err), problem);
        }
    }
    assert_eq!(db.number("SELECT count(*) FROM orders"), 300);

    db.run(r#"UPDATE orders SET doc = '"\u0000"' WHERE id = 1"#);
    let rules = folder(&[("r.sql", "SELECT doc FROM orders WHERE doc IS NOT NULL")]);
    assert_has(&db.cli_in(&rules, &["check", "r.sql"]).out, "violated  r  1 row");
}

/// Without `TEMP` it goes by our own print of the parse tree, as it does on a standby.
#[test]
fn where_nothing_can_be_made_explain_finds_the_same_plans() {
    let db = Db::new(&SCHEMA);
    db.run(&RULES);
    let queries = "SELECT json_build_array(name, kind, query) FROM invariant.status \
                   JOIN invariant._rules USING (name, kind) WHERE NOT held";
    let files: Vec<(String, String)> = db
        .rows(queries)
        .iter()
        .map(|rule| serde_json::from_str::<[String; 3]>(rule).unwrap())
        .map(|[name, kind, query]| (format!("{name}.sql"), format!("-- kind: {kind}\n{query}")))
        .collect();
    let rules = folder(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, text))));
    let plan = |name: &str| {
        let output = db.cli_in(&rules, &["explain", "--json", "--file", name]);
        let explained: Value = serde_json::from_str(&output.out).ok()?;
        Some(["strategy", "slices", "missing_indexes"].map(|part| explained[part].clone()))
    };
    let exact = Vec::from_iter(files.iter().map(|(name, _)| plan(name).unwrap()));

    db.run(&format!("REVOKE TEMP ON DATABASE {} FROM PUBLIC, monitor", db.name));
    for ((name, text), exact) in files.iter().zip(exact) {
        assert_eq!(plan(name), Some(exact), "{text}");
    }
    assert!(files.len() > 20, "{}", files.len());
}
