//! Families whose Newton polytopes are all multiples of the standard simplex.
//!
//! Their subdivision is known: it is the partition of monomials in Macaulay, "Some formulae in
//! elimination". Computing it would take C(2n, n) cells even for linear forms.

use itertools::Itertools;

use super::{Content, overflow};
use crate::error::{Limit, Result};
use crate::run::Limits;
use crate::system::{Family, monomial_count, monomials_up_to};

/// For each polynomial j: a corner, the degree, and the index of the power of the j-th
/// homogeneous coordinate. The last coordinate is the one set to 1.
pub(crate) struct Simplices {
    corners: Vec<Vec<i64>>,
    sizes: Vec<i64>,
    powers: Vec<usize>,
}

impl Simplices {
    pub(crate) fn recognise(family: &Family) -> Option<Self> {
        let n = family.dimension();
        let mut simplices = Self { corners: Vec::new(), sizes: Vec::new(), powers: Vec::new() };
        for (j, support) in family.supports().iter().enumerate() {
            let points = support.points();
            let corner = support.corner();
            let size =
                points.iter().map(|point| point.iter().sum::<i64>()).max()? - corner.iter().sum::<i64>();
            let vertex = |i: usize| (0..n).map(|k| corner[k] + if k == i { size } else { 0 }).collect_vec();
            let vertices: Vec<usize> =
                (0..=n).map(|i| support.position(&vertex(i))).collect::<Option<_>>()?;
            simplices.corners.push(corner);
            simplices.sizes.push(size);
            simplices.powers.push(vertices[j]);
        }
        Some(simplices)
    }

    /// The degree of each polynomial, once its corner is divided out.
    pub(crate) fn sizes(&self) -> &[i64] {
        &self.sizes
    }

    /// The number of monomials of Macaulay's degree, which is the rank of C_0.
    pub(crate) fn rank(&self) -> f64 {
        monomial_count(self.sizes.len() - 1, self.degree().max(0) as f64)
    }

    fn degree(&self) -> i64 {
        self.sizes.iter().sum::<i64>() + 1 - self.sizes.len() as i64
    }

    /// The exponents of the leading monomial of the resultant: Bézout's numbers.
    pub(crate) fn leading_exponents(&self, family: &Family) -> Result<Vec<Vec<u64>>> {
        let mut exponents = family.map(|_, _| 0);
        for (j, &power) in self.powers.iter().enumerate() {
            let others = self.sizes.iter().enumerate().filter(|&(k, _)| k != j);
            exponents[j][power] =
                others.fold(1u64, |product, (_, &size)| product.saturating_mul(size as u64));
            if exponents[j][power] >= 1 << 62 {
                return Err(overflow());
            }
        }
        Ok(exponents)
    }

    /// The monomials of Macaulay's degree, each with the polynomials whose power divides it.
    pub(crate) fn contents(&self, limits: &Limits) -> Result<Vec<Content>> {
        let n = self.sizes.len() - 1;
        let degree = self.degree();
        limits.check(Limit::Rank, 2.0 * self.rank())?;
        let corner = (0..n).map(|i| self.corners.iter().map(|corner| corner[i]).sum::<i64>()).collect_vec();
        let content = |mut point: Vec<i64>| {
            let homogeneous = point.iter().copied().chain([degree - point.iter().sum::<i64>()]);
            let vertices = homogeneous
                .enumerate()
                .filter(|&(j, exponent)| exponent >= self.sizes[j])
                .map(|(j, _)| (j, self.powers[j]))
                .collect();
            for (x, offset) in point.iter_mut().zip(&corner) {
                *x += offset;
            }
            Content { point, vertices }
        };
        Ok(monomials_up_to(n, degree).into_iter().map(content).collect())
    }
}
