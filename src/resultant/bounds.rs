//! Proved bounds on the resultant of coefficients that are polynomials.

use itertools::Itertools;

use super::reduction::Reduction;
use super::symmetry::estimated_terms;
use crate::algebra::{Integer, Polynomial, Rational};
use crate::error::{Error, Limit, Result};
use crate::geometry::MixedSubdivision;
use crate::modular::interpolate::{Bounds, PACKED_BITS};
use crate::run::{Options, threads};
use crate::system::Lift;

/// It covers the rounding of logarithms, so that a bound stays one.
const ROUNDING_MARGIN: f64 = 1.0 + 1e-9;

/// With so many parameters a result is sparse, and its bounds only have to fit one logarithm.
const PARAMETERS_OF_A_SPARSE_RESULT: usize = 6;

/// The share of a job that sharp bounds may take, since they may turn out no better than the rough ones.
const SHARE_FOR_BOUNDS: f64 = 0.25;

/// All threads hold a subdivision at once, so each is kept to some megabytes.
const MOST_CELLS: f64 = 20_000.0;

pub(super) fn check_degree(degree: f64) -> Result<()> {
    if degree > Polynomial::LARGEST_EXPONENT as f64 {
        return Err(Error::too_large(format!(
            "the result would have degree {degree:.1e} in a parameter, which is beyond 31 bits"
        )));
    }
    Ok(())
}

/// Every coefficient of the resultant is at most ∏ ‖f_j‖₁^(deg_j) in size (Sombra, "The height of
/// the mixed sparse resultant"). Returns the binary logarithm of that, from the norms.
pub(super) fn height(norms: impl IntoIterator<Item = Integer>, degrees: &[u64]) -> f64 {
    norms.into_iter().zip(degrees).map(|(norm, &degree)| norm.log2().max(0.0) * degree as f64).sum::<f64>()
        * ROUNDING_MARGIN
}

/// A bound on the degree in one parameter that needs no subdivision. Giving each unknown the same weight
/// multiplies all monomials of the resultant by the same power, and for dense polynomials one weight is sharp.
pub(super) fn isobaric_degree(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    parameter: usize,
) -> f64 {
    let size = |j: usize, k: usize| reduction.family.point(j, k).iter().sum::<i64>() as f64;
    let own = reduction
        .family
        .map(|j, k| (!coefficients[j][k].is_zero()).then(|| coefficients[j][k].degrees()[parameter] as f64));
    let common: f64 =
        reduction.family.map(|j, k| reduction.monomial[j][k] as f64 * size(j, k)).iter().flatten().sum();
    let with_weight = |weight: f64| {
        let highest = |j: usize| {
            let weighted =
                own[j].iter().enumerate().filter_map(|(k, degree)| Some((*degree)? + weight * size(j, k)));
            weighted.reduce(f64::max).unwrap_or(0.0)
        };
        let sum: f64 =
            reduction.degrees().iter().enumerate().map(|(j, &degree)| degree as f64 * highest(j)).sum();
        sum - weight * common
    };
    [-1.0, 0.0, 1.0, 2.0].map(with_weight).into_iter().fold(f64::INFINITY, f64::min).max(0.0)
}

/// How many cells each subdivision for a sharp bound may have, if the job would cost `work`
/// multiply-adds without them; `None` if they are not worth starting.
pub(super) fn affordable_cells(
    reduction: &Reduction,
    rough: &Bounds,
    work: f64,
    options: &Options,
) -> Option<u64> {
    let packed_bits: f64 = rough.degrees.iter().map(|&degree| (degree as f64 + 1.0).log2()).sum();
    if rough.degrees.len() >= PARAMETERS_OF_A_SPARSE_RESULT && packed_bits <= f64::from(PACKED_BITS) {
        return None;
    }
    let subdivisions = (2 * rough.degrees.len() + 1) as f64;
    let cells = SHARE_FOR_BOUNDS * work / (MixedSubdivision::cell_work(&reduction.family) * subdivisions);
    (cells >= options.thresholds.cells_for_sharp_bounds).then_some(cells.min(MOST_CELLS) as u64)
}

/// The least weight of a term of each coefficient; `None` for a coefficient that is zero.
struct Weights(Vec<Vec<Option<i64>>>);

impl Weights {
    fn new(exponents: &[Vec<Vec<Vec<u64>>>], weight: impl Fn(&[u64]) -> i64) -> Self {
        Self(
            exponents
                .iter()
                .map(|polynomial| {
                    polynomial.iter().map(|terms| terms.iter().map(|term| weight(term)).min()).collect()
                })
                .collect(),
        )
    }

    /// Σ deg_j times the least, or the largest, weight in polynomial j.
    fn extremes(&self, degrees: &[u64]) -> (f64, f64) {
        self.0.iter().zip(degrees).fold((0.0, 0.0), |(low, high), (weights, &degree)| {
            let (least, largest) = weights.iter().flatten().minmax().into_option().unwrap_or((&0, &0));
            (low + degree as f64 * *least as f64, high + degree as f64 * *largest as f64)
        })
    }

