//! Equations between complex values in real unknowns, split into their real and imaginary parts.

use itertools::Itertools;

use crate::algebra::{Fraction, Polynomial};
use crate::error::{Error, Result};
use crate::system::{Equations, Reality};

/// The same roots without the imaginary `unit`, which occurs at most to the first power, and in no inequality. All
/// other symbols are real.
pub(super) fn split(mut equations: Equations, unit: usize) -> Result<Equations> {
    if let Some(radical) = equations.radicals.iter().find(|radical| radical.radicand.involves(&[unit])) {
        return Err(Error::invalid(format!(
            "beside real and imaginary parts, `{}` must be the root of something real; give it a name, declare that \
             complex, and add the equation of its power",
            equations.symbols()[radical.variable]
        )));
    }
    let parts = |value: &Polynomial| [0, 1].map(|power| value.coefficient_of(unit, power));
    // It vanishes just where the value does.
    let size = |value: &Polynomial| match parts(value) {
        [real, imaginary] if imaginary.is_zero() => real,
        [real, imaginary] if real.is_zero() => imaginary,
        [real, imaginary] => real.pow(2).add(&imaginary.pow(2)),
    };

    let denominators = equations.differences.iter().chain(&equations.inequations).map(Fraction::denominator);
    let divisors = denominators.chain(&equations.cancelled).map(size);
    equations.cancelled = divisors.filter(|divisor| !divisor.is_constant()).collect();
    equations.inequations = equations.inequations.iter().map(|own| size(own.numerator()).into()).collect();
    let all_parts = equations.differences.iter().flat_map(|own| parts(own.numerator()));
    equations.differences = all_parts.filter(|part| !part.is_zero()).map_into().collect();
    equations.left_sides = vec![None; equations.differences.len()];
    equations.domain.reality = Reality::Everything;
    Ok(equations.moved_to(&equations.ring.without(&[unit])))
}
