//! One attempt to deliver one event to one sink, and the record of how it went.

use std::{error::Error as _, net::IpAddr, sync::Arc, time::Duration};

use chrono::{DateTime, Utc};
use reqwest::{Client, Response, StatusCode, header::RETRY_AFTER, redirect::Policy};
use tokio_postgres::Statement;

use super::webhook;
use crate::{
    connect::{Connection, cryptography},
    error::{Error, Result},
    order::Timestamp,
};

const TIMEOUT: Duration = Duration::from_secs(15);
const FIRST_RETRY: Duration = Duration::from_secs(1);
const LONGEST_RETRY: Duration = Duration::from_secs(600);
const LONGEST_RETRY_AFTER: Duration = Duration::from_secs(24 * 3600);
/// Reading an answer to its end lets the connection be used again; past this we drop it instead.
const LONGEST_ANSWER: usize = 64 * 1024;

const DISABLED: &str = "the sink answered 410 Gone, and is disabled";

pub struct Courier {
    db: Arc<Connection>,
    client: Client,
    /// For loopback addresses, which mean something else to a proxy.
    direct: Client,
    parcel: Statement,
    record: Statement,
    abandon: Statement,
}

pub struct Parcel {
    pub event: i64,
    pub kind: String,
    pub created_at: Timestamp,
    /// JSON.
    pub data: String,
    pub url: String,
    pub secret: String,
}

pub enum Next {
    /// It was delivered, or never will be.
    Done,
    Retry(Duration),
    /// The sink has asked to be left alone for so long.
    Pause(Duration),
}

struct Refusal {
    /// Never has the URL's path in it.
    error: String,
    gone: bool,
    retry_after: Option<Duration>,
}

impl Courier {
    pub async fn new(db: Arc<Connection>) -> Result<Self> {
        let mut roots = rustls::RootCertStore::empty();
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        let tls = rustls::ClientConfig::builder_with_provider(cryptography()).with_safe_default_protocol_versions();
        let tls =
            tls.map_err(|error| Error::Fatal(error.to_string()))?.with_root_certificates(roots).with_no_client_auth();
        let builder = || {
            let builder =
                Client::builder().tls_backend_preconfigured(tls.clone()).redirect(Policy::none()).timeout(TIMEOUT);
            builder.user_agent(concat!("pginvariant/", env!("CARGO_PKG_VERSION")))
        };
        let unbuilt = |error| Error::Fatal(format!("cannot set up HTTP: {error}"));
        Ok(Self {
            client: builder().build().map_err(unbuilt)?,
            direct: builder().no_proxy().build().map_err(unbuilt)?,
            parcel: db.prepare(include_str!("../../sql/queries/outbox_parcel.sql")).await?,
            record: db.prepare(include_str!("../../sql/queries/outbox_record.sql")).await?,
            abandon: db.prepare(include_str!("../../sql/queries/outbox_abandon.sql")).await?,
            db,
        })
    }

