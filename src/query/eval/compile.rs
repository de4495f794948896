//! From an expression to a [`Formula`], with the type that Postgres gives it.
//!
//! ```sql
//! quantity * price + length(note)
//! ```
//!
//! The product of two `int4` is an `int4`, and overflows as one. The call is unknown, and so is the
//! sum.

use super::{
    formula::{Formula, Operand},
    scalar::{Operation, Type, Value},
};
use crate::{
    order::Oid,
    query::{
        algebra::{Expr, Form},
        build,
        facts::{Facts, Table},
        sources::Column,
        syntax::{Builtin, Comparison, TypeName},
    },
    value::Kind,
};

/// The type is `Other` wherever we do not know it.
pub type Typed = (Formula, Type);

pub struct Compiler<'a> {
    /// The formula for a column.
    pub column: &'a dyn Fn(Column) -> Typed,
    pub facts: &'a Facts,
}

/// Some forms use an argument twice, so nested ones would grow quickly.
const MAX_PARTS_COPIED: usize = 1_000;
const UNKNOWN: Typed = (Formula::Unknown, Type::Other);

pub fn column_type(table: &Table, column: usize, facts: &Facts) -> Type {
    type_of(table.columns[column].type_oid, facts)
}

/// The formula that reads the input at this position.
pub fn column_input(index: usize, of: Type) -> Typed {
    (Formula::Operand(Operand::Column(index), of), of)
}

fn type_of(oid: Oid, facts: &Facts) -> Type {
    let builtin = facts.base_type(oid).filter(|base| base.schema == "pg_catalog");
    builtin.map_or(Type::Other, |base| Type::named(&base.name))
}

fn type_named(of: &TypeName) -> Type {
    of.name.builtin().filter(|_| !of.is_array).map_or(Type::Other, Type::named)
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

    fn is_null(&self) -> Formula {
        // A row IS NULL if all of its fields are.
        let may_be_row = self.of == Type::Other && self.expr.kind == Kind::Unknown;
        if may_be_row { Formula::Unknown } else { Formula::IsNull(self.formula().into()) }
    }
}

