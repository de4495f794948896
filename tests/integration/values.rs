//! Values of every kind compare as Postgres compares them.

use fastrand::Rng;

use crate::{
    differential::transact,
    events::{T, watch_negative},
    support::{Db, Server, assert_has, expect_warnings},
};

/// A type, whether one table's comparisons of it must stream, and values that are easy to get
/// wrong.
const TYPES: &[(&str, bool, &[&str])] = &[
    ("bigint", true, &["9007199254740992", "9007199254740993", "-9223372036854775808", "0"]),
    (
        "numeric",
        true,
        &["1.0", "1.00", "-1", "NaN", "Infinity", "0.1000000000000000000000001", "0.1"],
    ),
    ("real", true, &["0.1", "-0", "0", "NaN", "-Infinity", "16777217"]),
    ("double precision", true, &["0.1", "0.10000000149011612", "-0", "0", "NaN", "1e308"]),
    ("boolean", true, &["t", "f"]),
    (
        "uuid",
        true,
        &["A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11", "0fffffff-0000-0000-0000-000000000000"],
    ),
    ("date", true, &["2024-02-29", "0001-01-01 BC", "infinity", "12024-01-01"]),
    ("timestamp", true, &["2024-02-29 00:00:00.5", "2024-02-29", "-infinity"]),
    (
        "timestamptz",
        true,
        &["2024-02-29 01:00+01", "2024-02-29 00:00+00", "1800-01-01", "infinity"],
    ),
    ("positive", true, &["1", "1.0", "2"]),
    ("text", false, &["a", "A", "a ", "", "NULL", "é", "{\"'}"]),
    ("varchar(3)", false, &["a", "a ", "b"]),
    ("char(3)", false, &["a", "a ", " a", ""]),
    ("citext", false, &["a", "A", "b"]),
    ("text COLLATE caseless", false, &["a", "A", "b"]),
    ("size", false, &["small", "large", "huge"]),
    ("interval", false, &["1 day", "24 hours", "-1 day +48 hours", "1 mon"]),
    ("numeric[]", false, &["{1.0}", "{1.00}", "{}", "{NULL}"]),
    ("int4range", false, &["[1,3)", "[1,2]", "empty"]),
    ("jsonb", false, &["1.0", "1.00", "null", "{\"a\": 1}"]),
    ("bytea", false, &["\\x00", "\\x", "a"]),
    ("pair", false, &["(,)", "(1,)", "(1,2)"]),
];

