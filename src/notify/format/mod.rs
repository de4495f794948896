//! What each kind of sink is sent, and how fast.

mod alertmanager;
mod pagerduty;
mod slack;
mod webhook;

use std::time::Duration;

use serde::Deserialize;

pub use self::{alertmanager::body as alerts, webhook::signature_headers};
use super::notice::Notice;

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Webhook,
    Alertmanager,
    Slack,
    Pagerduty,
}

impl Format {
    /// How many requests may be under way. With one, a reminder cannot overtake the end of its
    /// alert.
    pub fn at_once(self) -> usize {
        match self {
            Self::Webhook | Self::Pagerduty => 16,
            Self::Alertmanager | Self::Slack => 1,
        }
    }

    /// From the end of one request to the beginning of the next.
    pub fn spacing(self) -> Duration {
        Duration::from_secs((self == Self::Slack).into())
    }

    /// The requests that tell of it, in order.
    pub fn bodies(self, notice: &Notice, secret: &str) -> serde_json::Result<Vec<String>> {
        Ok(match self {
            Self::Webhook => vec![webhook::body(notice)],
            Self::Alertmanager => vec![alerts(std::slice::from_ref(notice))?],
            Self::Slack => vec![slack::body(notice)?],
            Self::Pagerduty => pagerduty::bodies(notice, secret)?,
        })
    }
}
