//! The hypersurface on which some rational functions over the rationals have poles, without its multiplicities.
//!
//! One random line, the *survey*, meets each of its components. A polynomial that is guessed elsewhere is among them if it
//! divides what the survey shows. Whatever is left is interpolated from parallel lines. Those need only the first few
//! functions, if the survey shows that they have all poles, and the degrees of these may be far lower.

use itertools::Itertools;

use super::denominator::{ALL, Degrees, Denominator, Line, POINTS_AT_ONCE, on_line};
use super::vandermonde::Nodes;
use super::zippel::{Progression, Table};
use super::{Attempt, Functions, Polynomials};
use crate::algebra::{Integer, Prime};
use crate::error::{Error, Result};
use crate::field::{Field, Point, SparsePolynomial, Univariate, WordField};
use crate::modular::reconstruction::Numbers;
use crate::run::{Budget, Options, briefly};

/// The entries of the direction of the parallel lines are at first below this. Each bit of them adds one for each degree
/// to the coefficients.
const FIRST_SLOPES: i64 = 8;

/// The direction may happen to lie on the hypersurface at infinity. So many are tried, each from twice the range.
const DIRECTIONS: u32 = 12;

/// The coefficients of the sheared product grow by about one prime with so many degrees.
const DEGREES_FOR_A_PRIME: f64 = 4.0;

pub(crate) struct Poles {
    field: WordField,
    base: Vec<u64>,
    direction: Vec<u64>,
    /// The monic, square-free polynomial of the poles on the survey that no known factor has.
    unexplained: Vec<u64>,
    known: Vec<SparsePolynomial<Integer>>,
    /// So many first functions have all the poles that were seen, and their combination has these degrees.
    leading: usize,
    degrees: Degrees,
    /// Whether all functions were surveyed.
    pub(crate) is_whole: bool,
}

impl Poles {
    /// Of `count` functions, whose degrees add up to at most the `bound`. After the first two, each doubling of their
    /// number gets an `allowance` of work.
    pub(crate) fn survey(
        functions: &impl Functions,
        count: usize,
        bound: f64,
        allowance: f64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let field = WordField::new(Prime::random(Prime::REMAINDER_BITS, random), options.chosen_kernel()?);
        let ring = Univariate::new(&field, Budget::new(options));
        let mut line = Line::new(&field, functions.variables(), random);
        let mut unexplained = ring.one();
        let mut leading = 1;
        let mut degrees = Degrees { above: 0, below: 0 };
        let mut is_whole = false;
        for tried in (0..).map(|doublings| 1usize << doublings) {
            let allowance = if tried <= 2 { f64::INFINITY } else { allowance };
            let search = |options: &Options| {
                line.fraction(functions, if tried < count { tried } else { ALL }, bound, random, options)
            };
            let Some(fraction) = briefly(allowance, options, search)? else { break };
            let poles = ring.square_free_part(&ring.monic(&fraction.denominator))?;
            if poles.len() > unexplained.len() {
                unexplained = poles;
                leading = tried;
                degrees = Degrees::of(&fraction);
            }
            is_whole = tried >= count;
            if is_whole {
                break;
            }
        }
        options.log_size(|| {
            let Degrees { above, below } = degrees;
            format!(
                "the poles have degree {}; {leading} functions of degrees {above} over {below} show them",
                unexplained.len() - 1
            )
        });
        let Line { base: Point { coordinates: base, .. }, direction, .. } = line;
        Ok(Self { field, base, direction, unexplained, known: Vec::new(), leading, degrees, is_whole })
    }

    /// That of the components that are not yet known.
    pub(crate) fn degree_left(&self) -> usize {
        self.unexplained.len() - 1
    }

    /// About the number of points at which [`rest`](Self::rest) evaluates the functions.
    pub(crate) fn points_for_the_rest(&self) -> f64 {
        let degree = self.degree_left() as f64;
        let lines: f64 = (1..self.base.len()).map(|index| (degree + index as f64) / index as f64).product();
        let primes = 1.0 + (degree / DEGREES_FOR_A_PRIME).ceil();
        primes * lines * (self.degrees.above + self.degrees.below + 1) as f64
    }

    /// Whether an irreducible polynomial is a new component. It is then known.
    pub(crate) fn explain(&mut self, factor: SparsePolynomial<Integer>, options: &Options) -> Result<bool> {
        if degree(&factor) > self.degree_left() {
            return Ok(false);
        }
        let ring = Univariate::new(&self.field, Budget::new(options));
        let base = Point { field: &self.field, coordinates: self.base.clone() };
        let own = restricted(&factor, &base, &self.direction, options)?;
        let is_new = own.len() > 1 && ring.remainder(self.unexplained.clone(), &own).is_empty();
        if is_new {
            self.unexplained = ring.quotient(&self.unexplained, &own);
            self.known.push(factor);
        }
        Ok(is_new)
    }

