//! The common denominator of rational functions, as a black box of its own.
//!
//! On a line p + s·v, a random combination of the functions is a fraction in s, which Euclid's algorithm finds
//! from enough values. With the direction v fixed, the leading coefficient of the denominator is the same on
//! all lines. So the monic denominator at s = 0 is the value at p, up to one constant.

use itertools::Itertools;

use super::vandermonde::Nodes;
use super::zippel::{Progression, Table};
use super::{Functions, Polynomials};
use crate::error::{Error, Result};
use crate::field::lanes::MAX_WIDTH;
use crate::field::{Field, Point, Ratio, Univariate};
use crate::run::costs;
use crate::run::{Budget, Options, threads};

/// A round adds a node for so many that are known, so that at most a fifth of them is needless.
const KNOWN_FOR_A_NEW_NODE: usize = 4;

/// Values beyond those that a fraction needs show that it has been found, each by one more degree in a quotient.
const SPARE_VALUES: usize = 2;

/// The points that are evaluated at once. They bound the memory.
pub(super) const POINTS_AT_ONCE: usize = 1 << 17;

/// The total degrees of the functions over their common denominator.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    pub(super) above: usize,
    pub(super) below: usize,
}

pub(super) fn on_line<'a, F: Field>(
    base: &Point<'a, F>,
    direction: &[F::Element],
    s: &F::Element,
) -> Point<'a, F> {
    let mut coordinates = base.coordinates.clone();
    base.field.add_multiple(&mut coordinates, s, direction);
    Point { field: base.field, coordinates }
}

/// For all functions, however many they are.
pub(super) const ALL: usize = usize::MAX;

/// The combination of so many `leading` functions at each point, with weights that the seed fixes.
fn mixed<F: Field>(field: &F, table: &[Vec<F::Element>], leading: usize, seed: u64) -> Vec<F::Element> {
    let weights = field.random_point(table[0].len().min(leading), &mut fastrand::Rng::with_seed(!seed));
    table.iter().map(|values| field.dot(&F::Element::default(), &values[..weights.len()], &weights)).collect()
}

/// The values of some functions on one random line.
pub(super) struct Line<'a, F: Field> {
    pub(super) base: Point<'a, F>,
    pub(super) direction: Vec<F::Element>,
    seed: u64,
    nodes: Vec<F::Element>,
    table: Table<F::Element>,
}

impl<'a, F: Field> Line<'a, F> {
    pub(super) fn new(field: &'a F, variables: usize, random: &mut fastrand::Rng) -> Self {
        let base = Point { field, coordinates: field.random_point(variables, random) };
        let direction = field.random_point(variables, random);
        Self { base, direction, seed: random.u64(..), nodes: Vec::new(), table: Vec::new() }
    }

    /// A combination of so many `leading` functions, from more and more values.
    ///
    /// # Errors
    /// [`Error::SpecialPoint`], if its degrees add up to more than the `bound`.
    pub(super) fn fraction(
        &mut self,
        functions: &impl Functions,
        leading: usize,
        bound: f64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Ratio<F::Element>> {
        let field = self.base.field;
        loop {
            if let Some(found) = self.known_fraction(leading, options)? {
                return Ok(found);
            }
            if self.nodes.len() as f64 > bound + SPARE_VALUES as f64 {
                return Err(Error::SpecialPoint);
            }
            let wanted = (self.nodes.len() / KNOWN_FOR_A_NEW_NODE).max(1);
            let new = field.random_point(wanted.next_multiple_of(MAX_WIDTH), random);
            let points = new.iter().map(|s| on_line(&self.base, &self.direction, s)).collect_vec();
            self.table.extend(functions.values(&points, options)?);
            self.nodes.extend(new);
        }
    }

    /// `None` unless the values so far determine it.
    fn known_fraction(&self, leading: usize, options: &Options) -> Result<Option<Ratio<F::Element>>> {
        if self.nodes.is_empty() {
            return Ok(None);
        }
        let field = self.base.field;
        let budget = Budget::new(options);
        let count = self.nodes.len();
        options.spend(
            (count as f64).powi(2) * (costs::RECONSTRUCTION_PAIR + costs::PRODUCTS_FOR_A_PAIR * field.cost()),
        )?;
        let prepared = Nodes::new(field, self.nodes.clone(), budget)?;
        let polynomial = prepared.interpolate(field, &mixed(field, &self.table, leading, self.seed), budget);
        let has_gap = |older: usize, newer: usize| newer == 0 || older > newer + SPARE_VALUES;
        let found = Univariate::new(field, budget).fraction(&polynomial, &prepared.with_roots, has_gap)?;
        Ok((found.numerator.len() + found.denominator.len() + SPARE_VALUES <= count + 1).then_some(found))
    }
}

impl Degrees {
    pub(super) fn of<E>(Ratio { numerator, denominator }: &Ratio<E>) -> Self {
        Self { above: numerator.len().saturating_sub(1), below: denominator.len() - 1 }
    }
}

pub(super) struct Denominator<'a, B> {
    pub(super) functions: &'a B,
    /// So many of them count.
    pub(super) leading: usize,
    pub(super) degrees: Degrees,
    /// It fixes the direction, the nodes and the weights in each field.
    pub(super) seed: u64,
}

