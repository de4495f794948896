use std::{
    cell::RefCell,
    ops::Deref,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
};

use postgres::{Client, NoTls, SimpleQueryMessage};
use serde_json::Value;

use super::{Monitor, Output, Server, pginvariant};

/// A connection that speaks as psql does, and connects again after a restart.
pub struct Session {
    url: String,
    pub client: RefCell<Client>,
}

impl Session {
    pub fn open(url: &str) -> Self {
        Self::try_open(url).unwrap()
    }

    pub fn try_open(url: &str) -> Result<Self, postgres::Error> {
        Ok(Self { url: url.into(), client: RefCell::new(Client::connect(url, NoTls)?) })
    }

    pub fn reconnect(&self) {
        super::until("the server takes connections", || {
            Client::connect(&self.url, NoTls).map(|client| self.client.replace(client)).is_ok()
        });
    }

    /// The last statement's rows, with their columns joined by `|`; or the error's SQLSTATE and
    /// text.
    pub fn try_rows(&self, sql: &str) -> Result<Vec<String>, String> {
        let messages = self.client.borrow_mut().simple_query(sql);
        let messages = messages.map_err(|error| {
            error.as_db_error().map_or(error.to_string(), |db| format!("{} {db}", db.code().code()))
        })?;
        let mut rows = Vec::new();
        for message in messages {
            match message {
                SimpleQueryMessage::RowDescription(_) => rows.clear(),
                SimpleQueryMessage::Row(row) => rows.push(
                    (0..row.len()).map(|i| row.get(i).unwrap_or("")).collect::<Vec<_>>().join("|"),
                ),
                _ => {}
            }
        }
        Ok(rows)
    }

    #[track_caller]
    pub fn rows(&self, sql: &str) -> Vec<String> {
        match self.try_rows(sql) {
            Ok(rows) => rows,
            Err(error) => panic!("{error}\nin: {sql}"),
        }
    }

    #[track_caller]
    pub fn run(&self, sql: &str) {
        self.rows(sql);
    }

    #[track_caller]
    pub fn text(&self, sql: &str) -> String {
        self.rows(sql).join("\n")
    }

    #[track_caller]
    pub fn number(&self, sql: &str) -> i64 {
        self.text(sql).parse().unwrap()
    }

    #[track_caller]
    pub fn error(&self, sql: &str) -> String {
        self.try_rows(sql).expect_err(sql)
    }

    #[track_caller]
    pub fn until(&self, condition: &str) {
        super::until(condition, || self.text(&format!("SELECT {condition}")) == "t");
    }

    #[track_caller]
    pub fn sync(&self) {
        self.run(&format!("CALL invariant.sync('{} s')", super::setting("PATIENCE").unwrap_or(90)));
    }

    /// Runs it, and waits for the monitor to have seen it.
    #[track_caller]
    pub fn change(&self, sql: &str) {
        self.run(sql);
        self.sync();
    }

    /// Runs it in one transaction, and gives that transaction's id.
    #[track_caller]
    pub fn commit(&self, sql: &str) -> String {
        self.text(&format!("BEGIN; {sql}; SELECT pg_current_xact_id(); COMMIT"))
    }

    #[track_caller]
    pub fn forbid(&self, name: &str, query: &str) {
        self.change(&format!("SELECT invariant.forbid('{name}', $rule${query}$rule$)"));
    }

    #[track_caller]
    pub fn status(&self, name: &str, columns: &str) -> String {
        self.text(&format!("SELECT {columns} FROM invariant.status WHERE name = '{name}'"))
    }

    #[track_caller]
    pub fn state(&self, name: &str) -> String {
        self.status(name, "state")
    }

    /// Waits without a `sync`, which would bring work forward.
    #[track_caller]
    pub fn until_state(&self, name: &str, state: &str) {
        self.until(&format!("state = '{state}' FROM invariant.status WHERE name = '{name}'"));
    }

    /// The types of a rule's events, without their prefix.
    pub fn history(&self, name: &str) -> String {
        self.text(&format!(
            "SELECT string_agg(split_part(type, '.', 2), ' ' ORDER BY id) \
             FROM invariant.events WHERE invariant = '{name}'"
        ))
    }

    #[track_caller]
    pub fn last_event(&self, kind: &str) -> Value {
        let data = self.text(&format!(
            "SELECT data FROM invariant.events WHERE type = '{kind}' ORDER BY id DESC LIMIT 1"
        ));
        serde_json::from_str(&data).unwrap_or_else(|_| panic!("there is no {kind}"))
    }

    /// Runs a statement that will block, on a thread and a connection of its own.
    pub fn in_background(&self, sql: &str) -> std::thread::JoinHandle<Result<Vec<String>, String>> {
        let session = Self::open(&self.url);
        let sql = sql.to_owned();
        std::thread::spawn(move || session.try_rows(&sql))
    }

    /// Returns once the monitor has run its errands, and no delivery is pending.
    #[track_caller]
    pub fn until_told(&self) {
        self.sync();
        self.until(
            "NOT invariant._has_errands() \
             AND NOT EXISTS (SELECT FROM invariant.deliveries WHERE state = 'pending')",
        );
    }

    pub fn gaps(&self) -> i64 {
        self.number("SELECT count(*) FROM invariant.events WHERE type = 'monitor.gap'")
    }

