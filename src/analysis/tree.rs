//! A query with every name resolved, and with its views and CTEs written out where they are used.
//!
//! ```sql
//! WITH big AS (SELECT * FROM orders WHERE total > 100)
//! SELECT * FROM big a JOIN big b USING (customer_id)
//! ```
//!
//! This is a [`Select`] over a join of two subqueries. Each has its own [`SourceId`] for `orders`.

use std::sync::Arc;

use super::{
    expr::{Expr, Form, Sublink},
    facts::Table,
};
use crate::value::Kind;

/// One item of a `FROM`, or one subquery. Each use of a table, view or CTE has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    pub source: SourceId,
    pub index: usize,
}

/// What is known of each [`SourceId`].
#[derive(Clone, Default)]
pub struct Sources(Vec<Source>);

#[derive(Clone)]
pub struct Source {
    /// Unique in the whole query, so that no rewrite can capture a name.
    pub alias: String,
    pub table: Option<Arc<Table>>,
    pub only: bool,
    /// The CTE that it is one use of.
    pub cte: Option<SourceId>,
}

#[derive(Clone, PartialEq)]
pub enum Query {
    Select(Box<Select>),
    SetOp { id: SourceId, op: SetOp, all: bool, arms: Box<[Select; 2]> },
    Values { id: SourceId, rows: Vec<Vec<Expr>> },
}

#[derive(Clone, Copy, PartialEq)]
pub enum SetOp {
    Union,
    Intersect,
    Except,
}

#[derive(Clone, PartialEq)]
pub struct Select {
    pub id: SourceId,
    pub outputs: Vec<Expr>,
    pub names: Vec<String>,
    pub from: Option<From>,
    /// The conjuncts of `WHERE`.
    pub filter: Vec<Expr>,
    pub group: Vec<Expr>,
    pub having: Option<Expr>,
    /// The expressions of `DISTINCT ON`; none for a plain `DISTINCT`.
    pub distinct: Option<Vec<Expr>>,
    pub order: Vec<Expr>,
    /// `LIMIT` and `OFFSET`, with their keywords.
    pub limit: Vec<Expr>,
    /// It joins rows to the groups that they are in, for an `unnest(array_agg(…))`.
    pub regroups: bool,
}

#[derive(Clone, PartialEq)]
pub enum From {
    /// `filter` is empty until a rewrite needs a condition below a join.
    Table {
        id: SourceId,
        filter: Vec<Expr>,
    },
    Query {
        query: Query,
        lateral: bool,
    },
    /// `columns` is as its author declared them, since a function such as `jsonb_to_record` goes by
    /// their names.
    Function {
        id: SourceId,
        call: Expr,
        ordinality: bool,
        columns: Vec<String>,
    },
    Join {
        kind: JoinKind,
        sides: Box<[From; 2]>,
        on: Vec<Expr>,
    },
}

/// A right join is a left join with its sides swapped.
#[derive(Clone, Copy, PartialEq)]
pub enum JoinKind {
    Inner,
    Left,
    Full,
}

/// A stage after `WHERE` at which one row's result depends on others.
pub struct Meeting<'a> {
    pub stage: Stage,
    /// Rows meet if they are equal in these. Under `LIMIT` there are none: all rows meet.
    pub agreed: &'a [Expr],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    Group,
    Window,
    Distinct,
    Limit,
}

impl Meeting<'_> {
    /// What to tell a user of a table that has no tie left after it.
    pub fn untying(&self) -> &'static str {
        match (self.stage, self.agreed) {
            (Stage::Group, []) => "an aggregate without GROUP BY is over all of its rows",
            (Stage::Group, _) => "GROUP BY has none of its columns, nor one that equals them",
            (Stage::Window, []) => "a window without PARTITION BY is over all of its rows",
            (Stage::Window, _) => "PARTITION BY has none of its columns, nor one that equals them",
            (Stage::Distinct, _) => "DISTINCT is on none of its columns, nor one that equals them",
            (Stage::Limit, _) => "a LIMIT or OFFSET picks among all of its rows",
        }
    }
}

impl Sources {
    pub fn add(&mut self, name: &str, table: Option<Arc<Table>>, only: bool) -> SourceId {
        let stem: String = name.chars().filter(char::is_ascii_alphabetic).take(20).collect();
        let stem = if stem.is_empty() { "t".into() } else { stem.to_ascii_lowercase() };
        self.0.push(Source { alias: format!("{stem}_{}", self.0.len()), table, only, cte: None });
        SourceId(self.0.len() - 1)
    }

