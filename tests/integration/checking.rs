//! `invariant.check` inside a transaction, and tags that need nothing of ours.

use crate::support::{Db, Server, assert_has};

const STOCK: &str = "
    CREATE TABLE stock (id int PRIMARY KEY, n int NOT NULL);
    INSERT INTO stock VALUES (1, 5), (2, 5);
    SELECT invariant.forbid('negative', 'SELECT id, n FROM stock WHERE n < 0');
    SELECT invariant.assert('some_left', '(SELECT max(n) FROM stock) > 0')";
const CHECK: &str = "SELECT * FROM invariant.check()";

#[test]
fn it_sees_the_caller_s_own_writes_and_leaves_it_able_to_write_under_its_own_settings() {
    let db = Db::new(STOCK);
    assert_eq!(db.text(CHECK), "");
    db.run("BEGIN; UPDATE stock SET n = 1 - id; SET LOCAL search_path = ''; SET LOCAL TimeZone = 'Asia/Tokyo'");
    assert_eq!(
        db.rows(CHECK),
        [r#"negative|{"n": -1, "id": 2}|{"n": -1, "id": 2}"#, r#"some_left||{"row_count": 0}"#]
    );
    assert_eq!(db.text("SELECT invariant FROM invariant.check('{some_left}')"), "some_left");
    assert_eq!(
        db.text("SELECT current_setting('TimeZone'), current_setting('row_security')"),
        "Asia/Tokyo|on"
    );
    db.run("UPDATE public.stock SET n = 1");
    assert_eq!(db.text(CHECK), "");
    db.run("COMMIT");
}

#[test]
fn it_gives_the_monitor_s_keys_and_leaves_out_what_is_acknowledged_or_allowed() {
    let (db, monitor) = Db::monitored(STOCK);
    db.change(
        "SELECT invariant.forbid('pairs', 'SELECT a.id, b.id FROM stock a, stock b WHERE a.n < b.n - 100');
         SELECT invariant.forbid('few', 'SELECT FROM stock WHERE n < 0', at_most => 2);
         UPDATE stock SET n = -200 WHERE id = 1",
    );
    assert_eq!(
        db.rows(CHECK),
        db.rows("SELECT invariant, key, data FROM invariant.violations WHERE invariant <> 'few' ORDER BY 1")
    );
    db.change("SELECT invariant.acknowledge('negative'), invariant.pause('pairs')");
    monitor.terminate();
    db.run("UPDATE stock SET n = -3 WHERE id = 1; INSERT INTO stock VALUES (3, -1)");
    assert_eq!(db.text(CHECK), r#"negative|{"id": 3}|{"n": -1, "id": 3}"#);
    db.run("INSERT INTO stock VALUES (4, -1)");
    assert_eq!(db.number("SELECT count(*) FROM invariant.check('{few,pairs}')"), 3);
}

#[test]
fn nothing_to_check_is_an_error_and_so_is_a_rule_that_writes_or_would_see_only_some_rows() {
    let db = Db::new(STOCK);
    db.run(
        "CREATE SEQUENCE calls; CREATE FUNCTION sly() RETURNS bigint STABLE LANGUAGE sql RETURN nextval('calls');
         SELECT invariant.forbid('sly', 'SELECT FROM stock WHERE sly() < 0'), invariant.forbid_change('final', 'stock');
         SELECT invariant.allow('app', 'reader')",
    );
    assert_has(
        &db.error("SELECT invariant.check('{negative,nope}')"),
        "there is no invariant \"nope\"",
    );
    assert_has(&db.error("SELECT invariant.check('{final}')"), "there is no rule to check");
    assert_has(&db.error(CHECK), "25006 ERROR: invariant \"sly\" cannot be evaluated");

    let (app, check) = (db.session("app"), "SELECT * FROM invariant.check('{negative}')");
    assert_has(&app.error(check), "42501");
    db.run("GRANT SELECT ON stock TO app; UPDATE stock SET n = -1");
    assert_eq!(app.rows(check).len(), 2);
    db.run("ALTER TABLE stock ENABLE ROW LEVEL SECURITY");
    assert_has(&app.error(check), "row-level security");
}

#[test]
fn any_role_can_tag_a_transaction_with_a_message_in_any_encoding() {
    for encoding in ["UTF8", "LATIN1"] {
        let db = Db::bare(Server::shared(), &format!("ENCODING {encoding} LOCALE 'C'"));
        let _monitor = db.monitor();
        db.change(&format!("{STOCK}; GRANT ALL ON stock TO app"));
        db.session("app").run(
            "UPDATE stock SET n = -1 WHERE id = 1; SELECT pg_logical_emit_message(true, 'pginvariant.tag', 'POST /café')",
        );
        db.sync();
        assert_eq!(db.last_event("invariant.violated")["cause"][0]["tag"], "POST /café");
    }
}
