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
const POINTS_AT_ONCE: usize = 1 << 17;

/// The total degrees of the functions over their common denominator.
#[derive(Clone, Copy)]
pub(super) struct Degrees {
    pub(super) above: usize,
    pub(super) below: usize,
}

fn on_line<'a, F: Field>(base: &Point<'a, F>, direction: &[F::Element], s: &F::Element) -> Point<'a, F> {
    let mut coordinates = base.coordinates.clone();
    base.field.add_multiple(&mut coordinates, s, direction);
    Point { field: base.field, coordinates }
}

/// The combination of the functions at each point, with weights that the seed fixes.
fn mixed<F: Field>(field: &F, table: &[Vec<F::Element>], seed: u64) -> Vec<F::Element> {
    let weights = field.random_point(table[0].len(), &mut fastrand::Rng::with_seed(!seed));
    table.iter().map(|values| field.dot(&F::Element::default(), values, &weights)).collect()
}

impl Degrees {
    /// From more and more values on one random line.
    ///
    /// # Errors
    /// [`Error::SpecialPoint`], if they add up to more than the `bound`.
    pub(super) fn of<F: Field>(
        functions: &impl Functions,
        field: &F,
        bound: f64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let base = Point { field, coordinates: field.random_point(functions.variables(), random) };
        let direction = field.random_point(functions.variables(), random);
        let seed = random.u64(..);
        let budget = Budget::new(options);
        let mut nodes = Vec::new();
        let mut values = Vec::new();
        while nodes.len() as f64 <= bound + SPARE_VALUES as f64 {
            let wanted = (nodes.len() / KNOWN_FOR_A_NEW_NODE).max(1);
            let new = field.random_point(wanted.next_multiple_of(MAX_WIDTH), random);
            let points = new.iter().map(|s| on_line(&base, &direction, s)).collect_vec();
            values.extend(mixed(field, &functions.values(&points, options)?, seed));
            nodes.extend(new);

            options.spend(
                (nodes.len() as f64).powi(2)
                    * (costs::RECONSTRUCTION_PAIR + costs::PRODUCTS_FOR_A_PAIR * field.cost()),
            )?;
            let prepared = Nodes::new(field, nodes.clone(), budget)?;
            let polynomial = prepared.interpolate(field, &values, budget);
            let has_gap = |older: usize, newer: usize| newer == 0 || older > newer + SPARE_VALUES;
            let Ratio { numerator, denominator } =
                Univariate::new(field, budget).fraction(&polynomial, &prepared.with_roots, has_gap)?;
            if numerator.len() + denominator.len() + SPARE_VALUES <= nodes.len() + 1 {
                return Ok(Self { above: numerator.len().saturating_sub(1), below: denominator.len() - 1 });
            }
        }
        Err(Error::SpecialPoint)
    }
}

pub(super) struct Denominator<'a, B> {
    pub(super) functions: &'a B,
    pub(super) degrees: Degrees,
    /// It fixes the direction, the nodes and the weights in each field.
    pub(super) seed: u64,
}

impl<B: Functions> Denominator<'_, B> {
    /// The monic denominator on the line through each of these points.
    fn on_lines<F: Field>(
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
        let values = mixed(field, &self.functions.values(&points, options)?, self.seed);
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
