# `make demo` and `make test` work on a fresh Debian or Ubuntu machine: scripts/setup.sh installs what is missing.

export PATH := $(PATH):$(HOME)/.cargo/bin
VERSIONS ?= 14 15 16 17 18
MINUTES ?= 10

.PHONY: demo example test lint test-matrix soak generate fuzz bench

demo:
	@scripts/setup.sh demo
	cargo build --release --locked
	@target/release/pginvariant demo $(ARGS)

# NAME is tickets, saga, cascade or tpcc.
example:
	@scripts/setup.sh demo
	cargo build --locked --bins --example run
	@target/debug/examples/run $(NAME)

test: lint
	cargo test --locked

lint:
	@scripts/setup.sh test
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	shellcheck scripts/*.sh .ci/run
	npm run --silent --prefix dashboard lint

# The tests that need a server, on each major version.
test-matrix:
	@scripts/setup.sh test
	scripts/matrix.sh $(VERSIONS)

# Random writers, holds and DDL, with the monitor, the server, connections and the sink failing.
soak:
	@scripts/setup.sh demo
	SOAK_SECONDS=$$(($(MINUTES) * 60)) cargo test --locked --test integration soak -- --nocapture

# Random queries against Postgres's own answers.
generate:
	@scripts/setup.sh demo
	GENERATE_SECONDS=$$(($(MINUTES) * 60)) cargo test --locked --test integration random_queries -- --nocapture

# Needs a nightly toolchain and `cargo install cargo-fuzz`. The folder is hidden because `cargo install --git`
# refuses a repository in which it finds two packages with binaries.
fuzz:
	cargo +nightly fuzz run --fuzz-dir .fuzz wire -- -max_total_time=$$(($(MINUTES) * 60)) -malloc_limit_mb=64

bench:
	@scripts/setup.sh demo
	PATIENCE=900 cargo bench --locked --bench bench -- $(ARGS)
