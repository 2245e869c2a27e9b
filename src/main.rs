//! The `rescomplex` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    rescomplex::command::main(std::env::args_os().collect()).into()
}
