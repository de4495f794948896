//! Says what a command is busy with, once it has been so for long enough to make someone wonder.

use std::{io::Write, time::Duration};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use tokio::{task::JoinHandle, time::sleep};

use crate::quote;

const TICK: Duration = Duration::from_millis(250);

pub struct Progress {
    total: usize,
    bar: ProgressBar,
    ticker: JoinHandle<()>,
}

impl Progress {
    /// On a terminal it is one line that is written over, and gone when this is dropped. In a log
    /// it is a line now and then.
    pub fn new(total: usize) -> Self {
        let style = ProgressStyle::with_template("{msg} ({elapsed})").expect("a valid template");
        let bar = ProgressBar::hidden().with_style(style);
        Self { total, ticker: tokio::spawn(show(bar.clone())), bar }
    }

    pub fn next(&mut self, name: &str) {
        self.bar.inc(1);
        let name: String = quote::printable(name).chars().take(50).collect();
        self.bar.set_message(format!("[{}/{}] {name}", self.bar.position(), self.total));
    }
}

async fn show(bar: ProgressBar) {
    sleep(TICK).await;
    bar.set_draw_target(ProgressDrawTarget::stderr());
    while bar.is_hidden() {
        sleep(Duration::from_secs(2).saturating_sub(TICK) + bar.elapsed() / 4).await;
        writeln!(std::io::stderr(), "{} ({} s)", bar.message(), bar.elapsed().as_secs()).ok();
    }
    bar.enable_steady_tick(TICK);
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.ticker.abort();
        self.bar.finish_and_clear();
    }
}
