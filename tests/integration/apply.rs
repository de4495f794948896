//! Rules from a folder.

use crate::support::{Db, Output, Server, assert_has, folder, pginvariant};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int, note text)";
const NEGATIVE: &str = "SELECT id FROM t WHERE n < 0";

fn names(db: &Db) -> String {
    db.text("SELECT string_agg(name, ' ' ORDER BY name) FROM invariant.status")
}

#[test]
fn a_folder_is_added_changed_and_pruned_and_no_other_rule_is_touched() {
    let db = Db::new(&format!("{T}; SELECT invariant.forbid('by_hand', 'SELECT 1')"));
    let files = folder(&[
        (
            "rules/a.sql",
            "-- Note: a comment\n-- Grace: 5s\n-- key: id\n-- description: it's: so\nSELECT id \
             FROM t WHERE n < 0",
        ),
        ("rules/deep/b.sql", "-- kind: require\n-- at_least: 2\nSELECT FROM t"),
        ("rules/c.sql", "-- kind: assert\n-- params: id\n(SELECT n FROM t WHERE id = $1) > 0"),
        ("rules/._a.sql", "\0"),
        ("rules/README.md", "words"),
        ("other/d.sql", NEGATIVE),
    ]);
    let apply = |args: &[&str]| db.cli_in(&files, &[&["apply"], args].concat()).succeeded();
    assert_has(&apply(&["rules", "--dry-run"]), "3 added. This was a dry run");
    assert_eq!(names(&db), "by_hand");
    assert_eq!(
        apply(&["rules/", "other"]),
        "added  a\nadded  c  held: it is watched only while a process holds it\nadded  b\nadded  d\n4 added.\n"
    );
    let stored = "SELECT name, kind, bound, grace, key, description, search_path \
         FROM invariant.definition WHERE name IN ('a', 'b') ORDER BY 1";
    assert_eq!(
        db.rows(stored),
        [
            "a|forbid|0|00:00:05|{id}|it's: so|public, pg_temp",
            "b|require|2|00:00:00|||public, pg_temp"
        ]
    );
    assert_eq!(apply(&["rules", "--prune"]), "3 unchanged.\n");

    std::fs::write(files.path().join("rules/a.sql"), NEGATIVE).unwrap();
    std::fs::remove_file(files.path().join("rules/c.sql")).unwrap();
    assert_eq!(apply(&["rules"]), "changed  a\n1 changed, 1 unchanged.\n");
    assert_has(
        &db.cli_in(&files, &["apply", "rules/a.sql", "--prune"]).refused(),
        "Give the folder",
    );
    assert_eq!(
        apply(&["rules", "--prune", "--source", "rules"]),
        "dropped  c\n1 dropped, 2 unchanged.\n"
    );
    assert_eq!(names(&db), "a b by_hand d");
}

#[test]
fn a_file_gives_the_same_rule_however_it_was_saved() {
    let clean = "-- severity: warning\nSELECT id\nFROM t WHERE note = 'é;\n--'";
    let utf16 = |unit: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).encode_utf16().flat_map(unit).collect()
    };
    let db = Db::new(T);
    db.cli_in(&folder(&[("rules/r.sql", clean)]), &["apply", "rules"]).succeeded();
    for (name, bytes) in [
        ("rules/r.SQL", clean.into()),
        ("rules/r.sql", format!("\u{feff}{clean}\n").into_bytes()),
        ("rules/r.sql", clean.replace('\n', "\r").into()),
        ("rules/r.sql", utf16(u16::to_le_bytes)),
        ("rules/r.sql", utf16(u16::to_be_bytes)),
        ("rules/r.sql", format!("\n/* head */\n{clean} ;; -- the end; really\n/* ; */\n\n").into()),
        ("rules/r.sql", clean.replace("-- severity: warning", "--SEVERITY :  Warning ").into()),
    ] {
        assert_eq!(
            db.cli_in(&folder(&[(name, bytes)]), &["apply", "rules"]).succeeded(),
            "1 unchanged.\n"
        );
    }
}

