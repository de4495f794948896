//! Tables, views, CTEs, subqueries, functions and joins.
//!
//! ```sql
//! SELECT * FROM room r RIGHT JOIN open_hotels h ON h.id = r.hotel_id
//! ```
//!
//! The view becomes a subquery, and the join a left one with its sides exchanged.

use pg_query::{
    Node, NodeEnum,
    protobuf::{Alias, JoinExpr, JoinType, RangeFunction, RangeVar},
};

use super::{Level, Lowered, Lowering, Named, SYNTAX, Scope, Unsupported, inner, names, template};
use crate::{
    analysis::{
        expr::{Expr, Form},
        tree::{Column, From, JoinKind, Query, SourceId},
    },
    value::Kind,
};

impl Level {
    fn of(
        id: Option<SourceId>,
        name: &str,
        alias: Option<&Alias>,
        mut columns: Named,
    ) -> Lowered<Self> {
        for (column, renamed) in
            columns.iter_mut().zip(names(alias.map_or(&[], |alias| &alias.colnames))?)
        {
            column.0 = renamed.into();
        }
        Ok(Self {
            unqualified: columns.clone(),
            aliases: vec![(alias_or(alias, name).into(), id, columns)],
        })
    }

    fn beside(mut self, other: Self) -> Self {
        self.unqualified.extend(other.unqualified);
        self.aliases.extend(other.aliases);
        self
    }

    fn take(&mut self, name: &str) -> Lowered<Expr> {
        let position =
            self.unqualified.iter().position(|(candidate, _)| candidate == name).ok_or(SYNTAX)?;
        Ok(self.unqualified.remove(position).1)
    }
}

fn alias_or<'a>(alias: Option<&'a Alias>, name: &'a str) -> &'a str {
    alias.map_or(name, |alias| &alias.aliasname)
}

fn derived(
    query: Query,
    lateral: bool,
    name: &str,
    columns: Vec<String>,
    alias: Option<&Alias>,
) -> Lowered<(From, Level)> {
    let level = Level::of(None, name, alias, columns.into_iter().zip(query.columns()).collect())?;
    Ok((From::Query { query, lateral }, level))
}

