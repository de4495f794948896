//! What a keyed rule costs the writers, beside merely reading the stream and beside triggers.

use std::{process::Stdio, sync::Arc, time::Instant};

use crate::{
    ledger::Ledger,
    support::{Output, Server},
};

const ROUNDS: usize = 3;
const SECONDS: &str = "4";
const ENTRIES: u32 = 200_000;

const TRANSFER: &str = "\\set a random(0, 4999)\n\\set b random(5000, 9999)\nBEGIN;
    UPDATE account SET balance = balance - 1 WHERE id = :a;
    UPDATE account SET balance = balance + 1 WHERE id = :b;
    INSERT INTO entry (account_id, amount) VALUES (:a, -1), (:b, 1);\nCOMMIT;";

const TRIGGERS: &str = "
    CREATE FUNCTION check_balance(wanted int) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
        ASSERT (SELECT balance FROM account WHERE id = wanted) = (SELECT sum(amount) FROM entry WHERE account_id = wanted); END $$;
    CREATE FUNCTION on_account() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM check_balance(new.id); RETURN NULL; END $$;
    CREATE FUNCTION on_entry() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN PERFORM check_balance(new.account_id); RETURN NULL; END $$;
    CREATE CONSTRAINT TRIGGER balanced AFTER UPDATE ON account INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION on_account();
    CREATE CONSTRAINT TRIGGER balanced AFTER INSERT ON entry INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION on_entry()";

pub fn measure(server: &Arc<Server>) {
    let setups = [
        ("pginvariant, time to catch up included", monitored as fn(&mut Ledger) -> f64),
        ("`pg_recvlogical` attached", streamed),
        ("deferred constraint triggers", triggered),
    ];
    let mut rates = setups.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for ((_, run), rates) in setups.iter().zip(&mut rates) {
            rates.push(run(&mut Ledger::new(server, ENTRIES)));
            rates.sort_by(f64::total_cmp);
        }
    }
    println!(
        "\nTransfers a second by 8 pgbench clients, fsync on: medians (least to most) of {ROUNDS} alternating rounds\n"
    );
    println!("| With | Rate | pginvariant against it |\n|---|---|---|");
    for ((name, _), own) in setups.iter().zip(&rates) {
        let median = own[ROUNDS / 2];
        println!(
            "| {name} | {median:.0} ({:.0} to {:.0}) | {:.2}× |",
            own[0],
            own[ROUNDS - 1],
            rates[0][ROUNDS / 2] / median
        );
    }
}

/// Transfers a second, until `catch_up` has returned.
fn transfers(ledger: &Ledger, catch_up: impl FnOnce()) -> f64 {
    let script = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&script, TRANSFER).unwrap();
    let (mut pgbench, began) = (ledger.db.server.client("pgbench"), Instant::now());
    Output::of(
        pgbench.args(["-n", "-M", "prepared", "-c", "8", "-T", SECONDS, "-f"]).arg(script.path()).arg(ledger.db.url()),
    )
    .succeeded();
    catch_up();
    let took = began.elapsed().as_secs_f64();
    (ledger.db.number("SELECT count(*) FROM entry") - i64::from(ENTRIES)) as f64 / 2.0 / took
}

fn monitored(ledger: &mut Ledger) -> f64 {
    let mut watcher = ledger.watch();
    let rate = transfers(ledger, || ledger.db.sync());
    watcher.time_change(ledger);
    rate
}

fn streamed(ledger: &mut Ledger) -> f64 {
    ledger.db.run("CREATE PUBLICATION peer FOR TABLE account, entry");
    ledger.db.run("SELECT pg_create_logical_replication_slot('peer', 'pgoutput')");
    let mut command = ledger.db.server.client("pg_recvlogical");
    command.args(["-d", &ledger.db.url(), "-S", "peer", "--start", "--no-loop", "-f", "/dev/null", "-F", "0"]);
    let mut peer =
        command.args(["-o", "proto_version=1", "-o", "publication_names=peer"]).stderr(Stdio::null()).spawn().unwrap();
    let rate = transfers(ledger, || ());
    peer.kill().unwrap();
    peer.wait().unwrap();
    rate
}

fn triggered(ledger: &mut Ledger) -> f64 {
    ledger.db.run(TRIGGERS);
    transfers(ledger, || ())
}
