//! From the algebra back to SQL.
//!
//! An operator becomes a clause of the `SELECT` below it where SQL's order of clauses allows that.
//! Otherwise that `SELECT` is closed as a subquery, which outputs the columns that are wanted above
//! it as `c1`, `c2`, … So no name of the author's can clash with ours.
//!
//! ```text
//! Filter(b > 1, Limit(3, Scan t))   SELECT … FROM (SELECT t.b AS c1 FROM t LIMIT 3) s1 WHERE s1.c1 > 1
//! Limit(3, Filter(b > 1, Scan t))   SELECT … FROM t WHERE t.b > 1 LIMIT 3
//! ```

use std::collections::{BTreeMap, BTreeSet};

use pg_query::protobuf::KeywordKind;

use super::{
    algebra::{Expr, Form, JoinKind, Query, Reference, Relation, SetOp, SubqueryKind},
    facts::Facts,
    sources::{SourceId, Sources},
    syntax::{ArgRole, Call, CallClass, IndirectionStep, Name, SortOrder, TypeName},
};
use crate::{lists::list, quote, value::Kind};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub sources: &'a Sources,
    /// Tables to read from this SQL instead, which has columns of the same names.
    pub stand_ins: &'a [(SourceId, &'a str)],
    /// What follows a value to test it against each end of the page.
    pub page: [&'a str; 2],
    style: Style,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Statement,
    /// Columns have no alias before them.
    IndexKey,
    /// Columns have neither an alias nor quotes.
    Prose,
}

/// The keyword and its items, or nothing if there are no items.
pub fn clause(keyword: &str, items: &[String], between: &str) -> String {
    if items.is_empty() { String::new() } else { format!(" {keyword} {}", items.join(between)) }
}

impl<'a> Printer<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, stand_ins: &[], page: ["", ""], style: Style::Statement }
    }

    pub fn for_index(sources: &'a Sources) -> Self {
        Self { style: Style::IndexKey, ..Self::new(sources) }
    }

    pub fn for_people(sources: &'a Sources) -> Self {
        Self { style: Style::Prose, ..Self::new(sources) }
    }

    pub fn with_stand_ins(self, stand_ins: &'a [(SourceId, &'a str)]) -> Self {
        Self { stand_ins, ..self }
    }

    pub fn with_page(self, page: [&'a str; 2]) -> Self {
        Self { page, ..self }
    }

    pub fn query(self, query: &Query) -> String {
        self.statement().query(query)
    }

    pub fn expr(self, expr: &Expr) -> String {
        self.statement().expr(expr)
    }

    /// In brackets, if it needs them beside an operator.
    pub fn operand(self, expr: &Expr) -> String {
        self.statement().operand(expr)
    }

    /// The table's name, followed by its alias.
    pub fn table(self, id: SourceId) -> String {
        let source = &self.sources[id];
        let name = source.table.as_ref().map_or("", |table| &table.sql);
        format!("{}{name} {}", if source.only { "ONLY " } else { "" }, source.alias)
    }

    fn statement(self) -> PrintState<'a> {
        PrintState { printer: self, renamed: BTreeMap::new(), wanted: Vec::new(), subqueries: 0 }
    }
}

/// One `SELECT` without its outputs. Each clause is empty, or begins with its keyword.
#[derive(Default)]
struct Select {
    from: Vec<String>,
    /// Its one item in `from` is a subquery.
    is_derived: bool,
    conditions: Vec<String>,
    /// The aggregate that it has, and its keys.
    group: Option<(SourceId, Vec<String>)>,
    having: Vec<String>,
    order: String,
    limit: String,
}

impl Select {
    fn derived(sql: &str, alias: &str) -> Self {
        Self { from: vec![format!("({sql}) {alias}")], is_derived: true, ..Self::default() }
    }

    fn is_ordered(&self) -> bool {
        !self.order.is_empty() || !self.limit.is_empty()
    }

    /// Whether it has only a `FROM` and a `WHERE`.
    fn is_flat(&self) -> bool {
        self.group.is_none() && !self.is_ordered()
    }

    /// Its `FROM` as one side of a join.
    fn joined(&self) -> String {
        match &self.from[..] {
            [item] => item.clone(),
            items => format!("({})", items.join(" CROSS JOIN ")),
        }
    }

