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
    protobuf::{self as ast, AExprKind, BoolExprType, BoolTestType, SubLinkType, a_const::Val},
};

use super::{
    parse::{self, SYNTAX, Supported, Unsupported, inner},
    scope::Scope,
};
use crate::{
    query::{
        algebra::{Expr, Form, Query, SubqueryKind},
        build,
        facts::Facts,
        purity::{self, Depends},
        syntax::{ArgRole, Builtin, Call, CallClass, IndirectionStep, Name},
    },
    value::Kind,
};

pub struct ExprLowering<'a> {
    pub facts: &'a Facts,
    pub scope: &'a Scope,
    pub subquery: &'a mut dyn FnMut(Option<&Node>) -> Supported<Query>,
}

impl ExprLowering<'_> {
    pub fn expr(&mut self, node: &Node) -> Supported<Expr> {
        let test = |form, args| Expr::new(form, Kind::Bool, args);
        Ok(match inner(Some(node))? {
            NodeEnum::ColumnRef(column) => self.scope.column(column)?,
            NodeEnum::ParamRef(param) => {
                let index = usize::try_from(param.number - 1).map_err(|_| SYNTAX)?;
                let of = self.facts.params.get(index).ok_or(SYNTAX)?;
                Expr::leaf(Form::Param(index), self.facts.kind_of_type(*of))
            }
            NodeEnum::AConst(constant) => literal(constant)?,
            NodeEnum::TypeCast(cast) => self.cast(cast)?,
            NodeEnum::AExpr(operation) => self.operation(operation)?,
            NodeEnum::SubLink(sublink) => self.sublink(sublink)?,
            NodeEnum::FuncCall(call) => self.call(call)?,
            NodeEnum::AIndirection(indirection) => self.indirection(indirection)?,
            NodeEnum::BoolExpr(e) => {
                let form = match e.boolop() {
                    BoolExprType::AndExpr => Form::And,
                    BoolExprType::OrExpr => Form::Or,
                    _ => Form::Not,
                };
                test(form, self.all(&e.args)?)
            }
            NodeEnum::NullTest(e) => {
                let negated = e.nulltesttype() == ast::NullTestType::IsNotNull;
                test(Form::IsNull { negated }, self.all(e.arg.as_deref())?)
            }
            NodeEnum::BooleanTest(e) => {
                let (value, negated) = match e.booltesttype() {
                    BoolTestType::IsTrue => (Some(true), false),
                    BoolTestType::IsNotTrue => (Some(true), true),
                    BoolTestType::IsFalse => (Some(false), false),
                    BoolTestType::IsNotFalse => (Some(false), true),
                    BoolTestType::IsUnknown => (None, false),
                    BoolTestType::IsNotUnknown => (None, true),
                    BoolTestType::Undefined => return Err(SYNTAX),
                };
                test(Form::Is { value, negated }, self.all(e.arg.as_deref())?)
            }
            NodeEnum::CoalesceExpr(e) => build::coalesce(self.all(&e.args)?),
            NodeEnum::AArrayExpr(e) => {
                Expr::new(Form::Array, Kind::Unknown, self.all(&e.elements)?)
            }
            NodeEnum::RowExpr(e) => Expr::new(Form::Row, Kind::Unknown, self.all(&e.args)?),
            NodeEnum::SqlvalueFunction(e) => {
                let precision = u32::try_from(e.typmod).ok();
                Expr::leaf(Form::SqlValue(parse::sql_value(e.op())?, precision), Kind::Unknown)
            }
            NodeEnum::MinMaxExpr(e) => {
                let is_greatest = e.op() == ast::MinMaxOp::IsGreatest;
                self.like_last(Form::Extreme { is_greatest }, &e.args)?
            }
            NodeEnum::CollateClause(e) => {
                self.like_last(Form::Collate(parse::name(&e.collname)?), e.arg.as_deref())?
            }
            // Postgres prints an ELSE for every CASE, and casts to make the branches agree.
            NodeEnum::CaseExpr(e) => {
                let mut args = Vec::from_iter(e.arg.as_deref());
                for branch in &e.args {
                    let NodeEnum::CaseWhen(branch) = inner(Some(branch))? else {
                        return Err(SYNTAX);
                    };
                    args.extend(
                        [&branch.expr, &branch.result].into_iter().flatten().map(Box::as_ref),
                    );
                }
                args.push(e.defresult.as_deref().ok_or(SYNTAX)?);
                self.like_last(Form::Case { has_subject: e.arg.is_some() }, args)?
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
        })
    }

    fn all<'n>(&mut self, nodes: impl IntoIterator<Item = &'n Node>) -> Supported<Vec<Expr>> {
        nodes.into_iter().map(|node| self.expr(node)).collect()
    }

    /// Of the kind of its last argument.
    fn like_last<'n>(
        &mut self,
        form: Form,
        args: impl IntoIterator<Item = &'n Node>,
    ) -> Supported<Expr> {
        let args = self.all(args)?;
        Ok(Expr::new(form, self.facts.when_computed(args.last().ok_or(SYNTAX)?.kind), args))
    }

    fn cast(&mut self, cast: &ast::TypeCast) -> Supported<Expr> {
        let arg = self.expr(cast.arg.as_deref().ok_or(SYNTAX)?)?;
        let to = parse::type_name(cast.type_name.as_ref())?;
        let mut types = self.facts.types.iter();
        let known = types.find(|own| own.schema == to.name.schema() && own.name == to.name.name);
        let kind = known.map_or(Kind::Unknown, |known| self.facts.kind_of_type(known.oid));
        // A modifier, also one hidden in a domain, may round or cut.
        let is_exact =
            to.modifiers.is_empty() && known.is_some_and(|known| known.base == known.oid);
        Ok(match arg.form {
            Form::Literal(text, None) if is_exact && !to.is_array && arg.kind == Kind::Unknown => {
                Expr::leaf(Form::Literal(text, Some(to)), kind)
            }
            _ => {
                let own = if to.is_array { Kind::Unknown } else { kind };
                Expr::new(Form::Cast { to, exact: is_exact.then_some(kind) }, own, vec![arg])
            }
        })
    }

    fn operation(&mut self, operation: &ast::AExpr) -> Supported<Expr> {
        let operator = parse::name(&operation.name)?;
        let args =
            self.all([&operation.lexpr, &operation.rexpr].into_iter().flatten().map(Box::as_ref))?;
        let (form, kind) = match operation.kind() {
            AExprKind::AexprOp => match &args[..] {
                [Expr { form: Form::Row, args: fields, .. }, other]
                    if let Form::Subquery(SubqueryKind::Value, query) = &other.form
                        && query.outputs.len() == fields.len() =>
                {
                    return row_comparison(fields.clone(), operator, (**query).clone());
                }
                [a, b] if a.form == Form::Row && b.form == Form::Row => {
                    (Form::RowComparison(operator), Kind::Bool)
                }
                _ => {
                    (Form::Operator(operator.clone()), self.facts.kind_returned_by(&operator.name))
                }
            },
            AExprKind::AexprOpAny => (Form::Quantified { operator, all: false }, Kind::Bool),
            AExprKind::AexprOpAll => (Form::Quantified { operator, all: true }, Kind::Bool),
            AExprKind::AexprDistinct => (Form::IsDistinct, Kind::Bool),
            AExprKind::AexprNullif => (Form::NullIf, self.facts.when_computed(args[0].kind)),
            _ => return Err(SYNTAX),
        };
        Ok(Expr::new(form, kind, args))
    }

    fn sublink(&mut self, sublink: &ast::SubLink) -> Supported<Expr> {
        let query = (self.subquery)(sublink.subselect.as_deref())?;
        let operator = || match &sublink.oper_name[..] {
            [] => Ok(Name::bare("=")),
            name => parse::name(name),
        };
        let (link, kind) = match (sublink.sub_link_type(), &query.outputs[..]) {
            (SubLinkType::ExistsSublink, _) => (SubqueryKind::Exists, Kind::Bool),
            (SubLinkType::ArraySublink, _) => (SubqueryKind::Array, Kind::Unknown),
            (SubLinkType::ExprSublink, [first, ..]) => (SubqueryKind::Value, first.kind),
            (SubLinkType::AnySublink, _) => (SubqueryKind::Any(operator()?), Kind::Bool),
            (SubLinkType::AllSublink, _) => (SubqueryKind::All(operator()?), Kind::Bool),
            _ => return Err(SYNTAX),
        };
        let mut tested = self.all(sublink.testexpr.as_deref())?;
        if query.outputs.len() > 1 {
            tested = tested.into_iter().flat_map(|row| row.args).collect();
        }
        Ok(Expr::new(Form::Subquery(link, Box::new(query)), kind, tested))
    }

    fn call(&mut self, call: &ast::FuncCall) -> Supported<Expr> {
        let mut parts: Vec<(ArgRole, &Node)> = Vec::new();
        for (arg, n) in call.args.iter().zip(1..) {
            let is_variadic = call.func_variadic && n == call.args.len();
            parts.push(match inner(Some(arg))? {
                NodeEnum::NamedArgExpr(_) if is_variadic => return Err(SYNTAX),
                NodeEnum::NamedArgExpr(named) => {
                    (ArgRole::Named(named.name.clone()), named.arg.as_deref().ok_or(SYNTAX)?)
                }
                _ => (if is_variadic { ArgRole::Variadic } else { ArgRole::Argument }, arg),
            });
        }
        for key in &call.agg_order {
            let (by, order) = parse::sort_key(key)?;
            parts.push((ArgRole::Order(order), by));
        }
        parts.extend(call.agg_filter.as_deref().map(|test| (ArgRole::Filter, test)));
        let window = call.over.as_deref().map(|over| self.scope.window(over)).transpose()?;
        if let Some(window) = &window {
            parts.extend(window.partition_clause.iter().map(|by| (ArgRole::Partition, by)));
            for key in &window.order_clause {
                let (by, order) = parse::sort_key(key)?;
                parts.push((ArgRole::WindowOrder(order), by));
            }
            parts.extend(window.start_offset.as_deref().map(|by| (ArgRole::FrameStart, by)));
            parts.extend(window.end_offset.as_deref().map(|by| (ArgRole::FrameEnd, by)));
        }

        let name = parse::name(&call.funcname)?;
        let kind = self.facts.kind_returned_by(&name.name);
        let class = if window.is_some() { CallClass::Window } else { self.class(&name) };
        let (slots, args): (Vec<ArgRole>, Vec<&Node>) = parts.into_iter().unzip();
        let call = Call {
            has_star: call.agg_star,
            is_distinct: call.agg_distinct,
            is_within_group: call.agg_within_group,
            frame: window.as_ref().and_then(|window| parse::frame(window.frame_options)),
            ..Call::new(name, class, slots)
        };
        let call = Expr::new(Form::Call(Box::new(call)), kind, self.all(args)?);
        Ok(Expr { kind: unnested_kind(&call).unwrap_or(kind), ..call })
    }

    /// The text does not say which of the functions with this name is called.
    fn class(&self, name: &Name) -> CallClass {
        let namesakes = || self.facts.functions.iter().filter(|own| own.name == name.name);
        if namesakes().any(|function| function.aggregate) {
            CallClass::Aggregate
        } else if namesakes().any(|function| function.returns_set) {
            CallClass::ReturnsSet
        } else if namesakes().any(|function| purity::depends(function) != Depends::Nothing) {
            CallClass::Impure
        } else {
            CallClass::Pure
        }
    }

    fn indirection(&mut self, indirection: &ast::AIndirection) -> Supported<Expr> {
        let mut args = self.all(indirection.arg.as_deref())?;
        let mut steps = Vec::new();
        for step in &indirection.indirection {
            steps.push(match inner(Some(step))? {
                NodeEnum::String(field) => IndirectionStep::Field(field.sval.clone()),
                NodeEnum::AIndices(at) => {
                    args.extend(
                        self.all([&at.lidx, &at.uidx].into_iter().flatten().map(Box::as_ref))?,
                    );
                    let (has_lower, has_upper) = (at.lidx.is_some(), at.uidx.is_some());
                    if at.is_slice {
                        IndirectionStep::Slice { has_lower, has_upper }
                    } else {
                        IndirectionStep::Index
                    }
                }
                _ => return Err(SYNTAX),
            });
        }
        Ok(Expr::new(Form::Indirection(steps), Kind::Unknown, args))
    }
}