    pub fn note_use_of(&mut self, cte: SourceId, id: SourceId) {
        self.0[id.0].cte = Some(cte);
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn table(&self, id: SourceId) -> Option<&Arc<Table>> {
        self[id].table.as_ref()
    }

    pub fn foreign_among(&self, mut ids: Vec<SourceId>) -> Vec<SourceId> {
        ids.retain(|&id| self.table(id).is_some_and(|table| table.has_foreign_leaf()));
        ids
    }
}

impl std::ops::Index<SourceId> for Sources {
    type Output = Source;

    fn index(&self, id: SourceId) -> &Source {
        &self.0[id.0]
    }
}

impl Query {
    pub fn id(&self) -> SourceId {
        match self {
            Self::Select(select) => select.id,
            Self::SetOp { id, .. } | Self::Values { id, .. } => *id,
        }
    }

    /// Its outputs, as the query around it refers to them.
    pub fn columns(&self) -> Vec<Expr> {
        let kinds: Vec<Kind> = match self {
            Self::Select(select) => select.outputs.iter().map(|output| output.kind).collect(),
            Self::SetOp { arms, .. } => {
                let both = arms[0].outputs.iter().zip(&arms[1].outputs);
                both.map(|(a, b)| if a.kind == b.kind { a.kind } else { Kind::Unknown }).collect()
            }
            Self::Values { rows, .. } => {
                let agreed = |(i, first): (usize, &Expr)| {
                    if rows.iter().all(|row| row[i].kind == first.kind) {
                        first.kind
                    } else {
                        Kind::Unknown
                    }
                };
                rows.iter().take(1).flat_map(|row| row.iter().enumerate()).map(agreed).collect()
            }
        };
        kinds.into_iter().enumerate().map(|(i, kind)| Expr::column(self.id(), i, kind)).collect()
    }

    pub fn names(&self) -> Vec<String> {
        match self.selects().first() {
            Some(select) => select.names.clone(),
            None => (1..=self.columns().len()).map(|i| format!("column{i}")).collect(),
        }
    }

    pub fn selects(&self) -> &[Select] {
        match self {
            Self::Select(select) => std::slice::from_ref(select),
            Self::SetOp { arms, .. } => &arms[..],
            Self::Values { .. } => &[],
        }
    }

    pub fn selects_mut(&mut self) -> &mut [Select] {
        match self {
            Self::Select(select) => std::slice::from_mut(select),
            Self::SetOp { arms, .. } => &mut arms[..],
            Self::Values { .. } => &mut [],
        }
    }
}

impl Select {
    /// `SELECT * FROM (query)`.
    pub fn over(id: SourceId, query: Query) -> Self {
        Self {
            outputs: query.columns(),
            names: query.names(),
            from: Some(From::Query { query, lateral: false }),
            ..Self::empty(id)
        }
    }

    pub fn empty(id: SourceId) -> Self {
        let (outputs, names, filter, group, order, limit) = Default::default();
        Self {
            id,
            outputs,
            names,
            from: None,
            filter,
            group,
            having: None,
            distinct: None,
            order,
            limit,
            regroups: false,
        }
    }

    /// The expressions of every clause that comes after `WHERE`.
    pub fn late_exprs(&self) -> impl Iterator<Item = &Expr> {
        let distinct = self.distinct.iter().flatten();
        self.outputs
            .iter()
            .chain(&self.group)
            .chain(&self.having)
            .chain(distinct)
            .chain(&self.order)
            .chain(&self.limit)
    }

    pub fn late_exprs_mut(&mut self) -> impl Iterator<Item = &mut Expr> {
        let Self { outputs, group, having, distinct, order, limit, .. } = self;
        let distinct = distinct.iter_mut().flatten();
        outputs.iter_mut().chain(group).chain(having).chain(distinct).chain(order).chain(limit)
    }

    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        let in_from = self.items().into_iter().flat_map(|item| match item {
            From::Join { on: exprs, .. } | From::Table { filter: exprs, .. } => {
                exprs.iter().collect()
            }
            From::Function { call, .. } => vec![call],
            From::Query { query: Query::Values { rows, .. }, .. } => {
                rows.iter().flatten().collect()
            }
            From::Query { .. } => Vec::new(),
        });
        in_from.chain(&self.filter).chain(self.late_exprs())
    }

