//! Which rules to step, and when. A rule that nothing has happened to costs nothing.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    engine::{context::Wants, messages::Outputs, record::OwnSignal, world::Now},
    order::Lsn,
    rule::RuleId,
};

/// How soon a rule that waits for a tick or a snapshot asks again.
const ASK_AGAIN: Duration = Duration::from_millis(50);

#[derive(Default)]
pub struct Agenda {
    /// Rules that something has happened to since they were last stepped.
    dirty: FxHashSet<RuleId>,
    alarms: BTreeSet<(Instant, RuleId)>,
    alarm_of: FxHashMap<RuleId, Instant>,
    /// Rules that wait for the stream or for a snapshot.
    expectant: FxHashSet<RuleId>,
    /// Rules that wait for keys which another rule is reading.
    waiting_for_others: BTreeSet<RuleId>,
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
        self.waiting_for_others.remove(&rule);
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

    pub fn take_waiting_for_others(&mut self) -> BTreeSet<RuleId> {
        std::mem::take(&mut self.waiting_for_others)
    }

    pub fn note(&mut self, rule: RuleId, wants: &Wants, now: &Now<'_>, outputs: &mut Outputs) {
        let is_long_ago = |at: Instant| at + ASK_AGAIN / 2 <= now.instant;
        if wants.tick && self.ticked_at.is_none_or(is_long_ago) {
            self.ticked_at = Some(now.instant);
            outputs.batch.signal.get_or_insert(OwnSignal::Tick);
        }
        outputs.for_watcher.pulse |= wants.snapshot && is_long_ago(now.pulse_at);

        self.waiting_for_others.extend(wants.others_read.then_some(rule));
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
