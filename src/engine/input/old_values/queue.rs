//! Messages of the stream that wait for a lookup, copied out of the socket's buffer.

use std::{collections::VecDeque, time::Instant};

use smallvec::SmallVec;

use crate::{
    order::{Lsn, Oid},
    postgres::replication::{Cell, Delta, Message},
};

/// Past this, the stream is asked to wait.
const MAX_BYTES: usize = 2 << 20;

#[derive(Default)]
pub struct Queue {
    /// Each with when it arrived.
    messages: VecDeque<(Queued, Instant)>,
    bytes: usize,
}

pub enum Queued {
    Delta {
        table: Oid,
        old: Option<Box<[KeptCell]>>,
        new: Option<Box<[KeptCell]>>,
        old_is_whole: bool,
    },
    Signal {
        lsn: Lsn,
        prefix: Box<[u8]>,
        content: Box<[u8]>,
    },
    /// One that borrows nothing.
    Other(Box<Message<'static>>),
    Keepalive(Lsn),
}

pub enum KeptCell {
    Null,
    /// Most values are short, and need no allocation.
    Text(SmallVec<[u8; 16]>),
    Unchanged,
    Missing,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.messages.is_empty()
    }

    pub fn len(&self) -> usize {
        self.messages.len()
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MAX_BYTES
    }

    pub fn iter(&self) -> impl Iterator<Item = &Queued> {
        self.messages.iter().map(|(queued, _)| queued)
    }

    pub fn push(&mut self, queued: Queued, instant: Instant) {
        self.bytes += queued.bytes();
        self.messages.push_back((queued, instant));
    }

    pub fn pop(&mut self) -> Option<(Queued, Instant)> {
        self.messages.pop_front().inspect(|(queued, _)| self.bytes -= queued.bytes())
    }

    /// Of the first `count` messages, how many go up to the last commit.
    pub fn up_to_last_commit(&self, count: usize) -> usize {
        let is_commit = |(queued, _): &(Queued, Instant)| match queued {
            Queued::Other(message) => matches!(**message, Message::Commit { .. }),
            _ => false,
        };
        self.messages.range(..count).rposition(is_commit).map_or(0, |last| last + 1)
    }
}

impl Queued {
    pub fn message(message: Message<'_>) -> Self {
        match message {
            Message::Delta(Delta { table, old, new, old_is_whole }) => {
                let [old, new] =
                    [old, new].map(|row| row.map(|row| row.iter().map(KeptCell::of).collect()));
                Self::Delta { table, old, new, old_is_whole }
            }
            Message::Signal { lsn, prefix, content } => {
                Self::Signal { lsn, prefix: prefix.into(), content: content.into() }
            }
            other => Self::Other(Box::new(copy(&other))),
        }
    }

    /// `None` for a keepalive.
    pub fn as_message(&self) -> Option<Message<'_>> {
        Some(match self {
            Self::Delta { table, old, new, old_is_whole } => {
                let [old, new] = [old, new]
                    .map(|row| row.as_ref().map(|row| row.iter().map(KeptCell::cell).collect()));
                Message::Delta(Delta { table: *table, old, new, old_is_whole: *old_is_whole })
            }
            Self::Signal { lsn, prefix, content } => Message::Signal { lsn: *lsn, prefix, content },
            Self::Other(message) => copy(message),
            Self::Keepalive(_) => return None,
        })
    }

    pub fn bytes(&self) -> usize {
        let own = match self {
            Self::Delta { old, new, .. } => {
                old.iter().chain(new).flatten().map(KeptCell::bytes).sum()
            }
            Self::Signal { prefix, content, .. } => prefix.len() + content.len(),
            Self::Other(message) => size_of_val(&**message),
            Self::Keepalive(_) => 0,
        };
        own + size_of::<Self>()
    }
}

fn copy<'a>(message: &Message<'_>) -> Message<'a> {
    match *message {
        Message::Begin { commit, at, xid } => Message::Begin { commit, at, xid },
        Message::Commit { end } => Message::Commit { end },
        Message::Origin => Message::Origin,
        Message::Relation(ref relation) => Message::Relation(relation.clone()),
        Message::Truncate(ref tables) => Message::Truncate(tables.clone()),
        Message::Type(oid, ref sql) => Message::Type(oid, sql.clone()),
        Message::Ignored => Message::Ignored,
        Message::Delta(_) | Message::Signal { .. } => {
            unreachable!("these have variants of their own")
        }
    }
}

impl KeptCell {
    pub fn of(cell: &Cell<'_>) -> Self {
        match *cell {
            Cell::Null => Self::Null,
            Cell::Text(text) => Self::Text(text.into()),
            Cell::Unchanged => Self::Unchanged,
            Cell::Missing => Self::Missing,
        }
    }

    pub fn cell(&self) -> Cell<'_> {
        match self {
            Self::Null => Cell::Null,
            Self::Text(text) => Cell::Text(text),
            Self::Unchanged => Cell::Unchanged,
            Self::Missing => Cell::Missing,
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + if let Self::Text(text) = self { text.len() } else { 0 }
    }
}
