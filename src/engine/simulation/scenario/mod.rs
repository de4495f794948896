//! What happens in one run: a few bursts of work under faults, each followed by a quiet time.

mod focus;
mod races;

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use fastrand::Rng;

use self::focus::Focus;
use super::{
    catalog::Registered,
    database::{Database, IDS, JOB, Side, WORKER, Write},
    process::Process,
    promises::{Promises, Seen, jobs::check_promptness},
    server::{Clock, Server, TakenHold, Weather},
    store::Store,
};
use crate::{
    engine::{Batch, record::OwnSignal},
    order::Oid,
    planner::Goal,
    rule::{HoldId, RuleId},
};

const BURSTS: usize = 2;
/// Longer than a polled rule waits, and then rests after the slowest read.
const QUIET: Duration = Duration::from_secs(13);
/// A rule on changes may hold an `invariant.unjudged` back for so long.
const BETWEEN_DOUBTS: Duration = Duration::from_secs(60);
const NEVER: Duration = Duration::from_secs(3_600);
/// An engine that asks to be woken this often without time passing is spinning.
const MAX_TURNS_AT_ONCE: u32 = 100;

pub struct Scenario {
    focus: Focus,
    server: Server,
    /// `None` between a crash and the next start.
    process: Option<Process>,
    promises: Promises,
    last_version: i64,
    has_operator: bool,
    pub has_fault: bool,
}

impl Scenario {
    pub fn new(seed: u64, is_traced: bool) -> Self {
        let mut random = Rng::with_seed(seed);
        let clock = Clock::new();
        let focus = match random.u32(..12) {
            0 => Focus::Changes,
            1 => Focus::Deadlines,
            2 => Focus::Remote,
            _ => Focus::Money,
        };
        let server = Server {
            database: Database::new(clock.time()),
            clock,
            rules: BTreeMap::new(),
            holds: BTreeMap::new(),
            matviews: BTreeMap::new(),
            store: Store::default(),
            has_full_identity: std::array::from_fn(|_| random.bool()),
            // An audit mends what was missed, and so would hide it.
            audit_every: if random.u32(..5) == 0 { Duration::from_secs(1) } else { NEVER },
            weather: Weather::default(),
            garbled: None,
            refused_at: BTreeMap::new(),
            random,
            is_traced,
        };
        Self {
            focus,
            server,
            process: None,
            promises: Promises::default(),
            last_version: 0,
            has_operator: seed.is_multiple_of(3),
            has_fault: false,
        }
    }

    /// Panics if a promise is broken. Gives the events that were stored.
    pub fn play(mut self) -> Vec<Seen> {
        self.register(self.focus);
        let second = if self.server.one_in(3) { self.focus } else { Focus::Money };
        self.register(second);
        let mut standing = self.server.rules.values().filter(|one| !one.query.is_on_changes());
        self.server.garbled = standing.next().map(|one| one.rule.id).filter(|_| self.has_fault);
        (0..6).for_each(|_| self.write(false));
        for _ in 0..BURSTS {
            self.change_weather();
            for _ in 0..self.server.random.u32(3..25) {
                self.act();
                let longest = if self.server.one_in(5) { 400_000 } else { 4_000 };
                self.pause_up_to(longest);
            }
            self.calm_down();
            if matches!(self.focus, Focus::Deadlines | Focus::Remote) {
                self.work_in_fair_weather();
            }
        }
        self.promises.events
    }

    fn register(&mut self, focus: Focus) {
        self.last_version += 1;
        let random = &mut self.server.random;
        let query = *random.choice(focus.queries()).unwrap();
        let id = 4 * self.last_version + random.i64(0..4);
        let registered = Registered::random(query, id, self.last_version, random);
        self.note_rule(registered);
    }

    fn note_rule(&mut self, registered: Registered) {
        let Registered { rule, goal, planned, .. } = &registered;
        let strategy = &planned.plan.strategy;
        self.server.trace(format_args!(
            "{} {:?} is {goal:?}, {strategy}, grace {}",
            rule.name, rule.id, rule.grace
        ));
        self.promises.note_definition(&registered);
        self.server.rules.insert(rule.id, registered);
    }

    fn some_rule(&mut self) -> RuleId {
        *self.server.random.choice(self.server.rules.keys()).unwrap()
    }

    fn change_weather(&mut self) {
        let rule = self.some_rule();
        let server = &mut self.server;
        let code = if server.random.bool() { "22012" } else { "42P01" };
        server.weather = Weather {
            is_slow: server.one_in(2),
            is_flaky: server.one_in(3),
            has_large_tables: server.one_in(2),
            has_standby: server.one_in(3),
            has_foreign_commits: server.one_in(5),
            failing: server.one_in(12).then_some((rule, code)),
            is_stalled: server.one_in(12),
            lacks_remote_stream: self.focus == Focus::Remote && server.one_in(8),
        };
        server.trace(format_args!("{:?}", server.weather));
    }

