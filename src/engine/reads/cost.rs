//! The share of one connection that a rule has used over the last minute.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

const WINDOW: Duration = Duration::from_secs(60);
/// Reads that end within this time of each other are forgotten together.
const STEP: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Cost {
    /// The time that reads took, by when the first of them ended.
    spent: VecDeque<(Instant, Duration)>,
}

impl Cost {
    pub fn add(&mut self, time: Duration, now: Instant) {
        match self.spent.back_mut() {
            Some((since, spent)) if now < *since + STEP => *spent += time,
            _ => self.spent.push_back((now, time)),
        }
    }

    /// Says whether there was any.
    pub fn forget_old(&mut self, now: Instant) -> bool {
        std::iter::from_fn(|| self.spent.pop_front_if(|(since, _)| *since + WINDOW <= now)).count()
            > 0
    }

    pub fn falls_at(&self) -> Option<Instant> {
        self.spent.front().map(|(since, _)| *since + WINDOW)
    }

    pub fn share(&self) -> f32 {
        self.spent.iter().map(|(_, spent)| *spent).sum::<Duration>().div_duration_f32(WINDOW)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_read_counts_for_a_minute() {
        let start = Instant::now();
        let mut cost = Cost::default();
        cost.add(Duration::from_secs(6), start);
        cost.add(Duration::from_secs(9), start + WINDOW / 2);
        assert_eq!(cost.share(), 0.25);
        assert!(cost.forget_old(cost.falls_at().unwrap()));
        assert!((cost.share() - 0.15).abs() < 1e-6);
    }
}