    pub async fn attempt(&self, event: i64, sink: i64) -> Result<Next> {
        let Some(row) = self.db.query_opt(&self.parcel, &[&event, &sink]).await? else { return Ok(Next::Done) };
        let (Some(name), false) = (row.try_get::<_, Option<&str>>(5)?, row.try_get(9)?) else {
            let why = if row.try_get(9)? { DISABLED } else { "the sink was dropped" };
            self.db.execute(&self.abandon, &[&sink, &why, &None::<i64>]).await?;
            return Ok(Next::Done);
        };
        let parcel = Parcel {
            event,
            kind: row.try_get(0)?,
            created_at: row.try_get(1)?,
            data: row.try_get(2)?,
            url: row.try_get(7)?,
            secret: row.try_get(8)?,
        };
        let (attempts, too_old, version): (i32, bool, i64) = (row.try_get(3)?, row.try_get(4)?, row.try_get(6)?);

        let refusal = self.send(&parcel).await.err();
        let (state, next) = match &refusal {
            None => ("delivered", Next::Done),
            Some(refusal) if refusal.gone || too_old => ("failed", Next::Done),
            Some(Refusal { retry_after: Some(wait), .. }) => ("pending", Next::Pause(*wait.max(&FIRST_RETRY))),
            Some(_) => ("pending", Next::Retry(backoff(attempts.unsigned_abs()))),
        };
        let wait = if let Next::Retry(wait) | Next::Pause(wait) = next { Some(wait.as_secs_f64()) } else { None };
        self.db
            .execute(&self.record, &[&event, &sink, &state, &refusal.as_ref().map(|refusal| &refusal.error), &wait])
            .await?;

        if let Some(Refusal { error, gone, .. }) = refusal {
            tracing::warn!(sink = name, event, error, state, "a delivery did not succeed");
            if gone {
                self.db.execute(&self.abandon, &[&sink, &DISABLED, &Some(version)]).await?;
            }
        }
        Ok(next)
    }

    async fn send(&self, parcel: &Parcel) -> std::result::Result<(), Refusal> {
        let refusal = |error: String| Refusal { error, gone: false, retry_after: None };
        let client = if is_loopback(&parcel.url) { &self.direct } else { &self.client };
        let request = webhook::request(client, parcel).map_err(|error| refusal(error.into()))?;
        let mut response = request.send().await.map_err(|error| refusal(describe(error)))?;
        let (status, retry_after) = (response.status(), retry_after(&response));
        if response.content_length().is_some_and(|length| length <= LONGEST_ANSWER as u64) {
            tokio::time::timeout(Duration::from_millis(100), async {
                while let Ok(Some(_)) = response.chunk().await {}
            })
            .await
            .ok();
        }
        match status.is_success() {
            true => Ok(()),
            false => Err(Refusal { error: format!("HTTP {status}"), gone: status == StatusCode::GONE, retry_after }),
        }
    }
}

fn is_loopback(url: &str) -> bool {
    let Some(host) = reqwest::Url::parse(url).ok().and_then(|url| url.host_str().map(str::to_owned)) else {
        return false;
    };
    host == "localhost" || host.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

/// After so many earlier attempts: 1 s, 2 s, 4 s, ..., each up to a quarter longer.
fn backoff(attempts: u32) -> Duration {
    (FIRST_RETRY * (1 << attempts.min(16))).mul_f64(1.0 + fastrand::f64() / 4.0).min(LONGEST_RETRY)
}

fn retry_after(response: &Response) -> Option<Duration> {
    let value = response.headers().get(RETRY_AFTER)?.to_str().ok()?.trim();
    let wait = match value.parse() {
        Ok(seconds) => Duration::from_secs(seconds),
        Err(_) => (DateTime::parse_from_rfc2822(value).ok()?.to_utc() - Utc::now()).to_std().ok()?,
    };
    Some(wait.min(LONGEST_RETRY_AFTER))
}

fn describe(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return format!("no answer within {} s", TIMEOUT.as_secs());
    }
    let error = error.without_url();
    let cause = std::iter::successors(error.source(), |&cause| cause.source()).last();
    // Kept to ASCII, which every database encoding can store.
    cause
        .map_or_else(|| error.to_string(), |cause| format!("{error}: {cause}"))
        .replace(|c: char| !c.is_ascii() || c.is_control(), "?")
}

#[cfg(test)]
mod tests {
    #[test]
    fn retries_begin_at_a_second_and_double_up_to_ten_minutes() {
        for (attempts, least, most) in
            [(0, 1.0, 1.25), (1, 2.0, 2.5), (5, 32.0, 40.0), (10, 600.0, 600.0), (u32::MAX, 600.0, 600.0)]
        {
            assert!((least..=most).contains(&super::backoff(attempts).as_secs_f64()), "after {attempts}");
        }
    }
}
