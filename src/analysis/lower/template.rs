//! Has pg_query print one node with holes where its arguments were.
//!
//! ```sql
//! SELECT * FROM room WHERE coalesce(price, list_price) < 30
//! ```
//!
//! We have no form for `coalesce`, so it is kept as `COALESCE(`, a hole, `, `, a hole and `)`.

use pg_query::{
    DeparseOptions, Node, NodeEnum,
    protobuf::{self as ast, ColumnRef, ResTarget, SelectStmt, TypeCast, TypeName},
};

use super::{Lowered, SYNTAX, Unsupported};
use crate::analysis::expr::Piece;

pub const HOLE: &str = "pginvariant_hole_";

/// Takes a node's arguments out of it. A window's `PARTITION BY` comes first.
pub fn hollow(node: &mut NodeEnum) -> Lowered<Vec<Node>> {
    let slots: Vec<&mut Node> = match node {
        NodeEnum::AConst(_) | NodeEnum::SqlvalueFunction(_) => Vec::new(),
        NodeEnum::AExpr(e) => {
            e.lexpr.as_deref_mut().into_iter().chain(e.rexpr.as_deref_mut()).collect()
        }
        NodeEnum::TypeCast(e) => e.arg.as_deref_mut().into_iter().collect(),
        NodeEnum::NullTest(e) => e.arg.as_deref_mut().into_iter().collect(),
        NodeEnum::BooleanTest(e) => e.arg.as_deref_mut().into_iter().collect(),
        NodeEnum::CollateClause(e) => e.arg.as_deref_mut().into_iter().collect(),
        NodeEnum::MinMaxExpr(e) => e.args.iter_mut().collect(),
        NodeEnum::RowExpr(e) => e.args.iter_mut().collect(),
        NodeEnum::AArrayExpr(e) => e.elements.iter_mut().collect(),
        NodeEnum::CaseExpr(e) => e
            .arg
            .as_deref_mut()
            .into_iter()
            .chain(&mut e.args)
            .chain(e.defresult.as_deref_mut())
            .collect(),
        NodeEnum::AIndirection(e) => {
            let subscripts = e
                .indirection
                .iter_mut()
                .filter(|step| matches!(step.node, Some(NodeEnum::AIndices(_))));
            e.arg.as_deref_mut().into_iter().chain(subscripts).collect()
        }
        NodeEnum::FuncCall(call) => {
            // EXTRACT(... FROM ...) and its kin can also be written as the calls that they are.
            call.funcformat = ast::CoercionForm::CoerceExplicitCall.into();
            let window = call.over.iter_mut().flat_map(|over| {
                let ast::WindowDef {
                    partition_clause, order_clause, start_offset, end_offset, ..
                } = &mut **over;
                partition_clause
                    .iter_mut()
                    .chain(order_clause)
                    .chain(start_offset.as_deref_mut())
                    .chain(end_offset.as_deref_mut())
            });
            window
                .chain(&mut call.args)
                .chain(&mut call.agg_order)
                .chain(call.agg_filter.as_deref_mut())
                .collect()
        }
        NodeEnum::GroupingSet(_) | NodeEnum::GroupingFunc(_) => {
            return Err(Unsupported("grouping sets"));
        }
        NodeEnum::XmlExpr(_) | NodeEnum::XmlSerialize(_) => {
            return Err(Unsupported("an XML constructor"));
        }
        NodeEnum::JsonFuncExpr(_)
        | NodeEnum::JsonIsPredicate(_)
        | NodeEnum::JsonObjectConstructor(_)
        | NodeEnum::JsonArrayConstructor(_)
        | NodeEnum::JsonObjectAgg(_)
        | NodeEnum::JsonArrayAgg(_) => {
            return Err(Unsupported("SQL/JSON syntax, such as JSON_VALUE or IS JSON"));
        }
        _ => return Err(SYNTAX),
    };
    Ok(slots
        .into_iter()
        .flat_map(unwrapped)
        .enumerate()
        .map(|(i, slot)| std::mem::replace(slot, hole(i)))
        .collect())
}

/// The expressions in a node that is only syntax around them.
fn unwrapped(slot: &mut Node) -> Vec<&mut Node> {
    use NodeEnum::{AIndices, CaseWhen, NamedArgExpr, SortBy};
    if !matches!(slot.node, Some(SortBy(_) | NamedArgExpr(_) | CaseWhen(_) | AIndices(_))) {
        return vec![slot];
    }
    let inside = match &mut slot.node {
        Some(SortBy(e)) => [e.node.as_deref_mut(), None],
        Some(NamedArgExpr(e)) => [e.arg.as_deref_mut(), None],
        Some(CaseWhen(e)) => [e.expr.as_deref_mut(), e.result.as_deref_mut()],
        Some(AIndices(e)) => [e.lidx.as_deref_mut(), e.uidx.as_deref_mut()],
        _ => [None, None],
    };
    inside.into_iter().flatten().collect()
}

fn hole(i: usize) -> Node {
    let name = Node { node: Some(NodeEnum::String(ast::String { sval: format!("{HOLE}{i}_") })) };
    Node { node: Some(NodeEnum::ColumnRef(ColumnRef { fields: vec![name], location: -1 })) }
}

/// Prints a hollowed node.
pub fn template(node: NodeEnum, holes: usize) -> Lowered<Vec<Piece>> {
    let target =
        ResTarget { val: Some(Box::new(Node { node: Some(node) })), ..ResTarget::default() };
    let select = SelectStmt {
        target_list: vec![Node { node: Some(NodeEnum::ResTarget(Box::new(target))) }],
        op: ast::SetOperation::SetopNone.into(),
        limit_option: ast::LimitOption::Default.into(),
        ..SelectStmt::default()
    };
    let sql = NodeEnum::SelectStmt(Box::new(select))
        .deparse(DeparseOptions::default())
        .map_err(|_| SYNTAX)?;

    let mut parts = sql.strip_prefix("SELECT ").ok_or(SYNTAX)?.split(HOLE);
    let mut pieces = vec![Piece::Text(parts.next().unwrap_or_default().into())];
    for part in parts {
        let (number, rest) = part.split_once('_').ok_or(SYNTAX)?;
        pieces.extend([Piece::Arg(number.parse().map_err(|_| SYNTAX)?), Piece::Text(rest.into())]);
    }
    if pieces.len() == 1 + 2 * holes { Ok(pieces) } else { Err(SYNTAX) }
}

pub fn type_name(name: &TypeName) -> Lowered<String> {
    let cast =
        TypeCast { arg: Some(Box::new(hole(0))), type_name: Some(name.clone()), location: -1 };
    match template(NodeEnum::TypeCast(Box::new(cast)), 1)?.last() {
        Some(Piece::Text(text)) => text.strip_prefix("::").map(str::to_owned).ok_or(SYNTAX),
        _ => Err(SYNTAX),
    }
}