    /// The conjuncts of `WHERE` and of every `ON`, those of outer joins included.
    pub fn all_conjuncts(&self) -> impl Iterator<Item = &Expr> {
        let ons = self
            .items()
            .into_iter()
            .flat_map(|item| if let From::Join { on, .. } = item { &on[..] } else { &[] });
        self.filter.iter().chain(ons)
    }

    /// Every node of its `FROM`, joins included.
    pub fn items(&self) -> Vec<&From> {
        self.from.iter().flat_map(From::items).collect()
    }

    pub fn sources(&self) -> Vec<SourceId> {
        self.from.as_ref().map(From::sources).unwrap_or_default()
    }

    pub fn subquery(&self, id: SourceId) -> Option<&Query> {
        self.items().into_iter().find_map(|item| match item {
            From::Query { query, .. } if query.id() == id => Some(query),
            _ => None,
        })
    }

    /// The queries directly inside it, in its `FROM` and in its expressions.
    pub fn subqueries(&self) -> impl Iterator<Item = &Query> {
        let derived = self.items().into_iter().filter_map(|item| {
            if let From::Query { query, .. } = item { Some(query) } else { None }
        });
        derived.chain(self.exprs().flat_map(Expr::subqueries))
    }

    /// Itself and every `SELECT` inside it.
    pub fn blocks(&self) -> Vec<&Self> {
        let inner = self.subqueries().flat_map(Query::selects).flat_map(Self::blocks);
        std::iter::once(self).chain(inner).collect()
    }

