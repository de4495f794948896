//! Timings, and how they are shown.

use std::time::{Duration, Instant};

#[derive(Default)]
pub struct Samples(Vec<Duration>);

impl Samples {
    pub fn add(&mut self, sample: Duration) {
        self.0.insert(self.0.partition_point(|known| *known < sample), sample);
    }

    pub fn time(&mut self, work: impl FnOnce()) {
        let began = Instant::now();
        work();
        self.add(began.elapsed());
    }

    /// The median, with the least and the most.
    pub fn spread(&self) -> String {
        format!("{:.0} ({:.0} to {:.0})", self.percentile(50), self.percentile(0), self.percentile(100))
    }

    /// In milliseconds.
    pub fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100].as_secs_f64() * 1000.0
    }
}
