//! Standard Webhooks, <https://www.standardwebhooks.com>.

use base64::{
    Engine,
    alphabet::STANDARD,
    engine::{GeneralPurpose, GeneralPurposeConfig},
};

use crate::{
    crypto::sign,
    notify::notice::{Notice, rfc3339},
};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &STANDARD,
    GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true),
);

pub fn body(notice: &Notice) -> String {
    format!(
        r#"{{"type": "{}", "timestamp": "{}", "data": {}}}"#,
        notice.kind,
        rfc3339(notice.at),
        notice.data
    )
}

/// `None` if the secret is not `whsec_` and base64.
pub fn signature_headers(
    secret: &str,
    id: &str,
    body: &str,
) -> Option<[(&'static str, String); 3]> {
    let key = BASE64.decode(secret.strip_prefix("whsec_")?).ok()?;
    let now = chrono::Utc::now().timestamp();
    let signature = BASE64.encode(sign(&key, &format!("{id}.{now}.{body}")).ok()?);
    Some([
        ("webhook-id", id.into()),
        ("webhook-timestamp", now.to_string()),
        ("webhook-signature", format!("v1,{signature}")),
    ])
}
