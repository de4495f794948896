//! Where and how to connect: what the user has given, and libpq's defaults for the rest.

use std::{
    fmt,
    path::{Path, PathBuf},
    time::Duration,
};

use super::{
    keywords::GivenSettings, login::AuthRequirements, scram::KeyCache, socket::Tcp, tls::Tls,
};
use crate::error::{Error, Result};

const CONNECT_TIMEOUT_SECONDS: u32 = 10;

/// The variables from which libpq takes a session's settings.
const SESSION_VARIABLES: [(&str, &str); 2] = [("PGTZ", "timezone"), ("PGDATESTYLE", "datestyle")];

pub struct Settings {
    pub hosts: Vec<Host>,
    pub user: String,
    pub dbname: String,
    pub application_name: String,
    pub(super) password: Option<String>,
    pub(super) passfile: Option<PathBuf>,
    /// What the startup message has besides the names.
    pub(super) parameters: Vec<(&'static str, String)>,
    pub(super) connect_timeout: Duration,
    pub(super) target: Target,
    pub(super) shuffles_hosts: bool,
    /// The user that the server must run as, behind a Unix socket.
    pub(super) peer: Option<String>,
    pub(super) auth: AuthRequirements,
    pub(super) tcp: Tcp,
    pub(super) tls: Tls,
    pub(super) scram_keys: KeyCache,
}

/// What `target_session_attrs` asks of a primary.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Any,
    ReadWrite,
    /// No primary that we could write to will do.
    ReadOnly,
}

#[derive(Clone, PartialEq)]
pub struct Host {
    /// A name, an address, or the folder of a Unix socket.
    pub name: String,
    /// What to dial instead of `name`.
    pub address: Option<String>,
    pub port: u16,
}

impl Settings {
    pub fn new(connection_string: Option<&str>) -> Result<Self> {
        let variable = |name: &str| match name {
            // Without the variable, that of the account.
            "HOME" => std::env::home_dir()?.into_os_string().into_string().ok(),
            _ => std::env::var(name).ok().filter(|value| !value.is_empty()),
        };
        Self::resolve(connection_string, variable)
            .map_err(|problem| Error::fatal(format!("bad connection settings: {problem}")))
    }

    /// From the string alone, whatever the environment says of other servers.
    pub fn exactly(connection_string: &str) -> Result<Self> {
        Self::resolve(Some(connection_string), |_| None).map_err(Error::fatal)
    }

    fn resolve(
        text: Option<&str>,
        variable: impl Fn(&str) -> Option<String>,
    ) -> std::result::Result<Self, String> {
        let given = GivenSettings::gather(text, &variable)?;
        let user = given
            .text("user")
            .or_else(os_user)
            .ok_or("no user is given, and this process's has no name")?;
        let options = given.text("options").map(|options| ("options", options));
        let session = SESSION_VARIABLES.into_iter().filter_map(|(name, setting)| {
            variable(name)
                .filter(|value| !value.eq_ignore_ascii_case("default"))
                .map(|value| (setting, value))
        });
        let targets = [
            ("any", Target::Any),
            ("primary", Target::Any),
            ("prefer-standby", Target::Any),
            ("read-write", Target::ReadWrite),
            ("read-only", Target::ReadOnly),
            ("standby", Target::ReadOnly),
        ];
        let connect_timeout = given.positive("connect_timeout")?.unwrap_or(CONNECT_TIMEOUT_SECONDS);
        Ok(Self {
            hosts: hosts(&given)?,
            dbname: given.text("dbname").unwrap_or_else(|| user.clone()),
            user,
            application_name: given
                .text("application_name")
                .unwrap_or_else(|| "pginvariant".into()),
            password: given.text("password"),
            passfile: given.file("passfile", ".pgpass"),
            parameters: options.into_iter().chain(session).collect(),
            connect_timeout: Duration::from_secs(connect_timeout.into()),
            target: given.one_of("target_session_attrs", &targets)?.unwrap_or(Target::Any),
            shuffles_hosts: given
                .one_of("load_balance_hosts", &[("disable", false), ("random", true)])?
                == Some(true),
            peer: given.text("requirepeer"),
            auth: AuthRequirements::new(&given)?,
            tcp: Tcp::new(&given)?,
            tls: Tls::new(&given)?,
            scram_keys: KeyCache::default(),
        })
    }
}

fn hosts(given: &GivenSettings) -> std::result::Result<Vec<Host>, String> {
    let names = given.list("host");
    let addresses = given.list("hostaddr");
    let ports = given.list("port");
    let count = names.len().max(addresses.len()).max(1);
    if ports.len() > 1 && ports.len() != count {
        return Err(format!("there are {} ports for {count} hosts", ports.len()));
    }
    let item = |list: &[&str], i: usize| {
        list.get(i).filter(|item| !item.is_empty()).map(|item| (*item).to_owned())
    };
    (0..count)
        .map(|i| {
            let port = item(&ports, if ports.len() == 1 { 0 } else { i })
                .map_or(Ok(5432), |port| port.parse());
            let port = port.map_err(|_| {
                "the port must be a number up to 65535; \
                     in a URL, escape the password's / as %2F"
            })?;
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

impl Host {
    pub fn is_unix(&self) -> bool {
        self.address.is_none() && self.name.starts_with(['/', '@'])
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
        let variables =
            [("PGUSER", "env"), ("PGHOST", "a,b"), ("PGPORT", "6000"), ("PGDATABASE", "env")];
        let variable = |name: &str| {
            variables.iter().find(|(key, _)| *key == name).map(|(_, value)| value.to_string())
        };
        let settings = Settings::resolve(Some("postgres:///shop"), variable).unwrap();
        assert_eq!((settings.user.as_str(), settings.dbname.as_str()), ("env", "shop"));
        assert_eq!(
            settings.hosts.iter().map(Host::to_string).collect::<Vec<_>>(),
            ["a port 6000", "b port 6000"]
        );
    }

    #[test]
    fn what_cannot_be_honoured_is_refused_wherever_it_is_given() {
        let problem = Settings::resolve(Some("user=a oauth_issuer=x"), |_| None).err().unwrap();
        assert!(problem.contains("oauth_issuer"), "{problem}");
        for (name, value) in [
            ("PGGSSENCMODE", "require"),
            ("PGSSLCERTMODE", "require"),
            ("PGMINPROTOCOLVERSION", "3.2"),
        ] {
            let variable = |wanted: &str| (wanted == name).then(|| value.to_owned());
            let problem = Settings::resolve(Some("user=a"), variable).err().unwrap();
            assert!(problem.contains(name), "{problem}");
        }
    }
}
