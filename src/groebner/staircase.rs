//! The standard monomials: those that no leading monomial divides. They are a basis of the quotient.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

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

    /// Whether each root is seen to lie on a line of roots, or at least on a curve, given that they are infinitely many.
    pub(crate) fn is_a_cone_or_a_cylinder(&self) -> bool {
        let is_homogeneous = |&(polynomial, _): &(usize, Monomial)| {
            self.support(polynomial).iter().map(|&term| self.monomials.degree(term)).all_equal()
        };
        // The quotient is a free module over a variable that no leading monomial has.
        let is_absent = |variable: usize| self.leading_exponents().all(|leading| leading[variable] == 0);
        self.minimal.iter().all(is_homogeneous) || (0..self.monomials.variables()).any(is_absent)
    }

    /// The standard monomials that a power of the last variable takes out of the staircase. `None` if they are infinitely
    /// many.
    pub(crate) fn killed_by_the_last(&mut self, budget: Budget<'_>) -> Result<Option<Vec<Monomial>>> {
        let last = self.monomials.variables() - 1;
        let with_the_last = self.leading_exponents().filter(|leading| leading[last] > 0);
        let seeds = with_the_last.map(|leading| [&leading[..last], &[0]].concat()).collect_vec();
        for seed in &seeds {
            budget.check_cancelled()?;
            let exceeding =
                |leading: &[u32]| (0..=last).filter(|&own| leading[own] > seed[own]).exactly_one().ok();
            if self.leading_exponents().filter_map(exceeding).unique().count() <= last {
                return Ok(None);
            }
        }

        let variables = (0..=last).map(|index| self.monomials.variable(index)).collect_vec();
        let seeds = seeds.iter().map(|seed| self.monomials.insert(seed)).try_collect()?;
        let multiples = |basis: &mut Self, monomial: Monomial| {
            let products =
                variables.iter().map(|&variable| basis.monomials.product(monomial, variable)).collect_vec();
            products.into_iter().filter(|&product| basis.is_standard(product)).collect()
        };
        self.closure(seeds, multiples, budget).map(Some)
    }

    /// All that the `neighbours` lead to from these monomials, in ascending order.
    fn closure(
        &mut self,
        mut open: Vec<Monomial>,
        neighbours: impl Fn(&mut Self, Monomial) -> Vec<Monomial>,
        budget: Budget<'_>,
    ) -> Result<Vec<Monomial>> {
        let mut found = FxHashSet::default();
        while let Some(monomial) = open.pop() {
            if found.insert(monomial) {
                budget.options.limits.check_quotient(found.len())?;
                budget.holding(self.bytes() + found.len() * BYTES_FOR_EACH)?;
                open.extend(neighbours(self, monomial));
            }
        }
        Ok(found.into_iter().sorted_unstable_by(|&a, &b| self.monomials.compare(a, b)).collect())
    }
}

impl Staircase {
    /// These standard monomials, and all their divisors.
    pub(crate) fn with_divisors(
        basis: &mut Basis,
        monomials: Vec<Monomial>,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let divisors = |basis: &mut Basis, monomial: Monomial| {
            let table = &mut basis.monomials;
            let occurring =
                table.exponents(monomial).iter().positions(|&exponent| exponent > 0).collect_vec();
            let variables = occurring.into_iter().map(|index| table.variable(index)).collect_vec();
            variables.into_iter().map(|variable| table.quotient(monomial, variable)).collect()
        };
        basis.closure(monomials, divisors, budget).map(Self::of)
    }

    /// All standard monomials, which must be finitely many.
    pub(crate) fn whole(basis: &mut Basis, budget: Budget<'_>) -> Result<Self> {
        let variables =
            (0..basis.monomials.variables()).map(|index| basis.monomials.variable(index)).collect_vec();
        let mut monomials = Vec::new();
        // A monomial is reached once, by multiplying its variables in ascending order.
        let mut open = vec![(Monomials::ONE, 0)];
        while let Some((monomial, first_variable)) = open.pop() {
            if !basis.is_standard(monomial) {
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

    pub(crate) fn index_of(&self, monomial: Monomial) -> Option<usize> {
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
