#!/bin/sh
# Type-checks the library, the command and the Python package for ARM, under Linux and macOS. Nothing
# is linked, so no FLINT for those is needed: a description of one stands in, and the bindings are the ready-made ones.
. "$(dirname "$0")/common.sh"
. scripts/arm.sh

choose_arm_rust
described=$target/arm/described
if [ ! -e "$described/flint.pc" ]; then
    mkdir -p "$described/flint"
    printf '#define __FLINT_VERSION 3\n#define __FLINT_VERSION_MINOR 6\n' >"$described/flint/flint.h"
    printf 'Name: FLINT\nDescription: no library\nVersion: 3.6.0\nCflags: -I%s\n' "$described" >"$described/flint.pc"
fi
has pkg-config || install_packages pkg-config
export PKG_CONFIG_PATH="$described" PKG_CONFIG_ALLOW_CROSS=1 PYO3_CROSS_PYTHON_VERSION=3.10 RUSTFLAGS="-D warnings"
cargo check --locked --target-dir "$target/arm" --target $ARM_LINUX --target $ARM_MACOS \
    --workspace --lib --bins --features system-flint
