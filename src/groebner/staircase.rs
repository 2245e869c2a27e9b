//! The standard monomials: those that no leading monomial divides. They are a basis of the quotient.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::basis::Basis;
use super::monomials::{Monomial, Monomials};
use crate::error::Result;
use crate::run::Budget;

/// What a standard monomial takes beside its place in the table of monomials.
const BYTES_FOR_EACH: usize = 64;

/// Some standard monomials, beginning with 1. Unless they are [given](Self::of), they are in ascending
/// order, and have all their divisors among them.
pub(crate) struct Staircase {
    pub(crate) monomials: Vec<Monomial>,
    indices: FxHashMap<Monomial, usize>,
}

/// How an element of a basis arises: as an earlier one times a variable.
#[derive(Clone, Copy)]
pub(crate) struct Descent {
    pub(crate) parent: usize,
    pub(crate) variable: usize,
}

impl Basis {
    pub(super) fn leading_exponents(&self) -> impl Iterator<Item = &[u32]> {
        self.minimal.iter().map(|&(_, leading)| self.monomials.exponents(leading))
    }

    /// The variables of which no power is a leading monomial. The roots are finitely many exactly if
    /// there is none.
    pub(crate) fn unbounded_variables(&self) -> Vec<usize> {
        let is_power_of = |variable: usize, exponents: &[u32]| {
            exponents.iter().enumerate().all(|(index, &exponent)| index == variable || exponent == 0)
        };
        let is_bounded =
            |variable: usize| self.leading_exponents().any(|leading| is_power_of(variable, leading));
        (0..self.monomials.variables()).filter(|&variable| !is_bounded(variable)).collect()
    }

    /// The largest degree of a standard monomial that every variable takes out of the staircase.
    pub(crate) fn socle_degree(&mut self, budget: Budget<'_>) -> Result<Option<u64>> {
        // Such a monomial has each exponent below the largest in a leading monomial.
        let largest =
            |variable: usize| self.leading_exponents().map(|leading| leading[variable]).max().unwrap_or(0);
        let bounds = (0..self.monomials.variables()).map(largest).collect_vec();
        let is_inside =
            |exponents: &[u32]| exponents.iter().zip(&bounds).all(|(exponent, bound)| exponent < bound);
        let candidates = Staircase::within(self, is_inside, budget)?;

        for &monomial in candidates.monomials.iter().rev() {
            let mut leaves = |variable: usize| {
                let variable = self.monomials.variable(variable);
                let multiple = self.monomials.product(monomial, variable);
                !self.is_standard(multiple)
            };
            if (0..bounds.len()).all(&mut leaves) {
                return Ok(Some(self.monomials.degree(monomial)));
            }
        }
        Ok(None)
    }
}

impl Staircase {
    /// All standard monomials, which must be finitely many.
    pub(crate) fn whole(basis: &mut Basis, budget: Budget<'_>) -> Result<Self> {
        Self::within(basis, |_| true, budget)
    }

    pub(crate) fn up_to_degree(basis: &mut Basis, degree: u64, budget: Budget<'_>) -> Result<Self> {
        Self::within(
            basis,
            |exponents| exponents.iter().map(|&e| u64::from(e)).sum::<u64>() <= degree,
            budget,
        )
    }

    /// The test must pass on the divisors of whatever passes it.
    fn within(basis: &mut Basis, is_inside: impl Fn(&[u32]) -> bool, budget: Budget<'_>) -> Result<Self> {
        let variables =
            (0..basis.monomials.variables()).map(|index| basis.monomials.variable(index)).collect_vec();
        let mut monomials = Vec::new();
        // A monomial is reached once, by multiplying its variables in ascending order.
        let mut open = vec![(Monomials::ONE, 0)];
        while let Some((monomial, first_variable)) = open.pop() {
            if !is_inside(basis.monomials.exponents(monomial)) || !basis.is_standard(monomial) {
                continue;
            }
            monomials.push(monomial);
            budget.options.limits.check_quotient(monomials.len())?;
            budget.holding(basis.bytes() + monomials.len() * BYTES_FOR_EACH)?;
            for (index, &variable) in variables.iter().enumerate().skip(first_variable) {
                open.push((basis.monomials.product(monomial, variable), index));
            }
        }
        monomials.sort_unstable_by(|&a, &b| basis.monomials.compare(a, b));
        Ok(Self::of(monomials))
    }

    pub(crate) fn of(monomials: Vec<Monomial>) -> Self {
        let indices = monomials.iter().copied().zip(0..).collect();
        Self { monomials, indices }
    }

    pub(crate) fn len(&self) -> usize {
        self.monomials.len()
    }

    pub(super) fn index_of(&self, monomial: Monomial) -> Option<usize> {
        self.indices.get(&monomial).copied()
    }

    /// The descent of each monomial but the first, which is 1.
    pub(crate) fn descents(&self, table: &mut Monomials) -> Vec<Descent> {
        let descent = |&monomial: &Monomial| {
            let variable = table.exponents(monomial).iter().rposition(|&exponent| exponent > 0)?;
            let divisor = table.variable(variable);
            Some(Descent { parent: self.index_of(table.quotient(monomial, divisor))?, variable })
        };
        self.monomials.iter().filter_map(descent).collect()
    }
}
