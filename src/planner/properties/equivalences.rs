//! Which result rows can a change to one table row affect?
//!
//! An [`Equivalence`] answers: "only those in which `on` equals `key`, computed from the row, old
//! or new". At the table, every column is equivalent to itself. On the way up through the query,
//!
//! - an equality that all surviving rows meet makes its other side equivalent too;
//! - the nullable side of an outer join loses its equivalences, since it also affects rows that
//!   lack it, and keeps those that its `ON` carried to the other side;
//! - where rows are combined (a group, a window, `DISTINCT`, `LIMIT`), only equivalences on what
//!   they must be equal in survive;
//! - an equivalence on a column of an outer query survives all of that, and is all that leaves a
//!   subquery in an expression, or the right side of a semi or anti join;
//! - under `UNION ALL` each result row comes from one arm, so an equivalence on that arm's own
//!   column survives: the rows of the other arm are in none of its slices.
//!
//! Each claim is about one changed row. Many changes are a sequence of single ones, and a key does
//! not depend on the rest of the database, so the affected rows are within the union of the slices.
//!
//! ```sql
//! SELECT o.id FROM orders o
//! WHERE o.total < (SELECT sum(amount) FROM payment p WHERE p.order_id = o.id)
//! ```
//!
//! Inside the subquery, `p.order_id` is equivalent to itself, and the equality makes `o.id`
//! equivalent to it. That equivalence is on an outer column, so it survives the `sum`: a payment
//! affects only the rows whose `o.id` is its `order_id`.

use super::vias::{self, Fork};
use crate::{
    planner::plan::polarity::Polarity,
    query::{
        algebra::{Expr, Form, JoinKind, Query, Relation, SetOp, SubqueryKind},
        build,
        equality::{equalities, guaranteed},
        facts::Facts,
        sources::{SourceId, Sources},
        syntax::CallClass,
    },
};

#[derive(Clone, PartialEq)]
pub struct Equivalence {
    pub on: Expr,
    pub key: Expr,
    /// A NULL key affects nothing. Otherwise it affects the rows in which `on` is NULL.
    pub strict: bool,
    /// `on` is the key itself, not merely equal to it as 1.0 is to 1.00, so that a function of the
    /// one is that function of the other.
    pub verbatim: bool,
}

impl Equivalence {
    /// Whether we can read its key from a delta, and compare it ourselves.
    pub fn is_local(&self) -> bool {
        self.on.kind.is_exact() && self.key.is_column()
    }
}

/// What is known of the effect of changes to one use of a table.
pub struct TableEffect {
    pub table: SourceId,
    /// All of them hold at once, so any subset may be used.
    pub equivalences: Vec<Equivalence>,
    pub vias: Vec<Fork>,
    /// The construct at which it lost its last equivalence.
    pub lost_at: Option<&'static str>,
    pub polarity: Polarity,
    /// The keys of the equivalences by which the query joins or groups its rows.
    pub links: Vec<Expr>,
}

impl TableEffect {
    fn equivalences_on(&self, expr: &Expr) -> Vec<Equivalence> {
        let expr = expr.peeled();
        let direct: Vec<Equivalence> =
            self.equivalences.iter().filter(|equiv| equiv.on == *expr).cloned().collect();
        if !direct.is_empty() || !expr.is_plain() || expr.columns().is_empty() {
            return direct;
        }
        let equiv = |key| Equivalence { on: expr.clone(), key, strict: false, verbatim: true };
        Vec::from_iter(self.substituted(expr).map(equiv))
    }

    fn substituted(&self, expr: &Expr) -> Option<Expr> {
        if let Form::Column(_) = expr.form {
            let equiv =
                self.equivalences.iter().find(|equiv| equiv.verbatim && equiv.on == *expr)?;
            return Some(equiv.key.clone());
        }
        let args = expr.args.iter().map(|arg| self.substituted(arg)).collect::<Option<_>>()?;
        Some(Expr::new(expr.form.clone(), expr.kind, args))
    }

    fn add(&mut self, equiv: Equivalence) -> bool {
        let new =
            !self.equivalences.iter().any(|known| known.on == equiv.on && known.key == equiv.key);
        self.equivalences.extend(new.then_some(equiv));
        new
    }

