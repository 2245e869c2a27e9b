//! Several sparse polynomials from common evaluations in any large field, one variable after the other:
//! Zippel, "Interpolating polynomials from their values".
//!
//! All points are made of the powers of one random point, the *anchor*. After v stages, the polynomials are
//! known in the first v variables, with the others at the anchor. Their monomials are then assumed to be all
//! that occur at other values of the next variable too.

use itertools::Itertools;

use super::vandermonde;
use crate::algebra::Integer;
use crate::error::{Error, Limit, Result};
use crate::field::{Field, Point, SparsePolynomial};
use crate::run::{Budget, Options, threads};

/// So many points, each of which is the one before times the `ratio`, coordinate by coordinate.
pub(super) struct Progression<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) start: Vec<F::Element>,
    pub(super) ratio: Vec<F::Element>,
    pub(super) count: usize,
}

impl<'a, F: Field> Progression<'a, F> {
    pub(super) fn points(&self) -> impl Iterator<Item = Point<'a, F>> {
        let field = self.field;
        let next = move |last: &Vec<F::Element>| {
            Some(last.iter().zip(&self.ratio).map(|(x, r)| field.mul(x, r)).collect())
        };
        std::iter::successors(Some(self.start.clone()), next)
            .take(self.count)
            .map(move |coordinates| Point { field, coordinates })
    }

    /// The values of a polynomial at all its points. Each term runs through a geometric progression too.
    pub(super) fn values_of(&self, terms: &SparsePolynomial<Integer>) -> Vec<F::Element> {
        let field = self.field;
        let at_the_start = |(coefficient, monomial): &(Integer, Vec<u32>)| {
            field.mul(&field.integer(coefficient), &field.monomial(&self.start, monomial))
        };
        let weights = terms.iter().map(at_the_start).collect_vec();
        vandermonde::power_sums(field, &weights, &nodes(field, terms, &self.ratio), self.count)
    }
}

/// For each point of a progression, the value of each polynomial.
pub(super) type Table<E> = Vec<Vec<E>>;

/// Gives the table of each progression.
pub(super) type Sampler<'a, F> =
    &'a dyn Fn(&[Progression<'_, F>]) -> Result<Vec<Table<<F as Field>::Element>>>;

/// What a term takes beside its exponents: its coefficient, its list, and its copies on the way.
const BYTES_FOR_A_TERM: f64 = 120.0;

/// A thread takes polynomials with at least so many values together, which outweigh handing them over.
const VALUES_FOR_A_THREAD: usize = 64;

fn column<E: Clone>(table: &Table<E>, polynomial: usize, count: usize) -> Vec<E> {
    table[..count].iter().map(|values| values[polynomial].clone()).collect()
}

/// The value of each monomial at a point.
fn nodes<F: Field, C>(field: &F, terms: &SparsePolynomial<C>, point: &[F::Element]) -> Vec<F::Element> {
    terms.iter().map(|(_, exponents)| field.monomial(point, exponents)).collect()
}

pub(super) struct Zippel<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) sample: Sampler<'a, F>,
    pub(super) anchor: Vec<F::Element>,
    /// A bound on the degree in each variable.
    pub(super) degree: usize,
    pub(super) options: &'a Options,
}

/// What one variable does with the others at the anchor.
struct Axis<E> {
    /// Those that occur in any of the polynomials.
    exponents: Vec<u32>,
    /// At the first powers of its coordinate.
    table: Table<E>,
}

