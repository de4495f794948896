//! What waits for one sink, and which of it goes next.
//!
//! There is a lane for each rule or hold, of which only the first event is ever attempted. Among
//! the lanes that are due, one with a rule's verdict goes first, and holds go last.

use std::{
    collections::{BTreeSet, HashMap, VecDeque},
    sync::Arc,
    time::Duration,
};

use tokio::time::Instant;

use super::{backlog, format::Format};
use crate::event::EventType;

/// The most events of rules that are kept in memory, and likewise of holds. Later ones are read
/// again once some have been worked off.
const MAX_IN_MEMORY: usize = 100_000;

pub type LaneName = Arc<str>;

#[derive(Clone, Copy, PartialEq)]
enum Rank {
    Verdict,
    Change,
    Hold,
}

const RANKS: [Rank; 3] = [Rank::Verdict, Rank::Change, Rank::Hold];

#[derive(Default)]
pub struct Lanes {
    pub format: Format,
    lanes: HashMap<LaneName, Lane>,
    /// By rank, the lanes that have events and no attempt under way.
    waiting: [BTreeSet<(Instant, LaneName)>; RANKS.len()],
    /// The lanes that have an attempt under way, each with whether it began before the last
    /// [`Self::rewind`].
    busy: HashMap<LaneName, bool>,
    pub is_reminding: bool,
    paused_until: Option<Instant>,
    of_rules: Loaded,
    of_holds: Loaded,
}

struct Lane {
    events: VecDeque<(i64, EventType)>,
    due_at: Instant,
    rank: Rank,
}

#[derive(Default)]
struct Loaded {
    count: usize,
    last_event: i64,
    /// Later ones were left out for want of room.
    has_overflowed: bool,
}

pub enum LaneTask {
    Send(i64),
    /// Each of these events is to be left to the one beside it.
    Merge(Vec<(i64, i64)>),
}

/// How a lane goes on after its task.
pub enum LaneStep {
    /// The event was delivered, or never will be.
    Done,
    Retry(Duration),
    /// The sink has asked to be left alone for so long.
    Pause(Duration),
    /// Nothing was sent. These events, in order, are now left to others.
    Merged(Vec<i64>),
}

impl Rank {
    fn of(kind: EventType) -> Self {
        match kind {
            EventType::Changed => Self::Change,
            _ if kind.is_about_hold() => Self::Hold,
            _ => Self::Verdict,
        }
    }
}

impl Lanes {
    fn loaded(&mut self, rank: Rank) -> &mut Loaded {
        if rank == Rank::Hold { &mut self.of_holds } else { &mut self.of_rules }
    }

    /// Events must come in order. One that it has had already is passed over.
    pub fn push(&mut self, name: LaneName, event: i64, kind: EventType, due_at: Instant) {
        let rank = Rank::of(kind);
        let loaded = self.loaded(rank);
        loaded.has_overflowed |= loaded.count >= MAX_IN_MEMORY;
        if event <= loaded.last_event || loaded.has_overflowed {
            return;
        }
        loaded.count += 1;
        loaded.last_event = event;

        let new = || Lane { events: VecDeque::new(), due_at, rank };
        let lane = self.lanes.entry(name.clone()).or_insert_with(new);
        lane.events.push_back((event, kind));
        let place = (lane.due_at, name);
        self.waiting[lane.rank as usize].remove(&place);
        if rank == Rank::Verdict {
            lane.rank = rank;
        }
        if !self.busy.contains_key(&place.1) {
            self.waiting[lane.rank as usize].insert(place);
        }
    }

    /// Forgets all that is pending, so that it can be read again.
    pub fn rewind(&mut self, ends_pause: bool) {
        let old = std::mem::take(self);
        *self = Self {
            format: old.format,
            busy: old.busy.into_keys().map(|name| (name, true)).collect(),
            is_reminding: old.is_reminding,
            paused_until: old.paused_until.filter(|_| !ends_pause),
            ..Self::default()
        };
    }

    pub fn is_idle(&self, now: Instant) -> bool {
        self.busy.is_empty() && !self.is_reminding && self.paused_until <= Some(now)
    }

