//! From an expression to a [`Formula`], with the type that Postgres gives it.
//!
//! ```sql
//! quantity * price + length(note)
//! ```
//!
//! The product of two `int4` is an `int4`, and overflows as one. The call is unknown, and so is the
//! sum. A form that the tree does not model is told by its template, such as `abs(_)`.

use super::formula::{Formula, Operation, Type, Value};
use crate::{
    analysis::{
        Comparison, Condition, Operand,
        expr::{Expr, Form},
        tree::Column,
    },
    value::Kind,
};

/// The type is `Other` wherever we do not know it.
pub type Typed = (Formula, Type);

pub struct Compiler<'a> {
    /// The input that a column is.
    pub input: &'a dyn Fn(Column) -> Typed,
    /// `IS DISTINCT FROM`, `NULLIF` and `CASE x WHEN` may hide a user's own operator.
    pub has_own_equality: bool,
}

/// Some forms use an argument twice, so nested ones grow quickly.
const MAX_PARTS: usize = 10_000;
const UNKNOWN: Typed = (Formula::Unknown, Type::Other);

pub fn type_named(name: &str) -> Type {
    match name {
        "smallint" | "int2" => Type::Int2,
        "int" | "integer" | "int4" => Type::Int4,
        "bigint" | "int8" => Type::Int8,
        "numeric" => Type::Numeric,
        "boolean" | "bool" => Type::Bool,
        _ => Type::Other,
    }
}

/// An argument, compiled once.
struct Arg<'a> {
    expr: &'a Expr,
    formula: Formula,
    of: Type,
}

impl Arg<'_> {
    fn formula(&self) -> Formula {
        self.formula.clone()
    }
}

