//! Slack's incoming webhooks,
//! <https://docs.slack.dev/messaging/sending-messages-using-incoming-webhooks>.

use serde_json::json;

use crate::{
    notify::notice::{EventData, Notice},
    quote,
};

pub fn body(notice: &Notice) -> serde_json::Result<String> {
    let data = notice.data()?;
    let sign = match &*data.severity {
        _ if notice.kind.ends_alert() => ":white_check_mark:",
        "info" | "warning" => ":warning:",
        _ => ":rotating_light:",
    };
    let lines = [
        Some(format!("{sign} [{}] {}", data.database, notice.summary(&data))),
        data.description.as_deref().filter(|_| !notice.kind.ends_alert()).map(quote::printable),
        // Spelled as JSON allows, a backtick cannot end the block.
        data.rows().map(|rows| format!("```\n{}\n```", rows.replace('`', r"\u0060"))),
        notice.blame().map(|blame| format!("Cause: {blame}")),
        labels(&data),
        data.runbook_in_words()
            .filter(|_| !notice.kind.ends_alert())
            .map(|words| format!("Runbook: {}", quote::printable(&words))),
    ];
    let mut lines: Vec<String> = lines.iter().flatten().map(|line| escaped(line)).collect();
    let link =
        |(url, words): (String, _)| format!("<{}|{words}>", escaped(&url.replace('|', "%7C")));
    lines.extend(data.links().map(link).reduce(|all, link| format!("{all} · {link}")));
    Ok(json!({"text": lines.join("\n")}).to_string())
}

fn labels(data: &EventData) -> Option<String> {
    let pairs = data.labels.iter().flatten().map(|(name, value)| format!("{name}={value}"));
    let all = pairs.reduce(|all, pair| format!("{all}, {pair}"))?;
    Some(format!("Labels: {}", quote::printable(&all)))
}

/// Links and mentions, such as `<!channel>`, are all that Slack reads into these three.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