    /// When the first lane of each rank may go, if there is room for it. Holds leave some for rules.
    fn heads(&self) -> impl Iterator<Item = (Rank, Instant)> {
        let under_way = self.busy.len() + usize::from(self.is_reminding);
        let at_once = self.format.at_once();
        RANKS.into_iter().filter_map(move |rank| {
            let room = if rank == Rank::Hold { at_once - at_once / 4 } else { at_once };
            let (due_at, _) = self.waiting[rank as usize].first().filter(|_| under_way < room)?;
            Some((rank, self.paused_until.map_or(*due_at, |until| until.max(*due_at))))
        })
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.heads().map(|(_, at)| at).min()
    }

    /// Give what comes of it to [`Self::finish`].
    pub fn begin(&mut self, now: Instant) -> Option<(LaneName, LaneTask)> {
        let (rank, _) = self.heads().find(|(_, at)| *at <= now)?;
        let (_, name) = self.waiting[rank as usize].pop_first()?;
        self.busy.insert(name.clone(), false);
        let events = &mut self.lanes.get_mut(&name).expect("a lane that waits has events").events;
        let left_out = match self.format {
            Format::Webhook => Vec::new(),
            _ => backlog::left_out(events.make_contiguous()),
        };
        let task = if left_out.is_empty() {
            LaneTask::Send(events[0].0)
        } else {
            LaneTask::Merge(left_out)
        };
        Some((name, task))
    }

    pub fn finish(&mut self, name: LaneName, next: LaneStep, now: Instant) {
        if !matches!(next, LaneStep::Merged(_)) {
            self.paused_until = self.paused_until.max(Some(now + self.format.spacing()));
        }
        let was_rewound = self.busy.remove(&name) == Some(true);
        let Some(mut lane) = self.lanes.remove(&name) else { return };
        let before = lane.events.len();
        match next {
            // An event that is done with is skipped when its turn comes.
            _ if was_rewound => {}
            LaneStep::Done => {
                lane.events.pop_front();
                lane.due_at = now;
            }
            LaneStep::Retry(wait) => lane.due_at = now + wait,
            LaneStep::Pause(wait) => self.paused_until = self.paused_until.max(Some(now + wait)),
            LaneStep::Merged(gone) => lane.events.retain(|(id, _)| gone.binary_search(id).is_err()),
        }
        self.loaded(lane.rank).count -= before - lane.events.len();
        if lane.rank == Rank::Verdict
            && lane.events.iter().all(|(_, kind)| Rank::of(*kind) == Rank::Change)
        {
            lane.rank = Rank::Change;
        }
        if !lane.events.is_empty() {
            self.waiting[lane.rank as usize].insert((lane.due_at, name.clone()));
            self.lanes.insert(name, lane);
        }
    }

    /// If there is room again for events that were left out: the last before them.
    pub fn take_room(&mut self) -> Option<i64> {
        let with_room = [&mut self.of_rules, &mut self.of_holds]
            .into_iter()
            .find(|loaded| loaded.has_overflowed && loaded.count <= MAX_IN_MEMORY / 2)?;
        with_room.has_overflowed = false;
        Some(with_room.last_event)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_goes_first_also_behind_more_holds_than_fit_in_memory() {
        let now = Instant::now();
        let mut lanes = Lanes::default();
        for event in 1..=MAX_IN_MEMORY as i64 + 5 {
            lanes.push(format!("hold {event}").into(), event, EventType::HoldExpired, now);
        }
        lanes.push("rule a".into(), 200_001, EventType::Changed, now);
        lanes.push("rule b".into(), 200_002, EventType::Changed, now);
        lanes.push("rule b".into(), 200_003, EventType::Resolved, now);
        let begun: Vec<_> = std::iter::from_fn(|| lanes.begin(now)).map(|(name, _)| name).collect();
        assert_eq!(begun[..3], ["rule b".into(), "rule a".into(), "hold 1".into()]);
        assert!(begun.len() < Format::Webhook.at_once());
    }
}
