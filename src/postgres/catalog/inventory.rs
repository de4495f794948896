//! The catalog's entries for all that some queries use. Each is read once, however many of them use
//! it.

use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

use serde::{Deserialize, de::DeserializeOwned};
use tokio_postgres::types::Type as SqlType;

use super::{leaves, node_tree::Mentions, publication::HOME, remote::KnownRemotes};
use crate::{
    error::{Error, Result},
    order::Oid,
    postgres::connect::Connection,
    query::facts::{CatalogObject, Facts, Function, Leaf, Operator, Table, Type},
};

const SURROUNDINGS: &str = include_str!("../../../sql/queries/surroundings.sql");
pub(super) const RELATIONS: &str = include_str!("../../../sql/queries/relations.sql");
const OPERATORS: &str = include_str!("../../../sql/queries/operators.sql");
const FUNCTIONS: &str = include_str!("../../../sql/queries/functions.sql");
const TYPES: &str = include_str!("../../../sql/queries/types.sql");
pub const QUESTIONS: [&str; 6] =
    [SURROUNDINGS, RELATIONS, leaves::QUESTION, OPERATORS, FUNCTIONS, TYPES];

/// Objects below this come with the server, and never change.
pub(super) const FIRST_USER_OID: Oid = 16384;

/// One query, as Postgres has parsed it.
pub struct Probe {
    pub sql: String,
    pub outputs: Vec<String>,
    pub params: Vec<Oid>,
    pub mentions: Mentions,
    /// The columns that it names, by table and number.
    pub named: Vec<(Oid, i16)>,
}

pub struct Inventory {
    surroundings: Surroundings,
    relations: BTreeMap<Oid, RelationEntry>,
    operators: BTreeMap<Oid, OperatorEntry>,
    functions: BTreeMap<Oid, FunctionEntry>,
    types: BTreeMap<Oid, TypeEntry>,
}

#[derive(Deserialize)]
struct Surroundings {
    /// Each schema in the path, with its id if it exists.
    path: Vec<(String, Option<Oid>)>,
    nondeterministic_collations: BTreeSet<Oid>,
    is_unicode: bool,
    has_plain_case: bool,
    publishes_all_changes: bool,
}

#[derive(Deserialize)]
pub(super) struct RelationEntry {
    pub oid: Oid,
    pub table: Arc<Table>,
    pub leaves: Vec<Oid>,
    /// Itself and its descendants, as far as they have or may get children.
    pub parents: Vec<Oid>,
    /// A view's parse tree, and the columns that it names.
    tree: Option<String>,
    named: Vec<(Oid, i16)>,
    #[serde(skip)]
    mentions: Mentions,
    /// Itself, if it is partitioned and can be published as a whole.
    #[serde(skip)]
    root: Option<Leaf>,
    pub has_row_security: bool,
    is_guarded: bool,
}

#[derive(Deserialize)]
struct OperatorEntry {
    oid: Oid,
    code: Oid,
    operator: Operator,
}

#[derive(Deserialize)]
struct FunctionEntry {
    oid: Oid,
    calls: Vec<Oid>,
    function: Function,
}

#[derive(Deserialize)]
struct TypeEntry {
    parts: Vec<Oid>,
    goes_through_json: bool,
    #[serde(rename = "type")]
    facts: Type,
}

impl Inventory {
    /// `role` is the monitor's. Our own `search_path` must be in force, and the rules' other
    /// settings.
    pub async fn take(
        db: &Connection,
        probes: &[&Probe],
        search_path: &str,
        role: Oid,
    ) -> Result<Self> {
        let mut inventory = Self {
            surroundings: db.json_one(SURROUNDINGS, &[(&search_path, SqlType::TEXT)]).await?,
            relations: BTreeMap::new(),
            operators: BTreeMap::new(),
            functions: BTreeMap::new(),
            types: BTreeMap::new(),
        };
        let mut wanted = Mentions::default();
        for probe in probes {
            wanted.add(&probe.mentions);
            wanted.types.extend(&probe.params);
        }
        // Reading one kind of entry can add more to `wanted`. In this order it never adds to a kind
        // that has been read already.
        inventory.read_relations(db, &mut wanted, role).await?;
        inventory.read_leaves(db, role).await?;
        for entry in read::<OperatorEntry>(db, OPERATORS, &Vec::from_iter(wanted.operators)).await?
        {
            wanted.functions.insert(entry.code);
            inventory.operators.insert(entry.oid, entry);
        }
        while let Some(oids) = unread(&wanted.functions, &inventory.functions) {
            for entry in read::<FunctionEntry>(db, FUNCTIONS, &oids).await? {
                wanted.functions.extend(&entry.calls);
                wanted.types.insert(entry.function.returns);
                inventory.functions.insert(entry.oid, entry);
            }
        }
        while let Some(oids) = unread(&wanted.types, &inventory.types) {
            for entry in read::<TypeEntry>(db, TYPES, &oids).await? {
                wanted.types.extend(&entry.parts);
                inventory.types.insert(entry.facts.oid, entry);
            }
        }
        Ok(inventory)
    }

