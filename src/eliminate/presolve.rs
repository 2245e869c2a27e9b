//! Taking out unknowns by substitution, before any resultant.
//!
//! Every hypersurface over which the given system has roots is one for the simplified system too, or
//! divides one of the suspects that are set aside on the way.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::algebra::{Fraction, Integer, Polynomial, Rational};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::run::costs;
use crate::split::Locus;

#[derive(Clone)]
pub(super) struct Presolved {
    /// None is zero, and none has a factor without unknowns.
    pub(super) polynomials: Vec<Polynomial>,
    /// Those that still occur.
    pub(super) unknowns: Vec<usize>,
    /// Polynomials in the parameters.
    pub(super) suspects: Vec<Polynomial>,
}

/// The coefficient of each monomial in the unknowns whose degree is at least 2.
type NonlinearTerms = BTreeMap<Vec<u64>, Polynomial>;

/// An equation c·x + r, where c is a monomial in the other unknowns times a polynomial in the parameters.
struct Pivot {
    equation: usize,
    /// x.
    unknown: usize,
    /// c, the degree of its monomial, and its factor in the parameters.
    coefficient: Polynomial,
    degree: u64,
    factor: Polynomial,
    /// The number of monomials in the unknowns that the equation has.
    length: usize,
}

impl Presolved {
    pub(super) fn new(polynomials: Vec<Polynomial>, unknowns: &[usize], options: &Options) -> Result<Self> {
        let mut state = Self { polynomials, unknowns: unknowns.to_vec(), suspects: Vec::new() };
        loop {
            options.check_cancelled()?;
            let terms: usize = state.polynomials.iter().map(Polynomial::term_count).sum();
            options.spend(costs::PRESOLVED_TERM * terms as f64)?;

            state.set_contents_aside(options)?;
            state.deflate();
            if state.is_settled() {
                return Ok(state);
            }
            if let Some(simpler) = state.by_subtraction() {
                state = simpler;
            } else if let Some(simpler) = state.by_substitution(options)? {
                state = simpler;
            } else {
                return Ok(state);
            }
        }
    }

    /// Whether the suspects are all that there is to find.
    pub(super) fn is_settled(&self) -> bool {
        self.polynomials.is_empty() || self.polynomials.iter().any(Polynomial::is_constant)
    }

    /// Drops the zeros, and makes the factors without unknowns suspects.
    fn set_contents_aside(&mut self, options: &Options) -> Result<()> {
        self.polynomials.retain(|polynomial| !polynomial.is_zero());
        for polynomial in &mut self.polynomials {
            let coefficients = polynomial.split(&self.unknowns).into_values().collect_vec();
            let content = Polynomial::checked_content(polynomial.ring(), &coefficients, &options.limits)?;
            *polynomial = polynomial.divide(&content);
            self.suspects.push(content);
        }
        Ok(())
    }

    /// Replaces x^k by x where x occurs in no other way, and forgets the unknowns that do not occur.
    fn deflate(&mut self) {
        let terms = self.polynomials.iter().flat_map(Polynomial::terms);
        let monomials = terms.map(|(_, exponents)| exponents).collect_vec();
        let step_of = |&unknown: &usize| {
            let exponents = monomials.iter().map(|monomial| Integer::from(monomial[unknown]));
            let gcd = exponents.fold(Integer::default(), |gcd, exponent| gcd.gcd(&exponent));
            gcd.to_u64().expect("a divisor of an exponent")
        };
        self.unknowns.retain(|&unknown| monomials.iter().any(|monomial| monomial[unknown] > 0));
        let steps = self.unknowns.iter().map(step_of).collect_vec();

        for polynomial in &mut self.polynomials {
            *polynomial = polynomial.map_exponents(polynomial.ring(), |mut exponents| {
                for (&unknown, step) in self.unknowns.iter().zip(&steps) {
                    exponents[unknown] /= step;
                }
                exponents
            });
        }
    }

