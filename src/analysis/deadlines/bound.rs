//! The side of a comparison that moves with the clock, as SQL for any moment.
//!
//! ```sql
//! began + interval '1 hour' < now()
//! ```
//!
//! An index has `began`, and not the sum. So the hour goes over to the other side, and the bound of
//! `began` at the moment `t` is `t - interval '1 hour'`.

use crate::{
    analysis::{
        Comparison,
        expr::{Expr, Form},
        print::Printer,
    },
    value::Kind,
};

/// Stands for the moment. No query can have this character.
const MOMENT: &str = "\0";
/// More than any change of clocks.
const AROUND: [&str; 2] = ["interval '3 hours'", "interval '-3 hours'"];

#[derive(Clone)]
pub struct Bound {
    sql: String,
    /// It stands still and then jumps, as a date does.
    pub is_stepwise: bool,
    /// A value that equals it is on the side of the smaller ones.
    pub includes_itself: bool,
    /// It has been given a twin for each side of a change of clocks.
    has_twins: bool,
}

impl Bound {
    /// The value and the bound of a comparison that has the clock once, on one side.
    pub fn of<'a>(comparison: &'a Expr, printer: &Printer<'_>) -> Option<(&'a Expr, Self)> {
        let (a, comparison, b) = comparison.comparison()?;
        [(a, comparison, b), (b, comparison.mirrored(), a)].into_iter().find_map(
            |(a, comparison, b)| {
                Self::of_sides(a, comparison, b, printer)
                    .or_else(|| Self::of_age(a, comparison, b, printer))
            },
        )
    }

    fn of_sides<'a>(
        value: &'a Expr,
        comparison: Comparison,
        clock: &Expr,
        printer: &Printer<'_>,
    ) -> Option<(&'a Expr, Self)> {
        let includes_itself = match comparison {
            Comparison::Less | Comparison::GreaterOrEqual => false,
            Comparison::LessOrEqual | Comparison::Greater => true,
            Comparison::Equal | Comparison::NotEqual => return None,
        };
        let mut is_stepwise = false;
        let sql = printer.operand(&at_any_moment(clock, &mut is_stepwise)?);
        (!has_clock(value))
            .then_some((value, Self { sql, is_stepwise, includes_itself, has_twins: false }))
    }

    /// As in `now() - began > interval '1 hour'`, or the same in seconds.
    fn of_age<'a>(
        age: &'a Expr,
        comparison: Comparison,
        limit: &Expr,
        printer: &Printer<'_>,
    ) -> Option<(&'a Expr, Self)> {
        let sql = Some(printer.operand(limit)).filter(|_| is_constant(limit))?;
        let (age, limit) = match in_units(age) {
            Some((age, seconds)) => (age, format!("{sql}::float8 * {seconds} * interval '1 s'")),
            None if limit.kind == Kind::Int => (age, sql),
            // Intervals are compared as if a day had 24 hours, a month 30 days and a year 360. The
            // epoch gives a year five days and a quarter more.
            None => {
                let [seconds, years] =
                    ["epoch", "year"].map(|unit| format!("pg_catalog.date_part('{unit}', {sql})"));
                (age, format!("({seconds} - 453600 * {years}) * interval '1 s'"))
            }
        };
        let (a, "-", b) = operation(age)? else { return None };
        let (value, comparison, clock, sign) = match has_clock(a) {
            true => (b, comparison.mirrored(), a, "-"),
            false => (a, comparison, b, "+"),
        };
        let (value, bound) = Self::of_sides(value, comparison, clock, printer)?;
        Some((value, Self { sql: format!("({} {sign} {limit})", bound.sql), ..bound }))
    }

    pub fn at(&self, moment: &str) -> String {
        self.sql.replace(MOMENT, moment)
    }

    /// For a value without a time zone. One that lies in the hour which a change of clocks skips is
    /// later than some greater ones, so it is looked for in local time.
    pub fn in_local_time(self) -> Vec<Self> {
        if self.has_twins { vec![self] } else { self.with_twins("timestamp", "") }
    }

    /// Cast and shifted: as it is, and as it would be under the clocks before and after.
    fn with_twins(&self, cast: &str, shift: &str) -> Vec<Self> {
        let bound = &self.sql;
        let twins = AROUND.map(|by| format!("(({bound} + {by})::{cast} {shift} - {by})"));
        let all = std::iter::once(format!("({bound}::{cast} {shift})")).chain(twins);
        all.map(|sql| Self { sql, has_twins: true, ..*self }).collect()
    }

    /// For a value that is a cast of another, or another plus or minus a constant: that other, and
    /// its bounds. A day has two lengths around a change of clocks, and each gets a bound. So does
    /// each of the up to four days that a month moves to the last of a shorter one.
    pub fn passed_through<'a>(
        &self,
        value: &'a Expr,
        printer: &Printer<'_>,
    ) -> Option<(&'a Expr, Vec<Self>)> {
        let bound = &self.sql;
        if let (Form::Cast, [inner]) = (&value.form, &value.args[..]) {
            let bound = match (inner.kind, value.kind) {
                (Kind::Timestamp | Kind::TimestampTz, Kind::Date) => {
                    let last =
                        if self.includes_itself { "" } else { " - interval '1 microsecond'" };
                    let sql = format!("(({bound}{last})::date + 1)");
                    Self { sql, is_stepwise: true, includes_itself: false, ..*self }
                }
                (Kind::Date | Kind::Timestamp, Kind::Timestamp | Kind::TimestampTz) => self.clone(),
                _ => return None,
            };
            return Some((inner, vec![bound]));
        }
        let (inner, back, constant) = match operation(value)? {
            (inner, "+", constant) | (constant, "+", inner) if is_time(inner) => {
                (inner, "-", constant)
            }
            (inner, "-", constant) if is_time(inner) => (inner, "+", constant),
            _ => return None,
        };
        let span = Span::of(constant)?;
        let unit = if span == Span::Count { " * interval '1 day'" } else { "" };
        let mut by = printer.operand(constant);
        let mut start = self.clone();
        // Postgres adds the days, by the clocks, and then the hours. So the hours come off first.
        if span == Span::Days && inner.kind == Kind::TimestampTz {
            let days = format!("pg_catalog.date_trunc('day', {by})");
            start.sql = format!("({bound}::timestamptz {back} ({by} - {days}))");
            by = days;
        }
        let shift = format!("{back} {by}{unit}");
        let cast = if inner.kind == Kind::TimestampTz { "timestamptz" } else { "timestamp" };
        let days_clamped = if span == Span::Months { 3 } else { 0 };
        let mut bounds = Vec::new();
        for days in 0..=days_clamped {
            let shift =
                if days == 0 { shift.clone() } else { format!("{shift} + interval '{days} days'") };
            if span == Span::Fixed && inner.kind == Kind::TimestampTz {
                bounds.push(Self { sql: format!("({bound}::{cast} {shift})"), ..*self });
            } else {
                bounds.extend(start.with_twins(cast, &shift));
            }
        }
        Some((inner, bounds))
    }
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
        if let Some((a, "*", b)) = operation(constant) {
            let is_interval = |factor: &&Expr| matches!(factor.kind, Kind::Other { .. });
            return Self::of([a, b].into_iter().find(is_interval)?)
                .filter(|of| *of != Self::Months);
        }
        let call = name_and_arguments(constant);
        let units = call.strip_prefix("make_interval(")?.strip_suffix(')')?.split(", ");
        let span = |unit: &str| match unit.split(' ').next()? {
            "hours" | "mins" | "secs" => Some(Self::Fixed),
            "weeks" | "days" => Some(Self::Days),
            _ => None,
        };
        let spans = units.map(span).collect::<Option<Vec<_>>>()?;
        Some(if spans.contains(&Self::Days) { Self::Days } else { Self::Fixed })
    }
}

