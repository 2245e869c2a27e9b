//! Sets of roots that can be computed to any precision, and that know exactly where a polynomial vanishes.

use super::isolated::isolated_roots;
use super::own_unknowns;
use super::roots::{Coordinate, Point, Representation};
use super::splitting::zero_count;
use crate::algebra::{Constant, Embedding, Integer, Polynomial};
use crate::error::{Error, Result};
use crate::quotient::Component;
use crate::run::Options;
use crate::system::{Dimension, Equations, Note};

/// Isolated roots of polynomials with real coefficients. With each, its conjugate is there.
pub(super) trait PointSource: Send {
    /// That of each.
    fn multiplicity(&self) -> u64;

    /// The real points and one of each two conjugates, each coordinate with a relative error below 2^−`bits`. `None` if
    /// more bits are needed.
    fn upper_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Point>>>;

    /// The same for all points, and it is known which of their coordinates are real.
    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>>;

    /// At how many of them a polynomial in the symbols of the equations vanishes.
    fn zero_count(&self, polynomial: &Polynomial, options: &Options) -> Result<usize>;
}

/// The isolated roots.
pub(super) struct Sources {
    pub(super) sets: Vec<Box<dyn PointSource>>,
    pub(super) dimension: Dimension,
    /// What is known of those that are not there. Only the homotopy leaves any out, and only if it was asked for.
    pub(super) missing: Vec<Note>,
}

impl Sources {
    pub(super) fn none_yet(dimension: Dimension) -> Self {
        Self { sets: Vec::new(), dimension, missing: Vec::new() }
    }
}

/// The first outcome of an `attempt`, with these `bits` and then with twice as many each time.
pub(super) fn with_enough_bits<T>(bits: u64, mut attempt: impl FnMut(u64) -> Result<Option<T>>) -> Result<T> {
    /// That is to millions of digits.
    const MOST_DOUBLINGS: u32 = 16;
    for doublings in 0..=MOST_DOUBLINGS {
        if let Some(outcome) = attempt(bits << doublings)? {
            return Ok(outcome);
        }
    }
    Err(Error::Unable("tell a value at a root from 0".into()))
}

/// The roots of a component over the rationals.
pub(super) struct Conjugates {
    pub(super) component: Component<Integer>,
    /// The symbols that are its coordinates. Any other is among the constants.
    pub(super) unknowns: Vec<usize>,
    pub(super) constants: Vec<Constant>,
    pub(super) seed: u64,
}

/// For equations over the rationals, in which no constant occurs outside the inequalities.
pub(super) fn exact_sources(plain: &Equations, options: &Options) -> Result<Sources> {
    let found = isolated_roots(plain, options)?;
    let unknowns = own_unknowns(plain);
    let mut sources = Sources::none_yet(found.dimension);
    for component in found.components {
        let constants = plain.constants.clone();
        sources.sets.push(Box::new(Conjugates {
            component,
            unknowns: unknowns.clone(),
            constants,
            seed: options.seed,
        }));
    }
    Ok(sources)
}

impl PointSource for Conjugates {
    fn multiplicity(&self) -> u64 {
        self.component.multiplicity
    }

    fn upper_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Point>>> {
        Representation::of(&self.component, options).points(bits, options).map(Some)
    }

    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>> {
        Representation::of(&self.component, options).decided_points(bits, options)
    }

    /// Modulo the first random prime that is not unlucky.
    fn zero_count(&self, polynomial: &Polynomial, _: &Options) -> Result<usize> {
        let mut random = fastrand::Rng::with_seed(self.seed ^ self.component.hash());
        loop {
            let embedding = Embedding::new(&[], &self.constants, polynomial.ring(), &mut random);
            if let Some(count) = zero_count(&self.component, &embedding.image_in(polynomial, &self.unknowns))
            {
                return Ok(count);
            }
        }
    }
}