impl<F: Field> Zippel<'_, F> {
    pub(super) fn polynomials(
        &self,
        random: &mut fastrand::Rng,
    ) -> Result<Vec<SparsePolynomial<F::Element>>> {
        let constant = |value: &F::Element| {
            if F::is_zero(value) { Vec::new() } else { vec![(value.clone(), Vec::new())] }
        };
        if self.anchor.is_empty() {
            let tables = (self.sample)(&[self.progression(0..0, 1)])?;
            return Ok(tables[0][0].iter().map(constant).collect());
        }
        let mut known = Vec::new();
        for variable in 0..self.anchor.len() {
            let Axis { exponents, table } = self.axis(variable, random)?;
            let tables = if variable == 0 {
                known = table[0].iter().map(constant).collect();
                table.into_iter().take(exponents.len()).skip(1).map(|values| vec![values]).collect()
            } else {
                self.further_tables(&known, variable, exponents.len())?
            };
            known = self.with_variable(&known, variable, &exponents, &tables)?;
        }
        Ok(known)
    }

    /// From the anchor on, with these variables running through the powers of their coordinates.
    fn progression(&self, running: std::ops::Range<usize>, count: usize) -> Progression<'_, F> {
        let mut ratio = vec![self.field.one().clone(); self.anchor.len()];
        ratio[running.clone()].clone_from_slice(&self.anchor[running]);
        Progression { field: self.field, start: self.anchor.clone(), ratio, count }
    }

    fn axis(&self, variable: usize, random: &mut fastrand::Rng) -> Result<Axis<F::Element>> {
        let field = self.field;
        let count = self.degree + 1;
        let table = (self.sample)(&[self.progression(variable..variable + 1, count)])?.remove(0);
        let mixture = field.random_point(table[0].len(), random);
        let sums = table.iter().map(|values| field.dot(&F::Element::default(), values, &mixture)).collect();
        let nodes = field.powers(&self.anchor[variable]).take(count).collect_vec();
        self.options.spend(vandermonde::work(field, count, 1))?;
        let coefficients = vandermonde::weights(field, &nodes, &[sums], Budget::new(self.options))?.remove(0);
        let exponents =
            coefficients.iter().positions(|c| !F::is_zero(c)).map(|exponent| exponent as u32).collect();
        Ok(Axis { exponents, table })
    }

    /// A table for each power of the variable's coordinate from the second up to so many.
    fn further_tables(
        &self,
        known: &[SparsePolynomial<F::Element>],
        variable: usize,
        powers: usize,
    ) -> Result<Vec<Table<F::Element>>> {
        let longest = known.iter().map(Vec::len).max().unwrap_or(0);
        let at_power = |power: F::Element| {
            let mut progression = self.progression(0..variable, longest);
            progression.start[variable] = power;
            progression
        };
        let from_the_square = self.field.powers(&self.anchor[variable]).take(powers + 1).skip(2);
        (self.sample)(&from_the_square.map(at_power).collect_vec())
    }

    /// The polynomials in one more variable.
    fn with_variable(
        &self,
        known: &[SparsePolynomial<F::Element>],
        variable: usize,
        exponents: &[u32],
        tables: &[Table<F::Element>],
    ) -> Result<Vec<SparsePolynomial<F::Element>>> {
        let field = self.field;
        let anchor = &self.anchor;
        let budget = Budget::new(self.options);
        let count: usize = known.iter().map(Vec::len).sum();
        let work: f64 = known.iter().map(|terms| vandermonde::work(field, terms.len(), tables.len())).sum();
        self.options.spend(work + vandermonde::work(field, exponents.len(), count))?;

        // The coefficient of each known monomial, at each power of the coordinate.
        let along_the_axis = |(polynomial, terms): (usize, &SparsePolynomial<F::Element>)| {
            let sums = tables.iter().map(|table| column(table, polynomial, terms.len())).collect_vec();
            let further = vandermonde::weights(field, &nodes(field, terms, anchor), &sums, budget)?;
            let mut values = terms.iter().map(|(first, _)| vec![first.clone()]).collect_vec();
            for at_a_power in further {
                for (own, coefficient) in values.iter_mut().zip(at_a_power) {
                    own.push(coefficient);
                }
            }
            Ok(values)
        };
        let values = threads::try_map_shared(known.iter().enumerate(), along_the_axis)?;
        if count > 0 && exponents.is_empty() {
            return Err(Error::SpecialPoint);
        }

        let powers =
            exponents.iter().map(|&exponent| field.pow(&anchor[variable], exponent.into())).collect_vec();
        let values = values.into_iter().flatten().collect_vec();
        let mut coefficients = vandermonde::weights(field, &powers, &values, budget)?.into_iter();
        let terms = coefficients.as_slice().iter().flatten().filter(|c| !F::is_zero(c)).count();
        let bytes_for_a_term = BYTES_FOR_A_TERM + (anchor.len() * size_of::<u32>()) as f64;
        self.options.limits.check(Limit::ResultSize, terms as f64 * bytes_for_a_term)?;

        let mut extended = Vec::new();
        for terms in known {
            let mut polynomial = Vec::new();
            for ((_, monomial), coefficients) in terms.iter().zip(&mut coefficients) {
                let occurring = coefficients.into_iter().zip(exponents).filter(|(c, _)| !F::is_zero(c));
                polynomial.extend(occurring.map(|(c, &exponent)| (c, [&monomial[..], &[exponent]].concat())));
            }
            extended.push(polynomial);
        }
        Ok(extended)
    }
}

/// In each of the `fields`, the coefficients of polynomials whose monomials are known, one after the other.
pub(super) fn coefficients<F: Field, C: Sync>(
    fields: &[F],
    sample: Sampler<'_, F>,
    supports: &[SparsePolynomial<C>],
    variables: usize,
    random: &mut fastrand::Rng,
    options: &Options,
) -> Result<Vec<Vec<F::Element>>> {
    let count = supports.iter().map(Vec::len).max().unwrap_or(0);
    let progression = |field| {
        let anchor = F::random_point(field, variables, random);
        Progression { field, start: anchor.clone(), ratio: anchor, count }
    };
    let progressions = fields.iter().map(progression).collect_vec();
    let tables = sample(&progressions)?;
    let pairs = fields.iter().cartesian_product(supports);
    options.spend(pairs.map(|(field, terms)| vandermonde::work(field, terms.len(), 1)).sum())?;

    let in_one_field = |(progression, table)| progression_coefficients(progression, table, supports, options);
    threads::try_map_shared(progressions.iter().zip(&tables), in_one_field)
}

/// The same in one field, from the `table` of a progression that starts at its ratio.
fn progression_coefficients<F: Field, C: Sync>(
    &Progression { field, ref ratio, count, .. }: &Progression<'_, F>,
    table: &Table<F::Element>,
    supports: &[SparsePolynomial<C>],
    options: &Options,
) -> Result<Vec<F::Element>> {
    let of_polynomial = |(polynomial, terms): (usize, &SparsePolynomial<C>)| {
        let sums = column(table, polynomial, terms.len());
        if ratio.is_empty() {
            return Ok(sums);
        }
        let mut lists =
            vandermonde::weights(field, &nodes(field, terms, ratio), &[sums], Budget::new(options))?;
        Ok(lists.remove(0))
    };
    let coefficients = if supports.len() * count > 2 * VALUES_FOR_A_THREAD {
        threads::try_map_shared(supports.iter().enumerate(), of_polynomial)?
    } else {
        supports.iter().enumerate().map(of_polynomial).collect::<Result<_>>()?
    };
    Ok(coefficients.concat())
}
