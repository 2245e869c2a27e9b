//! Where the Euler characteristic of the hypersurface f = 0 in the torus drops.
//!
//! Up to its sign, that is the number of critical points of f·x^−ν for general exponents ν: Huh, "The maximum likelihood
//! degree of a very affine variety". For general coefficients it is the volume of the Newton polytope, and drops just on
//! the principal A-determinant, which is a product over the [faces](super::faces).
//!
//! For special ones that determinant is 0, and the drop is where a critical point [escapes](Escapes). The singular points
//! on the faces give most factors cheaply, as in Fevola, Mizera and Telen, "Principal Landau determinants". The others are
//! interpolated. If that is out of reach, the same search on the faces gives some more, and the list is not complete.

use super::faces::{self, Face};
use super::{Cleared, Singular};
use crate::algebra::{Integer, Polynomial};
use crate::eliminate::{Escapes, eliminant_factors};
use crate::error::{Error, Result};
use crate::geometry::difference;
use crate::run::{Options, briefly, threads};
use crate::split::Locus;
use crate::system::Equations;

/// The exponents ν are random integers of so many bits.
const BITS_OF_AN_EXPONENT: u64 = 60;

/// Each part of the survey that shows that no factor is missing gets this work, which is about ten seconds.
const WORK_FOR_COMPLETENESS: f64 = 2e11;

/// One face gets about a fifth of a second. The factors of a costlier one are interpolated.
const WORK_FOR_A_FACE: f64 = 2e9;

/// The factors that no face explains are interpolated if that takes at most about a minute.
const WORK_FOR_THE_REST: f64 = 5e11;

/// Otherwise each face that has given nothing gets some seconds.
const WORK_FOR_A_SECOND_LOOK: f64 = 8e10;

/// The faces that are tried at once, before it is asked whether factors are left.
const FACES_IN_A_ROUND: usize = 16;

/// The factors on which the Euler characteristic of a hypersurface in the torus drops.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrincipalDiscriminant {
    /// By their degrees. On each, the drop was confirmed by a count.
    pub factors: Vec<PrincipalFactor>,
    /// The size of the Euler characteristic for general values of the parameters, in the lattice of the support.
    pub euler: u64,
    /// Whether it is known that no factor is missing.
    pub is_complete: bool,
    /// The total degree of the factors that are known to be missing, since they are too costly to find.
    pub missing_degree: u64,
}

/// One of them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrincipalFactor {
    /// Irreducible and primitive, with a positive leading coefficient.
    pub polynomial: Polynomial,
    /// That in the principal A-determinant; `None` if the coefficients are so special that this is 0.
    pub exponent: Option<u64>,
    /// The size of the Euler characteristic at a general point of it.
    pub euler: u64,
}

/// The principal A-determinant of one polynomial, in its factors and up to a constant. For special coefficients, at which
/// that is 0, the factors on which the Euler characteristic drops. For the graph polynomial of a Feynman integral, those are
/// its Landau singularities.
///
/// ```
/// use rescomplex::{Options, principal_discriminant};
/// let found = principal_discriminant(&"eliminate: x\n a*x^2 + b*x + c".parse()?, &Options::default())?;
/// let factors: Vec<String> = found.factors.iter().map(|factor| factor.polynomial.to_string()).collect();
/// assert_eq!(factors, ["a", "c", "4*a*c - b^2"]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// Unless there is one polynomial with rational coefficients and declared unknowns; or if the job is over a limit or is
/// cancelled.
pub fn principal_discriminant(equations: &Equations, options: &Options) -> Result<PrincipalDiscriminant> {
    let equations = &*equations.exact(&options.limits)?;
    if equations.modulus().is_some() || !equations.numbers.is_empty() {
        return Err(Error::invalid(
            "the principal discriminant takes rational coefficients and parameters, but no modulus or algebraic number",
        ));
    }
    let given = Cleared::new(equations)?;
    let polynomial = given.on(&(0..given.points.len()).collect())?;
    let mut random = fastrand::Rng::with_seed(options.seed);
    let critical = polynomial.critical_points(&mut random);
    options.log_stage("counting the critical points");
    let euler = critical
        .root_count_over(None, &mut critical.randomness(options), options)?
        .ok_or(Error::SpecialPoint)?;
    options.log_size(|| format!("there are {euler} critical points"));

    let general =
        if polynomial.is_general(euler, options)? { polynomial.principal_powers(options)? } else { None };
    let mut search =
        Search { polynomial: &polynomial, euler, factors: Vec::new(), missing_degree: 0, options };
    let is_complete = match general {
        Some(powers) => search.take_powers(powers).map(|()| true)?,
        None if euler == 0 => true,
        None => search.find_escapes(&critical)?,
    };
    let Search { mut factors, missing_degree, .. } = search;
    factors.sort_by_cached_key(|own| {
        (own.polynomial.total_degree(), own.polynomial.term_count(), own.polynomial.to_string())
    });
    Ok(PrincipalDiscriminant { factors, euler, is_complete, missing_degree })
}

