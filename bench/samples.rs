//! Measurements, and how they are shown.

use std::time::{Duration, Instant};

/// In order of size.
#[derive(Default)]
pub struct Samples(Vec<f64>);

impl Samples {
    pub fn add(&mut self, sample: f64) {
        self.0.insert(self.0.partition_point(|known| *known < sample), sample);
    }

    /// Times are kept in milliseconds.
    pub fn add_time(&mut self, time: Duration) {
        self.add(time.as_secs_f64() * 1000.0);
    }

    pub fn time(&mut self, work: impl FnOnce()) {
        let began = Instant::now();
        work();
        self.add_time(began.elapsed());
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() - 1) * percent / 100]
    }

    pub fn median(&self) -> f64 {
        self.percentile(50)
    }
}

/// The median, with the least and the most.
impl std::fmt::Display for Samples {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digits = f.precision().unwrap_or(0);
        write!(
            f,
            "{:.digits$} ({:.digits$} to {:.digits$})",
            self.median(),
            self.percentile(0),
            self.percentile(100)
        )
    }
}

/// Begins a Markdown table, whose `columns` are separated by `|`.
pub fn table(title: &str, columns: &str) {
    println!("\n{title}\n\n| {columns} |\n{}|", "|---".repeat(columns.split('|').count()));
}
