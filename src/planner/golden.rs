//! The plan and the SQL of each rule in some of `tests/cases`, against the files in `tests/plans`.
//!
//! What Postgres says of each rule is recorded there too, so this needs no server. With
//! `REWRITE=1` it starts one, records that again, and writes the plans that it finds.

use std::{collections::BTreeMap, fmt::Write, fs, path::PathBuf, sync::Arc, time::Duration};

use serde_json::{Value, json};
use sqllogictest::{DefaultColumnType, Record};
use tokio_postgres::types::Type;

use super::{Ceiling, Page, Plan, passes::PASSES, plan, steps::WrittenQuery};
use crate::{
    demo::postgres::{Postgres, find_binaries},
    error::Result,
    postgres::{
        catalog::{Catalog, neighbours::AllTables, schema},
        connect::{Server, ServerKind, Settings},
    },
    query::{facts::Facts, lower::Lowered, print::Printer},
    rule::Rule,
};

const CASES: [&str; 6] = ["deadlines", "lookups", "shop", "simulated", "spellings", "split"];
/// The lists of facts whose items many rules share. A rule has their line numbers in their place.
const SHARED: [&str; 4] = ["tables", "types", "functions", "operators"];
const WIDTH: usize = 120;

fn path(folder: &str, case: &str, extension: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", folder, &format!("{case}.{extension}")].iter().collect()
}

/// Runs the statements of a case, and describes each rule right after the one that registers it.
async fn record(case: &str) -> Result<String> {
    let postgres = Postgres::create(find_binaries()?, None, "fsync = off\nautovacuum = off")?;
    postgres.start()?;
    let url = format!("postgres://postgres@127.0.0.1:{}/postgres?sslmode=disable", postgres.port);
    let (server, db) =
        Server::find(&Arc::new(Settings::exactly(&url)?), ServerKind::Primary).await?;
    schema::install(&db, AllTables::Refuse).await?;
    db.batch_execute("SET search_path = public").await?;
    let catalog = Catalog::new(server.connect().await?, Duration::from_secs(10)).await?;

    let mut lines: Vec<Value> = Vec::new();
    for record in sqllogictest::parse_file::<DefaultColumnType>(path("cases", case, "slt")).unwrap()
    {
        let Record::Statement { sql, .. } = record else { continue };
        db.batch_execute(&sql).await?;
        let all_rules = include_str!("../../sql/queries/rules.sql");
        for rule in db.json::<Value>(all_rules, &[(&None::<&str>, Type::TEXT)]).await? {
            if lines.iter().any(|line| line["rule"] == rule) {
                continue;
            }
            let parsed = Arc::new(serde_json::from_value(rule.clone()).unwrap());
            let (_, description) = catalog.describe_some(&[parsed]).await?.remove(0);
            let mut facts = json!(description?.facts);
            facts["depends_on"] = json!([]);
            for list in SHARED {
                for item in facts[list].as_array_mut().unwrap() {
                    let number = lines.iter().position(|line| line == item).unwrap_or_else(|| {
                        lines.push(item.clone());
                        lines.len() - 1
                    });
                    *item = json!(number);
                }
            }
            lines.push(json!({"rule": rule, "facts": facts}));
        }
    }
    Ok(lines.iter().map(|line| format!("{line}\n")).collect())
}

/// The rules of a case, each with what Postgres has said of it.
pub fn recorded(case: &str) -> Vec<(Rule, Facts)> {
    let text = fs::read_to_string(path("plans", case, "jsonl")).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let described = |line: &Value| {
        let mut facts = line["facts"].clone();
        for list in SHARED {
            for item in facts[list].as_array_mut().unwrap() {
                *item = lines[item.as_u64().unwrap() as usize].clone();
            }
        }
        let rule = serde_json::from_value(line["rule"].clone()).unwrap();
        (rule, serde_json::from_value(facts).unwrap())
    };
    lines.iter().filter(|line| line.get("rule").is_some()).map(described).collect()
}

