//! The share of one connection that the reads of all rules have between them.
//!
//! Reads queue in lanes, by how long they are expected to take. Each adds its time to its lane's
//! debt, and the next in that lane waits until the debt is small again. The share pays off all
//! debts at the same rate:
//!
//! ```text
//! up to 10 ms    ▏                 an alarm's read waits for nothing
//! up to 100 ms   ████              forty rules take turns
//! up to 1 s
//! longer         ████████████████  one audit is being paid off
//! ```
//!
//! So a read waits only for others of about its own size, and a lane with work has at least a
//! quarter of the share.

use std::{
    collections::BTreeSet,
    time::{Duration, Instant},
};

use rustc_hash::FxHashMap;

use crate::rule::RuleId;

/// The longest read of each lane but the last.
const LIMITS: [Duration; 3] =
    [Duration::from_millis(10), Duration::from_millis(100), Duration::from_secs(1)];
const LANES: usize = LIMITS.len() + 1;
/// A lane may owe the share of so much time, so that a few reads in a row need not wait.
const CREDIT: Duration = Duration::from_millis(400);
const OVERDUE_AFTER: Duration = Duration::from_secs(1);

/// A set of lanes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Lanes([bool; LANES]);

impl Lanes {
    pub fn has_lane_for(self, read: Duration) -> bool {
        self.0[lane_for(read)]
    }

    pub fn add_lane_for(&mut self, read: Duration) {
        self.0[lane_for(read)] = true;
    }
}

fn lane_for(read: Duration) -> usize {
    LIMITS.partition_point(|limit| *limit < read)
}

/// What to expect of a rule's next read. It is the median of the last three, so that one slow read
/// does not put the rule among the slow ones.
#[derive(Default)]
pub struct UsualTime(Option<[Duration; 3]>);

impl UsualTime {
    pub fn add(&mut self, took: Duration) {
        let [_, earlier, last] = self.0.unwrap_or([took; 3]);
        self.0 = Some([earlier, last, took]);
    }

    pub fn get(&self) -> Duration {
        *self.0.unwrap_or_default().select_nth_unstable(1).1
    }
}

pub struct Budget {
    share: f64,
    /// As they were at `paid_until`.
    debts: [Duration; LANES],
    paid_until: Option<Instant>,
    /// The rules that wait in each lane, by since when.
    queues: [BTreeSet<(Instant, RuleId)>; LANES],
    waits_since: FxHashMap<RuleId, [Option<Instant>; LANES]>,
}

impl Budget {
    pub fn new(share: f64) -> Self {
        let (debts, paid_until, queues, waits_since) = Default::default();
        Self { share, debts, paid_until, queues, waits_since }
    }

    /// `None` if it is open already. Every other lane is paid as much meanwhile, if it owes that.
    fn opens_at(&self, lane: usize) -> Option<Instant> {
        let too_much = self.debts[lane].checked_sub(CREDIT.mul_f64(self.share))?;
        let in_all: Duration = self.debts.iter().map(|debt| too_much.min(*debt)).sum();
        Some(self.paid_until? + in_all.div_f64(self.share))
    }

    fn is_open(&self, lane: usize, now: Instant) -> bool {
        self.opens_at(lane).is_none_or(|at| at <= now)
    }

    fn first_in(&self, lane: usize) -> Option<RuleId> {
        self.queues[lane].first().map(|(_, rule)| *rule)
    }

    /// The lanes in which this rule may begin a read now.
    pub fn turns(&self, rule: RuleId, now: Instant) -> Lanes {
        Lanes(std::array::from_fn(|lane| {
            self.first_in(lane).is_none_or(|first| first == rule) && self.is_open(lane, now)
        }))
    }

    /// A rule that has waited for a turn that has now come.
    pub fn next_in_turn(&self, now: Instant) -> Option<RuleId> {
        (0..LANES).find_map(|lane| self.first_in(lane).filter(|_| self.is_open(lane, now)))
    }

    pub fn wake_at(&self) -> Option<Instant> {
        (0..LANES).filter_map(|lane| self.first_in(lane).and_then(|_| self.opens_at(lane))).min()
    }

