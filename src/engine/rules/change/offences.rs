//! The forbidden changes that no one has acknowledged yet, and the events that tell of them.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use chrono::SubsecRound;
use serde::Deserialize;

use super::unjudged::{Case, RowsSize};
use crate::{
    engine::{
        blame::{Causes, CommitTime, Transaction},
        context::Context,
        record::{Acknowledgement, Batch, CloseReason, Judged, Removed, State, StoredRow},
        verdict::{ACKNOWLEDGED, Details, MAX_LISTED_ROWS, RowId, Status},
    },
    event::EventType,
    order::{Lsn, Timestamp, Xid},
    rule::RuleId,
};

#[derive(Default)]
pub struct Offences {
    listed: BTreeMap<RowId, Arc<str>>,
    /// A restored database may use a position again, and so the time belongs to it. A row that
    /// has moved may be forbidden there both as an insert and as an update.
    by_position: BTreeSet<((Lsn, u64, Timestamp), RowId)>,
    bytes: usize,
    next_id: RowId,
    /// How many there has ever been no room for, and how many of those have been acknowledged.
    unlisted: u64,
    unlisted_accepted: u64,
    news: Untold,
    unstored: Vec<StoredRow>,
    removed: Vec<RowId>,
}

/// What has happened since the last event.
#[derive(Default)]
struct Untold {
    /// The rows from this one on have come.
    added_from: RowId,
    has_added: bool,
    causes: Causes,
    has_acknowledged: bool,
    /// The first few of those.
    acknowledged: Vec<Arc<str>>,
}

/// What an acknowledgement names.
#[derive(Deserialize)]
#[serde(untagged)]
enum OffenceKey {
    Change { lsn: Lsn, xid: String, n: u64 },
    Unlisted { unlisted: u64 },
}

impl Offences {
    pub fn load(state: &State, judged: &Judged, rows: Vec<StoredRow>, database: &Arc<str>) -> Self {
        let mut offences = Self {
            next_id: judged.untold_from,
            unlisted: judged.unlisted,
            unlisted_accepted: judged.unlisted_accepted,
            news: Untold {
                added_from: judged.untold_from,
                has_added: state.change_untold,
                ..Untold::default()
            },
            ..Self::default()
        };
        for StoredRow { id, key, data, since, .. } in rows {
            let Ok(OffenceKey::Change { lsn, xid, n }) = serde_json::from_str(&key) else {
                offences.removed.push(id);
                continue;
            };
            if id >= judged.untold_from {
                let time = CommitTime { stated: since, earliest: since, latest: since };
                let xid = Xid(xid.parse().unwrap_or_default());
                offences
                    .news
                    .causes
                    .add(&Transaction::new(database.clone(), xid, lsn, time).cause(None));
            }
            offences.next_id = offences.next_id.max(id + 1);
            offences.list(id, (lsn, n, since), data);
        }
        if state.change_untold && state.beyond_cap {
            offences.news.causes.mark_incomplete();
        }
        offences
    }

    pub fn store(&mut self, state: &mut State, judged: &mut Judged, batch: &mut Batch) {
        state.row_count = Some(self.count());
        state.beyond_cap = self.has_unlisted();
        state.change_untold = self.news.has_added;
        judged.untold_from = self.news.added_from;
        judged.unlisted = self.unlisted;
        judged.unlisted_accepted = self.unlisted_accepted;
        self.store_rows(state.rule, batch);
    }

    pub fn store_rows(&mut self, rule: RuleId, batch: &mut Batch) {
        batch.rows.append(&mut self.unstored);
        let ids = std::mem::take(&mut self.removed);
        batch.removed.extend((!ids.is_empty()).then_some(Removed { rule, ids }));
    }

    pub fn size(&self) -> RowsSize {
        RowsSize { rows: self.listed.len(), bytes: self.bytes }
    }

