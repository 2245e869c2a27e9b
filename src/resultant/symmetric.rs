//! The resultant of indeterminates, by its [symmetries](super::symmetry).

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::generic_terms;
use super::reduction::Reduction;
use super::symmetry::{Flow, Generic, RecurrenceStep, Start, WholeOrSliced};
use crate::algebra::{Fraction, Polynomial, Ring};
use crate::error::Result;
use crate::run::Options;
use crate::system::{Family, System};

type OfCoefficients<'a> = &'a dyn Fn(&[Vec<Polynomial>], &Arc<Ring>) -> Result<WholeOrSliced>;

/// How the caller finds the smaller resultant that a recurrence starts from.
pub(super) struct Smaller<'a> {
    pub(super) on_the_same_supports: OfCoefficients<'a>,
    pub(super) of_a_system: &'a dyn Fn(&System) -> Result<WholeOrSliced>,
}

/// The reduced resultant; `None` if the coefficients are not generic enough, or have no symmetry.
pub(super) fn resultant(
    reduction: &Reduction,
    coefficients: &[Vec<Polynomial>],
    ring: &Arc<Ring>,
    resultants: &Smaller<'_>,
    options: &Options,
) -> Result<Option<WholeOrSliced>> {
    let with_degrees = coefficients
        .iter()
        .zip(reduction.degrees())
        .flat_map(|(list, degree)| list.iter().map(move |c| (c, degree)));
    let Some(generic) = Generic::recognise(with_degrees) else { return Ok(None) };
    let terms = generic_terms(reduction, |j, k| !coefficients[j][k].is_zero());
    if terms < options.thresholds.terms_for_symmetries || !reduction.is_default() || options.route().is_some()
    {
        return Ok(None);
    }
    // Further numbers make terms merge, and the estimate too high.
    let numbers = |list: &Vec<Polynomial>| list.iter().filter(|c| c.is_constant() && !c.is_zero()).count();
    if coefficients.iter().any(|list| numbers(list) > 1) {
        return Ok(None);
    }

    let family = &reduction.family;
    let supports = family.supports().iter().map(|support| support.points()).collect_vec();
    let mut flows = Flow::of_roots(&supports)?;
    flows.extend(Flow::of_multiples(&supports));
    let places = family.map(|j, k| (j, k)).concat();
    let is_allowed =
        |step: &RecurrenceStep<'_>| family.dimension() > 1 || End::of(family, places[step.cleared]).is_some();
    let Some(step) = generic.best_step(&flows, is_allowed) else { return Ok(None) };
    Generic::check_size(terms, options)?;
    options.log_route("a recurrence from the symmetries");

    let integers = Ring::new(ring.variables().to_vec(), None);
    let mut smaller = family.map(|j, k| coefficients[j][k].clone().reduce_into(&integers));
    let (j, k) = places[step.cleared];
    smaller[j][k] = Polynomial::zero(&integers);
    let start = match End::of(family, (j, k)) {
        Some(end) => without_an_end(family, smaller, (j, k), end, resultants)?,
        None => Start::without_a_factor((resultants.on_the_same_supports)(&smaller, &integers)?, &integers),
    };
    generic.extend(step, start, ring, options)
}

/// Of a support in one unknown.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Lowest,
    Highest,
}

impl End {
    fn of(family: &Family, (j, k): (usize, usize)) -> Option<Self> {
        let is_at = |end: &Self| family.dimension() == 1 && end.inwards(family, j)[0] == k;
        [Self::Lowest, Self::Highest].into_iter().find(is_at)
    }

    /// The indices of the points of a support, from this end on.
    fn inwards(self, family: &Family, polynomial: usize) -> Vec<usize> {
        let mut indices = family.supports()[polynomial].descending();
        if self == Self::Lowest {
            indices.reverse();
        }
        indices
    }
}

/// If polynomial j loses an end of its support, each of its roots that goes to that end brings the coefficient of the
/// other polynomial there as a factor. What is left is a resultant with symmetries of its own.
fn without_an_end(
    family: &Family,
    mut coefficients: Vec<Vec<Polynomial>>,
    (j, k): (usize, usize),
    end: End,
    resultants: &Smaller<'_>,
) -> Result<Start> {
    let other = 1 - j;
    let [own_points, other_points] = [j, other].map(|polynomial| end.inwards(family, polynomial));
    let distance = |polynomial: usize, a: usize, b: usize| {
        family.point(polynomial, a)[0].abs_diff(family.point(polynomial, b)[0])
    };
    let lost_roots = distance(j, k, own_points[1]);
    let other_degree = distance(other, other_points[0], other_points[other_points.len() - 1]);

    // Res(x, g) = g(0) and Res(f, 0·x + 1) is the leading coefficient of f. Swapping the two costs a sign.
    let is_swapped = (end == End::Lowest) == (j == 1);
    let mut factor = coefficients[other][other_points[0]].clone();
    if is_swapped && other_degree % 2 == 1 {
        factor = factor.neg();
    }

    let mut supports = family.map(|j, k| family.point(j, k).to_vec());
    supports[j].remove(k);
    coefficients[j].remove(k);
    let fractions =
        coefficients.into_iter().map(|list| list.into_iter().map(Fraction::from).collect()).collect();
    let smaller = System::new(Family::derived(supports), factor.ring().clone(), fractions);
    let polynomial = (resultants.of_a_system)(&smaller)?;
    Ok(Start { polynomial, factor: factor.pow(lost_roots) })
}
