//! Makes one value of the rows of a nest.
//!
//! The innermost loop is left out wherever an arrangement can keep its total from the stream: a
//! count, a sum, or the first few rows in some order. Only the loops around it are run, to fold
//! those totals into one.
//!
//! ```sql
//! SELECT sum(l.amount) FROM orders o JOIN line l ON l.order_id = o.id WHERE o.customer = 7
//! ```
//!
//! This loops over the customer's orders, and adds up a sum that is kept for each. With
//! `l.amount * o.rate` it would have to loop over their lines too.

use super::{
    Flat, UNNAMED_TYPE,
    slots::{
        Finds, LoopDraft, NestDraft, ProbeDraft, SlotDraft, SlotType, Slots, all, case, number,
    },
};
use crate::{
    lists::intern,
    planner::plan::running::{FoldFunction, SortColumn, WhyNotRunning},
    query::{
        algebra::{Expr, Form},
        build::{self, null},
        eval::{Compiler, Type, Value},
        syntax::{ArgRole, Builtin},
    },
    value::Kind,
};

const OTHER: WhyNotRunning = "it has an aggregate other than count, sum, avg, min or max";
const INEXACT: WhyNotRunning = "it sums floats, or values that only Postgres can compute";
const UNORDERED: WhyNotRunning =
    "it has a min or max of values that only Postgres can put in order";

/// The rows of one arm of a `UNION ALL`, or of all if there is none, and a value for each.
type Arm = (NestDraft, Expr);

#[derive(Clone, Copy, PartialEq)]
enum Total {
    Count,
    Sum,
    Extreme { is_greatest: bool },
}

/// Whether the nest has any row.
pub fn exists(mut rows: NestDraft, slots: &mut Slots<'_>) -> Expr {
    while let Some((mut outer, last)) = without_last_loop(&rows, slots) {
        if last.on.is_none() {
            let sums = variant_of(last.probe, Finds::Sums, None, slots);
            outer.tests.push(slots.has_rows(sums));
        }
        rows = outer;
    }
    if rows.loops.is_empty() {
        let is_true = Form::Is { value: Some(true), negated: false };
        return Expr::new(is_true, Kind::Bool, vec![all(rows.tests)]);
    }
    let fold = SlotDraft::Fold(FoldFunction::Exists, vec![(rows, build::truth(true))]);
    slots.declare(fold, SlotType { kind: Kind::Bool, of: Type::Bool, cast: "bool".into() })
}

/// Each arm has the call with its arguments as slots.
pub fn aggregate(arms: Vec<Arm>, slots: &mut Slots<'_>) -> Flat<Expr> {
    let call = arms[0].1.call().ok_or(OTHER)?;
    let (function, is_distinct) = (call.function().ok_or(OTHER)?, call.is_distinct);
    let terms = |term_of: fn(Expr) -> Expr| -> Flat<Vec<Arm>> {
        arms.iter().map(|(rows, call)| Ok((rows.clone(), term(call, term_of)?))).collect()
    };
    let as_it_is = |arg| arg;
    match function {
        Builtin::Min | Builtin::Max => {
            let is_greatest = function == Builtin::Max;
            total(Total::Extreme { is_greatest }, terms(as_it_is)?, slots)
        }
        Builtin::Count if is_distinct => count_distinct(terms(as_it_is)?, slots),
        _ if is_distinct => Err("it has a sum or avg of DISTINCT values"),
        Builtin::Count => {
            let one_unless_null = |arg| case(build::is_not_null(arg), one(), null());
            total(Total::Count, terms(one_unless_null)?, slots)
        }
        Builtin::Sum => total(Total::Sum, terms(as_it_is)?, slots),
        Builtin::Avg => {
            let sum = total(Total::Sum, terms(as_it_is)?, slots)?;
            let count = total(Total::Count, terms(as_it_is)?, slots)?;
            let [sum, count] = [sum, count].map(|own| build::cast(own, "numeric", Kind::Numeric));
            Ok(build::operation(sum, "/", count, Kind::Numeric))
        }
        _ => Err(OTHER),
    }
}

fn one() -> Expr {
    number(Some("1"), Type::Int4)
}

/// What a call takes from each row. It is NULL for a row that its `FILTER` leaves out.
fn term(call: &Expr, term_of: fn(Expr) -> Expr) -> Flat<Expr> {
    let filter = call.args_in(&ArgRole::Filter).next();
    let term = match &call.args[..call.args.len() - usize::from(filter.is_some())] {
        [] => one(),
        [arg] => term_of(arg.clone()),
        _ => return Err(OTHER),
    };
    Ok(filter.into_iter().fold(term, |term, filter| case(filter.clone(), term, null())))
}

/// The evaluator knows the types of numbers best.
fn type_of_terms(arms: &[Arm], slots: &Slots<'_>) -> (Kind, Type) {
    let of = arms.iter().map(|(_, term)| slots.compile(term).1).max().unwrap_or(Type::Other);
    let kind = match of {
        Type::Int2 | Type::Int4 | Type::Int8 => Kind::Int,
        Type::Numeric => Kind::Numeric,
        Type::Bool | Type::Other => Kind::common(arms.iter().map(|(_, term)| term.kind)),
    };
    (kind, of)
}