    fn finish(self, distinct: &str, mut outputs: Vec<String>) -> String {
        // After `DISTINCT`, the grammar wants one.
        outputs.extend((outputs.is_empty() && !distinct.is_empty()).then(|| "true".into()));
        let outputs = list(outputs.iter().zip(1..), ",", |(sql, n)| format!(" {sql} AS c{n}"));
        let keys = self.group.as_ref().map_or(&[][..], |(_, keys)| keys);
        // With neither a key nor a call among the outputs, nothing else would make one group.
        let is_implied = self.group.is_some() && keys.is_empty() && self.having.is_empty();
        [
            format!("SELECT{distinct}{outputs}"),
            clause("FROM", &self.from, ", "),
            clause("WHERE", &self.conditions, " AND "),
            clause("GROUP BY", keys, ", "),
            if is_implied {
                " HAVING true".into()
            } else {
                clause("HAVING", &self.having, " AND ")
            },
            self.order,
            self.limit,
        ]
        .concat()
    }
}

/// The state of printing one statement, from the bottom up.
struct PrintState<'a> {
    printer: Printer<'a>,
    /// The SQL for each column that can no longer be named by its source's alias.
    renamed: BTreeMap<Reference, String>,
    /// What the operators above the present one refer to.
    wanted: Vec<Reference>,
    subqueries: usize,
}

