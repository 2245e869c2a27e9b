//! The A-discriminant, after Gelfand, Kapranov and Zelevinsky, "Discriminants, resultants, and multidimensional
//! determinants".
//!
//! On each face, the resultant of f and the x_i·∂f/∂x_i is the product of the discriminants of the faces of that face,
//! with multiplicities (Theorem 10.1.2). So divide, from the vertices up.
//!
//! That resultant, the *principal determinant*, also has an integer content, while the discriminants are primitive.
//! Modulo a prime it vanishes only if the derivatives become dependent on some face. So its content is 1 unless the
//! lattice of a face has an index in its saturation, as that of x² and y² has.

use itertools::Itertools;

use super::{Cleared, Discriminant, resultant_of};
use crate::algebra::{Integer, Lattice, Matrix, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::geometry::{MixedSubdivision, difference};
use crate::modular::Evidence;
use crate::run::Options;
use crate::system::Family;

/// The coefficients of a perturbation are below this, so that they do not swell the result.
const LARGEST_PERTURBATION: i64 = 1 << 16;

/// The indices of its points.
pub(super) type Face = Vec<usize>;

impl Cleared {
    /// If the discriminant of a face vanishes, the coefficients are perturbed.
    pub(super) fn by_faces(&self, options: &Options) -> Result<Discriminant> {
        if let Some(found) = self.by_ascending_faces(options)? {
            return Ok(found);
        }
        let epsilon = self.ring().variable_count();
        let ring = Ring::new(self.ring().with_more(1).variables().to_vec(), None);
        let mut random = fastrand::Rng::with_seed(options.seed);
        let perturbed = self.map(|coefficient| {
            let change =
                Polynomial::variable(&ring, epsilon).scale(&random.i64(1..LARGEST_PERTURBATION).into());
            coefficient.moved_to(&ring).add(&change)
        });
        let Discriminant { value, degree } = perturbed
            .by_ascending_faces(options)?
            .ok_or_else(|| Error::Unable("find a perturbation whose resultant is not zero".into()))?;
        Ok(Discriminant { value: value.coefficient_of(epsilon, 0).moved_to(self.ring()), degree })
    }

    fn by_ascending_faces(&self, options: &Options) -> Result<Option<Discriminant>> {
        Ok(self
            .on_all_faces(options)?
            .and_then(|mut known| known.pop())
            .map(|(_, discriminant)| discriminant))
    }

    /// The whole polytope is the last. `None` if one before it is zero.
    fn on_all_faces(&self, options: &Options) -> Result<Option<Vec<(Face, Discriminant)>>> {
        let mut known = Vec::new();
        for face in faces(&self.points, options)? {
            let Some(discriminant) = self.on_a_face(&face, &known, options)? else { return Ok(None) };
            known.push((face, discriminant));
        }
        Ok(Some(known))
    }

    /// The discriminants of the faces, with their exponents in the principal determinant. `None` if that is zero.
    pub(super) fn principal_powers(&self, options: &Options) -> Result<Option<Vec<(Polynomial, u64)>>> {
        let Some(known) = self.on_all_faces(options)? else { return Ok(None) };
        let points = intrinsic(self.points.iter())?;
        let mut powers = Vec::new();
        for (face, Discriminant { value, .. }) in known.into_iter().filter(|(_, own)| own.degree > 0) {
            if value.is_zero() {
                return Ok(None);
            }
            let exponent =
                if face.len() == points.len() { 1 } else { multiplicity(&points, &face, options)? };
            powers.push((value, exponent));
        }
        Ok(Some(powers))
    }

    /// Those of all smaller faces are `known`. `None` if one of them is zero.
    fn on_a_face(
        &self,
        face: &Face,
        known: &[(Face, Discriminant)],
        options: &Options,
    ) -> Result<Option<Discriminant>> {
        let points = intrinsic(face.iter().map(|&k| &self.points[k]))?;
        let dimension = points[0].len();
        // A simplex has discriminant 1, except that a vertex has its coefficient.
        if dimension > 0 && face.len() == dimension + 1 {
            return Ok(Some(Discriminant::one(self.ring())));
        }

        let mut degree = (dimension as u64 + 1) * volume(&points, options)?;
        let mut divisors = Vec::new();
        let mut is_saturated = true;
        for (smaller, divisor) in known.iter().filter(|(smaller, _)| smaller.iter().all(|k| face.contains(k)))
        {
            let within = face.iter().positions(|k| smaller.contains(k)).collect_vec();
            is_saturated &= index_in_saturation(&edge_lattice(&points, &within)?, dimension) == 1;
            if divisor.degree > 0 {
                let multiplicity = multiplicity(&points, &within, options)?;
                degree -= multiplicity * divisor.degree;
                divisors.push((&divisor.value, multiplicity));
            }
        }
        if degree == 0 {
            return Ok(Some(Discriminant::one(self.ring())));
        }
        if divisors.iter().any(|(divisor, _)| divisor.is_zero()) {
            return Ok(None);
        }

        let coefficients = face.iter().map(|&k| self.coefficients[k].clone()).collect();
        let restricted = Self { points, coefficients, denominator: self.denominator.clone() };
        let mut value = if is_saturated {
            restricted.principal_determinant(options)?
        } else {
            restricted.primitive_principal_determinant(options)?
        };
        for (divisor, multiplicity) in divisors {
            for _ in 0..multiplicity {
                value = value.divide(divisor);
            }
        }
        Ok(Some(Discriminant { value, degree }))
    }

    /// The resultant of the x_i·∂f/∂x_i, and last f itself.
    fn principal_determinant(&self, options: &Options) -> Result<Polynomial> {
        let logarithmic_derivative = |i: usize| {
            let weight = |point: &Vec<i64>| Integer::from(point.get(i).copied().unwrap_or(1));
            let term = |(point, c): (&Vec<i64>, &Polynomial)| (point.clone(), c.scale(&weight(point)));
            self.points.iter().zip(&self.coefficients).map(term).collect()
        };
        resultant_of((0..=self.dimension()).map(logarithmic_derivative).collect(), options)
    }

    /// The principal determinant over the content that it has for indeterminates.
    fn primitive_principal_determinant(&self, options: &Options) -> Result<Polynomial> {
        let integral = self.over_the_integers();
        if self.has_indeterminates() {
            let value = integral.principal_determinant(options)?;
            let content = Polynomial::constant(value.ring(), value.integer_content());
            return Ok(value.divide(&content).reduce_into(self.ring()));
        }
        let content = self.generic_content(options)?;
        let is_lost = self.ring().modulus().is_some_and(|prime| content.modulo(prime).is_zero());
        let value = if is_lost { &integral } else { self }.principal_determinant(options)?;
        Ok(value.divide(&Polynomial::constant(value.ring(), content)).reduce_into(self.ring()))
    }

    /// That of the principal determinant of indeterminates, which may be far too large to expand.
    ///
    /// Each coefficient becomes a random polynomial in t with the coefficients 0 and 1. Modulo any prime these are
    /// distinct elements of a field, so the primitive part almost surely does not vanish at them, and adds no content.
    fn generic_content(&self, options: &Options) -> Result<Integer> {
        let degree = (self.dimension() as u64 + 1) * volume(&self.points, options)?;
        let length = Evidence::against(degree as f64).bits_for_certainty().ceil() as usize;
        let ring = Ring::new(Vec::new(), None).with_more(1);
        let support = format!("{:?}", self.points);
        let mut random =
            fastrand::Rng::with_seed(xxhash_rust::xxh3::xxh3_64(support.as_bytes()) ^ options.seed);
        let on_a_curve = self.map(|_| {
            let digits = (0..length).map(|_| Integer::from(random.u64(..2))).collect_vec();
            Polynomial::from_dense(&ring, &digits)
        });
        let content = on_a_curve.principal_determinant(options)?.integer_content();
        if content.is_zero() { Err(Error::SpecialPoint) } else { Ok(content) }
    }
}

/// Points in the coordinates of the affine lattice that they generate.
pub(super) fn intrinsic<'a>(points: impl Iterator<Item = &'a Vec<i64>>) -> Result<Vec<Vec<i64>>> {
    let points = points.collect_vec();
    let edges = || points.iter().map(|point| difference(point, points[0]));
    let lattice = Lattice::generated_by(points[0].len(), edges())?;
    edges().map(|mut edge| lattice.reduce(&mut edge)).collect()
}

