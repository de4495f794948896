//! Says what a command is busy with, once it has been so for long enough to make someone wonder.

use std::{
    io::{IsTerminal, Write},
    time::Duration,
};

use tokio::{sync::watch, task::JoinHandle, time::Instant};

use crate::quote;

pub struct Progress {
    total: usize,
    done: usize,
    step: watch::Sender<String>,
    ticker: JoinHandle<()>,
}

impl Progress {
    /// On a terminal it is one line that is written over, and gone when this is dropped. In a log
    /// it is a line now and then.
    pub fn new(total: usize) -> Self {
        let (step, current) = watch::channel(String::new());
        let began = Instant::now();
        let is_terminal = std::io::stderr().is_terminal();
        let ticker = tokio::spawn(async move {
            loop {
                let pause = if is_terminal {
                    Duration::from_millis(250)
                } else {
                    Duration::from_secs(2) + began.elapsed() / 4
                };
                tokio::time::sleep(pause).await;
                let line = format!("{} ({} s)", *current.borrow(), began.elapsed().as_secs());
                match is_terminal {
                    true => write!(std::io::stderr(), "\r\x1b[K{line}").ok(),
                    false => writeln!(std::io::stderr(), "{line}").ok(),
                };
            }
        });
        Self { total, done: 0, step, ticker }
    }

    pub fn next(&mut self, name: &str) {
        self.done += 1;
        let name: String = quote::printable(name).chars().take(50).collect();
        self.step.send_replace(format!("[{}/{}] {name}", self.done, self.total));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.ticker.abort();
        if std::io::stderr().is_terminal() {
            write!(std::io::stderr(), "\r\x1b[K").ok();
        }
    }
}