impl<B: Functions> Denominator<'_, B> {
    /// The monic denominator on the line through each of these points.
    pub(super) fn on_lines<F: Field>(
        &self,
        bases: &[Point<'_, F>],
        direction: &[F::Element],
        nodes: &Nodes<F::Element>,
        options: &Options,
    ) -> Result<Vec<Vec<F::Element>>> {
        let field = bases[0].field;
        let budget = Budget::new(options);
        let points = bases
            .iter()
            .cartesian_product(&nodes.nodes)
            .map(|(base, s)| on_line(base, direction, s))
            .collect_vec();
        let values = mixed(field, &self.functions.values(&points, options)?, self.leading, self.seed);
        let for_each_point = costs::RECONSTRUCTION_POINT
            + costs::PRODUCTS_FOR_A_PAIR * field.cost() * nodes.nodes.len() as f64;
        options.spend(points.len() as f64 * for_each_point)?;

        let denominator = |values: &[F::Element]| {
            let ring = Univariate::new(field, budget);
            let is_found = |_, length: usize| length <= self.degrees.above + 1;
            let found =
                ring.fraction(&nodes.interpolate(field, values, budget), &nodes.with_roots, is_found)?;
            if found.denominator.len() == self.degrees.below + 1 {
                Ok(ring.monic(&found.denominator))
            } else {
                Err(Error::SpecialPoint)
            }
        };
        threads::try_map_shared(values.chunks(nodes.nodes.len()), denominator)
    }

    fn table<F: Field>(
        &self,
        progression: &Progression<'_, F>,
        options: &Options,
    ) -> Result<Table<F::Element>> {
        let field = progression.field;
        let budget = Budget::new(options);
        let mut random = fastrand::Rng::with_seed(self.seed);
        let direction = field.random_point(self.variables(), &mut random);
        let unknown_coefficients = self.degrees.above + self.degrees.below + 1;
        let nodes = Nodes::new(field, field.random_point(unknown_coefficients, &mut random), budget)?;
        let points = progression.points().collect_vec();

        // With one variable, there is only one line.
        if self.variables() == 1 {
            let origin = Point { field, coordinates: F::zeros(1) };
            let denominator = self.on_lines(&[origin], &[field.one().clone()], &nodes, options)?.remove(0);
            let ring = Univariate::new(field, budget);
            return Ok(points
                .iter()
                .map(|point| vec![ring.value(&denominator, &point.coordinates[0])])
                .collect());
        }
        let mut table = Vec::new();
        for bases in points.chunks(POINTS_AT_ONCE.div_ceil(nodes.nodes.len())) {
            let denominators = self.on_lines(bases, &direction, &nodes, options)?;
            table.extend(denominators.into_iter().map(|denominator| vec![denominator[0].clone()]));
        }
        Ok(table)
    }
}

impl<B: Functions> Polynomials for Denominator<'_, B> {
    fn variables(&self) -> usize {
        self.functions.variables()
    }

    fn sample<F: Field>(
        &self,
        progressions: &[Progression<'_, F>],
        options: &Options,
    ) -> Result<Vec<Table<F::Element>>> {
        progressions.iter().map(|progression| self.table(progression, options)).collect()
    }
}
