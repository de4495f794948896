//! What must not leave the database: in a dump, in another's stream, or to a sink.

use crate::support::{Db, Receiver, Server, assert_has, expect_warnings};

const SECRET: &str = "whsec_c2VjcmV0c2VjcmV0";
const T: &str =
    "CREATE TABLE t (id int PRIMARY KEY, hash text); ALTER TABLE t REPLICA IDENTITY FULL";

fn add_sink(db: &Db, name: &str, receiver: &Receiver) {
    db.run(&format!("SELECT invariant.add_sink('{name}', '{}', '{SECRET}')", receiver.url));
}

#[test]
fn the_database_s_owner_can_dump_it_and_no_dump_has_a_url_or_a_secret() {
    let db = Db::bare(Server::own(""), "");
    let admin = db.session("postgres");
    admin.run(&format!(
        "DROP SCHEMA oracle CASCADE; ALTER DATABASE {} OWNER TO app; GRANT app TO monitor",
        db.name
    ));
    let owner = db.session("app");
    owner.run(T);
    let _monitor = db.monitor();
    let hook = Receiver::start();
    add_sink(&db, "hook", &hook);
    db.change(
        "SELECT invariant.forbid('r', 'TABLE t', materialize => true); INSERT INTO t VALUES (1)",
    );
    db.until_told();

    let host = db.text("SELECT host FROM invariant.sinks");
    for user in ["app", "postgres"] {
        let dump = db.client("pg_dump", user, &[]).succeeded();
        assert_has(&dump, "invariant.violated");
        assert!(!dump.contains(&SECRET[6..]) && !dump.contains(&host));
    }
    assert_has(&owner.error("TABLE invariant.address"), "permission denied");
    db.run("SELECT invariant.allow('app', 'operator')");
    assert_has(&db.cli_as("app", &["sinks", "--export"]).refused(), "only the owner");

    // Only add_sink knows how to stage a change.
    admin.run(
        r#"SET pginvariant.addresses = '{"present": {}, "next": {}}';
           REFRESH MATERIALIZED VIEW invariant.address"#,
    );
    let call =
        format!("SELECT invariant.add_sink('hook', '{}', '{SECRET}', 'webhook');\n", hook.url);
    assert_eq!(db.cli(&["sinks", "--export"]).succeeded(), call);
}

#[test]
fn no_consumer_of_all_tables_is_sent_a_url_or_a_secret() {
    let db = Db::on(Server::own(""), T);
    let admin = db.session("postgres");
    admin.run("CREATE PUBLICATION everything FOR ALL TABLES");
    admin
        .run("SELECT pg_create_logical_replication_slot(p, p) FROM unnest('{pgoutput}'::text[]) p");
    let hook = Receiver::start();
    add_sink(&db, "hook", &hook);
    let stream = admin.text(
        "SELECT string_agg(encode(data, 'escape'), '') FROM pg_logical_slot_get_binary_changes(
             'pgoutput', NULL, NULL, 'proto_version', '1', 'publication_names', 'everything',
             'messages', 'true')",
    );
    assert_has(&stream, "webhook");
    assert!(!stream.contains(&SECRET[6..]) && !stream.contains("127.0.0.1"));
}

#[test]
fn an_open_add_sink_holds_up_no_view_and_no_other_sink() {
    let (db, _monitor) = Db::monitored(T);
    let hook = Receiver::start();
    add_sink(&db, "hook", &hook);
    db.change("SELECT invariant.test_sink('hook')");
    hook.until_received(1);
    let [reader, deploy] = [(); 2].map(|()| db.session("monitor"));
    reader.run("BEGIN; TABLE invariant.sinks");
    deploy.run(
        "BEGIN; SET lock_timeout = '30s'; SELECT invariant.add_sink('new', 'http://127.0.0.1:1/')",
    );
    db.forbid("r", "SELECT 1");
    hook.until_received(2);
    assert_eq!(db.text("SELECT name, state FROM invariant.sinks"), "hook|ok");
}

#[test]
fn the_values_of_a_forbidden_change_go_to_sinks_only_under_evidence_values() {
    expect_warnings(&["invalid input syntax for type integer"]);
    let (db, _monitor) =
        Db::monitored(&format!("{T}; INSERT INTO t VALUES (77077, 'hash-before')"));
    let receivers = ["webhook", "slack", "pagerduty", "alertmanager"].map(|format| {
        let receiver = Receiver::start();
        receiver.add_as(&db, format, SECRET);
        receiver
    });
    db.change(
        "SELECT invariant.forbid_change(e, 't', 'new.hash <> old.hash', evidence => e)
         FROM unnest('{none,keys,values}'::text[]) e;
         SELECT invariant.forbid_change('fails', 't', 'new.hash::int > 0', '{update}')",
    );
    db.change("UPDATE t SET hash = 'hash-after'");
    let late = Receiver::start();
    add_sink(&db, "late", &late);
    db.until_told();
    for receiver in receivers.iter().chain([&late]) {
        let bodies = Vec::from_iter(receiver.requests().iter().map(|one| one.json.to_string()));
        let having = |text: &str| bodies.iter().filter(|body| body.contains(text)).count();
        assert_eq!(
            (having("hash-before"), having("hash-after"), having("77077")),
            (1, 1, 2),
            "{bodies:#?}"
        );
    }
    assert_eq!(
        db.number("SELECT count(*) FROM invariant.violations WHERE data::text ~ 'hash-after'"),
        3
    );
}
