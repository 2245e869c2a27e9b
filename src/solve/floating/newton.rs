//! How far a point is from satisfying some equations, and Gauss and Newton's steps that bring it closer.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rustc_hash::FxHashMap;

/// A point with a smaller residual is as good as its data.
const RESIDUAL_OF_ROUNDING: f64 = 1e-12;

/// Each step doubles the digits of a simple root, so more would not help.
const MOST_STEPS: usize = 4;

/// A point with a larger residual is no root.
pub(super) const LARGEST_RESIDUAL: f64 = 1e-10;

/// No residual is trusted to be smaller than some rounding errors.
const LEAST_RESIDUAL: f64 = 4.0 * f64::EPSILON;

/// While a point is polished, a coordinate counts in the size of a term as at least this share of the largest. Otherwise
/// no step would bring x = 10^−17 closer to satisfying x = 0.
const SHARE_OF_A_VANISHING_COORDINATE: f64 = 1e-3;

/// A point that moves by more than so many times a relative change of its equations has no digit of its own.
const LARGEST_SENSITIVITY: f64 = 1e12;

/// A way to write a monomial as an unknown times an earlier monomial.
#[derive(Clone, Copy)]
struct Factor {
    unknown: usize,
    /// That of the unknown in the monomial.
    exponent: f64,
    /// The place of the earlier one.
    quotient: usize,
}

/// The monomials of some equations. Their coefficients come as one list, in the same order.
pub(crate) struct Monomials {
    /// The table begins with 1. Each further monomial is an earlier one times an unknown.
    steps: Vec<Factor>,
    /// For each equation, the places of its monomials in the table.
    equations: Vec<Vec<usize>>,
    /// For each monomial, a factor for each unknown in it.
    derivatives: Vec<Vec<Factor>>,
}

/// The values of the monomials at a point, and their sizes.
#[derive(Default)]
pub(crate) struct Table {
    values: Vec<Complex64>,
    sizes: Vec<f64>,
}

impl Monomials {
    pub(crate) fn new(unknowns: usize, equations: &[Vec<&Vec<u32>>]) -> Self {
        let mut monomials = Self { steps: Vec::new(), equations: Vec::new(), derivatives: vec![Vec::new()] };
        let mut places = FxHashMap::from_iter([(vec![0; unknowns], 0)]);
        for equation in equations {
            // Those of low degree first, so that the recursion stays shallow.
            for exponents in equation.iter().sorted_by_key(|exponents| exponents.iter().sum::<u32>()) {
                monomials.insert(exponents, &mut places);
            }
            monomials.equations.push(equation.iter().map(|exponents| places[*exponents]).collect());
        }
        monomials
    }

    /// Puts a monomial into the table, after all its divisors.
    fn insert(&mut self, exponents: &[u32], places: &mut FxHashMap<Vec<u32>, usize>) -> usize {
        if let Some(&place) = places.get(exponents) {
            return place;
        }
        let mut derivatives = Vec::new();
        for unknown in exponents.iter().positions(|&exponent| exponent > 0) {
            let mut lowered = exponents.to_vec();
            lowered[unknown] -= 1;
            let quotient = self.insert(&lowered, places);
            derivatives.push(Factor { unknown, exponent: exponents[unknown].into(), quotient });
        }
        self.steps.push(derivatives[0]);
        self.derivatives.push(derivatives);
        places.insert(exponents.to_vec(), self.steps.len());
        self.steps.len()
    }