impl Compiler<'_> {
    pub fn compile(&self, expr: &Expr) -> Typed {
        let arg = |expr| {
            let (formula, of) = self.compile(expr);
            Arg { expr, formula, of }
        };
        let args: Vec<Arg<'_>> = expr.args.iter().map(arg).collect();
        let typed = self.try_compile(expr, &args);
        typed.filter(|(formula, _)| formula.parts().count() <= MAX_PARTS).unwrap_or(UNKNOWN)
    }

    fn try_compile(&self, expr: &Expr, args: &[Arg<'_>]) -> Option<Typed> {
        let test = |formula| Some((formula, Type::Bool));
        let each = || args.iter().map(Arg::formula).collect();
        match (&expr.form, args) {
            (Form::Column(column), _) => Some((self.input)(*column)),
            (Form::Literal(text), _) => literal(expr, text.as_deref()),
            (Form::And, _) => test(Formula::Junction { decides: false, parts: each() }),
            (Form::Or, _) => test(Formula::Junction { decides: true, parts: each() }),
            (Form::Not, [arg]) => test(not(true, arg.formula())),
            (Form::Is { value, negated }, [arg]) => test(not(*negated, is(arg.formula(), *value))),
            (Form::IsNull { negated }, [arg]) => {
                // A row IS NULL if all of its fields are.
                let may_be_row = arg.of == Type::Other && arg.expr.kind == Kind::Unknown;
                test(not(*negated, is_null(arg.formula()))).filter(|_| !may_be_row)
            }
            (Form::IsDistinct, [a, b]) => {
                let b_is_null = || is_null(b.formula());
                let one_is_null = choice(is_null(a.formula()), not(true, b_is_null()), b_is_null());
                test(Formula::Coalesce(vec![compare(a, Comparison::NotEqual, b), one_is_null]))
            }
            (Form::Quantified { .. }, _) => test(self.condition(&Condition::of(expr))),
            (Form::Operator(schema, name), _) if schema == "pg_catalog" => operator(name, args),
            (Form::Coalesce, _) => Some((Formula::Coalesce(each()), common_type(args))),
            (Form::Cast | Form::Other, _) => self.spelled(expr, &expr.outline(), args),
            _ => None,
        }
    }

    /// Only a test against a list takes this way, since [`Condition`] knows how those are printed.
    fn condition(&self, condition: &Condition<Column>) -> Formula {
        let each = |parts: &[_]| parts.iter().map(|part| self.condition(part)).collect();
        match condition {
            Condition::All(parts) => Formula::Junction { decides: false, parts: each(parts) },
            Condition::Any(parts) => Formula::Junction { decides: true, parts: each(parts) },
            Condition::Compare(
                Operand::Column { column, kind, .. },
                comparison,
                Operand::Constant { datum, text },
            ) => {
                let item = datum.as_ref().map_or(Value::Null, |_| Value::Text(text.clone().into()));
                let sides = [(self.input)(*column).0, Formula::Constant(item)];
                match kind {
                    // The list may be of the other float.
                    Kind::Float4 | Kind::Float8 => Formula::Unknown,
                    _ => Formula::Compare(*comparison, Box::new(sides), Some([*kind; 2])),
                }
            }
            _ => Formula::Unknown,
        }
    }

    fn spelled(&self, expr: &Expr, outline: &str, args: &[Arg<'_>]) -> Option<Typed> {
        if let (Some(target), [arg]) = (outline.strip_prefix("_::"), args) {
            return cast(expr, arg, target);
        }
        if outline.starts_with("CASE ") {
            return self.case(outline.starts_with("CASE _"), args);
        }
        let of = common_type(args);
        let formula = match (outline, args) {
            _ if !of.is_number() => return None,
            ("abs(_)", [arg]) => {
                let sides = [arg.formula(), Formula::Constant(Value::whole(0))];
                let is_negative = Formula::Compare(Comparison::Less, Box::new(sides), None);
                choice(is_negative, operator("-", args)?.0, arg.formula())
            }
            ("NULLIF(_, _)", [a, b]) if !self.has_own_equality && a.of == of => choice(
                compare(a, Comparison::Equal, b),
                Formula::Constant(Value::Null),
                a.formula(),
            ),
            ("GREATEST(_, _)", [a, b]) => extreme(a, Comparison::Greater, b),
            ("LEAST(_, _)", [a, b]) => extreme(a, Comparison::Less, b),
            ("round(_)" | "round(_, _)", [value, scale @ ..]) if of == Type::Numeric => {
                let scale = match scale.first().map(|scale| &scale.expr.form) {
                    None => 0,
                    Some(Form::Literal(Some(text))) => text.parse::<u8>().ok()?.into(),
                    Some(_) => return None,
                };
                let value = Box::new(value.formula());
                Formula::Round { value, to: of, precision: None, scale: Some(scale) }
            }
            _ => return None,
        };
        Some((formula, of))
    }

    /// Postgres prints an `ELSE` for every `CASE`.
    fn case(&self, has_subject: bool, args: &[Arg<'_>]) -> Option<Typed> {
        let (subject, args) = args.split_at(has_subject.into());
        let (branches, [otherwise]) = args.as_chunks::<2>() else { return None };
        let branch = |[test, result]: &[Arg<'_>; 2]| {
            let test = match subject {
                [_] if self.has_own_equality => Formula::Unknown,
                [subject] => compare(subject, Comparison::Equal, test),
                _ => test.formula(),
            };
            [test, result.formula()]
        };
        let of = common_type(branches.iter().map(|[_, result]| result).chain([otherwise]));
        let otherwise = Box::new(otherwise.formula());
        Some((Formula::Case(branches.iter().map(branch).collect(), otherwise), of))
    }
}

fn operator(name: &str, args: &[Arg<'_>]) -> Option<Typed> {
    if let (Some(comparison), [a, b]) = (Comparison::named(name), args) {
        return Some((compare(a, comparison, b), Type::Bool));
    }
    if let ("~~" | "!~~", [text, pattern]) = (name, args)
        && let (Kind::Text, Form::Literal(Some(pattern))) = (text.expr.kind, &pattern.expr.form)
        && !pattern.contains(['_', '\\'])
    {
        let like = Formula::Like(Box::new(text.formula()), pattern.clone());
        return Some((not(name == "!~~", like), Type::Bool));
    }
    let result = common_type(args);
    let operation = match name {
        _ if !result.is_number() => return None,
        "+" => Operation::Add,
        "-" => Operation::Subtract,
        "*" => Operation::Multiply,
        "/" => Operation::Divide,
        "%" if result != Type::Numeric => Operation::Remainder,
        _ => return None,
    };
    let sides = match args {
        [only] => [Formula::Constant(Value::whole(0)), only.formula()],
        [a, b] => [a.formula(), b.formula()],
        _ => return None,
    };
    Some((Formula::Arithmetic(operation, Box::new(sides), result), result))
}

fn compare(a: &Arg<'_>, comparison: Comparison, b: &Arg<'_>) -> Formula {
    let kinds @ [left, right] = [a.expr.kind, b.expr.kind];
    let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    let kinds = if a.of.is_number() && b.of.is_number() {
        None
    } else if left.compares_with(right) && (left.is_ordered() || is_equality) {
        Some(kinds)
    } else {
        return Formula::Unknown;
    };
    Formula::Compare(comparison, Box::new([a.formula(), b.formula()]), kinds)
}

/// NULL loses, and of two equal values the first wins.
fn extreme(a: &Arg<'_>, wins: Comparison, b: &Arg<'_>) -> Formula {
    choice(compare(b, wins, a), b.formula(), Formula::Coalesce(vec![a.formula(), b.formula()]))
}

fn cast(expr: &Expr, arg: &Arg<'_>, target: &str) -> Option<Typed> {
    let (name, modifiers) = target.split_once('(').unwrap_or((target, ""));
    let to = type_named(name);
    if arg.of == Type::Bool && to == Type::Int4 {
        let [one, zero] = [1, 0].map(|number| Formula::Constant(Value::whole(number)));
        let otherwise = choice(not(true, arg.formula()), zero, Formula::Constant(Value::Null));
        return Some((choice(arg.formula(), one, otherwise), to));
    }
    // A float is only ever compared, and is read from the number's text for that.
    if arg.of.is_number() && expr.form == Form::Cast && expr.kind == Kind::Float8 {
        return Some((arg.formula(), Type::Other));
    }
    if !arg.of.is_number() || !to.is_number() {
        let changes_nothing = expr.form == Form::Cast && expr.kind == arg.expr.kind;
        return (changes_nothing && expr.kind.is_exact()).then(|| (arg.formula(), arg.of));
    }
    let mut modifiers = modifiers.trim_end_matches(')').split_terminator(',');
    let mut next = || modifiers.next().map(|text| text.trim().parse::<u32>()).transpose().ok();
    let (precision, scale) = (next()?, next()?);
    let scale = scale.or((to != Type::Numeric || precision.is_some()).then_some(0));
    Some((Formula::Round { value: Box::new(arg.formula()), to, precision, scale }, to))
}

/// A bare NULL takes the type of the others.
fn common_type<'a>(args: impl IntoIterator<Item = &'a Arg<'a>>) -> Type {
    let typed = args.into_iter().filter(|arg| arg.expr.outline() != "NULL");
    typed.map(|arg| arg.of).max().unwrap_or(Type::Other)
}

fn choice(test: Formula, then: Formula, otherwise: Formula) -> Formula {
    Formula::Case(vec![[test, then]], Box::new(otherwise))
}

fn literal(expr: &Expr, text: Option<&str>) -> Option<Typed> {
    let of = match (expr.outline().strip_prefix("_::"), expr.kind, text) {
        (Some(target), ..) if !expr.args.is_empty() => type_named(target),
        (_, Kind::Int, _) => Type::Int4,
        (_, Kind::Numeric, Some(text)) if text.parse::<i32>().is_ok() => Type::Int4,
        (_, Kind::Numeric, Some(text)) if text.parse::<i64>().is_ok() => Type::Int8,
        (_, Kind::Numeric, _) => Type::Numeric,
        (_, Kind::Bool, _) => Type::Bool,
        _ => Type::Other,
    };
    Some((Formula::Constant(of.read(text)?.into_owned()), of))
}

fn not(is_negated: bool, formula: Formula) -> Formula {
    if is_negated { Formula::Not(Box::new(formula)) } else { formula }
}

fn is_null(formula: Formula) -> Formula {
    Formula::IsNull(Box::new(formula))
}

/// `IS TRUE`, `IS FALSE` or `IS UNKNOWN`.
fn is(formula: Formula, value: Option<bool>) -> Formula {
    let Some(value) = value else { return is_null(formula) };
    Formula::Coalesce(vec![not(!value, formula), Formula::Constant(Value::Bool(false))])
}
