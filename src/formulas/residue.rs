//! The resultant from a normal form: Cattani and Dickenstein, "A note on the computation of sparse
//! resultants", Algorithm 3.2.
//!
//! In the critical degree, the monomials are the interior points of the Minkowski sum, and the
//! ideal is a hyperplane. A basis of it with one more column h is a square matrix, whose
//! determinant is proportional to the residue of h. So an element Δ of residue ±1 has the normal
//! form det[basis, Δ] / det[basis, x^a] · x^a, and the numerator in lowest terms is the resultant.

use itertools::Itertools;

use super::curves::{Anchored, Curve, Divisor, Partial};
use super::determinants::{Determinants, SquareDeterminant};
use super::sign::Sign;
use super::toric_residue::{ToricResidue, check_lattice};
use super::{faces, sign};
use crate::algebra::{Integer, Polynomial, Prime, univariate};
use crate::complex::{Entry, StraightLineProgram};
use crate::error::{Error, Result};
use crate::geometry::{MixedSubdivision, sum};
use crate::modular::Points;
use crate::run::Options;
use crate::system::Family;

impl ToricResidue {
    fn normal_form(&self, coefficients: usize, options: &Options) -> Result<NormalForm> {
        let (basis, leading) = self.generic_basis(coefficients, options);
        let size = self.monomials.len();
        let standard =
            (0..size).find(|monomial| !leading.contains(monomial)).expect("the codimension is one");
        let entry = |row, column, coefficient| Entry { row, column, coefficient, negated: false };
        let ideal = basis.iter().enumerate().flat_map(|(row, &generator)| {
            self.generators[generator].iter().map(move |&(column, k)| entry(row, column, k))
        });
        let ring = self.element[0].ring();
        let values = (0..coefficients)
            .map(|k| Polynomial::variable(ring, k))
            .chain(self.element.iter().cloned())
            .chain([Polynomial::constant(ring, 1)])
            .collect_vec();
        let with_row = |last: Vec<Entry>| {
            SquareDeterminant::new(
                (size, ideal.clone().chain(last).collect()),
                StraightLineProgram::new(coefficients, &values),
                options,
            )
        };
        Ok(NormalForm {
            element: with_row(
                (0..size).map(|column| entry(size - 1, column, coefficients + column)).collect(),
            )?,
            monomial: with_row(vec![entry(size - 1, standard, coefficients + size)])?,
            degree: size + self.monomials[0].len(),
        })
    }
}

/// The two determinants whose quotient is the normal form, and a bound on their degrees.
struct NormalForm {
    element: SquareDeterminant,
    monomial: SquareDeterminant,
    degree: usize,
}

impl Divisor for NormalForm {
    fn on(&self, prime: Prime, curve: &Curve) -> Result<Vec<u64>> {
        let restrict = |determinant: &SquareDeterminant| {
            curve.restrict(prime, self.degree, |points| determinant.values(points))
        };
        let numerator = restrict(&self.element)?;
        let denominator = restrict(&self.monomial)?;
        Ok(if denominator.is_empty() {
            denominator
        } else {
            univariate::quotient(prime, &numerator, &univariate::gcd(prime, &numerator, &denominator))
        })
    }
}

/// The numerator of the normal form on supports that may have been enlarged, times a correction.
pub(super) struct ResidueFormula {
    numerator: Anchored<NormalForm>,
    /// For each point of the enlarged supports, the coefficient that it has, if any.
    sources: Vec<Option<usize>>,
    correction: Determinants,
    negated: bool,
}

impl Partial for ResidueFormula {
    fn values(&self, points: &Points) -> Result<Vec<Option<u64>>> {
        let column = |source: &Option<usize>| {
            source.map_or(vec![0; points.count], |k| {
                points.coordinates[k * points.count..][..points.count].to_vec()
            })
        };
        let enlarged = Points { coordinates: self.sources.iter().flat_map(column).collect(), ..*points };
        let prime = points.prime;
        let sign = if self.negated { prime.neg(1) } else { 1 };
        let pairs = self.numerator.values(&enlarged)?.into_iter().zip(self.correction.values(points)?);
        Ok(pairs
            .map(|(numerator, correction)| Some(prime.mul(prime.mul(numerator?, correction?), sign)))
            .collect())
    }
}

