//! Which result rows can a change to one table row affect?
//!
//! A [`Tie`] answers: "only those in which `on` equals `key`, computed from the row, old or new".
//! At the table, every column is tied to itself. On the way up through the query,
//!
//! - an equality that all surviving rows meet ties its other side too;
//! - the nullable side of an outer join loses its ties, since it also affects rows that lack it,
//!   and keeps those that its `ON` carried to the other side;
//! - where rows meet (a group, a window, `DISTINCT`, `LIMIT`), only ties on what they must agree on
//!   survive;
//! - a tie on a column of an outer query survives all of that, and is all that leaves a subquery in
//!   an expression.
//!
//! Each claim is about one changed row. Many changes are a sequence of single ones, and a key does
//! not depend on the rest of the database, so the affected rows are within the union of the slices.
//!
//! ```sql
//! SELECT o.id FROM orders o
//! WHERE o.total < (SELECT sum(amount) FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! Inside the subquery, `p.order_id` is tied to itself, and the equality ties `o.id` to it. That
//! tie is on an outer column, so it survives the `sum`: a payment affects only the rows whose
//! `o.id` is its `order_id`.

use super::{
    expr::{Expr, Form, Sublink, equalities},
    facts::Facts,
    polarity::Polarity,
    tree::{From, JoinKind, Query, Select, SetOp, SourceId, Sources},
    vias::{self, Fork},
};

#[derive(Clone, PartialEq)]
pub struct Tie {
    pub on: Expr,
    pub key: Expr,
    /// A NULL key affects nothing. Otherwise it affects the rows in which `on` is NULL.
    pub strict: bool,
    /// `on` is the key itself, not merely equal to it as 1.0 is to 1.00, so that a function of the
    /// one is that function of the other.
    pub verbatim: bool,
}

/// What is known of the effect of changes to one use of a table.
pub struct Reach {
    pub table: SourceId,
    /// All of them hold at once, so any subset may be used.
    pub ties: Vec<Tie>,
    pub vias: Vec<Fork>,
    /// The construct at which it lost its last tie.
    pub untied_by: Option<&'static str>,
    pub polarity: Polarity,
}

impl Reach {
    fn ties_on(&self, expr: &Expr) -> Vec<Tie> {
        let expr = expr.peeled();
        let direct: Vec<Tie> = self.ties.iter().filter(|tie| tie.on == *expr).cloned().collect();
        if !direct.is_empty() || !expr.is_plain() || expr.columns().is_empty() {
            return direct;
        }
        self.substituted(expr)
            .map(|key| Tie { on: expr.clone(), key, strict: false, verbatim: true })
            .into_iter()
            .collect()
    }

    fn substituted(&self, expr: &Expr) -> Option<Expr> {
        if let Form::Column(_) = expr.form {
            return self
                .ties
                .iter()
                .find(|tie| tie.verbatim && tie.on == *expr)
                .map(|tie| tie.key.clone());
        }
        let args = expr.args.iter().map(|arg| self.substituted(arg)).collect::<Option<_>>()?;
        Some(Expr { args, ..expr.clone() })
    }

    fn add(&mut self, tie: Tie) -> bool {
        let new = !self.ties.iter().any(|known| known.on == tie.on && known.key == tie.key);
        self.ties.extend(new.then_some(tie));
        new
    }

    fn spread(&mut self, equal: &[(&Expr, &Expr)]) {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (a, b) in equal.iter().filter(|(_, b)| !b.columns().is_empty()) {
                for tie in self.ties_on(a) {
                    grew |= self.add(Tie { on: (*b).clone(), verbatim: false, ..tie.clone() });
                    self.ties
                        .iter_mut()
                        .filter(|other| other.key == tie.key)
                        .for_each(|other| other.strict = true);
                }
            }
        }
    }

    fn forget(&mut self, sources: &[SourceId]) {
        self.ties.retain(|tie| !tie.on.mentions(sources));
    }

    fn blame_if_untied(&mut self, construct: &'static str) {
        if self.ties.is_empty() {
            self.untied_by.get_or_insert(construct);
        }
    }

    /// Before its ties on the tables under `from` are lost.
    fn note_vias(&mut self, from: &From) {
        let leads_away = |fork: &Fork| fork.iter().all(|via| via.table != self.table);
        let found: Vec<Fork> =
            vias::find(&self.ties, from).into_iter().filter(leads_away).collect();
        self.vias.extend(found);
    }

    /// Passes a stage that combines rows, such as `GROUP BY`. Of the ties on `sources`, only those
    /// on `agreed`, the expressions that it groups by, survive.
    fn meet(&mut self, agreed: &[Expr], sources: &[SourceId]) {
        let kept: Vec<Tie> = agreed.iter().flat_map(|expr| self.ties_on(expr)).collect();
        self.forget(sources);
        for tie in kept {
            self.add(Tie { verbatim: false, ..tie });
        }
    }

    fn under(mut self, polarity: Polarity) -> Self {
        self.polarity = match (polarity, self.polarity) {
            (Polarity::Mixed, _) | (_, Polarity::Mixed) => Polarity::Mixed,
            (a, b) if a == b => Polarity::Positive,
            _ => Polarity::Negative,
        };
        self
    }
}

