//! PagerDuty's Events API v2, <https://developer.pagerduty.com/docs/events-api-v2-overview>.

use serde::Serialize;
use serde_json::value::RawValue;

use crate::{
    catalog::schema::fingerprint,
    notify::notice::{Notice, rfc3339},
    quote::shortened,
};

const LONGEST_KEY: usize = 255;
const LONGEST_SUMMARY: usize = 1024;

#[derive(Serialize)]
struct Event<'a> {
    routing_key: &'a str,
    event_action: &'a str,
    dedup_key: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    payload: Option<Payload<'a>>,
}

#[derive(Serialize)]
struct Payload<'a> {
    summary: String,
    source: &'a str,
    /// Our four severities are PagerDuty's.
    severity: &'a str,
    timestamp: String,
    class: &'a str,
    custom_details: &'a RawValue,
}

pub fn body(notice: &Notice, routing_key: &str) -> serde_json::Result<String> {
    let facts = notice.facts()?;
    let subject = facts.hold.map(|hold| hold.to_string()).or(facts.invariant.clone()).unwrap_or(notice.id.to_string());
    let mut dedup_key = format!("pginvariant/{}/{}/{subject}", facts.database, notice.problem());
    if dedup_key.len() > LONGEST_KEY {
        let digest = fingerprint([&*dedup_key]);
        dedup_key = shortened(&dedup_key, LONGEST_KEY - digest.len()) + &digest;
    }
    let payload = (!notice.is_all_clear()).then(|| Payload {
        summary: shortened(&notice.summary(&facts), LONGEST_SUMMARY),
        source: &facts.database,
        severity: &facts.severity,
        timestamp: rfc3339(notice.at),
        class: notice.problem(),
        custom_details: &notice.data,
    });
    let event_action = if payload.is_some() { "trigger" } else { "resolve" };
    serde_json::to_string(&Event { routing_key, event_action, dedup_key, payload })
}
