//! The rows that have begun or ceased to count since the last event.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    sync::Arc,
};

use crate::engine::blame::Causes;

/// By key. A row that comes and goes again, or goes and comes again, is no news.
#[derive(Default)]
pub struct News(BTreeMap<Arc<str>, OfKey>);

/// The news of one key: rows that were added, or rows that were removed, and never both.
#[derive(Default)]
struct OfKey {
    added: usize,
    /// The last data of each.
    removed: Vec<Arc<str>>,
    causes: Causes,
}

impl News {
    pub fn note_added(&mut self, identity: Arc<str>, causes: &Causes) {
        self.note(identity, causes, |news| {
            let is_news = news.removed.pop().is_none();
            news.added += usize::from(is_news);
            is_news
        });
    }

    pub fn note_removed(&mut self, identity: Arc<str>, data: Arc<str>, causes: &Causes) {
        self.note(identity, causes, |news| {
            let is_news = news.added == 0;
            news.added = news.added.saturating_sub(1);
            news.removed.extend(is_news.then_some(data));
            is_news
        });
    }

    /// `change` says whether it has added to the news, and not undone some of them.
    fn note(
        &mut self,
        identity: Arc<str>,
        causes: &Causes,
        change: impl FnOnce(&mut OfKey) -> bool,
    ) {
        let mut entry = match self.0.entry(identity) {
            Entry::Occupied(entry) => entry,
            Entry::Vacant(entry) => entry.insert_entry(OfKey::default()),
        };
        let news = entry.get_mut();
        if change(news) {
            news.causes.merge(causes);
            if causes.is_empty() {
                news.causes.mark_incomplete();
            }
        } else if news.added == 0 && news.removed.is_empty() {
            entry.remove();
        } else {
            news.causes.widen();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// How many more rows each key has.
    pub fn added(&self) -> impl Iterator<Item = (&Arc<str>, usize)> {
        self.0.iter().map(|(identity, news)| (identity, news.added))
    }

    pub fn removed(&self) -> Vec<&Arc<str>> {
        self.0.values().flat_map(|news| &news.removed).collect()
    }

    pub fn causes(&self) -> Causes {
        let mut all = Causes::default();
        self.0.values().for_each(|news| all.merge(&news.causes));
        all
    }
}
