//! `suggest`: its flags, its report, and the indexes that its rules lack.

use std::{path::PathBuf, sync::Arc, time::Duration};

use clap::Args;
use indicatif::HumanCount;

use super::planning::plan_all;
use crate::{
    apply,
    error::{Error, Result, own_error},
    postgres::{
        catalog::{Catalog, advice},
        connect::{Connection, Server, Settings},
    },
    suggest::{self, Findings, Folder, Suggestion},
    terminal::{Colour, Progress, TextTable, counted, say, say_json},
};

const LOCK_TIMEOUT: Duration = Duration::from_millis(200);

#[derive(Args)]
pub struct Suggest {
    /// A folder to write a file for each rule to. No file there is changed
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// Only the tables of this schema. It may be given more than once
    #[arg(long = "schema", value_name = "NAME")]
    schemas: Vec<String>,
    #[command(flatten)]
    output: super::JsonFlag,
    /// How long one statement may run
    #[arg(
        long,
        value_name = "DURATION",
        default_value = "15s",
        env = "PGINVARIANT_QUERY_TIMEOUT",
        value_parser = super::duration::<24>,
    )]
    query_timeout: Duration,
}

impl Suggest {
    pub async fn run(self, settings: &Arc<Settings>) -> Result<()> {
        let folder = self.folder.as_deref().map(Folder::read).transpose()?;
        let db = Server::for_reading_command(settings).await?;
        let Findings { mut suggestions, tables_read, unread } =
            suggest::survey(&db, &self.schemas, self.query_timeout).await?;
        for (table, why) in &unread {
            tracing::warn!(table, why, "could not be read, so some of its rules may be missing");
        }
        if tables_read == 0 && !unread.is_empty() {
            return Err(Error::fatal(
                "no table could be read. That takes SELECT on it, and USAGE on its schema",
            ));
        }
        let found = suggestions.len();
        if let Some(folder) = &folder {
            suggestions.retain(|suggestion| !folder.has(suggestion));
            let indexes = self.lacking_indexes(db, &suggestions).await?;
            suggestions
                .iter()
                .zip(indexes)
                .try_for_each(|(own, indexes)| folder.write(own, &indexes))?;
        }
        if self.output.json {
            say_json(&suggestions);
            return Ok(());
        }
        print(&suggestions);
        let (rules, tables) = (counted(suggestions.len(), "rule"), counted(tables_read, "table"));
        say(match (&self.folder, suggestions.len()) {
            _ if tables_read == 0 => "Found no table. Is this the database that you mean?".into(),
            _ if found == 0 => format!(
                "Found no rule in {tables}. It takes some tens of rows to tell a rule from chance."
            ),
            (None, _) => format!(
                "Found {rules} in {tables}. To have them as files: pginvariant suggest rules/"
            ),
            (Some(path), 0) => {
                format!("{} has all of the {} already.", path.display(), counted(found, "rule"))
            }
            (Some(path), _) => format!(
                "Wrote {rules} to {0}. Read them, delete what is only chance, and: pginvariant apply {0}",
                path.display()
            ),
        });
        Ok(())
    }

    /// For each suggestion, what `explain` would advise.
    async fn lacking_indexes(
        &self,
        db: Connection,
        suggestions: &[Suggestion],
    ) -> Result<Vec<Vec<String>>> {
        let mut progress = Progress::new(suggestions.len());
        let mut rules = Vec::new();
        for suggestion in suggestions {
            progress.next(&format!("planning {}", suggestion.name));
            let draft =
                apply::parse_rule_file(&suggestion.name, &suggestion.name, &suggestion.file(&[]))?;
            rules.extend(
                own_error(draft.try_out(&db, LOCK_TIMEOUT).await)?
                    .map(|tried| Arc::new(tried.rule)),
            );
        }
        let catalog = Catalog::for_explain(db, LOCK_TIMEOUT).await?;
        let plans = plan_all(&catalog, &rules, true).await?;
        let planned =
            rules.iter().zip(&plans).filter_map(|(rule, plan)| Some((rule, plan.as_ref().ok()?)));
        let wanted =
            Vec::from_iter(planned.flat_map(|(rule, plan)| {
                plan.missing_indexes.iter().map(|own| (&*rule.name, own))
            }));
        let advice = own_error(catalog.db.read_only(advice::indexes(&catalog.db, &wanted)).await)?
            .unwrap_or_default();
        let of = |suggestion: &Suggestion| {
            advice
                .iter()
                .filter(|own| own.rules.contains(&suggestion.name))
                .map(|own| own.sql.clone())
                .collect()
        };
        Ok(suggestions.iter().map(of).collect())
    }
}

fn print(suggestions: &[Suggestion]) {
    if suggestions.is_empty() {
        return;
    }
    let mut table = TextTable::headed(["kind", "rule", "holds for", ""]);
    for suggestion in suggestions {
        let broken = match (suggestion.offending, suggestion.sampled) {
            (0, _) => String::new(),
            (count, true) => format!("at least {} broken now", HumanCount(count)),
            (1, false) => "1 is broken now".into(),
            (count, false) => format!("{} are broken now", HumanCount(count)),
        };
        let kind = serde_json::to_value(suggestion.kind).unwrap_or_default();
        table.add([
            (kind.as_str().unwrap_or_default(), Colour::Dim),
            (&suggestion.description, Colour::Plain),
            (&suggestion.holds_for(), Colour::Plain),
            (&broken, Colour::Red),
        ]);
    }
    table.print(" ");
}