#[test]
fn every_type_gives_postgres_s_answer_whatever_the_role_has_set() {
    expect_warnings(&["due to statement timeout"]);
    let db = Db::new(
        "CREATE EXTENSION citext; CREATE DOMAIN positive AS numeric CHECK (VALUE > 0);
         CREATE TYPE size AS ENUM ('small', 'large', 'huge'); CREATE TYPE pair AS (a int, b int)",
    );
    let has_icu = db
        .try_rows(
            "CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', \
             deterministic = false)",
        )
        .is_ok();
    let types: Vec<_> =
        TYPES.iter().filter(|(name, ..)| has_icu || !name.contains("COLLATE")).collect();
    for (i, (name, _, values)) in types.iter().enumerate() {
        let t = format!("t{i}");
        let first = literal(values[0]);
        let last = literal(values[values.len() - 1]);
        let cast = name.split(" COLLATE").next().unwrap().replace("positive", "numeric");
        db.run(&format!("CREATE TABLE {t} (id int PRIMARY KEY, a {name}, b {name})"));
        db.run(&format!(
            "ALTER TABLE {t} REPLICA IDENTITY {}",
            if i % 4 == 3 { "DEFAULT" } else { "FULL" }
        ));
        for (rule, query) in [
            (
                "order",
                format!("SELECT * FROM {t} WHERE a < b OR a >= {last}::{cast} AND b IS NOT NULL"),
            ),
            (
                "equal",
                format!(
                    "SELECT * FROM {t} WHERE a NOT IN ({first}::{cast}, {last}::{cast}) OR a IS \
                     NOT DISTINCT FROM b"
                ),
            ),
            (
                "group",
                format!("SELECT min(id) AS id, count(*) FROM {t} GROUP BY a HAVING count(*) > 1"),
            ),
            ("sliced", format!("SELECT bool_or(id = 1) FROM {t} GROUP BY a HAVING count(*) > 1")),
            ("first", format!("SELECT DISTINCT ON (b) id FROM {t} ORDER BY b, a DESC, id")),
            ("distinct", format!("SELECT count(DISTINCT a) FROM {t} GROUP BY b")),
            (
                "anti",
                format!("SELECT * FROM {t} x WHERE NOT EXISTS (SELECT FROM {t} y WHERE y.b = x.a)"),
            ),
        ] {
            db.run(&format!("SELECT invariant.forbid('{rule} {name}', $${query}$$)"));
        }
        db.run(&format!(
            "SELECT invariant.require('join {name}', 'SELECT FROM {t} x JOIN {t} y \
             ON x.a = y.b', threshold => 1)"
        ));
    }
    for (i, query) in [
        "t2 WHERE a = 0.1",
        "t2 x, t3 y WHERE x.a = y.a",
        "t0 WHERE a > 9007199254740992.5",
        "t0 WHERE a = 9007199254740992::float8",
        "t6 WHERE a < timestamp '2024-02-29 00:00:01'",
    ]
    .iter()
    .enumerate()
    {
        db.run(&format!("SELECT invariant.forbid('mixed {i}', $$SELECT 1 FROM {query}$$)"));
    }
    for setting in [
        "DateStyle = 'German, DMY'",
        "TimeZone = 'Asia/Kolkata'",
        "IntervalStyle = sql_standard",
        "bytea_output = escape",
        "extra_float_digits = -10",
        "statement_timeout = 1",
        "default_transaction_read_only = on",
        "default_transaction_isolation = serializable",
        "search_path = nowhere",
        "standard_conforming_strings = off",
        "idle_session_timeout = 200",
    ] {
        db.run(&format!("ALTER ROLE monitor IN DATABASE {} SET {setting}", db.name));
    }
    let _monitor = db.monitor();

    let mut rng = Rng::with_seed(1);
    for _ in 0..40 {
        let change = |(i, (_, _, values)): (usize, &&(&str, bool, &[&str]))| {
            let id = rng.u32(..4);
            let deletes = rng.u32(..6) == 0;
            let mut value = || {
                values.get(rng.usize(..=values.len())).map_or("NULL".into(), |value| literal(value))
            };
            let upsert = format!(
                "INSERT INTO t{i} VALUES ({id}, {}, {}) ON CONFLICT (id) DO UPDATE \
                 SET a = excluded.a, b = excluded.b",
                value(),
                value()
            );
            if deletes { format!("DELETE FROM t{i} WHERE id = {id}") } else { upsert }
        };
        db.agrees(&transact(&db, types.iter().enumerate().map(change).collect()));
    }
    for (name, streams, _) in types {
        assert_eq!(
            db.status(&format!("order {name}"), "strategy"),
            if *streams { "stream" } else { "keyed" },
            "{name}"
        );
        assert!(
            *name == "pair" || db.status(&format!("sliced {name}"), "strategy") == "keyed",
            "{name}"
        );
    }
    assert_eq!(db.status("equal text", "strategy"), "stream");
    for rule in ["group", "first", "distinct", "anti"] {
        assert_eq!(db.status(&format!("{rule} bigint"), "strategy"), "running", "{rule}");
    }
}

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

#[test]
fn every_digit_is_kept_in_events() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (id bigint PRIMARY KEY, n numeric)");
    db.forbid("r", "TABLE t");
    db.change("INSERT INTO t VALUES (9007199254740993, 19.900000000000000000000010)");
    assert_eq!(
        db.text("SELECT data -> 'added' FROM invariant.events"),
        r#"[{"n": 19.900000000000000000000010, "id": 9007199254740993}]"#
    );
}

#[test]
fn a_user_s_own_equality_is_left_to_postgres() {
    let (db, _monitor) = Db::monitored(
        "CREATE DOMAIN digit AS int; CREATE FUNCTION same(digit, digit) RETURNS boolean IMMUTABLE \
         LANGUAGE sql AS 'SELECT $1::int % 10 = $2::int % 10';
         CREATE OPERATOR = (leftarg = digit, rightarg = digit, function = same);
         CREATE TABLE t (id int PRIMARY KEY, a digit, b digit); \
         ALTER TABLE t REPLICA IDENTITY FULL",
    );
    db.forbid("row", "SELECT id FROM t WHERE a = b");
    db.forbid("distinct", "SELECT id FROM t WHERE a IS DISTINCT FROM b");
    db.forbid("using", "SELECT x.id FROM t x JOIN t y USING (a) WHERE x.id <> y.id");
    db.forbid("in", "SELECT id FROM t WHERE a IN (SELECT b FROM t)");
    for change in [
        "INSERT INTO t VALUES (1, 1, 11)",
        "INSERT INTO t VALUES (2, 21, 5)",
        "UPDATE t SET a = 15, b = 2 WHERE id = 1",
    ] {
        db.run(change);
        db.agrees(change);
    }
}

