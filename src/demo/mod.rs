//! `pginvariant demo`: a box office with a real race in it, and the alarm.

pub mod postgres;
mod receiver;

use std::{
    collections::BTreeMap,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::future::try_join_all;
use serde_json::Value;
use tokio::sync::mpsc;
use tokio_util::sync::CancellationToken;

use self::{postgres::Postgres, receiver::Webhook};
use crate::{
    crypto::random_secret,
    error::{Error, Result, within},
    http, monitor,
    notify::EventBlame,
    postgres::{
        catalog::{neighbours::AllTables, schema},
        connect::{Connection, Server, ServerKind, Settings},
    },
    suggest,
    terminal::say,
};

const BUYERS: usize = 8;
const RULE: &str = "\
SELECT invariant.forbid('no_show_is_oversold', $$
  SELECT s.id, s.title, s.seats, count(*) AS sold
  FROM shows s JOIN tickets t ON t.show_id = s.id
  GROUP BY s.id HAVING count(*) > s.seats
$$);";
const REFUND: &str = "DELETE FROM tickets WHERE id IN (SELECT id FROM tickets WHERE show_id = 1 \
     ORDER BY id OFFSET 20);";
const PATIENCE: Duration = Duration::from_secs(20);

/// A transaction's id, and when its `COMMIT` was sent.
type Sale = (String, Instant);

pub async fn run(keep: bool, stop: CancellationToken) -> Result<()> {
    let password = random_secret()?;
    say("Starting a throwaway PostgreSQL...");
    let postgres = Postgres::create(postgres::find_binaries()?, Some(&password), "")?;
    postgres.start()?;

    let url = |user: &str| {
        format!("postgres://{user}:{password}@127.0.0.1:{}/postgres?sslmode=disable", postgres.port)
    };
    let demo = async {
        let (_, admin) =
            Server::find(&Arc::new(Settings::exactly(&url("postgres"))?), ServerKind::Primary)
                .await?;
        let role = format!("CREATE ROLE box_office LOGIN REPLICATION PASSWORD '{password}'");
        admin
            .batch_execute(&format!(
                "{role}; GRANT CREATE ON DATABASE postgres TO box_office; \
                 GRANT ALL ON SCHEMA public TO box_office"
            ))
            .await?;
        let primary = Arc::new(Settings::exactly(&url("box_office"))?);
        let (server, db) = Server::find(&primary, ServerKind::Primary).await?;
        schema::install(&db, AllTables::Refuse).await?;

        let hour = Duration::from_secs(3600);
        let stop = CancellationToken::new();
        let options = monitor::Options {
            primary: primary.clone(),
            replicas: Vec::new(),
            remotes: BTreeMap::new(),
            old_values: true,
            budget: 0.5,
            memory: 16 << 20,
            slot: None,
            all_tables: AllTables::Refuse,
            labels: Default::default(),
            public_url: None,
            query_timeout: Duration::from_secs(30),
            audit_every: hour,
            keep_events: hour,
            keep_holds: hour,
            status: Arc::default(),
        };
        let status = options.status.clone();
        tokio::select! {
            ended = monitor::run(options, stop) => ended,
            ended = async {
                let mut sink = within(PATIENCE, perform(&server)).await?;
                if keep {
                    let listener = http::Listener::bind(Some("127.0.0.1:0"), None).await?;
                    let token = http::Tokens::new(None, None)?;
                    say("");
                    say(format!("Dashboard: {}", token.link(&listener.url())));
                    tokio::spawn(listener.serve(http::router(primary, status, token)));
                    say("Still running; Ctrl-C removes it all. To play:");
                    say(format!("    psql '{}'", url("box_office")));
                    say("    TABLE invariant.status;");
                    say("    INSERT INTO tickets (show_id, buyer) VALUES (1, 'me');");
                    loop {
                        sink.show(&[]).await?;
                    }
                }
                Ok(())
            } => ended,
        }
    };
    let outcome = stop.run_until_cancelled(demo).await.unwrap_or(Ok(()));
    drop(postgres);
    say("");
    say("Stopped and removed the throwaway PostgreSQL.");
    outcome
}

async fn connect(server: &Server) -> Result<Connection> {
    let db = server.connect().await?;
    db.batch_execute("SET search_path = public").await?;
    Ok(db)
}

