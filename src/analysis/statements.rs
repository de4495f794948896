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

use std::fmt::Write;

use super::{
    expr::Expr,
    facts::Facts,
    goal::Goal,
    narrow::{self, Wanted},
    print::{Printer, list},
    routes::{Path, Routing},
    tree::{Select, SourceId, Sources},
};
use crate::{
    quote,
    value::{Kind, Text},
};

/// A query whose columns are `c1`, `c2`, ..., with how to get a result row from them.
#[derive(Clone)]
pub struct RowSql {
    from: String,
    key: String,
    data: String,
    values: String,
}

/// How a result row becomes JSON.
#[derive(Clone, Copy, PartialEq)]
pub enum Rendering {
    Plain,
    /// Some value may have no `jsonb` form, or none in UTF-8, and is then given as escaped text.
    Careful,
}

#[derive(Clone)]
pub struct Statements {
    goal: Goal,
    rendering: Rendering,
    /// The author's own text, which gives no axis values.
    written: RowSql,
    rewritten: Option<RowSql>,
    axes: Vec<AxisSql>,
    lookups: Vec<Lookup>,
    render: Option<(usize, String)>,
    param_types: Vec<String>,
}

#[derive(Clone)]
struct AxisSql {
    types: Vec<String>,
    /// The rows of one slice: for a key without NULLs, and then for each pattern of NULLs.
    branches: Vec<String>,
}

#[derive(Clone)]
struct Lookup {
    axis: usize,
    inputs: usize,
    keys: String,
    /// What follows the inputs in `FROM`.
    rest: String,
}

