//! Lets the extension module find a shared FLINT at run time, as the command does.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Ok(directory) = std::env::var("DEP_RESCOMPLEX_RUN_PATH") {
        println!("cargo::rustc-link-arg=-Wl,-rpath,{directory}");
    }
}