impl Cleared {
    /// The terms on a face, in the coordinates of its own lattice. They have no pole and no monomial factor, which would
    /// make their Gröbner bases far more costly.
    fn on(&self, face: &Face) -> Result<Self> {
        let points = faces::intrinsic(face.iter().map(|&place| &self.points[place]))?;
        let lowest = |axis: usize| points.iter().map(|point| point[axis]).min().unwrap_or(0);
        let corner = (0..points[0].len()).map(lowest).collect::<Vec<_>>();
        Ok(Self {
            points: points.iter().map(|point| difference(point, &corner)).collect(),
            coefficients: face.iter().map(|&place| self.coefficients[place].clone()).collect(),
            denominator: self.denominator.clone(),
        })
    }

    /// Whether the principal determinant is not 0, which is so if the critical points are as many as the volume.
    fn is_general(&self, euler: u64, options: &Options) -> Result<bool> {
        if self.dimension() == 0 || self.has_indeterminates() {
            return Ok(true);
        }
        Ok(briefly(WORK_FOR_A_FACE, options, |options| faces::volume(&self.points, options))? == Some(euler))
    }

    /// With u for 1/f, they solve u·f = 1 and u·x_i·∂f/∂x_i = ν_i. No coordinate can then be 0.
    fn critical_points(&self, random: &mut fastrand::Rng) -> Locus {
        let Singular { ring, unknowns, polynomials } = self.singular();
        let inverse = ring.variable_count();
        let ring = ring.with_more(1);
        let mut equations = Vec::new();
        for (index, polynomial) in polynomials.iter().enumerate() {
            let product = polynomial.moved_to(&ring).mul(&Polynomial::variable(&ring, inverse));
            equations.push(match unknowns.get(index) {
                Some(&unknown) => {
                    let exponent = Polynomial::constant(&ring, Integer::random(BITS_OF_AN_EXPONENT, random));
                    product.mul(&Polynomial::variable(&ring, unknown)).sub(&exponent)
                }
                None => product.sub(&Polynomial::constant(&ring, 1)),
            });
        }
        Locus {
            ring,
            polynomials: equations,
            excluded: Vec::new(),
            unknowns: [vec![inverse], unknowns].concat(),
        }
    }

    /// Irreducible polynomials on which it has a singular point in the torus. `None` if it has one for all values, or if
    /// that takes more than the `allowance` to find.
    fn singular_factors(&self, allowance: f64, options: &Options) -> Result<Option<Vec<Polynomial>>> {
        if self.dimension() == 0 {
            let factors = self.coefficients[0].factor(&options.limits)?.1;
            return Ok(Some(factors.into_iter().map(|(own, _)| own).collect()));
        }
        let is_a_simplex = self.points.len() == self.dimension() + 1;
        if is_a_simplex {
            return Ok(Some(Vec::new()));
        }
        let Singular { ring, unknowns, polynomials } = self.singular();
        let product = unknowns.iter().fold(Polynomial::constant(&ring, 1), |product, &own| {
            product.mul(&Polynomial::variable(&ring, own))
        });
        let locus = Locus { ring, polynomials, excluded: vec![product], unknowns };
        Ok(briefly(allowance, options, |options| eliminant_factors(&locus, options))?.flatten())
    }