    /// Has a rule wait in just these lanes. Says from when it is overdue.
    pub fn wait(&mut self, rule: RuleId, lanes: Lanes, now: Instant) -> Option<Instant> {
        let so_far = self.stop_waiting(rule);
        let since =
            std::array::from_fn(|lane| so_far[lane].or(Some(now)).filter(|_| lanes.0[lane]));
        let longest = since.into_iter().flatten().min()?;
        for (queue, since) in self.queues.iter_mut().zip(since) {
            queue.extend(since.map(|since| (since, rule)));
        }
        self.waits_since.insert(rule, since);
        Some(longest + OVERDUE_AFTER)
    }

    /// Gives since when it has waited in each lane.
    pub fn stop_waiting(&mut self, rule: RuleId) -> [Option<Instant>; LANES] {
        let so_far = self.waits_since.remove(&rule).unwrap_or_default();
        for (queue, since) in self.queues.iter_mut().zip(so_far) {
            since.inspect(|&since| _ = queue.remove(&(since, rule)));
        }
        so_far
    }

    /// A read begins. It is charged what it is expected to take, until [`Self::correct`].
    pub fn charge(&mut self, expected: Duration, now: Instant) {
        self.pay_off(now);
        self.debts[lane_for(expected)] += expected;
    }

    /// The lane that a read has waited in owes its time, as far as that is not out of all proportion.
    /// One that has hung for a minute must not hold up the quick ones for two.
    pub fn correct(&mut self, expected: Duration, took: Duration, now: Instant) {
        let lane = lane_for(expected);
        let own = LIMITS.get(lane + 1).map_or(took, |limit| took.min(*limit));
        self.debts[lane] = (self.debts[lane] + own).saturating_sub(expected);
        self.debts[lane_for(took)] += took - own;
        self.pay_off(now);
    }

    fn pay_off(&mut self, now: Instant) {
        let elapsed = now - self.paid_until.replace(now).unwrap_or(now);
        let mut left = elapsed.mul_f64(self.share);
        // What a small debt does not need of its part goes to the larger ones.
        let mut smallest_first = self.debts.each_mut();
        smallest_first.sort();
        for (debt, lanes_left) in smallest_first.into_iter().zip((1..=LANES as u32).rev()) {
            let payment = (left / lanes_left).min(*debt);
            *debt -= payment;
            left -= payment;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lanes_for(read: Duration) -> Lanes {
        let mut lanes = Lanes::default();
        lanes.add_lane_for(read);
        lanes
    }

    #[test]
    fn lanes_that_always_have_work_get_equal_time_and_together_the_share() {
        let takes = [8, 80, 80, 800].map(Duration::from_millis);
        let mut spent = [Duration::ZERO; 4];
        let mut budget = Budget::new(0.5);
        let start = Instant::now();
        let mut now = start;
        while now < start + Duration::from_secs(600) {
            for (rule, read) in (0..).zip(takes) {
                budget.wait(RuleId(rule), lanes_for(read), now);
            }
            let Some(rule) = budget.next_in_turn(now) else {
                now = budget.wake_at().unwrap();
                continue;
            };
            let took = takes[rule.0 as usize];
            budget.stop_waiting(rule);
            budget.charge(took / 2, now);
            budget.correct(took / 2, took, now);
            spent[rule.0 as usize] += took;
            now += Duration::from_micros(1);
        }
        assert_eq!(spent.map(|time| time.as_secs()), [100, 50, 50, 100]);
    }

    #[test]
    fn a_quick_read_does_not_wait_for_one_that_was_slow_by_surprise() {
        let (slow, quick) = (Duration::from_secs(20), Duration::from_millis(1));
        let mut budget = Budget::new(0.5);
        let start = Instant::now();
        budget.charge(quick, start);
        let now = start + slow;
        budget.correct(quick, slow, now);
        let turns = budget.turns(RuleId(0), now);
        assert_eq!([quick, slow].map(|read| turns.has_lane_for(read)), [true, false]);
        budget.wait(RuleId(0), lanes_for(slow), now);
        assert_eq!(budget.wake_at(), Some(now + slow - CREDIT));
    }
}
