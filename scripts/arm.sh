# Finds a Rust that compiles for 64-bit ARM, under Linux and macOS, and puts it first on the search path.

ARM_LINUX=aarch64-unknown-linux-gnu
ARM_MACOS=aarch64-apple-darwin

choose_arm_rust() {
    quietly rustup target add $ARM_LINUX $ARM_MACOS && return
    # The oldest release that the crate supports, so that this checks that too.
    release=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
    try_conda_forge arm-rust "rust=$release" "rust-std-$ARM_LINUX=$release" "rust-std-$ARM_MACOS=$release" ||
        fail "neither rustup nor conda-forge has given a Rust for ARM (see $log); check the network"
    mkdir -p "$target/arm-rust/only"
    for name in cargo rustc cargo-clippy clippy-driver; do
        ln -sf "../bin/$name" "$target/arm-rust/only"
    done
    PATH="$target/arm-rust/only:$PATH"
}
