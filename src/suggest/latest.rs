//! A column that has the greatest, the least or the newest value of its row's children.

use super::{
    claim::{Claim, Kind, Scope, Sql, clause, name_of, shown},
    family::{Brood, Family},
    sample::Row,
    schema::{Class, Column},
    states::{self, Test, in_words, states_of},
};
use crate::lists::{list, unique};

const EXTREME_WORDS: &str = "last latest newest recent first earliest oldest max maximum min minimum highest lowest high low best top current largest smallest";
/// Such a time is the row's own, however well it agrees with its children's.
const OWN_WORDS: &str = "created updated modified update inserted";
/// Only a parent whose children differ tells which of them it has the value of.
const ENOUGH_PARENTS: usize = 8;

#[derive(Clone, Copy)]
enum Choice<'t> {
    Greatest,
    Least,
    /// That of the child which is last by this column.
    Newest(&'t Column),
}

struct Match<'t, 'f> {
    brood: &'f Brood<'t>,
    value: &'t Column,
    choice: Choice<'t>,
    tests: Vec<Test<'t>>,
}

pub fn is_named_as_derived(column: &Column) -> bool {
    column.name.has(EXTREME_WORDS) && !column.name.has(OWN_WORDS) && !column.name.ends_in("name")
}

pub fn may_be_derived(column: &Column) -> bool {
    let is_state = column.name.ends_in("state status") && !states_of(column).is_empty();
    (is_named_as_derived(column) || is_state) && !column.is_generated && column.profile.distinct > 1
}

pub fn claims<'t>(family: &Family<'t>) -> Vec<Claim<'t>> {
    let best = |column: &'t Column| {
        let matches = family.broods.iter().flat_map(|brood| matches(brood, column));
        let scored = matches.filter_map(|own| Some((own.score(family, column)?, own)));
        // The first of equals is the simplest.
        let ((_, telling), best) =
            scored.reduce(|best, next| if next.0.0 > best.0.0 + 0.02 { next } else { best })?;
        Some(best.claim(family, column, telling))
    };
    family.table.columns.iter().filter(|own| may_be_derived(own)).filter_map(best).collect()
}

fn matches<'t, 'f>(brood: &'f Brood<'t>, column: &Column) -> Vec<Match<'t, 'f>> {
    let child = brood.reference.child;
    let is_serial = |own: &&Column| {
        own.class == Class::Integer
            && (child.is_key(own) || own.name.ends_in("version sequence seq revision"))
    };
    let times =
        child.columns.iter().filter(|own| own.class == Class::Time && own.profile.nulls == 0);
    let orders = Vec::from_iter(times.take(3).chain(child.columns.iter().filter(is_serial)));
    let mut filters = vec![Vec::new()];
    filters.extend(
        states::live(child)
            .into_iter()
            .chain(states::simple_tests(child).into_iter().take(12))
            .map(|test| vec![test]),
    );
    let mut all = Vec::new();
    for tests in filters {
        let is_alike = |own: &&Column| {
            own.compares_with(column)
                && own.name.is_id() == column.name.is_id()
                && !brood.reference.columns.contains(own)
        };
        for value in child.columns.iter().filter(is_alike) {
            // The greatest of the children's own ids is the newest. That of any other id means nothing.
            let is_ordered = (value.is_number() || value.class == Class::Time)
                && (!value.name.is_id() || child.is_key(value));
            let extremes = [Choice::Greatest, Choice::Least].into_iter().filter(|_| is_ordered);
            let newest = orders.iter().filter(|own| **own != value).map(|own| Choice::Newest(own));
            all.extend(extremes.chain(newest).map(|choice| Match {
                brood,
                value,
                choice,
                tests: tests.clone(),
            }));
        }
    }
    all
}

