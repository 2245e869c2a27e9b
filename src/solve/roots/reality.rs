//! Which coordinates of a point are real, when the point as a whole is not.
//!
//! The values of a coordinate at all points are closed under conjugation, and their number is found modulo a prime.
//! Once so many are seen to be far apart, a value that is close to its conjugate equals it.

use itertools::Itertools;

use super::{Point, Representation, reduced};
use crate::algebra::{Dyadic, Integer, Prime, univariate};
use crate::error::Result;
use crate::run::Options;

/// By so many bits a value may exceed its error and still be taken for perhaps zero, and by so many it must exceed it
/// to be far from zero. Both allow for orders that are known only within two bits.
const NEAR_BITS: i64 = 4;
const FAR_BITS: i64 = 12;

#[derive(Clone)]
pub(crate) struct Coordinate {
    pub(crate) value: Dyadic,
    pub(crate) is_real: bool,
}

/// Values with a relative error below 2^−`bits`.
#[derive(Clone, Copy)]
struct Precision {
    bits: i64,
}

impl Precision {
    /// The order of the error of a value.
    fn error(self, value: &Dyadic) -> i64 {
        value.order() - self.bits
    }

    fn looks_real(self, value: &Dyadic) -> bool {
        let imaginary_part = Dyadic { real: Integer::default(), ..value.clone() };
        value.is_zero() || imaginary_part.order() <= self.error(value) + NEAR_BITS
    }

    fn are_far_apart(self, a: &Dyadic, b: &Dyadic) -> bool {
        let difference = a.sub(b);
        !difference.is_zero() && difference.order() > self.error(a).max(self.error(b)) + FAR_BITS
    }

    /// The number of some values, each of which is far from the others.
    fn count_far_apart<'a>(
        self,
        values: impl Iterator<Item = &'a Dyadic>,
        options: &Options,
    ) -> Result<usize> {
        let mut apart: Vec<&Dyadic> = Vec::new();
        for value in values {
            options.check_cancelled()?;
            if apart.iter().all(|other| self.are_far_apart(value, other)) {
                apart.push(value);
            }
        }
        Ok(apart.len())
    }

    /// Once it is known that a value is real if it looks so.
    fn decided(self, mut value: Dyadic) -> Coordinate {
        let is_real = self.looks_real(&value);
        if is_real {
            value.imaginary = Integer::default();
        }
        Coordinate { value, is_real }
    }
}

pub(crate) fn with_conjugates(upper: Vec<Point>) -> Vec<Point> {
    let mut points = Vec::new();
    for point in upper {
        if !point.is_real {
            let coordinates = point.coordinates.iter().map(Dyadic::conjugate).collect();
            points.push(Point { is_real: false, coordinates });
        }
        points.push(point);
    }
    points
}

/// The `points` are closed under conjugation, and have relative errors below 2^−`bits`. `distinct_values` tells how many
/// a coordinate takes. `None` if that does not tell which coordinates are real.
pub(crate) fn decided(
    points: Vec<Point>,
    bits: u64,
    distinct_values: &dyn Fn(usize) -> Result<usize>,
    options: &Options,
) -> Result<Option<Vec<Vec<Coordinate>>>> {
    let precision = Precision { bits: bits as i64 };
    for index in 0..points.first().map_or(0, |point| point.coordinates.len()) {
        let is_in_doubt = |Point { is_real, coordinates }: &Point| {
            !is_real && !coordinates[index].is_zero() && precision.looks_real(&coordinates[index])
        };
        if points.iter().any(is_in_doubt) {
            let values = points.iter().map(|point| &point.coordinates[index]);
            if precision.count_far_apart(values, options)? < distinct_values(index)? {
                return Ok(None);
            }
        }
    }
    let decided =
        |point: Point| point.coordinates.into_iter().map(|value| precision.decided(value)).collect();
    Ok(Some(points.into_iter().map(decided).collect()))
}

impl Representation<'_> {
    /// All points, each coordinate with a relative error below 2^−`bits`. `None` if that does not tell which are real.
    pub(crate) fn decided_points(
        &self,
        bits: u64,
        options: &Options,
    ) -> Result<Option<Vec<Vec<Coordinate>>>> {
        let points = with_conjugates(self.points(bits, options)?);
        decided(points, bits, &|index| self.distinct_values(&self.numerators[index], options), options)
    }

    /// The degree of the minimal polynomial of a coordinate, as that of the recurrence of a random linear form on its
    /// powers.
    fn distinct_values(&self, numerator: &[Integer], options: &Options) -> Result<usize> {
        let prime = self.prime();
        let polynomial = reduced(self.polynomial, prime);
        let derivative = reduced(&univariate::derivative(self.polynomial), prime);
        let product = |a: &[u64], b: &[u64]| {
            let mut whole = Vec::new();
            univariate::multiply_into(prime, &mut whole, a, b);
            univariate::remainder(prime, &whole, &polynomial)
        };
        let coordinate =
            product(&reduced(numerator, prime), &univariate::inverse_modulo(prime, &derivative, &polynomial));

        let mut random = fastrand::Rng::with_seed(!self.seed);
        let form = polynomial.iter().map(|_| prime.random_unit(&mut random)).collect_vec();
        let mut sequence = Vec::new();
        let mut power = vec![1];
        for _ in 0..2 * polynomial.len() {
            options.check_cancelled()?;
            sequence.push(dot(prime, &form, &power));
            power = product(&power, &coordinate);
        }
        Ok(linear_complexity(prime, &sequence))
    }
}

fn dot<'a>(prime: Prime, a: &[u64], b: impl IntoIterator<Item = &'a u64>) -> u64 {
    a.iter().zip(b).fold(0, |sum, (&a, &b)| prime.add(sum, prime.mul(a, b)))
}

/// The order of the shortest recurrence, by the algorithm of Berlekamp and Massey.
fn linear_complexity(prime: Prime, sequence: &[u64]) -> usize {
    let mut order = 0;
    let mut recurrence = vec![1];
    // The recurrence before the order last grew, delayed to the present term and scaled to a discrepancy of 1.
    let mut correction = vec![1];
    for k in 0..sequence.len() {
        correction.insert(0, 0);
        let discrepancy = dot(prime, &recurrence, sequence[..=k].iter().rev());
        if discrepancy == 0 {
            continue;
        }
        let before = recurrence.clone();
        recurrence.resize(recurrence.len().max(correction.len()), 0);
        for (coefficient, &other) in recurrence.iter_mut().zip(&correction) {
            *coefficient = prime.sub(*coefficient, prime.mul(discrepancy, other));
        }
        if 2 * order <= k {
            order = k + 1 - order;
            let inverse = prime.invert(discrepancy);
            correction = before.into_iter().map(|coefficient| prime.mul(coefficient, inverse)).collect();
        }
    }
    order
}
