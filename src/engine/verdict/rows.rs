//! A rule's materialized view as the monitor holds it: rows by key and by slice, their grace, and
//! how they differ from what was last stored and last announced.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    sync::Arc,
};

use chrono::{SubsecRound, TimeDelta};

use super::acknowledged::{Acknowledged, Break};
use crate::{
    analysis::{Axis, MAX_ROWS, MAX_VIEW_BYTES},
    engine::{
        cause::Causes,
        read::ResultRow,
        record::{Acknowledgement, Batch, Removed, StoredRow},
    },
    order::Timestamp,
    rule::RuleId,
    value::Key,
};

const HAS_VIOLATION: &str = "each row belongs to a violation";

pub type RowId = u64;

/// Rows that are to take the place of others, each with the commits behind it.
#[derive(Default)]
pub struct Replacement {
    pub old: BTreeMap<RowId, Causes>,
    pub new: Vec<(ResultRow, Causes)>,
}

#[derive(Default)]
pub struct ViewRows {
    rows: BTreeMap<RowId, Entry>,
    bytes: usize,
    /// By a row's subject, or else by its key.
    violations: HashMap<Arc<str>, Violation>,
    axes: Vec<Axis>,
    slices: BTreeSet<(usize, Key, RowId)>,
    /// Violations that are not past their grace, by when they appeared.
    waiting: BTreeSet<(Timestamp, Arc<str>)>,
    /// The rows that are past it, by key, but for those that are acknowledged.
    counted: BTreeSet<(Arc<str>, RowId)>,
    acknowledged: Acknowledged,
    next_id: RowId,
    unstored: BTreeSet<RowId>,
    /// The keys that have come or gone since the last announcement.
    news: BTreeMap<Arc<str>, News>,
    /// If one is kept: the causes of all changes to the rows, unless there has been none.
    journal: Option<Option<Causes>>,
}

struct News {
    /// The last data of a key that has gone.
    removed: Option<Arc<str>>,
    causes: Causes,
}

struct Entry {
    row: ResultRow,
    identity: Arc<str>,
}

/// The rows that share a grace.
struct Violation {
    rows: BTreeSet<RowId>,
    age: Age,
    /// What made it appear.
    causes: Causes,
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

impl Entry {
    fn new(row: ResultRow) -> Self {
        Self { identity: identity(&row.key), row }
    }

