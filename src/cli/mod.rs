//! The command line. Results go to stdout and logs to stderr.

mod doctor;
mod explain;
mod install;

use std::{
    io::{IsTerminal, Write},
    process::ExitCode,
    sync::Arc,
    time::Duration,
};

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, builder::BoolishValueParser};
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

use crate::{
    connect::Settings,
    demo,
    error::{Error, Result},
    monitor, quote,
};

const EXAMPLES: &str = "\
Examples:
  pginvariant demo
  pginvariant run -d postgres://monitor@localhost/shop
  pginvariant explain paid_in_full -d 'host=localhost dbname=shop'

Exit status: 0 if all is well, 1 if a check failed, 2 if the job could not be done.";

/// Watches SQL invariants in PostgreSQL, and reports the commit that breaks one.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    /// A URL, a keyword string or a database name, as psql takes them [default: DATABASE_URL, then the PG* variables]
    #[arg(short, long, global = true, value_name = "URL", env = "PGINVARIANT_DATABASE_URL", hide_env_values = true)]
    database_url: Option<String>,

    /// How to write the log. PGINVARIANT_LOG=debug makes it say more
    #[arg(long, global = true, value_enum, default_value = "text", env = "PGINVARIANT_LOG_FORMAT")]
    log_format: LogFormat,

    #[command(subcommand)]
    command: Command,
}

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

#[derive(Subcommand)]
enum Command {
    /// Install or upgrade the schema, then monitor until SIGTERM or SIGINT
    Run(Run),
    /// Catch a real race on a throwaway Postgres
    Demo {
        /// Stay up afterwards, to be played with from psql
        #[arg(long, env = "PGINVARIANT_KEEP", action = ArgAction::SetTrue, value_parser = BoolishValueParser::new())]
        keep: bool,
    },
    /// Install or upgrade the schema `invariant`, without monitoring
    Install,
    /// Remove the schema with all rules and events, the publication and the replication slot
    Uninstall,
    /// Show how a rule is watched: its monitored objects, strategy, refresh SQL and missing indexes
    Explain {
        /// The rule
        name: String,
        /// Print JSON
        #[arg(long, env = "PGINVARIANT_JSON", action = ArgAction::SetTrue, value_parser = BoolishValueParser::new())]
        json: bool,
    },
    /// Check settings, privileges, replica identities, indexes and retained WAL
    Doctor {
        /// Set the replica identities that rules need. Nothing else is changed
        #[arg(long, env = "PGINVARIANT_FIX", action = ArgAction::SetTrue, value_parser = BoolishValueParser::new())]
        fix: bool,
    },
}

#[derive(Args)]
struct Run {
    /// Retain no WAL while stopped. Each restart then evaluates every rule afresh, and says monitor.gap
    #[arg(long, env = "PGINVARIANT_TEMPORARY_SLOT", action = ArgAction::SetTrue, value_parser = BoolishValueParser::new())]
    temporary_slot: bool,
    /// A hot standby to run refreshes on; may be given several times
    #[arg(long, value_name = "URL", env = "PGINVARIANT_REPLICA", hide_env_values = true)]
    replica: Vec<String>,
    /// How long one refresh may run before its rule is an error
    #[arg(long, value_name = "DURATION", default_value = "30s", env = "PGINVARIANT_QUERY_TIMEOUT", value_parser = duration::<24>)]
    query_timeout: Duration,
    /// How often each rule is refreshed completely, as a check on the fast refreshes
    #[arg(long, value_name = "DURATION", default_value = "1h", env = "PGINVARIANT_AUDIT_EVERY", value_parser = duration::<36500>)]
    audit_every: Duration,
    /// How long events and their deliveries are kept
    #[arg(long, value_name = "DURATION", default_value = "30d", env = "PGINVARIANT_KEEP_EVENTS", value_parser = duration::<36500>)]
    keep_events: Duration,
    /// How long holds are kept after they have ended
    #[arg(long, value_name = "DURATION", default_value = "7d", env = "PGINVARIANT_KEEP_HOLDS", value_parser = duration::<36500>)]
    keep_holds: Duration,
}

