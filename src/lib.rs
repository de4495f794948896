//! pginvariant watches SQL invariants in PostgreSQL. `docs/architecture.md` follows a delta through
//! these modules, from the socket to a webhook.
//!
//! **This library is no public interface.** It is here for the binary, the tests and the fuzzer,
//! and any release may change any part of it.

#![doc(hidden)]

mod apply;
mod cli;
mod crypto;
mod demo;
mod engine;
mod error;
mod event;
mod filter;
mod http;
mod lists;
mod metrics;
mod monitor;
mod notify;
mod order;
mod planner;
mod postgres;
mod query;
mod quote;
mod rule;
mod suggest;
mod terminal;
mod text_file;
mod value;
mod warnings;

pub use cli::main;
pub use demo::postgres as throwaway;

/// The parsers of text, for the fuzzer.
pub mod parsers {
    pub use crate::{
        apply::parse_rule_file,
        postgres::{
            catalog::{node_tree, read_only::print as print_node_tree},
            connect::{Settings, find_password, find_service, parse_conninfo},
        },
        text_file::decode,
    };
}

/// All that reads bytes from the server, for the fuzzer.
pub mod wire {
    pub use crate::{
        postgres::replication::{Frame, Message, Received, Relation},
        value::Kind,
    };
}
