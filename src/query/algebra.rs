//! The algebra: operators over rows, and typed expressions over their columns.
//!
//! ```sql
//! SELECT o.id FROM orders o JOIN line l ON l.order_id = o.id GROUP BY o.id HAVING sum(l.qty) > 9
//! ```
//!
//! ```text
//! Query      outputs g.c1
//! Filter     g.c2 > 9
//! Aggregate  g: c1 = o.id, which is its key; c2 = sum(l.qty)
//! Join       l.order_id = o.id
//!   Scan o
//!   Scan l
//! ```
//!
//! A column keeps its identity on its way up. An operator passes on all that it is given, but for
//! `Aggregate` and `SetOp`, which give only their own, and a semi or anti join, which gives only
//! those of its left side. The right side of a join may use the columns of the left, as `LATERAL`
//! does, and a subquery those of all around it.

use std::collections::BTreeSet;

use super::{
    sources::{Column, SourceId},
    syntax::{
        ArgRole, Builtin, Call, CallClass, Comparison, IndirectionStep, LetterCase, Name,
        SortOrder, SqlValue, TypeName,
    },
};
use crate::value::Kind;

#[derive(Clone, PartialEq)]
pub struct Query {
    pub rows: Relation,
    pub outputs: Vec<Expr>,
}

#[derive(Clone, Default, PartialEq)]
pub enum Relation {
    /// One row with no columns.
    #[default]
    Unit,
    Scan(SourceId),
    Values {
        id: SourceId,
        rows: Vec<Vec<Expr>>,
    },
    /// `columns` is as its author declared them, since a function such as `jsonb_to_record` goes by
    /// their names.
    Function {
        id: SourceId,
        call: Expr,
        has_ordinality: bool,
        columns: Vec<(String, Option<TypeName>)>,
    },
    /// Rows that the statement around the query supplies, as `sql`.
    Given {
        id: SourceId,
        sql: String,
    },
    Filter {
        input: Box<Relation>,
        conjuncts: Vec<Expr>,
    },
    /// Adds a column for each value. One that returns a set multiplies the rows.
    Project {
        id: SourceId,
        input: Box<Relation>,
        values: Vec<Expr>,
    },
    Join {
        kind: JoinKind,
        sides: Box<[Relation; 2]>,
        on: Vec<Expr>,
    },
    /// `keys` are the positions of the values that it groups by. Each other value is an aggregate,
    /// or a column that the keys determine.
    Aggregate {
        id: SourceId,
        input: Box<Relation>,
        values: Vec<Expr>,
        keys: Vec<usize>,
    },
    /// Adds a column for each call of a window function.
    Window {
        id: SourceId,
        input: Box<Relation>,
        values: Vec<Expr>,
    },
    /// Keeps one of the rows that are equal `on` these. For a `DISTINCT ON` that is the first in
    /// its `order`. Otherwise nothing above it uses any other column.
    Distinct {
        input: Box<Relation>,
        on: Vec<Expr>,
        order: Option<Vec<(Expr, SortOrder)>>,
    },
    Sort {
        input: Box<Relation>,
        order: Vec<(Expr, SortOrder)>,
    },
    Limit {
        input: Box<Relation>,
        offset: Option<Expr>,
        count: Option<Expr>,
        with_ties: bool,
    },
    SetOp {
        id: SourceId,
        op: SetOp,
        all: bool,
        arms: Box<[Query; 2]>,
    },
}

/// A right join is a left join with its sides exchanged.
#[derive(Clone, Copy, PartialEq)]
pub enum JoinKind {
    Inner,
    Left,
    Full,
    /// Keeps the left rows that have a match.
    Semi,
    /// Keeps those that have none.
    Anti,
}

