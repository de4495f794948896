//! Wiring: tasks, leadership and shutdown.
//!
//! ```text
//!  stream ─▶ ┌────────┐ ◀─ survey: rules, holds, plans, the catalog
//!            │ engine │ ─▶ readers: refreshes
//!            └────────┘ ─▶ store ─▶ outbox ─▶ sinks
//! ```
//!
//! There is one way to recover. Whatever goes wrong ends the session, and the next one starts from
//! what is stored, exactly as after `kill -9`.

mod beacon;
mod dialogue;
mod engine;
mod feedback;
mod lead;
mod planner;
mod pump;
mod reads;
mod session;
mod signal;
mod survey;
mod tidier;
mod writes;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use tokio_util::sync::CancellationToken;

pub use beacon::{Beacon, Role};
pub use lead::try_lock;

use crate::{
    connect::Settings,
    error::{Error, Result},
};

const LONGEST_BACKOFF: Duration = Duration::from_secs(2);

pub struct Options {
    pub primary: Arc<Settings>,
    pub replicas: Vec<Arc<Settings>>,
    pub temporary_slot: bool,
    pub query_timeout: Duration,
    pub audit_every: Duration,
    pub keep_events: Duration,
    pub keep_holds: Duration,
    pub beacon: Arc<Beacon>,
}

/// What one session leaves to the next.
#[derive(Default)]
struct Memory {
    /// The backend that held our lock, which may not have noticed that we are gone.
    backend: Option<lead::Backend>,
    /// Why the slot could not be decoded.
    undecodable: Option<String>,
    has_streamed: bool,
    patience: feedback::Patience,
}

/// Monitors until `stop`, or until something is wrong that only the user can mend.
pub async fn run(options: Options, stop: CancellationToken) -> Result<()> {
    let (mut memory, mut backoff, mut last_error) = (Memory::default(), Duration::ZERO, String::new());
    loop {
        let began = Instant::now();
        let ended = session::run(&options, &mut memory, &stop).await;
        options.beacon.set_role(Role::Starting);
        let error = match ended {
            Ok(()) => return Ok(()),
            Err(_) if stop.is_cancelled() => return Ok(()),
            Err(error @ Error::Fatal(_)) => return Err(error),
            Err(error) => error.to_string(),
        };
        if began.elapsed() > 5 * LONGEST_BACKOFF {
            (backoff, last_error) = Default::default();
        }
        if error != last_error {
            tracing::warn!(error, "not monitoring; trying again");
        }
        (backoff, last_error) = ((backoff * 2).clamp(Duration::from_millis(50), LONGEST_BACKOFF), error);
        if stop.run_until_cancelled(tokio::time::sleep(backoff)).await.is_none() {
            return Ok(());
        }
    }
}
