//! What is remembered of a query, by us or in Postgres's kept plans, must not outlive the meaning
//! of its names.

use crate::{
    events::T,
    support::{DROPPED_OBJECTS, Db, assert_has, expect_warnings},
};

/// A change that touches no row and no table that a rule reads, and yet makes its condition true of
/// `t`'s row.
struct Redefinition {
    schema: &'static str,
    condition: &'static str,
    change: &'static str,
}

impl Redefinition {
    fn schema(rest: &str) -> String {
        format!(
            "CREATE TABLE t (id int PRIMARY KEY, n int, note text); INSERT INTO t VALUES (1, 5);
             CREATE FUNCTION never(int, int) RETURNS boolean IMMUTABLE RETURN false;
             CREATE FUNCTION always(int, int) RETURNS boolean IMMUTABLE RETURN true;
             CREATE SCHEMA app; SET search_path = app, public; {rest}"
        )
    }

    const NESTED: &str = "CREATE FUNCTION inside() RETURNS int IMMUTABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN 10; END';
        CREATE FUNCTION outside() RETURNS int IMMUTABLE LANGUAGE plpgsql \
        AS 'BEGIN RETURN inside(); END'";

    const ALL: [Self; 9] = [
        Self {
            schema: Self::NESTED,
            condition: "n > outside()",
            change: "CREATE OR REPLACE FUNCTION inside() RETURNS int IMMUTABLE RETURN 1",
        },
        Self {
            schema: Self::NESTED,
            condition: "n > outside()",
            change: "DROP FUNCTION inside; CREATE FUNCTION inside() RETURNS int IMMUTABLE RETURN 1",
        },
        Self {
            schema: "CREATE TYPE mood AS ENUM ('fine', 'bad'); \
                 ALTER TABLE t ADD mood mood DEFAULT 'fine'",
            condition: "mood = 'bad'",
            change: "ALTER TYPE mood RENAME VALUE 'bad' TO 'worse'; \
                 ALTER TYPE mood RENAME VALUE 'fine' TO 'bad'",
        },
        Self {
            schema: "",
            condition: "n < 0",
            change: "CREATE TABLE app.t AS SELECT 1 AS id, -1 AS n, '' AS note",
        },
        Self {
            schema: "",
            condition: "n < 0",
            change: "DROP SCHEMA app; CREATE SCHEMA app; \
                 CREATE TABLE app.t AS SELECT 1 AS id, -1 AS n, '' AS note",
        },
        Self {
            schema: "CREATE SCHEMA api; CREATE FUNCTION api.lim() RETURNS int IMMUTABLE RETURN 10;
                     CREATE SCHEMA next; CREATE FUNCTION next.lim() RETURNS int IMMUTABLE RETURN 1",
            condition: "n > api.lim()",
            change: "ALTER SCHEMA api RENAME TO old; ALTER SCHEMA next RENAME TO api",
        },
        Self {
            schema: "CREATE OPERATOR ### (FUNCTION = never, LEFTARG = int, RIGHTARG = int)",
            condition: "n ### 1",
            change: "DROP OPERATOR ### (int, int); \
                 CREATE OPERATOR ### (FUNCTION = always, LEFTARG = int, RIGHTARG = int)",
        },
        Self {
            schema: "CREATE OPERATOR public.### (FUNCTION = never, LEFTARG = int, RIGHTARG = int)",
            condition: "n ### 1",
            change: "CREATE OPERATOR app.### (FUNCTION = always, LEFTARG = int, RIGHTARG = int)",
        },
        Self {
            schema: "CREATE DOMAIN public.amount AS numeric(2, 0)",
            condition: "(n / 10.0)::amount BETWEEN 0.1 AND 0.9",
            change: "CREATE DOMAIN app.amount AS numeric",
        },
    ];
}

#[test]
fn a_name_that_comes_to_mean_something_else_is_followed() {
    expect_warnings(DROPPED_OBJECTS);
    for case in &Redefinition::ALL {
        let (db, _monitor) = Db::monitored(&Redefinition::schema(case.schema));
        db.forbid(
            "r",
            &format!(
                "SELECT id FROM t WHERE {} AND EXISTS (SELECT FROM t same WHERE same.id = t.id \
                 AND same.n <> 0)",
                case.condition
            ),
        );
        let touch = || (0..3).for_each(|_| db.change("UPDATE t SET n = n # 1"));
        touch();
        db.change(case.change);
        assert_eq!(db.state("r"), "violated", "{}", case.change);
        touch();
        assert_eq!(db.history("r"), "violated", "{}", case.change);
    }
}

