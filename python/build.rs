//! Lets the extension module find a shared FLINT at run time, as the command does. A wheel that brings its own FLINT
//! must name no directory of the machine that built it.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=RESCOMPLEX_BUNDLES_FLINT");
    if env::var_os("RESCOMPLEX_BUNDLES_FLINT").is_none()
        && let Ok(directory) = env::var("DEP_RESCOMPLEX_RUN_PATH")
    {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }
}
