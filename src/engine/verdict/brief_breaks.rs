//! A rule that keeps breaking and mending within moments, as when an application writes two sides
//! in two transactions. It lacks a `grace`.

use chrono::TimeDelta;

/// A break that lasts longer is no passing state of the application's.
const BRIEF: TimeDelta = TimeDelta::seconds(10);
const IN_A_ROW: u32 = 3;
const ROUND_SECONDS: [i64; 6] = [1, 2, 5, 10, 20, 30];

#[derive(Default)]
pub struct BriefBreaks {
    in_a_row: u32,
    longest: TimeDelta,
}

impl BriefBreaks {
    pub fn note_mend(&mut self, lasted: TimeDelta) {
        *self = match lasted <= BRIEF {
            true => Self {
                in_a_row: self.in_a_row.saturating_add(1),
                longest: self.longest.max(lasted),
            },
            false => Self::default(),
        };
    }

    /// Takes the grace that the rule has already.
    pub fn advice(&self, grace: TimeDelta) -> Option<String> {
        let needed = grace + self.longest * 2;
        let round = ROUND_SECONDS.into_iter().find(|own| TimeDelta::seconds(*own) >= needed);
        let seconds = round.unwrap_or(needed.num_seconds() + 1);
        (self.in_a_row >= IN_A_ROW).then(|| {
            format!("it keeps breaking and mending within moments, which grace => '{seconds} s' would let pass")
        })
    }
}
