//! Equations that are products.

use itertools::Itertools;

use super::Locus;
use crate::algebra::{Polynomial, check_whole_factoring};
use crate::error::Result;
use crate::run::{Limits, Options, costs};

/// Factoring is only an attempt, and a polynomial of higher degree or with more terms can take seconds.
const HIGHEST_DEGREE: u64 = 200;
const MOST_TERMS: usize = 50_000;

/// Coprime polynomials of positive degree, with their exponents. They are irreducible as far as that was cheap.
#[derive(Clone)]
pub(crate) struct Factors(pub(crate) Vec<(Polynomial, u64)>);

impl Factors {
    /// Of a polynomial that is not zero.
    pub(crate) fn of(polynomial: &Polynomial, options: &Options) -> Result<Self> {
        options.check_cancelled()?;
        if polynomial.term_count() <= polynomial.variables().len() + 1 && polynomial.total_degree() == 1 {
            return Ok(Self(vec![(polynomial.primitive(), 1)]));
        }
        let (monomial, rest) = polynomial.split_off_monomial();
        let powers = monomial.degrees().into_iter().enumerate().filter(|(_, exponent)| *exponent > 0);
        let variable = |(symbol, exponent)| (Polynomial::variable(polynomial.ring(), symbol), exponent);
        let mut factors = powers.map(variable).collect_vec();
        if rest.is_constant() {
            return Ok(Self(factors));
        }
        if is_visibly_irreducible(&rest) || !Self::is_complete_for(&rest) {
            factors.push((rest.primitive(), 1));
            return Ok(Self(factors));
        }
        options.spend(costs::FACTORING_CALL + costs::FACTORED_TERM * rest.term_count() as f64)?;
        factors.extend(rest.factor(&Limits::default())?.1);
        // FLINT's own order is not the same in all its releases.
        factors.sort_by_cached_key(|(factor, _)| {
            (factor.total_degree(), factor.term_count(), factor.to_string())
        });
        Ok(Self(factors))
    }

    /// Of a product of powers; `None` if that is zero.
    pub(crate) fn of_powers(powers: Vec<(Polynomial, u64)>, options: &Options) -> Result<Option<Self>> {
        let mut all: Vec<(Polynomial, u64)> = Vec::new();
        for (polynomial, outer) in powers {
            if polynomial.is_zero() {
                return Ok(None);
            }
            for (base, inner) in Self::of(&polynomial, options)?.0 {
                match all.iter_mut().find(|(known, _)| *known == base) {
                    Some((_, exponent)) => *exponent += inner * outer,
                    None => all.push((base, inner * outer)),
                }
            }
        }
        Ok(Some(Self(all)))
    }

    /// There must be a factor.
    pub(crate) fn product(&self) -> Polynomial {
        self.0.iter().map(|(base, exponent)| base.pow(*exponent)).reduce(|a, b| a.mul(&b)).expect("a factor")
    }

    /// Whether the factors of this polynomial are irreducible.
    pub(crate) fn is_complete_for(polynomial: &Polynomial) -> bool {
        let is_within_limits = || check_whole_factoring(polynomial, &Limits::default()).is_ok();
        polynomial.term_count() <= MOST_TERMS
            && polynomial.total_degree() <= HIGHEST_DEGREE
            && is_within_limits()
    }

    /// Whether there are several factors, or a power.
    pub(crate) fn is_proper(&self) -> bool {
        !matches!(self.0[..], [] | [(_, 1)])
    }

    pub(crate) fn bases(&self) -> impl Iterator<Item = &Polynomial> {
        self.0.iter().map(|(base, _)| base)
    }
}

/// For a polynomial that no variable divides: whether it is a·x + b, where a or b is a single term.
fn is_visibly_irreducible(polynomial: &Polynomial) -> bool {
    let has_a_single_term = |variable: usize| {
        polynomial.coefficients_in(variable).iter().any(|(_, coefficient)| coefficient.term_count() == 1)
    };
    polynomial.degrees().into_iter().positions(|degree| degree == 1).any(has_a_single_term)
}

impl Locus {
    /// The index and the factors of the shortest equation that has several.
    pub(crate) fn shortest_product(&self, options: &Options) -> Result<Option<(usize, Factors)>> {
        let ascending =
            (0..self.polynomials.len()).sorted_by_key(|&index| self.polynomials[index].term_count());
        for index in ascending {
            let factors = Factors::of(&self.polynomials[index], options)?;
            if factors.0.len() > 1 {
                return Ok(Some((index, factors)));
            }
        }
        Ok(None)
    }
}
