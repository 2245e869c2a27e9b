//! An elimination template with numbers in it, solved for its reducible monomials.

use num_complex::Complex64;

use super::eigen::Square;
use crate::quotient::ActionTemplate;

/// The matrix by rows. That of a reducible monomial has a 1 in its column, and other entries only in the basis.
pub(super) struct Solved<'a> {
    template: &'a ActionTemplate,
    matrix: &'a [f64],
    /// The size of the least pivot, where each equation has a largest coefficient of 1.
    pub(super) least_pivot: f64,
}

/// A monomial that is not in excess.
enum Monomial<'a> {
    /// By its place there.
    InBasis(usize),
    /// It is minus this combination of the basis.
    Reducible(&'a [f64]),
}

impl<'a> Solved<'a> {
    /// The `matrix` is only memory to work in.
    #[inline(always)]
    pub(super) fn new(template: &'a ActionTemplate, coefficients: &[f64], matrix: &'a mut Vec<f64>) -> Self {
        let size = template.rows.len();
        let width = size + template.roots;
        matrix.clear();
        matrix.resize(size * width, 0.0);
        for (row, terms) in matrix.chunks_exact_mut(width).zip(&template.rows) {
            for &(coefficient, column) in terms {
                row[column] = coefficients[coefficient];
            }
        }
        let least_pivot = eliminate(matrix, size, width, template.excess);
        Self { template, matrix, least_pivot }
    }

    #[inline(always)]
    fn monomial(&self, column: usize) -> Monomial<'a> {
        let size = self.template.rows.len();
        let roots = self.template.roots;
        match column.checked_sub(size) {
            Some(place) => Monomial::InBasis(place),
            None => Monomial::Reducible(&self.matrix[column * (size + roots) + size..][..roots]),
        }
    }

    /// The matrix of the linear form with these weights, on the basis.
    #[inline(always)]
    pub(super) fn write_multiplication(&self, weights: &[f64], out: &mut Square<f64>) {
        out.reset(self.template.roots);
        for (&weight, columns) in weights.iter().zip(&self.template.products) {
            for (row, &column) in columns.iter().enumerate() {
                match self.monomial(column) {
                    Monomial::InBasis(place) => out[row][place] += weight,
                    Monomial::Reducible(negated) => {
                        for (entry, part) in out[row].iter_mut().zip(negated) {
                            *entry -= weight * part;
                        }
                    }
                }
            }
        }
    }

    /// The monomial of a column, where the basis has these values.
    #[inline(always)]
    pub(super) fn monomial_at(&self, column: usize, basis: &[Complex64]) -> Complex64 {
        match self.monomial(column) {
            Monomial::InBasis(place) => basis[place],
            Monomial::Reducible(negated) => -negated.iter().zip(basis).map(|(a, x)| a * x).sum::<Complex64>(),
        }
    }
}

/// Gaussian elimination with partial pivoting on the first `size` columns. From the row `first` on, those columns
/// become the identity. A singular matrix leaves entries that are not finite. Returns the size of the least pivot.
#[inline(always)]
fn eliminate(matrix: &mut [f64], size: usize, width: usize, first: usize) -> f64 {
    let mut least_pivot = f64::INFINITY;
    for k in 0..size {
        let magnitude = |row: &usize| matrix[row * width + k].abs();
        let largest = (k..size).max_by(|a, b| magnitude(a).total_cmp(&magnitude(b))).unwrap_or(k);
        let (above, rest) = matrix.split_at_mut(k * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        if largest > k {
            pivot_row[k..].swap_with_slice(&mut below[(largest - k - 1) * width..][k..width]);
        }
        least_pivot = least_pivot.min(pivot_row[k].abs());
        let inverse = 1.0 / pivot_row[k];
        for entry in &mut pivot_row[k..] {
            *entry *= inverse;
        }
        let wanted_above = above.chunks_exact_mut(width).skip(first);
        for row in wanted_above.chain(below.chunks_exact_mut(width)).filter(|row| row[k] != 0.0) {
            let multiplier = row[k];
            for (entry, pivot_entry) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                *entry -= multiplier * pivot_entry;
            }
        }
    }
    least_pivot
}
