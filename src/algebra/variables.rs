//! Polynomials seen through some of their variables.

use std::collections::BTreeMap;
use std::sync::Arc;

use flint3_sys::*;
use itertools::Itertools;

use super::{Integer, Polynomial, Ring, Size};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;

fn check_substituted_degree(degree: f64) -> Result<()> {
    if degree > Polynomial::LARGEST_EXPONENT as f64 {
        return Err(Error::too_large("a substitution makes an exponent beyond 31 bits"));
    }
    Ok(())
}

impl Polynomial {
    /// The polynomial with each exponent vector replaced by what `change` makes of it.
    pub(crate) fn map_exponents(&self, ring: &Arc<Ring>, change: impl Fn(Vec<u64>) -> Vec<u64>) -> Self {
        Self::collect(ring, |push| {
            for (coefficient, exponents) in self.terms() {
                push(coefficient, &change(exponents));
            }
        })
    }

    /// The same polynomial in a ring that has, by name, every variable that occurs in it.
    pub(crate) fn moved_to(&self, ring: &Arc<Ring>) -> Self {
        if self.variables() == ring.variables() {
            return self.clone().reduce_into(ring);
        }
        let sources: Vec<Option<usize>> =
            ring.variables().iter().map(|name| self.ring.index_of(name)).collect();
        for (index, degree) in self.degrees().into_iter().enumerate() {
            assert!(degree == 0 || sources.contains(&Some(index)), "the ring lacks a variable");
        }
        self.map_exponents(ring, |exponents| {
            sources.iter().map(|source| source.map_or(0, |index| exponents[index])).collect()
        })
    }

    /// The coefficient of each monomial in these variables.
    pub(crate) fn split(&self, variables: &[usize]) -> BTreeMap<Vec<u64>, Self> {
        let mut groups = BTreeMap::<Vec<u64>, Vec<_>>::new();
        for (coefficient, mut exponents) in self.terms() {
            let monomial =
                variables.iter().map(|&variable| std::mem::take(&mut exponents[variable])).collect();
            groups.entry(monomial).or_default().push((coefficient.clone(), exponents));
        }
        groups.into_iter().map(|(monomial, terms)| (monomial, Self::from_terms(&self.ring, terms))).collect()
    }

    /// The powers of one variable that occur, from the highest down, each with its coefficient.
    pub(crate) fn coefficients_in(&self, variable: usize) -> Vec<(u64, Self)> {
        assert!(variable < self.ring.variable_count());
        let mut raw = fmpz_mpoly_univar_struct::default();
        let ring = &self.ring.raw;
        // SAFETY: one of the ring's variables. `raw` is initialised, filled, read below its length, and cleared in this
        // ring. Exponents fit a word.
        unsafe {
            fmpz_mpoly_univar_init(&mut raw, ring);
            fmpz_mpoly_to_univar(&mut raw, &self.raw, variable as slong, ring);
            let mut coefficients = Vec::new();
            for index in 0..fmpz_mpoly_univar_length(&raw, ring) {
                let mut coefficient = Self::zero(&self.ring);
                fmpz_mpoly_univar_swap_term_coeff(&mut coefficient.raw, &mut raw, index, ring);
                coefficients
                    .push((fmpz_mpoly_univar_get_term_exp_si(&mut raw, index, ring) as u64, coefficient));
            }
            fmpz_mpoly_univar_clear(&mut raw, ring);
            coefficients
        }
    }

    /// The coefficient of one power of one variable.
    pub(crate) fn coefficient_of(&self, variable: usize, power: u64) -> Self {
        let found = self.coefficients_in(variable).into_iter().find(|(own, _)| *own == power);
        found.map_or_else(|| Self::zero(&self.ring), |(_, coefficient)| coefficient)
    }

    /// The variables that occur, in ascending order.
    pub(crate) fn occurring(&self) -> Vec<usize> {
        self.degrees().into_iter().positions(|degree| degree > 0).collect()
    }

