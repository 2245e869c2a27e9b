//! A Gröbner basis, by Faugère's "A new efficient algorithm for computing Gröbner bases (F4)".

use itertools::Itertools;

use super::basis::Basis;
use super::ideal::Ideal;
use super::macaulay::Macaulay;
use super::monomials::{Monomial, Monomials};
use super::pairs::{Pairs, Selection};
use super::preprocessing::Preprocessing;
use super::trace::{Addition, F4Trace, Tracing};
use crate::error::Result;
use crate::field::Field;
use crate::linear::Echelon;
use crate::run::Budget;

/// A Gröbner basis for a graded order, by default the reverse lexicographic one. It is minimal, but not reduced.
pub(crate) struct Groebner<E> {
    pub(crate) basis: Basis,
    pub(crate) coefficients: Vec<E>,
    /// A bound on the multiply-adds that it took.
    pub(crate) work: f64,
}

impl<E: Clone> Groebner<E> {
    pub(crate) fn new<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        budget: Budget<'_>,
    ) -> Result<Self> {
        let (groebner, _) = Self::learn(field, ideal, Tracing::Off, budget)?;
        Ok(groebner)
    }

    /// With the useful part of the computation, which is empty unless `tracing` is on.
    pub(crate) fn learn<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Self, F4Trace)> {
        Self::in_order(field, ideal, Monomials::new(ideal.variables), tracing, budget)
    }

    /// For the order of this empty table of `monomials`.
    pub(super) fn in_order<F: Field<Element = E>>(
        field: &F,
        ideal: &Ideal<E>,
        monomials: Monomials,
        tracing: Tracing,
        budget: Budget<'_>,
    ) -> Result<(Self, F4Trace)> {
        let basis = Basis::of_generators(ideal, monomials)?;
        let mut trace = F4Trace::default();
        let mut pairs = Pairs::new(&basis);
        let mut groebner = Self { basis, coefficients: ideal.coefficients().cloned().collect(), work: 0.0 };
        budget.options.log_route("the quotient by F4");
        let stage = budget.options.stage("finding a Gröbner basis", 1);

        while !groebner.basis.is_whole_ring()
            && let Some(selection) = pairs.select(&groebner.basis)
        {
            stage.advance(0)?;
            let numbers = groebner.coefficients.len() * field.element_bytes();
            let budget = budget.holding(numbers + pairs.bytes() + trace.bytes())?;

            let (matrix, free) = preprocess(&mut groebner.basis, selection, budget)?;
            groebner.work += matrix.work() as f64;
            let budget = budget.holding(groebner.basis.bytes() + matrix.bytes())?;
            let (echelon, useful) = matrix.echelon_form(field, &groebner.coefficients, budget)?;
            budget.options.spend(pairs.work_of_adding(&groebner.basis, echelon.rank()))?;
            let additions = groebner.add(&echelon, &free, &mut pairs)?;
            if tracing == Tracing::On && !useful.is_empty() {
                trace.push(matrix.restricted_to(&useful), additions);
            }
        }
        Ok((groebner, trace))
    }

    /// Adds the rows as polynomials. The larger go first, so that a leading monomial is never divisible
    /// by that of a polynomial before it.
    fn add<F: Field<Element = E>>(
        &mut self,
        echelon: &Echelon<'_, F>,
        free: &[Monomial],
        pairs: &mut Pairs,
    ) -> Result<Vec<Addition>> {
        let mut additions = Vec::new();
        for row in (0..echelon.rank()).sorted_by_key(|&row| echelon.pivots()[row]) {
            let entries = echelon.row(row);
            let nonzero = entries.iter().positions(|entry| !F::is_zero(entry));
            let columns = nonzero.map(|column| column as u32).collect_vec();
            self.coefficients.extend(columns.iter().map(|&column| entries[column as usize].clone()));
            let new = self.basis.push(columns.iter().map(|&column| free[column as usize]));
            pairs.update(&mut self.basis, new)?;
            additions.push(Addition { row, columns });
        }
        Ok(additions)
    }

    /// Whether the ideal has a root over the algebraic closure.
    pub(crate) fn has_roots(&self) -> bool {
        !self.basis.is_whole_ring()
    }
}

fn preprocess(
    basis: &mut Basis,
    selection: Selection,
    budget: Budget<'_>,
) -> Result<(Macaulay, Vec<Monomial>)> {
    // Rows with neighbouring leading monomials need much the same reducers, so they share a block.
    let mut pairs = selection.pairs;
    pairs.sort_by(|a, b| basis.monomials.compare(a.lcm, b.lcm));

    let mut preprocessing = Preprocessing::new(basis, budget);
    for generator in selection.generators {
        preprocessing.add_row(generator, Monomials::ONE)?;
    }
    for pairs in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
        let polynomials =
            pairs.iter().flat_map(|pair| pair.polynomials).sorted_unstable().dedup().collect_vec();
        preprocessing.add_pairs(pairs[0].lcm, &polynomials)?;
    }
    preprocessing.finish()
}
