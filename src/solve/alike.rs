//! Different roots that have the same decimals, and the digits that tell them apart.

use itertools::Itertools;

use super::decimal::Decimal;
use super::solutions::{Root, alike_count};
use crate::error::{Error, Result};

/// The most that the command takes.
const MOST_DIGITS: u32 = 100_000;

/// The first search has at least so many digits, and each further one so many times more.
const FIRST_DIGITS: u32 = 16;
const GROWTH: u32 = 4;

/// `None` unless some of the `roots` look alike at so many `digits`, and more tell them apart. `again` gives them to more.
pub(super) fn telling_digits(
    roots: &[Root],
    digits: u32,
    again: impl Fn(u32) -> Result<Vec<Root>>,
) -> Result<Option<u32>> {
    if alike_count(roots) == 0 {
        return Ok(None);
    }
    let mut known = digits;
    while known < MOST_DIGITS {
        known = (GROWTH * known).clamp(FIRST_DIGITS, MOST_DIGITS);
        match again(known) {
            Ok(finer) if are_distinct(&finer, known) => {
                return Ok(Some(fewest_digits(&finer, digits, known)));
            }
            Ok(_) => {}
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // The roots that were asked for stand without it.
            Err(_) => break,
        }
    }
    Ok(None)
}

/// Once they are rounded to so many digits.
fn are_distinct(roots: &[Root], digits: u32) -> bool {
    let text = |parts: &[Decimal; 2]| Decimal::shortened(parts, digits).map(|part| part.to_string());
    roots.iter().map(|root| root.point.iter().map(text).collect_vec()).all_unique()
}

/// By bisection, from digits that are too `few` and digits that are `enough`.
fn fewest_digits(roots: &[Root], mut few: u32, mut enough: u32) -> u32 {
    while enough - few > 1 {
        let middle = few.midpoint(enough);
        if are_distinct(roots, middle) {
            enough = middle;
        } else {
            few = middle;
        }
    }
    enough
}
