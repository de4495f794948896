//! Carries out the engine's commands: each read is a task, and each measurement goes to a metric.

use std::{
    collections::{BTreeMap, HashMap},
    rc::Rc,
    sync::Arc,
};

use tokio::task::{AbortHandle, JoinSet};

use super::remote::Remote;
use crate::{
    engine::{Command, Engine, Failure, Input, Job, Measurement, Ticket},
    error::{Error, Result},
    metrics::{METRICS, RuleMetrics},
    planner::Plan,
    postgres::{
        catalog::remote::FdwLabel,
        readers::{Readers, Snapshots},
    },
    rule::RuleId,
};

pub struct Commands {
    readers: Arc<Readers>,
    /// For each set of remotes that some rule reads, and the sessions of their streams. A remote
    /// that hangs then holds up no other rule, and no connection to a former primary is kept.
    remote_readers: HashMap<Vec<Arc<str>>, RemoteReaders>,
    remotes: Rc<[Remote]>,
    fdw_label: FdwLabel,
    snapshots: Snapshots,
    reads: JoinSet<Input>,
    reads_by_rule: HashMap<RuleId, Vec<AbortHandle>>,
    metrics: HashMap<RuleId, RuleMetrics>,
}

struct RemoteReaders {
    sessions: Vec<u32>,
    readers: Arc<Readers>,
}

impl Commands {
    pub fn new(
        readers: Readers,
        remotes: Rc<[Remote]>,
        fdw_label: FdwLabel,
        snapshots: Snapshots,
    ) -> Self {
        Self {
            readers: Arc::new(readers),
            remote_readers: HashMap::new(),
            remotes,
            fdw_label,
            snapshots,
            reads: JoinSet::new(),
            reads_by_rule: HashMap::new(),
            metrics: HashMap::new(),
        }
    }

    pub fn carry_out(&mut self, engine: &mut Engine) {
        for command in engine.take_commands() {
            match command {
                Command::Read(ticket, job) => self.begin_read(ticket, *job),
                Command::CancelReads(rule) => {
                    self.reads_by_rule.remove(&rule).iter().flatten().for_each(AbortHandle::abort);
                }
                Command::LookAt(name) => {
                    self.remotes.iter().filter(|own| *own.name() == name).for_each(Remote::look);
                }
                Command::Window(command) => self.snapshots.carry_out(command),
                Command::Measure(rule, measurement) => self.measure(rule, measurement),
            }
        }
        let (counts, old_values) = engine.take_stream_counts();
        METRICS.old_values_found.inc_by(old_values.found);
        METRICS.old_values_missing.inc_by(old_values.missing);
        METRICS.transactions.inc_by(counts.transactions);
        METRICS.deltas.inc_by(counts.deltas);
        METRICS.deltas_filtered.inc_by(counts.filtered);
    }

    fn readers_for(&mut self, plan: &Plan) -> Arc<Readers> {
        if !plan.spans_databases() {
            return self.readers.clone();
        }
        let remotes: BTreeMap<_, _> =
            plan.followed.iter().map(|table| (table.remote.clone(), table.session)).collect();
        let (names, sessions): (Vec<_>, Vec<_>) = remotes.into_iter().unzip();
        if let Some(RemoteReaders { readers, .. }) =
            self.remote_readers.get(&names).filter(|own| own.sessions == sessions)
        {
            return readers.clone();
        }
        let own = self.remotes.iter().filter(|remote| names.contains(remote.name()));
        let shares = own.map(|remote| remote.share.clone()).collect();
        let readers = Arc::new(self.readers.for_remotes(self.fdw_label.clone(), shares));
        self.remote_readers.insert(names, RemoteReaders { sessions, readers: readers.clone() });
        readers
    }

    fn begin_read(&mut self, ticket: Ticket, job: Job) {
        let readers = self.readers_for(&job.plan);
        let read = self.reads.spawn(async move {
            let outcome = readers.read(job).await;
            if let Err(Failure::Error(error)) = &outcome.result {
                tracing::debug!(error = %error.in_full(), "a refresh failed");
                METRICS.refreshes_refused.inc_by(matches!(error, Error::Refused(_)).into());
            }
            Input::Read(ticket, outcome)
        });
        let reads = self.reads_by_rule.entry(ticket.rule).or_default();
        reads.retain(|read| !read.is_finished());
        reads.push(read);
    }

    fn measure(&mut self, rule: RuleId, measurement: Measurement) {
        match measurement {
            Measurement::Added { name } => drop(self.metrics.insert(rule, RuleMetrics::new(&name))),
            Measurement::Removed => drop(self.metrics.remove(&rule)),
            Measurement::ReadTook(time) => {
                self.metrics[&rule].refresh_seconds.observe(time.as_secs_f64());
            }
            Measurement::ActiveHolds(count) => self.metrics[&rule].holds.set(count as i64),
        }
    }

    /// Never ends if nothing is under way. Safe to cancel.
    pub async fn next_input(&mut self) -> Result<Input> {
        loop {
            tokio::select! {
                biased;
                news = self.snapshots.next_news() => return news.map(Input::Window),
                Some(read) = self.reads.join_next() => match read {
                    Err(error) if error.is_cancelled() => {}
                    read => return read.map_err(|error| Error::lost(error.to_string())),
                },
            }
        }
    }
}
