#!/bin/sh
# Builds a wheel that brings its own FLINT, GMP and MPFR into target/wheels. The arguments go to maturin.
. "$(dirname "$0")/common.sh"
. scripts/flint.sh

# The machine's own FLINT may suit only this processor and this C library.
[ "${FLINT:-}" = source ] || FLINT=conda
choose_flint

# A compiler for glibc 2.28 comes in by the search path. A setting of Cargo's would make it compile everything again.
use_old_glibc() {
    old=$target/old-glibc
    try_conda_forge old-glibc gcc_linux-64=13 sysroot_linux-64=2.28 gmp mpfr python=3.10 || return
    # FLINT's source needs a GMP and an MPFR for that glibc too.
    flags=$([ "$flint" = conda ] || echo "-I'$old/include' -L'$old/lib' -Wl,-rpath,'$old/lib'")
    mkdir -p "$old/compilers"
    for name in cc gcc; do
        printf '#!/bin/sh\nexec "%s/bin/x86_64-conda-linux-gnu-gcc" %s "$@"\n' "$old" "$flags" >"$old/compilers/$name"
        chmod +x "$old/compilers/$name"
    done
    PATH="$old/compilers:$PATH"
}

if [ "$(uname -sm)" = "Linux x86_64" ] && ! use_old_glibc; then
    echo "note: conda-forge is out of reach (see $log), so the wheel needs the C library of this machine or a later one" >&2
fi

# With a FLINT that is already built, the command's profile will do, and its compiled code is shared.
profile=$([ "$flint" = source ] && echo portable || echo release)

# Maturin edits the library in place, so that it asks for the wheel's copy of FLINT. Cargo must not take that for its own.
trap 'rm -f "$target/$profile"/deps/librescomplex_python.so' EXIT

rm -f target/wheels/rescomplex-*.whl
"$tools/bin/python" python/backend/notices.py
RESCOMPLEX_BUNDLES_FLINT=1 PATH="$tools/bin:$PATH" maturin build --profile "$profile" ${feature:+--features "$feature"} \
    --strip --auditwheel repair --out target/wheels "$@"
