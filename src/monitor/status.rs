//! What the rest of the process can see of the monitor.

use serde::{Deserialize, Serialize};
use tokio::sync::watch;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, utoipa::ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    /// Connecting, waiting for its slot, or planning its rules.
    #[default]
    Starting,
    /// Another monitor leads.
    Standby,
    Leader,
}

#[derive(Default)]
pub struct MonitorStatus {
    role: watch::Sender<Role>,
    /// Changes after each of our commits that has events.
    pub events: watch::Sender<()>,
}

impl MonitorStatus {
    pub fn role(&self) -> Role {
        *self.role.borrow()
    }

    pub(super) fn set_role(&self, new: Role) {
        self.role.send_replace(new);
    }
}
