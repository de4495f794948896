//! Slack's incoming webhooks,
//! <https://docs.slack.dev/messaging/sending-messages-using-incoming-webhooks>.

use serde_json::json;

use crate::{notify::notice::Notice, quote};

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
    ];
    let text = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
    // Links and mentions, such as <!channel>, are all that Slack reads into these three.
    Ok(json!({"text": text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")})
        .to_string())
}
