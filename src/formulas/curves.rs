//! Values of the resultant from its restrictions to curves in the space of coefficients.
//!
//! A quotient of determinants has no value at some points, and a greatest common divisor has none
//! at any single point. On a random line through the point both are polynomials in one variable.

use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::{Prime, Rational, univariate};
use crate::complex::Determinant;
use crate::error::{Error, Limit, Result};
use crate::geometry::MixedSubdivision;
use crate::modular::Points;
use crate::run::Options;

/// A random choice fails with probability below its degree over 2^40; so many in a row never do.
pub(super) const TRIES: u64 = 20;

/// The points that are held at once, with all their coordinates.
const NODES_IN_A_BATCH: usize = 1024;

/// What FLINT's interpolation and gcd hold for each degree of a restriction.
const BYTES_FOR_A_DEGREE: f64 = 200.0;

/// The curve on which coefficient k is `start[k]` + `direction[k]` · t^`weights[k]`.
pub(super) struct Curve {
    start: Vec<u64>,
    direction: Vec<u64>,
    weights: Vec<u64>,
}

impl Curve {
    fn line(start: Vec<u64>, direction: Vec<u64>) -> Self {
        Self { weights: vec![1; start.len()], start, direction }
    }

    fn at(&self, prime: Prime, nodes: &[u64]) -> Points {
        let column = |k: usize| {
            nodes.iter().map(move |&t| {
                prime.add(self.start[k], prime.mul(self.direction[k], prime.pow(t, self.weights[k])))
            })
        };
        Points { prime, coordinates: (0..self.start.len()).flat_map(column).collect(), count: nodes.len() }
    }

    /// The restriction of a polynomial of this degree in the coefficients.
    pub(super) fn restrict(
        &self,
        prime: Prime,
        degree: usize,
        values: impl Fn(&Points) -> Result<Vec<u64>>,
    ) -> Result<Vec<u64>> {
        let nodes = (1..=degree as u64 * self.weights.iter().max().unwrap_or(&1) + 1).collect_vec();
        let values: Vec<Vec<u64>> =
            nodes.chunks(NODES_IN_A_BATCH).map(|nodes| values(&self.at(prime, nodes))).try_collect()?;
        Ok(univariate::interpolate(prime, &nodes, &values.concat()))
    }
}

/// A formula that equals the resultant wherever it has a value, and has one almost everywhere.
pub(super) trait Partial: Send + Sync + 'static {
    fn values(&self, points: &Points) -> Result<Vec<Option<u64>>>;
}

/// Fills the gaps of a formula for a resultant of this total degree, by interpolation along lines.
pub(super) fn everywhere(formula: impl Partial, degree: u64, options: &Options) -> Determinant {
    let seed = options.seed;
    Determinant::Formula(Arc::new(move |points| {
        let prime = points.prime;
        let nodes = (1..=degree + 1).collect_vec();
        let mut random = fastrand::Rng::with_seed(seed ^ prime.get());
        let mut along_line = |start: Vec<u64>| {
            for _ in 0..TRIES {
                let line =
                    Curve::line(start.clone(), Points::random(prime, start.len(), &mut random).coordinates);
                if let Some(values) =
                    formula.values(&line.at(prime, &nodes))?.into_iter().collect::<Option<Vec<_>>>()
                {
                    return Ok(univariate::interpolate(prime, &nodes, &values).first().copied().unwrap_or(0));
                }
            }
            Err(Error::Unable("find a line on which the formula has values".into()))
        };
        let filled =
            |(index, value): (usize, Option<u64>)| value.map_or_else(|| along_line(points.point(index)), Ok);
        formula.values(points)?.into_iter().enumerate().map(filled).collect()
    }))
}

/// A formula that gives the resultant on a random curve, up to a constant and a power of t.
pub(super) trait Divisor: Send + Sync + 'static {
    /// The zero polynomial if the curve is special.
    fn on(&self, prime: Prime, curve: &Curve) -> Result<Vec<u64>>;
}

/// A [`Divisor`] with its constant fixed by the leading monomial.
///
/// On a curve of monomials that follows the lexicographic lift, the leading coefficient is known.
/// That gives the value at one random point for each prime, the *anchor*. On a line in the direction
/// of the anchor, the leading coefficient is that value, and the degree fixes the power of t.
pub(super) struct Anchored<D> {
    divisor: D,
    /// The weight of each coefficient on the curve of monomials, and its exponent in the leading monomial.
    weights: Vec<u64>,
    exponents: Vec<u64>,
    /// By prime and attempt.
    anchors: Mutex<FxHashMap<(u64, u64), Anchor>>,
    seed: u64,
}

