//! Numbers, relations and coordinates as text, from which LaTeX and code are made too.

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial};
use crate::solve::{Decimal, Root, RootClass, Solutions};

/// `1.5`, or `1.5 - 2*i` with this name for the unit.
pub(super) fn complex([real, imaginary]: [String; 2], unit: &str) -> String {
    match imaginary.as_str() {
        "0" => real,
        part => format!(
            "{real} {} {}*{unit}",
            if part.starts_with('-') { '-' } else { '+' },
            part.trim_start_matches('-')
        ),
    }
}

/// `f = 0`, or another relation to 0. A constant term goes to the right side, and so does the negative one of two terms:
/// `x^2 + y^2 != 1`, `x^2 = a`.
pub(super) fn relation(polynomial: &Polynomial, sign: &str) -> String {
    let is_negative = |coefficient: &Integer| coefficient.signum() < 0;
    if let Some([first, second]) = polynomial.terms().collect_array()
        && is_negative(first.0) != is_negative(second.0)
        && second.1.iter().any(|&exponent| exponent > 0)
    {
        let (coefficient, exponents) = if is_negative(first.0) { first } else { second };
        let right = Polynomial::from_terms(polynomial.ring(), [(-coefficient, exponents)]);
        return format!("{} {sign} {right}", polynomial.add(&right));
    }
    let constant = polynomial.terms().last().filter(|(_, exponents)| exponents.iter().all(|&own| own == 0));
    let constant =
        Polynomial::constant(polynomial.ring(), constant.map(|(own, _)| own.clone()).unwrap_or_default());
    format!("{} {sign} {}", polynomial.sub(&constant), constant.neg())
}

impl Solutions {
    /// As the text shows them, with this name for the imaginary `unit`.
    pub(super) fn coordinates_of(&self, root: &Root, unit: &str) -> Vec<String> {
        let in_degrees = root.in_degrees.as_ref().filter(|_| self.shows_degrees);
        let coordinate = |(name, value): (&String, &[Decimal; 2])| {
            let number = complex(value.each_ref().map(Decimal::to_string), unit);
            match in_degrees.is_some() && self.angles.contains(name) {
                true if number.contains(' ') => format!("({number})°"),
                true => format!("{number}°"),
                false => number,
            }
        };
        self.variables.iter().zip(in_degrees.unwrap_or(&root.point)).map(coordinate).collect()
    }
}

impl RootClass {
    pub(super) fn spelled_coordinates(&self) -> Vec<String> {
        // Long fractions are in lowest terms but for a number, and a gcd would take longer than all else.
        if self.denominator.involves(&[0]) {
            return self.numerators.iter().map(|above| format!("({above})/({})", self.denominator)).collect();
        }
        self.coordinates().iter().map(ToString::to_string).collect()
    }
}