impl JoinKind {
    /// Such a join only tests its left rows, and adds no columns to them.
    pub fn is_semi_or_anti(self) -> bool {
        matches!(self, Self::Semi | Self::Anti)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum SetOp {
    Union,
    Intersect,
    Except,
}

#[derive(Clone, PartialEq)]
pub struct Expr {
    pub form: Form,
    pub args: Vec<Expr>,
    pub kind: Kind,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Column(Column),
    WholeRow(SourceId),
    /// `None` is NULL. A number or a truth value may have no type written after it.
    Literal(Option<String>, Option<TypeName>),
    /// A hold's parameter, by its position.
    Param(usize),
    /// A value that the statement around the query supplies, as SQL.
    Given(String),
    /// Whether its argument is in the range of the page that is being read.
    InPage,
    /// Stands for a value of which nothing is known. It is never printed.
    Unknown,
    /// `exact` is the kind of the value, or of an array's elements, unless a modifier or a domain
    /// may round or cut it.
    Cast {
        to: TypeName,
        exact: Option<Kind>,
    },
    Operator(Name),
    /// Compares two rows, field by field. With any other operator a row is one value, in which
    /// NULLs are equal.
    RowComparison(Name),
    /// The `=` of a `USING`, where that may be another than the built-in one.
    Using,
    /// An operator with `ANY` or `ALL` over an array.
    Quantified {
        operator: Name,
        all: bool,
    },
    And,
    Or,
    Not,
    /// True if all are, and no later one is evaluated unless those before it are.
    AllInTurn,
    IsNull {
        negated: bool,
    },
    Is {
        value: Option<bool>,
        negated: bool,
    },
    IsDistinct,
    NullIf,
    Coalesce,
    Extreme {
        is_greatest: bool,
    },
    /// Its arguments are any subject, a test and a result for each branch, and the `ELSE`.
    Case {
        has_subject: bool,
    },
    Array,
    Row,
    Collate(Name),
    Indirection(Vec<IndirectionStep>),
    SqlValue(SqlValue, Option<u32>),
    Call(Box<Call>),
    /// Its arguments are what `ANY` or `ALL` compares with the query's outputs.
    Subquery(SubqueryKind, Box<Query>),
}

#[derive(Clone, PartialEq)]
pub enum SubqueryKind {
    Exists,
    Value,
    Array,
    Any(Name),
    All(Name),
}

/// A use of a source: one of its columns by position, or its whole row.
pub type Reference = (SourceId, Option<usize>);

/// Says what to put in place of an expression. `None` goes on to its parts.
pub type Rewrite<'a> = &'a mut dyn FnMut(&Expr) -> Option<Expr>;

impl Query {
    /// Every operator in it, those of subqueries too, each before those below it.
    pub fn nodes(&self) -> Vec<&Relation> {
        let inner = self.outputs.iter().flat_map(Expr::subqueries).flat_map(Self::nodes);
        self.rows.nodes().into_iter().chain(inner).collect()
    }

    /// Every expression anywhere in it, with all of their parts.
    pub fn all_parts(&self) -> Vec<&Expr> {
        let outputs = self.outputs.iter().flat_map(Expr::all_parts);
        outputs.chain(self.rows.all_parts()).collect()
    }

    /// The operator that is this source.
    pub fn node(&self, id: SourceId) -> Option<&Relation> {
        self.nodes().into_iter().find(|node| node.id() == Some(id))
    }

    /// What an operator computes this column from.
    pub fn definition(&self, column: Column) -> Option<&Expr> {
        self.node(column.source)?.values().get(column.index)
    }

    pub fn tables(&self) -> Vec<SourceId> {
        self.nodes().into_iter().filter_map(Relation::table).collect()
    }

    /// The columns that the query reads of one table. `None` if its whole row is used.
    pub fn columns_read(&self, table: SourceId) -> Option<Vec<usize>> {
        let references = self.all_parts().into_iter().filter_map(Expr::reference);
        let own = references.filter(|(source, _)| *source == table).map(|(_, index)| index);
        own.collect::<Option<BTreeSet<usize>>>().map(Vec::from_iter)
    }

    /// The sources of the queries around it that it refers to.
    pub fn outer_sources(&self) -> BTreeSet<SourceId> {
        outer_sources(self.all_parts(), self.nodes())
    }

    /// Visits every operator after those below it, and the subqueries in its expressions.
    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Relation)) {
        self.rows.visit_mut(visit);
        for output in &mut self.outputs {
            output.subqueries_mut().into_iter().for_each(|query| query.visit_mut(visit));
        }
    }

