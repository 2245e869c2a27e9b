# Finds a FLINT. `choose_flint` exports what the build needs, and sets $flint to the kind that it took and $feature to
# the feature of the crate that links it. The variable FLINT names the first kind to try: system, conda or source.

# From the oldest release that build.rs takes to the newest that the tests have passed with.
CONDA_FLINT='libflint>=3.2,<3.7'

# The release for which flint3-sys has bindings that are ready-made.
READY_MADE='flint >= 3.6 flint < 3.7'

# The releases that the bindings have been made with, and those between.
CONDA_LIBCLANG='libclang13>=14,<22'

is_linux() {
    [ "$(uname -s)" = Linux ]
}

# Xcode's tools have one, where bindgen finds it.
has_libclang() {
    [ -n "${LIBCLANG_PATH:-}" ] || ! is_linux || PATH=$PATH:/sbin ldconfig -p 2>/dev/null | grep -q 'libclang[-0-9]*\.so'
}

# For the FLINT that pkg-config finds. Bindings for any other release than the ready-made ones need libclang.
choose_bindings() {
    feature=system-flint
    ! "${PKG_CONFIG:-pkg-config}" --exists "$READY_MADE" || return 0
    feature=any-flint
    if ! has_libclang; then
        try_conda_forge libclang "$CONDA_LIBCLANG" || return
        export LIBCLANG_PATH="$target/libclang/lib"
    fi
    # A libclang alone has neither GMP's header nor the compiler's own, such as stddef.h.
    gmp=$("${PKG_CONFIG:-pkg-config}" --cflags-only-I flint)
    export BINDGEN_EXTRA_CLANG_ARGS="$gmp -idirafter '$(cc -print-file-name=include)' ${BINDGEN_EXTRA_CLANG_ARGS:-}"
}

try_system() {
    flint=system
    pkg-config --exists 'flint >= 3.2' 2>/dev/null && choose_bindings
}

# Four fifths of the library are for debuggers, and the command and the wheel each take a copy of it. The file is
# replaced, and not written to, because the client's cache shares it.
strip_once() {
    [ ! -e "$target/flint/stripped" ] || return 0
    library=$(readlink -f "$target/flint/lib/libflint.so")
    strip --strip-debug -o "$library.new" "$library" && mv "$library.new" "$library"
    touch "$target/flint/stripped"
}

try_conda() {
    flint=conda
    # patchelf is for install.sh.
    try_conda_forge flint "$CONDA_FLINT" pkg-config $(is_linux && echo patchelf) || return
    ! is_linux || strip_once
    export PKG_CONFIG="$target/flint/bin/pkg-config" PKG_CONFIG_PATH="$target/flint/lib/pkgconfig"
    choose_bindings
}

take_source() {
    flint=source
    feature=
    install_packages build-essential pkg-config autoconf automake libtool m4 libgmp-dev libmpfr-dev
    # FLINT's default, the exact processor, is not understood by every compiler.
    export CFLAGS="${CFLAGS:--O2 -fPIC $(grep -qsw avx2 /proc/cpuinfo && echo -march=x86-64-v3 || true)}"
}

conda_or_source() {
    try_conda && return
    echo "note: conda-forge is out of reach (see $log), so FLINT is compiled, which takes minutes; an installed FLINT 3.2 or later and libclang spare that" >&2
    take_source
}

choose_flint() {
    case ${FLINT:-system} in
    system) try_system || conda_or_source ;;
    conda) conda_or_source ;;
    source) take_source ;;
    *) fail "FLINT is system, conda or source, and not \`$FLINT\`" ;;
    esac
}
