//! Finds the `.sql` files under a path.

use std::{
    fmt::Display,
    io,
    path::{Path, PathBuf},
};

use super::{RuleSource, rule_file};
use crate::{
    error::{Error, Result},
    text_file,
};

/// A query of 1 MB, in UTF-16 and with comments around it.
const LARGEST_FILE: u64 = 4 << 20;
/// Deeper than this, a link has most likely led back up.
const DEEPEST: usize = 16;
/// How many of the files that are passed over are named in the warning.
const MAX_NAMED: usize = 20;

pub fn read(path: &Path) -> Result<RuleSource> {
    let whole = path.canonicalize().map_err(unreadable(path))?;
    let folder = if whole.is_dir() { &whole } else { whole.parent().unwrap_or(&whole) };
    let mut files = Vec::new();
    if whole.is_dir() {
        find(path, 0, &mut files)?;
        files.sort();
        let others: Vec<PathBuf> = files.extract_if(.., |file| !is_sql(file)).collect();
        warn_of(path, &others, files.is_empty());
    } else if is_sql(path) {
        files.push(path.into());
    } else {
        return Err(error_in(
            path,
            "it is neither a folder nor a .sql file; a dbt manifest needs --dbt",
        ));
    }

    let draft = |file: &PathBuf| {
        if file.metadata().map_err(unreadable(file))?.len() > LARGEST_FILE {
            return Err(error_in(file, "a rule's query may be at most 1 MB"));
        }
        let name = file.file_stem().and_then(|stem| stem.to_str());
        let name = name.ok_or_else(|| error_in(file, "its name is not UTF-8"))?;
        rule_file::parse(
            name,
            &file.display().to_string(),
            &text_file::read(file).map_err(unreadable(file))?,
        )
    };
    // The source is named after the folder as it was typed, not as it resolves. A symlink such as
    // `current` then stays the same source when it is pointed at a new release.
    let name =
        path.file_name().filter(|_| whole.is_dir()).or(folder.file_name()).unwrap_or_default();
    Ok(RuleSource {
        name: name.to_string_lossy().into(),
        drafts: files.iter().map(draft).collect::<Result<_>>()?,
        skipped: Vec::new(),
        is_lenient: false,
    })
}

/// The rules of a folder that may have none yet.
pub fn read_folder(path: &Path) -> Result<Option<RuleSource>> {
    let mut files = Vec::new();
    find(path, 0, &mut files)?;
    files.iter().any(|file| is_sql(file)).then(|| read(path)).transpose()
}

/// Leaves out hidden entries, such as `.git` and the `._x.sql` that macOS adds.
fn find(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    if depth > DEEPEST {
        return Err(error_in(folder, format!("folders are nested more than {DEEPEST} deep")));
    }
    for entry in folder.read_dir().map_err(unreadable(folder))? {
        let entry = entry.map_err(unreadable(folder))?;
        match entry.path() {
            _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
            path if path.is_dir() => find(&path, depth + 1, files)?,
            path => files.push(path),
        }
    }
    Ok(())
}

/// A README beside rules is passed over in silence. What may be meant as a rule is not.
fn warn_of(folder: &Path, others: &[PathBuf], has_no_rules: bool) {
    if has_no_rules {
        tracing::warn!(folder = ?folder, "there is no .sql file here, and so no rule");
    }
    let may_be_rule = |file: &&PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        has_no_rules || name.split('.').skip(1).any(|extension| extension.contains("sql"))
    };
    let mut passed_over = others.iter().filter(may_be_rule);
    for file in passed_over.by_ref().take(MAX_NAMED) {
        tracing::warn!(file = ?file, "passed over, since its name does not end in .sql");
    }
    if let more @ 1.. = passed_over.count() {
        tracing::warn!("passed over {more} more files");
    }
}

fn is_sql(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sql"))
}

/// An error that begins with the file or folder which it is about.
pub fn error_in(path: &Path, why: impl Display) -> Error {
    Error::fatal(format!("{}: {why}", path.display()))
}

pub fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| error_in(path, error)
}
