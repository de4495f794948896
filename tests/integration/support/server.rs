use std::{
    ops::Deref,
    path::PathBuf,
    process::Command,
    sync::{Arc, LazyLock},
};

use super::{
    Session,
    postgres::{self, Postgres},
};

const SETTINGS: &str = "fsync = off\nmax_connections = 300\nmax_wal_senders = 40\nmax_replication_slots = 40\n\
                        max_prepared_transactions = 10\nautovacuum = off\njit = off";

/// Has the role `monitor`, which is no superuser, and the role `app`, which has nothing at all.
pub struct Server(pub Postgres);

impl Server {
    /// For tests that do nothing to the server as a whole.
    pub fn shared() -> Arc<Self> {
        static SHARED: LazyLock<Arc<Server>> = LazyLock::new(|| Server::own(""));
        SHARED.clone()
    }

    pub fn own(settings: &str) -> Arc<Self> {
        Self::prepared(settings, |_| {})
    }

    /// `prepare` sees it before its first start.
    pub fn prepared(settings: &str, prepare: impl FnOnce(&Postgres)) -> Arc<Self> {
        let server = Self::unstarted(postgres::find_binaries().unwrap(), settings);
        prepare(&server);
        server.start_with_roles()
    }

    pub fn unstarted(bin: PathBuf, settings: &str) -> Self {
        Self(Postgres::create(bin, None, &format!("{SETTINGS}\n{settings}")).unwrap())
    }

    pub fn start_with_roles(self) -> Arc<Self> {
        self.start().unwrap();
        self.admin().run("CREATE ROLE monitor LOGIN REPLICATION; CREATE ROLE app LOGIN");
        Arc::new(self)
    }

    /// As 17 for 17.5.
    pub fn major(&self) -> i64 {
        self.admin().number("SHOW server_version_num") / 10_000
    }

    pub fn url(&self, user: &str, database: &str) -> String {
        format!("postgres://{user}@127.0.0.1:{}/{database}", self.port)
    }

    pub fn admin(&self) -> Session {
        Session::open(&self.url("postgres", "postgres"))
    }

    pub fn stop(&self, mode: &str) {
        postgres::run(
            self.command("pg_ctl").args(["-D", "data", "-m", mode, "-w", "-t", "30", "stop"]),
        )
        .unwrap();
    }

    pub fn promote(&self) {
        postgres::run(self.command("pg_ctl").args(["-D", "data", "-w", "promote"])).unwrap();
    }

    pub fn set(&self, name: &str, value: &str) {
        let admin = self.admin();
        admin.run(&format!("ALTER SYSTEM SET {name} = '{value}'"));
        admin.run("SELECT pg_reload_conf()");
        super::until("the setting is in force", || {
            self.admin().text(&format!("SHOW {name}")) == value
        });
    }

    /// A client program. A server that comes without any uses the machine's.
    pub fn client(&self, program: &str) -> Command {
        Command::new(
            Some(self.bin.join(program)).filter(|path| path.exists()).unwrap_or(program.into()),
        )
    }

    /// A copy by `pg_basebackup`, where the server has one of its own version. It is not started.
    pub fn physical_copy(&self) -> Self {
        let copy = Postgres::reserve(self.bin.clone()).unwrap();
        if self.bin.join("pg_basebackup").exists() {
            let url = self.url("postgres", "postgres");
            let args = ["-D", "data", "-c", "fast", "--no-sync", "-d", &url];
            postgres::run(copy.command("pg_basebackup").args(args)).unwrap();
        } else {
            self.stop("fast");
            postgres::run(
                Command::new("cp").arg("-a").arg(self.folder.join("data")).arg(&copy.folder),
            )
            .unwrap();
            self.start().unwrap();
        }
        copy.configure("").unwrap();
        Self(copy)
    }

    pub fn standby(&self) -> Self {
        let standby = self.physical_copy();
        standby.follow(self);
        standby
    }

    /// Starts it as a hot standby.
    pub fn follow(&self, primary: &Self) {
        std::fs::write(self.folder.join("data/standby.signal"), "").unwrap();
        self.configure(&format!(
            "primary_conninfo = 'host=127.0.0.1 port={} user=postgres dbname=postgres'",
            primary.port
        ))
        .unwrap();
        self.start().unwrap();
    }
}

impl Deref for Server {
    type Target = Postgres;

    fn deref(&self) -> &Postgres {
        &self.0
    }
}