fn inside(source: SourceId, expr: Expr) -> Expr {
    Expr { kind: expr.kind, args: vec![expr], form: Form::Inside(source), template: Vec::new() }
}

pub struct Tracer<'a> {
    pub facts: &'a Facts,
    pub sources: &'a Sources,
}

impl Tracer<'_> {
    pub fn from(&self, from: &From) -> Vec<Reach> {
        match from {
            From::Table { id, .. } => vec![self.table(*id)],
            From::Function { .. } => Vec::new(),
            From::Query { query, .. } => self.query(query),
            From::Join { kind, sides, on } => self.join(*kind, sides, on),
        }
    }

    fn table(&self, id: SourceId) -> Reach {
        let columns =
            self.sources.table(id).into_iter().flat_map(|table| table.columns.iter().enumerate());
        let streamed = columns
            .filter(|(_, column)| !column.generated)
            .map(|(i, column)| Expr::column(id, i, self.facts.kind_of_column(column)));
        let ties = streamed
            .map(|column| Tie { on: column.clone(), key: column, strict: false, verbatim: true })
            .collect();
        Reach { table: id, ties, vias: Vec::new(), untied_by: None, polarity: Polarity::Positive }
    }

    fn join(&self, kind: JoinKind, sides: &[From; 2], on: &[Expr]) -> Vec<Reach> {
        let [left, right] = sides;
        let matched =
            equalities(on.iter().chain(left.conjuncts()).chain(right.conjuncts()), self.facts);
        let mut reaches = self.from(left);
        let preserved = if kind == JoinKind::Left { reaches.len() } else { 0 };
        reaches.extend(self.from(right));
        reaches.extend(on.iter().flat_map(|conjunct| self.sublinks(conjunct, Polarity::Positive)));

        let left = left.sources();
        let right = right.sources();
        for reach in &mut reaches[preserved..] {
            match kind {
                JoinKind::Inner => reach.spread(&matched),
                JoinKind::Left => {
                    reach.spread(&matched);
                    reach.note_vias(&sides[1]);
                    reach.forget(&right);
                    reach.blame_if_untied("an outer join has no equality with it in its ON");
                    reach.polarity = Polarity::Mixed;
                }
                JoinKind::Full => {
                    // One side of a full join may be NULL, so the tie moves to `COALESCE(a, b)`,
                    // which has the join key whether or not the row found a partner.
                    let mut merged = Vec::new();
                    for (a, b) in equalities(on, self.facts) {
                        let side = |column: &Expr| {
                            column
                                .as_column()
                                .map(|c| (left.contains(&c.source), right.contains(&c.source)))
                        };
                        if matches!(
                            (side(a), side(b)),
                            (Some((true, _)), Some((_, true))) | (Some((_, true)), Some((true, _)))
                        ) {
                            for either in [[a, b], [b, a]]
                                .map(|pair| Expr::coalesce(pair.map(Expr::clone).into()))
                            {
                                merged.extend(reach.ties_on(a).into_iter().map(|tie| Tie {
                                    on: either.clone(),
                                    verbatim: false,
                                    ..tie
                                }));
                            }
                        }
                    }
                    sides.iter().for_each(|side| reach.note_vias(side));
                    reach.forget(&[&left[..], &right].concat());
                    reach.ties.extend(merged);
                    reach.blame_if_untied(
                        "a FULL JOIN has no equality of one of its columns in its ON",
                    );
                    reach.polarity = Polarity::Mixed;
                }
            }
        }
        reaches
    }

    /// Gives ties on the query's outputs, on what it could output, and on outer queries.
    fn query(&self, query: &Query) -> Vec<Reach> {
        let Query::SetOp { id, op, all, arms } = query else {
            return query.selects().iter().flat_map(|select| self.select(select)).collect();
        };
        let columns = query.columns();
        let stacked = *op == SetOp::Union && *all;
        let mut reaches = Vec::new();
        for (arm, subtracted) in arms.iter().zip([false, *op == SetOp::Except]) {
            for mut reach in self.select(arm) {
                let (own, outer): (Vec<_>, Vec<_>) =
                    reach.ties.into_iter().partition(|tie| tie.on.mentions(&[arm.id]));
                // Under `UNION ALL` each result row comes from one arm, so a tie on this arm's own
                // column survives: rows of the other arm are in none of its slices.
                reach.ties = own
                    .iter()
                    .filter(|_| stacked)
                    .map(|tie| Tie { on: inside(*id, tie.on.clone()), ..tie.clone() })
                    .collect();
                for tie in own {
                    if let Some(column) = tie
                        .on
                        .as_column()
                        .map(|column| &columns[column.index])
                        .filter(|column| column.kind == tie.on.kind)
                    {
                        reach.ties.push(Tie {
                            on: column.clone(),
                            verbatim: tie.verbatim && stacked && column.kind.is_exact(),
                            ..tie
                        });
                    }
                }
                reach.ties.extend(outer);
                reach.blame_if_untied("UNION, INTERSECT or EXCEPT compares none of its columns");
                reaches.push(reach.under(if subtracted {
                    Polarity::Negative
                } else {
                    Polarity::Positive
                }));
            }
        }
        reaches
    }

    fn select(&self, select: &Select) -> Vec<Reach> {
        let mut reaches: Vec<Reach> = select.from.iter().flat_map(|from| self.from(from)).collect();
        reaches.extend(
            select.filter.iter().flat_map(|conjunct| self.sublinks(conjunct, Polarity::Positive)),
        );
        reaches.extend(select.late_exprs().flat_map(|expr| self.sublinks(expr, Polarity::Mixed)));

        let equal = equalities(
            select.filter.iter().chain(select.from.iter().flat_map(From::conjuncts)),
            self.facts,
        );
        let sources = select.sources();
        let meetings = select.meetings();
        let only_distinct =
            meetings.len() == 1 && select.distinct.as_ref().is_some_and(Vec::is_empty);
        for reach in &mut reaches {
            reach.spread(&equal);
            select.from.iter().for_each(|from| reach.note_vias(from));
            for meeting in &meetings {
                reach.meet(meeting.agreed, &sources);
                reach.blame_if_untied(meeting.untying());
            }
            if !meetings.is_empty() && !only_distinct {
                reach.polarity = Polarity::Mixed;
            }

            let mut exported = Vec::new();
            for (i, output) in select.outputs.iter().enumerate() {
                exported.extend(
                    reach
                        .ties_on(output)
                        .into_iter()
                        .map(|tie| Tie { on: Expr::column(select.id, i, output.kind), ..tie }),
                );
            }
            for tie in &reach.ties {
                if !tie.on.mentions(&sources) {
                    exported.push(tie.clone());
                } else if !select.outputs.iter().any(|output| *output.peeled() == tie.on) {
                    exported.push(Tie { on: inside(select.id, tie.on.clone()), ..tie.clone() });
                }
            }
            reach.ties = exported;
        }
        reaches
    }

    /// `polarity` says what becomes of the result when `expr` turns true.
    fn sublinks(&self, expr: &Expr, polarity: Polarity) -> Vec<Reach> {
        let (own, of_args) = match &expr.form {
            Form::Sublink(link, query) => {
                let direction = match link {
                    Sublink::Exists | Sublink::Any => Polarity::Positive,
                    Sublink::All => Polarity::Negative,
                    Sublink::Value => Polarity::Mixed,
                };
                let mut reaches = self.query(query);
                for reach in &mut reaches {
                    reach.forget(&[query.id()]);
                    reach.blame_if_untied(match link {
                        Sublink::Any | Sublink::All => {
                            "it is under a NOT IN, ANY or ALL that may meet NULLs or is no \
                             equality; write that with EXISTS and an equality"
                        }
                        Sublink::Exists | Sublink::Value => {
                            "it is in a subquery that no equality ties to the query around it"
                        }
                    });
                }
                (reaches.into_iter().map(|reach| reach.under(direction)).collect(), Polarity::Mixed)
            }
            Form::And | Form::Or => (Vec::new(), Polarity::Positive),
            Form::Not => (Vec::new(), Polarity::Negative),
            _ => (Vec::new(), Polarity::Mixed),
        };
        let below = expr.args.iter().flat_map(|arg| self.sublinks(arg, of_args));
        own.into_iter().chain(below).map(|reach| reach.under(polarity)).collect()
    }
}
