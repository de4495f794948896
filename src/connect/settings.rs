//! Where and how to connect: the connection string, then a service file, then `PG*` variables, then
//! libpq's defaults.

use std::{
    fmt,
    path::{Path, PathBuf},
    time::Duration,
};

pub use tokio_postgres::config::ChannelBinding;

use super::{
    conninfo::{self, Keywords},
    tls::{Tls, TlsMode},
};
use crate::error::{Error, Result};

/// The keywords that we honour, each with its variable.
const HONOURED: &[(&str, &str)] = &[
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("port", "PGPORT"),
    ("dbname", "PGDATABASE"),
    ("user", "PGUSER"),
    ("password", "PGPASSWORD"),
    ("passfile", "PGPASSFILE"),
    ("service", "PGSERVICE"),
    ("options", "PGOPTIONS"),
    ("application_name", "PGAPPNAME"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("sslmode", "PGSSLMODE"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslcert", "PGSSLCERT"),
    ("sslkey", "PGSSLKEY"),
    ("sslcrl", "PGSSLCRL"),
];

/// Keywords for things that we decide ourselves, and that take nothing away when ignored.
const IGNORED: &[&str] = &[
    "client_encoding",
    "fallback_application_name",
    "keepalives",
    "keepalives_idle",
    "keepalives_interval",
    "keepalives_count",
    "tcp_user_timeout",
    "target_session_attrs",
    "load_balance_hosts",
    "replication",
    "sslcompression",
    "sslsni",
    "sslnegotiation",
];

pub struct Settings {
    pub hosts: Vec<Host>,
    pub user: String,
    pub dbname: String,
    pub password: Option<String>,
    pub passfile: Option<PathBuf>,
    pub options: Option<String>,
    pub application_name: String,
    pub connect_timeout: Duration,
    pub channel_binding: ChannelBinding,
    pub(super) tls: Tls,
}

#[derive(Clone)]
pub struct Host {
    /// A name, an address, or the folder of a Unix socket.
    pub name: String,
    /// What to dial instead of `name`.
    pub address: Option<String>,
    pub port: u16,
}

impl Settings {
    pub fn new(connection_string: Option<&str>) -> Result<Self> {
        let variable = |name: &str| std::env::var(name).ok().filter(|value| !value.is_empty());
        Self::resolve(connection_string, variable)
            .map_err(|problem| Error::Fatal(format!("bad connection settings: {problem}")))
    }

    /// From the string alone, whatever the environment says of other servers.
    pub fn exactly(connection_string: &str) -> Result<Self> {
        Self::resolve(Some(connection_string), |_| None).map_err(Error::Fatal)
    }

    fn resolve(text: Option<&str>, variable: impl Fn(&str) -> Option<String>) -> std::result::Result<Self, String> {
        let mut given = text.map(conninfo::parse).transpose()?.unwrap_or_default();
        given.retain(|_, value| !value.is_empty());
        let home = variable("HOME").map(PathBuf::from);
        if let Some(service) = given.get("service").cloned().or_else(|| variable("PGSERVICE")) {
            let own =
                variable("PGSERVICEFILE").map(PathBuf::from).or_else(|| Some(home.as_ref()?.join(".pg_service.conf")));
            let shared = variable("PGSYSCONFDIR").map(|folder| Path::new(&folder).join("pg_service.conf"));
            let found = own.into_iter().chain(shared).find_map(|file| read_service(&file, &service));
            for (keyword, value) in found.ok_or_else(|| format!("no service file defines {service:?}"))? {
                given.entry(keyword).or_insert(value);
            }
        }
        for (keyword, value) in &given {
            let harmless = IGNORED.contains(&keyword.as_str()) || (keyword == "gssencmode" && value != "require");
            if !harmless && !HONOURED.iter().any(|(known, _)| known == keyword) {
                return Err(format!("the option {keyword:?} is not supported"));
            }
        }
        for (keyword, name) in HONOURED {
            if let Some(value) = variable(name) {
                given.entry((*keyword).into()).or_insert(value);
            }
        }

        let get = |keyword: &str| given.get(keyword).cloned();
        let file = |keyword: &str, default: &str| {
            get(keyword).map(PathBuf::from).or_else(|| Some(home.as_ref()?.join(default)).filter(|path| path.exists()))
        };
        let user = get("user").or_else(os_user).ok_or("no user is given, and this process's has no name")?;
        let system_roots = get("sslrootcert").is_some_and(|value| value == "system");
        let mode = get("sslmode").map(|mode| mode.parse()).transpose()?;
        Ok(Self {
            hosts: hosts(&given)?,
            dbname: get("dbname").unwrap_or_else(|| user.clone()),
            user,
            password: get("password"),
            passfile: file("passfile", ".pgpass"),
            options: get("options"),
            application_name: get("application_name").unwrap_or_else(|| "pginvariant".into()),
            connect_timeout: match get("connect_timeout").map(|seconds| seconds.parse::<i32>()) {
                Some(Err(_)) => return Err("connect_timeout must be a whole number of seconds".into()),
                Some(Ok(seconds @ 1..)) => Duration::from_secs(seconds.unsigned_abs().into()),
                _ => Duration::from_secs(10),
            },
            channel_binding: match get("channel_binding").as_deref() {
                None | Some("prefer") => ChannelBinding::Prefer,
                Some("disable") => ChannelBinding::Disable,
                Some("require") => ChannelBinding::Require,
                Some(_) => return Err("channel_binding must be disable, prefer or require".into()),
            },
            tls: Tls {
                mode: match (mode, system_roots) {
                    (None | Some(TlsMode::VerifyFull), true) => TlsMode::VerifyFull,
                    (Some(_), true) => return Err("sslrootcert=system needs sslmode=verify-full".into()),
                    (mode, false) => mode.unwrap_or(TlsMode::Prefer),
                },
                system_roots,
                roots: file("sslrootcert", ".postgresql/root.crt"),
                revoked: file("sslcrl", ".postgresql/root.crl"),
                certificate: file("sslcert", ".postgresql/postgresql.crt"),
                key: file("sslkey", ".postgresql/postgresql.key"),
            },
        })
    }
}

fn hosts(given: &Keywords) -> std::result::Result<Vec<Host>, String> {
    let list = |keyword| given.get(keyword).map_or(Vec::new(), |list| list.split(',').map(str::trim).collect());
    let (names, addresses, ports) = (list("host"), list("hostaddr"), list("port"));
    let count = names.len().max(addresses.len()).max(1);
    if ports.len() > 1 && ports.len() != count {
        return Err(format!("there are {} ports for {count} hosts", ports.len()));
    }
    let item = |list: &[&str], i: usize| list.get(i).filter(|item| !item.is_empty()).map(|item| (*item).to_owned());
    (0..count)
        .map(|i| {
            let port = item(&ports, if ports.len() == 1 { 0 } else { i }).map_or(Ok(5432), |port| port.parse());
            let port =
                port.map_err(|_| "the port must be a number up to 65535; in a URL, escape the password's / as %2F")?;
            let address = item(&addresses, i);
            Ok(Host {
                name: item(&names, i).or(address.clone()).unwrap_or_else(|| default_folder(port)),
                address,
                port,
            })
        })
        .collect()
}

/// libpq has this compiled in, differently by each packager.
fn default_folder(port: u16) -> String {
    let in_tmp = Path::new(&format!("/tmp/.s.PGSQL.{port}")).exists();
    let packaged = "/var/run/postgresql";
    (if !in_tmp && Path::new(packaged).is_dir() { packaged } else { "/tmp" }).into()
}

fn os_user() -> Option<String> {
    Some(nix::unistd::User::from_uid(nix::unistd::geteuid()).ok()??.name)
}

fn read_service(file: &Path, service: &str) -> Option<Vec<(String, String)>> {
    let text = crate::text_file::read(file).ok()?;
    let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    lines.find(|line| *line == format!("[{service}]"))?;
    let pairs = lines.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    Some(pairs.map(|(keyword, value)| (keyword.trim().into(), value.trim().into())).collect())
}

impl Host {
    pub fn is_unix(&self) -> bool {
        self.address.is_none() && self.name.starts_with('/')
    }
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} port {}", self.name, self.port)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_string_wins_over_variables_which_fill_its_gaps() {
        let variables = [("PGUSER", "env"), ("PGHOST", "a,b"), ("PGPORT", "6000"), ("PGDATABASE", "env")];
        let variable = |name: &str| variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string());
        let settings = Settings::resolve(Some("postgres:///shop"), variable).unwrap();
        assert_eq!((settings.user.as_str(), settings.dbname.as_str()), ("env", "shop"));
        assert_eq!(settings.hosts.iter().map(Host::to_string).collect::<Vec<_>>(), ["a port 6000", "b port 6000"]);
    }

    #[test]
    fn an_option_that_would_be_unsafe_to_ignore_is_refused() {
        let problem = Settings::resolve(Some("user=a require_auth=gss"), |_| None).err().unwrap();
        assert!(problem.contains("require_auth"), "{problem}");
    }
}
