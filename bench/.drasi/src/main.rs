//! Drasi as a peer for the benchmarks: `drasi-peer URL balances|total` watches one rule of the
//! ledger. It needs trust authentication, and a publication and a pgoutput slot, both named
//! `drasi`, for the tables `account` and `entry`.
//!
//! It prints `ready` once the snapshot is loaded and the slot is open, then `added ID`,
//! `removed ID` or `changed ID` for each change of the result. The ID is the account's, or 0 for
//! `total`. Rows that are in the result from the start are only counted, on stderr.
//!
//! # Method
//!
//! - The source, the query and the reaction share this process, with Drasi's default in-memory
//!   index and queue sizes. Each result is printed as it arrives.
//! - Both rules are one sum over the rows of both tables. A join of entries to accounts took twice
//!   the memory, and gave results for every entry of an account whose balance changed.
//! - Drasi reads `numeric` as a 64-bit float, so a gap of up to half a cent counts as none.
//!   An exact comparison reports sound accounts.
//! - Drasi evaluates row by row, so a balanced transaction can add a result and then remove it.
//!   These lines are printed like any other.
//! - The source's warnings are off unless `RUST_LOG` asks for them. It logs one for each update
//!   that comes without the old row, which these queries do not need.
//!
//! Building with `OPENSSL_NO_VENDOR=1` links the system's OpenSSL instead of compiling one.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use drasi_bootstrap_postgres::PostgresBootstrapProvider;
use drasi_lib::channels::ResultDiff;
use drasi_lib::{ComponentStatus, DrasiLib, Query};
use drasi_reaction_application::ApplicationReaction;
use drasi_source_postgres::{PostgresReplicationSource, SslMode};
use tokio_postgres::config::Host;
use tokio_postgres::{Config, NoTls};
use tracing_subscriber::EnvFilter;

/// The name of both the publication and the slot.
const NAME: &str = "drasi";

/// Raised from Drasi's five minutes, to leave room for a large ledger.
const BOOTSTRAP_SECONDS: u64 = 24 * 60 * 60;

const LOGS: &str = "warn,drasi_source_postgres::stream=error";

const BALANCES: &str = "
    MATCH (n:account|entry)
    WITH coalesce(n.account_id, n.id) AS id,
         count(n.balance) AS accounts,
         sum(coalesce(n.balance, 0) - coalesce(n.amount, 0)) AS gap
    WHERE accounts > 0 AND abs(gap) > 0.005
    RETURN id, gap";

const TOTAL: &str = "
    MATCH (n:account|entry)
    WITH sum(coalesce(n.balance, 0) - coalesce(n.amount, 0)) AS gap
    WHERE abs(gap) > 0.005
    RETURN 0 AS id, gap";

#[tokio::main]
async fn main() -> Result<()> {
    // Drasi logs to stdout unless a subscriber is there before it.
    let filter = EnvFilter::try_from_default_env().unwrap_or_else(|_| EnvFilter::new(LOGS));
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_ansi(false)
        .with_writer(std::io::stderr)
        .init();

    let args: Vec<String> = std::env::args().skip(1).collect();
    let (database, cypher): (Config, _) = match args.as_slice() {
        [url, rule] if rule == "balances" => (url.parse()?, BALANCES),
        [url, rule] if rule == "total" => (url.parse()?, TOTAL),
        _ => bail!("usage: drasi-peer URL balances|total"),
    };

    let query = Query::cypher("rule")
        .query(cypher.trim())
        .from_source("ledger")
        .enable_bootstrap(true)
        .with_bootstrap_timeout_secs(BOOTSTRAP_SECONDS);
    let (reaction, handle) = ApplicationReaction::builder("printer").with_query("rule").build();
    let mut results = handle.take_receiver().await.context("the reaction has no receiver")?;
    let drasi = DrasiLib::builder()
        .with_source(source(&database)?)
        .with_query(query.build())
        .with_reaction(reaction)
        .build()
        .await?;
    drasi.start().await?;
    wait_until_following(&drasi, &database).await?;
    eprintln!("rows at the start: {}", drasi.get_query_results("rule").await?.len());
    println!("ready");

    while let Some(result) = results.recv().await {
        for diff in &result.results {
            match diff {
                ResultDiff::Add { data, .. } => println!("added {}", data["id"]),
                ResultDiff::Delete { data, .. } => println!("removed {}", data["id"]),
                ResultDiff::Update { after, .. } | ResultDiff::Aggregation { after, .. } => {
                    println!("changed {}", after["id"]);
                }
                ResultDiff::Noop => {}
            }
        }
    }
    bail!("Drasi stopped sending results")
}

fn source(database: &Config) -> Result<PostgresReplicationSource> {
    let [Host::Tcp(host)] = database.get_hosts() else { bail!("the URL must name one TCP host") };
    let port = database.get_ports().first().copied().unwrap_or(5432);
    let user = database.get_user().context("the URL names no user")?;
    let name = database.get_dbname().context("the URL names no database")?;
    // The server ignores it, but an empty one swallows the next field of the connection string.
    let password = "unused";
    let tables = vec!["account".to_owned(), "entry".to_owned()];
    let bootstrap = PostgresBootstrapProvider::builder()
        .with_host(host)
        .with_port(port)
        .with_user(user)
        .with_password(password)
        .with_database(name)
        .with_tables(tables.clone())
        .with_slot_name(NAME)
        .with_publication_name(NAME)
        .build();
    PostgresReplicationSource::builder("ledger")
        .with_host(host)
        .with_port(port)
        .with_user(user)
        .with_password(password)
        .with_database(name)
        .with_ssl_mode(SslMode::Disable)
        .with_tables(tables)
        .with_slot_name(NAME)
        .with_publication_name(NAME)
        .with_bootstrap_provider(bootstrap)
        .build()
}

/// A query is `Running` only once it has taken in the snapshot. The source says so before it has
/// opened its slot, so the server is asked about that.
async fn wait_until_following(drasi: &DrasiLib, database: &Config) -> Result<()> {
    const ACTIVE: &str = "SELECT FROM pg_replication_slots WHERE slot_name = $1 AND active";
    let (client, connection) = database.connect(NoTls).await?;
    tokio::spawn(connection);
    loop {
        let query = drasi.get_query_status("rule").await?;
        let source = drasi.get_source_status("ledger").await?;
        ensure!(query != ComponentStatus::Error, "the query failed");
        ensure!(source != ComponentStatus::Error, "the source failed");
        if query == ComponentStatus::Running && client.query_opt(ACTIVE, &[&NAME]).await?.is_some()
        {
            return Ok(());
        }
        tokio::time::sleep(Duration::from_millis(10)).await;
    }
}
