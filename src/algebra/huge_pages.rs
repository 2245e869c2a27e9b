//! Huge pages for the heap of the command, on Linux with the GNU C library.
//!
//! With pages of 4 kB, a fifth of a job of dense linear algebra goes into page faults and misses of the page table. Most
//! systems give larger pages only to memory that asks for them.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicUsize, Ordering};

const PAGE: usize = 4096;

/// The heap grows in steps of several huge pages, and keeps that much when it shrinks.
const STEP: c_int = 16 << 20;

/// A block of this size is mapped on its own, and goes back to the system when it is freed. It is the most that the
/// library allows.
const OWN_MAPPING: usize = 32 << 20;

/// The start of the heap keeps small pages, since clearing a huge one would take a tenth of the shortest jobs.
const SMALL_START: usize = 1 << 20;

/// Where the part of the heap ends that has been advised. It is 0 unless huge pages are asked for.
static ADVISED: AtomicUsize = AtomicUsize::new(0);

fn end_of_the_heap() -> usize {
    // SAFETY: with 0, it only reads.
    unsafe { libc::sbrk(0) as usize }
}

/// No other thread may be running yet.
pub(super) fn ask() {
    // SAFETY: these settings change only when memory is taken from the system and given back.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, OWN_MAPPING as c_int);
        libc::mallopt(libc::M_TOP_PAD, STEP);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 * STEP);
    }
    ADVISED.store(end_of_the_heap().saturating_add(SMALL_START), Ordering::Relaxed);
}

/// Follows an allocation that has succeeded.
#[inline]
pub(super) fn follow(block: usize, size: usize) {
    if size < PAGE || ADVISED.load(Ordering::Relaxed) == 0 {
        return;
    }
    if size >= OWN_MAPPING {
        advise(block, block.saturating_add(size));
    }
    let end = end_of_the_heap();
    let advised = ADVISED.load(Ordering::Relaxed);
    if end > advised {
        advise(advised, end);
        ADVISED.store(end, Ordering::Relaxed);
    }
}

/// It takes whole pages, so that a mapping stays in one piece and can be moved.
fn advise(start: usize, end: usize) {
    let start = start - start % PAGE;
    // SAFETY: the advice changes no content of any memory, and a failure does no harm.
    unsafe { libc::madvise(start as *mut c_void, end - start, libc::MADV_HUGEPAGE) };
}
