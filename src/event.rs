//! The types of event, by the names that `invariant.events` and every sink know them by.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum EventType {
    #[serde(rename = "invariant.violated")]
    Violated,
    /// The rule is still violated, by other rows.
    #[serde(rename = "invariant.changed")]
    Changed,
    #[serde(rename = "invariant.resolved")]
    Resolved,
    /// The rule cannot be evaluated.
    #[serde(rename = "invariant.error")]
    Error,
    #[serde(rename = "invariant.recovered")]
    Recovered,
    /// Some changes may have passed a rule on changes by.
    #[serde(rename = "invariant.unjudged")]
    Unjudged,
    #[serde(rename = "hold.violated")]
    HoldViolated,
    #[serde(rename = "hold.expired")]
    HoldExpired,
    /// Some changes were never streamed.
    #[serde(rename = "monitor.gap")]
    Gap,
    #[serde(rename = "sink.test")]
    SinkTest,
}

impl EventType {
    pub const ALL: [Self; 10] = [
        Self::Violated,
        Self::Changed,
        Self::Resolved,
        Self::Error,
        Self::Recovered,
        Self::Unjudged,
        Self::HoldViolated,
        Self::HoldExpired,
        Self::Gap,
        Self::SinkTest,
    ];

    /// The type that opens the alert which this one is about. A rule can be violated and in error
    /// at once, and each is an alert of its own.
    pub fn opened_by(self) -> Self {
        match self {
            Self::Violated | Self::Changed | Self::Resolved => Self::Violated,
            Self::Error | Self::Recovered => Self::Error,
            Self::Unjudged
            | Self::HoldViolated
            | Self::HoldExpired
            | Self::Gap
            | Self::SinkTest => self,
        }
    }

    pub fn ends_alert(self) -> bool {
        matches!(self, Self::Resolved | Self::Recovered)
    }

    pub fn is_about_hold(self) -> bool {
        matches!(self, Self::HoldViolated | Self::HoldExpired)
    }

    pub fn is_about_rule(self) -> bool {
        matches!(self.opened_by(), Self::Violated | Self::Error)
    }
}

impl std::fmt::Display for EventType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(f)
    }
}
