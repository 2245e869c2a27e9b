//! The eliminant itself, interpolated from lines, so that nothing extraneous is ever expanded. Compare Jinadu
//! and Monagan, "An interpolation algorithm for computing Dixon resultants".
//!
//! Give all parameters but t random values. That line misses everything of codimension two, so the values
//! of t at the roots are those of the eliminant. Made monic, its coefficients are rational functions of
//! the other parameters, and clearing their denominator gives the factors that involve t. The other factors
//! are found in the same way, on lines in other directions.

use std::cmp::Reverse;
use std::sync::OnceLock;

use itertools::Itertools;

use super::gradings::Gradings;
use super::projection::Image;
use super::resultants::add_factors;
use crate::algebra::{Integer, Polynomial};
use crate::error::{Error, Result};
use crate::field::{AnyField, Field, Point, SparsePolynomial, Univariate, in_field};
use crate::groebner::Ideal;
use crate::modular::functions::{ATTEMPT_BITS, Attempt, Functions};
use crate::quotient::{Parametric, Question};
use crate::run::{Budget, Options};
use crate::split::Locus;

/// There must be no root over a general point.
pub(super) fn image(projection: &Locus, options: &Options) -> Result<Image> {
    let gradings = Gradings::of(projection)?;
    let mut multiples = Vec::new();
    for hyperplane in gradings.fixed().map(|symbol| Polynomial::variable(&projection.ring, symbol)) {
        if projection.has_roots_over(Some(&hyperplane), options)? {
            multiples.push(hyperplane);
        }
    }
    multiples.extend(interpolated_parts(projection, &gradings, options)?);

    let mut factors = Vec::new();
    add_factors(&mut factors, multiples, options)?;
    Ok(Image::Hypersurface { factors, dropped: Vec::new() })
}

/// From the first attempt that meets no special point.
fn interpolated_parts(projection: &Locus, gradings: &Gradings, options: &Options) -> Result<Vec<Polynomial>> {
    let slice = Slice { projection, free: &gradings.free };
    let mut random = projection.randomness(options);
    let restore = |parts: Vec<_>| parts.iter().map(|terms| gradings.restored(terms, projection)).collect();
    for bits in ATTEMPT_BITS {
        let mut attempt = Attempt { modulus: projection.ring.modulus(), bits, random: &mut random, options };
        let outcome = slice.parts(&mut attempt).and_then(restore);
        if !matches!(outcome, Err(Error::SpecialPoint)) {
            return outcome;
        }
    }
    Err(Error::SpecialPoint)
}

/// The problem with only the `free` parameters left. A *direction* is an index into these.
struct Slice<'a> {
    projection: &'a Locus,
    free: &'a [usize],
}

impl Slice<'_> {
    /// Polynomials whose product has the roots of the eliminant.
    fn parts(&self, attempt: &mut Attempt<'_>) -> Result<Vec<SparsePolynomial<Integer>>> {
        if self.free.len() == 1 && attempt.modulus.is_some() {
            return Ok(vec![self.on_the_only_line(attempt)?]);
        }
        let order = self.directions_by_degree(attempt)?;
        let mut parts = Vec::new();
        for (rank, &direction) in order.iter().enumerate() {
            if rank == 0 || !self.explains(&parts, direction, attempt)? {
                parts.push(self.part(&order, rank, attempt)?);
                if !self.explains(&parts, direction, attempt)? {
                    return Err(Error::SpecialPoint);
                }
            }
        }
        Ok(parts)
    }

    /// The highest first, since those lines tell the most of the eliminant.
    fn directions_by_degree(&self, attempt: &mut Attempt<'_>) -> Result<Vec<usize>> {
        let mut order = (0..self.free.len()).collect_vec();
        if order.len() > 1 {
            let any = attempt.field()?;
            let mut lengths = Vec::new();
            for &direction in &order {
                let length = in_field!(any, field => {
                    self.random_line(field, direction, attempt.random, attempt.options)?.polynomial.len()
                });
                lengths.push(length);
            }
            order.sort_by_key(|&direction| Reverse(lengths[direction]));
        }
        Ok(order)
    }

    /// The question of the values on lines in the first of these `directions`, with the others as parameters.
    fn lines(&self, directions: &[usize]) -> Parametric {
        let symbols = directions.iter().map(|&direction| self.free[direction]).collect_vec();
        Parametric::new(
            self.projection.ideal(&symbols),
            self.projection.eliminated_count() + 1,
            Question::Eliminant,
        )
    }

    /// With one parameter and a modulus, nothing is left to chance.
    fn on_the_only_line(&self, attempt: &mut Attempt<'_>) -> Result<SparsePolynomial<Integer>> {
        in_field!(AnyField::new(attempt.modulus, 0.0, attempt.random, attempt.options)?, field => {
            let Line { polynomial, .. } = self.random_line(field, 0, attempt.random, attempt.options)?;
            let term = |(exponent, coefficient)| (field.residue(coefficient).unwrap_or_default(), vec![exponent]);
            Ok((0..).zip(&polynomial).map(term).filter(|(coefficient, _)| !coefficient.is_zero()).collect())
        })
    }

    fn random_line<F: Field>(
        &self,
        field: &F,
        direction: usize,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Line<F::Element>> {
        let others = (0..self.free.len()).filter(|&other| other != direction);
        let lines = self.lines(&[direction].into_iter().chain(others).collect_vec());
        let point = Point { field, coordinates: field.random_point(self.free.len() - 1, random) };
        let polynomial = lines.afresh(&point, options)?.ok_or(Error::SpecialPoint)?;
        Ok(Line { direction, base: point.coordinates, polynomial })
    }

    /// Whether the parts have the right roots on new lines in this direction, each worked out from the start.
    fn explains(
        &self,
        parts: &[SparsePolynomial<Integer>],
        direction: usize,
        attempt: &mut Attempt<'_>,
    ) -> Result<bool> {
        let options = attempt.options;
        let agrees = |any: &AnyField, random: &mut fastrand::Rng| {
            in_field!(*any, field => {
                self.random_line(field, direction, random, options)?.has_roots_of(field, parts, options)
            })
        };
        // With one parameter, the interpolation has had a witness of its own.
        if self.free.len() == 1 {
            return agrees(&attempt.field()?, attempt.random);
        }
        // A line misleads only where the parts meet the image that they miss, or the rest of the image.
        let own_degree =
            Ideal { variables: self.free.len(), generators: vec![parts.concat()] }.bezout_bound();
        attempt.confirms(
            parts.len() as f64 * own_degree * self.projection.ideal(self.free).bezout_bound(),
            agrees,
        )
    }

    /// The factors that involve the direction of this `rank` in the `order`, and none before it.
    fn part(
        &self,
        order: &[usize],
        rank: usize,
        attempt: &mut Attempt<'_>,
    ) -> Result<SparsePolynomial<Integer>> {
        let (earlier, own) = order.split_at(rank);
        let lines = self.lines(&[own, earlier].concat());
        // A numerator and a denominator, each of at most Bézout's degree.
        let bound = 2.0 * lines.bezout_bound();
        let coefficients = match earlier.len() {
            0 => attempt.fractions(&lines, bound)?,
            ignored => {
                let shared =
                    SharedFactors { lines, ignored, seed: attempt.random.u64(..), length: OnceLock::new() };
                attempt.fractions(&shared, bound)?
            }
        };

        let mut part = Vec::new();
        for (power, terms) in (0..).zip(coefficients.into_iter().skip(1)) {
            for (coefficient, others) in terms {
                let mut exponents = vec![0; order.len()];
                for (&direction, exponent) in own.iter().zip([power].into_iter().chain(others)) {
                    exponents[direction] = exponent;
                }
                part.push((coefficient, exponents));
            }
        }
        Ok(part)
    }
}

