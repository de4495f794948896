//! How soon a rule reads the keys that it lacks.
//!
//! Nearly every commit is innocent, and a read of fifty keys costs the server little more than a
//! read of one. So keys are read in batches, and at once only for a *suspect*: a commit that changes
//! the result, or that would if its missing keys had no past. A wrong guess costs a delay or a read,
//! and never an answer.

use std::time::{Duration, Instant};

/// A rule begins no more than one batch in this time. After a quiet spell, the first goes at once.
const BATCH_EVERY: Duration = Duration::from_millis(80);
/// Where old keys are often missing, most suspects are innocent. A rule hurries for one of those in
/// so much time, and for a few in a row.
const GUESS_EVERY: Duration = Duration::from_millis(250);
const GUESSES_IN_A_ROW: u32 = 8;

/// Of the commits that wait, the most suspect.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Suspicion {
    #[default]
    None,
    ByGuess,
    Certain,
}

#[derive(Default)]
pub struct Urgency {
    pub suspicion: Suspicion,
    last_read_at: Option<Instant>,
    /// Each read for a guess moves this on. One that was right sets it back.
    guessed_until: Option<Instant>,
}

impl Urgency {
    /// When the next read is due, unless it is at once.
    pub fn waits_until(&self, now: Instant) -> Option<Instant> {
        let batch_at = self.last_read_at? + BATCH_EVERY;
        (batch_at > now && !self.is_in_hurry(now)).then_some(batch_at)
    }

    pub fn is_in_hurry(&self, now: Instant) -> bool {
        match self.suspicion {
            Suspicion::None => false,
            Suspicion::ByGuess => self.guessed_until < Some(now + GUESS_EVERY * GUESSES_IN_A_ROW),
            Suspicion::Certain => true,
        }
    }

    pub fn note_read(&mut self, now: Instant) {
        if self.suspicion == Suspicion::ByGuess && self.is_in_hurry(now) {
            self.guessed_until = self.guessed_until.max(Some(now)).map(|at| at + GUESS_EVERY);
        }
        self.last_read_at = Some(now);
    }

    /// A commit has changed the result.
    pub fn note_news(&mut self) {
        self.guessed_until = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_suspects_skip_the_wait_and_wrong_guesses_soon_stop_doing_so() {
        let now = Instant::now();
        let mut urgency = Urgency::default();
        assert_eq!(urgency.waits_until(now), None);
        urgency.note_read(now);
        assert_eq!(urgency.waits_until(now), Some(now + BATCH_EVERY));

        urgency.suspicion = Suspicion::ByGuess;
        for _ in 0..GUESSES_IN_A_ROW {
            assert_eq!(urgency.waits_until(now), None);
            urgency.note_read(now);
        }
        assert_eq!(urgency.waits_until(now), Some(now + BATCH_EVERY));
        urgency.suspicion = Suspicion::Certain;
        assert_eq!(urgency.waits_until(now), None);
        urgency.suspicion = Suspicion::ByGuess;
        urgency.note_news();
        assert_eq!(urgency.waits_until(now), None);
    }
}