    /// Visits itself and then every `SELECT` inside it, but for those in the `ON` of a join.
    pub fn visit_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        fn in_from(from: &mut From, visit: &mut dyn FnMut(&mut Select)) {
            match from {
                From::Query { query, .. } => in_query(query, visit),
                From::Join { sides, .. } => sides.iter_mut().for_each(|side| in_from(side, visit)),
                From::Table { .. } | From::Function { .. } => {}
            }
        }
        fn in_query(query: &mut Query, visit: &mut dyn FnMut(&mut Select)) {
            query.selects_mut().iter_mut().for_each(|select| select.visit_mut(visit));
        }
        fn in_expr(expr: &mut Expr, visit: &mut dyn FnMut(&mut Select)) {
            if let Form::Sublink(_, query) = &mut expr.form {
                in_query(query, visit);
            }
            expr.args.iter_mut().for_each(|arg| in_expr(arg, visit));
        }
        visit(self);
        self.from.iter_mut().for_each(|from| in_from(from, visit));
        self.filter.iter_mut().for_each(|expr| in_expr(expr, visit));
        self.late_exprs_mut().for_each(|expr| in_expr(expr, visit));
    }

    /// The subqueries in expressions that are evaluated for single rows of its `FROM`.
    pub fn subqueries_of_each_row(&mut self) -> Vec<(Sublink, &mut Query)> {
        let are_rows_output = self.meetings().is_empty();
        let outputs = self.outputs.iter_mut().filter(|_| are_rows_output);
        let mut left: Vec<&mut Expr> = self.filter.iter_mut().chain(outputs).collect();
        let mut found = Vec::new();
        while let Some(Expr { form, args, .. }) = left.pop() {
            left.extend(args);
            if let Form::Sublink(sublink, query) = form {
                found.push((*sublink, &mut **query));
            }
        }
        found
    }

    /// Every use of a table anywhere in it.
    pub fn tables(&self) -> Vec<SourceId> {
        let items = self.blocks().into_iter().flat_map(Self::items);
        items.filter(|item| matches!(item, From::Table { .. })).filter_map(From::id).collect()
    }

    /// Whether it refers to a query around it.
    pub fn is_correlated(&self) -> bool {
        let own: Vec<SourceId> = self.blocks().into_iter().flat_map(Self::sources).collect();
        self.all_parts().any(|part| match part.form {
            Form::Column(Column { source, .. }) | Form::WholeRow(source) => !own.contains(&source),
            _ => false,
        })
    }

    /// The subquery with this id, wherever in it that is.
    pub fn find_query(&self, id: SourceId) -> Option<&Query> {
        self.blocks().into_iter().find_map(|block| block.subquery(id))
    }

    /// The one `SELECT` that is all of its `FROM`.
    pub fn sole_subquery(&self) -> Option<&Self> {
        match &self.from {
            Some(From::Query { query: Query::Select(inner), .. }) => Some(inner),
            _ => None,
        }
    }

    /// Every expression anywhere in it, with all of their parts.
    pub fn all_parts(&self) -> impl Iterator<Item = &Expr> {
        self.blocks().into_iter().flat_map(Self::exprs).flat_map(Expr::parts)
    }

    /// Of one table. `None` if its whole row is used.
    pub fn columns_read(&self, table: SourceId) -> Option<Vec<usize>> {
        let mut columns = Vec::new();
        for part in self.all_parts() {
            match part.form {
                Form::WholeRow(source) if source == table => return None,
                Form::Column(column)
                    if column.source == table && !columns.contains(&column.index) =>
                {
                    columns.push(column.index)
                }
                _ => {}
            }
        }
        Some(columns)
    }

    pub fn is_grouped(&self) -> bool {
        !self.group.is_empty()
            || self.having.is_some()
            || self.late_exprs().any(|e| e.has(|form| *form == Form::Aggregate))
    }

    /// In the order in which rows pass them.
    pub fn meetings(&self) -> Vec<Meeting<'_>> {
        let mut stages = Vec::new();
        stages.extend(self.is_grouped().then_some((Stage::Group, &self.group[..])));
        for part in self.late_exprs().flat_map(Expr::parts) {
            if let Form::Window { partition } = part.form {
                stages.push((Stage::Window, &part.args[..partition]));
            }
        }
        let distinct =
            self.distinct.as_ref().map(|on| if on.is_empty() { &self.outputs } else { on });
        stages.extend(distinct.map(|on| (Stage::Distinct, &on[..])));
        stages.extend((!self.limit.is_empty()).then_some((Stage::Limit, &[][..])));
        stages.into_iter().map(|(stage, agreed)| Meeting { stage, agreed }).collect()
    }

    /// Whether a condition on this output could be tested in `WHERE` instead, with the same result.
    pub fn can_push_through(&self, output: &Expr) -> bool {
        output.is_plain()
            && self
                .meetings()
                .iter()
                .all(|meeting| meeting.agreed.iter().any(|e| e.peeled() == output.peeled()))
    }

    /// The table column that a column of one of its sources comes from, unchanged.
    pub fn origin(&self, column: Column) -> Option<Column> {
        match self.subquery(column.source) {
            Some(Query::Select(inner)) if inner.limit.is_empty() => {
                inner.origin(inner.outputs[column.index].as_column()?)
            }
            Some(_) => None,
            None => self
                .items()
                .iter()
                .any(|item| matches!(item, From::Table { id, .. } if *id == column.source))
                .then_some(column),
        }
    }
}

impl From {
    pub fn id(&self) -> Option<SourceId> {
        match self {
            Self::Table { id, .. } | Self::Function { id, .. } => Some(*id),
            Self::Query { query, .. } => Some(query.id()),
            Self::Join { .. } => None,
        }
    }

    pub fn items(&self) -> Vec<&Self> {
        match self {
            Self::Join { sides, .. } => {
                std::iter::once(self).chain(sides.iter().flat_map(Self::items)).collect()
            }
            _ => vec![self],
        }
    }

    pub fn sources(&self) -> Vec<SourceId> {
        self.items().into_iter().filter_map(Self::id).collect()
    }

    pub fn laterals_mut(&mut self) -> Vec<&mut Query> {
        match self {
            Self::Join { sides, .. } => sides.iter_mut().flat_map(Self::laterals_mut).collect(),
            Self::Query { query, lateral: true } => vec![query],
            _ => Vec::new(),
        }
    }

    pub fn find_mut(&mut self, id: SourceId) -> Option<&mut Self> {
        match self {
            Self::Join { sides, .. } => sides.iter_mut().find_map(|side| side.find_mut(id)),
            _ => (self.id() == Some(id)).then_some(self),
        }
    }

    /// The join conditions that every one of its rows meets.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        match self {
            Self::Join { kind: JoinKind::Inner, sides, on } => {
                sides.iter().flat_map(Self::conjuncts).chain(on).collect()
            }
            Self::Join { kind: JoinKind::Left, sides, .. } => sides[0].conjuncts(),
            _ => Vec::new(),
        }
    }
}
