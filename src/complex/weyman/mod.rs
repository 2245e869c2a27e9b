//! Weyman complexes on products of projective spaces: Weyman and Zelevinsky, "Determinantal formulas for
//! multigraded resultants".
//!
//! Twist the Koszul complex of f_0, …, f_n by O(m). Its cohomology forms a complex with the terms
//!
//! ```text
//! K_ν = ⊕ H^(|S| − ν)(O(m − Σ_(j∈S) d_j)),   over all subsets S of the polynomials,
//! ```
//!
//! whose determinant is the resultant for every m. The ranks are those of [`bott`], and the maps those of [`cech`].

mod bott;
mod cech;

use itertools::Itertools;

use super::BasedComplex;
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::geometry::difference;
use crate::run::Options;
use crate::system::{Family, Support};

/// A family whose Newton polytopes are products of multiples of the same standard simplices.
#[derive(Clone, Debug)]
pub(crate) struct Multihomogeneous {
    /// The unknowns of each projective space.
    pub(crate) groups: Vec<Vec<usize>>,
    /// Of each polynomial in each group.
    degrees: Vec<Vec<i64>>,
    /// The exponents of each point of each support, in the homogeneous coordinates of one group after the other.
    monomials: Vec<Vec<Vec<i64>>>,
}

/// Subsets of the polynomials are bits of a word, and all of them are listed.
const MOST_POLYNOMIALS: usize = 20;

fn without_corner(support: &Support) -> Vec<Vec<i64>> {
    let corner = support.corner();
    support.points().iter().map(|point| difference(point, &corner)).collect()
}

/// In a product of simplices, two unknowns reach their highest powers together unless they share a simplex.
fn groups(supports: &[Vec<Vec<i64>>]) -> Vec<Vec<usize>> {
    let are_rivals = |a: usize, b: usize| {
        supports.iter().any(|points| {
            let highest = |i: usize| points.iter().map(|point| point[i]).max();
            let both = (highest(a), highest(b));
            !points.iter().any(|point| (Some(point[a]), Some(point[b])) == both)
        })
    };
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for unknown in 0..supports.len() - 1 {
        match groups.iter_mut().find(|group| are_rivals(group[0], unknown)) {
            Some(group) => group.push(unknown),
            None => groups.push(vec![unknown]),
        }
    }
    groups
}

impl Multihomogeneous {
    pub(crate) fn recognise(family: &Family) -> Option<Self> {
        if family.supports().len() > MOST_POLYNOMIALS {
            return None;
        }
        let supports = family.supports().iter().map(without_corner).collect_vec();
        let mut found = Self { groups: groups(&supports), degrees: Vec::new(), monomials: Vec::new() };
        for points in &supports {
            let in_group = |point: &[i64], group: &[usize]| group.iter().map(|&i| point[i]).sum::<i64>();
            let degree = |group: &Vec<usize>| points.iter().map(|point| in_group(point, group)).max();
            let degrees: Vec<i64> = found.groups.iter().map(degree).collect::<Option<_>>()?;

            let homogeneous = |point: &Vec<i64>| {
                let mut exponents = Vec::new();
                for (group, degree) in found.groups.iter().zip(&degrees) {
                    exponents.push(degree - in_group(point, group));
                    exponents.extend(group.iter().map(|&i| point[i]));
                }
                exponents
            };
            let monomials = points.iter().map(homogeneous).collect_vec();
            if !found.has_all_vertices(&monomials, &degrees) {
                return None;
            }
            found.degrees.push(degrees);
            found.monomials.push(monomials);
        }
        Some(found)
    }

    /// A vertex has one coordinate of each group in which the degree is positive.
    fn has_all_vertices(&self, monomials: &[Vec<i64>], degrees: &[i64]) -> bool {
        let occurring = self.groups.iter().zip(degrees).filter(|(_, degree)| **degree > 0);
        let sizes = occurring.map(|(group, _)| group.len() + 1).collect_vec();
        let is_vertex = |exponents: &&Vec<i64>| exponents.iter().filter(|&&e| e > 0).count() == sizes.len();
        monomials.iter().filter(is_vertex).count() == sizes.iter().product::<usize>()
    }

    /// The degree in each group of O(m − Σ_(j∈S) d_j), for a subset S with a bit for each polynomial.
    fn twisted(&self, twist: &[i64], subset: u32) -> Vec<i64> {
        let members = self.degrees.iter().enumerate().filter(|(j, _)| subset >> j & 1 == 1);
        members.fold(twist.to_vec(), |rest, (_, degrees)| difference(&rest, degrees))
    }

    /// The smallest Weyman complex: of those with two terms if there are any, and otherwise of all.
    pub(crate) fn smallest(self, options: &Options) -> Result<Twisted> {
        let (twist, ranks) = bott::best_twist(&self, options)?;
        Ok(Twisted { family: self, twist, ranks })
    }
}

/// The ranks of K_ν, from the `lowest` ν on.
#[derive(Clone, Debug)]
pub(crate) struct Ranks {
    pub(crate) lowest: i64,
    pub(crate) ranks: Vec<usize>,
}

impl Ranks {
    pub(crate) fn has_two_terms(&self) -> bool {
        self.ranks.len() == 2
    }
}

/// One Weyman complex of a family.
#[derive(Clone, Debug)]
pub(crate) struct Twisted {
    pub(crate) family: Multihomogeneous,
    /// m.
    pub(crate) twist: Vec<i64>,
    pub(crate) ranks: Ranks,
}

impl Twisted {
    /// The complex at these coefficients, whose determinant is the resultant up to a sign that does not depend
    /// on them.
    pub(crate) fn at(&self, coefficients: &[Vec<Polynomial>], options: &Options) -> Result<BasedComplex> {
        cech::complex(self, coefficients, options)
    }
}
