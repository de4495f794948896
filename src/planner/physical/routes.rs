//! Chooses, from all equivalences, the slices that each table's deltas will ask for.
//!
//! An axis is a tuple of result columns, added to the query if need be, along which the view is cut
//! into slices. A route leads from a changed row to a key on one axis.
//!
//! A route may look its key up in another table, as that table is when the refresh runs. That is
//! enough: think of that table's changes as having come first. They have routes of their own, which
//! never lead back, and so cover the keys that the lookup no longer finds.
//!
//! ```sql
//! SELECT c.id FROM customer c WHERE c.credit <
//!   (SELECT sum(p.amount) FROM payment p JOIN orders o ON o.id = p.order_id
//!    WHERE o.customer_id = c.id)
//! ```
//!
//! The axis is `c.id`. A changed order has its key in `customer_id`. A changed payment has to look
//! it up, in the order that its `order_id` names.

use std::collections::{BTreeMap, BTreeSet};

use crate::{
    lists::{intern, unique},
    planner::{
        plan::Axis,
        properties::{
            equivalences::{Equivalence, TableEffect},
            fineness::Fineness,
            vias::{Fork, Via},
        },
    },
    query::{
        algebra::{Expr, Query, Relation},
        build,
        facts::{Facts, Table},
        sources::{SourceId, Sources},
    },
};

/// Each key that may be NULL doubles the branches of a refresh.
const MAX_NULLABLE: usize = 2;
const MAX_KEYS: usize = 6;
/// A path to fewer slices than this gives way to a lookup that has so many times as many.
const FEW_SLICES: f64 = 1_000.0;
const MUCH_FINER: f64 = 4.0;

#[derive(Clone, PartialEq)]
pub struct AxisExprs {
    pub on: Vec<Expr>,
    pub nullable: Vec<bool>,
}

#[derive(Clone)]
pub struct Path {
    pub axis: usize,
    /// The tables to look through, in order.
    pub hops: Vec<Via>,
    /// Computed from the last of those, or from the changed row itself.
    pub keys: Vec<Expr>,
    /// Further ways to the same axis, whose keys are needed too. A fork has no forks of its own.
    pub forks: Vec<Path>,
    pub fineness: Fineness,
}

#[derive(Clone, Default)]
pub struct Routing {
    pub axes: Vec<AxisExprs>,
    /// For each table, the best path first, and then one that needs only its replica identity.
    pub paths: BTreeMap<SourceId, Vec<Path>>,
}

impl AxisExprs {
    fn has_few_nullable(&self) -> bool {
        self.nullable.iter().filter(|is| **is).count() <= MAX_NULLABLE
    }
}

impl Path {
    fn direct(axis: usize, keys: Vec<Expr>, table: &Table) -> Self {
        Self {
            axis,
            hops: Vec::new(),
            fineness: Fineness::of(table, &keys),
            keys,
            forks: Vec::new(),
        }
    }

    /// The path itself and its forks.
    pub fn legs(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.forks)
    }

    /// The hops of all its legs.
    pub fn all_hops(&self) -> impl Iterator<Item = &Via> {
        self.legs().flat_map(|leg| &leg.hops)
    }

    /// The changed row's columns that it needs.
    pub fn inputs(&self) -> Vec<usize> {
        let first = self.legs().flat_map(|leg| match leg.hops.first() {
            Some(hop) => hop.equal.iter().map(|(_, key)| key).collect(),
            None => Vec::from_iter(&leg.keys),
        });
        unique(first.flat_map(Expr::column_indexes))
    }

    /// Whether each table on its way is small, or has an index by which its rows are found.
    fn has_indexes(&self, sources: &Sources) -> bool {
        let is_served = |by: &Expr| {
            by.columns().iter().any(|column| {
                sources.table(column.source).is_some_and(|table| {
                    let own = &table.columns[column.index];
                    table.rows < FEW_SLICES || own.indexed || own.indexed_by_expression
                })
            })
        };
        self.legs().all(|leg| {
            leg.keys.iter().any(is_served)
                && leg.hops.iter().all(|hop| hop.equal.iter().any(|(on, _)| is_served(on)))
        })
    }

    /// Whether the inputs are the key, with nothing for Postgres to work out.
    pub fn is_direct(&self) -> bool {
        self.hops.is_empty()
            && self.keys.iter().all(|key| key.is_column())
            && self.inputs().len() == self.keys.len()
    }
}

