//! An expression with its names resolved.
//!
//! Only the forms that analysis reasons about are modelled. Any other is a template with holes for
//! its arguments, so it can be searched and printed without being understood.
//!
//! ```sql
//! SELECT * FROM customer WHERE lower(email) = 'a@x'
//! ```
//!
//! The `=` is a [`Form::Operator`] and `email` a [`Form::Column`]. The call is the template
//! `lower(…)`.

use super::{
    condition::Comparison,
    facts::Facts,
    tree::{Column, Query, Select, SourceId},
};
use crate::value::Kind;

#[derive(Clone, PartialEq)]
pub struct Expr {
    pub form: Form,
    pub args: Vec<Expr>,
    pub kind: Kind,
    pub template: Vec<Piece>,
}

#[derive(Clone, PartialEq)]
pub enum Piece {
    Text(String),
    Arg(usize),
    Subquery,
}

#[derive(Clone, PartialEq)]
pub enum Form {
    Column(Column),
    WholeRow(SourceId),
    /// Its argument is an expression inside this subquery, which does not output it yet.
    Inside(SourceId),
    Literal(Option<String>),
    Param(usize),
    /// A cast with no modifier and to no domain.
    Cast,
    /// Such a cast to an array of this kind.
    ArrayCast(Kind),
    /// An operator by schema and name.
    Operator(String, String),
    /// A built-in operator with `ANY` or `ALL` over an array.
    Quantified {
        operator: String,
        all: bool,
    },
    IsDistinct,
    Array,
    And,
    Or,
    Not,
    IsNull {
        negated: bool,
    },
    Is {
        value: Option<bool>,
        negated: bool,
    },
    Coalesce,
    Aggregate,
    /// Its first `partition` arguments are those of `PARTITION BY`.
    Window {
        partition: usize,
    },
    ReturnsSet,
    Clock,
    Sublink(Sublink, Box<Query>),
    Other,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sublink {
    Exists,
    Any,
    All,
    Value,
}

impl Expr {
    pub fn leaf(form: Form, kind: Kind) -> Self {
        Self { form, args: Vec::new(), kind, template: Vec::new() }
    }

    pub fn column(source: SourceId, index: usize, kind: Kind) -> Self {
        Self::leaf(Form::Column(Column { source, index }), kind)
    }

    /// Arguments with text before, between and after them.
    pub fn spelled(
        form: Form,
        kind: Kind,
        [before, between, after]: [&str; 3],
        args: Vec<Self>,
    ) -> Self {
        let mut template = vec![Piece::Text(before.into())];
        for i in 0..args.len() {
            template.extend((i > 0).then(|| Piece::Text(between.into())));
            template.push(Piece::Arg(i));
        }
        template.push(Piece::Text(after.into()));
        Self { form, args, kind, template }
    }

    pub fn verbatim(sql: &str, kind: Kind) -> Self {
        Self::spelled(Form::Other, kind, [sql, "", ""], Vec::new())
    }

    pub fn coalesce(args: Vec<Self>) -> Self {
        let kind =
            args.iter().map(|arg| arg.kind).reduce(|a, b| if a == b { a } else { Kind::Unknown });
        Self::spelled(Form::Coalesce, kind.unwrap_or(Kind::Unknown), ["COALESCE(", ", ", ")"], args)
    }

    /// Without casts that change no value, such as `varchar` to `text`.
    pub fn peeled(&self) -> &Self {
        match (&self.form, &self.args[..]) {
            (Form::Cast, [arg]) if arg.kind == self.kind && self.kind.is_exact() => arg.peeled(),
            _ => self,
        }
    }

    pub fn as_column(&self) -> Option<Column> {
        match self.peeled().form {
            Form::Column(column) => Some(column),
            _ => None,
        }
    }

    /// Itself and all that is below it, but not inside subqueries.
    pub fn parts(&self) -> Vec<&Self> {
        let mut parts = vec![self];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            if !matches!(part.form, Form::Inside(_)) {
                parts.extend(&part.args);
            }
            next += 1;
        }
        parts
    }

    pub fn has(&self, test: impl Fn(&Form) -> bool) -> bool {
        self.parts().iter().any(|part| test(&part.form))
    }

    /// Whether it is a function of the columns of one row, and of nothing else.
    pub fn is_plain(&self) -> bool {
        use Form::{Aggregate, Clock, ReturnsSet, Sublink, WholeRow, Window};
        !self.has(|form| {
            matches!(
                form,
                Aggregate | Window { .. } | ReturnsSet | Clock | Sublink(..) | WholeRow(_)
            )
        })
    }

