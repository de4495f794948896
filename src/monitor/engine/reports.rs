//! The survey's side of the engine: rules, plans and holds come and go.

use std::{sync::Arc, time::Instant};

use rustc_hash::FxHashMap;

use super::{CATCH_UP, Engine, Watch};
use crate::{
    metrics::RuleMetrics,
    monitor::{
        dialogue::{Hold, Report},
        planner::Planned,
    },
    rule::{Rule, RuleId},
    tally::{HoldOutcome, Tally},
};

impl Engine {
    pub(super) fn take_report(&mut self, report: Report) {
        match report {
            Report::Pulse { .. } => {}
            Report::Rules(rules) => self.take_rules(rules),
            Report::Planned(id, planned) => self.take_plan(id, planned),
            Report::Holds(holds) => holds.into_iter().for_each(|hold| self.take_hold(hold)),
            Report::Ready => {
                self.watches
                    .values_mut()
                    .filter(|watch| watch.tally.plan().is_none())
                    .for_each(|watch| watch.tally.forget_position());
                self.stirred.extend(self.watches.keys());
                self.catching_up_until = Some(Instant::now() + CATCH_UP);
                // Answers the callers of a `sync` that an earlier monitor had read and not finished.
                self.batch.signal = Some("sync");
            }
            Report::Surveyed(commit) => {
                // One survey serves every caller before it, and so they return together.
                for barrier in
                    self.world.barriers.iter_mut().filter(|barrier| !barrier.surveyed && barrier.commit <= commit)
                {
                    (barrier.commit, barrier.surveyed) = (commit, true);
                }
                self.watches.values_mut().for_each(|watch| watch.tally.hurry(commit));
                self.stirred.extend(self.watches.keys());
                self.catching_up_until = self.catching_up_until.map(|until| until.min(Instant::now()));
            }
        }
    }

    /// Takes a rule's objects out of the filter, and gives up its reads.
    fn disarm(&mut self, id: RuleId) {
        let Some(watch) = self.watches.get_mut(&id) else { return };
        if let Some(plan) = watch.tally.plan() {
            self.filter.disarm(id, plan);
        }
        self.generations += 1;
        watch.generation = self.generations;
        self.abandoned.push(id);
        self.congested.remove(&id);
        self.stirred.insert(id);
    }

    fn take_rules(&mut self, rules: Vec<Arc<Rule>>) {
        // A dropped rule resolves before a new one of the same name can be violated.
        let current: FxHashMap<RuleId, &Arc<Rule>> = rules.iter().map(|rule| (rule.id, rule)).collect();
        let is_outdated =
            |id: &RuleId, watch: &Watch| current.get(id).is_none_or(|rule| !Arc::ptr_eq(rule, watch.tally.rule()));
        let outdated: Vec<RuleId> =
            self.watches.iter().filter(|(id, watch)| is_outdated(id, watch)).map(|(id, _)| *id).collect();
        outdated.iter().for_each(|&id| self.disarm(id));

        let (now, batch) = (self.world.now(), &mut self.batch);
        for id in outdated {
            match current.get(&id) {
                Some(&rule) => self
                    .watches
                    .get_mut(&id)
                    .into_iter()
                    .for_each(|watch| watch.tally.define(rule.clone(), &now, batch)),
                None => self.watches.remove(&id).into_iter().for_each(|watch| watch.tally.close(&now, batch)),
            }
        }
        for rule in &rules {
            self.watches.entry(rule.id).or_insert_with(|| {
                self.stirred.insert(rule.id);
                let tally = Tally::new(rule.clone(), self.inherited.remove(&rule.id), &now, batch);
                Watch {
                    tally,
                    stamps: Arc::default(),
                    generation: 0,
                    wake_at: None,
                    metrics: RuleMetrics::new(&rule.name),
                }
            });
        }
        self.inherited.drain().for_each(|(_, (state, _))| Tally::close_stored(state, &now, batch));
        self.by_version = rules.iter().map(|rule| (rule.version, rule.id)).collect();
    }

    /// Arm, then read: the rule is in the filter before it asks for its first snapshot.
    fn take_plan(&mut self, id: RuleId, planned: Result<Planned, String>) {
        self.disarm(id);
        let Some(watch) = self.watches.get_mut(&id) else { return };
        match planned {
            Ok(Planned { plan, stamps, name }) => {
                tracing::info!(invariant = watch.tally.rule().name, strategy = %plan.strategy, reason = plan.reason, "watching");
                self.filter.arm(id, &plan);
                watch.stamps = stamps;
                watch.tally.arm(plan, name, &self.world.now());
            }
            Err(error) => watch.tally.fail(error, &mut self.batch),
        }
    }

    fn take_hold(&mut self, Hold { id, version, args, expires_at, state, since }: Hold) {
        let mut watch = self.by_version.get(&version).and_then(|rule| self.watches.get_mut(rule));
        if let Some(watch) = &mut watch {
            self.stirred.insert(watch.tally.rule().id);
            if state == "active" {
                return watch.tally.start_hold(id, args.into(), expires_at, since);
            }
            watch.tally.end_hold(id);
        }
        // An active hold gets here if its rule has been dropped or replaced.
        if state != "over" {
            self.batch.holds.push(HoldOutcome {
                hold: id,
                state: if state == "violated" { "violated" } else { "expired" },
                details: None,
            });
        }
    }
}
