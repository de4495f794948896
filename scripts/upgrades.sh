#!/usr/bin/env bash
# Runs the upgrades that need a second program: ours from each release, and Postgres's from 17 to 18.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/servers.sh

releases=(673313f 7b3dbc0)
run() { cargo test --locked --test integration -- --ignored "$1"; }

for release in "${releases[@]}"; do
    if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
        echo "NOT RUN: the upgrade from $release, since this checkout lacks that commit. Fetch the whole history." >&2
        continue
    fi
    source=target/release-$release
    if [[ ! -d $source ]]; then
        mkdir -p "$source"
        git archive "$release" | tar -x -C "$source"
        # Under another name, so that it can share our target folder and the crates that are built there.
        sed -i.original "s/^name = \"pginvariant\"\$/name = \"release_$release\"/; s/pginvariant::/release_$release::/" \
            "$source"/{Cargo.toml,Cargo.lock,src/main.rs}
        grep -qx '\[workspace]' "$source/Cargo.toml" || echo '[workspace]' >>"$source/Cargo.toml"
    fi
    cargo build --manifest-path "$source/Cargo.toml" --target-dir target --config 'profile.dev.package."*".opt-level=0'
    PGINVARIANT_RELEASED=$PWD/target/debug/release_$release run an_upgrade_from_a_release
done

if command -v micromamba >/dev/null; then
    fetch_server 17
    fetch_server 18
    PGINVARIANT_OLD_PG_BIN=$servers/17/bin PGINVARIANT_PG_BIN=$servers/18/bin run pg_upgrade
else
    echo "NOT RUN: pg_upgrade, which needs micromamba to fetch its servers." >&2
fi
