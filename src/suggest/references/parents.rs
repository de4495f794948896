//! The tables that a column may refer to, by its name.

use crate::suggest::{
    names::{Words, joined},
    schema::{Class, Column, Columns, Table},
    states::{Test, states_of},
};

/// Such an id is of a row in some other system.
const FOREIGN_WORDS: &str = "external ext legacy remote old import imported upstream third foreign";
/// Such a column is about another row of its own table.
const KIN_WORDS: &str = "parent root previous prev next reply replied manager supervisor boss reports \
                         duplicate merged successor predecessor ancestor reblog fork forked original superseded replaces referrer referred";
/// Such a column is about a person.
const ROLE_WORDS: &str = "by author owner creator assignee assigned sender recipient receiver reporter editor \
                          approver reviewer moderator actor buyer seller manager rep agent follow follower followee followed \
                          following friend inviter requester updater modifier submitter host guest organizer \
                          teacher instructor driver operator cashier salesperson";
/// Many tables have a key or a lookup of such a name, so it tells nothing.
const COMMON_WORDS: &str = "id uuid guid uid key code name slug email username login number title token \
                            type status state kind category group level value version";
/// No more tables are tried for a column of numbers whose name fits none.
const MAX_UNNAMED: usize = 6;

/// How well a name fits a table, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// `order_id` for `orders`, or for `shop_order` from `shop_line`.
    Exact,
    /// `billing_address_id` for `addresses`, or `order_id` for `spree_orders`.
    Qualified,
    /// `author_id` for `users`, or `parent_id` for its own table.
    Role,
    /// `variant_id` for `product_variants`, or `org_id` for `organizations`.
    Loose,
    None,
}

pub struct Candidate<'t> {
    pub parent: &'t Table,
    pub key: Columns<'t>,
    /// The child's, in the order of the key. The one that names the parent comes last.
    pub columns: Columns<'t>,
    pub fit: Fit,
}

pub fn by_name<'t>(
    child: &'t Table,
    column: &'t Column,
    tables: &'t [Table],
) -> Vec<Candidate<'t>> {
    let can_be_key = matches!(column.class, Class::Integer | Class::Uuid | Class::Text)
        || column.scale == Some(0);
    let is_own_id = child.is_key(column)
        && (column.name.words().len() == 1 && column.name.identified().is_none()
            || fit(&column.name, child, child, tables) <= Fit::Qualified);
    if !can_be_key || is_own_id || column.name.has(FOREIGN_WORDS) {
        return Vec::new();
    }
    let mut all = Vec::new();
    for parent in tables.iter().filter(|parent| parent.rows > 0.0) {
        // A table of links is named for what it links to, as `assignees` is for its `assignee_id`.
        let is_its_namesake = parent == child
            && column
                .name
                .identified()
                .is_some_and(|own| joined(child.name.words()).ends_with(&joined(&own)));
        if is_its_namesake && !column.name.has(KIN_WORDS) {
            continue;
        }
        let by_table = fit(&column.name, child, parent, tables);
        for (number, (key, columns)) in keys_for(child, column, parent).enumerate() {
            let own = key[key.len() - 1];
            // A table whose key is itself a reference only adds to another.
            let is_extension = || {
                !own.name.is(COMMON_WORDS)
                    && tables.iter().any(|other| {
                        other != parent && fit(&own.name, parent, other, tables) == Fit::Exact
                    })
            };
            let has_key_s_name = [column.name.noun(), column.name.written().into()]
                .contains(&own.name.noun())
                || joined(column.name.words()) == Words::from(own.name.to_string()).noun();
            let fit = match by_table {
                _ if has_key_s_name
                    && !own.name.is(COMMON_WORDS)
                    && number == 0
                    && !is_extension() =>
                {
                    by_table.min(Fit::Qualified)
                }
                _ if number > 0
                    && !column.name.shares_word_with(&own.name)
                    && own.class != Class::Uuid =>
                {
                    continue;
                }
                Fit::None if !may_need_no_name(column, own) || is_extension() => continue,
                fit => fit,
            };
            all.push(Candidate { parent, key, columns, fit });
        }
    }
    ranked(child, all)
}

/// For an id with a type beside it, as `owner_id` has `owner_type`: each type, and its tables.
pub fn by_type<'t>(
    child: &'t Table,
    column: &'t Column,
    tables: &'t [Table],
) -> Vec<(Test<'t>, Vec<Candidate<'t>>)> {
    let Some(subject) = column.name.identified() else { return Vec::new() };
    let is_its_type = |other: &&Column| {
        other.name.ends_in("type kind class model table")
            && other.name.words().split_last().is_some_and(|(_, rest)| rest == subject)
    };
    let Some(types) = child.columns.iter().find(is_its_type) else { return Vec::new() };
    let candidates = |name: &str| {
        let name = Words::from(format!("{name}_id"));
        let fitting = tables.iter().map(|parent| (parent, fit(&name, child, parent, tables)));
        let candidate = |(parent, fit): (&'t Table, Fit)| {
            let (key, columns) =
                keys_for(child, column, parent).next().filter(|_| fit <= Fit::Qualified)?;
            Some(Candidate { parent, key, columns, fit })
        };
        ranked(child, fitting.filter_map(candidate).collect())
    };
    let each = states_of(types).into_iter().map(|name| (Test::is(types, name), candidates(name)));
    each.filter(|(_, candidates)| !candidates.is_empty()).collect()
}

