//! What the first rule of a run is, and so what most of its writes are to.

use std::time::Duration;

use crate::{
    engine::simulation::{
        catalog::Query,
        database::{ACCOUNT, ENTRY, JOB, WORKER},
    },
    order::Oid,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Focus {
    Money,
    Changes,
    Deadlines,
    Remote,
}

impl Focus {
    pub fn queries(self) -> &'static [Query] {
        match self {
            Self::Money => &Query::OF_MONEY,
            Self::Changes => &Query::ON_CHANGES,
            Self::Deadlines => &[Query::Overdue],
            Self::Remote => &Query::ACROSS_DATABASES,
        }
    }

    /// How much longer than others its rules take to come to rest, while they are read on a timer.
    pub fn extra_quiet(self) -> Duration {
        Duration::from_secs(match self {
            Self::Money | Self::Changes => 0,
            // The last job may fall due just after a read.
            Self::Deadlines => 5,
            // What a poll finds is believed only after 5 s of further reads.
            Self::Remote => 11,
        })
    }

    pub fn tables(self) -> &'static [Oid] {
        match self {
            Self::Money => &[ACCOUNT, ENTRY],
            Self::Changes | Self::Deadlines => &[ACCOUNT, ENTRY, JOB, JOB, JOB, JOB],
            Self::Remote => &[ACCOUNT, ENTRY, JOB, JOB, JOB, WORKER, WORKER, WORKER],
        }
    }
}
