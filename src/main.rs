//! The `rescomplex` command.

use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: rescomplex::command::Allocator = rescomplex::command::Allocator;

fn main() -> ExitCode {
    rescomplex::command::main(std::env::args_os().collect()).into()
}
