//! The value of a long answer at one point of a finite field, in a small part of the time that it takes to print.

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Chunked, Polynomial, Ring};
use crate::field::Field;
use crate::resultant::symmetry::Sliced;
use crate::run::costs;
use crate::run::threads;

/// So many powers of each coordinate are kept in a table.
const TABULATED_POWERS: u64 = 64;

/// A polynomial that is to be checked.
#[derive(Clone, Copy)]
pub(crate) enum Checked<'a> {
    Whole(&'a Polynomial),
    Sliced(&'a Sliced),
}

impl Checked<'_> {
    pub(super) fn ring(&self) -> &Arc<Ring> {
        match self {
            Self::Whole(polynomial) => polynomial.ring(),
            Self::Sliced(sliced) => sliced.ring(),
        }
    }

    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Whole(polynomial) => costs::CHECKED_TERM * polynomial.term_count() as f64,
            Self::Sliced(_) => f64::INFINITY,
        }
    }

    pub(super) fn vanishes_at<F: Field>(&self, field: &F, point: &[F::Element]) -> bool {
        match *self {
            Self::Whole(polynomial) => F::is_zero(&value(polynomial, self.work(), field, point)),
            Self::Sliced(sliced) => {
                let residue =
                    field.word_prime().and_then(|prime| sliced.value_modulo(prime, &field.to_words(point)));
                residue.map_or_else(
                    || F::is_zero(&value(sliced, self.work(), field, point)),
                    |residue| residue == 0,
                )
            }
        }
    }
}

fn value<F: Field>(polynomial: &impl Chunked, work: f64, field: &F, point: &[F::Element]) -> F::Element {
    let table = |x: &F::Element| field.powers(x).take(TABULATED_POWERS as usize).collect_vec();
    let powers = point.iter().map(table).collect_vec();
    let times_power = |product: &F::Element, variable: usize, exponent: u64| match exponent {
        0 => product.clone(),
        1..TABULATED_POWERS => field.mul(product, &powers[variable][exponent as usize]),
        _ => field.mul(product, &field.pow(&point[variable], exponent)),
    };
    let sum_of_chunk = |chunk: usize| {
        // Neighbouring terms share their first exponents, and so the products of the first powers.
        let mut previous = vec![0; point.len()];
        let mut products = vec![field.one().clone(); point.len() + 1];
        let mut sum = F::Element::default();
        polynomial.read_chunk(chunk, |coefficient, exponents| {
            let shared = previous.iter().zip(exponents).take_while(|(a, b)| a == b).count();
            for variable in shared..point.len() {
                previous[variable] = exponents[variable];
                products[variable + 1] = times_power(&products[variable], variable, exponents[variable]);
            }
            sum = field.sum(&sum, [(&field.integer(coefficient), &products[point.len()])].into_iter());
        });
        sum
    };
    let sums = threads::map((0..polynomial.chunk_count()).collect(), work, sum_of_chunk);
    sums.iter().fold(F::Element::default(), |total, sum| field.add(&total, sum))
}
