#!/bin/sh
# Installs the command by `cargo install`, which gets the arguments. conda-forge's FLINT lies in the target directory,
# so the command gets a copy of its own, in lib/rescomplex beside its bin.
. "$(dirname "$0")/common.sh"
. scripts/flint.sh

choose_flint
quietly cargo install --locked --color never --path . ${feature:+--features "$feature"} "$@" || {
    cat "$log" >&2
    exit 1
}
command=$(sed -nE 's/^ *(Installing|Replacing) (.*bin\/rescomplex)$/\2/p' "$log")
[ -x "$command" ] || fail "Cargo did not say where it put the command (see $log)"

if [ "$flint" = conda ]; then
    own=$(dirname "$command")/../lib/rescomplex
    rm -rf "$own"
    mkdir -p "$own"
    cp COPYING COPYING.LESSER "$own"
    for library in flint gmp mpfr; do
        find "$target/flint/lib" -maxdepth 1 -name "lib$library.*" ! -name '*.a' -exec cp -P {} "$own" \;
    done
    if is_linux; then
        "$target/flint/bin/patchelf" --set-rpath '$ORIGIN/../lib/rescomplex' "$command"
    else
        install_name_tool -rpath "$target/flint/lib" @loader_path/../lib/rescomplex "$command"
    fi
fi
echo "installed $("$command" --version) as $command" >&2