    async fn read_relations(
        &mut self,
        db: &Connection,
        wanted: &mut Mentions,
        role: Oid,
    ) -> Result<()> {
        while let Some(oids) = unread(&wanted.relations, &self.relations) {
            let found =
                db.json(RELATIONS, &[(&oids, SqlType::OID_ARRAY), (&role, SqlType::OID)]).await?;
            for mut relation in all_of::<RelationEntry>(found, &oids)? {
                relation.mentions =
                    relation.tree.take().as_deref().map(Mentions::of).unwrap_or_default();
                let types = relation.table.columns.iter().map(|column| column.type_oid);
                relation.mentions.types.extend(types);
                wanted.add(&relation.mentions);
                self.relations.insert(relation.oid, relation);
            }
        }
        Ok(())
    }

    async fn read_leaves(&mut self, db: &Connection, role: Oid) -> Result<()> {
        let roots = self.relations.values().filter(|own| own.table.partitioned).map(|own| &own.oid);
        let leaves = self.relations.values().flat_map(|relation| &relation.leaves);
        let oids: BTreeSet<Oid> = leaves.chain(roots).copied().collect();
        let elsewhere = leaves::kept_elsewhere(db).await?;
        let entries = leaves::read(db, HOME, &Vec::from_iter(oids), role).await?;
        let all: BTreeMap<Oid, Leaf> =
            entries.into_iter().map(|entry| (entry.oid, entry.into_leaf(&elsewhere))).collect();
        for relation in self.relations.values_mut() {
            let own = relation.leaves.iter().filter_map(|oid| all.get(oid).cloned());
            Arc::make_mut(&mut relation.table).leaves = own.collect();
            let root = all.get(&relation.oid).filter(|_| relation.table.partitioned);
            relation.root = root.filter(|root| root.obstacle.is_none()).cloned();
        }
        Ok(())
    }

    /// Adds what is known of the tables that foreign tables stand for.
    pub fn follow(&mut self, remotes: &KnownRemotes) {
        for relation in self.relations.values_mut().filter(|own| own.table.has_foreign_leaf()) {
            remotes.attach(Arc::make_mut(&mut relation.table));
        }
    }

    /// For one of the probes that it was taken for.
    pub fn facts(&self, probe: Probe, is_on_changes: bool) -> Facts {
        let Probe { sql, outputs, params, mut mentions, mut named } = probe;
        // The types that the query itself names, before those of columns and functions are added.
        let mut named_types = mentions.types.clone();
        let relation_oids = closure(mentions.relations.clone(), |oid| {
            self.relations[&oid].mentions.relations.iter()
        });
        let relations: Vec<&RelationEntry> =
            relation_oids.iter().map(|oid| &self.relations[oid]).collect();
        for relation in &relations {
            mentions.add(&relation.mentions);
            named.extend(&relation.named);
            if relation.table.view.is_some() {
                named_types.extend(&relation.mentions.types);
            }
        }
        let operators = mentions.operators.iter().map(|oid| &self.operators[oid]);
        mentions.functions.extend(operators.clone().map(|entry| entry.code));
        mentions.functions = closure(mentions.functions, |oid| self.functions[&oid].calls.iter());
        let functions = mentions.functions.iter().map(|oid| &self.functions[oid]);
        mentions.types.extend(functions.clone().map(|entry| entry.function.returns));
        mentions.types.extend(&params);
        mentions.types = closure(mentions.types, |oid| self.types[&oid].parts.iter());

        let has_view = relations.iter().any(|relation| relation.table.view.is_some());
        let guarded = relations
            .iter()
            .filter(|relation| relation.is_guarded || (relation.has_row_security && has_view));
        let roots = relations.iter().filter_map(|relation| relation.root.clone());
        let goes_through_json = mentions.types.iter().any(|oid| self.types[oid].goes_through_json);
        Facts {
            sql,
            outputs,
            params,
            named,
            tables: relations.iter().map(|relation| relation.table.clone()).collect(),
            roots: roots.filter(|_| is_on_changes).collect(),
            guarded: guarded.map(|relation| relation.table.sql.clone()).collect(),
            functions: functions.map(|entry| entry.function.clone()).collect(),
            operators: operators.map(|entry| entry.operator.clone()).collect(),
            types: mentions.types.iter().map(|oid| self.types[oid].facts.clone()).collect(),
            uses_sql_values: mentions.uses_sql_values,
            casts_text_to_time: mentions.casts_text_to_time,
            uses_whole_rows: mentions.uses_whole_rows,
            uses_nondeterministic_collation: !self
                .surroundings
                .nondeterministic_collations
                .is_disjoint(&mentions.collations),
            goes_through_json,
            is_unicode: self.surroundings.is_unicode,
            has_plain_case: self.surroundings.has_plain_case,
            publishes_all_changes: self.surroundings.publishes_all_changes,
            depends_on: self.objects(&relations, &mentions, &named_types),
        }
    }

