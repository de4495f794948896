//! Holds the snapshots that are held behind the stream, and looks old rows up in them.

use std::{
    collections::BTreeMap,
    rc::Rc,
    time::{Duration, Instant},
};

use super::{
    database::{COLUMNS, Tables, text},
    server::Server,
};
use crate::{
    engine::{Image, Lookup, SnapshotId, WindowCommand, WindowNews},
    planner::Inputs,
};

const MAX_AGE: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Snapshots {
    held: BTreeMap<SnapshotId, (Rc<Tables>, Instant)>,
}

impl Snapshots {
    pub fn carry_out(&mut self, command: WindowCommand, server: &mut Server) -> Option<WindowNews> {
        let fails = server.weather.is_flaky && server.one_in(10);
        let database = &server.database;
        match command {
            WindowCommand::Hold(id) if fails => Some(WindowNews::Ended(id)),
            WindowCommand::Hold(id) => {
                assert!(self.held.len() < 2, "harm: a third snapshot");
                self.held.insert(id, (database.visible().clone(), server.clock.now));
                Some(WindowNews::Held {
                    id,
                    snapshot: database.home.snapshot(),
                    lsn: database.home.end(),
                })
            }
            WindowCommand::Release(id) => {
                self.held.remove(&id);
                None
            }
            WindowCommand::LookUp(id, lookups) => {
                let tables = self.held.get(&id).filter(|_| !fails).map(|(tables, _)| tables);
                let found = lookups.iter().map(|lookup| Some(look_up(lookup, tables?)));
                Some(WindowNews::Found(found.collect()))
            }
        }
    }

    /// Ends one that has grown too old.
    pub fn expire(&mut self, now: Instant) -> Option<WindowNews> {
        let oldest = self.held.first_entry().filter(|oldest| oldest.get().1 + MAX_AGE < now)?;
        Some(WindowNews::Ended(oldest.remove_entry().0))
    }
}

fn look_up(Lookup { wanted, keys }: &Lookup, tables: &Tables) -> Vec<(Inputs, Image)> {
    let names = COLUMNS[wanted.leaf as usize];
    let find = |key: &Inputs| {
        let row = tables.get(wanted.leaf, key[0].as_ref()?.parse().ok()?)?;
        let value = |name: &String| {
            let position = names.iter().position(|own| own == name)?;
            Some(Some(text(wanted.leaf, position, row[position]).into()))
        };
        Some((key.clone(), wanted.columns.iter().map(value).collect()))
    };
    keys.iter().filter_map(find).collect()
}
