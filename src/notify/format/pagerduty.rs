//! PagerDuty's Events API v2, <https://developer.pagerduty.com/docs/events-api-v2-overview>.

use serde::Serialize;
use serde_json::value::RawValue;

use crate::{
    crypto::digest,
    event::EventType,
    notify::notice::{Notice, rfc3339},
    quote::shortened,
};

const MAX_KEY_LENGTH: usize = 255;
const MAX_SUMMARY_LENGTH: usize = 1024;

#[derive(Serialize)]
struct PagerDutyEvent<'a> {
    routing_key: &'a str,
    event_action: &'a str,
    dedup_key: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    payload: Option<Payload<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    links: Vec<Link>,
}

#[derive(Serialize)]
struct Link {
    href: String,
    text: &'static str,
}

#[derive(Serialize)]
struct Payload<'a> {
    summary: String,
    source: &'a str,
    /// Our four severities are PagerDuty's.
    severity: &'a str,
    timestamp: String,
    class: EventType,
    custom_details: &'a RawValue,
}

/// A test opens an incident, and ends it at once.
pub fn bodies(notice: &Notice, routing_key: &str) -> serde_json::Result<Vec<String>> {
    let mut bodies = vec![body(notice, routing_key, notice.kind.ends_alert())?];
    if notice.kind == EventType::SinkTest {
        bodies.push(body(notice, routing_key, true)?);
    }
    Ok(bodies)
}

fn body(notice: &Notice, routing_key: &str, resolves: bool) -> serde_json::Result<String> {
    let data = notice.data()?;
    let subject = data
        .hold
        .map(|hold| hold.to_string())
        .or(data.invariant.clone())
        .unwrap_or(notice.id.to_string());
    let mut dedup_key =
        format!("pginvariant/{}/{}/{subject}", notice.database(&data), notice.kind.opened_by());
    for (name, value) in notice.origin(&data) {
        dedup_key += &format!("/{name}={value}");
    }
    if dedup_key.len() > MAX_KEY_LENGTH {
        let digest = digest([&*dedup_key]);
        dedup_key = shortened(&dedup_key, MAX_KEY_LENGTH - digest.len()).into_owned() + &digest;
    }
    let details = match notice.missed {
        0 => notice.data.clone(),
        missed => RawValue::from_string(notice.data.get().replacen(
            '{',
            &format!(r#"{{"missed": {missed}, "#),
            1,
        ))?,
    };
    let cause = notice.blame().map(|blame| format!(". Cause: {blame}")).unwrap_or_default();
    let payload = (!resolves).then(|| Payload {
        summary: shortened(&(notice.summary(&data) + &cause), MAX_SUMMARY_LENGTH).into_owned(),
        source: &data.database,
        severity: &data.severity,
        timestamp: rfc3339(notice.at),
        class: notice.kind.opened_by(),
        custom_details: &details,
    });
    let links =
        data.links().filter(|_| !resolves).map(|(href, text)| Link { href, text }).collect();
    let event_action = if resolves { "resolve" } else { "trigger" };
    serde_json::to_string(&PagerDutyEvent { routing_key, event_action, dedup_key, payload, links })
}
