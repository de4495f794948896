//! From pg_query's syntax tree to ours.
//!
//! The text is what Postgres printed, so it is regular: no `*`, no `BETWEEN`, no `NATURAL`.
//! Whatever is not recognised here is [`Unsupported`], never skipped: a missed table would be a
//! missed violation.
//!
//! ```sql
//! SELECT * FROM room WHERE price BETWEEN 1 AND 30
//! ```
//!
//! This arrives as `SELECT room.id, room.price FROM public.room WHERE room.price >= 1 AND
//! room.price <= 30`.

mod expr;
mod from;
mod regroup;
mod sublink;
mod template;
mod unions;

use std::rc::Rc;

use pg_query::{
    Node, NodeEnum,
    protobuf::{self as ast, CommonTableExpr, SelectStmt, WindowDef},
};

use super::{
    expr::{Expr, Form},
    facts::Facts,
    tree::{Query, Select, SetOp, SourceId, Sources},
};
use crate::value::Kind;

/// Writing out views and CTEs can multiply a query; past this many sources it is not worth it.
const MAX_SOURCES: usize = 200;
/// Each arm of a long `UNION` allows so many more, up to a limit.
const SOURCES_AN_ARM: usize = 12;
const MAX_SOURCES_WITH_ARMS: usize = 4_000;
const MAX_TEXT_LENGTH: usize = 256 * 1024;

/// What the query has that we cannot analyse, in words that follow "it has".
pub struct Unsupported(pub &'static str);

type Lowered<T> = Result<T, Unsupported>;

const SYNTAX: Unsupported = Unsupported("syntax that pginvariant does not analyse");

pub fn lower(facts: &Facts) -> Lowered<(Query, Sources)> {
    let mut lowering =
        Lowering { facts, sources: Sources::default(), not_null: Vec::new(), arms: 0 };
    let query = lowering.text(&facts.sql, "q")?;
    Ok((query, lowering.sources))
}

struct Lowering<'a> {
    facts: &'a Facts,
    sources: Sources,
    /// The columns that cannot be NULL at the point that we have reached.
    not_null: Vec<super::tree::Column>,
    /// Of all long `UNION`s.
    arms: usize,
}

type Named = Vec<(String, Expr)>;

/// The names that one `FROM` makes visible.
#[derive(Clone, Default)]
struct Level {
    unqualified: Named,
    aliases: Vec<(String, Option<SourceId>, Named)>,
}

#[derive(Clone, Default)]
struct Scope {
    /// The innermost last.
    levels: Vec<Rc<Level>>,
    /// Each with the scope in which it was defined, and an id that its uses share.
    ctes: Vec<Rc<(CommonTableExpr, Scope, SourceId)>>,
    windows: Vec<WindowDef>,
}

impl Scope {
    fn with(&self, level: Level) -> Self {
        let mut scope = self.clone();
        scope.levels.push(Rc::new(level));
        scope
    }
}

