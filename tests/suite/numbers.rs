//! The value of a formula in complex floats, by a reader that owes nothing to the library's.

use std::collections::BTreeMap;
use std::iter::Peekable;
use std::str::Chars;

use rescomplex::Complex64;

pub type Point = BTreeMap<String, Complex64>;

/// Roots are the principal ones, and `I` is the imaginary unit.
pub fn value_at(formula: &str, point: &Point) -> Complex64 {
    let text = formula.replace(' ', "");
    let mut reader = Reader { rest: text.chars().peekable(), point };
    let value = reader.sum();
    assert_eq!(reader.rest.next(), None, "{formula}");
    value
}

fn power(base: Complex64, exponent: f64) -> Complex64 {
    if exponent.fract() == 0.0 {
        return base.powi(exponent as i32);
    }
    // Rounding must not move a negative number below the cut.
    let is_real = base.im.abs() < 1e-11 * base.re.abs();
    if is_real { Complex64::new(base.re, 0.0) } else { base }.powf(exponent)
}

struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    point: &'a Point,
}

impl Reader<'_> {
    fn takes(&mut self, sign: char) -> bool {
        self.rest.next_if_eq(&sign).is_some()
    }

    fn sum(&mut self) -> Complex64 {
        let mut sum = self.product();
        while let Some(sign) = self.rest.next_if(|sign| "+-".contains(*sign)) {
            sum += if sign == '+' { self.product() } else { -self.product() };
        }
        sum
    }

    fn product(&mut self) -> Complex64 {
        let mut product = self.factor();
        while let Some(sign) = self.rest.next_if(|sign| "*/".contains(*sign)) {
            product *= if sign == '*' { self.factor() } else { self.factor().inv() };
        }
        product
    }

    fn factor(&mut self) -> Complex64 {
        if self.takes('-') {
            return -self.factor();
        }
        let base = self.atom();
        if self.takes('^') { power(base, self.atom().re) } else { base }
    }

    fn atom(&mut self) -> Complex64 {
        if self.takes('(') {
            let inner = self.sum();
            assert!(self.takes(')'));
            return inner;
        }
        let word: String = std::iter::from_fn(|| self.rest.next_if(|c| c.is_alphanumeric())).collect();
        match word.as_str() {
            "sqrt" => power(self.atom(), 0.5),
            "I" => Complex64::i(),
            _ => word.parse::<f64>().map_or_else(|_| self.point[&word], Complex64::from),
        }
    }
}