    /// Irreducible polynomials beside the `known` ones on which one of its own critical points escapes.
    fn escape_factors(&self, known: &[Polynomial], options: &Options) -> Result<Option<Vec<Polynomial>>> {
        let critical = self.critical_points(&mut fastrand::Rng::with_seed(options.seed));
        let count = critical.root_count_over(None, &mut critical.randomness(options), options)?;
        let Some(euler) = count.filter(|&own| own > 0) else { return Ok(None) };
        let mut escapes = Escapes::survey(&critical, euler, 0.0, options)?;
        for factor in known {
            escapes.explain(&factor.moved_to(&critical.ring), options)?;
        }
        if escapes.work_for_the_rest() > WORK_FOR_A_SECOND_LOOK {
            return Ok(None);
        }
        Ok(Some([escapes.rest(options)?, escapes.hidden_hyperplanes()].concat()))
    }

    /// For a face on which a first look has found nothing.
    fn second_look(&self, known: &[Polynomial], options: &Options) -> Result<Option<Vec<Polynomial>>> {
        if let Some(found) = self.singular_factors(WORK_FOR_A_SECOND_LOOK, options)? {
            return Ok(Some(found));
        }
        Ok(briefly(WORK_FOR_A_SECOND_LOOK, options, |options| self.escape_factors(known, options))?.flatten())
    }
}

struct Search<'a> {
    polynomial: &'a Cleared,
    euler: u64,
    factors: Vec<PrincipalFactor>,
    missing_degree: u64,
    options: &'a Options,
}

impl Search<'_> {
    /// Each with the number of critical points on it, if that is less than in general. The exponents ν are fresh.
    fn dropping(&self, candidates: Vec<Polynomial>) -> Result<Vec<Option<PrincipalFactor>>> {
        let stage = self.options.stage("confirming the factors", candidates.len());
        let options = &self.options.silent().unmetered();
        let confirmed = |(index, candidate): (u64, Polynomial)| {
            let mut random = fastrand::Rng::with_seed(!options.seed ^ index);
            let critical = self.polynomial.critical_points(&mut random);
            let count =
                critical.root_count_over(Some(&candidate.moved_to(&critical.ring)), &mut random, options)?;
            stage.advance(1)?;
            let polynomial = candidate.moved_to(self.polynomial.ring()).primitive();
            Ok(count.filter(|&own| own < self.euler).map(|euler| PrincipalFactor {
                polynomial,
                exponent: None,
                euler,
            }))
        };
        threads::try_map_shared((0..).zip(candidates), confirmed)
    }

    fn confirm(&mut self, factors: Vec<Polynomial>) -> Result<()> {
        let confirmed: Option<Vec<_>> = self.dropping(factors)?.into_iter().collect();
        let failure = || Error::FailedCheck("the Euler characteristic does not drop on a factor".into());
        self.factors.extend(confirmed.ok_or_else(failure)?);
        Ok(())
    }

    fn take_powers(&mut self, powers: Vec<(Polynomial, u64)>) -> Result<()> {
        let mut irreducible: Vec<(Polynomial, u64)> = Vec::new();
        let is_irreducible = self.polynomial.has_indeterminates();
        for (value, outer) in powers {
            let factors =
                if is_irreducible { vec![(value, 1)] } else { value.factor(&self.options.limits)?.1 };
            for (factor, inner) in factors {
                match irreducible.iter_mut().find(|(known, _)| *known == factor) {
                    Some((_, exponent)) => *exponent += outer * inner,
                    None => irreducible.push((factor, outer * inner)),
                }
            }
        }
        let (factors, exponents): (Vec<_>, Vec<_>) = irreducible.into_iter().unzip();
        self.confirm(factors)?;
        for (factor, exponent) in self.factors.iter_mut().zip(exponents) {
            factor.exponent = Some(exponent);
        }
        Ok(())
    }

    /// Gives whether all are known to be found.
    fn find_escapes(&mut self, critical: &Locus) -> Result<bool> {
        let options = self.options;
        options.log_route("where a critical point escapes, on one line");
        let escapes = Escapes::survey(critical, self.euler, WORK_FOR_COMPLETENESS, options)?;
        let mut tally = Tally { polynomial: self.polynomial, critical, escapes, found: Vec::new() };

        options.log_stage("listing the faces");
        let faces = faces::faces(&self.polynomial.points, options)?;
        let first_look = |face: &Cleared, _: &[Polynomial], options: &Options| {
            face.singular_factors(WORK_FOR_A_FACE, options)
        };
        let open = tally.try_faces(faces, first_look, options)?;
        if tally.escapes.work_for_the_rest() > WORK_FOR_THE_REST {
            tally.try_faces(open, Cleared::second_look, options)?;
        }

        let Tally { mut escapes, mut found, .. } = tally;
        if escapes.work_for_the_rest() <= WORK_FOR_THE_REST {
            found.extend(escapes.rest(options)?);
        }
        self.confirm(found)?;
        let hyperplanes = self.dropping(escapes.hidden_hyperplanes())?;
        self.factors.extend(hyperplanes.into_iter().flatten());
        self.missing_degree = escapes.degree_left() as u64;
        Ok(escapes.is_whole() && self.missing_degree == 0)
    }
}