    /// The product of the components that are not yet known, in sheared coordinates: its variables are s and the other
    /// coordinates of a point w with w_0 = 0, for the point w + s·v. That comes with v, of which v_0 = 1.
    pub(crate) fn rest(
        &self,
        functions: &impl Functions,
        attempt: &mut Attempt<'_>,
    ) -> Result<(SparsePolynomial<Integer>, Vec<i64>)> {
        for slopes in (0..DIRECTIONS).map(|doublings| FIRST_SLOPES << doublings) {
            let others = (1..functions.variables()).map(|_| attempt.random.i64(1..slopes));
            let direction = [1].into_iter().chain(others).collect_vec();
            if self.known.iter().any(|factor| vanishes_at_infinity(factor, &direction)) {
                continue;
            }
            let denominator = Denominator {
                functions,
                leading: self.leading,
                degrees: self.degrees,
                seed: attempt.random.u64(..),
            };
            let lines = ParallelLines { poles: self, denominator, direction: &direction };
            let coefficients = match attempt.interpolate(&lines, self.degree_left(), Numbers::Fractions) {
                Err(Error::SpecialPoint) => continue,
                outcome => outcome?,
            };
            let mut terms = Vec::new();
            for (power, own) in (0..).zip(coefficients.into_iter().rev()) {
                terms
                    .extend(own.into_iter().map(|(number, others)| (number, [vec![power], others].concat())));
            }
            return Ok((terms, direction));
        }
        Err(Error::SpecialPoint)
    }
}

fn degree(terms: &SparsePolynomial<Integer>) -> usize {
    terms.iter().map(|(_, exponents)| exponents.iter().sum::<u32>() as usize).max().unwrap_or(0)
}

fn vanishes_at_infinity(terms: &SparsePolynomial<Integer>, direction: &[i64]) -> bool {
    let highest = degree(terms);
    let value = |(coefficient, exponents): &(Integer, Vec<u32>)| {
        let powers =
            direction.iter().zip(exponents).map(|(&own, &exponent)| Integer::from(own).pow(exponent.into()));
        powers.fold(coefficient.clone(), |product, power| product * power)
    };
    let leading = terms.iter().filter(|(_, exponents)| exponents.iter().sum::<u32>() as usize == highest);
    leading.map(value).fold(Integer::default(), |sum, own| sum + own).is_zero()
}

/// The monic polynomial in s of a polynomial at `base` + s·`direction`.
fn restricted<F: Field>(
    terms: &SparsePolynomial<Integer>,
    base: &Point<'_, F>,
    direction: &[F::Element],
    options: &Options,
) -> Result<Vec<F::Element>> {
    let field = base.field;
    let budget = Budget::new(options);
    let nodes = (0..=degree(terms) as u64).map(|node| field.integer(&node.into())).collect_vec();
    let values = nodes.iter().map(|s| on_line(base, direction, s).value_of(terms)).collect_vec();
    let ring = Univariate::new(field, budget);
    let polynomial = ring.trimmed(Nodes::new(field, nodes, budget)?.interpolate(field, &values, budget));
    if polynomial.is_empty() { Err(Error::SpecialPoint) } else { Ok(ring.monic(&polynomial)) }
}

/// The coefficients of the unexplained poles on the line through each point, from the leading 1 down. They are polynomials
/// in the point, since the direction is the same for all.
struct ParallelLines<'a, B> {
    poles: &'a Poles,
    denominator: Denominator<'a, B>,
    direction: &'a [i64],
}

impl<B: Functions> ParallelLines<'_, B> {
    fn table<F: Field>(
        &self,
        progression: &Progression<'_, F>,
        options: &Options,
    ) -> Result<Table<F::Element>> {
        let field = progression.field;
        let budget = Budget::new(options);
        let ring = Univariate::new(field, budget);
        let direction = self.direction.iter().map(|&own| field.integer(&own.into())).collect_vec();
        let Degrees { above, below } = self.poles.degrees;
        let mut random = fastrand::Rng::with_seed(self.denominator.seed);
        let nodes = Nodes::new(field, field.random_point(above + below + 1, &mut random), budget)?;
        let base =
            |point: Point<'_, F>| Point { field, coordinates: [F::zeros(1), point.coordinates].concat() };

        let mut table = Vec::new();
        for bases in
            progression.points().map(base).collect_vec().chunks(POINTS_AT_ONCE.div_ceil(nodes.nodes.len()))
        {
            for (base, denominator) in
                bases.iter().zip(self.denominator.on_lines(bases, &direction, &nodes, options)?)
            {
                let mut rest = ring.square_free_part(&denominator)?;
                for factor in &self.poles.known {
                    rest = ring.quotient(&rest, &restricted(factor, base, &direction, options)?);
                }
                if rest.len() != self.poles.unexplained.len() {
                    return Err(Error::SpecialPoint);
                }
                table.push(rest.into_iter().rev().collect());
            }
        }
        Ok(table)
    }
}

impl<B: Functions> Polynomials for ParallelLines<'_, B> {
    fn variables(&self) -> usize {
        self.direction.len() - 1
    }

    fn sample<F: Field>(
        &self,
        progressions: &[Progression<'_, F>],
        options: &Options,
    ) -> Result<Vec<Table<F::Element>>> {
        progressions.iter().map(|progression| self.table(progression, options)).collect()
    }
}
