#!/usr/bin/env bash
# Runs the two upgrades that need a second program: ours from the last release, and Postgres's from 17 to 18.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/servers.sh

released=673313f
run() { cargo test --locked --test integration -- --ignored "$1"; }

if git cat-file -e "$released^{commit}" 2>/dev/null; then
    source=target/release-$released
    [[ -d $source ]] || { mkdir -p "$source" && git archive "$released" | tar -x -C "$source"; }
    # Under another name, so that it can share our target folder and the crates that are built there.
    sed -i.original 's/^name = "pginvariant"$/name = "released"/' "$source/Cargo.toml" "$source/Cargo.lock"
    grep -qx '\[workspace]' "$source/Cargo.toml" || echo '[workspace]' >>"$source/Cargo.toml"
    cargo build --manifest-path "$source/Cargo.toml" --target-dir target --config 'profile.dev.package."*".opt-level=0'
    PGINVARIANT_RELEASED=$PWD/target/debug/released run an_upgrade_from_the_release
else
    echo "NOT RUN: the upgrade from $released, since this checkout lacks that commit. Fetch the whole history." >&2
fi

if command -v micromamba >/dev/null; then
    fetch_server 17
    fetch_server 18
    PGINVARIANT_OLD_PG_BIN=$servers/17/bin PGINVARIANT_PG_BIN=$servers/18/bin run pg_upgrade
else
    echo "NOT RUN: pg_upgrade, which needs micromamba to fetch its servers." >&2
fi