/// A point, and the resultant there.
#[derive(Clone)]
struct Anchor {
    point: Vec<u64>,
    value: u64,
}

/// The value at the start of a line, as the restriction to that line gives it.
enum Reading {
    /// The line is special.
    Nothing,
    Sure(u64),
    /// The degree is off, by the power of t or by a chance factor.
    Doubtful(u64),
}

impl<D: Divisor> Anchored<D> {
    /// `size` is the largest degree of a determinant that the divisor takes.
    pub(super) fn new(
        divisor: D,
        size: usize,
        lexicographic: &MixedSubdivision,
        options: &Options,
    ) -> Result<Self> {
        // Points that are no vertices weigh less than all vertices, and so stay out of that monomial.
        let weight =
            |height: &Option<Rational>| height.as_ref().map_or(0, |height| (1.0 - height.to_f64()) as u64);
        let weights = lexicographic.lift()?.heights().iter().flatten().map(weight).collect_vec();
        options.limits.check(
            Limit::ResultSize,
            BYTES_FOR_A_DEGREE * size as f64 * *weights.iter().max().unwrap_or(&1) as f64,
        )?;
        Ok(Self {
            divisor,
            weights,
            exponents: lexicographic.initial_exponents().concat(),
            anchors: Mutex::default(),
            seed: options.seed,
        })
    }

    fn anchor(&self, prime: Prime, attempt: u64) -> Result<Anchor> {
        let anchors = || self.anchors.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(anchor) = anchors().get(&(prime.get(), attempt)) {
            return Ok(anchor.clone());
        }
        let mut random = fastrand::Rng::with_seed(self.seed ^ prime.get() ^ (attempt + 1) << 56);
        let direction = Points::random(prime, self.weights.len(), &mut random).coordinates;
        let leading = direction
            .iter()
            .zip(&self.exponents)
            .fold(1, |product, (&c, &exponent)| prime.mul(product, prime.pow(c, exponent)));
        let curve = Curve {
            start: vec![0; direction.len()],
            direction: direction.clone(),
            weights: self.weights.clone(),
        };
        let restriction = self.divisor.on(prime, &curve)?;
        let at_one = restriction.iter().fold(0, |sum, &c| prime.add(sum, c));
        let scale = prime.mul(leading, prime.invert(restriction.last().copied().unwrap_or(0)));
        let anchor = Anchor { point: direction, value: prime.mul(at_one, scale) };
        anchors().insert((prime.get(), attempt), anchor.clone());
        Ok(anchor)
    }

    /// Takes lines through the point until one is sure, or two doubtful ones in a row agree.
    fn value(&self, prime: Prime, point: &[u64]) -> Result<Option<u64>> {
        let mut doubtful = None;
        for attempt in 0..TRIES {
            match self.read_line(prime, point, self.anchor(prime, attempt)?)? {
                Reading::Nothing => {}
                Reading::Sure(value) => return Ok(Some(value)),
                Reading::Doubtful(value) if doubtful == Some(value) => return Ok(Some(value)),
                Reading::Doubtful(value) => doubtful = Some(value),
            }
        }
        Ok(None)
    }

    /// On the line from `point` in the direction of the anchor, the resultant has the anchor's value as its leading
    /// coefficient. Its constant term stands as many places below that as its degree says.
    fn read_line(&self, prime: Prime, point: &[u64], anchor: Anchor) -> Result<Reading> {
        let restriction = self.divisor.on(prime, &Curve::line(point.to_vec(), anchor.point))?;
        let Some(&top) = restriction.last() else { return Ok(Reading::Nothing) };
        if anchor.value == 0 {
            return Ok(Reading::Nothing);
        }
        let degree = self.exponents.iter().sum::<u64>() as usize;
        let Some(excess) = restriction.len().checked_sub(degree + 1) else { return Ok(Reading::Doubtful(0)) };
        let value = prime.mul(restriction[excess], prime.mul(anchor.value, prime.invert(top)));
        Ok(if excess == 0 { Reading::Sure(value) } else { Reading::Doubtful(value) })
    }
}

impl<D: Divisor> Partial for Anchored<D> {
    fn values(&self, points: &Points) -> Result<Vec<Option<u64>>> {
        (0..points.count).map(|index| self.value(points.prime, &points.point(index))).collect()
    }
}
