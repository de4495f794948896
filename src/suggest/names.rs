//! What the names of tables and columns say, in whatever case and number they are written.

use std::fmt;

use heck::ToSnakeCase;
use serde::Deserialize;

/// A column that ends in one of these may name a row elsewhere.
const ID_WORDS: &str = "id uuid guid uid key code no num nr number fk ref sk slug";
/// A number that ends in one of these is no amount.
const LABEL_WORDS: &str = "by to type status state kind version year position rank order index \
                           sequence seq priority level zip lat latitude lon lng longitude";
pub const QUANTITY_WORDS: &str = "quantity qty units hours nights days minutes";
const PEOPLE: &str = "user account person employee staff member customer admin agent officer profile \
                      client contact subscriber author";

#[derive(Clone, Deserialize)]
#[serde(from = "String")]
pub struct Words {
    written: String,
    /// Each is a [`stem`].
    words: Vec<String>,
}

/// One form for a word's singular and its plural. It need not be a word itself.
pub fn stem(word: &str) -> String {
    let word = match word {
        "people" => "person",
        "children" => "child",
        other => other,
    };
    let length = word.trim_end_matches(['s', 'e']).len().max(word.floor_char_boundary(3));
    let short = &word[..length];
    short
        .strip_suffix('y')
        .filter(|rest| rest.len() > 2)
        .map_or(short.into(), |rest| format!("{rest}i"))
}

/// Words that are run together, so that `orderlines` is `order_line`.
pub fn joined(words: &[String]) -> String {
    stem(&words.concat()).replace(['s', 'e'], "").replace('y', "i")
}

fn is_among(word: &str, vocabulary: &str) -> bool {
    vocabulary
        .split_whitespace()
        .any(|known| known.get(..1) == word.get(..1) && stem(known) == word)
}

impl From<String> for Words {
    fn from(written: String) -> Self {
        let mut snake = written.to_snake_case();
        // Postgres folds an unquoted `StartDate` to one word.
        if !snake.contains('_')
            && snake.len() > 6
            && (snake.ends_with("date") || snake.ends_with("time"))
        {
            snake.insert(snake.len() - 4, '_');
        }
        Self { words: snake.split('_').map(stem).collect(), written }
    }
}

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.written)
    }
}

impl Words {
    /// Some schemas begin each column of a table with a few letters for that table, as in `o_total`.
    pub fn drop_common_prefix(columns: Vec<&mut Self>) {
        let Some(prefix) = columns.first().map(|first| first.words[0].clone()) else { return };
        let has_it = |own: &&mut Self| own.words.len() > 1 && own.words[0] == prefix;
        if columns.len() > 2 && prefix.len() <= 3 && columns.iter().all(has_it) {
            columns.into_iter().for_each(|own| drop(own.words.remove(0)));
        }
    }

    pub fn written(&self) -> &str {
        &self.written
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// The whole name, in one spelling.
    pub fn noun(&self) -> String {
        joined(&self.words)
    }

    /// A vocabulary has spaces between its words.
    pub fn has(&self, vocabulary: &str) -> bool {
        self.words.iter().any(|word| is_among(word, vocabulary))
    }

    pub fn ends_in(&self, vocabulary: &str) -> bool {
        self.words.last().is_some_and(|word| is_among(word, vocabulary))
    }

    pub fn is(&self, vocabulary: &str) -> bool {
        self.words.len() == 1 && self.has(vocabulary)
    }

    /// For `owner_user_id`, `id_owner_user` or `owneruserid`: what it is the id of.
    pub fn identified(&self) -> Option<Vec<String>> {
        match &self.words[..] {
            [rest @ .., last] if !rest.is_empty() && is_among(last, ID_WORDS) => Some(rest.into()),
            [first, rest @ ..] if !rest.is_empty() && is_among(first, "id fk") => Some(rest.into()),
            [_] if self.is("paid valid void grid unpaid invalid uuid guid") => None,
            [only] => {
                let rest = ["id", "kei", "cod"].iter().find_map(|stem| only.strip_suffix(stem))?;
                (rest.len() > 2).then(|| vec![stem(rest)])
            }
            _ => None,
        }
    }

    pub fn is_id(&self) -> bool {
        self.is(ID_WORDS) || self.identified().is_some()
    }

    pub fn is_label(&self) -> bool {
        let is_count = self.has("count total") || is_among(&self.words[0], "num number n nb");
        (self.is_id() || self.ends_in(LABEL_WORDS)) && !(is_count && self.words.len() > 1)
    }

    pub fn is_of_people(&self) -> bool {
        self.ends_in(PEOPLE)
    }

    /// Whether some word of each is, or begins, a word of the other, as `pay` does `payments`.
    pub fn shares_word_with(&self, other: &Self) -> bool {
        let are_kin = |a: &String, b: &String| {
            let shared = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).count();
            a == b
                || shared >= 5
                || (shared >= 3 && shared == a.len().min(b.len()))
                || (a == "paid" && b == "payment")
        };
        self.words.iter().any(|a| other.words.iter().any(|b| are_kin(a, b)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(name: &str) -> Words {
        name.to_owned().into()
    }

    #[test]
    fn a_column_names_its_table_in_any_case_and_number() {
        for (column, table) in [
            ("category_id", "categories"),
            ("AddressID", "addresses"),
            ("id_status", "Statuses"),
            ("personid", "people"),
            ("countrycode", "countries"),
            ("order_line_uuid", "orderlines"),
            ("sales_order_id", "salesorders"),
        ] {
            assert_eq!(
                joined(&words(column).identified().unwrap()),
                words(table).noun(),
                "{column}"
            );
        }
        assert_ne!(words("posts").noun(), words("ports").noun());
        assert_eq!(words("paid").identified(), None);
    }
}
