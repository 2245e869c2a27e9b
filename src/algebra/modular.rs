//! The operations on polynomials that need FLINT to know that the coefficients form a field.

use std::sync::Arc;

use flint3_sys::*;

use super::{Integer, Polynomial, Ring};

/// FLINT's modular context for a ring that has a modulus.
pub(super) struct Modular<'a> {
    ring: &'a Arc<Ring>,
    raw: fmpz_mod_mpoly_ctx_struct,
}

impl<'a> Modular<'a> {
    pub(super) fn new(ring: &'a Arc<Ring>) -> Self {
        let modulus = ring.modulus().expect("a ring with a modulus");
        let mut raw = fmpz_mod_mpoly_ctx_struct::default();
        // SAFETY: the modulus of a ring is prime.
        unsafe {
            fmpz_mod_mpoly_ctx_init(&mut raw, ring.variable_count() as slong, ordering_t_ORD_LEX, &modulus.0)
        };
        Self { ring, raw }
    }

    /// The same terms as a modular polynomial, for reading: the two types pack them alike.
    fn view(&self, polynomial: &Polynomial) -> fmpz_mod_mpoly_struct {
        assert!(*self.ring == polynomial.ring, "polynomials of different rings");
        let fmpz_mpoly_struct { coeffs, exps, length, bits, .. } = polynomial.raw;
        fmpz_mod_mpoly_struct { coeffs, exps, length, bits, coeffs_alloc: length, exps_alloc: 0 }
    }

    fn copy(&self, source: &fmpz_mod_mpoly_struct) -> Polynomial {
        let fmpz_mod_mpoly_struct { coeffs, exps, length, bits, .. } = *source;
        let view = fmpz_mpoly_struct { coeffs, exps, length, bits, alloc: length };
        // SAFETY: the view describes a valid polynomial of this ring, and is only read.
        Polynomial::written_by(self.ring, |copy, ring| unsafe { fmpz_mpoly_set(copy, &view, ring) })
    }

    /// The polynomial that a FLINT function writes, if the function reports success.
    fn written_by(&self, write: impl FnOnce(&mut fmpz_mod_mpoly_struct) -> c_int) -> Option<Polynomial> {
        let mut raw = fmpz_mod_mpoly_struct::default();
        // SAFETY: `raw` is initialised, written, copied and cleared in this context.
        unsafe {
            fmpz_mod_mpoly_init(&mut raw, &self.raw);
            let result = (write(&mut raw) != 0).then(|| self.copy(&raw));
            fmpz_mod_mpoly_clear(&mut raw, &self.raw);
            result
        }
    }

    pub(super) fn pow(&self, base: &Polynomial, exponent: u64) -> Polynomial {
        // SAFETY: polynomials of this context.
        self.written_by(|power| unsafe {
            fmpz_mod_mpoly_pow_ui(power, &self.view(base), exponent, &self.raw)
        })
        .expect("a power with a word-size exponent exists")
    }

    pub(super) fn gcd(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        // SAFETY: polynomials of this context.
        self.written_by(|gcd| unsafe { fmpz_mod_mpoly_gcd(gcd, &self.view(a), &self.view(b), &self.raw) })
    }

    /// The divisor must not be zero.
    pub(super) fn quotient(&self, a: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
        // SAFETY: polynomials of this context, and a nonzero divisor.
        self.written_by(|quotient| unsafe {
            fmpz_mod_mpoly_divides(quotient, &self.view(a), &self.view(divisor), &self.raw)
        })
    }

    pub(super) fn factor(&self, polynomial: &Polynomial) -> Option<(Integer, Vec<(Polynomial, u64)>)> {
        let mut raw = fmpz_mod_mpoly_factor_struct::default();
        let mut constant = Integer::default();
        // SAFETY: `raw` is initialised, filled, read below its length, and cleared in this context.
        unsafe {
            fmpz_mod_mpoly_factor_init(&mut raw, &self.raw);
            let found = fmpz_mod_mpoly_factor(&mut raw, &self.view(polynomial), &self.raw) != 0;
            fmpz_set(&mut constant.0, raw.constant.as_ptr());
            let factors = (0..raw.num as usize)
                .map(|i| (self.copy(&*raw.poly.add(i)), fmpz_get_ui(raw.exp.add(i))))
                .collect();
            fmpz_mod_mpoly_factor_clear(&mut raw, &self.raw);
            found.then_some((constant, factors))
        }
    }
}

impl Drop for Modular<'_> {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fmpz_mod_mpoly_ctx_clear(&mut self.raw) };
    }
}
