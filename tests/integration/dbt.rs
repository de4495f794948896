//! A dbt manifest's tests as rules. The oracle is the statement with which dbt judges a test.

use serde_json::{Value, json};

use crate::support::{Db, assert_has, folder};

const MODEL: &str = "CREATE SCHEMA analytics; CREATE TABLE analytics.orders (id int, total int)";

fn test(db: &Db, name: &str, config: Value) -> (String, Value) {
    let sql = format!(
        "\n\nselect id, total\nfrom \"{}\".\"analytics\".\"orders\"\nwhere total < 0 -- none\n\n",
        db.name
    );
    let mut all = json!({"enabled": true, "severity": "ERROR", "fail_calc": "count(*)", "warn_if": "!= 0", "error_if": "!= 0", "limit": null});
    all.as_object_mut().unwrap().extend(config.as_object().unwrap().clone());
    (
        format!("test.shop.{name}"),
        json!({"resource_type": "test", "name": name, "compiled_code": sql, "config": all}),
    )
}

fn apply(db: &Db, nodes: &[(String, Value)]) -> crate::support::Output {
    let manifest = json!({"metadata": {"project_name": "shop"}, "nodes": Value::from_iter(nodes.iter().cloned())});
    db.cli_in(
        &folder(&[("manifest.json", format!("\u{feff}{manifest}"))]),
        &["apply", "--prune", "--dbt", "manifest.json"],
    )
}

#[test]
fn each_rule_gives_dbt_s_own_verdict_as_its_table_is_rebuilt() {
    let (db, _monitor) = Db::monitored(MODEL);
    let configs = [
        json!({}),
        json!({"severity": "warn", "error_if": ">0", "warn_if": ">= 2"}),
        json!({"error_if": ">2"}),
        json!({"error_if": ">1", "warn_if": ">3"}),
        json!({"error_if": "= 0", "warn_if": "<3"}),
        json!({"error_if": "between 2 and 3", "warn_if": "!= 4"}),
        json!({"error_if": "> 2", "warn_if": "> 1", "limit": 2}),
        json!({"fail_calc": "-sum(total)", "error_if": "> 5", "warn_if": "> 5"}),
    ];
    let tests: Vec<_> = configs
        .into_iter()
        .enumerate()
        .map(|(n, config)| test(&db, &format!("t{n}"), config))
        .collect();
    assert_has(&apply(&db, &tests).succeeded(), "judged by fail_calc -sum(total) > 5");

    for rows in 0..5 {
        db.change(&format!(
            "CREATE TABLE analytics.new AS SELECT i AS id, -i AS total \
             FROM generate_series(1, {rows}) i;
             ALTER TABLE analytics.orders RENAME TO backup; \
             ALTER TABLE analytics.new RENAME TO orders; DROP TABLE analytics.backup CASCADE"
        ));
        db.run("UPDATE analytics.orders SET id = id"); // a table without a key still takes updates
        for (_, test) in &tests {
            let [calc, error_if, warn_if, severity] =
                ["fail_calc", "error_if", "warn_if", "severity"]
                    .map(|key| test["config"][key].as_str().unwrap());
            let name = test["name"].as_str().unwrap();
            let sql = test["compiled_code"].as_str().unwrap();
            let dbt = db.text(&format!(
                "SELECT CASE WHEN '{severity}' = 'ERROR' \
                 AND {calc} {error_if} THEN 'error' WHEN {calc} {warn_if} THEN 'warning' END
                 FROM ({sql} LIMIT {}) t",
                test["config"]["limit"]
            ));
            let ours = db.text(&format!(
                "SELECT min(severity) FROM invariant.status WHERE name LIKE '{name}%' \
                 AND state <> 'ok'"
            ));
            assert_eq!(ours, dbt, "{name} with {rows} rows");
        }
    }
    assert_eq!(
        db.text("SELECT count(*) FROM invariant.events WHERE type = 'invariant.error'"),
        "0"
    );
}

