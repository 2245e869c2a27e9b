//! The least-squares point of equations that do not quite agree, by Gauss and Newton's method in doubles.
//!
//! Each equation is divided by the sum of the sizes of its terms. The unknowns are first scaled by powers of two, so that
//! they are of about the size 1.

use itertools::Itertools;
use num_complex::Complex64;

use super::floating::newton::{Monomials, Table};
use crate::algebra::{Dyadic, Integer, Polynomial};
use crate::groebner::Ideal;
use crate::homotopy::scales;
use crate::split::Locus;

/// The square of a relation, such as sin² + cos² = 1, counts so many times more than that of a measured equation.
const WEIGHT_OF_A_RELATION: f64 = 1e10;

/// While a point is fitted, no coordinate counts as smaller. Otherwise x = 0 would get no finite weight.
const LEAST_SIZE: f64 = 1e-6;

/// A coordinate below this, or a part below this share of its coordinate, is taken for 0.
const NOISE: f64 = 1e-11;

/// A step below this share of the point is the last.
const LAST_STEP: f64 = 1e-13;

/// Rounding errors may keep the steps above that. The fit has still converged if they are below this.
const SETTLED_STEP: f64 = 1e-8;

/// A fit creeps towards a multiple root, and may settle a few of its last steps before it.
const ERROR_AT_A_MULTIPLE_ROOT: f64 = 4.0 * SETTLED_STEP;

/// Each step multiplies the error by about the residual, so these are enough for a tolerance of a third.
const MOST_STEPS: usize = 30;

/// Two fits are the same if they differ by less than this share.
const AGREEMENT: f64 = 1e-6;

/// Polynomials in the scaled unknowns, each with a largest coefficient of about 1.
struct Scaled {
    monomials: Monomials,
    coefficients: Vec<f64>,
}

impl Scaled {
    fn new(polynomials: &[Polynomial], scales: &[i64]) -> Self {
        let ideal = Ideal::of_roots(polynomials, &[], &(0..scales.len()).collect_vec());
        let mut coefficients = Vec::new();
        for terms in &ideal.generators {
            let scaled = |(number, exponents): &(Integer, Vec<u32>)| {
                let exponent = exponents.iter().zip(scales).map(|(&own, scale)| i64::from(own) * scale).sum();
                Dyadic { exponent, ..number.clone().into() }
            };
            let exact = terms.iter().map(scaled).collect_vec();
            let largest = exact.iter().map(Dyadic::order).max().unwrap_or(0);
            let double = |own: Dyadic| Dyadic { exponent: own.exponent - largest, ..own }.to_complex().re;
            coefficients.extend(exact.into_iter().map(double));
        }
        let supports = ideal.generators.iter().map(|terms| terms.iter().map(|(_, own)| own).collect());
        Self { monomials: Monomials::new(scales.len(), &supports.collect_vec()), coefficients }
    }

    /// The largest value, relative to the sizes of its terms.
    fn residual(&self, point: &[Complex64]) -> f64 {
        self.monomials.residual(&self.coefficients, point, 0.0, &mut Table::default())
    }
}

pub(super) struct Fitting {
    scales: Vec<i64>,
    equations: Scaled,
    weights: Vec<f64>,
    excluded: Vec<Scaled>,
    tolerance: f64,
}

/// A point at which the equations hold within the tolerance, in the scaled unknowns.
#[derive(Clone)]
pub(super) struct Fit {
    point: Vec<Complex64>,
    pub(super) residual: f64,
    /// Its distance from where the fit began. Next to a multiple root, the fit that moved least is the most accurate.
    pub(super) shift: f64,
}

impl Fit {
    pub(super) fn conjugate(&self) -> Self {
        Self { point: self.point.iter().map(Complex64::conj).collect(), ..*self }
    }

    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        let doubt = self.shift.max(other.shift).min(ERROR_AT_A_MULTIPLE_ROOT);
        let mut pairs = self.point.iter().zip(&other.point);
        pairs.all(|(x, y)| (x - y).l1_norm() <= doubt + AGREEMENT * x.l1_norm().max(LEAST_SIZE))
    }
}