/// One of a plan's statements that take lists of inputs.
pub enum Statement {
    /// One list for each part.
    Slices(Vec<Part>),
    /// Each input is a hold's id, and then its parameters. Gives up to `limit` rows for each.
    Holds { limit: u64 },
    /// Each input has the streamed values, or the totals, from which one result row is made.
    Render,
    /// Each input is a key, and whether its sums are wanted. An answer's list is the number of its
    /// tally.
    Totals,
    /// The one input is a value, and how many rows after it to give the keys of.
    NextKeys,
    /// That of a [`super::ChangeTest`], which may be from an earlier plan.
    Judge(std::sync::Arc<str>),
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
            Self::Slices(_) | Self::Holds { .. } | Self::Totals => true,
            // No verdict depends on which keys it finds.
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
    pub(super) fn object_of(self, values: &[(String, &str)]) -> String {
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
            from: if columns.is_empty() {
                format!("({query}) q")
            } else {
                format!("({query}) q({columns})")
            },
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
            self.from
        )
    }

    fn rows(&self) -> String {
        format!("SELECT {} FROM {}", self.row(), self.from)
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
        Self {
            goal,
            rendering,
            written,
            rewritten: None,
            axes: Vec::new(),
            lookups: Vec::new(),
            render: None,
            param_types,
        }
    }

    /// For a plan that has no query to refresh.
    pub fn blank(goal: Goal) -> Self {
        let written = RowSql::new("", &[], None, 0, goal, Rendering::Plain);
        Self::new(goal, Rendering::Plain, written, Vec::new())
    }

    /// Only the author's own query, without the statements that we generated from its tree.
    pub fn into_written(self) -> Self {
        Self::new(self.goal, self.rendering, self.written, self.param_types)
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
    pub fn slices(&self, parts: &[(Part, bool)]) -> String {
        let mut next = 2;
        list(parts.iter().enumerate(), "\nUNION ALL ", |(number, &(part, has_nulls))| {
            let axis = part.axis;
            let (keys, join, slice) = match part.lookup {
                None => {
                    let types = &self.axes[axis].types;
                    let keys = list(types.iter().zip(1..), ", ", |(type_name, n)| {
                        format!("_in.v{n}::{type_name} AS v{n}")
                    });
                    let keys = format!(
                        "SELECT _in.n, {keys} FROM {} OFFSET 0",
                        inputs(&mut next, types.len())
                    );
                    (keys, "JOIN", "NULL".into())
                }
                Some(lookup) => {
                    let Lookup { inputs: count, keys, rest, .. } = &self.lookups[lookup];
                    let keys = format!(
                        "SELECT DISTINCT _in.n, {keys} FROM {}, {rest}",
                        inputs(&mut next, *count)
                    );
                    let slice =
                        list(1..=self.axes[axis].types.len(), ", ", |n| format!("_key.v{n}::text"));
                    (keys, "LEFT JOIN", format!("ARRAY[{slice}]"))
                }
            };
            let branches = &self.axes[axis].branches;
            let branches =
                if has_nulls || part.lookup.is_some() { &branches[..] } else { &branches[..1] };
            format!(
                "SELECT {number}, _key.n, {slice}::text[], q.* \
                 FROM ({keys}) _key\n{join} LATERAL ({} OFFSET 0) q ON true",
                branches.join(" UNION ALL ")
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
            shape.from,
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

/// Writes statements from a query whose axes are exposed.
pub struct Writer<'a> {
    pub root: &'a Select,
    pub names: &'a [String],
    pub has_subject: bool,
    pub key: Option<&'a [usize]>,
    pub sources: &'a Sources,
    pub facts: &'a Facts,
    pub statements: &'a mut Statements,
}

impl Writer<'_> {
    fn shape(&self, root: &Select, stand_in: Option<(SourceId, &str)>) -> RowSql {
        let query = Printer { sources: self.sources, stand_in }.select(root);
        RowSql::new(
            &query,
            self.names,
            self.key,
            root.outputs.len() - self.names.len(),
            self.statements.goal,
            self.statements.rendering,
        )
    }

    pub fn complete(&mut self) {
        self.statements.rewritten = Some(self.shape(self.root, None));
    }

    pub fn slices(&mut self, routing: &Routing) -> Option<()> {
        let mut columns = &self.root.outputs[self.names.len() + usize::from(self.has_subject)..];
        for axis in &routing.axes {
            let own = columns.split_off(..axis.on.len())?;
            let nullable: Vec<usize> = (0..own.len()).filter(|&i| axis.nullable[i]).collect();
            let branch = |pattern: usize| {
                let is_null = |i| {
                    nullable.iter().position(|&n| n == i).is_some_and(|bit| pattern >> bit & 1 == 1)
                };
                let mut root = self.root.clone();
                let mut gate = String::new();
                for (i, column) in own.iter().enumerate() {
                    let key = format!("_key.v{}", i + 1);
                    write!(gate, " AND {key} IS {}NULL", if is_null(i) { "" } else { "NOT " }).ok();
                    let key = Expr::verbatim(&key, Kind::Unknown);
                    let wanted = if is_null(i) { Wanted::Null } else { Wanted::Equal(&key) };
                    narrow::restrict(&mut root, column, wanted, self.facts);
                }
                narrow::correlate(&mut root, self.root, self.facts);
                let shape = self.shape(&root, None);
                format!(
                    "SELECT {} FROM {} WHERE{}",
                    shape.row(),
                    shape.from,
                    gate.trim_start_matches(" AND")
                )
            };
            let branches = (0..1 << nullable.len()).map(branch).collect();
            let types = own
                .iter()
                .map(|column| self.facts.type_sql(column.kind).map(str::to_owned))
                .collect::<Option<_>>()?;
            self.statements.axes.push(AxisSql { types, branches });
        }
        Some(())
    }

    /// The query for the rows in which one of the values on the axes is as wanted.
    pub fn narrowed(&self, value: usize, wanted: Wanted<'_>) -> RowSql {
        let column = &self.root.outputs[self.names.len() + usize::from(self.has_subject) + value];
        let mut root = self.root.clone();
        narrow::restrict(&mut root, column, wanted, self.facts);
        narrow::correlate(&mut root, self.root, self.facts);
        self.shape(&root, None)
    }

    /// Gives the lookup's number.
    pub fn lookup(&mut self, table: SourceId, path: &Path) -> Option<usize> {
        let printer = Printer::new(self.sources);
        let inputs = path.inputs();
        let mut rest = format!("LATERAL {}", self.stand_in(table, &inputs)?);
        for hop in &path.hops {
            let equal = hop.equal.iter().map(|(column, key)| {
                Some(format!(
                    "{} {} {}",
                    printer.operand(column),
                    self.facts.equality_sql(column.kind)?,
                    printer.operand(key)
                ))
            });
            let equal = equal.collect::<Option<Vec<_>>>()?.join(" AND ");
            write!(
                rest,
                ", LATERAL (SELECT * FROM {} WHERE {equal} OFFSET 0) {}",
                printer.table(hop.table),
                self.sources[hop.table].alias
            )
            .ok();
        }
        let keys = list(path.keys.iter().zip(1..), ", ", |(key, n)| {
            format!("{} AS v{n}", printer.expr(key))
        });
        self.statements.lookups.push(Lookup { axis: path.axis, inputs: inputs.len(), keys, rest });
        Some(self.statements.lookups.len() - 1)
    }

    pub fn render(&mut self, table: SourceId, columns: &[usize]) -> Option<()> {
        let shape = self.shape(self.root, Some((table, &self.stand_in(table, columns)?)));
        self.statements.render = Some((columns.len(), shape.rows()));
        Some(())
    }

    /// For a query whose one source is the inputs, with these types.
    pub fn render_from(&mut self, root: &Select, source: SourceId, casts: &[String]) {
        let columns =
            list(casts.iter().zip(1..), ", ", |(cast, n)| format!("_in.v{n}::{cast} AS c{n}"));
        let inputs = format!("(SELECT {columns}) {}", self.sources[source].alias);
        let shape = self.shape(root, Some((source, &inputs)));
        self.statements.render = Some((casts.len(), shape.rows()));
    }

    /// One row of the table, made from the inputs.
    fn stand_in(&self, id: SourceId, columns: &[usize]) -> Option<String> {
        let table = self.sources.table(id)?;
        let cast = |(&index, n): (&usize, usize)| {
            let column = &table.columns[index];
            let name = quote::identifier(&column.name);
            Some(format!("_in.v{n}::{} AS {name}", self.facts.cast_to(column)?))
        };
        let columns = columns.iter().zip(1..).map(cast).collect::<Option<Vec<_>>>()?;
        Some(format!("(SELECT {}) {}", columns.join(", "), self.sources[id].alias))
    }
}
