//! `make example NAME=tickets`: runs an example's buggy workload and then its fixed one, each on a
//! fresh database of a throwaway server, and shows the alarms.

use std::{
    error::Error,
    path::{Path, PathBuf},
    process::{Child, Command, ExitCode, Stdio},
    time::Duration,
};

use pginvariant::postgres as throwaway;
use postgres::{Client, NoTls};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Longer than any example's grace.
const SETTLE: Duration = Duration::from_millis(2500);

/// The first alarm of each rule, with how many followed.
const ALARMS: &str = "
    SELECT DISTINCT ON (invariant) type, invariant, count(*) OVER (PARTITION BY invariant),
           coalesce(data -> 'added' -> 0, data -> 'params')::text,
           CASE data ->> 'blame' WHEN 'exact' THEN data -> 'cause' -> -1 ->> 'xid' END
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
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let folder = examples.join(std::env::args().nth(1).unwrap_or_default());
    let outcome = match folder.join("buggy.sql").exists() {
        true => run(&folder),
        false => {
            Err("give one of tickets, saga, cascade and tpcc, as in: make example NAME=tickets"
                .into())
        }
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::from(2)
}

fn run(folder: &Path) -> Result<()> {
    let server = throwaway::Postgres::create(throwaway::find_binaries()?, None, "")?;
    server.start()?;
    let url = |database: &str| {
        format!("postgres://postgres@127.0.0.1:{}/{database}?sslmode=disable", server.port)
    };
    let pgbench =
        Some(server.bin.join("pgbench")).filter(|path| path.exists()).unwrap_or("pgbench".into());
    let binary: PathBuf = std::env::current_exe()?.with_file_name("../pginvariant");
    let read = |file| std::fs::read_to_string(folder.join(file));

    for workload in ["buggy", "fixed"] {
        Client::connect(&url("postgres"), NoTls)?
            .batch_execute(&format!("CREATE DATABASE {workload}"))?;
        let url = url(workload);
        let script = folder.join(workload).with_extension("sql");
        let pginvariant = |subcommand| {
            let mut command = Command::new(&binary);
            command
                .args([subcommand, "-d", &url])
                .env("PGINVARIANT_LISTEN", "off")
                .env("PGINVARIANT_LOG", "error");
            command
        };
        let mut db = Client::connect(&url, NoTls)?;
        throwaway::run(&mut pginvariant("install"))?;
        db.batch_execute(&read("schema.sql")?)?;
        db.batch_execute(&read("invariants.sql")?)?;
        let _monitor = Monitor(pginvariant("run").stdin(Stdio::null()).spawn()?);
        db.batch_execute("CALL invariant.sync()")?;

        println!("\n== {workload}.sql, by 8 clients for 2 s\n");
        throwaway::run(
            Command::new(&pgbench).args(["-n", "-c", "8", "-T", "2", "-f"]).arg(script).arg(&url),
        )?;
        std::thread::sleep(SETTLE);
        db.batch_execute("CALL invariant.sync()")?;
        show_alarms(&mut db)?;
        pginvariant("status").status()?;
    }
    Ok(())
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
