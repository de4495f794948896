//! Where the engine's asks wait for the catalog watcher's next round. Asking again before then
//! costs nothing more.

use std::cell::RefCell;

use tokio::sync::Notify;

use crate::engine::ForWatcher;

#[derive(Default)]
pub struct Mailbox {
    for_watcher: RefCell<ForWatcher>,
    has_mail: Notify,
}

impl Mailbox {
    pub fn post(&self, for_watcher: ForWatcher) {
        self.for_watcher.borrow_mut().merge(for_watcher);
        self.has_mail.notify_one();
    }

    pub async fn wait(&self) {
        self.has_mail.notified().await;
    }

    pub fn take(&self) -> ForWatcher {
        self.for_watcher.take()
    }

    /// The stream is asked to wait while there are too many.
    pub fn unread_hints(&self) -> usize {
        self.for_watcher.borrow().hints.len()
    }
}
