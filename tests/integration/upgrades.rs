//! What earlier releases stored, and what one monitor leaves to the next.

use crate::support::{Db, Receiver, Server, until};

const T: &str = "CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (1, -1), (2, 2)";

#[test]
fn format_1_opens_with_its_rules_holds_sinks_and_events() {
    let (db, receiver) = (Db::bare(Server::shared(), ""), Receiver::start());
    db.run(T);
    db.run(include_str!("../../sql/migrations/0000_schema.sql"));
    db.run(include_str!("../../sql/migrations/0001_tables.sql"));
    db.run(include_str!("../corpus/format_1.sql"));
    db.run(&format!(
        "UPDATE invariant.sink SET url = '{}'; UPDATE invariant.event SET created_at = now()",
        receiver.url
    ));

    let _monitor = db.monitor();
    assert_eq!((db.state("negative"), db.history("negative")), ("violated".into(), "violated".into()));
    assert_eq!(db.text("SELECT data FROM invariant.violations"), r#"{"id": 1}"#);
    until("the event is delivered", || receiver.requests().iter().any(|request| request.json["data"]["id"] == 1));
    db.change("DELETE FROM t");
    assert_eq!(db.text("SELECT ok, action FROM invariant.reach('trip', 'b')"), "f|retry a");
    assert_eq!(db.text("SELECT ok FROM invariant.hold('there', '{\"id\": 2}')"), "f");
    assert_eq!(db.history("negative"), "violated resolved");
}

#[test]
fn remembered_facts_are_used_only_while_the_catalog_is_as_it_was() {
    let (db, monitor) = Db::monitored(&format!("{T}; CREATE VIEW v AS SELECT * FROM t WHERE n < 0"));
    db.forbid("direct", "SELECT id FROM t WHERE n > 5");
    db.forbid("viewed", "SELECT id FROM v");
    let rewritten = || db.rows("SELECT xmin FROM invariant.rule_facts ORDER BY rule");
    let before = rewritten();
    monitor.terminate();

    db.run("CREATE OR REPLACE VIEW v AS SELECT * FROM t WHERE n > 0");
    let monitor = db.monitor();
    assert_eq!(rewritten().iter().zip(&before).map(|(now, then)| now == then).collect::<Vec<_>>(), [true, false]);
    db.run("INSERT INTO t VALUES (3, 7), (4, -7)");
    db.agrees("a change to the view while no monitor ran");
    monitor.terminate();

    db.run("UPDATE invariant.rule_facts SET facts = 'damaged'; DELETE FROM t WHERE id = 3");
    let _monitor = db.monitor();
    db.agrees("damage to what was remembered");
}
