//! The rewrites that make rules which mean the same look the same.
//!
//! Each keeps the query's rows as they are. A new one is a file here and a line in [`PASSES`].

mod counts;
mod inline;
mod memberships;
mod outer_joins;
mod preserved;
pub mod prune;
mod regroup;
mod semi_joins;

use crate::query::{
    algebra::Query, check::check, facts::Facts, lower::Unsupported, sources::Sources,
};

type Pass = fn(&mut Query, &mut Sources, &Facts);

/// In the order in which they run.
pub const PASSES: [(&str, Pass); 8] = [
    ("regroup", regroup::run),
    ("inline", inline::run),
    ("prune", prune::run),
    ("memberships", memberships::run),
    ("outer joins", outer_joins::run),
    ("counts", counts::run),
    ("semi joins", semi_joins::run),
    ("prune again", prune::run),
];

pub fn normalize(
    query: &mut Query,
    sources: &mut Sources,
    facts: &Facts,
) -> Result<(), Unsupported> {
    for (name, pass) in PASSES {
        pass(query, sources, facts);
        if let Err(fault) = check(query) {
            tracing::warn!(pass = name, fault, "a rewrite has gone wrong; please report this bug");
            return Err(Unsupported("a form that pginvariant has failed to rewrite"));
        }
    }
    Ok(())
}
