//! The bases of the terms C_i, and their admissible subsets: Groh's equations (7) and (10),
//! Definition 6 and Lemma 7.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::error::{Limit, Result};
use crate::geometry::Content;
use crate::linear::is_odd;
use crate::run::Limits;
use crate::system::{Family, Support};

/// The basis element χ^m e_ν of C_i.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct BasisElement {
    /// The set ν of i polynomials, in ascending order.
    pub subset: Vec<usize>,
    /// The lattice point m, in the shifted Minkowski sum of the other polynomials.
    pub exponent: Vec<i64>,
    /// Whether the element is a column of the minor of d_i. If not, it is a row of the next minor.
    pub admissible: bool,
}

/// The rows and columns of a square minor, each in the order that gives it its sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) rows: Vec<usize>,
    pub(crate) columns: Vec<usize>,
}

impl Choice {
    /// Whether the Cayley formula for these minors of d_1, d_2, … is minus the determinant of the
    /// complex in its bases: each term is shuffled into the columns of one minor and the rows of
    /// the next (Gelfand, Kapranov and Zelevinsky, "Discriminants, resultants, and
    /// multidimensional determinants", Appendix A).
    pub(crate) fn shuffle_is_odd(choices: &[Self]) -> bool {
        let none = Self::default();
        let padded = [&none].into_iter().chain(choices).chain([&none]);
        padded
            .tuple_windows()
            .fold(false, |odd, (this, next)| odd ^ is_odd(this.columns.iter().chain(&next.rows).copied()))
    }
}

/// Finds basis elements by a key that is linear in the exponent and in the subset, so that the key
/// of a product with a monomial is a sum.
#[derive(Clone, Debug)]
pub(super) struct Index {
    exponent_keys: Vec<u64>,
    pub(super) subset_keys: Vec<u64>,
    pub(super) positions: FxHashMap<u64, u32>,
}

impl Index {
    /// Draws keys until they tell all elements apart.
    fn new(bases: &[Vec<BasisElement>], n: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        loop {
            let mut draw = |count: usize| (0..count).map(|_| random.u64(..)).collect();
            let mut index =
                Self { exponent_keys: draw(n), subset_keys: draw(n + 1), positions: FxHashMap::default() };
            index.positions = bases
                .iter()
                .flat_map(|basis| basis.iter().zip(0..))
                .map(|(element, position)| (index.key(element), position))
                .collect();
            if index.positions.len() == bases.iter().map(Vec::len).sum::<usize>() {
                return index;
            }
        }
    }

    pub(super) fn exponent_key(&self, exponent: &[i64]) -> u64 {
        exponent
            .iter()
            .zip(&self.exponent_keys)
            .fold(0, |sum, (&x, key)| sum.wrapping_add(key.wrapping_mul(x as u64)))
    }

    pub(super) fn key(&self, element: &BasisElement) -> u64 {
        element
            .subset
            .iter()
            .fold(self.exponent_key(&element.exponent), |sum, &j| sum.wrapping_add(self.subset_keys[j]))
    }
}

/// The bases of C_0, …, C_n.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub(crate) bases: Vec<Vec<BasisElement>>,
    /// The admissible minors of d_1, …, d_n, with Groh's bijection φ on their diagonals.
    pub(crate) admissible: Vec<Choice>,
    pub(super) index: Index,
    /// For each polynomial, the keys of its monomials in ascending order, with their coefficients.
    pub(super) monomials: Vec<Vec<(u64, u32)>>,
}

/// Refuses a complex by its ranks, and by the entries of its differentials.
fn check_size(family: &Family, contents: &[Content], limits: &Limits) -> Result<()> {
    let elements = |content: &Content| 2f64.powi(content.vertices.len() as i32);
    limits.check(Limit::Rank, contents.iter().map(elements).sum())?;
    // Each polynomial of σ is in half of the subsets.
    let entries = |content: &Content| {
        let terms: usize = content.vertices.iter().map(|&(j, _)| family.supports()[j].len()).sum();
        terms as f64 * elements(content) / 2.0
    };
    limits.check(Limit::MatrixSize, size_of::<u64>() as f64 * contents.iter().map(entries).sum::<f64>())
}

/// The element of a lattice point for the subset of its vertices whose bits are set in `members`.
fn element(family: &Family, content: &Content, members: usize) -> BasisElement {
    let is_member = |place: usize| members >> place & 1 == 1;
    let mut element =
        BasisElement { subset: Vec::new(), exponent: content.point.clone(), admissible: is_member(0) };
    for (place, &(j, k)) in content.vertices.iter().enumerate() {
        if is_member(place) {
            element.subset.push(j);
            for (x, vertex) in element.exponent.iter_mut().zip(family.point(j, k)) {
                *x -= vertex;
            }
        }
    }
    element
}

impl Terms {
    /// A lattice point p whose cell has the vertices σ gives the element χ^m e_ν for each ν ⊂ σ,
    /// where m is p less the vertices in ν. It is admissible if ν contains the least member of σ.
    pub(crate) fn new(family: &Family, contents: &[Content], limits: &Limits) -> Result<Self> {
        let n = family.dimension();
        check_size(family, contents, limits)?;
        let mut tagged = vec![Vec::new(); n + 1];
        for content in contents {
            for members in 0..1usize << content.vertices.len() {
                let element = element(family, content, members);
                tagged[element.subset.len()].push((element, content.vertices[0]));
            }
        }
        // A stable sort, because the elements arrive in long sorted runs.
        for basis in tagged.iter_mut() {
            basis.sort();
        }
        let (bases, least_vertices): (Vec<Vec<_>>, Vec<Vec<_>>) =
            tagged.into_iter().map(|basis| basis.into_iter().unzip()).unzip();
        let index = Index::new(&bases, n);

        // φ takes the least vertex out of the subset, and puts it into the monomial.
        let minor = |i: usize| {
            let columns = bases[i].iter().positions(|element| element.admissible).collect_vec();
            let phi = |&column: &usize| {
                let (j, k) = least_vertices[i][column];
                let key = index
                    .key(&bases[i][column])
                    .wrapping_sub(index.subset_keys[j])
                    .wrapping_add(index.exponent_key(family.point(j, k)));
                index.positions[&key] as usize
            };
            Choice { rows: columns.iter().map(phi).collect(), columns }
        };
        let keys = |(support, offset): (&Support, usize)| {
            support
                .descending()
                .into_iter()
                .rev()
                .map(|k| (index.exponent_key(&support.points()[k]), (offset + k) as u32))
                .collect()
        };
        let monomials = family.supports().iter().zip(family.offsets()).map(keys).collect();
        Ok(Self { admissible: (1..=n).map(minor).collect(), bases, index, monomials })
    }

    pub(crate) fn ranks(&self) -> Vec<usize> {
        self.bases.iter().map(Vec::len).collect()
    }

    /// Whether the Cayley formula for the admissible sets is minus the determinant in these bases.
    pub(crate) fn is_odd(&self) -> bool {
        Choice::shuffle_is_odd(&self.admissible)
    }
}
