//! Feeds arbitrary bytes to what reads a rule's file.

#![no_main]

use pginvariant::parsers::{decode, parse_rule_file};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = decode(bytes) else { return };
    if let Err(error) = parse_rule_file("r", "r.sql", &text) {
        let error = error.to_string();
        let line =
            error.strip_prefix("r.sql:").and_then(|rest| rest.split_once(':')?.0.parse().ok());
        let lines = 1..=text.split('\n').count();
        assert!(line.is_some_and(|line| lines.contains(&line)), "it names no line: {error}");
    }
});
