//! Prints an expression's tree, with every cast spelled out. `None` is for what it does not know.

use pg_query::protobuf::{ScanToken, Token};

use super::{marked, node::Node, query::TreePrinter};
use crate::quote;

const BOOL: &str = "16";
const INT4: &str = "23";
/// By `BoolTestType`.
const TRUTHS: [&str; 6] = ["TRUE", "NOT TRUE", "FALSE", "NOT FALSE", "UNKNOWN", "NOT UNKNOWN"];
/// By `SQLValueFunctionOp`, where those with a precision are left out.
const SQL_VALUES: [(&str, &str); 5] = [
    ("0", "CURRENT_DATE"),
    ("1", "CURRENT_TIME"),
    ("3", "CURRENT_TIMESTAMP"),
    ("5", "LOCALTIME"),
    ("7", "LOCALTIMESTAMP"),
];

/// The tree has a constant's bytes, which only its type could print, but also its place in the
/// text.
pub struct Literals<'a> {
    statement: &'a str,
    tokens: Vec<ScanToken>,
}

impl<'a> Literals<'a> {
    pub fn new(statement: &'a str) -> Option<Self> {
        Some(Self { statement, tokens: pg_query::scan(statement).ok()?.tokens })
    }

    /// As a string, whatever its type.
    fn of(&self, constant: &Node<'_>) -> Option<String> {
        if constant.is("constisnull") {
            return Some("NULL".into());
        }
        // Postgres also makes constants of these types by itself.
        let byte = |at: usize| {
            Some(constant.values("constvalue").get(at)?.as_word().parse::<i16>().ok()? as u8)
        };
        let number = || Some(i32::from_le_bytes([byte(2)?, byte(3)?, byte(4)?, byte(5)?]));
        match constant.word("consttype") {
            BOOL => return Some(format!("'{}'", number()? != 0)),
            INT4 => return Some(format!("'{}'", number()?)),
            _ => {}
        }
        let location: i32 = constant.number("location")?;
        let mut sign = "";
        for token in self.tokens.iter().skip_while(|token| token.start != location) {
            let text = self.statement.get(token.start as usize..token.end as usize)?;
            match token.token() {
                Token::Ascii45 if sign.is_empty() => sign = "-",
                Token::Ascii40 => {}
                Token::Sconst => return Some(text.into()),
                // A number, or a word such as the `year` of `EXTRACT`.
                _ if text.chars().all(|c| c.is_ascii_alphanumeric() || "._+-".contains(c)) => {
                    return Some(quote::literal(&format!("{sign}{text}")));
                }
                _ => break,
            }
        }
        None
    }
}

pub fn print<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    // Columns and windows refer to other expressions by number, which could lead in a circle.
    if printer.within.iter().any(|outer| std::ptr::eq(*outer, node)) {
        return None;
    }
    printer.within.push(node);
    let printed = by_kind(printer, node);
    printer.within.pop();
    printed
}

fn by_kind<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    let args = node.list("args");
    let operator = marked('o', node.word("opno"), "");
    let all = |printer: &mut TreePrinter<'a>, separator: &str| printer.each(args, separator, print);
    let arg = |printer: &mut TreePrinter<'a>| print(printer, node.get("arg"));
    Some(match node.kind() {
        "VAR" => printer.column(node)?,
        "CONST" => {
            let type_name = marked('t', node.word("consttype"), node.word("consttypmod"));
            format!("{}::{type_name}", printer.literals.of(node)?)
        }
        "OPEXPR" if args.len() == 1 => format!("({operator} {})", all(printer, "")?),
        "OPEXPR" => format!("({})", all(printer, &format!(" {operator} "))?),
        "DISTINCTEXPR" => format!("({})", all(printer, " IS DISTINCT FROM ")?),
        "SCALARARRAYOPEXPR" => {
            let which = if node.is("useOr") { "ANY" } else { "ALL" };
            format!("({}))", all(printer, &format!(" {operator} {which} ("))?)
        }
        "BOOLEXPR" => match node.word("boolop") {
            "not" => format!("(NOT {})", all(printer, "")?),
            word => format!("({})", all(printer, &format!(" {word} "))?),
        },
        "NULLTEST" if node.word("nulltesttype") == "0" => format!("({} IS NULL)", arg(printer)?),
        "NULLTEST" => format!("({} IS NOT NULL)", arg(printer)?),
        "BOOLEANTEST" => {
            format!("({} IS {})", arg(printer)?, TRUTHS.get(node.number::<usize>("booltesttype")?)?)
        }
        "RELABELTYPE" | "COERCEVIAIO" | "ARRAYCOERCEEXPR" | "COERCETODOMAIN" => {
            let type_name = marked('t', node.word("resulttype"), node.word("resulttypmod"));
            format!("({})::{type_name}", arg(printer)?)
        }
        "COLLATE" | "COLLATEEXPR" => {
            let collation = node.optional("collOid").unwrap_or(node.get("collation"));
            format!("({} COLLATE {})", arg(printer)?, marked('c', collation.as_word(), ""))
        }
        "NULLIFEXPR" => format!("NULLIF({})", all(printer, ", ")?),
        "COALESCE" | "COALESCEEXPR" => format!("COALESCE({})", all(printer, ", ")?),
        "MINMAX" | "MINMAXEXPR" => {
            let name = if node.word("op") == "0" { "GREATEST" } else { "LEAST" };
            format!("{name}({})", all(printer, ", ")?)
        }
        "ROW" | "ROWEXPR" => format!("ROW({})", all(printer, ", ")?),
        "ARRAY" | "ARRAYEXPR" if node.optional("elements").is_some() => {
            format!("ARRAY[{}]", printer.each(node.list("elements"), ", ", print)?)
        }
        "SQLVALUEFUNCTION" => SQL_VALUES.iter().find(|(op, _)| *op == node.word("op"))?.1.into(),
        "CASE" | "CASEEXPR" => case(printer, node)?,
        "CASETESTEXPR" => printer.tested.clone()?,
        "FUNCEXPR" => function(printer, node)?,
        "AGGREF" => aggregate(printer, node)?,
        "WINDOWFUNC" => {
            let name = marked('f', node.word("winfnoid"), "");
            let args = if node.is("winstar") { "*".into() } else { all(printer, ", ")? };
            let filter = filter(printer, node)?;
            format!("{name}({args}){filter} OVER ({})", printer.window(node.word("winref"))?)
        }
        "SUBLINK" => sublink(printer, node)?,
        _ => return None,
    })
}

