//! The share of one connection that all complete refreshes, polls and audits have between them.
//!
//! Each such read pushes back the moment from which the next may begin. Of the rules that wait, the
//! one that has used least goes first, so a slow rule cannot crowd out a quick one. While a long
//! read is being paid off, quick ones that are behind it go on at half the share, and add to the
//! debt.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;

use crate::rule::RuleId;

/// The share of so much idle time is saved up, so that a lone short read never waits.
const SAVED_UP: Duration = Duration::from_millis(500);
const OVERDUE_AFTER: Duration = Duration::from_secs(1);
const QUICK: Duration = Duration::from_millis(100);

pub struct Budget {
    share: f64,
    free_at: Option<Instant>,
    /// From when a quick read may begin though there is a debt.
    quick_free_at: Option<Instant>,
    accounts: FxHashMap<RuleId, Account>,
    /// The rules that wait, by what they have used.
    queue: BTreeSet<(Duration, RuleId)>,
    /// What the last rule to be served had used. A rule that was idle starts from here, so that it
    /// cannot claim all the time that it left to others.
    level: Duration,
    /// The most that a slow rule has used.
    lead: Duration,
}

#[derive(Default)]
struct Account {
    used: Duration,
    is_slow: bool,
    waits_since: Option<Instant>,
    /// The rule's last read went ahead while a long one was being paid off.
    has_passed: bool,
}

impl Account {
    const NEW: Self =
        Self { used: Duration::ZERO, is_slow: false, waits_since: None, has_passed: false };
}

impl Budget {
    pub fn new(share: f64) -> Self {
        Self {
            share,
            free_at: None,
            quick_free_at: None,
            accounts: FxHashMap::default(),
            queue: BTreeSet::new(),
            level: Duration::ZERO,
            lead: Duration::ZERO,
        }
    }

    fn is_free(&self, now: Instant) -> bool {
        self.free_at.is_none_or(|at| at <= now)
    }

    fn may_pass(&self, rule: RuleId) -> bool {
        let account = self.accounts.get(&rule).unwrap_or(&Account::NEW);
        !account.is_slow && account.used.max(self.level) < self.lead
    }

    fn is_open_to(&self, rule: RuleId, now: Instant) -> bool {
        self.is_free(now) || (self.quick_free_at.is_none_or(|at| at <= now) && self.may_pass(rule))
    }

    /// Whether this rule may begin a read now.
    pub fn has_turn(&self, rule: RuleId, now: Instant) -> bool {
        self.is_open_to(rule, now) && self.next_in_turn(now).is_none_or(|next| next == rule)
    }

    /// The rule that has waited for the turn that has now come.
    pub fn next_in_turn(&self, now: Instant) -> Option<RuleId> {
        self.queue.iter().map(|(_, rule)| *rule).find(|&rule| self.is_open_to(rule, now))
    }

    pub fn wake_at(&self) -> Option<Instant> {
        let any_may_pass = self.queue.iter().any(|(_, rule)| self.may_pass(*rule));
        let free_at = self.free_at.filter(|_| !self.queue.is_empty());
        free_at.into_iter().chain(self.quick_free_at.filter(|_| any_may_pass)).min()
    }

    /// Puts a rule in the queue, if it is not there yet. Says from when it is overdue.
    pub fn wait(&mut self, rule: RuleId, now: Instant) -> Instant {
        let account = self.accounts.entry(rule).or_default();
        if account.waits_since.is_none() {
            account.used = account.used.max(self.level);
            self.queue.insert((account.used, rule));
        }
        *account.waits_since.get_or_insert(now) + OVERDUE_AFTER
    }

    pub fn stop_waiting(&mut self, rule: RuleId) {
        if let Some(account) = self.accounts.get_mut(&rule)
            && account.waits_since.take().is_some()
        {
            self.queue.remove(&(account.used, rule));
        }
    }

    pub fn remove(&mut self, rule: RuleId) {
        self.stop_waiting(rule);
        self.accounts.remove(&rule);
    }

    /// A read begins. It is charged what it is expected to take, until [`Self::correct`].
    pub fn charge(&mut self, rule: RuleId, expected: Duration, now: Instant) {
        let has_passed = !self.is_free(now);
        let account = self.accounts.entry(rule).or_default();
        account.has_passed = has_passed;
        self.level = self.level.max(account.used);
        if expected > QUICK {
            self.lead = self.lead.max(account.used + expected);
        }
        let from = self.free_at.max(now.checked_sub(SAVED_UP)).unwrap_or(now);
        self.free_at = Some(from + expected.div_f64(self.share));
        if has_passed {
            self.quick_free_at = Some(now + 2 * expected.div_f64(self.share));
        }
    }

    pub fn correct(&mut self, rule: RuleId, expected: Duration, took: Duration) {
        self.stop_waiting(rule);
        let account = self.accounts.entry(rule).or_default();
        account.used += took;
        account.is_slow = took > QUICK;
        if account.is_slow {
            self.lead = self.lead.max(account.used);
        }
        let correct = |at: &mut Instant, share: f64| {
            *at = *at + took.div_f64(share) - expected.div_f64(share);
        };
        self.free_at.iter_mut().for_each(|at| correct(at, self.share));
        if account.has_passed {
            self.quick_free_at.iter_mut().for_each(|at| correct(at, self.share / 2.0));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_that_always_wait_get_equal_time_and_together_their_share() {
        let takes = [10, 100, 1_000].map(Duration::from_millis);
        let mut spent = [Duration::ZERO; 3];
        let mut budget = Budget::new(0.5);
        let start = Instant::now() + SAVED_UP;
        let mut now = start;
        while now < start + Duration::from_secs(600) {
            (0..3).for_each(|rule| _ = budget.wait(RuleId(rule), now));
            now = now.max(budget.wake_at().unwrap_or(now));
            let rule = budget.next_in_turn(now).unwrap();
            let took = takes[rule.0 as usize];
            budget.charge(rule, took / 2, now);
            now += took;
            budget.correct(rule, took / 2, took);
            spent[rule.0 as usize] += took;
        }
        assert!(spent.iter().all(|time| (98..=102).contains(&time.as_secs())), "{spent:?}");
    }

    #[test]
    fn a_quick_rule_does_not_wait_for_a_slow_one_to_be_paid_off() {
        let (slow, quick) = (Duration::from_secs(20), Duration::from_millis(10));
        let mut budget = Budget::new(0.5);
        let now = Instant::now() + SAVED_UP;
        budget.charge(RuleId(0), slow, now);
        budget.correct(RuleId(0), slow, slow);
        assert!(!budget.has_turn(RuleId(0), now + slow));
        assert!(budget.has_turn(RuleId(1), now));
        budget.charge(RuleId(1), quick, now);
        budget.correct(RuleId(1), quick, quick);
        budget.wait(RuleId(1), now);
        assert_eq!(budget.wake_at(), Some(now + 4 * quick));
    }
}
