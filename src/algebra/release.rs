//! The release of FLINT that is linked, against that of the bindings.

use std::ffi::{CStr, c_char};

unsafe extern "C" {
    /// The first character of a string such as `3.5.0`.
    static flint_version: c_char;
}

#[test]
fn the_bindings_are_those_of_the_linked_flint() {
    // SAFETY: FLINT defines this as a constant string that ends in a zero byte.
    let linked = unsafe { CStr::from_ptr(&raw const flint_version) }.to_string_lossy();
    assert!(linked.starts_with(concat!(env!("FLINT_RELEASE"), ".")), "FLINT {linked} is linked");
}
