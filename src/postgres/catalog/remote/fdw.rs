//! Has `postgres_fdw` connect, by a statement that reads nothing.
//!
//! A backend that is connecting to a silent server cannot be cancelled before version 16, and
//! without a `connect_timeout` may never end. So it must hold no lock on a table at home, as a
//! rule's query would, and we must not leave one such backend after another.

use serde::Deserialize;
use tokio_postgres::types::Type;

use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
};

/// An attempt that has had no answer for so many seconds is stuck.
const STUCK_AFTER: f64 = 3.0;

#[derive(Deserialize)]
struct Attempts {
    table: Option<String>,
    /// How long each attempt under way has waited, in seconds and from the shortest.
    waits: Vec<f64>,
}

/// Call it in a transaction, which then has one open on the other side. Says whether there was a
/// foreign table that we may read.
pub async fn connect_fdw(home: &Connection, server: &str) -> Result<bool> {
    let label = format!("/* pginvariant knocks at {} */", &crate::crypto::digest([server])[..16]);
    let sql = include_str!("../../../../sql/queries/fdw_attempts.sql");
    let attempts: Attempts =
        home.json_one(sql, &[(&server, Type::TEXT), (&label, Type::TEXT)]).await?;
    let Some(table) = &attempts.table else { return Ok(false) };
    attempts.require_turn(server)?;

    home.batch_execute("SAVEPOINT connect").await?;
    let sql = format!("{label} SELECT FROM {table} WHERE (SELECT false)");
    match home.batch_execute(&sql).await.map_err(Error::from) {
        // The planner has asked that server about a table which is gone, and so has reached it.
        Err(error) if ["42P01", "42703", "3F000"].contains(&error.code()) => {
            home.batch_execute("ROLLBACK TO connect").await?;
        }
        outcome => outcome?,
    }
    Ok(true)
}

/// This error counts as a timeout, so that no `sync` waits for the rule to run into it again.
pub fn no_answer(server: &str) -> Error {
    Error::refused("57014", format!("foreign server {server} does not answer"))
}

impl Attempts {
    /// While some attempts are stuck, one more is allowed each time that the first one's wait has
    /// doubled.
    fn require_turn(&self, server: &str) -> Result<()> {
        let Some((&shortest, &longest)) = self.waits.first().zip(self.waits.last()) else {
            return Ok(());
        };
        if longest < STUCK_AFTER || shortest >= longest / 2.0 {
            return Ok(());
        }
        let error = no_answer(server);
        Err(if shortest < STUCK_AFTER { Error::busy(error.to_string()) } else { error })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_day_of_silence_leaves_few_backends_and_one_old_one_stops_no_knock() {
        let attempts = |waits| Attempts { table: None, waits };
        let mut began_at: Vec<f64> = Vec::new();
        for now in (0..86_400).map(f64::from) {
            let waits = began_at.iter().rev().map(|at| now - at).collect();
            began_at.extend(attempts(waits).require_turn("s").is_ok().then_some(now));
        }
        assert!((10..20).contains(&began_at.len()), "{began_at:?}");
        assert!(attempts(vec![86_400.0]).require_turn("s").is_ok());
    }
}