    /// The least weight of a monomial of the generic resultant, which is a mixed integral
    /// (D'Andrea, Jeronimo and Sombra, "The Canny-Emiris conjecture for the sparse resultant",
    /// Theorem 3.12). `None` if the subdivision would have more cells than the options allow.
    fn order(&self, reduction: &Reduction, options: &Options) -> Result<Option<i64>> {
        let (low, high) = self.extremes(&reduction.degrees());
        if low == high {
            return Ok(Some(low as i64));
        }
        // A zero coefficient may have any weight; this one outweighs every other monomial.
        let largest = self.0.iter().flatten().flatten().max().copied().unwrap_or(0);
        let weight =
            |weight: &Option<i64>| Integer::from(weight.unwrap_or(largest + (high - low) as i64 + 1));
        let lift = Lift::new(
            self.0
                .iter()
                .map(|weights| weights.iter().map(|w| Some(Rational::from(weight(w)))).collect())
                .collect(),
        );
        match MixedSubdivision::new(&reduction.family, Some(&lift), options) {
            Err(Error::TooLarge { limit: Some(Limit::Cells), .. }) => Ok(None),
            subdivision => {
                let exponents = subdivision?.initial_exponents().concat();
                let order = self
                    .0
                    .iter()
                    .flatten()
                    .zip(exponents)
                    .fold(Integer::default(), |sum, (w, times)| sum + weight(w) * Integer::from(times));
                Ok(order.to_i64().filter(|&order| order as f64 <= high))
            }
        }
    }
}

/// Bounds on the exponents, rough at first, and sharp on demand.
pub(super) struct Degrees<'a> {
    reduction: &'a Reduction,
    /// For each parameter its exponent and minus that, and last minus the total degree.
    weights: Vec<Weights>,
    bits: f64,
}

impl<'a> Degrees<'a> {
    pub(super) fn new(reduction: &'a Reduction, coefficients: &[Vec<Polynomial>], parameters: usize) -> Self {
        let exponents = reduction
            .family
            .map(|j, k| coefficients[j][k].terms().map(|(_, exponents)| exponents).collect_vec());
        let each = (0..parameters)
            .cartesian_product([1, -1])
            .map(|(v, sign)| Weights::new(&exponents, |term| sign * term[v] as i64));
        let weights =
            each.chain([Weights::new(&exponents, |term| -(term.iter().sum::<u64>() as i64))]).collect();
        let norms = coefficients.iter().map(|polynomial| {
            polynomial.iter().fold(Integer::default(), |sum, coefficient| sum + coefficient.norm())
        });
        Self { reduction, weights, bits: height(norms, &reduction.degrees()) }
    }

    fn bounds(&self, least: &[i64]) -> Bounds {
        let (orders, degrees): (Vec<u64>, Vec<u64>) = least
            .iter()
            .tuples()
            .map(|(&low, &minus_high)| (low as u64, (-minus_high - low).max(0) as u64))
            .unzip();
        let total_degree = least[least.len() - 1]
            .unsigned_abs()
            .saturating_sub(orders.iter().sum())
            .min(degrees.iter().sum());
        Bounds { orders, degrees, total_degree, bits: self.bits }
    }

    fn rough_order(&self, weights: &Weights) -> f64 {
        weights.extremes(&self.reduction.degrees()).0
    }

    /// From the degrees of the resultant alone.
    pub(super) fn rough(&self) -> Result<Bounds> {
        let least = self.weights.iter().map(|weights| self.rough_order(weights)).collect_vec();
        least[..least.len() - 1].iter().try_for_each(|order| check_degree(order.abs()))?;
        Ok(self.bounds(&least.into_iter().map(|order| order as i64).collect_vec()))
    }

    /// From mixed subdivisions, where they have at most `cells` cells.
    pub(super) fn sharp(&self, cells: u64, options: &Options) -> Result<Bounds> {
        options.spend(cells as f64 * MixedSubdivision::cell_work(&self.reduction.family))?;
        options.log_stage("bounding the degrees");
        let mut options = options.unmetered().silent();
        options.limits.cells = options.limits.cells.min(cells);
        let order = |weights: &Weights| {
            Ok(weights.order(self.reduction, &options)?.unwrap_or_else(|| self.rough_order(weights) as i64))
        };
        // With one parameter, the total degree is its degree.
        let distinct = if self.weights.len() == 3 { &self.weights[..2] } else { &self.weights[..] };
        let mut least = threads::try_map_shared(distinct, order)?;
        least.resize(self.weights.len(), least[1]);
        Ok(self.bounds(&least))
    }
}

/// An estimate of the number of terms of the generic resultant on the points that are `present`.
pub(super) fn generic_terms(reduction: &Reduction, present: impl Fn(usize, usize) -> bool) -> f64 {
    let family = &reduction.family;
    let points = |j: usize| {
        let all = family.supports()[j].points().iter().enumerate();
        all.filter(|&(k, _)| present(j, k)).map(|(_, point)| point).collect()
    };
    estimated_terms(
        family.dimension(),
        (0..).map(points).take(family.supports().len()).zip(reduction.degrees()),
    )
}
