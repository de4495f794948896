//! The time that one change takes as the tables grow, beside the two ways of checking them whole.

use std::sync::Arc;

use crate::{
    ledger::{Ledger, RULE},
    samples::Samples,
    support::Server,
};

const ROUNDS: usize = 3;
const CHANGES: usize = 100;

pub fn measure(server: &Arc<Server>) {
    println!("\nTime for one change, in ms: medians (least to most for the peers) of {ROUNDS} alternating rounds\n");
    println!("| Entries | COMMIT to webhook | The plain query | `REFRESH MATERIALIZED VIEW` |\n|---|---|---|---|");
    for entries in [200_000, 2_000_000] {
        let mut ledger = Ledger::new(server, entries);
        ledger.db.run(&format!("SET jit = off; CREATE MATERIALIZED VIEW peer AS {RULE} WITH NO DATA"));
        let (mut watcher, [mut ours, mut query, mut refresh]) = (ledger.watch(), <[Samples; 3]>::default());
        for _ in 0..ROUNDS {
            (0..CHANGES).for_each(|_| ours.add(watcher.time_change(&mut ledger)));
            query.time(|| ledger.db.run(RULE));
            refresh.time(|| ledger.db.run("REFRESH MATERIALIZED VIEW peer"));
        }
        println!("| {entries} | {:.2} | {} | {} |", ours.percentile(50), query.spread(), refresh.spread());
    }
}
