//! Fetches the foreign rows of many slices at once, where each slice would take a round trip.
//!
//! ```sql
//! SELECT id FROM orders o
//! WHERE total <> (SELECT sum(amount) FROM billing.payment p WHERE p.order_id = o.id)
//! ```
//!
//! A payment is tied to the slice of its `order_id`, and affects no other. So a slice's answer
//! stays the same if the table is cut down to the payments with its key. We fetch those of all keys
//! by `order_id = ANY (…)`, and hand each key its own in arrays, which the query unnests in place
//! of the table.
//!
//! Where the keys have many rows, it is better to let the other server count or sum them. So the
//! fetch has a limit, and if it reaches that, each slice is read from the table after all.

use crate::{lists::list, query::sources::SourceId};

/// With fewer keys than this, prefetching saves too few round trips.
const MIN_KEYS: usize = 4;
/// So many rows take about as long to fetch as one round trip does.
const ROWS_A_KEY: usize = 100;
/// An index is searched for each combination of the values in a key's columns.
const COMBINATIONS_A_KEY: usize = 100;

/// True of each key that has been handed its rows.
pub const IS_FETCHED: &str = "_key.is_fetched";

/// For the slices of one axis.
#[derive(Clone)]
pub struct Prefetch {
    pub key_width: usize,
    pub tables: Vec<Fetched>,
}

#[derive(Clone)]
pub struct Fetched {
    pub id: SourceId,
    /// The query for its rows: the key as `v1`, `v2`, …, and what is read as `c1`, `c2`, …
    pub rows: String,
    pub width: usize,
    /// What the rule's query reads in its place.
    pub stand_in: String,
}

impl Prefetch {
    pub fn stand_ins(&self) -> Vec<(SourceId, &str)> {
        self.tables.iter().map(|table| (table.id, &*table.stand_in)).collect()
    }

    /// Adds the arrays and `is_fetched` to each row of a query for `n`, `v1`, `v2`, …
    pub fn hand_to(&self, keys: &str) -> String {
        let each_value =
            |between, print: &dyn Fn(usize) -> String| list(1..=self.key_width, between, print);
        let combinations = each_value(" * ", &|n| format!("count(DISTINCT v{n})::float8"));
        let mut ctes = format!(
            "_keys AS MATERIALIZED ({keys}),\n_room AS MATERIALIZED (SELECT CASE WHEN count(*) >= \
             {MIN_KEYS} AND {combinations} <= {COMBINATIONS_A_KEY} * count(*) \
             THEN {ROWS_A_KEY} * count(*) ELSE 0 END FROM _keys)"
        );
        let mut outputs = String::new();
        let mut joins = String::new();
        let values = each_value(", ", &|n| format!("v{n}"));
        for Fetched { id: SourceId(id), rows, width, .. } in &self.tables {
            ctes += &format!(",\n_rows{id} AS MATERIALIZED ({rows} LIMIT (TABLE _room))");
            outputs += &format!(", _arrays{id}.*");
            let arrays =
                list(1..=*width, ", ", |n| format!("pg_catalog.array_agg(c{n}) AS t{id}_{n}"));
            let own_values = each_value(", ", &|n| format!("v{n} AS t{id}_v{n}"));
            let on = each_value(" AND ", &|n| format!("t{id}_v{n} = _keys.v{n}"));
            // Postgres cannot know how many keys there are, but never makes nested loops of this.
            joins += &format!(
                " FULL JOIN (SELECT {own_values}, {arrays} FROM _rows{id} GROUP BY {values}) \
                 _arrays{id} ON {on}"
            );
        }
        let has_all = list(&self.tables, " AND ", |table| {
            format!("(SELECT count(*) FROM _rows{}) < (TABLE _room)", table.id.0)
        });
        format!(
            "WITH {ctes}\nSELECT *, {has_all} AS is_fetched \
             FROM (SELECT _keys.*{outputs} FROM _keys{joins} OFFSET 0) _all WHERE n IS NOT NULL"
        )
    }
}
