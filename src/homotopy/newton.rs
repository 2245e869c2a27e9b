//! One step of Newton's method for a homotopy H(x, u), with the tangent of the path, in each lane.
//!
//! The derivatives are the toric ones, x_j·∂H/∂x_j. They are sums of the terms of H, so they need no further monomials,
//! and they do not change when an unknown is scaled.
//!
//! ```text
//! ┌───────────────┬───┬───────┐
//! │ x_j·∂H_i/∂x_j │ H │ ∂H/∂u │    n rows, and n + 2 columns
//! └───────────────┴───┴───────┘
//! ```

use itertools::Itertools;

use super::numbers::{Complex, Doubles, Real};
use crate::complex::StraightLineProgram;
use crate::run::costs;

/// A row stays the pivot unless another has an entry that is larger by this factor. Exchanges cost more than the two
/// bits that this may lose.
const GAIN_FOR_AN_EXCHANGE: f64 = 4.0;

/// The exponents of the terms of one equation.
pub(super) type Support = Vec<Vec<u32>>;

/// A number that changes along a path.
#[derive(Clone, Copy)]
pub(super) struct Moving<R, const W: usize> {
    pub(super) value: Complex<R, W>,
    /// Its derivative by the time.
    pub(super) rate: Complex<R, W>,
}

/// The terms of n equations in n unknowns, without their coefficients.
pub(super) struct Terms {
    monomials: StraightLineProgram,
    /// For each equation and each unknown, the terms of that equation which have it, with its exponent there.
    derivatives: Vec<Vec<(usize, f64)>>,
    longest: usize,
}

impl Terms {
    pub(super) fn new(supports: &[Support]) -> Self {
        let derivative = |(support, unknown): (&Support, usize)| {
            let exponents = support.iter().map(|point| f64::from(point[unknown]));
            exponents.enumerate().filter(|&(_, exponent)| exponent > 0.0).collect()
        };
        Self {
            monomials: StraightLineProgram::of_supports(supports.len(), supports),
            derivatives: supports.iter().cartesian_product(0..supports.len()).map(derivative).collect(),
            longest: supports.iter().map(Vec::len).max().unwrap_or(0),
        }
    }

    pub(super) fn unknowns(&self) -> usize {
        self.monomials.variables()
    }

    /// In all equations.
    pub(super) fn len(&self) -> usize {
        self.monomials.constants().len()
    }

    /// That of an average path in doubles.
    pub(super) fn work_of_a_path(&self) -> f64 {
        let n = self.unknowns() as f64;
        let entries = self.monomials.table_length() + self.derivatives.iter().map(Vec::len).sum::<usize>();
        let products = n * n * (n / 3.0 + costs::PASSES_OVER_A_JACOBIAN) + entries as f64;
        costs::PRODUCT_ON_A_PATH * (products + costs::PRODUCTS_FOR_A_TERM * self.len() as f64)
    }
}

/// The memory of the step.
pub(super) struct Newton<'a, R, const W: usize> {
    terms: &'a Terms,
    table: Vec<Complex<R, W>>,
    /// The values of the terms of one equation.
    summands: Vec<Complex<R, W>>,
    matrix: Vec<Complex<R, W>>,
}

