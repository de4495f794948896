//! One remote: its foreign server at home, and all that the monitor needs over there.

use std::sync::Arc;

use super::{Diagnoses, Diagnosis, server};
use crate::{
    error::Result,
    lists::list,
    order::Oid,
    postgres::{
        catalog::{self, remote::ForeignServer},
        connect::{Host, Server, ServerKind, Settings},
    },
    quote,
};

/// `role` is the monitor's at home.
pub async fn examine(
    home: &Server,
    role: Oid,
    (name, settings): (&str, &Arc<Settings>),
    findings: &mut Diagnoses,
) -> Result<()> {
    // A connection of its own, which has not read through any foreign server yet.
    let (_, at_home) = Server::for_command(&home.settings).await?;
    let foreign = at_home.read_only(ForeignServer::find(&at_home, name, role)).await?;
    let is_complete = examine_definition(&foreign, name, settings, findings);

    // A pooled backend would keep its connection to the other server.
    let can_try_route = is_complete && !home.is_pooled(&at_home).await?;

    let mut there = Diagnoses::default();
    let look = async {
        let (server, db) = Server::find(settings, ServerKind::Primary).await?;
        server::examine_login(&server, &mut there).await;
        server::examine_settings(&db, catalog::current_role(&db).await?, &mut there).await?;
        if can_try_route {
            foreign.require_route(name, &at_home, &db).await?;
        }
        Ok::<_, crate::error::Error>(())
    };
    if let Err(error) = look.await {
        there.error(&error);
    }
    for Diagnosis { weight, text, sql, .. } in there.list {
        let text = format!("remote {name}: {text}");
        let sql = sql.map(|sql| format!("{} {sql}", quote::comment(&format!("on {name}"))));
        findings.note(weight, text, sql);
    }
    Ok(())
}

/// Says whether nothing is missing.
fn examine_definition(
    foreign: &ForeignServer,
    name: &str,
    settings: &Settings,
    findings: &mut Diagnoses,
) -> bool {
    let ForeignServer { role, .. } = foreign;
    let server = quote::identifier(name);
    if foreign.exists && !foreign.is_postgres {
        findings.problem(format!("foreign server {server} is not one of postgres_fdw"), None);
        return false;
    }
    if foreign.exists && !foreign.has_timeout {
        findings.warning(
            format!(
                "foreign server {server} has no connect_timeout, so a backend here may wait for it \
                 for ever"
            ),
            Some(format!("ALTER SERVER {server} OPTIONS (ADD connect_timeout '5');")),
        );
    }
    let hosts = |part: fn(&Host) -> String| quote::literal(&list(&settings.hosts, ",", part));
    let [user, dbname] = [&settings.user, &settings.dbname].map(|text| quote::literal(text));
    let steps = [
        (
            foreign.has_extension,
            "the extension postgres_fdw is not installed".to_owned(),
            "CREATE EXTENSION postgres_fdw;".to_owned(),
        ),
        (
            foreign.exists,
            format!("there is no foreign server {server}"),
            format!(
                "CREATE SERVER {server} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host {}, \
                 port {}, dbname {dbname}, connect_timeout '5', fetch_size '1000'); \
                 GRANT USAGE ON FOREIGN SERVER {server} TO {role};",
                hosts(|host| host.name.clone()),
                hosts(|host| host.port.to_string()),
            ),
        ),
        (
            foreign.has_usage || foreign.has_tables,
            format!("role {role} may not use foreign server {server}"),
            format!("GRANT USAGE ON FOREIGN SERVER {server} TO {role};"),
        ),
        (
            foreign.has_mapping,
            format!("role {role} has no user mapping for foreign server {server}"),
            format!(
                "CREATE USER MAPPING FOR {role} SERVER {server} \
                 OPTIONS (user {user}, password '<its password>');"
            ),
        ),
        (
            foreign.has_tables,
            format!("foreign server {server} has no foreign tables"),
            format!(
                "CREATE SCHEMA IF NOT EXISTS {server} AUTHORIZATION {role}; SET ROLE {role}; \
                 IMPORT FOREIGN SCHEMA public FROM SERVER {server} INTO {server}; RESET ROLE;"
            ),
        ),
    ];
    let missing: Vec<_> = steps.into_iter().filter(|(is_there, ..)| !is_there).collect();
    let is_complete = missing.is_empty();
    missing.into_iter().for_each(|(_, text, sql)| findings.problem(text, Some(sql)));
    is_complete
}
