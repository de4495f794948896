//! The SQL of each kind of refresh.
//!
//! Every statement gives the same six columns: the `part` of the request that a row answers, a
//! number `n`, a `slice` key that Postgres worked out, and the result row's `key`, `data` and axis
//! `values`. Its parameters are arrays of text, from `$2` on; `$1` is the reader's.
//!
//! ```sql
//! SELECT order_id FROM payment GROUP BY order_id HAVING sum(amount) < 0
//! ```
//!
//! Its complete refresh is that query. The refresh of its slices takes an array of order ids, and
//! runs the query for each with `WHERE order_id = …` added.

use super::{goal::Goal, prefetch::Prefetch};
use crate::{lists::list, query::facts::Facts, quote, value::Text};

const LARGE_STATEMENT: usize = 12_000;

/// A query whose columns are `c1`, `c2`, ..., with how to get a result row from them.
#[derive(Clone, Default)]
pub struct RowSql {
    query: String,
    alias: String,
    key: String,
    data: String,
    values: String,
}

/// How a result row becomes JSON.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rendering {
    #[default]
    Plain,
    /// Some value may have no `jsonb` form, or none in UTF-8, and is then given as escaped text.
    Careful,
}

#[derive(Clone, Default)]
pub struct Statements {
    pub goal: Goal,
    pub rendering: Rendering,
    /// The author's own text, which gives no axis values.
    pub written: RowSql,
    pub rewritten: Option<RowSql>,
    pub axes: Vec<AxisSql>,
    /// For the inner query of a split rule: the same slices with the columns that its last step
    /// reads, and the query with those and no rows.
    pub inner_axes: Vec<AxisSql>,
    pub no_inner_rows: String,
    pub lookups: Vec<LookupSql>,
    pub render: Option<(usize, String)>,
    pub param_types: Vec<String>,
}

#[derive(Clone)]
pub struct AxisSql {
    pub types: Vec<String>,
    /// The rows of one slice: for a key without NULLs, and then for each pattern of NULLs.
    pub branches: Vec<String>,
    pub prefetch: Option<Prefetch>,
}

impl AxisSql {
    /// The rows of the slice of `_key`.
    fn rows(&self, may_have_nulls: bool) -> String {
        if may_have_nulls { self.branches.join(" UNION ALL ") } else { self.branches[0].clone() }
    }

    /// The outputs and the `FROM` of a query for the keys in the next parameters.
    fn keys(&self, next: &mut usize, count: KeyCount) -> String {
        let keys = list(self.types.iter().zip(1..), ", ", |(type_name, n)| {
            format!("_in.v{n}::{type_name} AS v{n}")
        });
        match count {
            KeyCount::One => format!("{keys} FROM {}", one_input(next, self.types.len(), "1")),
            KeyCount::Any => format!("{keys} FROM {}", inputs(next, self.types.len())),
        }
    }
}

#[derive(Clone)]
pub struct LookupSql {
    pub axis: usize,
    pub inputs: usize,
    /// What follows the inputs in `FROM`. It has the keys in `_found`.
    pub rest: String,
}

/// How many keys a statement takes for each part or arrangement.
///
/// Postgres sets up a scan of every partition that a statement may come to read. It can leave the
/// others out only if it knows the key from the start, and so not for the rows of an array.
#[derive(Clone, Copy, PartialEq)]
pub enum KeyCount {
    One,
    Any,
}

impl KeyCount {
    /// Whether a statement of its own for one key is worth another plan, over so many partitions.
    pub fn matters_for(partitions: usize) -> bool {
        partitions > 16
    }
}

/// One of a plan's statements that take lists of inputs.
pub enum Statement {
    /// One list for each part.
    Slices(Vec<Part>),
    /// Each input is a hold's id, and then its parameters. Gives up to `limit` rows for each.
    Holds { limit: u64 },
    /// Each input has the streamed values, or the slots, from which one result row is made.
    Render,
    /// Each input names one key of an arrangement.
    Arrangements,
    /// The one input is a value, and how many rows after it to give the keys of.
    NextKeys,
    /// The statement of a `Judge`, which may be from an earlier plan.
    Judge(std::sync::Arc<str>),
    /// The last step of a split rule. One list for each part, as for `Slices`.
    LastStep(Vec<Part>),
    /// The one input is the time of the last look, and how many seconds to look ahead.
    Deadlines,
}

/// The values that stand for one key, hold or row, as text.
pub type Inputs = Box<[Text]>;

/// The keys of one axis, or the inputs of a lookup that gives such keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub lookup: Option<usize>,
    pub axis: usize,
}

impl Statement {
    pub fn reads_tables(&self) -> bool {
        match self {
            Self::Slices(_)
            | Self::Holds { .. }
            | Self::Arrangements
            | Self::LastStep(_)
            | Self::Deadlines => true,
            // `NextKeys` does read a table, but no verdict depends on which keys it finds.
            Self::Render | Self::NextKeys | Self::Judge(_) => false,
        }
    }
}