impl Lowering<'_> {
    fn text(&mut self, sql: &str, name: &str) -> Lowered<Query> {
        if sql.len() > MAX_TEXT_LENGTH {
            return Err(Unsupported("more than 256 kB of text, as Postgres prints it"));
        }
        if sql.contains(template::HOLE) {
            return Err(Unsupported("a name that begins with pginvariant_hole_"));
        }
        let (sql, arms) = unions::balanced(&quote_newer_keywords(sql));
        self.arms += arms;
        let parsed = pg_query::parse(&sql, pg_query::ParserOptions::DEFAULT);
        let parsed = parsed.map_err(|error| match error {
            // It has parsed, and its tree is too deep to be handed over.
            pg_query::Error::Decode(_) => {
                Unsupported("more joins or nesting than pginvariant analyses")
            }
            // The parser also has a limit of its own, and no other error for that.
            _ => Unsupported(
                "too many joins or nesting for pginvariant's parser, which is that of \
                 PostgreSQL 18, or other text that it refuses",
            ),
        })?;
        let [statement] = &parsed.protobuf.stmts[..] else { return Err(SYNTAX) };
        self.subquery(statement.stmt.as_deref(), &Scope::default(), name)
    }

    fn source(&mut self, name: &str) -> Lowered<SourceId> {
        let limit = (MAX_SOURCES + self.arms * SOURCES_AN_ARM).min(MAX_SOURCES_WITH_ARMS);
        if self.sources.count() >= limit {
            return Err(Unsupported("more tables and subqueries than pginvariant analyses"));
        }
        Ok(self.sources.add(name, None, false))
    }

    fn subquery(&mut self, node: Option<&Node>, scope: &Scope, name: &str) -> Lowered<Query> {
        let NodeEnum::SelectStmt(statement) = inner(node)? else { return Err(SYNTAX) };
        self.query(statement, scope, name)
    }

    fn query(&mut self, statement: &SelectStmt, outer: &Scope, name: &str) -> Lowered<Query> {
        if statement.into_clause.is_some() || !statement.locking_clause.is_empty() {
            return Err(SYNTAX);
        }
        let is_top = self.sources.count() == 0;
        let mut scope = outer.clone();
        if let Some(with) = &statement.with_clause {
            if with.recursive {
                return Err(Unsupported("a recursive CTE"));
            }
            for cte in &with.ctes {
                let NodeEnum::CommonTableExpr(cte) = inner(Some(cte))? else { return Err(SYNTAX) };
                let id = self.source("with")?;
                scope.ctes.push(Rc::new(((**cte).clone(), scope.clone(), id)));
            }
        }
        let op = match statement.op() {
            ast::SetOperation::SetopUnion => SetOp::Union,
            ast::SetOperation::SetopIntersect => SetOp::Intersect,
            ast::SetOperation::SetopExcept => SetOp::Except,
            _ if statement.values_lists.is_empty() => {
                let lower = |lowering: &mut Self| lowering.select(statement, scope.clone(), name);
                let select = lower(self)?;
                // At the top, the group is a slice like any other.
                return match is_top {
                    true => Ok(Query::Select(Box::new(select))),
                    false => self.regrouped(select, &lower),
                };
            }
            _ => {
                let values = self.values(statement, &scope)?;
                return self.sorted(values, statement, &scope, name);
            }
        };
        let mut arm = |arm: &Option<Box<SelectStmt>>| {
            let query = self.query(arm.as_deref().ok_or(SYNTAX)?, &scope, "arm")?;
            // A wrapper can take more outputs without changing what the arm means.
            Ok(Select::over(self.source("arm")?, query))
        };
        let arms = Box::new([arm(&statement.larg)?, arm(&statement.rarg)?]);
        let set_op = Query::SetOp { id: self.source(name)?, op, all: statement.all, arms };
        if statement.sort_clause.is_empty()
            && statement.limit_count.is_none()
            && statement.limit_offset.is_none()
        {
            return Ok(set_op);
        }
        self.sorted(set_op, statement, &scope, name)
    }

    fn values(&mut self, statement: &SelectStmt, scope: &Scope) -> Lowered<Query> {
        let mut rows = Vec::new();
        for row in &statement.values_lists {
            let NodeEnum::List(row) = inner(Some(row))? else { return Err(SYNTAX) };
            rows.push(
                row.items
                    .iter()
                    .map(|item| self.without_subquery(item, scope))
                    .collect::<Lowered<_>>()?,
            );
        }
        Ok(Query::Values { id: self.source("list")?, rows })
    }

    /// Moves the `ORDER BY` and `LIMIT` of a set operation or `VALUES` to a `SELECT` around it.
    fn sorted(
        &mut self,
        query: Query,
        statement: &SelectStmt,
        scope: &Scope,
        name: &str,
    ) -> Lowered<Query> {
        let mut select = Select::over(self.source(name)?, query);
        let scope = scope.with(Level {
            unqualified: select.names.iter().cloned().zip(select.outputs.clone()).collect(),
            aliases: Vec::new(),
        });
        self.order_and_limit(statement, &scope, &mut select)?;
        Ok(Query::Select(Box::new(select)))
    }

    fn select(&mut self, statement: &SelectStmt, mut scope: Scope, name: &str) -> Lowered<Select> {
        let mut select = Select::empty(self.source(name)?);
        scope.windows.clear();
        for window in &statement.window_clause {
            let NodeEnum::WindowDef(window) = inner(Some(window))? else { return Err(SYNTAX) };
            scope.windows.push((**window).clone());
        }
        let level;
        (select.from, level) = self.items(&statement.from_clause, &scope)?;
        let scope = scope.with(level);

        select.filter = self.conjuncts(statement.where_clause.as_deref(), &scope)?;
        for target in &statement.target_list {
            let NodeEnum::ResTarget(target) = inner(Some(target))? else { return Err(SYNTAX) };
            let value = target.val.as_deref().ok_or(SYNTAX)?;
            select.outputs.push(self.expr(value, &scope)?);
            select.names.push(match &value.node {
                _ if !target.name.is_empty() => target.name.clone(),
                Some(NodeEnum::ColumnRef(column)) => {
                    names(&column.fields)?.pop().ok_or(SYNTAX)?.into()
                }
                _ => "?column?".into(),
            });
        }
        select.group = self.exprs(&statement.group_clause, &scope)?;
        select.having = statement
            .having_clause
            .as_deref()
            .map(|having| self.expr(having, &scope))
            .transpose()?;
        select.distinct = match &statement.distinct_clause[..] {
            [] => None,
            [Node { node: None }] => Some(Vec::new()),
            on => Some(self.exprs(on, &scope)?),
        };
        self.order_and_limit(statement, &scope, &mut select)?;

        for (index, output) in select.outputs.iter().enumerate() {
            if self.is_not_null(output) {
                self.not_null.push(super::tree::Column { source: select.id, index });
            }
        }
        Ok(select)
    }

    fn order_and_limit(
        &mut self,
        statement: &SelectStmt,
        scope: &Scope,
        select: &mut Select,
    ) -> Lowered<()> {
        let clause = |before: &str, expr, after: &str| {
            Expr::spelled(Form::Other, Kind::Unknown, [before, "", after], vec![expr])
        };
        for sort in &statement.sort_clause {
            let NodeEnum::SortBy(sort) = inner(Some(sort))? else { return Err(SYNTAX) };
            let mut by = self.expr(sort.node.as_deref().ok_or(SYNTAX)?, scope)?;
            if let (Form::Literal(Some(position)), [_]) = (&by.form, &by.template[..])
                && let Ok(position) = position.parse::<usize>()
            {
                by = select.outputs.get(position.wrapping_sub(1)).ok_or(SYNTAX)?.clone();
            }
            let direction = match sort.sortby_dir() {
                ast::SortByDir::SortbyDesc => " DESC",
                ast::SortByDir::SortbyUsing => return Err(Unsupported("ORDER BY with USING")),
                _ => "",
            };
            let nulls = match sort.sortby_nulls() {
                ast::SortByNulls::SortbyNullsFirst => " NULLS FIRST",
                ast::SortByNulls::SortbyNullsLast => " NULLS LAST",
                _ => "",
            };
            select.order.push(clause("", by, &format!("{direction}{nulls}")));
        }
        if let Some(offset) = &statement.limit_offset {
            select.limit.push(clause("OFFSET ", self.without_subquery(offset, scope)?, ""));
        }
        if let Some(count) = &statement.limit_count {
            let ties = statement.limit_option() == ast::LimitOption::WithTies;
            let (before, after) =
                if ties { ("FETCH FIRST ", " ROWS WITH TIES") } else { ("LIMIT ", "") };
            select.limit.push(clause(before, self.without_subquery(count, scope)?, after));
        }
        Ok(())
    }

    fn without_subquery(&mut self, node: &Node, scope: &Scope) -> Lowered<Expr> {
        let expr = self.expr(node, scope)?;
        if expr.subqueries().next().is_some() {
            return Err(Unsupported(
                "a subquery in VALUES, LIMIT or the arguments of a function in FROM",
            ));
        }
        Ok(expr)
    }

    fn is_not_null(&self, expr: &Expr) -> bool {
        match (&expr.form, &expr.args[..]) {
            (Form::Column(column), _) => self.not_null.contains(column),
            (Form::Cast, [arg]) => {
                arg.kind.read_for_cast(expr.kind).is_some()
                    && arg.kind.is_exact()
                    && self.is_not_null(arg)
            }
            (form, _) => matches!(form, Form::Literal(Some(_))),
        }
    }
}

