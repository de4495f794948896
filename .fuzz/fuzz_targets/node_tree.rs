//! Feeds arbitrary text to what reads Postgres's parse trees, and to what prints them as SQL.

#![no_main]

use pginvariant::parsers::{node_tree, print_node_tree};

libfuzzer_sys::fuzz_target!(|tree: &str| {
    node_tree::Mentions::of(tree);
    node_tree::outputs(tree);
    // The first line stands for the statement, from which the printer takes its constants.
    let (statement, rest) = tree.split_once('\n').unwrap_or(("SELECT", tree));
    print_node_tree(rest, statement);

    // Any name comes back whole from the way in which Postgres writes it.
    let escape = |c| " \n\t(){}\\".contains(c).then_some('\\').into_iter().chain([c]);
    let name: String = tree.chars().flat_map(escape).collect();
    if !name.is_empty() {
        let query = format!("{{QUERY {{TARGETENTRY :resname {name} :resjunk false}}}}");
        assert_eq!(node_tree::outputs(&query), [tree]);
    }
});
