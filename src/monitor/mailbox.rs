//! Where the engine's asks wait for the catalog watcher's next round. Asking again before then
//! costs nothing more.

use std::cell::RefCell;

use tokio::sync::Notify;

use crate::engine::Asks;

#[derive(Default)]
pub struct Mailbox {
    asks: RefCell<Asks>,
    has_mail: Notify,
}

impl Mailbox {
    pub fn post(&self, asks: Asks) {
        self.asks.borrow_mut().merge(asks);
        self.has_mail.notify_one();
    }

    pub async fn wait(&self) {
        self.has_mail.notified().await;
    }

    pub fn take(&self) -> Asks {
        self.asks.take()
    }

    /// The stream is asked to wait while there are too many.
    pub fn unread_hints(&self) -> usize {
        self.asks.borrow().hints.len()
    }
}
