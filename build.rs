//! Refuses a FLINT that is too old, lets programs find a shared one at run time, and chooses the kernels.

use std::path::Path;
use std::{env, fs};

/// The first release that has all the functions that `src/algebra` calls.
const OLDEST_FLINT: (u32, u32) = (3, 2);

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    choose_kernels();
    check_release();
    if has_feature("SYSTEM_FLINT") {
        add_run_path();
    }
}

fn has_feature(name: &str) -> bool {
    env::var_os(format!("CARGO_FEATURE_{name}")).is_some()
}

fn choose_kernels() {
    println!("cargo::rustc-check-cfg=cfg(x86_kernels)");
    let is_x86 = env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|processor| processor == "x86_64");
    if is_x86 && !has_feature("PORTABLE_KERNELS") {
        println!("cargo::rustc-cfg=x86_kernels");
    }
}

/// `flint3-sys` makes sure that its bindings are those of these headers. A test compares them with the library.
fn check_release() {
    let directory = env::var("DEP_FLINT_INCLUDE_DIR").unwrap_or_default();
    let header = Path::new(&directory).join("flint/flint.h");
    match release_of(&header) {
        Some((major, minor)) if (major, minor) >= OLDEST_FLINT => {
            println!("cargo::rustc-env=FLINT_RELEASE={major}.{minor}");
        }
        _ => {
            let (major, minor) = OLDEST_FLINT;
            println!(
                "cargo::error={} is not of FLINT {major}.{minor} or later; build with `make`, or without \
                 `system-flint` and `any-flint`",
                header.display()
            );
        }
    }
}

fn release_of(header: &Path) -> Option<(u32, u32)> {
    let text = fs::read_to_string(header).ok()?;
    let defined = |name: &str| {
        let prefix = format!("#define {name} ");
        text.lines().find_map(|line| line.strip_prefix(&prefix)?.trim().parse().ok())
    };
    Some((defined("__FLINT_VERSION")?, defined("__FLINT_VERSION_MINOR")?))
}

/// The loader looks only in the system's own directories, unless a program names another.
fn add_run_path() {
    if let Ok(directory) = env::var("DEP_FLINT_LIB_DIR") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
        println!("cargo::metadata=RUN_PATH={directory}");
    }
}
