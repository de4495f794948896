//! Makes the expressions and operators that rewrites add.

use std::collections::BTreeMap;

use super::{
    algebra::{Expr, Form, JoinKind, Query, Relation, SetOp, SubqueryKind},
    facts::Facts,
    sources::{SourceId, Sources},
    syntax::{ArgRole, Call, CallClass, Name, TypeName},
};
use crate::value::Kind;

/// A bare NULL, which takes the type of what is around it.
pub fn null() -> Expr {
    Expr::leaf(Form::Literal(None, None), Kind::Unknown)
}

pub fn null_of(of: Name, kind: Kind) -> Expr {
    Expr::leaf(Form::Literal(None, Some(TypeName::plain(of))), kind)
}

/// A NULL to put in place of a value that nothing uses.
pub fn blank() -> Expr {
    literal(None, "text", Kind::Unknown)
}

pub fn truth(value: bool) -> Expr {
    Expr::leaf(Form::Literal(Some(value.to_string()), None), Kind::Bool)
}

pub fn number(value: usize) -> Expr {
    Expr::leaf(Form::Literal(Some(value.to_string()), None), Kind::Int)
}

/// A constant of a built-in type.
pub fn literal(text: Option<&str>, of: &str, kind: Kind) -> Expr {
    let of = TypeName::plain(Name::of_builtin(of));
    Expr::leaf(Form::Literal(text.map(String::from), Some(of)), kind)
}

pub fn given(sql: &str) -> Expr {
    Expr::leaf(Form::Given(sql.into()), Kind::Unknown)
}

pub fn unknown(kind: Kind) -> Expr {
    Expr::leaf(Form::Unknown, kind)
}

/// A cast to a built-in type.
pub fn cast(value: Expr, to: &str, kind: Kind) -> Expr {
    let to = TypeName::plain(Name::of_builtin(to));
    Expr::new(Form::Cast { to, exact: Some(kind) }, kind, vec![value])
}

/// A call of a built-in function.
pub fn call(name: &str, class: CallClass, kind: Kind, args: Vec<Expr>) -> Expr {
    let call = Call::new(Name::of_builtin(name), class, vec![ArgRole::Argument; args.len()]);
    Expr::new(Form::Call(Box::new(call)), kind, args)
}

pub fn operation(a: Expr, symbol: &str, b: Expr, kind: Kind) -> Expr {
    Expr::new(Form::Operator(Name::bare(symbol)), kind, vec![a, b])
}

pub fn compared(a: Expr, operator: Name, b: Expr) -> Expr {
    Expr::new(Form::Operator(operator), Kind::Bool, vec![a, b])
}

/// `a = b`, by the equality that the kind of `a` is grouped by, if it has one.
pub fn equal(a: Expr, b: Expr, facts: &Facts) -> Option<Expr> {
    let operator = facts.equality_operator(a.kind)?;
    Some(compared(a, operator, b))
}

pub fn not(test: Expr) -> Expr {
    Expr::new(Form::Not, Kind::Bool, vec![test])
}

pub fn is_null(value: Expr) -> Expr {
    Expr::new(Form::IsNull { negated: false }, Kind::Bool, vec![value])
}

pub fn is_not_null(value: Expr) -> Expr {
    Expr::new(Form::IsNull { negated: true }, Kind::Bool, vec![value])
}

pub fn coalesce(args: Vec<Expr>) -> Expr {
    Expr::new(Form::Coalesce, Kind::common(args.iter().map(|arg| arg.kind)), args)
}

/// A row of these values, as text.
pub fn row_text(values: Vec<Expr>) -> Expr {
    cast(Expr::new(Form::Row, Kind::Unknown, values), "text", Kind::Unknown)
}

pub fn exists(rows: Relation) -> Expr {
    let query = Query { rows, outputs: Vec::new() };
    Expr::leaf(Form::Subquery(SubqueryKind::Exists, Box::new(query)), Kind::Bool)
}

/// No filter is empty, or stands right on another.
pub fn filter(input: Relation, tests: impl IntoIterator<Item = Expr>) -> Relation {
    let (input, mut conjuncts) = match input {
        Relation::Filter { input, conjuncts } => (*input, conjuncts),
        other => (other, Vec::new()),
    };
    conjuncts.extend(tests);
    if conjuncts.is_empty() { input } else { Relation::Filter { input: input.into(), conjuncts } }
}

pub fn join(kind: JoinKind, sides: [Relation; 2], on: Vec<Expr>) -> Relation {
    Relation::Join { kind, sides: Box::new(sides), on }
}

/// Gives a query's outputs as the columns of a source.
pub fn project(id: SourceId, Query { rows, outputs }: Query) -> Relation {
    Relation::Project { id, input: rows.into(), values: outputs }
}

pub fn union_all(id: SourceId, arms: [Query; 2]) -> Relation {
    Relation::SetOp { id, op: SetOp::Union, all: true, arms: Box::new(arms) }
}

/// The query for the columns that this operator computes.
pub fn all_columns(rows: Relation) -> Query {
    Query { outputs: rows.columns(), rows }
}

/// A copy that shares no source with the original, but for those of the queries around it.
pub fn twin(query: &Query, sources: &mut Sources) -> Query {
    let mut twin = query.clone();
    let mut renamed = BTreeMap::new();
    twin.visit_mut(&mut |node| {
        if let Relation::Scan(id)
        | Relation::Values { id, .. }
        | Relation::Function { id, .. }
        | Relation::Project { id, .. }
        | Relation::Aggregate { id, .. }
        | Relation::Window { id, .. }
        | Relation::SetOp { id, .. } = node
        {
            *id = *renamed.entry(*id).or_insert_with(|| sources.add_twin(*id));
        }
    });
    twin.rewrite(&mut |expr| {
        let (source, index) = expr.reference()?;
        let source = *renamed.get(&source)?;
        Some(index.map_or(Expr::leaf(Form::WholeRow(source), expr.kind), |index| {
            Expr::column(source, index, expr.kind)
        }))
    });
    twin
}