    pub fn columns(&self) -> Vec<Column> {
        self.parts()
            .iter()
            .filter_map(
                |part| if let Form::Column(column) = part.form { Some(column) } else { None },
            )
            .collect()
    }

    /// The source of all its columns, if it is a function of one row.
    pub fn only_source(&self) -> Option<SourceId> {
        let columns = self.columns();
        let source = columns.first()?.source;
        let is_of_row =
            self.is_plain() && !self.has(|form| matches!(form, Form::Inside(_) | Form::Param(_)));
        (is_of_row && columns.iter().all(|column| column.source == source)).then_some(source)
    }

    /// Whether it is sure to be NULL if all of its columns are.
    pub fn is_strict(&self) -> bool {
        match (&self.form, &self.args[..]) {
            (Form::Column(_), _) => true,
            (Form::Operator(schema, name), args) if schema == "pg_catalog" && name != "||" => {
                args.iter().any(Self::is_strict)
            }
            (Form::Cast, [arg]) => arg.is_strict() && arg.kind.is_exact() && self.kind.is_exact(),
            _ => self.argument_of_text_function().is_some_and(Self::is_strict),
        }
    }

    /// If it calls a built-in function of one text that has a result for every value.
    pub fn argument_of_text_function(&self) -> Option<&Self> {
        const NAMES: [&str; 6] =
            ["lower(_)", "upper(_)", "btrim(_)", "ltrim(_)", "rtrim(_)", "md5(_)"];
        let [text] = &self.args[..] else { return None };
        let is_one = NAMES.contains(&self.outline().trim_start_matches("pg_catalog."));
        (is_one && self.form == Form::Other && text.kind == Kind::Text).then_some(text)
    }

    /// The text of a constant, whatever it is cast to.
    pub fn literal(&self) -> Option<&str> {
        match (&self.form, &self.args[..]) {
            (Form::Literal(text), _) => text.as_deref(),
            (Form::Cast, [arg]) => arg.literal(),
            _ => None,
        }
    }

    /// The two sides of a built-in comparison.
    pub fn comparison(&self) -> Option<(&Self, Comparison, &Self)> {
        match (&self.form, &self.args[..]) {
            (Form::Operator(schema, name), [a, b]) if schema == "pg_catalog" => {
                Some((a, Comparison::named(name)?, b))
            }
            _ => None,
        }
    }

    /// Its template, with `_` for each argument.
    pub fn outline(&self) -> String {
        let pieces = self.template.iter().map(|piece| match piece {
            Piece::Text(text) => text.as_str(),
            Piece::Arg(_) | Piece::Subquery => "_",
        });
        pieces.collect()
    }

    /// With each of its columns replaced by that output of a subquery or of one of its arms.
    pub fn in_terms_of(&self, select: &Select) -> Option<Self> {
        if let Form::Column(column) = self.form {
            let output = &select.outputs[column.index];
            return (output.kind == self.kind).then(|| output.peeled().clone());
        }
        let args = self.args.iter().map(|arg| arg.in_terms_of(select)).collect::<Option<_>>()?;
        Some(Self { args, ..self.clone() })
    }

    pub fn mentions(&self, sources: &[SourceId]) -> bool {
        self.has(|form| match form {
            Form::Column(Column { source, .. }) | Form::WholeRow(source) | Form::Inside(source) => {
                sources.contains(source)
            }
            _ => false,
        })
    }

    pub fn subqueries(&self) -> impl Iterator<Item = &Query> {
        self.parts().into_iter().filter_map(|part| {
            if let Form::Sublink(_, query) = &part.form { Some(&**query) } else { None }
        })
    }
}

/// The two sides of each conjunct `a = b`, as both `(a, b)` and `(b, a)`. The operator must be the
/// one that `GROUP BY` uses for the type: only then do `a = b` and `b = c` imply `a = c`.
pub fn equalities<'a>(
    conjuncts: impl IntoIterator<Item = &'a Expr>,
    facts: &Facts,
) -> Vec<(&'a Expr, &'a Expr)> {
    let mut pairs = Vec::new();
    for conjunct in conjuncts {
        if let (Form::Operator(schema, name), [a, b]) = (&conjunct.form, &conjunct.args[..])
            && a.kind == b.kind
            && facts.equality(a.kind) == Some((schema, name))
            && conjunct.is_plain()
        {
            pairs.extend([(a.peeled(), b.peeled()), (b.peeled(), a.peeled())]);
        }
    }
    pairs
}
