//! Polynomials, fractions and products as text.

use std::fmt::{self, Debug, Display, Formatter};

use super::{Expanded, Factorization, Fraction, Polynomial};

impl Polynomial {
    pub(crate) fn spelled<'a>(&'a self, names: &'a [String]) -> impl Display {
        Expanded { polynomial: self, divisor: 1.into(), names }
    }
}

impl Fraction {
    pub(crate) fn spelled<'a>(&'a self, names: &'a [String]) -> impl Display {
        fmt::from_fn(move |f| {
            let numerator = self.numerator();
            let denominator = self.denominator();
            if denominator.is_constant() {
                return Expanded { polynomial: numerator, divisor: denominator.leading_coefficient(), names }
                    .fmt(f);
            }
            write!(f, "({})/({})", numerator.spelled(names), denominator.spelled(names))
        })
    }
}

impl Display for Polynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.spelled(self.variables()).fmt(f)
    }
}

impl Display for Fraction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.spelled(self.variables()).fmt(f)
    }
}

impl Display for Factorization {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (above, below): (Vec<_>, Vec<_>) = self.factors().iter().partition(|(_, exponent)| *exponent > 0);
        let mut separator = "";
        if *self.constant() == (-1).into() && !above.is_empty() {
            f.write_str("-")?;
        } else if *self.constant() != 1.into() || above.is_empty() {
            write!(f, "{}", self.constant())?;
            separator = "*";
        }
        for (factor, exponent) in above.into_iter().chain(below) {
            f.write_str(if *exponent < 0 { "/" } else { separator })?;
            if factor.term_count() == 1 { write!(f, "{factor}") } else { write!(f, "({factor})") }?;
            if exponent.abs() > 1 {
                write!(f, "^{}", exponent.abs())?;
            }
            separator = "*";
        }
        Ok(())
    }
}

impl Debug for Polynomial {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Debug for Fraction {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
