//! The folder that suggestions are written to, and what its files say already.

use std::{
    collections::HashSet,
    fs::File,
    io::Write,
    path::{Path, PathBuf},
};

use pg_query::protobuf::Token;

use super::{Kind, Suggestion};
use crate::{
    apply::{self, RuleDraft, unreadable},
    error::Result,
    lists::list,
    quote,
};

pub struct Folder {
    path: PathBuf,
    rules: Vec<Gist>,
}

/// Enough of a rule to know it again in other words.
struct Gist {
    name: String,
    is_on_changes: bool,
    /// Its names and keywords, in their order.
    words: Vec<String>,
}

impl Folder {
    /// It need not be there yet.
    pub fn read(path: &Path) -> Result<Self> {
        let sources = Vec::from_iter(if path.exists() { apply::read_folder(path)? } else { None });
        Ok(Self {
            path: path.into(),
            rules: apply::drafts(&sources)?.into_iter().map(Gist::of).collect(),
        })
    }

    pub fn has(&self, suggestion: &Suggestion) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.name.eq_ignore_ascii_case(&suggestion.name) || rule.says(suggestion))
    }

    /// `indexes` are the statements that make those that it lacks.
    pub fn write(&self, suggestion: &Suggestion, indexes: &[String]) -> Result<()> {
        let path = self.path.join(format!("{}.sql", suggestion.name));
        std::fs::create_dir_all(&self.path).map_err(unreadable(&self.path))?;
        let write = |mut file: File| file.write_all(suggestion.file(indexes).as_bytes());
        File::create_new(&path).and_then(write).map_err(unreadable(&path))
    }
}

impl Suggestion {
    pub fn file(&self, indexes: &[String]) -> String {
        let description = ("description", quote::printable(&self.description));
        let options = list([&description].into_iter().chain(&self.options), "", |(name, value)| {
            format!("-- {name}: {value}\n")
        });
        let mut notes = format!(
            "Suggested because {}.\n   When this was written it held for {}.",
            quote::printable(&self.reason),
            self.holds_for()
        );
        if !indexes.is_empty() {
            notes +=
                &format!("\n\n   To be watched cheaply it needs:\n   {}", indexes.join("\n   "));
        }
        if let Some(constraint) = &self.constraint {
            notes += &format!(
                "\n\n   A constraint would do better, since it stops the write:\n   {constraint}"
            );
        }
        format!("{options}{}\n{};\n", quote::comment(&notes), self.query)
    }

    /// As in "41,190 of 41,202".
    pub fn holds_for(&self) -> String {
        let [right, all] = [self.checked.saturating_sub(self.offending), self.checked]
            .map(|own| indicatif::HumanCount(own).to_string());
        let figure =
            if self.offending == 0 { format!("all {all}") } else { format!("{right} of {all}") };
        if self.sampled { format!("{figure} in a sample") } else { figure }
    }
}

impl Gist {
    fn of(draft: &RuleDraft) -> Self {
        let text = draft.changed_table().unwrap_or(draft.query());
        let tokens = pg_query::scan(text).map(|scanned| scanned.tokens).unwrap_or_default();
        let code = tokens
            .iter()
            .filter(|token| ![Token::SqlComment, Token::CComment].contains(&token.token()));
        let word = |token: &pg_query::protobuf::ScanToken| {
            let written = &text[token.start as usize..token.end as usize];
            let quoted = written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            quoted.map_or_else(|| written.to_lowercase(), |name| name.replace("\"\"", "\""))
        };
        Self {
            name: draft.name.clone(),
            is_on_changes: draft.changed_table().is_some(),
            words: code.map(word).collect(),
        }
    }

    /// It is about the same rows, names the same tables and columns, and is of the same kind.
    fn says(&self, suggestion: &Suggestion) -> bool {
        let words: HashSet<&str> = self.words.iter().map(String::as_str).collect();
        let has_any = |wanted: &[&str]| wanted.iter().any(|word| words.contains(word));
        let (table, others) = suggestion.table_names.split_first().expect("it is about a table");
        let first_named = self.words.iter().find(|word| suggestion.table_names.contains(word));
        let adds_up = has_any(&["count", "sum"]);
        let is_of_kind = match suggestion.kind {
            Kind::AppendOnly => self.is_on_changes,
            _ if self.is_on_changes => false,
            Kind::Counter | Kind::Total => adds_up,
            Kind::Latest => has_any(&["max", "min", "order"]),
            Kind::Agreement => has_any(&["<>", "!=", "distinct"]) && !adds_up,
            Kind::Reference => {
                let differs = has_any(&["<>", "!=", "distinct"]) && !has_any(&["exists"]);
                first_named == Some(table)
                    && has_any(&["not", "null", "except", "exists"])
                    && !adds_up
                    && !differs
            }
            Kind::Unique => has_any(&["having", "join", "exists"]) && !has_any(&["sum"]),
            Kind::Row => !has_any(&["join", "exists", "group"]),
        };
        is_of_kind
            && [table]
                .into_iter()
                .chain(others)
                .chain(&suggestion.columns)
                .all(|name| words.contains(&**name))
    }
}
