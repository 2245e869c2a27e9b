//! The coordinates in which paths are followed: scaled so that doubles hold the terms, and isotropic on circles.

use std::collections::BTreeMap;

use itertools::Itertools;
use nalgebra::{DMatrix, DVector};

use super::numbers::{Pair, constant, exact_sum};
use super::polyhedral::Target;
use crate::algebra::Dyadic;
use crate::field::SparsePolynomial;
use crate::groebner::Ideal;

/// A scaled coefficient must lie within 2^± this, so that its term has room in a double.
const COEFFICIENT_BITS: i64 = 300;

/// It keeps the least squares regular where the equations are homogeneous.
const RIDGE: f64 = 1e-3;

/// Isotropic coordinates are given up once an equation has so many times its terms. They then do not suit it.
const MOST_SWELL: usize = 16;

/// A sum of two coordinates that is smaller than they are by so many bits is taken for 0.
const CANCELLED_BITS: i64 = 43;

/// For each variable, the power of two that brings the terms of each equation closest to one size. It is found by least
/// squares on their logarithms: Meintjes and Morgan, "A methodology for solving chemical equilibrium systems".
pub(crate) fn scales(equations: &Ideal<Dyadic>) -> Vec<i64> {
    let n = equations.variables;
    let mut normal = DMatrix::identity(n, n) * RIDGE;
    let mut right = DVector::zeros(n);
    for terms in &equations.generators {
        let vector = |exponents: &[u32]| DVector::from_iterator(n, exponents.iter().copied().map(f64::from));
        let sum = terms.iter().fold(DVector::zeros(n), |sum, (_, exponents)| sum + vector(exponents));
        let mean = sum / terms.len() as f64;
        for (coefficient, exponents) in terms {
            let centred = vector(exponents) - &mean;
            normal.ger(1.0, &centred, &centred, 1.0);
            right.axpy(-coefficient.log2(), &centred, 1.0);
        }
    }
    let solution = normal.cholesky().map_or(DVector::zeros(n), |factors| factors.solve(&right));
    solution.iter().map(|&exponent| exponent as i64).collect()
}

/// Equations in other coordinates, and the way back.
#[derive(Clone)]
pub(super) struct Chart {
    pub(super) target: Target,
    scales: Vec<i64>,
    /// The pairs of unknowns x and y that stand for u and v, where x = u + v and y = i·(v − u).
    circles: Vec<[usize; 2]>,
}

impl Chart {
    /// The given coordinates, and the isotropic ones if there are circles. There is none if doubles cannot hold the
    /// equations.
    ///
    /// In isotropic coordinates x² + y² is the one term 4uv, and a rotation keeps each monomial. So they often have far
    /// fewer paths to infinity, as for linkages and for power networks.
    pub(super) fn all(equations: &Ideal<Dyadic>, seed: u64) -> Vec<Self> {
        let circles = circles(equations);
        let isotropic = circles.iter().try_fold(equations.clone(), |own, &pair| isotropic(&own, pair));
        let isotropic = isotropic.filter(|_| !circles.is_empty());
        let given = Self::new(equations, Vec::new(), seed);
        given.into_iter().chain(isotropic.and_then(|own| Self::new(&own, circles, seed))).collect()
    }

    /// Each equation gets a constant term, if only 0, so that paths lead to the roots with a coordinate 0 too.
    fn new(equations: &Ideal<Dyadic>, circles: Vec<[usize; 2]>, seed: u64) -> Option<Self> {
        let scales = scales(equations);
        let origin = vec![0; equations.variables];
        let mut target = Target { supports: Vec::new(), coefficients: Vec::new(), seed };
        for terms in &equations.generators {
            let shift = |exponents: &[u32]| -> i64 {
                exponents.iter().zip(&scales).map(|(&exponent, scale)| i64::from(exponent) * scale).sum()
            };
            let orders = terms.iter().map(|(own, exponents)| own.order() + shift(exponents)).collect_vec();
            let mean = orders.iter().sum::<i64>().checked_div(orders.len() as i64)?;
            if orders.iter().any(|order| (order - mean).abs() > COEFFICIENT_BITS) {
                return None;
            }
            let mut support = Vec::new();
            for (coefficient, exponents) in terms {
                let exponent = coefficient.exponent + shift(exponents) - mean;
                let parts = [&coefficient.real, &coefficient.imaginary];
                target.coefficients.push(parts.map(|part| constant(part, exponent).map(f64::to_bits)));
                support.push(exponents.clone());
            }
            if !support.contains(&origin) {
                target.coefficients.push(Default::default());
                support.push(origin.clone());
            }
            target.supports.push(support);
        }
        Some(Self { target, scales, circles })
    }

