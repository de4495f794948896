//! No value, however odd or large, hides a verdict.

use crate::support::{Db, Server, assert_has};

const EVERY_STRATEGY: [(&str, &str); 4] = [
    ("stream", "SELECT * FROM t WHERE n < 0"),
    ("keyed", "SELECT * FROM t WHERE floor(n) < 0"),
    ("full", "SELECT * FROM t WHERE n < 0 LIMIT 1000000"),
    ("poll", "SELECT * FROM t WHERE n < 0 AND random() < 2"),
];
const VERDICTS: &str =
    "SELECT DISTINCT state, row_count FROM invariant.status WHERE name <> 'held'";

fn watch_all_columns(db: &Db) {
    EVERY_STRATEGY.iter().for_each(|(name, query)| db.forbid(name, query));
    db.run("SELECT invariant.forbid('held', 'SELECT * FROM t WHERE n < $1', params => '{below}')");
    db.change(r#"SELECT invariant.hold('held', '{"below": 0}')"#);
}

fn encoded(encoding: &str, schema: &str) -> Db {
    let db = Db::bare(Server::shared(), &format!("ENCODING '{encoding}'"));
    db.cli(&["install"]).succeeded();
    db.run(schema);
    db
}

#[test]
fn a_value_that_has_no_jsonb_form_is_shown_as_text() {
    let (db, _monitor) =
        Db::monitored("CREATE TABLE t (id int PRIMARY KEY, n int, doc json, docs json[])");
    watch_all_columns(&db);
    db.change(
        r#"INSERT INTO t VALUES (1, -1, '"\u0000"', NULL), (2, -1, '{"a": 1e9999999}', NULL),
                                (3, -1, '{"fine": 1}', ARRAY['"\u0000"'::json])"#,
    );
    assert_eq!(db.text(VERDICTS), "violated|3");
    assert_eq!(db.status("stream", "strategy"), "stream");
    assert_eq!(
        db.rows(
            "SELECT DISTINCT data -> 'n', data -> 'doc', jsonb_typeof(data -> 'docs'), data \
             -> 'id' FROM invariant.violations ORDER BY 4"
        ),
        [
            r#"-1|"\"\\u0000\""|null|1"#,
            r#"-1|"{\"a\": 1e9999999}"|null|2"#,
            r#"-1|{"fine": 1}|string|3"#
        ]
    );
    assert_eq!(db.text("SELECT state FROM invariant.holds"), "violated");
    assert_eq!(db.cli(&["check"]).code, Some(1));
}

#[test]
fn a_byte_that_is_no_character_causes_no_gap_and_is_shown_escaped() {
    for (encoding, bytes, shown) in [
        ("WIN1252", r"\x81", r"a\201"),
        ("EUC_JP", r"\xa9a1", r"a\251\241"),
        ("SQL_ASCII", r"\xff", r"a\377"),
    ] {
        let db = encoded(encoding, "CREATE TABLE t (id int PRIMARY KEY, n int, note text)");
        let _monitor = db.monitor();
        db.forbid("unread", "SELECT id FROM t WHERE n < 0");
        db.change(&format!(
            "INSERT INTO t VALUES (1, 1, 'a' || convert_from('{bytes}', '{encoding}'))"
        ));
        db.run("UPDATE t SET n = -1");
        db.change("UPDATE t SET n = 1");
        assert_eq!(db.history("unread"), "violated resolved", "{encoding}");

        watch_all_columns(&db);
        db.change("UPDATE t SET n = -1");
        assert_eq!((db.text(VERDICTS), db.gaps()), ("violated|1".into(), 0), "{encoding}");
        assert_eq!(
            db.text(
                "SELECT DISTINCT data ->> 'note' FROM invariant.violations \
                 WHERE invariant <> 'unread'"
            ),
            shown
        );
        assert_eq!(db.cli(&["check"]).code, Some(1));
    }
}

#[test]
fn text_in_another_encoding_is_still_judged_from_the_stream() {
    for (encoding, word) in [("WIN1252", "€uro"), ("EUC_JP", "日本")] {
        let db =
            encoded(encoding, &format!("CREATE TABLE t (id int PRIMARY KEY, \"{word}\" text)"));
        let _monitor = db.monitor();
        db.forbid("r", &format!("SELECT * FROM t WHERE \"{word}\" = '{word}'"));
        db.change(&format!("INSERT INTO t VALUES (1, '{word}'), (2, '{word}{word}')"));
        assert_eq!(db.status("r", "state, row_count, refreshes"), "violated|1|1");
        assert_eq!(db.last_event("invariant.violated")["added"][0][word], word);
    }
}

#[test]
fn the_bytes_of_offending_rows_are_capped_and_their_count_is_exact() {
    let (db, _monitor) = Db::monitored("CREATE TABLE t (id int PRIMARY KEY, n int, note text)");
    EVERY_STRATEGY[..2].iter().for_each(|(name, query)| db.forbid(name, query));
    let stored_mb = "SELECT max(bytes) >> 20 FROM (SELECT sum(octet_length(data::text)) \
         FROM invariant.violations GROUP BY invariant) rule(bytes)";
    // In pieces, each of which would fit.
    for piece in 0..3 {
        db.change(&format!(
            "INSERT INTO t SELECT {piece} * 150 + i, -1, repeat('x', 100000) \
             FROM generate_series(1, 150) i"
        ));
    }
    assert_eq!(db.text(VERDICTS), "violated|450");
    assert!((28..=32).contains(&db.number(stored_mb)));
    assert_has(&db.status("stream", "reason"), "32 MB");

    db.change("DELETE FROM t WHERE id > 2");
    db.agrees("going back under the cap");
    assert_eq!(db.status("stream", "strategy"), "stream");
    db.change("UPDATE t SET note = repeat('y', 40000000) WHERE id = 1");
    assert_eq!((db.text(VERDICTS), db.number(stored_mb)), ("violated|2".into(), 0));
}

#[test]
fn a_rule_keeps_its_author_s_interval_style() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, span interval); SET IntervalStyle = sql_standard",
    );
    // In this style the sign is that of the hours too.
    db.forbid("r", "SELECT id, span FROM t WHERE span = '-1 2:00:00'");
    db.run(
        "SELECT invariant.require('held', $$SELECT FROM t WHERE id = $1 \
         AND span = '-1 2:00:00'$$, params => '{id}')",
    );
    db.run("INSERT INTO t VALUES (1, '-1 day -2 hours'), (2, '-1 day +2 hours')");
    db.agrees("an insert");
    assert_eq!(
        db.session("monitor").text(r#"SELECT ok FROM invariant.hold('held', '{"id": 1}')"#),
        "t"
    );
    assert_has(&db.cli(&["check"]).out, "-1 2:00:00");
}

