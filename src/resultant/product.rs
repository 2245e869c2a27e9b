//! A product of powers of polynomials, which is how the resultant arises.

use std::sync::Arc;

use super::bounds;
use super::symmetry::{Streamed, WholeOrSliced};
use crate::algebra::{Fraction, Numbers, Polynomial, Ring, Size, check_gcd};
use crate::error::{Limit, Result};
use crate::run::Options;
use crate::system::System;

/// Algebraic numbers are variables like any other until it is expanded or factored.
pub(crate) struct Product {
    pub(super) ring: Arc<Ring>,
    pub(super) numbers: Numbers,
    pub(super) powers: Vec<(WholeOrSliced, i64)>,
}

impl Product {
    fn new(ring: &Arc<Ring>, numbers: &Numbers, powers: Vec<(Polynomial, i64)>) -> Self {
        let needed = powers.into_iter().filter(|(base, exponent)| *exponent != 0 && !base.is_one());
        let powers = needed.map(|(base, exponent)| (WholeOrSliced::Whole(base), exponent)).collect();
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

    pub(crate) fn take_powers(&mut self, options: &Options) -> Result<Vec<(Polynomial, i64)>> {
        self.powers.drain(..).map(|(base, exponent)| Ok((base.into_polynomial(options)?, exponent))).collect()
    }

    /// Over the numbers of the first.
    pub(crate) fn times(mut self, other: Self) -> Self {
        self.powers.extend(other.powers);
        self
    }

    /// Expands it, unless it is a single polynomial in slices.
    pub(crate) fn stream(mut self, options: &Options) -> Result<Streamed> {
        if self.numbers.is_empty() && matches!(self.powers[..], [(WholeOrSliced::Sliced(_), 1)]) {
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
