# `make demo` and `make test` work on a fresh Debian or Ubuntu machine: scripts/setup.sh installs what is missing.

export PATH := $(PATH):$(HOME)/.cargo/bin
PYTHON_TOOLS := $(CURDIR)/target/tools/python/bin
VERSIONS ?= 14 15 16 17 18
MINUTES ?= 10
PARSERS ?= wire rule_file connection node_tree

.PHONY: demo example check test lint test-matrix test-upgrades simulate soak generate fuzz bench bench-drasi

demo:
	@scripts/setup.sh demo
	cargo build --release --locked
	@target/release/pginvariant demo $(ARGS)

# NAME is tickets, saga, cascade or tpcc. SERVERS=each gives each service of saga or cascade a server.
example:
	@scripts/setup.sh demo
	cargo build --locked --bins --example run
	@target/debug/examples/run "$(NAME)" $(SERVERS)

# The quick loop: the unit tests, the simulation and the SQL cases.
check:
	@scripts/setup.sh demo
	cargo fmt --check
	cargo test --locked --lib
	cargo test --locked --test integration cases::

test: lint
	cargo test --locked
	cargo test --locked --test integration -- --ignored postgis

lint:
	@scripts/setup.sh test
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	shellcheck -x scripts/*.sh .ci/run
	npm run --silent --prefix dashboard lint
	cd python && $(PYTHON_TOOLS)/ruff format --check && $(PYTHON_TOOLS)/ruff check && $(PYTHON_TOOLS)/mypy

# The tests that need a server, on each major version.
test-matrix:
	@scripts/setup.sh test
	scripts/matrix.sh $(VERSIONS)

# From each release of ours, and through pg_upgrade.
test-upgrades:
	@scripts/setup.sh test
	scripts/upgrades.sh

# The engine against a model of the database, from seed 0 on. SEED=17 replays one run.
simulate:
	@scripts/setup.sh demo
	SIMULATE_SECONDS=$$(($(MINUTES) * 60)) cargo test --locked --lib simulation -- --nocapture

# Random writers, holds and DDL, with the monitor, the server, connections and the sink failing; also over three servers.
soak:
	@scripts/setup.sh demo
	SOAK_SECONDS=$$(($(MINUTES) * 60)) cargo test --locked --test integration -- soak fleet::nothing_is_lost --nocapture

# Random queries against Postgres's own answers.
generate:
	@scripts/setup.sh demo
	GENERATE_SECONDS=$$(($(MINUTES) * 60)) cargo test --locked --test integration -- random_queries random_circuits claims:: --nocapture --test-threads 6

# Each parser in turn, for MINUTES. Needs `cargo install cargo-fuzz`. The sanitizers need a nightly toolchain, and we
# have no unsafe code for them to watch. The folder is hidden because `cargo install --git` refuses a repository in
# which it finds two packages with binaries.
fuzz:
	set -e; for parser in $(PARSERS); do \
	    mkdir -p .fuzz/corpus/$$parser; \
	    cargo fuzz run --fuzz-dir .fuzz --sanitizer none $(ARGS) $$parser .fuzz/corpus/$$parser $$(ls -d .fuzz/seeds/$$parser 2>/dev/null) \
	        -- -max_total_time=$$(($(MINUTES) * 60)) -timeout=10 -malloc_limit_mb=64; \
	done

bench:
	@scripts/setup.sh demo
	PATIENCE=900 cargo bench --locked --bench bench -- $(ARGS)

# Drasi takes some ten minutes to build, and so is a package of its own that nothing else needs.
bench-drasi:
	@scripts/setup.sh demo
	OPENSSL_NO_VENDOR=1 cargo build --release --locked --manifest-path bench/.drasi/Cargo.toml --target-dir target/drasi
	DRASI_PEER=$(CURDIR)/target/drasi/release/drasi-peer $(MAKE) bench ARGS=drasi
