//! The server's settings, the monitor's role, its slot, and what we do to the neighbours.

use super::Diagnoses;
use crate::{
    error::Result,
    order::Oid,
    postgres::{
        catalog::{self, Catalog, Installed, neighbours::ForeignPublications},
        connect::{Connection, Server},
        replication::{
            ReplicationLink,
            slot::{self, SlotKind},
        },
    },
};

/// Before these minor versions, a transaction that was open while its table was being published
/// could make the server leave out that table's later changes.
const FIXED_IN: [(i32, i32); 4] = [(14, 18), (15, 13), (16, 9), (17, 5)];
const MUCH_WAL: i64 = 1 << 30;

pub async fn examine_login(server: &Server, findings: &mut Diagnoses) {
    if let Err(error) = ReplicationLink::open(server).await {
        findings.error(&error);
    }
}

pub async fn examine(
    catalog: &Catalog,
    installed: &Installed,
    findings: &mut Diagnoses,
) -> Result<()> {
    let db = &catalog.db;
    examine_settings(db, catalog.role, findings).await?;
    examine_slot(db, installed, findings).await?;

    if let Some(found) = ForeignPublications::find(db).await? {
        let sql = Some(found.remedy(db.server_version));
        match found.may_have_subscriber() && !installed.exists() {
            true => {
                findings.problem(format!("install will refuse, because {}", found.danger()), sql)
            }
            false => findings.warning(found.danger(), sql),
        }
    }
    Ok(())
}

pub async fn examine_settings(db: &Connection, role: Oid, findings: &mut Diagnoses) -> Result<()> {
    for (problem, sql) in catalog::unmet_requirements(db, role).await? {
        findings.problem(problem, Some(sql));
    }
    if let Some(cause) = catalog::stall_cause(db).await? {
        findings.warning(format!("changes are held back from the monitor: {cause}"), None);
    }
    let major = db.server_version / 10_000;
    let minor = db.server_version % 10_000;
    if let Some((_, fixed)) =
        FIXED_IN.into_iter().find(|&(known, fixed)| major == known && minor < fixed)
    {
        let text = format!(
            "this server can lose changes to a table that was published during an open \
             transaction; upgrade to {major}.{fixed} or later"
        );
        findings.warning(text, None);
    }
    Ok(())
}

async fn examine_slot(
    db: &Connection,
    installed: &Installed,
    findings: &mut Diagnoses,
) -> Result<()> {
    let name = slot::name(db).await?;
    if !slot::is_bounded(db).await? {
        let text = match slot::find(db, &name).await?.map(|slot| slot.kind) {
            Some(SlotKind::Permanent) => "the slot of a stopped monitor can fill the disk with WAL",
            Some(SlotKind::Temporary) | None => {
                "the slot is temporary: a restart misses brief breaks, and rules on changes need \
                 --temporary-slot or --permanent-slot"
            }
        };
        let sql = "ALTER SYSTEM SET max_slot_wal_keep_size = '10GB'; SELECT pg_reload_conf();";
        findings
            .warning(format!("max_slot_wal_keep_size is unbounded, so {text}"), Some(sql.into()));
    }
    examine_publication(db, installed, &name, findings).await?;
    let sql = format!(
        "SELECT (pg_current_wal_lsn() - restart_lsn)::bigint, pg_size_pretty(pg_current_wal_lsn() \
         - restart_lsn), active \
         FROM pg_replication_slots WHERE slot_name = '{name}' AND restart_lsn IS NOT NULL"
    );
    let Some(row) = db.query_typed_opt(&sql, &[]).await? else { return Ok(()) };
    let (bytes, size, active): (i64, &str, bool) =
        (row.try_get(0)?, row.try_get(1)?, row.try_get(2)?);
    if !active {
        let text = format!(
            "no monitor is running, and slot {name} retains {size} of WAL; \
             start one, or give up the changes since it stopped"
        );
        let sql = Some(format!("SELECT pg_drop_replication_slot('{name}');"));
        if bytes > MUCH_WAL { findings.problem(text, sql) } else { findings.warning(text, sql) }
    } else if bytes > MUCH_WAL {
        findings.warning(
            format!(
                "slot {name} retains {size} of WAL: \
                 the monitor is behind, or a transaction has been open for long"
            ),
            Some(
                "SELECT pid, xact_start FROM pg_stat_activity WHERE backend_xid IS NOT NULL \
                 ORDER BY xact_start;"
                    .into(),
            ),
        );
    }
    Ok(())
}

/// With no monitor to mend it, our publication can make the application's updates fail.
async fn examine_publication(
    db: &Connection,
    installed: &Installed,
    slot: &str,
    findings: &mut Diagnoses,
) -> Result<()> {
    let drop = Some("DROP PUBLICATION pginvariant;".into());
    let exists = "SELECT 'pginvariant' IN (SELECT pubname FROM pg_publication)";
    let is_abandoned = format!(
        "SELECT EXISTS (SELECT FROM pg_publication_rel JOIN pg_publication p ON p.oid = prpubid \
         WHERE pubname = 'pginvariant' AND pubupdate) \
         AND NOT EXISTS (SELECT FROM pg_replication_slots WHERE starts_with(slot_name, '{slot}'))"
    );
    if !installed.exists() && db.scalar(exists).await? {
        let text = "publication pginvariant is here without its schema, as after a restore that \
                    left that out, and makes the updates fail of a table that loses its key";
        findings.problem(text, drop);
    } else if db.scalar(&is_abandoned).await? {
        let text = "no monitor is running, and its publication makes the updates of a table fail \
                    that loses its key; start one, or drop that";
        findings.warning(text, drop);
    }
    Ok(())
}