fn case<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    let tested = node.optional("arg").and_then(|arg| print(printer, arg));
    let outer = std::mem::replace(&mut printer.tested, tested);
    let branches = printer.each(node.list("args"), " ", |printer, when| {
        let condition = print(printer, when.get("expr"))?;
        Some(format!("WHEN {condition} THEN {}", print(printer, when.get("result"))?))
    })?;
    printer.tested = outer;
    Some(format!("CASE {branches} ELSE {} END", print(printer, node.get("defresult"))?))
}

fn function<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    let name = marked('f', node.word("funcid"), "");
    let is_cast = ["1", "2"].contains(&node.word("funcformat"));
    Some(match node.list("args") {
        [arg] if is_cast => {
            format!("({})::{}", print(printer, arg)?, marked('t', node.word("funcresulttype"), ""))
        }
        [first @ .., last] if node.is("funcvariadic") => {
            let first =
                printer.each(first, "", |printer, arg| Some(print(printer, arg)? + ", "))?;
            format!("{name}({first}VARIADIC {})", print(printer, last)?)
        }
        args => format!("{name}({})", printer.each(args, ", ", print)?),
    })
}

fn aggregate<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    if node.word("aggkind") != "n" {
        return None;
    }
    let name = marked('f', node.word("aggfnoid"), "");
    let distinct = if node.optional("aggdistinct").is_some() { "DISTINCT " } else { "" };
    let star = if node.is("aggstar") { "*" } else { "" };
    let given = node.list("args").iter().filter(|arg| !arg.is("resjunk"));
    let args = printer.each(given, ", ", |printer, arg| print(printer, arg.get("expr")))?;
    let order = printer.order(node.list("aggorder"), node.list("args"))?;
    Some(format!("{name}({distinct}{star}{args}{order}){}", filter(printer, node)?))
}

fn filter<'a>(printer: &mut TreePrinter<'a>, call: &'a Node<'a>) -> Option<String> {
    printer.each(call.optional("aggfilter"), "", |printer, condition| {
        Some(format!(" FILTER (WHERE {})", print(printer, condition)?))
    })
}

fn sublink<'a>(printer: &mut TreePrinter<'a>, node: &'a Node<'a>) -> Option<String> {
    let query = printer.query(node.get("subselect"))?;
    // By `SubLinkType`.
    let which = match node.word("subLinkType") {
        "0" => return Some(format!("(EXISTS ({query}))")),
        "1" => "ALL",
        "2" => "ANY",
        "4" => return Some(format!("({query})")),
        "6" => return Some(format!("ARRAY({query})")),
        _ => return None,
    };
    // Each column has a comparison, whose right side stands for the subquery's value.
    let test = node.get("testexpr");
    let tests =
        if test.kind() == "BOOLEXPR" { test.list("args") } else { std::slice::from_ref(test) };
    let left =
        printer.each(tests, ", ", |printer, one| print(printer, one.list("args").first()?))?;
    let operator = marked('o', tests.first()?.optional("opno")?.as_word(), "");
    Some(format!("(({left}) {operator} {which} ({query}))"))
}