    pub fn rewrite(&mut self, rewrite: Rewrite<'_>) {
        self.rows.rewrite(rewrite);
        self.outputs.iter_mut().for_each(|output| output.rewrite(rewrite));
    }
}

fn outer_sources(parts: Vec<&Expr>, nodes: Vec<&Relation>) -> BTreeSet<SourceId> {
    let own: BTreeSet<SourceId> = nodes.into_iter().filter_map(Relation::id).collect();
    let used = parts.into_iter().filter_map(Expr::reference).map(|(source, _)| source);
    used.filter(|source| !own.contains(source)).collect()
}

impl Relation {
    pub fn id(&self) -> Option<SourceId> {
        match self {
            Self::Scan(id)
            | Self::Values { id, .. }
            | Self::Function { id, .. }
            | Self::Given { id, .. }
            | Self::Project { id, .. }
            | Self::Aggregate { id, .. }
            | Self::Window { id, .. }
            | Self::SetOp { id, .. } => Some(*id),
            _ => None,
        }
    }

    pub fn table(&self) -> Option<SourceId> {
        if let Self::Scan(id) = self { Some(*id) } else { None }
    }

    pub fn inputs(&self) -> Vec<&Self> {
        match self {
            Self::Filter { input, .. }
            | Self::Project { input, .. }
            | Self::Aggregate { input, .. }
            | Self::Window { input, .. }
            | Self::Distinct { input, .. }
            | Self::Sort { input, .. }
            | Self::Limit { input, .. } => vec![input],
            Self::Join { sides, .. } => sides.iter().collect(),
            Self::SetOp { arms, .. } => arms.iter().map(|arm| &arm.rows).collect(),
            _ => Vec::new(),
        }
    }