/// n! times the volume of the convex hull in Z^n.
pub(super) fn volume(points: &[Vec<i64>], options: &Options) -> Result<u64> {
    let mut supports = vec![points.iter().unique().cloned().collect_vec(); points[0].len()];
    supports.push(vec![points[0].clone()]);
    Ok(MixedSubdivision::new(&Family::derived(supports), None, options)?.degrees()[points[0].len()])
}

/// The points on each face of the convex hull, smaller faces first.
pub(super) fn faces(points: &[Vec<i64>], options: &Options) -> Result<Vec<Face>> {
    let points = intrinsic(points.iter())?;
    let mut supports = vec![vec![points[0].clone()]; points[0].len()];
    supports.push(points.clone());
    let mut faces = vec![(0..points.len()).collect_vec()];
    for normal in MixedSubdivision::new(&Family::derived(supports), None, options)?.facet_normals() {
        let facet = (0..points.len()).max_set_by_key(|&k| Integer::dot(&normal, &points[k]));
        let cut = |face: &Face| -> Face { face.iter().copied().filter(|k| facet.contains(k)).collect() };
        let cuts = faces.iter().map(cut).collect_vec();
        faces = faces.into_iter().chain(cuts).filter(|face| !face.is_empty()).unique().collect();
    }
    faces.sort_by_key(Vec::len);
    Ok(faces)
}

