//! Finds the join that a condition above it is about.

use crate::query::algebra::{JoinKind, Relation};

/// The first wanted operator whose rows all come up to here as they are, or not at all. So a
/// condition here could as well stand right on it.
pub fn find<'a>(
    rows: &'a mut Relation,
    is_wanted: &dyn Fn(&Relation) -> bool,
) -> Option<&'a mut Relation> {
    if is_wanted(rows) {
        return Some(rows);
    }
    match rows {
        Relation::Filter { input, .. } | Relation::Project { input, .. } => find(input, is_wanted),
        Relation::Join { kind: JoinKind::Inner, sides, .. } => {
            sides.iter_mut().find_map(|side| find(side, is_wanted))
        }
        Relation::Join { kind, sides, .. } if *kind != JoinKind::Full => {
            find(&mut sides[0], is_wanted)
        }
        _ => None,
    }
}
