//! Prints a query's tree: its clauses, and its range table. `None` is for what it does not know.

use std::collections::HashSet;

use super::{
    expr::{self, Literals},
    marked,
    node::Node,
};
use crate::{lists::list, order::Oid, quote};

/// `RTEKind`.
const RELATION: &str = "0";
const SUBQUERY: &str = "1";
const JOIN: &str = "2";
const FUNCTION: &str = "3";
const VALUES: &str = "5";
const CTE: &str = "6";
const GROUP: &str = "9";
/// `FRAMEOPTION_NONDEFAULT`.
const HAS_FRAME: u32 = 1;

pub struct TreePrinter<'a> {
    pub literals: Literals<'a>,
    /// The queries that we are in, the innermost last.
    levels: Vec<QueryLevel<'a>>,
    aliases: HashSet<String>,
    /// The columns that have been named, by table and number.
    pub named: Vec<(Oid, i16)>,
    /// What the `CASE x WHEN` that we are in compares.
    pub tested: Option<String>,
    /// The expressions that we are in, the innermost last.
    pub within: Vec<&'a Node<'a>>,
}

struct QueryLevel<'a> {
    query: &'a Node<'a>,
    /// For each entry of its range table.
    aliases: Vec<String>,
}

pub fn outputs<'a>(query: &'a Node<'a>) -> impl Iterator<Item = &'a Node<'a>> {
    query.list("targetList").iter().filter(|target| !target.is("resjunk"))
}

/// A dropped column's name is empty.
fn column_names(entry: &Node<'_>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (number, name) in entry.get("eref").names("colnames").into_iter().enumerate() {
        let is_taken = !name.is_empty() && names.contains(&name);
        names.push(if is_taken { format!("column {number}") } else { name });
    }
    names
}

fn quoted(names: &[String]) -> String {
    list(names.iter().filter(|name| !name.is_empty()), ", ", |name| quote::identifier(name))
}

impl<'a> TreePrinter<'a> {
    pub fn new(statement: &'a str) -> Option<Self> {
        let (levels, aliases, named, tested, within) = Default::default();
        Some(Self { literals: Literals::new(statement)?, levels, aliases, named, tested, within })
    }

