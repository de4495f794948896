//! Queries, and the items of their `FROM`: tables, views, CTEs, subqueries, functions and joins.
//!
//! ```sql
//! SELECT * FROM room r RIGHT JOIN open_hotels h ON h.id = r.hotel_id
//! ```
//!
//! The view becomes a projection of its query, and the join a left one with its sides exchanged.

use std::rc::Rc;

use pg_query::{
    Node, NodeEnum,
    protobuf::{self as ast, Alias, JoinType, SelectStmt},
};

use super::{
    clauses::Clauses,
    expr::ExprLowering,
    parse::{self, SYNTAX, Supported, Unsupported, inner, words},
    row_key::{self, Keys},
    scope::{Cte, NamedColumns, Namespace, Scope, alias_or},
};
use crate::{
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SetOp},
        build,
        check::check,
        facts::Facts,
        sources::{SourceId, Sources},
        syntax::Name,
    },
    value::Kind,
};

/// Writing out views and CTEs can multiply a query; past this many tables and subqueries it is not
/// worth it.
const MAX_ITEMS: usize = 200;
/// Each arm of a long `UNION` allows so many more, up to a limit.
const ITEMS_AN_ARM: usize = 10;
const MAX_ITEMS_WITH_ARMS: usize = 3_000;

#[derive(Clone)]
pub struct Lowered {
    pub query: Query,
    pub sources: Sources,
    /// The names of the outputs, as far as the text names them.
    pub names: Vec<String>,
    /// The positions of the outputs that tell its rows apart.
    pub key: Option<Vec<usize>>,
}

pub fn lower(facts: &Facts) -> Supported<Lowered> {
    let (statement, arms) = parse::parse(&facts.sql)?;
    Lowering::whole(Some(&statement), arms, facts)
}

/// For `SELECT WHERE [NOT] EXISTS (query)`: that query, and whether there is a `NOT`.
pub fn lower_assertion(facts: &Facts) -> Supported<Option<(Lowered, bool)>> {
    let (statement, arms) = parse::parse(&facts.sql)?;
    let NodeEnum::SelectStmt(select) = inner(Some(&statement))? else { return Err(SYNTAX) };
    let mut condition = inner(select.where_clause.as_deref())?;
    let mut is_negated = false;
    while let NodeEnum::BoolExpr(not) = condition
        && not.boolop() == ast::BoolExprType::NotExpr
    {
        condition = inner(not.args.first())?;
        is_negated = !is_negated;
    }
    match condition {
        NodeEnum::SubLink(link) if link.sub_link_type() == ast::SubLinkType::ExistsSublink => {
            Ok(Some((Lowering::whole(link.subselect.as_deref(), arms, facts)?, is_negated)))
        }
        _ => Ok(None),
    }
}

struct Lowering<'a> {
    facts: &'a Facts,
    sources: Sources,
    keys: Keys,
    /// The tables and subqueries so far.
    items: usize,
    /// The number of arms in all long `UNION`s.
    arms: usize,
}

/// A query, with the names and the key of its outputs.
struct Subquery {
    query: Query,
    names: Vec<String>,
    key: Option<Vec<usize>>,
}

type Item = (Relation, Namespace);

impl<'a> Lowering<'a> {
    fn whole(statement: Option<&Node>, arms: usize, facts: &'a Facts) -> Supported<Lowered> {
        let mut lowering =
            Self { facts, sources: Sources::default(), keys: Keys::new(), items: 0, arms };
        let Subquery { query, names, key } = lowering.subquery(statement, &Scope::default())?;
        check(&query).map_err(Unsupported)?;
        Ok(Lowered { query, sources: lowering.sources, names, key })
    }

    fn count_item(&mut self) -> Supported<()> {
        self.items += 1;
        if self.items > (MAX_ITEMS + self.arms * ITEMS_AN_ARM).min(MAX_ITEMS_WITH_ARMS) {
            return Err(Unsupported("more tables and subqueries than pginvariant analyses"));
        }
        Ok(())
    }

