//! Which snapshots to hold behind the stream.
//!
//! Two take turns, so that one is always old enough for a commit that is on its way. The older goes
//! once the stream has passed the newer. Whoever holds them ends one that is too old, or in
//! someone's way, and says so.

use std::{
    collections::VecDeque,
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{
    engine::messages::{Command, SnapshotId, WindowCommand},
    order::{Lsn, Snapshot},
};

/// So under writes a snapshot lasts a fifth of a second, unless the stream is behind.
const TURN: Duration = Duration::from_millis(100);
/// While no WAL is written, an old snapshot is as good as a new one and holds back nothing.
const IDLE_TURN: Duration = Duration::from_secs(1);
const RETRY_AFTER: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct SnapshotWindow {
    /// The oldest first.
    held: VecDeque<HeldSnapshot>,
    /// One at a time, so that each sees all that those before it do.
    requested: Option<SnapshotId>,
    next_id: SnapshotId,
    /// `None` once it has come.
    next_turn_at: Option<Instant>,
    /// Until then, the turn that has come waits for the WAL to move.
    idle_until: Option<Instant>,
    has_failed: bool,
    /// Some table needs this snapshot or a later one, and has since this position.
    awaited: Option<(SnapshotId, Lsn)>,
}

#[derive(Clone)]
pub struct HeldSnapshot {
    pub id: SnapshotId,
    pub snapshot: Arc<Snapshot>,
    /// It sees no commit from here on.
    lsn: Lsn,
}

impl SnapshotWindow {
    pub fn held(&self) -> impl Iterator<Item = &HeldSnapshot> {
        self.held.iter()
    }

    /// Has another taken at once, and says which is the first that is taken after this call.
    pub fn want_fresh(&mut self, position: Lsn) -> SnapshotId {
        let since = self.awaited.map_or(position, |(_, since)| since);
        self.awaited = Some((self.next_id, since));
        self.next_id
    }

    pub fn awaited_since(&self) -> Option<Lsn> {
        self.awaited.filter(|_| !self.has_failed).map(|(_, since)| since)
    }

    pub fn note_held(&mut self, id: SnapshotId, snapshot: Snapshot, lsn: Lsn, instant: Instant) {
        assert_eq!(self.requested.take(), Some(id));
        self.held.push_back(HeldSnapshot { id, snapshot: Arc::new(snapshot), lsn });
        self.awaited.take_if(|(awaited, _)| *awaited <= id);
        self.has_failed = false;
        self.next_turn_at = Some(instant + TURN);
        self.idle_until = Some(instant + IDLE_TURN);
    }

    pub fn note_ended(&mut self, id: SnapshotId, instant: Instant) {
        self.held.retain(|held| held.id != id);
        if self.requested.take_if(|requested| *requested == id).is_some() {
            self.has_failed = true;
            self.next_turn_at = Some(instant + RETRY_AFTER);
        }
    }

    pub fn step(
        &mut self,
        is_wanted: bool,
        instant: Instant,
        streamed: Lsn,
        commands: &mut Vec<Command>,
    ) {
        let release = |held: HeldSnapshot| Command::Window(WindowCommand::Release(held.id));
        self.next_turn_at.take_if(|at| *at <= instant);
        self.idle_until.take_if(|at| *at <= instant);
        if !is_wanted {
            self.awaited = None;
            return commands.extend(self.held.drain(..).map(release));
        }
        let is_urgent = self.awaited_since().is_some();
        if self.requested.is_some() || (self.next_turn_at.is_some() && !is_urgent) {
            return;
        }
        match self.held.get(1) {
            None => {}
            // The older one goes on serving the other tables.
            Some(_) if is_urgent => commands.extend(self.held.pop_back().map(release)),
            Some(_) if self.idle_until.is_some() && streamed <= self.held[0].lsn => return,
            Some(newer) if newer.lsn <= streamed => {
                commands.extend(self.held.pop_front().map(release))
            }
            Some(_) => return,
        }
        self.requested = Some(self.next_id);
        commands.push(Command::Window(WindowCommand::Hold(self.next_id)));
        self.next_id.0 += 1;
    }

    pub fn wake_at(&self) -> Option<Instant> {
        self.next_turn_at.or(self.idle_until)
    }
}
