//! How far a point is from satisfying some equations, and Gauss and Newton's steps that bring it closer.

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use rustc_hash::FxHashMap;

/// A point with a smaller residual is as good as its data.
const RESIDUAL_OF_ROUNDING: f64 = 1e-12;

/// Each step doubles the digits of a simple root, so more would not help.
const MOST_STEPS: usize = 4;

/// In the size of a term, a coordinate counts as at least this share of the largest. Otherwise x = 10^−17 would be
/// no root of x = 0.
const SHARE_OF_A_VANISHING_COORDINATE: f64 = 1e-3;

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
pub(super) struct Monomials {
    /// The table begins with 1. Each further monomial is an earlier one times an unknown.
    steps: Vec<Factor>,
    /// For each equation, the places of its monomials in the table.
    equations: Vec<Vec<usize>>,
    /// For each monomial, a factor for each unknown in it.
    derivatives: Vec<Vec<Factor>>,
}

/// The values of the monomials at a point, and their sizes.
#[derive(Default)]
pub(super) struct Table {
    values: Vec<Complex64>,
    sizes: Vec<f64>,
}

impl Monomials {
    pub(super) fn new(unknowns: usize, equations: &[Vec<&Vec<u32>>]) -> Self {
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

    /// The largest value of an equation, relative to the sizes of its terms. No coordinate is small beside `unit`.
    fn residual(&self, coefficients: &[f64], point: &[Complex64], unit: f64, table: &mut Table) -> f64 {
        let least_size =
            SHARE_OF_A_VANISHING_COORDINATE * size(point).max(SHARE_OF_A_VANISHING_COORDINATE * unit);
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

    /// The least-squares step at the point of the `table`, with each equation divided by its size there.
    fn step(&self, coefficients: &[f64], unknowns: usize, table: &Table) -> Option<DVector<Complex64>> {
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
        if jacobian.is_square() {
            return jacobian.lu().solve(&values);
        }
        jacobian.ad_mul(&jacobian).lu().solve(&jacobian.ad_mul(&values))
    }

    /// Improves a point as long as that is worth it, and returns its residual.
    pub(super) fn polish(
        &self,
        coefficients: &[f64],
        point: &mut Vec<Complex64>,
        unit: f64,
        table: &mut Table,
    ) -> f64 {
        let mut residual = self.residual(coefficients, point, unit, table);
        for _ in 0..MOST_STEPS {
            if residual <= RESIDUAL_OF_ROUNDING {
                break;
            }
            let Some(step) = self.step(coefficients, point.len(), table) else { break };
            let moved = point.iter().zip(&step).map(|(x, step)| x - step).collect_vec();
            let moved_residual = self.residual(coefficients, &moved, unit, table);
            if moved_residual >= residual {
                break;
            }
            *point = moved;
            residual = moved_residual;
        }
        residual
    }
}

/// That of the largest coordinate.
pub(super) fn size(point: &[Complex64]) -> f64 {
    point.iter().map(Complex64::l1_norm).fold(0.0, f64::max)
}
