//! A finite field into which the coefficients of a problem map, with their algebraic numbers.

use crate::algebra::factors::Degrees;
use crate::algebra::{Integer, Numbers, Polynomial, factors};
use crate::error::Result;
use crate::field::{AnyField, Binary, Extension, Field, in_field};
use crate::run::Options;

/// What one trial has shown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verdict {
    Passed,
    /// Its random choices were of no use.
    Undecided,
}

/// A trial in any field.
pub(crate) trait Trial {
    /// The `numbers` are the images of the algebraic ones, in their order.
    fn run<F: Field>(
        &mut self,
        field: &F,
        numbers: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Verdict>;
}

/// The coefficients of a problem.
#[derive(Clone, Copy)]
pub(crate) struct Coefficients<'a> {
    pub(crate) modulus: Option<&'a Integer>,
    pub(crate) numbers: &'a Numbers,
}

impl Coefficients<'_> {
    /// Runs a trial in their own field if that is finite, and otherwise modulo a random prime. A prime field is extended
    /// to so many `bits`.
    pub(crate) fn try_in_a_field(
        self,
        trial: &mut impl Trial,
        bits: f64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Verdict> {
        if let Some((prime, minimal)) = self.numbers.over_a_word_prime() {
            if prime.get() == 2
                && let Some(field) = Binary::with_polynomial(&minimal, options.chosen_kernel()?)
            {
                return trial.run(&field, &[field.generator()], random);
            }
            let field = Extension::with_polynomial(prime, minimal);
            return trial.run(&field, &[field.generator()], random);
        }
        in_field!(AnyField::new(self.modulus, bits, random, options)?, field => {
            let image = |minimal: &Polynomial| {
                let coefficients: Vec<_> = minimal.dense_coefficients().iter().map(|c| field.integer(c)).collect();
                any_root(field, self.modulus, &coefficients, random)
            };
            match self.numbers.minimal().iter().map(image).collect::<Option<Vec<_>>>() {
                Some(images) => trial.run(field, &images, random),
                None => Ok(Verdict::Undecided),
            }
        })
    }
}

/// A random root of a polynomial, from the constant term up. Beyond degree 1, only roots in the prime field are found.
pub(super) fn any_root<F: Field>(
    field: &F,
    modulus: Option<&Integer>,
    polynomial: &[F::Element],
    random: &mut fastrand::Rng,
) -> Option<F::Element> {
    match polynomial {
        [] | [_] => None,
        [.., leading] if F::is_zero(leading) => None,
        [constant, leading] => Some(field.neg(&field.mul(constant, &field.invert(leading)))),
        _ => {
            let prime =
                field.word_prime().map(|prime| Integer::from(prime.get())).or_else(|| modulus.cloned())?;
            let residues: Vec<Integer> =
                polynomial.iter().map(|c| field.residue(c)).collect::<Option<_>>()?;
            let factor = random.choice(factors::modulo(&prime, &residues, Degrees::Linear))?;
            Some(field.integer(&-&factor[0]))
        }
    }
}
