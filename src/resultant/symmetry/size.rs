//! The number of terms of a generic resultant or discriminant, before it is computed.

use nalgebra::{DMatrix, DVector};

use crate::system::monomial_count;

/// In the dense cases that can be expanded, at least one in so many of the possible monomials is a term.
const MONOMIALS_FOR_A_TERM: f64 = 4.0;

/// A low estimate, from the points of each polynomial and the degree in its coefficients.
///
/// Of all monomials with these degrees, the central limit theorem gives the share that has the n other homogeneities.
pub(crate) fn estimated_terms<'a>(
    n: usize,
    polynomials: impl IntoIterator<Item = (Vec<&'a Vec<i64>>, u64)>,
) -> f64 {
    let mut monomials = 1.0;
    let mut covariance = DMatrix::<f64>::zeros(n, n);
    for (points, degree) in polynomials {
        let count = points.len() as f64;
        let degree = degree as f64;
        monomials *= monomial_count(points.len().saturating_sub(1), degree);

        let vectors =
            || points.iter().map(|point| DVector::from_iterator(n, point.iter().map(|&x| x as f64)));
        let mean = vectors().fold(DVector::zeros(n), |sum, vector| sum + vector / count);
        let spread = degree * (degree + count) / (count * (count + 1.0));
        for deviation in vectors().map(|vector| vector - &mean) {
            covariance += &deviation * deviation.transpose() * spread;
        }
    }
    let weights = (covariance * std::f64::consts::TAU).determinant().max(1.0).sqrt();
    monomials / weights / MONOMIALS_FOR_A_TERM
}
