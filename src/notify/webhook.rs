//! The `webhook` format: Standard Webhooks, <https://www.standardwebhooks.com>.

use base64::{
    Engine,
    alphabet::STANDARD,
    engine::{GeneralPurpose, GeneralPurposeConfig},
};
use chrono::{SecondsFormat, Utc};
use reqwest::{Client, RequestBuilder};
use ring::hmac;

use super::attempt::Parcel;

const BASE64: GeneralPurpose =
    GeneralPurpose::new(&STANDARD, GeneralPurposeConfig::new().with_decode_allow_trailing_bits(true));

pub fn request(client: &Client, parcel: &Parcel) -> Result<RequestBuilder, &'static str> {
    let key = parcel
        .secret
        .strip_prefix("whsec_")
        .and_then(|key| BASE64.decode(key).ok())
        .ok_or("the sink's secret is not whsec_ and base64")?;
    // The time keeps ids apart when several databases send to one receiver.
    let id = format!("msg_{}_{}", parcel.created_at.timestamp_micros(), parcel.event);
    let created_at = parcel.created_at.to_rfc3339_opts(SecondsFormat::Millis, true);
    let body = format!(r#"{{"type": "{}", "timestamp": "{created_at}", "data": {}}}"#, parcel.kind, parcel.data);

    let now = Utc::now().timestamp();
    let signature = hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, &key), format!("{id}.{now}.{body}").as_bytes());
    Ok(client
        .post(&parcel.url)
        .header("content-type", "application/json")
        .header("webhook-id", id)
        .header("webhook-timestamp", now)
        .header("webhook-signature", format!("v1,{}", BASE64.encode(signature)))
        .body(body))
}
