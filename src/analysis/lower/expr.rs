//! Expressions: their columns resolved, their form and kind worked out.
//!
//! ```sql
//! SELECT * FROM room r WHERE r.price < 30
//! ```
//!
//! `r.price` becomes a column of the first source, of kind numeric, and `<` an operator over two
//! such values.

use pg_query::{
    Node, NodeEnum,
    protobuf::{
        self as ast, AExprKind, BoolExprType, BoolTestType, ColumnRef, FuncCall, TypeCast,
        WindowDef, a_const::Val,
    },
};

use super::{
    Lowered, Lowering, Named, SYNTAX, Scope, Unsupported, inner, names, qualified, sublink,
    template,
};
use crate::{
    analysis::{
        expr::{Expr, Form},
        purity::Depends,
    },
    value::Kind,
};

impl Lowering<'_> {
    /// The AND-ed parts of a `WHERE` or an `ON`.
    pub(super) fn conjuncts(&mut self, node: Option<&Node>, scope: &Scope) -> Lowered<Vec<Expr>> {
        fn flatten(expr: Expr) -> Vec<Expr> {
            if expr.form == Form::And {
                expr.args.into_iter().flat_map(flatten).collect()
            } else {
                vec![expr]
            }
        }
        Ok(node
            .map(|node| self.lower(node, scope, true))
            .transpose()?
            .map(flatten)
            .unwrap_or_default())
    }

    pub(super) fn exprs(&mut self, nodes: &[Node], scope: &Scope) -> Lowered<Vec<Expr>> {
        nodes.iter().map(|node| self.expr(node, scope)).collect()
    }

    pub(super) fn expr(&mut self, node: &Node, scope: &Scope) -> Lowered<Expr> {
        self.lower(node, scope, false)
    }

    /// `null_is_false` says that NULL has the same effect as false here, as it does in a `WHERE`.
    fn lower(&mut self, node: &Node, scope: &Scope, null_is_false: bool) -> Lowered<Expr> {
        let mut node = match inner(Some(node))? {
            NodeEnum::ColumnRef(column) => return resolve(column, scope),
            NodeEnum::ParamRef(param) => return self.param(param.number),
            NodeEnum::SubLink(sublink) => return self.sublink(sublink, scope, null_is_false),
            NodeEnum::AExpr(e) if sublink::compares_row(e) => return self.row_comparison(e, scope),
            NodeEnum::CoalesceExpr(e) => return Ok(Expr::coalesce(self.exprs(&e.args, scope)?)),
            NodeEnum::BoolExpr(e) => {
                let (form, words) = match e.boolop() {
                    BoolExprType::AndExpr => (Form::And, ["", " AND ", ""]),
                    BoolExprType::OrExpr => (Form::Or, ["", " OR ", ""]),
                    _ => (Form::Not, ["NOT ", "", ""]),
                };
                let args = e
                    .args
                    .iter()
                    .map(|arg| self.lower(arg, scope, null_is_false && form != Form::Not));
                let args = args.collect::<Lowered<_>>()?;
                return Ok(Expr::spelled(form, Kind::Bool, words, args));
            }
            other => other.clone(),
        };
        if let NodeEnum::FuncCall(call) = &mut node
            && let Some(window) = &mut call.over
        {
            **window = written_out(window, &scope.windows)?;
        }
        let args = self.exprs(&template::hollow(&mut node)?, scope)?;
        let (form, kind) = self.classify(&node, &args, scope)?;
        Ok(Expr { form, kind, template: template::template(node, args.len())?, args })
    }

    fn param(&self, number: i32) -> Lowered<Expr> {
        let index = usize::try_from(number - 1).map_err(|_| SYNTAX)?;
        Ok(Expr::leaf(
            Form::Param(index),
            self.facts.kind_of_type(*self.facts.params.get(index).ok_or(SYNTAX)?),
        ))
    }

    fn classify(&self, node: &NodeEnum, args: &[Expr], scope: &Scope) -> Lowered<(Form, Kind)> {
        let kind_of = |arg: Option<&Expr>| match arg.map(|arg| arg.kind) {
            Some(Kind::Text | Kind::Char | Kind::Other { .. })
                if self.facts.uses_nondeterministic_collation =>
            {
                Kind::Unknown
            }
            kind => kind.unwrap_or(Kind::Unknown),
        };
        Ok(match node {
            NodeEnum::AConst(constant) => match &constant.val {
                None => (Form::Literal(None), Kind::Unknown),
                Some(Val::Ival(int)) => (Form::Literal(Some(int.ival.to_string())), Kind::Int),
                Some(Val::Fval(number)) => {
                    (Form::Literal(Some(number.fval.clone())), Kind::Numeric)
                }
                Some(Val::Boolval(truth)) => {
                    (Form::Literal(Some(truth.boolval.to_string())), Kind::Bool)
                }
                Some(Val::Sval(text)) => (Form::Literal(Some(text.sval.clone())), Kind::Unknown),
                Some(Val::Bsval(_)) => (Form::Other, Kind::Unknown),
            },
            NodeEnum::TypeCast(cast) => self.cast(cast, args)?,
            NodeEnum::AExpr(e) => {
                let (schema, name) = qualified(&e.name)?;
                match e.kind() {
                    AExprKind::AexprOp => (
                        Form::Operator(schema.into(), name.into()),
                        self.facts.kind_returned_by(name),
                    ),
                    kind @ (AExprKind::AexprOpAny | AExprKind::AexprOpAll)
                        if schema == "pg_catalog" =>
                    {
                        (
                            Form::Quantified {
                                operator: name.into(),
                                all: kind == AExprKind::AexprOpAll,
                            },
                            Kind::Bool,
                        )
                    }
                    AExprKind::AexprDistinct if !self.facts.has_own_equality() => {
                        (Form::IsDistinct, Kind::Bool)
                    }
                    AExprKind::AexprOpAny | AExprKind::AexprOpAll | AExprKind::AexprDistinct => {
                        (Form::Other, Kind::Bool)
                    }
                    AExprKind::AexprNullif => (Form::Other, kind_of(args.first())),
                    _ => return Err(SYNTAX),
                }
            }
            NodeEnum::NullTest(test) => (
                Form::IsNull { negated: test.nulltesttype() == ast::NullTestType::IsNotNull },
                Kind::Bool,
            ),
            NodeEnum::BooleanTest(test) => {
                let (value, negated) = match test.booltesttype() {
                    BoolTestType::IsTrue => (Some(true), false),
                    BoolTestType::IsNotTrue => (Some(true), true),
                    BoolTestType::IsFalse => (Some(false), false),
                    BoolTestType::IsNotFalse => (Some(false), true),
                    BoolTestType::IsUnknown => (None, false),
                    BoolTestType::IsNotUnknown => (None, true),
                    BoolTestType::Undefined => return Err(SYNTAX),
                };
                (Form::Is { value, negated }, Kind::Bool)
            }
            NodeEnum::FuncCall(call) => self.call(call, args, scope)?,
            NodeEnum::AArrayExpr(_) => (Form::Array, Kind::Unknown),
            NodeEnum::SqlvalueFunction(_) => (Form::Clock, Kind::Unknown),
            // Postgres prints an ELSE for every CASE, and casts to make the branches agree.
            NodeEnum::CaseExpr(_) | NodeEnum::MinMaxExpr(_) | NodeEnum::CollateClause(_) => {
                (Form::Other, kind_of(args.last()))
            }
            _ => (Form::Other, Kind::Unknown),
        })
    }

    fn cast(&self, cast: &TypeCast, args: &[Expr]) -> Lowered<(Form, Kind)> {
        let (target, [arg]) = (cast.type_name.as_ref().ok_or(SYNTAX)?, args) else {
            return Err(SYNTAX);
        };
        let (schema, name) = qualified(&target.names)?;
        let Some(to) = self.facts.types.iter().find(|t| t.schema == schema && t.name == name)
        else {
            return Ok((Form::Other, Kind::Unknown));
        };
        let kind = self.facts.kind_of_type(to.oid);
        // A modifier, also one hidden in a domain, may round or cut.
        let exact = target.typmods.is_empty() && to.base == to.oid;
        Ok(match &arg.form {
            _ if !target.array_bounds.is_empty() => {
                (if exact { Form::ArrayCast(kind) } else { Form::Other }, Kind::Unknown)
            }
            Form::Literal(text) if exact && arg.kind == Kind::Unknown && arg.args.is_empty() => {
                (Form::Literal(text.clone()), kind)
            }
            _ => (if exact { Form::Cast } else { Form::Other }, kind),
        })
    }

    fn call(&self, call: &FuncCall, args: &[Expr], scope: &Scope) -> Lowered<(Form, Kind)> {
        let (_, name) = qualified(&call.funcname)?;
        let namesakes = || self.facts.functions.iter().filter(|function| function.name == name);
        let form = if let Some(window) = &call.over {
            Form::Window { partition: window.partition_clause.len() }
        } else if namesakes().any(|function| function.aggregate) {
            let here = scope
                .levels
                .last()
                .into_iter()
                .flat_map(|level| &level.aliases)
                .flat_map(|(_, _, columns)| columns);
            let here: Vec<_> =
                here.flat_map(|(_, column)| column.columns()).map(|column| column.source).collect();
            if !args.iter().any(|arg| arg.mentions(&here))
                && args.iter().any(|arg| !arg.columns().is_empty() || !arg.is_plain())
            {
                return Err(Unsupported("an aggregate that belongs to an outer query"));
            }
            Form::Aggregate
        } else if namesakes().any(|function| function.returns_set) {
            Form::ReturnsSet
        } else if namesakes().any(|function| function.depends() != Depends::Nothing) {
            Form::Clock
        } else {
            Form::Other
        };
        Ok((form, self.facts.kind_returned_by(name)))
    }
}

