//! Lets Postgres resolve a query's names where no temporary function can be made: on a standby, or
//! without the privilege `TEMP`. Only `explain` does this. No monitor ever runs by such a plan.
//!
//! Postgres then cannot print the query back, but `debug_print_parse` has it send us its parse
//! tree, and we print that as it would have. The tree also goes to the server's log.

mod expr;
mod node;
mod query;

use tokio_postgres::{error::DbError, types::Type};

use self::{node::Node, query::TreePrinter};
use super::{inventory::Probe, node_tree::Mentions};
use crate::{
    error::{Error, Result},
    postgres::connect::Connection,
    rule::Rule,
};

/// Stands before and after a catalog entry whose name has yet to be looked up. No SQL has it.
const MARK: char = '\0';
const SEND_TREES: &str = "SET LOCAL client_min_messages = log; \
                          SET LOCAL debug_pretty_print = off; SET LOCAL debug_print_parse = on";

/// The rule's settings must be in force, and the savepoint `rule` set. `own_path` sets ours.
pub async fn probe(db: &Connection, rule: &Rule, own_path: &str) -> Result<Probe> {
    let statement = format!("SELECT FROM ({}) q WHERE false", rule.body);
    db.take_notices();
    db.batch_execute(SEND_TREES).await?;
    let parsed = db.query_typed(&statement, &[]).await;
    db.batch_execute("ROLLBACK TO rule").await?;
    parsed?;

    let notices = db.take_whole_notices();
    let tree = notices.iter().filter_map(DbError::detail).find(|text| text.starts_with("{QUERY"));
    // Its lines are broken at spaces.
    let tree = tree.map(|tree| tree.replace('\n', " ")).unwrap_or_default();
    let mut probe = print(&tree, &statement).ok_or_else(|| {
        let why = "this query can be analysed only on the primary, with the privilege TEMP";
        Error::refused("0A000", why)
    })?;
    db.batch_execute(own_path).await?;
    probe.sql = with_names(db, &probe.sql).await?;
    db.batch_execute("ROLLBACK TO rule").await?;
    Ok(probe)
}

pub fn print(tree: &str, statement: &str) -> Option<Probe> {
    let wrapper = Node::parse(tree)?;
    let query = wrapper.list("rtable").first()?.get("subquery");
    let mut printer = TreePrinter::new(statement)?;
    Some(Probe {
        sql: printer.query(query)?,
        outputs: query::outputs(query).map(|output| output.name("resname")).collect(),
        params: Vec::new(),
        mentions: Mentions::of(tree),
        named: printer.named,
    })
}

/// The place of a name: that of a relation (`r`), function (`f`), operator (`o`), collation (`c`)
/// or type (`t`), or the direction in which an operator sorts (`d`).
fn marked(class: char, oid: &str, type_modifier: &str) -> String {
    format!("{MARK}{class} {oid} {type_modifier}{MARK}")
}

async fn with_names(db: &Connection, sql: &str) -> Result<String> {
    let marks: Vec<&str> = sql.split(MARK).skip(1).step_by(2).collect();
    let question = include_str!("../../../../sql/queries/names.sql");
    let names: Vec<String> = db.json(question, &[(&marks, Type::TEXT_ARRAY)]).await?;
    let texts = sql.split(MARK).step_by(2);
    let names = names.iter().map(String::as_str).chain([""]);
    Ok(texts.zip(names).flat_map(|(text, name)| [text, name]).collect())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_column_that_stands_for_itself_or_has_no_place_is_not_printed() {
        for (entry, column, is_printed) in [(2, 1, true), (1, 1, false), (2, i16::MIN, false)] {
            let tree = format!(
                "{{QUERY :rtable ({{RTE :subquery {{QUERY :rtable (
                    {{RTE :rtekind 2 :joinaliasvars ({{VAR :varno {entry} :varattno {column}
                                                         :varlevelsup 0}})}}
                    {{RTE :rtekind 0 :eref {{ALIAS :aliasname t :colnames (id)}}}})
                 :limitCount {{VAR :varno 1 :varattno 1 :varlevelsup 0}}}}}})}}"
            );
            assert_eq!(super::print(&tree, "SELECT").is_some(), is_printed, "{tree}");
        }
    }
}
