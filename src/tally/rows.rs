//! A rule's materialized view as the monitor holds it: rows by key and by slice, their grace, and
//! how they differ from what was last stored and last announced.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    sync::Arc,
};

use chrono::TimeDelta;

use super::{
    cause::Causes,
    read::Row,
    record::{Batch, Removed, StoredRow},
};
use crate::{analysis::Axis, order::Timestamp, rule::RuleId, value::Key};

pub type RowId = u64;

#[derive(Default)]
pub struct Rows {
    rows: BTreeMap<RowId, Row>,
    violations: HashMap<Arc<str>, Violation>,
    axes: Vec<Axis>,
    slices: BTreeSet<(usize, Key, RowId)>,
    /// Keys that are not past their grace, by when they appeared.
    waiting: BTreeSet<(Timestamp, Arc<str>)>,
    counted: u64,
    next_id: RowId,
    unstored: BTreeSet<RowId>,
    /// Keys that came (`None`) or went (with their last data) since the last announcement.
    news: BTreeMap<Arc<str>, Option<Arc<str>>>,
    news_causes: Causes,
}

/// The rows that share a key.
struct Violation {
    rows: BTreeSet<RowId>,
    since: Timestamp,
    counted: bool,
    causes: Causes,
}

impl Row {
    pub fn slice(&self, axis: &Axis) -> Option<Key> {
        Key::of_text(&axis.kinds, self.values.get(axis.values.clone())?)
    }

    /// Its key without the zeros that end a fraction, since 1.0 and 1.00 are one key.
    fn identity(&self) -> Arc<str> {
        if !self.key.contains('.') {
            return self.key.clone();
        }
        let (mut identity, mut in_string, mut in_fraction, mut escaped) = (String::new(), false, false, false);
        for c in self.key.chars() {
            if in_fraction && !c.is_ascii_digit() {
                identity.truncate(identity.trim_end_matches('0').trim_end_matches('.').len());
            }
            in_fraction = !in_string && (c == '.' || (in_fraction && c.is_ascii_digit()));
            in_string ^= c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            identity.push(c);
        }
        identity.into()
    }
}

impl Rows {
    pub fn load(stored: Vec<StoredRow>) -> Self {
        let mut view = Self::default();
        for StoredRow { id, key, data, slices, since, counted, .. } in stored {
            view.next_id = view.next_id.max(id + 1);
            view.insert(id, Row { key, data, values: slices }, since, counted, &Causes::default());
        }
        view.unstored.clear();
        view.announced();
        view
    }

