//! What the server hears from us on the stream, and how long either side waits for the other.

use std::time::{Duration, Instant};

use crate::{
    error::{Error, Result, within},
    order::Lsn,
    postgres::replication::{Settled, WalStream},
};

const EVERY: Duration = Duration::from_secs(1);
/// Short enough for a standby to replace a hung leader soon after it stops showing as live.
const SILENCE_TIMEOUT: Duration = Duration::from_secs(7);
const MAX_SILENCE_TIMEOUT: Duration = Duration::from_secs(300);

/// How long a connection may be silent before it is taken for dead, by us or by the server.
///
/// It outlives a session, and grows when a silence turns out to be slowness. Otherwise work that
/// takes longer, such as one enormous transaction, would end every session at the same place.
#[derive(Default)]
pub struct SilenceTimeout {
    extra: Duration,
}

impl SilenceTimeout {
    pub fn get(&self) -> Duration {
        (SILENCE_TIMEOUT + self.extra).min(MAX_SILENCE_TIMEOUT)
    }

    fn allow(&mut self, silence: Duration) {
        self.extra = self.extra.max(silence);
    }
}

pub struct Feedback<'a> {
    settled: &'a Settled,
    confirmed: Lsn,
    due_at: Instant,
    heard_at: Instant,
    /// The server has asked for feedback.
    pub requested: bool,
}

#[derive(Clone, Copy)]
pub struct Positions {
    pub received: Lsn,
    /// No commit before this is needed again.
    pub done_with: Lsn,
}

impl<'a> Feedback<'a> {
    pub fn new(confirmed: Lsn, settled: &'a Settled) -> Self {
        let now = Instant::now();
        Self { settled, confirmed, due_at: now, heard_at: now, requested: false }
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

    /// If we are well past our time, it was we who were slow, and the server's silence means
    /// nothing.
    pub fn note_own_delay(&mut self, timeout: &mut SilenceTimeout) {
        let delay = self.due_at.elapsed();
        if delay > 2 * EVERY {
            timeout.allow(2 * delay);
            self.heard();
        }
    }

    /// Reports if the slot can be moved or a feedback is due. Each regular one asks for an answer.
    pub async fn give(
        &mut self,
        stream: Option<&mut WalStream>,
        Positions { received, done_with }: Positions,
        timeout: &mut SilenceTimeout,
    ) -> Result<()> {
        self.note_own_delay(timeout);
        if self.silence() > timeout.get() {
            timeout.allow(timeout.get());
            return Err(Error::lost("the replication connection has fallen silent"));
        }
        let is_due = self.due_at <= Instant::now();
        if is_due {
            self.due_at = Instant::now() + EVERY;
        }
        let Some(stream) = stream else { return Ok(()) };
        let confirmed = Some(done_with.min(self.settled.position()));
        let confirmed = confirmed.filter(|position| *position > self.confirmed);
        if std::mem::take(&mut self.requested) || is_due || confirmed.is_some() {
            self.confirmed = confirmed.unwrap_or(self.confirmed);
            within(SILENCE_TIMEOUT, stream.report(received, confirmed, is_due)).await?;
        }
        Ok(())
    }
}
