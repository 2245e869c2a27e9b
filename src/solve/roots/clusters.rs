//! The roots of a square-free polynomial that doubles cannot hold or tell apart, by Aberth's method on long points.
//!
//! A point takes steps of one double each, so it is only as long as its distance from the others demands. Towards a
//! cluster of m roots the points creep by a bit or less in a sweep. So they are started again inside it: its centre is
//! the root of the (m − 1)-th derivative, which Newton's method finds at once, and the Newton polygon there gives its
//! radii. See Bini and Fiorentino, "Design, analysis, and implementation of a multiprecision polynomial rootfinder".

use itertools::Itertools;
use num_complex::Complex64;
use petgraph::unionfind::UnionFind;

use super::horner::Horner;
use super::polygon::{Polar, starting_points};
use super::secular::Located;
use crate::algebra::{Dyadic, Integer, univariate};
use crate::error::Result;
use crate::run::{Options, threads};

/// A point is at its root once Newton's step is so many bits below its distance from the others. The root is real if the
/// point is half as many from the axis.
const SETTLED_BITS: f64 = 40.0;

/// Values are computed to so many bits, which a double holds.
const VALUE_BITS: i64 = 60;

/// Points from doubles are moved by so many bits below their size, so that none are equal, and none are real.
const NUDGE_BITS: i64 = 44;

/// Clusters are looked for after so many sweeps. Simple roots have mostly settled by then.
const SWEEPS_IN_A_ROUND: usize = 6;

/// The rounds beyond one for each root. Each level of clusters within clusters takes a few.
const SPARE_ROUNDS: usize = 100;

/// A cluster is so many bits smaller than its distance from 0, and is started again if it shrinks by as many.
const SHRINKING_BITS: f64 = 3.0;

/// Newton's method doubles the bits of a centre, so with more steps than this it does not converge.
const CENTRING_STEPS: usize = 40;

struct Approximation {
    point: Dyadic,
    /// The logarithms of the distance from the nearest other point, and of Newton's step, when it was last moved.
    gap: f64,
    newton_step: f64,
}

impl Approximation {
    fn new(point: Dyadic) -> Self {
        Self { point, gap: 0.0, newton_step: f64::INFINITY }
    }

    fn is_settled(&self) -> bool {
        self.newton_step < self.gap - SETTLED_BITS
    }
}

struct Aberth<'a> {
    coefficients: &'a [Integer],
    polynomial: Horner<'a>,
    derivative: Horner<'a>,
    approximations: Vec<Approximation>,
}

/// The roots on and above the real axis, from what doubles have `located`. `None` if the method does not converge.
pub(super) fn upper_roots(
    polynomial: &[Integer],
    located: Located,
    options: &Options,
) -> Result<Option<Vec<Dyadic>>> {
    let derivative = univariate::derivative(polynomial);
    let mut method = Aberth {
        coefficients: polynomial,
        polynomial: Horner::new(polynomial),
        derivative: Horner::new(&derivative),
        approximations: first_points(polynomial, located).into_iter().map(Approximation::new).collect(),
    };
    let stage = options.stage("separating close roots", 1);
    for _ in 0..SPARE_ROUNDS + polynomial.len() {
        for _ in 0..SWEEPS_IN_A_ROUND {
            stage.advance(0)?;
            if method.sweep().is_none() {
                return Ok(None);
            }
            if method.approximations.iter().all(Approximation::is_settled) {
                return Ok(Some(
                    method.approximations.into_iter().filter_map(on_or_above_the_axis).collect(),
                ));
            }
        }
        for cluster in method.clusters() {
            method.restart(&cluster, options)?;
        }
    }
    Ok(None)
}

