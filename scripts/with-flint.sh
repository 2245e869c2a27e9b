#!/bin/sh
# Runs `cargo SUBCOMMAND …` or `maturin SUBCOMMAND …` with a FLINT, and with the feature that links it.
. "$(dirname "$0")/common.sh"
. scripts/flint.sh

# A compiler that is interrupted while it optimises has overwritten a file of its last finished session, and the next
# build would fail to link. That file is then newer than the one which ends a session.
for cache in "$target"/release/incremental/*/; do
    last=$(ls -d "$cache"s-*/ 2>/dev/null | grep -v -e '-working/$' | tail -n 1)
    if [ -n "$last" ] && [ "${last}thin-lto-past-keys.bin" -nt "${last}work-products.bin" ]; then
        rm -rf "$cache"
    fi
done

choose_flint
program=$1
subcommand=$2
shift 2
exec "$program" "$subcommand" ${feature:+--features "$feature"} "$@"
