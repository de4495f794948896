//! `apply`: its flags, and its report.

use std::{path::PathBuf, sync::Arc};

use clap::{Args, builder::BoolishValueParser};

use crate::{
    apply::{self, Applied, RuleDraft, RuleSource},
    error::{Error, Result, own_error},
    lists::list,
    postgres::connect::{Connection, Server, Settings},
    terminal::{Colour, TextTable, say},
    warnings,
};

#[derive(Args)]
pub struct Apply {
    /// Folders of .sql files, or single files. Each file is a rule of its name
    #[arg(value_name = "PATH", required_unless_present = "dbt")]
    paths: Vec<PathBuf>,
    /// Register the data tests in a dbt project's compiled manifest.json
    #[arg(long, value_name = "MANIFEST", env = "PGINVARIANT_DBT")]
    dbt: Option<PathBuf>,
    /// Drop the rules that were applied from the same source and are no longer in it
    #[arg(long, env = "PGINVARIANT_PRUNE", value_parser = BoolishValueParser::new())]
    prune: bool,
    /// Check everything and say what would happen, but change nothing
    #[arg(long, env = "PGINVARIANT_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,
    /// What these rules are known by, for --prune [default: the name of the folder, or of the dbt
    /// project]
    #[arg(
        long,
        value_name = "NAME",
        env = "PGINVARIANT_SOURCE",
        value_parser = clap::builder::NonEmptyStringValueParser::new(),
    )]
    source: Option<String>,
    #[command(flatten)]
    neighbours: super::AllTablesFlag,
}

impl Apply {
    pub async fn run(self, settings: &Arc<Settings>) -> Result<()> {
        if let Some(file) =
            self.paths.iter().find(|path| path.is_file() && self.prune && self.source.is_none())
        {
            return Err(Error::fatal(format!(
                "--prune with the single file {} would drop the other rules of its folder\nGive \
                 the folder, or a --source.",
                file.display()
            )));
        }
        let read = self
            .paths
            .iter()
            .map(|path| apply::read_files(path))
            .chain(self.dbt.as_deref().map(apply::read_manifest));
        let mut sources = read.collect::<Result<Vec<RuleSource>>>()?;
        if let Some(name) = &self.source {
            sources.iter_mut().for_each(|source| source.name.clone_from(name));
        }
        let (_, db) = Server::for_command(settings).await?;
        let options = apply::ApplyOptions {
            prune: self.prune,
            is_source_named: self.source.is_some(),
            dry_run: self.dry_run,
            all_tables: self.neighbours.all_tables(),
        };
        let changes = apply::register(&db, &sources, options).await?;

        let is_new = |draft: &&RuleDraft| {
            changes
                .iter()
                .any(|own| own.name == draft.name && ["added", "changed"].contains(&own.verb))
        };
        for draft in apply::drafts(&sources)?.into_iter().filter(is_new) {
            warn_of_data(&db, draft).await?;
        }

        let mut table = TextTable::default();
        for Applied { verb, name, note } in
            changes.iter().filter(|change| change.verb != "unchanged")
        {
            table.add([
                (*verb, Colour::of_state(verb)),
                (name, Colour::Plain),
                (note, Colour::Dim),
            ]);
        }
        table.print("");
        let count = |verb| changes.iter().filter(|change| change.verb == verb).count();
        let verbs = ["added", "changed", "dropped", "unchanged", "skipped"].into_iter();
        let summary = match changes.is_empty() {
            true => "There are no .sql files".into(),
            false => list(verbs.filter(|verb| count(*verb) > 0), ", ", |verb| {
                format!("{} {verb}", count(verb))
            }),
        };
        say(format!(
            "{summary}.{}",
            if self.dry_run { " This was a dry run: nothing was stored." } else { "" }
        ));
        Ok(())
    }
}

/// Registering has given the warnings that need none.
async fn warn_of_data(db: &Connection, draft: &RuleDraft) -> Result<()> {
    if let Ok(tried) = own_error(draft.try_out(db, warnings::TIMEOUT).await)? {
        for warning in warnings::from_data(db, &tried.rule).await? {
            tracing::warn!(file = draft.file(), warning);
        }
    }
    Ok(())
}
