//! The commands for those who are on call. Each is one call of the SQL function of its name.

use std::{sync::Arc, time::Duration};

use clap::{Args, Subcommand};
use tokio_postgres::types::{FromSqlOwned, Type};

use crate::{
    error::{Error, Result},
    postgres::{
        catalog::schema,
        connect::{Connection, Server, Settings, params_of},
    },
    terminal::{Progress, counted, say},
};

/// Longer than a sink has for its answer.
const TEST_TIMEOUT: Duration = Duration::from_secs(40);
const LOOK_EVERY: Duration = Duration::from_millis(100);

#[derive(Subcommand)]
pub enum OnCall {
    /// Accept a rule's offending rows, so that only new ones count
    #[command(after_help = examples![
        "pginvariant acknowledge paid_in_full --note 'from before the 2024 migration'",
        "pginvariant acknowledge paid_in_full --key '{\"id\": 7}' --ttl 2d"
    ])]
    Acknowledge {
        #[command(flatten)]
        rows: RowFlags,
        /// For so long, as in 2h or 7d [default: until they are mended]
        #[arg(long, value_name = "INTERVAL")]
        ttl: Option<String>,
        #[command(flatten)]
        why: NoteFlags,
    },
    /// Let acknowledged rows count again
    #[command(after_help = examples!["pginvariant unacknowledge paid_in_full"])]
    Unacknowledge(RowFlags),
    /// Hold back a rule's alerts for a time. What is still violated then is told
    #[command(after_help = examples![
        "pginvariant silence paid_in_full --ttl 2h --note backfill",
        "pginvariant silence --all --ttl 30min"
    ])]
    Silence {
        #[command(flatten)]
        rules: RuleFlags,
        /// For so long, as in 30min or 2h
        #[arg(long, value_name = "INTERVAL")]
        ttl: String,
        #[command(flatten)]
        why: NoteFlags,
    },
    /// End a silence now
    #[command(after_help = examples!["pginvariant unsilence paid_in_full"])]
    Unsilence(RuleFlags),
    /// Send a sink a test, through the monitor. Exits with 1 if the sink does not take it
    #[command(after_help = examples!["pginvariant test-sink pager"])]
    TestSink { sink: String },
    /// Try a sink's pending and failed deliveries now. In a copy, say that it replaces the original
    #[command(after_help = examples!["pginvariant redeliver pager"])]
    Redeliver { sink: String },
}

#[derive(Args)]
pub struct RowFlags {
    /// The rule
    name: String,
    /// Only the row with this key, as in invariant.violations [default: all]
    #[arg(long, value_name = "JSON")]
    key: Option<String>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct RuleFlags {
    /// The rule
    name: Option<String>,
    /// Every rule
    #[arg(long)]
    all: bool,
}

#[derive(Args)]
pub struct NoteFlags {
    /// Why, for those who come after
    #[arg(long, value_name = "TEXT")]
    note: Option<String>,
    /// Your name, where several people share a role
    #[arg(long, value_name = "NAME", env = "PGINVARIANT_WHO")]
    who: Option<String>,
}

impl OnCall {
    /// Says whether all went well.
    pub async fn run(self, settings: &Arc<Settings>) -> Result<bool> {
        let (_, db) = Server::for_command(settings).await?;
        match self {
            Self::Acknowledge {
                rows: RowFlags { name, key },
                ttl,
                why: NoteFlags { note, who },
            } => {
                let function = "acknowledge($1, $2::jsonb, $3::interval, $4, $5)";
                let count: i64 = call(&db, function, &[Some(name), key, ttl, note, who]).await?;
                say(format!("{} acknowledged.", counted(count, "row")));
            }
            Self::Unacknowledge(RowFlags { name, key }) => {
                let count: i64 =
                    call(&db, "unacknowledge($1, $2::jsonb)", &[Some(name), key]).await?;
                say(format!("{} no longer acknowledged.", counted(count, "row")));
            }
            Self::Silence { rules, ttl, why: NoteFlags { note, who } } => {
                let function = "silence($1, $2::interval, $3, $4)::timestamptz(0)::text";
                let until: String =
                    call(&db, function, &[rules.name, Some(ttl), note, who]).await?;
                say(format!("Silenced until {until}."));
            }
            Self::Unsilence(rules) => {
                call::<Option<String>>(&db, "unsilence($1)::text", &[rules.name]).await?;
                say("The silence is over.");
            }
            Self::TestSink { sink } => return test_sink(&db, sink).await,
            Self::Redeliver { sink } => {
                call::<Option<String>>(&db, "redeliver($1)::text", &[Some(sink)]).await?;
                say("The monitor tries its pending and failed deliveries now.");
            }
        }
        Ok(true)
    }
}

async fn call<T: FromSqlOwned>(
    db: &Connection,
    function: &str,
    arguments: &[Option<String>],
) -> Result<T> {
    let arguments = params_of(Type::TEXT, arguments);
    let work = async {
        schema::require(db).await?;
        let may = "SELECT has_function_privilege('invariant.silence'::regproc, 'EXECUTE')";
        if !db.scalar::<bool>(may).await? {
            return Err(Error::fatal(
                "this role may not do that; \
                 the schema's owner can invariant.allow it as an operator",
            ));
        }
        // It must be as durable as the same call in psql.
        let settings = "SET LOCAL client_min_messages = warning; \
                        SET LOCAL synchronous_commit TO DEFAULT";
        db.batch_execute(settings).await?;
        let sql = format!("SELECT invariant.{function}");
        db.scalar_with(&sql, &arguments).await
    };
    let result = db.transaction("", work).await?;
    db.take_notices().iter().for_each(|warning| tracing::warn!(warning));
    Ok(result)
}

/// Waits for the first attempt.
async fn test_sink(db: &Connection, sink: String) -> Result<bool> {
    let before = async {
        schema::require(db).await?;
        if !db.scalar::<bool>("SELECT live FROM invariant.monitor").await? {
            return Err(Error::fatal("no monitor is running; start one with \"pginvariant run\""));
        }
        db.scalar::<i64>("SELECT coalesce(max(id), 0) FROM invariant.events").await
    };
    let last_event = db.read_only(before).await?;
    call::<Option<String>>(db, "test_sink($1)::text", &[Some(sink.clone())]).await?;

    let sql = "SELECT to_json(array(SELECT last_error FROM invariant.deliveries \
               WHERE event > $1 AND (sink, type) = ($2, 'sink.test') \
               AND (attempts > 0 OR state <> 'pending')))";
    let params = [(&last_event as _, Type::INT8), (&sink as _, Type::TEXT)];
    let first_attempt = async {
        let mut progress = Progress::new(1);
        progress.next(&sink);
        loop {
            let look = db.json_one::<Vec<Option<String>>>(sql, &params);
            if let Some(error) = db.read_only(look).await?.pop() {
                return Ok(error);
            }
            tokio::time::sleep(LOOK_EVERY).await;
        }
    };
    let error = crate::error::within(TEST_TIMEOUT, first_attempt).await?;
    say(match &error {
        None => "The sink has taken the test.".into(),
        Some(error) => format!("The sink has not taken the test: {error}"),
    });
    Ok(error.is_none())
}