    fn subquery(&mut self, node: Option<&Node>, scope: &Scope) -> Supported<Subquery> {
        let NodeEnum::SelectStmt(statement) = inner(node)? else { return Err(SYNTAX) };
        self.query(statement, scope)
    }

    fn query(&mut self, statement: &SelectStmt, outer: &Scope) -> Supported<Subquery> {
        self.count_item()?;
        if statement.into_clause.is_some() || !statement.locking_clause.is_empty() {
            return Err(SYNTAX);
        }
        let scope = self.with_ctes(statement.with_clause.as_ref(), outer)?;
        let op = match statement.op() {
            ast::SetOperation::SetopUnion => SetOp::Union,
            ast::SetOperation::SetopIntersect => SetOp::Intersect,
            ast::SetOperation::SetopExcept => SetOp::Except,
            _ if statement.values_lists.is_empty() => return self.select(statement, scope),
            _ => {
                let values = self.values(statement, &scope)?;
                let names = (1..=values.columns().len()).map(|n| format!("column{n}")).collect();
                return self.all_of(values, names, statement, &scope);
            }
        };
        let first = self.query(statement.larg.as_deref().ok_or(SYNTAX)?, &scope)?;
        let second = self.query(statement.rarg.as_deref().ok_or(SYNTAX)?, &scope)?;
        let arms = Box::new([first.query, second.query]);
        let rows = Relation::SetOp { id: self.sources.add("arms"), op, all: statement.all, arms };
        self.all_of(rows, first.names, statement, &scope)
    }

    fn with_ctes(&mut self, with: Option<&ast::WithClause>, outer: &Scope) -> Supported<Scope> {
        let mut scope = outer.clone();
        if with.is_some_and(|with| with.recursive) {
            return Err(Unsupported("a recursive CTE"));
        }
        for cte in with.iter().flat_map(|with| &with.ctes) {
            let NodeEnum::CommonTableExpr(cte) = inner(Some(cte))? else { return Err(SYNTAX) };
            self.count_item()?;
            let (definition, id) = ((**cte).clone(), self.sources.add("with"));
            scope.ctes.push(Rc::new(Cte { definition, defined_in: scope.clone(), id }));
        }
        Ok(scope)
    }

    fn values(&mut self, statement: &SelectStmt, scope: &Scope) -> Supported<Relation> {
        let mut rows = Vec::new();
        for row in &statement.values_lists {
            let NodeEnum::List(row) = inner(Some(row))? else { return Err(SYNTAX) };
            let values = row.items.iter().map(|item| self.without_subquery(item, scope));
            rows.push(values.collect::<Supported<_>>()?);
        }
        Ok(Relation::Values { id: self.sources.add("list"), rows })
    }

    /// The columns of a set operation or of `VALUES`, under any `ORDER BY` and `LIMIT`.
    fn all_of(
        &mut self,
        rows: Relation,
        names: Vec<String>,
        statement: &SelectStmt,
        scope: &Scope,
    ) -> Supported<Subquery> {
        let mut clauses = Clauses { outputs: rows.columns(), rows, ..Clauses::default() };
        let mut level = Namespace::default();
        level.unqualified.extend(names.iter().cloned().zip(clauses.outputs.clone()));
        self.order_and_limit(statement, &scope.with(level), &mut clauses)?;
        Ok(Subquery { query: clauses.into_query(&mut self.sources), names, key: None })
    }