    /// The operator's own expressions, and not those of its inputs.
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Self::Unit | Self::Scan(_) | Self::Given { .. } => Vec::new(),
            Self::Values { rows, .. } => rows.iter().flatten().collect(),
            Self::Function { call, .. } => vec![call],
            Self::Filter { conjuncts: exprs, .. }
            | Self::Join { on: exprs, .. }
            | Self::Project { values: exprs, .. }
            | Self::Aggregate { values: exprs, .. }
            | Self::Window { values: exprs, .. } => exprs.iter().collect(),
            Self::Distinct { on, order, .. } => {
                on.iter().chain(order.iter().flatten().map(|(by, _)| by)).collect()
            }
            Self::Sort { order, .. } => order.iter().map(|(by, _)| by).collect(),
            Self::Limit { offset, count, .. } => offset.iter().chain(count).collect(),
            Self::SetOp { arms, .. } => arms.iter().flat_map(|arm| &arm.outputs).collect(),
        }
    }

    /// Its inputs, and its own expressions.
    pub fn parts_mut(&mut self) -> (Vec<&mut Self>, Vec<&mut Expr>) {
        match self {
            Self::Unit | Self::Scan(_) | Self::Given { .. } => Default::default(),
            Self::Values { rows, .. } => (Vec::new(), rows.iter_mut().flatten().collect()),
            Self::Function { call, .. } => (Vec::new(), vec![call]),
            Self::Filter { input, conjuncts: exprs }
            | Self::Project { input, values: exprs, .. }
            | Self::Aggregate { input, values: exprs, .. }
            | Self::Window { input, values: exprs, .. } => {
                (vec![input], exprs.iter_mut().collect())
            }
            Self::Join { sides, on, .. } => (sides.iter_mut().collect(), on.iter_mut().collect()),
            Self::Distinct { input, on, order } => {
                let order = order.iter_mut().flatten().map(|(by, _)| by);
                (vec![input], on.iter_mut().chain(order).collect())
            }
            Self::Sort { input, order } => {
                (vec![input], order.iter_mut().map(|(by, _)| by).collect())
            }
            Self::Limit { input, offset, count, .. } => {
                (vec![input], offset.iter_mut().chain(count).collect())
            }
            Self::SetOp { arms, .. } => {
                let [a, b] = &mut **arms;
                let outputs = a.outputs.iter_mut().chain(&mut b.outputs);
                (vec![&mut a.rows, &mut b.rows], outputs.collect())
            }
        }
    }

    /// What it computes its own columns from.
    pub fn values(&self) -> &[Expr] {
        match self {
            Self::Project { values, .. }
            | Self::Aggregate { values, .. }
            | Self::Window { values, .. } => values,
            _ => &[],
        }
    }

    /// The columns that this operator computes.
    pub fn columns(&self) -> Vec<Expr> {
        let alternatives: Vec<&[Expr]> = match self {
            Self::SetOp { arms, .. } => arms.iter().map(|arm| &arm.outputs[..]).collect(),
            Self::Values { rows, .. } => rows.iter().map(Vec::as_slice).collect(),
            _ => vec![self.values()],
        };
        let column = |index: usize| {
            let kind = Kind::common(alternatives.iter().map(|values| values[index].kind));
            Some(Expr::column(self.id()?, index, kind))
        };
        (0..alternatives[0].len()).filter_map(column).collect()
    }

    /// The conditions of a filter or a join.
    pub fn conjuncts(&self) -> &[Expr] {
        match self {
            Self::Filter { conjuncts, .. } | Self::Join { on: conjuncts, .. } => conjuncts,
            _ => &[],
        }
    }

    /// Where one row's result depends on others: what those rows are equal in. A window has a list
    /// for each call. Under a limit it is empty, since all rows count.
    pub fn partitions(&self) -> Vec<Vec<&Expr>> {
        match self {
            Self::Aggregate { values, keys, .. } => {
                vec![keys.iter().map(|&key| &values[key]).collect()]
            }
            Self::Window { values, .. } => {
                let calls = values.iter().filter(|value| value.is_call(CallClass::Window));
                calls.map(|call| call.args_in(&ArgRole::Partition).collect()).collect()
            }
            Self::Distinct { on, .. } => vec![on.iter().collect()],
            Self::Limit { .. } => vec![Vec::new()],
            _ => Vec::new(),
        }
    }

    pub fn combines_rows(&self) -> bool {
        !self.partitions().is_empty()
    }

    /// Whether it is an aggregate with a `GROUP BY`.
    pub fn has_groups(&self) -> bool {
        matches!(self, Self::Aggregate { keys, .. } if !keys.is_empty())
    }

    pub fn multiplies_rows(&self) -> bool {
        self.values().iter().any(Expr::returns_set)
    }

    /// Itself and the operators below it, but for those of subqueries in expressions.
    pub fn spine(&self) -> Vec<&Self> {
        let mut found = Vec::new();
        let mut left = vec![self];
        while let Some(node) = left.pop() {
            found.push(node);
            left.extend(node.inputs().into_iter().rev());
        }
        found
    }

    /// The sources in its [`Self::spine`].
    pub fn sources(&self) -> Vec<SourceId> {
        self.spine().into_iter().filter_map(Self::id).collect()
    }

    /// The sources whose columns an operator above it can use.
    pub fn visible(&self) -> Vec<SourceId> {
        let inputs = match self {
            Self::Aggregate { .. } | Self::SetOp { .. } => Vec::new(),
            Self::Join { kind: JoinKind::Semi | JoinKind::Anti, sides, .. } => vec![&sides[0]],
            _ => self.inputs(),
        };
        inputs.into_iter().flat_map(Self::visible).chain(self.id()).collect()
    }

    pub fn nodes(&self) -> Vec<&Self> {
        let spine = self.spine();
        let subqueries = spine.iter().flat_map(|node| node.exprs()).flat_map(Expr::subqueries);
        let inner: Vec<&Self> = subqueries.flat_map(Query::nodes).collect();
        [spine, inner].concat()
    }

    pub fn all_parts(&self) -> Vec<&Expr> {
        self.spine().into_iter().flat_map(Self::exprs).flat_map(Expr::all_parts).collect()
    }

    pub fn tables(&self) -> Vec<SourceId> {
        self.nodes().into_iter().filter_map(Self::table).collect()
    }

    pub fn outer_sources(&self) -> BTreeSet<SourceId> {
        outer_sources(self.all_parts(), self.nodes())
    }

    /// Whether it uses the columns of the other side of a join.
    pub fn depends_on(&self, left: &Self) -> bool {
        let outer = self.outer_sources();
        !outer.is_empty() && left.visible().iter().any(|source| outer.contains(source))
    }

    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        let (inputs, exprs) = self.parts_mut();
        inputs.into_iter().for_each(|input| input.visit_mut(visit));
        exprs.into_iter().flat_map(Expr::subqueries_mut).for_each(|query| query.visit_mut(visit));
        visit(self);
    }

    pub fn rewrite(&mut self, rewrite: Rewrite<'_>) {
        let (inputs, exprs) = self.parts_mut();
        inputs.into_iter().for_each(|input| input.rewrite(rewrite));
        exprs.into_iter().for_each(|expr| expr.rewrite(rewrite));
    }

    /// Puts an operator over it.
    pub fn wrap(&mut self, around: impl FnOnce(Self) -> Self) {
        *self = around(std::mem::take(self));
    }

    /// Puts its first input in its place.
    pub fn unwrap_input(&mut self) {
        *self = std::mem::take(self.parts_mut().0.swap_remove(0));
    }
}

