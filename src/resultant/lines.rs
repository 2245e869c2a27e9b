//! The resultant on a whole line of parameter values, from one characteristic polynomial.
//!
//! Take the parameter t of the line as one more unknown. If the roots are then finitely many, the resultant
//! vanishes at each to the order of its multiplicity or more: a small change of the coefficients splits it
//! into so many simple roots in the torus. So the characteristic polynomial of t divides the resultant, and
//! a few values give the cofactor. For dense polynomials that is a constant.

use itertools::Itertools;

use super::sampler::Sampler;
use crate::algebra::Integer;
use crate::error::{Error, Result};
use crate::field::{Field, Point, Univariate};
use crate::modular::functions::{Functions, Nodes};
use crate::modular::interpolate::{BlackBox, PointPattern, Sample};
use crate::quotient::Parametric;
use crate::run::{Budget, Options, threads};

/// Nodes are drawn at most so many times for each that is needed, since a small field may have too few.
const DRAWS: usize = 20;

/// Learning a method for Poisson's formula costs more than so many values without one.
const FEW_POINTS: usize = 4;

/// The ways to the resultant at a point.
#[derive(Clone, Copy)]
pub(super) struct Values<'a> {
    pub(super) parameters: usize,
    /// It needs a word prime.
    pub(super) complex: Option<&'a Sampler<'a>>,
    /// It needs dense polynomials.
    pub(super) poisson: Option<&'a Parametric>,
}

fn by_complex<F: Field>(
    sampler: &Sampler<'_>,
    points: &[Point<'_, F>],
    options: &Options,
) -> Result<Vec<Vec<F::Element>>> {
    let mut samples = Vec::new();
    for points in points.chunk_by(|a, b| a.field.word_prime() == b.field.word_prime()) {
        let Point { field, coordinates } = &points[0];
        let columns = move |range: std::ops::Range<usize>| {
            let entries = (0..coordinates.len()).cartesian_product(&points[range]);
            field.to_words(entries.map(|(index, point)| &point.coordinates[index]))
        };
        let prime = field.word_prime().ok_or(Error::SpecialPoint)?;
        samples.push(Sample { prime, count: points.len(), points: PointPattern::Listed(Box::new(columns)) });
    }
    let values = sampler.sample(&samples, &options.stage("evaluating", points.len()))?;
    let in_its_field = |(point, value): (&Point<'_, F>, u64)| point.field.of_words(&[value]);
    Ok(points.iter().zip(values.into_iter().flatten()).map(in_its_field).collect())
}

impl Functions for Values<'_> {
    fn variables(&self) -> usize {
        self.parameters
    }

    fn values<F: Field>(&self, points: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        match (self.complex, self.poisson) {
            (Some(sampler), _) if points.iter().all(|point| point.field.word_prime().is_some()) => {
                by_complex(sampler, points, options)
            }
            (_, Some(poisson)) if points.len() <= FEW_POINTS => {
                // In a race, the work must be announced in its order.
                let is_shared = F::SHARES_THREADS && options.meter.is_none();
                let value = |point| poisson.afresh(point, options)?.ok_or(Error::SpecialPoint);
                threads::map_if(is_shared, points, value).into_iter().collect()
            }
            (_, Some(poisson)) => poisson.answers(points, options),
            _ => Err(Error::SpecialPoint),
        }
    }
}

/// The characteristic polynomial of the parameter of the line.
pub(super) enum Characteristic {
    /// There is one line and one prime.
    Known(Vec<Integer>),
    Parametric(Box<Parametric>),
}

/// The coefficients of the resultant in one parameter, as functions of the others.
pub(super) struct Lines<'a> {
    pub(super) characteristic: &'a Characteristic,
    pub(super) line: Line<'a>,
}

/// The way from a characteristic polynomial to the resultant on its line.
pub(super) struct Line<'a> {
    pub(super) values: Values<'a>,
    /// The index of the parameter of the line, and a bound on the degree in it.
    pub(super) direction: usize,
    pub(super) degree: usize,
    pub(super) seed: u64,
}

impl Line<'_> {
    /// As many places that are no roots of the characteristic polynomial as determine the cofactor.
    fn nodes<F: Field>(
        &self,
        field: &F,
        characteristic: &[F::Element],
        budget: Budget<'_>,
    ) -> Result<Nodes<F::Element>> {
        let count = self.degree + 2 - characteristic.len();
        let ring = Univariate::new(field, budget);
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut nodes = Vec::new();
        for node in std::iter::repeat_with(|| field.random(&mut random)).take(DRAWS * count) {
            if !nodes.contains(&node) && !F::is_zero(&ring.value(characteristic, &node)) {
                nodes.push(node);
            }
            if nodes.len() == count {
                return Nodes::new(field, nodes, budget);
            }
        }
        Err(Error::SpecialPoint)
    }

    /// The coefficients of the resultant on the line through each base point.
    pub(super) fn resultants<F: Field>(
        &self,
        bases: &[Point<'_, F>],
        characteristics: &[Vec<F::Element>],
        options: &Options,
    ) -> Result<Vec<Vec<F::Element>>> {
        let budget = Budget::new(options);
        let nodes: Vec<_> = bases
            .iter()
            .zip(characteristics)
            .map(|(base, own)| self.nodes(base.field, own, budget))
            .try_collect()?;

        let mut points = Vec::new();
        for (base, nodes) in bases.iter().zip(&nodes) {
            for node in &nodes.nodes {
                let mut coordinates = base.coordinates.clone();
                coordinates.insert(self.direction, node.clone());
                points.push(Point { field: base.field, coordinates });
            }
        }
        let mut values = self.values.values(&points, options)?.into_iter().flatten();

        let mut resultants = Vec::new();
        for ((&Point { field, .. }, characteristic), nodes) in bases.iter().zip(characteristics).zip(&nodes) {
            let ring = Univariate::new(field, budget);
            let quotient =
                |(node, value)| field.mul(&value, &field.invert(&ring.value(characteristic, node)));
            let cofactors = nodes.nodes.iter().zip(&mut values).map(quotient).collect_vec();
            let mut resultant = ring.mul(characteristic, &nodes.interpolate(field, &cofactors, budget));
            resultant.resize(self.degree + 1, F::Element::default());
            resultants.push(resultant);
        }
        Ok(resultants)
    }
}

impl Functions for Lines<'_> {
    fn variables(&self) -> usize {
        self.line.values.parameters - 1
    }

    fn values<F: Field>(&self, bases: &[Point<'_, F>], options: &Options) -> Result<Vec<Vec<F::Element>>> {
        let characteristics: Vec<_> = match self.characteristic {
            Characteristic::Known(residues) => bases
                .iter()
                .map(|base| residues.iter().map(|residue| base.field.integer(residue)).collect())
                .collect(),
            Characteristic::Parametric(parametric) => parametric.answers(bases, options)?,
        };
        self.line.resultants(bases, &characteristics, options)
    }
}
