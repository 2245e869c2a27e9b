//! The resultant of numbers.

use itertools::Itertools;

use super::bounds::height;
use super::reduction::Reduction;
use super::subresultants;
use super::worker::{Complex, dispatch};
use crate::algebra::{Integer, Polynomial, Prime, Ring, chinese_remainders, univariate};
use crate::complex::{Determinant, Engine};
use crate::error::{Limit, Result};
use crate::field::lanes::MAX_WIDTH;
use crate::modular::Primes;
use crate::run::costs;
use crate::run::{Dispatch, Options, threads};

/// For each bit of the result: its residues, and the tree of products that joins them.
const BYTES_FOR_A_BIT: f64 = 4.0;

/// A resultant that is 0 modulo so many primes is most likely 0, and then no prime gives a trace.
const PRIMES_FOR_A_TRACE: usize = 2;

/// The reduced resultant of integers, or of residues modulo a prime of any size.
///
/// An `engine` that has a trace for these supports is used if there is one.
pub(super) fn value(
    reduction: &Reduction,
    coefficients: &[Vec<Integer>],
    modulus: Option<&Integer>,
    engine: Option<&Engine>,
    options: &Options,
) -> Result<Integer> {
    let least = reduction.family.map(|j, k| least_integer(&coefficients[j][k], modulus));
    let at_integers = AtIntegers::new(reduction, least, options)?;
    if modulus.is_some()
        && let Some([f, g]) = at_integers.in_one_unknown(coefficients)
    {
        options.log_route("Euclid's algorithm");
        options.log_stage("dividing");
        return Ok(univariate::resultant(&f, &g, modulus));
    }
    if let Some(prime) = reduction.word_prime(modulus) {
        options.log_route("the complex modulo primes");
        options.log_stage("eliminating");
        return Ok(at_integers.engine(options)?.value(prime, &at_integers.residues(prime))?.into());
    }

    // A prime beyond a word is reached through the integers: vector lanes make up for the many primes.
    let bits = height(coefficients.iter().map(|polynomial| norm(polynomial, modulus)), &reduction.degrees());
    options.limits.check(Limit::ResultSize, BYTES_FOR_A_BIT * bits)?;
    if let Some([f, g]) = at_integers.for_subresultants(coefficients, bits, options) {
        options.log_route("subresultants");
        return subresultants::resultant(f, g, options);
    }
    options.log_route("the complex modulo primes");
    let primes = Prime::for_remainders(Prime::count_for(bits));
    options
        .log_size(|| format!("the result has at most {bits:.0} bits, which takes {} primes", primes.len()));
    let mut images = Vec::new();
    let engine = match engine {
        Some(engine) => engine,
        None => &at_integers.traced_engine(&primes, &mut images, options)?,
    };
    let ring = Ring::new(Vec::new(), modulus.cloned());
    let dispatch = dispatch(reduction, coefficients, &ring, primes.len() as f64, Complex::Koszul, options);
    images.extend(at_integers.values(engine, &primes[images.len()..], &dispatch, options)?);

    let images = images.into_iter().map(|image| vec![image]).collect_vec();
    let value = chinese_remainders(&primes, &images).remove(0);
    Ok(match modulus {
        Some(prime) => value.modulo(prime),
        None => value,
    })
}

/// For a residue, the integer of least size.
fn least_integer(coefficient: &Integer, modulus: Option<&Integer>) -> Integer {
    match modulus {
        Some(prime) => coefficient.symmetric_modulo(prime),
        None => coefficient.clone(),
    }
}

fn norm(coefficients: &[Integer], modulus: Option<&Integer>) -> Integer {
    let sizes = coefficients.iter().map(|coefficient| least_integer(coefficient, modulus).abs());
    sizes.fold(Integer::default(), |sum, size| sum + size)
}

/// A determinant, and the integers that it takes.
struct AtIntegers {
    determinant: Determinant,
    integers: Vec<Integer>,
}

impl AtIntegers {
    fn new(reduction: &Reduction, coefficients: Vec<Vec<Integer>>, options: &Options) -> Result<Self> {
        let Some(builder) = &reduction.builder else {
            return Ok(Self {
                determinant: reduction.determinant(options)?.clone(),
                integers: coefficients.into_iter().concat(),
            });
        };
        let ring = Ring::new(Vec::new(), None);
        let constants = reduction.family.map(|j, k| Polynomial::constant(&ring, coefficients[j][k].clone()));
        let complex = builder(&constants, options)?;
        let integers = complex.values.iter().map(Polynomial::leading_coefficient).collect();
        Ok(Self { determinant: Determinant::of(&complex), integers })
    }

