//! Connections as psql makes them, on the replication connection too.

use std::{
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::Path,
};

use crate::support::{Certified, Db, Monitor, Output, Server, assert_has, pginvariant};

fn write_private(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    fs::write(&path, text).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    std::os::unix::fs::chown(&path, Some(folder.metadata().unwrap().uid()), None).unwrap();
}

/// It streams, which takes every kind of connection that the monitor has.
#[track_caller]
fn monitors(db: &Db, args: &[&str], variables: &[(&str, &str)]) {
    let monitor =
        Monitor::spawn(pginvariant().arg("run").args(args).envs(variables.iter().copied()));
    monitor.until_logged("monitoring slot");
    db.sync();
    assert!(!monitor.log().contains("p@ss"));
    monitor.terminate();
}

#[test]
fn every_way_of_connecting_works_and_every_check_can_fail() {
    let has_ipv6 = std::net::TcpListener::bind("[::1]:0").is_ok();
    let server = Server::prepared("", |server| {
        let folder = &server.folder;
        let ca = Certified::authority("ca");
        for (file, name, host) in
            [("server", "server", Some("localhost")), ("client", "by_cert", None)]
        {
            let own = ca.issue(name, host);
            write_private(folder, &format!("{file}.crt"), &own.pem());
            write_private(folder, &format!("{file}.key"), &own.key_pem());
        }
        write_private(folder, "ca.crt", &ca.pem());
        write_private(folder, "other.crt", &Certified::authority("other").pem());
        let rules = "local all all scram-sha-256\nhostssl all by_cert all cert\nhostssl all \
             secure all scram-sha-256\nhostnossl all plain all md5\n\
                     host all postgres,monitor all trust";
        fs::write(folder.join("data/pg_hba.conf"), rules).unwrap();
        let folder = folder.display();
        let addresses = if has_ipv6 { "127.0.0.1, ::1" } else { "127.0.0.1" };
        let files = format!(
            "ssl_cert_file = '{folder}/server.crt'\nssl_key_file = \
             '{folder}/server.key'\nssl_ca_file = '{folder}/ca.crt'"
        );
        server
            .configure(&format!(
                "ssl = on\n{files}\nunix_socket_directories = '{folder}'\nlisten_addresses = \
                 '{addresses}'"
            ))
            .unwrap();
    });
    let db = Db::on(server, "");
    db.server.admin().run(
        "CREATE ROLE by_cert LOGIN REPLICATION IN ROLE monitor; \
         CREATE ROLE secure LOGIN REPLICATION IN ROLE monitor PASSWORD 'p@ss: /w''rd';
         SET password_encryption = md5; \
         CREATE ROLE plain LOGIN REPLICATION IN ROLE monitor PASSWORD 'p@ss: /w''rd'",
    );
    let folder = db.server.folder.display().to_string();
    let port = db.server.port.to_string();
    let name = &db.name;
    let url = |user: &str, host: &str, query: &str| {
        format!("postgresql://{user}:p%40ss%3A%20%2Fw'rd@{host}:{port}/{name}?{query}")
    };
    let ca = format!("sslrootcert={folder}/ca.crt");

    let mut working = vec![
        url("secure", "localhost", &format!("sslmode=verify-full&channel_binding=require&{ca}")),
        url("secure", "127.0.0.1", &format!("sslmode=verify-ca&{ca}")),
        url("secure", "127.0.0.1", "sslmode=require"),
        url("secure", "127.0.0.1", "sslmode=allow"),
        url("plain", "127.0.0.1", "sslmode=prefer"),
        url("plain", "127.0.0.1", "sslmode=disable"),
        url("secure", &folder.replace('/', "%2F"), ""),
        format!(
            "host=localhost hostaddr=127.0.0.1 port={port} dbname={name} user=by_cert \
             sslmode=verify-full {ca} sslcert={folder}/client.crt sslkey={folder}/client.key"
        ),
        format!(
            r"host={folder}/nothing,{folder} port={port} dbname={name} user=secure password='p@ss: /w\'rd'"
        ),
    ];
    working.extend(has_ipv6.then(|| url("secure", "[::1]", "")));
    working.iter().for_each(|url| monitors(&db, &["-d", url], &[]));

    write_private(
        &db.server.folder,
        ".pgpass",
        &format!("\u{feff}*:1:*:*:wrong\r\n127.0.0.1:{port}:*:secure:p@ss\\: /w'rd\r\n"),
    );
    write_private(
        &db.server.folder,
        ".pg_service.conf",
        &format!("[shop]\nuser=secure\nport={port}\nhost=127.0.0.1\n"),
    );
    monitors(
        &db,
        &[],
        &[
            ("HOME", &folder),
            ("PGHOST", "127.0.0.1"),
            ("PGPORT", &port),
            ("PGUSER", "secure"),
            ("PGDATABASE", name),
        ],
    );
    monitors(&db, &["-d", name], &[("HOME", &folder), ("PGSERVICE", "shop")]);
    for name in [".pgpass", ".pg_service.conf"] {
        let file = std::path::Path::new(&folder).join(name);
        let latin_1 = b"# caf\xe9\n".to_vec();
        std::fs::write(&file, [std::fs::read(&file).unwrap(), latin_1].concat()).unwrap();
    }
    monitors(&db, &["-d", name], &[("HOME", &folder), ("PGSERVICE", "shop")]);
    monitors(&db, &[], &[("DATABASE_URL", &working[0])]);

    for (url, cause) in [
        (
            url("secure", "127.0.0.1", &format!("sslmode=verify-full&{ca}")),
            "does not match the host name",
        ),
        (
            url(
                "secure",
                "localhost",
                &format!("sslmode=verify-ca&sslrootcert={folder}/other.crt"),
            ),
            "certificate chain",
        ),
        (
            url("secure", "localhost", &format!("sslmode=require&sslrootcert={folder}/other.crt")),
            "certificate chain",
        ),
        (url("secure", "localhost", "sslmode=verify-full"), "root certificate"),
        (url("secure", "localhost", "sslmode=disable"), "pg_hba.conf"),
        (url("monitor", "localhost", "channel_binding=require"), "channel binding"),
        (url("by_cert", "localhost", "sslmode=require"), "certificate"),
        (
            format!("{}?sslmode=require", Server::shared().url("monitor", "postgres")),
            "does not offer TLS",
        ),
    ] {
        let refusal = Output::of(pginvariant().args(["run", "-d", &url])).refused();
        assert_has(&refusal, cause);
        assert!(!refusal.contains("p@ss") && !refusal.contains("p%40ss"));
    }
}