    pub fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        mut print: impl FnMut(&mut Self, T) -> Option<String>,
    ) -> Option<String> {
        let all: Option<Vec<String>> = items.into_iter().map(|item| print(self, item)).collect();
        Some(all?.join(separator))
    }

    /// Nothing, if there are no items.
    fn clause(
        &mut self,
        keyword: &str,
        items: impl IntoIterator<Item = &'a Node<'a>>,
        print: impl FnMut(&mut Self, &'a Node<'a>) -> Option<String>,
    ) -> Option<String> {
        let all = self.each(items, ", ", print)?;
        Some(if all.is_empty() { all } else { format!(" {keyword} {all}") })
    }

    pub fn query(&mut self, query: &'a Node<'a>) -> Option<String> {
        if query.optional("groupingSets").is_some() {
            return None;
        }
        let aliases = query.list("rtable").iter().map(|entry| self.alias_for(entry)).collect();
        self.levels.push(QueryLevel { query, aliases });
        let keyword = if query.is("hasRecursive") { "WITH RECURSIVE" } else { "WITH" };
        let with = self.clause(keyword, query.list("cteList"), |printer, cte| {
            let name = quote::identifier(&cte.name("ctename"));
            Some(format!("{name} AS ({})", printer.query(cte.get("ctequery"))?))
        })?;
        let body = match query.optional("setOperations") {
            Some(operation) if query.optional("sortClause").is_none() => self.arm(operation)?,
            Some(_) => return None,
            None => self.select(query)?,
        };
        let limit = self.clause("LIMIT", query.optional("limitCount"), expr::print)?;
        let offset = self.clause("OFFSET", query.optional("limitOffset"), expr::print)?;
        self.levels.pop();
        Some(format!("{with} {body}{limit}{offset}"))
    }

    fn alias_for(&mut self, entry: &Node<'_>) -> String {
        let own: String = entry.get("eref").name("aliasname").chars().take(12).collect();
        let mut alias = own.clone();
        let mut number = 1;
        while !self.aliases.insert(alias.clone()) {
            number += 1;
            alias = format!("{own}_{number}");
        }
        quote::identifier(&alias)
    }

    fn select(&mut self, query: &'a Node<'a>) -> Option<String> {
        let targets = query.list("targetList");
        let target = |printer: &mut Self, item| printer.target(item, targets);
        let distinct = match query.list("distinctClause") {
            [] => String::new(),
            on if query.is("hasDistinctOn") => {
                format!("DISTINCT ON ({})", self.each(on, ", ", target)?)
            }
            _ => "DISTINCT".into(),
        };
        let columns = self.each(outputs(query), ", ", |printer, output| {
            let name = quote::identifier(&output.name("resname"));
            Some(format!("{} AS {name}", expr::print(printer, output.get("expr"))?))
        })?;
        let tree = query.get("jointree");
        let clauses = [
            self.clause("FROM", tree.list("fromlist"), Self::item)?,
            self.clause("WHERE", tree.optional("quals"), expr::print)?,
            self.clause("GROUP BY", query.list("groupClause"), target)?,
            self.clause("HAVING", query.optional("havingQual"), expr::print)?,
            self.order(query.list("sortClause"), targets)?,
        ];
        Some(format!("SELECT {distinct} {columns}{}", clauses.concat()))
    }

    /// The one of `targets` that an item of `GROUP BY` or its kin refers to.
    fn target(&mut self, item: &Node<'_>, targets: &'a [Node<'a>]) -> Option<String> {
        let is_it =
            |target: &&Node<'_>| target.word("ressortgroupref") == item.word("tleSortGroupRef");
        expr::print(self, targets.iter().find(is_it)?.get("expr"))
    }

    pub fn order(&mut self, items: &'a [Node<'a>], targets: &'a [Node<'a>]) -> Option<String> {
        self.clause("ORDER BY", items, |printer, item| {
            let direction = marked('d', item.word("sortop"), "");
            let nulls = if item.is("nulls_first") { "FIRST" } else { "LAST" };
            Some(format!("{} {direction} NULLS {nulls}", printer.target(item, targets)?))
        })
    }

    pub fn window(&mut self, number: &str) -> Option<String> {
        let query = self.levels.last()?.query;
        let targets = query.list("targetList");
        let window = query.list("windowClause").iter().find(|own| own.word("winref") == number)?;
        if window.number::<u32>("frameOptions")? & HAS_FRAME != 0 {
            return None;
        }
        let target = |printer: &mut Self, item| printer.target(item, targets);
        let partition = self.clause("PARTITION BY", window.list("partitionClause"), target)?;
        Some(partition + &self.order(window.list("orderClause"), targets)?)
    }

    /// An entry of a range table, by its number from 1, with its alias.
    fn entry(&self, levels_up: usize, number: usize) -> Option<(&'a Node<'a>, String)> {
        let level = self.levels.iter().nth_back(levels_up)?;
        let index = number.checked_sub(1)?;
        Some((level.query.list("rtable").get(index)?, level.aliases[index].clone()))
    }

    fn arm(&mut self, arm: &'a Node<'a>) -> Option<String> {
        if let Some(number) = arm.number("rtindex") {
            return self.query(self.entry(0, number)?.0.get("subquery"));
        }
        let operation = ["", "UNION", "INTERSECT", "EXCEPT"].get(arm.number::<usize>("op")?)?;
        let all = if arm.is("all") { " ALL" } else { "" };
        Some(format!(
            "({}) {operation}{all} ({})",
            self.arm(arm.get("larg"))?,
            self.arm(arm.get("rarg"))?
        ))
    }

    /// One of `FROM`.
    fn item(&mut self, item: &'a Node<'a>) -> Option<String> {
        if item.kind() == "JOINEXPR" {
            let kind = ["", "LEFT", "FULL", "RIGHT"].get(item.number::<usize>("jointype")?)?;
            let [left, right] = [self.item(item.get("larg"))?, self.item(item.get("rarg"))?];
            return Some(match item.optional("quals") {
                Some(on) => format!("({left} {kind} JOIN {right} ON {})", expr::print(self, on)?),
                None => format!("({left} CROSS JOIN {right})"),
            });
        }
        let (entry, alias) = self.entry(0, item.number("rtindex")?)?;
        let source = match (entry.word("rtekind"), entry.list("functions")) {
            (RELATION, _) if entry.optional("tablesample").is_none() => {
                let only = if entry.is("inh") { "" } else { "ONLY " };
                format!("{only}{}", marked('r', entry.word("relid"), ""))
            }
            (SUBQUERY, _) => format!("({})", self.query(entry.get("subquery"))?),
            (FUNCTION, [only]) if only.optional("funccolnames").is_none() => {
                let ordinality = if entry.is("funcordinality") { " WITH ORDINALITY" } else { "" };
                expr::print(self, only.get("funcexpr"))? + ordinality
            }
            (VALUES, _) => {
                let row = |printer: &mut Self, row: &'a Node<'a>| {
                    Some(format!("({})", printer.each(row.items(), ", ", expr::print)?))
                };
                format!("(VALUES {})", self.each(entry.list("values_lists"), ", ", row)?)
            }
            (CTE, _) => quote::identifier(&entry.name("ctename")),
            _ => return None,
        };
        let lateral = if entry.is("lateral") { "LATERAL " } else { "" };
        let columns = quoted(&column_names(entry));
        let columns = if columns.is_empty() { columns } else { format!("({columns})") };
        Some(format!("{lateral}{source} {alias}{columns}"))
    }

    pub fn column(&mut self, var: &Node<'_>) -> Option<String> {
        let levels_up = var.number("varlevelsup")?;
        let (entry, alias) = self.entry(levels_up, var.number("varno")?)?;
        let number: i16 = var.number("varattno")?;
        if number == 0 {
            return Some(format!("{alias}.*"));
        }
        let index = usize::try_from(number).ok()? - 1;
        let stands_for = match entry.word("rtekind") {
            JOIN => entry.list("joinaliasvars"),
            GROUP => entry.list("groupexprs"),
            _ => {
                self.named.extend(entry.number("relid").map(|table: Oid| (table, number)));
                let name = quote::identifier(column_names(entry).get(index)?);
                return Some(format!("{alias}.{name}"));
            }
        };
        // That expression belongs to the entry's own query.
        let inner = self.levels.split_off(self.levels.len() - levels_up);
        let printed = expr::print(self, stands_for.get(index)?);
        self.levels.extend(inner);
        printed
    }
}