impl Rendering {
    /// `may_output_json` is false where every column is known to be of some simpler type.
    pub fn of(facts: &Facts, may_output_json: bool) -> Self {
        if !facts.is_unicode || (facts.goes_through_json && may_output_json) {
            Self::Careful
        } else {
            Self::Plain
        }
    }

    /// An object of these columns of `q`, as text.
    fn object(self, columns: &[usize], names: &[String]) -> String {
        let named = columns.iter().map(|&i| (format!("q.c{}", i + 1), &*names[i]));
        format!("{}::text", self.object_of(&named.collect::<Vec<_>>()))
    }

    /// A `jsonb` object of these values, each with its name.
    pub fn object_of(self, values: &[(String, &str)]) -> String {
        let of_row = |function: &str, [before, after]: [&str; 2]| {
            let named = list(values, ", ", |(value, name)| {
                format!("{before}{value}{after} AS {}", quote::identifier(name))
            });
            format!("(SELECT {function}(r.*) FROM (SELECT {named}) r)")
        };
        match self {
            Self::Plain => of_row("pg_catalog.to_jsonb", ["", ""]),
            Self::Careful => format!(
                "COALESCE({}, {})",
                of_row("invariant._try_jsonb", ["", ""]),
                of_row("pg_catalog.to_jsonb", ["invariant._jsonb_or_text(", ")"])
            ),
        }
    }
}

impl RowSql {
    /// `key` has positions among `names`. The result row is left out where only its count matters.
    pub fn new(
        query: &str,
        names: &[String],
        key: Option<&[usize]>,
        values: usize,
        goal: Goal,
        rendering: Rendering,
    ) -> Self {
        let shown = matches!(goal, Goal::AtMost(_));
        let columns = list(1..=names.len() + values, ", ", |n| format!("c{n}"));
        Self {
            query: query.into(),
            alias: if columns.is_empty() { "q".into() } else { format!("q({columns})") },
            key: key
                .filter(|_| shown)
                .map_or("NULL::text".into(), |key| rendering.object(key, names)),
            data: if shown {
                rendering.object(&Vec::from_iter(0..names.len()), names)
            } else {
                "'{}'::text".into()
            },
            values: format!(
                "ARRAY[{}]::text[]",
                list(1..=values, ", ", |n| format!("q.c{}::text", names.len() + n))
            ),
        }
    }

    pub fn up_to(&self, limit: usize, goal: Goal) -> String {
        let total = if let Goal::AtMost(_) = goal { "count(*) OVER ()" } else { "0::int8" };
        let limit = limit.min(i64::MAX as usize);
        format!(
            "SELECT 0, q.total, NULL::text[], {} FROM (SELECT *, {total} AS total FROM {} \
             LIMIT {limit}) q",
            self.row(),
            self.from()
        )
    }

    pub fn rows(&self) -> String {
        format!("SELECT {} FROM {}", self.row(), self.from())
    }

    /// For another query with the same columns.
    pub fn over(&self, query: String) -> Self {
        Self { query, ..self.clone() }
    }

    fn from(&self) -> String {
        format!("({}) {}", self.query, self.alias)
    }

    fn row(&self) -> String {
        format!("{} AS key, {} AS data, {} AS values", self.key, self.data, self.values)
    }
}

impl Statements {
    pub fn new(
        goal: Goal,
        rendering: Rendering,
        written: RowSql,
        param_types: Vec<String>,
    ) -> Self {
        Self { goal, rendering, written, param_types, ..Self::default() }
    }

    /// For a plan that has no query to refresh.
    pub fn blank(goal: Goal) -> Self {
        Self { goal, ..Self::default() }
    }

    /// For a query that no author has written.
    pub fn without_author(self) -> Self {
        Self { written: self.rewritten.clone().unwrap_or(self.written), ..self }
    }

    pub fn is_rewritten(&self) -> bool {
        self.rewritten.is_some()
    }

    fn shape(&self, as_written: bool) -> &RowSql {
        self.rewritten.as_ref().filter(|_| !as_written).unwrap_or(&self.written)
    }

    /// The whole view, up to `limit` rows. For a `forbid`, `n` is the number of rows before that
    /// limit.
    pub fn complete(&self, as_written: bool, limit: usize) -> String {
        self.shape(as_written).up_to(limit, self.goal)
    }

