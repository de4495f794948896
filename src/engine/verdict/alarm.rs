//! Whether a rule is violated, as its events tell it. Each turn is an event, so `violated` and
//! `resolved` strictly alternate. Only the rule's [`super::Status`] turns it.
//!
//! A verdict may turn faster than anyone could follow. After a burst, it is told once a second.
//!
//! What waits is at most: resolved, violated, resolved. One more break takes the place of the last
//! two, and counts them as `merged`. So events still alternate, and every break is told, or counted
//! by a later `invariant.violated`.

use std::time::{Duration, Instant};

use serde_json::value::RawValue;

use crate::{
    engine::record::{Event, UntoldTurn},
    event::EventType,
};

const BURST: u32 = 1_000;
/// The margin keeps two events a second apart even if the first is slow to be stored.
pub const BETWEEN_EVENTS: Duration = Duration::from_millis(1_050);

pub struct Alarm {
    is_violated: bool,
    /// The turns that a storm holds back. They are stored, and so outlast a restart.
    untold: Vec<UntoldTurn>,
    /// How many may be told now. It grows by one a second.
    allowance: u32,
    counted_at: Option<Instant>,
}

impl Alarm {
    /// A storm that was under way goes on as it was.
    pub fn new(is_violated: bool, untold: Vec<UntoldTurn>) -> Self {
        let allowance = if untold.is_empty() { BURST } else { 0 };
        Self { is_violated, untold, allowance, counted_at: None }
    }

    pub fn is_violated(&self) -> bool {
        self.is_violated
    }

    pub fn untold(&self) -> Option<Vec<UntoldTurn>> {
        Some(self.untold.clone()).filter(|untold| !untold.is_empty())
    }

    pub fn turn(&mut self, version: i64, details: &RawValue) {
        self.is_violated = !self.is_violated;
        let violated = self.is_violated;
        let mut merged = 0;
        if violated && self.untold.len() >= 2 {
            merged = self.untold.drain(self.untold.len() - 2..).map(|turn| turn.merged + 1).sum();
        }
        self.untold.push(UntoldTurn { violated, version, details: details.get().into(), merged });
    }

    /// Tells as many as may be told now, and says when the rest can follow.
    pub fn tell(&mut self, now: Instant, events: &mut Vec<Event>) -> Option<Instant> {
        while !self.untold.is_empty() {
            let counted_at = self.counted_at.get_or_insert(now);
            let waited = now.saturating_duration_since(*counted_at);
            if let earned @ 1.. = waited.div_duration_f64(BETWEEN_EVENTS) as u32 {
                self.allowance = self.allowance.saturating_add(earned).min(BURST);
                *counted_at = now;
            }
            if self.allowance == 0 {
                return Some(*counted_at + BETWEEN_EVENTS);
            }
            self.allowance -= 1;
            events.push(event(self.untold.remove(0)));
        }
        None
    }

    /// Tells all at once, for a rule that is no longer watched.
    pub fn flush(&mut self, events: &mut Vec<Event>) {
        events.extend(self.untold.drain(..).map(event));
    }
}

fn event(turn: UntoldTurn) -> Event {
    let UntoldTurn { violated, version, mut details, merged } = turn;
    if merged > 0 {
        details.insert_str(1, &format!(r#""merged":{merged},"#));
    }
    Event {
        kind: if violated { EventType::Violated } else { EventType::Resolved },
        version: Some(version),
        // It has been in a table that others can write to.
        details: RawValue::from_string(details).unwrap_or_else(|_| RawValue::NULL.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn details() -> Box<RawValue> {
        RawValue::from_string(r#"{"row_count":1}"#.into()).unwrap()
    }

    #[test]
    fn events_alternate_and_count_every_change_however_they_fall() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let changes = random.u64(1..60);
            let mut now = Instant::now();
            let mut alarm = Alarm { allowance: 0, ..Alarm::new(false, Vec::new()) };
            let mut told = Vec::new();
            for _ in 0..changes {
                alarm.turn(1, &details());
                assert!(alarm.untold.len() <= 3);
                now += Duration::from_millis(random.u64(..400));
                alarm.tell(now, &mut told);
            }
            alarm.flush(&mut told);

            let mut counted = 0;
            for (number, event) in told.iter().enumerate() {
                let data: serde_json::Value = serde_json::from_str(event.details.get()).unwrap();
                let merged = data["merged"].as_u64();
                assert_eq!(event.kind == EventType::Violated, number % 2 == 0, "seed {seed}");
                assert!(merged.is_none() || event.kind == EventType::Violated, "seed {seed}");
                counted += 1 + merged.unwrap_or(0);
            }
            assert_eq!(counted, changes, "seed {seed}");
        }
    }

    #[test]
    fn after_its_burst_a_rule_may_tell_one_change_a_second() {
        let start = Instant::now();
        let mut alarm = Alarm::new(false, Vec::new());
        let mut told = Vec::new();
        for _ in 0..2 * BURST {
            alarm.turn(1, &details());
            alarm.tell(start, &mut told);
        }
        assert_eq!(told.len(), BURST as usize);
        let next = alarm.tell(start, &mut told).unwrap();
        assert!(next - start >= Duration::from_secs(1));
        assert!(alarm.tell(next, &mut told).is_some());
        assert_eq!(told.len(), BURST as usize + 1);
    }
}
