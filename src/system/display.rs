//! Equations and systems as they were understood, with every definition expanded.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::{AngleBound, Equations, Reality, System};
use crate::algebra::{Fraction, Polynomial, Ring};

/// One line for each header, equation and condition.
///
/// ```
/// let equations: rescomplex::Equations = "d := x + y\n d^2 = 4\n 0 < x <= y".parse()?;
/// assert_eq!(equations.to_string(), "x^2 + 2*x*y + y^2 - 4 = 0\nx > 0\n-x + y >= 0");
/// # Ok::<(), rescomplex::Error>(())
/// ```
impl Display for Equations {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut lines = self.headers();
        lines.extend(self.differences.iter().map(|difference| format!("{difference} = 0")));
        lines.extend(self.inequations.iter().map(|difference| format!("{difference} != 0")));
        lines.extend(self.cancelled.iter().map(|divisor| format!("{divisor} != 0")));
        lines.extend(
            self.domain.inequalities.iter().map(|own| format!("{} {} 0", own.value, own.boundary.sign())),
        );
        lines.extend(self.domain.bounds.iter().map(AngleBound::to_string));
        f.write_str(&lines.join("\n"))
    }
}

impl Equations {
    fn headers(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(unknowns) = &self.unknowns {
            lines.push(format!(
                "unknowns: {}",
                unknowns.iter().map(|&own| self.name_of(own)).unique().join(", ")
            ));
        }
        if !self.domain.complex.is_empty() {
            lines.push(format!("complex: {}", self.domain.complex.join(", ")));
        }
        if let Reality::Named(names) = &self.domain.reality {
            lines.push(format!("real: {}", names.join(", ")));
        }
        lines.extend(self.modulus().map(|prime| format!("modulus: {prime}")));
        lines.extend(self.numbers.extension().map(|minimal| format!("extension: {minimal}")));
        lines.extend(self.residues.as_ref().map(|residues| format!("ring: Z/{}", residues.modulus)));
        lines
    }
}

impl Display for AngleBound {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (names, multipliers): (Vec<String>, Vec<i64>) = self.multipliers.iter().cloned().unzip();
        let ring = Ring::new(names, None);
        let term = |(index, &multiplier): (usize, &i64)| {
            Polynomial::variable(&ring, index).scale(&multiplier.into())
        };
        let sum =
            multipliers.iter().enumerate().map(term).fold(Polynomial::zero(&ring), |sum, own| sum.add(&own));
        let least = self.offset.neg();
        write!(f, "{sum} {} {}", self.boundary.sign(), least.spelled(least.radians.variables()))
    }
}

/// One line for each polynomial. The unknowns have their names if it was read from polynomials, and are numbered
/// otherwise.
impl Display for System {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name =
            |index: usize| self.unknowns.get(index).cloned().unwrap_or_else(|| format!("x[{}]", index + 1));
        let unknowns = (0..self.family().dimension()).map(name).collect_vec();
        let names = [self.parameters(), &unknowns].concat();
        let equations = Equations::from_system(self);
        let line = |polynomial: &Fraction| polynomial.spelled(&names).to_string();
        write!(f, "eliminate: {}\n{}", unknowns.join(", "), equations.differences.iter().map(line).join("\n"))
    }
}
