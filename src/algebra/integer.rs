//! Integers of any size.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use flint3_sys::*;

use crate::error::Error;

/// An integer of any size.
///
/// ```
/// use rescomplex::Integer;
/// let big: Integer = "18446744073709551616".parse()?;
/// assert_eq!(big, Integer::from(2).pow(64));
/// assert_eq!(format!("{:#x}", -big), "-0x10000000000000000");
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Default)]
#[repr(transparent)]
pub struct Integer(pub(super) fmpz);

/// FLINT stores integers up to this size in the word itself.
const SMALL: i64 = (1 << 62) - 1;

impl Integer {
    fn small(&self) -> Option<i64> {
        (-SMALL..=SMALL).contains(&self.0).then_some(self.0)
    }

    fn binary(
        &self,
        other: &Self,
        operation: unsafe extern "C" fn(*mut fmpz, *const fmpz, *const fmpz),
    ) -> Self {
        let mut result = Self::default();
        // SAFETY: three initialised integers; callers that divide have checked the divisor.
        unsafe { operation(&mut result.0, &self.0, &other.0) };
        result
    }

    fn divide(
        &self,
        divisor: &Self,
        operation: unsafe extern "C" fn(*mut fmpz, *const fmpz, *const fmpz),
    ) -> Self {
        assert!(!divisor.is_zero(), "division by zero");
        self.binary(divisor, operation)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.0 == 1
    }

    /// The sign: -1, 0 or 1.
    pub fn signum(&self) -> i64 {
        // SAFETY: an initialised integer.
        self.small().map_or_else(|| unsafe { fmpz_sgn(&self.0) }.into(), i64::signum)
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.signum() < 0 { -self } else { self.clone() }
    }

    /// This to the power `exponent`.
    pub fn pow(&self, exponent: u64) -> Self {
        let mut power = Self::default();
        // SAFETY: two initialised integers.
        unsafe { fmpz_pow_ui(&mut power.0, &self.0, exponent) };
        power
    }

    /// The value, if it fits.
    pub fn to_i64(&self) -> Option<i64> {
        // SAFETY: an initialised integer, read only if it fits.
        self.small().or_else(|| unsafe { (fmpz_fits_si(&self.0) != 0).then(|| fmpz_get_si(&self.0)) })
    }