#[test]
fn a_test_with_a_figure_of_its_own_is_sliced_and_lists_the_rows_behind_it() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE a (id int PRIMARY KEY, day int); CREATE TABLE b (LIKE a INCLUDING ALL);
         INSERT INTO a SELECT i, i % 5 FROM generate_series(1, 20) i; INSERT INTO b TABLE a",
    );
    let mut equal_counts = test(&db, "t", json!({"fail_calc": "sum(coalesce(difference, 0))"}));
    equal_counts.1["compiled_code"] = json!(
        "with x as (select day, 1 as one, count(*) as n from a group by one, day),
              y as (select day, 1 as one, count(*) as n from b group by one, day)
         select x.day, abs(x.n - y.n) as difference
         from x full join y on x.one = y.one and x.day = y.day"
    );
    apply(&db, &[equal_counts]).succeeded();
    db.agrees("the start");
    assert_eq!(db.status("t", "state, strategy, reason"), "ok|keyed|");
    let xid = db.commit("DELETE FROM b WHERE id = 7");
    db.agrees("a delete");
    let event = db.last_event("invariant.violated");
    assert_eq!(event["added"], json!([{"failures": 1, "day": 2, "difference": 1}]));
    assert_eq!([&event["blame"], &event["cause"][0]["xid"]], ["exact", &xid]);
}

#[test]
fn two_tables_row_counts_are_compared_from_running_totals() {
    let (db, _monitor) =
        Db::monitored("CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (LIKE a INCLUDING ALL)");
    let mut equal_counts = test(&db, "t", json!({"fail_calc": "sum(coalesce(difference, 0))"}));
    equal_counts.1["compiled_code"] = json!(
        "with x as (select 1 as one, count(*) as n from a group by one),
              y as (select 1 as one, count(*) as n from b group by one)
         select x.n as in_a, y.n as in_b, abs(x.n - y.n) as difference
         from x full join y on x.one = y.one"
    );
    apply(&db, &[equal_counts]).succeeded();
    for change in
        ["INSERT INTO a VALUES (1), (2)", "INSERT INTO b TABLE a", "DELETE FROM b WHERE id = 1"]
    {
        db.run(change);
        db.agrees(change);
    }
    assert_eq!(db.status("t", "strategy, reason"), "running|");
    let added = json!([{"failures": 1, "in_a": 2, "in_b": 1, "difference": 1}]);
    assert_eq!(db.last_event("invariant.violated")["added"], added);
}

#[test]
fn a_test_that_cannot_be_carried_over_is_listed_and_its_rule_is_not_pruned() {
    let db = Db::new(MODEL);
    let mut tests = ["fine", "uncompiled", "elsewhere", "header", "disabled"]
        .map(|name| test(&db, name, json!({})));
    assert_has(&apply(&db, &tests).succeeded(), "5 added");

    tests[1].1["compiled_code"] = Value::Null;
    tests[2].1["compiled_code"] = "select * from \"other\".\"analytics\".\"orders\"".into();
    tests[0].1["config"]["sql_header"] = "".into();
    tests[3].1["config"]["sql_header"] = "set x = 1;".into();
    tests[4].1["config"]["enabled"] = false.into();
    let shown = apply(&db, &tests).succeeded();
    for part in [
        "skipped  uncompiled  it is not compiled",
        "cross-database references",
        "sql_header",
        "dropped  disabled",
        "1 dropped, 1 unchanged, 3 skipped.",
    ] {
        assert_has(&shown, part);
    }
    assert_has(&apply(&db, &tests[1..2]).refused(), "run \"dbt compile\"");
    assert_has(&apply(&db, &tests[2..3]).refused(), "none of the tests");
    assert_eq!(db.number("SELECT count(*) FROM invariant.status"), 4);
}

#[test]
fn tests_whose_names_are_too_long_for_a_rule_become_rules_that_stay_apart() {
    let db = Db::new(MODEL);
    let tests =
        ["a", "b"].map(|end| test(&db, &("é".repeat(300) + end), json!({"error_if": ">2"})));
    assert_has(&apply(&db, &tests).succeeded(), "4 added.");
    assert_has(&apply(&db, &tests).succeeded(), "4 unchanged.");
}
