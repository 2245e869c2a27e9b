//! Polynomials in one variable modulo any prime, by FLINT's algorithms for high degrees. They are lists of residues from
//! the constant term up, without leading zeros.

use flint3_sys::*;

use super::factors::copied;
use super::{Integer, Prime, univariate};

/// The ring of those polynomials.
pub(crate) struct ModularUnivariate {
    prime: Integer,
    /// The same, if it fits a word. FLINT then has routines that are several times faster.
    word: Option<Prime>,
    raw: fmpz_mod_ctx_struct,
}

/// FLINT's description of a polynomial, for reading.
fn view(polynomial: &[Integer]) -> fmpz_mod_poly_struct {
    assert!(polynomial.last().is_none_or(|leading| !leading.is_zero()));
    let length = polynomial.len() as slong;
    fmpz_mod_poly_struct { coeffs: polynomial.as_ptr().cast_mut().cast(), alloc: length, length }
}

impl ModularUnivariate {
    pub(crate) fn new(prime: &Integer) -> Self {
        let mut raw = fmpz_mod_ctx_struct::default();
        // SAFETY: the modulus is positive, and the context is cleared when it is dropped.
        unsafe { fmpz_mod_ctx_init(&mut raw, &prime.0) };
        Self { prime: prime.clone(), word: prime.to_u64().and_then(Prime::new), raw }
    }

    pub(crate) fn prime(&self) -> &Integer {
        &self.prime
    }

    /// The image of a polynomial over the integers.
    pub(crate) fn reduced(&self, polynomial: &[Integer]) -> Vec<Integer> {
        let mut residues: Vec<Integer> = polynomial.iter().map(|c| c.modulo(&self.prime)).collect();
        while residues.pop_if(|last| last.is_zero()).is_some() {}
        residues
    }

    /// The polynomial that a FLINT function writes.
    fn written_by(&self, write: impl FnOnce(&mut fmpz_mod_poly_struct)) -> Vec<Integer> {
        let mut raw = fmpz_mod_poly_struct::default();
        // SAFETY: `raw` is initialised, written, read below its length, and cleared in this context.
        unsafe {
            fmpz_mod_poly_init(&mut raw, &self.raw);
            write(&mut raw);
            let coefficients = if raw.length == 0 { Vec::new() } else { copied(raw.coeffs, raw.length) };
            fmpz_mod_poly_clear(&mut raw, &self.raw);
            coefficients
        }
    }

    /// The result of an operation on words, if the prime is one and the polynomials are long enough to pay for the copies.
    fn in_words(
        &self,
        a: &[Integer],
        b: &[Integer],
        operation: impl FnOnce(Prime, &[u64], &[u64]) -> Vec<u64>,
    ) -> Option<Vec<Integer>> {
        const SHORTEST: usize = 16;

        let prime = self.word.filter(|_| a.len().max(b.len()) >= SHORTEST)?;
        let [a, b] =
            [a, b].map(|own| own.iter().map(|residue| residue.residue(prime.get())).collect::<Vec<_>>());
        Some(operation(prime, &a, &b).into_iter().map(Integer::from).collect())
    }

    pub(crate) fn add(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        // SAFETY: polynomials of this context.
        self.written_by(|sum| unsafe { fmpz_mod_poly_add(sum, &view(a), &view(b), &self.raw) })
    }