impl Routing {
    /// With `local`, takes only keys that we can read from a delta and compare ourselves.
    pub fn new(effects: &[TableEffect], sources: &Sources, facts: &Facts, local: bool) -> Self {
        let mut routing = Self::default();
        for effect in effects {
            let Some(table) = sources.table(effect.table) else { continue };
            let usable = |equiv: &&Equivalence| {
                if local { equiv.is_local() } else { facts.equality(equiv.on.kind).is_some() }
            };
            let equivalences: Vec<&Equivalence> =
                effect.equivalences.iter().filter(usable).collect();
            let streamed =
                |equiv: &&Equivalence| equiv.key.column_indexes().all(|own| table.streams_old(own));

            let best = routing.choose(&equivalences, effect, table);
            let mut choices = vec![best.clone()];
            if !best.iter().all(streamed) {
                let equivalences: Vec<&Equivalence> =
                    equivalences.into_iter().filter(streamed).collect();
                choices.push(routing.choose(&equivalences, effect, table));
            }
            for choice in choices.into_iter().filter(|choice| !choice.is_empty()) {
                let path = routing.path(&choice, table);
                routing.paths.entry(effect.table).or_default().push(path);
            }
        }
        if !local {
            routing.add_finer_lookups(effects, sources);
            while routing.add_lookups(effects, sources) || routing.refine_coarse(effects, sources) {
            }
        }
        routing
    }

    pub fn paths_of(&self, table: SourceId) -> &[Path] {
        self.paths.get(&table).map_or(&[], Vec::as_slice)
    }

    pub fn best(&self, table: SourceId) -> Option<&Path> {
        self.paths_of(table).first()
    }

    /// Whether some table finds its slices by other columns than it does there.
    pub fn differs_from(&self, other: &Self) -> bool {
        let columns = |path: &Path| (path.is_direct(), BTreeSet::from_iter(path.inputs()));
        self.paths
            .keys()
            .any(|&table| self.best(table).map(columns) != other.best(table).map(columns))
    }

    /// One axis for all tables, with every value that each of them has in a column. There is none
    /// if they share no value.
    pub fn shared(effects: &[TableEffect], sources: &Sources) -> Option<Self> {
        let mut shared: Vec<Vec<&Equivalence>> = Vec::new();
        for Equivalence { on, .. } in
            effects.first()?.equivalences.iter().filter(|equiv| equiv.is_local())
        {
            let is_same = |equiv: &&Equivalence| equiv.on == *on && equiv.is_local();
            let equivalences =
                effects.iter().map(|effect| effect.equivalences.iter().find(is_same));
            let is_new =
                |own: &Vec<&Equivalence>| shared.iter().all(|known| known[0].key != own[0].key);
            shared.extend(equivalences.collect::<Option<_>>().filter(is_new));
        }
        let mut routing = Self::default();
        if shared.is_empty() {
            return Some(routing);
        }
        let on = shared.iter().map(|equivalences| equivalences[0].on.clone()).collect();
        let mut exprs = AxisExprs { on, nullable: vec![false; shared.len()] };
        for (number, effect) in effects.iter().enumerate() {
            let table = sources.table(effect.table)?;
            let equivalences = shared.iter().map(|equivalences| equivalences[number]);
            for (equiv, nullable) in equivalences.clone().zip(&mut exprs.nullable) {
                *nullable |= may_be_null(equiv, table);
            }
            let keys = equivalences.map(|equiv| equiv.key.clone()).collect();
            routing.paths.insert(effect.table, vec![Path::direct(0, keys, table)]);
        }
        (shared.len() <= MAX_KEYS && exprs.has_few_nullable())
            .then_some(Self { axes: vec![exprs], ..routing })
    }

    /// Prefers a lookup by a unique key where that gives a smaller slice. Say an order line has
    /// only its customer's district, while its order has the district and the customer: looking up
    /// the order narrows the slice to one customer. Each such lookup leads to an axis with more
    /// columns than the table's own, so lookups cannot form a cycle.
    fn add_finer_lookups(&mut self, effects: &[TableEffect], sources: &Sources) {
        let finer = |effect: &TableEffect| {
            let own = &self.axes[self.best(effect.table)?.axis].on;
            effect.vias.iter().find_map(|fork| {
                let [via] = &fork[..] else { return None };
                let onward = self.best(via.table)?;
                let given = via.equal.iter().filter_map(|(on, _)| Some(on.as_column()?.index));
                let is_unique = sources.table(via.table)?.is_unique_by(&Vec::from_iter(given));
                let theirs = &self.axes[onward.axis].on;
                let is_finer = theirs.len() > own.len() && own.iter().all(|on| theirs.contains(on));
                (is_finer && is_unique)
                    .then(|| (effect.table, Path { hops: vec![via.clone()], ..onward.clone() }))
            })
        };
        for (table, path) in effects.iter().filter_map(finer).collect::<Vec<_>>() {
            self.paths.entry(table).or_default().insert(0, path);
        }
    }

