//! A rule's materialized view as the monitor holds it: rows by key and by slice, their grace, and
//! how they differ from what was last stored and last announced.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
    time::Instant,
};

use chrono::{SubsecRound, TimeDelta};

use super::{
    acknowledged::{Acknowledged, Break},
    news::News,
    pairing::{self, Candidate, Likeness},
    status::Urgency,
    unstored::Unstored,
};
use crate::{
    engine::{
        blame::Causes,
        reads::{KnownRows, ResultRow},
        record::{Acknowledgement, Batch, Removed, StoredRow},
    },
    order::Timestamp,
    planner::{Axis, MAX_ROWS, MAX_VIEW_BYTES},
    rule::RuleId,
    value::{Key, identity},
};

const IN_VIEW: &str = "only a row of the view is changed";
/// A row that outruns our reads is found again within this.
const MAX_TURNOVER_GAP: TimeDelta = TimeDelta::seconds(2);

pub type RowId = u64;

/// Rows that are to take the place of others, each with the commits behind it.
#[derive(Default)]
pub struct Replacement {
    pub old: BTreeMap<RowId, Causes>,
    pub new: Vec<(ResultRow, Causes)>,
}

#[derive(Default)]
pub struct ViewRows {
    rows: BTreeMap<RowId, ViewRow>,
    bytes: usize,
    pub likeness: Likeness,
    /// By [`Candidate::name`].
    named: BTreeSet<(Arc<str>, RowId)>,
    axes: Vec<Axis>,
    slices: BTreeSet<(usize, Key, RowId)>,
    /// The rows that are not past their grace, by when they appeared, and what made them.
    waiting: BTreeMap<(Timestamp, RowId), Causes>,
    /// The rows that are past it, by key, but for those that are acknowledged.
    counted: BTreeSet<(Arc<str>, RowId)>,
    acknowledged: Acknowledged,
    next_id: RowId,
    unstored: Unstored,
    news: News,
    /// While rows in their grace keep giving way to others: when the first appeared, and the last
    /// went. It ends once the view is known to have been true with no row in its grace.
    turnover: Option<(Timestamp, Timestamp)>,
    /// If one is kept: the causes of all changes to the rows, unless there has been none.
    journal: Option<Option<Causes>>,
}

struct ViewRow {
    row: ResultRow,
    identity: Arc<str>,
    age: Age,
}

#[derive(Clone, Copy)]
struct Age {
    since: Timestamp,
    counted: bool,
}

impl Replacement {
    pub fn is_empty(&self) -> bool {
        self.old.is_empty() && self.new.is_empty()
    }

    pub fn causes(&self) -> Causes {
        let mut all = Causes::default();
        self.old
            .values()
            .chain(self.new.iter().map(|(_, causes)| causes))
            .for_each(|own| all.merge(own));
        all
    }
}

impl ViewRow {
    fn name(&self) -> &Arc<str> {
        self.candidate().name()
    }

    fn candidate(&self) -> Candidate<'_> {
        Candidate { row: &self.row, identity: &self.identity }
    }

    fn its_break(&self) -> Break {
        (self.identity.clone(), self.age.since)
    }
}

impl ViewRows {
    pub fn load(stored: Vec<StoredRow>, acknowledgements: &[Acknowledgement]) -> Self {
        let mut view = Self::default();
        for StoredRow { id, key, data, slices, since, counted, subject, .. } in stored {
            view.next_id = view.next_id.max(id + 1);
            let key = if key == data { data.clone() } else { key };
            let identity = identity(&key);
            let row = ResultRow { key, data, subject, values: slices };
            view.insert(
                id,
                ViewRow { row, identity, age: Age { since, counted } },
                Causes::unknown(),
            );
        }
        acknowledgements.iter().for_each(|one| view.acknowledge(one));
        view.acknowledged.note_loaded();
        view.unstored = Unstored::default();
        view.announced();
        view
    }

    pub fn index_by(&mut self, axes: &[Axis]) {
        self.axes = axes.to_vec();
        self.slices = self.iter().flat_map(|(id, row)| slices_of(&self.axes, id, row)).collect();
    }

    pub fn begin_journal(&mut self) {
        self.journal = Some(None);
    }

    pub fn add_to_journal(&mut self, causes: &Causes) {
        self.journal.iter_mut().for_each(|journal| journal.get_or_insert_default().merge(causes));
    }