fn duration<const MOST_DAYS: u64>(text: &str) -> std::result::Result<Duration, String> {
    let duration =
        humantime::parse_duration(text).map_err(|error| format!("{error}; write it like 500ms, 30s, 5m, 1h or 7d"))?;
    let range = Duration::from_millis(1)..=Duration::from_secs(MOST_DAYS * 86_400);
    if range.contains(&duration) { Ok(duration) } else { Err(format!("it must be between 1 ms and {MOST_DAYS} days")) }
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let level = if matches!(cli.command, Command::Demo { .. }) { "warn" } else { "warn,pginvariant=info" };
    let log = tracing_subscriber::fmt().with_writer(std::io::stderr).with_target(false).log_internal_errors(false);
    let log = log.with_env_filter(EnvFilter::try_from_env("PGINVARIANT_LOG").unwrap_or_else(|_| level.into()));
    match cli.log_format {
        LogFormat::Text => {
            log.with_ansi(std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()).init()
        }
        LogFormat::Json => log.json().flatten_event(true).init(),
    }

    // One thread: the work is Postgres's, and handing ours between threads only adds wake-ups.
    let format = cli.log_format;
    let outcome =
        tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(Error::from).and_then(|runtime| {
            let outcome = runtime.block_on(execute(cli));
            runtime.shutdown_background();
            outcome
        });
    match (outcome, format) {
        (Ok(passed), _) => return ExitCode::from(u8::from(!passed)),
        (Err(error), LogFormat::Json) => tracing::error!(error = error.to_string(), "cannot go on"),
        (Err(error), LogFormat::Text) => {
            let lines: Vec<String> = error.to_string().lines().map(quote::printable).collect();
            writeln!(std::io::stderr(), "pginvariant: {}", lines.join("\n")).ok();
        }
    }
    ExitCode::from(2)
}

/// Says whether every check passed.
async fn execute(cli: Cli) -> Result<bool> {
    let url = cli.database_url.or_else(|| std::env::var("DATABASE_URL").ok()).filter(|url| !url.is_empty());
    let settings = || Settings::new(url.as_deref()).map(Arc::new);
    match cli.command {
        Command::Run(run) => monitor::run(run.options(settings()?)?, stop_signal()?).await?,
        Command::Demo { keep } => demo::run(keep, stop_signal()?).await?,
        Command::Install => install::install(&settings()?).await?,
        Command::Uninstall => install::uninstall(&settings()?).await?,
        Command::Explain { name, json } => explain::run(&settings()?, &name, json).await?,
        Command::Doctor { fix } => return doctor::run(&settings()?, fix).await,
    }
    Ok(true)
}

impl Run {
    fn options(self, primary: Arc<Settings>) -> Result<monitor::Options> {
        let Self { temporary_slot, replica, query_timeout, audit_every, keep_events, keep_holds } = self;
        let replicas = replica.iter().map(|url| Settings::new(Some(url)).map(Arc::new)).collect::<Result<_>>()?;
        Ok(monitor::Options { primary, replicas, temporary_slot, query_timeout, audit_every, keep_events, keep_holds })
    }
}

fn stop_signal() -> Result<CancellationToken> {
    let stop = CancellationToken::new();
    for kind in [SignalKind::terminate(), SignalKind::interrupt(), SignalKind::hangup()] {
        let (mut signal, stop) = (signal(kind)?, stop.clone());
        tokio::spawn(async move {
            signal.recv().await;
            stop.cancel();
        });
    }
    Ok(stop)
}

/// Prints one line of a result. A reader that has gone away, as `head` does, is no error.
pub fn say(line: impl AsRef<str>) {
    writeln!(std::io::stdout(), "{}", quote::printable(line.as_ref())).ok();
}
