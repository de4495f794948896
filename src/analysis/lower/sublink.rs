//! Subqueries in expressions.
//!
//! `IN` becomes `EXISTS` with an equality wherever NULLs cannot make the two differ. Analysis then
//! has one kind of correlation to know, and Postgres probes an index where it would hash the table.
//!
//! ```sql
//! SELECT * FROM line WHERE product_id IN (SELECT id FROM product)
//! SELECT * FROM line WHERE EXISTS (SELECT FROM product WHERE line.product_id = id)
//! ```
//!
//! The first becomes the second.

use pg_query::{
    NodeEnum,
    protobuf::{AExpr, AExprKind, SubLink, SubLinkType},
};

use super::{Lowered, Lowering, SYNTAX, Scope, Unsupported, inner, qualified};
use crate::{
    analysis::{
        expr::{Expr, Form, Piece, Sublink},
        tree::{Query, Select},
    },
    quote,
    value::Kind,
};

impl Lowering<'_> {
    pub(super) fn sublink(
        &mut self,
        sublink: &SubLink,
        scope: &Scope,
        null_is_false: bool,
    ) -> Lowered<Expr> {
        let query = self.subquery(sublink.subselect.as_deref(), scope, "sub")?;
        let all = match sublink.sub_link_type() {
            SubLinkType::ExistsSublink => {
                return Ok(around(Sublink::Exists, "EXISTS ", Kind::Bool, query));
            }
            SubLinkType::ArraySublink => {
                return Ok(around(Sublink::Value, "ARRAY", Kind::Unknown, query));
            }
            SubLinkType::ExprSublink => {
                let kind = query.columns().first().map_or(Kind::Unknown, |column| column.kind);
                return Ok(around(Sublink::Value, "", kind, query));
            }
            SubLinkType::AnySublink => false,
            SubLinkType::AllSublink => true,
            _ => return Err(SYNTAX),
        };
        let (schema, name) = if sublink.oper_name.is_empty() {
            ("pg_catalog", "=")
        } else {
            qualified(&sublink.oper_name)?
        };
        let columns = query.columns();
        let test = sublink.testexpr.as_deref().ok_or(SYNTAX)?;
        let tested = match inner(Some(test))? {
            NodeEnum::RowExpr(row) if columns.len() > 1 => self.exprs(&row.args, scope)?,
            _ => vec![self.expr(test, scope)?],
        };
        let operator = |name| {
            if schema == "pg_catalog" {
                format!(" {name} ")
            } else {
                format!(" OPERATOR({}.{name}) ", quote::identifier(schema))
            }
        };

        let never_null = tested.iter().chain(&columns).all(|expr| self.is_not_null(expr));
        let is_in = !all && name == "=" && (never_null || null_is_false);
        let is_not_in = all
            && name == "<>"
            && schema == "pg_catalog"
            && never_null
            && tested.iter().all(|e| e.kind.is_exact());
        if (is_in || is_not_in) && tested.iter().all(Expr::is_plain) {
            let mut select = Select::over(self.source("sub")?, query);
            let form = Form::Operator(schema.into(), "=".into());
            let equal = |(a, b)| {
                Expr::spelled(form.clone(), Kind::Bool, ["", &operator("="), ""], vec![a, b])
            };
            select.filter = tested.into_iter().zip(columns).map(equal).collect();
            let exists =
                around(Sublink::Exists, "EXISTS ", Kind::Bool, Query::Select(Box::new(select)));
            return Ok(if all {
                Expr::spelled(Form::Not, Kind::Bool, ["NOT ", "", ""], vec![exists])
            } else {
                exists
            });
        }

        let (link, word) = if all { (Sublink::All, "ALL") } else { (Sublink::Any, "ANY") };
        let after = format!("){}{word} ", operator(name));
        let mut expr = Expr::spelled(
            Form::Sublink(link, Box::new(query)),
            Kind::Bool,
            ["(", ", ", &after],
            tested,
        );
        expr.template.push(Piece::Subquery);
        Ok(expr)
    }

    /// `(a, b) < (SELECT x, y …)` is `(SELECT (a, b) < (x, y) FROM (SELECT x, y …))`, in which a
    /// subquery has one value as everywhere else.
    pub(super) fn row_comparison(&mut self, comparison: &AExpr, scope: &Scope) -> Lowered<Expr> {
        let (NodeEnum::RowExpr(row), NodeEnum::SubLink(sublink), ("pg_catalog", operator)) = (
            inner(comparison.lexpr.as_deref())?,
            inner(comparison.rexpr.as_deref())?,
            qualified(&comparison.name)?,
        ) else {
            return Err(SYNTAX);
        };
        let tested = self.exprs(&row.args, scope)?;
        if !tested.iter().all(Expr::is_plain) {
            return Err(Unsupported("a row of more than plain values, compared with a subquery"));
        }
        let query = self.subquery(sublink.subselect.as_deref(), scope, "sub")?;
        let width = tested.len();
        let values = [tested, query.columns()].concat();
        let mut test = Expr::spelled(Form::Other, Kind::Bool, ["ROW(", ", ", ")"], values);
        // Between two arguments there is one piece of text.
        test.template[2 * width] = Piece::Text(format!(") {operator} ROW("));
        let select = Select::over(self.source("sub")?, query);
        let select = Select { outputs: vec![test], names: vec!["holds".into()], ..select };
        Ok(around(Sublink::Value, "", Kind::Bool, Query::Select(Box::new(select))))
    }
}

/// Whether it compares a row with the columns of a subquery.
pub(super) fn compares_row(comparison: &AExpr) -> bool {
    let has_columns = |sublink: &SubLink| {
        matches!(inner(sublink.subselect.as_deref()), Ok(NodeEnum::SelectStmt(select))
            if select.target_list.len() != 1)
    };
    let sides = (inner(comparison.lexpr.as_deref()), inner(comparison.rexpr.as_deref()));
    comparison.kind() == AExprKind::AexprOp
        && matches!(sides, (Ok(NodeEnum::RowExpr(_)), Ok(NodeEnum::SubLink(sublink)))
            if sublink.sub_link_type() == SubLinkType::ExprSublink && has_columns(sublink))
}

fn around(link: Sublink, keyword: &str, kind: Kind, query: Query) -> Expr {
    let template = vec![Piece::Text(keyword.into()), Piece::Subquery];
    Expr { form: Form::Sublink(link, Box::new(query)), args: Vec::new(), kind, template }
}
