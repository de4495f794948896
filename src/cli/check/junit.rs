//! The report that CI systems show as test results: one test case for each rule.

use std::{io, path::Path};

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::Checked;
use crate::{cli::once::Outcome, quote};

pub fn write(path: &Path, all: &[Checked]) -> io::Result<()> {
    let took = all.iter().map(|checked| checked.outcome.took).sum();
    let mut suite = TestSuite::new("pginvariant");
    suite.set_time(took).add_test_cases(all.iter().map(case));
    let report = Report::unnamed().set_time(took).add_test_suite(suite).to_string();
    std::fs::write(path, report.map_err(io::Error::other)?)
}

fn case(Checked { name, severity, outcome, .. }: &Checked) -> TestCase {
    let Outcome { state, answer, error, shortfall, took } = outcome;
    let mut status = match *state {
        "violated" => TestCaseStatus::non_success(NonSuccessKind::Failure),
        "error" => TestCaseStatus::non_success(NonSuccessKind::Error),
        "paused" => TestCaseStatus::skipped(),
        _ => TestCaseStatus::success(),
    };
    status.set_message(text(shortfall.as_deref().or(error.as_deref()).unwrap_or(state)));
    if shortfall.is_some() {
        let rows: String = answer.rows.iter().map(|row| text(row.get()) + "\n").collect();
        status.set_type(text(severity)).set_description(rows);
    }
    let mut case = TestCase::new(text(name), status);
    case.set_classname("pginvariant").set_time(*took);
    case
}

/// XML has no way to write most control characters, nor the last two of the basic plane. The
/// library would drop the former and write the latter.
fn text(text: &str) -> String {
    quote::printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