/// The lattice of the differences of some of the points.
fn edge_lattice(points: &[Vec<i64>], face: &[usize]) -> Result<Lattice> {
    let origin = &points[face[0]];
    Lattice::generated_by(origin.len(), face.iter().map(|&k| difference(&points[k], origin)))
}

/// That of the toric variety along a proper face.
fn multiplicity(points: &[Vec<i64>], face: &[usize], options: &Options) -> Result<u64> {
    let edges = edge_lattice(points, face)?;
    Ok(index_in_saturation(&edges, points[0].len())
        * subdiagram_volume(points, &points[face[0]], &edges, options)?)
}

/// The volume between the `origin` and the other points, modulo the `edges` of a face through it.
fn subdiagram_volume(points: &[Vec<i64>], origin: &[i64], edges: &Lattice, options: &Options) -> Result<u64> {
    let normals = Lattice::orthogonal_to(origin.len(), edges.basis())?;
    let project = |point: &Vec<i64>| {
        let offset = difference(point, origin);
        let height = |normal: &Vec<i64>| normal.iter().zip(&offset).map(|(u, x)| u * x).sum();
        normals.basis().iter().map(height).collect_vec()
    };
    let all = points.iter().map(project).collect_vec();
    let others = all.iter().filter(|point| point.iter().any(|&x| x != 0)).cloned().collect_vec();
    Ok(volume(&all, options)? - volume(&others, options)?)
}

/// For a lattice in Z^n: the product of the diagonal of a Hermite form.
fn index_in_saturation(lattice: &Lattice, n: usize) -> u64 {
    let hermite = Matrix::from_rows(n, lattice.basis()).transpose().hermite_form();
    let rank = lattice.basis().len();
    let index = (0..rank).fold(Integer::from(1), |index, i| index * &hermite[i][i]);
    index.to_u64().unwrap_or(u64::MAX)
}
