//! One request to a sink, and what its answer means.

use std::{error::Error as _, net::IpAddr, time::Duration};

use chrono::{DateTime, Utc};
use native_tls::{Certificate, TlsConnector};
use reqwest::{Client, Response, StatusCode, header::RETRY_AFTER, redirect::Policy};

use super::{
    addresses::Address,
    format::{self, Format},
};
use crate::error::{Error, Result};

const TIMEOUT: Duration = Duration::from_secs(15);
const MAX_RETRY_AFTER: Duration = Duration::from_secs(24 * 3600);
/// Reading an answer to its end lets the connection be used again; past these we drop it instead.
const MAX_ANSWER_LENGTH: u64 = 64 * 1024;
const ANSWER_TIMEOUT: Duration = Duration::from_millis(100);

pub struct Post {
    client: Client,
    /// For loopback addresses, which mean something else to a proxy.
    direct: Client,
}

pub struct SendFailure {
    /// Never has the URL's path in it.
    pub error: String,
    pub status: Option<StatusCode>,
    pub retry_after: Option<Duration>,
}

impl SendFailure {
    pub fn new(error: impl ToString) -> Self {
        Self { error: error.to_string(), status: None, retry_after: None }
    }
}

impl Post {
    pub fn new() -> Result<Self> {
        let tls = tls().map_err(|error| Error::fatal(format!("cannot set up TLS: {error}")))?;
        let builder = || {
            let builder = Client::builder()
                .tls_backend_preconfigured(tls.clone())
                .redirect(Policy::none())
                .timeout(TIMEOUT);
            builder.user_agent(concat!("pginvariant/", env!("CARGO_PKG_VERSION")))
        };
        let unbuilt = |error| Error::fatal(format!("cannot set up HTTP: {error}"));
        Ok(Self {
            client: builder().build().map_err(unbuilt)?,
            direct: builder().no_proxy().build().map_err(unbuilt)?,
        })
    }

    /// `id` names the message in its signature.
    pub async fn send(
        &self,
        format: Format,
        address: &Address,
        id: &str,
        body: String,
    ) -> std::result::Result<(), SendFailure> {
        let client = if is_loopback(&address.url) { &self.direct } else { &self.client };
        let mut request = client.post(&address.url).header("content-type", "application/json");
        if format != Format::Pagerduty {
            let headers = format::signature_headers(&address.secret, id, &body);
            for (name, value) in headers
                .ok_or_else(|| SendFailure::new("the sink's secret is not whsec_ and base64"))?
            {
                request = request.header(name, value);
            }
        }
        let mut response =
            request.body(body).send().await.map_err(|error| SendFailure::new(describe(error)))?;
        let status = response.status();
        let retry_after = retry_after(&response);
        if response.content_length().is_some_and(|length| length <= MAX_ANSWER_LENGTH) {
            tokio::time::timeout(ANSWER_TIMEOUT, async {
                while let Ok(Some(_)) = response.chunk().await {}
            })
            .await
            .ok();
        }
        match status.is_success() {
            true => Ok(()),
            false => Err(SendFailure {
                error: format!("HTTP {status}"),
                status: Some(status),
                retry_after,
            }),
        }
    }
}

fn tls() -> native_tls::Result<TlsConnector> {
    let mut tls = TlsConnector::builder();
    // OpenSSL by itself would trust these as well as the system's, and not instead of them.
    if let Some(file) = std::env::var_os("SSL_CERT_FILE") {
        tls.disable_built_in_roots(std::env::var_os("SSL_CERT_DIR").is_none());
        let roots = Certificate::stack_from_pem(&std::fs::read(file).unwrap_or_default());
        roots.into_iter().flatten().for_each(|root| _ = tls.add_root_certificate(root));
    }
    tls.build()
}

fn is_loopback(url: &str) -> bool {
    let Some(host) =
        reqwest::Url::parse(url).ok().and_then(|url| url.host_str().map(str::to_owned))
    else {
        return false;
    };
    host == "localhost"
        || host.trim_matches(['[', ']']).parse().is_ok_and(|address: IpAddr| address.is_loopback())
}

fn retry_after(response: &Response) -> Option<Duration> {
    let value = response.headers().get(RETRY_AFTER)?.to_str().ok()?.trim();
    let wait = match value.parse() {
        Ok(seconds) => Duration::from_secs(seconds),
        Err(_) => {
            (DateTime::parse_from_rfc2822(value).ok()?.to_utc() - Utc::now()).to_std().ok()?
        }
    };
    Some(wait.min(MAX_RETRY_AFTER))
}

fn describe(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return format!("no answer within {} s", TIMEOUT.as_secs());
    }
    let error = error.without_url();
    let causes = || std::iter::successors(error.source(), |&cause| cause.source());
    // Only this one says what is wrong with a certificate.
    let cause = causes().find(|cause| cause.is::<native_tls::Error>()).or_else(|| causes().last());
    // Kept to ASCII, which every database encoding can store.
    cause
        .map_or_else(|| error.to_string(), |cause| format!("{error}: {cause}"))
        .replace(|c: char| !c.is_ascii() || c.is_control(), "?")
}