/// For two segments and a parallelogram with their directions, the primitive direction by which to
/// thicken each polynomial: that of the other segment.
fn exceptional_directions(lexicographic: &MixedSubdivision) -> Result<Option<Vec<Vec<i64>>>> {
    let family = lexicographic.family();
    if family.dimension() != 2 || lexicographic.facet_normals().len() != 4 {
        return Ok(None);
    }
    let lattices: Vec<_> =
        (0..3).map(|j| faces::lattice(family, &family.map(|_, k| k), [j])).try_collect()?;
    let Some([a, b]) = lattices.iter().positions(|lattice| lattice.basis().len() == 1).collect_array() else {
        return Ok(None);
    };
    let mut directions = vec![vec![0, 0]; 3];
    for (j, other) in [(a, b), (b, a)] {
        let step = &lattices[other].basis()[0];
        let content = Integer::from(step[0]).gcd(&step[1].into()).to_i64().unwrap_or(1);
        directions[j] = step.iter().map(|x| x / content).collect();
    }
    Ok(Some(directions))
}

/// The supports with their translates by these directions, and for each new point the coefficient that it has, if any.
fn thickened(family: &Family, directions: Option<&[Vec<i64>]>) -> (Family, Vec<Option<usize>>) {
    let mut supports = Vec::new();
    let mut sources = Vec::new();
    for (j, (support, offset)) in family.supports().iter().zip(family.offsets()).enumerate() {
        let mut points = support.points().to_vec();
        sources.extend((offset..offset + support.len()).map(Some));
        if let Some(directions) = directions
            && directions[j].iter().any(|&x| x != 0)
        {
            points.extend(support.points().iter().map(|point| sum(point, &directions[j])));
            sources.extend(vec![None; support.len()]);
        }
        supports.push(points);
    }
    (Family::derived(supports), sources)
}

/// Thickening multiplies the resultant by powers of the outermost coefficients, which this divides by.
fn correction(
    lexicographic: &MixedSubdivision,
    enlarged: &MixedSubdivision,
    options: &Options,
) -> Result<Determinants> {
    let family = lexicographic.family();
    let offsets = family.offsets();
    let mut correction = Determinants::new(family.point_count());
    for (j, (new, old)) in enlarged.degrees().into_iter().zip(lexicographic.degrees()).enumerate() {
        if new != old {
            // The directions are lexicographically positive, so the outermost point is the largest.
            let outermost = offsets[j] + family.supports()[j].descending()[0];
            correction.multiply_by_coefficient(outermost, -((new - old) as i64), options)?;
        }
    }
    Ok(correction)
}

pub(super) fn formula(lexicographic: &MixedSubdivision, options: &Options) -> Result<ResidueFormula> {
    check_lattice(lexicographic)?;
    // Example 5.4 has no partition matrix. Lemma 5.5 thickens its segments with zero coefficients.
    let directions = exceptional_directions(lexicographic)?;
    let (family, sources) = thickened(lexicographic.family(), directions.as_deref());
    let enlarged = MixedSubdivision::new(&family, None, options)?;
    let correction = correction(lexicographic, &enlarged, options)?;

    let normal_form = ToricResidue::new(enlarged.family(), options)?.normal_form(sources.len(), options)?;
    let size = normal_form.degree;
    let mut formula = ResidueFormula {
        numerator: Anchored::new(normal_form, size, &enlarged, options)?,
        sources,
        correction,
        negated: false,
    };
    if directions.is_some() {
        let sign = sign::of(&formula, lexicographic, options)?
            .ok_or_else(|| Error::Unable("undo the thickening of the segments".into()))?;
        formula.negated = sign == Sign::Opposite;
    }
    Ok(formula)
}
