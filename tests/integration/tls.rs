//! Connections as psql makes them, on the replication connection too.

use std::{
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::Path,
};

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};

use crate::support::{Db, Monitor, Output, Server, assert_has, pginvariant};

fn write_private(folder: &Path, name: &str, text: &str) {
    let path = folder.join(name);
    fs::write(&path, text).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    std::os::unix::fs::chown(&path, Some(folder.metadata().unwrap().uid()), None).unwrap();
}

fn params(common_name: &str, hosts: &[&str]) -> CertificateParams {
    let mut params = CertificateParams::new(hosts.iter().map(|host| host.to_string()).collect::<Vec<_>>()).unwrap();
    params.distinguished_name.push(DnType::CommonName, common_name);
    params
}

fn authority(name: &str) -> CertifiedIssuer<'static, KeyPair> {
    let mut params = params(name, &[]);
    params.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    CertifiedIssuer::self_signed(params, KeyPair::generate().unwrap()).unwrap()
}

/// It streams, which takes every kind of connection that the monitor has.
#[track_caller]
fn monitors(db: &Db, args: &[&str], variables: &[(&str, &str)]) {
    let monitor = Monitor::spawn(pginvariant().arg("run").args(args).envs(variables.iter().copied()));
    monitor.until_logged("monitoring slot");
    db.sync();
    assert!(!monitor.log().contains("p@ss"));
    monitor.terminate();
}

#[test]
fn every_way_of_connecting_works_and_every_check_can_fail() {
    let has_ipv6 = std::net::TcpListener::bind("[::1]:0").is_ok();
    let server = Server::prepared("", |server| {
        let (folder, ca) = (&server.folder, authority("ca"));
        for (file, name, hosts) in [("server", "server", &["localhost"][..]), ("client", "by_cert", &[])] {
            let key = KeyPair::generate().unwrap();
            write_private(folder, &format!("{file}.crt"), &params(name, hosts).signed_by(&key, &ca).unwrap().pem());
            write_private(folder, &format!("{file}.key"), &key.serialize_pem());
        }
        write_private(folder, "ca.crt", &ca.pem());
        write_private(folder, "other.crt", &authority("other").pem());
        let rules = "local all all scram-sha-256\nhostssl all by_cert all cert\nhostssl all secure all scram-sha-256\nhostnossl all plain all md5\n\
                     host all postgres,monitor all trust";
        fs::write(folder.join("data/pg_hba.conf"), rules).unwrap();
        let (folder, addresses) = (folder.display(), if has_ipv6 { "127.0.0.1, ::1" } else { "127.0.0.1" });
        let files = format!(
            "ssl_cert_file = '{folder}/server.crt'\nssl_key_file = '{folder}/server.key'\nssl_ca_file = '{folder}/ca.crt'"
        );
        server
            .configure(&format!(
                "ssl = on\n{files}\nunix_socket_directories = '{folder}'\nlisten_addresses = '{addresses}'"
            ))
            .unwrap();
    });
    let db = Db::on(server, "");
    db.server.admin().run(
        "CREATE ROLE by_cert LOGIN REPLICATION IN ROLE monitor; CREATE ROLE secure LOGIN REPLICATION IN ROLE monitor PASSWORD 'p@ss: /w''rd';
         SET password_encryption = md5; CREATE ROLE plain LOGIN REPLICATION IN ROLE monitor PASSWORD 'p@ss: /w''rd'",
    );
    let (folder, port, name) = (db.server.folder.display().to_string(), db.server.port.to_string(), &db.name);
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
            "host=localhost hostaddr=127.0.0.1 port={port} dbname={name} user=by_cert sslmode=verify-full {ca} sslcert={folder}/client.crt sslkey={folder}/client.key"
        ),
        format!(r"host={folder}/nothing,{folder} port={port} dbname={name} user=secure password='p@ss: /w\'rd'"),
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
        &[("HOME", &folder), ("PGHOST", "127.0.0.1"), ("PGPORT", &port), ("PGUSER", "secure"), ("PGDATABASE", name)],
    );
    monitors(&db, &["-d", name], &[("HOME", &folder), ("PGSERVICE", "shop")]);
    monitors(&db, &[], &[("DATABASE_URL", &working[0])]);

    for (url, cause) in [
        (url("secure", "127.0.0.1", &format!("sslmode=verify-full&{ca}")), "NotValidForName"),
        (url("secure", "localhost", &format!("sslmode=verify-ca&sslrootcert={folder}/other.crt")), "UnknownIssuer"),
        (url("secure", "localhost", &format!("sslmode=require&sslrootcert={folder}/other.crt")), "UnknownIssuer"),
        (url("secure", "localhost", "sslmode=verify-full"), "root certificate"),
        (url("secure", "localhost", "sslmode=disable"), "pg_hba.conf"),
        (url("monitor", "localhost", "channel_binding=require"), "channel binding"),
        (url("by_cert", "localhost", "sslmode=require"), "certificate"),
        (format!("{}?sslmode=require", Server::shared().url("monitor", "postgres")), "does not offer TLS"),
    ] {
        let refusal = Output::of(pginvariant().args(["run", "-d", &url])).refused();
        assert_has(&refusal, cause);
        assert!(!refusal.contains("p@ss") && !refusal.contains("p%40ss"));
    }
}

#[test]
fn a_self_signed_certificate_that_has_only_a_common_name_verifies_against_itself() {
    let server = Server::prepared("ssl = on", |server| {
        let own = authority("localhost");
        write_private(&server.folder.join("data"), "server.crt", &own.pem());
        write_private(&server.folder.join("data"), "server.key", &own.key().serialize_pem());
    });
    let db = Db::on(server, "");
    let url = format!("{}?sslmode=verify-full&sslrootcert={}/data/server.crt", db.url(), db.server.folder.display());
    monitors(&db, &["-d", &url.replace("127.0.0.1", "localhost")], &[]);
    assert_has(&Output::of(pginvariant().args(["run", "-d", &url])).refused(), "NotValidForName");
}
