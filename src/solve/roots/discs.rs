//! Discs that hold one root each of a square-free polynomial f of degree D.
//!
//! Around any point b, the disc of radius D·|f(b)/f′(b)| holds a root. So D disjoint such discs hold one
//! each, and the root is real if the centre is. All bounds here are powers of two.

use itertools::Itertools;
use num_complex::Complex64;

use super::horner::Horner;
use crate::algebra::{Dyadic, Integer};
use crate::run::threads;

/// Far more than the rounding error of the logarithm of a distance.
const LOGARITHM_ERROR: f64 = 0.01;

/// The bits that a first centre is taken to have, relative to its distance from the others.
const FIRST_ACCURACY: i64 = 80;

/// Newton's method doubles the accuracy, so with more steps than this it does not converge.
const NEWTON_STEPS: usize = 40;

/// Whatever a step has shown, the next one works with at least so many bits, which cost no more than fewer.
const LEAST_ACCURACY: i64 = 20;

/// A centre stays within 2 to minus this of the gap from its origin, and f′ above that share of its estimate.
/// Otherwise Newton's method has strayed towards another root.
const STRAY_BITS: i64 = 3;

/// The bound on a radius is made of a handful of orders, each of which is loose by up to two bits.
const LOOSE_BITS: i64 = 12;

/// A difference of doubles is right to several bits if it is larger than this share of them.
const SAFE_DIFFERENCE: f64 = 1e-12;

/// The sizes between which the square of a difference of doubles neither overflows nor underflows.
const SAFE_SIZES: std::ops::Range<f64> = 1e-60..1e60;

#[derive(Clone)]
pub(super) struct Disc {
    centre: Dyadic,
    /// Where the refinement began. The centre stays within an eighth of the gap from it.
    origin: Dyadic,
    /// All other origins, and the conjugates, are at least 2^`gap` from this one.
    gap: i64,
    /// About the logarithm of |f′| here.
    slope: i64,
    /// After a refinement, the radius is at most 2^(`gap` − `accuracy`).
    pub(super) accuracy: i64,
}

impl Disc {
    pub(super) fn is_real(&self) -> bool {
        self.origin.imaginary.is_zero()
    }
}

/// The discs on and above the real axis.
pub(super) struct Isolation<'a> {
    polynomial: Horner<'a>,
    derivative: Horner<'a>,
    degree: usize,
    pub(super) discs: Vec<Disc>,
}

/// The logarithms of the least distance from one of the points to the others, and of the product of
/// all these distances, each to a small fraction of a bit.
fn distances(points: &[(Dyadic, Complex64)], own: usize) -> (f64, f64) {
    let (point, double) = &points[own];
    let mut least = f64::INFINITY;
    let mut logarithm = 0.0;
    // Squared distances in doubles; their product is moved into the logarithm before it leaves the range.
    let mut least_square = f64::INFINITY;
    let mut product = 1.0;
    for (_, (other, other_double)) in points.iter().enumerate().filter(|(index, _)| *index != own) {
        let size = double.l1_norm() + other_double.l1_norm();
        let difference = double - other_double;
        if SAFE_SIZES.contains(&size) && difference.l1_norm() > SAFE_DIFFERENCE * size {
            least_square = least_square.min(difference.norm_sqr());
            product *= difference.norm_sqr();
            if !SAFE_SIZES.contains(&product) {
                logarithm += f64::log2(product) / 2.0;
                product = 1.0;
            }
        } else {
            let distance = point.sub(other).log2();
            least = least.min(distance);
            logarithm += distance;
        }
    }
    (least.min(least_square.log2() / 2.0), logarithm + product.log2() / 2.0)
}

