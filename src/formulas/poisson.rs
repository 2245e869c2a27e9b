//! Poisson's formula: D'Andrea, Jeronimo and Sombra, "The Canny-Emiris conjecture for the sparse
//! resultant", Theorem 3.3.
//!
//! With b the leading vertex of f_0, the resultant is the product of x^(−b)·f_0 over the roots of
//! the others, times a power of their resultant on each facet that b is not on. The product over
//! the roots is the determinant of a multiplication, and that is the Schur complement of the rows of
//! f_0 in the lexicographic Canny–Emiris matrix. The facet resultants follow in the same way. Each
//! factor has leading coefficient 1, which is the sign that we want.

use itertools::Itertools;

use super::determinants::Determinants;
use super::{FormulaMatrix, faces};
use crate::algebra::{Integer, Lattice};
use crate::error::{Error, Result};
use crate::geometry::{Essential, MixedSubdivision, resultant_degrees};
use crate::run::Options;
use crate::system::Family;

pub(super) fn formula(family: &Family, options: &Options) -> Result<Determinants> {
    let mut product = Determinants::new(family.point_count());
    let offsets = family.offsets();
    multiply(&mut product, family, &family.map(|j, k| offsets[j] + k), 1, options)?;
    Ok(product)
}

/// Multiplies by a power of the resultant of a family whose points have these `coefficients`.
fn multiply(
    product: &mut Determinants,
    whole: &Family,
    coefficients: &[Vec<usize>],
    exponent: i64,
    options: &Options,
) -> Result<()> {
    let degrees = resultant_degrees(whole, options)?;
    let Some(Essential { indices, family }) = Essential::new(whole, &degrees)? else { return Ok(()) };
    let coefficients = indices.iter().map(|&j| &coefficients[j]).collect_vec();
    let n = family.dimension();
    let subdivision = MixedSubdivision::new(&family, None, options)?;
    let exponent = exponent * (degrees[indices[0]] / subdivision.degrees()[0]) as i64;
    if n == 0 {
        return product.multiply_by_coefficient(coefficients[0][0], exponent, options);
    }

    // The product over the roots: the whole matrix, over that without the rows of f_0.
    let matrix = FormulaMatrix::lexicographic(&subdivision, options)?;
    let names = coefficients.iter().copied().flatten().collect_vec();
    for (first_row, exponent) in [(0, exponent), (1, -exponent)] {
        let (size, mut entries) = matrix.principal(|row| row.polynomial >= first_row);
        for entry in entries.iter_mut() {
            entry.coefficient = *names[entry.coefficient];
        }
        product.multiply((size, entries), exponent, options)?;
    }

    // The resultant on each facet, to the power of its lattice distance from b.
    let leading = family.point(0, family.supports()[0].descending()[0]);
    let others = (1..=n).collect_vec();
    let too_large = || Error::too_large("the normal of a facet is beyond 63 bits");
    for normal in subdivision.facet_normals() {
        let face = faces::face(&family, &normal);
        let distance = (Integer::dot(&normal, family.point(0, face[0][0])) - Integer::dot(&normal, leading))
            .to_i64()
            .ok_or_else(too_large)?;
        if distance > 0 {
            let normal: Vec<i64> =
                normal.iter().map(Integer::to_i64).collect::<Option<_>>().ok_or_else(too_large)?;
            let restricted =
                faces::restriction(&family, &face, &others, &Lattice::orthogonal_to(n, &[normal])?)?;
            let coefficients =
                others.iter().map(|&j| face[j].iter().map(|&k| coefficients[j][k]).collect()).collect_vec();
            multiply(product, &restricted, &coefficients, exponent * distance, options)?;
        }
    }
    Ok(())
}
