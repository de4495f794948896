//! The side of a comparison that moves with the clock, for any moment.
//!
//! ```sql
//! began + interval '1 hour' < now()
//! ```
//!
//! An index has `began`, and not the sum. So the hour goes over to the other side, and the bound of
//! `began` at the moment `t` is `t - interval '1 hour'`.

use crate::{
    query::{
        algebra::{Expr, Form},
        build::{self, literal},
        syntax::{ArgRole, Builtin, CallClass, Comparison, Name, SqlValue, TypeName},
    },
    value::Kind,
};

/// More than any change of clocks.
const AROUND: [&str; 2] = ["3 hours", "-3 hours"];

#[derive(Clone)]
pub struct TimeBound {
    /// The bound as an expression, in which `Form::Unknown` stands for the moment.
    value: Expr,
    /// The bound stands still and then jumps, as a date does.
    pub is_stepwise: bool,
    /// A value that equals it is on the side of the smaller ones.
    pub includes_itself: bool,
    /// Further bounds have been made from it, for each side of a change of clocks.
    has_twins: bool,
}

impl TimeBound {
    /// The value and the bound of a comparison that has the clock once, on one side.
    pub fn of(comparison: &Expr) -> Option<(&Expr, Self)> {
        let (a, comparison, b) = comparison.comparison()?;
        let mut readings = [(a, comparison, b), (b, comparison.mirrored(), a)].into_iter();
        readings.find_map(|(a, by, b)| Self::of_sides(a, by, b).or_else(|| Self::of_age(a, by, b)))
    }

