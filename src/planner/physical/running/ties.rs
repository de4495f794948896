//! What is known to be equal in all rows that matter, and so what a table can be looked up by.
//!
//! ```sql
//! SELECT o.id FROM orders o JOIN line l ON l.order_id = o.id
//! ```
//!
//! In the slice of one order, `o.id` is tied to the slice's key, and `l.order_id` to `o.id`. So
//! either table can be looked up by that key.

use crate::query::{
    algebra::{Expr, Form},
    equality::equalities,
    facts::Facts,
    sources::SourceId,
    syntax::LetterCase,
};

#[derive(Clone, Default)]
pub struct Ties(Vec<Tie>);

#[derive(Clone)]
struct Tie {
    sides: [Expr; 2],
    /// Both may be NULL.
    matches_null: bool,
}

impl Ties {
    pub fn add(&mut self, a: &Expr, b: &Expr, matches_null: bool) {
        if a.kind == b.kind && a.kind.is_exact() && a.is_plain() && b.is_plain() {
            self.0.push(Tie { sides: [a.peeled().clone(), b.peeled().clone()], matches_null });
        }
    }

    /// With the equalities among these conjuncts.
    pub fn and<'e>(&self, conjuncts: impl IntoIterator<Item = &'e Expr>, facts: &Facts) -> Self {
        let mut ties = self.clone();
        for (a, b) in equalities(conjuncts, facts).into_iter().step_by(2) {
            ties.add(a, b, false);
        }
        ties
    }

    /// With each column tied to the value that it is computed from.
    pub fn through<'e>(&self, computed: impl IntoIterator<Item = (&'e Expr, &'e Expr)>) -> Self {
        let mut ties = self.clone();
        computed.into_iter().for_each(|(column, value)| ties.add(column, value, true));
        ties
    }

    /// Those that say nothing of these sources, but by way of an expression that `is_kept`.
    pub fn without(&self, sources: &[SourceId], is_kept: impl Fn(&Expr) -> bool) -> Self {
        let holds = |tie: &&Tie| tie.sides.iter().all(|own| !own.mentions(sources) || is_kept(own));
        Self(self.0.iter().filter(holds).cloned().collect())
    }

    /// Each `lower` or `upper` of this column that is tied to something.
    pub fn case_changes_of<'t>(
        &'t self,
        column: &'t Expr,
    ) -> impl Iterator<Item = (Option<LetterCase>, &'t Expr)> {
        self.0.iter().flat_map(|tie| &tie.sides).filter_map(move |side| {
            let (case, text) = side.case_change()?;
            (text == column).then_some((Some(case), side))
        })
    }

    /// All that a value is tied to, the nearest first, each with whether the two may be NULL.
    pub fn of<'t>(&'t self, value: &'t Expr) -> Vec<(&'t Expr, bool)> {
        let mut found = vec![(value, true)];
        let mut next = 0;
        while let Some(&(from, so_far)) = found.get(next) {
            next += 1;
            // Two values that both equal 1 have nothing to do with each other.
            if next > 1 && matches!(from.form, Form::Literal(..)) {
                continue;
            }
            for Tie { sides: [a, b], matches_null } in &self.0 {
                let other = [(a, b), (b, a)].into_iter().find(|(own, _)| *own == from);
                if let Some((_, to)) = other.filter(|(_, to)| found.iter().all(|own| own.0 != *to))
                {
                    found.push((to, so_far && *matches_null));
                }
            }
        }
        found.split_off(1)
    }
}
