//! libpq's whole table of connection settings, as of version 18, and what becomes of each here.
//!
//! A setting is taken from the connection string, else from a service file, else from its variable.

use std::path::{Path, PathBuf};

use super::conninfo::{self, Keywords};

enum Support {
    Honoured,
    /// It asks for nothing that we fail to give.
    Harmless,
    /// Any value but these asks for something that we do not have.
    Only(&'static [&'static str]),
}

use Support::{Harmless, Honoured, Only};

const REFUSED: Support = Only(&[]);

/// Each keyword, with its variable if it has one.
const KEYWORDS: &[(&str, Option<&str>, Support)] = &[
    ("host", Some("PGHOST"), Honoured),
    ("hostaddr", Some("PGHOSTADDR"), Honoured),
    ("port", Some("PGPORT"), Honoured),
    ("dbname", Some("PGDATABASE"), Honoured),
    ("user", Some("PGUSER"), Honoured),
    ("password", Some("PGPASSWORD"), Honoured),
    ("passfile", Some("PGPASSFILE"), Honoured),
    ("service", Some("PGSERVICE"), Honoured),
    ("options", Some("PGOPTIONS"), Honoured),
    ("application_name", Some("PGAPPNAME"), Honoured),
    ("connect_timeout", Some("PGCONNECT_TIMEOUT"), Honoured),
    ("keepalives", None, Honoured),
    ("keepalives_idle", None, Honoured),
    ("keepalives_interval", None, Honoured),
    ("keepalives_count", None, Honoured),
    ("tcp_user_timeout", None, Honoured),
    ("load_balance_hosts", Some("PGLOADBALANCEHOSTS"), Honoured),
    ("target_session_attrs", Some("PGTARGETSESSIONATTRS"), Honoured),
    ("require_auth", Some("PGREQUIREAUTH"), Honoured),
    ("channel_binding", Some("PGCHANNELBINDING"), Honoured),
    ("requirepeer", Some("PGREQUIREPEER"), Honoured),
    ("sslmode", Some("PGSSLMODE"), Honoured),
    ("requiressl", Some("PGREQUIRESSL"), Honoured),
    ("sslnegotiation", Some("PGSSLNEGOTIATION"), Honoured),
    ("sslsni", Some("PGSSLSNI"), Honoured),
    ("sslrootcert", Some("PGSSLROOTCERT"), Honoured),
    ("sslcrl", Some("PGSSLCRL"), Honoured),
    ("sslcrldir", Some("PGSSLCRLDIR"), Honoured),
    ("sslcert", Some("PGSSLCERT"), Honoured),
    ("sslkey", Some("PGSSLKEY"), Honoured),
    ("sslpassword", None, Honoured),
    ("ssl_min_protocol_version", Some("PGSSLMINPROTOCOLVERSION"), Honoured),
    ("ssl_max_protocol_version", Some("PGSSLMAXPROTOCOLVERSION"), Honoured),
    ("sslcertmode", Some("PGSSLCERTMODE"), Only(&["allow", "disable"])),
    ("gssencmode", Some("PGGSSENCMODE"), Only(&["prefer", "disable"])),
    ("min_protocol_version", Some("PGMINPROTOCOLVERSION"), Only(&["3.0"])),
    ("max_protocol_version", Some("PGMAXPROTOCOLVERSION"), Harmless),
    ("client_encoding", Some("PGCLIENTENCODING"), Harmless),
    ("fallback_application_name", None, Harmless),
    ("replication", None, Harmless),
    ("sslcompression", Some("PGSSLCOMPRESSION"), Harmless),
    ("krbsrvname", Some("PGKRBSRVNAME"), Harmless),
    ("gsslib", Some("PGGSSLIB"), Harmless),
    ("gssdelegation", Some("PGGSSDELEGATION"), Harmless),
    ("sslkeylogfile", None, REFUSED),
    ("scram_client_key", None, REFUSED),
    ("scram_server_key", None, REFUSED),
    ("oauth_issuer", None, REFUSED),
    ("oauth_client_id", None, REFUSED),
    ("oauth_client_secret", None, REFUSED),
    ("oauth_scope", None, REFUSED),
];

/// The settings that are given anywhere. None of them is empty.
pub struct GivenSettings {
    keywords: Keywords,
    home: Option<PathBuf>,
}