fn first_points(polynomial: &[Integer], located: Located) -> Vec<Dyadic> {
    let nodes = match located {
        Located::Roots(roots) => roots.iter().map(Dyadic::to_complex).collect(),
        Located::Nodes(nodes) => nodes,
        Located::Nothing => {
            return around(
                &Dyadic::default(),
                &starting_points(polynomial.iter().map(Integer::log2)),
                polynomial.len() - 1,
            );
        }
    };
    let mut random = fastrand::Rng::with_seed(0);
    let nudged = |node: Complex64| {
        let nudge = Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
        Dyadic::of_scaled(node, 0).add(&Dyadic::of_scaled(node * nudge, -NUDGE_BITS))
    };
    nodes.into_iter().map(nudged).collect()
}

/// So many points, at these `offsets` from a centre. If one is missing, the centre is a root itself.
fn around(centre: &Dyadic, offsets: &[Polar], count: usize) -> Vec<Dyadic> {
    let mut points = offsets.iter().map(|offset| centre.add(&offset.to_dyadic())).collect_vec();
    points.resize(count, centre.clone());
    points
}

fn on_or_above_the_axis(Approximation { point, gap, .. }: Approximation) -> Option<Dyadic> {
    let height = point.imaginary.log2() + point.exponent as f64;
    if height < gap - SETTLED_BITS / 2.0 {
        return Some(Dyadic { imaginary: Integer::default(), ..point });
    }
    (point.imaginary.signum() > 0).then_some(point)
}

