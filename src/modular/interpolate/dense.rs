//! Newton interpolation on all exponents that the bounds allow.
//!
//! Those exponents form a lower set, and so do the points: exponent k stands for the node a·q^k of
//! each variable. Divided differences along every line, and then the change of basis along every
//! line, give the coefficients. On such nodes either step is one product of series (Bostan and
//! Schost, "Polynomial evaluation and interpolation on special sets of points").

use itertools::Itertools;

use super::{BlackBox, Bounds, Interpolant, PointPattern, Sample, map_each};
use crate::algebra::univariate::multiply_series;
use crate::algebra::{Integer, Prime, chinese_remainders};
use crate::error::Result;
use crate::modular::walk::LowerSet;
use crate::run::Options;

/// Counting the exponents takes a word for each total degree. Beyond this, the box has to do.
const LARGEST_COUNTED_DEGREE: u64 = 1 << 20;

/// An axis takes four words for each node, so the primes of a very large job are taken in turns of 128 MB.
const NODES_AT_ONCE: usize = 4_000_000;

/// The number of exponents within the bounds; an upper bound where they are very many.
pub(crate) fn point_count(bounds: &Bounds) -> f64 {
    let in_box: f64 = bounds.degrees.iter().map(|&degree| degree as f64 + 1.0).product();
    if bounds.total_degree >= bounds.degrees.iter().sum() || bounds.total_degree > LARGEST_COUNTED_DEGREE {
        return in_box;
    }
    // The number of exponents of each total degree, one variable after the other.
    let mut counts = vec![0.0; bounds.total_degree as usize + 1];
    counts[0] = 1.0;
    for &degree in &bounds.degrees {
        let sums = counts
            .iter()
            .scan(0.0, |sum, count| {
                *sum += count;
                Some(*sum)
            })
            .collect_vec();
        counts = (0..sums.len())
            .map(|total| {
                sums[total] - total.checked_sub(degree as usize + 1).map_or(0.0, |before| sums[before])
            })
            .collect();
    }
    counts.iter().sum::<f64>().min(in_box)
}

/// The exponents within the bounds, and the lines through them.
struct Grid {
    variables: usize,
    allowed: LowerSet,
    /// One row for each point, in lexicographic order.
    exponents: Vec<u32>,
    /// For each variable, the points in an order that runs along its lines.
    lines: Vec<Vec<u32>>,
}

impl Grid {
    fn new(bounds: &Bounds) -> Self {
        let k = bounds.variables();
        let allowed = LowerSet { degrees: bounds.degrees.clone(), total_degree: bounds.total_degree };
        let mut current = vec![0u32; k];
        let mut exponents = current.clone();
        while allowed.advance(&mut current).is_some() {
            exponents.extend_from_slice(&current);
        }

        let row = |point: u32| &exponents[point as usize * k..][..k];
        let along = |v: usize| {
            let mut points = (0..(exponents.len() / k) as u32).collect_vec();
            points.sort_by_key(|&point| (&row(point)[..v], &row(point)[v + 1..]));
            points
        };
        Self { variables: k, allowed, lines: (0..k).map(along).collect(), exponents }
    }

    fn len(&self) -> usize {
        self.lines[0].len()
    }

    fn exponent(&self, point: u32, variable: usize) -> usize {
        self.exponents[point as usize * self.variables + variable] as usize
    }

    /// Replaces the values along each line of a variable by `transform` of them.
    fn transform(
        &self,
        values: &mut [u64],
        variable: usize,
        transform: impl Fn(Vec<u64>) -> Vec<u64> + Sync,
    ) {
        let lines = self.lines[variable].chunk_by(|_, &next| self.exponent(next, variable) > 0).collect_vec();
        let apply = |line: &[u32]| transform(line.iter().map(|&point| values[point as usize]).collect());
        let results = map_each(lines, values.len(), apply);
        for (&point, result) in self.lines[variable].iter().zip(results.into_iter().flatten()) {
            values[point as usize] = result;
        }
    }
}

/// The nodes a·q^k of one variable. With u_k = (q − 1)(q² − 1)…(q^k − 1) and t_k = q^(k(k−1)/2),
/// both steps multiply by the series Σ (−1)^k t_k/u_k x^k, between scalings.
struct Axis {
    prime: Prime,
    a: u64,
    q: u64,
    series: Vec<u64>,
    /// 1/u_k, which also divides by the power of the node that the order of the variable gives.
    scaling_before: Vec<u64>,
    /// u_k/t_k.
    scaling_between: Vec<u64>,
    /// 1/(u_k·a^k).
    scaling_after: Vec<u64>,
}

/// The first `count` powers of a random unit for which they are distinct, and that unit.
fn distinct_powers(prime: Prime, count: usize, random: &mut fastrand::Rng) -> (u64, Vec<u64>) {
    loop {
        let q = prime.random_unit(random);
        let powers = prime.powers(q).take(count).collect_vec();
        if !powers[1..].contains(&1) {
            return (q, powers);
        }
    }
}

/// 1, and the product of each initial part of the factors.
fn running_products(prime: Prime, factors: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut products = vec![1];
    for factor in factors {
        products.push(prime.mul(products[products.len() - 1], factor));
    }
    products
}