    fn of_sides<'a>(
        value: &'a Expr,
        comparison: Comparison,
        clock: &Expr,
    ) -> Option<(&'a Expr, Self)> {
        let includes_itself = match comparison {
            Comparison::Less | Comparison::GreaterOrEqual => false,
            Comparison::LessOrEqual | Comparison::Greater => true,
            Comparison::Equal | Comparison::NotEqual => return None,
        };
        let mut is_stepwise = false;
        let bound = at_any_moment(clock, &mut is_stepwise)?;
        (!has_clock(value)).then_some((
            value,
            Self { value: bound, is_stepwise, includes_itself, has_twins: false },
        ))
    }

    /// As in `now() - began > interval '1 hour'`, or the same in seconds.
    fn of_age<'a>(age: &'a Expr, comparison: Comparison, limit: &Expr) -> Option<(&'a Expr, Self)> {
        let limit = is_constant(limit).then(|| limit.clone())?;
        let float = |number: f64| literal(Some(&number.to_string()), "float8", Kind::Float8);
        let in_seconds = |count| computed(count, "*", interval("1 s"));
        let (age, limit) = match in_units(age) {
            Some((age, seconds)) => {
                (age, in_seconds(computed(cast(limit, "float8"), "*", float(seconds))))
            }
            None if limit.kind == Kind::Int => (age, limit),
            // Intervals are compared as if a day had 24 hours, a month 30 days and a year 360. The
            // epoch gives a year five days and a quarter more.
            None => {
                let [seconds, years] =
                    ["epoch", "year"].map(|unit| by_unit("date_part", unit, limit.clone()));
                (age, in_seconds(computed(seconds, "-", computed(float(453_600.0), "*", years))))
            }
        };
        let (a, "-", b) = age.operation()? else { return None };
        let (value, comparison, clock, sign) = match has_clock(a) {
            true => (b, comparison.mirrored(), a, "-"),
            false => (a, comparison, b, "+"),
        };
        let (value, bound) = Self::of_sides(value, comparison, clock)?;
        Some((value, Self { value: computed(bound.value, sign, limit), ..bound }))
    }

    pub fn at(&self, moment: &Expr) -> Expr {
        let mut value = self.value.clone();
        value.rewrite(&mut |part| (part.form == Form::Unknown).then(|| moment.clone()));
        value
    }

    /// For a value without a time zone. One that lies in the hour which a change of clocks skips is
    /// later than some greater ones, so it is looked for in local time.
    pub fn in_local_time(self) -> Vec<Self> {
        if self.has_twins { vec![self] } else { self.with_twins(&|bound| cast(bound, "timestamp")) }
    }

    /// Converted as it is, and as it would be under the clocks before and after.
    fn with_twins(&self, convert: &dyn Fn(Expr) -> Expr) -> Vec<Self> {
        let twin = |by| {
            computed(convert(computed(self.value.clone(), "+", interval(by))), "-", interval(by))
        };
        let all = std::iter::once(convert(self.value.clone())).chain(AROUND.map(twin));
        all.map(|value| Self { value, has_twins: true, ..*self }).collect()
    }

    /// For a value that is a cast of another, or another plus or minus a constant: that other, and
    /// its bounds.
    pub fn passed_through<'a>(&self, value: &'a Expr) -> Option<(&'a Expr, Vec<Self>)> {
        if let Some(inner) = value.cast_from() {
            return Some((inner, vec![self.before_cast(inner.kind, value.kind)?]));
        }
        let (inner, back, constant) = match value.operation()? {
            (inner, "+", constant) | (constant, "+", inner) if is_time(inner) => {
                (inner, "-", constant)
            }
            (inner, "-", constant) if is_time(inner) => (inner, "+", constant),
            _ => return None,
        };
        Some((inner, self.shifted(back, constant, inner.kind == Kind::TimestampTz)?))
    }

    fn before_cast(&self, from: Kind, to: Kind) -> Option<Self> {
        match (from, to) {
            (Kind::Timestamp | Kind::TimestampTz, Kind::Date) => {
                let last = match self.includes_itself {
                    true => self.value.clone(),
                    false => computed(self.value.clone(), "-", interval("1 microsecond")),
                };
                let value = computed(cast(last, "date"), "+", build::number(1));
                Some(Self { value, is_stepwise: true, includes_itself: false, ..*self })
            }
            (Kind::Date | Kind::Timestamp, Kind::Timestamp | Kind::TimestampTz) => {
                Some(self.clone())
            }
            _ => None,
        }
    }

    /// A day has two lengths around a change of clocks, and each gets a bound. So does each of the
    /// up to four days that a month moves to the last of a shorter one.
    fn shifted(&self, sign: &str, constant: &Expr, has_zone: bool) -> Option<Vec<Self>> {
        let of = if has_zone { "timestamptz" } else { "timestamp" };
        let shift = |bound: Expr, by: &Expr| computed(cast(bound, of), sign, by.clone());
        let with = |value: Expr| Self { value, ..*self };
        Some(match Span::of(constant)? {
            Span::Fixed if has_zone => vec![with(shift(self.value.clone(), constant))],
            // Postgres adds the days, by the clocks, and then the hours. So the hours come off first.
            Span::Days if has_zone => {
                let days = by_unit("date_trunc", "day", constant.clone());
                let hours = computed(constant.clone(), "-", days.clone());
                with(shift(self.value.clone(), &hours)).with_twins(&|bound| shift(bound, &days))
            }
            Span::Fixed | Span::Days => self.with_twins(&|bound| shift(bound, constant)),
            Span::Count => {
                let days = computed(constant.clone(), "*", interval("1 day"));
                self.with_twins(&|bound| shift(bound, &days))
            }
            Span::Months => {
                let later = |days: u8| {
                    let days = interval(&format!("{days} days"));
                    self.with_twins(&|bound| computed(shift(bound, constant), "+", days.clone()))
                };
                (0..=3).flat_map(later).collect()
            }
        })
    }
}

fn computed(a: Expr, symbol: &str, b: Expr) -> Expr {
    build::operation(a, symbol, b, Kind::Unknown)
}

fn cast(value: Expr, to: &str) -> Expr {
    build::cast(value, to, Kind::Unknown)
}

fn interval(text: &str) -> Expr {
    literal(Some(text), "interval", Kind::Unknown)
}

fn by_unit(function: &str, unit: &str, of: Expr) -> Expr {
    build::call(
        function,
        CallClass::Pure,
        Kind::Unknown,
        vec![literal(Some(unit), "text", Kind::Text), of],
    )
}

/// A constant duration.
#[derive(Clone, Copy, PartialEq)]
enum Span {
    Fixed,
    Days,
    /// And nothing besides.
    Months,
    /// A number of days.
    Count,
}

impl Span {
    fn of(constant: &Expr) -> Option<Self> {
        if !is_constant(constant) {
            return None;
        } else if constant.kind == Kind::Int {
            return Some(Self::Count);
        }
        let Some(text) = constant.literal() else { return Self::computed(constant) };
        let is_clock_time = |word: &str| word.contains(':') && !word.contains(char::is_alphabetic);
        match text.split(' ').collect::<Vec<_>>()[..] {
            [time] if is_clock_time(time) => Some(Self::Fixed),
            [_, "day" | "days"] | [_, "day" | "days", _] => Some(Self::Days),
            ref words => words.chunks(2).all(is_months).then_some(Self::Months),
        }
    }

