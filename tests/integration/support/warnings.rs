//! Fails a test whose monitor logs a warning, an error or a refused refresh that it did not expect.
//!
//! The monitor makes up for most faults: a complete refresh gives the right answer after a wrong
//! partial one, and a new session after one that broke. So the answers alone do not show them.

use std::cell::RefCell;

/// A busy machine can cause these in any test, since the monitor limits how long it waits.
const SLOW_MACHINE: &[&str] = &[
    // A transaction of any test on the shared server holds up a new slot.
    "cannot be made until an open transaction ends",
    // The server is late with an answer, with the stream, or with letting go of a slot or a lock.
    "did not answer within",
    "does not answer",
    "no answer in time",
    "has fallen silent",
    "the server sends nothing new",
    "has fallen too far behind",
    "is in use by another process",
    "is no longer in use",
    "is active for PID",
    "due to lock timeout",
    "the publication is locked",
    "a transaction is changing the sinks",
    // The monitor is seconds late, as an unoptimised one is with 100,000 rows, and the server takes
    // it for dead and hangs up.
    "due to idle-",
    "the leader's lock has ended",
    "closed the replication connection",
    "connection closed",
    "Broken pipe",
    "Connection reset",
];

/// The log has every refresh that fails. With these errors it was interrupted, and not refused.
const INTERRUPTIONS: &[&str] = &[
    "canceling statement due to",
    "deadlock detected",
    "while it was being read",
    "terminating connection",
    "error communicating with the server",
];

/// For a test that stops a server, or ends or cuts off connections. The words depend on what each
/// connection was doing, and on whether it is ours or one of `postgres_fdw`.
pub const LOST_CONNECTIONS: &[&str] = &[
    "not monitoring; trying again",
    "no stream; its rules are polled",
    "connection",
    "Connection",
    "connect to",
    "the database system is",
    "error communicating with the server",
    "could not receive data",
    "could not send data",
    "could not obtain message string",
];

/// For a test that drops or replaces objects which the monitor may just be looking at.
pub const DROPPED_OBJECTS: &[&str] = &[
    r#"relation ""#,
    "with OID",
    "cache lookup failed",
    "tuple concurrently",
    "deadlock detected",
    "while it was being read",
];

thread_local! {
    /// Each test has a thread of its own.
    static EXPECTED: RefCell<Vec<&'static str>> = const { RefCell::new(Vec::new()) };
}

/// Lets the monitors of this test log warnings, errors and refused refreshes that have one of these
/// phrases. None of them has to come, so name all that the test can provoke.
pub fn expect_warnings(phrases: &[&'static str]) {
    EXPECTED.with_borrow_mut(|expected| expected.extend(phrases));
}

pub(super) fn assert_all_expected(log: &str) {
    let unexpected = Vec::from_iter(log.lines().filter(|line| is_unexpected(line)).take(20));
    assert!(
        unexpected.is_empty(),
        "the monitor has logged what the test does not name in expect_warnings:\n{}",
        unexpected.join("\n")
    );
}

fn is_unexpected(line: &str) -> bool {
    // Warnings escape the quotes in an error, and failed refreshes do not.
    let line = line.replace("\\\"", "\"");
    let has_any = |phrases: &[&str]| phrases.iter().any(|phrase| line.contains(phrase));
    let is_warning = matches!(line.split_whitespace().nth(1), Some("WARN" | "ERROR"))
        || has_any(&[r#""level":"WARN""#, r#""level":"ERROR""#]);
    let is_last_word = line.starts_with("pginvariant: ");
    let is_refusal = line.contains("a refresh failed") && !has_any(INTERRUPTIONS);
    let is_expected = has_any(SLOW_MACHINE) || EXPECTED.with_borrow(|expected| has_any(expected));
    // No test expects a failed assertion, though the warning after it is that of any lost session.
    line.contains(" panicked at ") || ((is_warning || is_last_word || is_refusal) && !is_expected)
}
