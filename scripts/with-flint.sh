#!/bin/sh
# Runs `cargo SUBCOMMAND …` or `maturin SUBCOMMAND …` with a FLINT, and with the feature that links it.
. "$(dirname "$0")/common.sh"
. scripts/flint.sh

choose_flint
program=$1
subcommand=$2
shift 2
exec "$program" "$subcommand" ${feature:+--features "$feature"} "$@"
