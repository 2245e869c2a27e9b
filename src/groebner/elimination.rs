//! The polynomials of an ideal that lack its first variables.
//!
//! A graded basis is made homogeneous, and a second basis is found for an order that eliminates. That goes
//! degree by degree, which the order itself would not do on polynomials that are not homogeneous.

use itertools::Itertools;

use super::derivation::{Derivation, Goal};
use super::ideal::Ideal;
use super::trace::Tracing;
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::field::SparsePolynomial;
use crate::modular::{GROWTH, ModularImage, Numbers, reconstruct};
use crate::run::{Options, measured, threads};

/// The first round takes so many primes, and each later one a multiple of that, so that two cores stay busy.
const FIRST_PRIMES: usize = 2;

/// How often a new witness is tried. Even one failure is rarer than a fault of the hardware.
const ATTEMPTS: usize = 8;

/// The reduced Gröbner basis of the elimination ideal in the other variables, for the graded reverse
/// lexicographic order. It ascends, and each polynomial has its leading term first. That has coefficient 1
/// with a modulus; otherwise it is positive, and the polynomial is primitive.
pub(crate) fn eliminate(
    ideal: &Ideal<Integer>,
    eliminated: usize,
    modulus: Option<&Integer>,
    options: &Options,
) -> Result<Vec<SparsePolynomial<Integer>>> {
    if let Some(prime) = modulus {
        return modulo(prime, ideal, eliminated, options);
    }
    let mut random = fastrand::Rng::with_seed(ideal.fingerprint() as u64 ^ options.seed);
    for _ in 0..ATTEMPTS {
        if let Some(basis) = over_the_rationals(ideal, eliminated, &mut random, options)? {
            return Ok(basis);
        }
    }
    Err(Error::Unable("find primes that agree on the elimination ideal".into()))
}

fn modulo(
    prime: &Integer,
    ideal: &Ideal<Integer>,
    eliminated: usize,
    options: &Options,
) -> Result<Vec<SparsePolynomial<Integer>>> {
    let derived = |ideal: &Ideal<Integer>, goal: Goal<'_>| {
        Derivation::new(ideal, 0, prime, goal, Tracing::Off, options).map(|derivation| derivation.residues)
    };
    let homogeneous = derived(ideal, Goal::Basis)?.homogenized();
    let without_the_first = derived(&homogeneous, Goal::Eliminating(eliminated))?;
    let others = (eliminated..ideal.variables).collect_vec();
    Ok(derived(&without_the_first.permuted(&others), Goal::Basis)?.generators)
}

/// The bases modulo more and more primes, as far as they have the monomials of the first: the witness.
struct Images<'a> {
    ideal: &'a Ideal<Integer>,
    eliminated: usize,
    witness: Vec<SparsePolynomial<Integer>>,
    /// The work of one of them.
    work: f64,
    found: Vec<(Prime, Vec<SparsePolynomial<Integer>>)>,
}

impl Images<'_> {
    fn add(&mut self, random: &mut fastrand::Rng, options: &Options) -> Result<()> {
        let count = FIRST_PRIMES * (1 + (GROWTH * self.found.len() as f64) as usize);
        options.spend(count as f64 * self.work)?;
        let silent = options.unmetered().silent();
        let stage = options.stage("eliminating modulo primes", count);
        let basis = |prime: Prime| {
            stage.advance(1)?;
            Ok((prime, modulo(&prime.get().into(), self.ideal, self.eliminated, &silent)?))
        };
        let primes = (0..count).map(|_| Prime::random(Prime::REMAINDER_BITS, random)).collect_vec();
        let new = threads::try_map_shared(primes, basis)?;
        for (prime, basis) in new {
            if monomials(&basis).eq(monomials(&self.witness)) {
                self.found.push((prime, basis));
            }
        }
        Ok(())
    }
}

fn monomials(basis: &[SparsePolynomial<Integer>]) -> impl Iterator<Item = (usize, &Vec<u32>)> {
    basis.iter().flat_map(|terms| terms.iter().map(|(_, exponents)| exponents).enumerate())
}

/// `None` if the primes do not agree with the witness.
fn over_the_rationals(
    ideal: &Ideal<Integer>,
    eliminated: usize,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Option<Vec<SparsePolynomial<Integer>>>> {
    let first = Prime::random(Prime::REMAINDER_BITS, random);
    let (witness, work) =
        measured(options, |options| modulo(&first.get().into(), ideal, eliminated, options))?;
    let mut images = Images { ideal, eliminated, witness: witness.clone(), work, found: Vec::new() };
    images.add(random, options)?;
    if images.found.is_empty() {
        return Ok(None);
    }

    // Each polynomial has a denominator of its own.
    let image = |prime: Prime, terms: &SparsePolynomial<Integer>| {
        ModularImage::new(prime, terms.iter().map(|(residue, _)| residue.residue(prime.get())).collect())
    };
    let mut basis = Vec::new();
    for (index, terms) in witness.iter().enumerate() {
        let more = |known: usize| {
            if known >= images.found.len() {
                images.add(random, options)?;
            }
            Ok(images.found[known..].iter().map(|(prime, basis)| image(*prime, &basis[index])).collect())
        };
        let Some(fractions) = reconstruct(&image(first, terms), Numbers::Fractions, options, more)? else {
            return Ok(None);
        };
        let monomials = terms.iter().map(|(_, exponents)| exponents.clone());
        basis.push(fractions.primitive().into_iter().zip(monomials).collect());
    }
    Ok(Some(basis))
}