/// Our parser is newer than the server may be, and so reserves words that the server prints as bare
/// names. As keywords, the server prints them in capitals.
fn quote_newer_keywords(sql: &str) -> String {
    const RESERVED_SINCE_14: [&str; 1] = ["system_user"];
    let mut quoted = sql.to_owned();
    if RESERVED_SINCE_14.iter().any(|word| sql.contains(word)) {
        for token in
            pg_query::scan(sql).map(|scanned| scanned.tokens).unwrap_or_default().iter().rev()
        {
            let span = token.start as usize..token.end as usize;
            if let Some(word) =
                sql.get(span.clone()).filter(|word| RESERVED_SINCE_14.contains(word))
            {
                quoted.replace_range(span, &format!("\"{word}\""));
            }
        }
    }
    quoted
}

fn inner(node: Option<&Node>) -> Lowered<&NodeEnum> {
    node.and_then(|node| node.node.as_ref()).ok_or(SYNTAX)
}

fn names(nodes: &[Node]) -> Lowered<Vec<&str>> {
    nodes
        .iter()
        .map(|node| {
            if let NodeEnum::String(name) = inner(Some(node))? {
                Ok(&*name.sval)
            } else {
                Err(SYNTAX)
            }
        })
        .collect()
}

/// A name and its schema. Only those of `pg_catalog` are printed without one.
fn qualified(nodes: &[Node]) -> Lowered<(&str, &str)> {
    match names(nodes)?[..] {
        [name] => Ok(("pg_catalog", name)),
        [schema, name] => Ok((schema, name)),
        _ => Err(SYNTAX),
    }
}