    fn violation(&self) -> &Arc<str> {
        self.row.subject.as_ref().unwrap_or(&self.identity)
    }
}

/// A key without the zeros that end a fraction, since 1.0 and 1.00 are one key.
fn identity(key: &Arc<str>) -> Arc<str> {
    if !key.contains('.') {
        return key.clone();
    }
    let mut identity = String::new();
    let mut in_string = false;
    let mut in_fraction = false;
    let mut is_escaped = false;
    for c in key.chars() {
        if in_fraction && !c.is_ascii_digit() {
            identity.truncate(identity.trim_end_matches('0').trim_end_matches('.').len());
        }
        in_fraction = !in_string && (c == '.' || (in_fraction && c.is_ascii_digit()));
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        identity.push(c);
    }
    identity.into()
}

impl ViewRows {
    pub fn load(stored: Vec<StoredRow>, acknowledgements: &[Acknowledgement]) -> Self {
        let mut view = Self::default();
        for StoredRow { id, key, data, slices, since, counted, subject, .. } in stored {
            view.next_id = view.next_id.max(id + 1);
            let key = if key == data { data.clone() } else { key };
            let entry = Entry::new(ResultRow { key, data, subject, values: slices });
            view.insert(id, entry, Age { since, counted }, &Causes::unknown());
        }
        acknowledgements.iter().for_each(|one| view.acknowledge(one));
        view.acknowledged.note_loaded();
        view.unstored.clear();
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
        self.unstored.clear();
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

    /// The acknowledged rows whose keys are not among these.
    pub fn acknowledged_outside(&self, rows: &[ResultRow]) -> BTreeSet<RowId> {
        let keys: HashSet<Arc<str>> = rows.iter().map(|row| identity(&row.key)).collect();
        self.acknowledged.rows().filter(|id| !keys.contains(&self.rows[id].identity)).collect()
    }

    fn break_of(&self, entry: &Entry) -> Break {
        (entry.identity.clone(), self.violations[entry.violation()].age.since)
    }

    /// To those who follow the events, a key that stops counting has gone.
    pub fn acknowledge(&mut self, acknowledgement: &Acknowledgement) {
        let of = (identity(&acknowledgement.key), acknowledgement.since);
        let ids: Vec<RowId> =
            self.counted_with(&of.0).filter(|id| self.break_of(&self.rows[id]) == of).collect();
        for &id in &ids {
            self.uncount_row(id, of.0.clone(), self.rows[&id].row.data.clone(), &Causes::unknown());
        }
        self.acknowledged.accept(of, acknowledgement, ids);
    }

    pub fn iter(&self) -> impl Iterator<Item = (RowId, &ResultRow)> {
        self.rows.iter().map(|(id, entry)| (*id, &entry.row))
    }

    pub fn get(&self, id: RowId) -> Option<&ResultRow> {
        self.rows.get(&id).map(|entry| &entry.row)
    }

    pub fn is_past_grace(&self, id: RowId) -> bool {
        let is_counted = |violation: &Violation| violation.age.counted;
        self.violations.get(self.rows[&id].violation()).is_none_or(is_counted)
    }

    pub fn in_slice(&self, axis: usize, key: &Key) -> impl Iterator<Item = RowId> {
        self.slices
            .range((axis, key.clone(), 0)..=(axis, key.clone(), RowId::MAX))
            .map(|(.., id)| *id)
    }

    fn counted_with(&self, identity: &Arc<str>) -> impl Iterator<Item = RowId> {
        self.counted
            .range((identity.clone(), 0)..=(identity.clone(), RowId::MAX))
            .map(|(_, id)| *id)
    }

    /// Whether the view would be within its caps after this [`Self::replace`].
    pub fn has_room_for(&self, Replacement { old, new }: &Replacement) -> bool {
        let freed: usize = old.keys().map(|id| self.rows[id].row.bytes()).sum();
        let taken: usize = new.iter().map(|(row, _)| row.bytes()).sum();
        self.len() + new.len() <= MAX_ROWS + old.len()
            && self.bytes + taken <= MAX_VIEW_BYTES + freed
    }

    /// A row that is both old and new is left alone, and so is the age of a violation that is.
    pub fn replace(&mut self, replacement: Replacement, at: Timestamp, grace: TimeDelta) {
        let Replacement { old, new } = replacement;
        // An acknowledgement names its rows by their age, as Postgres has stored that.
        let at = at.trunc_subsecs(6);
        // Without a grace, only rows from an earlier definition have subjects.
        let has_subjects = old.keys().any(|id| self.rows[id].row.subject.is_some());
        let may_inherit = !grace.is_zero() || has_subjects;
        let inherited = if may_inherit { self.ages_left(&old, &new) } else { HashMap::new() };
        let mut kept: HashMap<ResultRow, Vec<RowId>> = HashMap::new();
        for id in old.keys() {
            kept.entry(self.rows[id].row.clone()).or_default().push(*id);
        }
        let mut leaving = old;
        for (row, causes) in new {
            if let Some(id) = kept.get_mut(&row).and_then(Vec::pop) {
                leaving.remove(&id);
                continue;
            }
            let entry = Entry::new(row);
            let fresh = Age { since: at, counted: grace.is_zero() };
            let age = inherited.get(&entry.identity).copied().unwrap_or(fresh);
            self.next_id += 1;
            self.insert(self.next_id - 1, entry, age, &causes);
        }
        for (id, causes) in leaving {
            self.remove(id, &causes);
        }
    }

    /// The ages that new rows take over from old ones with the same key. A key that counts goes on
    /// counting. So does the grace of a key whose source row gives way to another, as when a query
    /// picks the latest reading of a sensor.
    fn ages_left(
        &self,
        old: &BTreeMap<RowId, Causes>,
        new: &[(ResultRow, Causes)],
    ) -> HashMap<Arc<str>, Age> {
        let staying: HashSet<&Arc<str>> =
            new.iter().filter_map(|(row, _)| row.subject.as_ref()).collect();
        let mut ages = HashMap::new();
        for entry in old.keys().map(|id| &self.rows[id]) {
            let age = self.violations[entry.violation()].age;
            if age.counted {
                ages.insert(entry.identity.clone(), age);
            } else if !staying.contains(entry.violation()) {
                ages.entry(entry.identity.clone()).or_insert(age);
            }
        }
        ages
    }

    pub fn clear(&mut self) {
        while let Some(&id) = self.rows.keys().next() {
            self.remove(id, &Causes::default());
        }
    }

    pub fn clear_all_but_acknowledged(&mut self) {
        let kept: BTreeSet<RowId> = self.acknowledged.rows().collect();
        let others: Vec<RowId> =
            self.rows.keys().filter(|id| !kept.contains(id)).copied().collect();
        others.into_iter().for_each(|id| self.remove(id, &Causes::default()));
    }

    fn insert(&mut self, id: RowId, entry: Entry, age: Age, causes: &Causes) {
        self.add_to_journal(causes);
        let name = entry.violation().clone();
        let violation = self.violations.entry(name.clone()).or_insert_with(|| {
            self.waiting.insert((age.since, name.clone()));
            Violation {
                rows: BTreeSet::new(),
                age: Age { counted: false, ..age },
                causes: causes.clone(),
            }
        });
        violation.rows.insert(id);
        let was_counted = violation.age.counted;
        self.slices.extend(slices_of(&self.axes, id, &entry.row));
        self.bytes += entry.row.bytes();
        self.unstored.insert(id);
        self.rows.insert(id, entry);
        if was_counted {
            self.count_row(id, causes);
        } else if age.counted {
            self.count(&name);
        }
    }

    fn remove(&mut self, id: RowId, causes: &Causes) {
        let entry = self.rows.remove(&id).expect("only a row of the view is removed");
        self.add_to_journal(causes);
        self.bytes -= entry.row.bytes();
        self.unstored.insert(id);
        for slice in slices_of(&self.axes, id, &entry.row) {
            self.slices.remove(&slice);
        }
        self.acknowledged.remove(&self.break_of(&entry), id);
        let violation = self.violations.get_mut(entry.violation()).expect(HAS_VIOLATION);
        violation.rows.remove(&id);
        if violation.rows.is_empty() {
            self.waiting.remove(&(violation.age.since, entry.violation().clone()));
            self.violations.remove(entry.violation());
        }
        self.uncount_row(id, entry.identity, entry.row.data, causes);
    }

    fn uncount_row(&mut self, id: RowId, identity: Arc<str>, data: Arc<str>, causes: &Causes) {
        if self.counted.remove(&(identity.clone(), id))
            && self.counted_with(&identity).next().is_none()
        {
            self.note_news(identity, Some(data), causes);
        }
    }

    /// A key that comes and goes again, or goes and comes again, is no news.
    fn note_news(&mut self, identity: Arc<str>, removed: Option<Arc<str>>, causes: &Causes) {
        if self.news.remove(&identity).is_none() {
            self.news.insert(identity, News { removed, causes: causes.clone() });
        }
    }

    fn count(&mut self, name: &Arc<str>) {
        let violation = self.violations.get_mut(name).expect(HAS_VIOLATION);
        violation.age.counted = true;
        self.waiting.remove(&(violation.age.since, name.clone()));
        let causes = violation.causes.clone();
        for id in violation.rows.clone() {
            self.count_row(id, &causes);
        }
    }

    fn count_row(&mut self, id: RowId, causes: &Causes) {
        self.unstored.insert(id);
        let of = self.break_of(&self.rows[&id]);
        if self.acknowledged.cover(&of, id) {
            return;
        }
        let (identity, _) = of;
        if self.counted_with(&identity).next().is_none() {
            self.note_news(identity.clone(), None, causes);
        }
        self.counted.insert((identity, id));
    }

    /// Removes the violations that have such a row and are not past their grace, which then begins
    /// anew. Says whether there were any.
    pub fn forget_waiting(&mut self, is_forgotten: impl Fn(&ResultRow) -> bool) -> bool {
        let waiting = self.waiting.iter().map(|(_, name)| &self.violations[name].rows);
        let ids: Vec<RowId> = waiting
            .filter(|ids| ids.iter().any(|id| is_forgotten(&self.rows[id].row)))
            .flatten()
            .copied()
            .collect();
        ids.iter().for_each(|&id| self.remove(id, &Causes::default()));
        !ids.is_empty()
    }

    /// When the next violation will have lasted its grace.
    pub fn matures_at(&self, grace: TimeDelta) -> Option<Timestamp> {
        self.waiting.first().map(|(since, _)| *since + grace)
    }

    /// Counts the violations that have lasted their grace or their acknowledgement, given that the
    /// view was true until then.
    pub fn mature(&mut self, until: Timestamp, grace: TimeDelta) {
        for id in self.acknowledged.expire(until) {
            self.count_row(id, &Causes::unknown());
        }
        while let Some((_, name)) =
            self.waiting.first().filter(|(since, _)| *since + grace <= until).cloned()
        {
            self.count(&name);
        }
    }

    /// The data of every counted row, the newest first.
    pub fn all_counted(&self) -> Vec<&Arc<str>> {
        self.newest_first(self.counted.iter().map(|(_, id)| *id))
    }

    fn newest_first(&self, ids: impl Iterator<Item = RowId>) -> Vec<&Arc<str>> {
        let mut ids: Vec<RowId> = ids.collect();
        ids.sort_by_cached_key(|id| {
            (Reverse(self.violations[self.rows[id].violation()].age.since), *id)
        });
        ids.iter().map(|id| &self.rows[id].row.data).collect()
    }

    pub fn has_news(&self) -> bool {
        !self.news.is_empty()
    }

    /// The rows added since the last announcement, the newest first.
    pub fn added(&self) -> Vec<&Arc<str>> {
        self.newest_first(self.news.keys().flat_map(|identity| self.counted_with(identity)))
    }

    pub fn removed(&self) -> Vec<&Arc<str>> {
        self.news.values().filter_map(|news| news.removed.as_ref()).collect()
    }

    /// The transactions behind those two.
    pub fn causes_of_news(&self) -> Causes {
        let mut all = Causes::default();
        for News { causes, .. } in self.news.values() {
            all.merge(causes);
            if causes.is_empty() {
                all.doubt();
            }
        }
        all
    }

    pub fn announced(&mut self) {
        self.news.clear();
    }

    pub fn has_unstored(&self) -> bool {
        !self.unstored.is_empty() || self.acknowledged.has_unstored()
    }

    pub fn store(&mut self, rule: RuleId, batch: &mut Batch) {
        self.acknowledged.store(batch);
        let mut removed = Vec::new();
        for id in std::mem::take(&mut self.unstored) {
            let Some(entry) = self.rows.get(&id) else {
                removed.push(id);
                continue;
            };
            let Age { since, counted } = self.violations[entry.violation()].age;
            let ResultRow { key, data, subject, values } = entry.row.clone();
            batch.rows.push(StoredRow {
                rule,
                id,
                key,
                data,
                slices: values,
                since,
                counted,
                subject,
            });
        }
        batch.removed.extend((!removed.is_empty()).then_some(Removed { rule, ids: removed }));
    }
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
        assert_eq!((rows.added(), rows.removed()), (vec![&Arc::from("c")], vec![&Arc::from("b")]));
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
        assert!(rows.has_news());
        set(&mut rows, vec![row("a", "3"), row("a", "3")], 2, 0);
        assert!(!rows.has_news());
        assert_eq!(rows.counted(), 2);
    }

    #[test]
    fn the_scale_of_a_number_is_not_part_of_a_key_but_a_string_s_text_is() {
        let identity = |key: &str| identity(&key.into());
        assert_eq!(identity(r#"{"a": 10.00, "b": 1.50}"#), identity(r#"{"a": 10, "b": 1.5}"#));
        assert_ne!(identity(r#"{"a": "\"1.0"}"#), identity(r#"{"a": "\"1.00"}"#));
    }
}
