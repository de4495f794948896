//! One rule's file: options in leading comments, and then its query.

use pg_query::protobuf::{ScanToken, Token};

use super::{Argument, RuleDraft};
use crate::{
    error::{Error, Result},
    rule::RuleKind::{self, Assert, Change, Forbid, Require},
};

const ANY: &[RuleKind] = &[Forbid, Require, Assert, Change];
const QUERIES: &[RuleKind] = &[Forbid, Require, Assert];

/// What linters and generators read from comments.
const OTHER_TOOLS: [&str; 3] = ["noqa", "sqlfluff", "depends_on"];

/// Each with its SQL type, and the kinds of rule that have it.
const OPTIONS: [(&str, &str, &[RuleKind]); 23] = [
    ("kind", "text", ANY),
    ("at_most", "bigint", &[Forbid]),
    ("key", "text[]", &[Forbid]),
    ("at_least", "bigint", &[Require]),
    ("threshold", "float8", &[Require]),
    ("table", "text", &[Change]),
    ("ops", "text[]", &[Change]),
    ("description", "text", ANY),
    ("severity", "text", ANY),
    ("grace", "interval", QUERIES),
    ("resolve_after", "interval", QUERIES),
    ("recheck", "interval", QUERIES),
    ("notify", "text[]", ANY),
    ("materialize", "boolean", QUERIES),
    ("params", "text[]", QUERIES),
    ("starts_at", "text", QUERIES),
    ("ends_at", "text", QUERIES),
    ("action", "text", QUERIES),
    ("on_retry", "text", QUERIES),
    ("evidence", "text", ANY),
    ("labels", "jsonb", ANY),
    ("runbook", "text", ANY),
    ("error_grace", "interval", ANY),
];

/// The query is stored without the comments and semicolons around it, so those change no rule.
pub fn parse(name: &str, file: &str, text: &str) -> Result<RuleDraft> {
    let line_at = |at: usize| text[..at].matches('\n').count() + 1;
    let refuse = |line: usize, why: String| Error::fatal(format!("{file}:{line}: {why}"));
    let tokens = pg_query::scan(text).map_err(|error| {
        // All that can be wrong with a token is that it does not end, and the message quotes it.
        let why = error.to_string().replace("Error scanning: ", "");
        let (what, quoted) = why.split_once(" at or near \"").unwrap_or((&why, ""));
        let quoted = quoted.strip_suffix('"').unwrap_or(quoted);
        refuse(
            line_at(if text.ends_with(quoted) {
                text.len() - quoted.len()
            } else {
                text.find(quoted).unwrap_or(0)
            }),
            what.into(),
        )
    })?;
    let tokens = tokens.tokens;
    if let Some((at, why)) = foreign_text(text, &tokens) {
        return Err(refuse(line_at(at), why));
    }
    let is_code = |token: &ScanToken| {
        ![Token::SqlComment, Token::CComment, Token::Ascii59].contains(&token.token())
    };
    let first = tokens.iter().position(is_code).unwrap_or(tokens.len());
    let last = tokens.iter().rposition(is_code).unwrap_or(tokens.len());
    let start = tokens.get(first).map_or(text.len(), |token| token.start as usize);
    let end = tokens.get(last).map_or(text.len(), |token| token.end as usize);
    let is_on_changes = text[..start]
        .lines()
        .any(|line| line.replace(['-', ' ', '\t'], "").eq_ignore_ascii_case("kind:change"));
    if start == end && !is_on_changes {
        return Err(refuse(1, "there is no query in it".into()));
    }
    if let Some(semicolon) =
        tokens[first..last].iter().position(|token| token.token() == Token::Ascii59)
    {
        let second = tokens[first + semicolon..]
            .iter()
            .find(|token| is_code(token))
            .unwrap_or(&tokens[last]);
        return Err(refuse(
            line_at(second.start as usize),
            "a rule is one statement, and a second begins here".into(),
        ));
    }

    let mut arguments: Vec<Argument> = Vec::new();
    for comment in
        tokens.iter().filter(|token| [Token::SqlComment, Token::CComment].contains(&token.token()))
    {
        let line = || line_at(comment.start as usize);
        let words =
            text[comment.start as usize..comment.end as usize].trim_matches(['-', '/', '*']).trim();
        let is_in_place = comment.token() == Token::SqlComment && (comment.start as usize) < start;
        let given = words.split_once(':').filter(|_| is_in_place);
        let known = given
            .map(|(word, _)| option(word.trim(), is_on_changes))
            .transpose()
            .map_err(|why| refuse(line(), why))?;
        let (Some((_, value)), Some((name, sql_type))) = (given, known.flatten()) else {
            if looks_like_option(words, is_in_place, is_on_changes) {
                tracing::warn!(
                    file,
                    line = line(),
                    "this is only a comment; an option stands before the query, as \"-- grace: 5s\""
                );
            }
            continue;
        };
        let line = line();
        if arguments.iter().any(|known| known.name == name) {
            return Err(refuse(line, format!("{name} is given twice")));
        }
        let value = value.trim();
        let value = match sql_type {
            _ if value.starts_with('{') => value.into(),
            "text[]" => format!("{{{value}}}"),
            "jsonb" => pairs(value).ok_or_else(|| {
                refuse(
                    line,
                    format!("write {name} like team=payments, tier=1; or as a JSON object"),
                )
            })?,
            _ => value.into(),
        };
        arguments.push(Argument { name, sql_type, value, line });
    }

    let kind = match arguments.extract_if(.., |argument| argument.name == "kind").next() {
        None => Forbid,
        Some(Argument { value, line, .. }) => serde_json::from_value(value.to_lowercase().into())
            .map_err(|_| {
            refuse(line, format!("kind must be forbid, require, assert or change, not \"{value}\""))
        })?,
    };
    let is_foreign = |argument: &&Argument| {
        OPTIONS.iter().any(|(name, _, kinds)| *name == argument.name && !kinds.contains(&kind))
    };
    if let Some(Argument { name, line, .. }) = arguments.iter().find(is_foreign) {
        return Err(refuse(*line, format!("{name} is no option of the kind {kind}")));
    }
    if kind == Change && !arguments.iter().any(|argument| argument.name == "table") {
        return Err(refuse(
            1,
            "a rule on changes needs its table, as in \"-- table: orders\"".into(),
        ));
    }
    let query = if start == end { "true" } else { &text[start..end] }.into();
    Ok(RuleDraft {
        name: name.into(),
        kind,
        query,
        arguments,
        file: file.into(),
        line: line_at(start),
        note: String::new(),
    })
}

