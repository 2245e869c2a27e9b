//! The resultant as the greatest common divisor of n + 1 Canny–Emiris determinants: D'Andrea,
//! Jeronimo and Sombra, "The Canny-Emiris conjecture for the sparse resultant", Corollary 4.21.

use itertools::Itertools;

use super::curves::{Anchored, Curve, Divisor};
use super::determinants::SquareDeterminant;
use super::{FormulaMatrix, check_essential};
use crate::algebra::{Prime, univariate};
use crate::complex::StraightLineProgram;
use crate::error::Result;
use crate::geometry::{MixedSubdivision, ShiftedSum};
use crate::run::Options;
use crate::system::System;

/// The j-th determinant has an extraneous factor that does not depend on polynomial j.
pub(super) struct Gcd(Vec<SquareDeterminant>);

pub(super) fn formula(
    system: &System,
    lexicographic: &MixedSubdivision,
    options: &Options,
) -> Result<Anchored<Gcd>> {
    check_essential("gcd", lexicographic)?;
    let family = system.family();
    let sum = ShiftedSum::new(lexicographic, system.shift(), options)?;
    let determinant = |first: usize| {
        let matrix = FormulaMatrix::canny_emiris(family, &sum.contents, first).principal(|_| true);
        SquareDeterminant::new(matrix, StraightLineProgram::identity(family.point_count()), options)
    };
    Anchored::new(
        Gcd((0..=family.dimension()).map(determinant).try_collect()?),
        sum.contents.len(),
        lexicographic,
        options,
    )
}

impl Divisor for Gcd {
    fn on(&self, prime: Prime, curve: &Curve) -> Result<Vec<u64>> {
        let mut gcd = Vec::new();
        for determinant in &self.0 {
            let restriction = curve.restrict(prime, determinant.size, |points| determinant.values(points))?;
            gcd = univariate::gcd(prime, &gcd, &restriction);
        }
        Ok(gcd)
    }
}