    /// The two polynomials with all their zeros, if the determinant is Sylvester's.
    fn in_one_unknown(&self, coefficients: &[Vec<Integer>]) -> Option<[Vec<Integer>; 2]> {
        let Determinant::Sylvester { places, split, length } = &self.determinant else { return None };
        let mut first = vec![Integer::default(); *length];
        for (&place, coefficient) in places.iter().zip(coefficients.iter().flatten()) {
            first[place] = coefficient.clone();
        }
        let second = first.split_off(*split);
        Some([first, second])
    }

    /// The same, if subresultants apply and win. They have no pieces, so they would leave those of an earlier release unused.
    fn for_subresultants(
        &self,
        coefficients: &[Vec<Integer>],
        bits: f64,
        options: &Options,
    ) -> Option<[Vec<Integer>; 2]> {
        let &Determinant::Sylvester { split, length, .. } = &self.determinant else { return None };
        let degree = split.max(length - split) - 1;
        let needs_pieces = options.resumes_earlier_release() || options.route().is_some();
        if needs_pieces || !subresultants::are_faster(degree, bits, options) {
            return None;
        }
        let keeps_its_degree =
            |polynomial: &Vec<Integer>| polynomial.last().is_some_and(|last| !last.is_zero());
        self.in_one_unknown(coefficients).filter(|pair| pair.iter().all(keeps_its_degree))
    }

    fn residues(&self, prime: Prime) -> Vec<u64> {
        self.integers.iter().map(|integer| integer.residue(prime.get())).collect()
    }

    /// The work of its first value is announced.
    fn engine(&self, options: &Options) -> Result<Engine> {
        let present = self.integers.iter().map(|integer| !integer.is_zero()).collect();
        let engine = Engine::new(&self.determinant, present, options)?;
        options.spend(engine.learning_cost())?;
        Ok(engine)
    }

    /// It learns at the first primes, whose values go to `images`.
    fn traced_engine(&self, primes: &[Prime], images: &mut Vec<u64>, options: &Options) -> Result<Engine> {
        let mut engine = self.engine(options)?;
        for &prime in primes.iter().take(PRIMES_FOR_A_TRACE) {
            if engine.wants_trace() {
                images.push(engine.learn(prime, &self.residues(prime), primes.len() as f64)?);
            }
        }
        Ok(engine)
    }

    /// The determinant modulo each prime, in pieces.
    fn values(
        &self,
        engine: &Engine,
        primes: &[Prime],
        dispatch: &Dispatch<'_>,
        options: &Options,
    ) -> Result<Vec<u64>> {
        let stage = options.stage("evaluating", primes.len());
        let work =
            primes.len() as f64 * (engine.cost() + costs::REDUCED_COEFFICIENT * self.integers.len() as f64);
        options.spend(work)?;
        let length = if threads::are_worth(work) { MAX_WIDTH } else { primes.len().max(1) };
        let cut = dispatch.cut(length, |length| Primes(primes[..length.min(primes.len())].to_vec()));
        let groups = primes.chunks(cut.length()).collect_vec();
        let piece = |index: usize| Primes(groups[index].to_vec());
        let compute = |Primes(primes): &Primes| engine.at_primes(&self.integers, primes);
        Ok(dispatch.run(groups.len(), cut, work, &stage, piece, compute)?.concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::complex::ResultantComplex;
    use crate::system::Family;

    /// Euclid's algorithm in the lanes, and the determinant of the complex, against FLINT's resultant.
    #[test]
    fn one_unknown_agrees_with_flint() {
        let mut random = fastrand::Rng::with_seed(1);
        let options = Options::default();
        for _ in 0..300 {
            let degrees = [random.i64(1..60), random.i64(1..30)];
            let size = [1, 1000, i64::MAX][random.usize(..3)];
            let family =
                Family::new(degrees.map(|degree| (0..=degree).map(|k| vec![k]).collect()).into()).unwrap();
            let coefficients = family.map(|_, _| Integer::from(random.i64(-size..=size)));
            let expected = univariate::resultant(&coefficients[0], &coefficients[1], None);
            let complex = ResultantComplex::new(&family, None, None, &options).unwrap();
            for reduction in
                [Reduction::new(&family, &options).unwrap().unwrap(), Reduction::unreduced(&complex)]
            {
                assert_eq!(value(&reduction, &coefficients, None, None, &options).unwrap(), expected);
            }
        }
    }
}
