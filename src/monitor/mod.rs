//! Wiring: tasks, leadership and shutdown.
//!
//! ```text
//!  stream ─▶ ┌────────┐ ◀─ catalog watcher: rules, holds and plans
//!            │ engine │ ─▶ readers: refreshes
//!            └────────┘ ─▶ store ─▶ outbox ─▶ sinks
//! ```
//!
//! There is one way to recover. Whatever goes wrong ends the session, and the next one starts from
//! what is stored, exactly as after `kill -9`.

mod cleanup;
mod commands;
mod feedback;
mod holds;
mod lead;
mod mailbox;
mod planning;
mod pump;
mod remote;
mod replanner;
mod restore;
mod session;
mod slots;
mod status;
mod watchdog;
mod watcher;
mod writes;

use std::{
    collections::BTreeMap,
    panic::AssertUnwindSafe,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::FutureExt;
pub use status::{MonitorStatus, Role};
use tokio_util::sync::CancellationToken;

use crate::{
    error::{Error, Result},
    notify::LastSent,
    postgres::{catalog::neighbours::AllTables, connect::Settings, replication::slot::SlotKind},
};

const MAX_BACKOFF: Duration = Duration::from_secs(2);
/// What would have stopped a monitor at its start may pass in a moment once it runs: a login that
/// is being rotated, a database that is being renamed, a restore that has yet to set its owners.
const FATAL_TIMEOUT: Duration = Duration::from_secs(30);
const FAILED_ASSERTION: &str = "an assertion has failed; please report this bug";

pub struct Options {
    pub primary: Arc<Settings>,
    pub replicas: Vec<Arc<Settings>>,
    /// By the name of the foreign server.
    pub remotes: BTreeMap<String, Arc<Settings>>,
    /// `None` for the kind that can do this server no harm.
    pub slot: Option<SlotKind>,
    pub old_values: bool,
    pub all_tables: AllTables,
    pub labels: BTreeMap<String, String>,
    /// Where people reach the dashboard, with no `/` at its end.
    pub public_url: Option<String>,
    pub query_timeout: Duration,
    pub audit_every: Duration,
    pub budget: f64,
    /// In bytes.
    pub memory: usize,
    pub keep_events: Duration,
    pub keep_holds: Duration,
    pub status: Arc<MonitorStatus>,
}

/// What one session leaves to the next.
#[derive(Default)]
struct Carryover {
    /// The backend that held our locks.
    backend: Option<lead::Backend>,
    /// Why the slot could not be decoded.
    undecodable: Option<String>,
    has_streamed: bool,
    /// The last session streamed from the temporary copy of a permanent slot.
    streams_from_copy: bool,
    /// Some session has got as far as leading or standing by, so the setup is not simply wrong.
    has_started: bool,
    /// Since when our schema has been gone from under us.
    schema_gone_at: Option<Instant>,
    last_sent: LastSent,
    silence_timeout: feedback::SilenceTimeout,
}

/// Monitors until `stop`, or until something is wrong that only the user can mend.
pub async fn run(options: Options, stop: CancellationToken) -> Result<()> {
    let mut carryover = Carryover::default();
    let ended = run_sessions(&options, &mut carryover, &stop).await;
    lead::leave(&options, &carryover).await;
    ended
}

async fn run_sessions(
    options: &Options,
    carryover: &mut Carryover,
    stop: &CancellationToken,
) -> Result<()> {
    let mut backoff = Duration::ZERO;
    let mut last_error = String::new();
    let mut fatal_since: Option<Instant> = None;
    loop {
        let began = Instant::now();
        // A failed assertion leaves nothing behind: all that it could have spoiled goes with the
        // session.
        let session = AssertUnwindSafe(session::run(options, carryover, stop)).catch_unwind();
        let ended = session.await.unwrap_or_else(|_| Err(Error::lost(FAILED_ASSERTION)));
        options.status.set_role(Role::Starting);
        let error = match ended {
            Ok(()) => return Ok(()),
            Err(_) if stop.is_cancelled() => return Ok(()),
            Err(error) => error,
        };
        if began.elapsed() > 5 * MAX_BACKOFF {
            backoff = Duration::ZERO;
            last_error.clear();
            fatal_since = None;
        }
        if !matches!(error, Error::Fatal(_)) {
            fatal_since = None;
        } else if !carryover.has_started
            || fatal_since.get_or_insert_with(Instant::now).elapsed() > FATAL_TIMEOUT
        {
            return Err(error);
        }
        let error = error.in_full().to_string();
        if error != last_error {
            tracing::warn!(error, "not monitoring; trying again");
        }
        last_error = error;
        backoff = (backoff * 2).clamp(Duration::from_millis(50), MAX_BACKOFF);
        if stop.run_until_cancelled(tokio::time::sleep(backoff)).await.is_none() {
            return Ok(());
        }
    }
}
