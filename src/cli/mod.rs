//! The command line. Results go to stdout and logs to stderr.

macro_rules! examples {
    ($($line:literal),*) => { concat!("Examples:", $("\n  ", $line),*) };
}

mod apply;
mod check;
mod doctor;
mod explain;
mod install;
mod on_call;
mod once;
mod planning;
mod remotes;
mod run;
mod sink_health;
mod sinks;
mod status;
mod suggest;

use std::{io::Write, process::ExitCode, sync::Arc, time::Duration};

use clap::{
    Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum,
    builder::BoolishValueParser,
};
use tokio::signal::unix::{SignalKind, signal};
use tokio_util::sync::CancellationToken;
use tracing_subscriber::EnvFilter;

use crate::{
    demo,
    error::{Error, Result},
    postgres::{catalog::neighbours::AllTables, connect::Settings},
    quote, terminal,
};

const EXAMPLES: &str = "\
Examples:
  pginvariant demo
  pginvariant suggest rules/ -d shop
  pginvariant check rules/ -d 'host=localhost dbname=shop'
  pginvariant run -d postgres://monitor@localhost/shop
  pginvariant apply rules/ && pginvariant status
  pginvariant acknowledge paid_in_full --note 'from before 2024'

Exit status: 0 if all is well, 1 if check, doctor or test-sink finds a problem, 2 if the job \
could not be done.";

/// Watches SQL invariants in PostgreSQL, and reports the commit that breaks one.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    /// A URL, a keyword string or a database name, as psql takes them [default: DATABASE_URL, then
    /// the PG* variables]
    #[arg(
        short,
        long,
        global = true,
        value_name = "URL",
        env = "PGINVARIANT_DATABASE_URL",
        hide_env_values = true
    )]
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
    /// Install or upgrade the schema, then monitor until SIGTERM, SIGINT or SIGHUP
    #[command(after_help = examples![
        "pginvariant run -d postgres://monitor@localhost/shop",
        "PGINVARIANT_TOKEN=... pginvariant run --listen 0.0.0.0:8432 --tls-cert cert.pem \
         --tls-key key.pem"
    ])]
    Run(run::Run),
    /// Find the rules that the data seems to keep, and the rows that break them. It only reads
    #[command(after_help = examples![
        "pginvariant suggest rules/",
        "pginvariant suggest --schema billing --json -d shop_standby"
    ])]
    Suggest(suggest::Suggest),
    /// Register a folder of .sql files or a dbt project's tests, all or none
    #[command(after_help = examples![
        "pginvariant apply rules/ --prune --dry-run",
        "pginvariant apply --dbt target/manifest.json",
        "",
        "A file such as rules/no_negative_stock.sql has its options in leading comments:",
        "  -- severity: critical",
        "  -- grace: 5s",
        "  SELECT id, quantity FROM stock WHERE quantity < 0"
    ])]
    Apply(apply::Apply),
    /// Evaluate rule files, or the registered rules, once. Exits with 1 if one is violated
    #[command(after_help = examples![
        "pginvariant check rules/ -d shop_standby",
        "pginvariant check --severity error --junit report.xml",
        "pginvariant check --json --only paid_in_full no_negative_stock"
    ])]
    Check(check::Check),
    /// Show each rule's state, as the monitor last stored it
    #[command(after_help = examples![
        "pginvariant status --json | jq '.[] | select(.state == \"violated\")'"
    ])]
    Status(JsonFlag),
    /// List the sinks, or print the calls that restore them after a dump
    #[command(after_help = examples!["pginvariant sinks --export > sinks.sql"])]
    Sinks(sinks::Sinks),
    /// Show how a rule is watched, and which indexes it lacks; with --file, also what it costs
    #[command(after_help = examples![
        "pginvariant explain paid_in_full",
        "pginvariant explain --file rules/paid_in_full.sql"
    ])]
    Explain(explain::Explain),
    #[command(flatten)]
    OnCall(on_call::OnCall),
    /// Check settings, privileges, replica identities, indexes and retained WAL
    #[command(after_help = examples![
        "pginvariant doctor -d postgres://monitor@localhost/shop --fix"
    ])]
    Doctor {
        /// Set the replica identities that rules need. Nothing else is changed
        #[arg(long, env = "PGINVARIANT_FIX", value_parser = BoolishValueParser::new())]
        fix: bool,
        #[command(flatten)]
        remotes: remotes::RemoteFlags,
    },
    /// Catch a real race on a throwaway Postgres
    #[command(after_help = examples!["pginvariant demo --keep"])]
    Demo {
        /// Stay up afterwards, with the dashboard, to be played with from psql
        #[arg(long, env = "PGINVARIANT_KEEP", value_parser = BoolishValueParser::new())]
        keep: bool,
    },
    /// Install or upgrade the schema `invariant`, without monitoring
    #[command(after_help = examples!["pginvariant install -d postgres://monitor@localhost/shop"])]
    Install(AllTablesFlag),
    /// Remove the schema with all rules and events, the publication and the replication slot
    #[command(after_help = examples!["pginvariant uninstall -d postgres://monitor@localhost/shop"])]
    Uninstall(remotes::RemoteFlags),
    /// Print the completions for a shell
    #[command(after_help = examples![
        "source <(pginvariant completions bash)",
        "pginvariant completions fish > ~/.config/fish/completions/pginvariant.fish"
    ])]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