impl Fitting {
    /// The locus lies in the ring of its unknowns. Its equations are measured ones, and from this index on relations.
    pub(super) fn new(locus: &Locus, first_relation: usize, tolerance: f64) -> Self {
        let equations = Ideal::of_roots(&locus.polynomials, &[], &locus.unknowns);
        let scales = scales(&equations.map(|own| own.clone().into()));
        let weight = |index: usize| if index < first_relation { 1.0 } else { WEIGHT_OF_A_RELATION };
        Self {
            equations: Scaled::new(&locus.polynomials, &scales),
            weights: (0..locus.polynomials.len()).map(weight).collect(),
            excluded: locus.excluded.chunks(1).map(|own| Scaled::new(own, &scales)).collect(),
            scales,
            tolerance,
        }
    }

    /// The fit next to a point, if it is within the tolerance. It is real where the data cannot tell it from that, as
    /// where two circles should touch.
    pub(super) fn fit(&self, start: &[Dyadic]) -> Option<Fit> {
        let scaled = |(own, scale): (&Dyadic, &i64)| {
            Dyadic { exponent: own.exponent - scale, ..own.clone() }.to_complex()
        };
        let start = start.iter().zip(&self.scales).map(scaled).collect_vec();
        let found = self.settled(start.clone())?;
        let flattened =
            |share: f64| found.point.iter().map(|own| Complex64::new(own.re, share * own.im)).collect_vec();
        let may_be_real = [0.5, 0.0].into_iter().all(|share| self.accepted(flattened(share)).is_some());
        let real = may_be_real.then(|| self.settled(flattened(0.0))).flatten();
        let found = real.unwrap_or(found);
        let shift = found.point.iter().zip(&start).map(|(to, from)| (to - from).l1_norm()).sum();
        Some(Fit { shift, ..found })
    }

    /// The least-squares point. At a multiple root there is none, and the start itself may do.
    fn settled(&self, start: Vec<Complex64>) -> Option<Fit> {
        self.least_squares(&start).and_then(|point| self.accepted(point)).or_else(|| self.accepted(start))
    }

    fn least_squares(&self, start: &[Complex64]) -> Option<Vec<Complex64>> {
        let Scaled { monomials, coefficients } = &self.equations;
        let mut table = Table::default();
        let mut point = start.to_vec();
        let mut length = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            monomials.residual(coefficients, &point, LEAST_SIZE, &mut table);
            let step = monomials.weighted_step(coefficients, &self.weights, &point, &table)?;
            length = 0.0;
            for (coordinate, step) in point.iter_mut().zip(&step) {
                *coordinate -= step;
                length = length.max(step.l1_norm() / coordinate.l1_norm().max(1.0));
            }
            if length <= LAST_STEP {
                break;
            }
        }
        (length <= SETTLED_STEP).then_some(point)
    }

    /// Unless an equation fails there, or something excluded holds, within the tolerance.
    fn accepted(&self, mut point: Vec<Complex64>) -> Option<Fit> {
        for coordinate in &mut point {
            let noise = NOISE * coordinate.l1_norm();
            for part in [&mut coordinate.re, &mut coordinate.im].into_iter().filter(|own| own.abs() < noise) {
                *part = 0.0;
            }
        }
        let with_zeros =
            point.iter().map(|&own| if own.l1_norm() < NOISE { Complex64::ZERO } else { own }).collect();
        let fit =
            |point: Vec<Complex64>| Fit { residual: self.equations.residual(&point), point, shift: 0.0 };
        let found = [with_zeros, point].into_iter().map(fit).find(|own| own.residual <= self.tolerance)?;
        self.excluded.iter().all(|own| own.residual(&found.point) > self.tolerance).then_some(found)
    }

    /// In the unknowns of the locus.
    pub(super) fn coordinates(&self, fit: &Fit) -> Vec<Dyadic> {
        fit.point.iter().zip(&self.scales).map(|(&own, &scale)| Dyadic::of_scaled(own, scale)).collect()
    }
}
