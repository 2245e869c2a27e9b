//! From polynomials over the rationals to their isolated roots, as the roots of one polynomial for each multiplicity.

use itertools::Itertools;

use super::check::residues::check_classes;
use super::{Problem, RootClass};
use crate::algebra::{Integer, Polynomial, Ring};
use crate::error::Result;
use crate::quotient::{Component, Roots, rational};
use crate::run::Options;
use crate::system::Equations;

/// The equations have no numbers, radicals or angles. No ball could show that something excluded is zero at a root, so
/// that is checked here.
pub(super) fn isolated_roots(plain: &Equations, options: &Options) -> Result<Roots<Integer>> {
    let Problem { ideal, coordinates, names } = Problem::new(plain)?;
    let has_exclusions = coordinates.start > 0;
    let found = rational::isolated_roots(&ideal, coordinates, options)?;
    if has_exclusions {
        let exclusions = Equations {
            differences: Vec::new(),
            inequations: Vec::new(),
            cancelled: plain.excluded(),
            ..plain.clone()
        };
        let classes = found.components.iter().map(as_one_class).collect_vec();
        check_classes(&exclusions, &plain.numbers, &names, &classes, options)?;
    }
    Ok(found)
}

/// Its polynomial may be reducible.
fn as_one_class(Component { multiplicity, polynomial, numerators }: &Component<Integer>) -> RootClass {
    let ring = Ring::new(Vec::new(), None).with_more(1);
    let minimal = Polynomial::from_dense(&ring, polynomial);
    RootClass {
        denominator: minimal.derivative(0),
        numerators: numerators.iter().map(|numerator| Polynomial::from_dense(&ring, numerator)).collect(),
        minimal,
        multiplicity: *multiplicity,
        real_count: None,
    }
}
