//! Reads a parse tree as the catalog stores it, in `pg_proc.prosqlbody` and `pg_rewrite.ev_action`.
//!
//! `pg_depend` leaves out built-in objects, so only the tree says all that a query uses. It looks
//! like `({QUERY :rtable ({RANGETBLENTRY :relid 16384}) ...})`. In names, a backslash stands before
//! each space and bracket.

use std::collections::BTreeSet;

use crate::order::Oid;

/// `date`, `time`, `timestamp` and their kin, to which a cast from text can read the clock.
const TIME_TYPES: [Oid; 8] = [1082, 1083, 1114, 1184, 1266, 3908, 3910, 3912];
/// The depth of the nodes that the outermost query holds.
const TOP_LEVEL: usize = 2;

#[derive(Clone, Default)]
pub struct Mentions {
    pub relations: BTreeSet<Oid>,
    pub functions: BTreeSet<Oid>,
    pub operators: BTreeSet<Oid>,
    pub types: BTreeSet<Oid>,
    pub collations: BTreeSet<Oid>,
    pub uses_sql_values: bool,
    pub casts_text_to_time: bool,
    pub uses_whole_rows: bool,
}

impl Mentions {
    pub fn of(tree: &str) -> Self {
        let mut found = Self::default();
        let tokens: Vec<&str> = tokens(tree).collect();
        for window in tokens.windows(3) {
            let &[field, value, next] = window else { continue };
            found.uses_sql_values |= (field, value) == ("{", "SQLVALUEFUNCTION");
            found.uses_whole_rows |=
                field == ":varattno" && (value == "0" || value.starts_with('-'));
            let set = match field {
                ":relid" => &mut found.relations,
                ":funcid" | ":opfuncid" | ":aggfnoid" | ":winfnoid" => &mut found.functions,
                ":opno" => &mut found.operators,
                ":consttype" | ":resulttype" | ":element_typeid" | ":funcresulttype"
                | ":opresulttype" => &mut found.types,
                ":inputcollid" | ":varcollid" | ":collOid" => &mut found.collations,
                _ => continue,
            };
            let Ok(oid @ 1..) = value.parse() else { continue };
            set.insert(oid);
            // Only a cast through text has these two fields side by side.
            found.casts_text_to_time |=
                (field, next) == (":resulttype", ":resultcollid") && TIME_TYPES.contains(&oid);
        }
        found
    }

    pub fn add(&mut self, other: &Self) {
        self.relations.extend(&other.relations);
        self.functions.extend(&other.functions);
        self.operators.extend(&other.operators);
        self.types.extend(&other.types);
        self.collations.extend(&other.collations);
        self.uses_sql_values |= other.uses_sql_values;
        self.casts_text_to_time |= other.casts_text_to_time;
        self.uses_whole_rows |= other.uses_whole_rows;
    }
}

/// The names of the outermost query's columns.
pub fn outputs(tree: &str) -> Vec<String> {
    let mut names = Vec::new();
    let mut name = "";
    let mut depth = 0_usize;
    let mut tokens = tokens(tree);
    while let Some(token) = tokens.next() {
        match token {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            // Consume the name here, so that a column called ":resjunk" is not read as a field.
            ":resname" | ":aliasname" | ":ctename" | ":name" => {
                name = tokens.next().unwrap_or_default()
            }
            ":resjunk" if depth == TOP_LEVEL && tokens.next() == Some("false") => {
                names.push(unescaped(name))
            }
            _ => {}
        }
    }
    names
}

pub fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', '\n', '\t']);
        let bytes = rest.as_bytes();
        let mut end = 0;
        while end < bytes.len() && !b" \n\t(){}".contains(&bytes[end]) {
            end += if bytes[end] == b'\\' { 2 } else { 1 };
        }
        let (token, after) = rest.split_at_checked(end.max(1))?;
        rest = after;
        Some(token)
    })
}

pub fn unescaped(token: &str) -> String {
    let mut chars = token.chars();
    std::iter::from_fn(|| chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) }))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_pass_for_a_field_or_a_bracket() {
        let tree = r"(({QUERY :rtable ({RTE :alias {ALIAS :aliasname a\ :relid\ 7\ \}} :relid 9}) :targetList (
            {TARGETENTRY :expr {SUBLINK {QUERY {TARGETENTRY :resname inner :resjunk false}}} :resname \1\ é\{ :resjunk false}
            {TARGETENTRY :resname :resjunk :resjunk false} {TARGETENTRY :resname <> :resjunk true})}))";
        assert_eq!(outputs(tree), ["1 é{", ":resjunk"]);
        assert_eq!(Mentions::of(tree).relations, [9].into());
    }

    #[test]
    fn a_bracket_that_closes_nothing_is_passed_over() {
        assert_eq!(outputs("} {QUERY {TARGETENTRY :resname a :resjunk false}}"), ["a"]);
    }
}
