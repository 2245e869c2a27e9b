//! From the ends of paths to the points at which a proof begins. The coefficients are real, so one proof serves two
//! conjugates, and a root is proved to be real by beginning at a real point.

use itertools::Itertools;
use num_complex::Complex64;

use super::simple::SimpleRoots;
use crate::algebra::{Dyadic, Integer};
use crate::error::Result;
use crate::homotopy::{Care, Round, twins};
use crate::run::Options;
use crate::solve::roots::Point;

/// A point is first tried as a real one if each imaginary part is below this share of its coordinate.
const NEARLY_REAL: f64 = 1e-9;

/// It is not tried as one at all if an imaginary part is above this share of the largest coordinate.
const FAR_FROM_REAL: f64 = 1e-2;

/// Adds the roots that can be proved next to the points of a round.
pub(super) fn prove(Round { points, care }: Round, found: &mut SimpleRoots, options: &Options) -> Result<()> {
    let mut candidates = points.into_iter().map(Candidate::new).collect_vec();
    // Doubles cannot tell whether two precise points are one. Their boxes will.
    if care != Care::Precise {
        let rough = candidates.iter().map(|own| &own.rough[..]).collect_vec();
        for later in twins(&rough).into_iter().map(|[_, later]| later).sorted_unstable().rev() {
            candidates.swap_remove(later);
        }
    }

    let first_tries = candidates.iter().map(|own| own.start(own.is_nearly_real())).collect();
    let unproved = found.add(first_tries, options)?.into_iter().map(|place| &candidates[place]);
    // An ill-conditioned root may be on the other side of that threshold.
    let doubtful = unproved.filter(|own| !own.is_far_from_real());
    let second_tries = doubtful.map(|own| own.start(!own.is_nearly_real())).collect_vec();
    if !second_tries.is_empty() {
        found.add(second_tries, options)?;
    }
    Ok(())
}

struct Candidate {
    exact: Vec<Dyadic>,
    rough: Vec<Complex64>,
}

impl Candidate {
    /// The point or its conjugate: that at which a combination of the arguments is positive.
    fn new(mut exact: Vec<Dyadic>) -> Self {
        let share = |(index, own): (usize, &Dyadic)| {
            let (direction, _) = own.to_scaled();
            direction.im / direction.l1_norm().max(f64::MIN_POSITIVE) / (index as f64 + 2.0).sqrt()
        };
        if exact.iter().enumerate().map(share).sum::<f64>() < 0.0 {
            exact = exact.iter().map(Dyadic::conjugate).collect();
        }
        Self { rough: exact.iter().map(Dyadic::to_complex).collect(), exact }
    }

    fn is_nearly_real(&self) -> bool {
        let mut directions = self.exact.iter().map(|own| own.to_scaled().0);
        directions.all(|own| own.im.abs() <= NEARLY_REAL * own.re.abs())
    }

    fn is_far_from_real(&self) -> bool {
        let largest = self.rough.iter().map(Complex64::l1_norm).fold(0.0, f64::max);
        self.rough.iter().any(|own| own.im.abs() > FAR_FROM_REAL * largest)
    }

    fn start(&self, is_real: bool) -> Point {
        let mut coordinates = self.exact.clone();
        for coordinate in coordinates.iter_mut().filter(|_| is_real) {
            coordinate.imaginary = Integer::default();
        }
        Point { is_real, coordinates }
    }
}
