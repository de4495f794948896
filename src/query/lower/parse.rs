//! Has pg_query parse a query, and reads the small parts of its tree.

use pg_query::{
    Node, NodeEnum,
    protobuf::{self as ast, a_const::Val},
};

use super::unions;
use crate::{
    query::{
        syntax::{Name, SortOrder, SqlValue, TypeName, WindowFrame},
        tokens,
    },
    quote,
};

const MAX_TEXT_LENGTH: usize = 256 * 1024;

/// What the query has that we cannot analyse, in words that follow "it has".
#[derive(Clone, Copy, Debug)]
pub struct Unsupported(pub &'static str);

pub type Supported<T> = Result<T, Unsupported>;

pub const SYNTAX: Unsupported = Unsupported("syntax that pginvariant does not analyse");

/// Also gives the number of arms in its long `UNION`s.
pub fn parse(sql: &str) -> Supported<(Node, usize)> {
    if sql.len() > MAX_TEXT_LENGTH {
        return Err(Unsupported("more than 256 kB of text, as Postgres prints it"));
    }
    let (sql, arms) = unions::balanced(&quote_newer_keywords(sql));
    let parsed = pg_query::parse(&sql, pg_query::ParserOptions::DEFAULT);
    let mut parsed = parsed.map_err(|error| match error {
        // It has parsed, and its tree is too deep to be handed over.
        pg_query::Error::Decode(_) => {
            Unsupported("more joins or nesting than pginvariant analyses")
        }
        // The parser also has a limit of its own, and no other error for that.
        _ => Unsupported(
            "too many joins or nesting for pginvariant's parser, which is that of PostgreSQL 18, \
             or other text that it refuses",
        ),
    })?;
    let [statement] = &mut parsed.protobuf.stmts[..] else { return Err(SYNTAX) };
    Ok((*statement.stmt.take().ok_or(SYNTAX)?, arms))
}

/// Our parser is newer than the server may be, and so reserves words that the server prints as bare
/// names. As keywords, the server prints them in capitals.
fn quote_newer_keywords(sql: &str) -> String {
    const RESERVED_SINCE_14: [&str; 1] = ["system_user"];
    let mut quoted = sql.to_owned();
    if RESERVED_SINCE_14.iter().any(|word| sql.contains(word)) {
        for (_, span) in tokens::scan(sql).rev() {
            if let Some(word) =
                sql.get(span.clone()).filter(|word| RESERVED_SINCE_14.contains(word))
            {
                quoted.replace_range(span, &format!("\"{word}\""));
            }
        }
    }
    quoted
}

pub fn inner(node: Option<&Node>) -> Supported<&NodeEnum> {
    node.and_then(|node| node.node.as_ref()).ok_or(SYNTAX)
}

pub fn words(nodes: &[Node]) -> Supported<Vec<&str>> {
    let word = |node| match inner(Some(node))? {
        NodeEnum::String(word) => Ok(&*word.sval),
        _ => Err(SYNTAX),
    };
    nodes.iter().map(word).collect()
}

pub fn name(nodes: &[Node]) -> Supported<Name> {
    match words(nodes)?[..] {
        [name] => Ok(Name::bare(name)),
        [schema, name] => Ok(Name::in_schema(schema, name)),
        _ => Err(SYNTAX),
    }
}

pub fn type_name(of: Option<&ast::TypeName>) -> Supported<TypeName> {
    let of = of.ok_or(SYNTAX)?;
    let modifier = |node| match inner(Some(node))? {
        NodeEnum::AConst(constant) => match &constant.val {
            Some(Val::Ival(number)) => Ok(number.ival.to_string()),
            Some(Val::Sval(text)) => Ok(quote::literal(&text.sval)),
            _ => Err(SYNTAX),
        },
        // As in `geometry(Point, 4326)`.
        NodeEnum::ColumnRef(word) => Ok(quote::identifier(&name(&word.fields)?.name)),
        _ => Err(SYNTAX),
    };
    Ok(TypeName {
        name: name(&of.names)?,
        modifiers: of.typmods.iter().map(modifier).collect::<Supported<_>>()?,
        is_array: !of.array_bounds.is_empty(),
    })
}

/// What is sorted by, and how.
pub fn sort_key(node: &Node) -> Supported<(&Node, SortOrder)> {
    let NodeEnum::SortBy(sort) = inner(Some(node))? else { return Err(SYNTAX) };
    let order = SortOrder {
        is_descending: sort.sortby_dir() == ast::SortByDir::SortbyDesc,
        using: (!sort.use_op.is_empty()).then(|| name(&sort.use_op)).transpose()?,
        nulls_first: match sort.sortby_nulls() {
            ast::SortByNulls::SortbyNullsFirst => Some(true),
            ast::SortByNulls::SortbyNullsLast => Some(false),
            _ => None,
        },
    };
    Ok((sort.node.as_deref().ok_or(SYNTAX)?, order))
}

/// From the `FRAMEOPTION_` bits of Postgres's `parsenodes.h`. `None` for the default frame.
pub fn frame(options: i32) -> Option<WindowFrame> {
    let keyword = |choices: &[(i32, &'static str)], shift: u32| {
        choices.iter().find(|(bit, _)| options & (bit << shift) != 0).map(|(_, keyword)| *keyword)
    };
    // The bit of each end is the one after that of the like start.
    let starts = [
        (0x20, "UNBOUNDED PRECEDING"),
        (0x80, "UNBOUNDED FOLLOWING"),
        (0x200, "CURRENT ROW"),
        (0x800, "PRECEDING"),
        (0x2000, "FOLLOWING"),
    ];
    let exclusions =
        [(0x8000, " EXCLUDE CURRENT ROW"), (0x10000, " EXCLUDE GROUP"), (0x20000, " EXCLUDE TIES")];
    let frame = WindowFrame {
        unit: keyword(&[(0x2, "RANGE"), (0x4, "ROWS"), (0x8, "GROUPS")], 0)?,
        start: keyword(&starts, 0)?,
        end: keyword(&starts, 1)?,
        exclusion: keyword(&exclusions, 0).unwrap_or_default(),
    };
    (options & 0x1 != 0).then_some(frame)
}

pub fn sql_value(op: ast::SqlValueFunctionOp) -> Supported<SqlValue> {
    use ast::SqlValueFunctionOp as Op;
    Ok(match op {
        Op::SvfopCurrentDate => SqlValue::CurrentDate,
        Op::SvfopCurrentTimestamp | Op::SvfopCurrentTimestampN => SqlValue::CurrentTimestamp,
        Op::SvfopLocaltimestamp | Op::SvfopLocaltimestampN => SqlValue::LocalTimestamp,
        Op::SvfopCurrentTime | Op::SvfopCurrentTimeN => SqlValue::Other("CURRENT_TIME"),
        Op::SvfopLocaltime | Op::SvfopLocaltimeN => SqlValue::Other("LOCALTIME"),
        Op::SvfopCurrentRole | Op::SvfopCurrentUser | Op::SvfopUser => {
            SqlValue::Other("CURRENT_USER")
        }
        Op::SvfopSessionUser => SqlValue::Other("SESSION_USER"),
        Op::SvfopCurrentCatalog => SqlValue::Other("CURRENT_CATALOG"),
        Op::SvfopCurrentSchema => SqlValue::Other("CURRENT_SCHEMA"),
        Op::SqlvalueFunctionOpUndefined => return Err(SYNTAX),
    })
}
