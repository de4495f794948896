//! pginvariant watches SQL invariants in PostgreSQL. `docs/architecture.md` follows a delta through
//! these modules, from the socket to a webhook.

mod analysis;
mod apply;
mod catalog;
mod cli;
mod connect;
mod demo;
mod error;
mod filter;
mod http;
mod metrics;
mod monitor;
mod notify;
mod order;
mod quote;
mod replication;
mod rule;
mod tally;
mod terminal;
mod text_file;
mod value;
mod view;

fn main() -> std::process::ExitCode {
    cli::main()
}
