//! All roots of a polynomial as doubles, however many digits cancel in its values: Bini and Robol,
//! "Solving secular and polynomial equations: a multiprecision algorithm".
//!
//! For distinct nodes b_j, the polynomial over ∏ (T − b_j) is a multiple of 1 + Σ a_j/(T − b_j). Only
//! the weights a_j need long numbers, and the nearer the nodes are to the roots, the better conditioned
//! is this *secular equation*. So Aberth's method solves it in doubles as far as they go, and its roots
//! become the next nodes.

use itertools::Itertools;
use num_complex::Complex64;

use super::horner::Horner;
use super::polygon;
use crate::algebra::{Dyadic, Integer, double};
use crate::error::Result;
use crate::field::lanes::with_instructions;
use crate::run::costs;
use crate::run::{Kernel, Options, threads};

/// Doubles are used for roots between 2 to minus this and 2 to this, where squares of reciprocals fit.
const LARGEST_LOGARITHM: f64 = 180.0;

/// A node whose weight is below this share of it is a root, and so is a point where the secular
/// function is below this share of its terms. It is some dozens of rounding errors.
const TOLERANCE: f64 = 1.0 / (1u64 << 46) as f64;

/// The bits below a node to which its weight is computed.
const WEIGHT_BITS: i64 = 100;

/// A value is used again while it has so many correct bits, or gives a weight to so many below its node.
const STILL_GOOD_BITS: i64 = 64;

/// The sweeps of Aberth's method before the weights are computed again in any case.
const SWEEPS: usize = 200;

/// The rounds beyond one for each root, which let the starting points of a low degree settle.
const SPARE_ROUNDS: usize = 20;

/// Sums are kept in so many parts, which the compiler puts into vector lanes.
const LANES: usize = 8;

/// The pairs of points that a thread takes at once.
const PAIRS_IN_A_CHUNK: usize = 15_000;

/// Complex numbers in groups for the lanes.
struct Packed(Vec<[[f64; LANES]; 2]>);

impl Packed {
    fn new(numbers: &[Complex64], filling: f64) -> Self {
        let group = |chunk: &[Complex64]| {
            let at = |lane: usize| chunk.get(lane).copied().unwrap_or(filling.into());
            [std::array::from_fn(|lane| at(lane).re), std::array::from_fn(|lane| at(lane).im)]
        };
        Self(numbers.chunks(LANES).map(group).collect())
    }

    /// Points, filled up with one too far away to matter.
    fn of_points(points: &[Complex64]) -> Self {
        Self::new(points, (2.0 * LARGEST_LOGARITHM).exp2())
    }
}

/// Applies `work`, compiled for the kernel, to each index; on all threads if it meets many points.
fn for_each_index<T: Send>(
    indices: &[usize],
    degree: usize,
    kernel: Kernel,
    work: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let run = |indices: &[usize]| {
        with_instructions(
            kernel,
            #[inline(always)]
            || {
                let mut results = Vec::with_capacity(indices.len());
                for &index in indices {
                    results.push(work(index));
                }
                results
            },
        )
    };
    if !threads::are_worth(costs::ABERTH_PAIR * (indices.len() * degree) as f64) {
        return run(indices);
    }
    threads::map_shared(indices.chunks(PAIRS_IN_A_CHUNK.div_ceil(degree.max(1))), run)
        .into_iter()
        .flatten()
        .collect()
}

/// What doubles tell of the roots of a polynomial.
pub(super) enum Located {
    /// All of them, to some more bits than a double has.
    Roots(Vec<Dyadic>),
    /// As many points, of which most are probably close to roots.
    Nodes(Vec<Complex64>),
    /// The roots are beyond the range of doubles.
    Nothing,
}

/// Those of the `roots` that are on or above the real axis.
pub(super) fn upper(roots: &[Dyadic]) -> Vec<Dyadic> {
    let mut upper = Vec::new();
    for root in roots {
        let near = root.to_complex();
        if near.im.abs() <= TOLERANCE * near.l1_norm() {
            upper.push(Dyadic { imaginary: Integer::default(), ..root.clone() });
        } else if near.im > 0.0 {
            upper.push(root.clone());
        }
    }
    upper
}

/// For a square-free polynomial.
pub(super) fn locate(polynomial: &[Integer], options: &Options) -> Result<Located> {
    let zeros = usize::from(polynomial[0].is_zero());
    let mut located = nonzero_roots(&polynomial[zeros..], options)?;
    match &mut located {
        Located::Roots(roots) => roots.extend(vec![Dyadic::default(); zeros]),
        Located::Nodes(nodes) => nodes.extend(vec![Complex64::ZERO; zeros]),
        Located::Nothing => {}
    }
    Ok(located)
}

/// A double, and the power of two that it is to be multiplied by.
type Scaled = (Complex64, i64);

/// The value of the polynomial at a node, with an error below 2^`error`.
#[derive(Clone, Copy)]
struct Value {
    node: Complex64,
    scaled: Scaled,
    error: i64,
}