async fn perform(server: &Server) -> Result<Inbox> {
    let db = connect(server).await?;
    db.batch_execute(include_str!("box_office.sql")).await?;
    let (url, received) = receiver::listen().await?;
    let secret: String =
        db.query_one("SELECT invariant.add_sink('demo', $1)", &[&url]).await?.try_get(0)?;
    let mut sink = Inbox {
        received,
        verifier: standardwebhooks::Webhook::new(&secret)
            .map_err(|error| Error::fatal(error.to_string()))?,
    };

    say("");
    say("1. `pginvariant suggest` reads the box office's tables, and finds what they keep:");
    let suggestions = suggest::survey(&server.connect().await?, &[], PATIENCE).await?.suggestions;
    for found in &suggestions {
        say("");
        say(format!("   {}: it holds for {}.", found.description, found.holds_for()));
        say("");
        found.query.lines().for_each(|line| say(format!("    {line}")));
        db.execute("SELECT invariant.forbid($1, $2)", &[&found.name, &found.query]).await?;
    }

    say("");
    say("2. A rule of your own, as you would type it in psql:");
    say("");
    RULE.lines().for_each(|line| say(format!("    {line}")));
    db.batch_execute(RULE).await?;
    db.batch_execute("CALL invariant.sync()").await?;
    let status = "SELECT name, format('%s, and watched with strategy %s', state, strategy) FROM invariant.status";
    let rules = db.pairs::<String, String>(status, &[]).await?;
    say("");
    rules.iter().for_each(|(name, state)| say(format!("   {name} is {state}.")));

    say("");
    say(format!(
        "3. {BUYERS} buyers race for the last seat of Hamlet. Each checks that it is left, pays, and takes it."
    ));
    let buyers = try_join_all((0..BUYERS).map(|_| connect(server))).await?;
    let sold = try_join_all(buyers.iter().map(look)).await?;
    let sales = try_join_all(
        buyers.iter().zip(sold).zip(1..).map(|((db, sold), buyer)| buy(db, sold, buyer)),
    )
    .await?;
    say(format!("   They bought {} tickets, and no statement failed.", sales.len()));
    sink.show_until("invariant.violated", rules.len(), &sales).await?;

    say("");
    say("4. The repair:");
    say("");
    say(format!("    {REFUND}"));
    db.batch_execute(&format!("BEGIN; SELECT invariant.tag('refund'); {REFUND}")).await?;
    let refund = [commit(&db).await?];
    sink.show_until("invariant.resolved", rules.len(), &[&sales[..], &refund].concat()).await?;
    Ok(sink)
}

/// Gives how many tickets are sold. The check and the sale are in one transaction, which at READ
/// COMMITTED does not keep others from passing the same check.
async fn look(db: &Connection) -> Result<i32> {
    db.batch_execute("BEGIN").await?;
    db.scalar("SELECT tickets_sold FROM shows WHERE id = 1 AND tickets_sold < seats").await
}

async fn buy(db: &Connection, sold: i32, buyer: usize) -> Result<Sale> {
    tokio::time::sleep(Duration::from_millis(fastrand::u64(50..250))).await;
    db.execute(
        "INSERT INTO tickets (show_id, buyer) SELECT 1, $1 FROM invariant.tag('checkout by ' || $1)",
        &[&format!("buyer {buyer}")],
    )
    .await?;
    db.execute("UPDATE shows SET tickets_sold = $1 WHERE id = 1", &[&(sold + 1)]).await?;
    commit(db).await
}

async fn commit(db: &Connection) -> Result<Sale> {
    let sale = (db.scalar("SELECT pg_current_xact_id()::text").await?, Instant::now());
    db.batch_execute("COMMIT").await?;
    Ok(sale)
}

struct Inbox {
    received: mpsc::Receiver<Webhook>,
    verifier: standardwebhooks::Webhook,
}

impl Inbox {
    /// Prints webhooks until so many were of this type.
    async fn show_until(&mut self, kind: &str, mut count: usize, commits: &[Sale]) -> Result<()> {
        while count > 0 {
            count -= usize::from(self.show(commits).await? == kind);
        }
        Ok(())
    }

    /// Prints the next webhook, and gives its type.
    async fn show(&mut self, commits: &[Sale]) -> Result<String> {
        let Webhook { at, headers, body } =
            self.received.recv().await.ok_or_else(|| Error::fatal("the receiver has stopped"))?;
        self.verifier
            .verify(&body, &headers)
            .map_err(|error| Error::fatal(format!("a webhook did not verify: {error}")))?;
        let event: Value =
            serde_json::from_slice(&body).map_err(|error| Error::fatal(error.to_string()))?;
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let data = &event["data"];
        let list = |name: &str| data[name].as_array().cloned().unwrap_or_default();

        say("");
        say(format!("   {}: {}", text(&event["type"]), text(&data["invariant"])));
        for name in ["added", "removed"] {
            list(name)
                .iter()
                .for_each(|row| say(format!("     {:<12}{row}", format!("row {name}"))));
        }
        let blame: EventBlame = serde_json::from_str(&data.to_string()).unwrap_or_default();
        blame.in_words().inspect(|words| say(format!("     cause       {words}")));
        say(format!(
            "     webhook     signature verified, id {}",
            headers["webhook-id"].to_str().unwrap_or_default()
        ));
        let blamed = commits
            .iter()
            .filter(|(xid, _)| list("cause").iter().any(|cause| cause["xid"] == *xid));
        if let Some(sent) = blamed.map(|(_, sent)| *sent).max() {
            say(format!(
                "     latency     {:.1} ms from COMMIT to webhook",
                (at - sent).as_secs_f64() * 1000.0
            ));
        }
        Ok(text(&event["type"]))
    }
}
