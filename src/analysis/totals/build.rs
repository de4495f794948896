//! The expressions that flattening adds. Each can be both printed and compiled.
//!
//! ```sql
//! CASE WHEN accounts > 0 THEN balance ELSE NULL END
//! ```

use super::Type;
use crate::{
    analysis::{
        Comparison,
        expr::{Expr, Form, Piece},
    },
    quote,
    value::Kind,
};

/// The outline has `_` for each argument.
pub fn spelled(form: Form, kind: Kind, outline: &str, args: Vec<Expr>) -> Expr {
    let mut template = Vec::new();
    for (at, text) in outline.split('_').enumerate() {
        template.extend(at.checked_sub(1).map(Piece::Arg));
        template.push(Piece::Text(text.into()));
    }
    Expr { form, args, kind, template }
}

pub fn null() -> Expr {
    spelled(Form::Literal(None), Kind::Unknown, "NULL", Vec::new())
}

pub fn literal(number: Option<&str>, of: Type) -> Expr {
    let (kind, outline) = match of {
        Type::Int4 => (Kind::Int, "_::int4"),
        Type::Int8 => (Kind::Int, "_::int8"),
        _ => (Kind::Numeric, "_::numeric"),
    };
    let text =
        number.map_or_else(null, |text| Expr::verbatim(&quote::literal(text), Kind::Unknown));
    spelled(Form::Literal(number.map(String::from)), kind, outline, vec![text])
}

pub fn compared(a: Expr, operator: &str, b: Expr) -> Expr {
    let form = Form::Operator("pg_catalog".into(), operator.into());
    spelled(form, Kind::Bool, &format!("_ {operator} _"), vec![a, b])
}

pub fn case(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    if test == all(Vec::new()) {
        return then;
    }
    spelled(Form::Other, then.kind, "CASE WHEN _ THEN _ ELSE _ END", vec![test, then, otherwise])
}

/// True if all are. It is printed as a `CASE`, which Postgres evaluates in order. Plain
/// tests go first, as they do in the query itself, where they may guard a division.
pub fn all(mut tests: Vec<Expr>) -> Expr {
    if tests.len() == 1 {
        return tests.remove(0);
    }
    tests.sort_by_key(|test| test.parts().into_iter().any(may_fail));
    let outline =
        format!("{}true{}", "CASE WHEN _ THEN ".repeat(tests.len()), " END".repeat(tests.len()));
    spelled(Form::And, Kind::Bool, &outline, tests)
}

fn may_fail(part: &Expr) -> bool {
    match &part.form {
        Form::Operator(_, name) => Comparison::named(name).is_none(),
        Form::Other => !part.args.is_empty() && !part.outline().starts_with("CASE "),
        _ => false,
    }
}

pub fn any(tests: Vec<Expr>) -> Expr {
    Expr::spelled(Form::Or, Kind::Bool, ["", " OR ", ""], tests)
}