    /// The warnings that a statement gives.
    pub fn warnings(&self, sql: &str) -> String {
        let said = Arc::new(std::sync::Mutex::new(String::new()));
        let mut config = self.url.parse::<postgres::Config>().unwrap();
        let heard = said.clone();
        config.notice_callback(move |notice| heard.lock().unwrap().push_str(notice.message()));
        config.connect(NoTls).unwrap().batch_execute(sql).unwrap();
        said.lock().unwrap().clone()
    }

    pub fn published(&self) -> String {
        self.text(
            "SELECT string_agg(tablename, ' ' ORDER BY tablename) \
             FROM pg_publication_tables WHERE pubname = 'pginvariant'",
        )
    }

    /// After a `sync`, every standing rule has the state and the rows that its own query gives.
    #[track_caller]
    pub fn agrees(&self, context: &str) {
        self.sync();
        let wrong = self.text("SELECT oracle.disagreements()");
        assert!(wrong.is_empty(), "after {context}:\n{wrong}");
    }
}

/// A fresh database with our schema in it. It is a session as its owner, the monitor's role.
pub struct Db {
    pub server: Arc<Server>,
    pub name: String,
    session: Session,
}

impl Db {
    pub fn new(schema: &str) -> Self {
        Self::on(Server::shared(), schema)
    }

    pub fn on(server: Arc<Server>, schema: &str) -> Self {
        let db = Self::bare(server, "");
        db.cli(&["install"]).succeeded();
        db.run(schema);
        db
    }

    /// Without our schema.
    pub fn bare(server: Arc<Server>, options: &str) -> Self {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("db{}", COUNT.fetch_add(1, Ordering::Relaxed));
        server
            .admin()
            .run(&format!("CREATE DATABASE {name} OWNER monitor TEMPLATE template0 {options}"));
        let db = Self { session: Session::open(&server.url("monitor", &name)), server, name };
        db.run(include_str!("oracle.sql"));
        db
    }

    /// With a monitor that has caught up.
    pub fn monitored(schema: &str) -> (Self, Monitor) {
        let db = Self::new(schema);
        let monitor = db.monitor();
        (db, monitor)
    }

    pub fn url(&self) -> String {
        self.server.url("monitor", &self.name)
    }

    /// Names both hosts, so that a monitor can follow a failover.
    pub fn url_with(&self, standby: &Server) -> String {
        let ports = format!("{},{}", self.server.port, standby.port);
        format!("host=127.0.0.1,127.0.0.1 port={ports} user=monitor dbname={}", self.name)
    }

    pub fn url_through(&self, port: u16) -> String {
        format!("postgres://monitor@127.0.0.1:{port}/{}", self.name)
    }

    pub fn cli_as(&self, user: &str, args: &[&str]) -> Output {
        Output::of(pginvariant().args(args).args(["-d", &self.server.url(user, &self.name)]))
    }

    /// One of Postgres's client programs, on this database.
    pub fn client(&self, program: &str, user: &str, args: &[&str]) -> Output {
        Output::of(
            self.server.client(program).args(["-d", &self.server.url(user, &self.name)]).args(args),
        )
    }

    pub fn session(&self, user: &str) -> Session {
        Session::open(&self.server.url(user, &self.name))
    }

    pub fn monitor(&self) -> Monitor {
        self.monitor_with(&[])
    }

    pub fn monitor_with(&self, args: &[&str]) -> Monitor {
        let monitor = Monitor::start(&self.url(), args);
        monitor.until_logged("monitoring slot");
        self.sync();
        monitor
    }

    /// Commands then plan as they would beside such a monitor.
    pub fn run_once_without_old_values(&self) {
        self.monitor_with(&["--old-values", "off"]).terminate();
    }

    pub fn cli(&self, args: &[&str]) -> Output {
        Output::of(pginvariant().args(args).args(["-d", &self.url()]))
    }

    /// Runs the program in a folder, so that its messages have short paths.
    pub fn cli_in(&self, folder: &tempfile::TempDir, args: &[&str]) -> Output {
        Output::of(pginvariant().current_dir(folder).args(args).args(["-d", &self.url()]))
    }

    /// Returns once the statistics have all that this session and any backend that has ended did.
    /// A backend hands in its counters when it ends, so this session is a new one afterwards.
    pub fn hand_in_statistics(&self) {
        let former = self.number("SELECT pg_backend_pid()");
        self.reconnect();
        self.until(&format!("NOT EXISTS (SELECT FROM pg_stat_activity WHERE pid = {former})"));
        // Version 14 shows them only after a while, but in order. So they are there once a later
        // scan is, of a table that nothing else reads.
        let scans = "pg_stat_get_numscans('pg_largeobject_metadata'::regclass)";
        let before = self.number(&format!("SELECT {scans}"));
        self.session("monitor").run("TABLE pg_largeobject_metadata");
        self.until(&format!("{scans} > {before}"));
    }

    pub fn slot(&self) -> String {
        self.text("SELECT slot_name FROM pg_replication_slots WHERE database = current_database()")
    }
}

impl Deref for Db {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl Drop for Db {
    /// Slots are few, so they are given back.
    fn drop(&mut self) {
        let Ok(admin) = Session::try_open(&self.server.url("postgres", "postgres")) else { return };
        let ours = format!("FROM pg_replication_slots WHERE database = '{}'", self.name);
        admin
            .try_rows(&format!("SELECT pg_terminate_backend(active_pid, 5000) {ours} AND active"))
            .ok();
        admin.try_rows(&format!("SELECT pg_drop_replication_slot(slot_name) {ours}")).ok();
    }
}