fn nonzero_roots(polynomial: &[Integer], options: &Options) -> Result<Located> {
    let kernel = options.chosen_kernel()?;
    let degree = polynomial.len() - 1;
    let stage = options.stage("locating the roots", 1);
    let horner = Horner::new(polynomial);
    let mut values = vec![None; degree];
    let start = polygon::starting_points(polynomial.iter().map(Integer::log2));
    let mut nodes = start.iter().map(polygon::Polar::to_complex).collect_vec();

    // A round gains dozens of bits, of the few for each root that can cancel while doubles separate them.
    for _ in 0..SPARE_ROUNDS + degree {
        stage.advance(0)?;
        if !nodes.iter().all(|z| z.l1_norm().log2().abs() < LARGEST_LOGARITHM) {
            return Ok(Located::Nothing);
        }
        for node in &mut nodes {
            *node = Dyadic::near(*node).to_complex();
        }
        let Some(divisors) = divisors(&nodes, &polynomial[degree], kernel) else { break };
        let weight = |(j, known): (usize, &mut Option<Value>)| {
            options.check_cancelled()?;
            let (divisor, divisor_exponent) = divisors[j];
            let (value, exponent) =
                known.insert(value_at(&horner, nodes[j], divisor_exponent, *known)).scaled;
            Ok((value / divisor, exponent - divisor_exponent))
        };
        let weights: Vec<Scaled> = threads::try_map_shared(values.iter_mut().enumerate(), weight)?;

        let equation = Secular::new(&nodes, &weights);
        let open = (0..degree).filter(|&j| !equation.is_root(j)).collect_vec();
        if open.is_empty() {
            return Ok(Located::Roots(
                nodes.iter().zip(weights).map(|(&node, weight)| corrected(node, weight)).collect(),
            ));
        }
        let next = equation.solve(open, kernel, options)?;
        if next == nodes {
            break;
        }
        nodes = next;
    }
    Ok(Located::Nodes(nodes))
}

/// A weight is the value at its node over this: the leading coefficient times the differences from the
/// other nodes. `None` if two nodes coincide.
fn divisors(nodes: &[Complex64], leading: &Integer, kernel: Kernel) -> Option<Vec<Scaled>> {
    let (leading, leading_exponent) = leading.to_scaled_f64();
    let packed = Packed::of_points(nodes);
    let products = for_each_index(
        &(0..nodes.len()).collect_vec(),
        nodes.len(),
        kernel,
        #[inline(always)]
        |j| product_of_differences(&packed, nodes.len(), j, nodes[j]),
    );
    let divisor = |(product, exponent): Scaled| {
        product.l1_norm().is_normal().then_some((product * leading, exponent + leading_exponent))
    };
    products.into_iter().map(divisor).collect()
}

/// The value for a weight whose divisor has this exponent. It is the `known` one if that will still do.
fn value_at(polynomial: &Horner<'_>, node: Complex64, divisor_exponent: i64, known: Option<Value>) -> Value {
    let point = Dyadic::near(node);
    let scale = divisor_exponent + point.order();
    let is_good = |&Value { scaled: (value, exponent), error, .. }: &Value| {
        error + STILL_GOOD_BITS <= scale || (value != Complex64::ZERO && error + STILL_GOOD_BITS <= exponent)
    };
    known.filter(|known| known.node == node && is_good(known)).unwrap_or_else(|| {
        let error = scale - WEIGHT_BITS;
        Value { node, scaled: polynomial.at(&point, error).to_scaled(), error }
    })
}

/// Weierstrass' step, which nearly doubles the accuracy of a node that is close to a root.
fn corrected(node: Complex64, (weight, exponent): Scaled) -> Dyadic {
    let node = Dyadic::near(node);
    if weight == Complex64::ZERO {
        return node;
    }
    let mut weight = Dyadic::near(weight);
    weight.exponent += exponent;
    node.sub(&weight).rounded(node.order() - WEIGHT_BITS)
}

/// The same number with a larger part between 1 and 2, and the power of two that was taken out.
#[inline(always)]
fn normalized(z: Complex64) -> Scaled {
    let order = double::order(z.re).max(double::order(z.im));
    (z * double::power_of_two(order.wrapping_neg()), order)
}

/// ∏ (z − b_k) over the first so many points but its `own`, as a double and a power of two.
#[inline(always)]
fn product_of_differences(points: &Packed, count: usize, own: usize, z: Complex64) -> Scaled {
    let mut real = [1.0; LANES];
    let mut imaginary = [0.0; LANES];
    let mut exponents = [0i64; LANES];
    for (group, [xs, ys]) in points.0.iter().enumerate() {
        for lane in 0..LANES {
            let index = group.wrapping_mul(LANES).wrapping_add(lane);
            let factor = if index == own || index >= count {
                Complex64::ONE
            } else {
                z - Complex64::new(xs[lane], ys[lane])
            };
            let (product, exponent) = normalized(Complex64::new(real[lane], imaginary[lane]) * factor);
            real[lane] = product.re;
            imaginary[lane] = product.im;
            exponents[lane] = exponents[lane].wrapping_add(exponent);
        }
    }
    let (product, exponent) =
        normalized((0..LANES).map(|lane| Complex64::new(real[lane], imaginary[lane])).product());
    (product, exponent + exponents.iter().sum::<i64>())
}

