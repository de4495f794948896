//! What follows a read that has failed, for every kind of rule.
//!
//! | The read | Remedy |
//! |---|---|
//! | could not run: a lock, a lost connection, an outdated plan | the same read, after a pause that doubles |
//! | has not been able to run for [`BLOCKED_TIMEOUT`], and someone waits for it | the rule is an error |
//! | was refused by Postgres, and there is another way to ask | that way |
//! | was refused, and there is none | the rule is an error |

use std::time::{Duration, Instant};

use super::request::Failure;
use crate::error::Error;

/// A rule whose reads cannot run for this long, as behind a lock, is an error rather than `ok`.
pub const BLOCKED_TIMEOUT: Duration = Duration::from_secs(30);

pub enum Remedy {
    /// The work is pending again. This says why it could not run.
    Retry(String),
    /// Ask in another way: for the whole query in place of its slices, or for fewer inputs.
    FallBack(Error),
    GiveUp(Error),
}

#[derive(Default)]
pub struct Failures {
    blocked: Option<Blocked>,
    /// The rule has given up after the query timeout. It must not make every `sync` wait as long.
    has_timed_out: bool,
}

/// Reads that could not run, one after another.
struct Blocked {
    since: Instant,
    tries: u32,
    retry_at: Instant,
}

impl Failures {
    /// `can_fall_back` says whether there is another way to ask, after this refusal.
    pub fn remedy(
        &mut self,
        failure: Failure,
        is_awaited: bool,
        can_fall_back: impl FnOnce(&Error) -> bool,
        now: Instant,
    ) -> Remedy {
        let why = match failure {
            Failure::Error(error @ (Error::Refused(_) | Error::Fatal(_))) => {
                let can_fall_back = can_fall_back(&error);
                *self = Self { blocked: None, has_timed_out: !can_fall_back && error.is_timeout() };
                return if can_fall_back { Remedy::FallBack(error) } else { Remedy::GiveUp(error) };
            }
            Failure::Error(error @ (Error::Busy(_) | Error::Lost(_))) => error.to_string(),
            Failure::Stale => "its tables keep changing their definition".into(),
        };
        let blocked = self.blocked.get_or_insert(Blocked { since: now, tries: 0, retry_at: now });
        blocked.retry_at = now + Duration::from_millis(10 << blocked.tries.min(7));
        blocked.tries += 1;
        if is_awaited && self.blocked_for(now) > BLOCKED_TIMEOUT {
            let seconds = BLOCKED_TIMEOUT.as_secs();
            let error = format!("it could not be evaluated for {seconds} s: {why}");
            return Remedy::GiveUp(Error::busy(error));
        }
        Remedy::Retry(why)
    }

    /// `Some` if the last read could not run.
    pub fn retry_at(&self) -> Option<Instant> {
        self.blocked.as_ref().map(|blocked| blocked.retry_at)
    }

    pub fn blocked_for(&self, now: Instant) -> Duration {
        self.blocked.as_ref().map_or(Duration::ZERO, |blocked| now - blocked.since)
    }

    pub fn has_timed_out(&self) -> bool {
        self.has_timed_out
    }
}
