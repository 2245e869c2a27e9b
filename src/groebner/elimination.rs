//! The polynomials of an ideal that lack its first variables.
//!
//! A graded basis is made homogeneous, and a second basis is found for an order that eliminates. That goes
//! degree by degree, which the order itself would not do on polynomials that are not homogeneous.

use itertools::Itertools;

use super::f4::Groebner;
use super::ideal::Ideal;
use super::monomials::{Monomial, Monomials};
use super::preprocessing::Preprocessing;
use super::trace::Tracing;
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::field::{Field, PrimeField, SparsePolynomial, WordField, with_prime_field};
use crate::modular::{GROWTH, ModularImage, Numbers, reconstruct};
use crate::run::{Budget, Options, measured, threads};

/// A coefficient, and a list of exponents with the header of its allocation.
const BYTES_FOR_A_TERM: usize = 48;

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
        return with_prime_field!(prime, options.chosen_kernel()?, field => modulo(field, ideal, eliminated, options));
    }
    let mut random = fastrand::Rng::with_seed(ideal.fingerprint() as u64 ^ options.seed);
    for _ in 0..ATTEMPTS {
        if let Some(basis) = over_the_rationals(ideal, eliminated, &mut random, options)? {
            return Ok(basis);
        }
    }
    Err(Error::Unable("find primes that agree on the elimination ideal".into()))
}

fn modulo<F: PrimeField>(
    field: &F,
    ideal: &Ideal<Integer>,
    eliminated: usize,
    options: &Options,
) -> Result<Vec<SparsePolynomial<Integer>>> {
    let budget = Budget::new(options);
    let graded = Groebner::new(field, &ideal.over(field), budget)?.reduced(field, budget)?;
    let homogeneous =
        Ideal { variables: ideal.variables + 1, generators: graded.into_iter().map(homogenized).collect() };

    let order = Monomials::eliminating(eliminated, homogeneous.variables);
    let (eliminating, _) = Groebner::in_order(field, &homogeneous, order, Tracing::Off, budget)?;
    let mut generators = eliminating.polynomials_without(eliminated);
    for (_, exponents) in generators.iter_mut().flatten() {
        *exponents = exponents[eliminated..ideal.variables].to_vec();
    }

    let variables = ideal.variables - eliminated;
    let generators =
        Groebner::new(field, &Ideal { variables, generators }, budget)?.reduced(field, budget)?;
    let residues = Ideal { variables, generators }.map(|element| field.residue(element).unwrap_or_default());
    Ok(residues.generators)
}

/// With one more variable at the end. The leading term is the first.
fn homogenized<E>(mut polynomial: SparsePolynomial<E>) -> SparsePolynomial<E> {
    let degree: u32 = polynomial[0].1.iter().sum();
    for (_, exponents) in &mut polynomial {
        exponents.push(degree - exponents.iter().sum::<u32>());
    }
    polynomial
}

impl<E: Clone> Groebner<E> {
    fn term(&self, coefficient: E, monomial: Monomial) -> (E, Vec<u32>) {
        (coefficient, self.basis.monomials.exponents(monomial).to_vec())
    }

    /// Those whose leading monomials lack so many first variables.
    fn polynomials_without(&self, variables: usize) -> Vec<SparsePolynomial<E>> {
        let lacks_them = |leading| {
            self.basis.monomials.exponents(leading)[..variables].iter().all(|&exponent| exponent == 0)
        };
        let terms = |&(polynomial, _): &(usize, Monomial)| {
            let places = self.basis.polynomials[polynomial].clone();
            places.map(|place| self.term(self.coefficients[place].clone(), self.basis.terms[place])).collect()
        };
        self.basis.minimal.iter().filter(|(_, leading)| lacks_them(*leading)).map(terms).collect()
    }

    /// Each leading monomial minus its normal form, in ascending order.
    fn reduced<F: Field<Element = E>>(
        mut self,
        field: &F,
        budget: Budget<'_>,
    ) -> Result<Vec<SparsePolynomial<E>>> {
        let mut leading = self.basis.minimal.iter().map(|&(_, leading)| leading).collect_vec();
        leading.sort_by(|&a, &b| self.basis.monomials.compare(a, b));
        let mut preprocessing = Preprocessing::new(&mut self.basis, budget);
        for &monomial in &leading {
            preprocessing.add_normal_form(monomial)?;
        }
        let (matrix, free) = preprocessing.finish()?;

        let mut polynomials: Vec<SparsePolynomial<E>> = Vec::new();
        let mut budget_left = budget;
        let term_bytes = BYTES_FOR_A_TERM + size_of::<u32>() * self.basis.monomials.variables();
        matrix.reduce(field, &self.coefficients, budget, |row| {
            let mut polynomial = vec![self.term(field.one().clone(), leading[polynomials.len()])];
            let present = row.iter().zip(&free).filter(|(entry, _)| !F::is_zero(entry));
            polynomial.extend(present.map(|(entry, &monomial)| self.term(field.neg(entry), monomial)));
            budget_left = budget_left.holding(polynomial.len() * term_bytes)?;
            polynomials.push(polynomial);
            Ok(())
        })?;
        Ok(polynomials)
    }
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
            let field = WordField::new(prime, options.chosen_kernel()?);
            Ok((prime, modulo(&field, self.ideal, self.eliminated, &silent)?))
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
    let field = WordField::new(first, options.chosen_kernel()?);
    let (witness, work) = measured(options, |options| modulo(&field, ideal, eliminated, options))?;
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
