//! Holds and assurance points.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::json;

use crate::{
    differential::transact,
    generator::{self, Generator},
    strategies::HOTELS,
    support::{Db, Monitor, assert_has, expect_warnings, setting},
};

const ROOM_FREE: &str = "SELECT invariant.require('room_free', $$SELECT * FROM room \
     WHERE hotel_id = $1 AND price < $2 AND kind = 'seaview'$$,
    params => '{hotel,budget}', starts_at => 'planning', ends_at => 'booking', action => 'retry \
    planning', on_retry => 'rollback')";

fn hotels() -> (Db, Monitor) {
    Db::monitored(&format!("{HOTELS}; {ROOM_FREE}"))
}

fn hold(db: &Db, hotel: i32, budget: i32) -> i64 {
    db.number(&format!(r#"SELECT hold FROM invariant.hold('room_free', '{{"hotel": {hotel}, "budget": {budget}}}')"#))
}

fn states(db: &Db) -> String {
    db.text("SELECT string_agg(state, ' ' ORDER BY id) FROM invariant.holds")
}

#[test]
fn a_process_is_told_retries_from_its_point_and_is_rolled_back_the_second_time() {
    let (db, _monitor) = hotels();
    let reach = |arguments: &str| {
        db.text(&format!("SELECT invariant, ok, action FROM invariant.reach('trip', {arguments})"))
    };
    assert_eq!(reach(r#"'start', '{"hotel": 235, "budget": 5}'"#), "");
    assert_eq!(reach(r#"'planning', '{"budget": 30}'"#), "room_free|t|");
    db.sync();
    let guilty = db.commit("DELETE FROM room WHERE id = 91");
    db.until("state = 'violated' FROM invariant.holds");
    let event = db.last_event("hold.violated");
    assert_eq!(
        [&event["process"], &event["params"], &event["action"], &event["cause"][0]["xid"]],
        [
            &json!("trip"),
            &json!({"hotel": 235, "budget": 30}),
            &json!("retry planning"),
            &json!(guilty)
        ]
    );
    assert_eq!(
        db.text(
            "SELECT e.hold = h.id AND e.data -> 'hold' = to_jsonb(h.id) \
             FROM invariant.events e, invariant.holds h"
        ),
        "t"
    );

    db.run("INSERT INTO room VALUES (91, 235, 20, 'seaview')");
    assert_eq!(reach("'booking'"), "room_free|f|retry planning");
    assert_eq!(reach("'planning'"), "room_free|t|");
    db.change("DELETE FROM room WHERE id = 91");
    assert_eq!(db.text("SELECT ok, action FROM invariant.finish('trip')"), "f|rollback");
    assert_eq!(db.text("TABLE invariant.points"), "");

    // The name is free again, and a hold that is false from the start is violated like any other.
    assert_eq!(
        reach(r#"'planning', '{"hotel": 235, "budget": 30}'"#),
        "room_free|f|retry planning"
    );
    assert_eq!(reach("'booking'"), "room_free|f|retry planning");
    db.sync();
    assert_eq!(
        (db.history("room_free"), db.state("room_free")),
        ("violated violated violated".into(), "ok".into())
    );
}

#[test]
fn the_starting_point_again_replaces_a_hold_and_one_point_for_both_is_a_single_check() {
    let (db, _monitor) = hotels();
    db.run(
        "SELECT invariant.assert('open', 'NOT EXISTS (SELECT FROM closure \
         WHERE hotel_id = $1)', params => '{hotel}', starts_at => 'planning', ends_at => \
         'planning', action => 'contingency')",
    );
    let plan = |hotel: i32| {
        db.text(&format!(
            r#"SELECT invariant, ok FROM invariant.reach('trip', 'planning', '{{"hotel": {hotel}, "budget": 30}}')"#
        ))
    };
    assert_eq!(plan(234), "open|t\nroom_free|t");
    db.change("INSERT INTO closure VALUES (1, 234), (2, 235)");
    assert_eq!(plan(235), "open|f\nroom_free|t");
    db.change("DELETE FROM room WHERE hotel_id = 234");
    assert_eq!(
        (states(&db), db.text("SELECT data ->> 'action' FROM invariant.events")),
        ("released released violated active".into(), "contingency".into())
    );
}

#[test]
fn a_caller_s_check_sees_its_own_writes_and_needs_no_monitor() {
    let db = Db::new(&format!("{HOTELS}; {ROOM_FREE}"));
    let booked = hold(&db, 235, 30);
    let lost = hold(&db, 235, 30);
    let release = |hold: i64| format!("SELECT ok, action FROM invariant.release({hold})");
    assert_eq!(
        db.text(&format!("BEGIN; DELETE FROM room; {}; ROLLBACK", release(lost))),
        "f|retry planning"
    );
    db.run(r#"BEGIN; SELECT invariant.reach('gone', 'planning', '{"hotel": 1, "budget": 1}'); ROLLBACK"#);
    assert_eq!(
        (states(&db), db.text("TABLE invariant.points")),
        ("active active".into(), "".into())
    );

    db.run(&format!("{}; DELETE FROM room WHERE id = 91", release(booked)));
    assert_eq!(db.text(&release(lost)), "f|retry planning");
    db.run("INSERT INTO room VALUES (91, 235, 20, 'seaview')");
    let _monitor = db.monitor();
    assert_eq!([booked, lost].map(|hold| db.text(&release(hold))), ["t|", "f|retry planning"]);
    assert_eq!(db.text("SELECT type, hold FROM invariant.events"), format!("hold.violated|{lost}"));
}

#[test]
fn releasing_and_then_booking_never_violates_the_hold() {
    let (db, _monitor) = hotels();
    for hotel in 1000..1100 {
        db.run(&format!("INSERT INTO room VALUES ({hotel}, {hotel}, 1, 'seaview')"));
        db.run(&format!(
            "SELECT invariant.release({}); DELETE FROM room WHERE id = {hotel}",
            hold(&db, hotel, 30)
        ));
    }
    db.sync();
    assert_eq!(db.text("TABLE invariant.events"), "");
}

#[test]
fn a_break_before_the_hold_commits_or_while_the_monitor_is_down_is_reported() {
    let (db, monitor) = hotels();
    let holder = db.session("monitor");
    holder.run(r#"BEGIN; SELECT invariant.hold('room_free', '{"hotel": 235, "budget": 30}')"#);
    db.change("DELETE FROM room WHERE id = 91");
    holder.change("COMMIT");
    assert_eq!(states(&db), "violated");

    let _ = (hold(&db, 234, 30), hold(&db, 234, 100));
    db.sync();
    drop(monitor);
    db.run("DELETE FROM room WHERE id <= 25");
    let _monitor = db.monitor();
    assert_eq!(states(&db), "violated violated active");
    db.change("UPDATE room SET price = 100");
    assert_eq!(db.history("room_free"), "violated violated violated");
}

#[test]
fn holds_expire_with_their_ttl_or_their_rule_and_their_processes_are_told() {
    let (db, monitor) = hotels();
    let brief =
        db.number(r#"SELECT hold FROM invariant.hold('room_free', '{"hotel": 234, "budget": 30}', ttl => '200 ms')"#);
    db.until("EXISTS (TABLE invariant.events)");
    assert_eq!(db.text(&format!("SELECT ok FROM invariant.release({brief})")), "f");
    hold(&db, 234, 30);
    db.sync();
    db.change(&ROOM_FREE.replace("price <", "price <="));
    monitor.terminate();
    let orphan = hold(&db, 234, 30);
    db.run("SELECT invariant.drop('room_free')");
    assert_eq!(
        db.text(&format!("SELECT ok, action FROM invariant.release({orphan})")),
        "f|retry planning"
    );
    let _monitor = db.monitor();
    let told = "SELECT string_agg(concat_ws(' ', type, data ->> 'reason'), ', ' \
         ORDER BY id), bool_and(data ->> 'action' = 'retry planning') FROM invariant.events";
    assert_eq!(db.text(told), "hold.expired ttl, hold.expired replaced, hold.expired dropped|t");
    assert_eq!(states(&db), "expired expired expired");
}

#[test]
fn a_paused_rule_s_holds_are_checked_when_it_resumes_and_grace_applies_to_them() {
    let (db, _monitor) = hotels();
    db.run(
        &ROOM_FREE.replace("'room_free'", "'patient'").replace("params", "grace => '1 s', params"),
    );
    hold(&db, 235, 30);
    db.change("SELECT invariant.pause('room_free')");
    db.change(r#"SELECT invariant.hold('patient', '{"hotel": 235, "budget": 30}')"#);
    let broken = db.text("DELETE FROM room WHERE id = 91 RETURNING clock_timestamp()");
    db.until(&format!("created_at > timestamptz '{broken}' + '1 s' FROM invariant.events"));
    assert_eq!(states(&db), "active violated");
    db.change("SELECT invariant.resume('room_free')");
    assert_eq!(states(&db), "violated violated");
}

#[test]
fn errors_name_what_is_wrong_and_values_stay_values() {
    let (db, _monitor) = hotels();
    db.run("SELECT invariant.forbid('standing', 'TABLE closure')");
    db.run(
        "SELECT invariant.require('kind', $x$SELECT '$2', $$ $3 $$ FROM room /* $4 */ \
         WHERE kind = $1 AND id = ANY ($2)$x$, params => '{kind,ids}')",
    );
    for (call, cause) in [
        (
            r#"hold('room_free', '{"hotel": 234}')"#,
            "\"budget\" of invariant \"room_free\" is missing",
        ),
        (
            r#"hold('room_free', '{"hotel": 2.5, "budget": 1}')"#,
            "\"hotel\" of invariant \"room_free\" must be of type integer",
        ),
        (r#"reach('p', 'planning', '{"hotel": 1, "budget": "much"}')"#, "\"budget\""),
        (r#"hold('kind', '{"kind": "x", "ids": 5}')"#, "\"ids\""),
        ("hold('kind', jsonb_build_object('kind', repeat('x', 8200), 'ids', '{}'))", "8 kB"),
        ("reach('p', 'x', jsonb_build_object('a', repeat('x', 1048576)))", "1 MB"),
        ("hold('room_free', '[1, 2]')", "JSON object"),
        ("hold('nothing', '{}')", "no invariant \"nothing\""),
        ("hold('standing', '{}')", "standing rule"),
        ("release(12345)", "no hold 12345"),
    ] {
        assert_has(&db.error(&format!("SELECT invariant.{call}")), cause);
    }
    let hold = |kind: &str| {
        db.text(&format!(
            "SELECT ok FROM invariant.hold('kind', jsonb_build_object('kind', $v${kind}$v$::text, \
             'ids', ARRAY[1, 92]))"
        ))
    };
    assert_eq!(hold("' OR true --"), "f");
    db.run("UPDATE room SET kind = $$' OR true --$$ WHERE id = 92");
    assert_eq!([hold("' OR true --"), hold("seaview")], ["t", "t"]);
    db.change("SELECT");
    db.change("DELETE FROM room WHERE id = 92");
    assert_eq!(states(&db), "violated violated active");
}

#[test]
fn a_hold_on_which_the_query_fails_does_not_keep_the_others_from_being_checked() {
    expect_warnings(&["division by zero"]);
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, n int); \
         INSERT INTO t SELECT i, 1 FROM generate_series(1, 9) i",
    );
    db.run(
        "SELECT invariant.assert('r', '(SELECT 10 / n FROM t \
         WHERE id = $1) > 0', params => '{id}')",
    );
    db.change("SELECT invariant.hold('r', jsonb_build_object('id', id)) FROM t ORDER BY id");
    db.change("UPDATE t SET n = CASE id WHEN 3 THEN 0 WHEN 7 THEN -1 ELSE 2 END");
    assert_eq!(db.status("r", "state, error"), "error|hold 3 cannot be checked: division by zero");
    db.run("UPDATE t SET n = -1 WHERE id = 3");
    db.until_state("r", "ok");
    assert_eq!(
        db.text("SELECT hold FROM invariant.events WHERE type = 'hold.violated' ORDER BY id"),
        "7\n3"
    );
}

#[test]
fn a_delta_reaches_only_the_holds_that_it_can_affect_and_those_share_a_statement() {
    let (db, _monitor) = Db::monitored(&format!(
        "{HOTELS}; {ROOM_FREE}; \
         INSERT INTO room SELECT i, i, 10, 'seaview' FROM generate_series(1000, 3000) i"
    ));
    db.run(
        "SELECT invariant.forbid('closed', 'SELECT c.id FROM room r \
         JOIN closure c USING (hotel_id) WHERE r.hotel_id = $1', params => '{hotel}')",
    );
    db.change(
        "SELECT invariant.hold(rule, jsonb_build_object('hotel', i, 'budget', 30)) \
         FROM generate_series(1000, 3000) i, unnest('{room_free,closed}'::text[]) rule",
    );
    let refreshes = || db.number("SELECT sum(refreshes) FROM invariant.status");
    let before = refreshes();
    db.change(
        "UPDATE room SET price = 1000 WHERE id < 1000; DELETE FROM room WHERE id = 1; \
         INSERT INTO closure VALUES (1, 234); DELETE FROM closure",
    );
    assert_eq!(refreshes(), before);
    db.change("DELETE FROM room WHERE id > 2500");
    assert_eq!(
        (refreshes(), db.number("SELECT count(*) FROM invariant.events")),
        (before + 1, 500)
    );

    db.change("SELECT invariant.release(id) FROM invariant.holds");
    db.change("DELETE FROM room; INSERT INTO closure VALUES (1, 1000)");
    assert_eq!(refreshes(), before + 1);
}

#[test]
fn callers_and_the_monitor_never_block_or_abort_each_other() {
    let (db, _monitor) = hotels();
    for (hotel, level) in [(1, "READ COMMITTED"), (2, "REPEATABLE READ"), (3, "SERIALIZABLE")] {
        db.run(&format!("INSERT INTO room VALUES (100 + {hotel}, {hotel}, 1, 'seaview')"));
        let open = hold(&db, hotel, 30);
        let late = hold(&db, hotel, 30);
        let caller = db.session("monitor");
        caller.run(&format!(
            "BEGIN ISOLATION LEVEL {level}; SET LOCAL lock_timeout = 1; \
             SELECT invariant.release({open})"
        ));
        db.change(&format!("DELETE FROM room WHERE hotel_id = {hotel}"));
        assert_eq!(
            db.text(&format!(
                "SELECT count(*) FROM invariant.events WHERE hold IN ({open}, {late})"
            )),
            "2"
        );
        caller.change(&format!("SELECT invariant.release({late}), invariant.finish('p'); COMMIT"));
    }
    assert_eq!(db.number("SELECT count(*) FROM invariant.events"), 6);
}

const HELD: [(&str, &str); 9] = [
    ("require", "SELECT FROM plain WHERE a = $1 AND b < $2"),
    ("require", "SELECT FROM parted WHERE c BETWEEN $1 AND $2 OR a = $2"),
    ("require", "SELECT FROM strict s JOIN paired p ON p.a = s.a WHERE s.id >= $1 AND p.b <> $2"),
    (
        "require",
        "SELECT FROM plain p WHERE id > $1 AND NOT EXISTS (SELECT FROM keyless k WHERE k.a = p.a \
         AND k.b >= $2)",
    ),
    ("require", "SELECT a FROM strict WHERE b <= $1 GROUP BY a HAVING count(*) + $2 > 2"),
    ("forbid", "SELECT id FROM keyless WHERE a = $1 AND c > $2"),
    (
        "forbid",
        "SELECT p.id FROM plain p LEFT JOIN strict s ON s.id = p.id WHERE p.id = $1 \
         AND s.b IS DISTINCT FROM $2",
    ),
    (
        "assert",
        "(SELECT count(*) FROM paired WHERE a = $1) <= (SELECT count(*) FROM parted WHERE b = $2)",
    ),
    ("assert", "NOT EXISTS (SELECT FROM totals WHERE id = $1 AND c > $2)"),
];

#[test]
fn exactly_the_right_holds_are_violated_under_random_changes() {
    for full in [false, true] {
        let seed = setting("SEED").unwrap_or(1) * 2 + u64::from(full);
        let (db, _monitor) = Db::monitored(generator::SCHEMA);
        let mut random = Generator::new(seed);
        let mut rng = Rng::with_seed(seed);
        generator::LEAVES
            .iter()
            .filter(|_| full)
            .for_each(|table| db.run(&format!("ALTER TABLE {table} REPLICA IDENTITY FULL")));
        (0..200).for_each(|_| drop(transact(&db, vec![random.change()])));
        for (i, (kind, query)) in HELD.iter().enumerate() {
            db.run(&format!("SELECT invariant.{kind}('r{i}', $${query}$$, params => '{{x,y}}')"));
        }
        // For each hold, its condition in plain SQL and the state that it should have.
        let mut expected: BTreeMap<i64, (String, &str)> = BTreeMap::new();
        for _ in 0..120 {
            for _ in 0..6 {
                let rule = rng.usize(..HELD.len());
                let x = rng.u32(..5);
                let y = rng.u32(..5);
                let query =
                    HELD[rule].1.replace("$1", &x.to_string()).replace("$2", &y.to_string());
                let condition = match HELD[rule].0 {
                    "require" => format!("EXISTS ({query})"),
                    "forbid" => format!("NOT EXISTS ({query})"),
                    _ => format!("({query}) IS TRUE"),
                };
                expected.insert(
                    db.number(&format!(
                        r#"SELECT hold FROM invariant.hold('r{rule}', '{{"x": {x}, "y": {y}}}')"#
                    )),
                    (condition, "active"),
                );
            }
            let check = |expected: &mut BTreeMap<i64, (String, &str)>| {
                let active = expected.iter().filter(|(_, (_, state))| *state == "active");
                let broken: String = active
                    .map(|(id, (condition, _))| {
                        format!(" UNION ALL SELECT {id} WHERE NOT ({condition})")
                    })
                    .collect();
                db.rows(&format!("SELECT 0 WHERE false{broken}"))
                    .iter()
                    .for_each(|id| expected.get_mut(&id.parse().unwrap()).unwrap().1 = "violated");
            };
            check(&mut expected);
            if let Some((id, (_, state))) = expected
                .iter_mut()
                .filter(|(_, (_, state))| *state == "active")
                .nth(rng.usize(..40))
            {
                assert_eq!(db.text(&format!("SELECT ok FROM invariant.release({id})")), "t");
                *state = "released";
            }
            if rng.bool() {
                db.sync();
            }
            let ran = transact(&db, (0..rng.u32(1..4)).map(|_| random.change()).collect());
            check(&mut expected);
            db.sync();
            for (row, (id, (condition, state))) in
                db.rows("SELECT id, state FROM invariant.holds ORDER BY id").iter().zip(&expected)
            {
                assert_eq!(*row, format!("{id}|{state}"), "{condition} after {ran}");
            }
        }
        let told = db.text(
            "SELECT array(SELECT hold FROM invariant.events \
             ORDER BY 1) = array(SELECT id FROM invariant.holds WHERE state = 'violated' \
             ORDER BY 1)",
        );
        assert_eq!(told, "t");
        assert!(
            db.number("SELECT count(*) FROM invariant.events WHERE data -> 'cause' <> '[]'") > 50
        );
    }
}
