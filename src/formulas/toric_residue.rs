//! The toric residue in the critical degree: Cattani and Dickenstein, "A note on the computation of
//! sparse resultants", §§2 and 4.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::partition::Partition;
use super::{check_essential, faces, hypothesis};
use crate::algebra::{Fraction, Integer, Matrix, Polynomial, Prime, Rational};
use crate::error::{Error, Limit, Result};
use crate::geometry::{Facet, MixedSubdivision, ShiftedSum, difference, sum};
use crate::linear::is_odd;
use crate::modular::Points;
use crate::run::Options;
use crate::system::{Family, System};

/// The toric residue of a family: the linear form on polynomials supported in the interior of the
/// Minkowski sum that sends h to Σ h / (f_0 · J) over the roots of f_1, …, f_n, where J is the
/// determinant of x_i ∂f_j/∂x_i.
///
/// ```
/// use rescomplex::{Options, System, ToricResidue};
/// let lines: System = "{{{0},{1}}, {{0},{1}}}".parse()?;
/// let residue = ToricResidue::new(lines.family(), &Options::default())?;
/// assert_eq!(residue.monomials(), [[1]]);
/// // x / ((1 + 2x) · 5x) at the root of 3 + 5x
/// let values = residue.at(&[1, 2, 3, 5].map(Into::into))?;
/// assert_eq!(values, [(-1).into()]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ToricResidue {
    pub(super) monomials: Vec<Vec<i64>>,
    /// Each generator of the ideal in the critical degree, as pairs of a monomial and a coefficient.
    pub(super) generators: Vec<Vec<(usize, usize)>>,
    pub(super) element: Vec<Polynomial>,
}

/// For each facet, the largest value of its normal on these supports together.
fn heights(family: &Family, facets: &[Facet], polynomials: &[usize]) -> Vec<Integer> {
    let top = |facet: &Facet, j: usize| {
        family.supports()[j]
            .points()
            .iter()
            .map(|point| Integer::dot(&facet.normal, point))
            .max()
            .unwrap_or_default()
    };
    facets
        .iter()
        .map(|facet| polynomials.iter().fold(Integer::default(), |sum, &j| sum + top(facet, j)))
        .collect()
}

/// The lattice points in the interior of the Minkowski sum, and of the sums of fewer polytopes.
pub(super) struct InteriorPoints<'a> {
    family: &'a Family,
    facets: Vec<Facet>,
    /// Those of the shifted sum, in order. A tiny shift loses no interior point.
    candidates: Vec<Vec<i64>>,
}

impl<'a> InteriorPoints<'a> {
    pub(super) fn new(lexicographic: &'a MixedSubdivision, options: &Options) -> Result<Self> {
        let shifted = ShiftedSum::new(lexicographic, None, options)?;
        let facets = lexicographic.facets(&shifted.shift);
        let candidates = shifted.contents.into_iter().map(|content| content.point).sorted().collect();
        Ok(Self { family: lexicographic.family(), facets, candidates })
    }

    /// The points strictly inside all facets, once these polynomials are left out of the sum.
    pub(super) fn without(&self, left_out: &[usize]) -> Vec<Vec<i64>> {
        let n = self.family.dimension();
        let others = (0..=n).filter(|j| !left_out.contains(j)).collect_vec();
        let heights = heights(self.family, &self.facets, &others);
        let is_inside = |point: &Vec<i64>| {
            self.facets
                .iter()
                .zip(&heights)
                .all(|(facet, height)| Integer::dot(&facet.normal, point) < *height)
        };
        let offset = left_out.iter().fold(vec![0; n], |offset, &j| sum(&offset, self.family.point(j, 0)));
        self.candidates.iter().map(|point| difference(point, &offset)).filter(is_inside).collect()
    }
}

fn places(monomials: &[Vec<i64>]) -> FxHashMap<&Vec<i64>, usize> {
    monomials.iter().zip(0..).collect()
}

/// Each polynomial times each interior point of the sum of the others.
fn generators(
    family: &Family,
    interior: &InteriorPoints<'_>,
    monomials: &[Vec<i64>],
) -> Vec<Vec<(usize, usize)>> {
    let places = places(monomials);
    let mut generators = Vec::new();
    for (j, (support, offset)) in family.supports().iter().zip(family.offsets()).enumerate() {
        for multiplier in interior.without(&[j]) {
            let products = support.points().iter().map(|point| places[&sum(point, &multiplier)]);
            generators.push(products.zip(offset..).collect());
        }
    }
    generators
}

/// The determinant of a partition matrix, times its residue. It has a term for each choice of one point from each
/// support with distinct colours.
fn element_of(
    partition: &Partition,
    family: &Family,
    monomials: &[Vec<i64>],
    options: &Options,
) -> Result<Vec<Polynomial>> {
    let choices: f64 = family.supports().iter().map(|support| support.len() as f64).product();
    options.limits.check(Limit::ResultSize, choices)?;
    let places = places(monomials);
    let offsets = family.offsets();
    let mut terms = vec![Vec::new(); monomials.len()];
    for choice in family.supports().iter().map(|support| 0..support.len()).multi_cartesian_product() {
        let colours = choice.iter().enumerate().map(|(j, &k)| partition.colours[j][k]).collect_vec();
        if !colours.iter().all_unique() {
            continue;
        }
        let mut point = vec![0; family.dimension()];
        let mut exponents = vec![0; family.point_count()];
        for (j, &k) in choice.iter().enumerate() {
            point = sum(&point, family.point(j, k));
            exponents[offsets[j] + k] = 1;
        }
        let sign = if is_odd(colours) { -partition.residue } else { partition.residue };
        terms[places[&point]].push((Integer::from(sign), exponents));
    }
    let generic = System::generic(family.clone());
    Ok(terms.into_iter().map(|terms| Polynomial::from_terms(generic.ring(), terms)).collect())
}