    /// The value, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        // SAFETY: an initialised integer, read only if it fits.
        unsafe { (self.signum() >= 0 && fmpz_abs_fits_ui(&self.0) != 0).then(|| fmpz_get_ui(&self.0)) }
    }

    #[inline]
    pub(crate) fn from_i128(value: i128) -> Self {
        i64::try_from(value).map(Self::from).unwrap_or_else(|_| {
            let mut result = Self::default();
            // SAFETY: an initialised integer.
            unsafe { fmpz_set_signed_uiui(&mut result.0, (value >> 64) as u64, value as u64) };
            result
        })
    }

    #[inline]
    pub(crate) fn to_i128(&self) -> Option<i128> {
        if let Some(small) = self.small() {
            return Some(small.into());
        }
        if self.bits() >= i128::BITS.into() {
            return None;
        }
        let mut high = 0;
        let mut low = 0;
        // SAFETY: an initialised integer, and two words to write to.
        unsafe { fmpz_get_signed_uiui(&mut high, &mut low, &self.0) };
        Some((u128::from(high) << 64 | u128::from(low)) as i128)
    }

    /// The number of binary digits of the absolute value.
    pub(crate) fn bits(&self) -> u64 {
        // SAFETY: an initialised integer.
        unsafe { fmpz_bits(&self.0) }
    }

    /// A mantissa and a binary exponent.
    pub(crate) fn to_scaled_f64(&self) -> (f64, i64) {
        let mut exponent = 0;
        // SAFETY: an initialised integer, and a word to write to.
        (unsafe { fmpz_get_d_2exp(&mut exponent, &self.0) }, exponent)
    }

    /// The binary logarithm of the absolute value.
    pub(crate) fn log2(&self) -> f64 {
        let (mantissa, exponent) = self.to_scaled_f64();
        mantissa.abs().log2() + exponent as f64
    }

    pub(crate) fn gcd(&self, other: &Self) -> Self {
        self.binary(other, fmpz_gcd)
    }

    pub(crate) fn lcm(&self, other: &Self) -> Self {
        self.binary(other, fmpz_lcm)
    }

    pub(crate) fn div_floor(&self, divisor: &Self) -> Self {
        self.divide(divisor, fmpz_fdiv_q)
    }

    /// The quotient by an integer that is known to divide this one.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Self {
        self.divide(divisor, fmpz_divexact)
    }

    /// The residue in `0..|modulus|`.
    pub(crate) fn modulo(&self, modulus: &Self) -> Self {
        self.divide(modulus, fmpz_mod)
    }

    /// The residue of least absolute value.
    pub(crate) fn symmetric_modulo(&self, modulus: &Self) -> Self {
        self.divide(modulus, fmpz_smod)
    }

    pub(crate) fn residue(&self, modulus: u64) -> u64 {
        assert!(modulus != 0, "division by zero");
        match self.small() {
            Some(small) if small.unsigned_abs() < modulus => {
                if small < 0 {
                    modulus - small.unsigned_abs()
                } else {
                    small.unsigned_abs()
                }
            }
            // SAFETY: an initialised integer and a nonzero divisor.
            _ => unsafe { fmpz_fdiv_ui(&self.0, modulus) },
        }
    }

    pub(crate) fn inverse_modulo(&self, modulus: &Self) -> Option<Self> {
        assert!(modulus.signum() > 0, "the modulus must be positive");
        let mut inverse = Self::default();
        // SAFETY: three initialised integers, and a nonzero modulus.
        (unsafe { fmpz_invmod(&mut inverse.0, &self.0, &modulus.0) } != 0).then_some(inverse)
    }

    /// For an exponent that is not negative.
    pub(crate) fn long_power_modulo(&self, exponent: &Self, modulus: &Self) -> Self {
        assert!(modulus.signum() > 0 && exponent.signum() >= 0);
        let mut power = Self::default();
        // SAFETY: four initialised integers, and a positive modulus.
        unsafe { fmpz_powm(&mut power.0, &self.0, &exponent.0, &modulus.0) };
        power
    }

    pub(crate) fn pow_modulo(&self, exponent: u64, modulus: &Self) -> Self {
        assert!(modulus.signum() > 0, "the modulus must be positive");
        let mut power = Self::default();
        // SAFETY: three initialised integers, and a positive modulus.
        unsafe { fmpz_powm_ui(&mut power.0, &self.0, exponent, &modulus.0) };
        power
    }

    /// Uniformly in `0..2^bits`.
    pub(crate) fn random(bits: u64, random: &mut fastrand::Rng) -> Self {
        let words = bits.div_ceil(64);
        let long = (0..words).fold(Self::default(), |high, _| high.shifted(64) + Self::from(random.u64(..)));
        long.shifted(bits as i64 - 64 * words as i64)
    }

    /// The Baillie–PSW test: a proof below 2^64, and no composite is known to pass it above.
    pub(crate) fn is_prime(&self) -> bool {
        // SAFETY: an initialised integer.
        self.signum() > 0 && unsafe { fmpz_is_probabprime(&self.0) } != 0
    }

    /// The dot product with a vector of machine integers.
    pub(crate) fn dot(left: &[Self], right: &[i64]) -> Self {
        let mut sum = Self::default();
        for (a, &b) in left.iter().zip(right) {
            sum.add_product(a, b);
        }
        sum
    }

    /// Adds `a·b` in place.
    pub(crate) fn add_product(&mut self, a: &Self, b: i64) {
        // SAFETY: two initialised integers.
        unsafe { fmpz_addmul_si(&mut self.0, &a.0, b) };
    }

    pub(crate) fn add_mul(&mut self, a: &Self, b: &Self) {
        // SAFETY: three initialised integers.
        unsafe { fmpz_addmul(&mut self.0, &a.0, &b.0) };
    }

    /// This times 2^`bits`, rounded down.
    pub(crate) fn shifted(&self, bits: i64) -> Self {
        let shift = if bits < 0 { fmpz_fdiv_q_2exp } else { fmpz_mul_2exp };
        let mut shifted = Self::default();
        // SAFETY: two initialised integers.
        unsafe { shift(&mut shifted.0, &self.0, bits.unsigned_abs()) };
        shifted
    }

    /// The words of the absolute value, from the lowest up.
    pub(crate) fn words(&self) -> Vec<u64> {
        let mut words = vec![0; self.bits().div_ceil(64).max(1) as usize];
        // SAFETY: an integer that is not negative, and room for all its words.
        unsafe { fmpz_get_ui_array(words.as_mut_ptr(), words.len() as slong, &self.abs().0) };
        words
    }

    /// The least integer of which this one, which must be above 1, is a power; and the exponent.
    pub(crate) fn as_power(&self) -> (Self, u64) {
        let mut root = Self::default();
        // SAFETY: two initialised integers.
        match unsafe { fmpz_is_perfect_power(&mut root.0, &self.0) } {
            0 => (self.clone(), 1),
            exponent => {
                let (least, further) = root.as_power();
                (least, further * exponent as u64)
            }
        }
    }

    /// The root of a positive integer, if it is an integer too.
    pub(crate) fn exact_root(&self, index: u64) -> Option<Self> {
        if self.is_one() {
            return Some(self.clone());
        }
        let (base, exponent) = self.as_power();
        exponent.is_multiple_of(index).then(|| base.pow(exponent / index))
    }
}

