//! The reads that are under way, each a task.

use std::{collections::HashMap, sync::Arc};

use tokio::task::{AbortHandle, JoinSet};

use super::engine::{Engine, Input};
use crate::{
    error::{Error, Result},
    rule::RuleId,
    view::Readers,
};

pub struct Reads {
    readers: Arc<Readers>,
    tasks: JoinSet<Input>,
    by_rule: HashMap<RuleId, Vec<AbortHandle>>,
}

impl Reads {
    pub fn new(readers: Arc<Readers>) -> Self {
        Self { readers, tasks: JoinSet::new(), by_rule: HashMap::new() }
    }

    /// Ends the reads that the engine has given up, and begins those that it wants.
    pub fn follow(&mut self, engine: &mut Engine) {
        for rule in engine.abandoned.drain(..) {
            self.by_rule.remove(&rule).into_iter().flatten().for_each(|read| read.abort());
        }
        for (ticket, job) in engine.jobs.drain(..) {
            let (readers, reads) = (self.readers.clone(), self.by_rule.entry(ticket.rule).or_default());
            reads.retain(|read| !read.is_finished());
            reads.push(self.tasks.spawn(async move { Input::Read(ticket, readers.read(job).await) }));
        }
    }

    /// Never ends if there are none. Safe to cancel.
    pub async fn finished(&mut self) -> Result<Input> {
        loop {
            match self.tasks.join_next().await {
                Some(Err(error)) if error.is_cancelled() => {}
                Some(read) => return read.map_err(|error| Error::Lost(error.to_string())),
                None => return std::future::pending().await,
            }
        }
    }
}
