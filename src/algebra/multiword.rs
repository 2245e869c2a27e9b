//! Residues modulo a prime of two to four words, by FLINT's `mpn_mod`. They need no memory of their own.

use flint3_sys::*;

use super::Integer;

/// The primes of cryptography have up to 256 bits. Beyond that, a call to GMP costs little beside its products.
pub(crate) const MOST_WORDS: usize = 4;

/// A residue below the prime, from its lowest word up.
pub(crate) type Words = [u64; MOST_WORDS];

// The bindings lack these two, which are the same in each release from 3.2 on.
unsafe extern "C" {
    fn gr_ctx_init_mpn_mod(context: *mut gr_ctx_struct, modulus: *const fmpz) -> std::ffi::c_int;
    fn _mpn_mod_vec_dot(
        result: *mut ulong,
        start: *const ulong,
        subtract: std::ffi::c_int,
        left: *const ulong,
        right: *const ulong,
        length: slong,
        context: *mut gr_ctx_struct,
    ) -> std::ffi::c_int;
}

pub(crate) struct MultiwordModulus {
    words: usize,
    raw: gr_ctx_struct,
}

// SAFETY: the context owns its data.
unsafe impl Send for MultiwordModulus {}
// SAFETY: FLINT only reads a context.
unsafe impl Sync for MultiwordModulus {}

impl MultiwordModulus {
    /// `None` if the prime fits one word, or is too long.
    pub(crate) fn new(prime: &Integer) -> Option<Self> {
        let words = prime.bits().div_ceil(u64::BITS.into()) as usize;
        if !(2..=MOST_WORDS).contains(&words) {
            return None;
        }
        let mut raw = gr_ctx_struct::default();
        // SAFETY: an initialised integer, which is copied. The context is initialised if the status is 0.
        let status = unsafe { gr_ctx_init_mpn_mod(&mut raw, &prime.0) };
        (status == 0).then(|| Self { words, raw })
    }

    /// How many of the [`Words`] are in use.
    pub(crate) fn words(&self) -> usize {
        self.words
    }

    fn context(&self) -> *mut gr_ctx_struct {
        (&raw const self.raw).cast_mut()
    }

    pub(crate) fn add(&self, a: &Words, b: &Words) -> Words {
        let mut sum = Words::default();
        // SAFETY: each array has at least the words of the modulus.
        unsafe { mpn_mod_add(sum.as_mut_ptr(), a.as_ptr(), b.as_ptr(), self.context()) };
        sum
    }

    pub(crate) fn mul(&self, a: &Words, b: &Words) -> Words {
        let mut product = Words::default();
        // SAFETY: each array has at least the words of the modulus.
        unsafe { mpn_mod_mul(product.as_mut_ptr(), a.as_ptr(), b.as_ptr(), self.context()) };
        product
    }

    /// `start` + Σ a_k·b_k, as far as the shorter goes. Both have the [`words`](Self::words) of one residue after another.
    pub(crate) fn dot(&self, start: &Words, a: &[u64], b: &[u64]) -> Words {
        let length = (a.len().min(b.len()) / self.words) as slong;
        if length == 0 {
            return *start;
        }
        let mut sum = Words::default();
        // SAFETY: both lists hold `length` residues, and each array has at least the words of the modulus.
        unsafe {
            _mpn_mod_vec_dot(
                sum.as_mut_ptr(),
                start.as_ptr(),
                0,
                a.as_ptr(),
                b.as_ptr(),
                length,
                self.context(),
            )
        };
        sum
    }
}

impl Drop for MultiwordModulus {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { gr_ctx_clear(&mut self.raw) };
    }
}