/// A line, and the polynomial of the values on it that have a root.
struct Line<E> {
    direction: usize,
    /// The values of the other parameters.
    base: Vec<E>,
    polynomial: Vec<E>,
}

impl<E: Clone + Default> Line<E> {
    fn has_roots_of<F: Field<Element = E>>(
        &self,
        field: &F,
        parts: &[SparsePolynomial<Integer>],
        options: &Options,
    ) -> Result<bool> {
        let ring = Univariate::new(field, Budget::new(options));
        let product =
            parts.iter().fold(ring.one(), |product, part| ring.mul(&product, &self.restricted(field, part)));
        if product.is_empty() {
            return Ok(false);
        }
        let found = ring.square_free_part(&ring.monic(&product))?;
        let expected = ring.square_free_part(&self.polynomial)?;
        Ok(found.len() == expected.len() && ring.remainder(found, &expected).is_empty())
    }

    fn restricted<F: Field<Element = E>>(&self, field: &F, terms: &SparsePolynomial<Integer>) -> Vec<E> {
        let highest =
            terms.iter().flat_map(|(_, exponents)| exponents).max().map_or(0, |&exponent| exponent as usize);
        let mut powers =
            self.base.iter().map(|value| field.powers(value).take(highest + 1).collect_vec()).collect_vec();
        powers.insert(self.direction, vec![field.one().clone(); highest + 1]);

        let mut restricted = F::zeros(highest + 1);
        for (coefficient, exponents) in terms {
            let factors = powers.iter().zip(exponents).map(|(powers, &exponent)| &powers[exponent as usize]);
            let value =
                factors.fold(field.integer(coefficient), |product, factor| field.mul(&product, factor));
            let sum = &mut restricted[exponents[self.direction] as usize];
            *sum = field.add(sum, &value);
        }
        restricted
    }
}

/// The factors that do not depend on the last parameters: those that two lines share which differ only there.
struct SharedFactors {
    lines: Parametric,
    /// The number of those parameters.
    ignored: usize,
    /// It fixes their two values in each field.
    seed: u64,
    /// Of the first answer.
    length: OnceLock<usize>,
}

impl Functions for SharedFactors {
    fn variables(&self) -> usize {
        self.lines.parameter_count() - self.ignored
    }

    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        let mut both = Vec::new();
        for &Point { field, ref coordinates } in points {
            let mut random = fastrand::Rng::with_seed(self.seed);
            for _ in 0..2 {
                let ignored = field.random_point(self.ignored, &mut random);
                both.push(Point { field, coordinates: [coordinates.clone(), ignored].concat() });
            }
        }
        let shared = |(point, pair): (&Point<'_, F>, &[Vec<F::Element>])| {
            let gcd = Univariate::new(point.field, Budget::new(options)).gcd(&pair[0], &pair[1])?;
            if gcd.len() == *self.length.get_or_init(|| gcd.len()) {
                Ok(gcd)
            } else {
                Err(Error::SpecialPoint)
            }
        };
        points.iter().zip(self.lines.answers(&both, options)?.chunks(2)).map(shared).collect()
    }
}
