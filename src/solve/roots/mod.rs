//! Certified complex points, from a rational univariate representation.
//!
//! The roots of its polynomial are [located](secular) in doubles, and in long numbers where they form
//! [`clusters`]; FLINT is the last resort. Nothing rests on that step: each root is then refined, and [proved](discs) to lie alone in
//! a small disc. The coordinates follow from one evaluation each, with a proved error.

mod clusters;
mod discs;
mod horner;
mod polygon;
mod reality;
mod secular;

use itertools::Itertools;

pub(crate) use reality::{Coordinate, decided, with_conjugates};

use self::discs::{Disc, Isolation};
use self::horner::Horner;
use self::secular::Located;
use crate::algebra::roots::upper_roots;
use crate::algebra::{Dyadic, Integer, Prime, univariate};
use crate::error::{Limit, Result};
use crate::quotient::Component;
use crate::run::{Options, threads};

/// The bits by which a coordinate may be smaller than its largest value before it is computed again.
const EXPECTED_RANGE: i64 = 24;

/// The precision at which FLINT is asked first: about twice that of the doubles that have failed.
const FIRST_PRECISION: u64 = 100;

/// The long numbers of a root beside its coordinates: its centre, its origin, and the values of f and f′.
const NUMBERS_IN_A_DISC: usize = 4;

/// A point that is real, or one of two conjugates.
pub(crate) struct Point {
    pub(crate) is_real: bool,
    pub(crate) coordinates: Vec<Dyadic>,
}

/// The points (N_1(θ), …, N_n(θ))/f′(θ) at the roots θ of a square-free polynomial f.
pub(crate) struct Representation<'a> {
    pub(crate) polynomial: &'a [Integer],
    pub(crate) numerators: &'a [Vec<Integer>],
    /// For the prime that tells how many coordinates are zero.
    pub(crate) seed: u64,
}

/// A disc, and the coordinates at its centre.
struct Estimate {
    disc: Disc,
    coordinates: Vec<Dyadic>,
}

impl<'a> Representation<'a> {
    pub(crate) fn of(component: &'a Component<Integer>, options: &Options) -> Self {
        let Component { polynomial, numerators, .. } = component;
        Self { polynomial, numerators, seed: options.seed ^ component.hash() }
    }

    /// The points, each coordinate with a relative error below 2^−`bits`.
    pub(crate) fn points(&self, bits: u64, options: &Options) -> Result<Vec<Point>> {
        let zeros = self.zero_counts();
        let located = secular::locate(self.polynomial, options)?;
        if let Located::Roots(roots) = &located
            && let Some(points) = self.points_near(secular::upper(roots), &zeros, bits as i64, options)?
        {
            return Ok(points);
        }
        options.log_route("close roots by Aberth's method in long numbers");
        if let Some(centres) = clusters::upper_roots(self.polynomial, located, options)?
            && let Some(points) = self.points_near(centres, &zeros, bits as i64, options)?
        {
            return Ok(points);
        }
        options.log_route("close roots by FLINT");
        let mut precision = FIRST_PRECISION;
        loop {
            self.check_size(precision as i64, options)?;
            let centres = upper_roots(self.polynomial, precision);
            if let Some(points) = self.points_near(centres, &zeros, bits as i64, options)? {
                return Ok(points);
            }
            precision *= 2;
        }
    }

    fn check_size(&self, precision: i64, options: &Options) -> Result<()> {
        let numbers = self.polynomial.len() * (self.numerators.len() + NUMBERS_IN_A_DISC);
        options.limits.check(Limit::ResultSize, precision as f64 * numbers as f64)?;
        options.check_cancelled()
    }

    /// A random prime of 62 bits that keeps the degree.
    fn prime(&self) -> Prime {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let leading = &self.polynomial[self.polynomial.len() - 1];
        loop {
            let prime = Prime::random(Prime::CHECK_BITS, &mut random);
            if leading.residue(prime.get()) != 0 {
                return prime;
            }
        }
    }