impl<'a, R: Real<W>, const W: usize> Newton<'a, R, W> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        let n = terms.unknowns();
        let zeros = |count: usize| vec![Complex::zero(); count];
        let mut table = zeros(terms.monomials.table_length());
        table[0] = Complex::real(R::splat(1.0));
        Self { terms, table, summands: zeros(terms.longest), matrix: zeros(n * (n + 2)) }
    }

    /// Solves the linear system at a point. A singular one leaves numbers that are not finite.
    #[inline(always)]
    pub(super) fn solve_at(&mut self, point: &[Complex<R, W>], coefficients: &[Moving<R, W>]) {
        self.linearize(point, coefficients);
        self.eliminate();
        self.substitute_back();
    }

    /// By what share of itself a coordinate falls in Newton's step, and along the path as the time u grows.
    #[inline(always)]
    pub(super) fn step_and_tangent(&self, unknown: usize) -> [Complex<R, W>; 2] {
        let end = (unknown + 1) * (self.terms.unknowns() + 2);
        [self.matrix[end - 2], self.matrix[end - 1]]
    }

    /// Fills the matrix, and divides each row by its size, so that pivots can be compared.
    #[inline(always)]
    fn linearize(&mut self, point: &[Complex<R, W>], coefficients: &[Moving<R, W>]) {
        let n = point.len();
        let table = &mut self.table[..];
        table[1..=n].copy_from_slice(point);
        for (place, &(a, b)) in (n + 1..).zip(self.terms.monomials.products()) {
            table[place] = table[a] * table[b];
        }

        let rows = self.matrix.chunks_exact_mut(n + 2).zip(self.terms.derivatives.chunks_exact(n));
        for ((row, derivatives), (terms, monomials)) in rows.zip(self.terms.monomials.polynomials()) {
            let summands = &mut self.summands[..];
            let mut value = Complex::zero();
            let mut rate = Complex::zero();
            for ((summand, coefficient), &monomial) in
                summands.iter_mut().zip(&coefficients[terms]).zip(monomials)
            {
                let monomial = table[monomial];
                *summand = coefficient.value * monomial;
                value = value + *summand;
                rate = rate + coefficient.rate * monomial;
            }
            row[n] = value;
            row[n + 1] = rate;

            let mut size = Doubles::splat(0.0);
            for (entry, derivative) in row.iter_mut().zip(derivatives) {
                let mut sum = Complex::zero();
                for &(term, exponent) in derivative {
                    sum = summands[term].scale_add(R::splat(exponent), sum);
                }
                *entry = sum;
                size = size + sum.size();
            }
            let factor = R::of(size.inverse());
            for entry in row {
                *entry = entry.scaled(factor);
            }
        }
    }

    /// Gaussian elimination, in which each lane has its own pivots. It leaves their inverses on the diagonal.
    #[inline(always)]
    fn eliminate(&mut self) {
        let n = self.terms.unknowns();
        for column in 0..n {
            let (pivot_row, below) = self.matrix[column * (n + 2)..].split_at_mut(n + 2);
            exchange_pivots(pivot_row, below, column);
            let inverse = pivot_row[column].inverse();
            pivot_row[column] = inverse;
            for row in below.chunks_exact_mut(n + 2) {
                let multiplier = -(row[column] * inverse);
                for (entry, &above) in row[column + 1..].iter_mut().zip(&pivot_row[column + 1..]) {
                    *entry = multiplier.mul_add(above, *entry);
                }
            }
        }
    }

    #[inline(always)]
    fn substitute_back(&mut self) {
        let n = self.terms.unknowns();
        for column in (0..n).rev() {
            let (above, rest) = self.matrix.split_at_mut(column * (n + 2));
            let step = rest[n] * rest[column];
            let tangent = rest[n + 1] * rest[column];
            rest[n] = step;
            rest[n + 1] = tangent;
            for row in above.chunks_exact_mut(n + 2) {
                let multiplier = -row[column];
                row[n] = multiplier.mul_add(step, row[n]);
                row[n + 1] = multiplier.mul_add(tangent, row[n + 1]);
            }
        }
    }
}

/// Brings a large entry of the `column` up into the pivot row, in each lane.
#[inline(always)]
fn exchange_pivots<R: Real<W>, const W: usize>(
    pivot_row: &mut [Complex<R, W>],
    below: &mut [Complex<R, W>],
    column: usize,
) {
    let width = pivot_row.len();
    let mut largest = pivot_row[column].size() * Doubles::splat(GAIN_FOR_AN_EXCHANGE);
    for row in below.chunks_exact(width) {
        largest = row[column].size().max(largest);
    }
    for row in below.chunks_exact_mut(width) {
        let is_the_pivot = row[column].size().equals(largest);
        if is_the_pivot.is_empty() {
            continue;
        }
        let is_the_pivot = is_the_pivot.opaque();
        for (upper, lower) in pivot_row[column..].iter_mut().zip(&mut row[column..]) {
            let was_upper = *upper;
            *upper = upper.replaced(is_the_pivot, *lower);
            *lower = lower.replaced(is_the_pivot, was_upper);
        }
    }
}
