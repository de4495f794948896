//! Where each sink is. An open `add_sink` locks the addresses, so the last that were read are kept.

use std::{collections::HashMap, sync::Arc};

use dashmap::DashMap;
use serde::Deserialize;
use tokio_postgres::types::Json;

use super::{format::Format, post::SendFailure};
use crate::{error::Result, order::Timestamp, postgres::connect::Connection};

/// A row of `invariant._outlets`.
#[derive(Deserialize)]
pub struct SinkConfig {
    pub id: i64,
    pub name: String,
    pub version: i64,
    pub format: Format,
    pub why_closed: Option<String>,
    pub reminder_error: Option<String>,
}

#[derive(Deserialize)]
pub struct Address {
    pub url: String,
    pub secret: String,
    /// The sink's earlier addresses, at which an incident may still be open.
    #[serde(default)]
    pub former: Vec<FormerAddress>,
}

#[derive(Deserialize)]
pub struct FormerAddress {
    #[serde(flatten)]
    pub address: Address,
    pub until: Timestamp,
}

/// By sink, each with the sink's version.
#[derive(Default)]
pub struct Addresses(DashMap<i64, (i64, Arc<Address>)>);

impl Addresses {
    /// `None` if the sink has been changed or dropped since `outlet` was read.
    pub async fn of(
        &self,
        outlet: &SinkConfig,
        db: &Connection,
    ) -> Result<Option<std::result::Result<Arc<Address>, SendFailure>>> {
        if let Some(known) = self.0.get(&outlet.id).filter(|known| known.0 == outlet.version) {
            return Ok(Some(Ok(known.1.clone())));
        }
        let all: Option<Json<HashMap<String, Arc<Address>>>> =
            db.scalar("SELECT invariant._addresses()").await?;
        // A later version's address must not be sent what was meant for this one's. The addresses
        // are read in a snapshot of their own, so this is asked after them.
        let sql = format!("SELECT (SELECT version FROM invariant.sink WHERE id = {})", outlet.id);
        if db.scalar::<Option<i64>>(&sql).await? != Some(outlet.version) {
            return Ok(None);
        }
        let Some(Json(mut all)) = all else {
            return Ok(Some(Err(SendFailure::new("a transaction is changing the sinks"))));
        };
        let address = all.remove(&outlet.id.to_string()).inspect(|own| {
            self.0.insert(outlet.id, (outlet.version, own.clone()));
        });
        Ok(Some(address.ok_or_else(|| SendFailure::new("the sink lacks its URL and secret"))))
    }
}
