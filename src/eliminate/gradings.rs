//! Weights that make all equations homogeneous. The eliminant is then homogeneous too, so for each grading
//! one parameter can be set to 1, and its exponents restored afterwards.

use itertools::Itertools;

use crate::algebra::{Integer, Lattice, Matrix, Polynomial};
use crate::error::{Error, Result};
use crate::field::SparsePolynomial;
use crate::geometry::difference;
use crate::split::Locus;

/// One grading of the parameters, in which no other fixed parameter has weight.
struct Grading {
    /// The symbol that is set to 1, and its weight, which is positive.
    fixed: usize,
    weight: Integer,
    /// Those of the free parameters.
    weights: Vec<Integer>,
}

impl Grading {
    /// For each term, the exponent of the fixed symbol that raises it to the highest degree of all.
    fn exponents(&self, terms: &SparsePolynomial<Integer>) -> Result<Vec<u64>> {
        let degree = |(_, exponents): &(Integer, Vec<u32>)| {
            Integer::dot(&self.weights, &exponents.iter().map(|&e| e.into()).collect_vec())
        };
        let degrees = terms.iter().map(degree).collect_vec();
        let highest = degrees.iter().max().cloned().unwrap_or_default();
        let exponent = |degree: &Integer| {
            let missing = &highest - degree;
            let is_multiple = missing.modulo(&self.weight).is_zero();
            match missing.div_floor(&self.weight).to_u64() {
                Some(exponent) if is_multiple && exponent <= Polynomial::LARGEST_EXPONENT => Ok(exponent),
                _ => Err(Error::SpecialPoint),
            }
        };
        degrees.iter().map(exponent).collect()
    }
}

/// The lattice that the differences of exponents within each polynomial generate, in these symbols.
fn exponent_differences(projection: &Locus, symbols: &[usize]) -> Result<Lattice> {
    let point = |exponents: Vec<u64>| symbols.iter().map(|&symbol| exponents[symbol] as i64).collect_vec();
    let mut differences = Vec::new();
    for polynomial in projection.polynomials.iter().chain(&projection.excluded) {
        let points = polynomial.terms().map(|(_, exponents)| point(exponents));
        for (a, b) in points.tuple_windows() {
            differences.push(difference(&a, &b));
        }
    }
    Lattice::generated_by(symbols.len(), differences)
}

pub(super) struct Gradings {
    gradings: Vec<Grading>,
    /// The symbols of the parameters that stay.
    pub(super) free: Vec<usize>,
}

impl Gradings {
    pub(super) fn of(projection: &Locus) -> Result<Self> {
        let parameters = projection.parameters();
        let symbols = [&parameters[..], &projection.unknowns].concat();
        let differences = exponent_differences(projection, &symbols)?;
        let weights = Lattice::orthogonal_to(symbols.len(), differences.basis())?;
        let echelon = Matrix::from_rows(symbols.len(), weights.basis()).echelon_form();

        let pivots = echelon.pivots();
        let free = (0..parameters.len()).filter(|column| !pivots.contains(column)).collect_vec();
        let grading = |(row, &pivot): (&[Integer], &usize)| {
            let sign = Integer::from(row[pivot].signum());
            let weights = free.iter().map(|&column| &row[column] * &sign).collect();
            Some(Grading { fixed: *parameters.get(pivot)?, weight: row[pivot].abs(), weights })
        };
        let gradings = echelon.rows().zip(&pivots).filter_map(grading).collect();
        Ok(Self { gradings, free: free.iter().map(|&column| parameters[column]).collect() })
    }

    /// The symbols that are set to 1.
    pub(super) fn fixed(&self) -> impl Iterator<Item = usize> {
        self.gradings.iter().map(|grading| grading.fixed)
    }

    /// The homogeneous polynomial that has these terms in the free parameters, and no fixed one as a factor.
    pub(super) fn restored(
        &self,
        terms: &SparsePolynomial<Integer>,
        projection: &Locus,
    ) -> Result<Polynomial> {
        let columns: Vec<_> = self.gradings.iter().map(|grading| grading.exponents(terms)).try_collect()?;
        let term = |(index, (coefficient, own)): (usize, &(Integer, Vec<u32>))| {
            let mut exponents = vec![0; projection.ring.variable_count()];
            for (&symbol, &exponent) in self.free.iter().zip(own) {
                exponents[symbol] = exponent.into();
            }
            for (symbol, column) in self.fixed().zip(&columns) {
                exponents[symbol] = column[index];
            }
            (coefficient.clone(), exponents)
        };
        Ok(Polynomial::from_terms(&projection.ring, terms.iter().enumerate().map(term)))
    }
}
