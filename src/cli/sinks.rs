//! `sinks`: the view of that name, or the calls that restore the sinks after a dump.

use std::sync::Arc;

use clap::Args;
use serde::Deserialize;
use serde_json::Value;

use super::JsonFlag;
use crate::{
    error::{Error, Result},
    postgres::{
        catalog::{Installed, schema},
        connect::{Connection, Server, Settings},
    },
    terminal::{Colour, TextTable, say, say_json, say_verbatim},
};

const SINKS: &str = "SELECT to_json(s) FROM invariant.sinks s ORDER BY name";

#[derive(Args)]
pub struct Sinks {
    /// Print the add_sink calls that restore them, secrets included. No dump has those
    #[arg(long)]
    export: bool,
    #[command(flatten)]
    output: JsonFlag,
}

#[derive(Deserialize)]
struct SinkRow {
    name: String,
    format: String,
    host: Option<String>,
    state: String,
    undelivered: u64,
    last_error: Option<String>,
}

impl Sinks {
    pub async fn run(self, settings: &Arc<Settings>) -> Result<()> {
        let db = Server::for_reading_command(settings).await?;
        let print = async {
            schema::require(&db).await?;
            if self.export {
                return export(&db).await;
            }
            match self.output.json {
                true => say_json(&db.json::<Value>(SINKS, &[]).await?),
                false => list(db.json(SINKS, &[]).await?),
            }
            Ok(())
        };
        db.read_only(print).await
    }
}

fn list(sinks: Vec<SinkRow>) {
    if sinks.is_empty() {
        return say("There are no sinks yet. Add one with invariant.add_sink in psql.");
    }
    let mut table = TextTable::headed(["NAME", "FORMAT", "HOST", "STATE", "UNDELIVERED", "NOTE"]);
    for SinkRow { name, format, host, state, undelivered, last_error } in sinks {
        let colour = Colour::of_state(if state == "ok" { "ok" } else { "error" });
        table.add([
            (name, Colour::Plain),
            (format, Colour::Plain),
            (host.unwrap_or_default(), Colour::Plain),
            (state, colour),
            (undelivered.to_string(), Colour::Plain),
            (last_error.unwrap_or_default(), Colour::Dim),
        ]);
    }
    table.print("");
}

/// All or nothing, so that a good export is not overwritten by one that lacks some sinks.
async fn export(db: &Connection) -> Result<()> {
    if !Installed::look(db).await?.is_ours() {
        return Err(Error::fatal("only the owner of schema invariant may export its sinks"));
    }
    let mut calls = Vec::new();
    let sql = include_str!("../../sql/queries/export_sinks.sql");
    for (name, call) in db.pairs::<String, Option<String>>(sql, &[]).await? {
        calls.push(call.ok_or_else(|| {
            Error::fatal(format!(
                "sink {name:?} lacks its URL and secret, which no dump has; export the original's \
                 sinks, or drop this one"
            ))
        })?);
    }
    say_verbatim(&calls.join("\n"));
    Ok(())
}