fn inverses(prime: Prime, values: &[u64]) -> Vec<u64> {
    let mut inverses = values.to_vec();
    prime.invert_all(&mut inverses);
    inverses
}

fn termwise(prime: Prime, left: &[u64], right: impl IntoIterator<Item = u64>) -> Vec<u64> {
    left.iter().zip(right).map(|(&x, y)| prime.mul(x, y)).collect()
}

impl Axis {
    /// The prime must exceed `degree` + 1.
    fn new(prime: Prime, order: u64, degree: u64, random: &mut fastrand::Rng) -> Self {
        let (q, powers) = distinct_powers(prime, degree as usize + 1, random);
        let a = prime.random_unit(random);
        let u = running_products(prime, powers[1..].iter().map(|power| power - 1));
        let t = running_products(prime, powers[..degree as usize].iter().copied());
        let over_u = inverses(prime, &u);
        let over_a = prime.invert(a);

        let alternating = t.iter().enumerate().map(|(k, &t)| if k % 2 == 1 { prime.neg(t) } else { t });
        let first_over_power = prime.pow(over_a, order);
        let over_powers =
            prime.powers(prime.invert(prime.pow(q, order))).map(|power| prime.mul(power, first_over_power));
        Self {
            prime,
            a,
            q,
            series: termwise(prime, &over_u, alternating),
            scaling_before: termwise(prime, &over_u, over_powers),
            scaling_between: termwise(prime, &u, inverses(prime, &t)),
            scaling_after: termwise(prime, &over_u, prime.powers(over_a)),
        }
    }

    fn scaled(&self, mut line: Vec<u64>, scaling: &[u64]) -> Vec<u64> {
        for (x, &factor) in line.iter_mut().zip(scaling) {
            *x = self.prime.mul(*x, factor);
        }
        line
    }

    fn divided_differences(&self, values: Vec<u64>) -> Vec<u64> {
        let length = values.len();
        let scaled = self.scaled(values, &self.scaling_before);
        self.scaled(multiply_series(self.prime, &scaled, &self.series[..length]), &self.scaling_between)
    }

    fn monomial_basis(&self, mut differences: Vec<u64>) -> Vec<u64> {
        differences.reverse();
        let mut product = multiply_series(self.prime, &differences, &self.series[..differences.len()]);
        product.reverse();
        self.scaled(product, &self.scaling_after)
    }
}

/// The grid modulo one prime.
struct GridModuloPrime<'a> {
    grid: &'a Grid,
    axes: Vec<Axis>,
}

impl<'a> GridModuloPrime<'a> {
    fn new(grid: &'a Grid, bounds: &Bounds, prime: Prime, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed ^ prime.get());
        let axis = |(&order, &degree)| Axis::new(prime, order, degree, &mut random);
        Self { grid, axes: bounds.orders.iter().zip(&bounds.degrees).map(axis).collect() }
    }

    fn sample(&self) -> Sample<'_> {
        let points = PointPattern::Grid {
            exponents: &self.grid.allowed,
            rows: &self.grid.exponents,
            origins: self.axes.iter().map(|axis| axis.a).collect(),
            ratios: self.axes.iter().map(|axis| axis.q).collect(),
        };
        Sample { prime: self.axes[0].prime, count: self.grid.len(), points }
    }

    /// The coefficients, from the values of the sample.
    fn coefficients(&self, mut values: Vec<u64>, options: &Options) -> Result<Vec<u64>> {
        for step in [Axis::divided_differences, Axis::monomial_basis] {
            for (variable, axis) in self.axes.iter().enumerate() {
                options.check_cancelled()?;
                self.grid.transform(&mut values, variable, |line| step(axis, line));
            }
        }
        Ok(values)
    }
}

/// A `modulus` must exceed every degree by 2 or more.
pub(super) fn interpolate(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    modulus: Option<Prime>,
    options: &Options,
) -> Result<Interpolant> {
    let grid = Grid::new(bounds);
    let primes =
        modulus.map_or_else(|| Prime::for_remainders(Prime::count_for(bounds.bits)), |prime| vec![prime]);
    let stage = options.stage("evaluating", grid.len() * primes.len());
    let mut images = Vec::new();
    let nodes = bounds.degrees.iter().sum::<u64>() as usize + bounds.variables();
    for primes in primes.chunks((NODES_AT_ONCE / nodes).max(2)) {
        let grids = map_each(primes.to_vec(), nodes * primes.len(), |prime| {
            GridModuloPrime::new(&grid, bounds, prime, options.seed)
        });
        let values = black_box.sample(&grids.iter().map(GridModuloPrime::sample).collect_vec(), &stage)?;
        options.log_stage("interpolating");
        let solved = map_each(
            grids.into_iter().zip(values).collect(),
            grid.len() * primes.len(),
            |(image, values)| image.coefficients(values, options),
        );
        images.extend(solved.into_iter().collect::<Result<Vec<_>>>()?);
    }
    let integers: Vec<Integer> = chinese_remainders(&primes, &images);
    let mut terms = Interpolant::default();
    for (row, coefficient) in grid
        .exponents
        .chunks(grid.variables)
        .zip(integers)
        .rev()
        .filter(|(_, coefficient)| !coefficient.is_zero())
    {
        terms.exponents.extend_from_slice(row);
        terms.coefficients.push(coefficient);
    }
    Ok(terms)
}