    fn act(&mut self) {
        let has_late_commits = self.server.database.has_late_commits();
        match self.server.random.u32(..100) {
            _ if self.process.is_none() && self.server.one_in(2) => self.start(),
            0..12 if has_late_commits => self.reveal(),
            12..22 => self.write(true),
            22..32 => self.sync(),
            32..44 => self.take_hold(),
            44..47 => self.release_hold(),
            47..51 => self.kill(),
            51..54 => self.change_rule(),
            54 if !has_late_commits => {
                let table = *self.server.random.choice(self.focus.tables()).unwrap();
                self.server.commit(Side::of(table), vec![Write::Truncate(table)], false);
            }
            55..62 if self.has_operator => self.acknowledge(),
            62 if self.focus == Focus::Changes => self.write_unpublished(),
            62..66 if self.focus == Focus::Remote => self.cut_remote_stream(),
            66..80 if self.focus == Focus::Remote && !has_late_commits => self.hire_and_dismiss(),
            _ => self.write(false),
        }
    }

    /// Often just after it has stored a position, which is when one that is too far would show.
    fn kill(&mut self) {
        if let Some(process) = self.process.as_mut().filter(|_| self.server.random.bool()) {
            process.bring_heartbeat_forward(self.server.clock.now);
            self.run_for(Duration::from_millis(2));
        }
        self.server.trace(format_args!("kill -9"));
        self.process = None;
    }

    fn start(&mut self) {
        self.server.trace(format_args!("start from {:?}", self.server.store.position));
        self.process = Some(Process::start(&mut self.server));
    }

    fn write(&mut self, is_late: bool) {
        self.write_to(self.focus.tables(), is_late);
    }

    fn write_to(&mut self, tables: &[Oid], is_late: bool) {
        let server = &mut self.server;
        let side = Side::of(*server.random.choice(tables).unwrap());
        let tables = Vec::from_iter(tables.iter().copied().filter(|&own| Side::of(own) == side));
        let log = server.database.log(side);
        let writes = log.random_writes(&tables, server.clock.time(), &mut server.random);
        server.commit(side, writes, is_late);
    }

    fn cut_remote_stream(&mut self) {
        self.process.iter_mut().for_each(|process| process.cut_remote_stream(&self.server));
    }

    /// Takes the jobs out of the publication for one commit, which changes the rules' fingerprints.
    fn write_unpublished(&mut self) {
        self.write_to(&[JOB], false);
        let server = &mut self.server;
        server.trace(format_args!("that commit is not published"));
        server.database.home.commits.last_mut().unwrap().is_unpublished = true;
        for registered in server.rules.values_mut().filter(|one| one.query.is_on_changes()) {
            registered.plan_again(&mut server.random);
        }
    }

    fn reveal(&mut self) {
        let server = &mut self.server;
        server.database.reveal(server.clock.time(), &mut server.random);
        server.trace(format_args!("now visible: {:?}", server.database.home.snapshot()));
    }

    fn sync(&mut self) {
        self.server.signal("sync".into());
        let marker = self.server.database.home.commits.last().unwrap().marker();
        self.promises.note_sync(marker, &self.server);
    }

    /// Writes instead, if the rule is not a held one or the hold would be broken from the start.
    fn take_hold(&mut self) {
        let rule = self.some_rule();
        let server = &mut self.server;
        let registered = &server.rules[&rule];
        let parameter = server.random.i64(0..IDS);
        if !registered.rule.is_held()
            || registered.is_broken_in(server.database.visible(), parameter)
        {
            return self.write(false);
        }
        let lasts = if server.random.bool() {
            NEVER
        } else {
            Duration::from_millis(server.random.u64(..1_000))
        };
        let id = HoldId(server.holds.len() as i64 + 1);
        let hold = TakenHold {
            rule,
            version: registered.rule.version,
            parameter,
            expires_at: server.clock.time() + lasts,
            taken_in: server.database.moment(),
            ended_in: None,
        };
        server.trace(format_args!("{id:?} on {rule:?} with {parameter}, for {lasts:?}"));
        server.holds.insert(id, hold);
        server.signal(format!("hold {}", id.0));
    }

    fn release_hold(&mut self) {
        let server = &mut self.server;
        if let Some((id, hold)) = server.random.choice(server.holds.iter_mut()) {
            hold.ended_in.get_or_insert(server.database.moment());
            let signal = format!("hold {}", id.0);
            server.signal(signal);
        }
    }

