//! What the ledger's rule costs the writers, beside merely reading the stream and beside triggers.

use crate::{
    Bench,
    ledger::{ENTRIES, Ledger},
    peer::Peer,
    samples::{Samples, table},
};

pub const DURATION: [&str; 2] = ["-T", "5"];

const TRIGGERS: &str = "
    CREATE FUNCTION check_balance(wanted int) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
        ASSERT (SELECT balance FROM account WHERE id = wanted) = (SELECT sum(amount) FROM entry \
        WHERE account_id = wanted); END $$;
    CREATE FUNCTION on_account() RETURNS trigger LANGUAGE plpgsql \
    AS $$ BEGIN PERFORM check_balance(new.id); RETURN NULL; END $$;
    CREATE FUNCTION on_entry() RETURNS trigger LANGUAGE plpgsql \
    AS $$ BEGIN PERFORM check_balance(new.account_id); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER balanced AFTER UPDATE \
    ON account INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION on_account();
    CREATE CONSTRAINT TRIGGER balanced AFTER INSERT \
    ON entry INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION on_entry()";

/// Gives the writers' rate under one way of checking.
pub type Setup<T> = (&'static str, fn(&T) -> f64);

pub fn measure(bench: &mut Bench) {
    let setups: [Setup<Ledger>; _] = [
        ("pginvariant", |ledger| {
            let mut watcher = ledger.watch();
            let rate = ledger.transfer(&DURATION).rate(|| ledger.db.sync());
            watcher.time_change(ledger);
            rate
        }),
        ("`pg_recvlogical`", |ledger| {
            let mut peer = Peer::discarding(&ledger.db);
            peer.attach();
            ledger.transfer(&DURATION).rate(|| ())
        }),
        ("deferred triggers", |ledger| {
            ledger.db.run(TRIGGERS);
            ledger.transfer(&DURATION).rate(|| ())
        }),
        ("nothing", |ledger| ledger.transfer(&DURATION).rate(|| ())),
    ];
    compare(bench, "Ledger transfers by 8 writers", &setups, |bench| {
        Ledger::new(&bench.server, ENTRIES * bench.size)
    });
}

/// Each setup gets a fresh database in each round. The first is ours.
pub fn compare<T>(bench: &mut Bench, title: &str, setups: &[Setup<T>], fresh: fn(&Bench) -> T) {
    let mut rates: Vec<(&str, Samples)> =
        setups.iter().map(|(name, _)| (*name, Samples::default())).collect();
    for _ in 0..bench.rounds {
        setups
            .iter()
            .zip(&mut rates)
            .for_each(|((_, run), (_, rates))| rates.add(run(&fresh(bench))));
    }
    table(
        &format!("{title}, our time to catch up included"),
        "With | A second | pginvariant against it",
    );
    for (name, own) in &rates {
        println!("| {name} | {own} | {:.2}× |", rates[0].1.median() / own.median());
    }
    bench.chart.add(
        title,
        "/s",
        &rates.iter().map(|(name, own)| (*name, own.median())).collect::<Vec<_>>(),
    );
}
