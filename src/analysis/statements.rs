//! The SQL of each kind of refresh.
//!
//! Every statement gives the same six columns: the `part` of the request that a row answers, a
//! number `n`, a `slice` key that Postgres worked out, and the result row's `key`, `data` and axis
//! `values`. Its parameters are arrays of text, from `$2` on; `$1` is the reader's.

use std::fmt::Write;

use super::{
    expr::Expr,
    facts::Facts,
    narrow,
    plan::Goal,
    print::{Printer, list},
    routes::{Path, Routing},
    tree::{Select, SourceId, Sources},
};
use crate::{quote, value::Kind};

/// A query whose columns are `c1`, `c2`, ..., with how to get a result row from them.
#[derive(Clone)]
pub struct Shape {
    from: String,
    key: String,
    data: String,
    values: String,
}

pub struct Statements {
    goal: Goal,
    /// The author's own text, which gives no axis values.
    written: Shape,
    rewritten: Option<Shape>,
    axes: Vec<AxisSql>,
    lookups: Vec<Lookup>,
    render: Option<(usize, String)>,
    param_types: Vec<String>,
}

struct AxisSql {
    types: Vec<String>,
    /// The rows of one slice: for a key without NULLs, and then for each pattern of NULLs.
    branches: Vec<String>,
}

struct Lookup {
    axis: usize,
    inputs: usize,
    keys: String,
    /// What follows the inputs in `FROM`.
    rest: String,
}

/// Keys of one axis, or inputs of one lookup.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Axis(usize),
    Lookup(usize),
}

impl Shape {
    /// `key` has positions among `names`. The result row is left out where only its count matters.
    pub fn new(query: &str, names: &[String], key: Option<&[usize]>, values: usize, goal: Goal) -> Self {
        let json = |columns: &mut dyn Iterator<Item = usize>| {
            let named = list(columns, ", ", |i| format!("q.c{} AS {}", i + 1, quote::identifier(&names[i])));
            format!("(SELECT pg_catalog.to_jsonb(r.*) FROM (SELECT {named}) r)::text")
        };
        let shown = matches!(goal, Goal::AtMost(_));
        let columns = list(1..=names.len() + values, ", ", |n| format!("c{n}"));
        Self {
            from: if columns.is_empty() { format!("({query}) q") } else { format!("({query}) q({columns})") },
            key: key.filter(|_| shown).map_or("NULL::text".into(), |key| json(&mut key.iter().copied())),
            data: if shown { json(&mut (0..names.len())) } else { "'{}'::text".into() },
            values: format!("ARRAY[{}]::text[]", list(1..=values, ", ", |n| format!("q.c{}::text", names.len() + n))),
        }
    }

    fn row(&self) -> String {
        format!("{} AS key, {} AS data, {} AS values", self.key, self.data, self.values)
    }
}

impl Statements {
    pub fn new(goal: Goal, written: Shape, param_types: Vec<String>) -> Self {
        Self { goal, written, rewritten: None, axes: Vec::new(), lookups: Vec::new(), render: None, param_types }
    }

    /// Without whatever was written from the tree.
    pub fn into_written(self) -> Self {
        Self::new(self.goal, self.written, self.param_types)
    }

    pub fn is_rewritten(&self) -> bool {
        self.rewritten.is_some()
    }

    fn shape(&self, as_written: bool) -> &Shape {
        self.rewritten.as_ref().filter(|_| !as_written).unwrap_or(&self.written)
    }

    /// The whole view, up to its cap. For a `forbid`, `n` is the number of rows before the cap.
    pub fn complete(&self, as_written: bool) -> String {
        let shape = self.shape(as_written);
        let total = if let Goal::AtMost(_) = self.goal { "count(*) OVER ()" } else { "0::int8" };
        let limit = self.goal.cap().min(i64::MAX as usize);
        format!(
            "SELECT 0, q.total, NULL::text[], {} FROM (SELECT *, {total} AS total FROM {} LIMIT {limit}) q",
            shape.row(),
            shape.from
        )
    }

