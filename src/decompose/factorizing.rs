//! Polynomials of a Gröbner basis that factor. They split an ideal at little cost: Gräbe, "On factorized Gröbner bases".

use itertools::Itertools;

use super::exact::{ExactIdeal, polynomial_of};
use crate::algebra::Ring;
use crate::error::Result;
use crate::run::Options;
use crate::split::Factors;

/// Only the shortest polynomials are tried, since long ones seldom factor and take long to show it.
const MOST_TRIED: usize = 60;
const MOST_TERMS: usize = 400;

impl ExactIdeal {
    /// The factors of the first polynomial that has proper ones. A variable as a factor is seen at once, so those come first.
    pub(super) fn factors_of_a_member(&self, options: &Options) -> Result<Option<Factors>> {
        let basis = self.residues();
        let variables = (0..self.ring.variable_count()).collect_vec();
        let has_a_variable =
            |index: usize| variables.iter().any(|&own| basis[index].iter().all(|term| term.1[own] > 0));
        let candidates = self
            .nonlinear_members()
            .sorted_by_cached_key(|&index| (!has_a_variable(index), basis[index].len()));

        // What factors over the rationals does so modulo the prime too.
        let modular = Ring::new(self.ring.variables().to_vec(), Some(self.prime().clone()));
        for index in candidates
            .filter(|&index| basis[index].len() <= MOST_TERMS || has_a_variable(index))
            .take(MOST_TRIED)
        {
            if Factors::of(&polynomial_of(&basis[index], &variables, &modular), options)?.is_proper() {
                let factors = Factors::of(&self.basis_element(index, options)?, options)?;
                if factors.is_proper() {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }

    /// The indices of the polynomials of the basis whose degree is above 1.
    pub(super) fn nonlinear_members(&self) -> impl Iterator<Item = usize> {
        self.leading.monomials.iter().positions(|monomial| monomial.iter().sum::<u32>() > 1)
    }
}
