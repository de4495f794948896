#!/usr/bin/env bash
# Installs what `make demo` (argument: demo) or `make test` (test) needs and this machine lacks.
set -euo pipefail
shopt -s nullglob

missing=()
has() { command -v "$1" >/dev/null; }
any() { for path in "$@"; do [[ -e $path ]] && return; done; false; }

has cargo || { echo "Rust is missing. Install it from https://rustup.rs and try again." >&2; exit 2; }
has cc || missing+=(build-essential)
[[ -n ${LIBCLANG_PATH:-} || $(uname) == Darwin ]] ||
    any /usr/lib/llvm-*/lib/libclang.so /usr/lib64/libclang.so /usr/lib/libclang.so || missing+=(libclang-dev)
[[ -n ${PGINVARIANT_PG_BIN:-} ]] || has initdb ||
    any /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb /opt/homebrew/opt/postgresql*/bin/initdb || missing+=(postgresql)
if [[ $1 == test ]]; then
    has shellcheck || missing+=(shellcheck)
    has pgbouncer || any /usr/sbin/pgbouncer || missing+=(pgbouncer)
fi

install() {
    echo "Installing what is missing: $*"
    has apt-get || { echo "There is no apt-get here. Install the equivalent of these packages and try again." >&2; exit 2; }
    local root=(env DEBIAN_FRONTEND=noninteractive)
    ((EUID == 0)) || root=(sudo "${root[@]}")
    "${root[@]}" apt-get update -qq
    "${root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}
((${#missing[@]} == 0)) || install "${missing[@]}"

# The linter for PL/pgSQL is an extension, packaged for each server version.
if [[ $1 == test ]]; then
    for extensions in /usr/share/postgresql/*/extension; do
        [[ ! -e $extensions/plpgsql.control || -e $extensions/plpgsql_check.control ]] ||
            install "postgresql-$(basename "$(dirname "$extensions")")-plpgsql-check"
    done
fi
