//! What the server hears from us on the stream, and how long either side waits for the other.

use std::time::{Duration, Instant};

use crate::{
    error::{Error, Result, within},
    order::Lsn,
    replication::Stream,
};

const EVERY: Duration = Duration::from_secs(1);
/// Short enough for a standby to replace a hung leader soon after it stops showing as live.
const PATIENCE: Duration = Duration::from_secs(7);
const LONGEST_PATIENCE: Duration = Duration::from_secs(300);

/// How long a connection may be silent before it is taken for dead, by us or by the server.
///
/// It outlives a session, and grows when a silence turns out to be slowness. Otherwise work that
/// takes longer, such as one enormous transaction, would end every session at the same place.
#[derive(Default)]
pub struct Patience {
    extra: Duration,
}

impl Patience {
    pub fn get(&self) -> Duration {
        (PATIENCE + self.extra).min(LONGEST_PATIENCE)
    }

    fn allow(&mut self, silence: Duration) {
        self.extra = self.extra.max(silence);
    }
}

pub struct Feedback {
    confirmed: Lsn,
    due_at: Instant,
    heard_at: Instant,
    /// The server has asked for one.
    pub requested: bool,
}

impl Feedback {
    pub fn new(confirmed: Lsn) -> Self {
        Self { confirmed, due_at: Instant::now(), heard_at: Instant::now(), requested: false }
    }

    pub fn due_at(&self) -> Instant {
        self.due_at
    }

    pub fn heard(&mut self) {
        self.heard_at = Instant::now();
    }

    pub fn silence(&self) -> Duration {
        self.heard_at.elapsed()
    }

    /// If we are well past our time, it was we who were slow, and the server's silence means nothing.
    pub fn note_own_delay(&mut self, patience: &mut Patience) {
        let delay = self.due_at.elapsed();
        if delay > 2 * EVERY {
            patience.allow(2 * delay);
            self.heard();
        }
    }

    /// Confirms the position if it is new or a feedback is due. Each regular one asks for an answer.
    pub async fn give(&mut self, stream: &mut Stream, position: Lsn, patience: &mut Patience) -> Result<()> {
        self.note_own_delay(patience);
        if self.silence() > patience.get() {
            patience.allow(patience.get());
            return Err(Error::Lost("the replication connection has fallen silent".into()));
        }
        let is_due = self.due_at <= Instant::now();
        if is_due {
            self.due_at = Instant::now() + EVERY;
        }
        if std::mem::take(&mut self.requested) || is_due || position > self.confirmed {
            self.confirmed = self.confirmed.max(position);
            within(PATIENCE, stream.confirm(self.confirmed, is_due)).await?;
        }
        Ok(())
    }
}
