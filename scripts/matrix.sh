#!/usr/bin/env bash
# Runs the tests that need a server on each major version given. With QUICK=1, only those that differ most between versions.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/servers.sh

wanted=()
[[ -z ${QUICK:-} ]] || wanted=(cases:: checking:: unsound:: suggesting::the_rules_that_were_planted changes::a_partition changes::a_table_whose changes::no_identity copies:: fetching::many migrations:: old_values:: registering:: remotes::a_commit remotes::a_slow remotes::a_url remotes::shards_with replicas:: running:: slots:: trying:: values::)

cargo build --locked --examples
for major in "$@"; do
    echo "=== PostgreSQL $major"
    fetch_server "$major"
    # These are about what lies beyond the database.
    skipped=(--skip alerts:: --skip dashboard:: --skip delivery:: --skip examples:: --skip python::)
    if [[ ! -x $servers/$major/bin/pg_resetwal ]]; then
        echo "NOT RUN: the test of transaction ids with an epoch, since this server has no pg_resetwal." >&2
        skipped+=(--skip with_an_epoch)
    fi
    PGINVARIANT_PG_BIN="$servers/$major/bin" cargo test --locked --test integration -- "${wanted[@]}" "${skipped[@]}"
done
