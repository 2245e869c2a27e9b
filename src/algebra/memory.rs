//! The allocations of the command, and what happens when the system has no more memory.
//!
//! GMP, FLINT and Rust each abort the process then, and none can go on. A program that owns the process may name a
//! better end with [`on_exhaustion`].

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::sync::OnceLock;

use flint3_sys::__flint_set_memory_functions;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
use super::huge_pages;

static END: OnceLock<fn() -> !> = OnceLock::new();

type Block = *mut c_void;

unsafe extern "C" {
    fn malloc(size: usize) -> Block;
    fn calloc(count: usize, size: usize) -> Block;
    fn realloc(block: Block, size: usize) -> Block;
    fn free(block: Block);

    /// `None` keeps GMP's own function, which for the last is `free`.
    fn __gmp_set_memory_functions(
        allocate: Option<unsafe extern "C" fn(usize) -> Block>,
        reallocate: Option<unsafe extern "C" fn(Block, usize, usize) -> Block>,
        free: Option<unsafe extern "C" fn(Block, usize)>,
    );
}

/// From now on, an allocation that fails in GMP, FLINT or an [`Allocator`] calls `end`. No other thread may be using
/// the first two yet.
pub(crate) fn on_exhaustion(end: fn() -> !) {
    if END.set(end).is_ok() {
        // SAFETY: like the default functions, these give and take blocks of `malloc`, so the two kinds may be mixed.
        unsafe {
            __gmp_set_memory_functions(Some(allocate), Some(reallocate_for_gmp), None);
            __flint_set_memory_functions(Some(allocate), Some(allocate_zeros), Some(reallocate), Some(free));
        }
    }
}

/// From now on, the same allocations ask for huge pages where the system has them. No other thread may be running yet.
pub(crate) fn prefer_huge_pages() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    huge_pages::ask();
}

#[inline]
fn granted<T>(block: *mut T, size: usize) -> *mut T {
    if block.is_null()
        && size > 0
        && let Some(end) = END.get()
    {
        end();
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if !block.is_null() {
        huge_pages::follow(block as usize, size);
    }
    block
}

unsafe extern "C" fn allocate(size: usize) -> Block {
    // SAFETY: any size may be asked for.
    granted(unsafe { malloc(size) }, size)
}

unsafe extern "C" fn allocate_zeros(count: usize, size: usize) -> Block {
    // SAFETY: any size may be asked for.
    granted(unsafe { calloc(count, size) }, count.min(size))
}

unsafe extern "C" fn reallocate(block: Block, size: usize) -> Block {
    // SAFETY: the caller has the block from one of these functions, or from `malloc`.
    granted(unsafe { realloc(block, size) }, size)
}

unsafe extern "C" fn reallocate_for_gmp(block: Block, _old_size: usize, size: usize) -> Block {
    // SAFETY: as for `reallocate`.
    unsafe { reallocate(block, size) }
}

/// The system's allocator, which ends the command with a message where it has no more memory.
pub struct Allocator;

// SAFETY: each call goes to the system's allocator as it is, and its answer is returned unless the process ends.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are the same.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