/// `unnest(array_agg(x))` is of the kind of `x`, which the catalog cannot say.
fn unnested_kind(call: &Expr) -> Option<Kind> {
    let array = call.args.first().filter(|_| call.function() == Some(Builtin::Unnest))?;
    let member = array.args.first().filter(|_| array.function() == Some(Builtin::ArrayAgg))?;
    member.kind.is_exact().then_some(member.kind)
}

fn literal(constant: &ast::AConst) -> Supported<Expr> {
    let (text, kind) = match &constant.val {
        None => return Ok(build::null()),
        Some(Val::Ival(int)) => (int.ival.to_string(), Kind::Int),
        Some(Val::Fval(number)) => (number.fval.clone(), Kind::Numeric),
        Some(Val::Boolval(truth)) => (truth.boolval.to_string(), Kind::Bool),
        Some(Val::Sval(text)) => (text.sval.clone(), Kind::Unknown),
        Some(Val::Bsval(_)) => return Err(SYNTAX),
    };
    Ok(Expr::leaf(Form::Literal(Some(text), None), kind))
}

/// `(a, b) <> (SELECT x, y …)` is `(SELECT a <> x OR b <> y …)`, in which a subquery has one value
/// as everywhere else.
fn row_comparison(fields: Vec<Expr>, operator: Name, query: Query) -> Supported<Expr> {
    let is_movable = |field: &Expr| field.subqueries().next().is_none() && field.is_plain();
    if !fields.iter().all(is_movable) {
        return Err(Unsupported("a row of more than plain values, compared with a subquery"));
    }
    let test = match operator.builtin().ok_or(SYNTAX)? {
        symbol @ ("=" | "<>") => {
            let pairs = fields.into_iter().zip(query.outputs);
            let each = pairs.map(|(a, b)| build::compared(a, operator.clone(), b)).collect();
            Expr::new(if symbol == "=" { Form::And } else { Form::Or }, Kind::Bool, each)
        }
        _ => {
            let [a, b] =
                [fields, query.outputs].map(|row| Expr::new(Form::Row, Kind::Unknown, row));
            Expr::new(Form::RowComparison(operator), Kind::Bool, vec![a, b])
        }
    };
    let query = Query { rows: query.rows, outputs: vec![test] };
    Ok(Expr::leaf(Form::Subquery(SubqueryKind::Value, Box::new(query)), Kind::Bool))
}
