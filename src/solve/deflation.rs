//! Unknowns that occur only in powers of x^k. The problem is solved for those powers, and each root then stands for all
//! combinations of k-th roots of its coordinates.

use itertools::Itertools;

use super::splitting::{by_vanishing, isolated_roots};
use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::quotient::{Component, product_of_multiplicities};
use crate::run::Options;
use crate::split::Locus;
use crate::system::Dimension;

/// The points of which these powers of the coordinates are a root of the component. They are distinct, since a
/// coordinate that is zero has step 1.
pub(super) struct Powers {
    pub(super) component: Component<Integer>,
    pub(super) steps: Vec<u64>,
}

impl Powers {
    pub(super) fn whole(component: Component<Integer>) -> Self {
        Self { steps: vec![1; component.numerators.len()], component }
    }

    /// Over the algebraic closure.
    pub(super) fn count(&self) -> Integer {
        self.steps
            .iter()
            .fold(Integer::from(self.component.degree() as u64), |count, &step| count * Integer::from(step))
    }
}

/// The isolated roots, and the dimension of all solutions.
pub(super) fn isolated_powers(locus: &Locus, options: &Options) -> Result<(Vec<Powers>, Dimension)> {
    let is_worth_it = options.splits() && !locus.is_small(options);
    let steps = if is_worth_it { locus.steps() } else { Vec::new() };
    if steps.iter().all(|&step| step == 1) {
        let found = isolated_roots(locus, options)?;
        return Ok((found.components.into_iter().map(Powers::whole).collect(), found.dimension));
    }

    options.log_route("powers of the unknowns as new unknowns");
    let deflated = locus.deflated(&steps).compacted();
    let found = isolated_roots(&deflated, options)?;
    let coordinates = (0..steps.len()).map(|index| Polynomial::variable(&deflated.ring, index)).collect_vec();
    let mut all = Vec::new();
    for component in found.components {
        for (mut component, is_zero) in by_vanishing(component, &coordinates, options)? {
            let mut steps = steps.clone();
            for index in is_zero.into_iter().positions(|is_zero| is_zero) {
                component.multiplicity = product_of_multiplicities(component.multiplicity, steps[index])?;
                steps[index] = 1;
            }
            all.push(Powers { component, steps });
        }
    }
    Ok((all, found.dimension))
}
