//! A loan approval that holds its condition from application to completion.

use std::error::Error;

use postgres::{Client, NoTls};

fn main() -> Result<(), Box<dyn Error>> {
    let url = std::env::args()
        .nth(1)
        .ok_or("give the URL of a database that pginvariant is monitoring")?;
    let mut db = Client::connect(&url, NoTls)?;
    db.batch_execute(concat!(include_str!("schema.sql"), include_str!("rules.sql")))?;
    db.batch_execute(r#"SELECT invariant.reach('loan-1', 'application', '{"loan": 1}')"#)?;
    report(&mut db, "the application is in")?;

    // The withdrawal is paid back before completion, so a check at that point alone would miss it.
    for (customer, amount) in [("neighbour", -8000), ("applicant", -1500), ("applicant", 1500)] {
        db.execute(
            "UPDATE account SET balance = balance + $2::int WHERE customer = $1",
            &[&customer, &amount],
        )?;
        report(&mut db, &format!("{customer} {amount:+}"))?;
    }

    let mut completion = db.transaction()?;
    let action: Option<String> = completion
        .query_one("SELECT action FROM invariant.reach('loan-1', 'completion')", &[])?
        .get(0);
    let status = match action.as_deref() {
        None => "approved",
        Some("contingency") => "referred to an underwriter",
        Some(_) => "refused",
    };
    completion.execute("UPDATE loan SET status = $1 WHERE id = 1", &[&status])?;
    completion.commit()?;
    println!("the loan is {status}");
    Ok(())
}

fn report(db: &mut Client, what: &str) -> Result<(), postgres::Error> {
    db.batch_execute("CALL invariant.sync()")?;
    let sql = "SELECT h.state, s.refreshes FROM invariant.holds h JOIN invariant.status s \
         ON s.name = h.invariant WHERE h.process = 'loan-1'";
    let row = db.query_one(sql, &[])?;
    println!("{what}: the hold is {}, refreshes {}", row.get::<_, &str>(0), row.get::<_, i64>(1));
    Ok(())
}
