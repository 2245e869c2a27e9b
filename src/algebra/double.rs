//! The bits of a double, for scaling by powers of two without a call or a rounding error.

const BIAS: i64 = f64::MAX_EXP as i64 - 1;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// The e with 2^e ≤ |x| < 2^(e + 1), if x is normal. It is −1023 for smaller numbers.
#[inline(always)]
pub(crate) fn order(x: f64) -> i64 {
    ((x.abs().to_bits() >> FRACTION_BITS) as i64).wrapping_sub(BIAS)
}

/// 2^`exponent`, if that is normal.
#[inline(always)]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits((BIAS.wrapping_add(exponent) as u64) << FRACTION_BITS)
}