#[test]
fn a_large_value_that_an_update_leaves_out_is_not_taken_for_null() {
    for identity in ["DEFAULT", "FULL"] {
        let (db, _monitor) = Db::monitored(&format!(
            "{T}; ALTER TABLE t ALTER note SET STORAGE EXTERNAL, REPLICA IDENTITY {identity}; \
             INSERT INTO t SELECT i, 1, repeat('x', 9000) FROM generate_series(1, 2) i"
        ));
        db.forbid("null", "SELECT id FROM t WHERE note IS NULL");
        db.forbid("shown", "SELECT * FROM t WHERE n < 0");
        db.forbid(
            "equal",
            &format!("SELECT id FROM t WHERE n < 0 AND note = '{}'", "x".repeat(9000)),
        );
        db.forbid("group", "SELECT sum(n) FROM t GROUP BY note");
        for change in [
            "UPDATE t SET n = -1",
            "UPDATE t SET id = 3 WHERE id = 1",
            "UPDATE t SET n = 2 WHERE id = 2",
        ] {
            db.run(change);
            db.agrees(change);
        }
        assert_eq!((db.history("null"), db.status("null", "refreshes")), ("".into(), "1".into()));
    }
}

#[test]
fn rows_that_leave_are_seen_under_any_identity() {
    for identity in [
        "ADD PRIMARY KEY (id)",
        "ADD PRIMARY KEY (id), ADD CONSTRAINT by_code UNIQUE (code); \
         ALTER TABLE t REPLICA IDENTITY USING INDEX by_code",
        "ADD PRIMARY KEY (id) DEFERRABLE, REPLICA IDENTITY FULL",
        "REPLICA IDENTITY FULL",
    ] {
        let (db, _monitor) = Db::monitored(&format!(
            "CREATE TABLE t (id int, n int, code text NOT NULL); ALTER TABLE t {identity}; \
             INSERT INTO t VALUES (1, 1, 'a')"
        ));
        db.run("INSERT INTO t VALUES (2, -1, 'b'), (3, -1, 'c')");
        db.forbid("rows", "SELECT id, n FROM t WHERE n < 0");
        db.forbid("groups", "SELECT n FROM t GROUP BY n HAVING count(*) = 1");
        db.change(
            "SELECT invariant.require('some', 'SELECT FROM t a JOIN t b ON a.id = b.id + 1 \
             WHERE a.n < 0')",
        );
        let shift = if identity.contains("FULL") {
            "UPDATE t SET id = id + 1"
        } else {
            "UPDATE t SET id = id + 10"
        };
        for change in [
            shift,
            "UPDATE t SET code = code || 'x'",
            "UPDATE t SET n = 7, id = -id WHERE code = 'bx'",
            "DELETE FROM t WHERE n < 0",
        ] {
            db.run(change);
            db.agrees(&format!("{change} under {identity}"));
        }
    }
}

#[test]
fn other_encodings_and_odd_names_work() {
    for encoding in ["LATIN1", "SQL_ASCII", "UTF8"] {
        let db = Db::bare(Server::shared(), &format!("ENCODING {encoding}"));
        let _monitor = db.monitor();
        let table = r#""Größe.x"."a ""b"" c""#;
        let column = if encoding == "LATIN1" { r#""É $1;""# } else { r#""数量 $1;""# };
        db.run(&format!(
            r#"CREATE SCHEMA "Größe.x"; CREATE TABLE {table} ("select" text PRIMARY KEY, {column} text, r int, q int)"#
        ));
        db.forbid("é \" ;", &format!("SELECT * FROM {table} WHERE {column} = 'ü'"));
        db.forbid("keyed", &format!("SELECT {column}, count(*) FROM {table} GROUP BY 1"));
        db.change(&format!(r"SELECT pg_logical_emit_message(true, 'pginvariant', 'tag \346\225\260'::bytea); INSERT INTO {table} VALUES ('', 'ü')"));
        db.change(&format!("DELETE FROM {table}"));
        if encoding == "SQL_ASCII" {
            db.change(&format!(
                r"INSERT INTO {table} VALUES (convert_from('\xff', 'SQL_ASCII'), 'x'); DELETE FROM {table}"
            ));
        }
        db.run(&format!("SELECT invariant.tag('für'); INSERT INTO {table} VALUES ('ß', 'ü')"));
        db.agrees(encoding);
        assert_eq!(
            db.text("SELECT strategy, state FROM invariant.status ORDER BY 1"),
            "running|violated\nstream|violated"
        );
        assert_eq!(db.last_event("invariant.violated")["cause"][0]["tag"], "für");
    }
}

#[test]
fn row_level_security_is_an_error_and_never_a_false_ok() {
    expect_warnings(&["row-level security"]);
    let (db, _monitor) = Db::monitored(T);
    watch_negative(&db);
    db.change("ALTER TABLE t ENABLE ROW LEVEL SECURITY");
    assert_eq!(db.text("SELECT DISTINCT state FROM invariant.status"), "ok");
    db.run("ALTER TABLE t FORCE ROW LEVEL SECURITY");
    db.until("bool_and(state = 'error' AND error ~ 'row-level security') FROM invariant.status");
    assert_has(&db.error(r#"SELECT invariant.hold('held', '{"id": 1}')"#), "row-level security");
    assert_has(&db.cli(&["doctor"]).out, "BYPASSRLS");
}