impl GivenSettings {
    pub fn gather(
        text: Option<&str>,
        variable: &impl Fn(&str) -> Option<String>,
    ) -> Result<Self, String> {
        let mut keywords = text.map(conninfo::parse).transpose()?.unwrap_or_default();
        keywords.retain(|_, value| !value.is_empty());
        let home = variable("HOME").map(PathBuf::from);
        fill_in_sslmode(&mut keywords);

        if let Some(service) = keywords.get("service").cloned().or_else(|| variable("PGSERVICE")) {
            let usual = home.as_ref().map(|home| home.join(".pg_service.conf"));
            let own = variable("PGSERVICEFILE").map(PathBuf::from).or(usual);
            let shared =
                variable("PGSYSCONFDIR").map(|folder| Path::new(&folder).join("pg_service.conf"));
            let found = own
                .into_iter()
                .chain(shared)
                .find_map(|file| find_service(&std::fs::read(file).ok()?, &service));
            for (keyword, value) in
                found.ok_or_else(|| format!("no service file defines {service:?}"))?
            {
                keywords.entry(keyword).or_insert(value);
            }
            fill_in_sslmode(&mut keywords);
        }
        if let Some(unknown) =
            keywords.keys().find(|given| KEYWORDS.iter().all(|(known, ..)| known != given))
        {
            return Err(format!("the option {unknown:?} is not supported"));
        }

        for &(keyword, name, ref support) in KEYWORDS {
            if let Some(value) = name.and_then(variable) {
                keywords.entry(keyword.into()).or_insert(value);
            }
            if let (Only(allowed), Some(value)) = (support, keywords.get(keyword))
                && !allowed.contains(&value.as_str())
            {
                return Err(match name {
                    Some(name) => {
                        format!("{keyword} ({name}) is supported only as {}", allowed.join(" or "))
                    }
                    None => format!("the option {keyword:?} is not supported"),
                });
            }
        }
        fill_in_sslmode(&mut keywords);
        keywords.retain(|_, value| !value.is_empty());
        Ok(Self { keywords, home })
    }

    pub fn get(&self, keyword: &str) -> Option<&str> {
        self.keywords.get(keyword).map(String::as_str)
    }

    pub fn text(&self, keyword: &str) -> Option<String> {
        self.get(keyword).map(str::to_owned)
    }

    pub fn list(&self, keyword: &str) -> Vec<&str> {
        self.get(keyword).map_or(Vec::new(), |list| list.split(',').map(str::trim).collect())
    }

    /// The file that is named, or else the one at `usual` in the home folder, if it is there.
    pub fn file(&self, keyword: &str, usual: &str) -> Option<PathBuf> {
        let usual = self.home.as_ref().map(|home| home.join(usual)).filter(|path| path.exists());
        self.get(keyword).map(PathBuf::from).or(usual)
    }

    /// `None` also for 0 or less, by which libpq means its default.
    pub fn positive(&self, keyword: &str) -> Result<Option<u32>, String> {
        let number = self.get(keyword).map(|text| text.trim().parse::<i32>()).transpose();
        let number = number.map_err(|_| format!("{keyword} must be a whole number"))?;
        Ok(number.filter(|number| *number > 0).map(i32::unsigned_abs))
    }

    pub fn one_of<T: Copy>(
        &self,
        keyword: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, String> {
        let Some(value) = self.get(keyword) else { return Ok(None) };
        match choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(value)) {
            Some((_, choice)) => Ok(Some(*choice)),
            None => {
                let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
                Err(format!("{keyword} must be one of {}", names.join(", ")))
            }
        }
    }
}

/// `requiressl=1` is the old spelling of `sslmode=require`.
fn fill_in_sslmode(keywords: &mut Keywords) {
    if keywords.get("requiressl").is_some_and(|value| value.starts_with('1')) {
        keywords.entry("sslmode".into()).or_insert("require".into());
    }
}

pub fn find_service(file: &[u8], service: &str) -> Option<Vec<(String, String)>> {
    let text = String::from_utf8_lossy(file);
    let mut lines = text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
    lines.find(|line| *line == format!("[{service}]"))?;
    let pairs =
        lines.take_while(|line| !line.starts_with('[')).filter_map(|line| line.split_once('='));
    Some(pairs.map(|(keyword, value)| (keyword.trim().into(), value.trim().into())).collect())
}
