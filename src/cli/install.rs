//! `install` and `uninstall`.

use std::sync::Arc;

use crate::terminal::say;
use crate::{
    catalog::{publication, schema},
    connect::{Server, Settings},
    error::{Error, Result},
    monitor,
    replication::slot,
};

pub async fn install(settings: &Arc<Settings>) -> Result<()> {
    let (_, db) = Server::find(settings, false).await?;
    say(if schema::install(&db).await? { "Installed schema invariant." } else { "Schema invariant is up to date." });
    Ok(())
}

pub async fn uninstall(settings: &Arc<Settings>) -> Result<()> {
    let (_, db) = Server::find(settings, false).await?;
    // The backend of a monitor that has just been stopped may take a moment to let go.
    let mut tries = 0..10;
    while !monitor::try_lock(&db).await? {
        tries.next().ok_or_else(|| Error::Fatal("a monitor is running on this database; stop it first".into()))?;
        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
    }
    let installed = schema::inspect(&db).await?.exists();
    if installed {
        let dependents: Option<String> = db.scalar(include_str!("../../sql/queries/dependents.sql")).await?;
        if let Some(dependents) = dependents {
            return Err(Error::Fatal(format!(
                "these depend on schema invariant, and would be dropped with it: {dependents}\nDrop or change them first."
            )));
        }
    }
    slot::remove(&db, &slot::name(&db).await?).await?;
    let schemas = if installed { "DROP SCHEMA IF EXISTS invariant_views, invariant CASCADE" } else { "" };
    db.batch_execute(&format!("SET lock_timeout = '1s'; DROP PUBLICATION IF EXISTS {}; {schemas}", publication::NAME))
        .await?;
    say("Removed the replication slot, the publication and schema invariant.");
    Ok(())
}
