//! From the slices and lookups that a commit has touched to the rows of those slices.

use std::cell::{Cell, Ref};

use super::evaluate::{Evaluation, Guesses, Miss};
use crate::{
    engine::{
        blame::Causes,
        circuit::{
            arrangement::Arranged,
            diff::{Diff, Touched},
            output::{Output, RowSource, SliceRows},
        },
        verdict::ViewRows,
    },
    planner::{Inputs, Part, Plan},
    value::Key,
};

/// What has become of a commit's slices, with each missing key taken to have no past.
#[derive(Default)]
pub struct Trial {
    /// The slices whose rows in the view may change. Only with no misses is that sure to be all.
    pub changed: Vec<SliceRows>,
    pub misses: Vec<Miss>,
    /// Some slice has no answer, not even by that guess.
    pub has_unknown: bool,
    /// Some slice has none though it lacks no key. Only Postgres can tell, from the tables.
    pub is_hopeless: bool,
}

/// The arrangements must be as of this commit.
pub fn try_commit(
    diff: &Diff,
    plan: &Plan,
    arrangements: &[Ref<'_, Arranged>],
    (output, view): (&Output, &ViewRows),
) -> Trial {
    let running = plan.running().expect("only such a plan has arrangements");
    let steps = Cell::new(0);
    let mut trial = Trial::default();

    let mut looked_up: Vec<(usize, Key, Inputs, &Touched)> = Vec::new();
    for ((part, _), touched) in &diff.slices {
        let Some(lookup) = part.lookup.filter(|_| touched.may_add || output.may_have_any_row(view))
        else {
            continue;
        };
        let guesses = Guesses::default();
        let evaluation = Evaluation::new(running, arrangements, &touched.inputs, &guesses, &steps);
        let keys = evaluation.slices(lookup, &plan.axes[part.axis]);
        trial.note(keys.is_some(), evaluation.into_misses());
        looked_up
            .extend(keys.into_iter().flatten().map(|(key, own)| (part.axis, key, own, touched)));
    }
    let direct = diff.slices.iter().filter(|((part, _), _)| part.lookup.is_none());
    let direct = direct.map(|((part, key), touched)| (part.axis, key, &touched.inputs, touched));
    let looked_up = looked_up.iter().map(|(axis, key, inputs, own)| (*axis, key, inputs, *own));
    let mut slices: Vec<_> = direct.chain(looked_up).collect();
    slices.sort_by_key(|(axis, key, ..)| (*axis, *key));

    for same in slices.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        let (axis, key, inputs, _) = same[0];
        let had_rows = output.may_have_row(axis, key, view);
        if !had_rows && !same.iter().any(|(.., touched)| touched.may_add) {
            continue;
        }
        let guesses = Guesses::default();
        let evaluation = Evaluation::new(running, arrangements, inputs, &guesses, &steps);
        let rows = evaluation.rows(axis);
        trial.note(rows.is_some(), evaluation.into_misses());
        if let Some(rows) = rows.filter(|rows| had_rows || !rows.is_empty()) {
            let mut causes = Causes::default();
            same.iter().for_each(|(.., touched)| causes.merge(&touched.causes));
            let rows = rows.into_iter().map(RowSource::Possible).collect();
            trial.changed.push(SliceRows { axis, key: key.clone(), causes, rows });
        }
    }
    trial
}

/// Whether a slice that the commit has touched may have had rows before it.
pub fn may_remove_rows(diff: &Diff, output: &Output, view: &ViewRows) -> bool {
    let had_rows = |(part, key): &(Part, Key)| {
        part.lookup.is_some() || output.may_have_row(part.axis, key, view)
    };
    output.may_have_any_row(view) && diff.slices.keys().any(had_rows)
}

impl Trial {
    pub fn finds_nothing(&self) -> bool {
        self.changed.is_empty() && !self.has_unknown
    }

    fn note(&mut self, has_answer: bool, misses: Vec<Miss>) {
        self.has_unknown |= !has_answer;
        self.is_hopeless |= !has_answer && misses.is_empty();
        self.misses.extend(misses);
    }
}