    pub fn index_by(&mut self, axes: &[Axis]) {
        self.axes = axes.to_vec();
        self.slices = self.rows.iter().flat_map(|(id, row)| slices_of(&self.axes, *id, row)).collect();
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// The rows that are past their grace.
    pub fn counted(&self) -> u64 {
        self.counted
    }

    pub fn iter(&self) -> impl Iterator<Item = (RowId, &Row)> {
        self.rows.iter().map(|(id, row)| (*id, row))
    }

    pub fn in_slice(&self, axis: usize, key: &Key) -> impl Iterator<Item = RowId> {
        self.slices.range((axis, key.clone(), 0)..=(axis, key.clone(), RowId::MAX)).map(|(.., id)| *id)
    }

    /// Puts `new` in the place of `old`. A row that is in both is left alone, and so is the age of
    /// a key that is in both.
    pub fn replace(&mut self, old: BTreeMap<RowId, Causes>, new: Vec<(Row, Causes)>, at: Timestamp, grace: TimeDelta) {
        let mut leaving: HashMap<Row, Vec<(RowId, Causes)>> = HashMap::new();
        for (id, causes) in old {
            if let Some(row) = self.rows.get(&id) {
                leaving.entry(row.clone()).or_default().push((id, causes));
            }
        }
        for (row, causes) in new {
            if leaving.get_mut(&row).and_then(Vec::pop).is_none() {
                self.next_id += 1;
                self.insert(self.next_id - 1, row, at, grace.is_zero(), &causes);
            }
        }
        for (id, causes) in leaving.into_values().flatten() {
            self.remove(id, &causes);
        }
    }

    pub fn clear(&mut self) {
        while let Some(&id) = self.rows.keys().next() {
            self.remove(id, &Causes::default());
        }
    }

    fn insert(&mut self, id: RowId, row: Row, since: Timestamp, counted: bool, causes: &Causes) {
        let identity = row.identity();
        let violation = self.violations.entry(identity.clone()).or_insert_with(|| {
            self.waiting.insert((since, identity.clone()));
            Violation { rows: BTreeSet::new(), since, counted: false, causes: Causes::default() }
        });
        violation.rows.insert(id);
        violation.causes.merge(causes);
        self.counted += u64::from(violation.counted);
        self.slices.extend(slices_of(&self.axes, id, &row));
        self.unstored.insert(id);
        self.rows.insert(id, row);
        if counted {
            self.count(&identity);
        }
    }

    fn remove(&mut self, id: RowId, causes: &Causes) {
        let Some(row) = self.rows.remove(&id) else { return };
        self.unstored.insert(id);
        for slice in slices_of(&self.axes, id, &row) {
            self.slices.remove(&slice);
        }
        let identity = row.identity();
        let Some(violation) = self.violations.get_mut(&identity) else { return };
        violation.rows.remove(&id);
        let Violation { counted, since, .. } = *violation;
        if counted {
            self.counted -= 1;
            self.news_causes.merge(causes);
        }
        if violation.rows.is_empty() {
            self.violations.remove(&identity);
            if !counted {
                self.waiting.remove(&(since, identity));
            } else if self.news.remove(&identity).is_none() {
                self.news.insert(identity, Some(row.data));
            }
        }
    }

    fn count(&mut self, identity: &Arc<str>) {
        let Some(violation) = self.violations.get_mut(identity).filter(|violation| !violation.counted) else { return };
        violation.counted = true;
        self.waiting.remove(&(violation.since, identity.clone()));
        self.counted += violation.rows.len() as u64;
        self.unstored.extend(&violation.rows);
        self.news_causes.merge(&violation.causes);
        if self.news.remove(identity).is_none() {
            self.news.insert(identity.clone(), None);
        }
    }

    /// Removes the keys that are not past their grace and have such a row, so that they begin it anew.
    pub fn forget_waiting(&mut self, is_forgotten: impl Fn(&Row) -> bool) {
        let waiting = self.waiting.iter().map(|(_, identity)| &self.violations[identity].rows);
        let ids: Vec<RowId> =
            waiting.filter(|ids| ids.iter().any(|id| is_forgotten(&self.rows[id]))).flatten().copied().collect();
        ids.into_iter().for_each(|id| self.remove(id, &Causes::default()));
    }

    /// When the next key will have lasted its grace.
    pub fn matures_at(&self, grace: TimeDelta) -> Option<Timestamp> {
        self.waiting.first().map(|(since, _)| *since + grace)
    }

    /// Counts the keys that have lasted their grace, given that the view was true until then.
    pub fn mature(&mut self, until: Timestamp, grace: TimeDelta) {
        while let Some((_, identity)) = self.waiting.first().filter(|(since, _)| *since + grace <= until).cloned() {
            self.count(&identity);
        }
    }

    /// The data of every counted row, and the transactions behind them.
    pub fn all_counted(&self) -> (Vec<&Arc<str>>, Causes) {
        let (mut ids, mut causes) = (Vec::<RowId>::new(), Causes::default());
        for violation in self.violations.values().filter(|violation| violation.counted) {
            ids.extend(&violation.rows);
            causes.merge(&violation.causes);
        }
        ids.sort_unstable();
        (ids.iter().map(|id| &self.rows[id].data).collect(), causes)
    }

    pub fn has_news(&self) -> bool {
        !self.news.is_empty()
    }

    /// The rows added and removed since the last announcement, and the transactions behind that.
    pub fn news(&self) -> (Vec<&Arc<str>>, Vec<&Arc<str>>, Causes) {
        let added =
            self.news.keys().filter_map(|identity| self.violations.get(identity)).flat_map(|violation| &violation.rows);
        (
            added.map(|id| &self.rows[id].data).collect(),
            self.news.values().flatten().collect(),
            self.news_causes.clone(),
        )
    }

    pub fn announced(&mut self) {
        self.news.clear();
        self.news_causes = Causes::default();
    }

    pub fn has_unstored(&self) -> bool {
        !self.unstored.is_empty()
    }

    pub fn store(&mut self, rule: RuleId, batch: &mut Batch) {
        let mut removed = Vec::new();
        for id in std::mem::take(&mut self.unstored) {
            match self.rows.get(&id).and_then(|row| Some((row.clone(), self.violations.get(&row.identity())?))) {
                Some((Row { key, data, values }, &Violation { since, counted, .. })) => {
                    batch.rows.push(StoredRow { rule, id, key, data, slices: values, since, counted });
                }
                None => removed.push(id),
            }
        }
        batch.removed.extend((!removed.is_empty()).then_some(Removed { rule, ids: removed }));
    }
}

fn slices_of(axes: &[Axis], id: RowId, row: &Row) -> impl Iterator<Item = (usize, Key, RowId)> {
    axes.iter().enumerate().filter_map(move |(number, axis)| Some((number, row.slice(axis)?, id)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(key: &str, data: &str) -> (Row, Causes) {
        (Row { key: key.into(), data: data.into(), values: [].into() }, Causes::default())
    }

    fn set(rows: &mut Rows, new: Vec<(Row, Causes)>, second: i64, grace: i64) {
        let old = rows.iter().map(|(id, _)| (id, Causes::default())).collect();
        rows.replace(old, new, Timestamp::UNIX_EPOCH + TimeDelta::seconds(second), TimeDelta::seconds(grace));
    }

    #[test]
    fn a_key_keeps_its_age_while_its_data_changes() {
        let (mut rows, grace) = (Rows::default(), TimeDelta::seconds(10));
        set(&mut rows, vec![row("a", "1")], 0, 10);
        set(&mut rows, vec![row("a", "2"), row("b", "3")], 6, 10);
        rows.mature(Timestamp::UNIX_EPOCH + grace, grace);
        assert_eq!(rows.all_counted().0, [&Arc::from("2")]);
        assert_eq!(rows.matures_at(grace), Some(Timestamp::UNIX_EPOCH + TimeDelta::seconds(16)));
    }

    #[test]
    fn a_key_that_came_and_went_between_announcements_is_no_news() {
        let mut rows = Rows::default();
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
        let identity = |key| row(key, "").0.identity();
        assert_eq!(identity(r#"{"a": 10.00, "b": 1.50}"#), identity(r#"{"a": 10, "b": 1.5}"#));
        assert_ne!(identity(r#"{"a": "\"1.0"}"#), identity(r#"{"a": "\"1.00"}"#));
    }
}
