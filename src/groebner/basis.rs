//! Polynomials, with their monomials apart from their coefficients, so that one [`Basis`] serves
//! for many primes.

use std::ops::Range;

use itertools::Itertools;

use super::ideal::Ideal;
use super::monomials::{Monomial, Monomials};
use crate::error::Result;

/// The monomials of the generators of an ideal, and of all that F4 has added to them.
///
/// The coefficients are kept elsewhere, in one list beside `terms`. A polynomial that was added has its
/// leading term first, with coefficient −1: it reads as the rule that replaces this term by the others.
pub(crate) struct Basis {
    pub(crate) monomials: Monomials,
    pub(super) terms: Vec<Monomial>,
    /// The terms of each polynomial.
    pub(super) polynomials: Vec<Range<usize>>,
    /// The added polynomials whose leading monomials no later one divides, each with that monomial.
    pub(super) minimal: Vec<(usize, Monomial)>,
}

impl Basis {
    pub(super) fn of_generators<C>(ideal: &Ideal<C>, monomials: Monomials) -> Result<Self> {
        let mut basis = Self { monomials, terms: Vec::new(), polynomials: Vec::new(), minimal: Vec::new() };
        for terms in &ideal.generators {
            let support: Vec<Monomial> =
                terms.iter().map(|(_, exponents)| basis.monomials.insert(exponents)).try_collect()?;
            basis.push(support);
        }
        Ok(basis)
    }

    /// Takes so many first generators as the minimal polynomials. They must have the form of those that are added.
    pub(super) fn accept(&mut self, count: usize) {
        self.minimal = (0..count).map(|index| (index, self.leading(index))).collect();
    }

    /// Appends a polynomial, and returns its index.
    pub(crate) fn push(&mut self, support: impl IntoIterator<Item = Monomial>) -> usize {
        let start = self.terms.len();
        self.terms.extend(support);
        self.polynomials.push(start..self.terms.len());
        self.polynomials.len() - 1
    }

    pub(super) fn support(&self, polynomial: usize) -> &[Monomial] {
        &self.terms[self.polynomials[polynomial].clone()]
    }

    pub(super) fn leading(&self, polynomial: usize) -> Monomial {
        self.support(polynomial)[0]
    }

    /// That of a polynomial that was added.
    pub(super) fn degree(&self, polynomial: usize) -> u64 {
        self.monomials.degree(self.leading(polynomial))
    }

    pub(crate) fn is_standard(&self, monomial: Monomial) -> bool {
        !self.minimal.iter().any(|&(_, leading)| self.monomials.divides(leading, monomial))
    }

    /// Whether 1 is in the ideal.
    pub(super) fn is_whole_ring(&self) -> bool {
        self.minimal.iter().any(|(_, leading)| *leading == Monomials::ONE)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.monomials.bytes() + size_of_val(&self.terms[..])
    }
}

/// The minimal polynomials of a basis from the shortest up, each with the divisor bits of its leading monomial.
pub(super) struct Reducers(Vec<(u64, usize)>);

impl Reducers {
    pub(super) fn new(basis: &Basis) -> Self {
        let ascending =
            basis.minimal.iter().sorted_by_key(|&&(polynomial, _)| basis.support(polynomial).len());
        Self(
            ascending
                .map(|&(polynomial, leading)| (basis.monomials.divisor_bits(leading), polynomial))
                .collect(),
        )
    }

    /// The shortest polynomial that reduces this monomial.
    pub(super) fn of(&self, basis: &Basis, monomial: Monomial) -> Option<usize> {
        let lacking = !basis.monomials.divisor_bits(monomial);
        let mut candidates =
            self.0.iter().filter(|(bits, _)| bits & lacking == 0).map(|&(_, polynomial)| polynomial);
        candidates.find(|&polynomial| basis.monomials.divides(basis.leading(polynomial), monomial))
    }
}
