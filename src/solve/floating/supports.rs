//! Roots in floating point, from the eigenvectors of a Schur complement of the Canny–Emiris matrix.
//!
//! Add a linear form f_0 to the system, with its constant term on every diagonal entry of its rows.
//! Eliminating the rows of the other polynomials leaves the matrix of multiplication by f_0, whose
//! eigenvectors are the monomials at the roots.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::FloatRoot;
use crate::complex::Entry;
use crate::error::{Error, Limit, Result};
use crate::formulas::FormulaMatrix;
use crate::geometry::{MixedSubdivision, ShiftedSum};
use crate::run::Options;
use crate::system::{Family, Lift};

/// Three complex matrices are held at once.
const BYTES_FOR_AN_ENTRY: f64 = 48.0;

/// It spreads the weights of a linear form evenly, as it does the seeds of a sunflower.
const GOLDEN_ANGLE: f64 = 2.399_963;

/// An eigenvalue takes a few steps, so after this many the iteration has failed.
const STEPS_FOR_AN_EIGENVALUE: usize = 1000;

/// Each of Newton's steps doubles the digits, so these bring a single bit to those of a double.
const MOST_NEWTON_STEPS: usize = 8;

/// A solver for all systems on n given supports in n unknowns. It returns as many points as the
/// mixed volume; the residuals tell which are roots, if the coefficients are special.
///
/// ```
/// use rescomplex::{FloatSolver, Options};
/// let circle = vec![vec![2, 0], vec![0, 2], vec![0, 0]];
/// let line = vec![vec![1, 0], vec![0, 1], vec![0, 0]];
/// let solver = FloatSolver::new(vec![circle, line], &Options::default())?;
/// let roots = solver.solve(&[1.0, 1.0, -25.0, 1.0, 1.0, -7.0])?;
/// assert!(roots.len() == 2 && roots.iter().all(|root| (root.point[0] * root.point[1] - 12.0).norm() < 1e-12));
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FloatSolver {
    family: Family,
    /// The matrix, with the rows and columns of the linear form first.
    entries: Vec<Entry>,
    size: usize,
    roots: usize,
}

/// That of the k-th diagonal entry, by back substitution.
fn eigenvector_of_triangular(triangular: &DMatrix<Complex64>, k: usize) -> DVector<Complex64> {
    let mut vector = DVector::<Complex64>::zeros(triangular.nrows());
    vector[k] = 1.0.into();
    for i in (0..k).rev() {
        let gap = triangular[(k, k)] - triangular[(i, i)];
        let divisor = if gap.norm() > 0.0 { gap } else { f64::EPSILON.into() };
        vector[i] = (triangular.row(i) * &vector)[0] / divisor;
    }
    vector
}

impl FloatSolver {
    /// Builds the matrix.
    ///
    /// # Errors
    /// Unless there are n lists of distinct points of Z^n; or if the matrix is over a limit.
    pub fn new(mut supports: Vec<Vec<Vec<i64>>>, options: &Options) -> Result<Self> {
        let n = supports.first().and_then(|support| support.first()).map_or(0, Vec::len);
        if supports.len() != n {
            return Err(Error::invalid(format!(
                "solving in dimension {n} needs as many supports, found {}",
                supports.len()
            )));
        }
        let simplex = (0..=n).map(|k| (1..=n).map(|i| i64::from(i == k)).collect());
        supports.push(simplex.collect());
        let family = Family::new(supports)?;

        // With its constant term lowest, the form has that on the diagonal.
        let height = |j: usize, k: usize| if j == n && k == 0 { -1i64 } else { 0 };
        let lift = Lift::new(family.map(|j, k| Some(height(j, k).into())));
        let sum = ShiftedSum::new(&MixedSubdivision::new(&family, Some(&lift), options)?, None, options)?;
        let matrix = FormulaMatrix::canny_emiris(&family, &sum.contents, n);
        let size = matrix.size();
        options.limits.check(Limit::MatrixSize, BYTES_FOR_AN_ENTRY * (size as f64).powi(2))?;

        let (of_the_form, others): (Vec<_>, Vec<_>) =
            (0..size).partition(|&row| matrix.rows()[row].polynomial == n);
        let mut positions = vec![0; size];
        for (position, &row) in of_the_form.iter().chain(&others).enumerate() {
            positions[row] = position;
        }
        let moved =
            |entry: Entry| Entry { row: positions[entry.row], column: positions[entry.column], ..entry };
        let entries = matrix.entries().into_iter().map(moved).collect();
        Ok(Self { family, entries, size, roots: of_the_form.len() })
    }