impl<'t> Match<'t, '_> {
    fn children(&self, parent: usize) -> impl Iterator<Item = &Row> {
        self.brood.children[parent]
            .iter()
            .filter(|row| self.tests.iter().all(|test| test.passes(row)))
    }

    fn chosen(&self, parent: usize) -> Option<&Row> {
        let key = self.brood.reference.child.identifying();
        let by = |column: &Column, a: &Row, b: &Row| column.rank(a).cmp(&column.rank(b));
        let with_value = self.children(parent).filter(|row| self.value.text(row).is_some());
        match self.choice {
            Choice::Greatest => with_value.max_by(|a, b| by(self.value, a, b)),
            Choice::Least => with_value.min_by(|a, b| by(self.value, a, b)),
            Choice::Newest(order) => self.children(parent).max_by(|a, b| {
                key.iter().fold(by(order, a, b), |so_far, own| so_far.then_with(|| by(own, a, b)))
            }),
        }
    }

    /// Its kappa, and how many parents tell it from the other choices. `None` if it is not believed.
    fn score(&self, family: &Family<'_>, column: &Column) -> Option<(f64, usize)> {
        let (mut all, mut wrong, mut telling, mut by_chance) = (0, 0, 0, 0.0);
        for (parent, row) in family.rows[..family.parents].iter().enumerate() {
            let children = &self.brood.children[parent];
            let chosen = self.chosen(parent).and_then(|child| self.value.rank(child));
            if children.is_empty() || (chosen.is_none() && column.text(row).is_none()) {
                continue;
            }
            let others = children.iter().filter(|child| self.value.rank(child) != chosen).count();
            all += 1;
            wrong += usize::from(chosen != column.rank(row));
            telling += usize::from(others > 0);
            by_chance += others as f64 / children.len() as f64;
            if wrong > 10 && wrong > all / 2 {
                return None;
            }
        }
        let kappa = 1.0 - wrong as f64 / by_chance;
        // Of many filters, some are sure to come close to the true one.
        let least_kappa = if self.tests.is_empty() { 0.85 } else { 0.95 };
        (telling >= ENOUGH_PARENTS && kappa >= least_kappa).then_some((kappa, telling))
    }

    fn claim(&self, family: &Family<'t>, column: &'t Column, telling: usize) -> Claim<'t> {
        let (table, reference, value) = (family.table, self.brood.reference, self.value);
        let child = reference.child;
        // A parent with no children may have NULL, or a value of its own.
        let childless =
            Vec::from_iter((0..family.parents).filter(|&own| self.chosen(own).is_none()));
        let filled =
            childless.iter().filter(|&&own| column.text(&family.rows[own]).is_some()).count();
        let needs_children =
            !column.is_nullable || childless.is_empty() || filled * 10 > childless.len();

        let keys = list(&reference.columns, ", ", |own| own.of("c"));
        let tests =
            Vec::from_iter(reference.tests.iter().chain(&self.tests).map(|test| test.of("c")));
        let filter = if tests.is_empty() {
            String::new()
        } else {
            format!(" WHERE {}", tests.join(" AND "))
        };
        let extreme = |function: &str, word: &str| {
            let outputs = format!("{keys}, {function}({})", value.of("c"));
            (outputs, format!("GROUP BY {keys}"), format!("the {word} {} of", value.name))
        };
        let (outputs, ending, words) = match self.choice {
            Choice::Greatest => extreme("max", "greatest"),
            Choice::Least => extreme("min", "least"),
            Choice::Newest(order) => {
                let last = |own: &Column| {
                    format!(
                        "{} DESC{}",
                        own.of("c"),
                        if own.is_nullable { " NULLS LAST" } else { "" }
                    )
                };
                let by = list(unique([vec![order], child.identifying()].concat()), ", ", last);
                (
                    format!("DISTINCT ON ({keys}) {keys}, {}", value.of("c")),
                    format!("ORDER BY {keys}, {by}"),
                    format!("the {} of the last, by {}, of", value.name, order.name),
                )
            }
        };
        let from = |scope: Scope| {
            format!(
                "FROM {}\n{} (\n  SELECT {outputs} AS expected\n  FROM {}{filter} {ending}\n) c ON {}",
                scope.subject(table, "p"),
                if needs_children { "JOIN" } else { "LEFT JOIN" },
                scope.related((child, &reference.columns), "c", (table, &reference.key)),
                reference.on("c", "p")
            )
        };
        let differs = [format!("{} IS DISTINCT FROM c.expected", column.of("p"))];
        let query = Sql::new(|scope| {
            format!(
                "SELECT {}, c.expected\n{}{}",
                shown(table, &[column], "p"),
                from(scope),
                clause(&differs)
            )
        });
        Claim {
            name: name_of(table, &[column], ""),
            others: vec![child],
            description: format!(
                "{} is {words} its {}{}",
                table.label_of(&[column]),
                child.label(),
                in_words(&self.tests)
            ),
            reason: format!(
                "it is so in nearly all of {telling} sampled rows whose children differ"
            ),
            ..Claim::new(Kind::Latest, table, vec![column], (query, Sql::rows_of(table, "p", &[])))
        }
    }
}