impl Aberth<'_> {
    /// Moves each point that has not settled. `None` if two have met.
    fn sweep(&mut self) -> Option<()> {
        let open = self.approximations.iter().positions(|own| !own.is_settled()).collect_vec();
        let moved = threads::map_shared(&open, |&index| self.moved(index));
        for (index, approximation) in open.into_iter().zip(moved) {
            self.approximations[index] = approximation?;
        }
        Some(())
    }

    /// Aberth's step z − 1/(f′/f − Σ 1/(z − z_k)), with all lengths in units of the distance from the nearest z_k.
    fn moved(&self, index: usize) -> Option<Approximation> {
        let z = &self.approximations[index].point;
        let others = self.approximations.iter().enumerate().filter(|(other, _)| *other != index);
        let differences = others.map(|(_, other)| z.sub(&other.point).to_scaled()).collect_vec();
        if differences.iter().any(|(difference, _)| *difference == Complex64::ZERO) {
            return None;
        }
        let unit = differences
            .iter()
            .map(|&(_, exponent)| exponent)
            .min()
            .unwrap_or_else(|| z.order().max(-self.height()));
        let poles: Complex64 = differences
            .iter()
            .map(|&(difference, exponent)| difference.inv() * ((unit - exponent) as f64).exp2())
            .sum();

        // Near the roots, f′ is about the leading coefficient times the differences.
        let logarithms =
            differences.iter().map(|&(difference, exponent)| difference.norm().log2() + exponent as f64);
        let slope = (self.coefficients[self.coefficients.len() - 1].log2() + logarithms.sum::<f64>()) as i64;
        let (value, value_exponent) = self.polynomial.at(z, slope + unit - VALUE_BITS).to_scaled();
        let (derivative, derivative_exponent) = self.derivative.at(z, slope - VALUE_BITS).to_scaled();
        let gap = unit as f64;
        if value == Complex64::ZERO {
            return Some(Approximation { point: z.clone(), gap, newton_step: f64::NEG_INFINITY });
        }

        let newton_exponent = value_exponent - derivative_exponent;
        let newton_step = (value.norm() / derivative.norm()).log2() + newton_exponent as f64;
        let reciprocal = derivative / value * ((unit - newton_exponent).min(2 * VALUE_BITS) as f64).exp2();
        let step = (reciprocal - poles).finv();
        let point = z.sub(&Dyadic::of_scaled(step, unit)).rounded(unit - 2 * VALUE_BITS);
        Some(Approximation { point, gap, newton_step })
    }

    /// No root but 0 has a logarithm below minus this.
    fn height(&self) -> i64 {
        self.coefficients.iter().map(Integer::bits).max().unwrap_or(0) as i64 + 1
    }

    /// The groups of several points whose discs overlap. A disc of D times Newton's step holds a root.
    fn clusters(&self) -> Vec<Vec<usize>> {
        let count = self.approximations.len();
        let mut groups = UnionFind::new(count);
        for (index, own) in self.approximations.iter().enumerate().filter(|(_, own)| !own.is_settled()) {
            let reach = own.newton_step + (2.0 * count as f64).log2();
            for other in
                self.approximations.iter().positions(|other| own.point.sub(&other.point).log2() < reach)
            {
                groups.union(index, other);
            }
        }
        let by_group = (0..count).into_group_map_by(|&index| groups.find(index));
        by_group.into_values().filter(|members| members.len() > 1).sorted().collect()
    }

    /// Starts the points of a cluster again around its centre, if its roots lie much closer than they do.
    fn restart(&mut self, members: &[usize], options: &Options) -> Result<()> {
        let size = members.len();
        let first = self.approximations[members[0]].point.clone();
        let distance = |&index: &usize| self.approximations[index].point.sub(&first).log2();
        let diameter = members.iter().map(distance).fold(f64::NEG_INFINITY, f64::max) + 1.0;
        if !diameter.is_finite() || diameter > first.log2() - SHRINKING_BITS {
            return Ok(());
        }

        let mut centre = first.rounded(diameter as i64 - VALUE_BITS);
        for _ in 0..CENTRING_STEPS {
            let taylor = self.taylor_coefficients(&centre, size, options)?;
            if taylor[size].is_zero() {
                break;
            }
            let offsets = starting_points(taylor.iter().map(Dyadic::log2));
            let radius = offsets.last().map_or(f64::NEG_INFINITY, |outermost| outermost.logarithm);
            // The sum of the offsets of the roots. While it is about as large as they are, they lie to one side.
            let imbalance = taylor[size - 1].log2() - taylor[size].log2();
            if imbalance < radius - SHRINKING_BITS || taylor[size - 1].is_zero() {
                if radius < diameter - SHRINKING_BITS {
                    for (&index, point) in members.iter().zip(around(&centre, &offsets, size)) {
                        self.approximations[index] = Approximation::new(point);
                    }
                }
                break;
            }
            if imbalance > diameter + SHRINKING_BITS + (size as f64).log2() {
                break;
            }
            // Each step may double the bits that have been gained since the first.
            let exponent = (2.0 * imbalance - diameter).min(imbalance) as i64 - VALUE_BITS;
            let slope = taylor[size].mul(&Dyadic { real: (size as u64).into(), ..Dyadic::default() });
            centre = centre.rounded(exponent).sub(&taylor[size - 1].over(&slope, exponent));
        }
        Ok(())
    }

    /// Those of f(centre + T) up to the power `last`, by repeated synthetic division.
    fn taylor_coefficients(&self, centre: &Dyadic, last: usize, options: &Options) -> Result<Vec<Dyadic>> {
        let exact = |coefficient: &Integer| Dyadic { real: coefficient.clone(), ..Dyadic::default() };
        let mut coefficients = self.coefficients.iter().map(exact).collect_vec();
        // In a cluster of m roots, m times the length of the centre cancels, beside what the coefficients themselves do.
        let length = (centre.order() - centre.exponent).max(0);
        let bits = (last as i64 + 1) * (length + VALUE_BITS) + self.height() + coefficients.len() as i64;
        let shortened =
            |z: Dyadic| if z.order() - bits > z.exponent { z.rounded(z.order() - bits) } else { z };
        for power in 0..=last {
            options.check_cancelled()?;
            for k in (power..coefficients.len() - 1).rev() {
                coefficients[k] = shortened(coefficients[k].add(&coefficients[k + 1].mul(centre)));
            }
        }
        coefficients.truncate(last + 1);
        Ok(coefficients)
    }
}
