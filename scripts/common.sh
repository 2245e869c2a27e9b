# What the scripts share. Each reads this first, and then works from the root of the checkout.
set -eu
cd "$(dirname "$0")/.."
checkout=$PWD
mkdir -p "${CARGO_TARGET_DIR:=target}"
target=$(cd "$CARGO_TARGET_DIR" && pwd)
tools=$target/tools
PATH="$PATH:$HOME/.cargo/bin"

fail() {
    echo "error: $1" >&2
    exit 1
}

has() {
    command -v "$1" >/dev/null
}

# Runs a command, and keeps what it prints in the file $log, so that a failure can be told in one line.
log=$target/setup.log
quietly() {
    "$@" >"$log" 2>&1
}

# Installs those of these Debian packages that are missing. Other systems are only told of them.
install_packages() {
    if ! has apt-get; then
        echo "note: this needs the equivalents of Debian's $*" >&2
        return
    fi
    missing=
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "installing:$missing" >&2
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    # shellcheck disable=SC2086
    quietly $as_root sh -c "apt-get update -qq &&
        DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing" ||
        fail "cannot install$missing (see $log); run as root: apt-get install$missing"
}

# Installs Python packages beside the other tools. It fails without a word, since some callers have another way.
try_python_tools() {
    if [ ! -x "$tools/bin/pip" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || (install_packages python3 python3-venv) 2>"$log" || return
        quietly python3 -m venv "$tools" || return
    fi
    quietly "$tools/bin/pip" install --disable-pip-version-check --only-binary :all: "$@"
}

install_python_tools() {
    try_python_tools "$@" ||
        fail "cannot install $1 and its like from PyPI (see $log); this needs Python 3.10 or later, and the network or PIP_INDEX_URL"
}

# Makes the directory $target/$1 an environment with the packages of conda-forge that follow, unless it is one already.
try_conda_forge() {
    prefix=$target/$1
    shift
    [ "$(cat "$prefix/requested" 2>/dev/null)" != "$prefix $*" ] || return 0
    echo "installing from conda-forge: $*" >&2
    rm -rf "$prefix"
    if client=$(command -v micromamba || command -v mamba); then
        quietly "$client" create --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" || return
    else
        try_python_tools py-rattler || return
        quietly "$tools/bin/python" scripts/conda_forge.py "$prefix" "$@" || return
    fi
    echo "$prefix $*" >"$prefix/requested"
}