/// Each key of the parent whose last column this one may hold, where the child has the others by
/// their names; and those columns of the child.
fn keys_for<'t>(
    child: &'t Table,
    column: &'t Column,
    parent: &'t Table,
) -> impl Iterator<Item = (Columns<'t>, Columns<'t>)> {
    parent.keys().filter_map(move |mut key| {
        let is_shared = |own: &&Column| {
            own.name.is_id()
                && !own.name.is(COMMON_WORDS)
                && child.namesake(own).is_some_and(|own| own != column)
        };
        key.sort_by_key(|own| !is_shared(own));
        let (own, shared) = key.split_last()?;
        let is_comparable =
            column.compares_with(own) && (own.class == Class::Decimal || column.class == own.class);
        (is_comparable && *own != column && shared.iter().all(is_shared)).then_some(())?;
        let columns = shared.iter().filter_map(|own| child.namesake(own)).chain([column]).collect();
        Some((key, columns))
    })
}

/// A table of the child's own schema comes first, since each tenant may have a schema like it.
fn ranked<'t>(child: &Table, mut all: Vec<Candidate<'t>>) -> Vec<Candidate<'t>> {
    let is_near = |own: &Candidate<'_>| own.parent.schema == child.schema;
    let best_near = all.iter().filter(|own| is_near(own)).map(|own| own.fit).min();
    all.retain(|own| is_near(own) || own.fit < best_near.unwrap_or(Fit::None));
    // A name that fits one table well is not about another.
    let best = all.iter().map(|own| own.fit).min();
    all.retain(|own| own.fit <= Fit::Role || best > Some(Fit::Qualified));
    all.sort_by(|a, b| a.fit.cmp(&b.fit).then(a.parent.rows.total_cmp(&b.parent.rows)));
    let mut numbers = 0..;
    all.retain(|own| {
        own.fit != Fit::None || !own.key[0].is_number() || numbers.next() < Some(MAX_UNNAMED)
    });
    all
}

fn may_need_no_name(column: &Column, key: &Column) -> bool {
    match (column.profile.range, key.profile.range) {
        (Some((least, most)), Some((first, last))) => {
            let margin = (last - first) / 50;
            column.name.is_id()
                && column.profile.distinct >= 20
                && least >= first - margin
                && most <= last + margin
                && 2 * (most - least) >= last - first
        }
        _ => column.class == Class::Uuid,
    }
}

fn fit(column: &Words, child: &Table, parent: &Table, tables: &[Table]) -> Fit {
    let identified = column.identified();
    let (own, table) = (identified.as_deref().unwrap_or(column.words()), parent.name.words());
    let ends_as = |long: &[String], short: &[String]| {
        (1..long.len()).find(|&at| joined(&long[at..]) == joined(short))
    };
    // An application's prefix begins several tables' names, and is no table's name itself.
    let has_prefix = || {
        let firsts =
            tables.iter().map(|other| other.name.words()).filter(|other| other[0] == table[0]);
        let lengths = Vec::from_iter(firsts.map(<[String]>::len));
        lengths.len() >= 2 && !lengths.contains(&1)
    };
    let is_common = own.len() == 1 && Words::from(own[0].clone()).is(COMMON_WORDS);
    // A bare plural, such as `votes`, counts rows and names none.
    let is_bare = identified.is_none();
    let by_name = match ends_as(table, own) {
        _ if joined(own) == joined(table) => Fit::Exact,
        Some(at) if child.name.words().starts_with(&table[..at]) => Fit::Exact,
        Some(1) if (has_prefix() || own.len() > 1) && !is_common => Fit::Qualified,
        _ if ends_as(own, table).is_some() && !is_bare => Fit::Qualified,
        _ if own.len() == 1
            && !is_bare
            && joined(table).len() >= 5
            && joined(own).ends_with(&joined(table)) =>
        {
            Fit::Qualified
        }
        Some(_) if !is_common => Fit::Loose,
        _ if is_bare || is_common => Fit::None,
        _ if table.len() > 1 && ends_as(own, &table[1..]).is_some() && has_prefix() => Fit::Role,
        _ if own[0].len() >= 4 && table[table.len() - 1].ends_with(&own.concat()) => Fit::Loose,
        _ if own.len() == 1
            && own[0].len() >= 3
            && table.len() == 1
            && table[0].starts_with(&own[0]) =>
        {
            Fit::Loose
        }
        _ => Fit::None,
    };
    let is_kin = parent == child && column.has(KIN_WORDS);
    let is_role = (is_kin || (column.has(ROLE_WORDS) && parent.name.is_of_people()))
        && (!is_bare
            || column.ends_in("by to of")
            || column.is("parent owner author manager creator assignee"));
    match by_name {
        _ if is_role => by_name.min(Fit::Role),
        Fit::Exact | Fit::Qualified
            if is_bare
                && column.written().ends_with('s')
                && !column.ends_in("status address class") =>
        {
            Fit::None
        }
        Fit::Exact | Fit::Qualified if is_bare => Fit::Loose,
        fit => fit,
    }
}