impl Lowering<'_> {
    pub(super) fn items(
        &mut self,
        items: &[Node],
        scope: &Scope,
    ) -> Lowered<(Option<From>, Level)> {
        let mut all = None;
        let mut level = Level::default();
        for item in items {
            let (item, names) = self.item(item, scope, &level)?;
            level = level.beside(names);
            all = Some(match all {
                None => item,
                Some(before) => From::Join {
                    kind: JoinKind::Inner,
                    sides: Box::new([before, item]),
                    on: Vec::new(),
                },
            });
        }
        Ok((all, level))
    }

    /// `before` has what a `LATERAL` item may refer to.
    fn item(&mut self, node: &Node, scope: &Scope, before: &Level) -> Lowered<(From, Level)> {
        match inner(Some(node))? {
            NodeEnum::RangeVar(relation) => self.relation(relation, scope),
            NodeEnum::RangeSubselect(item) => {
                let scope = if item.lateral { scope.with(before.clone()) } else { scope.clone() };
                let query = self.subquery(
                    item.subquery.as_deref(),
                    &scope,
                    alias_or(item.alias.as_ref(), "sub"),
                )?;
                let columns = query.names();
                derived(query, item.lateral, "", columns, item.alias.as_ref())
            }
            NodeEnum::RangeFunction(item) => self.function(item, &scope.with(before.clone())),
            NodeEnum::JoinExpr(join) => self.join(join, scope, before),
            NodeEnum::RangeTableSample(_) => Err(Unsupported("TABLESAMPLE")),
            NodeEnum::RangeTableFunc(_) => Err(Unsupported("XMLTABLE")),
            NodeEnum::JsonTable(_) => Err(Unsupported("JSON_TABLE")),
            _ => Err(SYNTAX),
        }
    }

    fn relation(&mut self, relation: &RangeVar, scope: &Scope) -> Lowered<(From, Level)> {
        let name = &relation.relname;
        let alias = relation.alias.as_ref();
        if relation.schemaname.is_empty() {
            let (cte, defined_in, id) =
                &**scope.ctes.iter().rfind(|cte| cte.0.ctename == *name).ok_or(SYNTAX)?;
            // Written out, its expressions may be copied into each use, and so double at each step.
            if cte.ctematerialized() == pg_query::protobuf::CteMaterialize::Always {
                return Err(Unsupported("a MATERIALIZED CTE"));
            }
            let query =
                self.subquery(cte.ctequery.as_deref(), defined_in, alias_or(alias, name))?;
            self.sources.note_use_of(*id, query.id());
            let mut columns = query.names();
            for (column, renamed) in columns.iter_mut().zip(names(&cte.aliascolnames)?) {
                *column = renamed.into();
            }
            return derived(query, false, name, columns, alias);
        }

        let facts = self.facts;
        let table = facts
            .tables
            .iter()
            .find(|table| table.schema == relation.schemaname && table.name == *name)
            .ok_or(SYNTAX)?;
        if let Some(definition) = &table.view {
            let query = self.text(definition, alias_or(alias, name))?;
            return derived(
                query,
                false,
                name,
                table.columns.iter().map(|column| column.name.clone()).collect(),
                alias,
            );
        }
        let id = self.sources.add(alias_or(alias, name), Some(table.clone()), !relation.inh);
        let mut columns = Named::new();
        for (index, column) in table.columns.iter().enumerate() {
            columns
                .push((column.name.clone(), Expr::column(id, index, facts.kind_of_column(column))));
            self.not_null.extend(column.not_null.then_some(Column { source: id, index }));
        }
        Ok((From::Table { id, filter: Vec::new() }, Level::of(Some(id), name, alias, columns)?))
    }

    fn function(&mut self, item: &RangeFunction, scope: &Scope) -> Lowered<(From, Level)> {
        let ([only], false, Some(alias)) = (&item.functions[..], item.is_rowsfrom, &item.alias)
        else {
            return Err(Unsupported("ROWS FROM, or an unnest of several arrays"));
        };
        let NodeEnum::List(call) = inner(Some(only))? else { return Err(SYNTAX) };
        let call = self.without_subquery(call.items.first().ok_or(SYNTAX)?, scope)?;

        let mut declared: Vec<_> = names(&alias.colnames)?
            .into_iter()
            .map(|name| (name.to_owned(), String::new()))
            .collect();
        for column in &item.coldeflist {
            let NodeEnum::ColumnDef(column) = inner(Some(column))? else { return Err(SYNTAX) };
            declared.push((
                column.colname.clone(),
                template::type_name(column.type_name.as_ref().ok_or(SYNTAX)?)?,
            ));
        }
        let id = self.source(&alias.aliasname)?;
        // An exact kind is a scalar type, never a composite, so it is the first column's kind.
        let kind = |i| if i == 0 && call.kind.is_exact() { call.kind } else { Kind::Unknown };
        let named = declared
            .iter()
            .enumerate()
            .map(|(i, (name, _))| (name.clone(), Expr::column(id, i, kind(i))));
        let level = Level::of(None, &alias.aliasname, None, named.collect())?;
        let columns = declared
            .iter()
            .map(|(name, type_name)| format!("{} {type_name}", crate::quote::identifier(name)))
            .collect();
        Ok((From::Function { id, call, ordinality: item.ordinality, columns }, level))
    }

    fn join(&mut self, join: &JoinExpr, scope: &Scope, before: &Level) -> Lowered<(From, Level)> {
        let (kind, swapped) = match join.jointype() {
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
        let (right, mut right_names) = self.item(
            join.rarg.as_deref().ok_or(SYNTAX)?,
            scope,
            &before.clone().beside(left_names.clone()),
        )?;

        let both = scope.with(left_names.clone().beside(right_names.clone()));
        let mut on = self.conjuncts(join.quals.as_deref(), &both)?;
        let mut merged = Level::default();
        for name in names(&join.using_clause)? {
            let pair = vec![left_names.take(name)?, right_names.take(name)?];
            let known = pair[0].kind == pair[1].kind && !self.facts.has_own_equality();
            // Where the sides' types differ, the merged column has a third that we cannot tell.
            if pair[0].kind == pair[1].kind || join.alias.is_some() {
                let column = match kind {
                    _ if pair[0].kind != pair[1].kind => {
                        return Err(Unsupported("a USING column of two types"));
                    }
                    JoinKind::Full => Expr::coalesce(pair.clone()),
                    _ => pair[usize::from(swapped)].clone(),
                };
                merged.unqualified.push((name.into(), column));
            }
            let form =
                if known { Form::Operator("pg_catalog".into(), "=".into()) } else { Form::Other };
            on.push(Expr::spelled(form, Kind::Bool, ["", " = ", ""], pair));
        }

        let sides = Box::new(if swapped { [right, left] } else { [left, right] });
        let nullable: Vec<SourceId> = match kind {
            JoinKind::Inner => Vec::new(),
            JoinKind::Left => sides[1].sources(),
            JoinKind::Full => sides.iter().flat_map(From::sources).collect(),
        };
        self.not_null.retain(|column| !nullable.contains(&column.source));

        let mut level = merged.beside(left_names).beside(right_names);
        if join.alias.is_some() {
            level = Level::of(None, "", join.alias.as_ref(), level.unqualified)?;
        }
        Ok((From::Join { kind, sides, on }, level))
    }
}