/// What a rule is promised, and at what cost.
fn summary(plan: &Plan) -> String {
    let mut text = format!("strategy: {}\n", plan.strategy);
    let mut line = |label: &str, value: &str| writeln!(text, "{label}: {value}").unwrap();
    plan.reason.iter().for_each(|reason| line("reason", reason));
    plan.why_not_running.iter().for_each(|why| line("no totals", why));
    if let Some(step) = &plan.last_step {
        line("split over", if step.over_rows.is_some() { "rows" } else { "witnesses" });
    }
    for occurrence in &plan.occurrences {
        let names = |columns: &[usize]| {
            let names = columns.iter().map(|&index| &*occurrence.table.columns[index].name);
            names.collect::<Vec<_>>().join(", ")
        };
        let mut read = occurrence.columns.clone();
        read.iter_mut().for_each(|columns| columns.sort_unstable());
        let read = read.as_deref().map_or("*".into(), names);
        line("table", &format!("{} ({read})", occurrence.table.sql));
        // Totals follow every change, whichever way it can move the result.
        if plan.running().is_none() {
            line("  polarity", &format!("{:?}", occurrence.polarity));
        }
        for route in &occurrence.routes {
            let how = if route.lookup.is_some() { "a lookup from " } else { "" };
            line("  route", &format!("to axis {} by {how}({})", route.axis, names(&route.inputs)));
        }
    }
    for arrangement in plan.running().iter().flat_map(|running| &running.arrangements) {
        line("totals", &arrangement.description);
    }
    for search in plan.deadlines.iter().flat_map(|deadlines| &deadlines.searches) {
        line("due by", &search.description);
    }
    for index in &plan.missing_indexes {
        let keys: Vec<&str> = index.keys.iter().map(|key| &*key.sql).collect();
        line("missing index", &format!("{} ({})", index.table.sql, keys.join(", ")));
    }
    text
}

fn statements(rule: &Rule, plan: &Plan) -> String {
    let page = Page::Range(Some("low".into()), Some("high".into()));
    let page = plan.pages.iter().map(|pages| ("a page", pages.rows(&page, 100, plan.goal)));
    let all = plan.refresh_statements(rule).into_iter().chain(page);
    all.map(|(reads, sql)| format!("-- {reads}\n{}", wrapped(&sql))).collect()
}

fn wrapped(sql: &str) -> String {
    let mut text = String::new();
    for line in sql.lines() {
        let mut width = 0;
        for word in line.split_whitespace() {
            if width > 0 && width + word.len() > WIDTH {
                text.push('\n');
                width = 0;
            }
            text += if width == 0 { "    " } else { " " };
            text += word;
            width += word.len() + 1;
        }
        text.push('\n');
    }
    text
}

/// The tree after each pass that changes it, as SQL.
fn rewrites(rule: &Rule, facts: &Facts) -> String {
    let Ok(Lowered { mut query, mut sources, .. }) =
        WrittenQuery::read(rule, facts).unwrap().lowered
    else {
        return String::new();
    };
    let mut text = format!("-- lowered\n{}", wrapped(&Printer::new(&sources).query(&query)));
    for (name, pass) in PASSES {
        let before = query.clone();
        pass(&mut query, &mut sources, facts);
        if query != before {
            write!(text, "-- after {name}\n{}", wrapped(&Printer::new(&sources).query(&query)))
                .unwrap();
        }
    }
    text
}

#[test]
fn rules_that_mean_the_same_have_the_same_plan() {
    let mut plans: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (rule, facts) in recorded("spellings") {
        let meaning = rule.name.rsplit_once('_').unwrap().0.into();
        plans
            .entry(meaning)
            .or_default()
            .push(summary(&plan(&rule, &facts, Ceiling::None, true).unwrap()));
    }
    for (meaning, plans) in plans {
        assert!(
            plans.len() > 1 && plans.iter().all(|own| *own == plans[0]),
            "{meaning}:\n{}",
            plans.join("\n")
        );
    }
}

#[tokio::test]
async fn each_rule_has_the_plan_and_the_sql_that_are_on_file() {
    let is_rewriting = std::env::var("REWRITE").is_ok_and(|value| value == "1");
    for case in CASES {
        if is_rewriting {
            fs::write(path("plans", case, "jsonl"), record(case).await.unwrap()).unwrap();
        }
        let [mut plans, mut sql] = [String::new(), String::new()];
        for (rule, facts) in recorded(case) {
            let plan = plan(&rule, &facts, Ceiling::None, true).unwrap();
            writeln!(plans, "== {}\n{}", rule.name, summary(&plan)).unwrap();
            let all = rewrites(&rule, &facts) + &statements(&rule, &plan);
            writeln!(sql, "-- == {}\n{all}", rule.name).unwrap();
        }
        for (extension, found) in [("txt", plans), ("sql", sql)] {
            let file = path("plans", case, extension);
            if is_rewriting {
                fs::write(&file, &found).unwrap();
            }
            let expected = fs::read_to_string(&file).unwrap();
            let mut sections = found.split("\n\n").zip(expected.split("\n\n"));
            if let Some((found, expected)) = sections.find(|(found, expected)| found != expected) {
                panic!("{} has\n{expected}\n\nbut the planner gives\n{found}", file.display());
            }
            assert_eq!(found.len(), expected.len(), "{} has other rules", file.display());
        }
    }
}
