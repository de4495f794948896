//! `install` and `uninstall`.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use crate::{
    error::{Error, Result},
    postgres::{
        catalog::{
            Installed,
            neighbours::AllTables,
            publication::{self, PublicationName},
            schema::{self, LEADER_LOCK},
        },
        connect::{Connection, Server, Settings},
        readers,
        replication::slot,
    },
    terminal::say,
};

pub async fn install(settings: &Arc<Settings>, all_tables: AllTables) -> Result<()> {
    let (_, db) = Server::for_command(settings).await?;
    let has_installed = schema::install(&db, all_tables).await?;
    say(if has_installed {
        "Installed schema invariant."
    } else {
        "Schema invariant is up to date."
    });
    Ok(())
}

pub async fn uninstall(
    settings: &Arc<Settings>,
    remotes: BTreeMap<String, Arc<Settings>>,
) -> Result<()> {
    let (_, db) = Server::for_command(settings).await?;
    let mut left = db.read_only(publications_on_remotes(&db, &remotes)).await?;
    db.transaction("", remove_all(&db)).await?;
    say("Removed schema invariant, and any publication and replication slot of ours.");

    let mut failure = Ok(());
    for (name, settings) in &remotes {
        let discard = async {
            let (_, there) = Server::for_command(settings).await?;
            there.transaction("", publication::discard(&there, &left[name])).await
        };
        match discard.await {
            Ok(()) => {
                left.remove(name);
                say(format!("Removed the publication on remote {name}."));
            }
            Err(error) => failure = Err(Error::fatal(format!("remote {name}: {error}"))),
        }
    }
    for (name, publication) in left {
        say(format!(
            "Unless the monitor was stopped cleanly, run this on remote {name}: \
             DROP PUBLICATION IF EXISTS {publication};"
        ));
    }
    failure
}

/// For these remotes, and for those of the last monitor.
async fn publications_on_remotes(
    db: &Connection,
    remotes: &BTreeMap<String, Arc<Settings>>,
) -> Result<BTreeMap<String, PublicationName>> {
    let mut names: Vec<String> = remotes.keys().cloned().collect();
    if Installed::inspect(db).await?.has_table("remote") {
        names.extend(
            db.scalar::<Vec<String>>("SELECT array(SELECT name FROM invariant.remote)").await?,
        );
    }
    if names.is_empty() {
        return Ok(BTreeMap::new());
    }
    let identity = readers::identity(db).await?;
    Ok(names
        .into_iter()
        .map(|name| (name.clone(), PublicationName::on_remote(&identity, &name)))
        .collect())
}

async fn remove_all(db: &Connection) -> Result<()> {
    // The backend of a monitor that has just been stopped may take a moment to let go.
    let mut tries = 0..10;
    while !schema::try_lock_for_transaction(db, LEADER_LOCK).await? {
        tries
            .next()
            .ok_or_else(|| Error::fatal("a monitor is running on this database; stop it first"))?;
        tokio::time::sleep(Duration::from_millis(100)).await;
    }
    let mut ddl = format!("DROP PUBLICATION IF EXISTS {}", publication::HOME);
    if Installed::inspect(db).await?.exists() {
        let dependents: Option<String> =
            db.scalar(include_str!("../../sql/queries/dependents.sql")).await?;
        if let Some(dependents) = dependents {
            return Err(Error::fatal(format!(
                "these depend on schema invariant, and would be dropped with it: \
                 {dependents}\nDrop or change them first."
            )));
        }
        ddl += "; DROP SCHEMA IF EXISTS invariant_views, invariant CASCADE";
    }
    let slot = slot::name(db).await?;
    let own_path = "SET LOCAL search_path = pg_catalog, pg_temp";
    db.batch_execute(&format!(
        "SET LOCAL lock_timeout = '1s'; {}; {ddl}; {own_path}",
        schema::USUAL_PATH
    ))
    .await?;
    // Last, since no rollback brings it back.
    slot::remove(db, &slot).await
}