    /// A point in the coordinates of the equations.
    pub(super) fn back(&self, point: &[Pair]) -> Vec<Dyadic> {
        let mut point = point.iter().copied().map(exact_sum).collect_vec();
        for (coordinate, &scale) in point.iter_mut().zip(&self.scales) {
            coordinate.exponent += scale;
        }
        for &[x, y] in &self.circles {
            let [u, v] = [&point[x], &point[y]];
            let noise = u.order() - CANCELLED_BITS;
            let sums = [u.add(v), v.sub(u).mul(&Dyadic::gaussian(0, 1))];
            [point[x], point[y]] = sums.map(|sum| if sum.order() < noise { Dyadic::default() } else { sum });
        }
        point
    }
}

/// Disjoint pairs of unknowns, for each of which an equation begins with a multiple of x² + y².
fn circles(equations: &Ideal<Dyadic>) -> Vec<[usize; 2]> {
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for terms in &equations.generators {
        let nonlinear =
            terms.iter().filter(|(_, exponents)| exponents.iter().map(|&e| u64::from(e)).sum::<u64>() > 1);
        let Some([(a, first), (b, second)]) = nonlinear.collect_array() else { continue };
        let squared = |exponents: &[u32]| match exponents.iter().positions(|&own| own > 0).exactly_one() {
            Ok(unknown) if exponents[unknown] == 2 => Some(unknown),
            _ => None,
        };
        if let (Some(x), Some(y)) = (squared(first), squared(second))
            && a.sub(b).is_zero()
            && pairs.iter().flatten().all(|&taken| taken != x && taken != y)
        {
            pairs.push([x, y]);
        }
    }
    pairs
}

/// With u + v for x, and i·(v − u) for y; `None` if that swells.
fn isotropic(equations: &Ideal<Dyadic>, [x, y]: [usize; 2]) -> Option<Ideal<Dyadic>> {
    let image_of_x = [Dyadic::gaussian(1, 0), Dyadic::gaussian(1, 0)];
    let image_of_y = [Dyadic::gaussian(0, -1), Dyadic::gaussian(0, 1)];

    let substituted = |terms: &SparsePolynomial<Dyadic>| {
        let swollen: usize = terms.iter().map(|(_, own)| 1 + own[x] as usize + own[y] as usize).sum();
        if swollen > MOST_SWELL * terms.len() {
            return None;
        }
        let mut summands = Vec::new();
        for (coefficient, exponents) in terms {
            let factors = std::iter::repeat_n(&image_of_x, exponents[x] as usize)
                .chain(std::iter::repeat_n(&image_of_y, exponents[y] as usize));
            let form = factors.fold(vec![coefficient.clone()], |form, factor| times_linear(&form, factor));
            for (power_of_v, summand) in (0..).zip(form) {
                let mut own = exponents.clone();
                own[x] = exponents[x] + exponents[y] - power_of_v;
                own[y] = power_of_v;
                summands.push((summand, own));
            }
        }
        Some(collected(summands))
    };
    let generators = equations.generators.iter().map(substituted).collect::<Option<_>>()?;
    Some(Ideal { variables: equations.variables, generators })
}

/// The product of two forms in u and v, by their coefficients in ascending powers of v.
fn times_linear(form: &[Dyadic], [of_u, of_v]: &[Dyadic; 2]) -> Vec<Dyadic> {
    let mut product = form.iter().map(|own| own.mul(of_u)).chain([Dyadic::default()]).collect_vec();
    for (sum, own) in product[1..].iter_mut().zip(form) {
        *sum = sum.add(&own.mul(of_v));
    }
    product
}

/// The sum of some terms, of which several may have one monomial.
pub(crate) fn collected(terms: impl IntoIterator<Item = (Dyadic, Vec<u32>)>) -> SparsePolynomial<Dyadic> {
    let mut sums = BTreeMap::<Vec<u32>, Dyadic>::new();
    for (coefficient, exponents) in terms {
        let sum = sums.entry(exponents).or_default();
        *sum = sum.add(&coefficient);
    }
    sums.into_iter().filter(|(_, sum)| !sum.is_zero()).map(|(exponents, sum)| (sum, exponents)).collect()
}
