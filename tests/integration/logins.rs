//! libpq's settings are honoured or refused, and a login may be as odd as those that psql takes.

use std::fs;

use crate::{
    events::{ALL_VIOLATED, T, watch_negative},
    support::{
        Db, LOST_CONNECTIONS, Monitor, Output, Server, assert_has, expect_warnings, pginvariant,
        until,
    },
};

fn with_passwords() -> Db {
    let server = Server::prepared("", |server| {
        let rules = "local all all trust\nhost all hashed all scram-sha-256\nhost all plain all \
             password\nhost all all all trust";
        fs::write(server.folder.join("data/pg_hba.conf"), rules).unwrap();
        server
            .configure(&format!("unix_socket_directories = '{}'", server.folder.display()))
            .unwrap();
    });
    Db::on(server, T)
}

#[test]
fn every_demand_on_the_login_is_met_or_refused() {
    let db = with_passwords();
    db.server.admin().run(
        "CREATE ROLE hashed LOGIN IN ROLE monitor PASSWORD 'x'; \
         CREATE ROLE plain LOGIN IN ROLE monitor PASSWORD 'x'",
    );
    let socket = db.server.folder.display().to_string();
    let server_s_user = String::from_utf8(
        std::process::Command::new("stat").args(["-c", "%U", &socket]).output().unwrap().stdout,
    )
    .unwrap();
    for (user, host, variable, value, refusal) in [
        ("hashed", "127.0.0.1", "PGREQUIREAUTH", "scram-sha-256", None),
        ("hashed", "127.0.0.1", "PGREQUIREAUTH", "!password,!none", None),
        ("monitor", "127.0.0.1", "PGREQUIREAUTH", "md5,none", None),
        ("monitor", "127.0.0.1", "PGREQUIREAUTH", "scram-sha-256", Some("require_auth")),
        ("plain", "127.0.0.1", "PGREQUIREAUTH", "!password", Some("require_auth")),
        ("plain", "127.0.0.1", "PGREQUIREAUTH", "password,!md5", Some("require_auth must list")),
        ("monitor", "127.0.0.1", "PGREQUIRESSL", "1", Some("does not offer TLS")),
        ("monitor", "127.0.0.1", "PGGSSENCMODE", "require", Some("PGGSSENCMODE")),
        ("monitor", "127.0.0.1", "PGGSSENCMODE", "prefer", None),
        ("monitor", "127.0.0.1", "PGSSLCERTMODE", "require", Some("PGSSLCERTMODE")),
        ("monitor", "127.0.0.1", "PGSSLNEGOTIATION", "direct", Some("sslmode")),
        ("monitor", "127.0.0.1", "PGTARGETSESSIONATTRS", "standby", Some("target_session_attrs")),
        ("monitor", &socket, "PGREQUIREPEER", server_s_user.trim(), None),
        ("monitor", &socket, "PGREQUIREPEER", "someone_else", Some("requirepeer")),
    ] {
        let target = format!(
            "host={host} port={} dbname={} user={user} password=x",
            db.server.port, db.name
        );
        let output = Output::of(pginvariant().args(["status", "-d", &target]).env(variable, value));
        match refusal {
            Some(cause) => assert_has(&output.refused(), cause),
            None => drop(output.succeeded()),
        }
    }
}

#[test]
fn read_write_passes_over_a_host_that_is_read_only_by_default() {
    let first = Server::own("");
    let second = Server::own("");
    first.set("default_transaction_read_only", "on");
    let hosts = format!(
        "host=127.0.0.1,127.0.0.1 port={},{} user=postgres target_session_attrs=read-write",
        first.port, second.port
    );
    Output::of(pginvariant().args(["install", "-d", &hosts])).succeeded();
    let has_schema =
        |server: &Server| server.admin().text("SELECT to_regnamespace('invariant') IS NOT NULL");
    assert_eq!((has_schema(&first), has_schema(&second)), ("f".into(), "t".into()));
}

