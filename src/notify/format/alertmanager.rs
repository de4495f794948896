//! Alertmanager's API v2, <https://prometheus.io/docs/alerting/latest/alerts_api/>.
//!
//! Labels are an alert's identity, so they must not change between its beginning and its end, even
//! if the rule is given another severity meanwhile.
//!
//! Every alert of a rule says when it ends. Left to itself, Alertmanager would take a monitor that
//! has stopped for a rule that holds again.

use chrono::TimeDelta;
use serde_json::{Map, Value, json};

use crate::{
    event::EventType,
    notify::notice::{Notice, rfc3339},
};

/// How long an alert fires unless it is sent again.
const LEASE: TimeDelta = TimeDelta::days(7);
/// No one is notified of an alert that ends within `group_wait`, which is 30 s by default.
const SHORTEST_ALERT: TimeDelta = TimeDelta::seconds(40);

pub fn body(notices: &[Notice]) -> serde_json::Result<String> {
    let mut alerts = Vec::new();
    for notice in notices {
        let mut alert = alert(notice)?;
        let ends_at = match notice.kind {
            kind if kind.ends_alert() => {
                // Alertmanager keeps the later of two ends that are both to come, by its own clock.
                // So the lease is first cancelled, by an alert that ended as it began.
                let mut cancelled = alert.clone();
                cancelled["endsAt"] = alert["startsAt"].clone();
                alerts.push(cancelled);
                notice.opening_delivered_at.map(|at| at + SHORTEST_ALERT).max(Some(notice.at))
            }
            kind if kind.is_about_rule() => Some(chrono::Utc::now() + LEASE),
            EventType::SinkTest => Some(notice.at),
            _ => None,
        };
        if let Some(ends_at) = ends_at {
            alert["endsAt"] = rfc3339(ends_at).into();
        }
        alerts.push(alert);
    }
    Ok(Value::Array(alerts).to_string())
}

fn alert(notice: &Notice) -> serde_json::Result<Value> {
    let data = notice.data()?;
    let (began, severity) = notice
        .opened
        .as_ref()
        .map_or((notice.at, &data.severity), |opened| (opened.at, &opened.severity));
    let mut alert = json!({
        "labels": present([
            ("alertname", Some(data.invariant.clone().unwrap_or("pginvariant".into()))),
            ("database", Some(notice.database(&data).into())),
            ("severity", Some(severity.clone())),
            ("problem", Some(notice.kind.opened_by().to_string())),
            ("hold", data.hold.map(|hold| hold.to_string())),
        ]),
        "annotations": present([
            ("summary", Some(notice.summary(&data))),
            ("description", data.description.clone()),
            ("runbook_url", data.runbook_url()),
            ("runbook", data.runbook_in_words()),
            ("rows", data.rows()),
            ("cause", notice.blame()),
            ("missed", (notice.missed > 0).then(|| notice.missed.to_string())),
        ]),
        "startsAt": rfc3339(began.min(notice.at)),
    });
    for (name, value) in notice.origin(&data) {
        alert["labels"][name] = value.into();
    }
    if let Some(url) = data.url {
        alert["generatorURL"] = url.into();
    }
    Ok(alert)
}

fn present<const N: usize>(fields: [(&str, Option<String>); N]) -> Map<String, Value> {
    fields.into_iter().filter_map(|(name, value)| Some((name.into(), value?.into()))).collect()
}