    /// Of a multiple of an interval, or a call of `make_interval`.
    fn computed(constant: &Expr) -> Option<Self> {
        if let Some((a, "*", b)) = constant.operation() {
            let is_interval = |factor: &&Expr| matches!(factor.kind, Kind::Other { .. });
            return Self::of([a, b].into_iter().find(is_interval)?)
                .filter(|of| *of != Self::Months);
        }
        let call = constant.call().filter(|call| call.function() == Some(Builtin::MakeInterval))?;
        let span = |slot: &ArgRole| match slot {
            ArgRole::Named(unit) if ["hours", "mins", "secs"].contains(&&**unit) => {
                Some(Self::Fixed)
            }
            ArgRole::Named(unit) if ["weeks", "days"].contains(&&**unit) => Some(Self::Days),
            _ => None,
        };
        let spans = call.slots.iter().map(span).collect::<Option<Vec<_>>>()?;
        Some(if spans.contains(&Self::Days) { Self::Days } else { Self::Fixed })
    }
}

/// Of one part of an interval, as Postgres prints it.
fn is_months(part: &[&str]) -> bool {
    matches!(part, [_, "year" | "years" | "mon" | "mons"])
}

/// For `extract(epoch FROM age) / 60` and the like: the age, and the seconds in one unit.
fn in_units(expr: &Expr) -> Option<(&Expr, f64)> {
    if let Some((seconds, "/", unit)) = expr.operation() {
        let (age, smaller) = in_units(seconds)?;
        let unit =
            unit.literal()?.parse().ok().filter(|unit: &f64| unit.is_normal() && *unit > 0.0)?;
        return Some((age, smaller * unit));
    }
    let [field, age] = &expr.args[..] else { return None };
    let is_epoch = field.literal().is_some_and(|field| field.eq_ignore_ascii_case("epoch"));
    (expr.function() == Some(Builtin::Extract) && is_epoch).then_some((age, 1.0))
}

pub fn is_constant(expr: &Expr) -> bool {
    expr.is_plain() && expr.columns().is_empty()
}

pub fn is_time(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Date | Kind::Timestamp | Kind::TimestampTz)
}

fn has_clock(expr: &Expr) -> bool {
    expr.has(Expr::is_clock)
}

/// With an unknown for the clock. `None` unless it keeps pace with the clock.
fn at_any_moment(expr: &Expr, is_stepwise: &mut bool) -> Option<Expr> {
    if expr.is_clock() {
        let moment = build::unknown(Kind::TimestampTz);
        *is_stepwise |= matches!(expr.form, Form::SqlValue(SqlValue::CurrentDate, _));
        return match expr.form {
            Form::SqlValue(SqlValue::CurrentTimestamp, None | Some(6)) => Some(moment),
            Form::SqlValue(SqlValue::CurrentTimestamp, Some(3)) => {
                let to = TypeName {
                    modifiers: vec!["3".into()],
                    ..TypeName::plain(Name::of_builtin("timestamptz"))
                };
                Some(Expr::new(Form::Cast { to, exact: None }, Kind::TimestampTz, vec![moment]))
            }
            Form::SqlValue(SqlValue::LocalTimestamp, None) => Some(cast(moment, "timestamp")),
            Form::SqlValue(SqlValue::CurrentDate, _) => Some(cast(moment, "date")),
            _ => (expr.function() == Some(Builtin::Now)).then_some(moment),
        };
    }
    let moving = expr.args.iter().position(has_clock)?;
    let symbol = expr.operation().map(|(_, symbol, _)| symbol);
    let keeps_pace = match (symbol, expr.function().filter(|_| expr.args.len() == 2), moving) {
        (Some("+"), ..) | (Some("-"), _, 0) | (_, Some(Builtin::Timezone), 1) => true,
        (_, Some(Builtin::DateTrunc), 1) => {
            *is_stepwise = true;
            expr.args[0].literal().is_some_and(|unit| {
                !unit.to_lowercase().starts_with(['s', 'u']) && !unit.contains("sec")
            })
        }
        _ => {
            *is_stepwise |= expr.kind == Kind::Date;
            expr.cast_from().is_some() && is_time(expr)
        }
    };
    let mut moved = expr.clone();
    moved.args[moving] = at_any_moment(&expr.args[moving], is_stepwise)?;
    let mut others = expr.args.iter().enumerate().filter(|(i, _)| *i != moving);
    (keeps_pace && others.all(|(_, arg)| is_constant(arg) && !is_time(arg))).then_some(moved)
}
