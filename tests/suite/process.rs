//! How the process ends: by a signal, or for want of memory.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::tools::*;

pub const SIGINT: i32 = 2;

/// Lets the commands that the tests start hear an interrupt. A shell starts a background job with that signal ignored.
/// Children inherit this, but in place of a handler they get the default action.
pub fn let_children_hear_interrupts() {
    signal_hook::flag::register_conditional_default(SIGINT, Arc::new(AtomicBool::new(true))).unwrap();
}

/// Runs the command after some words of the shell.
fn after(preparation: &str, arguments: &[&str]) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{preparation}; exec \"$0\" \"$@\""), env!("CARGO_BIN_EXE_rescomplex")]);
    shell.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    shell
}

/// More than a pipe holds can only be written once the command reads, and so has set up its signals.
fn interrupt_while_it_reads(child: &mut Child) {
    child.stdin.as_mut().unwrap().write_all("\n".repeat(1 << 21).as_bytes()).unwrap();
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
}

#[test]
fn an_interrupt_kills_the_process_unless_it_is_ignored() {
    let_children_hear_interrupts();
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("roots");
    for arguments in [&["solve"][..], &["solve", "-o", file.to_str().unwrap()]] {
        let mut heard = after(":", arguments).spawn().unwrap();
        interrupt_while_it_reads(&mut heard);
        let _open = heard.stdin.take();
        assert_eq!(heard.wait().unwrap().signal(), Some(SIGINT));
        assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 0);

        let mut deaf = after("trap '' INT", arguments).spawn().unwrap();
        interrupt_while_it_reads(&mut deaf);
        deaf.stdin.take().unwrap().write_all(b"x = 1").unwrap();
        assert_eq!(deaf.wait().unwrap().code(), Some(0));
    }
    assert_eq!(read(&file), "x = 1  (real)\n");
}

/// The first input runs out in GMP, the second in FLINT, and the third in Rust. An emulator needs more for itself.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
fn running_out_of_memory_is_being_over_a_limit() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("result");
    std::fs::write(&file, "precious").unwrap();
    let limits = ["--max-expansion=1e12", "--max-exponent=1e9", "--max-matrix-size=1e12", "--max-rank=1e9"];
    for text in
        ["x = 7^1000000000", "x = (a + b + c + d + e + f + 1)^60", "modulus: 101\n x^30000000 + x + 1"]
    {
        let arguments = [&["solve", "--threads=1", "-o", file.to_str().unwrap()][..], &limits].concat();
        let mut child = after("ulimit -v 250000", &arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let ended = child.wait_with_output().unwrap();
        let message = String::from_utf8_lossy(&ended.stderr);
        assert!(ended.status.code() == Some(3) && message.contains("out of memory"), "{text}: {message}");
        assert_eq!(read(&file), "precious");
        assert_eq!(std::fs::read_dir(directory.path()).unwrap().count(), 1);
    }
}