#[test]
fn a_name_that_only_newer_servers_reserve_is_no_obstacle() {
    let (db, _monitor) = Db::monitored(
        r#"CREATE TABLE "system_user" (id int PRIMARY KEY, "system_user" text, "json_table" int)"#,
    );
    db.forbid(
        "r",
        r#"SELECT id, "system_user" FROM "system_user" WHERE "system_user" = 'system_user' AND "json_table" > 0"#,
    );
    db.run(r#"INSERT INTO "system_user" VALUES (1, 'system_user', 1), (2, current_user, 1)"#);
    db.agrees("an insert");
    assert_eq!(db.status("r", "strategy, reason"), "stream|");
}

#[test]
fn a_rule_keeps_each_setting_that_changes_its_meaning() {
    let (db, _monitor) = Db::monitored(
        "CREATE EXTENSION pg_trgm; CREATE TABLE note (id int PRIMARY KEY, body text)",
    );
    let queries = [
        (
            "stems",
            "default_text_search_config",
            ["simple", "english"],
            "to_tsvector(body) @@ 'run'",
        ),
        ("nulls", "transform_null_equals", ["off", "on"], "nullif(body, 'running') = NULL"),
        ("alike", "pg_trgm.similarity_threshold", ["0.3", "0.05"], "body % 'rabbit'"),
        ("own", "app.word", ["walking", "running"], "body = current_setting('app.word', true)"),
        ("bytes", "bytea_output", ["hex", "escape"], "body::bytea::text = body"),
    ];
    for (name, setting, values, condition) in queries {
        for (value, suffix) in values.into_iter().zip(["_not", ""]) {
            db.session("monitor").run(&format!(
                "SET {setting} = '{value}';
                 SELECT invariant.forbid('{name}{suffix}', $$SELECT id FROM note WHERE {condition}$$),
                        invariant.forbid('held_{name}{suffix}', $$SELECT FROM note WHERE {condition}$$,
                                         params => '{{}}')"
            ));
        }
    }
    db.change("INSERT INTO note VALUES (1, 'running')");
    let report = db.cli(&["check"]).out;
    for (name, ..) in queries {
        assert_eq!(
            [db.state(name), db.state(&format!("{name}_not"))],
            ["violated", "ok"],
            "{name}"
        );
        let holds = format!(
            "SELECT a.ok, b.ok FROM invariant.hold('held_{name}') a, invariant.hold('held_{name}_not') b"
        );
        assert_eq!(db.text(&holds), "f|t", "{name}");
    }
    assert!(report.contains("10 rules: 5 ok, 5 violated"), "{report}");
}