/// Of one part of an interval, as Postgres prints it.
fn is_months(part: &[&str]) -> bool {
    matches!(part, [_, "year" | "years" | "mon" | "mons"])
}

/// For `extract(epoch FROM age) / 60` and the like: the age, and the seconds in one unit.
fn in_units(expr: &Expr) -> Option<(&Expr, f64)> {
    if let Some((seconds, "/", unit)) = operation(expr) {
        let (age, smaller) = in_units(seconds)?;
        let unit =
            unit.literal()?.parse().ok().filter(|unit: &f64| unit.is_normal() && *unit > 0.0)?;
        return Some((age, smaller * unit));
    }
    let call = name_and_arguments(expr);
    let is_field = call.starts_with("extract") || call.starts_with("date_part(");
    let is_epoch = call.contains("epoch") || expr.args.first()?.literal() == Some("epoch");
    (is_field && is_epoch).then_some((expr.args.last()?, 1.0))
}

/// Its outline, in one spelling.
fn name_and_arguments(expr: &Expr) -> String {
    expr.outline().trim_start_matches("pg_catalog.").replace('"', "").to_lowercase()
}

pub fn is_constant(expr: &Expr) -> bool {
    expr.is_plain() && expr.columns().is_empty()
}

pub fn is_time(expr: &Expr) -> bool {
    matches!(expr.kind, Kind::Date | Kind::Timestamp | Kind::TimestampTz)
}

fn has_clock(expr: &Expr) -> bool {
    expr.has(|form| *form == Form::Clock)
}

fn operation(expr: &Expr) -> Option<(&Expr, &str, &Expr)> {
    match (&expr.form, &expr.args[..]) {
        (Form::Operator(schema, name), [a, b]) if schema == "pg_catalog" => Some((a, name, b)),
        _ => None,
    }
}

/// With [`MOMENT`] for the clock. `None` unless it keeps pace with the clock.
fn at_any_moment(expr: &Expr, is_stepwise: &mut bool) -> Option<Expr> {
    let outline = name_and_arguments(expr);
    if expr.form == Form::Clock {
        *is_stepwise |= outline == "current_date";
        let cast = match &*outline {
            "now()"
            | "current_timestamp"
            | "current_timestamp(6)"
            | "transaction_timestamp()"
            | "statement_timestamp()"
            | "clock_timestamp()" => "",
            "current_timestamp(3)" => "::timestamptz(3)",
            "localtimestamp" => "::timestamp",
            "current_date" => "::date",
            _ => return None,
        };
        return Some(Expr::verbatim(&format!("{MOMENT}{cast}"), Kind::Unknown));
    }
    let moving = expr.args.iter().position(has_clock)?;
    let keeps_pace = match (operation(expr).map(|(_, name, _)| name), &*outline, moving) {
        (Some("+"), ..) | (Some("-"), _, 0) | (_, "timezone(_, _)", 1) => true,
        (_, "date_trunc(_, _)", 1) => {
            *is_stepwise = true;
            expr.args[0].literal().is_some_and(|unit| {
                !unit.to_lowercase().starts_with(['s', 'u']) && !unit.contains("sec")
            })
        }
        _ => {
            *is_stepwise |= expr.kind == Kind::Date;
            expr.form == Form::Cast && is_time(expr)
        }
    };
    let mut moved = expr.clone();
    moved.args[moving] = at_any_moment(&expr.args[moving], is_stepwise)?;
    let mut others = expr.args.iter().enumerate().filter(|(i, _)| *i != moving);
    (keeps_pace && others.all(|(_, arg)| is_constant(arg) && !is_time(arg))).then_some(moved)
}