/// Hashed here, since only servers from version 16 have `scram_iterations`.
#[test]
fn a_password_that_is_hashed_600_000_times_works() {
    use base64::{Engine, prelude::BASE64_STANDARD as BASE64};
    use openssl::{hash::MessageDigest, pkcs5::pbkdf2_hmac, pkey::PKey, sha::sha256, sign::Signer};
    let mut salted = [0; 32];
    pbkdf2_hmac(b"secret", b"salt", 600_000, MessageDigest::sha256(), &mut salted).unwrap();
    let key = PKey::hmac(&salted).unwrap();
    let sign = |text: &str| {
        let mut signer = Signer::new(MessageDigest::sha256(), &key).unwrap();
        signer.sign_oneshot_to_vec(text.as_bytes()).unwrap()
    };
    let stored_key = BASE64.encode(sha256(&sign("Client Key")));
    let hash = format!(
        "SCRAM-SHA-256$600000:{}${stored_key}:{}",
        BASE64.encode("salt"),
        BASE64.encode(sign("Server Key"))
    );

    let db = with_passwords();
    db.server
        .admin()
        .run(&format!("CREATE ROLE hashed LOGIN REPLICATION IN ROLE monitor PASSWORD '{hash}'"));
    let monitor = Monitor::start(&db.server.url("hashed:secret", &db.name), &[]);
    monitor.until_logged("monitoring slot");
    db.forbid("r", "TABLE t");
}

#[test]
fn a_login_that_takes_on_a_role_cancels_its_refresh_and_replaces_its_slot() {
    expect_warnings(&["has moved past what was stored", "ran into its timeout"]);
    let db = Db::bare(Server::own(""), "");
    db.server.admin().run(
        "ALTER ROLE monitor NOREPLICATION; \
         CREATE ROLE rotated LOGIN REPLICATION NOINHERIT IN ROLE monitor; \
         ALTER ROLE rotated SET role = monitor",
    );
    db.run(T);
    let start = || {
        let monitor = Monitor::start(&db.server.url("rotated", &db.name), &[]);
        monitor.until_logged("monitoring slot");
        monitor
    };
    let monitor = start();
    watch_negative(&db);
    db.sync();
    db.run("SELECT invariant.forbid('slow', 'SELECT pg_sleep(25) FROM t')");
    db.session("postgres")
        .until("EXISTS (SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep')");
    db.run(
        "SET lock_timeout = '10s'; ALTER TABLE t ALTER n TYPE bigint; \
         SELECT invariant.drop('slow')",
    );
    monitor.until_logged("cancelled a refresh");
    db.sync();
    monitor.terminate();

    db.run("UPDATE invariant.progress SET position = '0/1'; UPDATE t SET n = -1");
    let monitor = start();
    db.until(ALL_VIOLATED);
    monitor.terminate();
    db.cli_as("rotated", &["uninstall"]).succeeded();
    assert_eq!(db.slot(), "");
}

#[test]
fn a_running_monitor_waits_out_a_database_that_refuses_it_for_a_while() {
    expect_warnings(LOST_CONNECTIONS);
    let db = Db::on(Server::own(""), T);
    let monitor = db.monitor();
    watch_negative(&db);
    let admin = db.server.admin();
    let name = &db.name;
    for (close, open, complaint) in [
        (
            format!("ALTER DATABASE {name} ALLOW_CONNECTIONS false"),
            format!("ALTER DATABASE {name} ALLOW_CONNECTIONS true"),
            "not currently accepting",
        ),
        (
            "ALTER ROLE monitor NOLOGIN".into(),
            "ALTER ROLE monitor LOGIN".into(),
            "not permitted to log in",
        ),
    ] {
        admin.run(&close);
        admin.run(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity \
             WHERE application_name = 'pginvariant'",
        );
        until("it has been refused", || monitor.log().contains(complaint));
        admin.run(&open);
        db.run("UPDATE t SET n = -n");
        db.agrees(&close);
    }
}
