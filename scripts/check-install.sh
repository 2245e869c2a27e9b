#!/bin/sh
# Installs the project as a user would, outside the checkout, and runs a resultant. The arguments choose among the
# ways: make, wheel, pip, git and crate. `git` and `pip` install the last commit, and `wheel` what `make wheel` left in
# target/wheels.
. "$(dirname "$0")/common.sh"

unset PYTHONPATH
outside=$(mktemp -d)
cache=$target/installations
trap 'forget_builds; rm -rf "$outside"' EXIT
cp complexes/folium.txt "$outside"
cd "$outside"

# The last three ways take FLINT from source. They only try the way of installing, so nothing is optimised, and they
# share one profile. Otherwise each would take ten minutes.
mkdir .cargo compilers
printf '[profile.release]\nopt-level = 0\nincremental = false\n' >.cargo/config.toml
export MATURIN_PEP517_ARGS="--profile release"
for name in cc gcc; do
    printf '#!/bin/sh\nexec "%s" "$@" -O0\n' "$(command -v cc)" >"compilers/$name"
    chmod +x "compilers/$name"
done

from_source() {
    install_packages build-essential pkg-config autoconf automake libtool m4 libgmp-dev libmpfr-dev
    (export PATH="$outside/compilers:$PATH" CARGO_TARGET_DIR="$cache" && "$@")
}

# Cargo takes a copy from git for unchanged, whatever its commit.
forget_builds() {
    find "$cache"/*/.fingerprint -path '*/rescomplex-*' -type f -delete 2>/dev/null || true
}

expect() {
    [ "$2" = "$1" ] || { echo "$way: expected $1, found $2" >&2; exit 1; }
}

# From another directory, and with no variable set.
check_command() {
    expect '-27*(x^3 - 3*x*y + y^3)' "$(cd / && env -i "$outside/$way/bin/rescomplex" "$outside/folium.txt" --factor)"
}

cargo_install() {
    from_source cargo install --locked --config .cargo/config.toml --root "$way" "$@"
    check_command
}

# It must need nothing of the checkout, and may be moved.
make_install() {
    CARGO_INSTALL_ROOT=$outside/first CARGO_TARGET_DIR=$target make --no-print-directory -C "$checkout" install
    mv first "$way"
    expect '' "$({ ldd "$way/bin/rescomplex" && readelf -d "$way/bin/rescomplex"; } | grep -F -e "$target" -e 'not found')"
    check_command
}

check_package() {
    expect '-a + b**2' "$("$way/bin/python" -c '
import rescomplex
from sympy.abc import a, b, x
print(rescomplex.resultant([x**2 - a, x - b], [x]))')"
    check_command
    for name in FLINT GMP MPFR rayon pyo3; do
        expect "$name" "$(grep -ow -m 1 "^$name" "$way"/lib/*/site-packages/rescomplex-*.dist-info/licenses/COPYING.bundled)"
    done
}

pip_install() {
    python3 -m venv "$way"
    TMPDIR=$outside "$way/bin/pip" install --quiet --disable-pip-version-check --no-compile "$1"
    check_package
}

# The wheel must bring its own FLINT, GMP and MPFR, and run on the oldest x86-64 processor.
check_wheel() {
    expect '' "$(ldd wheel/lib/*/site-packages/rescomplex/_core*.so | grep -E 'gmp|mpfr|flint' | grep -v rescomplex.libs)"
    [ "$(uname -m)" = x86_64 ] || return 0
    expect 'True 16' "$(qemu-x86_64 -cpu qemu64 wheel/bin/python -c '
import rescomplex
found = rescomplex.resultant(["x - a", "(x^2 - 7^300*b)*(x + 5^200)"], "x", factor=True)
roots = rescomplex.solve(["x^4 + y = 3", "y^4 - x*y = 1"], digits=200)
print(found == f"(a^2 - {7**300}*b)*(a + {5**200})", len(roots))')"
}

# The loader and the libraries of glibc 2.28 take the place of this machine's.
check_old_glibc() {
    old=$target/old-glibc
    [ -x "$old/bin/python" ] || return 0
    libraries=$old/x86_64-conda-linux-gnu/sysroot/lib64
    expect '2.28 -a + b^2' "$(PYTHONPATH=$(echo wheel/lib/*/site-packages) \
        "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries" "$old/bin/python" -c '
import os, rescomplex
print(os.confstr("CS_GNU_LIBC_VERSION").split()[1], rescomplex.resultant(["x^2 - a", "x - b"], "x"))')"
}

[ $# -gt 0 ] || set -- make wheel pip git crate
for way in "$@"; do
    case $way in
    make) make_install ;;
    wheel)
        pip_install "$checkout"/target/wheels/rescomplex-*.whl
        check_wheel
        check_old_glibc
        ;;
    pip) from_source pip_install "git+file://$checkout" ;;
    git) cargo_install --git "file://$checkout" rescomplex ;;
    crate)
        (cd "$checkout" && cargo package --locked --allow-dirty --no-verify --target-dir "$outside/packaged")
        # With today's dates, so that the cache does not take the sources for ones it has compiled.
        tar -xzmf packaged/package/rescomplex-*.crate
        # The FLINT of the ways before stands in for one that is installed on the machine.
        [ -d "$cache/release/build" ] || from_source cargo build --release --locked --manifest-path rescomplex-*/Cargo.toml
        ours=$(find "$cache/release/build" -path '*/lib/pkgconfig/flint.pc' -printf '%h:')
        (export PKG_CONFIG_PATH="$ours${PKG_CONFIG_PATH:-}" && cargo_install --path rescomplex-*/ --features system-flint)
        ;;
    *) fail "usage: $0 [make] [wheel] [pip] [git] [crate]" ;;
    esac
    echo "$way: installed, and runs"
done
