//! The discriminant of a form: the resultant of its partial derivatives, over the content of that.

use itertools::Itertools;

use super::{Cleared, Discriminant, resultant_of};
use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::run::Options;

impl Cleared {
    /// The same polynomial times a monomial, with no negative exponent.
    pub(super) fn without_poles(&self) -> Self {
        let lowest = self.points.iter().flatten().fold(0, |lowest, &exponent| exponent.min(lowest));
        let shifted = |point: &Vec<i64>| point.iter().map(|exponent| exponent - lowest).collect();
        Self { points: self.points.iter().map(shifted).collect(), ..self.clone() }
    }

    pub(super) fn total_degree(&self) -> i64 {
        self.points.iter().map(|point| point.iter().sum()).max().unwrap_or(0)
    }

    /// That of the discriminant of the form.
    pub(super) fn classical_degree(&self) -> u64 {
        let n = self.dimension() as u32;
        (self.total_degree() as u64).saturating_sub(1).saturating_pow(n).saturating_mul(u64::from(n) + 1)
    }

    /// For no negative exponent.
    pub(super) fn by_derivatives(&self, options: &Options) -> Result<Discriminant> {
        self.by_derivatives_over(&1.into(), options)
    }

    /// The same over a `divisor` that it has for all coefficients. The content is a power of the degree. A modulus may
    /// divide these, so the work is done over the integers.
    pub(super) fn by_derivatives_over(&self, divisor: &Integer, options: &Options) -> Result<Discriminant> {
        let n = self.dimension();
        let d = self.total_degree();
        if d <= 1 {
            return Ok(Discriminant::one(self.ring()));
        }
        let integral = self.over_the_integers();
        let resultant = resultant_of((0..=n).map(|i| integral.derivative(i)).collect(), options)?;

        // The content is d^(((d − 1)^(n+1) − (−1)^(n+1))/d).
        let exponent = ((d - 1).pow(n as u32 + 1) - (-1i64).pow(n as u32 + 1)) / d;
        let sign = if n == 1 && d % 4 >= 2 { -1 } else { 1 };
        let content = Polynomial::constant(
            integral.ring(),
            Integer::from(d).pow(exponent as u64) * Integer::from(sign) * divisor,
        );
        Ok(Discriminant {
            value: resultant.divide(&content).reduce_into(self.ring()),
            degree: self.classical_degree(),
        })
    }

    /// The terms of a partial derivative of the form, whose last coordinate is not written. All vertices of the
    /// simplex are among them, even with coefficient zero.
    fn derivative(&self, coordinate: usize) -> Vec<(Vec<i64>, Polynomial)> {
        let n = self.dimension();
        let d = self.total_degree();
        let mut terms = Vec::new();
        for (point, coefficient) in self.points.iter().zip(&self.coefficients) {
            let exponent = point.get(coordinate).copied().unwrap_or(d - point.iter().sum::<i64>());
            if exponent > 0 {
                let lowered = (0..n).map(|i| point[i] - i64::from(i == coordinate)).collect_vec();
                terms.push((lowered, coefficient.scale(&exponent.into())));
            }
        }
        for vertex in 0..=n {
            let point = (0..n).map(|i| if i == vertex { d - 1 } else { 0 }).collect_vec();
            if terms.iter().all(|(known, _)| *known != point) {
                terms.push((point, Polynomial::zero(self.ring())));
            }
        }
        terms
    }
}