    /// Each equation with its coefficients.
    pub(super) fn with<'a>(
        &'a self,
        mut coefficients: &'a [f64],
    ) -> impl Iterator<Item = (&'a [usize], &'a [f64])> {
        self.equations
            .iter()
            .map(move |places| (&places[..], coefficients.split_off(..places.len()).unwrap_or_default()))
    }

    /// The largest value of an equation, relative to the sizes of its terms. In those, no coordinate counts as less than
    /// the `least_size`.
    pub(crate) fn residual(
        &self,
        coefficients: &[f64],
        point: &[Complex64],
        least_size: f64,
        table: &mut Table,
    ) -> f64 {
        let Table { values, sizes } = table;
        values.resize(1 + self.steps.len(), Complex64::ONE);
        sizes.resize(values.len(), 1.0);
        for (place, &Factor { unknown, quotient, .. }) in (1..).zip(&self.steps) {
            values[place] = values[quotient] * point[unknown];
            sizes[place] = sizes[quotient] * point[unknown].l1_norm().max(least_size);
        }

        let mut largest = 0.0f64;
        for (places, coefficients) in self.with(coefficients) {
            let mut value = Complex64::ZERO;
            let mut size = f64::MIN_POSITIVE;
            for (&place, &coefficient) in places.iter().zip(coefficients) {
                value += values[place] * coefficient;
                size += sizes[place] * coefficient.abs();
            }
            let relative = value.l1_norm() / size;
            largest =
                if relative.is_nan() || size.is_infinite() { f64::INFINITY } else { largest.max(relative) };
        }
        largest
    }

    /// The equations to first order at the point of the `table`, each divided by its size there.
    fn linearized(&self, coefficients: &[f64], unknowns: usize, table: &Table) -> Linearized {
        let mut jacobian = DMatrix::<Complex64>::zeros(self.equations.len(), unknowns);
        let mut values = DVector::<Complex64>::zeros(self.equations.len());
        for (row, (places, coefficients)) in self.with(coefficients).enumerate() {
            let size: f64 =
                places.iter().zip(coefficients).map(|(&place, c)| table.sizes[place] * c.abs()).sum();
            for (&place, coefficient) in places.iter().zip(coefficients) {
                let weight = coefficient / size.max(f64::MIN_POSITIVE);
                values[row] += table.values[place] * weight;
                for &Factor { unknown, exponent, quotient } in &self.derivatives[place] {
                    jacobian[(row, unknown)] += table.values[quotient] * (exponent * weight);
                }
            }
        }
        Linearized { jacobian, values }
    }

    /// The point after one least-squares step from that of the `table`.
    fn stepped(&self, coefficients: &[f64], point: &[Complex64], table: &Table) -> Option<Vec<Complex64>> {
        let Linearized { jacobian, values } = self.linearized(coefficients, point.len(), table);
        let step = pseudo_inverse(jacobian)? * values;
        Some(point.iter().zip(&step).map(|(x, step)| x - step).collect())
    }

    /// That step itself, where the square of each equation counts so many times more as its `weights` say. `None` unless
    /// the equations determine the point, as they do not on a curve.
    pub(crate) fn weighted_step(
        &self,
        coefficients: &[f64],
        weights: &[f64],
        point: &[Complex64],
        table: &Table,
    ) -> Option<DVector<Complex64>> {
        let Linearized { mut jacobian, mut values } = self.linearized(coefficients, point.len(), table);
        for (row, weight) in weights.iter().enumerate() {
            jacobian.row_mut(row).scale_mut(weight.sqrt());
            values[row] *= weight.sqrt();
        }
        let inverse = pseudo_inverse(jacobian)?;
        (inverse.camax() <= LARGEST_SENSITIVITY).then(|| inverse * values)
    }

    /// Improves a point as long as that is worth it, and returns its residual. No coordinate is small beside `unit`.
    pub(super) fn polish(
        &self,
        coefficients: &[f64],
        point: &mut Vec<Complex64>,
        unit: f64,
        table: &mut Table,
    ) -> f64 {
        let least_size = least_size(point, unit);
        let mut residual = self.residual(coefficients, point, least_size, table);
        for _ in 0..MOST_STEPS {
            if residual <= RESIDUAL_OF_ROUNDING {
                break;
            }
            let Some(moved) = self.stepped(coefficients, point, table) else { break };
            let moved_residual = self.residual(coefficients, &moved, least_size, table);
            if moved_residual >= residual {
                break;
            }
            *point = moved;
            residual = moved_residual;
        }
        if residual <= LARGEST_RESIDUAL && point.iter().any(|x| x.l1_norm() < least_size) {
            return self.settle_small_coordinates(coefficients, point, least_size, table);
        }
        residual
    }

    /// Returns the residual with each coordinate at its true size. For that, a small one may need further steps, or may
    /// have to be exactly 0.
    fn settle_small_coordinates(
        &self,
        coefficients: &[f64],
        point: &mut Vec<Complex64>,
        least_size: f64,
        table: &mut Table,
    ) -> f64 {
        for _ in 0..MOST_STEPS {
            let residual = self.residual(coefficients, point, 0.0, table);
            if residual <= LARGEST_RESIDUAL {
                return residual;
            }
            let small = (0..point.len()).filter(|&i| point[i].l1_norm() < least_size);
            let mut with_zeros = point.clone();
            for index in small.sorted_by(|&i, &j| point[i].l1_norm().total_cmp(&point[j].l1_norm())) {
                with_zeros[index] = Complex64::ZERO;
                let residual = self.residual(coefficients, &with_zeros, 0.0, table);
                if residual <= RESIDUAL_OF_ROUNDING {
                    *point = with_zeros;
                    return residual;
                }
            }
            self.residual(coefficients, point, least_size, table);
            let Some(moved) = self.stepped(coefficients, point, table) else { break };
            *point = moved;
        }
        f64::INFINITY
    }

    /// For each coordinate of a root, how far it moves to first order if the terms change by the `residual`. `None` if
    /// the Jacobian matrix is singular.
    pub(super) fn errors(
        &self,
        coefficients: &[f64],
        point: &[Complex64],
        residual: f64,
        table: &mut Table,
    ) -> Option<Vec<f64>> {
        // An equation whose terms all vanish must still have a size.
        let smallest = point.iter().map(Complex64::l1_norm).filter(|&size| size > 0.0).fold(1.0, f64::min);
        self.residual(coefficients, point, SHARE_OF_A_VANISHING_COORDINATE * smallest, table);
        let inverse = pseudo_inverse(self.linearized(coefficients, point.len(), table).jacobian)?;
        let sums = inverse.row_iter().map(|row| row.iter().map(Complex64::l1_norm).sum::<f64>());
        Some(sums.map(|sum| sum * residual.max(LEAST_RESIDUAL)).collect())
    }
}

struct Linearized {
    jacobian: DMatrix<Complex64>,
    values: DVector<Complex64>,
}

/// By Householder's method, since the normal equations would square the condition. `None` unless the columns are
/// independent.
fn pseudo_inverse(matrix: DMatrix<Complex64>) -> Option<DMatrix<Complex64>> {
    if matrix.nrows() < matrix.ncols() {
        return None;
    }
    let (orthogonal, triangular) = matrix.qr().unpack();
    let inverse = triangular.solve_upper_triangular(&orthogonal.adjoint())?;
    inverse.iter().all(|entry| entry.is_finite()).then_some(inverse)
}

fn least_size(point: &[Complex64], unit: f64) -> f64 {
    SHARE_OF_A_VANISHING_COORDINATE * size(point).max(SHARE_OF_A_VANISHING_COORDINATE * unit)
}

/// That of the largest coordinate.
pub(super) fn size(point: &[Complex64]) -> f64 {
    point.iter().map(Complex64::l1_norm).fold(0.0, f64::max)
}