operator!(Integer, Add, add, |a, b| a.binary(b, fmpz_add));
operator!(Integer, Sub, sub, |a, b| a.binary(b, fmpz_sub));
operator!(Integer, Mul, mul, |a, b| a.binary(b, fmpz_mul));

impl std::ops::Neg for &Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        Integer::default() - self
    }
}

impl std::ops::Neg for Integer {
    type Output = Integer;
    fn neg(self) -> Integer {
        -&self
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Self {
        if (-SMALL..=SMALL).contains(&value) {
            return Self(value);
        }
        let mut result = Self::default();
        // SAFETY: an initialised integer.
        unsafe { fmpz_set_si(&mut result.0, value) };
        result
    }
}

impl From<i32> for Integer {
    fn from(value: i32) -> Self {
        Self(value.into())
    }
}

impl From<u64> for Integer {
    fn from(value: u64) -> Self {
        let mut result = Self::default();
        // SAFETY: an initialised integer.
        unsafe { fmpz_set_ui(&mut result.0, value) };
        result
    }
}

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(small) = text.parse::<i64>() {
            return Ok(small.into());
        }
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(Error::invalid(format!("`{text}` is not an integer")));
        }
        let terminated = format!("{digits}\0");
        let mut value = Self::default();
        // SAFETY: an initialised integer, and a string of digits that ends in a zero byte.
        unsafe { fmpz_set_str(&mut value.0, terminated.as_ptr().cast(), 10) };
        Ok(if text.starts_with('-') { -value } else { value })
    }
}

impl Integer {
    fn write_digits(&self, base: i32, prefix: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // SAFETY: the base is 10 or 16, and the buffer holds the digits, a sign and the final zero byte.
        let buffer = unsafe {
            let mut buffer = vec![0u8; fmpz_sizeinbase(&self.0, base) + 2];
            fmpz_get_str(buffer.as_mut_ptr().cast(), base, &self.0);
            buffer
        };
        let text = String::from_utf8_lossy(&buffer);
        f.pad_integral(self.signum() >= 0, prefix, text.trim_matches(['\0', '-']))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.small() {
            Some(small) => small.fmt(f),
            None => self.write_digits(10, "", f),
        }
    }
}

/// A negative integer has a minus sign, as in `-0xff`.
impl fmt::LowerHex for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_digits(16, "0x", f)
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Clone for Integer {
    fn clone(&self) -> Self {
        self.small().map_or_else(|| self + &Self::default(), Self)
    }
}

impl Drop for Integer {
    fn drop(&mut self) {
        if self.small().is_none() {
            // SAFETY: initialised, and never used again.
            unsafe { fmpz_clear(&mut self.0) };
        }
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        // SAFETY: two initialised integers.
        unsafe { fmpz_cmp(&self.0, &other.0) }.cmp(&0)
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Integer {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer {}
