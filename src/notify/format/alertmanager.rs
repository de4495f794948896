//! Alertmanager's API v2, <https://prometheus.io/docs/alerting/latest/alerts_api/>.
//!
//! Labels are an alert's identity, so they must not change between its beginning and its end, even
//! if the rule is given another severity meanwhile.

use serde_json::{Map, Value, json};

use crate::{
    event::EventType,
    notify::notice::{Notice, rfc3339},
};

pub fn body(notices: &[Notice]) -> serde_json::Result<String> {
    Ok(Value::Array(notices.iter().map(alert).collect::<Result<_, _>>()?).to_string())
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
            ("database", Some(data.database.clone())),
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
    if notice.kind.ends_alert() || notice.kind == EventType::SinkTest {
        alert["endsAt"] = rfc3339(notice.at).into();
    }
    Ok(alert)
}

fn present<const N: usize>(fields: [(&str, Option<String>); N]) -> Map<String, Value> {
    fields.into_iter().filter_map(|(name, value)| Some((name.into(), value?.into()))).collect()
}
