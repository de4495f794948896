//! `run`: the monitor, and its HTTP face beside it.

use std::{io::IsTerminal, path::PathBuf, sync::Arc, time::Duration};

use chrono::Utc;
use clap::{ArgAction, Args, builder::BoolishValueParser};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use super::{LogFormat, duration};
use crate::{
    error::{Error, Result},
    http::{self, Listener, Tokens},
    monitor::{self, MonitorStatus},
    postgres::{connect::Settings, replication::slot::SlotKind},
    terminal::say,
};

#[derive(Args)]
pub struct Run {
    /// Where to serve the dashboard, the API and metrics; or `off` [default: 127.0.0.1:8432]
    #[arg(long, value_name = "ADDR", env = "PGINVARIANT_LISTEN")]
    listen: Option<String>,
    /// Serve HTTPS with this certificate chain, in PEM form
    #[arg(long, value_name = "FILE", env = "PGINVARIANT_TLS_CERT", requires = "tls_key")]
    tls_cert: Option<PathBuf>,
    /// The certificate's private key
    #[arg(long, value_name = "FILE", env = "PGINVARIANT_TLS_KEY", requires = "tls_cert")]
    tls_key: Option<PathBuf>,
    /// Retain no WAL while stopped, and evaluate every rule afresh at each restart [default where
    /// the server does not bound a slot's WAL]
    #[arg(long, env = "PGINVARIANT_TEMPORARY_SLOT", value_parser = BoolishValueParser::new())]
    temporary_slot: bool,
    /// Retain WAL while stopped, and miss no commit [default where the server bounds that]
    #[arg(long, env = "PGINVARIANT_PERMANENT_SLOT", value_parser = BoolishValueParser::new())]
    permanent_slot: bool,
    /// A hot standby to run refreshes on; may be given several times
    #[arg(long, value_name = "URL", env = "PGINVARIANT_REPLICA", hide_env_values = true)]
    replica: Vec<String>,
    #[command(flatten)]
    remotes: super::remotes::RemoteFlags,
    /// Look up the old values that the stream lacks, in a snapshot that is kept open a moment
    /// behind it
    #[arg(
        long,
        value_name = "on|off",
        default_value = "on",
        env = "PGINVARIANT_OLD_VALUES",
        action = ArgAction::Set,
        value_parser = BoolishValueParser::new(),
        hide_possible_values = true,
    )]
    old_values: bool,
    /// How long one refresh may run before its rule is an error
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "30s",
        env = "PGINVARIANT_QUERY_TIMEOUT",
        value_parser = duration::<24>,
    )]
    query_timeout: Duration,
    /// How often each rule is refreshed completely, as a check on the fast refreshes
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "1h",
        env = "PGINVARIANT_AUDIT_EVERY",
        value_parser = duration::<36500>,
    )]
    audit_every: Duration,
    /// The share of one connection that the reads of all rules use together
    #[arg(
        long,
        value_name = "SHARE",
        default_value = "0.5",
        env = "PGINVARIANT_BUDGET",
        value_parser = share,
    )]
    budget: f64,
    /// How much may be cached, or wait to be read, for all rules. Past it, rules read more
    #[arg(
        long,
        value_name = "SIZE",
        default_value = "256MB",
        env = "PGINVARIANT_MEMORY",
        value_parser = size,
    )]
    memory: usize,
    /// How long events and their deliveries are kept
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "30d",
        env = "PGINVARIANT_KEEP_EVENTS",
        value_parser = duration::<36500>,
    )]
    keep_events: Duration,
    /// How long holds are kept after they have ended
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "7d",
        env = "PGINVARIANT_KEEP_HOLDS",
        value_parser = duration::<36500>,
    )]
    keep_holds: Duration,
    /// Goes into every event, and tells this server's alerts from those of its copies; may be given
    /// several times
    #[arg(
        long,
        value_name = "NAME=VALUE",
        env = "PGINVARIANT_LABEL",
        value_delimiter = ',',
        value_parser = label,
    )]
    label: Vec<(String, String)>,
    /// Where people reach the dashboard. Each alert then links to its rule's page
    #[arg(long, value_name = "URL", env = "PGINVARIANT_PUBLIC_URL", hide_env_values = true)]
    public_url: Option<String>,
    #[command(flatten)]
    neighbours: super::AllTablesFlag,
}

/// The labels that alerts have by themselves.
const OWN_LABELS: [&str; 6] = ["alertname", "database", "server", "severity", "problem", "hold"];
/// Of all labels together, so that an event stays within its size.
const MAX_LABEL_BYTES: usize = 1_000;
const MAX_URL_BYTES: usize = 500;

/// A name is as Prometheus has them.
fn label(text: &str) -> std::result::Result<(String, String), String> {
    let (name, value) = text
        .split_once('=')
        .filter(|(_, value)| !value.is_empty())
        .ok_or("write it like env=prod")?;
    let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_word || !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Err("its name must begin with a letter, and have only letters, digits and _".into());
    }
    if OWN_LABELS.contains(&name) {
        return Err(format!("alerts have a label {name} of their own"));
    }
    Ok((name.into(), value.into()))
}