impl Compiler<'_> {
    /// For an expression that has no columns but those of this table. They are its inputs.
    pub fn for_row(expr: &Expr, table: &Table, facts: &Facts) -> Typed {
        let column = |Column { index, .. }| column_input(index, column_type(table, index, facts));
        Compiler { column: &column, facts }.compile(expr)
    }

    pub fn compile(&self, expr: &Expr) -> Typed {
        let args: Vec<Arg<'_>> = expr.args.iter().map(|arg| self.arg(arg)).collect();
        self.try_compile(expr, &args).unwrap_or(UNKNOWN)
    }

    /// Like [`Self::compile`], for a value that something is looked up by.
    pub fn compile_key(&self, expr: &Expr) -> Formula {
        match expr.case_change().filter(|_| self.facts.changes_case_plainly()) {
            Some((case, text)) => Formula::InCase(self.compile(text).0.into(), case),
            None => self.compile(expr).0,
        }
    }

    fn arg<'e>(&self, expr: &'e Expr) -> Arg<'e> {
        let (formula, of) = self.compile(expr);
        Arg { expr, formula, of }
    }

    fn try_compile(&self, expr: &Expr, args: &[Arg<'_>]) -> Option<Typed> {
        let test = |formula| Some((formula, Type::Bool));
        let each = || args.iter().map(Arg::formula).collect();
        match (&expr.form, args) {
            (Form::Column(column), _) => Some((self.column)(*column)),
            (Form::Param(index), _) => {
                let of = type_of(self.facts.params[*index], self.facts);
                Some((Formula::Operand(Operand::Param(*index), of), of))
            }
            (Form::Literal(text, of), _) => literal(text.as_deref(), of.as_ref(), expr.kind),
            (Form::And | Form::AllInTurn, _) => test(Formula::All(each())),
            (Form::Or, _) => test(Formula::Any(each())),
            (Form::Not, [arg]) => test(not(true, arg.formula())),
            (Form::Is { value, negated }, [arg]) => {
                test(not(*negated, Formula::Is(arg.formula().into(), *value)))
            }
            (Form::IsNull { negated }, [arg]) => test(not(*negated, arg.is_null())),
            (Form::Operator(name), _) => self.operator(name.builtin()?, args),
            (Form::Coalesce, _) => Some((Formula::Coalesce(each()), common_type(args))),
            (Form::Case { has_subject: false }, _) => case(args, &|test| test.formula()),
            (Form::Cast { to, .. }, [arg]) if arg.of != Type::Bool => cast(expr, arg, to),
            _ if args.iter().take(1).all(is_small) && self.is_builtin(&expr.form) => {
                self.with_copies(expr, args)
            }
            _ => None,
        }
    }

    /// `IS DISTINCT FROM`, `NULLIF` and `CASE x WHEN` print no operator, and so may hide a user's
    /// own `=`.
    fn is_builtin(&self, form: &Form) -> bool {
        let hides_equality = matches!(form, Form::IsDistinct | Form::NullIf | Form::Case { .. });
        !(hides_equality && self.facts.has_own_equality())
    }

    /// The forms that use an argument more than once.
    fn with_copies(&self, expr: &Expr, args: &[Arg<'_>]) -> Option<Typed> {
        let of = common_type(args);
        let formula = match (&expr.form, args) {
            (Form::Quantified { operator, all }, [tested, array]) => {
                let comparison = Comparison::named(operator.builtin()?)?;
                let with = |element| self.compare(tested, comparison, &self.arg(element));
                let each = elements(array.expr)?.iter().map(with).collect();
                return Some((
                    if *all { Formula::All(each) } else { Formula::Any(each) },
                    Type::Bool,
                ));
            }
            (Form::Case { .. }, [subject, rest @ ..]) => {
                return case(rest, &|value| self.compare(subject, Comparison::Equal, value));
            }
            _ if !args.iter().all(is_small) => return None,
            (Form::IsDistinct, [a, b]) => {
                let differ = self.compare(a, Comparison::NotEqual, b);
                let only_null = |a: &Arg<'_>, b: &Arg<'_>| {
                    Formula::All(vec![a.is_null(), not(true, b.is_null())])
                };
                let ways =
                    [Formula::Is(differ.into(), Some(true)), only_null(a, b), only_null(b, a)];
                return Some((Formula::Any(ways.into()), Type::Bool));
            }
            (Form::Cast { to, .. }, [arg]) if type_named(to) == Type::Int4 => {
                let [one, zero] = [1, 0].map(|number| Formula::constant(Value::whole(number)));
                let otherwise =
                    choice(not(true, arg.formula()), zero, Formula::constant(Value::Null));
                return Some((choice(arg.formula(), one, otherwise), Type::Int4));
            }
            (Form::Cast { to, .. }, [arg]) => return cast(expr, arg, to),
            _ if !of.is_number() => return None,
            (Form::NullIf, [a, b]) if a.of == of => {
                let are_equal = self.compare(a, Comparison::Equal, b);
                choice(are_equal, Formula::constant(Value::Null), a.formula())
            }
            // NULL loses, and of two equal values the first wins.
            (Form::Extreme { is_greatest }, [a, b]) => {
                let wins = if *is_greatest { Comparison::Greater } else { Comparison::Less };
                let either = Formula::Coalesce(vec![a.formula(), b.formula()]);
                choice(self.compare(b, wins, a), b.formula(), either)
            }
            (Form::Call(call), _) if call.is_simple() => self.call(call.function()?, args, of)?,
            _ => return None,
        };
        Some((formula, of))
    }

    fn call(&self, function: Builtin, args: &[Arg<'_>], of: Type) -> Option<Formula> {
        match (function, args) {
            (Builtin::Abs, [arg]) => {
                let sides = [arg.formula(), Formula::constant(Value::whole(0))];
                let is_negative = Formula::Compare(Comparison::Less, sides.into(), None);
                Some(choice(is_negative, self.operator("-", args)?.0, arg.formula()))
            }
            (Builtin::Round, [value, scale @ ..]) if of == Type::Numeric => {
                let scale = match scale.first().map(|scale| &scale.expr.form) {
                    None => 0,
                    Some(Form::Literal(Some(text), _)) => text.parse::<u8>().ok()?.into(),
                    Some(_) => return None,
                };
                let value = value.formula().into();
                Some(Formula::Round { value, to: of, precision: None, scale })
            }
            _ => None,
        }
    }

    fn operator(&self, symbol: &str, args: &[Arg<'_>]) -> Option<Typed> {
        if let (Some(comparison), [a, b]) = (Comparison::named(symbol), args) {
            return Some((self.compare(a, comparison, b), Type::Bool));
        }
        if let ("~~" | "!~~", [text, pattern]) = (symbol, args)
            && let (Kind::Text, Form::Literal(Some(pattern), _)) =
                (text.expr.kind, &pattern.expr.form)
            && !pattern.contains(['_', '\\'])
        {
            let like = Formula::Like(text.formula().into(), pattern.clone());
            return Some((not(symbol == "!~~", like), Type::Bool));
        }
        let result = common_type(args);
        let operation = match symbol {
            _ if !result.is_number() => return None,
            "+" => Operation::Add,
            "-" => Operation::Subtract,
            "*" => Operation::Multiply,
            "/" => Operation::Divide,
            "%" if result != Type::Numeric => Operation::Remainder,
            _ => return None,
        };
        let sides = match args {
            [only] => [Formula::constant(Value::whole(0)), only.formula()],
            [a, b] => [a.formula(), b.formula()],
            _ => return None,
        };
        Some((Formula::Arithmetic(operation, sides.into(), result), result))
    }

    fn compare(&self, a: &Arg<'_>, comparison: Comparison, b: &Arg<'_>) -> Formula {
        if a.of.is_number() && b.of.is_number() && !(a.formula.is_leaf() && b.formula.is_leaf()) {
            return Formula::Compare(comparison, [a.formula(), b.formula()].into(), None);
        }
        let [(a, left), (b, right)] = [a, b].map(|side| match side.expr.cast_from() {
            _ if a.of.is_number() && b.of.is_number() => (
                side.formula(),
                if a.of.max(b.of) == Type::Numeric { Kind::Numeric } else { Kind::Int },
            ),
            // A cast that widens a value is the same as reading its text as the wider kind.
            Some(from) if let Some(kind) = from.kind.read_for_cast(side.expr.kind) => {
                (self.compile(from).0, kind)
            }
            _ => (side.formula(), side.expr.kind),
        });
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        match (a.read_as(left), b.read_as(right)) {
            (Some(a), Some(b))
                if left.compares_with(right) && (left.is_ordered() || is_equality) =>
            {
                Formula::Compare(comparison, [a, b].into(), Some([left, right]))
            }
            _ => Formula::Unknown,
        }
    }
}

fn is_small(arg: &Arg<'_>) -> bool {
    arg.formula.parts().nth(MAX_PARTS_COPIED).is_none()
}

/// `test` gives the formula for what follows a `WHEN`.
fn case(args: &[Arg<'_>], test: &dyn Fn(&Arg<'_>) -> Formula) -> Option<Typed> {
    let (branches, [otherwise]) = args.as_chunks::<2>() else { return None };
    let of = common_type(branches.iter().map(|[_, result]| result).chain([otherwise]));
    let branches = branches.iter().map(|[when, result]| [test(when), result.formula()]);
    Some((Formula::Case(branches.collect(), otherwise.formula().into()), of))
}

fn cast(expr: &Expr, arg: &Arg<'_>, target: &TypeName) -> Option<Typed> {
    let to = type_named(target);
    let is_exact = expr.cast_from().is_some();
    // A float is only ever compared, and is read from the number's text for that.
    if arg.of.is_number() && is_exact && expr.kind == Kind::Float8 {
        return Some((arg.formula(), Type::Other));
    }
    if !arg.of.is_number() || !to.is_number() {
        let changes_nothing = is_exact && expr.kind == arg.expr.kind && expr.kind.is_exact();
        return changes_nothing.then(|| (arg.formula(), arg.of));
    }
    if to >= arg.of && target.modifiers.is_empty() {
        return Some((arg.formula(), to));
    }
    let modifier = |at: usize| target.modifiers.get(at).map(|text| text.parse::<u32>()).transpose();
    let (precision, scale) = (modifier(0).ok()?, modifier(1).ok()?);
    let scale = scale.unwrap_or(0);
    Some((Formula::Round { value: arg.formula().into(), to, precision, scale }, to))
}

/// The elements of an array that is written out, either as `ARRAY[…]` or as a literal without
/// quotes inside.
fn elements(array: &Expr) -> Option<Vec<Expr>> {
    let (Form::Cast { to, exact: Some(kind) }, [inner]) = (&array.form, &array.args[..]) else {
        return (array.form == Form::Array).then(|| array.args.clone());
    };
    let Form::Literal(Some(text), None) = &inner.form else {
        return elements(inner).filter(|all| all.iter().all(|element| element.kind == *kind));
    };
    let items = text.strip_prefix('{')?.strip_suffix('}')?;
    let of = TypeName::plain(to.name.clone());
    let element = |item: &str| {
        Expr::leaf(Form::Literal((item != "NULL").then(|| item.into()), Some(of.clone())), *kind)
    };
    (!items.contains(['"', '\\', '{'])).then(|| items.split_terminator(',').map(element).collect())
}

/// A bare NULL takes the type of the others.
fn common_type<'a>(args: impl IntoIterator<Item = &'a Arg<'a>>) -> Type {
    let typed = args.into_iter().filter(|arg| *arg.expr != build::null());
    typed.map(|arg| arg.of).max().unwrap_or(Type::Other)
}

fn choice(test: Formula, then: Formula, otherwise: Formula) -> Formula {
    Formula::Case(vec![[test, then]], otherwise.into())
}

fn literal(text: Option<&str>, of: Option<&TypeName>, kind: Kind) -> Option<Typed> {
    let of = match (of, kind, text) {
        (Some(of), ..) => type_named(of),
        (_, Kind::Int, _) => Type::Int4,
        (_, Kind::Numeric, Some(text)) if text.parse::<i32>().is_ok() => Type::Int4,
        (_, Kind::Numeric, Some(text)) if text.parse::<i64>().is_ok() => Type::Int8,
        (_, Kind::Numeric, _) => Type::Numeric,
        (_, Kind::Bool, _) => Type::Bool,
        _ => Type::Other,
    };
    Some((Formula::constant(of.read(text)?.into_owned()), of))
}

fn not(is_negated: bool, formula: Formula) -> Formula {
    if is_negated { Formula::Not(formula.into()) } else { formula }
}
