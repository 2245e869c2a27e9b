//! Powers under a product that may fail, as one does that is checked against a limit.

use crate::error::Result;

/// `value`·`base`^`exponent`, by repeated squaring. No square is taken that is not needed, since it might be over a limit.
pub(crate) fn times_power<T: Clone>(
    mut value: T,
    base: &T,
    mut exponent: u64,
    product: impl Fn(&T, &T) -> Result<T>,
) -> Result<T> {
    let mut square = base.clone();
    while exponent > 0 {
        if exponent % 2 == 1 {
            value = product(&value, &square)?;
        }
        exponent /= 2;
        if exponent > 0 {
            square = product(&square, &square)?;
        }
    }
    Ok(value)
}
