//! For how many rows a rule's test is NULL, and so lets them pass unseen.
//!
//! ```sql
//! SELECT id FROM orders WHERE paid AND total <> (SELECT sum(amount) FROM …)
//! SELECT (total <> (SELECT sum(amount) FROM …)) IS NULL FROM orders WHERE paid
//! ```

use pg_query::{
    Node, NodeEnum,
    protobuf::{AExprKind, BoolExpr, BoolExprType, ResTarget, SelectStmt},
};

use crate::{
    error::{Result, own_error},
    postgres::connect::Connection,
    rule::Rule,
};

/// The first so many rows are looked at.
const ROWS: usize = 1_000;
/// Parsing recurses as deep as the query is, and this runs on the main stack.
const MAX_QUERY_BYTES: usize = 8_000;

pub async fn warning(db: &Connection, rule: &Rule) -> Result<Option<String>> {
    let mut worst: Option<(i64, i64)> = None;
    for query in outcomes_of_tests(&rule.body).unwrap_or_default() {
        let sql = format!(
            "SELECT count(*) FILTER (WHERE outcome IS NULL), count(*) FROM (SELECT outcome FROM ({query}) q LIMIT {ROWS}) q"
        );
        let counts = db.rolled_back("READ ONLY", &super::limits(rule), db.pairs(&sql, &[])).await;
        worst = worst.max(own_error(counts)?.unwrap_or_default().pop());
    }
    let of_all =
        |all: i64| if all < ROWS as i64 { all.to_string() } else { format!("the first {all}") };
    Ok(worst.filter(|(nulls, _)| *nulls > 0).map(|(nulls, all)| {
        format!("the test is NULL for {nulls} of {} rows, which therefore pass", of_all(all))
    }))
}

/// For each test that may be NULL: a query for its outcome in the rows that the others leave.
fn outcomes_of_tests(body: &str) -> Option<Vec<String>> {
    (body.len() <= MAX_QUERY_BYTES).then_some(())?;
    let statement = pg_query::parse(body, pg_query::ParserOptions::DEFAULT)
        .ok()?
        .protobuf
        .stmts
        .pop()?
        .stmt?
        .node?;
    let NodeEnum::SelectStmt(select) = statement else { return None };
    let select = SelectStmt {
        distinct_clause: Vec::new(),
        sort_clause: Vec::new(),
        limit_count: None,
        ..*select
    };
    let mut queries = Vec::new();
    for (test, others) in each_test(&select.where_clause) {
        queries.push(SelectStmt {
            target_list: vec![test],
            where_clause: others,
            group_clause: Vec::new(),
            having_clause: None,
            ..select.clone()
        });
    }
    for (test, others) in each_test(&select.having_clause) {
        // The other outputs stay, since `GROUP BY` may name them.
        let target_list = [select.target_list.clone(), vec![test]].concat();
        queries.push(SelectStmt { target_list, having_clause: others, ..select.clone() });
    }
    let print =
        |query: SelectStmt| NodeEnum::SelectStmt(Box::new(query)).deparse(Default::default()).ok();
    Some(queries.into_iter().filter_map(print).collect())
}

/// Each comparison or `NOT IN` among a clause's conjuncts as an output, with the other conjuncts.
fn each_test(clause: &Option<Box<Node>>) -> Vec<(Node, Option<Box<Node>>)> {
    let node = |inner| Node { node: Some(inner) };
    let conjuncts = match clause.as_deref() {
        Some(Node { node: Some(NodeEnum::BoolExpr(all)) })
            if all.boolop() == BoolExprType::AndExpr =>
        {
            all.args.clone()
        }
        other => Vec::from_iter(other.cloned()),
    };
    let may_be_blind = |test: &Node| match &test.node {
        Some(NodeEnum::AExpr(own)) => {
            let is_equality = own
                .name
                .iter()
                .any(|name| matches!(&name.node, Some(NodeEnum::String(own)) if own.sval == "="));
            own.kind() == AExprKind::AexprOp && !is_equality
        }
        Some(NodeEnum::BoolExpr(own)) => own.boolop() == BoolExprType::NotExpr,
        _ => false,
    };
    let apart = |at: usize| {
        let mut others = conjuncts.clone();
        let output = ResTarget {
            name: "outcome".into(),
            val: Some(Box::new(others.remove(at))),
            ..ResTarget::default()
        };
        let all =
            |args| BoolExpr { boolop: BoolExprType::AndExpr.into(), args, ..BoolExpr::default() };
        let others = Some(others)
            .filter(|own| !own.is_empty())
            .map(|own| Box::new(node(NodeEnum::BoolExpr(Box::new(all(own))))));
        (node(NodeEnum::ResTarget(Box::new(output))), others)
    };
    (0..conjuncts.len()).filter(|&at| may_be_blind(&conjuncts[at])).map(apart).collect()
}
