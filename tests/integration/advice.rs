//! What `doctor` and `explain` advise must be safe to follow, and worth it.

use crate::{
    events::T,
    support::{Db, assert_has},
};

fn advised_indexes(db: &Db) -> Vec<String> {
    db.cli(&["doctor"])
        .succeeded()
        .lines()
        .filter(|line| line.contains("CREATE INDEX"))
        .map(|line| line.trim().into())
        .collect()
}

#[test]
fn no_advised_index_makes_a_write_fail() {
    let db = Db::new(&format!(
        "{T}; CREATE TABLE settings (name text PRIMARY KEY, value text, amount numeric, share \
         int, doc jsonb, code varchar(8))"
    ));
    for (name, query) in [
        (
            "cast",
            "SELECT id FROM t WHERE id IN (SELECT value::int FROM settings WHERE name = 'gain')",
        ),
        (
            "divided",
            "SELECT id FROM t WHERE id IN (SELECT 100 / share FROM settings WHERE share > 0)",
        ),
        ("long", "SELECT value FROM settings GROUP BY value HAVING count(*) > 1"),
        ("lowered", "SELECT lower(note) FROM t GROUP BY 1 HAVING count(*) > 1"),
        ("number", "SELECT amount FROM settings GROUP BY amount HAVING count(*) > 1"),
        ("field", "SELECT doc ->> 'a' FROM settings GROUP BY 1 HAVING count(*) > 1"),
        ("short", "SELECT code FROM settings GROUP BY code HAVING count(*) > 1"),
    ] {
        db.run(&format!("SELECT invariant.forbid('{name}', $${query}$$)"));
    }
    let indexes = advised_indexes(&db);
    indexes.iter().for_each(|sql| db.run(sql));
    assert_eq!(indexes.len(), 5, "{indexes:#?}");
    assert_has(&indexes.concat(), r#"ON public.settings ("code")"#);
    assert_eq!(advised_indexes(&db), Vec::<String>::new());

    let long = "(SELECT string_agg(md5(i::text), '') FROM generate_series(1, 1000) i)";
    db.run(&format!(
        "INSERT INTO t VALUES (1, 1, {long});
         INSERT INTO settings VALUES ('currency', 'EUR', 0, 0, '[]', 'x'),
             ('terms', {long}, translate({long}, 'abcdef', '123456')::numeric, 0, \
             jsonb_build_object('a', {long}), 'y')"
    ));
}

#[test]
fn indexes_are_ranked_by_the_rows_they_save_and_none_is_on_a_column_of_few_values() {
    let db = Db::new(
        "CREATE TABLE a_small AS SELECT i AS id, i / 2 AS owner FROM generate_series(1, 500) i;
         CREATE TABLE b_large AS SELECT i AS id, i / 2 AS owner, i % 3 AS status, i > 5 AS flag \
         FROM generate_series(1, 50000) i;
         ALTER TABLE a_small ADD PRIMARY KEY (id); ALTER TABLE b_large ADD PRIMARY KEY (id)",
    );
    for (table, column) in
        [("a_small", "owner"), ("b_large", "status"), ("b_large", "flag"), ("b_large", "owner")]
    {
        db.run(&format!(
            "SELECT invariant.forbid('{table}_{column}', 'SELECT {column} FROM {table} GROUP BY 1 \
             HAVING sum(id) < 0')"
        ));
    }
    let expected = ["b_large", "a_small"]
        .map(|table| format!("CREATE INDEX CONCURRENTLY ON public.{table} (\"owner\");"));
    assert_eq!(advised_indexes(&db), expected);
    db.run("ANALYZE a_small, b_large");
    assert_eq!(advised_indexes(&db), expected);
    assert!(!db.cli(&["explain", "b_large_status"]).succeeded().contains("CREATE INDEX"));

    db.run("DELETE FROM a_small WHERE id > 7; UPDATE a_small SET owner = id % 3; ANALYZE a_small");
    assert_eq!(advised_indexes(&db), expected[..1]);
}

#[test]
fn a_full_identity_is_not_set_where_another_publication_s_column_list_would_then_refuse_updates() {
    let db = Db::new(T);
    let columns = if db.server.major() >= 15 { "(id, n)" } else { "" };
    db.run(&format!(
        "CREATE PUBLICATION theirs FOR TABLE t {columns}; \
         SELECT invariant.forbid('r', 'SELECT n FROM t GROUP BY n')"
    ));
    db.cli(&["doctor", "--fix"]).succeeded();
    db.run("INSERT INTO t VALUES (1); UPDATE t SET n = 1");
}

#[test]
fn an_author_is_told_how_the_monitor_watches_a_rule_and_not_how_it_would_itself() {
    let db = Db::new(T);
    db.run_once_without_old_values();
    db.run("SELECT invariant.allow('app', 'author')");
    db.session("app")
        .run("SELECT invariant.forbid('r', 'SELECT n FROM t GROUP BY n HAVING count(*) > 1')");
    assert_eq!(
        db.cli_as("app", &["explain", "r"]).succeeded(),
        db.cli(&["explain", "r"]).succeeded()
    );
    let report = db.cli_as("app", &["doctor"]).succeeded();
    assert_has(&report, "ALTER TABLE public.t REPLICA IDENTITY FULL;");
    assert!(!report.contains("another role") && !report.contains("problem"), "{report}");
}