impl<'a> Isolation<'a> {
    /// `None` unless the centres and their conjugates are D distinct points.
    pub(super) fn new(
        polynomial: &'a [Integer],
        derivative: &'a [Integer],
        centres: Vec<Dyadic>,
    ) -> Option<Self> {
        let conjugates = centres.iter().filter(|centre| !centre.imaginary.is_zero()).map(Dyadic::conjugate);
        let all =
            centres.iter().cloned().chain(conjugates).map(|z| (z.clone(), z.to_complex())).collect_vec();
        let (leading, lower) = polynomial.split_last()?;
        if all.len() != lower.len() {
            return None;
        }
        let disc = |(index, centre): (usize, Dyadic)| {
            let (least, product) = distances(&all, index);
            // Any gap will do for a single root.
            let gap = if all.len() == 1 { 0 } else { (least - LOGARITHM_ERROR).floor() as i64 };
            let slope = (leading.log2() + product).floor() as i64;
            product.is_finite().then(|| Disc {
                origin: centre.clone(),
                centre,
                gap,
                slope,
                accuracy: FIRST_ACCURACY,
            })
        };
        let discs =
            threads::map_shared(centres.into_iter().enumerate(), disc).into_iter().collect::<Option<_>>()?;
        Some(Self {
            polynomial: Horner::new(polynomial),
            derivative: Horner::new(derivative),
            degree: lower.len(),
            discs,
        })
    }

    /// The logarithm of D, rounded up.
    fn degree_bits(&self) -> i64 {
        self.degree.next_power_of_two().ilog2().into()
    }

    /// The bits with which values are computed for a disc of this accuracy. The excess covers the factor
    /// D in the radius, and the looseness of the orders that bound it.
    fn working_bits(&self, accuracy: i64) -> i64 {
        accuracy + self.degree_bits() + LOOSE_BITS
    }

    /// The disc with this accuracy, by Newton's method, and f′ at its centre. `None` if the method strays.
    pub(super) fn refined(&self, disc: &Disc, accuracy: i64) -> Option<(Disc, Dyadic)> {
        let &Disc { gap, slope, .. } = disc;
        let mut centre = disc.centre.clone();
        let mut expected = disc.accuracy;
        for _ in 0..NEWTON_STEPS {
            let bits = (2 * expected).min(self.working_bits(accuracy));
            let value = self.polynomial.at(&centre, slope + gap - bits);
            let derivative = self.derivative.at(&centre, slope - bits);
            let has_moved_away = centre.sub(&disc.origin).upper_order() > gap - STRAY_BITS;
            if has_moved_away || derivative.order() < slope - STRAY_BITS {
                return None;
            }

            // With their errors, f is at most twice the larger of its value and its error, and f′ at least half its value.
            let largest_value = value.upper_order().max(slope + gap - bits) + 1;
            let least_derivative = derivative.order() - 1;
            let largest_step = largest_value - least_derivative;
            if bits == self.working_bits(accuracy) && largest_step + self.degree_bits() <= gap - accuracy {
                return Some((Disc { centre, accuracy, ..disc.clone() }, derivative));
            }
            centre = centre.rounded(gap - bits).sub(&value.over(&derivative, gap - bits));
            expected = (2 * (gap - largest_step)).max(LEAST_ACCURACY).min(bits);
        }
        None
    }

    /// N/f′ at the centre b of a refined disc, where f′ is the `derivative`.
    pub(super) fn quotient(&self, numerator: &Horner<'_>, disc: &Disc, derivative: &Dyadic) -> Dyadic {
        let bits = self.working_bits(disc.accuracy);
        numerator.at(&disc.centre, disc.slope - bits).over(derivative, -bits)
    }

    /// If Y ≥ 1 bounds the [`quotient`](Self::quotient) at all discs, then each is off from the value x
    /// at its root θ by less than Y·2^(this − accuracy).
    ///
    /// For N/f is Σ x_j/(T − θ_j). So the quotient is y = (x + Σ x_j·ρ_j)/(1 + Σ ρ_j), over the other
    /// roots, with ρ_j = (b − θ)/(b − θ_j), and x − y = Σ ρ_j·(y − x_j). Here Σ |ρ_j| ≤ D·2^(1 − accuracy),
    /// which is small; so no |x_j| exceeds 3·Y. However many digits cancel in N, the centre can be short.
    pub(super) fn lost_bits(&self) -> i64 {
        /// Three for the factor 2·(1 + 3), and two for the errors of evaluating and dividing.
        const FACTOR_BITS: i64 = 5;
        self.degree_bits() + FACTOR_BITS
    }
}