    /// Some of a rule's stored rows: for good, for a while, or no longer.
    fn acknowledge(&mut self) {
        let rule = self.some_rule();
        let server = &mut self.server;
        let registered = &server.rules[&rule];
        let has_rows = matches!(registered.goal, Goal::AtMost(_)) && !registered.rule.is_held();
        let ttl = [None, None, Some(0), Some(server.random.u64(..1_000))][server.random.usize(..4)];
        let expires_at = ttl.map(|ttl| server.clock.time() + Duration::from_millis(ttl));
        let rows = server.store.rows(rule).filter(|row| has_rows && row.counted);
        for row in Vec::from_iter(rows.cloned()) {
            let may_be_chosen = ttl != Some(0) || server.store.acknowledgement_of(&row).is_some();
            if may_be_chosen && !server.one_in(4) {
                server.trace(format_args!("acknowledge {} of {rule:?} for {ttl:?} ms", row.key));
                server.store.acknowledge(&row, expires_at);
                self.promises.note_acknowledgement(&row);
            }
        }
        server.signal("rules".into());
    }

    fn change_rule(&mut self) {
        let id = self.some_rule();
        let mut registered = self.server.rules[&id].clone();
        if self.server.one_in(3) {
            self.last_version += 1;
            registered.redefine(self.last_version, &mut self.server.random);
            self.server.signal("rules".into());
        } else {
            registered.plan_again(&mut self.server.random);
        }
        self.note_rule(registered);
    }

    /// A rule that fails, and a stream that has stalled, stay as they are.
    fn calm_down(&mut self) {
        if self.process.is_none() {
            self.start();
        }
        while self.server.database.has_late_commits() {
            let pause = self.server.delay();
            self.run_for(pause);
            self.reveal();
        }
        self.server.weather.is_flaky = false;
        self.run_for(QUIET);
        let Server { weather, rules, .. } = &self.server;
        if weather.is_stalled
            || weather.lacks_remote_stream
            || rules.values().any(Registered::is_on_timer)
        {
            self.run_for(self.focus.extra_quiet());
        }
        let mut judged = self.server.store.states.values().flat_map(|state| &state.judged);
        if judged.any(|judged| judged.gap.is_some()) {
            self.run_for(BETWEEN_DOUBTS);
        }
        self.server.trace(format_args!("all should be quiet"));
        self.promises.check_quiet(&self.server);

        if self.server.audit_every == NEVER && self.server.weather.failing.is_none() {
            let reads = |process: &Option<Process>| process.as_ref().unwrap().untimed_reads;
            let before = reads(&self.process);
            self.run_for(Duration::from_secs(1));
            assert_eq!(reads(&self.process), before, "harm: it reads with nothing to do");
        }
    }

    /// A few writes, and then the time in which their jobs fall due. Each must soon have its effect.
    fn work_in_fair_weather(&mut self) {
        let weather = &mut self.server.weather;
        if weather.is_stalled || weather.lacks_remote_stream || weather.failing.is_some() {
            return;
        }
        // A slow read may have been followed by a long rest.
        if std::mem::take(&mut weather.is_slow) {
            self.run_for(Duration::from_secs(4));
        }
        let steps = if self.focus == Focus::Deadlines { 20 } else { 10 };
        for step in 0..steps {
            if self.server.database.has_late_commits() {
                self.reveal();
            } else if step == 4 && self.focus == Focus::Remote {
                self.write_to(&[WORKER], true);
            } else if step < 4 {
                self.write(false);
            }
            self.run_for(Duration::from_millis(120));
            check_promptness(&self.server);
        }
        if self.focus == Focus::Remote && self.server.one_in(30) {
            self.race_every_read();
        }
    }

    fn pause_up_to(&mut self, microseconds: u64) {
        let pause = Duration::from_micros(self.server.random.u64(..microseconds));
        self.run_for(pause);
    }

    fn run_for(&mut self, time: Duration) {
        self.run_until(self.server.clock.now + time, |_| false);
    }

    fn run_until(&mut self, until: Instant, stops_early: impl Fn(&Process) -> bool) {
        let mut turns_at_once = 0;
        while let Some(process) = &mut self.process {
            if stops_early(process) {
                return;
            }
            let next = process.turn(&mut self.server);
            if next > until {
                break;
            }
            turns_at_once = if next > self.server.clock.now { 0 } else { turns_at_once + 1 };
            assert!(turns_at_once < MAX_TURNS_AT_ONCE, "harm: the engine spins");
            self.server.pass_time(next);
            if let Some(batch) = process.advance(&mut self.server) {
                self.store(&batch);
            }
        }
        self.server.pass_time(until);
    }

    fn store(&mut self, batch: &Batch) {
        let server = &mut self.server;
        if server.is_traced {
            server.trace(format_args!("store {}", serde_json::to_string(batch).unwrap()));
        }
        server.store.apply(batch);
        for outcome in &batch.holds {
            let hold = server.holds.get_mut(&outcome.hold).unwrap();
            hold.ended_in.get_or_insert(server.database.moment());
        }
        self.promises.check_batch(batch, server);
        match batch.signal {
            Some(OwnSignal::Tick) => server.signal("tick".into()),
            Some(OwnSignal::Sync) => server.signal("sync".into()),
            None => {}
        }
    }
}
