//! A verdict that flips faster than anyone could read of it.

use crate::{
    events::{NEGATIVE, T},
    support::{Db, Receiver, assert_has, expect_warnings},
};

const TOLD: &str =
    "(SELECT count(*) + coalesce(sum((data ->> 'merged')::int), 0) FROM invariant.events)";

fn flip(db: &Db, times: u32) {
    db.run(&format!(
        "DO $$ BEGIN FOR i IN 1..{times} LOOP UPDATE t SET n = -n; COMMIT; END LOOP; END $$"
    ));
}

fn watched() -> (Db, crate::support::Monitor) {
    let (db, monitor) = Db::monitored(&format!("{T}; INSERT INTO t VALUES (1, 1)"));
    db.forbid("r", NEGATIVE[0].1);
    (db, monitor)
}

#[test]
fn past_a_burst_changes_are_merged_and_counted_and_status_stays_exact() {
    let (db, monitor) = watched();
    flip(&db, 5001);
    db.agrees("a storm");
    flip(&db, 1);
    db.agrees("one more change");
    // What waits to be told is stored.
    drop(monitor);
    let _monitor = db.monitor();
    db.until(&format!("{TOLD} = 5002"));
    db.agrees("a restart");

    let seconds = db.number(
        "SELECT extract(epoch FROM max(created_at) - min(created_at))::int FROM invariant.events",
    );
    assert!((1000..=1003 + seconds).contains(&db.number("SELECT count(*) FROM invariant.events")));
    assert_eq!(
        db.text("SELECT DISTINCT type FROM invariant.events WHERE data ? 'merged'"),
        "invariant.violated"
    );
}

#[test]
fn dropping_a_rule_in_a_storm_tells_all_that_was_held_back() {
    let (db, _monitor) = watched();
    flip(&db, 1501);
    db.sync();
    db.change("SELECT invariant.drop('r')");
    db.agrees("a drop");
    assert_eq!(
        (db.number(&format!("SELECT {TOLD}")), &db.last_event("invariant.resolved")["reason"]),
        (1502, &"dropped".into())
    );
}

#[test]
fn a_sink_for_people_gets_the_break_the_latest_state_and_how_many_it_missed() {
    expect_warnings(&["HTTP 503"]);
    let (db, monitor) = watched();
    let sinks = [("slack", ""), ("pagerduty", "key"), ("alertmanager", ""), ("webhook", "")].map(
        |(format, secret)| {
            let receiver = Receiver::start();
            receiver.add_as(&db, format, secret);
            receiver.answer(503);
            receiver
        },
    );
    for _ in 0..2 {
        flip(&db, 20);
        db.sync();
        db.until(
            "count(*) <= 6 FROM invariant.delivery WHERE sink_name <> 'webhook' \
             AND carried_by IS NULL",
        );
    }
    assert_eq!(db.text("SELECT DISTINCT state FROM invariant.deliveries"), "pending");
    drop(monitor);
    sinks.iter().for_each(|sink| sink.answer(200));
    let _monitor = db.monitor();
    db.until("bool_and(state = 'delivered') AND count(*) = 160 FROM invariant.deliveries");

    let [slack, pagerduty, alertmanager, webhook] = sinks.map(|sink| {
        sink.requests()
            .into_iter()
            .filter(|request| request.status == 200)
            .map(|request| request.json)
            .collect::<Vec<_>>()
    });
    assert_eq!([slack.len(), pagerduty.len(), alertmanager.len(), webhook.len()], [2, 2, 2, 40]);
    assert_has(
        slack[0]["text"].as_str().unwrap(),
        "r is violated: 1 row (38 other events were missed)",
    );
    assert_eq!(
        (&pagerduty[0]["payload"]["custom_details"]["missed"], &pagerduty[1]["event_action"]),
        (&38.into(), &"resolve".into())
    );
    assert!(
        alertmanager[0][0]["annotations"]["missed"] == "38"
            && alertmanager[1][0]["endsAt"].is_string()
    );
}

#[test]
fn mending_some_rows_pages_no_one() {
    let (db, _monitor) = watched();
    let pager = Receiver::start();
    pager.add_as(&db, "pagerduty", "key");
    db.change("INSERT INTO t VALUES (2, -1), (3, -1)");
    for (change, history) in [
        ("DELETE FROM t WHERE id = 2", "violated changed"),
        ("INSERT INTO t VALUES (4, -1)", "violated changed changed"),
    ] {
        db.run(change);
        crate::support::until(history, || db.history("r") == history);
    }
    let counts: Vec<_> = pager
        .until_received(2)
        .iter()
        .map(|page| page.json["payload"]["custom_details"]["row_count"].clone())
        .collect();
    assert_eq!(counts, [2, 2]);
}