    /// At how many points each coordinate is zero, modulo that prime.
    fn zero_counts(&self) -> Vec<usize> {
        let prime = self.prime();
        let polynomial = reduced(self.polynomial, prime);
        let count = |numerator: &Vec<Integer>| {
            univariate::gcd(prime, &polynomial, &reduced(numerator, prime)).len() - 1
        };
        threads::map_shared(self.numerators, count)
    }

    /// `None` if the centres are not near enough to the roots.
    fn points_near(
        &self,
        centres: Vec<Dyadic>,
        zeros: &[usize],
        bits: i64,
        options: &Options,
    ) -> Result<Option<Vec<Point>>> {
        let derivative = univariate::derivative(self.polynomial);
        let numerators = threads::map_shared(self.numerators, |numerator| Horner::new(numerator));
        let Some(isolation) = Isolation::new(self.polynomial, &derivative, centres) else { return Ok(None) };
        let first_accuracy = bits + isolation.lost_bits() + EXPECTED_RANGE;
        let stage = options.stage("certifying the roots", isolation.discs.len());
        let estimate = |disc: &Disc, accuracy: i64| {
            self.check_size(accuracy, options)?;
            let Some((disc, slope)) = isolation.refined(disc, accuracy) else { return Ok(None) };
            let coordinates =
                numerators.iter().map(|above| isolation.quotient(above, &disc, &slope)).collect();
            Ok(Some(Estimate { disc, coordinates }))
        };
        let first = |disc: &Disc| stage.advance(1).and_then(|()| estimate(disc, first_accuracy));
        let Some(mut estimates): Option<Vec<_>> =
            threads::try_map_shared(&isolation.discs, first)?.into_iter().collect()
        else {
            return Ok(None);
        };

        loop {
            let unsettled = settle(&mut estimates, zeros, bits, isolation.lost_bits());
            if unsettled.is_empty() {
                let point = |Estimate { disc, coordinates }| Point { is_real: disc.is_real(), coordinates };
                return Ok(Some(estimates.into_iter().map(point).collect()));
            }
            let again = |&index: &usize| estimate(&estimates[index].disc, 2 * estimates[index].disc.accuracy);
            let Some(better): Option<Vec<_>> =
                threads::try_map_shared(&unsettled, again)?.into_iter().collect()
            else {
                return Ok(None);
            };
            for (index, better) in unsettled.into_iter().zip(better) {
                estimates[index] = better;
            }
        }
    }
}

fn reduced(polynomial: &[Integer], prime: Prime) -> Vec<u64> {
    let mut residues = polynomial.iter().map(|c| c.residue(prime.get())).collect_vec();
    while residues.pop_if(|last| *last == 0).is_some() {}
    residues
}

/// The estimates that need more accuracy. Where the values of a coordinate that may be zero are as many
/// as its `zeros`, they are those, and are made exact.
fn settle(estimates: &mut [Estimate], zeros: &[usize], bits: i64, lost_bits: i64) -> Vec<usize> {
    let mut unsettled = Vec::new();
    for (i, &zero_count) in zeros.iter().enumerate() {
        let largest =
            estimates.iter().map(|estimate| estimate.coordinates[i].upper_order()).fold(0, i64::max);
        let correct_bits = |estimate: &Estimate| {
            estimate.coordinates[i].order() - (largest + lost_bits - estimate.disc.accuracy)
        };
        let inexact = estimates.iter().positions(|estimate| correct_bits(estimate) <= bits);
        let (perhaps_zero, nonzero): (Vec<_>, Vec<_>) =
            inexact.partition(|&index| correct_bits(&estimates[index]) < 1);
        unsettled.extend(nonzero);

        let with_conjugates =
            perhaps_zero.iter().map(|&index| if estimates[index].disc.is_real() { 1 } else { 2 });
        if with_conjugates.sum::<usize>() == zero_count {
            for index in perhaps_zero {
                estimates[index].coordinates[i] = Dyadic::default();
            }
        } else {
            unsettled.extend(perhaps_zero);
        }
    }
    unsettled.into_iter().sorted_unstable().dedup().collect()
}