    /// Rows that have a journal are not stored.
    pub fn take_journal(&mut self) -> Option<Causes> {
        self.unstored = Unstored::default();
        self.journal.as_mut()?.take()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows that are past their grace, and not acknowledged.
    pub fn counted(&self) -> u64 {
        self.counted.len() as u64
    }

    pub fn acknowledged(&self) -> &Acknowledged {
        &self.acknowledged
    }

    pub fn acknowledged_rows(&self) -> KnownRows {
        let mut known = KnownRows::new();
        for ViewRow { row, identity, .. } in self.acknowledged.rows().map(|id| &self.rows[&id]) {
            known.entry(identity.clone()).or_default().push(row.clone());
        }
        known
    }

    fn is_acknowledged(&self, id: RowId) -> bool {
        let ViewRow { identity, age, .. } = &self.rows[&id];
        age.counted && !self.counted.contains(&(identity.clone(), id))
    }

    /// To those who follow the events, a row that stops counting has gone.
    pub fn acknowledge(&mut self, acknowledgement: &Acknowledgement) {
        let of = (identity(&acknowledgement.key), acknowledgement.since);
        let is_meant = |id: &RowId| self.rows[id].age.since == acknowledgement.since;
        let ids: Vec<RowId> = having(&self.counted, &of.0).filter(is_meant).collect();
        ids.iter().for_each(|&id| self.uncount(id, &Causes::unknown()));
        self.acknowledged.accept(of, acknowledgement, ids);
    }

    pub fn iter(&self) -> impl Iterator<Item = (RowId, &ResultRow)> {
        self.rows.iter().map(|(id, entry)| (*id, &entry.row))
    }

    pub fn get(&self, id: RowId) -> Option<&ResultRow> {
        self.rows.get(&id).map(|entry| &entry.row)
    }

    pub fn is_past_grace(&self, id: RowId) -> bool {
        self.rows[&id].age.counted
    }

    pub fn in_slice(&self, axis: usize, key: &Key) -> impl Iterator<Item = RowId> {
        self.slices
            .range((axis, key.clone(), 0)..=(axis, key.clone(), RowId::MAX))
            .map(|(.., id)| *id)
    }

    /// Whether the view would be within its caps after this [`Self::replace`].
    pub fn has_room_for(&self, Replacement { old, new }: &Replacement) -> bool {
        let freed: usize = old.keys().map(|id| self.rows[id].row.bytes()).sum();
        let taken: usize = new.iter().map(|(row, _)| row.bytes()).sum();
        self.len() + new.len() <= MAX_ROWS + old.len()
            && self.bytes + taken <= MAX_VIEW_BYTES + freed
    }

    /// A row that is both old and new keeps its age, and so its acknowledgement.
    pub fn replace(&mut self, replacement: Replacement, at: Timestamp, grace: TimeDelta) {
        let Replacement { old: mut leaving, new } = replacement;
        // An acknowledgement names its rows by their age, as Postgres has stored that.
        let fresh = Age { since: at.trunc_subsecs(6), counted: grace.is_zero() };
        let identities: Vec<Arc<str>> = new.iter().map(|(row, _)| identity(&row.key)).collect();
        let candidates: Vec<Candidate<'_>> = new
            .iter()
            .zip(&identities)
            .map(|((row, _), identity)| Candidate { row, identity })
            .collect();
        let old = leaving.keys().map(|id| (*id, self.rows[id].candidate())).collect();
        let partners = pairing::pair(old, &candidates, &self.axes, |id| {
            self.likeness == Likeness::ToldApartBySlices && self.is_acknowledged(id)
        });
        let age_of = |(new, partner): (&Candidate<'_>, &Option<RowId>)| match partner {
            Some(id) => self.rows[id].age,
            None => self.age_of_newcomer(*new, fresh),
        };
        let ages: Vec<Age> = candidates.iter().zip(&partners).map(age_of).collect();

        let mut arriving = Vec::new();
        let entries = identities.into_iter().zip(ages).zip(new);
        for (((identity, age), (row, causes)), partner) in entries.zip(&partners) {
            let entry = ViewRow { row, identity, age };
            match *partner {
                Some(id) if self.rows[&id].identity == entry.identity => {
                    leaving.remove(&id);
                    self.update(id, entry, &causes);
                }
                // The same source row has another key. It goes on waiting, with the commit that made it appear.
                Some(id) if !age.counted => {
                    arriving.push((entry, self.waiting[&(age.since, id)].clone()));
                }
                _ => arriving.push((entry, causes)),
            }
        }
        let ages_left = leaving.keys().map(|id| self.rows[id].age).filter(|age| !age.counted);
        if let Some(since) = ages_left.map(|age| age.since).min() {
            let so_far = self.turnover.filter(|(_, last)| since <= *last + MAX_TURNOVER_GAP);
            self.turnover = Some((so_far.map_or(since, |(first, _)| first), at));
        }
        leaving.into_iter().for_each(|(id, causes)| self.remove(id, &causes));
        for (entry, causes) in arriving {
            self.next_id += 1;
            self.insert(self.next_id - 1, entry, causes);
        }
    }

    /// A new row joins the grace of a row with the same name, or counts at once if that one does. It
    /// takes over that row's acknowledgement only if the two must be the same row.
    fn age_of_newcomer(&self, new: Candidate<'_>, fresh: Age) -> Age {
        let Some(id) = having(&self.named, new.name()).next_back() else { return fresh };
        let age = self.rows[&id].age;
        if !age.counted || new.row.subject.is_some() || self.likeness == Likeness::Unique {
            return age;
        }
        Age {
            since: fresh.since.max(age.since + TimeDelta::microseconds(1)),
            counted: fresh.counted || !self.is_acknowledged(id),
        }
    }

    /// For how long rows in their grace have been giving way to others.
    pub fn turnover(&self) -> TimeDelta {
        self.turnover.map_or(TimeDelta::zero(), |(first, last)| last - first)
    }

    pub fn clear(&mut self) {
        self.turnover = None;
        while let Some(&id) = self.rows.keys().next() {
            self.remove(id, &Causes::default());
        }
    }

    pub fn clear_all_but_acknowledged(&mut self) {
        self.turnover = None;
        let kept: BTreeSet<RowId> = self.acknowledged.rows().collect();
        let others: Vec<RowId> =
            self.rows.keys().filter(|id| !kept.contains(id)).copied().collect();
        others.into_iter().for_each(|id| self.remove(id, &Causes::default()));
    }

    fn link(&mut self, id: RowId, entry: ViewRow) {
        self.named.insert((entry.name().clone(), id));
        self.slices.extend(slices_of(&self.axes, id, &entry.row));
        self.bytes += entry.row.bytes();
        self.rows.insert(id, entry);
    }

    fn unlink(&mut self, id: RowId) -> ViewRow {
        let entry = self.rows.remove(&id).expect(IN_VIEW);
        self.named.remove(&(entry.name().clone(), id));
        slices_of(&self.axes, id, &entry.row).for_each(|slice| _ = self.slices.remove(&slice));
        self.bytes -= entry.row.bytes();
        entry
    }

    fn insert(&mut self, id: RowId, entry: ViewRow, causes: Causes) {
        let age = entry.age;
        self.add_to_journal(&causes);
        self.link(id, entry);
        self.unstored.add(id);
        if age.counted {
            self.count(id, &causes);
        } else {
            self.waiting.insert((age.since, id), causes);
        }
    }

    /// Takes other values for a row, whose identity and age stay.
    fn update(&mut self, id: RowId, entry: ViewRow, causes: &Causes) {
        let (old, new) = (&self.rows[&id].row, &entry.row);
        if old == new {
            return;
        }
        if old.key != new.key {
            self.acknowledged.respell(&entry.its_break(), &new.key);
        }
        if (&old.key, &old.subject, &old.values) == (&new.key, &new.subject, &new.values) {
            self.unstored.add_stale(id);
        } else {
            self.unstored.add(id);
        }
        self.add_to_journal(causes);
        self.unlink(id);
        self.link(id, entry);
    }

    fn remove(&mut self, id: RowId, causes: &Causes) {
        self.add_to_journal(causes);
        self.uncount(id, causes);
        let entry = self.unlink(id);
        self.unstored.add(id);
        self.waiting.remove(&(entry.age.since, id));
        self.acknowledged.remove(&entry.its_break(), id);
    }

    fn count(&mut self, id: RowId, causes: &Causes) {
        let entry = self.rows.get_mut(&id).expect(IN_VIEW);
        entry.age.counted = true;
        self.unstored.add(id);
        if !self.acknowledged.cover(&entry.its_break(), id) {
            self.counted.insert((entry.identity.clone(), id));
            self.news.note_added(entry.identity.clone(), causes);
        }
    }

    fn uncount(&mut self, id: RowId, causes: &Causes) {
        let ViewRow { row, identity, .. } = &self.rows[&id];
        if self.counted.remove(&(identity.clone(), id)) {
            self.news.note_removed(identity.clone(), row.data.clone(), causes);
        }
    }

    /// Removes such rows that are not past their grace, which then begins anew, and those that
    /// share it. Says whether there were any.
    pub fn forget_waiting(&mut self, is_forgotten: impl Fn(&ResultRow) -> bool) -> bool {
        let waiting = || self.waiting.keys().map(|(_, id)| (*id, &self.rows[id]));
        let forgotten = waiting().filter(|(_, entry)| is_forgotten(&entry.row));
        let names: BTreeSet<&Arc<str>> = forgotten.map(|(_, entry)| entry.name()).collect();
        let sharing = waiting().filter(|(_, entry)| names.contains(entry.name()));
        let ids: Vec<RowId> = sharing.map(|(id, _)| id).collect();
        ids.iter().for_each(|&id| self.remove(id, &Causes::default()));
        self.turnover.take_if(|_| !ids.is_empty());
        !ids.is_empty()
    }

    /// When the next row will have lasted its grace.
    pub fn matures_at(&self, grace: TimeDelta) -> Option<Timestamp> {
        self.waiting.keys().next().map(|(since, _)| *since + grace)
    }

    /// Counts the rows that have lasted their grace or their acknowledgement, given that the view
    /// was true until then.
    pub fn mature(&mut self, until: Timestamp, grace: TimeDelta) {
        for id in self.acknowledged.expire(until) {
            self.count(id, &Causes::unknown());
        }
        while let Some(first) =
            self.waiting.first_entry().filter(|own| own.key().0 + grace <= until)
        {
            let ((_, id), causes) = first.remove_entry();
            self.count(id, &causes);
        }
        self.turnover.take_if(|_| self.waiting.is_empty());
    }

    /// The data of every counted row, the newest first.
    pub fn all_counted(&self) -> Vec<&Arc<str>> {
        self.newest_first(self.counted.iter().map(|(_, id)| *id))
    }

    fn newest_first(&self, ids: impl Iterator<Item = RowId>) -> Vec<&Arc<str>> {
        let mut ids: Vec<RowId> = ids.collect();
        ids.sort_by_cached_key(|id| (Reverse(self.rows[id].age.since), *id));
        ids.iter().map(|id| &self.rows[id].row.data).collect()
    }

    /// Since the last announcement.
    pub fn news(&self) -> &News {
        &self.news
    }

    /// The rows added since the last announcement, the newest first.
    pub fn added(&self) -> Vec<&Arc<str>> {
        let newest = |(identity, count)| having(&self.counted, identity).rev().take(count);
        self.newest_first(self.news.added().flat_map(newest))
    }

    pub fn announced(&mut self) {
        self.news = News::default();
    }

    pub fn urgency(&self) -> Urgency {
        match self.unstored.has_due() || self.acknowledged.has_unstored() {
            true => Urgency::Now,
            false if self.unstored.has_stale() => Urgency::Later,
            false => Urgency::Never,
        }
    }

    /// See [`Unstored::release`].
    pub fn release_stale(&mut self, now: Instant) -> Option<Instant> {
        self.unstored.has_stale().then(|| self.unstored.release(now))?
    }

    pub fn store(&mut self, rule: RuleId, with_stale: bool, batch: &mut Batch) {
        self.acknowledged.store(batch);
        let mut removed = Vec::new();
        for id in self.unstored.take(with_stale) {
            let Some(ViewRow { row, age: Age { since, counted }, .. }) = self.rows.get(&id) else {
                removed.push(id);
                continue;
            };
            let ResultRow { key, data, subject, values: slices } = row.clone();
            let (since, counted) = (*since, *counted);
            batch.rows.push(StoredRow { rule, id, key, data, slices, since, counted, subject });
        }
        batch.removed.extend((!removed.is_empty()).then_some(Removed { rule, ids: removed }));
    }
}

/// The rows under one name, the oldest first.
fn having<'a>(
    index: &'a BTreeSet<(Arc<str>, RowId)>,
    name: &Arc<str>,
) -> impl DoubleEndedIterator<Item = RowId> + use<'a> {
    index.range((name.clone(), 0)..=(name.clone(), RowId::MAX)).map(|(_, id)| *id)
}

