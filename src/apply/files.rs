//! Finds the `.sql` files under a path.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{Source, rule_file};
use crate::{
    error::{Error, Result},
    text_file,
};

/// A query of 1 MB, in UTF-16 and with comments around it.
const LARGEST_FILE: u64 = 4 << 20;
/// Deeper than this, a link has most likely led back up.
const DEEPEST: usize = 16;

pub fn read(path: &Path) -> Result<Source> {
    let whole = path.canonicalize().map_err(unreadable(path))?;
    let (folder, mut files) = (if whole.is_dir() { &whole } else { whole.parent().unwrap_or(&whole) }, Vec::new());
    if whole.is_dir() {
        find(path, 0, &mut files)?;
    } else if is_sql(path) {
        files.push(path.into());
    } else {
        return Err(Error::Fatal(format!(
            "{}: it is neither a folder nor a .sql file; a dbt manifest needs --dbt",
            path.display()
        )));
    }
    files.sort();

    let draft = |file: &PathBuf| {
        if file.metadata().map_err(unreadable(file))?.len() > LARGEST_FILE {
            return Err(Error::Fatal(format!("{}: a rule's query may be at most 1 MB", file.display())));
        }
        let name = file.file_stem().and_then(|stem| stem.to_str());
        let name = name.ok_or_else(|| Error::Fatal(format!("{}: its name is not UTF-8", file.display())))?;
        rule_file::parse(name, &file.display().to_string(), &text_file::read(file).map_err(unreadable(file))?)
    };
    // As it was typed, if it has a name there: a link such as `current` outlives what it points to.
    let name = path.file_name().filter(|_| whole.is_dir()).or(folder.file_name()).unwrap_or_default();
    Ok(Source {
        name: name.to_string_lossy().into(),
        drafts: files.iter().map(draft).collect::<Result<_>>()?,
        skipped: Vec::new(),
        is_lenient: false,
    })
}

/// Leaves out hidden entries, such as `.git` and the `._x.sql` that macOS adds.
fn find(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    if depth > DEEPEST {
        return Err(Error::Fatal(format!("{}: folders are nested more than {DEEPEST} deep", folder.display())));
    }
    for entry in folder.read_dir().map_err(unreadable(folder))? {
        let entry = entry.map_err(unreadable(folder))?;
        match entry.path() {
            _ if entry.file_name().as_encoded_bytes().starts_with(b".") => {}
            path if path.is_dir() => find(&path, depth + 1, files)?,
            path if is_sql(&path) => files.push(path),
            _ => {}
        }
    }
    Ok(())
}

fn is_sql(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sql"))
}

pub fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::Fatal(format!("{}: {error}", path.display()))
}
