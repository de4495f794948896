//! What there is of the schema `invariant`. Its tables may have been emptied, restored in part or
//! made by another role, so the catalog is asked first, and their rows only where the catalog shows
//! those tables to be there and ours.

use serde::Deserialize;

use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
    quote,
};

/// For each version in turn, a column that came with it and the tables that did.
const VERSIONS: [(&str, &[&str]); 5] = [
    (
        "definition.version",
        &[
            "definition",
            "rule",
            "sink",
            "access",
            "hold_start",
            "hold_end",
            "point",
            "progress",
            "rule_state",
            "view_row",
            "hold_outcome",
            "published",
            "event",
            "delivery",
            "sink_gone",
        ],
    ),
    ("rule.source", &["rule_facts"]),
    (
        "progress.stall",
        &["definition_option", "acknowledgement", "silencing", "errand", "withheld"],
    ),
    ("rule_state.judged", &["remote"]),
    ("progress.slot_kind", &["sink_state", "home", "incident", "acknowledged_change"]),
];

pub const LATEST_VERSION: usize = VERSIONS.len();

#[derive(Default, Deserialize)]
pub struct Installed {
    /// The owner of the schema or of something in it, if that is not a role of ours.
    stranger: Option<String>,
    /// The schema and the objects in it do not all have the same owner.
    is_split: bool,
    user: String,
    tables: Vec<String>,
    keyless: Vec<String>,
    columns: Vec<String>,
    /// How many functions and views there are.
    api_objects: u64,
    /// The last row of `invariant.migration`.
    #[serde(skip)]
    recorded: Option<(usize, Option<String>)>,
}

impl Installed {
    /// Needs no privilege in the schema.
    pub async fn look(db: &Connection) -> Result<Self> {
        let found = db.json(include_str!("../../../sql/queries/installed.sql"), &[]).await?.pop();
        let mut installed: Self = found.unwrap_or_default();
        if installed.is_ours() && installed.has_table("migration") {
            let sql = "SELECT version, api FROM invariant.migration ORDER BY version DESC LIMIT 1";
            if let Some(row) = db.query_typed_opt(sql, &[]).await? {
                installed.recorded =
                    Some((row.try_get::<_, i32>(0)?.unsigned_abs() as usize, row.try_get(1)?));
            }
        }
        Ok(installed)
    }

    /// Refuses a schema that is another role's or newer than this program.
    pub async fn inspect(db: &Connection) -> Result<Self> {
        let installed = Self::look(db).await?;
        if let Some((problem, sql)) = installed.wrong_owner() {
            return Err(Error::fatal(format!("{problem}\nRun: {sql}")));
        }
        installed.require_known_version()?;
        Ok(installed)
    }

    pub fn require_known_version(&self) -> Result<()> {
        if self.version() > LATEST_VERSION {
            return Err(Error::fatal(format!(
                "schema invariant is at version {}, newer than the {LATEST_VERSION} that this \
                 pginvariant knows; upgrade pginvariant",
                self.version()
            )));
        }
        Ok(())
    }

    pub fn is_ours(&self) -> bool {
        self.stranger.is_none()
    }

    pub fn is_split(&self) -> bool {
        self.is_split
    }

    /// The problem, and the SQL that hands the schema to this role.
    pub fn wrong_owner(&self) -> Option<(String, String)> {
        let owner = self.stranger.as_ref()?;
        let problem = format!(
            "schema invariant, or something in it, belongs to role {owner}; \
             connect as that role or as a member of it, \
             or have a superuser hand it over to {}",
            self.user
        );
        let sql = include_str!("../../../sql/queries/hand_over.sql").trim().replace('\n', " ");
        Some((problem, sql.replace(":role", &quote::literal(&self.user))))
    }

    pub fn exists(&self) -> bool {
        VERSIONS.iter().flat_map(|(_, tables)| *tables).any(|table| self.has_table(table))
    }

    pub fn has_table(&self, name: &str) -> bool {
        self.tables.iter().any(|table| table == name)
    }

    /// 0 if there is nothing.
    pub fn version(&self) -> usize {
        let by_columns =
            VERSIONS.iter().rposition(|(sign, _)| self.columns.iter().any(|column| column == sign));
        let recorded = self.recorded.as_ref().map_or(0, |(version, _)| *version);
        recorded.max(by_columns.map_or(self.exists().into(), |index| index + 1))
    }

    pub fn has_record(&self) -> bool {
        self.recorded.is_some()
    }

    /// What is recorded at an install. It includes the number of functions and views, so that we
    /// notice if one is dropped later.
    pub fn api_mark(&self, digest: &str) -> String {
        format!("{digest} {}", self.api_objects)
    }

    pub fn is_current(&self, digest: &str) -> bool {
        self.recorded == Some((LATEST_VERSION, Some(self.api_mark(digest))))
            && self.damage().is_none()
    }

    /// A missing table or primary key of ours, which we cannot make again. A missing key suggests
    /// an unfinished restore, since a restore adds keys only after it has loaded the rows.
    pub fn damage(&self) -> Option<String> {
        let expected = || VERSIONS.iter().take(self.version()).flat_map(|(_, tables)| *tables);
        let lacking = match expected().find(|table| !self.has_table(table)) {
            Some(table) => format!("its table {table}"),
            None => {
                let table = expected()
                    .find(|table| self.keyless.iter().any(|keyless| keyless == *table))?;
                format!("the primary key of its table {table}")
            }
        };
        Some(format!(
            "schema invariant lacks {lacking}, as if a restore had not finished. \
             Restore it whole, or give up its \
             rules and events and begin anew\nRun: DROP SCHEMA invariant CASCADE;"
        ))
    }
}
