//! Fractions with radicals as short text.

use std::fmt;

use itertools::Itertools;

use crate::algebra::{Factorization, Fraction, Integer, Polynomial};
use crate::error::Result;
use crate::run::Options;

/// A longer polynomial is written as it is. It would be no easier to read in factors, which take long to find.
const MOST_TERMS_FOR_FACTORS: usize = 5000;

/// A formula, such as `(-b + sqrt(-4*a*c + b^2))/(2*a)`. It prints as the input and SymPy's `sympify` read it, and each
/// root in it has its principal value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression(String);

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Expression {
    /// With its variables spelled as `names`. The terms of a sum are collected by the variables that are `radicals`.
    pub(super) fn of(
        value: &Fraction,
        names: &[String],
        radicals: &[usize],
        options: &Options,
    ) -> Result<Self> {
        let writer = Writer { names, radicals, options };
        let above = writer.product(value.numerator())?;
        if value.denominator().is_one() {
            return Ok(Self(above.text));
        }
        let below = writer.product(value.denominator())?;
        let below = if below.shape == Shape::Atom { below.text } else { format!("({})", below.text) };
        Ok(Self(format!("{}/{below}", above.as_a_factor())))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    /// A number, a name, or a power.
    Atom,
    Product,
    Sum,
}

struct Text {
    text: String,
    shape: Shape,
}

impl Text {
    fn as_a_factor(&self) -> String {
        if self.shape == Shape::Sum { format!("({})", self.text) } else { self.text.clone() }
    }

    fn of_factors(constant: &Integer, mut factors: Vec<String>) -> Self {
        if !constant.abs().is_one() || factors.is_empty() {
            factors.insert(0, constant.abs().to_string());
        }
        let sign = if constant.signum() < 0 { "-" } else { "" };
        let shape = if factors.len() == 1 && sign.is_empty() { Shape::Atom } else { Shape::Product };
        Self { text: format!("{sign}{}", factors.join("*")), shape }
    }
}

struct Writer<'a> {
    names: &'a [String],
    radicals: &'a [usize],
    options: &'a Options,
}

impl Writer<'_> {
    fn expanded(&self, polynomial: &Polynomial) -> Text {
        let text = polynomial.spelled(self.names).to_string();
        let is_bare = polynomial.is_constant()
            || (polynomial.leading_coefficient().is_one() && polynomial.occurring().len() == 1);
        let shape = match polynomial.term_count() {
            0 | 1 if is_bare && !text.starts_with('-') => Shape::Atom,
            0 | 1 => Shape::Product,
            _ => Shape::Sum,
        };
        Text { text, shape }
    }

    /// In factors, unless that is longer.
    fn product(&self, polynomial: &Polynomial) -> Result<Text> {
        let whole = self.sum(polynomial)?;
        if polynomial.term_count() <= 1 || polynomial.term_count() > MOST_TERMS_FOR_FACTORS {
            return Ok(whole);
        }
        let factored = Factorization::of_product(polynomial.ring(), [(polynomial, 1)], &self.options.limits)?;
        let constant = factored.constant().numerator();
        if matches!(factored.factors(), [(_, 1)]) && constant.abs().is_one() {
            return Ok(whole);
        }

        let mut factors = Vec::new();
        for (base, exponent) in factored.factors() {
            factors.push(match (base.term_count(), exponent) {
                (1, _) => self.expanded(&base.pow(*exponent as u64)).text,
                (_, 1) => self.sum(base)?.as_a_factor(),
                _ => format!("{}^{exponent}", self.sum(base)?.as_a_factor()),
            });
        }
        let product = Text::of_factors(constant, factors);
        Ok(if product.text.len() <= whole.as_a_factor().len() { product } else { whole })
    }

    /// A summand for each monomial in the radicals.
    fn sum(&self, polynomial: &Polynomial) -> Result<Text> {
        if polynomial.term_count() <= 1 || !polynomial.involves(self.radicals) {
            return Ok(self.expanded(polynomial));
        }
        let mut summands = Vec::new();
        for (powers, coefficient) in polynomial.split(self.radicals) {
            let mut exponents = vec![0; self.names.len()];
            for (&radical, power) in self.radicals.iter().zip(powers) {
                exponents[radical] = power;
            }
            let monomial = Polynomial::from_terms(polynomial.ring(), [(1.into(), exponents)]);
            summands.push(match coefficient.term_count() {
                1 => self.expanded(&coefficient.mul(&monomial)).text,
                _ if monomial.is_one() => self.product(&coefficient)?.text,
                _ => {
                    format!("{}*{}", self.product(&coefficient)?.as_a_factor(), self.expanded(&monomial).text)
                }
            });
        }
        let signed = |summand: &String| match summand.strip_prefix('-') {
            Some(size) => format!(" - {size}"),
            None => format!(" + {summand}"),
        };
        Ok(Text {
            text: format!("{}{}", summands[0], summands[1..].iter().map(signed).join("")),
            shape: Shape::Sum,
        })
    }
}