    pub(crate) fn mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let in_words = self.in_words(a, b, |prime, a, b| {
            let mut product = Vec::new();
            univariate::multiply_into(prime, &mut product, a, b);
            product
        });
        if let Some(product) = in_words {
            return product;
        }
        // SAFETY: polynomials of this context.
        self.written_by(|product| unsafe { fmpz_mod_poly_mul(product, &view(a), &view(b), &self.raw) })
    }

    pub(crate) fn scaled(&self, a: &[Integer], factor: &Integer) -> Vec<Integer> {
        self.mul(a, &self.reduced(std::slice::from_ref(factor)))
    }

    pub(crate) fn derivative(&self, a: &[Integer]) -> Vec<Integer> {
        // SAFETY: polynomials of this context.
        self.written_by(|derivative| unsafe { fmpz_mod_poly_derivative(derivative, &view(a), &self.raw) })
    }

    pub(crate) fn quotient(&self, a: &[Integer], divisor: &[Integer]) -> Vec<Integer> {
        assert!(!divisor.is_empty(), "division by zero");
        // SAFETY: polynomials of this context, and a nonzero divisor.
        self.written_by(|quotient| unsafe {
            fmpz_mod_poly_div(quotient, &view(a), &view(divisor), &self.raw)
        })
    }

    pub(crate) fn remainder(&self, a: &[Integer], divisor: &[Integer]) -> Vec<Integer> {
        assert!(!divisor.is_empty(), "division by zero");
        if let Some(remainder) = self.in_words(a, divisor, univariate::remainder) {
            return remainder;
        }
        // SAFETY: polynomials of this context, and a nonzero divisor.
        self.written_by(|remainder| unsafe {
            fmpz_mod_poly_rem(remainder, &view(a), &view(divisor), &self.raw)
        })
    }

    pub(crate) fn mul_modulo(&self, a: &[Integer], b: &[Integer], modulus: &[Integer]) -> Vec<Integer> {
        self.remainder(&self.mul(a, b), modulus)
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        // SAFETY: polynomials of this context, which is that of a field.
        self.written_by(|gcd| unsafe { fmpz_mod_poly_gcd(gcd, &view(a), &view(b), &self.raw) })
    }

    /// The inverse modulo a polynomial of higher degree, if they are coprime.
    pub(crate) fn inverse_modulo(&self, a: &[Integer], modulus: &[Integer]) -> Option<Vec<Integer>> {
        assert!(modulus.len() > a.len().max(1));
        if a.is_empty() {
            return None;
        }
        if let Some(inverse) = self.in_words(a, modulus, univariate::inverse_modulo) {
            return Some(inverse).filter(|own| self.mul_modulo(own, a, modulus) == [1.into()]);
        }
        let mut exists = 0;
        // SAFETY: polynomials of this context, and a modulus of positive degree.
        let inverse = self.written_by(|inverse| unsafe {
            exists = fmpz_mod_poly_invmod(inverse, &view(a), &view(modulus), &self.raw);
        });
        (exists != 0).then_some(inverse)
    }

    /// The order of the shortest linear recurrence of some residues, by the algorithm of Berlekamp and Massey.
    pub(crate) fn linear_complexity(&self, sequence: &[Integer]) -> usize {
        // SAFETY: an array of initialised residues of the stated length, in the context of a field.
        let minimal = self.written_by(|minimal| unsafe {
            fmpz_mod_poly_minpoly(minimal, sequence.as_ptr().cast(), sequence.len() as slong, &self.raw);
        });
        minimal.len() - 1
    }

    /// The values at some residues.
    pub(crate) fn values(&self, a: &[Integer], points: &[Integer]) -> Vec<Integer> {
        let mut values = vec![Integer::default(); points.len()];
        // SAFETY: a polynomial of this context, and two arrays of initialised integers of the stated length.
        unsafe {
            fmpz_mod_poly_evaluate_fmpz_vec(
                values.as_mut_ptr().cast(),
                &view(a),
                points.as_ptr().cast(),
                points.len() as slong,
                &self.raw,
            );
        }
        values
    }

    /// For a square-free polynomial of positive degree, the product of its linear factors: its gcd with T^p − T.
    pub(crate) fn split_part(&self, a: &[Integer]) -> Vec<Integer> {
        assert!(a.len() > 1);
        let variable = self.remainder(&[0.into(), 1.into()], a);
        let in_words = self
            .in_words(&variable, a, |prime, base, a| univariate::power_modulo(prime, base, prime.get(), a));
        let power = in_words.unwrap_or_else(|| {
            // SAFETY: polynomials of this context, a positive exponent, and a modulus of positive degree.
            self.written_by(|power| unsafe {
                fmpz_mod_poly_powmod_fmpz_binexp(power, &view(&variable), &self.prime.0, &view(a), &self.raw);
            })
        });
        self.gcd(a, &self.add(&power, &self.scaled(&variable, &(-1).into())))
    }

    /// The coprime, square-free and monic polynomials whose powers make up one that is not zero, with their exponents.
    pub(crate) fn square_free_powers(&self, a: &[Integer]) -> Vec<(Vec<Integer>, u64)> {
        assert!(!a.is_empty());
        let mut raw = fmpz_mod_poly_factor_struct::default();
        // SAFETY: a nonzero polynomial of this context. `raw` is initialised, filled, read below its length, and cleared.
        unsafe {
            let monic = self.written_by(|monic| fmpz_mod_poly_make_monic(monic, &view(a), &self.raw));
            fmpz_mod_poly_factor_init(&mut raw, &self.raw);
            fmpz_mod_poly_factor_squarefree(&mut raw, &view(&monic), &self.raw);
            let power =
                |i| (copied((*raw.poly.add(i)).coeffs, (*raw.poly.add(i)).length), *raw.exp.add(i) as u64);
            let powers = (0..raw.num as usize).map(power).collect();
            fmpz_mod_poly_factor_clear(&mut raw, &self.raw);
            powers
        }
    }
}

impl Drop for ModularUnivariate {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fmpz_mod_ctx_clear(&mut self.raw) };
    }
}
