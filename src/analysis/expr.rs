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
    facts::Facts,
    tree::{Column, Query, SourceId},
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