impl Expr {
    pub fn new(form: Form, kind: Kind, args: Vec<Self>) -> Self {
        Self { form, args, kind }
    }

    pub fn leaf(form: Form, kind: Kind) -> Self {
        Self::new(form, kind, Vec::new())
    }

    pub fn column(source: SourceId, index: usize, kind: Kind) -> Self {
        Self::leaf(Form::Column(Column { source, index }), kind)
    }

    /// What it casts, if that is not rounded or cut by it.
    pub fn cast_from(&self) -> Option<&Self> {
        let is_exact = matches!(&self.form, Form::Cast { to, exact: Some(_) } if !to.is_array);
        self.args.first().filter(|_| is_exact)
    }

    /// What it casts, if the result has the same value.
    pub fn widened_from(&self) -> Option<&Self> {
        self.cast_from()
            .filter(|arg| arg.kind.is_exact() && arg.kind.read_for_cast(self.kind).is_some())
    }

    /// Without casts that change no value, such as `varchar` to `text`.
    pub fn peeled(&self) -> &Self {
        let same = self.cast_from().filter(|arg| arg.kind == self.kind && self.kind.is_exact());
        same.map_or(self, Self::peeled)
    }

    pub fn as_column(&self) -> Option<Column> {
        if let Form::Column(column) = self.peeled().form { Some(column) } else { None }
    }

    pub fn is_column(&self) -> bool {
        self.as_column().is_some()
    }

    pub fn is_column_of(&self, source: SourceId) -> bool {
        self.as_column().is_some_and(|column| column.source == source)
    }

    pub fn reference(&self) -> Option<Reference> {
        match self.form {
            Form::Column(Column { source, index }) => Some((source, Some(index))),
            Form::WholeRow(source) => Some((source, None)),
            _ => None,
        }
    }

