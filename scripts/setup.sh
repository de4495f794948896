#!/usr/bin/env bash
# Installs what `make demo` (argument: demo) or `make test` (test) needs and this machine lacks.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/.."

missing=()
has() { command -v "$1" >/dev/null; }
any() { for path in "$@"; do [[ -e $path ]] && return; done; false; }

has cargo || { echo "Rust is missing. Install it from https://rustup.rs and try again." >&2; exit 2; }
has cc || missing+=(build-essential)
has pkg-config || missing+=(pkg-config)
[[ -n ${OPENSSL_DIR:-} || $(uname) == Darwin ]] || any /usr/include/openssl/ssl.h || missing+=(libssl-dev)
[[ -n ${LIBCLANG_PATH:-} || $(uname) == Darwin ]] ||
    any /usr/lib/llvm-*/lib/libclang.so /usr/lib64/libclang.so /usr/lib/libclang.so || missing+=(libclang-dev)
[[ -n ${PGINVARIANT_PG_BIN:-} ]] || has initdb ||
    any /usr/lib/postgresql/*/bin/initdb /usr/pgsql-*/bin/initdb /opt/homebrew/opt/postgresql*/bin/initdb || missing+=(postgresql)
if [[ $1 == test ]]; then
    has shellcheck || missing+=(shellcheck)
    has pgbouncer || any /usr/sbin/pgbouncer || missing+=(pgbouncer)
    has openssl || missing+=(openssl)
    has npm || missing+=(npm)
    has chromedriver || missing+=(chromium-driver)
    python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
fi

root=(env DEBIAN_FRONTEND=noninteractive)
((EUID == 0)) || root=(sudo "${root[@]}")
announce() {
    echo "Installing what is missing: $*"
    has apt-get || { echo "There is no apt-get here. Install the equivalent of these packages and try again." >&2; exit 2; }
    "${root[@]}" apt-get update -qq
}
install() {
    announce "$@"
    "${root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}
((${#missing[@]} == 0)) || install "${missing[@]}"

# Installing these would start their services, so they are only unpacked.
unpack() {
    local program=$1 package=$2
    has "$program" || [[ -x target/tools/usr/bin/$program ]] && return
    announce "$program"
    [[ $(apt-cache show "$program" 2>/dev/null) != *Version:* ]] || package=$program # where it has one of its own
    mkdir -p target/tools
    (cd target/tools && apt-get download -qq "$package" && dpkg-deb -x "$package"_*.deb . && rm "$package"_*.deb)
}

if [[ $1 == test ]]; then
    unpack promtool prometheus
    unpack prometheus-alertmanager prometheus-alertmanager
    # Debian's build reads its templates from here, and has no flag for another place.
    templates=/usr/share/prometheus/alertmanager
    [[ ! -d target/tools$templates || -e $templates/default.tmpl ]] ||
        "${root[@]}" install -D -m 644 -t "$templates" "target/tools$templates"/*.tmpl
    [[ dashboard/node_modules -nt dashboard/package-lock.json ]] || npm ci --prefix dashboard --no-audit --no-fund
    if [[ ! target/tools/python/installed -nt python/pyproject.toml ]]; then
        python3 -m venv target/tools/python
        target/tools/python/bin/pip install --quiet --disable-pip-version-check --editable './python[dev]'
        touch target/tools/python/installed
    fi
    # PostGIS and the linter for PL/pgSQL are extensions, packaged for each server version.
    for extensions in /usr/share/postgresql/*/extension; do
        [[ -e $extensions/plpgsql.control ]] || continue
        server=postgresql-$(basename "$(dirname "$extensions")")
        [[ -e $extensions/plpgsql_check.control ]] || install "$server-plpgsql-check"
        [[ -e $extensions/postgis.control ]] || install "$server-postgis-3" "$server-postgis-3-scripts"
    done
fi
