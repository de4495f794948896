//! What the names in a query mean at one place in it.

use std::rc::Rc;

use pg_query::{
    Node, NodeEnum,
    protobuf::{Alias, ColumnRef, CommonTableExpr, WindowDef},
};

use super::parse::{SYNTAX, Supported, Unsupported, words};
use crate::{
    query::{
        algebra::{Expr, Form},
        sources::SourceId,
    },
    value::Kind,
};

pub type NamedColumns = Vec<(String, Expr)>;

/// The names that one `FROM` makes visible.
#[derive(Clone, Default)]
pub struct Namespace {
    pub unqualified: NamedColumns,
    /// Each with its table, if it is one.
    aliases: Vec<(String, Option<SourceId>, NamedColumns)>,
}

#[derive(Clone, Default)]
pub struct Scope {
    /// The innermost last.
    levels: Vec<Rc<Namespace>>,
    pub ctes: Vec<Rc<Cte>>,
    pub windows: Vec<WindowDef>,
}

pub struct Cte {
    pub definition: CommonTableExpr,
    pub defined_in: Scope,
    /// Its uses share this.
    pub id: SourceId,
}

pub fn alias_or<'a>(alias: Option<&'a Alias>, name: &'a str) -> &'a str {
    alias.map_or(name, |alias| &alias.aliasname)
}

impl Namespace {
    pub fn of(
        table: Option<SourceId>,
        name: &str,
        alias: Option<&Alias>,
        mut columns: NamedColumns,
    ) -> Supported<Self> {
        let renamed = words(alias.map_or(&[], |alias| &alias.colnames))?;
        columns.iter_mut().zip(renamed).for_each(|(column, name)| column.0 = name.into());
        Ok(Self {
            unqualified: columns.clone(),
            aliases: vec![(alias_or(alias, name).into(), table, columns)],
        })
    }

    pub fn beside(mut self, other: Self) -> Self {
        self.unqualified.extend(other.unqualified);
        self.aliases.extend(other.aliases);
        self
    }

    pub fn take(&mut self, name: &str) -> Supported<Expr> {
        let position = self.unqualified.iter().position(|(own, _)| own == name).ok_or(SYNTAX)?;
        Ok(self.unqualified.remove(position).1)
    }
}

impl Scope {
    pub fn with(&self, level: Namespace) -> Self {
        let mut scope = self.clone();
        scope.levels.push(Rc::new(level));
        scope
    }

    pub fn column(&self, column: &ColumnRef) -> Supported<Expr> {
        let mut levels = self.levels.iter().rev();
        let mut aliases = levels.clone().flat_map(|level| &level.aliases);
        let only = |columns: &NamedColumns, name: &str| {
            let mut found = columns.iter().filter(|(own, _)| own == name);
            let (_, first) = found.next()?;
            Some(if found.next().is_none() { Ok(first.clone()) } else { Err(SYNTAX) })
        };
        if let [alias, Node { node: Some(NodeEnum::AStar(_)) }] = &column.fields[..] {
            let alias = words(std::slice::from_ref(alias))?[0];
            let table = aliases.find(|(own, ..)| own == alias).and_then(|(_, table, _)| *table);
            let table = table.ok_or(Unsupported("a subquery's row used as one value"))?;
            return Ok(Expr::leaf(Form::WholeRow(table), Kind::Unknown));
        }
        let found = match words(&column.fields)?[..] {
            [name] => levels.find_map(|level| only(&level.unqualified, name)),
            [alias, name] => {
                aliases.find(|(own, ..)| own == alias).and_then(|(.., columns)| only(columns, name))
            }
            _ => None,
        };
        found.unwrap_or(Err(Unsupported("a system column, or a USING column of two types")))
    }

    /// With what it takes from a `WINDOW` clause put in place.
    pub fn window(&self, window: &WindowDef) -> Supported<WindowDef> {
        let find = |name: &str| self.windows.iter().find(|own| own.name == name).ok_or(SYNTAX);
        let mut window = if window.name.is_empty() { window } else { find(&window.name)? }.clone();
        if !window.refname.is_empty() {
            let base = self.window(find(&window.refname)?)?;
            window.partition_clause = base.partition_clause;
            window.order_clause.extend(base.order_clause);
        }
        Ok(window)
    }
}