    /// The text of a constant, whatever it is widened to.
    pub fn literal(&self) -> Option<&str> {
        match &self.form {
            Form::Literal(text, _) => text.as_deref(),
            _ => self.widened_from()?.literal(),
        }
    }

    pub fn is_null_literal(&self) -> bool {
        matches!(self.form, Form::Literal(None, _))
    }

    /// A built-in operator between its two sides.
    pub fn operation(&self) -> Option<(&Self, &str, &Self)> {
        let (Form::Operator(name), [a, b]) = (&self.form, &self.args[..]) else { return None };
        Some((a, name.builtin()?, b))
    }

    pub fn comparison(&self) -> Option<(&Self, Comparison, &Self)> {
        let (a, symbol, b) = self.operation()?;
        Some((a, Comparison::named(symbol)?, b))
    }

    /// With the constant on the right, wherever it was written.
    pub fn comparison_with_constant(&self) -> Option<(&Self, Comparison, &str)> {
        let (a, comparison, b) = self.comparison()?;
        match (a.literal(), b.literal()) {
            (None, Some(constant)) => Some((a, comparison, constant)),
            (Some(constant), None) => Some((b, comparison.mirrored(), constant)),
            _ => None,
        }
    }

    pub fn call(&self) -> Option<&Call> {
        if let Form::Call(call) = &self.form { Some(call) } else { None }
    }

    pub fn function(&self) -> Option<Builtin> {
        self.call()?.function()
    }

    pub fn is_call(&self, class: CallClass) -> bool {
        self.call().is_some_and(|call| call.class == class)
    }