    fn count(&self) -> u64 {
        self.listed.len() as u64 + self.unlisted - self.unlisted_accepted
    }

    fn has_unlisted(&self) -> bool {
        self.unlisted > self.unlisted_accepted
    }

    fn list(&mut self, id: RowId, position: (Lsn, u64, Timestamp), data: Arc<str>) {
        self.bytes += data.len();
        self.by_position.insert((position, id));
        self.listed.insert(id, data);
    }

    pub fn add(&mut self, rule: RuleId, Case { commit, rows, unlisted, causes, .. }: Case) {
        self.news.has_added |= !rows.is_empty() || unlisted > 0;
        self.news.causes.merge(&causes);
        self.unlisted += unlisted;
        let since = commit.time.latest.trunc_subsecs(6);
        for (number, data) in rows {
            let id = self.next_id;
            self.next_id += 1;
            self.list(id, (commit.lsn, number, since), data.clone());
            let key =
                format!(r#"{{"lsn":"{}","xid":"{}","n":{number}}}"#, commit.lsn, commit.xid.0);
            self.unstored.push(StoredRow {
                rule,
                id,
                key: key.into(),
                data,
                slices: Box::default(),
                since,
                counted: true,
                subject: None,
            });
        }
    }

    pub fn acknowledge(&mut self, acknowledgement: &Acknowledgement) {
        let before = self.count();
        match serde_json::from_str(&acknowledgement.key) {
            Ok(OffenceKey::Unlisted { unlisted }) => {
                self.unlisted_accepted = unlisted.clamp(self.unlisted_accepted, self.unlisted);
            }
            Ok(OffenceKey::Change { lsn, n, .. }) => {
                let position = (lsn, n, acknowledgement.since);
                let there = (position, RowId::MIN)..=(position, RowId::MAX);
                let found = self.by_position.extract_if(there, |_| true).next();
                if let Some((id, data)) = found.and_then(|(_, id)| self.listed.remove_entry(&id)) {
                    self.bytes -= data.len();
                    self.removed.push(id);
                    if self.news.acknowledged.len() <= MAX_LISTED_ROWS {
                        self.news.acknowledged.push(data);
                    }
                }
            }
            Err(_) => {} // it is of a row from when the rule was of another kind
        }
        self.news.has_acknowledged |= self.count() < before;
    }

    /// Makes the event that is due.
    pub fn tell(&mut self, status: &mut Status, cx: &mut Context<'_>) {
        status.tell_turns(cx);
        let is_turn = status.is_violated() != (self.count() > 0);
        let has_news = status.is_violated() && (self.news.has_added || self.news.has_acknowledged);
        if !(is_turn || (has_news && status.begin_change(cx))) {
            return;
        }
        let fresh = Untold { added_from: self.next_id, ..Untold::default() };
        let news = std::mem::replace(&mut self.news, fresh);
        let added = self.listed.range(news.added_from..).rev().map(|(_, data)| data);
        let details = Details {
            row_count: Some(self.count()),
            added: added.take(MAX_LISTED_ROWS + 1).collect(),
            removed: news.acknowledged.iter().collect(),
            truncated: self.has_unlisted(),
            causes: Some(news.causes),
            reason: news.has_acknowledged.then_some(ACKNOWLEDGED),
            only_mended: !is_turn && !news.has_added,
            ..Details::default()
        };
        match is_turn {
            true => status.turn(cx.time, &details, cx),
            false => status.announce(EventType::Changed, &details, cx.batch),
        }
    }

    /// The rule is no longer watched. Its rows are news again afterwards.
    pub fn close(
        &mut self,
        reason: Option<CloseReason>,
        status: &mut Status,
        cx: &mut Context<'_>,
    ) {
        self.news = Untold::default();
        status.close(reason, cx);
    }

    pub fn clear(&mut self) {
        self.unstored.clear();
        self.removed.extend(std::mem::take(&mut self.listed).into_keys());
    }
}
