//! The time that one change takes as the tables grow, beside the two ways of checking them whole.

use crate::{
    Bench,
    ledger::{ENTRIES, Ledger, RULE},
    samples::{Samples, table},
};

const CHANGES: usize = 100;

pub fn measure(bench: &mut Bench) {
    table(
        "Time for one change, in ms",
        "Entries | COMMIT to webhook | The plain query | `REFRESH MATERIALIZED VIEW`",
    );
    for entries in [ENTRIES * bench.size, 10 * ENTRIES * bench.size] {
        let ledger = Ledger::new(&bench.server, entries);
        ledger.db.run(&format!("CREATE MATERIALIZED VIEW peer AS {RULE} WITH NO DATA"));
        let mut watcher = ledger.watch();
        let [mut ours, mut query, mut refresh] = <[Samples; 3]>::default();
        for _ in 0..bench.rounds {
            (0..CHANGES).for_each(|_| ours.add_time(watcher.time_change(&ledger)));
            query.time(|| ledger.db.run(RULE));
            refresh.time(|| ledger.db.run("REFRESH MATERIALIZED VIEW peer"));
        }
        println!("| {entries} | {:.2} | {query} | {refresh} |", ours.median());
    }
}
