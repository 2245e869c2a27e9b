//! Complex numbers whose parts are integers times a power of two.

use num_complex::Complex64;

use super::Integer;

/// (`real` + i·`imaginary`)·2^`exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dyadic {
    pub(crate) real: Integer,
    pub(crate) imaginary: Integer,
    pub(crate) exponent: i64,
}

/// Stands for the logarithm of zero, and leaves room to add others to it.
const ZERO_EXPONENT: i64 = i64::MIN / 4;

impl From<Integer> for Dyadic {
    fn from(real: Integer) -> Self {
        Self { real, ..Self::default() }
    }
}

impl Dyadic {
    pub(crate) fn gaussian(real: i64, imaginary: i64) -> Self {
        Self { real: real.into(), imaginary: imaginary.into(), exponent: 0 }
    }

    /// A finite number that is not zero, with 53 bits of its larger part. A double holds that exactly.
    pub(crate) fn near(z: Complex64) -> Self {
        let exponent = z.re.abs().max(z.im.abs()).log2().floor() as i64 - i64::from(f64::MANTISSA_DIGITS - 1);
        let part = |x: f64| Integer::from((x * (-exponent as f64).exp2()).round() as i64);
        Self { real: part(z.re), imaginary: part(z.im), exponent }
    }

    /// A finite double times 2^`exponent`.
    pub(crate) fn of_scaled(z: Complex64, exponent: i64) -> Self {
        if !z.l1_norm().is_normal() {
            return Self::default();
        }
        let near = Self::near(z);
        Self { exponent: near.exponent + exponent, ..near }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    /// An exponent e with 2^e ≤ |z| < 2^(e + 2), if z is not zero.
    pub(crate) fn order(&self) -> i64 {
        match self.real.bits().max(self.imaginary.bits()) {
            0 => ZERO_EXPONENT,
            bits => bits as i64 - 1 + self.exponent,
        }
    }

    /// An exponent e with |z| < 2^e.
    pub(crate) fn upper_order(&self) -> i64 {
        self.order() + 2
    }

    /// A double of size about 1, and the power of two that it is to be multiplied by.
    pub(crate) fn to_scaled(&self) -> (Complex64, i64) {
        if self.is_zero() {
            return (Complex64::ZERO, 0);
        }
        let part = |x: &Integer| {
            let (mantissa, exponent) = x.to_scaled_f64();
            mantissa * ((exponent + self.exponent - self.order()).min(1) as f64).exp2()
        };
        (Complex64::new(part(&self.real), part(&self.imaginary)), self.order())
    }

    /// The nearest double, up to one unit in the last place; it may overflow or underflow.
    pub(crate) fn to_complex(&self) -> Complex64 {
        let (mantissa, exponent) = self.to_scaled();
        mantissa * (exponent as f64).exp2()
    }

    pub(crate) fn log2(&self) -> f64 {
        let (mantissa, exponent) = self.to_scaled();
        mantissa.norm().log2() + exponent as f64
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { imaginary: -&self.imaginary, ..self.clone() }
    }

    /// With each part rounded down to a multiple of 2^`exponent`.
    pub(crate) fn rounded(&self, exponent: i64) -> Self {
        let shift = self.exponent - exponent;
        Self { real: self.real.shifted(shift), imaginary: self.imaginary.shifted(shift), exponent }
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        self.sub(&Self { real: -&other.real, imaginary: -&other.imaginary, exponent: other.exponent })
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let [a, b] = [self, other].map(|z| z.rounded(exponent));
        Self { real: a.real - b.real, imaginary: a.imaginary - b.imaginary, exponent }
    }

    /// The quotient, with each part rounded down to a multiple of 2^`exponent`. The divisor is not zero.
    pub(crate) fn over(&self, divisor: &Self, exponent: i64) -> Self {
        let norm = &divisor.real * &divisor.real + &divisor.imaginary * &divisor.imaginary;
        let Self { real, imaginary, .. } = self.mul(&divisor.conjugate());
        let part =
            |above: Integer| above.shifted(self.exponent - divisor.exponent - exponent).div_floor(&norm);
        Self { real: part(real), imaginary: part(imaginary), exponent }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        Self {
            real: &self.real * &other.real - &self.imaginary * &other.imaginary,
            imaginary: &self.real * &other.imaginary + &self.imaginary * &other.real,
            exponent: self.exponent + other.exponent,
        }
    }
}
