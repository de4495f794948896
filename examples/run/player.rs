//! Plays a pgbench script on several servers, which pgbench cannot do.
//!
//! A statement goes to the service that owns the first table or procedure that it names, and
//! commits there. One that names none, such as a call of `invariant.reach`, commits at home at
//! once. `BEGIN` opens a transaction at each service that is then used, and `COMMIT` ends them from
//! the last to the first: a lock that was taken at one service outlasts the write at the next.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use postgres::{Client, SimpleQueryMessage};

use crate::{Result, services::Service};

/// Postgres works out the script's expressions, but has this function of pgbench's only from 17 on.
const RANDOM: &str = "CREATE FUNCTION pg_temp.random(low int, high int) RETURNS int
                      RETURN low + floor(random() * (high - low + 1))";

pub struct Player<'a> {
    services: &'a [Service],
    /// One for each service.
    connections: Vec<Client>,
    /// For what belongs to no service.
    own: Client,
    /// Between `BEGIN` and `COMMIT`, the services that have been used.
    transaction: Option<Vec<usize>>,
    variables: HashMap<String, String>,
}

impl<'a> Player<'a> {
    pub fn connect(services: &'a [Service], database: &str) -> Result<Self> {
        let connections =
            services.iter().map(|service| service.connect(database)).collect::<Result<_>>()?;
        let mut own = services[0].connect(database)?;
        own.batch_execute(RANDOM)?;
        Ok(Self { services, connections, own, transaction: None, variables: HashMap::new() })
    }

    pub fn repeat(mut self, script: &str, duration: Duration) -> Result<()> {
        let began = Instant::now();
        while began.elapsed() < duration {
            self.play(script)?;
        }
        Ok(())
    }

    fn play(&mut self, script: &str) -> Result<()> {
        // For each `\if` that is open, whether we are in the branch that it has taken.
        let mut branches: Vec<bool> = Vec::new();
        let mut statement = String::new();
        for line in script.lines().map(str::trim).filter(|line| !line.starts_with("--")) {
            let is_taken = !branches.contains(&false);
            match line.split_once(' ').unwrap_or((line, "")) {
                (r"\if", condition) => {
                    branches.push(is_taken && self.evaluate(&format!("({condition})::int"))? != "0")
                }
                (r"\else", _) => *branches.last_mut().ok_or(r"\else has no \if")? ^= true,
                (r"\endif", _) => drop(branches.pop()),
                _ if !is_taken => {}
                (r"\set", assignment) => {
                    let (name, expression) =
                        assignment.split_once(' ').ok_or(r"\set has no value")?;
                    let value = self.evaluate(expression)?;
                    self.variables.insert(name.into(), value);
                }
                (r"\sleep", time) => {
                    std::thread::sleep(Duration::from_millis(time.trim_end_matches(" ms").parse()?))
                }
                _ => {
                    statement.extend([line, "\n"]);
                    let whole = statement.trim();
                    if let Some(sql) = whole.strip_suffix(r"\gset").or(whole.strip_suffix(';')) {
                        self.execute(sql)?;
                        statement.clear();
                    }
                }
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, expression: &str) -> Result<String> {
        let expression = self.fill_in(expression).replace("random(", "pg_temp.random(");
        Ok(self.own.query_typed_one(&format!("SELECT ({expression})::text"), &[])?.get(0))
    }

    /// The columns of its result become variables.
    fn execute(&mut self, sql: &str) -> Result<()> {
        match sql {
            "BEGIN" => self.transaction = Some(Vec::new()),
            "COMMIT" => {
                for service in self.transaction.take().into_iter().flatten().rev() {
                    self.connections[service].batch_execute("COMMIT")?;
                }
            }
            _ => {
                let sql = self.fill_in(sql);
                for message in self.connection_for(&sql)?.simple_query(&sql)? {
                    let SimpleQueryMessage::Row(row) = message else { continue };
                    for (index, column) in row.columns().iter().enumerate() {
                        let value = match row.get(index) {
                            Some("t") => "true",
                            Some("f") => "false",
                            other => other.unwrap_or("NULL"),
                        };
                        self.variables.insert(column.name().into(), value.into());
                    }
                }
            }
        }
        Ok(())
    }

    fn connection_for(&mut self, sql: &str) -> Result<&mut Client> {
        let owner = |word| self.services.iter().position(|service| service.owns(word));
        let Some(service) = sql.split(ends_name).find_map(owner) else { return Ok(&mut self.own) };
        if let Some(used) = self.transaction.as_mut().filter(|used| !used.contains(&service)) {
            used.push(service);
            self.connections[service].batch_execute("BEGIN")?;
        }
        Ok(&mut self.connections[service])
    }

    /// Puts its value in place of each `:variable`.
    fn fill_in(&self, text: &str) -> String {
        let mut parts = text.split(':');
        let mut filled = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let (name, rest) = part.split_at(part.find(ends_name).unwrap_or(part.len()));
            match self.variables.get(name) {
                Some(value) => filled.extend([value, rest]),
                None => filled.extend([":", part]),
            }
        }
        filled
    }
}

fn ends_name(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}