    fn add_lookups(&mut self, effects: &[TableEffect], sources: &Sources) -> bool {
        let routed = self.paths.len();
        for effect in effects {
            if !self.paths.contains_key(&effect.table)
                && let Some(found) = effect.vias.iter().find_map(|fork| self.through(fork, sources))
            {
                self.put_first(effect.table, found);
            }
        }
        self.paths.len() > routed
    }

    /// Prefers a lookup to a slice on columns of few values, or with no index. Says whether it has
    /// found one.
    fn refine_coarse(&mut self, effects: &[TableEffect], sources: &Sources) -> bool {
        let finer = |effect: &TableEffect| {
            let own = self.best(effect.table)?;
            let lacks_index = !own.has_indexes(sources);
            let is_coarse = own.fineness.is_known && own.fineness.slices < FEW_SLICES;
            let is_better = |path: &Path| {
                let is_finer =
                    is_coarse && path.fineness.slices >= own.fineness.slices * MUCH_FINER;
                let is_fine = path.fineness.slices >= FEW_SLICES.min(own.fineness.slices);
                is_finer || (lacks_index && is_fine && path.has_indexes(sources))
            };
            let vias = effect.vias.iter().filter(|_| is_coarse || lacks_index);
            let better =
                vias.filter_map(|fork| self.through(fork, sources)).filter(|(exprs, path)| {
                    is_better(path)
                        && exprs.on != self.axes[own.axis].on
                        && !self.leads_to(path, effect.table)
                });
            let finest = better.max_by(|a, b| a.1.fineness.slices.total_cmp(&b.1.fineness.slices));
            Some((effect.table, finest?))
        };
        let found = effects.iter().find_map(finer);
        found.map(|(table, found)| self.put_first(table, found)).is_some()
    }

    /// A path by way of the tables of a fork, if they all have one to the same columns.
    fn through(&self, fork: &Fork, sources: &Sources) -> Option<(AxisExprs, Path)> {
        let mut exprs: Option<AxisExprs> = None;
        let mut legs = Vec::new();
        for via in fork {
            let onward = self.best(via.table)?;
            let theirs = &self.axes[onward.axis];
            let exprs = Some(exprs.get_or_insert_with(|| theirs.clone()))
                .filter(|exprs| exprs.on == theirs.on)?;
            exprs
                .nullable
                .iter_mut()
                .zip(&theirs.nullable)
                .for_each(|(own, theirs)| *own |= theirs);
            let found = via.fineness(sources.table(via.table)?);
            legs.extend(onward.legs().map(|leg| Path {
                hops: std::iter::once(via).chain(&leg.hops).cloned().collect(),
                forks: Vec::new(),
                fineness: found.coarser(onward.fineness),
                ..leg.clone()
            }));
        }
        let exprs = exprs.filter(AxisExprs::has_few_nullable)?;
        let fineness = legs.iter().map(|leg| leg.fineness).reduce(Fineness::coarser)?;
        let first = legs.remove(0);
        Some((exprs, Path { forks: legs, fineness, ..first }))
    }

    fn put_first(&mut self, table: SourceId, (exprs, path): (AxisExprs, Path)) {
        let axis = intern(&mut self.axes, exprs);
        self.paths.entry(table).or_default().insert(0, Path { axis, ..path });
    }

    /// Whether the path counts on the routes of that table, at once or by way of others.
    fn leads_to(&self, path: &Path, table: SourceId) -> bool {
        let mut left: Vec<&Via> = path.all_hops().collect();
        let mut reached = BTreeSet::new();
        while let Some(next) = left.pop() {
            if reached.insert(next.table) {
                left.extend(self.paths_of(next.table).iter().flat_map(Path::all_hops));
            }
        }
        reached.contains(&table)
    }

