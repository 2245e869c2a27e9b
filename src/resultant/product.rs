//! A product of powers of polynomials, which is how the resultant arises.

use std::sync::Arc;

use super::reduction::Reduction;
use super::through_quotient::{Problem, prefers_poisson};
use super::{binary_field, bounds, factoring, routes};
use crate::algebra::{Factorization, Fraction, Numbers, Polynomial, Ring, Size, check_gcd};
use crate::error::{Limit, Result};
use crate::geometry::{NearlyDense, Simplices};
use crate::options::Options;
use crate::symmetry::{Held, Streamed};
use crate::system::System;

/// Algebraic numbers are variables like any other until it is expanded or factored.
pub(crate) struct Product {
    ring: Arc<Ring>,
    numbers: Numbers,
    powers: Vec<(Held, i64)>,
}

impl Product {
    fn new(ring: &Arc<Ring>, numbers: &Numbers, powers: Vec<(Polynomial, i64)>) -> Self {
        let needed = powers.into_iter().filter(|(base, exponent)| *exponent != 0 && !base.is_one());
        let powers = needed.map(|(base, exponent)| (Held::Whole(base), exponent)).collect();
        Self { ring: ring.clone(), numbers: numbers.clone(), powers }
    }

    pub(crate) fn of_powers(system: &System, powers: Vec<(Polynomial, i64)>) -> Self {
        Self::new(system.ring(), &system.numbers, powers)
    }

    pub(crate) fn of_fraction(value: &Fraction, numbers: &Numbers) -> Self {
        let powers = vec![(value.numerator().clone(), 1), (value.denominator().clone(), -1)];
        Self::new(value.ring(), numbers, powers)
    }

    pub(crate) fn constant(system: &System, value: i64) -> Self {
        Self::of_powers(system, vec![(Polynomial::constant(system.ring(), value), 1)])
    }

    /// The resultant.
    pub(crate) fn of(system: &System, options: &Options) -> Result<Self> {
        if system.zero_polynomial().is_some() {
            return Ok(Self::constant(system, 0));
        }
        if let Some(NearlyDense { completed, sign }) = NearlyDense::recognise(system.family())
            && Simplices::recognise(&completed).is_some_and(|dense| prefers_poisson(&dense, options))
        {
            return Ok(Self::constant(system, sign).times(Self::of(&system.padded_to(completed), options)?));
        }
        match Reduction::new(system.family(), options)? {
            Some(reduction) => Self::reduced(system, &reduction, options),
            None => Ok(Self::constant(system, 1)),
        }
    }

    /// By homogeneity, the denominator and the content of each polynomial come out as powers.
    pub(crate) fn reduced(system: &System, reduction: &Reduction, options: &Options) -> Result<Self> {
        let ring = system.ring();
        let mut powers = Vec::new();
        let mut primitive = Vec::new();
        for (&j, degree) in reduction.indices.iter().zip(reduction.degrees()) {
            let (mut coefficients, denominator) =
                Fraction::common_denominator(ring, &system.coefficients()[j]);
            // A content that is left in only makes the job larger.
            let content = Polynomial::checked_content(ring, &coefficients, &options.limits)
                .unwrap_or_else(|_| Polynomial::constant(ring, 1));
            if content.is_zero() && degree > 0 {
                return Ok(Self::constant(system, 0));
            }
            let exponent = (degree * reduction.multiplicity) as i64;
            if !content.is_zero() && !content.is_one() {
                for coefficient in &mut coefficients {
                    *coefficient = coefficient.divide(&content);
                }
                powers.push((content, exponent));
            }
            powers.push((denominator, -exponent));
            primitive.push(coefficients);
        }
        let problem =
            Problem { reduction, coefficients: &primitive, parameters: ring.variable_count(), options };
        let reduced = match binary_field::resultant(&problem, &system.numbers)? {
            Some(found) => {
                options.log_route("the quotient over GF(2^k)");
                Held::Whole(found)
            }
            None => routes::reduced_resultant(reduction, &primitive, ring, options)?,
        };
        let multiplicity = reduction.multiplicity as i64;
        if multiplicity == 1 && reduced.is_long() {
            let mut product = Self::of_powers(system, powers);
            product.powers.push((reduced, 1));
            return Ok(product);
        }
        let reduced = reduced.into_polynomial(options)?;
        if reduced.is_zero() {
            return Ok(Self::constant(system, 0));
        }
        powers.push((reduced, multiplicity));
        Ok(Self::of_powers(system, powers))
    }

    pub(crate) fn take_powers(&mut self, options: &Options) -> Result<Vec<(Polynomial, i64)>> {
        self.powers.drain(..).map(|(base, exponent)| Ok((base.into_polynomial(options)?, exponent))).collect()
    }

    /// Over the numbers of the first.
    pub(crate) fn times(mut self, other: Self) -> Self {
        self.powers.extend(other.powers);
        self
    }

    pub(crate) fn factor(mut self, options: &Options) -> Result<Factorization> {
        let powers = self.take_powers(options)?;
        for (base, exponent) in powers.iter().filter(|(base, _)| base.modulus().is_none()) {
            let coefficients = base.coefficients().iter();
            let content = coefficients.fold(base.leading_coefficient(), |content, other| content.gcd(other));
            let bits = content.log2().max(0.0) * exponent.unsigned_abs() as f64;
            options.limits.check(Limit::ResultSize, bits / 8.0)?;
        }
        options.stage("factoring", 1).advance(0)?;
        if !self.numbers.is_empty() {
            return factoring::of_product(&self.ring, &self.numbers, &powers, options);
        }
        let powers = powers.iter().map(|(base, exponent)| (base, *exponent));
        Factorization::of_product(&self.ring, powers, &options.limits)
    }

    /// Expands it, unless it is a single polynomial in slices.
    pub(crate) fn stream(mut self, options: &Options) -> Result<Streamed> {
        if self.numbers.is_empty() && matches!(self.powers[..], [(Held::Sliced(_), 1)]) {
            return Streamed::of(self.powers.remove(0).0, options);
        }
        self.expand(options).map(Streamed::from)
    }

    pub(crate) fn expand(mut self, options: &Options) -> Result<Fraction> {
        let check = |size: Size| {
            bounds::check_degree(size.degree())?;
            options.limits.check(Limit::ResultSize, size.bytes())?;
            options.stage("expanding", 1).advance(0)
        };
        let mut numerator = Polynomial::constant(&self.ring, 1);
        let mut denominator = numerator.clone();
        for (mut base, exponent) in self.take_powers(options)? {
            if exponent.abs() > 1 {
                check(Size::of_power(&base, exponent.unsigned_abs()))?;
                base = base.pow(exponent.unsigned_abs());
            }
            let part = if exponent < 0 { &mut denominator } else { &mut numerator };
            if !part.is_one() {
                check(Size::of(part).times(&Size::of(&base)))?;
                base = base.mul(part);
            }
            *part = base;
        }
        check_gcd([&numerator, &denominator], &options.limits)?;
        let value = Fraction::new(numerator, denominator).expect("a product of denominators");
        self.numbers.normal_form(value, &options.limits)
    }
}