    fn select(&mut self, statement: &SelectStmt, mut scope: Scope) -> Supported<Subquery> {
        scope.windows.clear();
        for window in &statement.window_clause {
            let NodeEnum::WindowDef(window) = inner(Some(window))? else { return Err(SYNTAX) };
            scope.windows.push((**window).clone());
        }
        let (from, level) = self.items(&statement.from_clause, &scope)?;
        let scope = scope.with(level);
        let filter = self.conjuncts(statement.where_clause.as_deref(), &scope)?;
        let mut clauses = Clauses { rows: build::filter(from, filter), ..Clauses::default() };

        let mut names = Vec::new();
        for target in &statement.target_list {
            let NodeEnum::ResTarget(target) = inner(Some(target))? else { return Err(SYNTAX) };
            let value = target.val.as_deref().ok_or(SYNTAX)?;
            clauses.outputs.push(self.expr(value, &scope)?);
            names.push(match &value.node {
                _ if !target.name.is_empty() => target.name.clone(),
                Some(NodeEnum::ColumnRef(column)) => {
                    words(&column.fields)?.pop().ok_or(SYNTAX)?.into()
                }
                _ => "?column?".into(),
            });
        }
        clauses.group = self.exprs(&statement.group_clause, &scope)?;
        if let Some(having) = &statement.having_clause {
            clauses.having = Some(self.conjuncts(Some(having), &scope)?);
        }
        clauses.distinct = match &statement.distinct_clause[..] {
            [] => None,
            [Node { node: None }] => Some(Vec::new()),
            on => Some(self.exprs(on, &scope)?),
        };
        self.order_and_limit(statement, &scope, &mut clauses)?;
        let key = row_key::of(&clauses, &self.keys, self.facts);
        Ok(Subquery { query: clauses.into_query(&mut self.sources), names, key })
    }

    fn order_and_limit(
        &mut self,
        statement: &SelectStmt,
        scope: &Scope,
        clauses: &mut Clauses,
    ) -> Supported<()> {
        for key in &statement.sort_clause {
            let (by, order) = parse::sort_key(key)?;
            let mut by = self.expr(by, scope)?;
            if let Form::Literal(Some(position), None) = &by.form
                && let Ok(position) = position.parse::<usize>()
            {
                by = clauses.outputs.get(position.wrapping_sub(1)).ok_or(SYNTAX)?.clone();
            }
            clauses.order.push((by, order));
        }
        let mut number =
            |node: Option<&Node>| node.map(|node| self.without_subquery(node, scope)).transpose();
        clauses.offset = number(statement.limit_offset.as_deref())?;
        clauses.count = number(statement.limit_count.as_deref())?;
        clauses.with_ties = statement.limit_option() == ast::LimitOption::WithTies;
        Ok(())
    }

    fn items(&mut self, items: &[Node], scope: &Scope) -> Supported<Item> {
        let mut all = None;
        let mut level = Namespace::default();
        for item in items {
            let (item, names) = self.item(item, scope, &level)?;
            level = level.beside(names);
            all = Some(match all {
                None => item,
                Some(before) => build::join(JoinKind::Inner, [before, item], Vec::new()),
            });
        }
        Ok((all.unwrap_or_default(), level))
    }

    /// `before` has what a `LATERAL` item may refer to.
    fn item(&mut self, node: &Node, scope: &Scope, before: &Namespace) -> Supported<Item> {
        match inner(Some(node))? {
            NodeEnum::RangeVar(cte) if cte.schemaname.is_empty() => self.cte(cte, scope),
            NodeEnum::RangeVar(relation) => self.table_or_view(relation),
            NodeEnum::RangeSubselect(item) => {
                let scope = if item.lateral { scope.with(before.clone()) } else { scope.clone() };
                let subquery = self.subquery(item.subquery.as_deref(), &scope)?;
                self.derived(subquery, "", item.alias.as_ref())
            }
            NodeEnum::RangeFunction(item) => self.function(item, &scope.with(before.clone())),
            NodeEnum::JoinExpr(join) => self.join(join, scope, before),
            NodeEnum::RangeTableSample(_) => Err(Unsupported("TABLESAMPLE")),
            NodeEnum::RangeTableFunc(_) => Err(Unsupported("XMLTABLE")),
            NodeEnum::JsonTable(_) => Err(Unsupported("JSON_TABLE")),
            _ => Err(SYNTAX),
        }
    }

    fn derived(&mut self, inner: Subquery, name: &str, alias: Option<&Alias>) -> Supported<Item> {
        let id = self.sources.add(alias_or(alias, name));
        self.keys.extend(inner.key.map(|key| (id, key)));
        let rows = build::project(id, inner.query);
        let columns = inner.names.into_iter().zip(rows.columns()).collect();
        Ok((rows, Namespace::of(None, name, alias, columns)?))
    }