#[test]
fn a_self_signed_certificate_that_has_only_a_common_name_verifies_against_itself() {
    let server = Server::prepared("ssl = on", |server| {
        let own = Certified::authority("localhost");
        write_private(&server.folder.join("data"), "server.crt", &own.pem());
        write_private(&server.folder.join("data"), "server.key", &own.key_pem());
    });
    let db = Db::on(server, "");
    let url = format!(
        "{}?sslmode=verify-full&sslrootcert={}/data/server.crt",
        db.url(),
        db.server.folder.display()
    );
    monitors(&db, &["-d", &url.replace("127.0.0.1", "localhost")], &[]);
    assert_has(
        &Output::of(pginvariant().args(["run", "-d", &url])).refused(),
        "does not match the host name",
    );
}

/// As the Postgres manual's section on creating certificates has them made: a root, an intermediate
/// and a server's.
const MANUAL_S_RECIPE: &str = r#"set -e
    printf '[v3_ca]\nbasicConstraints = critical, CA:true\n[ca]\ndefault_ca = own\n[own]\ndatabase = index\ndefault_md = sha256\ndefault_crl_days = 1\n' > settings
    request() { openssl req -new -nodes -out "$1.csr" -keyout "$1.key" -subj "/CN=$2"; }
    request root root; request intermediate intermediate; request server localhost; request client by_cert
    openssl x509 -req -in root.csr -days 9 -extfile settings -extensions v3_ca -signkey root.key -out root.crt
    openssl x509 -req -in intermediate.csr -days 9 -extfile settings -extensions v3_ca -CA root.crt -CAkey root.key -CAcreateserial -out intermediate.crt
    for name in server client; do
        openssl x509 -req -in $name.csr -days 9 -CA intermediate.crt -CAkey intermediate.key -CAcreateserial -out $name.only
        cat $name.only intermediate.crt > $name.crt
    done
    openssl pkey -in client.key -aes256 -passout pass:sesame -out locked.key
    lists() { for by in root intermediate; do openssl ca -config settings -gencrl -cert $by.crt -keyfile $by.key -out "$1/$by.crl"; done; openssl rehash "$1"; }
    mkdir none revoked; touch index; lists none
    openssl ca -config settings -revoke server.only -cert intermediate.crt -keyfile intermediate.key; lists revoked
    chmod 600 ./*.key; chown -R --reference=. ."#;

#[test]
fn certificates_from_the_manual_s_recipe_work_and_fail_where_they_do_for_psql() {
    let server = Server::prepared("", |server| {
        Output::of(
            std::process::Command::new("sh")
                .args(["-c", MANUAL_S_RECIPE])
                .current_dir(&server.folder),
        )
        .succeeded();
        fs::write(
            server.folder.join("data/pg_hba.conf"),
            "hostssl all by_cert all cert\nhost all all all trust",
        )
        .unwrap();
        let files = "ssl_cert_file = '../server.crt'\nssl_key_file = '../server.key'\nssl_ca_file \
             = '../root.crt'";
        server
            .configure(&format!("ssl = on\n{files}\nssl_max_protocol_version = 'TLSv1.2'"))
            .unwrap();
    });
    let db = Db::on(server, "");
    db.server.admin().run("CREATE ROLE by_cert LOGIN REPLICATION IN ROLE monitor");
    let folder = db.server.folder.display();
    let target = |settings: &str| {
        let settings = settings.replace("=./", &format!("={folder}/"));
        format!(
            "host=localhost hostaddr=127.0.0.1 port={} dbname={} user=monitor sslmode=verify-full \
             sslrootcert={folder}/root.crt {settings}",
            db.server.port, db.name
        )
    };
    for (settings, works) in [
        ("", true),
        ("user=by_cert sslcert=./client.crt sslkey=./client.key", true),
        ("user=by_cert sslcert=./client.crt sslkey=./locked.key sslpassword=sesame", true),
        ("user=by_cert sslcert=./client.crt sslkey=./locked.key sslpassword=wrong", false),
        ("sslcrldir=./none", true),
        ("sslcrldir=./revoked", false),
        ("ssl_min_protocol_version=TLSv1.3", false),
        ("host=other", false),
    ] {
        let psql =
            Output::of(db.server.client("psql").args(["-X", "-c", "SELECT", &target(settings)]));
        assert_eq!(psql.code == Some(0), works, "psql with {settings}: {}", psql.err);
        match works {
            true => monitors(&db, &["-d", &target(settings)], &[]),
            false => {
                drop(Output::of(pginvariant().args(["status", "-d", &target(settings)])).refused())
            }
        }
    }

    let without_certificate =
        target("user=by_cert sslcert=./client.crt sslkey=./client.key sslcertmode=disable");
    assert_has(
        &Output::of(pginvariant().args(["status", "-d", &without_certificate])).refused(),
        "certificate",
    );
    let direct = Output::of(pginvariant().args(["status", "-d", &target("sslnegotiation=direct")]));
    assert_eq!(direct.code == Some(0), db.server.major() >= 17, "{}", direct.err);
}
