//! What is wanted of one table's old rows, and the rows that have lately been written to it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::{Duration, Instant},
};

use lru::LruCache;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::window::HeldSnapshot;
use crate::{
    engine::{
        memory::{Allowance, Memory},
        messages::{Image, SnapshotId},
    },
    order::{Snapshot, Xid},
    planner::{Inputs, WantedValues},
    postgres::replication::{Cell, Delta, Relation},
    rule::RuleId,
    value::Text,
};

/// After a lookup has failed.
const LEAVE_ALONE_FOR: Duration = Duration::from_secs(1);
/// Roughly what a value costs besides its text.
const VALUE_BYTES: usize = 48;
/// And a settled row besides its values.
const NODE_BYTES: usize = 112;

pub struct TableMemory {
    /// All that `rules` want.
    wanted: Arc<WantedValues>,
    rules: BTreeMap<RuleId, BTreeSet<String>>,

    /// `None` while the stream's columns do not fit the plans'.
    layout: Option<Arc<Positions>>,
    has_missed_writes: bool,
    /// By its key, each row as the last transaction to write it has left it.
    rows: FxHashMap<Inputs, (Xid, Image)>,
    bytes: usize,
    /// The same for rows that every snapshot has, and that may be dropped at any time.
    settled: LruCache<Inputs, Image, FxBuildHasher>,
    settled_bytes: Allowance,
    /// Some old row has been wanted. A table that only grows has no use for settled rows.
    is_rewritten: bool,
    /// No earlier snapshot will serve.
    first_snapshot: SnapshotId,
    /// Transactions whose writes are not among `rows`. A snapshot serves only if it sees them.
    unremembered: Vec<Xid>,
    left_alone_until: Option<Instant>,
}

/// Where the key and the wanted columns are in the stream.
struct Positions {
    width: usize,
    key: Vec<usize>,
    columns: Vec<usize>,
}

/// What is known of the row that a delta has changed.
pub struct OldRow {
    layout: Arc<Positions>,
    key: Inputs,
    image: Image,
}

impl TableMemory {
    pub fn new(wanted: &WantedValues, memory: &Memory) -> Self {
        Self {
            wanted: Arc::new(wanted.clone()),
            rules: BTreeMap::new(),
            layout: None,
            has_missed_writes: false,
            rows: FxHashMap::default(),
            bytes: 0,
            settled: LruCache::unbounded_with_hasher(FxBuildHasher),
            settled_bytes: memory.for_keeping(),
            is_rewritten: false,
            first_snapshot: SnapshotId::default(),
            unremembered: Vec::new(),
            left_alone_until: None,
        }
    }

