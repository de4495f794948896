//! Whether alarms reach anyone, for `status` and `doctor`.

use serde::Deserialize;

use crate::{error::Result, lists::list, postgres::connect::Connection, quote};

#[derive(Deserialize)]
pub struct SinkHealth {
    has_sinks: bool,
    /// The rules whose events go to no sink.
    unheard: Vec<String>,
    troubled: Vec<TroubledSink>,
}

#[derive(Deserialize)]
struct TroubledSink {
    name: String,
    state: String,
    undelivered: u64,
    last_error: Option<String>,
}

pub struct SinkProblem {
    pub text: String,
    pub sql: Option<String>,
    /// `doctor` fails for it.
    pub is_grave: bool,
}

impl SinkHealth {
    pub async fn read(db: &Connection) -> Result<Self> {
        db.json_one(include_str!("../../sql/queries/sink_health.sql"), &[]).await
    }

    pub fn problems(&self) -> Vec<SinkProblem> {
        let add_sink = |name: &str| {
            Some(format!("SELECT invariant.add_sink({}, '<its URL>');", quote::literal(name)))
        };
        let mut problems = Vec::new();
        for TroubledSink { name, state, undelivered, last_error } in &self.troubled {
            let error = last_error.as_deref().unwrap_or_default();
            let (trouble, sql) = match &**state {
                "disabled" => ("disabled, since it answered 410 Gone".into(), add_sink(name)),
                "held" => (format!("held: {error}"), None),
                _ => (format!("failing, with {undelivered} undelivered: {error}"), None),
            };
            let text = format!("sink {name:?} is {trouble}");
            problems.push(SinkProblem { text, sql, is_grave: state == "held" });
        }
        if !self.unheard.is_empty() {
            let names = list(&self.unheard, ", ", |name| format!("{name:?}"));
            let (why, sql) = match self.has_sinks {
                true => ("their notify names none that exists, is enabled and is not held", None),
                false => ("there is none yet", add_sink("ops")),
            };
            problems.push(SinkProblem {
                text: format!("these rules reach no sink ({why}): {names}"),
                sql,
                is_grave: false,
            });
        }
        problems
    }
}
