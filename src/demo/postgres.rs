//! A throwaway Postgres on a free loopback port. The tests and benchmarks use it too.

use std::{
    fs,
    io::{self, Error},
    net::{Ipv4Addr, TcpListener},
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use nix::unistd::{User, geteuid};

/// Runs the server until its own input closes, which it does however we end, `kill -9` included.
/// Then it stops the server and removes the folder.
const KEEPER: &str = r#"trap '' INT TERM HUP; read -r _
"$1/pg_ctl" -D "$2/data" -m immediate -w stop; cd /; rm -rf "$2""#;

pub struct Postgres {
    pub bin: PathBuf,
    pub folder: PathBuf,
    pub port: u16,
    /// Postgres will not run as root.
    user: Option<User>,
    keeper: Child,
}

/// The folder with `initdb`, `pg_ctl` and `postgres`: `PGINVARIANT_PG_BIN`, else the `PATH`, else
/// the newest in the places where packagers put them.
pub fn find_binaries() -> io::Result<PathBuf> {
    let is_complete = |folder: &PathBuf| {
        ["initdb", "pg_ctl", "postgres"].iter().all(|name| folder.join(name).is_file())
    };
    if let Some(folder) = std::env::var_os("PGINVARIANT_PG_BIN").map(PathBuf::from) {
        let lacking = Error::other(format!(
            "PGINVARIANT_PG_BIN is {}, which lacks initdb, pg_ctl or postgres",
            folder.display()
        ));
        return Some(folder).filter(is_complete).ok_or(lacking);
    }
    let parents = [
        "/usr/lib/postgresql",
        "/usr",
        "/opt/homebrew/opt",
        "/usr/local/opt",
        "/Applications/Postgres.app/Contents/Versions",
    ];
    let mut packaged: Vec<PathBuf> = parents
        .iter()
        .flat_map(fs::read_dir)
        .flatten()
        .flatten()
        .map(|entry| entry.path().join("bin"))
        .filter(is_complete)
        .collect();
    packaged.sort_by_key(|folder| {
        std::cmp::Reverse(
            folder.to_string_lossy().replace(|c: char| !c.is_ascii_digit(), "").parse::<u32>().ok(),
        )
    });
    let on_path = std::env::var_os("PATH")
        .map(|path| std::env::split_paths(&path).collect::<Vec<_>>())
        .unwrap_or_default();
    let missing = "cannot find PostgreSQL's server programs; \
         install PostgreSQL 14 or later, or set PGINVARIANT_PG_BIN to the folder with initdb";
    let found = on_path.into_iter().chain(packaged).find(is_complete);
    // It may have only links to a few of them.
    let found = found.ok_or_else(|| Error::other(missing))?;
    let real = found.join("initdb").canonicalize()?.parent().map(PathBuf::from);
    Ok(real.filter(is_complete).unwrap_or(found))
}

impl Postgres {
    /// An empty folder and a free port, for the programs in `bin`.
    pub fn reserve(bin: PathBuf) -> io::Result<Self> {
        let unprivileged =
            || ["postgres", "nobody"].into_iter().find_map(|name| User::from_name(name).ok()?);
        let user =
            if geteuid().is_root() {
                Some(unprivileged().ok_or_else(|| {
                    Error::other("there is no unprivileged user to run Postgres as")
                })?)
            } else {
                None
            };
        let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port();

        let temporary = tempfile::Builder::new().prefix("pginvariant-").tempdir()?;
        if let Some(user) = &user {
            nix::unistd::chown(temporary.path(), Some(user.uid), Some(user.gid))?;
        }
        let mut keeper = command(Path::new("/bin/sh"), Path::new("/"), user.as_ref());
        keeper.args(["-c", KEEPER, "keeper"]).arg(&bin).arg(temporary.path());
        let keeper =
            keeper.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Self { bin, folder: temporary.keep(), port, user, keeper })
    }

    /// Makes a cluster whose superuser is `postgres`. With a password, logins need it.
    pub fn create(bin: PathBuf, password: Option<&str>, settings: &str) -> io::Result<Self> {
        let server = Self::reserve(bin)?;
        let mut initdb = server.command("initdb");
        initdb.args(["--username=postgres", "--encoding=UTF8", "--locale=C", "--no-sync", "data"]);
        match password {
            Some(password) => {
                fs::write(server.folder.join("password"), password)?;
                initdb.args(["--auth=scram-sha-256", "--pwfile=password"])
            }
            None => initdb.arg("--auth=trust"),
        };
        run(&mut initdb)?;
        let usual = "wal_level = logical\nshared_buffers = 32MB\nmax_slot_wal_keep_size = 10GB";
        server.configure(&format!("{usual}\n{settings}"))?;
        Ok(server)
    }

    /// Adds to `postgresql.conf`, after this server's own address.
    pub fn configure(&self, settings: &str) -> io::Result<()> {
        let path = self.folder.join("data/postgresql.conf");
        let address = format!(
            "listen_addresses = '127.0.0.1'\nport = {}\nunix_socket_directories = ''",
            self.port
        );
        fs::write(&path, format!("{}\n{address}\n{settings}\n", fs::read_to_string(&path)?))
    }

    /// One of the server's programs, to be run as its user and in its folder.
    pub fn command(&self, program: &str) -> Command {
        command(&self.bin.join(program), &self.folder, self.user.as_ref())
    }

    pub fn start(&self) -> io::Result<()> {
        // pg_ctl looks only ten times a second.
        run(self.command("pg_ctl").args(["-D", "data", "-l", "log", "-W", "start"]))?;
        let began = Instant::now();
        let status =
            || fs::read_to_string(self.folder.join("data/postmaster.pid")).unwrap_or_default();
        while !status()
            .lines()
            .nth(7)
            .is_some_and(|line| line.starts_with("ready") || line.starts_with("standby"))
        {
            let log = fs::read_to_string(self.folder.join("log")).unwrap_or_default();
            if began.elapsed() > Duration::from_secs(60)
                || (began.elapsed() > Duration::from_secs(3) && status().is_empty())
            {
                return Err(Error::other(format!("Postgres did not start:\n{log}")));
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(())
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        // Waiting closes the keeper's input first.
        self.keeper.wait().ok();
        // The server's user can empty the folder, but perhaps not take it out of its parent.
        fs::remove_dir(&self.folder).ok();
    }
}

/// In a process group of its own, so that Ctrl-C reaches only us and we can clean up in order.
fn command(program: &Path, folder: &Path, user: Option<&User>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).process_group(0).stdin(Stdio::null());
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"PG"))
    {
        command.env_remove(name);
    }
    command.env("LC_ALL", "C");
    if let Some(user) = user {
        command.uid(user.uid.as_raw()).gid(user.gid.as_raw());
    }
    command
}

pub fn run(command: &mut Command) -> io::Result<()> {
    let output = command.output()?;
    match output.status.success() {
        true => Ok(()),
        false => Err(Error::other(format!(
            "{} failed: {}",
            command.get_program().display(),
            String::from_utf8_lossy(&output.stderr).trim()
        ))),
    }
}