    fn cte(&mut self, used: &ast::RangeVar, scope: &Scope) -> Supported<Item> {
        let cte = scope.ctes.iter().rfind(|cte| cte.definition.ctename == used.relname);
        let Cte { definition, defined_in, id } = &**cte.ok_or(SYNTAX)?;
        // Written out, its expressions may be copied into each use, and so double at each step.
        if definition.ctematerialized() == ast::CteMaterialize::Always {
            return Err(Unsupported("a MATERIALIZED CTE"));
        }
        let mut subquery = self.subquery(definition.ctequery.as_deref(), defined_in)?;
        let renamed = words(&definition.aliascolnames)?;
        subquery.names.iter_mut().zip(renamed).for_each(|(own, name)| *own = name.into());
        let (rows, level) = self.derived(subquery, &used.relname, used.alias.as_ref())?;
        self.sources.note_use_of(*id, rows.id().ok_or(SYNTAX)?);
        Ok((rows, level))
    }

    fn table_or_view(&mut self, relation: &ast::RangeVar) -> Supported<Item> {
        let (name, alias) = (&relation.relname, relation.alias.as_ref());
        let facts = self.facts;
        let mut tables = facts.tables.iter();
        let table = tables.find(|own| own.schema == relation.schemaname && own.name == *name);
        let table = table.ok_or(SYNTAX)?;
        let names = table.columns.iter().map(|column| column.name.clone());
        if let Some(definition) = &table.view {
            let (statement, arms) = parse::parse(definition)?;
            self.arms += arms;
            let view = self.subquery(Some(&statement), &Scope::default())?;
            return self.derived(Subquery { names: names.collect(), ..view }, name, alias);
        }
        self.count_item()?;
        let id = self.sources.add_table(alias_or(alias, name), Some(table.clone()), !relation.inh);
        self.keys.extend(table.primary_key.clone().map(|key| (id, key)));
        let kinds = table.columns.iter().map(|column| facts.kind_of_column(column));
        Ok((Relation::Scan(id), Namespace::of(Some(id), name, alias, named(id, names, kinds))?))
    }

    fn function(&mut self, item: &ast::RangeFunction, scope: &Scope) -> Supported<Item> {
        let ([only], false, Some(alias)) = (&item.functions[..], item.is_rowsfrom, &item.alias)
        else {
            return Err(Unsupported("ROWS FROM, or an unnest of several arrays"));
        };
        let NodeEnum::List(call) = inner(Some(only))? else { return Err(SYNTAX) };
        let call = self.without_subquery(call.items.first().ok_or(SYNTAX)?, scope)?;
        let untyped = words(&alias.colnames)?.into_iter().map(|name| (name.to_owned(), None));
        let mut columns: Vec<_> = untyped.collect();
        for column in &item.coldeflist {
            let NodeEnum::ColumnDef(column) = inner(Some(column))? else { return Err(SYNTAX) };
            let of = parse::type_name(column.type_name.as_ref())?;
            columns.push((column.colname.clone(), Some(of)));
        }
        self.count_item()?;
        let id = self.sources.add(&alias.aliasname);
        // An exact kind is a scalar type, never a composite, so it is the first column's kind.
        let first = Some(call.kind).filter(|kind| kind.is_exact());
        let kinds = first.into_iter().chain(std::iter::repeat(Kind::Unknown));
        let names = columns.iter().map(|(name, _)| name.clone());
        let level = Namespace::of(None, &alias.aliasname, None, named(id, names, kinds))?;
        Ok((Relation::Function { id, call, has_ordinality: item.ordinality, columns }, level))
    }