struct JsonFlag {
    /// Print JSON
    #[arg(long, env = "PGINVARIANT_JSON", value_parser = BoolishValueParser::new())]
    json: bool,
}

#[derive(Args)]
struct TimeoutFlag {
    /// How long one rule's query may run
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "5m",
        env = "PGINVARIANT_QUERY_TIMEOUT",
        value_parser = duration::<24>,
    )]
    query_timeout: Duration,
}

#[derive(Args)]
struct AllTablesFlag {
    /// Install although a FOR ALL TABLES publication may have a subscriber, which must have our
    /// tables too
    #[arg(
        long,
        env = "PGINVARIANT_ALLOW_ALL_TABLES_PUBLICATION",
        value_parser = BoolishValueParser::new(),
    )]
    allow_all_tables_publication: bool,
}

impl AllTablesFlag {
    fn all_tables(&self) -> AllTables {
        if self.allow_all_tables_publication { AllTables::Allow } else { AllTables::Refuse }
    }
}

fn duration<const MAX_DAYS: u64>(text: &str) -> std::result::Result<Duration, String> {
    let duration = humantime::parse_duration(text)
        .map_err(|error| format!("{error}; write it like 500ms, 30s, 5m, 1h or 7d"))?;
    let range = Duration::from_millis(1)..=Duration::from_secs(MAX_DAYS * 86_400);
    if range.contains(&duration) {
        Ok(duration)
    } else {
        Err(format!("it must be between 1 ms and {MAX_DAYS} days"))
    }
}

/// In a compose file or a CI job, an empty variable is one that is not set.
fn without_empty_variables(command: clap::Command) -> clap::Command {
    let is_empty = |arg: &clap::Arg| {
        arg.get_env().and_then(std::env::var_os).is_some_and(|value| value.is_empty())
    };
    command
        .mut_args(|arg| if is_empty(&arg) { arg.env(None) } else { arg })
        .mut_subcommands(without_empty_variables)
}

pub fn main() -> ExitCode {
    let cli = Cli::from_arg_matches(&without_empty_variables(Cli::command()).get_matches())
        .unwrap_or_else(|error| error.exit());
    let level =
        if matches!(cli.command, Command::Demo { .. }) { "warn" } else { "warn,pginvariant=info" };
    let log = tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_target(false)
        .log_internal_errors(false);
    let log = log.with_env_filter(
        EnvFilter::try_from_env("PGINVARIANT_LOG").unwrap_or_else(|_| level.into()),
    );
    match cli.log_format {
        LogFormat::Text => log.with_ansi(terminal::takes_colour(&std::io::stderr())).init(),
        LogFormat::Json => log.json().flatten_event(true).init(),
    }

    // One thread: the work is Postgres's, and handing ours between threads only adds wake-ups.
    let format = cli.log_format;
    let outcome = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()
        .map_err(Error::from)
        .and_then(|runtime| {
            let outcome = runtime.block_on(execute(cli));
            runtime.shutdown_background();
            terminal::failure().map_or(outcome, |error| {
                Err(Error::fatal(format!("cannot write the result: {error}")))
            })
        });
    match (outcome, format) {
        (Ok(passed), _) => return ExitCode::from(u8::from(!passed)),
        (Err(error), LogFormat::Json) => tracing::error!(error = %error.in_full(), "cannot go on"),
        (Err(error), LogFormat::Text) => {
            let lines: Vec<String> =
                error.in_full().to_string().lines().map(quote::printable).collect();
            writeln!(std::io::stderr(), "pginvariant: {}", lines.join("\n")).ok();
        }
    }
    ExitCode::from(2)
}

/// Says whether every check passed.
async fn execute(cli: Cli) -> Result<bool> {
    let url = cli
        .database_url
        .or_else(|| std::env::var("DATABASE_URL").ok())
        .filter(|url| !url.is_empty());
    let settings = || Settings::new(url.as_deref()).map(Arc::new);
    match cli.command {
        Command::Run(run) => run.run(settings()?, cli.log_format, stop_signal()?).await?,
        Command::Demo { keep } => demo::run(keep, stop_signal()?).await?,
        Command::Suggest(suggest) => suggest.run(&settings()?).await?,
        Command::Apply(apply) => apply.run(&settings()?).await?,
        Command::Check(check) => return check.run(&settings()?).await,
        Command::OnCall(command) => return command.run(&settings()?).await,
        Command::Status(output) => status::run(&settings()?, output.json).await?,
        Command::Sinks(sinks) => sinks.run(&settings()?).await?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "pginvariant", &mut script);
            terminal::say_verbatim(&String::from_utf8_lossy(&script));
        }
        Command::Install(neighbours) => {
            install::install(&settings()?, neighbours.all_tables()).await?
        }
        Command::Uninstall(remotes) => {
            install::uninstall(&settings()?, remotes.settings()?).await?
        }
        Command::Explain(explain) => explain.run(&settings()?).await?,
        Command::Doctor { fix, remotes } => {
            return doctor::run(&settings()?, &remotes.settings()?, fix).await;
        }
    }
    Ok(true)
}

fn stop_signal() -> Result<CancellationToken> {
    let stop = CancellationToken::new();
    for kind in [SignalKind::terminate(), SignalKind::interrupt(), SignalKind::hangup()] {
        let mut signal = signal(kind)?;
        let stop = stop.clone();
        tokio::spawn(async move {
            signal.recv().await;
            stop.cancel();
        });
    }
    Ok(stop)
}