    /// The roots for one coefficient at each point of the supports in turn, polished by Newton's method.
    ///
    /// # Errors
    /// If the coefficients are not finite or not as many as the points, or are so special that the
    /// matrix is singular.
    pub fn solve<T: Into<Complex64> + Copy>(&self, coefficients: &[T]) -> Result<Vec<FloatRoot>> {
        let values = self.normalized(coefficients)?;
        if self.roots == 0 {
            return Ok(Vec::new());
        }
        let special = || {
            Error::invalid(
                "the coefficients are too special for the floating-point solver, as with a root at infinity; `solve` is exact",
            )
        };
        let [multiplication, others] = self.schur_complement(&values).ok_or_else(special)?;
        let schur = multiplication.try_schur(f64::EPSILON, STEPS_FOR_AN_EIGENVALUE * self.roots);
        let (unitary, triangular) = schur.ok_or_else(special)?.unpack();
        let root = |k: usize| {
            let basis = &unitary * eigenvector_of_triangular(&triangular, k);
            self.polish(self.coordinates(&basis, &(&others * &basis)), &values)
        };
        Ok((0..self.roots).map(root).collect())
    }

    /// The coefficients with the largest of each polynomial scaled to size 1, and then those of a linear form.
    fn normalized<T: Into<Complex64> + Copy>(&self, coefficients: &[T]) -> Result<Vec<Complex64>> {
        let n = self.family.dimension();
        let offsets = self.family.offsets();
        let mut values = coefficients.iter().map(|&c| c.into()).collect_vec();
        if values.len() != offsets[n] || !values.iter().all(|value: &Complex64| value.is_finite()) {
            return Err(Error::invalid(format!("expected {} finite coefficients", offsets[n])));
        }
        for (&start, &end) in offsets.iter().tuple_windows() {
            let largest =
                values[start..end].iter().map(|value| value.norm()).fold(f64::MIN_POSITIVE, f64::max);
            for value in &mut values[start..end] {
                *value /= largest;
            }
        }
        // Any form will do that takes different values at different roots.
        values.extend((0..=n).map(|k| Complex64::from_polar((k as f64).sqrt(), GOLDEN_ANGLE * k as f64)));
        Ok(values)
    }

    /// The multiplication by the form on the first monomials, and the matrix that gives the others from those.
    fn schur_complement(&self, values: &[Complex64]) -> Option<[DMatrix<Complex64>; 2]> {
        let mut matrix = DMatrix::<Complex64>::zeros(self.size, self.size);
        for entry in &self.entries {
            matrix[(entry.row, entry.column)] = values[entry.coefficient];
        }
        let count = self.roots;
        let rest = self.size - count;
        let lower_right = matrix.view((count, count), (rest, rest));
        let others = lower_right.lu().solve(&-matrix.view((count, 0), (rest, count)))?;
        let multiplication =
            matrix.view((0, 0), (count, count)) + matrix.view((0, count), (count, rest)) * &others;
        Some([multiplication, others])
    }

    /// A root, from the values of all monomials there. The row of the largest in the basis has its multiples by the
    /// unknowns.
    fn coordinates(&self, basis: &DVector<Complex64>, others: &DVector<Complex64>) -> Vec<Complex64> {
        let row = basis.icamax();
        let monomial = |column: usize| match column.checked_sub(self.roots) {
            None => basis[column],
            Some(other) => others[other],
        };
        let multiples = self.entries.iter().filter(|entry| entry.row == row).skip(1);
        multiples.map(|entry| monomial(entry.column) / basis[row]).collect()
    }

    /// Newton's steps, for as long as the residual falls.
    fn polish(&self, mut point: Vec<Complex64>, coefficients: &[Complex64]) -> FloatRoot {
        let mut best = FloatRoot { point: point.clone(), residual: f64::INFINITY };
        for _ in 0..MOST_NEWTON_STEPS {
            let Tangent { values, jacobian, residual } = self.tangent_at(&point, coefficients);
            if residual >= best.residual {
                break;
            }
            best = FloatRoot { point: point.clone(), residual };
            let Some(step) = jacobian.lu().solve(&values) else { break };
            for (x, step) in point.iter_mut().zip(&step) {
                *x -= step;
            }
        }
        best
    }

    fn tangent_at(&self, point: &[Complex64], coefficients: &[Complex64]) -> Tangent {
        let n = point.len();
        let mut values = DVector::<Complex64>::zeros(n);
        let mut jacobian = DMatrix::zeros(n, n);
        let mut residual = 0.0f64;
        let mut coefficients = coefficients.iter();
        for (j, support) in self.family.supports()[..n].iter().enumerate() {
            let mut size = f64::MIN_POSITIVE;
            for (exponents, &coefficient) in support.points().iter().zip(coefficients.by_ref()) {
                let term_over = |divisor: Option<usize>| {
                    let power = |i: usize| point[i].powi(exponents[i] as i32 - i32::from(Some(i) == divisor));
                    (0..n).fold(coefficient, |product, i| product * power(i))
                };
                let term = term_over(None);
                values[j] += term;
                size += term.norm();
                for i in (0..n).filter(|&i| exponents[i] != 0) {
                    jacobian[(j, i)] += term_over(Some(i)) * exponents[i] as f64;
                }
            }
            let relative = if values[j].is_finite() { values[j].norm() / size } else { f64::INFINITY };
            residual = residual.max(relative);
        }
        Tangent { values, jacobian, residual }
    }
}

/// The polynomials to first order at a point.
struct Tangent {
    values: DVector<Complex64>,
    jacobian: DMatrix<Complex64>,
    /// The largest value, relative to the sizes of its terms.
    residual: f64,
}
