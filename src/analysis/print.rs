//! From our tree back to SQL. A subquery's columns are called `c1`, `c2`, ...
//!
//! ```sql
//! SELECT total FROM (SELECT sum(amount) AS total FROM payment) s
//! ```
//!
//! Here `total` is printed as `c1` of the subquery, so that no name of the author's can clash with
//! ours.

use super::{
    expr::{Expr, Form, Piece},
    tree::{From, JoinKind, Query, Select, SetOp, Source, SourceId, Sources},
};
use crate::quote;

pub struct Printer<'a> {
    pub sources: &'a Sources,
    /// Tables to print as this SQL instead.
    pub stand_ins: &'a [(SourceId, &'a str)],
}

pub fn list<T>(
    items: impl IntoIterator<Item = T>,
    between: &str,
    print: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(print).collect::<Vec<_>>().join(between)
}

impl<'a> Printer<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, stand_ins: &[] }
    }

    pub fn select(&self, select: &Select) -> String {
        let exprs = |exprs: &[Expr], between| list(exprs, between, |expr| self.operand(expr));
        let mut sql = String::from("SELECT ");
        match select.distinct.as_deref() {
            Some([]) => sql += "DISTINCT ",
            Some(on) => sql += &format!("DISTINCT ON ({}) ", exprs(on, ", ")),
            None => {}
        }
        sql += &list(select.outputs.iter().zip(1..), ", ", |(output, n)| {
            format!("{} AS c{n}", self.expr(output))
        });
        let clauses = [
            (" FROM ", select.from.as_ref().map(|from| self.listed(from)).unwrap_or_default()),
            (" WHERE ", exprs(&select.filter, " AND ")),
            (" GROUP BY ", exprs(&select.group, ", ")),
            (" HAVING ", exprs(select.having.as_slice(), "")),
            (" ORDER BY ", list(&select.order, ", ", |by| self.expr(by))),
            (" ", list(&select.limit, " ", |limit| self.expr(limit))),
        ];
        for (keyword, clause) in clauses.iter().filter(|(_, clause)| !clause.is_empty()) {
            sql += keyword;
            sql += clause;
        }
        sql
    }

    fn query(&self, query: &Query) -> String {
        match query {
            Query::Select(select) => self.select(select),
            Query::SetOp { op, all, arms, .. } => {
                let op = match op {
                    SetOp::Union => "UNION",
                    SetOp::Intersect => "INTERSECT",
                    SetOp::Except => "EXCEPT",
                };
                format!(
                    "{} {op}{} {}",
                    self.select(&arms[0]),
                    if *all { " ALL" } else { "" },
                    self.select(&arms[1])
                )
            }
            Query::Values { rows, .. } => {
                let names = list(1..=query.columns().len(), ", ", |n| format!("c{n}"));
                let rows = list(rows, ", ", |row| {
                    format!("({})", list(row, ", ", |value| self.expr(value)))
                });
                format!("SELECT * FROM (VALUES {rows}) list({names})")
            }
        }
    }

    /// Commas where the author had them, because explicit joins limit the planner's choice of
    /// order.
    fn listed(&self, from: &From) -> String {
        match from {
            From::Join { kind: JoinKind::Inner, sides, on } if on.is_empty() => {
                format!("{}, {}", self.listed(&sides[0]), self.item(&sides[1]))
            }
            _ => self.item(from),
        }
    }

    fn item(&self, item: &From) -> String {
        let all = |conjuncts: &[Expr]| {
            if conjuncts.is_empty() {
                "true".into()
            } else {
                list(conjuncts, " AND ", |c| self.operand(c))
            }
        };
        match item {
            From::Table { id, filter } => match self.stand_ins.iter().find(|(own, _)| own == id) {
                Some((_, sql)) => (*sql).into(),
                None if filter.is_empty() => self.table(*id),
                None => format!(
                    "(SELECT * FROM {} WHERE {}) {}",
                    self.table(*id),
                    all(filter),
                    self.sources[*id].alias
                ),
            },
            From::Query { query, lateral } => {
                let Source { alias, table, .. } = &self.sources[query.id()];
                // One that stands in for a table has that table's columns.
                let names = table.as_ref().map_or(String::new(), |table| {
                    format!("({})", list(&table.columns, ", ", |own| quote::identifier(&own.name)))
                });
                let lateral = if *lateral { "LATERAL " } else { "" };
                format!("{lateral}({}) {alias}{names}", self.query(query))
            }
            From::Function { id, call, ordinality, columns } => {
                let call = self.expr(call);
                let ordinality = if *ordinality { " WITH ORDINALITY" } else { "" };
                let alias = &self.sources[*id].alias;
                let numbered = list(1..=columns.len(), ", ", |n| format!("c{n}"));
                format!(
                    "LATERAL (SELECT * FROM {call}{ordinality} f({})) {alias}({numbered})",
                    columns.join(", ")
                )
            }
            From::Join { kind, sides, on } => {
                let join = match kind {
                    JoinKind::Inner => "JOIN",
                    JoinKind::Left => "LEFT JOIN",
                    JoinKind::Full => "FULL JOIN",
                };
                format!("({} {join} {} ON {})", self.item(&sides[0]), self.item(&sides[1]), all(on))
            }
        }
    }

    pub fn table(&self, id: SourceId) -> String {
        let source = &self.sources[id];
        let name = source.table.as_ref().map_or("", |table| &table.sql);
        format!("{}{name} {}", if source.only { "ONLY " } else { "" }, source.alias)
    }

    pub fn expr(&self, expr: &Expr) -> String {
        match &expr.form {
            Form::Column(column) => {
                let source = &self.sources[column.source];
                match &source.table {
                    Some(table) => format!(
                        "{}.{}",
                        source.alias,
                        quote::identifier(&table.columns[column.index].name)
                    ),
                    None => format!("{}.c{}", source.alias, column.index + 1),
                }
            }
            Form::WholeRow(source) => format!("{}.*", self.sources[*source].alias),
            Form::Param(index) => format!("_hold.p{}", index + 1),
            form => list(&expr.template, "", |piece| match (piece, form) {
                (Piece::Text(text), _) => text.clone(),
                (Piece::Arg(i), _) => self.operand(&expr.args[*i]),
                (Piece::Subquery, Form::Sublink(_, query)) => format!("({})", self.query(query)),
                (Piece::Subquery, _) => String::new(),
            }),
        }
    }

    pub fn operand(&self, expr: &Expr) -> String {
        match expr.form {
            Form::Column(_) | Form::Param(_) => self.expr(expr),
            _ => format!("({})", self.expr(expr)),
        }
    }
}