    /// The entries whose change could change the query's answer or its plan, in order.
    fn objects(
        &self,
        relations: &[&RelationEntry],
        used: &Mentions,
        named_types: &BTreeSet<Oid>,
    ) -> Vec<CatalogObject> {
        let users =
            |oids: &BTreeSet<Oid>| oids.range(FIRST_USER_OID..).copied().collect::<Vec<_>>();
        let mut objects = BTreeSet::new();
        let mut add = |class, oid, name: &str| {
            objects.insert(CatalogObject { class, oid, name: name.into() })
        };
        for relation in relations {
            add('r', relation.oid, "");
            for &parent in &relation.parents {
                add('r', parent, "");
                add('d', parent, "");
            }
        }
        for (class, oids) in [
            ('f', &used.functions),
            ('t', &used.types),
            ('o', &used.operators),
            ('c', &used.collations),
        ] {
            for oid in users(oids) {
                add(class, oid, "");
            }
        }

        // With one schema in the path, no table or type can be shadowed. A function or an operator
        // still can, by a new overload.
        let path = &self.surroundings.path;
        let mut names: Vec<&str> = Vec::new();
        names.extend(users(&used.functions).iter().map(|oid| &*self.functions[oid].function.name));
        names.extend(users(&used.operators).iter().map(|oid| &*self.operators[oid].operator.name));
        if path.len() > 1 {
            names.extend(relations.iter().map(|relation| &*relation.table.name));
            names.extend(users(named_types).iter().map(|oid| &*self.types[oid].facts.name));
        }
        for (schema, oid) in path {
            add('s', 0, schema);
            for (oid, name) in names.iter().filter_map(|name| Some(((*oid)?, name))) {
                add('n', oid, name);
            }
        }
        objects.into_iter().collect()
    }
}

/// `None` if there are none left.
fn unread<T>(wanted: &BTreeSet<Oid>, read: &BTreeMap<Oid, T>) -> Option<Vec<Oid>> {
    let oids: Vec<Oid> = wanted.iter().copied().filter(|oid| !read.contains_key(oid)).collect();
    (!oids.is_empty()).then_some(oids)
}

async fn read<T: DeserializeOwned>(db: &Connection, sql: &str, oids: &[Oid]) -> Result<Vec<T>> {
    all_of(db.json(sql, &[(&oids, SqlType::OID_ARRAY)]).await?, oids)
}

/// Fails, to be tried again, if an entry is missing. Postgres's parser can resolve a name to an
/// object that is too new for our snapshot to see.
fn all_of<T>(found: Vec<T>, oids: &[Oid]) -> Result<Vec<T>> {
    match found.len() == oids.len() {
        true => Ok(found),
        false => Err(Error::busy("the catalog changed while it was being read")),
    }
}

/// `start`, and all that `next` leads to from there.
fn closure<'a, I: Iterator<Item = &'a Oid>>(
    start: BTreeSet<Oid>,
    next: impl Fn(Oid) -> I,
) -> BTreeSet<Oid> {
    let mut to_visit = Vec::from_iter(start.iter().copied());
    let mut reached = start;
    while let Some(oid) = to_visit.pop() {
        to_visit.extend(next(oid).filter(|oid| reached.insert(**oid)));
    }
    reached
}
