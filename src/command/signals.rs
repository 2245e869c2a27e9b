//! Ending on a signal, with no temporary file and no progress bar left behind.
//!
//! Leaving at once is safe, since files only ever appear whole; and FLINT cannot be asked to stop. The process
//! dies by the signal itself, which tells a shell to leave its loop. A signal that it was started to ignore stays so.

use std::ffi::c_int;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fs, io, process, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

use super::linux;

/// A shell gives this plus the number of the signal as the status of a process that died by it.
const KILLED: i32 = 128;

static UNFINISHED: Mutex<Option<PathBuf>> = Mutex::new(None);

/// The temporary file that a signal removes. No signal ends the process while this is held.
pub fn unfinished() -> MutexGuard<'static, Option<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes that file, unless it is being created or renamed. It waits for nothing, and needs no memory.
pub fn abandon_unfinished() {
    if let Ok(unfinished) = UNFINISHED.try_lock()
        && let Some(path) = &*unfinished
    {
        let _ = fs::remove_file(path);
    }
}

/// For a job that leaves nothing behind. The first process of a container would otherwise not hear Ctrl-C.
pub fn end_on_interrupt() -> io::Result<()> {
    if process::id() == 1 && linux::ignores(SIGINT) != Some(true) {
        flag::register_conditional_shutdown(SIGINT, KILLED + SIGINT, Arc::new(AtomicBool::new(true)))?;
    }
    Ok(())
}

/// Starts a thread that waits for a signal, calls `tidy`, removes the unfinished file and ends the process.
pub fn tidy_up_before_exit(tidy: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // Where the system does not tell, only a hangup is likely to be ignored, under `nohup`.
    let is_heard = |&signal: &c_int| !linux::ignores(signal).unwrap_or(signal == SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGHUP].into_iter().filter(is_heard))?;
    thread::Builder::new().spawn(move || {
        let Some(signal) = signals.forever().next() else { return };
        tidy();
        let unfinished = unfinished();
        if let Some(path) = &*unfinished {
            let _ = fs::remove_file(path);
        }
        if process::id() != 1 {
            let _ = low_level::emulate_default_handler(signal);
        }
        process::exit(KILLED + signal)
    })?;
    Ok(())
}