    fn join(&mut self, join: &ast::JoinExpr, scope: &Scope, before: &Namespace) -> Supported<Item> {
        let (kind, is_swapped) = match join.jointype() {
            _ if join.is_natural || join.join_using_alias.is_some() => {
                return Err(Unsupported("an alias for a USING list"));
            }
            JoinType::JoinInner => (JoinKind::Inner, false),
            JoinType::JoinLeft => (JoinKind::Left, false),
            JoinType::JoinRight => (JoinKind::Left, true),
            JoinType::JoinFull => (JoinKind::Full, false),
            _ => return Err(SYNTAX),
        };
        let (left, mut left_names) =
            self.item(join.larg.as_deref().ok_or(SYNTAX)?, scope, before)?;
        let before = before.clone().beside(left_names.clone());
        let (right, mut right_names) =
            self.item(join.rarg.as_deref().ok_or(SYNTAX)?, scope, &before)?;

        let both = scope.with(left_names.clone().beside(right_names.clone()));
        let mut on = self.conjuncts(join.quals.as_deref(), &both)?;
        let mut merged = Namespace::default();
        for name in words(&join.using_clause)? {
            let pair = vec![left_names.take(name)?, right_names.take(name)?];
            let is_of_one_kind = pair[0].kind == pair[1].kind;
            // Where the sides' types differ, the merged column has a third that we cannot tell.
            if is_of_one_kind {
                let column = match kind {
                    JoinKind::Full => build::coalesce(pair.clone()),
                    _ if join.alias.is_some() => pair[usize::from(is_swapped)].clone(),
                    _ => self
                        .widened(&pair[usize::from(is_swapped)], &pair[usize::from(!is_swapped)]),
                };
                merged.unqualified.push((name.into(), column));
            } else if join.alias.is_some() {
                return Err(Unsupported("a USING column of two types"));
            }
            let is_builtin = is_of_one_kind && !self.facts.has_own_equality();
            let form = if is_builtin { Form::Operator(Name::bare("=")) } else { Form::Using };
            on.push(Expr::new(form, Kind::Bool, pair));
        }

        let mut level = merged.beside(left_names).beside(right_names);
        if join.alias.is_some() {
            level = Namespace::of(None, "", join.alias.as_ref(), level.unqualified)?;
        }
        let sides = if is_swapped { [right, left] } else { [left, right] };
        Ok((build::join(kind, sides, on), level))
    }

    /// Postgres prints the merged column of a `USING` as that of its table, unless it has been cast to
    /// the type of the other side.
    fn widened(&self, own: &Expr, other: &Expr) -> Expr {
        let column = other.as_column().and_then(|column| self.sources.table_column(column));
        let of = column.and_then(|column| self.facts.base_type(column.type_oid));
        match own.kind {
            Kind::Int => build::cast(own.clone(), of.map_or("int8", |of| &of.name), Kind::Int),
            _ => own.clone(),
        }
    }

    fn expr(&mut self, node: &Node, scope: &Scope) -> Supported<Expr> {
        let facts = self.facts;
        let subquery = &mut |node: Option<&Node>| Ok(self.subquery(node, scope)?.query);
        ExprLowering { facts, scope, subquery }.expr(node)
    }

    fn exprs(&mut self, nodes: &[Node], scope: &Scope) -> Supported<Vec<Expr>> {
        nodes.iter().map(|node| self.expr(node, scope)).collect()
    }

    /// The AND-ed parts of a condition, but for those that are just `true`.
    fn conjuncts(&mut self, node: Option<&Node>, scope: &Scope) -> Supported<Vec<Expr>> {
        fn flatten(expr: Expr) -> Vec<Expr> {
            match expr.form {
                Form::And => expr.args.into_iter().flat_map(flatten).collect(),
                _ => Vec::from_iter((expr != build::truth(true)).then_some(expr)),
            }
        }
        Ok(node.map(|node| self.expr(node, scope)).transpose()?.map(flatten).unwrap_or_default())
    }

    fn without_subquery(&mut self, node: &Node, scope: &Scope) -> Supported<Expr> {
        const SUBQUERY: Unsupported =
            Unsupported("a subquery in VALUES, LIMIT or the arguments of a function in FROM");
        ExprLowering { facts: self.facts, scope, subquery: &mut |_| Err(SUBQUERY) }.expr(node)
    }
}

fn named(
    id: SourceId,
    names: impl Iterator<Item = String>,
    kinds: impl Iterator<Item = Kind>,
) -> NamedColumns {
    names.zip(kinds.enumerate().map(|(index, kind)| Expr::column(id, index, kind))).collect()
}
