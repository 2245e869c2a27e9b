//! FLINT's ball arithmetic: Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic".

use std::cmp::Ordering;

use flint3_sys::*;
use num_complex::Complex64;

use super::{Dyadic, Integer, Rational};

/// A centre is rounded so far below its error that the rounding does not count.
const ROUNDING_BITS: i64 = 4;

/// A complex number with a bound on its error.
pub(crate) struct Ball(pub(super) acb_struct);

impl Ball {
    /// The ball that a FLINT function writes.
    pub(super) fn written_by(write: impl FnOnce(&mut acb_struct)) -> Self {
        let mut ball = Self(acb_struct::default());
        // SAFETY: it is cleared when it is dropped.
        unsafe { acb_init(&mut ball.0) };
        write(&mut ball.0);
        ball
    }

    pub(crate) fn exact(centre: &Dyadic) -> Self {
        let exponent = Integer::from(centre.exponent);
        Self::written_by(|ball| {
            for (part, mantissa) in [(&mut ball.real, &centre.real), (&mut ball.imag, &centre.imaginary)] {
                // SAFETY: an initialised ball, and two initialised integers.
                unsafe { arb_set_fmpz_2exp(part, &mantissa.0, &exponent.0) };
            }
        })
    }

    /// Exactly. Its parts are finite.
    pub(crate) fn of_double(centre: Complex64) -> Self {
        Self::written_by(|ball| {
            for (part, value) in [(&mut ball.real, centre.re), (&mut ball.imag, centre.im)] {
                // SAFETY: an initialised ball.
                unsafe { arf_set_d(&mut part.mid, value) };
            }
        })
    }

    /// The nearest double to its centre, and a bound on the distance of its points from its centre. Either may be
    /// infinite.
    pub(crate) fn to_double(&self) -> (Complex64, f64) {
        // SAFETY: an initialised ball.
        let [(re, first), (im, second)] = [&self.0.real, &self.0.imag]
            .map(|part| unsafe { (arf_get_d(&part.mid, arf_rnd_t_ARF_RND_NEAR), mag_get_d(&part.rad)) });
        (Complex64::new(re, im), first + second)
    }

    pub(crate) fn conjugate(&self) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|conjugate| unsafe { acb_conj(conjugate, &self.0) })
    }

    /// Around a number with a relative error below 2^−`bits`. The number is less than twice its `centre`.
    pub(crate) fn around(centre: &Dyadic, bits: i64) -> Self {
        let ball = Self::exact(centre);
        if centre.is_zero() { ball } else { ball.with_error(centre.upper_order() + 1 - bits) }
    }

    /// Allows each part a further error of 2^`order`.
    pub(crate) fn with_error(mut self, order: i64) -> Self {
        for part in [&mut self.0.real, &mut self.0.imag] {
            // SAFETY: an initialised ball.
            unsafe { arb_add_error_2exp_si(part, order) };
        }
        self
    }

    /// `None` unless its relative error is below 2^−`bits`.
    pub(crate) fn centre(&self, bits: i64) -> Option<Dyadic> {
        // SAFETY: an initialised ball.
        if unsafe { acb_is_zero(&self.0) } != 0 {
            return Some(Dyadic::default());
        }
        // SAFETY: an initialised ball.
        if unsafe { acb_rel_accuracy_bits(&self.0) } <= bits {
            return None;
        }
        let parts = [&self.0.real.mid, &self.0.imag.mid];
        // SAFETY: the midpoints of a ball with some accuracy are finite.
        let order = parts.map(|part| unsafe { arf_abs_bound_lt_2exp_si(part) }).into_iter().max()?;
        Some(self.midpoint(order - bits - ROUNDING_BITS))
    }

    /// With each part rounded to a multiple of 2^`exponent`. It must be finite.
    pub(crate) fn midpoint(&self, exponent: i64) -> Dyadic {
        let [real, imaginary] = [&self.0.real.mid, &self.0.imag.mid].map(|part| {
            let mut mantissa = Integer::default();
            // SAFETY: a finite number, and an initialised integer.
            unsafe { arf_get_fmpz_fixed_si(&mut mantissa.0, part, exponent) };
            mantissa
        });
        Dyadic { real, imaginary, exponent }
    }

    pub(crate) fn without_error(&self) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|centre| unsafe { acb_get_mid(centre, &self.0) })
    }
}

/// The arithmetic of a check. Each operation rounds to so many `bits`, and adds that to the error.
impl Ball {
    pub(crate) fn integer(value: &Integer) -> Self {
        // SAFETY: an initialised ball and an initialised integer.
        Self::written_by(|ball| unsafe { acb_set_fmpz(ball, &value.0) })
    }

    pub(crate) fn rational(value: &Rational, bits: i64) -> Self {
        Self::integer(value.numerator()).over(&Self::integer(value.denominator()), bits)
    }

    pub(crate) fn pi(bits: i64) -> Self {
        // SAFETY: an initialised ball.
        Self::written_by(|pi| unsafe { arb_const_pi(&mut pi.real, bits) })
    }

    /// Its real and its imaginary part, each as a real ball.
    pub(crate) fn parts(&self) -> [Self; 2] {
        // SAFETY: initialised balls.
        [&self.0.real, &self.0.imag]
            .map(|part| Self::written_by(|own| unsafe { arb_set(&mut own.real, part) }))
    }