impl PrintState<'_> {
    fn query(&mut self, query: &Query) -> String {
        let select = self.input_for(&query.rows, query.outputs.iter().collect(), |_| true);
        select.finish("", query.outputs.iter().map(|output| self.output(output)).collect())
    }

    /// The `SELECT` to which a clause with these expressions can be added. It is that of the input
    /// itself if that `fits`.
    fn input_for(
        &mut self,
        input: &Relation,
        exprs: Vec<&Expr>,
        fits: fn(&Select) -> bool,
    ) -> Select {
        let outer = self.wanted.len();
        self.want(exprs.iter().flat_map(|expr| expr.all_parts()));
        let mut select = self.relation(input);
        // Written out inside a subquery, `count(*)` would count the rows of that.
        let would_be_captured = select.group.as_ref().is_some_and(|(id, _)| {
            let mut subqueries = exprs.iter().flat_map(|expr| expr.subqueries());
            subqueries.any(|query| query.outer_sources().contains(id))
        });
        if would_be_captured || !fits(&select) {
            select = self.close(select, input, "", Vec::new());
        }
        self.wanted.truncate(outer);
        select
    }

    fn want<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) {
        self.wanted.extend(parts.into_iter().filter_map(Expr::reference));
    }

    /// Makes a subquery of it, which outputs these columns and those that are wanted.
    fn close(
        &mut self,
        select: Select,
        rows: &Relation,
        distinct: &str,
        columns: Vec<Reference>,
    ) -> Select {
        let visible = rows.visible();
        let wanted = self.wanted.iter().copied().filter(|(source, _)| visible.contains(source));
        let exported: BTreeSet<Reference> = wanted.chain(columns).collect();
        let outputs = exported.iter().map(|&reference| self.exported(reference)).collect();
        self.subqueries += 1;
        let alias = format!("s{}", self.subqueries);
        let names = (1..).map(|n| format!("{alias}.c{n}"));
        self.renamed.extend(exported.into_iter().zip(names));
        Select::derived(&select.finish(distinct, outputs), &alias)
    }

    fn relation(&mut self, node: &Relation) -> Select {
        let sources = self.printer.sources;
        let numbered = |count: usize| list(1..=count, ", ", |n| format!("c{n}"));
        let item = |sql: String| Select { from: vec![sql], ..Select::default() };
        match node {
            Relation::Unit => Select::default(),
            Relation::Scan(id) => match self.printer.stand_ins.iter().find(|(own, _)| own == id) {
                Some((_, sql)) => item(format!("{sql} {}", sources[*id].alias)),
                None => item(self.printer.table(*id)),
            },
            Relation::Given { id, sql } => item(format!("{sql} {}", sources[*id].alias)),
            Relation::Values { id, rows } => {
                let alias = format!("{}({})", sources[*id].alias, numbered(rows[0].len()));
                let rows = list(rows, ", ", |row| format!("({})", self.exprs(row)));
                Select::derived(&format!("VALUES {rows}"), &alias)
            }
            Relation::Function { id, call, has_ordinality, columns } => {
                let declared = list(columns, ", ", |(name, of)| {
                    let of = of.as_ref().map(|of| format!(" {}", self.type_name(of)));
                    format!("{}{}", quote::identifier(name), of.unwrap_or_default())
                });
                let ordinality = if *has_ordinality { " WITH ORDINALITY" } else { "" };
                Select::derived(
                    &format!("SELECT * FROM {}{ordinality} f({declared})", self.expr(call)),
                    &format!("{}({})", sources[*id].alias, numbered(columns.len())),
                )
            }
            Relation::SetOp { id, op, all, arms } => {
                let op = match op {
                    SetOp::Union => "UNION",
                    SetOp::Intersect => "INTERSECT",
                    SetOp::Except => "EXCEPT",
                };
                let between = format!(" {op}{} ", if *all { " ALL" } else { "" });
                let sql = list(&**arms, &between, |arm| format!("({})", self.query(arm)));
                Select::derived(&sql, &sources[*id].alias)
            }
            Relation::Filter { input, conjuncts } => {
                let mut select = self.input_for(input, node.exprs(), |own| !own.is_ordered());
                let clause = if select.group.is_some() {
                    &mut select.having
                } else {
                    &mut select.conditions
                };
                clause.extend(conjuncts.iter().map(|conjunct| self.conjunct(conjunct)));
                select
            }
            Relation::Project { id, input, values } | Relation::Window { id, input, values } => {
                let select = self.input_for(input, node.exprs(), |own| !own.is_ordered());
                self.define(*id, values);
                let sets = (0..values.len()).filter(|&index| values[index].returns_set());
                self.close(select, node, "", sets.map(|index| (*id, Some(index))).collect())
            }
            Relation::Aggregate { id, input, values, keys } => {
                let select = self.input_for(input, node.exprs(), Select::is_flat);
                self.define(*id, values);
                let printed = keys.iter().map(|&key| self.reference((*id, Some(key))));
                let select = Select { group: Some((*id, printed.collect())), ..select };
                // Postgres would refuse such a key in a `HAVING`, or not know it again there.
                let stands_alone =
                    |key: &Expr| key.returns_set() || matches!(key.form, Form::Collate(_));
                match keys.iter().any(|&key| stands_alone(&values[key])) {
                    true => self.close(select, node, "", Vec::new()),
                    false => select,
                }
            }
            Relation::Distinct { input, on, order } => {
                let mut select = self.input_for(input, node.exprs(), |own| !own.is_ordered());
                let columns = on.iter().map(Expr::reference).collect::<Option<Vec<_>>>();
                if let (Some(columns), None) = (columns, order) {
                    return self.close(select, node, " DISTINCT", columns);
                }
                select.order = self.order_by(order.as_deref().unwrap_or_default());
                let distinct = format!(" DISTINCT ON ({})", self.exprs(on));
                self.close(select, node, &distinct, Vec::new())
            }
            Relation::Sort { input, order } => {
                let select = self.input_for(input, node.exprs(), |own| !own.is_ordered());
                Select { order: self.order_by(order), ..select }
            }
            Relation::Limit { input, offset, count, with_ties } => {
                let mut select = self.input_for(input, Vec::new(), |own| own.limit.is_empty());
                if let Some(offset) = offset {
                    select.limit += &format!(" OFFSET {}", self.operand(offset));
                }
                select.limit += &match count.as_ref().map(|count| self.expr(count)) {
                    Some(count) if *with_ties => format!(" FETCH FIRST ({count}) ROWS WITH TIES"),
                    Some(count) => format!(" LIMIT {count}"),
                    None => String::new(),
                };
                select
            }
            Relation::Join { kind, sides, on } => {
                let outer = self.wanted.len();
                self.want(on.iter().flat_map(Expr::all_parts));
                let select = self.join(*kind, sides, on);
                self.wanted.truncate(outer);
                select
            }
        }
    }

    fn define(&mut self, id: SourceId, values: &[Expr]) {
        for (index, value) in values.iter().enumerate() {
            let sql = match value.reference() {
                Some(reference) => self.exported(reference),
                None => self.operand(value),
            };
            self.renamed.insert((id, Some(index)), sql);
        }
    }

    fn join(&mut self, kind: JoinKind, [left, right]: &[Relation; 2], on: &[Expr]) -> Select {
        let outer = self.wanted.len();
        self.want(right.all_parts());
        let mut select = self.side(left, kind);
        self.wanted.truncate(outer);
        let mut other = self.side(right, kind);
        if !kind.is_semi_or_anti() && right.depends_on(left) {
            if !other.is_derived || !other.conditions.is_empty() {
                other = self.close(other, right, "", Vec::new());
            }
            other.from[0].insert_str(0, "LATERAL ");
        }
        let mut on: Vec<String> = on.iter().map(|conjunct| self.conjunct(conjunct)).collect();
        let join = match kind {
            JoinKind::Semi | JoinKind::Anti => {
                other.conditions.extend(on);
                let not = if kind == JoinKind::Anti { "NOT " } else { "" };
                select.conditions.push(format!("{not}EXISTS ({})", other.finish("", Vec::new())));
                return select;
            }
            JoinKind::Inner => "JOIN",
            JoinKind::Left => "LEFT JOIN",
            JoinKind::Full => "FULL JOIN",
        };
        let conditions = if kind == JoinKind::Inner { &mut select.conditions } else { &mut on };
        conditions.append(&mut other.conditions);
        // Commas where the author had them, because explicit joins limit Postgres's choice of order.
        if kind == JoinKind::Inner && on.is_empty() {
            select.from.append(&mut other.from);
        } else {
            let on = if on.is_empty() { "true".into() } else { on.join(" AND ") };
            select.from = vec![format!("({} {join} {} ON {on})", select.joined(), other.joined())];
        }
        Select { is_derived: false, ..select }
    }

    /// The conditions of a side move to the `ON` or the `WHERE`, which those of a full join cannot.
    fn side(&mut self, side: &Relation, kind: JoinKind) -> Select {
        let select = self.relation(side);
        let fits = select.is_flat()
            && (kind.is_semi_or_anti() || !select.from.is_empty())
            && (kind != JoinKind::Full || select.conditions.is_empty());
        if fits { select } else { self.close(select, side, "", Vec::new()) }
    }

    fn order_by(&mut self, order: &[(Expr, SortOrder)]) -> String {
        let keys: Vec<_> = order.iter().map(|(by, order)| self.sort_key(by, order)).collect();
        clause("ORDER BY", &keys, ", ")
    }

    fn sort_key(&mut self, by: &Expr, order: &SortOrder) -> String {
        let direction = match &order.using {
            Some(using) => format!(" USING {}", operator(using)),
            None => if order.is_descending { " DESC" } else { "" }.into(),
        };
        let nulls = match order.nulls_first {
            Some(true) => " NULLS FIRST",
            Some(false) => " NULLS LAST",
            None => "",
        };
        format!("{}{direction}{nulls}", self.operand(by))
    }

    fn reference(&self, reference @ (source, index): Reference) -> String {
        if let Some(sql) = self.renamed.get(&reference) {
            return sql.clone();
        }
        let source = &self.printer.sources[source];
        let Some(index) = index else { return format!("{}.*", source.alias) };
        let Some(table) = &source.table else { return format!("{}.c{}", source.alias, index + 1) };
        let name = &table.columns[index].name;
        match self.printer.style {
            Style::Statement => format!("{}.{}", source.alias, quote::identifier(name)),
            Style::IndexKey => quote::identifier(name),
            Style::Prose => name.clone(),
        }
    }

    /// Among the outputs, `t.*` by itself would be all of the columns.
    fn exported(&self, reference: Reference) -> String {
        let sql = self.reference(reference);
        if reference.1.is_none() { format!("COALESCE({sql})") } else { sql }
    }

    fn output(&mut self, expr: &Expr) -> String {
        match expr.reference() {
            Some(reference) => self.exported(reference),
            None => self.expr(expr),
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> String {
        list(exprs, ", ", |expr| self.expr(expr))
    }

    fn conjunct(&mut self, expr: &Expr) -> String {
        if expr.form == Form::Or { self.operand(expr) } else { self.expr(expr) }
    }

    fn operand(&mut self, expr: &Expr) -> String {
        let is_atom = match &expr.form {
            Form::Literal(text, of) => {
                of.is_some() || !text.as_ref().is_some_and(|text| text.starts_with('-'))
            }
            Form::Subquery(link, _) => !matches!(link, SubqueryKind::Any(_) | SubqueryKind::All(_)),
            Form::Column(_) | Form::Param(_) | Form::Given(_) | Form::SqlValue(..) => true,
            Form::Call(_) | Form::Coalesce | Form::NullIf | Form::Extreme { .. } => true,
            Form::Cast { .. } | Form::Case { .. } | Form::Array | Form::Row => true,
            _ => false,
        };
        if is_atom { self.expr(expr) } else { format!("({})", self.expr(expr)) }
    }

    fn expr(&mut self, expr: &Expr) -> String {
        let args = &expr.args[..];
        let not = |negated: bool| if negated { "NOT " } else { "" };
        match &expr.form {
            Form::Column(column) => self.reference((column.source, Some(column.index))),
            Form::WholeRow(source) => self.reference((*source, None)),
            Form::Literal(text, of) => {
                let text = match text {
                    None => "NULL".into(),
                    Some(text) if of.is_none() && expr.kind != Kind::Unknown => text.clone(),
                    Some(text) => quote::literal(text),
                };
                text + &list(of, "", |of| format!("::{}", self.type_name(of)))
            }
            Form::Param(index) => format!("_hold.p{}", index + 1),
            Form::Given(sql) => sql.clone(),
            Form::InPage => {
                let value = self.operand(&args[0]);
                list(self.printer.page, " AND ", |test| format!("{value} {test}"))
            }
            Form::Unknown => unreachable!("it stands only in what is evaluated"),
            Form::Cast { to, .. } => format!("{}::{}", self.operand(&args[0]), self.type_name(to)),
            Form::Operator(name) if args.len() == 1 => {
                format!("{} {}", operator(name), self.operand(&args[0]))
            }
            Form::Operator(name) => self.between(args, &operator(name)),
            Form::RowComparison(name) => {
                list(args, &format!(" {} ", operator(name)), |row| self.expr(row))
            }
            Form::Using => self.between(args, "="),
            Form::Quantified { operator: name, all } => {
                let quantifier = if *all { "ALL" } else { "ANY" };
                let (tested, array) = (self.operand(&args[0]), self.expr(&args[1]));
                format!("{tested} {} {quantifier} ({array})", operator(name))
            }
            Form::And => self.between(args, "AND"),
            Form::Or => self.between(args, "OR"),
            Form::Not => format!("NOT {}", self.operand(&args[0])),
            Form::AllInTurn => {
                let tests = list(args, "", |test| format!("CASE WHEN {} THEN ", self.expr(test)));
                format!("{tests}true{}", " END".repeat(args.len()))
            }
            Form::IsNull { negated } => {
                format!("{} IS {}NULL", self.operand(&args[0]), not(*negated))
            }
            Form::Is { value, negated } => {
                let value = value.map_or("UNKNOWN", |value| if value { "TRUE" } else { "FALSE" });
                format!("{} IS {}{value}", self.operand(&args[0]), not(*negated))
            }
            Form::IsDistinct => self.between(args, "IS DISTINCT FROM"),
            Form::NullIf => format!("NULLIF({})", self.exprs(args)),
            Form::Coalesce => format!("COALESCE({})", self.exprs(args)),
            Form::Extreme { is_greatest: true } => format!("GREATEST({})", self.exprs(args)),
            Form::Extreme { is_greatest: false } => format!("LEAST({})", self.exprs(args)),
            Form::Case { has_subject } => {
                let (subject, rest) = args.split_at(usize::from(*has_subject));
                let (branches, otherwise) = rest.as_chunks::<2>();
                let subject = list(subject, "", |subject| format!(" {}", self.operand(subject)));
                let branches = list(branches, "", |[test, result]| {
                    format!(" WHEN {} THEN {}", self.expr(test), self.expr(result))
                });
                format!("CASE{subject}{branches} ELSE {} END", self.exprs(otherwise))
            }
            Form::Array => format!("ARRAY[{}]", self.exprs(args)),
            Form::Row => format!("ROW({})", list(args, ", ", |field| self.output(field))),
            Form::Collate(name) => format!("{} COLLATE {}", self.operand(&args[0]), object(name)),
            Form::Indirection(steps) => self.indirection(steps, args),
            Form::SqlValue(value, None) => value.keyword().into(),
            Form::SqlValue(value, Some(precision)) => format!("{}({precision})", value.keyword()),
            Form::Call(call) => self.call(call, args),
            Form::Subquery(link, query) => {
                let before = match link {
                    SubqueryKind::Exists => "EXISTS ".into(),
                    SubqueryKind::Value => String::new(),
                    SubqueryKind::Array => "ARRAY".into(),
                    SubqueryKind::Any(name) => {
                        format!("({}) {} ANY ", self.exprs(args), operator(name))
                    }
                    SubqueryKind::All(name) => {
                        format!("({}) {} ALL ", self.exprs(args), operator(name))
                    }
                };
                format!("{before}({})", self.query(query))
            }
        }
    }

    fn between(&mut self, args: &[Expr], word: &str) -> String {
        // A row by itself would make this a comparison field by field.
        list(args, &format!(" {word} "), |arg| match arg.form {
            Form::Row => format!("COALESCE({})", self.expr(arg)),
            _ => self.operand(arg),
        })
    }

    fn indirection(&mut self, steps: &[IndirectionStep], args: &[Expr]) -> String {
        let mut args = args.iter().map(|arg| self.expr(arg));
        let mut next = |is_there: bool| is_there.then(|| args.next()).flatten().unwrap_or_default();
        let value = next(true);
        let steps = list(steps, "", |step| match step {
            IndirectionStep::Field(name) => format!(".{}", quote::identifier(name)),
            IndirectionStep::Index => format!("[{}]", next(true)),
            IndirectionStep::Slice { has_lower, has_upper } => {
                format!("[{}:{}]", next(*has_lower), next(*has_upper))
            }
        });
        format!("({value}){steps}")
    }

    fn call(&mut self, call: &Call, args: &[Expr]) -> String {
        let [mut arguments, mut order, mut filter, mut partition, mut window_order] =
            <[Vec<String>; 5]>::default();
        let [mut start, mut end] = <[String; 2]>::default();
        for (slot, arg) in call.slots.iter().zip(args) {
            match slot {
                ArgRole::Argument => arguments.push(self.expr(arg)),
                ArgRole::Named(name) => {
                    arguments.push(format!("{} => {}", word(name), self.expr(arg)))
                }
                ArgRole::Variadic => arguments.push(format!("VARIADIC {}", self.expr(arg))),
                ArgRole::Order(by) => order.push(self.sort_key(arg, by)),
                ArgRole::Filter => filter.push(self.expr(arg)),
                ArgRole::Partition => partition.push(self.operand(arg)),
                ArgRole::WindowOrder(by) => window_order.push(self.sort_key(arg, by)),
                ArgRole::FrameStart => start = self.operand(arg) + " ",
                ArgRole::FrameEnd => end = self.operand(arg) + " ",
            }
        }
        let clause = |before: &str, items: &[String], after: &str| match items {
            [] => String::new(),
            _ => format!("{before}{}{after}", items.join(", ")),
        };
        let mut sql = format!("{}(", object(&call.name));
        sql += if call.is_distinct { "DISTINCT " } else { "" };
        sql += &if call.has_star { "*".into() } else { arguments.join(", ") };
        let before_order =
            if call.is_within_group { ") WITHIN GROUP (ORDER BY " } else { " ORDER BY " };
        sql += &(clause(before_order, &order, "") + ")");
        sql += &clause(" FILTER (WHERE ", &filter, ")");
        if call.class == CallClass::Window {
            let frame = list(&call.frame, "", |frame| {
                let (unit, exclusion) = (frame.unit, frame.exclusion);
                format!("{unit} BETWEEN {start}{} AND {end}{}{exclusion}", frame.start, frame.end)
            });
            let window = clause("PARTITION BY ", &partition, " ")
                + &clause("ORDER BY ", &window_order, " ")
                + &frame;
            sql += &format!(" OVER ({})", window.trim_end());
        }
        sql
    }

    fn type_name(&self, of: &TypeName) -> String {
        let name = match of.name.builtin().filter(|_| self.printer.style == Style::Prose) {
            Some(name) => name.into(),
            None => object(&of.name),
        };
        let modifiers = match &of.modifiers[..] {
            [] => String::new(),
            modifiers => format!("({})", modifiers.join(", ")),
        };
        format!("{name}{modifiers}{}", if of.is_array { "[]" } else { "" })
    }
}

/// The equality that a kind is grouped and sliced by.
pub fn equality(kind: Kind, facts: &Facts) -> Option<String> {
    facts.equality_operator(kind).as_ref().map(operator)
}

fn operator(name: &Name) -> String {
    match &name.schema {
        Some(schema) => format!("OPERATOR({}.{})", word(schema), name.name),
        None => name.name.clone(),
    }
}

fn object(name: &Name) -> String {
    list(name.schema.iter().chain([&name.name]), ".", |part| word(part))
}

/// Quoted, unless Postgres would read it as this very name without that.
fn word(name: &str) -> String {
    let is_free = |token: &pg_query::protobuf::ScanToken| {
        matches!(token.keyword_kind(), KeywordKind::NoKeyword | KeywordKind::UnreservedKeyword)
    };
    let is_bare = name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_')
        && pg_query::scan(name).is_ok_and(|scanned| scanned.tokens.iter().all(is_free));
    if is_bare { name.into() } else { quote::identifier(name) }
}
