//! The resultant of long integers in one unknown, without primes: Collins, "Subresultants and reduced polynomial
//! remainder sequences", in the form of Brown and Traub.
//!
//! For degree d it takes about d² products of long integers. Modulo primes, each coefficient is reduced once for
//! each prime, which is quadratic in its length.
//!
//! It is ours because FLINT's `fmpz_poly_resultant_euclidean` keeps to one thread, and cannot be cancelled. On one thread
//! they tie. On two, the manual's `univariate-long-coefficients` is 1.6 times as fast by this.

use std::mem::swap;

use crate::algebra::Integer;
use crate::error::Result;
use crate::run::costs;
use crate::run::{Options, threads};

/// Up to this square of the degree, the whole sequence costs less than Chinese remaindering alone.
const SQUARE_FOR_REMAINDERING: f64 = 150.0;

/// Reducing the coefficients of a result of so many bits costs as much as one more in that square.
const BITS_FOR_A_PRODUCT: f64 = 5000.0;

/// Whether this route wins, for polynomials up to this `degree` and a result of so many `bits`.
pub(super) fn are_faster(degree: usize, bits: f64, options: &Options) -> bool {
    let is_long = bits >= options.thresholds.bits_for_subresultants;
    is_long && (degree as f64).powi(2) <= SQUARE_FOR_REMAINDERING + bits / BITS_FOR_A_PRODUCT
}

fn degree(polynomial: &[Integer]) -> usize {
    polynomial.len() - 1
}

/// Whether exchanging the two changes the sign of their resultant.
fn anticommute(f: &[Integer], g: &[Integer]) -> bool {
    degree(f) % 2 == 1 && degree(g) % 2 == 1
}

/// The coefficients go from the constant term up, and neither leading one is zero.
pub(super) fn resultant(mut f: Vec<Integer>, mut g: Vec<Integer>, options: &Options) -> Result<Integer> {
    let mut is_negated = false;
    if f.len() < g.len() {
        is_negated = anticommute(&f, &g);
        swap(&mut f, &mut g);
    }

    // The leading coefficient of the last divisor, and that of the subresultant of its degree.
    let mut leading = Integer::from(1);
    let mut principal = Integer::from(1);
    let stage = options.stage("evaluating", degree(&g));
    while degree(&g) > 0 {
        is_negated ^= anticommute(&f, &g);
        let gap = degree(&f) - degree(&g);
        let known_factor = leading * principal.pow(gap as u64);
        let remainder = divided_remainder(&f, &g, &known_factor, options)?;
        stage.advance(g.len() - remainder.len().max(1))?;
        if remainder.is_empty() {
            return Ok(Integer::default());
        }
        leading = g[degree(&g)].clone();
        principal = next_principal(&principal, &leading, gap);
        f = g;
        g = remainder;
    }
    let value = next_principal(&principal, &g[0], degree(&f));
    Ok(if is_negated { -value } else { value })
}

/// `leading`^`gap` / `principal`^(`gap` − 1).
fn next_principal(principal: &Integer, leading: &Integer, gap: usize) -> Integer {
    match gap as u64 {
        0 => principal.clone(),
        gap => leading.pow(gap).div_exact(&principal.pow(gap - 1)),
    }
}

/// The q for which l^(δ + 1)·f − q·g has a lower degree than g. Here l leads g, and δ is the difference of the degrees.
fn pseudo_quotient(f: &[Integer], g: &[Integer]) -> Vec<Integer> {
    let (leading, lower) = g.split_last().expect("it has a leading coefficient");
    // Division in place: below the current power lies what is left of f, and from it on the quotient.
    let mut top = f[degree(g)..].to_vec();
    for power in (0..top.len()).rev() {
        let minus_digit = -&top[power];
        for (other, coefficient) in top.iter_mut().enumerate() {
            if other != power {
                *coefficient = &*coefficient * leading;
            }
        }
        for (left, coefficient) in top[..power].iter_mut().rev().zip(lower.iter().rev()) {
            left.add_mul(&minus_digit, coefficient);
        }
    }
    top
}

/// The pseudo-remainder of f by g over a `known_factor` of it, without leading zeros.
fn divided_remainder(
    f: &[Integer],
    g: &[Integer],
    known_factor: &Integer,
    options: &Options,
) -> Result<Vec<Integer>> {
    let quotient = pseudo_quotient(f, g);
    let scale = g[degree(g)].pow(quotient.len() as u64);
    let coefficient = |power: usize| {
        let mut subtracted = Integer::default();
        for (digit, coefficient) in quotient.iter().zip(g[..=power].iter().rev()) {
            subtracted.add_mul(digit, coefficient);
        }
        (&scale * &f[power] - subtracted).div_exact(known_factor)
    };

    let work = costs::SUBRESULTANT_BIT * degree(g) as f64 * scale.bits() as f64;
    options.spend(work)?;
    let mut remainder = threads::map((0..degree(g)).collect(), work, coefficient);
    while remainder.pop_if(|last| last.is_zero()).is_some() {}
    Ok(remainder)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::univariate;

    /// Mostly zeros and units give gaps in the degrees, and common factors.
    #[test]
    fn the_sequence_agrees_with_flint() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut zeros = 0;
        for round in 0..3000 {
            let size = [1, 1, 9, i64::MAX][round % 4];
            let mut polynomial = || {
                let mut coefficients = vec![Integer::default(); random.usize(..9)];
                for coefficient in &mut coefficients {
                    if random.bool() {
                        *coefficient = random.i64(-size..=size).into();
                    }
                }
                coefficients.push((random.i64(1..=size) * [1, -1][random.usize(..2)]).into());
                coefficients
            };
            let f = polynomial();
            let g = polynomial();
            let expected = univariate::resultant(&f, &g, None);
            zeros += usize::from(expected.is_zero());
            assert_eq!(resultant(f.clone(), g.clone(), &Options::default()), Ok(expected), "{f:?}, {g:?}");
        }
        assert!((100..2000).contains(&zeros));
    }
}