    /// Some slices. Each part is given with whether any of its keys has a NULL, and `n` is the
    /// position of a key among them. A lookup also answers with each key that has no rows.
    pub fn slices(&self, parts: &[(Part, bool)]) -> String {
        let mut next = 2;
        list(parts.iter().enumerate(), "\nUNION ALL ", |(number, &(part, has_nulls))| {
            let (axis, keys, join, slice) = match part {
                Part::Axis(axis) => {
                    let types = &self.axes[axis].types;
                    let keys =
                        list(types.iter().zip(1..), ", ", |(type_name, n)| format!("_in.v{n}::{type_name} AS v{n}"));
                    let keys = format!("SELECT _in.n, {keys} FROM {} OFFSET 0", inputs(&mut next, types.len()));
                    (axis, keys, "JOIN", "NULL".into())
                }
                Part::Lookup(lookup) => {
                    let Lookup { axis, inputs: count, keys, rest } = &self.lookups[lookup];
                    let keys = format!("SELECT DISTINCT _in.n, {keys} FROM {}, {rest}", inputs(&mut next, *count));
                    let slice = list(1..=self.axes[*axis].types.len(), ", ", |n| format!("_key.v{n}::text"));
                    (*axis, keys, "LEFT JOIN", format!("ARRAY[{slice}]"))
                }
            };
            let branches = &self.axes[axis].branches;
            let branches = if has_nulls || matches!(part, Part::Lookup(_)) { &branches[..] } else { &branches[..1] };
            format!(
                "SELECT {number}, _key.n, {slice}::text[], q.* FROM ({keys}) _key\n{join} LATERAL ({} OFFSET 0) q ON true",
                branches.join(" UNION ALL ")
            )
        })
    }

    /// Up to `limit` rows for each of some holds, whose id is `n`. One without rows answers with a
    /// NULL `data`, and one that has ended in this snapshot not at all.
    pub fn holds(&self, limit: u64, as_written: bool) -> String {
        let shape = self.shape(as_written);
        let params = list(self.param_types.iter().zip(1..), "", |(type_name, n)| {
            format!(", _in.v{}::{type_name} AS p{n}", n + 1)
        });
        format!(
            "SELECT 0, _hold.id, NULL::text[], q.* FROM (SELECT _in.v1::int8 AS id{params} FROM {} \
             WHERE (SELECT true FROM invariant.hold_end e WHERE e.hold = _in.v1::int8 LIMIT 1) IS NULL OFFSET 0) _hold\n\
             LEFT JOIN LATERAL (SELECT {} FROM (SELECT * FROM {} LIMIT {limit}) q) q ON true",
            inputs(&mut 2, 1 + self.param_types.len()),
            shape.row(),
            shape.from,
        )
    }

    /// Result rows made from streamed values, with no table read; `n` is the position of each.
    pub fn render(&self) -> Option<String> {
        let (count, rows) = self.render.as_ref()?;
        Some(format!("SELECT 0, _in.n, NULL::text[], q.* FROM {}, LATERAL ({rows} OFFSET 0) q", inputs(&mut 2, *count)))
    }

    /// Every part that there is, each with its NULL branches.
    pub fn all_parts(&self) -> Vec<(Part, bool)> {
        (0..self.axes.len())
            .map(Part::Axis)
            .chain((0..self.lookups.len()).map(Part::Lookup))
            .map(|part| (part, true))
            .collect()
    }

    pub fn axis_of(&self, part: Part) -> usize {
        match part {
            Part::Axis(axis) => axis,
            Part::Lookup(lookup) => self.lookups[lookup].axis,
        }
    }
}

/// The next `count` array parameters, side by side as `_in`.
fn inputs(next: &mut usize, count: usize) -> String {
    let arrays = list(*next..*next + count, ", ", |n| format!("pg_catalog.unnest(${n}::text[])"));
    *next += count;
    format!("ROWS FROM ({arrays}) WITH ORDINALITY _in({}, n)", list(1..=count, ", ", |n| format!("v{n}")))
}

