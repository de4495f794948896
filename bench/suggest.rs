//! How right `suggest` is on schemas with planted rules and decoys, and what it costs on many large
//! tables beside plain scans of them.

use std::process::Stdio;

use crate::{
    Bench,
    samples::{Samples, table},
    support::{
        Db, pginvariant,
        planted::{PLANTED, Score, score, suggested},
    },
};

/// Each has a parent and a child table.
const PAIRS: u32 = 100;
const PARENTS: u32 = 10_000;

pub fn measure(bench: &mut Bench) {
    let scores = PLANTED.map(|(_, schema)| score(bench.server.clone(), schema));
    table(
        "`suggest` on planted rules",
        "Kind | Suggestions | True | Broken by further work | Planted | Found",
    );
    for kinds in
        [&["reference"][..], &["counter", "total"], &["latest", "agreement", "unique", "row"]]
    {
        let count = |part: fn(&Score) -> &Vec<String>| {
            scores
                .iter()
                .flat_map(part)
                .filter(|own| kinds.iter().any(|kind| own.starts_with(kind)))
                .count()
        };
        let (right, found) = (count(|own| &own.true_ones), count(|own| &own.found));
        println!(
            "| {} | {} | {right} | {} | {} | {found} |",
            kinds.join(", "),
            right + count(|own| &own.false_ones),
            count(|own| &own.broken_later),
            found + count(|own| &own.missed),
        );
    }
    measure_cost(bench);
}

/// Each parent has four children on average, and a counter and a total of them. Only the primary
/// keys have an index, which is the worst case.
fn measure_cost(bench: &Bench) {
    let parents = PARENTS * bench.size;
    let db = Db::bare(bench.server.clone(), "");
    db.run(&format!(
        "CREATE TEMP TABLE child AS SELECT n AS id, 1 + abs(hashint4(n)) % {parents} AS parent,
             n % 97 AS amount, (ARRAY['new', 'done'])[1 + n % 2] AS state FROM generate_series(1, 4 * {parents}) n;
         CREATE TEMP TABLE parent AS SELECT n AS id, count(c.id)::int AS item_count, coalesce(sum(amount), 0)::int AS total
             FROM generate_series(1, {parents}) n LEFT JOIN child c ON c.parent = n GROUP BY n"
    ));
    let names = (0..PAIRS).map(|pair| {
        format!(
            "box{}{}",
            char::from(b'f' + (pair / 10) as u8),
            char::from(b'f' + (pair % 10) as u8)
        )
    });
    let names = Vec::from_iter(names);
    for name in &names {
        db.run(&format!(
            "CREATE TABLE {name} AS SELECT *, now() AS created_at FROM parent;
             CREATE TABLE {name}_items AS SELECT id, parent AS {name}_id, amount, state, now() AS created_at FROM child;
             ALTER TABLE {name} ADD PRIMARY KEY (id); ALTER TABLE {name}_items ADD PRIMARY KEY (id)"
        ));
    }
    db.run("VACUUM ANALYZE");
    let scan = |name: &String| {
        format!("SELECT count(created_at) FROM {name}; SELECT count(created_at) FROM {name}_items;")
    };
    let scans: String = names.iter().map(scan).collect();
    let [mut ours, mut plain] = <[Samples; 2]>::default();
    let mut found = 0;
    for _ in 0..bench.rounds {
        plain.time(|| db.run(&format!("SET max_parallel_workers_per_gather = 0; {scans}")));
        ours.time(|| found = suggested(&db, &[]).len());
    }
    assert_eq!(found, 3 * PAIRS as usize);
    table(
        &format!("`suggest` on {} tables with {} rows, in ms", 2 * PAIRS, 5 * parents * PAIRS),
        "`suggest` | One scan of all | Ratio | Peak MB",
    );
    println!(
        "| {ours} | {plain} | {:.1} | {} |",
        ours.median() / plain.median(),
        peak_megabytes(&db)
    );
}

fn peak_megabytes(db: &Db) -> u64 {
    let mut command = pginvariant();
    let mut child = command
        .args(["suggest", "-d", &db.url()])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = 0;
    while child.try_wait().unwrap().is_none() {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        peak = line.and_then(|own| own.split_whitespace().next()?.parse().ok()).unwrap_or(peak);
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    peak / 1024
}
