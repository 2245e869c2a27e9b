//! The discriminant of a square system: the eliminant of its equations and their Jacobian determinant.

use itertools::Itertools;

use crate::algebra::{Fraction, Polynomial};
use crate::eliminate::{eliminate, with_relations};
use crate::error::{Error, Result};
use crate::input::{declared_unknowns, determinant};
use crate::run::Options;
use crate::split::Locus;
use crate::system::{Equations, counted};

/// Whether the equations are a system. So is a single one with an angle or a radical, since that brings its relation.
pub(super) fn is_one(equations: &Equations) -> bool {
    let has_relations = !equations.radicals.is_empty() || !equations.angles.is_empty();
    let names = equations.unknowns.iter().flatten().map(|&symbol| equations.name_of(symbol)).unique();
    equations.differences.len() > 1 || (has_relations && names.count() == 1)
}

pub(super) fn discriminant(equations: &Equations, options: &Options) -> Result<Fraction> {
    let mut equations = equations.exact(&options.limits)?.into_owned();
    let unknowns = declared_unknowns(&equations)?;
    let locus = with_relations(&equations, unknowns);
    if equations.are_forms {
        return Err(Error::invalid(
            "the discriminant of a system is taken in affine space; set one of the homogeneous coordinates to 1",
        ));
    }
    if !locus.is_square() {
        let names = unknowns.iter().map(|&symbol| equations.name_of(symbol)).unique().count();
        return Err(Error::invalid(format!(
            "a discriminant is taken of one polynomial, or of as many as there are unknowns; found {} in {}",
            counted(equations.differences.len(), "polynomial"),
            counted(names, "unknown")
        )));
    }
    let critical = equations.numbers.reduced(&jacobian(&locus, options)?, &options.limits)?;
    equations.differences.push(critical);
    equations.left_sides.push(None);
    Ok(eliminate(&equations, options)?.equation.into())
}

/// The determinant of the derivatives of a square locus by its unknowns.
pub(crate) fn jacobian(locus: &Locus, options: &Options) -> Result<Polynomial> {
    let row =
        |polynomial: &Polynomial| locus.unknowns.iter().map(|&own| polynomial.derivative(own)).collect();
    determinant::of_polynomials(locus.polynomials.iter().map(row).collect(), &options.limits)
}