/// The refusal does not repeat it, since it may have a secret in it.
fn public_url(text: &str) -> Result<String> {
    let is_plain = |url: &reqwest::Url| {
        let has_login = !url.username().is_empty() || url.password().is_some();
        let has_more = url.query().is_some() || url.fragment().is_some();
        let is_web = ["http", "https"].contains(&url.scheme());
        is_web && !has_login && !has_more && url.as_str().len() <= MAX_URL_BYTES
    };
    let url = reqwest::Url::parse(text).ok().filter(is_plain).ok_or_else(|| {
        Error::fatal(format!(
            "--public-url must be an http:// or https:// URL of at most {MAX_URL_BYTES} bytes, \
             with no login, token or other query, and no fragment"
        ))
    })?;
    Ok(url.as_str().trim_end_matches('/').into())
}

/// The units are those of Postgres, in which a `kB` is 1,024 bytes.
fn size(text: &str) -> std::result::Result<usize, String> {
    let text = text.trim().to_ascii_lowercase().replace("ib", "b");
    let units = [("kb", 10), ("mb", 20), ("gb", 30), ("tb", 40), ("b", 0)];
    let bytes = units.iter().find_map(|(unit, bits)| {
        let number: f64 = text.strip_suffix(unit)?.trim_end().parse().ok()?;
        Some(number * 2f64.powi(*bits)).filter(|bytes| bytes.is_finite() && *bytes >= 0.0)
    });
    let bytes = bytes.or((text == "0").then_some(0.0));
    bytes.map(|bytes| bytes as usize).ok_or_else(|| "expected a size such as 64MB or 2GB".into())
}

fn share(text: &str) -> std::result::Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (0.001..=16.0).contains(share));
    share.ok_or("write a number from 0.001 to 16, such as 0.5 for half of one connection")
}

impl Run {
    pub(super) async fn run(
        self,
        primary: Arc<Settings>,
        format: LogFormat,
        stop: CancellationToken,
    ) -> Result<()> {
        let Self { query_timeout, audit_every, keep_events, keep_holds, .. } = self;
        let slot = match (self.permanent_slot, self.temporary_slot) {
            (true, true) => {
                return Err(Error::fatal("give --permanent-slot or --temporary-slot, not both"));
            }
            (true, false) => Some(SlotKind::Permanent),
            (false, true) => Some(SlotKind::Temporary),
            (false, false) => None,
        };
        let replicas = self
            .replica
            .iter()
            .map(|url| Settings::new(Some(url)).map(Arc::new))
            .collect::<Result<_>>()?;
        if self.label.iter().map(|(name, value)| name.len() + value.len()).sum::<usize>()
            > MAX_LABEL_BYTES
        {
            return Err(Error::fatal(format!(
                "all labels together may have at most {MAX_LABEL_BYTES} bytes"
            )));
        }
        let remotes = self.remotes.settings()?;
        let public_url = self.public_url.as_deref().map(public_url).transpose()?;
        let status = Arc::<MonitorStatus>::default();
        if self.listen.as_deref() != Some("off") {
            self.serve(primary.clone(), status.clone(), format).await?;
        }
        let options = monitor::Options {
            primary,
            replicas,
            remotes,
            slot,
            old_values: self.old_values,
            all_tables: self.neighbours.all_tables(),
            labels: self.label.into_iter().collect(),
            public_url,
            query_timeout,
            audit_every,
            budget: self.budget,
            memory: self.memory,
            keep_events,
            keep_holds,
            status,
        };
        monitor::run(options, stop).await
    }

    async fn serve(
        &self,
        settings: Arc<Settings>,
        status: Arc<MonitorStatus>,
        format: LogFormat,
    ) -> Result<()> {
        let [holder, operator] = ["PGINVARIANT_TOKEN", "PGINVARIANT_OPERATOR_TOKEN"]
            .map(|name| std::env::var_os(name).map(|token| token.to_string_lossy().into_owned()));
        let tokens = Tokens::new(holder.as_deref(), operator.as_deref())?;
        let listener = Listener::bind(
            self.listen.as_deref(),
            self.tls_cert.as_deref().zip(self.tls_key.as_deref()),
        )
        .await?;
        // Anything but a terminal is likely to be a log, and secrets are never logged.
        let url = listener.url();
        let link = if std::io::stdout().is_terminal() {
            tokens.link(&url)
        } else {
            if holder.iter().chain(&operator).all(|token| token.trim().is_empty()) {
                tracing::info!("to use the dashboard or the API, set PGINVARIANT_OPERATOR_TOKEN");
            }
            format!("{url}/")
        };
        say(match format {
            LogFormat::Text => format!("Dashboard: {link}"),
            LogFormat::Json => json!({
                "timestamp": Utc::now(), "level": "INFO", "message": "dashboard", "url": link,
            })
            .to_string(),
        });
        tokio::spawn(listener.serve(http::router(settings, status, tokens)));
        Ok(())
    }
}