#[test]
fn a_name_that_came_to_mean_something_else_while_no_monitor_ran_is_followed() {
    for case in &Redefinition::ALL {
        let (db, monitor) = Db::monitored(&Redefinition::schema(case.schema));
        db.forbid("r", &format!("SELECT id FROM t WHERE {}", case.condition));
        monitor.terminate();
        db.run(case.change);
        let _monitor = db.monitor();
        db.sync();
        assert_eq!(db.history("r"), "violated", "{}", case.change);
    }
}

#[test]
fn losing_the_use_of_a_function_s_schema_is_an_error_and_no_alarm() {
    expect_warnings(&["GRANT USAGE ON SCHEMA"]);
    let (db, monitor) =
        Db::monitored(&format!("{T}; CREATE FUNCTION lim() RETURNS int IMMUTABLE RETURN 0"));
    let admin = db.session("postgres");
    admin.run(
        "CREATE SCHEMA app; GRANT USAGE ON SCHEMA app TO monitor; \
         CREATE FUNCTION app.lim() RETURNS int IMMUTABLE RETURN 100",
    );
    db.run("SET search_path = app, public");
    db.forbid("r", "SELECT n FROM t GROUP BY n HAVING count(*) > lim() LIMIT 5");
    monitor.terminate();
    admin.run("REVOKE USAGE ON SCHEMA app FROM monitor");
    let _monitor = db.monitor();
    db.change("UPDATE t SET n = n + 1");
    assert_eq!(db.history("r"), "error");
}

/// The verdicts of `count` holds that one statement starts, each different one once.
fn verdicts(db: &Db, name: &str, count: u32) -> Result<Vec<String>, String> {
    db.try_rows(&format!(
        "SELECT DISTINCT ok FROM generate_series(1, {count}) n, invariant.hold('{name}', \
         jsonb_build_object('id', 1, 'n', n))"
    ))
}

#[test]
fn a_caller_s_check_follows_what_a_kept_plan_would_outlive() {
    let changes = Redefinition::ALL.iter().map(|case| (case.schema, case.condition, case.change));
    let clock = "CREATE FUNCTION moment() RETURNS timestamptz STABLE LANGUAGE sql \
         AS $$SELECT 'now'::timestamptz$$;
                 ALTER TABLE t ADD at timestamptz DEFAULT 'infinity'";
    let others = [
        (clock, "at < moment()", "UPDATE t SET at = now()"),
        (clock, "at < 'now'", "UPDATE t SET at = now()"),
        ("", "n < 0", "DROP TABLE t; CREATE TABLE t AS SELECT -1.0 AS n, 1::bigint AS id"),
    ];
    for (schema, condition, change) in changes.chain(others) {
        let db = Db::new(&Redefinition::schema(schema));
        db.run(&format!(
            "SELECT invariant.forbid('r', $$SELECT 1 AS into FROM t WHERE id = $1 \
             AND {condition} -- ;$$, params => '{{id}}')"
        ));
        for count in [50, 21] {
            assert_eq!(verdicts(&db, "r", count).unwrap(), ["t"], "{condition}");
        }
        db.run(change);
        for count in [1, 50] {
            assert_eq!(verdicts(&db, "r", count).unwrap(), ["f"], "{change}");
        }
    }
}

#[test]
fn a_compiled_check_serves_many_holds_and_goes_with_its_rule() {
    let db = Db::new(
        "CREATE TABLE t (id int, found boolean); INSERT INTO t VALUES (1, true);
         CREATE FUNCTION planned() RETURNS boolean IMMUTABLE LANGUAGE plpgsql \
         AS 'BEGIN RETURN true; END'",
    );
    let kept = || {
        db.number(
            "SELECT invariant._prune('1 day', '1 day'); \
             SELECT count(*) FROM pg_proc WHERE proname ~ '^_check_[0-9]'",
        )
    };
    db.run(
        "SELECT invariant.require('r', 'SELECT FROM t WHERE id = $1 AND found \
         AND planned()', params => '{id}')",
    );
    let admin = db.session("postgres");
    let plans = admin.number(
        "SET track_functions = 'pl'; SELECT invariant.hold('r', jsonb_build_object('id', n)) \
         FROM generate_series(1, 500) n;
         SELECT pg_stat_get_xact_function_calls('planned'::regproc)",
    );
    assert!((20..50).contains(&plans), "{plans} plans");

    db.run("ALTER TABLE t RENAME found TO there");
    assert_has(&verdicts(&db, "r", 50).unwrap_err(), "column \"found\" does not exist");
    db.run(
        "SELECT invariant.require('r', 'SELECT FROM t WHERE id = $1 AND there', params => '{id}')",
    );
    assert_eq!((verdicts(&db, "r", 50).unwrap().concat(), kept()), ("t".into(), 1));
    db.run("SELECT invariant.drop('r')");
    assert_eq!(kept(), 0);
}