impl ToricResidue {
    /// Finds an element of residue 1 in the critical degree.
    ///
    /// # Errors
    /// Unless the family is essential, spans the lattice, has codimension one in the critical
    /// degree, and a partition matrix is found for it.
    pub fn new(family: &Family, options: &Options) -> Result<Self> {
        let lexicographic = MixedSubdivision::new(family, None, options)?;
        check_lattice(&lexicographic)?;
        let interior = InteriorPoints::new(&lexicographic, options)?;
        let monomials = interior.without(&[]);
        let generators = generators(family, &interior, &monomials);
        // The matrix of the generators is held with its transpose.
        let entries = 2.0 * monomials.len() as f64 * generators.len() as f64;
        options.limits.check(Limit::MatrixSize, entries * size_of::<Integer>() as f64)?;
        let mut residue = Self { monomials, generators, element: Vec::new() };
        residue.check_codimension(family, options)?;

        let missing = || {
            hypothesis("residue", "a partition matrix whose determinant has residue ±1, and none was found")
        };
        let partition = Partition::find(&lexicographic, options)?.ok_or_else(missing)?;
        residue.element = element_of(&partition, family, &residue.monomials, options)?;
        Ok(residue)
    }

    fn check_codimension(&self, family: &Family, options: &Options) -> Result<()> {
        let (basis, _) = self.generic_basis(family.point_count(), options);
        let codimension = self.monomials.len() - basis.len();
        if codimension == 1 {
            return Ok(());
        }
        let needs = format!(
            "the ideal to have codimension 1 in the critical degree, but it has codimension {codimension}"
        );
        Err(hypothesis("residue", &needs))
    }

    /// The monomials of the critical degree: the interior points of the Minkowski sum, in order.
    pub fn monomials(&self) -> &[Vec<i64>] {
        &self.monomials
    }

    /// An element of residue 1, by its coefficient in `c_1`, `c_2`, … at each monomial.
    pub fn element(&self) -> &[Polynomial] {
        &self.element
    }

    /// The residue of each monomial, at one number for each point of the supports in turn.
    ///
    /// # Errors
    /// If the number of coefficients is wrong, or the resultant vanishes at them.
    pub fn at(&self, coefficients: &[Rational]) -> Result<Vec<Rational>> {
        let element: Vec<Rational> = self
            .element
            .iter()
            .map(|part| Fraction::from(part.clone()).evaluate(coefficients))
            .try_collect()?;
        let (integers, _) = Rational::common_denominator(coefficients);
        let (element, scale) = Rational::common_denominator(&element);
        // The residue is 0 on the generators, and 1 on the element.
        let size = self.monomials.len();
        let mut system = self.matrix(&integers, self.generators.len() + 1, size + 1);
        system[self.generators.len()].clone_from_slice(&[element, vec![scale]].concat());
        let solved = system.echelon_form();
        if solved.pivots() != (0..size).collect_vec() {
            return Err(Error::invalid(
                "the resultant vanishes at these coefficients, so there is no residue",
            ));
        }
        Ok((0..size).filter_map(|k| Rational::new(solved[k][size].clone(), solved[k][k].clone())).collect())
    }

    /// The generators as the first rows of a matrix.
    fn matrix(&self, coefficients: &[Integer], rows: usize, columns: usize) -> Matrix {
        let mut matrix = Matrix::zero(rows, columns);
        for (row, generator) in self.generators.iter().enumerate() {
            for &(monomial, coefficient) in generator.iter() {
                matrix[row][monomial] = coefficients[coefficient].clone();
            }
        }
        matrix
    }

    /// Generators that are a basis at random coefficients, and their leading monomials.
    pub(super) fn generic_basis(&self, coefficients: usize, options: &Options) -> (Vec<usize>, Vec<usize>) {
        let mut random = fastrand::Rng::with_seed(options.seed);
        let prime = Prime::random(Prime::CHECK_BITS, &mut random);
        let point =
            Points::random(prime, coefficients, &mut random).coordinates.into_iter().map_into().collect_vec();
        let matrix = self.matrix(&point, self.generators.len(), self.monomials.len());
        (matrix.transpose().pivots_modulo(prime), matrix.pivots_modulo(prime))
    }
}

pub(super) fn check_lattice(lexicographic: &MixedSubdivision) -> Result<()> {
    check_essential("residue", lexicographic)?;
    let family = lexicographic.family();
    let n = lexicographic.family().dimension();
    if faces::lattice(family, &family.map(|_, k| k), 0..=n)?.is_everything(n) {
        return Ok(());
    }
    Err(hypothesis("residue", "supports that span the whole lattice, but these lie in a sublattice"))
}
