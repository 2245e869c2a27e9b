//! Polynomials in one variable over a [`Field`], from the constant term up and without leading zeros.
//!
//! The algorithms are the quadratic ones: they run in the vector lanes, and beside the linear algebra
//! they take little time.

use std::ops::Range;

use super::{Field, Rows};
use crate::error::Result;
use crate::run::Budget;

/// The ring of polynomials over a field.
pub(crate) struct Univariate<'a, F> {
    field: &'a F,
    budget: Budget<'a>,
}

/// A square-free monic polynomial, and its exponent in a product.
pub(crate) struct Power<E> {
    pub(crate) base: Vec<E>,
    pub(crate) exponent: u64,
}

/// A fraction of polynomials.
pub(crate) struct Ratio<E> {
    pub(crate) numerator: Vec<E>,
    pub(crate) denominator: Vec<E>,
}

impl<'a, E: Clone + Default, F: Field<Element = E>> Univariate<'a, F> {
    pub(crate) fn new(field: &'a F, budget: Budget<'a>) -> Self {
        Self { field, budget }
    }

    pub(crate) fn trimmed(&self, mut f: Vec<E>) -> Vec<E> {
        while f.pop_if(|last| F::is_zero(last)).is_some() {}
        f
    }

    pub(crate) fn one(&self) -> Vec<E> {
        vec![self.field.one().clone()]
    }

    pub(crate) fn monic(&self, f: &[E]) -> Vec<E> {
        f.last().map_or_else(Vec::new, |leading| self.field.scaled(f, &self.field.invert(leading)))
    }

    pub(crate) fn derivative(&self, f: &[E]) -> Vec<E> {
        let term = |(k, c): (u64, &E)| self.field.mul(c, &self.field.integer(&k.into()));
        self.trimmed((0..).zip(f).skip(1).map(term).collect())
    }

    /// Adds the coefficients of f·g from that of T^`first` on to `out`.
    pub(crate) fn add_product(&self, out: &mut [E], first: usize, f: &[E], g: &[E]) {
        let (short, long) = if f.len() <= g.len() { (f, g) } else { (g, f) };
        if short.is_empty() {
            return;
        }
        let descending: Vec<E> = short.iter().rev().cloned().collect();
        let overhang = short.len() - 1;
        let end = (first + out.len()).min(overhang + long.len());
        if overhang >= F::BLOCK {
            return self.add_long_product(&mut out[..end.saturating_sub(first)], first, &descending, long);
        }

        // In the middle all of the short factor meets the long one, in windows that move up by one.
        let middle = first.max(overhang)..end.min(long.len());
        if !middle.is_empty() {
            let windows = Rows { entries: &long[middle.start - overhang..], stride: 1 };
            self.field.multiply_add(
                &mut out[middle.start - first..middle.end - first],
                1,
                &descending,
                windows,
            );
        }
        for k in (first..end.min(overhang)).chain(first.max(long.len())..end) {
            let weights = &descending[overhang.saturating_sub(k)..];
            out[k - first] = self.field.dot(&out[k - first], weights, &long[k.saturating_sub(overhang)..]);
        }
    }

    /// The same for a short factor of at least a block, given from its leading coefficient down. With zeros around the
    /// long one, each block of coefficients is a sum of windows.
    fn add_long_product(&self, out: &mut [E], first: usize, descending: &[E], long: &[E]) {
        let overhang = descending.len() - 1;
        let padded = [&F::zeros(overhang), long, &F::zeros(F::BLOCK)].concat();
        for (power, block) in (first..).step_by(F::BLOCK).zip(out.chunks_mut(F::BLOCK)) {
            // The other windows have only zeros.
            let from = overhang.saturating_sub(power + block.len() - 1);
            let to = descending.len().min(overhang + long.len() - power);
            let windows = Rows { entries: &padded[power + from..], stride: 1 };
            self.field.multiply_add(block, 1, &descending[from..to], windows);
        }
    }

    /// The coefficients of Σ f·g for these powers of T. Leading zeros are dropped.
    pub(crate) fn sum_of_products(&self, powers: Range<usize>, pairs: &[(&[E], &[E])]) -> Vec<E> {
        let length = pairs.iter().map(|(f, g)| (f.len() + g.len()).saturating_sub(1)).max().unwrap_or(0);
        let mut sum = F::zeros(length.min(powers.end).saturating_sub(powers.start));
        for (f, g) in pairs {
            self.add_product(&mut sum, powers.start, f, g);
        }
        self.trimmed(sum)
    }

    pub(crate) fn mul(&self, f: &[E], g: &[E]) -> Vec<E> {
        self.sum_of_products(0..usize::MAX, &[(f, g)])
    }

    /// Minus the quotient of f by g, which is not zero.
    fn negated_quotient(&self, f: &[E], g: &[E]) -> Vec<E> {
        let degree = g.len() - 1;
        let length = f.len().saturating_sub(degree);
        if length == 0 {
            return Vec::new();
        }
        let factor = self.field.neg(&self.field.invert(&g[degree]));
        let descending: Vec<E> = g.iter().rev().skip(1).take(length).cloned().collect();
        let mut quotient = F::zeros(length);
        for k in (0..length).rev() {
            let leading = self.field.dot(&f[k + degree], &quotient[k + 1..], &descending);
            quotient[k] = self.field.mul(&leading, &factor);
        }
        quotient
    }

    /// f + q·g, where q is the negated quotient.
    fn rest(&self, mut f: Vec<E>, negated_quotient: &[E], g: &[E]) -> Vec<E> {
        f.truncate(g.len() - 1);
        self.add_product(&mut f, 0, negated_quotient, g);
        self.trimmed(f)
    }

