//! The examples, run as their READMEs say.

use std::process::Command;

use crate::support::{Db, Output};

fn run(example: &str) -> Vec<String> {
    let (db, _monitor) = Db::monitored("");
    // `cargo test` builds them, unless it is told to run only this test program.
    let built = std::path::Path::new(env!("CARGO_BIN_EXE_pginvariant")).with_file_name("examples").join(example);
    assert!(built.exists(), "run `cargo build --examples` first");
    let shown = Output::of(Command::new(built).arg(db.url())).succeeded();
    shown.lines().map(str::to_owned).collect()
}

#[test]
fn the_trip_planner_retries_and_then_rolls_back() {
    let told: Vec<_> =
        run("hotel").into_iter().filter(|line| line.contains("told") || line.contains("cancelled")).collect();
    assert_eq!(told, ["planner: told to retry planning", "planner: told to rollback", "planner: trip cancelled"]);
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