    /// That of its real part, if all its points agree on that and it is not 0.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        // SAFETY: an initialised ball.
        match unsafe { (arb_is_negative(&self.0.real), arb_is_positive(&self.0.real)) } {
            (0, 0) => None,
            (0, _) => Some(Ordering::Greater),
            _ => Some(Ordering::Less),
        }
    }

    /// Its real and its imaginary part are each some digits times a power of ten.
    pub(crate) fn decimal(parts: [(&Integer, i64); 2], bits: i64) -> Self {
        let mut power = Self::written_by(|_| {});
        Self::written_by(|ball| {
            for (part, (digits, exponent)) in [&mut ball.real, &mut ball.imag].into_iter().zip(parts) {
                let scale = if exponent < 0 { arb_div } else { arb_mul };
                // SAFETY: initialised balls, which FLINT lets stand for both an operand and the result.
                unsafe {
                    arb_set_fmpz(part, &digits.0);
                    if exponent != 0 {
                        arb_ui_pow_ui(&mut power.0.real, 10, exponent.unsigned_abs(), bits);
                        scale(part, part, &power.0.real, bits);
                    }
                }
            }
        })
    }

    /// Allows its real part an error of 2^−`bits` times the larger part, and the other too unless it `is_real`.
    pub(crate) fn widened(mut self, bits: i64, is_real: bool) -> Self {
        // SAFETY: an initialised ball with a finite centre, which is not zero where its order is taken.
        unsafe {
            if acb_is_zero(&self.0) == 0 {
                let order = arf_abs_bound_lt_2exp_si(&self.0.real.mid)
                    .max(arf_abs_bound_lt_2exp_si(&self.0.imag.mid));
                arb_add_error_2exp_si(&mut self.0.real, order - bits);
                if !is_real {
                    arb_add_error_2exp_si(&mut self.0.imag, order - bits);
                }
            }
        }
        self
    }

    pub(crate) fn mul(&self, other: &Self, bits: i64) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|product| unsafe { acb_mul(product, &self.0, &other.0, bits) })
    }

    /// It is the whole plane if the divisor may be zero.
    pub(crate) fn over(&self, divisor: &Self, bits: i64) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|quotient| unsafe { acb_div(quotient, &self.0, &divisor.0, bits) })
    }

    pub(crate) fn add_multiple(&mut self, factor: &Integer, other: &Self, bits: i64) {
        // SAFETY: initialised balls, and an initialised integer.
        unsafe { acb_addmul_fmpz(&mut self.0, &other.0, &factor.0, bits) }
    }

    pub(crate) fn principal_root(&self, index: u64, bits: i64) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|root| unsafe { acb_root_ui(root, &self.0, index, bits) })
    }

    pub(crate) fn sine(&self, bits: i64) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|sine| unsafe { acb_sin(sine, &self.0, bits) })
    }

    pub(crate) fn cosine(&self, bits: i64) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|cosine| unsafe { acb_cos(cosine, &self.0, bits) })
    }

    /// The solutions of a square system for all its entries in these balls, given by rows. `None` if one may be singular.
    pub(crate) fn solve(matrix: &[Self], right: &[Self], bits: i64) -> Option<Vec<Self>> {
        let size = right.len() as slong;
        assert_eq!(matrix.len(), right.len() * right.len());
        let [mut a, mut b, mut x] = [(); 3].map(|()| acb_mat_struct::default());
        // SAFETY: the three matrices are initialised with their sizes, used within those, and cleared.
        unsafe {
            acb_mat_init(&mut a, size, size);
            acb_mat_init(&mut b, size, 1);
            acb_mat_init(&mut x, size, 1);
            for (place, entry) in (0..).zip(matrix) {
                acb_set(acb_mat_entry_ptr(&mut a, place / size, place % size), &entry.0);
            }
            for (row, entry) in (0..).zip(right) {
                acb_set(acb_mat_entry_ptr(&mut b, row, 0), &entry.0);
            }
            let is_solved = acb_mat_solve(&mut x, &a, &b, bits) != 0 && acb_mat_is_finite(&x) != 0;
            let entry = |row| Self::written_by(|entry| acb_set(entry, acb_mat_entry_ptr(&mut x, row, 0)));
            let solution = (0..size).map(entry).collect();
            for matrix in [&mut a, &mut b, &mut x] {
                acb_mat_clear(matrix);
            }
            is_solved.then_some(solution)
        }
    }

    /// An exponent e such that both parts are below 2^e; `None` for 0. It must be finite.
    pub(crate) fn upper_order(&self) -> Option<i64> {
        // SAFETY: initialised balls.
        unsafe {
            if acb_is_zero(&self.0) != 0 {
                return None;
            }
            let bound =
                Self::written_by(|bound| acb_get_abs_ubound_arf(&mut bound.real.mid, &self.0, ROUNDING_BITS));
            Some(arf_abs_bound_lt_2exp_si(&bound.0.real.mid))
        }
    }

    pub(crate) fn surrounds(&self, inner: &Self) -> bool {
        // SAFETY: initialised balls.
        unsafe { acb_contains_interior(&self.0, &inner.0) != 0 }
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        // SAFETY: initialised balls.
        unsafe { acb_overlaps(&self.0, &other.0) != 0 }
    }

    pub(crate) fn may_be_real(&self) -> bool {
        // SAFETY: an initialised ball.
        unsafe { arb_contains_zero(&self.0.imag) != 0 }
    }

    pub(crate) fn contains_zero(&self) -> bool {
        // SAFETY: an initialised ball.
        unsafe { acb_contains_zero(&self.0) != 0 }
    }
}

// SAFETY: it owns its digits, and nothing changes them through a shared reference.
unsafe impl Send for Ball {}
// SAFETY: as above.
unsafe impl Sync for Ball {}

impl Clone for Ball {
    fn clone(&self) -> Self {
        // SAFETY: initialised balls.
        Self::written_by(|copy| unsafe { acb_set(copy, &self.0) })
    }
}

impl Drop for Ball {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { acb_clear(&mut self.0) };
    }
}
