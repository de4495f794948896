//! Sends a log of commits as pgoutput would.

use chrono::TimeDelta;

use super::{
    database::{COLUMNS, DUE, JOB, Row, Write, text},
    log::Commit,
    server::Server,
};
use crate::{
    order::{Lsn, Oid},
    postgres::replication::{Cell, Delta, Message, Relation},
};

const INT8: Oid = 20;
const TIMESTAMPTZ: Oid = 1184;

/// The next message: which commit of the log, and which part of that.
pub struct Stream {
    number: usize,
    part: usize,
}

impl Stream {
    pub fn new(log: &[Commit], from: Lsn) -> Self {
        Self { number: log.partition_point(|commit| commit.lsn < from), part: 0 }
    }

    pub fn is_behind(&self, log: &[Commit]) -> bool {
        self.number < log.len()
    }

    /// Sends one write, or the end of a commit. With a `skew`, a commit that begins now has come by
    /// replication, from a server whose clock is off by that much.
    pub fn send_part(
        &mut self,
        log: &[Commit],
        skew: Option<TimeDelta>,
        server: &Server,
        mut receive: impl FnMut(Message<'_>),
    ) {
        let commit = &log[self.number];
        if self.part == 0 {
            let skew = skew.filter(|_| matches!(commit.writes.first(), Some(Write::Row { .. })));
            let at = commit.at + skew.unwrap_or_default();
            receive(Message::Begin { commit: commit.lsn, at, xid: commit.xid.0 as u32 });
            if skew.is_some() {
                receive(Message::Origin);
            }
        }
        let write = commit.writes.get(self.part).filter(|_| !commit.is_unpublished);
        self.part += 1;
        match write {
            Some(&Write::Row { table, old, new }) => send_delta(table, old, new, server, receive),
            Some(Write::Truncate(table)) => receive(Message::Truncate(vec![*table])),
            Some(Write::Signal(signal)) => {
                let content = signal.as_bytes();
                receive(Message::Signal { lsn: commit.marker(), prefix: b"pginvariant", content });
            }
            None => {
                *self = Self { number: self.number + 1, part: 0 };
                server.trace(format_args!("commit {} is streamed, {:?}", self.number, commit.xid));
                receive(Message::Commit { end: commit.end() });
            }
        }
    }
}

pub fn relation(table: Oid, server: &Server) -> Message<'static> {
    let is_full = server.has_full_identity[table as usize];
    let type_of = |column| if (table, column) == (JOB, DUE) { TIMESTAMPTZ } else { INT8 };
    Message::Relation(Relation {
        oid: table,
        columns: COLUMNS[table as usize].map(|name| name.as_bytes().to_vec()).to_vec(),
        types: (0..3).map(type_of).collect(),
        identity: vec![true, is_full, is_full],
    })
}

fn send_delta(
    table: Oid,
    old: Option<Row>,
    new: Option<Row>,
    server: &Server,
    mut receive: impl FnMut(Message<'_>),
) {
    let texts = |row: Row| [0, 1, 2].map(|column| text(table, column, row[column]));
    let [old, new] = [old, new].map(|row| row.map(texts));
    let [old, new] = [&old, &new]
        .map(|row| row.as_ref().map(|row| row.each_ref().map(|text| Cell::Text(text.as_bytes()))));
    let old_is_whole = server.has_full_identity[table as usize];
    let old = old.map(|old| match new {
        _ if old_is_whole => old[..].into(),
        Some(new) if new[0] == old[0] => Default::default(),
        _ => [old[0], Cell::Null, Cell::Null][..].into(),
    });
    receive(Message::Delta(Delta { table, old, new: new.map(|new| new[..].into()), old_is_whole }));
}
