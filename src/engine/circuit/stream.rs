//! The operator of strategy `stream`: a filter over one table, where each delta says by itself
//! whether its row matches.

use std::sync::Arc;

use super::{
    CircuitOperator, Judged, Known,
    diff::Diff,
    output::{Output, RowSource, SliceRows},
};
use crate::{
    engine::{blame::Routed, verdict::ViewRows},
    filter::Answer,
    order::Lsn,
    planner::{Goal, Plan, StrategyPlan},
};

pub struct Stream {
    plan: Arc<Plan>,
    /// The table's columns from which a result row is made.
    rendered_from: Vec<usize>,
    /// How many rows the view has, once it has every commit that was judged.
    row_count: usize,
    /// From this commit on, some matching rows are not among those. A `require` keeps only so many.
    partial_since: Option<Lsn>,
}

impl Stream {
    /// Begins from a view of so many rows. `None` unless the plan streams.
    pub fn new(plan: &Arc<Plan>, row_count: usize, was_partial: bool) -> Option<Self> {
        let StrategyPlan::Stream { rendered_from } = &plan.strategy else { return None };
        let is_full = matches!(plan.goal, Goal::AtLeast(_)) && row_count >= plan.goal.cap();
        Some(Self {
            plan: plan.clone(),
            rendered_from: rendered_from.clone(),
            row_count,
            partial_since: (was_partial || is_full).then(Lsn::default),
        })
    }
}

impl CircuitOperator for Stream {
    fn note(&self, routed: &mut Routed<'_>, open: &mut Diff, known: Known<'_>) -> Option<()> {
        let Plan { axes, goal, .. } = &*self.plan;
        let Routed { change, occurrence, .. } = *routed;
        let routes = &occurrence.routes[..1];
        for (row, is_new, answer) in change.relevant(occurrence) {
            if !is_new && known.is_some() && self.row_count == 0 && open.slices.is_empty() {
                continue;
            }
            let (route, key) = row.route(routes, |_| &axes[0].kinds)?;
            let slice = (route.part(), key);
            let may_have_row = || {
                open.slices.contains_key(&slice)
                    || known.is_none_or(|(output, rows)| output.may_have_row(0, &slice.1, rows))
            };
            if !is_new && !may_have_row() {
                continue;
            }
            (!is_new || answer == Answer::Yes).then_some(())?;
            let has_enough =
                matches!(goal, Goal::AtLeast(_)) && open.slices.len() / 2 >= goal.cap();
            if is_new && has_enough && !open.slices.contains_key(&slice) {
                open.is_partial = true;
                continue;
            }
            let after = if is_new { Some(row.texts(&self.rendered_from)?) } else { None };
            open.set_row(slice, row.texts(&route.inputs)?, routed.cause(), after);
        }
        Some(())
    }

    /// `None` if the view would be past its cap, or may lack rows that a `require` needs.
    fn judge(&mut self, diff: &Diff, output: &mut Output, rows: &ViewRows) -> Option<Judged> {
        let goal = self.plan.goal;
        let was_partial = self.partial_since.is_some();
        let mut is_partial = was_partial || diff.is_partial;
        let mut changed = Vec::new();
        let mut matching = Vec::new();
        for ((_, key), touched) in &diff.slices {
            let had_row = output.may_have_row(0, key, rows);
            let with = |rows| SliceRows {
                axis: 0,
                key: key.clone(),
                causes: touched.causes.clone(),
                rows,
            };
            if let Some(values) = &touched.row {
                matching.push((with, values, had_row));
            } else if had_row {
                self.row_count -= 1;
                changed.push(with(Vec::new()));
            }
        }
        for (with, values, had_row) in matching {
            match goal {
                Goal::AtMost(_) => changed.push(with(vec![RowSource::Certain(values.clone())])),
                Goal::AtLeast(_) if had_row => {}
                Goal::AtLeast(_) if self.row_count < goal.cap() => {
                    changed.push(with(vec![RowSource::Blank(values.clone())]));
                }
                Goal::AtLeast(_) => {
                    is_partial = true;
                    continue;
                }
            }
            self.row_count += usize::from(!had_row);
        }
        self.partial_since = self.partial_since.or(is_partial.then_some(diff.since));
        let may_lack_rows = is_partial && !goal.is_met_by(self.row_count as u64);
        (self.row_count <= goal.cap() && !may_lack_rows).then_some(())?;
        // That it has become partial must be stored before the slot passes this commit.
        if !changed.is_empty() || is_partial != was_partial {
            output.push(diff, changed);
        }
        Some(Judged::Done)
    }

    fn save(&self, position: Lsn) -> Option<bool> {
        Some(self.partial_since.is_some_and(|since| since <= position))
    }
}
