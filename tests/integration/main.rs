//! The real binary against a real Postgres, whose own answer to each query is the oracle.

mod support;

mod access;
mod alerts;
mod apply;
mod check;
mod commands;
mod connections;
mod dashboard;
mod dbt;
mod delivery;
mod differential;
mod events;
mod examples;
mod generator;
mod harm;
mod holds;
mod http;
mod ordering;
mod redefinitions;
mod registering;
mod replicas;
mod schema_changes;
mod soak;
mod strategies;
mod tls;
mod upgrades;
mod values;