    pub fn wanted(&self) -> &Arc<WantedValues> {
        &self.wanted
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The newest plan knows best what the table is called, and what its key is.
    pub fn want(&mut self, rule: RuleId, wanted: &WantedValues) {
        self.rules.entry(rule).or_default().extend(wanted.columns.iter().cloned());
        self.gather(wanted.clone());
    }

    pub fn stop_wanting(&mut self, rule: RuleId) {
        self.rules.remove(&rule);
        self.gather(WantedValues::clone(&self.wanted));
    }

    fn gather(&mut self, wanted: WantedValues) {
        let all: BTreeSet<&String> = self.rules.values().flatten().collect();
        self.wanted =
            Arc::new(WantedValues { columns: all.into_iter().cloned().collect(), ..wanted });
    }

    pub fn is_wanted(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn align(&mut self, relation: Option<&Relation>) {
        self.layout =
            relation.and_then(|relation| Positions::new(&self.wanted, relation)).map(Arc::new);
    }

    /// Some deltas have passed that could not be remembered, and the next ones can be.
    pub fn has_missed_writes(&self) -> bool {
        self.has_missed_writes && self.layout.is_some()
    }

    pub fn start_over(&mut self, first_snapshot: SnapshotId, unremembered: Vec<Xid>) {
        self.forget_all();
        self.has_missed_writes = false;
        self.first_snapshot = first_snapshot;
        self.unremembered = unremembered;
    }

    fn forget_all(&mut self) {
        self.rows = FxHashMap::default();
        self.bytes = 0;
        self.settled = LruCache::unbounded_with_hasher(FxBuildHasher);
        self.settled_bytes.set(0);
    }

    /// The settled rows may take up to `room` bytes.
    pub fn settle_seen_by(&mut self, snapshot: &Snapshot, room: usize) {
        self.unremembered.retain(|&xid| !snapshot.sees(xid));
        for (key, (_, image)) in self.rows.extract_if(|_, (xid, _)| snapshot.sees(*xid)) {
            self.bytes -= bytes(&key, &image);
            if self.is_rewritten {
                self.settled_bytes.take(NODE_BYTES + bytes(&key, &image));
                self.settled.put(key, image);
            }
        }
        while self.settled_bytes.bytes() > room
            && let Some((key, image)) = self.settled.pop_lru()
        {
            self.settled_bytes.give_back(NODE_BYTES + bytes(&key, &image));
        }
    }

    pub fn leave_alone(&mut self, instant: Instant) {
        self.left_alone_until = Some(instant + LEAVE_ALONE_FOR);
    }

    pub fn may_be_asked(&self, instant: Instant) -> bool {
        self.left_alone_until.is_none_or(|until| until <= instant)
    }

    /// Whether the snapshot has each row that we do not remember, as this transaction found it.
    pub fn is_served_by(&self, held: &HeldSnapshot, xid: Xid) -> bool {
        !held.snapshot.sees(xid)
            && held.id >= self.first_snapshot
            && !self.has_missed_writes
            && self.unremembered.iter().all(|&earlier| held.snapshot.sees(earlier))
    }

    /// The key of a delta's old row, unless the stream has that row or we remember it.
    pub fn unknown_key(&self, delta: &Delta<'_>) -> Option<Inputs> {
        let layout = self.layout.as_ref().filter(|_| !delta.old_is_whole)?;
        layout
            .old_key(delta)
            .filter(|key| !self.rows.contains_key(key) && !self.settled.contains(key))
    }

    /// Gives the old row if the stream lacks it, and remembers the new one as the `writer`'s.
    /// `found` has the rows of a snapshot that serves this delta.
    pub fn take_delta(
        &mut self,
        delta: &Delta<'_>,
        found: Option<&FxHashMap<Inputs, Image>>,
        writer: Option<Xid>,
    ) -> Option<OldRow> {
        self.is_rewritten |= delta.old.is_some() && !delta.old_is_whole;
        if writer.is_none() && self.rows.is_empty() && self.settled.is_empty() {
            return None; // a backlog, which every snapshot has seen
        }
        let key = self.layout.as_ref().and_then(|layout| layout.old_key(delta));
        let Some(layout) = self.layout.clone().filter(|_| key.is_some() == delta.old.is_some())
        else {
            self.forget_all();
            self.has_missed_writes = true;
            return None;
        };
        let old = key.and_then(|key| {
            let image = self.forget(&key).or_else(|| found?.get(&key).cloned())?;
            Some(OldRow { layout: layout.clone(), key, image })
        });
        if let Some(writer) = writer.filter(|xid| !self.unremembered.contains(xid))
            && let Some((key, image)) = layout.new_row(delta, old.as_ref())
        {
            self.forget(&key);
            self.bytes += bytes(&key, &image);
            self.rows.insert(key, (writer, image));
        }
        old.filter(|_| !delta.old_is_whole)
    }

    fn forget(&mut self, key: &Inputs) -> Option<Image> {
        if let Some(image) = self.settled.pop(key) {
            self.settled_bytes.give_back(NODE_BYTES + bytes(key, &image));
            return Some(image);
        }
        let (_, image) = self.rows.remove(key)?;
        self.bytes -= bytes(key, &image);
        Some(image)
    }
}

fn bytes(key: &Inputs, image: &Image) -> usize {
    let texts = key.iter().chain(image.iter().flatten()).flatten();
    texts.map(|text| text.len()).sum::<usize>() + VALUE_BYTES * (key.len() + image.len())
}

/// `None` if the stream does not have it, or it is too long to keep.
fn value(cell: &Cell<'_>) -> Option<Text> {
    match *cell {
        Cell::Null => Some(None),
        Cell::Text(text) if text.len() <= WantedValues::MAX_VALUE_BYTES => {
            Some(Some(std::str::from_utf8(text).ok()?.into()))
        }
        Cell::Text(_) | Cell::Unchanged | Cell::Missing => None,
    }
}

impl Positions {
    fn new(wanted: &WantedValues, relation: &Relation) -> Option<Self> {
        let position =
            |name: &String| relation.columns.iter().position(|own| own == name.as_bytes());
        let in_identity = |name| position(name).filter(|&at| relation.identity[at]);
        Some(Self {
            width: relation.columns.len(),
            key: wanted
                .key
                .iter()
                .map(|column| in_identity(&column.name))
                .collect::<Option<_>>()?,
            columns: wanted.columns.iter().map(position).collect::<Option<_>>()?,
        })
    }

    /// An update sends no old key if that has not changed.
    fn old_key(&self, delta: &Delta<'_>) -> Option<Inputs> {
        let old = delta.old.as_ref()?;
        let row = if old.is_empty() { delta.new.as_ref()? } else { old };
        self.key.iter().map(|&at| value(row.get(at)?)).collect()
    }

    /// A large value that an update has left alone is taken from the old row.
    fn new_row(&self, delta: &Delta<'_>, old: Option<&OldRow>) -> Option<(Inputs, Image)> {
        let new = delta.new.as_ref()?;
        let of_key = |&at: &usize| match new.get(at)? {
            Cell::Unchanged => value(delta.old.as_ref()?.get(at)?),
            cell => value(cell),
        };
        let of_column = |(number, &at): (usize, &usize)| match new.get(at)? {
            Cell::Unchanged => old?.image[number].clone(),
            cell => value(cell),
        };
        let key = self.key.iter().map(of_key).collect::<Option<_>>()?;
        Some((key, self.columns.iter().enumerate().map(of_column).collect()))
    }
}

impl OldRow {
    /// The same delta, as if the stream had sent these old values.
    pub fn complete<'a, 'b: 'a>(&'a self, delta: &Delta<'b>) -> Delta<'a> {
        let cell =
            |text: &'a Text| text.as_ref().map_or(Cell::Null, |text| Cell::Text(text.as_bytes()));
        let mut old = smallvec::smallvec![Cell::Missing; self.layout.width];
        for (&at, text) in self.layout.key.iter().zip(&self.key) {
            old[at] = cell(text);
        }
        for (&at, value) in self.layout.columns.iter().zip(&self.image) {
            old[at] = value.as_ref().map_or(old[at], cell);
        }
        let new = delta.new.as_ref().map(|new| new.iter().map(|&cell| cell as Cell<'a>).collect());
        Delta { table: delta.table, old: Some(old), new, old_is_whole: true }
    }
}
