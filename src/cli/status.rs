//! `status`: the view of that name, with what needs attention first.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::Value;

use super::sink_health::SinkHealth;
use crate::{
    error::Result,
    order::Timestamp,
    postgres::{
        catalog::schema,
        connect::{Connection, Server, Settings},
    },
    quote::shortened,
    terminal::{Colour, TextTable, say, say_json},
};

/// `explain` and `--json` have the whole of it.
const MAX_REASON_LENGTH: usize = 60;
const RULES: &str = "SELECT to_json(s) FROM invariant.status s \
                     ORDER BY array_position('{violated,error,pending,ok,paused}'::text[], \
                     state), name";

#[derive(Deserialize)]
struct StatusRow {
    name: String,
    kind: String,
    state: String,
    row_count: Option<u64>,
    since: Option<Timestamp>,
    strategy: Option<String>,
    reason: Option<String>,
    error: Option<String>,
    acknowledged: u64,
    silenced_until: Option<Timestamp>,
}

impl StatusRow {
    fn note(&self, now: Timestamp) -> String {
        let reason =
            self.reason.as_ref().map(|reason| shortened(reason, MAX_REASON_LENGTH).into_owned());
        let left = |until: Timestamp| age((until - now).num_seconds());
        let notes = [
            self.silenced_until.map(|until| format!("silenced for {}", left(until))),
            (self.acknowledged > 0).then(|| format!("{} acknowledged", self.acknowledged)),
            self.error.clone().or(reason),
        ];
        notes.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

#[derive(Deserialize)]
struct MonitorRow {
    live: bool,
    lag: Option<String>,
    stalled: Option<String>,
}

pub async fn run(settings: &Arc<Settings>, json: bool) -> Result<()> {
    let (_, db) = Server::for_command(settings).await?;
    db.read_only(print(&db, json)).await
}

async fn print(db: &Connection, json: bool) -> Result<()> {
    schema::require(db).await?;
    if json {
        say_json(&db.json::<Value>(RULES, &[]).await?);
        return Ok(());
    }

    let rules: Vec<StatusRow> = db.json(RULES, &[]).await?;
    let sql = "SELECT to_json(m) FROM (SELECT *, pg_size_pretty(lag_bytes) AS lag \
         FROM invariant.monitor) m";
    let MonitorRow { live, lag, stalled } = db.json_one(sql, &[]).await?;
    let now: Timestamp = db.scalar("SELECT now()").await?;
    if rules.is_empty() {
        say("There are no rules yet. Register one with invariant.forbid in psql, or \
             with \"pginvariant apply\".");
    } else {
        let mut table =
            TextTable::headed(["NAME", "KIND", "STATE", "ROWS", "FOR", "STRATEGY", "NOTE"]);
        for rule in rules {
            let note = rule.note(now);
            let StatusRow { name, kind, state, row_count, since, strategy, .. } = rule;
            let colour = if live { Colour::of_state(&state) } else { Colour::Dim };
            table.add([
                (name, Colour::Plain),
                (kind, Colour::Plain),
                (state, colour),
                (row_count.map(|count| count.to_string()).unwrap_or_default(), Colour::Plain),
                (
                    since.map(|since| age((now - since).num_seconds())).unwrap_or_default(),
                    Colour::Plain,
                ),
                (strategy.unwrap_or_default(), Colour::Plain),
                (note, Colour::Dim),
            ]);
        }
        table.print("");
    }
    say("");
    say(match live {
        true => format!("A monitor is live, {} of WAL behind.", lag.unwrap_or_default()),
        false => {
            "No monitor is live, so nothing is being checked. Start one with \"pginvariant run\"."
                .into()
        }
    });
    stalled.iter().for_each(|reason| say(format!("Every rule is polled, because {reason}.")));
    if live {
        print_remotes(db).await?;
    }
    for problem in SinkHealth::read(db).await?.problems() {
        say(format!("Warning: {}.", problem.text));
    }
    Ok(())
}

async fn print_remotes(db: &Connection) -> Result<()> {
    let sql = "SELECT name, pg_size_pretty(lag_bytes), error FROM invariant.remotes ORDER BY name";
    for row in db.query_typed(sql, &[]).await? {
        let (name, lag): (&str, Option<&str>) = (row.try_get(0)?, row.try_get(1)?);
        say(match row.try_get::<_, Option<&str>>(2)? {
            None => format!("Remote {name} is live, {} of WAL behind.", lag.unwrap_or_default()),
            Some(error) => format!("Remote {name} has no stream, so its rules are polled: {error}"),
        });
    }
    Ok(())
}

fn age(seconds: i64) -> String {
    match seconds.max(0) {
        seconds @ ..120 => format!("{seconds} s"),
        seconds @ ..7200 => format!("{} min", seconds / 60),
        seconds @ ..172_800 => format!("{} h", seconds / 3600),
        seconds => format!("{} d", seconds / 86_400),
    }
}
