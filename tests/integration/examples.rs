//! The examples, run as their READMEs say.

use std::process::Command;

use crate::support::{Db, Output, assert_has};

fn built(example: &str) -> Command {
    // `cargo test` builds them, unless it is told to run only this test program.
    let built = std::path::Path::new(env!("CARGO_BIN_EXE_pginvariant"))
        .with_file_name("examples")
        .join(example);
    assert!(built.exists(), "run `cargo build --examples` first");
    Command::new(built)
}

fn run(example: &str) -> Vec<String> {
    let (db, _monitor) = Db::monitored("");
    Output::of(built(example).arg(db.url())).succeeded().lines().map(str::to_owned).collect()
}

fn path(file: &str) -> String {
    format!("{}/{file}", env!("CARGO_MANIFEST_DIR"))
}

fn read(file: &str) -> String {
    std::fs::read_to_string(path(file)).unwrap()
}

/// Gives the rules that end violated, and those that ever raised an alarm.
fn work(system: &str, workload: &str) -> (Vec<String>, Vec<String>) {
    let (db, _monitor) = Db::monitored(&read(&format!("examples/{system}/schema.sql")));
    db.change(&read(&format!("examples/{system}/invariants.sql")));
    let slow = "SELECT name, state, strategy, reason FROM invariant.status \
         WHERE state <> 'ok' OR strategy IN ('full', 'poll')";
    assert_eq!(db.text(slow), "");

    let script = path(&format!("examples/{system}/{workload}.sql"));
    let report = Output::of(db.server.client("pgbench").args([
        "-n",
        "-c",
        "8",
        "-T",
        "2",
        "-f",
        &script,
        &db.url(),
    ]))
    .succeeded();
    assert!(!report.contains("actually processed: 0\n"), "{report}");
    db.sync();
    db.until("NOT EXISTS (SELECT FROM invariant.view_row WHERE NOT counted)"); // every grace is over
    db.agrees(workload);
    (
        db.rows("SELECT name FROM invariant.status WHERE state = 'violated'"),
        db.rows("SELECT DISTINCT invariant FROM invariant.events WHERE type LIKE 'invariant.%'"),
    )
}

fn bugs_are_caught_and_their_mending_is_quiet(system: &str) {
    let (violated, _) = work(system, "buggy");
    assert!(violated.len() >= 2, "{violated:?}");
    assert_eq!(work(system, "fixed"), (vec![], vec![]));
}

#[test]
fn the_ticketing_service_s_bugs_are_caught() {
    bugs_are_caught_and_their_mending_is_quiet("tickets");
}

#[test]
fn the_saga_s_bugs_are_caught() {
    bugs_are_caught_and_their_mending_is_quiet("saga");
}

#[test]
fn the_cascade_s_bugs_are_caught() {
    bugs_are_caught_and_their_mending_is_quiet("cascade");
}

#[test]
fn the_lost_updates_of_tpcc_are_caught() {
    bugs_are_caught_and_their_mending_is_quiet("tpcc");
}

#[test]
fn the_runner_shows_alarms_for_the_buggy_workload_alone() {
    let shown = Output::of(built("run").arg("tickets")).succeeded();
    let (buggy, fixed) = shown.split_once("== fixed.sql").unwrap();
    assert_has(buggy, "caused by transaction");
    assert_has(fixed, "No alarm.");
}

/// Gives what the runner shows for the buggy workload.
fn bugs_are_caught_with_a_server_for_each_service(system: &str, remotes: &[&str]) -> String {
    let shown = Output::of(built("run").args([system, "each"])).succeeded();
    let (buggy, fixed) = shown.split_once("== fixed.sql").unwrap();
    assert!(buggy.matches("invariant.violated: ").count() >= 2, "{buggy}");
    assert!(!fixed.contains("invariant.violated") && !shown.contains("invariant.error"), "{shown}");
    assert!(!shown.contains(" poll "), "{shown}");
    for remote in remotes {
        assert_has(fixed, &format!("Remote {remote} is live"));
    }
    buggy.into()
}

#[test]
fn the_saga_s_bugs_are_caught_across_three_servers() {
    let buggy = bugs_are_caught_with_a_server_for_each_service("saga", &["payments", "warehouse"]);
    assert_has(&buggy, "invariant.violated: approved_is_");
}

#[test]
fn the_cascade_s_bugs_are_caught_across_six_servers() {
    let remotes = ["uploads", "scenarios", "plans", "runs", "results"];
    let buggy = bugs_are_caught_with_a_server_for_each_service("cascade", &remotes);
    assert_has(&buggy, "invariant.violated: no_");
}

#[test]
fn each_recipe_of_the_cookbook_runs_on_its_example_with_a_local_strategy() {
    let cookbook = read("docs/cookbook.md");
    let recipes: Vec<&str> = cookbook
        .split("```sql\n-- ")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(recipes.len() >= 6);
    for (example, sql) in recipes.iter().map(|recipe| recipe.split_once('\n').unwrap()) {
        let (db, _monitor) = Db::monitored(&read(&format!("{example}/schema.sql")));
        assert_eq!(db.warnings(sql), "", "{sql}");
        db.sync();
        assert_eq!(
            db.text(
                "SELECT bool_and(state = 'ok' AND strategy NOT IN ('full', 'poll')) \
                 FROM invariant.status"
            ),
            "t",
            "{sql}"
        );
    }
}

#[test]
fn the_trip_planner_retries_and_then_rolls_back() {
    let told: Vec<_> = run("hotel")
        .into_iter()
        .filter(|line| line.contains("told") || line.contains("cancelled"))
        .collect();
    assert_eq!(
        told,
        ["planner: told to retry planning", "planner: told to rollback", "planner: trip cancelled"]
    );
}

#[test]
fn only_the_applicant_s_withdrawal_reaches_the_loan() {
    let expected = [
        "the application is in: the hold is active, refreshes 1",
        "neighbour -8000: the hold is active, refreshes 1",
        "applicant -1500: the hold is violated, refreshes 2",
        "applicant +1500: the hold is violated, refreshes 2",
        "the loan is referred to an underwriter",
    ];
    assert_eq!(run("loan"), expected);
}
