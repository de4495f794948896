use std::{
    fs,
    net::TcpStream,
    os::unix::{fs::MetadataExt, process::CommandExt},
    process::Command,
};

use super::{Db, Monitor, postgres::Postgres, until};

/// PgBouncer, in front of a database's server.
pub struct Pooler {
    _process: Monitor,
    place: Postgres,
}

impl Pooler {
    pub fn start(db: &Db, settings: &str) -> Self {
        let place = Postgres::reserve(db.server.bin.clone()).unwrap();
        let config = format!(
            "[databases]\n* = host=127.0.0.1 port={}\n[pgbouncer]\nlisten_addr = \
             127.0.0.1\nlisten_port = {}\n\
             unix_socket_dir =\nauth_type = trust\nauth_file = users\n{settings}",
            db.server.port, place.port
        );
        fs::write(place.folder.join("users"), "\"monitor\" \"\"").unwrap();
        fs::write(place.folder.join("pgbouncer.ini"), config).unwrap();
        let packaged = "/usr/sbin/pgbouncer";
        let mut command =
            Command::new(if fs::exists(packaged).unwrap() { packaged } else { "pgbouncer" });
        command
            .arg("pgbouncer.ini")
            .current_dir(&place.folder)
            .uid(place.folder.metadata().unwrap().uid());
        let _process = Monitor::spawn(&mut command);
        until("the pooler listens", || TcpStream::connect(("127.0.0.1", place.port)).is_ok());
        Self { _process, place }
    }

    pub fn url(&self, db: &Db) -> String {
        db.url_through(self.place.port)
    }
}