    /// The same polynomial in the `ring` of these variables, which include all that occur.
    pub(crate) fn restricted_to(&self, ring: &Arc<Ring>, variables: &[usize]) -> Self {
        let mut all = vec![0; self.ring.variable_count()];
        let mut kept = vec![0; variables.len()];
        Self::collect(ring, |push| {
            for (term, coefficient) in self.coefficients().iter().enumerate() {
                self.read_exponents(term, &mut all);
                for (exponent, &variable) in kept.iter_mut().zip(variables) {
                    *exponent = all[variable];
                }
                push(coefficient, &kept);
            }
        })
    }

    pub(crate) fn involves(&self, variables: &[usize]) -> bool {
        let degrees = self.degrees();
        variables.iter().any(|&variable| degrees[variable] > 0)
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        assert!(variable < self.ring.variable_count());
        // SAFETY: two polynomials of the same ring, and one of its variables.
        Self::written_by(&self.ring, |result, ring| unsafe {
            fmpz_mpoly_derivative(result, &self.raw, variable as slong, ring)
        })
    }

    /// Puts a polynomial of `ring` in place of each variable.
    pub(crate) fn compose(&self, ring: &Arc<Ring>, images: &[Self]) -> Self {
        assert!(images.len() == self.ring.variable_count() && images.iter().all(|image| image.ring == *ring));
        let pointers: Vec<*mut fmpz_mpoly_struct> =
            images.iter().map(|image| (&raw const image.raw).cast_mut()).collect();
        // SAFETY: one polynomial of the target ring for each variable, which FLINT only reads.
        Self::written_by(ring, |result, target| unsafe {
            fmpz_mpoly_compose_fmpz_mpoly(result, &self.raw, pointers.as_ptr(), &self.ring.raw, target);
        })
    }

    /// As [`compose`](Self::compose), unless the result may be over this `limit`. There must be a variable.
    pub(crate) fn checked_compose(&self, images: &[Self], limit: Limit, limits: &Limits) -> Result<Self> {
        let (bytes, degree) = Size::of_composition(self, images);
        check_substituted_degree(degree)?;
        limits.check(limit, bytes)?;
        Ok(self.compose(images[0].ring(), images))
    }

    /// Puts `above`/`below` in place of a variable, and clears the denominator.
    pub(crate) fn substitute(
        &self,
        variable: usize,
        above: &Self,
        below: &Self,
        limits: &Limits,
    ) -> Result<Self> {
        let coefficients = self.coefficients_in(variable);
        let degree = coefficients.first().map_or(0, |(highest, _)| *highest);
        if degree == 0 {
            return Ok(self.clone());
        }
        let mut sum = Self::zero(&self.ring);
        for (up, coefficient) in coefficients {
            let down = degree - up;
            let size =
                Size::of(&coefficient).times(&Size::of_power(above, up)).times(&Size::of_power(below, down));
            check_substituted_degree(size.degree())?;
            limits.check(Limit::ResultSize, size.bytes())?;
            sum = sum.add(&coefficient.mul(&above.pow(up)).mul(&below.pow(down)));
        }
        Ok(sum)
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        self.add(&other.neg())
    }

    /// The polynomial with these coefficients, from the constant term up, in a ring with one variable.
    pub(crate) fn from_dense(ring: &Arc<Ring>, coefficients: &[Integer]) -> Self {
        let term = |(k, coefficient): (usize, &Integer)| (coefficient.clone(), [k as u64]);
        Self::from_terms(ring, coefficients.iter().enumerate().rev().map(term))
    }

    /// The coefficients in the only variable that occurs, from the constant term up.
    pub(crate) fn dense_coefficients(&self) -> Vec<Integer> {
        let mut dense = vec![Integer::default(); self.degrees().iter().sum::<u64>() as usize + 1];
        for (coefficient, exponents) in self.terms() {
            dense[exponents.iter().sum::<u64>() as usize] = coefficient.clone();
        }
        dense
    }
}
