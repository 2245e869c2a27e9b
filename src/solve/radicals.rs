//! The isolated roots at which radicals have their principal values.
//!
//! Mostly they are among the isolated roots at which radicals take all their values. But those may form a curve of
//! which the principal branch keeps a single point: √(4x) + 2√x = 0 holds for every x with opposite signs, and with the
//! principal ones only for x = 0. Branches meet only where a radicand is 0, so that is where such points are sought.

use itertools::Itertools;

use super::points::Sources;
use super::principal::{Principal, PrincipalPoint};
use crate::algebra::{Fraction, Integer, Polynomial, Rational};
use crate::error::Result;
use crate::run::Options;
use crate::system::{Dimension, Equations, Note, Radical};

/// Two points are taken for one if they agree to so many bits, and to those of the result.
const BITS_FOR_EQUALITY: u64 = 256;

/// A root where a radical is 0 is not isolated if there is another close by where it is 2 to minus this.
const PROBE_BITS: i64 = 200;

/// Close by is within 2 to minus this, which allows for a curve with a cusp of order 16.
const NEIGHBOUR_BITS: i64 = 12;

pub(super) struct PrincipalRoots {
    pub(super) points: Vec<PrincipalPoint>,
    /// That of the roots for all values of the radicals.
    pub(super) dimension: Dimension,
    pub(super) missing: Vec<Note>,
}

/// From equations with their relations to their isolated roots.
type Way<'a> = &'a dyn Fn(&Equations) -> Result<Sources>;

pub(super) struct Ways<'a> {
    pub(super) asked_for: Way<'a>,
    /// It leaves none out.
    pub(super) for_all_roots: Way<'a>,
}

/// `plain` has the `equations` with their relations. The coordinates have a relative error below 2^−`bits`.
pub(super) fn principal_roots(
    equations: &Equations,
    plain: &Equations,
    principal: &Principal,
    ways: Ways<'_>,
    bits: u64,
    options: &Options,
) -> Result<PrincipalRoots> {
    let found = Search { principal, way: ways.asked_for, bits, options }.solve(plain)?;
    if !found.dimension.is_positive() || equations.radicals.is_empty() {
        return Ok(found);
    }
    // Whether a root is isolated cannot be told from a part of its neighbours.
    let way = ways.for_all_roots;
    let mut narrowed = plain.clone();
    let relations = equations.radicals.iter().array_combinations().filter_map(|[a, b]| proportion(a, b));
    narrowed.differences.extend(relations.map(|relation| relation.moved_to(&plain.ring).into()));

    let search = Search { principal, way, bits: bits.max(BITS_FOR_EQUALITY), options };
    let symbols = equations.radicals.iter().map(|radical| radical.variable).collect_vec();
    search.with_branch_points(&narrowed, &symbols)
}

/// The relation between the principal values of two radicals, if their radicands differ by a positive perfect power.
fn proportion(a: &Radical, b: &Radical) -> Option<Polynomial> {
    let ratio = a.radicand.mul(&b.radicand.pow(-1)?).to_rational()?;
    let common = Integer::from(a.index).gcd(&b.index.into()).to_u64()?;
    if ratio.numerator().signum() <= 0 || common == 1 {
        return None;
    }
    let common_root =
        |own: &Radical| Polynomial::variable(own.radicand.ring(), own.variable).pow(own.index / common);
    let left = common_root(a).scale(&ratio.denominator().exact_root(common)?);
    Some(left.sub(&common_root(b).scale(&ratio.numerator().exact_root(common)?)))
}

struct Search<'a> {
    principal: &'a Principal,
    way: Way<'a>,
    bits: u64,
    options: &'a Options,
}

impl Search<'_> {
    fn solve(&self, plain: &Equations) -> Result<PrincipalRoots> {
        let found = (self.way)(plain)?;
        let mut points = Vec::new();
        for source in &found.sets {
            points.extend(self.principal.points_of(&**source, self.bits, self.options)?);
        }
        Ok(PrincipalRoots { points, dimension: found.dimension, missing: found.missing })
    }

    /// With the roots that are isolated once some of these `radicals` are 0, and stay so.
    fn with_branch_points(&self, plain: &Equations, radicals: &[usize]) -> Result<PrincipalRoots> {
        let mut found = self.solve(plain)?;
        if !found.dimension.is_positive() {
            return Ok(found);
        }
        let small = Rational::new(1.into(), Integer::from(1).shifted(PROBE_BITS)).unwrap_or_default();
        for (index, &radical) in radicals.iter().enumerate() {
            let at_zero = with_value(plain, radical, &Rational::default());
            let mut candidates = self.with_branch_points(&at_zero, &radicals[index + 1..])?.points;
            let equality_bits = self.bits as i64 - NEIGHBOUR_BITS;
            candidates.retain(|new| !found.points.iter().any(|known| agree(new, known, equality_bits)));
            // Along a curve of principal roots, any of the radicals may be the one that moves.
            for &moving in radicals {
                if !candidates.is_empty() {
                    let neighbours = self.solve(&with_value(plain, moving, &small))?.points;
                    candidates
                        .retain(|new| !neighbours.iter().any(|other| agree(new, other, NEIGHBOUR_BITS)));
                }
            }
            found.points.append(&mut candidates);
        }
        Ok(found)
    }
}

fn with_value(plain: &Equations, symbol: usize, value: &Rational) -> Equations {
    let value = Fraction::from_rational(&plain.ring, value).expect("there is no modulus");
    let mut narrowed = plain.clone();
    narrowed.differences.push(Fraction::from(Polynomial::variable(&plain.ring, symbol)).sub(&value));
    narrowed
}

/// Whether all coordinates differ by less than 2^−`bits`, or by less than that share of their size.
fn agree(a: &PrincipalPoint, b: &PrincipalPoint, bits: i64) -> bool {
    let mut pairs = a.coordinates.iter().zip(&b.coordinates);
    pairs.all(|(x, y)| x.value.sub(&y.value).order() < x.value.order().max(0) - bits)
}
