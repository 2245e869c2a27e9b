//! The memory that FLINT takes for a gcd or a factorisation, known before it is asked, since it aborts without it.
//!
//! Both pass through dense polynomials in one or two variables, however few terms there are.

use itertools::Itertools;

use super::Polynomial;
use crate::error::Result;
use crate::run::Limits;

/// Below this degree no such polynomial is large enough to matter.
const HARMLESS_DEGREE: u64 = 1000;

/// For each coefficient of a dense polynomial, with the copies and the transforms that its products need.
const GCD_BYTES: f64 = 80.0;
const LIFTING_BYTES: f64 = 32.0;

/// Splitting a polynomial of degree d modulo a prime keeps √d such polynomials.
const SPLITTING_BYTES: f64 = 16.0;

fn is_harmless(polynomial: &Polynomial) -> bool {
    polynomial.degrees().iter().all(|&degree| degree < HARMLESS_DEGREE)
}

/// The degrees without a monomial factor that are not zero, from the lowest up.
fn spans(polynomial: &Polynomial) -> Vec<f64> {
    let degrees = polynomial.split_off_monomial().1.degrees();
    degrees.into_iter().filter(|&degree| degree > 0).sorted().map(|degree| degree as f64).collect()
}

fn euclid(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { euclid(b, a % b) }
}

/// FLINT works in the variables that the polynomials share, after dividing their exponents by their common step.
pub(crate) fn check_gcd<'a>(
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
    limits: &Limits,
) -> Result<()> {
    let polynomials = polynomials.into_iter().filter(|polynomial| !polynomial.is_zero()).collect_vec();
    let is_trivial =
        polynomials.len() < 2 || polynomials.iter().any(|polynomial| polynomial.term_count() == 1);
    if is_trivial || polynomials.iter().all(|polynomial| is_harmless(polynomial)) {
        return Ok(());
    }
    let rests = polynomials.iter().map(|polynomial| polynomial.split_off_monomial().1).collect_vec();
    let degrees = rests.iter().map(Polynomial::degrees).collect_vec();
    let mut steps = vec![0; degrees[0].len()];
    for (_, exponents) in rests.iter().flat_map(Polynomial::terms) {
        for (step, exponent) in steps.iter_mut().zip(exponents) {
            *step = euclid(*step, exponent);
        }
    }
    let mut longest = 0;
    for (variable, step) in steps.into_iter().enumerate() {
        let own = degrees.iter().map(|degrees| degrees[variable]).filter(|&degree| degree > 0).collect_vec();
        if own.len() > 1 {
            longest = own.into_iter().map(|degree| degree / step).fold(longest, u64::max);
        }
    }
    limits.check_dense("a greatest common divisor", GCD_BYTES * longest as f64)
}

/// Any variable may be the only one of a factor, and any two may be lifted together.
pub(crate) fn check_whole_factoring(polynomial: &Polynomial, limits: &Limits) -> Result<()> {
    if is_harmless(polynomial) {
        return Ok(());
    }
    match spans(polynomial)[..] {
        [] => Ok(()),
        [only] => check_factoring(only, 1.0, limits),
        [.., second, highest] => check_factoring(highest, second, limits),
    }
}

/// Without a content in the variable of the lowest degree, that one is split and the others are lifted.
pub(super) fn check_primitive_factoring(polynomial: &Polynomial, limits: &Limits) -> Result<()> {
    match spans(polynomial)[..] {
        [] => Ok(()),
        [only] => check_factoring(only, 1.0, limits),
        [lowest, .., highest] => check_factoring(lowest, highest, limits),
    }
}

fn check_factoring(split: f64, lifted: f64, limits: &Limits) -> Result<()> {
    limits.check_dense("factoring", SPLITTING_BYTES * split.powf(1.5) + LIFTING_BYTES * split * lifted)
}
