//! The report that CI systems show as test results: one test case for each rule.

use std::time::Duration;

use super::{Checked, count};
use crate::quote;

pub fn report(all: &[Checked]) -> String {
    let [failures, errors, skipped] =
        ["violated", "error", "paused"].map(|state| count(all, state));
    let seconds = all.iter().map(|checked| checked.took).sum::<Duration>().as_secs_f64();
    let totals = format!(
        r#"tests="{}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#,
        all.len()
    );
    let cases: String = all.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {totals}>\n  \
         <testsuite name=\"pginvariant\" {totals} skipped=\"{skipped}\">\n\
         {cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case(checked: &Checked) -> String {
    let Checked { name, severity, state, answer, error, shortfall, took, .. } = checked;
    let outcome = match (shortfall, error) {
        (Some(shortfall), _) => {
            let rows: String = answer.rows.iter().map(|row| escaped(row.get()) + "\n").collect();
            let message = escaped(shortfall);
            format!(r#"<failure type="{}" message="{message}">{rows}</failure>"#, escaped(severity))
        }
        (_, Some(error)) => format!(r#"<error message="{}"/>"#, escaped(error)),
        _ if *state == "paused" => r#"<skipped message="paused"/>"#.into(),
        _ => String::new(),
    };
    format!(
        "    <testcase classname=\"pginvariant\" name=\"{}\" time=\"{:.3}\">{outcome}</testcase>\n",
        escaped(name),
        took.as_secs_f64()
    )
}

/// XML has no way to write most control characters, nor the last two of the basic plane.
fn escaped(text: &str) -> String {
    quote::printable(text)
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