    pub(crate) fn quotient(&self, f: &[E], g: &[E]) -> Vec<E> {
        self.field.scaled(&self.negated_quotient(f, g), self.field.minus_one())
    }

    pub(crate) fn remainder(&self, f: Vec<E>, g: &[E]) -> Vec<E> {
        let negated_quotient = self.negated_quotient(&f, g);
        self.rest(f, &negated_quotient, g)
    }

    pub(crate) fn mul_modulo(&self, f: &[E], g: &[E], modulus: &[E]) -> Vec<E> {
        self.remainder(self.mul(f, g), modulus)
    }

    /// The monic greatest common divisor.
    pub(crate) fn gcd(&self, f: &[E], g: &[E]) -> Result<Vec<E>> {
        let mut older = f.to_vec();
        let mut newer = g.to_vec();
        while !newer.is_empty() {
            self.budget.check_cancelled()?;
            older = self.remainder(older, &newer);
            std::mem::swap(&mut older, &mut newer);
        }
        Ok(self.monic(&older))
    }

    /// The fraction that equals f modulo a polynomial of positive degree, from Euclid's algorithm. That stops
    /// once `is_found` accepts the lengths of the last two remainders, which it must if the last is zero.
    pub(crate) fn fraction(
        &self,
        f: &[E],
        modulus: &[E],
        is_found: impl Fn(usize, usize) -> bool,
    ) -> Result<Ratio<E>> {
        // Each remainder is its cofactor times f.
        let mut remainders = [modulus.to_vec(), self.remainder(f.to_vec(), modulus)];
        let mut cofactors = [Vec::new(), self.one()];
        while !is_found(remainders[0].len(), remainders[1].len()) {
            self.budget.check_cancelled()?;
            let [older, newer] = remainders;
            let negated_quotient = self.negated_quotient(&older, &newer);
            let rest = self.rest(older, &negated_quotient, &newer);
            remainders = [newer, rest];

            let [mut older, newer] = cofactors;
            older.resize(negated_quotient.len() + newer.len() - 1, E::default());
            self.add_product(&mut older, 0, &negated_quotient, &newer);
            cofactors = [newer, older];
        }
        let [_, numerator] = remainders;
        let [_, denominator] = cofactors;
        Ok(Ratio { numerator, denominator })
    }

    /// The inverse of f modulo a polynomial of positive degree, if they are coprime.
    pub(crate) fn inverse_modulo(&self, f: &[E], modulus: &[E]) -> Result<Option<Vec<E>>> {
        let Ratio { numerator, denominator } = self.fraction(f, modulus, |_, length| length <= 1)?;
        Ok(numerator.first().map(|constant| self.field.scaled(&denominator, &self.field.invert(constant))))
    }

    pub(crate) fn value(&self, f: &[E], at: &E) -> E {
        f.iter().rev().fold(E::default(), |value, c| self.field.sum(c, [(&value, at)].into_iter()))
    }

    /// The monic polynomial with these roots.
    pub(crate) fn with_roots(&self, roots: &[E]) -> Vec<E> {
        match roots {
            [] => self.one(),
            [root] => vec![self.field.neg(root), self.field.one().clone()],
            _ => {
                let (some, others) = roots.split_at(roots.len() / 2);
                self.mul(&self.with_roots(some), &self.with_roots(others))
            }
        }
    }

    /// A monic polynomial as a product of powers of coprime square-free ones, by ascending exponent.
    pub(crate) fn square_free_powers(&self, f: &[E]) -> Result<Vec<Power<E>>> {
        let mut powers = Vec::new();
        let mut repeated = self.gcd(f, &self.derivative(f))?;
        // Musser's algorithm. `reaching` has the factors whose exponent is at least the current one.
        let mut reaching = self.quotient(f, &repeated);
        let mut exponent = 1;
        while reaching.len() > 1 {
            let exceeding = self.gcd(&repeated, &reaching)?;
            if exceeding.len() < reaching.len() {
                powers.push(Power { base: self.quotient(&reaching, &exceeding), exponent });
            }
            repeated = self.quotient(&repeated, &exceeding);
            reaching = exceeding;
            exponent += 1;
        }

        // The derivative does not see exponents that the characteristic divides.
        if let Some(p) = self.field.small_characteristic().filter(|&p| p < repeated.len()) {
            let root: Vec<E> = repeated.iter().step_by(p).map(|c| self.field.frobenius_root(c)).collect();
            for Power { base, exponent } in self.square_free_powers(&root)? {
                powers.push(Power { base, exponent: exponent * p as u64 });
            }
            powers.sort_by_key(|power| power.exponent);
        }
        Ok(powers)
    }

    /// As [`square_free_part`](Self::square_free_part), but an exponent keeps its power of the characteristic
    /// p. A p-th root would take it out of the coefficients, which would no longer be rational in the parameters.
    pub(crate) fn rational_radical(&self, f: &[E]) -> Result<Vec<E>> {
        let mut product = self.one();
        for Power { base, exponent } in self.square_free_powers(f)? {
            for _ in 0..self.power_of_the_characteristic_in(exponent) {
                product = self.mul(&product, &base);
            }
        }
        Ok(product)
    }

    /// The highest one that divides the `exponent`.
    fn power_of_the_characteristic_in(&self, exponent: u64) -> u64 {
        let Some(p) = self.field.small_characteristic() else { return 1 };
        let mut power = 1;
        while (exponent / power).is_multiple_of(p as u64) {
            power *= p as u64;
        }
        power
    }

    /// The product of the distinct irreducible factors of a monic polynomial.
    pub(crate) fn square_free_part(&self, f: &[E]) -> Result<Vec<E>> {
        let powers = self.square_free_powers(f)?;
        Ok(powers.iter().fold(self.one(), |product, power| self.mul(&product, &power.base)))
    }
}