#[test]
fn an_error_names_its_file_and_line_and_nothing_is_stored() {
    let db = Db::new(T);
    for (text, expected) in [
        (
            &b"-- a comment\nSELECT id,\n  '\xc3\xa9\xc3\xa9\xc3\xa9\xc3\xa9\xc3\xa9\xc3\xa9',\nnope FROM t"[..],
            "z.sql:4: column \"nope\" does not exist",
        ),
        (b"SELECT id\nFORM t x", "z.sql:2: syntax error"),
        (b"SELECT 1;\n\n-- more\nSELECT 2", "z.sql:4: a rule is one statement"),
        (b"SELECT 1,\n'open\n", "z.sql:2: unterminated quoted string"),
        (b"\nDELETE FROM t", "z.sql:2: a rule must be a read-only query"),
        (b"-- kind: assert\ntrue AND\nnope", "z.sql:3: column"),
        (b"-- x\n-- grace: soon\nSELECT 1", "z.sql:2: invalid input syntax for type interval"),
        (b"-- grace: 1s\n-- severity: dire\nSELECT 1", "z.sql:2: severity must be"),
        (b"-- garce: 1s\nSELECT 1", "z.sql:1: there is no option \"garce\"; is it grace?"),
        (b"\n-- at_least: 1\nSELECT 1", "z.sql:2: at_least is no option of the kind forbid"),
        (b"-- nothing\n", "z.sql:1: there is no query"),
        (b"SELECT '\xe9'", "z.sql: its encoding cannot be told"),
        (b"S\0E\0L\0", "z.sql: its encoding cannot be told"),
    ] {
        let files = folder(&[("rules/a.sql", NEGATIVE.as_bytes()), ("rules/z.sql", text)]);
        assert_has(&db.cli_in(&files, &["apply", "rules"]).refused(), &format!("rules/{expected}"));
    }
    let twice = folder(&[("rules/a.sql", NEGATIVE), ("rules/b/a.sql", NEGATIVE)]);
    assert_has(&db.cli_in(&twice, &["apply", "rules"]).refused(), "rules/a.sql and rules/b/a.sql");
    assert_has(&db.cli_in(&twice, &["apply", "nope", "--prune"]).refused(), "nope: No such file");
    assert_eq!(names(&db), "");
}

#[test]
fn what_would_silently_do_nothing_is_a_warning() {
    let text = "-- notify: opps\n-- grace = 5s\n-- colour: red\n-- Note: \
         fine\n-- key columns are fine too\nTABLE t\n-- severity: info";
    let applied = Db::new(T).cli_in(&folder(&[("rules/a.sql", text)]), &["apply", "rules"]);
    let warnings: Vec<&str> =
        applied.err.lines().map(|line| line.split_once("a.sql\" ").unwrap().1).collect();
    assert_eq!(
        warnings,
        ["line=2", "line=3", "line=7", r#"warning="there is no sink \"opps\" yet""#]
    );
    applied.succeeded();
}

#[test]
fn the_first_apply_installs_the_schema_and_an_author_may_apply_too() {
    let db = Db::bare(Server::shared(), "");
    let files = folder(&[("rules/a.sql", NEGATIVE)]);
    db.run(T);
    db.cli_in(&files, &["apply", "rules", "--dry-run"]).succeeded();
    assert_eq!(db.text("SELECT to_regnamespace('invariant')"), "");
    db.cli_in(&files, &["apply", "rules", "--source", "first"]).succeeded();

    let as_app = || {
        Output::of(pginvariant().current_dir(&files).args([
            "apply",
            "rules",
            "-d",
            &db.server.url("app", &db.name),
        ]))
    };
    assert_has(&as_app().refused(), "invariant.allow");
    db.run("SELECT invariant.allow('app', 'holder')");
    assert_has(&as_app().refused(), "as an author");
    db.run("SELECT invariant.allow('app', 'author')");
    assert_has(&as_app().succeeded(), "changed  a  it had been applied from first");
}

#[test]
fn neither_an_empty_folder_nor_another_of_the_same_name_prunes_everything() {
    let db = Db::new(T);
    let files = folder(&[
        ("shop/rules/a.sql", NEGATIVE),
        ("shop/rules/b.sql", NEGATIVE),
        ("billing/rules/c.sql", NEGATIVE),
        ("failed/rules/README.md", ""),
    ]);
    let apply = |args: &[&str]| db.cli_in(&files, &[&["apply"], args].concat());
    apply(&["shop/rules"]).succeeded();
    assert_has(&apply(&["billing/rules", "--prune"]).refused(), "add --source rules");
    apply(&["billing/rules"]).succeeded();
    assert_has(&apply(&["shop/rules", "--prune"]).refused(), "with these: 'c'");
    assert_eq!(names(&db), "a b c");

    apply(&["shop/rules", "--prune", "--source", "rules"]).succeeded();
    std::fs::remove_file(files.path().join("shop/rules/a.sql")).unwrap();
    apply(&["shop/rules", "--prune"]).succeeded();
    let refusal = apply(&["failed/rules", "--prune"]);
    assert_eq!((refusal.code, names(&db)), (Some(2), "b".into()));
    db.run(refusal.err.split("run: ").nth(1).expect("it says what to type"));
    assert_eq!(names(&db), "");
}

#[test]
fn what_only_psql_or_a_word_processor_would_write_is_named() {
    let db = Db::new(T);
    for (text, cause) in [
        ("\\echo checking\nSELECT 1", "a.sql:1: a backslash begins a command of psql"),
        ("SELECT id FROM t\nWHERE n < :limit", "a.sql:2: :limit is a variable of psql"),
        ("SELECT id FROM t\nWHERE n\u{a0}< 0", "a.sql:2: U+00A0 looks like a space"),
    ] {
        let files = folder(&[("rules/a.sql", text)]);
        assert_has(&db.cli_in(&files, &["apply", "rules"]).refused(), cause);
    }
    let sound = "-- noqa: L016\nSELECT (ARRAY[id])[1:n] FROM t WHERE note = '\u{a0}:x \\'";
    let output = db.cli_in(&folder(&[("rules/a.sql", sound)]), &["apply", "rules"]);
    assert_eq!((&*output.err, names(&db)), ("", "a".into()));
}