/// `constant` + Σ a_j/(T − b_j).
struct Secular<'a> {
    /// 1, unless all had to be scaled down.
    constant: f64,
    nodes: &'a [Complex64],
    weights: Vec<Complex64>,
    packed_nodes: Packed,
    packed_weights: Packed,
}

/// What becomes of an approximation in one sweep.
enum AberthStep {
    MovesTo(Complex64),
    /// Doubles cannot improve on this.
    EndsAt(Complex64),
}

/// 1/(z − b), or 0 if it `is_left_out`.
#[inline(always)]
fn reciprocal(z: Complex64, x: f64, y: f64, is_left_out: bool) -> Complex64 {
    let difference = z - Complex64::new(x, y);
    let scale = 1.0 / difference.norm_sqr();
    difference.conj() * if is_left_out { 0.0 } else { scale }
}

impl<'a> Secular<'a> {
    fn new(nodes: &'a [Complex64], weights: &[Scaled]) -> Self {
        let largest = weights
            .iter()
            .filter(|(weight, _)| *weight != Complex64::ZERO)
            .map(|(_, exponent)| *exponent)
            .max();
        let excess = (largest.unwrap_or(0) - LARGEST_LOGARITHM as i64).max(0);
        let scaled = |&(weight, exponent): &Scaled| {
            weight * ((exponent - excess) as f64).min(LARGEST_LOGARITHM).exp2()
        };
        let weights = weights.iter().map(scaled).collect_vec();
        let packed_weights = Packed::new(&weights, 0.0);
        Self {
            constant: (-excess as f64).exp2(),
            nodes,
            weights,
            packed_nodes: Packed::of_points(nodes),
            packed_weights,
        }
    }

    fn is_root(&self, j: usize) -> bool {
        self.weights[j].l1_norm() <= TOLERANCE * self.constant * self.nodes[j].l1_norm()
    }

    /// The nodes, with the `open` ones moved to roots.
    fn solve(&self, mut open: Vec<usize>, kernel: Kernel, options: &Options) -> Result<Vec<Complex64>> {
        let mut points = self.nodes.to_vec();
        for _ in 0..SWEEPS {
            options.check_cancelled()?;
            let packed = Packed::of_points(&points);
            let steps = for_each_index(
                &open,
                points.len(),
                kernel,
                #[inline(always)]
                |j| self.step(j, points[j], &packed),
            );
            for (j, step) in std::mem::take(&mut open).into_iter().zip(steps) {
                match step {
                    AberthStep::EndsAt(point) => points[j] = point,
                    AberthStep::MovesTo(point) => {
                        points[j] = point;
                        open.push(j);
                    }
                }
            }
            if open.is_empty() {
                break;
            }
        }
        Ok(points)
    }

    /// Aberth's step for the approximation z with this index: Newton's for the polynomial over the other
    /// approximations. The pole at its own node is cleared first, since that is where z begins.
    #[inline(always)]
    fn step(&self, own: usize, z: Complex64, points: &Packed) -> AberthStep {
        // The secular function without its own term, minus its derivative, the sizes of its terms, and
        // Σ 1/(z − b_j) − 1/(z − z_j).
        let mut sums = [[0.0; LANES]; 7];
        let groups = self.packed_nodes.0.iter().zip(&self.packed_weights.0).zip(&points.0);
        for (group, ((nodes, weights), points)) in groups.enumerate() {
            for lane in 0..LANES {
                let is_own = group.wrapping_mul(LANES).wrapping_add(lane) == own;
                let to_node = reciprocal(z, nodes[0][lane], nodes[1][lane], is_own);
                let poles = to_node - reciprocal(z, points[0][lane], points[1][lane], is_own);
                let term = Complex64::new(weights[0][lane], weights[1][lane]) * to_node;
                let slope = term * to_node;
                let parts = [term.re, term.im, slope.re, slope.im, term.l1_norm(), poles.re, poles.im];
                for (sum, part) in sums.iter_mut().zip(parts) {
                    sum[lane] += part;
                }
            }
        }
        let [rest_re, rest_im, slope_re, slope_im, sizes, poles_re, poles_im] =
            sums.map(|sum| sum.iter().sum());
        let rest = Complex64::new(rest_re, rest_im) + self.constant;
        let minus_slope = Complex64::new(slope_re, slope_im);
        let sizes = sizes + self.constant;
        let poles = Complex64::new(poles_re, poles_im);

        let offset = z - self.nodes[own];
        let value = self.weights[own] + offset * rest;
        let correction = value.fdiv(rest - offset * minus_slope + value * poles);
        let is_noise =
            value.l1_norm() <= TOLERANCE * (self.weights[own].l1_norm() + offset.l1_norm() * sizes);
        if is_noise || !correction.is_finite() {
            AberthStep::EndsAt(z)
        } else if correction.l1_norm() <= TOLERANCE * z.l1_norm() {
            AberthStep::EndsAt(z - correction)
        } else {
            AberthStep::MovesTo(z - correction)
        }
    }
}
