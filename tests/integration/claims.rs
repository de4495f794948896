//! A stored row is a claim, as a verdict is: it must have been true at some moment.

use crate::support::Db;

#[test]
fn a_split_rule_stores_no_row_that_was_never_in_its_result() {
    let (db, _monitor) = Db::monitored(
        "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, -1), (2, 0), (9, -1)",
    );
    db.forbid("first", "SELECT id FROM t WHERE n < 0 ORDER BY id LIMIT 1");
    db.forbid("count", "SELECT count(*) FROM t WHERE n < 0 HAVING count(*) > 0");
    db.run(
        "CREATE TABLE ever (data jsonb);
         CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
         AS 'BEGIN INSERT INTO public.ever VALUES (new.data); RETURN NULL; END';
         CREATE TRIGGER note AFTER INSERT OR UPDATE ON invariant.view_row
         FOR EACH ROW EXECUTE FUNCTION note()",
    );
    for round in 0..601 {
        db.run(&format!(
            "UPDATE t SET n = -1 - n WHERE id < 3; SELECT pg_sleep({} / 2e3)",
            round % 7
        ));
    }
    db.agrees("the updates");
    let stored = db.rows("SELECT DISTINCT data FROM ever");
    let is_true = |row: &String| [r#"{"id": 1}"#, r#"{"id": 2}"#].contains(&&**row);
    assert!(!stored.is_empty() && stored.iter().all(is_true), "{stored:?}");
}
