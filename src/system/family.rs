//! The combinatorial data of a sparse system: Groh, "Resultant complexes of toric systems", §1.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::counted;
use crate::algebra::{Polynomial, Rational};
use crate::error::{Error, Result};

/// The exponents of one polynomial: a nonempty list of distinct points of Z^n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Support {
    points: Vec<Vec<i64>>,
}

impl Support {
    pub(super) fn of(points: Vec<Vec<i64>>) -> Self {
        Self { points }
    }

    /// The points, in the order given.
    pub fn points(&self) -> &[Vec<i64>] {
        &self.points
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    pub(crate) fn position(&self, point: &[i64]) -> Option<usize> {
        self.points.iter().position(|candidate| candidate == point)
    }

    /// The least value of each coordinate: the exponent of the monomial factor.
    pub(crate) fn corner(&self) -> Vec<i64> {
        let least = |i: usize| self.points.iter().map(|point| point[i]).min().unwrap_or(0);
        (0..self.points[0].len()).map(least).collect()
    }

    /// The indices of the points, lexicographically largest first.
    pub(crate) fn descending(&self) -> Vec<usize> {
        (0..self.len()).sorted_unstable_by(|&a, &b| self.points[b].cmp(&self.points[a])).collect()
    }
}

/// The supports of n + 1 polynomials in n unknowns.
///
/// ```
/// use rescomplex::Family;
/// let sylvester = Family::new(vec![vec![vec![0], vec![1], vec![2]], vec![vec![0], vec![3]]])?;
/// assert_eq!(sylvester.dimension(), 1);
/// assert!(Family::new(vec![vec![vec![0, 0]], vec![vec![1, 0]]]).is_err());
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    supports: Vec<Support>,
}

/// What is wrong with a list of supports, with the indices that lead to it.
pub(crate) type Flaw = (Vec<usize>, Error);

/// That of nonempty lists of distinct points, which must all have the same.
pub(super) fn checked_dimension(supports: &[Vec<Vec<i64>>]) -> std::result::Result<usize, Flaw> {
    let flaw = |path: &[usize], message: String| Err((path.to_vec(), Error::invalid(message)));
    if let Some(j) = supports.iter().position(Vec::is_empty) {
        return flaw(&[j], format!("support {} is empty", j + 1));
    }
    let n = supports.first().map_or(0, |support| support[0].len());
    if n == 0 {
        return flaw(&[], "a system needs at least one unknown and its supports".into());
    }
    for (j, support) in supports.iter().enumerate() {
        let mut seen = FxHashSet::default();
        for (k, point) in support.iter().enumerate() {
            let name = || format!("point {} of support {}", k + 1, j + 1);
            if point.len() != n {
                let found = counted(point.len(), "coordinate");
                return flaw(&[j, k], format!("{} has {found}, but the first point has {n}", name()));
            }
            if point.iter().any(|x| x.unsigned_abs() > Polynomial::LARGEST_EXPONENT) {
                return Err((
                    vec![j, k],
                    Error::too_large(format!("{} has a coordinate beyond 31 bits", name())),
                ));
            }
            if !seen.insert(point) {
                return flaw(&[j, k], format!("{}, {point:?}, is repeated", name()));
            }
        }
    }
    Ok(n)
}

impl Family {
    /// The family with these lists of points.
    ///
    /// # Errors
    /// Unless there are n + 1 nonempty lists of distinct points of Z^n, with n ≥ 1 and
    /// coordinates below 2^31 in size.
    pub fn new(supports: Vec<Vec<Vec<i64>>>) -> Result<Self> {
        Self::checked(supports).map_err(|(_, error)| error)
    }

    pub(crate) fn checked(supports: Vec<Vec<Vec<i64>>>) -> std::result::Result<Self, Flaw> {
        let n = checked_dimension(&supports)?;
        if supports.len() != n + 1 {
            let found = supports.len();
            let message = format!("a resultant in dimension {n} needs {} supports, found {found}", n + 1);
            return Err((Vec::new(), Error::invalid(message)));
        }
        Ok(Self::derived(supports))
    }

    /// A family that is well formed by construction. Dimension 0 is allowed here.
    pub(crate) fn derived(supports: Vec<Vec<Vec<i64>>>) -> Self {
        Self { supports: supports.into_iter().map(|points| Support { points }).collect() }
    }

    /// The number n of unknowns.
    pub fn dimension(&self) -> usize {
        self.supports.len() - 1
    }

    /// The n + 1 supports.
    pub fn supports(&self) -> &[Support] {
        &self.supports
    }

    pub(crate) fn point(&self, polynomial: usize, index: usize) -> &[i64] {
        &self.supports[polynomial].points[index]
    }

    /// The number of points in all supports together.
    pub(crate) fn point_count(&self) -> usize {
        self.supports.iter().map(Support::len).sum()
    }