/// Finds what Postgres would only call a syntax error, or take for a part of a name.
fn foreign_text(text: &str, tokens: &[ScanToken]) -> Option<(usize, String)> {
    let spelling = |token: &ScanToken| &text[token.start as usize..token.end as usize];
    let is_invisible = |c: &char| c.is_whitespace() || ['\u{200b}', '\u{feff}'].contains(c);
    // In brackets a colon makes a slice, and in a JSON constructor a pair.
    let may_have_pairs = text.to_lowercase().contains("json_object");
    let mut brackets = 0;
    tokens.iter().enumerate().find_map(|(position, token)| {
        let why = match spelling(token) {
            bracket @ ("[" | "]") => {
                brackets += if bracket == "[" { 1 } else { -1 };
                return None;
            }
            "\\" => "a backslash begins a command of psql, and a rule is plain SQL".into(),
            ":" if brackets == 0 && !may_have_pairs => format!(
                ":{} is a variable of psql, and a rule is plain SQL; write its value",
                spelling(tokens.get(position + 1)?)
            ),
            name if token.token() == Token::Ident && !name.starts_with('"') => format!(
                "U+{:04X} looks like a space or nothing, but to Postgres is part of a name",
                u32::from(name.chars().find(is_invisible)?)
            ),
            _ => return None,
        };
        Some((token.start as usize, why))
    })
}

/// From `team=payments, tier=1` to a JSON object of texts.
fn pairs(list: &str) -> Option<String> {
    let pair = |pair: &str| {
        let (name, value) = pair.split_once('=')?;
        Some((name.trim().to_owned(), serde_json::Value::from(value.trim())))
    };
    let object: serde_json::Map<_, _> = list.split(',').map(pair).collect::<Option<_>>()?;
    Some(serde_json::Value::Object(object).to_string())
}

/// In the file of any other rule, "table: orders" is an ordinary comment.
fn options(
    is_on_changes: bool,
) -> impl Iterator<Item = &'static (&'static str, &'static str, &'static [RuleKind])> {
    OPTIONS.iter().filter(move |(.., kinds)| is_on_changes || **kinds != [Change])
}

/// `None` for an ordinary comment, such as "TODO: ...". A near miss, such as "garce", is an error,
/// so that a misspelt option is not silently ignored.
fn option(
    word: &str,
    is_on_changes: bool,
) -> std::result::Result<Option<(&'static str, &'static str)>, String> {
    let plain = word.to_lowercase().replace(['-', ' '], "_");
    let distance = |name: &str| strsim::osa_distance(name, &plain);
    match options(is_on_changes).min_by_key(|(name, ..)| distance(name)) {
        Some(&(name, sql_type, _)) if name == plain => Ok(Some((name, sql_type))),
        Some((name, ..))
            if plain.starts_with(&name[..1]) && distance(name) <= 1 + name.len() / 8 =>
        {
            Err(format!("there is no option \"{word}\"; is it {name}?"))
        }
        _ => Ok(None),
    }
}

/// Whether a comment seems meant as an option. A known name in the wrong form ("grace = 5s",
/// "grace 5s") does anywhere. An unknown name ("colour: red") does only among the leading comments.
fn looks_like_option(comment: &str, is_in_place: bool, is_on_changes: bool) -> bool {
    let (word, rest) = comment.split_at(comment.find([':', '=', ' ']).unwrap_or(0));
    let is_one_value = !rest.trim_start_matches([':', '=', ' ']).contains(' ');
    match options(is_on_changes).any(|(name, ..)| *name == word) {
        true => is_one_value || rest.trim_start().starts_with([':', '=']),
        false => {
            is_in_place
                && !OTHER_TOOLS.contains(&word)
                && is_one_value
                && rest.starts_with(": ")
                && !word.contains(char::is_uppercase)
        }
    }
}
