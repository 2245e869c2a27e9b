#!/bin/sh
# Compiles FLINT and the Rust tests for ARM under Linux, and runs them in QEMU. The arguments go to the tests.
. "$(dirname "$0")/common.sh"
. scripts/arm.sh

install_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user autoconf automake libtool m4
choose_arm_rust
CONDA_SUBDIR=linux-aarch64 try_conda_forge arm-libraries gmp mpfr ||
    fail "cannot install GMP and MPFR for ARM from conda-forge (see $log); check the network"
libraries=$target/arm-libraries

# The tests start the command by its path, so a script that starts QEMU takes its place.
command=$target/arm/$ARM_LINUX/release/rescomplex
mkdir -p "$target/arm"
cat >"$target/arm/runner" <<RUNNER
#!/bin/sh
if [ "\$(head -c 2 '$command')" != '#!' ]; then
    mv '$command' '$command.arm'
    printf '#!/bin/sh\nexec qemu-aarch64 "\$0.arm" "\$@"\n' >'$command'
    chmod +x '$command'
fi
exec qemu-aarch64 "\$@"
RUNNER
chmod +x "$target/arm/runner"

export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="$target/arm/runner"
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUSTFLAGS="-L$libraries/lib -Clink-arg=-Wl,-rpath,$libraries/lib"
# FLINT's configure script reads these.
export host_alias=aarch64-linux-gnu CFLAGS="-O1 -fPIC" CPPFLAGS="-I$libraries/include" LDFLAGS="-L$libraries/lib"
cargo test --release --locked --target-dir "$target/arm" --target $ARM_LINUX --lib --test suite --no-fail-fast -- "$@"
