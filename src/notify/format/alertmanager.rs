//! Alertmanager's API v2, <https://prometheus.io/docs/alerting/latest/alerts_api/>.
//!
//! Labels are an alert's identity, so they must not change between its beginning and its end, even
//! if the rule is given another severity meanwhile.

use serde_json::{Map, Value, json};

use crate::notify::notice::{Notice, rfc3339};

pub fn body(notices: &[Notice]) -> serde_json::Result<String> {
    Ok(Value::Array(notices.iter().map(alert).collect::<Result<_, _>>()?).to_string())
}

fn alert(notice: &Notice) -> serde_json::Result<Value> {
    let facts = notice.facts()?;
    let (began, severity) =
        notice.opened.as_ref().map_or((notice.at, &facts.severity), |opened| (opened.at, &opened.severity));
    let mut alert = json!({
        "labels": present([
            ("alertname", Some(facts.invariant.clone().unwrap_or("pginvariant".into()))),
            ("database", Some(facts.database.clone())),
            ("severity", Some(severity.clone())),
            ("problem", Some(notice.problem().into())),
            ("hold", facts.hold.map(|hold| hold.to_string())),
        ]),
        "annotations": present([
            ("summary", Some(notice.summary(&facts))),
            ("description", facts.description.clone()),
            ("rows", facts.rows()),
            ("cause", facts.blame()),
        ]),
        "startsAt": rfc3339(began.min(notice.at)),
    });
    if notice.is_all_clear() {
        alert["endsAt"] = rfc3339(notice.at).into();
    }
    Ok(alert)
}

fn present<const N: usize>(fields: [(&str, Option<String>); N]) -> Map<String, Value> {
    fields.into_iter().filter_map(|(name, value)| Some((name.into(), value?.into()))).collect()
}