    /// The system with a constant multiple of one equation taken from another, if that leaves it fewer terms that are
    /// not linear.
    fn by_subtraction(&self) -> Option<Self> {
        let nonlinear = |polynomial: &Polynomial| -> NonlinearTerms {
            let terms = polynomial.split(&self.unknowns).into_iter();
            terms.filter(|(monomial, _)| monomial.iter().sum::<u64>() > 1).collect()
        };
        let terms = self.polynomials.iter().map(nonlinear).collect_vec();
        for (i, j) in (0..terms.len()).cartesian_product(0..terms.len()).filter(|(i, j)| i != j) {
            if let Some(ratio) = cancelling_ratio(&terms[i], &terms[j]) {
                let multiple = self.polynomials[j].scale(ratio.numerator());
                let mut simpler = self.clone();
                simpler.polynomials[i] = self.polynomials[i].scale(ratio.denominator()).sub(&multiple);
                return Some(simpler);
            }
        }
        None
    }

    /// The system with one equation solved for one unknown, by the first pivot that loses nothing.
    fn by_substitution(&self, options: &Options) -> Result<Option<Self>> {
        for pivot in self.pivots() {
            let simpler = match self.solved_at(&pivot, options) {
                Err(Error::TooLarge { .. }) => continue,
                solved => solved?,
            };
            // Where c and r both vanish there are new roots, which hide nothing unless they are everywhere.
            let projection = || Locus {
                ring: pivot.coefficient.ring().clone(),
                polynomials: simpler.polynomials.clone(),
                excluded: Vec::new(),
                unknowns: self.unknowns.clone(),
            };
            if pivot.degree == 0 || !projection().has_roots_over(None, options)? {
                return Ok(Some(simpler));
            }
        }
        Ok(None)
    }

    /// Those with the simplest c first.
    fn pivots(&self) -> Vec<Pivot> {
        let mut pivots = Vec::new();
        for (equation, polynomial) in self.polynomials.iter().enumerate() {
            let degrees = polynomial.degrees();
            for &unknown in self.unknowns.iter().filter(|&&unknown| degrees[unknown] == 1) {
                let coefficient = polynomial.coefficient_of(unknown, 1);
                let terms = coefficient.split(&self.unknowns);
                let Ok((monomial, factor)) = terms.into_iter().exactly_one() else { continue };
                let degree = monomial.iter().sum();
                let length = polynomial.split(&self.unknowns).len();
                pivots.push(Pivot { equation, unknown, coefficient, degree, factor, length });
            }
        }
        pivots.sort_by_key(|pivot| (pivot.degree, !pivot.factor.is_constant(), pivot.length));
        pivots
    }

    /// The other equations at x = −r/c.
    fn solved_at(&self, pivot: &Pivot, options: &Options) -> Result<Self> {
        let mut solved = self.clone();
        let equation = solved.polynomials.remove(pivot.equation);
        let numerator = equation.coefficient_of(pivot.unknown, 0).neg();
        for other in &mut solved.polynomials {
            *other = other.substitute(pivot.unknown, &numerator, &pivot.coefficient, &options.limits)?;
        }
        solved.suspects.push(pivot.factor.clone());
        Ok(solved)
    }
}

/// The number by which most of the `subtracted` terms cancel one of the `own`. Cancelling one term among many would
/// only mix the supports.
fn cancelling_ratio(own: &NonlinearTerms, subtracted: &NonlinearTerms) -> Option<Rational> {
    let ratios = subtracted.iter().filter_map(|(monomial, b)| constant_ratio(own.get(monomial)?, b));
    let (cancelled, ratio) = ratios.sorted().dedup_with_count().max()?;
    let staying = subtracted.len() - cancelled;
    (cancelled > staying).then_some(ratio)
}

/// a/b, if that is a number.
fn constant_ratio(a: &Polynomial, b: &Polynomial) -> Option<Rational> {
    if a.scale(&b.leading_coefficient()) != b.scale(&a.leading_coefficient()) {
        return None;
    }
    let leading = |own: &Polynomial| Polynomial::constant(own.ring(), own.leading_coefficient());
    Fraction::new(leading(a), leading(b))?.to_rational()
}