fn resolve(column: &ColumnRef, scope: &Scope) -> Lowered<Expr> {
    let mut levels = scope.levels.iter().rev();
    let mut aliases = levels.clone().flat_map(|level| &level.aliases);
    let only = |columns: &Named, name: &str| {
        let mut found = columns.iter().filter(|(candidate, _)| candidate == name);
        found
            .next()
            .map(|(_, expr)| if found.next().is_none() { Ok(expr.clone()) } else { Err(SYNTAX) })
    };
    if let [alias, Node { node: Some(NodeEnum::AStar(_)) }] = &column.fields[..] {
        let alias = names(std::slice::from_ref(alias))?[0];
        let table = aliases.find(|(name, ..)| name == alias).and_then(|(_, table, _)| *table);
        return Ok(Expr::leaf(
            Form::WholeRow(table.ok_or(Unsupported("a subquery's row used as one value"))?),
            Kind::Unknown,
        ));
    }
    let found = match names(&column.fields)?[..] {
        [name] => levels.find_map(|level| only(&level.unqualified, name)),
        [alias, name] => aliases
            .find(|(candidate, ..)| candidate == alias)
            .and_then(|(_, _, columns)| only(columns, name)),
        _ => None,
    };
    found.unwrap_or(Err(Unsupported("a system column, or a USING column of two types")))
}

/// A window with what it takes from a `WINDOW` clause put in place.
fn written_out(window: &WindowDef, named: &[WindowDef]) -> Lowered<WindowDef> {
    let find = |name: &str| named.iter().find(|window| window.name == name).ok_or(SYNTAX);
    let mut window = if window.name.is_empty() { window } else { find(&window.name)? }.clone();
    if !window.refname.is_empty() {
        let base = written_out(find(&window.refname)?, named)?;
        window.partition_clause = base.partition_clause;
        window.order_clause.extend(base.order_clause);
    }
    Ok(WindowDef { name: String::new(), refname: String::new(), ..window })
}
