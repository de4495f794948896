//! `--remote`: the other databases that rules read.

use std::{collections::BTreeMap, sync::Arc};

use clap::Args;

use crate::{
    error::{Error, Result},
    postgres::connect::Settings,
};

const MAX_NAME_BYTES: usize = 63;

#[derive(Args)]
pub struct RemoteFlags {
    /// A foreign server of postgres_fdw, and how to reach its database; may be given several times,
    /// or one to a line in the variable. The password may be in ~/.pgpass
    #[arg(
        long,
        value_name = "NAME=URL",
        env = "PGINVARIANT_REMOTE",
        hide_env_values = true,
        value_delimiter = '\n'
    )]
    remote: Vec<String>,
}

impl RemoteFlags {
    /// No error repeats what was given, since that may have a password in it.
    pub fn settings(&self) -> Result<BTreeMap<String, Arc<Settings>>> {
        let is_name =
            |name: &str| (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains([':', '@']);
        let mut all = BTreeMap::new();
        for text in self.remote.iter().map(|text| text.trim()).filter(|text| !text.is_empty()) {
            let parts = text.split_once('=').map(|(name, url)| (name.trim(), url.trim()));
            let (name, url) =
                parts.filter(|(name, url)| is_name(name) && !url.is_empty()).ok_or_else(|| {
                    Error::fatal(
                        "write --remote as NAME=URL, where NAME is the foreign server's: \
                     billing=postgres://monitor@billing-db/billing",
                    )
                })?;
            let settings = Settings::new(Some(url))
                .map_err(|error| Error::fatal(format!("--remote {name} has {error}")))?;
            // All that follows would be taken for the database's name, which errors do show.
            let has_login = |text: &str| text.contains(':') && text.contains('@');
            if url.matches("://").count() > 1 || has_login(&settings.dbname) {
                return Err(Error::fatal(format!(
                    "--remote {name} must be one URL that begins with postgres://; give the flag \
                     once for each remote, or put them one to a line"
                )));
            }
            if all.insert(name.to_owned(), Arc::new(settings)).is_some() {
                return Err(Error::fatal(format!("--remote {name} is given twice")));
            }
        }
        Ok(all)
    }
}
