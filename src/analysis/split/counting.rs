//! What follows from a query's comparing a count with a constant.
//!
//! ```sql
//! SELECT count(email) FROM (SELECT email FROM customer WHERE email IS NOT NULL LIMIT 1) one
//! HAVING count(email) = 0
//! ```
//!
//! This only asks whether there is any such customer, and one of them is a proof that there is.

use crate::{
    analysis::{
        Comparison, Facts, Goal,
        expr::{Expr, Form, Sublink},
        tree::{From, Query, Select, SetOp},
    },
    value::Kind,
};

const MAX_WITNESSES: u64 = 1_000;

/// So many of these rows show that the rule holds.
pub struct Proof {
    pub rows: Select,
    pub needed: u64,
    /// The equality by which their one output must differ.
    pub distinct_by: Option<String>,
}

struct CountTest<'a> {
    count: &'a Expr,
    comparison: Comparison,
    constant: u64,
}

impl<'a> CountTest<'a> {
    fn of(conjunct: &'a Expr, root: &'a Select) -> Option<Self> {
        let test = resolved(conjunct, root);
        if let (Form::Not, [inner]) = (&test.form, &test.args[..]) {
            return Self::of(inner, root).map(Self::negated);
        }
        let (a, comparison, b) = test.comparison()?;
        match (comparison, b.literal()) {
            (Comparison::Equal, Some("true")) => return Self::of(a, root),
            (Comparison::Equal, Some("false")) => return Self::of(a, root).map(Self::negated),
            _ => {}
        }
        let (count, comparison, constant) = match (a.literal(), b.literal()) {
            (None, Some(constant)) => (a, comparison, constant),
            (Some(constant), None) => (b, comparison.mirrored(), constant),
            _ => return None,
        };
        let count = resolved(count, root);
        let is_count = count.form == Form::Aggregate && count.outline().starts_with("count(");
        Some(Self { count, comparison, constant: constant.parse().ok().filter(|_| is_count)? })
    }

    fn negated(self) -> Self {
        Self { comparison: self.comparison.negated(), ..self }
    }

    /// The least count from which its answer stays the same, and that answer.
    fn settles_at(&self) -> (u64, bool) {
        let is_strict = matches!(self.comparison, Comparison::Less | Comparison::GreaterOrEqual);
        let answer = self.comparison.holds_of(std::cmp::Ordering::Greater);
        (self.constant.saturating_add(u64::from(!is_strict)), answer)
    }

    /// Whether a larger count can only ever turn its answer to this one.
    fn only_turns(&self, to: bool) -> bool {
        let turns_twice = self.constant > 0
            && matches!(self.comparison, Comparison::Equal | Comparison::NotEqual);
        !turns_twice && self.settles_at().1 == to
    }
}

/// What a subquery's column or value stands for.
fn resolved<'a>(expr: &'a Expr, root: &'a Select) -> &'a Expr {
    let below = match (&expr.form, &expr.args[..]) {
        (Form::Cast, [arg]) if matches!(expr.kind, Kind::Int | Kind::Numeric) => Some(arg),
        (Form::Column(column), _) => match root.find_query(column.source) {
            Some(Query::Select(select)) => select.outputs.get(column.index),
            _ => None,
        },
        (Form::Sublink(Sublink::Value, query), _) if expr.outline() == "_" => match &**query {
            Query::Select(select) => select.outputs.first(),
            _ => None,
        },
        _ => None,
    };
    below.map_or(expr, |below| resolved(below, root))
}

fn conditions(block: &Select) -> impl Iterator<Item = &Expr> {
    let having = block.having.iter().flat_map(|having| match having.form {
        Form::And => &having.args[..],
        _ => std::slice::from_ref(having),
    });
    block.all_conjuncts().chain(having).filter(|condition| condition.literal() != Some("true"))
}

pub fn has_conditions(query: &Select) -> bool {
    query.blocks().into_iter().flat_map(conditions).next().is_some()
}

/// Whether rows that are missing from the one source of this query cannot make it break its goal.
pub fn is_monotone(outer: &Select, goal: Goal) -> bool {
    let blocks = outer.blocks();
    let subtracts = |item: &&From| {
        matches!(item, From::Query { query: Query::SetOp { op: SetOp::Except, .. }, .. })
    };
    let only_adds = |block: &&Select| {
        !block.items().iter().any(subtracts)
            && block.distinct.is_none()
            && block.group.is_empty()
            && !block.late_exprs().any(|expr| expr.has(|form| *form == Form::ReturnsSet))
    };
    let all: Vec<&Expr> = blocks.iter().copied().flat_map(conditions).collect();
    let counts_rows = |test: &CountTest<'_>| test.count.outline() == "count(*)";
    let only_turns = |condition: &Expr, to| {
        CountTest::of(condition, outer).filter(counts_rows).is_some_and(|test| test.only_turns(to))
    };
    match goal {
        _ if !blocks.iter().all(only_adds) => false,
        Goal::AtMost(_) => all.iter().all(|condition| only_turns(condition, true)),
        Goal::AtLeast(bound) => bound == 1 && matches!(all[..], [only] if only_turns(only, false)),
    }
}