    /// Where each support starts, when all points are numbered in one row.
    pub(crate) fn offsets(&self) -> Vec<usize> {
        let mut offsets = Vec::new();
        let mut next = 0;
        for support in &self.supports {
            offsets.push(next);
            next += support.len();
        }
        offsets
    }

    /// One value for each point.
    pub(crate) fn map<T>(&self, mut value: impl FnMut(usize, usize) -> T) -> Vec<Vec<T>> {
        self.supports
            .iter()
            .enumerate()
            .map(|(j, support)| (0..support.len()).map(|k| value(j, k)).collect())
            .collect()
    }

    /// Whether each support has two points.
    pub(crate) fn is_binomial(&self) -> bool {
        self.supports().iter().all(|support| support.points().len() == 2)
    }

    /// Checks that `lists` has one entry for each point.
    pub(crate) fn check_shape<T>(&self, lists: &[Vec<T>], subject: &str) -> std::result::Result<(), Flaw> {
        if lists.len() != self.supports.len() {
            let message = format!(
                "expected {} lists of {subject}s, one for each support, found {}",
                self.supports.len(),
                lists.len()
            );
            return Err((vec![], Error::invalid(message)));
        }
        for (j, (list, support)) in lists.iter().zip(&self.supports).enumerate() {
            if list.len() != support.len() {
                let points = counted(support.len(), "point");
                let values = counted(list.len(), subject);
                return Err((
                    vec![j],
                    Error::invalid(format!("support {} has {points} but {values}", j + 1)),
                ));
            }
        }
        Ok(())
    }
}

/// A height for each point of a family, which induces a mixed subdivision by its lower hull.
/// `None` leaves a point out of the subdivision.
///
/// As text, supports are separated by semicolons: `1,0,0;7,null,0;0,0`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lift {
    heights: Vec<Vec<Option<Rational>>>,
}

impl Lift {
    /// The lift with these heights, support by support.
    pub fn new(heights: Vec<Vec<Option<Rational>>>) -> Self {
        Self { heights }
    }

    /// The heights, support by support.
    pub fn heights(&self) -> &[Vec<Option<Rational>>] {
        &self.heights
    }

    pub(crate) fn check(&self, family: &Family) -> std::result::Result<(), Flaw> {
        family.check_shape(&self.heights, "lift value")
    }
}

impl FromStr for Lift {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let height = |value: &str| (value.trim() != "null").then(|| value.parse()).transpose();
        text.split(';').map(|support| support.split(',').map(height).collect()).try_collect().map(Self::new)
    }
}

impl fmt::Display for Lift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let height = |height: &Option<Rational>| height.as_ref().map_or("null".into(), Rational::to_string);
        self.heights.iter().map(|support| support.iter().map(height).join(",")).join(";").fmt(f)
    }
}

/// The Canny–Emiris vector δ, by which the Minkowski sums are moved. As text: `0,2/3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shift {
    coordinates: Vec<Rational>,
}

impl Shift {
    /// The shift with these coordinates.
    pub fn new(coordinates: Vec<Rational>) -> Self {
        Self { coordinates }
    }

    /// The coordinates.
    pub fn coordinates(&self) -> &[Rational] {
        &self.coordinates
    }

    pub(crate) fn check(&self, family: &Family) -> Result<()> {
        let n = family.dimension();
        let found = counted(self.coordinates.len(), "coordinate");
        if self.coordinates.len() != n {
            return Err(Error::invalid(format!("the shift has {found}, but the dimension is {n}")));
        }
        if self.coordinates.iter().any(|x| x.to_f64().abs() > Polynomial::LARGEST_EXPONENT as f64) {
            return Err(Error::too_large("the shift has a coordinate beyond 31 bits"));
        }
        Ok(())
    }
}

impl FromStr for Shift {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.split(',').map(str::parse).try_collect().map(Self::new)
    }
}

impl fmt::Display for Shift {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.coordinates.iter().join(",").fmt(f)
    }
}

/// The further summand of D'Andrea's recursive construction, as its points. A point may have its
/// height as one more coordinate. As text, points are separated by semicolons: `0,0;1,0;1,1/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtraPolytope {
    rows: Vec<Vec<Rational>>,
}

impl ExtraPolytope {
    /// The convex hull of these points.
    pub fn new(rows: Vec<Vec<Rational>>) -> Self {
        Self { rows }
    }

    pub(crate) fn rows(&self) -> &[Vec<Rational>] {
        &self.rows
    }

    pub(crate) fn check(&self, family: &Family) -> Result<()> {
        let n = family.dimension();
        if self.rows.iter().map(Vec::len).all_equal_value().is_ok_and(|length| length == n || length == n + 1)
        {
            return Ok(());
        }
        Err(Error::invalid(format!(
            "the points of the extra polytope must all have {}, or all one more for a height",
            counted(n, "coordinate")
        )))
    }
}

impl FromStr for ExtraPolytope {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.split(';').map(|point| point.split(',').map(str::parse).collect()).try_collect().map(Self::new)
    }
}
