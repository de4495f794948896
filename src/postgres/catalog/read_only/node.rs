//! A parse tree as a structure, for walking it.

use crate::postgres::catalog::node_tree::{tokens, unescaped};

/// Deeper than this, a tree is not read.
const MAX_DEPTH: usize = 200;

pub enum Node<'a> {
    /// `{KIND :field value ...}`. All but a constant's `constvalue` have one value.
    Struct(&'a str, Vec<(&'a str, Vec<Node<'a>>)>),
    List(Vec<Node<'a>>),
    Word(&'a str),
    Nothing,
}

impl<'a> Node<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut tokens = tokens(text);
        Self::beginning_with(tokens.next()?, &mut tokens, 0)
    }

    fn beginning_with(
        first: &'a str,
        rest: &mut impl Iterator<Item = &'a str>,
        depth: usize,
    ) -> Option<Self> {
        Some(match first {
            _ if depth > MAX_DEPTH => return None,
            "<>" => Self::Nothing,
            "(" => {
                let mut items = Vec::new();
                while let Some(token) = rest.next().filter(|token| *token != ")") {
                    items.push(Self::beginning_with(token, rest, depth + 1)?);
                }
                Self::List(items)
            }
            "{" => {
                let kind = rest.next()?;
                let mut fields: Vec<(&str, Vec<Self>)> = Vec::new();
                while let Some(token) = rest.next().filter(|token| *token != "}") {
                    // A field's first value may be a name that begins with a colon itself.
                    let awaits_value = fields.last().is_some_and(|(_, values)| values.is_empty());
                    match token.strip_prefix(':').filter(|_| !awaits_value) {
                        Some(field) => fields.push((field, Vec::new())),
                        None => {
                            let value = Self::beginning_with(token, rest, depth + 1)?;
                            fields.last_mut()?.1.push(value);
                        }
                    }
                }
                Self::Struct(kind, fields)
            }
            word => Self::Word(word),
        })
    }

    pub fn kind(&self) -> &str {
        if let Self::Struct(kind, _) = self { kind } else { "" }
    }

    pub fn values(&self, field: &str) -> &[Self] {
        let Self::Struct(_, fields) = self else { return &[] };
        fields.iter().find(|(name, _)| *name == field).map_or(&[], |(_, values)| values)
    }

    /// [`Self::Nothing`] if this version of Postgres has no such field.
    pub fn get(&self, field: &str) -> &Self {
        self.values(field).first().unwrap_or(&Self::Nothing)
    }

    pub fn optional(&self, field: &str) -> Option<&Self> {
        Some(self.get(field)).filter(|value| !matches!(value, Self::Nothing))
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn list(&self, field: &str) -> &[Self] {
        self.get(field).items()
    }

    pub fn as_word(&self) -> &'a str {
        if let Self::Word(word) = self { word } else { "" }
    }

    pub fn word(&self, field: &str) -> &'a str {
        self.get(field).as_word()
    }

    pub fn is(&self, field: &str) -> bool {
        self.word(field) == "true"
    }

    pub fn number<T: std::str::FromStr>(&self, field: &str) -> Option<T> {
        self.word(field).parse().ok()
    }

    pub fn name(&self, field: &str) -> String {
        unescaped(self.word(field))
    }

    /// In a list, names have quotes around them.
    pub fn names(&self, field: &str) -> Vec<String> {
        let name = |item: &Self| {
            let word = item.as_word();
            unescaped(
                word.strip_prefix('"').and_then(|word| word.strip_suffix('"')).unwrap_or(word),
            )
        };
        self.list(field).iter().map(name).collect()
    }
}
