//! A trip planner that holds "a sea-view room under my budget is free" from planning to booking.

use std::error::Error;

use postgres::{Client, NoTls, fallible_iterator::FallibleIterator};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let url = std::env::args()
        .nth(1)
        .ok_or("give the URL of a database that pginvariant is monitoring")?;
    let mut planner = Client::connect(&url, NoTls)?;
    let mut rival = Client::connect(&url, NoTls)?;
    planner.batch_execute(concat!(
        include_str!("schema.sql"),
        include_str!("rules.sql"),
        "LISTEN invariant"
    ))?;
    planner.batch_execute(
        r#"SELECT invariant.reach('trip-7', 'planning', '{"hotel": 234, "budget": 30}')"#,
    )?;

    loop {
        println!("planner: a room is free; looking at flights");
        rival.batch_execute(
            "UPDATE room SET guest = 'rival' WHERE id = (SELECT min(id) FROM room \
             WHERE guest IS NULL)",
        )?;
        println!("rival:   takes the last one");

        let action = next_action(&mut planner, "trip-7")?;
        println!("planner: told to {action}");
        let Some(point) = action.strip_prefix("retry ") else {
            planner.batch_execute("SELECT invariant.finish('trip-7')")?;
            println!("planner: trip cancelled");
            return Ok(());
        };
        // The point still has the hotel, so only what changes is given.
        let retry = r#"SELECT bool_and(ok) FROM invariant.reach('trip-7', $1, '{"budget": 50}')"#;
        if !planner.query_one(retry, &[&point])?.get::<_, bool>(0) {
            return Err("no room is free at the higher budget either".into());
        }
    }
}

/// Waits until one of the process's holds has been violated or has expired.
fn next_action(db: &mut Client, process: &str) -> Result<String> {
    loop {
        let notice =
            db.notifications().blocking_iter().next()?.ok_or("the connection has ended")?;
        let ours = "SELECT action FROM invariant.holds \
             WHERE id = ($1::text::jsonb ->> 'hold')::bigint AND process = $2";
        if let Some(hold) = db.query_opt(ours, &[&notice.payload(), &process])? {
            return Ok(hold.get(0));
        }
    }
}
