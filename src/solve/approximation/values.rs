//! The values of the symbols that are no unknowns, and equations with those rounded.

use itertools::Itertools;

use crate::algebra::{Ball, Constant, Dyadic, Integer, Numbers, Polynomial, Ring};
use crate::complex::StraightLineProgram;
use crate::solve::check::decimals::Balls;
use crate::split::Locus;

/// A coefficient is computed with so many times its bits, since its terms may cancel.
const FACTOR_FOR_CANCELLATION: i64 = 4;

/// All are real.
#[derive(Clone)]
pub(crate) struct Values {
    pub(super) numbers: Numbers,
    pub(super) constants: Vec<Constant>,
    /// A sine and a cosine, where the symbol of the sine stands for the tangent of half the angle.
    pub(super) tangents: Vec<(usize, usize)>,
}

impl Values {
    pub(crate) fn new(numbers: &Numbers, constants: &[Constant]) -> Self {
        Self { numbers: numbers.clone(), constants: constants.to_vec(), tangents: Vec::new() }
    }

    /// For each symbol of the ring. Those of the unknowns mean nothing.
    pub(super) fn symbols(&self, ring: &Ring, bits: i64) -> Vec<Ball> {
        let mut symbols = Balls { bits }.with_values(&self.numbers, &self.constants, ring);
        for &(sine, cosine) in &self.tangents {
            let mut below = Ball::integer(&1.into());
            below.add_multiple(&1.into(), &symbols[cosine], bits);
            symbols[sine] = symbols[sine].over(&below, bits);
        }
        symbols
    }

    /// The equations in the ring of their unknowns, and without exclusions. Coefficients that are no integers are rounded
    /// to so many bits.
    pub(crate) fn rounded(&self, locus: &Locus, bits: i64) -> Locus {
        let plain = Locus { excluded: Vec::new(), ..locus.clone() };
        if locus.parameters().is_empty() {
            return plain.compacted();
        }
        let balls = Balls { bits: FACTOR_FOR_CANCELLATION * bits };
        let symbols = self.symbols(&locus.ring, balls.bits);
        let ring = locus.ring.of_variables(&locus.unknowns);
        let rounded = |polynomial: &Polynomial| {
            let (monomials, coefficients): (Vec<_>, Vec<_>) =
                polynomial.split(&locus.unknowns).into_iter().unzip();
            let values =
                StraightLineProgram::new(symbols.len(), &coefficients).substitute(&balls, symbols.clone());
            let dyadic = |(exact, value): (&Polynomial, &Ball)| match exact.is_constant() {
                true => exact.leading_coefficient().into(),
                false => value.centre(bits).unwrap_or_default(),
            };
            let dyadics = coefficients.iter().zip(&values).map(dyadic).collect_vec();
            let lowest = dyadics.iter().map(|own| own.exponent).min().unwrap_or(0);
            let integer = |own: &Dyadic| -> Integer { own.real.shifted(own.exponent - lowest) };
            Polynomial::from_terms(&ring, dyadics.iter().map(integer).zip(monomials)).primitive()
        };
        Locus {
            polynomials: locus.polynomials.iter().map(rounded).collect(),
            unknowns: (0..ring.variable_count()).collect(),
            ring,
            ..plain
        }
    }
}

/// The `symbols`, with the coordinates of a `point` in the places of the `unknowns`.
pub(super) fn with_unknowns<T: Clone>(symbols: &[T], unknowns: &[usize], point: &[T]) -> Vec<T> {
    let mut symbols = symbols.to_vec();
    for (&unknown, value) in unknowns.iter().zip(point) {
        symbols[unknown] = value.clone();
    }
    symbols
}
