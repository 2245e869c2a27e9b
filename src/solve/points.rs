//! Sets of roots that can be computed to any precision, and that know exactly where a polynomial vanishes.

use super::isolated::isolated_roots;
use super::own_unknowns;
use super::roots::{Coordinate, Representation};
use super::splitting::zero_count;
use crate::algebra::{Constant, Embedding, Integer, Polynomial};
use crate::error::Result;
use crate::quotient::Component;
use crate::run::Options;
use crate::system::{Dimension, Equations};

/// Isolated roots of polynomials with real coefficients. With each, its conjugate is there.
pub(super) trait PointSource {
    /// That of each.
    fn multiplicity(&self) -> u64;

    /// All points, each coordinate with a relative error below 2^−`bits`. `None` if more bits are needed.
    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>>;

    /// At how many of them a polynomial in the symbols of the equations vanishes.
    fn zero_count(&self, polynomial: &Polynomial) -> usize;
}

/// All isolated roots.
pub(super) struct Sources {
    pub(super) sets: Vec<Box<dyn PointSource>>,
    pub(super) dimension: Dimension,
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
    let mut sets: Vec<Box<dyn PointSource>> = Vec::new();
    for component in found.components {
        let constants = plain.constants.clone();
        sets.push(Box::new(Conjugates {
            component,
            unknowns: unknowns.clone(),
            constants,
            seed: options.seed,
        }));
    }
    Ok(Sources { sets, dimension: found.dimension })
}

impl PointSource for Conjugates {
    fn multiplicity(&self) -> u64 {
        self.component.multiplicity
    }

    fn decided_points(&self, bits: u64, options: &Options) -> Result<Option<Vec<Vec<Coordinate>>>> {
        Representation::of(&self.component, options).decided_points(bits, options)
    }

    /// Modulo the first random prime that is not unlucky.
    fn zero_count(&self, polynomial: &Polynomial) -> usize {
        let mut random = fastrand::Rng::with_seed(self.seed ^ self.component.hash());
        loop {
            let embedding = Embedding::new(&[], &self.constants, polynomial.ring(), &mut random);
            if let Some(count) = zero_count(&self.component, &embedding.image_in(polynomial, &self.unknowns))
            {
                return count;
            }
        }
    }
}
