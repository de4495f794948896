//! The tests' own check of the monitor's log.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::support::{Api, Db, Monitor, assert_has, expect_warnings};

const SCHEMA: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, 0)";

#[track_caller]
fn failure_of(end: impl FnOnce()) -> String {
    *catch_unwind(AssertUnwindSafe(end)).expect_err("it has passed").downcast().unwrap()
}

#[test]
fn a_warning_fails_a_test_that_does_not_expect_it_in_either_format_however_the_monitor_ends() {
    expect_warnings(&["division by zero"]);
    let ends: [fn(Monitor); 2] = [drop, Monitor::terminate];
    for (format, end) in ["text", "json"].into_iter().zip(ends) {
        let db = Db::new(SCHEMA);
        let monitor = Monitor::start(&db.url(), &["--log-format", format]);
        db.forbid("r", "SELECT id FROM t WHERE n < 0");
        db.change("ALTER TABLE t RENAME n TO m");
        assert_has(&failure_of(|| end(monitor)), "the rule cannot be planned");
    }
}

#[test]
fn a_refused_refresh_fails_a_test_until_that_expects_it() {
    // This is the warning. Only the refusals are left.
    expect_warnings(&["the rule cannot be evaluated"]);
    let refusing = || {
        let (db, monitor) = Db::monitored(SCHEMA);
        db.forbid("r", "SELECT id FROM t WHERE 1 / n < 0");
        assert!(Api::of(&monitor).metric("pginvariant_refreshes_refused_total") > 0.0);
    };
    assert_has(&failure_of(refusing), "division by zero");
    expect_warnings(&["division by zero"]);
    refusing();
}