    pub fn args_in<'a>(&'a self, wanted: &ArgRole) -> impl Iterator<Item = &'a Self> {
        let slots = self.call().into_iter().flat_map(|call| &call.slots);
        slots.zip(&self.args).filter_map(move |(slot, arg)| (slot == wanted).then_some(arg))
    }

    /// The one argument of a function that has a result for every text.
    pub fn total_on_text(&self) -> Option<&Self> {
        let [text] = &self.args[..] else { return None };
        (matches!(self.function()?, Builtin::TotalOnText | Builtin::ChangeCase(_))
            && text.kind == Kind::Text)
            .then_some(text)
    }

    /// The text of which it is `lower` or `upper`.
    pub fn case_change(&self) -> Option<(LetterCase, &Self)> {
        let Builtin::ChangeCase(case) = self.function()? else { return None };
        Some((case, self.total_on_text()?.peeled()))
    }

    /// Whether it is itself a use of the clock, or of anything else that is no row.
    pub fn is_clock(&self) -> bool {
        matches!(self.form, Form::SqlValue(..)) || self.is_call(CallClass::Impure)
    }

    pub fn subquery(&self) -> Option<&Query> {
        if let Form::Subquery(_, query) = &self.form { Some(query) } else { None }
    }

    /// Itself and all that is below it, but not inside subqueries.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            parts.extend(&part.args);
            next += 1;
        }
        parts
    }

    /// Like [`Self::parts`], but inside subqueries too.
    pub fn all_parts(&self) -> Vec<&Self> {
        let inner = self.subqueries().flat_map(Query::all_parts);
        self.parts().into_iter().chain(inner).collect()
    }

    pub fn has(&self, test: impl Fn(&Self) -> bool) -> bool {
        self.parts().into_iter().any(test)
    }

    pub fn returns_set(&self) -> bool {
        self.has(|part| part.is_call(CallClass::ReturnsSet))
    }

    /// Whether it is a function of the columns of one row, and of nothing else.
    pub fn is_plain(&self) -> bool {
        !self.has(|part| match &part.form {
            Form::Call(call) => call.class != CallClass::Pure,
            Form::SqlValue(..) | Form::Subquery(..) | Form::WholeRow(_) | Form::Unknown => true,
            _ => false,
        })
    }

    /// Whether some values make it raise an error. Then it must stay behind whatever guards it.
    pub fn may_fail(&self) -> bool {
        self.has(|part| match &part.form {
            Form::Operator(_) => part.comparison().is_none(),
            Form::Cast { to, .. } => {
                let is_to_text = part.cast_from().is_some() && part.kind == Kind::Text;
                part.widened_from().is_none() && !is_to_text && !to.is_array
            }
            Form::Call(_) => part.total_on_text().is_none(),
            Form::Subquery(..) | Form::Indirection(_) => true,
            _ => false,
        })
    }

    pub fn columns(&self) -> Vec<Column> {
        let column = |part: &Self| if let Form::Column(own) = part.form { Some(own) } else { None };
        self.parts().into_iter().filter_map(column).collect()
    }

    /// The positions of its columns, for an expression over one table.
    pub fn column_indexes(&self) -> impl Iterator<Item = usize> + use<> {
        self.columns().into_iter().map(|column| column.index)
    }

    /// The source of all its columns, if it is a function of one row of that.
    pub fn only_source(&self) -> Option<SourceId> {
        let columns = self.columns();
        let source = columns.first()?.source;
        let is_of_row = self.is_plain() && !self.has(|part| matches!(part.form, Form::Param(_)));
        (is_of_row && columns.iter().all(|column| column.source == source)).then_some(source)
    }

    /// The sources that it refers to, but for those of its own subqueries.
    pub fn outer_sources(&self) -> BTreeSet<SourceId> {
        outer_sources(self.all_parts(), self.subqueries().flat_map(Query::nodes).collect())
    }

    pub fn mentions(&self, sources: &[SourceId]) -> bool {
        self.has(|part| part.reference().is_some_and(|(source, _)| sources.contains(&source)))
    }

    /// Whether it is sure to be NULL if those columns are.
    pub fn is_strict_in(&self, is_null: &dyn Fn(Column) -> bool) -> bool {
        let is_strict = |arg: &Self| arg.is_strict_in(is_null);
        match &self.form {
            Form::Column(column) => is_null(*column),
            Form::Operator(name) if name.builtin().is_some_and(|symbol| symbol != "||") => {
                self.args.iter().any(is_strict)
            }
            _ => {
                let cast = self.cast_from().filter(|a| a.kind.is_exact() && self.kind.is_exact());
                cast.or_else(|| self.total_on_text()).is_some_and(is_strict)
            }
        }
    }

    pub fn subqueries(&self) -> impl Iterator<Item = &Query> {
        self.parts().into_iter().filter_map(Self::subquery)
    }

    pub fn subqueries_mut(&mut self) -> Vec<&mut Query> {
        let mut found = Vec::from_iter(self.args.iter_mut().flat_map(Self::subqueries_mut));
        if let Form::Subquery(_, query) = &mut self.form {
            found.push(query);
        }
        found
    }

    /// Replaces its parts from the top down, inside subqueries too.
    pub fn rewrite(&mut self, rewrite: Rewrite<'_>) {
        if let Some(replacement) = rewrite(self) {
            *self = replacement;
            return;
        }
        self.args.iter_mut().for_each(|arg| arg.rewrite(rewrite));
        if let Form::Subquery(_, query) = &mut self.form {
            query.rewrite(rewrite);
        }
    }

    /// With the columns of a source replaced by these values. `None` if one is of another kind.
    pub fn in_terms_of(&self, source: SourceId, values: &[Self]) -> Option<Self> {
        if let Form::Column(column) = self.form
            && column.source == source
        {
            let value = &values[column.index];
            return (value.kind == self.kind).then(|| value.peeled().clone());
        }
        let args = self.args.iter().map(|arg| arg.in_terms_of(source, values));
        Some(Self::new(self.form.clone(), self.kind, args.collect::<Option<_>>()?))
    }
}