    fn spread(&mut self, equal: &[(&Expr, &Expr)]) {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (a, b) in equal.iter().filter(|(_, b)| !b.columns().is_empty()) {
                for equiv in self.equivalences_on(a) {
                    grew |= self.add(Equivalence {
                        on: (*b).clone(),
                        verbatim: false,
                        ..equiv.clone()
                    });
                    for other in self.equivalences.iter_mut().filter(|other| other.key == equiv.key)
                    {
                        other.strict = true;
                    }
                }
            }
        }
    }

    fn forget(&mut self, sources: &[SourceId]) {
        self.equivalences.retain(|equiv| !equiv.on.mentions(sources));
    }

    fn blame_if_none_left(&mut self, construct: &'static str) {
        if self.equivalences.is_empty() {
            self.lost_at.get_or_insert(construct);
        }
    }

    /// Notes the lookups by way of the tables under these rows, before its equivalences on them are
    /// lost.
    fn note_vias(&mut self, rows: &Relation) {
        let strict = self.equivalences.iter().filter(|equiv| equiv.strict);
        let equal: Vec<_> = strict.map(|equiv| (equiv.on.clone(), equiv.key.clone())).collect();
        let mut found = vias::find(rows, &equal);
        found.retain(|fork| fork.iter().all(|via| via.table != self.table));
        self.vias.extend(found);
    }

    /// Leaves rows whose columns are not in the result's own, such as those of a subquery. Only the
    /// equivalences on outer columns remain.
    fn leave(&mut self, rows: &Relation, construct: &'static str) {
        self.note_vias(rows);
        self.forget(&rows.sources());
        self.blame_if_none_left(construct);
    }

    /// The equivalences on these values, as equivalences on the columns that an operator makes of
    /// them.
    fn equivalences_through<'a>(
        &self,
        computed: impl Iterator<Item = (&'a Expr, &'a Expr)>,
    ) -> Vec<Equivalence> {
        let on_column = |(value, column): (&Expr, &'a Expr)| {
            let equivalences =
                if value.kind == column.kind { self.equivalences_on(value) } else { Vec::new() };
            equivalences.into_iter().map(|equiv| Equivalence { on: column.clone(), ..equiv })
        };
        computed.flat_map(on_column).collect()
    }

    /// Passes an operator that combines the rows of its input.
    fn combine(&mut self, node: &Relation, input: &Relation) {
        self.note_vias(input);
        let (sources, columns) = (input.sources(), node.columns());
        for partition in node.partitions() {
            let kept = match node {
                Relation::Aggregate { values, keys, .. } => {
                    self.equivalences_through(keys.iter().map(|&key| (&values[key], &columns[key])))
                }
                _ => partition.iter().flat_map(|by| self.equivalences_on(by)).collect(),
            };
            self.forget(&sources);
            kept.into_iter()
                .for_each(|equiv| _ = self.add(Equivalence { verbatim: false, ..equiv }));
            self.blame_if_none_left(match (node, partition.is_empty()) {
                (Relation::Aggregate { .. }, true) => {
                    "an aggregate without GROUP BY is over all of its rows"
                }
                (Relation::Aggregate { .. }, false) => {
                    "GROUP BY has none of its columns, nor one that equals them"
                }
                (Relation::Window { .. }, true) => {
                    "a window without PARTITION BY is over all of its rows"
                }
                (Relation::Window { .. }, false) => {
                    "PARTITION BY has none of its columns, nor one that equals them"
                }
                (Relation::Distinct { .. }, _) => {
                    "DISTINCT is on none of its columns, nor one that equals them"
                }
                _ => "a LIMIT or OFFSET picks among all of its rows",
            });
        }
        if !matches!(node, Relation::Distinct { order: None, .. }) {
            self.polarity = Polarity::Mixed;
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

const UNTIED_SUBQUERY: &str = "it is in a subquery that no equality ties to the query around it";

/// One effect for each use of a table. Of the equivalences with one key, those on the outputs come
/// first.
pub fn trace(query: &Query, sources: &Sources, facts: &Facts) -> Vec<TableEffect> {
    let mut effects = Tracer::new(query, sources, facts).query(query);
    let equivalences = effects.iter().flat_map(|effect| &effect.equivalences);
    let joined: Vec<Expr> =
        equivalences.filter(|equiv| equiv.strict).map(|equiv| equiv.on.clone()).collect();
    let joined: Vec<&Expr> = joined.iter().flat_map(Expr::parts).collect();
    for effect in &mut effects {
        effect.note_vias(&query.rows);
        let is_link =
            |equiv: &&Equivalence| equiv.strict || !equiv.verbatim || joined.contains(&&equiv.on);
        effect.links =
            effect.equivalences.iter().filter(is_link).map(|equiv| equiv.key.clone()).collect();
        if !matches!(query.rows, Relation::SetOp { .. }) {
            let position = |equiv: &Equivalence| {
                query.outputs.iter().position(|own| *own.peeled() == equiv.on)
            };
            effect.equivalences.sort_by_cached_key(|equiv| position(equiv).unwrap_or(usize::MAX));
        }
    }
    effects
}

struct Tracer<'a> {
    facts: &'a Facts,
    sources: &'a Sources,
    /// The columns that aggregate functions compute.
    figures: Vec<Expr>,
}

impl<'a> Tracer<'a> {
    fn new(query: &Query, sources: &'a Sources, facts: &'a Facts) -> Self {
        let computed =
            query.nodes().into_iter().flat_map(|node| node.values().iter().zip(node.columns()));
        let figures = computed.filter(|(value, _)| value.is_call(CallClass::Aggregate));
        Self { facts, sources, figures: figures.map(|(_, column)| column).collect() }
    }

    /// Leaves out each equality with an aggregate's result. That is a test and no join key, whether
    /// the result comes from a subquery or from a join.
    fn equalities<'e>(
        &self,
        conjuncts: impl IntoIterator<Item = &'e Expr>,
    ) -> Vec<(&'e Expr, &'e Expr)> {
        let mut pairs = equalities(conjuncts, self.facts);
        pairs.retain(|(a, b)| !self.figures.contains(a) && !self.figures.contains(b));
        pairs
    }

    fn query(&self, query: &Query) -> Vec<TableEffect> {
        self.with_subqueries(&query.rows, query.outputs.iter().collect(), Polarity::Mixed)
    }

    /// The effects of the tables under these rows, and of those in the subqueries that are
    /// evaluated for each row.
    fn with_subqueries(
        &self,
        rows: &Relation,
        exprs: Vec<&Expr>,
        polarity: Polarity,
    ) -> Vec<TableEffect> {
        let mut inner: Vec<TableEffect> =
            exprs.into_iter().flat_map(|own| self.subqueries(own, polarity)).collect();
        inner.iter_mut().for_each(|effect| effect.spread(&self.equalities(guaranteed(rows))));
        self.relation(rows).into_iter().chain(inner).collect()
    }

    fn relation(&self, node: &Relation) -> Vec<TableEffect> {
        let input = match (node, &node.inputs()[..]) {
            (Relation::Scan(id), _) => return vec![self.table(*id)],
            (Relation::Join { kind, sides, on }, _) => return self.join(*kind, sides, on),
            (Relation::SetOp { op, all, arms, .. }, _) => {
                return self.set_op(node, *op, *all, arms);
            }
            (_, [input]) => *input,
            _ => return Vec::new(),
        };
        let is_filter = matches!(node, Relation::Filter { .. });
        let polarity = if is_filter { Polarity::Positive } else { Polarity::Mixed };
        let mut effects = self.with_subqueries(input, node.exprs(), polarity);
        let equal = if is_filter { self.equalities(guaranteed(node)) } else { Vec::new() };
        for effect in &mut effects {
            effect.spread(&equal);
            if node.combines_rows() {
                effect.combine(node, input);
            } else if let Relation::Project { values, .. } = node {
                let computed = effect.equivalences_through(values.iter().zip(&node.columns()));
                effect.equivalences.splice(..0, computed);
            }
        }
        effects
    }

    fn table(&self, id: SourceId) -> TableEffect {
        let columns =
            self.sources.table(id).into_iter().flat_map(|table| table.columns.iter().enumerate());
        let streamed = columns
            .filter(|(_, column)| !column.generated)
            .map(|(i, column)| Expr::column(id, i, self.facts.kind_of_column(column)));
        let equivalences = streamed
            .map(|column| Equivalence {
                on: column.clone(),
                key: column,
                strict: false,
                verbatim: true,
            })
            .collect();
        TableEffect {
            table: id,
            equivalences,
            vias: Vec::new(),
            lost_at: None,
            polarity: Polarity::Positive,
            links: Vec::new(),
        }
    }

    fn join(&self, kind: JoinKind, sides: &[Relation; 2], on: &[Expr]) -> Vec<TableEffect> {
        let [left, right] = sides;
        let matched = self.equalities(on.iter().chain(guaranteed(left)).chain(guaranteed(right)));
        let mut effects = self.relation(left);
        let preserved =
            if matches!(kind, JoinKind::Inner | JoinKind::Full) { 0 } else { effects.len() };
        effects.extend(self.relation(right));
        effects
            .extend(on.iter().flat_map(|conjunct| self.subqueries(conjunct, Polarity::Positive)));
        let passed = effects.split_off(preserved).into_iter().map(|mut effect| {
            if kind != JoinKind::Full {
                effect.spread(&matched);
            }
            match kind {
                JoinKind::Inner => {}
                JoinKind::Semi | JoinKind::Anti => effect.leave(right, UNTIED_SUBQUERY),
                JoinKind::Left => {
                    effect.leave(right, "an outer join has no equality with it in its ON")
                }
                JoinKind::Full => self.full_join(&mut effect, sides, on),
            }
            effect.under(match kind {
                JoinKind::Inner | JoinKind::Semi => Polarity::Positive,
                JoinKind::Anti => Polarity::Negative,
                JoinKind::Left | JoinKind::Full => Polarity::Mixed,
            })
        });
        effects.extend(passed);
        effects
    }

    /// Either side may be NULL, so an equivalence moves to `COALESCE(a, b)`, which has the join key
    /// whether or not the row has found a partner.
    fn full_join(&self, effect: &mut TableEffect, sides: &[Relation; 2], on: &[Expr]) {
        let sources = sides.each_ref().map(Relation::sources);
        let side = |column: &Expr| {
            let source = column.as_column()?.source;
            sources.iter().position(|own| own.contains(&source))
        };
        let mut merged = Vec::new();
        for (a, b) in equalities(on, self.facts) {
            if side(a).zip(side(b)).is_some_and(|(a, b)| a != b) {
                let either =
                    [[a, b], [b, a]].map(|pair| build::coalesce(pair.map(Expr::clone).into()));
                merged.extend(effect.equivalences_through([a, a].into_iter().zip(&either)));
            }
        }
        sides.iter().for_each(|side| effect.note_vias(side));
        effect.forget(&sources.concat());
        effect
            .equivalences
            .extend(merged.into_iter().map(|equiv| Equivalence { verbatim: false, ..equiv }));
        effect.blame_if_none_left("a FULL JOIN has no equality of one of its columns in its ON");
    }

    fn set_op(&self, node: &Relation, op: SetOp, all: bool, arms: &[Query; 2]) -> Vec<TableEffect> {
        let columns = node.columns();
        let is_stacked = op == SetOp::Union && all;
        let second = if op == SetOp::Except { Polarity::Negative } else { Polarity::Positive };
        let mut effects = Vec::new();
        for (arm, polarity) in arms.iter().zip([Polarity::Positive, second]) {
            let sources = if is_stacked { Vec::new() } else { arm.rows.sources() };
            for mut effect in self.query(arm) {
                effect.note_vias(&arm.rows);
                let shared = effect.equivalences_through(arm.outputs.iter().zip(&columns));
                effect.forget(&sources);
                effect.equivalences.extend(shared.into_iter().map(|equiv| Equivalence {
                    verbatim: equiv.verbatim && is_stacked && equiv.on.kind.is_exact(),
                    ..equiv
                }));
                effect
                    .blame_if_none_left("UNION, INTERSECT or EXCEPT compares none of its columns");
                effects.push(effect.under(polarity));
            }
        }
        effects
    }

    /// `polarity` says what becomes of the result when `expr` turns true.
    fn subqueries(&self, expr: &Expr, polarity: Polarity) -> Vec<TableEffect> {
        const UNTIED_MEMBERSHIP: &str = "it is under a NOT IN, ANY or ALL that may meet NULLs or is \
             no equality; write that with EXISTS and an equality";
        let mut own = Vec::new();
        if let Form::Subquery(link, query) = &expr.form {
            let (direction, construct) = match link {
                SubqueryKind::Exists => (Polarity::Positive, UNTIED_SUBQUERY),
                SubqueryKind::Value | SubqueryKind::Array => (Polarity::Mixed, UNTIED_SUBQUERY),
                SubqueryKind::Any(_) => (Polarity::Positive, UNTIED_MEMBERSHIP),
                SubqueryKind::All(_) => (Polarity::Negative, UNTIED_MEMBERSHIP),
            };
            for mut effect in self.query(query) {
                effect.leave(&query.rows, construct);
                own.push(effect.under(direction));
            }
        }
        let of_args = match expr.form {
            Form::And | Form::Or => Polarity::Positive,
            Form::Not => Polarity::Negative,
            _ => Polarity::Mixed,
        };
        let below = expr.args.iter().flat_map(|arg| self.subqueries(arg, of_args));
        own.into_iter().chain(below).map(|effect| effect.under(polarity)).collect()
    }
}
