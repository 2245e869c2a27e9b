//! Ending on a signal, with no temporary file and no progress bar left behind.
//!
//! Leaving at once is safe, since files only ever appear whole; and FLINT cannot be asked to stop.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io, process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

use super::linux;

/// The exit status after Ctrl-C.
const INTERRUPTED: i32 = 130;

static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// The temporary file that a signal removes. No signal ends the process while this is held.
pub fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a job that leaves nothing behind, and so needs no thread.
pub fn exit_on_interrupt() -> io::Result<()> {
    flag::register_conditional_shutdown(SIGINT, INTERRUPTED, Arc::new(AtomicBool::new(true))).map(drop)
}

/// Starts a thread that waits for a signal, calls `tidy`, removes the unfinished file and ends the process.
pub fn tidy_up_before_exit(tidy: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM])?;
    // Under `nohup`, a hangup must stay without effect.
    if linux::ignores(SIGHUP) == Some(false) {
        signals.add_signal(SIGHUP)?;
    }
    thread::Builder::new().spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        tidy();
        let unfinished = unfinished();
        if let Some(path) = &*unfinished {
            let _ = fs::remove_file(path);
        }
        if signal != SIGINT {
            let _ = low_level::emulate_default_handler(signal);
        }
        process::exit(INTERRUPTED)
    })?;
    Ok(())
}
