//! `run`: the monitor, and its HTTP face beside it.

use std::{path::PathBuf, sync::Arc, time::Duration};

use chrono::Utc;
use clap::{ArgAction, Args, builder::BoolishValueParser};
use serde_json::json;
use tokio_util::sync::CancellationToken;

use super::{LogFormat, duration};
use crate::{
    connect::Settings,
    error::Result,
    http::{self, Listener, Token},
    monitor::{self, Beacon},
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

impl Run {
    pub(super) async fn run(self, primary: Arc<Settings>, format: LogFormat, stop: CancellationToken) -> Result<()> {
        let Self { temporary_slot, query_timeout, audit_every, keep_events, keep_holds, .. } = self;
        let replicas = self.replica.iter().map(|url| Settings::new(Some(url)).map(Arc::new)).collect::<Result<_>>()?;
        let beacon = Arc::<Beacon>::default();
        if self.listen.as_deref() != Some("off") {
            self.serve(primary.clone(), beacon.clone(), format).await?;
        }
        let options = monitor::Options {
            primary,
            replicas,
            temporary_slot,
            query_timeout,
            audit_every,
            keep_events,
            keep_holds,
            beacon,
        };
        monitor::run(options, stop).await
    }

    async fn serve(&self, settings: Arc<Settings>, beacon: Arc<Beacon>, format: LogFormat) -> Result<()> {
        let given = std::env::var_os("PGINVARIANT_TOKEN");
        let token = Token::new(given.as_ref().map(|token| token.to_string_lossy()).as_deref())?;
        let listener =
            Listener::bind(self.listen.as_deref(), self.tls_cert.as_deref().zip(self.tls_key.as_deref())).await?;
        // On stdout, because it may have the token in it, and secrets are never logged. Whatever collects
        // a JSON log may be given both streams.
        let link = token.link(&listener.url());
        say(match format {
            LogFormat::Text => format!("Dashboard: {link}"),
            LogFormat::Json => {
                json!({"timestamp": Utc::now(), "level": "INFO", "message": "dashboard", "url": link}).to_string()
            }
        });
        tokio::spawn(listener.serve(http::router(settings, beacon, token)));
        Ok(())
    }
}