/// The candidates from the faces that are factors, beside the survey that tells so.
struct Tally<'a> {
    polynomial: &'a Cleared,
    critical: &'a Locus,
    escapes: Escapes<'a>,
    found: Vec<Polynomial>,
}

impl Tally<'_> {
    /// From the smallest face on, and while any factors are left. Gives the faces on which the `look` has failed.
    fn try_faces(
        &mut self,
        faces: Vec<Face>,
        look: impl Fn(&Cleared, &[Polynomial], &Options) -> Result<Option<Vec<Polynomial>>> + Sync,
        options: &Options,
    ) -> Result<Vec<Face>> {
        let stage = options.stage("trying the faces", faces.len());
        let silent = &options.silent().unmetered();
        let mut open = Vec::new();
        for round in faces.chunks(FACES_IN_A_ROUND) {
            if self.escapes.degree_left() == 0 {
                break;
            }
            let (polynomial, known) = (self.polynomial, &self.found);
            let outcomes = threads::try_map_shared(round, |face| look(&polynomial.on(face)?, known, silent))?;
            for (face, outcome) in round.iter().zip(outcomes) {
                match outcome {
                    Some(candidates) => self.take(&candidates, silent)?,
                    None => open.push(face.clone()),
                }
            }
            stage.advance(round.len())?;
        }
        options.log_size(|| format!("the faces leave factors of degree {}", self.escapes.degree_left()));
        Ok(open)
    }

    fn take(&mut self, candidates: &[Polynomial], options: &Options) -> Result<()> {
        for candidate in candidates.iter().map(|own| own.moved_to(&self.critical.ring)) {
            if self.escapes.explain(&candidate, options)? {
                self.found.push(candidate);
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_look_sees_behind_a_singular_point_that_is_always_there() {
        let options = Options::default();
        let face = Cleared::new(&"eliminate: x\n (x - a)^2*(x - 3)".parse().unwrap()).unwrap();
        assert_eq!(face.singular_factors(f64::INFINITY, &options).unwrap(), None);
        let found = face.second_look(&[], &options).unwrap().unwrap();
        assert!(found.iter().any(|own| own.to_string() == "a - 3"), "{found:?}");
    }
}
