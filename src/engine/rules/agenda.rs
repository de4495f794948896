//! Which rules to step, and when. A rule that nothing has happened to costs nothing.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    engine::{messages::Outputs, reads::request::Request, record::OwnSignal, world::Now},
    order::{Lsn, Timestamp},
    rule::RuleId,
};

/// How soon a rule that waits for a tick or a snapshot asks again.
const ASK_AGAIN: Duration = Duration::from_millis(50);

/// What a rule needs after a step.
#[derive(Default)]
pub struct Wants {
    pub read: Option<Request>,
    pub matview_refresh: Option<Request>,
    /// To be stepped again by then.
    pub wake_at: Option<Instant>,
    /// A commit in the stream, to show that the stream's time has moved on.
    pub tick: bool,
    /// A fresh snapshot, to see whether a streamed transaction has become visible.
    pub snapshot: bool,
    /// To be stepped whenever the stream has moved on.
    pub stream: bool,
    /// Its turn at the budget.
    pub budget: bool,
}

impl Wants {
    pub fn wake(&mut self, at: Option<Instant>) {
        self.wake_at = self.wake_at.into_iter().chain(at).min();
    }

    /// Says whether the instant has come. If it is yet to, the rule is woken then.
    pub fn is_due(&mut self, at: Option<Instant>, now: &Now<'_>) -> bool {
        self.wake(at.filter(|at| *at > now.instant));
        at.is_some_and(|at| at <= now.instant)
    }

    /// Says whether the rule has its turn at the budget. If not, it is stepped when it has.
    pub fn may_spend(&mut self, now: &Now<'_>) -> bool {
        self.budget |= !now.has_budget;
        now.has_budget
    }

    /// The same as [`Self::is_due`], for a moment by the server's clock.
    pub fn has_come(&mut self, time: Timestamp, now: &Now<'_>) -> bool {
        let wait = (time - now.time).to_std().unwrap_or_default();
        self.is_due(now.instant.checked_add(wait), now)
    }
}

#[derive(Default)]
pub struct Agenda {
    /// Rules that something has happened to since they were last stepped.
    dirty: FxHashSet<RuleId>,
    alarms: BTreeSet<(Instant, RuleId)>,
    alarm_of: FxHashMap<RuleId, Instant>,
    /// Rules that wait for the stream or for a snapshot.
    expectant: FxHashSet<RuleId>,
    /// The stream's position and the time of the last pulse, when these last looked.
    last_look: Option<(Lsn, Instant)>,
    ticked_at: Option<Instant>,
}

impl Agenda {
    pub fn mark_dirty(&mut self, rule: RuleId) {
        self.dirty.insert(rule);
    }

    pub fn remove(&mut self, rule: RuleId) {
        self.dirty.remove(&rule);
        self.expectant.remove(&rule);
        self.set_alarm(rule, None);
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.alarms.first().map(|(at, _)| *at)
    }

    /// The rules to step now. Give what each of them wants to [`Self::note`].
    pub fn take_due(&mut self, now: &Now<'_>) -> Vec<RuleId> {
        let rung = self.alarms.iter().take_while(|(at, _)| *at <= now.instant);
        self.dirty.extend(rung.map(|(_, rule)| *rule));
        let look = Some((now.streamed, now.pulse_at));
        if std::mem::replace(&mut self.last_look, look) != look {
            self.dirty.extend(self.expectant.drain());
        }
        self.dirty.drain().collect()
    }

    pub fn note(&mut self, rule: RuleId, wants: &Wants, now: &Now<'_>, outputs: &mut Outputs) {
        let is_long_ago = |at: Instant| at + ASK_AGAIN / 2 <= now.instant;
        if wants.tick && self.ticked_at.is_none_or(is_long_ago) {
            self.ticked_at = Some(now.instant);
            outputs.batch.signal.get_or_insert(OwnSignal::Tick);
        }
        outputs.asks.pulse |= wants.snapshot && is_long_ago(now.pulse_at);

        let mut alarm = wants.wake_at;
        if wants.tick || wants.snapshot || wants.stream {
            self.expectant.insert(rule);
        }
        if wants.tick || wants.snapshot {
            alarm = alarm.into_iter().chain([now.instant + ASK_AGAIN]).min();
        }
        self.set_alarm(rule, alarm);
    }

    fn set_alarm(&mut self, rule: RuleId, alarm: Option<Instant>) {
        let former = match alarm {
            Some(at) => self.alarm_of.insert(rule, at),
            None => self.alarm_of.remove(&rule),
        };
        if former != alarm {
            if let Some(at) = former {
                self.alarms.remove(&(at, rule));
            }
            self.alarms.extend(alarm.map(|at| (at, rule)));
        }
    }
}