    /// Some slices. Each part is given with whether any of its keys has a NULL, and `n` is the
    /// position of a key among them. A lookup also answers with each key that has no rows.
    pub fn slices(&self, parts: &[(Part, bool)], key_count: KeyCount) -> String {
        let mut next = 2;
        list(parts.iter().enumerate(), "\nUNION ALL ", |(number, &(part, has_nulls))| {
            let axis = part.axis;
            let (keys, join, slice) = match part.lookup {
                None => {
                    let keys = self.axes[axis].keys(&mut next, key_count);
                    let fence = if key_count == KeyCount::Any { " OFFSET 0" } else { "" };
                    (format!("SELECT _in.n, {keys}{fence}"), "JOIN", "NULL".into())
                }
                Some(lookup) => {
                    let LookupSql { inputs: count, rest, .. } = &self.lookups[lookup];
                    let keys = format!(
                        "SELECT DISTINCT _in.n, _found.* FROM {}, {rest}",
                        inputs(&mut next, *count)
                    );
                    let slice =
                        list(1..=self.axes[axis].types.len(), ", ", |n| format!("_key.v{n}::text"));
                    (keys, "LEFT JOIN", format!("ARRAY[{slice}]"))
                }
            };
            let keys = match &self.axes[axis].prefetch {
                Some(prefetch) => prefetch.hand_to(&keys),
                None => keys,
            };
            format!(
                "SELECT {number}, _key.n, {slice}::text[], q.* \
                 FROM ({keys}) _key\n{join} LATERAL ({} OFFSET 0) q ON true",
                self.axes[axis].rows(has_nulls || part.lookup.is_some())
            )
        })
    }

    /// The rows in these slices, each of them once. A row belongs to the first axis on which it
    /// has a slice without NULLs, or else to the first on which it has any. The slice of NULL can be
    /// huge, since it has all other arms of a `UNION ALL`.
    pub fn inner_rows(&self, parts: &[(Part, bool)]) -> String {
        if parts.is_empty() {
            return self.no_inner_rows.clone();
        }
        let mut next = 2;
        list(parts, "\nUNION ALL ", |(part, has_nulls)| {
            let axis = &self.inner_axes[part.axis];
            format!(
                "SELECT q.* FROM (SELECT DISTINCT {}) _key, LATERAL ({} OFFSET 0) q",
                axis.keys(&mut next, KeyCount::Any),
                axis.rows(*has_nulls)
            )
        })
    }

    /// Up to `limit` rows for each of some holds, whose position is `n`. One without rows answers
    /// with a NULL `data`, and one that has ended in this snapshot not at all.
    pub fn holds(&self, limit: u64, as_written: bool) -> String {
        let shape = self.shape(as_written);
        let params = list(self.param_types.iter().zip(1..), "", |(type_name, n)| {
            format!(", _in.v{}::{type_name} AS p{n}", n + 1)
        });
        format!(
            "SELECT 0, _hold.n, NULL::text[], q.* FROM (SELECT _in.n{params} FROM {} \
             WHERE (SELECT true FROM invariant.hold_end e \
             WHERE e.hold = _in.v1::int8 LIMIT 1) IS NULL OFFSET 0) _hold\n\
             LEFT JOIN LATERAL (SELECT {} FROM (SELECT * FROM {} LIMIT {limit}) q) q ON true",
            inputs(&mut 2, 1 + self.param_types.len()),
            shape.row(),
            shape.from(),
        )
    }

    /// Result rows made from streamed values, with no table read; `n` is the position of each.
    pub fn render(&self) -> Option<String> {
        let (count, rows) = self.render.as_ref()?;
        Some(format!(
            "SELECT 0, _in.n, NULL::text[], q.* FROM {}, LATERAL ({rows} OFFSET 0) q",
            inputs(&mut 2, *count)
        ))
    }

    /// Whether these parts are better read one by one. Each has a plan of its own then, where
    /// every combination of them would otherwise need one, and pay for all of its parts again.
    pub fn are_large(&self, parts: &[(Part, bool)]) -> bool {
        let bytes = parts.iter().map(|(part, _)| self.axes[part.axis].branches[0].len());
        parts.len() > 1 && bytes.sum::<usize>() > LARGE_STATEMENT
    }

    /// Every part that there is, each with its NULL branches.
    pub fn all_parts(&self) -> Vec<(Part, bool)> {
        let axes = (0..self.axes.len()).map(|axis| Part { axis, lookup: None });
        let lookups = self.lookups.iter().enumerate();
        let lookups = lookups.map(|(number, own)| Part { axis: own.axis, lookup: Some(number) });
        axes.chain(lookups).map(|part| (part, true)).collect()
    }
}

/// The next `count` array parameters, side by side as `_in`.
pub fn inputs(next: &mut usize, count: usize) -> String {
    let arrays = list(*next..*next + count, ", ", |n| format!("pg_catalog.unnest(${n}::text[])"));
    *next += count;
    format!(
        "ROWS FROM ({arrays}) WITH ORDINALITY _in({}, n)",
        list(1..=count, ", ", |n| format!("v{n}"))
    )
}

/// The same for only the input at this position, if there is one.
pub fn one_input(next: &mut usize, count: usize, position: &str) -> String {
    let values = list((*next..).zip(1..=count), ", ", |(parameter, n)| {
        format!("(${parameter}::text[])[{position}] AS v{n}")
    });
    *next += count;
    format!("(SELECT {values}, {position}::int8 AS n WHERE {position} IS NOT NULL) _in")
}
