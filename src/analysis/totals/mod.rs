//! The plan of strategy `running`: what to keep for each key, and the rule as a function of that.
//!
//! ```sql
//! SELECT id FROM account a WHERE balance <> (SELECT sum(amount) FROM entry WHERE account = a.id)
//! ```
//!
//! There is one [`Tally`] for each use of a table. That of `account` keeps its one row, and that of
//! `entry` a sum. The query is rewritten to read a few [`Slot`]s of those, and no table.

mod build;
mod compile;
mod flatten;
mod formula;
mod slots;
mod sql;

pub use self::{
    compile::Compiler,
    formula::{Formula, Type, Value},
    slots::type_of,
};
use self::{flatten::Flattener, slots::Slots};
use super::{
    expr::Form,
    facts::Facts,
    plan::Occurrence,
    routes::Routing,
    tree::{From, Select, SourceId, Sources},
    writer::Writer,
};

#[derive(Debug)]
pub struct Totals {
    /// In the order of the plan's occurrences.
    pub tallies: Vec<Tally>,
    pub slots: Vec<Slot>,
    /// Whether a key has a result row. Its inputs are the slots.
    pub has_row: Formula,
    /// Only some of the single rows matter. So a key's are read first, and its sums only if needed.
    pub picks_rows: bool,
    /// Reads the tallies of some keys.
    pub statement: String,
    /// `None` if no index has the keys in order.
    pub next_keys: Option<NextKeys>,
}

#[derive(Debug)]
pub struct NextKeys {
    pub statement: String,
    /// Which value of the key they are ordered by.
    pub position: usize,
}

/// What is kept of one table's rows with one key. The inputs of its formulas are that table's
/// columns.
#[derive(Debug)]
pub struct Tally {
    pub key: Vec<usize>,
    /// Other rows are left out.
    pub filter: Formula,
    pub kept: Kept,
    /// The same in words.
    pub description: String,
}

#[derive(Debug)]
pub enum Kept {
    /// These columns of the row, of which there is at most one.
    Row(Vec<usize>),
    /// The number of rows, and for each of these terms the count and the sum of its values.
    Sums(Vec<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub tally: usize,
    pub of: Measure,
}

/// The numbers are positions in the key, or in what is [`Kept`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Rows,
    /// NULL if there are no rows.
    Key(usize),
    Column(usize),
    Count(usize),
    Sum(usize),
}

/// Why a rule cannot have totals.
pub type Refusal = &'static str;

/// A rule's totals, before its statements are written.
pub struct Draft {
    slots: Slots,
    /// The root, with the slots as its one source.
    flat: Select,
}

pub fn has_aggregates(root: &Select) -> bool {
    root.all_parts().any(|part| part.form == Form::Aggregate)
}

impl Draft {
    /// `root` has the axis of `routing` exposed, and the first `shown` of its outputs are the
    /// user's. `inputs` is a source that nothing else uses.
    pub fn of(
        root: &Select,
        shown: usize,
        (tables, routing): (&[SourceId], &Routing),
        inputs: SourceId,
        sources: &Sources,
        facts: &Facts,
    ) -> Result<Self, Refusal> {
        let key =
            |table| routing.paths.get(table).into_iter().flatten().flat_map(|path| &path.keys);
        let columns = |table| key(table).filter_map(|key| Some(key.as_column()?.index)).collect();
        let keys = tables.iter().map(|table| (*table, columns(table)));
        let nullable = routing.axes.first().map(|axis| axis.nullable.clone()).unwrap_or_default();
        let mut slots = Slots::new(keys, nullable, inputs);
        let (filter, outputs) = Flattener::new(&mut slots, sources, facts).root(root)?;
        if outputs[..shown].iter().any(|output| slots.may_misprint(output)) {
            return Err("it shows a group key whose equal values may print differently");
        }
        let from = Some(From::Table { id: inputs, filter: Vec::new() });
        let flat = Select { outputs, from, filter: vec![filter], ..Select::empty(root.id) };
        Ok(Self { slots, flat })
    }

    /// Also writes the statement that makes a result row from the slots.
    pub fn finish(self, occurrences: &[Occurrence], writer: &mut Writer<'_>) -> Option<Totals> {
        let Self { slots, flat } = self;
        let Writer { sources, facts, .. } = *writer;
        writer.render_from(&flat, slots.source, &slots.casts());
        let tally = |(draft, occurrence): (&slots::Tally, &Occurrence)| {
            draft.finish(&occurrence.table, sources, facts)
        };
        let picks = |(tally, occurrence): (&slots::Tally, &Occurrence)| {
            let mut tested = occurrence.condition.columns();
            tally.columns.is_some() && tested.any(|column| !tally.key.contains(column))
        };
        Some(Totals {
            picks_rows: !slots.nullable.is_empty()
                && slots.tallies.iter().zip(occurrences).any(picks),
            tallies: slots.tallies.iter().zip(occurrences).map(tally).collect(),
            has_row: slots.compile(&flat.filter[0], facts).0,
            statement: sql::statement(&slots, sources, facts)?,
            next_keys: sql::next_keys(&slots, sources, facts),
            slots: slots.list(),
        })
    }
}
