//! Buchberger's algorithm over a field of algebraic numbers.
//!
//! It starts from a basis for an order in which the numbers are variables like the others. That is close to the one
//! that is wanted, so little is left to do, and the plainest form of the algorithm serves.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::algebra::{Fraction, Numbers, Polynomial};
use crate::error::Result;
use crate::groebner::graded_order;
use crate::run::Options;

/// A polynomial whose leading coefficient is a positive integer, or 1 modulo a prime.
#[derive(Clone)]
struct Monic {
    polynomial: Polynomial,
    /// The exponents of its leading monomial, with zeros for the numbers.
    leading: Vec<u64>,
    coefficient: Polynomial,
}

fn divides(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

struct Buchberger<'a> {
    numbers: &'a Numbers,
    options: &'a Options,
}

impl Buchberger<'_> {
    /// Each monomial in the parameters with its coefficient, the largest first.
    fn terms(&self, polynomial: &Polynomial) -> Vec<(Vec<u64>, Polynomial)> {
        let parameters = self.numbers.others(polynomial.ring());
        let spread = |(powers, coefficient): (Vec<u64>, Polynomial)| {
            let mut exponents = vec![0; polynomial.variables().len()];
            for (&parameter, power) in parameters.iter().zip(powers) {
                exponents[parameter] = power;
            }
            (exponents, coefficient)
        };
        let terms = polynomial.split(&parameters).into_iter().map(spread);
        terms.sorted_by_cached_key(|(exponents, _)| Reverse(graded_order(exponents))).collect()
    }

    /// `None` for zero.
    fn monic(&self, polynomial: Polynomial) -> Result<Option<Monic>> {
        let Some((_, leading)) = self.terms(&polynomial).into_iter().next() else { return Ok(None) };
        let limits = &self.options.limits;
        let quotient = self.numbers.normal_form(Fraction::checked(polynomial, leading, limits)?, limits)?;
        let (leading, coefficient) = self.terms(quotient.numerator()).swap_remove(0);
        Ok(Some(Monic { polynomial: quotient.numerator().clone(), leading, coefficient }))
    }

    /// Up to a rational factor, the polynomial less the multiple of `reducer` that has this term.
    fn cancelled(
        &self,
        polynomial: &Polynomial,
        monomial: &[u64],
        coefficient: &Polynomial,
        reducer: &Monic,
    ) -> Result<Polynomial> {
        self.options.check_cancelled()?;
        let multiple = shifted(reducer, monomial).mul(coefficient);
        let difference = polynomial.mul(&reducer.coefficient).sub(&multiple);
        Ok(self.numbers.reduced(&difference, &self.options.limits)?.numerator().clone())
    }

    fn normal_form(&self, mut polynomial: Polynomial, basis: &[Monic]) -> Result<Option<Monic>> {
        let with_reducer = |(monomial, coefficient): (Vec<u64>, Polynomial)| {
            let reducer = basis.iter().find(|reducer| divides(&reducer.leading, &monomial))?;
            Some((monomial, coefficient, reducer))
        };
        while let Some((monomial, coefficient, reducer)) =
            self.terms(&polynomial).into_iter().find_map(with_reducer)
        {
            polynomial = self.cancelled(&polynomial, &monomial, &coefficient, reducer)?;
        }
        self.monic(polynomial)
    }

    fn s_polynomial(&self, a: &Monic, b: &Monic) -> Result<Polynomial> {
        let multiple = least_common_multiple(a, b);
        self.cancelled(&shifted(a, &multiple), &multiple, &a.coefficient, b)
    }

    /// A Gröbner basis. The generators go first, and then the pair with the smallest multiple.
    fn completed(&self, generators: Vec<Polynomial>) -> Result<Vec<Monic>> {
        let mut basis: Vec<Monic> = Vec::new();
        let mut pairs: Vec<(usize, usize)> = Vec::new();
        let mut generators = generators.into_iter();
        loop {
            pairs.sort_by_cached_key(|&(i, j)| {
                Reverse(graded_order(&least_common_multiple(&basis[i], &basis[j])))
            });
            let next = if let Some(generator) = generators.next() {
                generator
            } else if let Some((i, j)) = pairs.pop() {
                self.s_polynomial(&basis[i], &basis[j])?
            } else {
                return Ok(basis);
            };

            let Some(new) = self.normal_form(next, &basis)? else { continue };
            let shares_a_variable =
                |old: &Monic| old.leading.iter().zip(&new.leading).any(|(a, b)| *a.min(b) > 0);
            for old in basis.iter().positions(shares_a_variable) {
                pairs.push((old, basis.len()));
            }
            basis.push(new);
        }
    }

    /// One ascending pass will do: a leading monomial has its divisors before it, and the other monomials are smaller.
    fn interreduced(&self, mut basis: Vec<Monic>) -> Result<Vec<Monic>> {
        basis.sort_by_cached_key(|member| graded_order(&member.leading));
        let mut reduced: Vec<Monic> = Vec::new();
        for member in basis {
            let is_minimal = !reduced.iter().any(|smaller| divides(&smaller.leading, &member.leading));
            if is_minimal && let Some(member) = self.normal_form(member.polynomial, &reduced)? {
                reduced.push(member);
            }
        }
        Ok(reduced)
    }
}

/// The multiple with this leading monomial.
fn shifted(Monic { polynomial, leading, .. }: &Monic, monomial: &[u64]) -> Polynomial {
    polynomial.map_exponents(polynomial.ring(), |own| {
        itertools::izip!(own, monomial, leading).map(|(e, m, l)| e + m - l).collect()
    })
}

fn least_common_multiple(a: &Monic, b: &Monic) -> Vec<u64> {
    a.leading.iter().zip(&b.leading).map(|(a, b)| *a.max(b)).collect()
}

/// The reduced basis for the graded reverse lexicographic order on the variables that are no numbers, ascending.
pub(crate) fn reduced_basis_over(
    numbers: &Numbers,
    polynomials: &[Polynomial],
    options: &Options,
) -> Result<Vec<Polynomial>> {
    let reduced = |polynomial| Ok(numbers.reduced(polynomial, &options.limits)?.into_numerator());
    let generators = polynomials.iter().map(reduced).collect::<Result<_>>()?;
    let algorithm = Buchberger { numbers, options };
    let basis = algorithm.completed(generators)?;
    let reduced = algorithm.interreduced(basis)?;
    Ok(reduced.into_iter().map(|member| member.polynomial).collect())
}