/// Writes statements from a query whose axes are exposed.
pub struct Writer<'a> {
    pub root: &'a Select,
    pub names: &'a [String],
    pub key: Option<&'a [usize]>,
    pub sources: &'a Sources,
    pub facts: &'a Facts,
    pub statements: &'a mut Statements,
}

impl Writer<'_> {
    fn shape(&self, root: &Select, stand_in: Option<(SourceId, &str)>) -> Shape {
        let query = Printer { sources: self.sources, stand_in }.select(root);
        Shape::new(&query, self.names, self.key, root.outputs.len() - self.names.len(), self.statements.goal)
    }

    pub fn complete(&mut self) {
        self.statements.rewritten = Some(self.shape(self.root, None));
    }

    pub fn slices(&mut self, routing: &Routing) -> Option<()> {
        let mut columns = &self.root.outputs[self.names.len()..];
        for axis in &routing.axes {
            let own = columns.split_off(..axis.on.len())?;
            let nullable: Vec<usize> = (0..own.len()).filter(|&i| axis.nullable[i]).collect();
            let branch = |pattern: usize| {
                let is_null = |i| nullable.iter().position(|&n| n == i).is_some_and(|bit| pattern >> bit & 1 == 1);
                let (mut root, mut gate) = (self.root.clone(), String::new());
                for (i, column) in own.iter().enumerate() {
                    let key = format!("_key.v{}", i + 1);
                    write!(gate, " AND {key} IS {}NULL", if is_null(i) { "" } else { "NOT " }).ok();
                    narrow::restrict(
                        &mut root,
                        column,
                        Some(&Expr::verbatim(&key, Kind::Unknown)).filter(|_| !is_null(i)),
                        self.facts,
                    );
                }
                narrow::correlate(&mut root, self.root, self.facts);
                let shape = self.shape(&root, None);
                format!("SELECT {} FROM {} WHERE{}", shape.row(), shape.from, gate.trim_start_matches(" AND"))
            };
            let branches = (0..1 << nullable.len()).map(branch).collect();
            let types =
                own.iter().map(|column| self.facts.type_sql(column.kind).map(str::to_owned)).collect::<Option<_>>()?;
            self.statements.axes.push(AxisSql { types, branches });
        }
        Some(())
    }

    /// Gives the lookup's number.
    pub fn lookup(&mut self, table: SourceId, path: &Path) -> Option<usize> {
        let (printer, inputs) = (Printer::new(self.sources), path.inputs());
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
        let keys = list(path.keys.iter().zip(1..), ", ", |(key, n)| format!("{} AS v{n}", printer.expr(key)));
        self.statements.lookups.push(Lookup { axis: path.axis, inputs: inputs.len(), keys, rest });
        Some(self.statements.lookups.len() - 1)
    }

    pub fn render(&mut self, table: SourceId, columns: &[usize]) -> Option<()> {
        let shape = self.shape(self.root, Some((table, &self.stand_in(table, columns)?)));
        self.statements.render = Some((columns.len(), format!("SELECT {} FROM {}", shape.row(), shape.from)));
        Some(())
    }

    /// One row of the table, made from the inputs.
    fn stand_in(&self, id: SourceId, columns: &[usize]) -> Option<String> {
        let table = self.sources.table(id)?;
        let cast = |(&index, n): (&usize, usize)| {
            let column = &table.columns[index];
            let collate =
                column.collation.as_ref().map(|collation| format!(" COLLATE {}", collation.sql)).unwrap_or_default();
            Some(format!(
                "_in.v{n}::{}{collate} AS {}",
                self.facts.base_type(column.type_oid)?.sql,
                quote::identifier(&column.name)
            ))
        };
        let columns = columns.iter().zip(1..).map(cast).collect::<Option<Vec<_>>>()?;
        Some(format!("(SELECT {}) {}", columns.join(", "), self.sources[id].alias))
    }
}