fn count_distinct(arms: Vec<Arm>, slots: &mut Slots<'_>) -> Flat<Expr> {
    let (kind, _) = type_of_terms(&arms, slots);
    if !kind.is_exact() {
        return Err("it counts DISTINCT values that only Postgres can compare");
    }
    Ok(slots.declare(SlotDraft::Fold(FoldFunction::CountDistinct(kind), arms), SlotType::count()))
}

fn total(total: Total, arms: Vec<Arm>, slots: &mut Slots<'_>) -> Flat<Expr> {
    let (kind, of) = type_of_terms(&arms, slots);
    let (function, sort) = match total {
        Total::Extreme { is_greatest } => {
            kind.is_ordered().then_some(()).ok_or(UNORDERED)?;
            let sort = SlotType::of_value(kind, of, slots.facts).ok_or(UNNAMED_TYPE)?;
            (FoldFunction::Extreme { kind, is_greatest }, sort)
        }
        _ if !of.is_number() => return Err(INEXACT),
        Total::Count => (FoldFunction::Sum, SlotType::count()),
        Total::Sum => (FoldFunction::Sum, SlotType::sum_of(of)),
    };
    let partial = |(rows, term): Arm| {
        kept_total(total, &rows, &term, slots).unwrap_or_else(|| (rows, of_one_row(total, term)))
    };
    let mut arms: Vec<Arm> = arms.into_iter().map(partial).collect();
    let of_no_rows = if total == Total::Count { number(Some("0"), Type::Int8) } else { null() };
    if let [(NestDraft { loops, .. }, _)] = &arms[..]
        && loops.is_empty()
    {
        let (rows, partial) = arms.remove(0);
        let is_as_declared = slots.compile(&partial).1 == sort.of;
        let value =
            if is_as_declared { partial } else { build::cast(partial, &sort.cast, sort.kind) };
        return Ok(case(all(rows.tests), value, of_no_rows));
    }
    let fold = slots.declare(SlotDraft::Fold(function, arms), sort);
    Ok(if total == Total::Count { build::coalesce(vec![fold, of_no_rows]) } else { fold })
}

fn of_one_row(total: Total, term: Expr) -> Expr {
    match total {
        Total::Count if term != one() => {
            case(build::is_not_null(term), one(), number(Some("0"), Type::Int4))
        }
        _ => term,
    }
}

/// The loops around the last, and the total over that one as an arrangement keeps it.
fn kept_total(total: Total, rows: &NestDraft, term: &Expr, slots: &mut Slots<'_>) -> Option<Arm> {
    let (outer, LoopDraft { probe, on }) = without_last_loop(rows, slots)?;
    let term = slots.over_row(term, probe)?;
    if let Total::Extreme { is_greatest } = total {
        let (column, kind) = (term.as_column()?.index, term.kind);
        let order =
            SortColumn { column, kind, is_descending: is_greatest, nulls_first: is_greatest };
        let has_value = build::is_not_null(term);
        let first = variant_of(probe, Finds::First(vec![order]), Some(has_value), slots);
        let value = slots.column(first, column).ok()?;
        return Some((outer, case(all(on.unwrap_or_default()), value, null())));
    }

    let (formula, of) = Compiler::for_row(&term, slots.table_of(probe), slots.facts);
    let of_nulls = formula.evaluate(&|_, _| Some(Value::Null))?;
    let probe = variant_of(probe, Finds::Sums, None, slots);
    let (slot, sort, of_nulls) = match total {
        Total::Sum => (SlotDraft::Sum { probe, term }, SlotType::sum_of(of), of_nulls),
        _ if term == one() => (SlotDraft::Rows { probe }, SlotType::count(), of_nulls),
        _ => {
            let count = Value::whole((of_nulls != Value::Null).into());
            (SlotDraft::Count { probe, term }, SlotType::count(), count)
        }
    };
    let unmatched = number(of_nulls.text().as_deref(), sort.of);
    let value = slots.declare(slot, sort);
    let Some(mut is_matched) = on else { return Some((outer, value)) };
    is_matched.push(slots.has_rows(probe));
    Some((outer, case(all(is_matched), value, unmatched)))
}

/// Splits off the last loop, if each test says the same of all its rows.
pub fn without_last_loop(
    rows: &NestDraft,
    slots: &mut Slots<'_>,
) -> Option<(NestDraft, LoopDraft)> {
    let (last, loops) = rows.loops.split_last()?;
    let mut lifted = |tests: &[Expr]| -> Option<Vec<Expr>> {
        tests.iter().map(|test| slots.same_for_all(test, std::slice::from_ref(last))).collect()
    };
    let on = match &last.on {
        Some(on) => Some(lifted(on)?),
        None => None,
    };
    let outer = NestDraft { tests: lifted(&rows.tests)?, loops: loops.to_vec() };
    Some((outer, LoopDraft { probe: last.probe, on }))
}

/// A probe by the same key, for something else than the rows themselves.
fn variant_of(probe: usize, finds: Finds, test: Option<Expr>, slots: &mut Slots<'_>) -> usize {
    let mut variant = ProbeDraft { finds, is_outer: false, ..slots.probes[probe].clone() };
    variant.filter.extend(test);
    intern(&mut slots.probes, variant)
}
