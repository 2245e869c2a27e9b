//! The threads of the process, which a short job never starts.

use std::io;
use std::thread;
use std::time::Duration;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// A job that is over by then would gain less from the other threads than it takes to start and to end them.
const DELAY: Duration = Duration::from_millis(2);

/// This thread joins a pool of `count` threads, or of one for each core, and stays in it. Until the others come, it
/// does their share too. One of them sleeps through the [`DELAY`], and then starts the rest.
pub fn start(count: Option<u16>) -> io::Result<()> {
    let mut waiting = Vec::new();
    let postpone = |member: ThreadBuilder| {
        waiting.push(member);
        Ok(())
    };
    let builder = ThreadPoolBuilder::new().num_threads(count.map_or(0, Into::into)).use_current_thread();
    let pool = builder.spawn_handler(postpone).build().map_err(io::Error::other)?;
    std::mem::forget(pool);

    let Some(first) = waiting.pop() else { return Ok(()) };
    thread::Builder::new().spawn(move || {
        thread::sleep(DELAY);
        for member in waiting {
            // Where the system allows no more threads, the job goes on with those that it has.
            let _ = thread::Builder::new().spawn(|| member.run());
        }
        first.run();
    })?;
    Ok(())
}
