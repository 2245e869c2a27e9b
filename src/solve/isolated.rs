//! From equations over the prime field to their isolated roots, as the roots of polynomials in one variable.

use itertools::Itertools;

use super::check::residues::check_classes;
use super::{RootClass, locus_of, names, splitting};
use crate::algebra::{Integer, Polynomial, Ring};
use crate::error::Result;
use crate::quotient::{Component, Roots};
use crate::run::Options;
use crate::split::Locus;
use crate::system::Equations;

/// The equations have no numbers, radicals or angles, and no modulus.
pub(super) fn isolated_roots(plain: &Equations, options: &Options) -> Result<Roots<Integer>> {
    let locus = locus_of(plain)?;
    let found = splitting::isolated_roots(&locus, options)?;
    check_exclusions(&locus, &found.components, options)?;
    Ok(found)
}

/// No ball could show that something excluded is zero at a root, so that is checked on the components.
pub(super) fn check_exclusions<'a>(
    locus: &Locus,
    components: impl IntoIterator<Item = &'a Component<Integer>>,
    options: &Options,
) -> Result<()> {
    if locus.excluded.is_empty() {
        return Ok(());
    }
    let exclusions = Locus { polynomials: Vec::new(), ..locus.clone() }.to_equations();
    let classes = components.into_iter().map(as_one_class).collect_vec();
    check_classes(&exclusions, &exclusions.numbers, &names(&exclusions, &locus.unknowns), &classes, options)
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
