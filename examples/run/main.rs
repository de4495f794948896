//! `make example NAME=tickets`: runs an example's buggy workload and then its fixed one, each on a
//! fresh database of a throwaway server, and shows the alarms. With `SERVERS=each`, each of its
//! services has a server of its own.

mod player;
mod services;

use std::{
    error::Error,
    path::Path,
    process::{Child, Command, ExitCode, Stdio},
    time::Duration,
};

use pginvariant::throwaway;
use postgres::Client;

use crate::{player::Player, services::Service};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const USAGE: &str = "give one of tickets, saga, cascade and tpcc, as in: make example NAME=tickets";
const CLIENTS: usize = 8;
const SECONDS: u64 = 2;
/// Longer than any example's grace.
const SETTLE: Duration = Duration::from_millis(2500);

/// The first alarm of each rule, with how many followed.
const ALARMS: &str = "
    SELECT DISTINCT ON (invariant) type, invariant, count(*) OVER (PARTITION BY invariant),
           coalesce(data -> 'added' -> 0, data -> 'params')::text,
           CASE data ->> 'blame' WHEN 'exact' THEN concat_ws(' in ',
               data -> 'cause' -> -1 ->> 'xid',
               nullif(data -> 'cause' -> -1 ->> 'database', current_database())) END
    FROM invariant.events WHERE type IN ('invariant.violated', 'invariant.error', 'hold.violated')
    ORDER BY invariant, id";

struct Monitor(Child);

impl Drop for Monitor {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Err(error) = run(&arguments) else { return ExitCode::SUCCESS };
    let cause = error.source().map(|cause| format!(": {cause}")).unwrap_or_default();
    eprintln!("{error}{cause}");
    ExitCode::from(2)
}

fn run(arguments: &[String]) -> Result<()> {
    let (name, servers) = arguments.split_first().ok_or(USAGE)?;
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name);
    if !folder.join("buggy.sql").exists() {
        return Err(USAGE.into());
    }
    let schema = std::fs::read_to_string(folder.join("schema.sql"))?;
    let services = match servers.first().map_or("one", String::as_str) {
        "one" => vec![Service::start(name, &schema)?],
        "each" => Service::start_each(&schema)?,
        _ => return Err("SERVERS is `one` for all services, or one for `each`".into()),
    };
    ["buggy", "fixed"].iter().try_for_each(|workload| watch(&folder, workload, &services))
}

/// Each workload has databases of its own name.
fn watch(folder: &Path, workload: &str, services: &[Service]) -> Result<()> {
    let (home, remotes) = (&services[0], &services[1..]);
    let binary = std::env::current_exe()?.with_file_name("../pginvariant");
    let pginvariant = |subcommand| {
        let mut command = Command::new(&binary);
        command
            .args([subcommand, "-d", &home.url(workload)])
            .env("PGINVARIANT_LISTEN", "off")
            .env("PGINVARIANT_LOG", "error")
            .env_remove("PGINVARIANT_REMOTE");
        command
    };

    services.iter().try_for_each(|service| service.create(workload))?;
    let mut db = home.connect(workload)?;
    let mut monitor = pginvariant("run");
    for remote in remotes {
        db.batch_execute(&remote.import(workload))?;
        monitor.args(["--remote", &format!("{}={}", remote.name, remote.url(workload))]);
    }
    throwaway::run(&mut pginvariant("install"))?;
    db.batch_execute(&std::fs::read_to_string(folder.join("invariants.sql"))?)?;
    let _monitor = Monitor(monitor.stdin(Stdio::null()).spawn()?);
    db.batch_execute("CALL invariant.sync()")?;

    println!("\n== {workload}.sql, by {CLIENTS} clients for {SECONDS} s\n");
    let script = folder.join(workload).with_extension("sql");
    match remotes {
        [] => pgbench(&script, home, workload)?,
        _ => play(&std::fs::read_to_string(script)?, services, workload)?,
    }
    std::thread::sleep(SETTLE);
    db.batch_execute("CALL invariant.sync()")?;
    show_alarms(&mut db)?;
    pginvariant("status").status()?;
    Ok(())
}

fn pgbench(script: &Path, service: &Service, database: &str) -> Result<()> {
    let beside_server = Some(service.server.bin.join("pgbench")).filter(|path| path.exists());
    Ok(throwaway::run(
        Command::new(beside_server.unwrap_or("pgbench".into()))
            .args(["-n", "-c", &CLIENTS.to_string(), "-T", &SECONDS.to_string(), "-f"])
            .arg(script)
            .arg(service.url(database)),
    )?)
}

fn play(script: &str, services: &[Service], database: &str) -> Result<()> {
    let players: Vec<_> =
        (0..CLIENTS).map(|_| Player::connect(services, database)).collect::<Result<_>>()?;
    std::thread::scope(|scope| {
        let start = |player| {
            scope.spawn(move || Player::repeat(player, script, Duration::from_secs(SECONDS)))
        };
        let threads: Vec<_> = players.into_iter().map(start).collect();
        threads.into_iter().try_for_each(|thread| thread.join().expect("a player has panicked"))
    })
}

fn show_alarms(db: &mut Client) -> Result<()> {
    let alarms = db.query(ALARMS, &[])?;
    if alarms.is_empty() {
        println!("No alarm.\n");
    }
    for alarm in alarms {
        let (kind, name, count): (&str, &str, i64) = (alarm.get(0), alarm.get(1), alarm.get(2));
        println!(
            "{kind}: {name}{}",
            if count > 1 { format!(" (the first of {count})") } else { String::new() }
        );
        alarm.get::<_, Option<&str>>(3).iter().for_each(|row| println!("    {row}"));
        alarm
            .get::<_, Option<&str>>(4)
            .iter()
            .for_each(|xid| println!("    caused by transaction {xid}"));
        println!();
    }
    Ok(())
}