    /// A unique key if all of its columns have equivalences; else what the query joins or groups
    /// by; else any column at all.
    fn choose<'a>(
        &self,
        equivalences: &[&'a Equivalence],
        effect: &TableEffect,
        table: &Table,
    ) -> Vec<&'a Equivalence> {
        let mut each: Vec<&Equivalence> = Vec::new();
        for &equiv in equivalences {
            match each.iter_mut().find(|chosen| chosen.key == equiv.key) {
                // Sharing an axis keeps the stored rows small and lets slices merge.
                Some(chosen) if self.uses(&equiv.on) && !self.uses(&chosen.on) => *chosen = equiv,
                Some(_) => {}
                None => each.push(equiv),
            }
        }
        let of_column = |index: usize| {
            each.iter()
                .copied()
                .find(|equiv| equiv.key.as_column().is_some_and(|column| column.index == index))
        };
        let identity: Vec<usize> =
            (0..table.columns.len()).filter(|&i| table.streams_old(i)).collect();
        let mut keys: Vec<&Vec<usize>> = table.keys.iter().collect();
        if !identity.is_empty() && table.leaves.iter().any(|leaf| leaf.identity.is_some()) {
            keys.push(&identity);
        }
        keys.sort_by_key(|key| !key.iter().all(|column| identity.contains(column)));
        if let Some(key) =
            keys.into_iter().find_map(|key| key.iter().copied().map(of_column).collect())
        {
            return key;
        }

        let mut chosen: Vec<&Equivalence> =
            each.iter().copied().filter(|equiv| effect.links.contains(&equiv.key)).collect();
        if chosen.is_empty() {
            chosen = each.into_iter().filter(|equiv| equiv.is_local()).collect();
        }
        chosen
            .sort_by_key(|equiv| !equiv.key.column_indexes().any(|own| table.columns[own].indexed));
        let mut nullable = 0;
        chosen.retain(|equiv| {
            nullable += usize::from(may_be_null(equiv, table));
            nullable <= MAX_NULLABLE || !may_be_null(equiv, table)
        });
        chosen.truncate(MAX_KEYS);
        chosen
    }

    fn uses(&self, on: &Expr) -> bool {
        self.axes.iter().any(|axis| axis.on.contains(on))
    }

    fn path(&mut self, equivalences: &[&Equivalence], table: &Table) -> Path {
        let exprs = AxisExprs {
            on: equivalences.iter().map(|equiv| equiv.on.clone()).collect(),
            nullable: equivalences.iter().map(|equiv| may_be_null(equiv, table)).collect(),
        };
        let keys = equivalences.iter().map(|equiv| equiv.key.clone()).collect();
        Path::direct(intern(&mut self.axes, exprs), keys, table)
    }

    pub fn plan_axes(&self) -> Vec<Axis> {
        let mut end = 0;
        let axis = |AxisExprs { on, nullable }: &AxisExprs| {
            let values = end..end + on.len();
            end = values.end;
            Axis {
                values,
                kinds: on.iter().map(|on| on.kind).collect(),
                nullable: nullable.clone(),
            }
        };
        self.axes.iter().map(axis).collect()
    }

    /// The query with the columns of every axis at the end of its outputs, in order.
    pub fn exposed(&self, query: &Query, facts: &Facts) -> Option<Query> {
        let mut query = query.clone();
        for on in self.axes.iter().flat_map(|axis| &axis.on) {
            let column = exposed(&mut query.rows, on, facts)?;
            query.outputs.push(column);
        }
        Some(query)
    }
}

fn may_be_null(equiv: &Equivalence, table: &Table) -> bool {
    !equiv.strict
        && !equiv.key.as_column().is_some_and(|column| table.columns[column.index].not_null)
}

/// `expr` as it can be used above these rows. If it is of one arm of a `UNION ALL`, that gains an
/// output for it, which is NULL in the other arm.
fn exposed(rows: &mut Relation, expr: &Expr, facts: &Facts) -> Option<Expr> {
    let mut hidden = rows.sources();
    let visible = rows.visible();
    hidden.retain(|source| !visible.contains(source));
    if !expr.mentions(&hidden) {
        return Some(expr.clone());
    }
    let Relation::SetOp { arms, .. } = rows else {
        hidden.retain(|source| expr.mentions(&[*source]));
        let has_some =
            |input: &&mut Relation| input.sources().iter().any(|own| hidden.contains(own));
        return exposed(rows.parts_mut().0.into_iter().find(has_some)?, expr, facts);
    };
    for arm in arms.iter_mut() {
        let output = match expr.mentions(&arm.rows.sources()) {
            true => exposed(&mut arm.rows, expr, facts)?,
            false => build::null_of(facts.type_name(expr.kind)?, expr.kind),
        };
        arm.outputs.push(output);
    }
    rows.columns().pop()
}
