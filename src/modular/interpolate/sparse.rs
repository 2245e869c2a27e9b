//! Sparse interpolation over the integers: the support from one prime, the coefficients from as
//! many more as they need, and a check of the whole at fresh random points.

use itertools::Itertools;

use super::folding::{LARGEST_ORDER, monomial_values};
use super::known_support::KnownSupport;
use super::unknown_support::{FIRST_PROBE, Packing, TermSearch};
use super::{BlackBox, Bounds, Interpolant};
use crate::algebra::{Integer, Prime, chinese_remainders};
use crate::error::{Error, Result};
use crate::modular::belief::Evidence;
use crate::run::Options;

/// The most bits that one logarithm yields: few 48-bit primes have a larger power of two in p − 1.
pub(crate) const PACKED_BITS: u32 = 43;

/// An attempt fails if its first prime divides a coefficient, or by a rare accident.
const ATTEMPTS: u32 = 10;

/// The values that a term takes modulo each further prime.
const VALUES_FOR_A_KNOWN_TERM: f64 = 1.5;

/// Coefficients look settled if the primes exceed them by so many bits, which a random residue does one time in four.
const SPARE_BITS: f64 = 3.0;

/// So many coefficients are looked at before all are.
const SAMPLED_COEFFICIENTS: usize = 64;

/// A round adds a prime for so many that are known, so that at most a fifth of them is needless.
const KNOWN_FOR_A_NEW_PRIME: usize = 4;

/// The terms; `None` if finding them would take more evaluations than `budget`.
pub(super) fn interpolate(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    budget: f64,
    options: &Options,
) -> Result<Option<Interpolant>> {
    let mut random = fastrand::Rng::with_seed(options.seed);
    let mut tried = Vec::new();
    for attempt in 0..ATTEMPTS {
        let packing = Packing::new(bounds, PACKED_BITS - attempt);
        let mut suitable = Prime::descending(Prime::REMAINDER_BITS, packing.order.max(LARGEST_ORDER));
        let Some(first) = suitable.find(|prime| !tried.contains(prime)) else { continue };
        tried.push(first);

        // Probing may be in vain, so it gets a small share of the budget.
        let search = TermSearch::new(black_box, bounds, &packing, first, &mut random, options);
        let Some(terms) = search.probe(budget / FIRST_PROBE, &mut random)? else { return Ok(None) };
        let further_primes = (Prime::count_for(bounds.bits) - 1) as f64;
        if terms * (packing.evaluations_per_term() + VALUES_FOR_A_KNOWN_TERM * further_primes) > budget {
            return Ok(None);
        }
        options.log_route("sparse interpolation");
        options.log_size(|| format!("probing shows about {terms:.0} terms"));
        black_box.foresee(terms * packing.evaluations_per_term())?;
        let (exponents, residues) = search.run(terms, &mut random)?;

        let images = Images { primes: vec![first], residues: vec![residues] };
        if let Some(coefficients) =
            integer_coefficients(black_box, bounds, &exponents, images, &mut random, options)?
        {
            return Ok(Some(Interpolant { exponents, coefficients }));
        }
    }
    Err(Error::Unable("interpolate the result: it failed its check every time".into()))
}

/// The coefficients modulo some primes.
struct Images {
    primes: Vec<Prime>,
    residues: Vec<Vec<u64>>,
}

impl Images {
    /// Those of the product of the primes.
    fn bits(&self) -> f64 {
        self.primes.iter().map(|prime| (prime.get() as f64).log2()).sum()
    }

    fn reach(&self, bounds: &Bounds) -> bool {
        self.bits() > bounds.bits + Prime::SIGN_BITS
    }

    /// The integers, if the bounds prove them or they seem to have stopped growing.
    fn settled(&self, bounds: &Bounds) -> Option<Vec<Integer>> {
        if self.reach(bounds) {
            return Some(chinese_remainders(&self.primes, &self.residues));
        }
        let most_bits = self.bits() - SPARE_BITS;
        let if_short = |residues: &[Vec<u64>]| {
            let integers = chinese_remainders(&self.primes, residues);
            integers.iter().all(|integer| (integer.bits() as f64) < most_bits).then_some(integers)
        };
        let stride = self.residues[0].len() / SAMPLED_COEFFICIENTS + 1;
        let sample =
            self.residues.iter().map(|image| image.iter().copied().step_by(stride).collect()).collect_vec();
        if_short(&sample)?;
        if_short(&self.residues)
    }

    /// The number of primes for the next round.
    fn wanted(&self, bounds: &Bounds) -> usize {
        let to_the_bound = Prime::count_for(bounds.bits - self.bits()).max(1);
        self.primes.len().div_ceil(KNOWN_FOR_A_NEW_PRIME).min(to_the_bound)
    }
}

/// Adds primes until the coefficients stop growing and pass the check; `None` if they never do.
fn integer_coefficients(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    exponents: &[u32],
    mut images: Images,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Option<Vec<Integer>>> {
    let first = images.primes[0];
    let mut further = Prime::descending(Prime::REMAINDER_BITS, LARGEST_ORDER).filter(|&prime| prime != first);
    let mut support = None;
    loop {
        if let Some(coefficients) = images.settled(bounds)
            && passes_check(black_box, bounds, exponents, &coefficients, random)?
        {
            return Ok(Some(coefficients));
        }
        if images.reach(bounds) {
            return Ok(None);
        }
        let support = match &mut support {
            Some(support) => support,
            None => support.insert(KnownSupport::new(exponents, bounds, random, options)?),
        };
        let more = further.by_ref().take(images.wanted(bounds)).collect_vec();
        if more.is_empty() {
            return Err(Error::too_large("the coefficients of the result have more than two million bits"));
        }
        let bits = images.bits() + f64::from(Prime::REMAINDER_BITS) * more.len() as f64;
        bounds.check_size(images.residues[0].len() as f64, bits, options)?;
        images.residues.extend(support.coefficients(black_box, &more, options)?);
        images.primes.extend(more);
    }
}

/// Compares with the black box at a random point modulo a random 62-bit prime, until that is evidence enough.
///
/// A wrong polynomial of total degree D, with coefficients of B bits, passes once with probability
/// below (D + B)/2^60: either the prime divides its error, or the point is a root of it.
fn passes_check(
    black_box: &impl BlackBox,
    bounds: &Bounds,
    exponents: &[u32],
    coefficients: &[Integer],
    random: &mut fastrand::Rng,
) -> Result<bool> {
    // The other choices name the pieces of a checkpoint, and the truth of the result does not rest on them.
    let random = &mut fastrand::Rng::with_seed(random.get_seed() ^ black_box.fingerprint());
    let mut evidence = Evidence::against(4.0 * (bounds.total_degree as f64 + bounds.bits));
    while !evidence.is_enough() {
        let prime = Prime::random(Prime::CHECK_BITS, random);
        let point = (0..bounds.variables()).map(|_| prime.random_unit(random)).collect_vec();
        let monomials = monomial_values(prime, &point, exponents, bounds);
        let sum = coefficients.iter().zip(monomials).fold(0, |sum, (coefficient, monomial)| {
            prime.add(sum, prime.mul(coefficient.residue(prime.get()), monomial))
        });
        let powers = point.iter().zip(&bounds.orders).map(|(&x, &order)| prime.pow(x, order));
        let value = powers.fold(sum, |value, power| prime.mul(value, power));
        if value != black_box.value(prime, &point)? {
            return Ok(false);
        }
        evidence.add(Prime::CHECK_BITS.into());
    }
    Ok(true)
}