pub fn proof(root: &Select, goal: Goal, facts: &Facts) -> Option<Proof> {
    let counting = root.blocks().into_iter().find(|block| !block.meetings().is_empty())?;
    let is_inside = |block: &&Select| counting.blocks().iter().any(|own| own.id == block.id);
    let around: Vec<&Select> =
        root.blocks().into_iter().filter(|block| !is_inside(block)).collect();
    let passes_row_on = |block: &&Select| {
        block.meetings().is_empty()
            && (block.from.is_none() || block.sole_subquery().is_some())
            && !block
                .exprs()
                .any(|expr| expr.has(|form| matches!(form, Form::ReturnsSet | Form::Clock)))
    };
    let tests: Vec<&Expr> =
        around.iter().flat_map(|block| &block.filter).chain(&counting.having).collect();
    let mut spine = std::iter::successors(Some(root), |block| block.sole_subquery());
    let [test] = tests[..] else { return None };
    let is_on_spine = spine.any(|block| block.exprs().any(|own| std::ptr::eq(own, test)));
    let is_total =
        counting.is_grouped() && counting.group.is_empty() && counting.meetings().len() == 1;
    let has_other_sets = counting
        .late_exprs()
        .any(|expr| expr.has(|form| matches!(form, Form::ReturnsSet | Form::Sublink(..))));
    if !is_total || has_other_sets || !around.iter().all(passes_row_on) || !is_on_spine {
        return None;
    }

    let test = CountTest::of(test, root)?;
    let (needed @ 1..=MAX_WITNESSES, answer) = test.settles_at() else { return None };
    let holds = match goal {
        Goal::AtMost(_) => !answer,
        Goal::AtLeast(bound) => answer && bound == 1,
    };
    let (value, is_distinct) = match (&*test.count.outline(), &test.count.args[..]) {
        ("count(*)", _) => (None, false),
        ("count(_)", [value]) => (Some(value), false),
        ("count(DISTINCT _)", [value]) if needed <= 2 => (Some(value), needed == 2),
        _ => return None,
    };
    // A row IS NOT NULL only if none of its fields is, which is not what `count` asks.
    let is_usable = |value: &Expr| value.is_plain() && facts.equality(value.kind).is_some();
    if !holds || !value.is_none_or(is_usable) || (is_distinct && has_limit(counting)) {
        return None;
    }
    let mut rows = Select {
        outputs: value.into_iter().cloned().collect(),
        from: counting.from.clone(),
        filter: counting.filter.clone(),
        ..Select::empty(counting.id)
    };
    if has_limit(counting) {
        drop_limit(&mut rows, value.cloned(), needed)?;
    }
    rows.filter.extend(value.map(is_not_null));
    let distinct_by =
        value.filter(|_| is_distinct).and_then(|value| facts.equality_sql(value.kind));
    Some(Proof { rows, needed, distinct_by })
}

fn has_limit(select: &Select) -> bool {
    select.sole_subquery().is_some_and(|inner| !inner.limit.is_empty() || has_limit(inner))
}

fn is_not_null(value: &Expr) -> Expr {
    let form = Form::IsNull { negated: true };
    Expr::spelled(form, Kind::Bool, ["", "", " IS NOT NULL"], vec![value.clone()])
}

/// Fails unless any rows that the `LIMIT` lets through are all counted, and are enough.
fn drop_limit(select: &mut Select, value: Option<Expr>, needed: u64) -> Option<()> {
    let (Some(From::Query { query: Query::Select(inner), .. }), []) =
        (&mut select.from, &select.filter[..])
    else {
        return None;
    };
    let value = match value {
        Some(value) => Some(value.in_terms_of(inner)?),
        None => None,
    };
    let [limit] = &inner.limit[..] else {
        return inner
            .meetings()
            .is_empty()
            .then_some(())
            .and_then(|()| drop_limit(inner, value, needed));
    };
    let count: u64 = limit.args.first()?.literal()?.parse().ok()?;
    let is_tested = |value: &Expr| {
        inner.filter.iter().any(|test| {
            test.form == Form::IsNull { negated: true } && test.args[0].peeled() == value.peeled()
        })
    };
    let is_enough = limit.outline() == "LIMIT _"
        && count >= needed
        && value.is_none_or(|value| is_tested(&value));
    is_enough.then(|| {
        inner.limit.clear();
        if inner.distinct.is_none() {
            inner
                .order
                .retain(|by| by.has(|form| matches!(form, Form::Aggregate | Form::ReturnsSet)));
        }
    })
}