fn slices_of(
    axes: &[Axis],
    id: RowId,
    row: &ResultRow,
) -> impl Iterator<Item = (usize, Key, RowId)> {
    axes.iter().enumerate().filter_map(move |(number, axis)| Some((number, row.slice(axis)?, id)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(key: &str, data: &str) -> (ResultRow, Causes) {
        (
            ResultRow { key: key.into(), data: data.into(), subject: None, values: [].into() },
            Causes::default(),
        )
    }

    fn set(rows: &mut ViewRows, new: Vec<(ResultRow, Causes)>, second: i64, grace: i64) {
        let old = rows.iter().map(|(id, _)| (id, Causes::default())).collect();
        let at = Timestamp::UNIX_EPOCH + TimeDelta::seconds(second);
        rows.replace(Replacement { old, new }, at, TimeDelta::seconds(grace));
    }

    #[test]
    fn a_key_keeps_its_age_while_its_data_changes() {
        let mut rows = ViewRows::default();
        let grace = TimeDelta::seconds(10);
        set(&mut rows, vec![row("a", "1")], 0, 10);
        set(&mut rows, vec![row("a", "2"), row("b", "3")], 6, 10);
        rows.mature(Timestamp::UNIX_EPOCH + grace, grace);
        assert_eq!(rows.all_counted(), [&Arc::from("2")]);
        assert_eq!(rows.matures_at(grace), Some(Timestamp::UNIX_EPOCH + TimeDelta::seconds(16)));
    }

    #[test]
    fn a_subject_keeps_its_age_while_its_key_changes_and_shares_it_with_no_other() {
        let about = |subject: &str, key| {
            (ResultRow { subject: Some(subject.into()), ..row(key, key).0 }, Causes::default())
        };
        let mut rows = ViewRows::default();
        let grace = TimeDelta::seconds(10);
        set(&mut rows, vec![about("(1)", "a")], 0, 10);
        set(&mut rows, vec![about("(1)", "b"), about("(2)", "a")], 6, 10);
        rows.mature(Timestamp::UNIX_EPOCH + grace, grace);
        assert_eq!(rows.added(), [&Arc::from("b")]);
        rows.announced();
        set(&mut rows, vec![about("(1)", "c"), about("(2)", "a")], 11, 10);
        assert_eq!(
            (rows.added(), rows.news().removed()),
            (vec![&Arc::from("c")], vec![&Arc::from("b")])
        );
    }

    #[test]
    fn a_key_keeps_its_age_when_one_source_row_takes_the_place_of_another() {
        let about = |subject: &str| {
            (ResultRow { subject: Some(subject.into()), ..row("a", "a").0 }, Causes::default())
        };
        let mut rows = ViewRows::default();
        let grace = TimeDelta::seconds(10);
        set(&mut rows, vec![about("(1)")], 0, 10);
        set(&mut rows, vec![about("(2)")], 6, 10);
        assert_eq!(rows.matures_at(grace), Some(Timestamp::UNIX_EPOCH + grace));
    }

    #[test]
    fn a_key_that_came_and_went_between_announcements_is_no_news() {
        let mut rows = ViewRows::default();
        set(&mut rows, vec![row("a", "1")], 0, 0);
        rows.announced();
        set(&mut rows, vec![row("b", "2")], 1, 0);
        assert!(!rows.news().is_empty());
        set(&mut rows, vec![row("a", "3")], 2, 0);
        assert!(rows.news().is_empty());
    }

    #[test]
    fn a_further_row_with_the_same_key_is_news() {
        let mut rows = ViewRows::default();
        set(&mut rows, vec![row("a", "1")], 0, 0);
        rows.announced();
        set(&mut rows, vec![row("a", "2"), row("a", "1")], 1, 0);
        assert_eq!((rows.added(), rows.counted()), (vec![&Arc::from("2")], 2));
    }
}
