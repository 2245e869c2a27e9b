//! The roots whose coordinates lie in a finite field.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;

use super::check::residues::check_points;
use super::{Problem, with_relations};
use crate::algebra::factors::Degrees;
use crate::algebra::{Integer, Polynomial, factors};
use crate::error::{Error, Limit, Result};
use crate::field::{PrimeField, with_prime_field};
use crate::groebner::{Groebner, Ideal};
use crate::quotient::{Class, Component, Roots, finite};
use crate::run::{Budget, Options, threads};
use crate::system::{Equations, Note};

/// A root in a finite field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModularRoot {
    /// The coordinates, in `0..p`. In an extension, the element Σ c_i·g^i is the integer Σ c_i·p^i: see
    /// [`ModularSolutions::element`].
    pub point: Vec<Integer>,
    /// `None` if the root lies on a curve or a surface.
    pub multiplicity: Option<u64>,
}

/// The roots of a system in a finite field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModularSolutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The prime.
    pub modulus: Integer,
    /// The minimal polynomial of the generator, unless the field is the prime field.
    pub extension: Option<Polynomial>,
    /// In lexicographic order.
    pub roots: Vec<ModularRoot>,
    /// The number of distinct isolated roots over the algebraic closure.
    pub count: u64,
    /// Whether the roots over the algebraic closure are infinitely many.
    pub positive_dimensional: bool,
}

/// From the lowest up.
fn digits(number: &Integer, base: &Integer) -> Vec<Integer> {
    let quotients = std::iter::successors(Some(number.clone()), |rest| Some(rest.div_floor(base)));
    quotients.take_while(|rest| !rest.is_zero()).map(|rest| rest.modulo(base)).collect()
}

fn from_digits(digits: &[Integer], base: &Integer) -> Integer {
    digits.iter().rev().fold(Integer::default(), |sum, digit| sum * base + digit)
}

impl ModularSolutions {
    /// The coefficients of a coordinate in the powers of the generator.
    pub(crate) fn digits(&self, coordinate: &Integer) -> Vec<Integer> {
        digits(coordinate, &self.modulus)
    }

    /// A coordinate as text: a residue, or a polynomial in the generator.
    pub fn element(&self, coordinate: &Integer) -> String {
        match &self.extension {
            Some(minimal) => Polynomial::from_dense(minimal.ring(), &self.digits(coordinate)).to_string(),
            None => coordinate.to_string(),
        }
    }

    /// A remark, if there are isolated roots outside the field.
    pub fn note(&self) -> Option<Note> {
        let inside = self.roots.iter().filter(|root| root.multiplicity.is_some()).count() as u64;
        (inside < self.count).then(|| Note::RootsInExtensions(self.count - inside))
    }
}

/// Which points are wanted.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Isolated,
    All,
}

/// The isolated roots of equations modulo a prime whose coordinates lie in that field.
///
/// ```
/// use rescomplex::{Options, solve_modular};
/// let found = solve_modular(&"modulus: 7\n x^3 = x^2 + 4*x - 4\n y^2 = x".parse()?, &Options::default())?;
/// assert_eq!((found.roots.len(), found.count), (4, 6));
/// assert_eq!(found.roots[3].point, [2.into(), 4.into()]);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is a parameter or no modulus, or the job is over a limit or is cancelled.
pub fn solve_modular(equations: &Equations, options: &Options) -> Result<ModularSolutions> {
    solve_within(equations, Scope::Isolated, options)
}

/// As [`solve_modular`], with the points of the field on curves and surfaces too.
///
/// ```
/// use rescomplex::{Options, solve_modular_all};
/// let circle = solve_modular_all(&"modulus: 7\n x^2 + y^2 = 1".parse()?, &Options::default())?;
/// assert_eq!(circle.roots.len(), 8);
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// The same. [`Limits::points`](crate::Limits::points) bounds the search.
pub fn solve_modular_all(equations: &Equations, options: &Options) -> Result<ModularSolutions> {
    solve_within(equations, Scope::All, options)
}

fn solve_within(equations: &Equations, scope: Scope, options: &Options) -> Result<ModularSolutions> {
    let problem = Problem::new(&with_relations(equations)?)?;
    let prime = equations.modulus().ok_or_else(|| Error::invalid("roots in a prime field need a modulus"))?;
    let found = with_prime_field!(prime, options.chosen_kernel()?, field => {
        PointSearch { field, extension: equations.numbers.extension(), problem: &problem }.solve(scope, options)?
    });
    check_points(equations, &found, options)?;
    Ok(found)
}

/// The generator of an extension is the last coordinate of the problem, so each root comes once for each conjugate.
struct PointSearch<'a, F> {
    field: &'a F,
    extension: Option<&'a Polynomial>,
    problem: &'a Problem,
}

/// The choices follow the input and not the seed, since exact roots show them.
pub(super) fn isolated_roots<F: PrimeField>(
    field: &F,
    problem: &Problem,
    options: &Options,
) -> Result<Roots<F::Element>> {
    let mut random = fastrand::Rng::with_seed(problem.ideal.fingerprint() as u64);
    let ideal = problem.ideal.over(field);
    let groebner = Groebner::new(field, &ideal, Budget::new(options))?;
    let coordinates = problem.coordinates.clone();
    finite::isolated_roots(field, &ideal, groebner, coordinates, &mut random, Budget::new(options))
}

/// Some coordinates, each with a value.
type Assignment = Vec<(usize, u64)>;

/// What is left of the system once some coordinates have values.
enum Fibre {
    Points(Vec<Vec<Integer>>),
    /// It has infinitely many roots, so each value of this coordinate is tried next.
    Branches(usize),
}

impl<F: PrimeField> PointSearch<'_, F> {
    /// That of the field over the prime field.
    fn degree(&self) -> u64 {
        self.extension.map_or(1, |minimal| minimal.degrees()[0])
    }

    /// The variables that are the user's unknowns.
    fn coordinates(&self) -> Range<usize> {
        let Range { start, end } = self.problem.coordinates;
        start..end - usize::from(self.extension.is_some())
    }

    fn solve(&self, scope: Scope, options: &Options) -> Result<ModularSolutions> {
        let found = isolated_roots(self.field, self.problem, options)?;
        let mut multiplicities = BTreeMap::new();
        if scope == Scope::All && found.is_infinite {
            for point in self.all_points(options)? {
                multiplicities.insert(point, None);
            }
        }
        for component in &found.components {
            for point in self.points_of(component, Budget::new(options))? {
                multiplicities.insert(point, Some(component.multiplicity));
            }
        }

        let roots =
            multiplicities.into_iter().map(|(point, multiplicity)| ModularRoot { point, multiplicity });
        let with_conjugates: u64 = found.components.iter().map(|component| component.degree() as u64).sum();
        Ok(ModularSolutions {
            variables: self.problem.names[..self.coordinates().len()].to_vec(),
            modulus: self.field.modulus(),
            extension: self.extension.cloned(),
            roots: roots.collect(),
            count: with_conjugates / self.degree(),
            positive_dimensional: found.is_infinite,
        })
    }

    /// The roots of a component that lie in the field.
    fn points_of(&self, component: &Component<F::Element>, budget: Budget<'_>) -> Result<Vec<Vec<Integer>>> {
        let field = self.field;
        let prime = field.modulus();
        let polynomial = field.residues(&component.polynomial);
        if self.extension.is_none() {
            let point = |factor: Vec<Integer>| {
                let root = field.integer(&-&factor[0]);
                field.residues(&component.point_at(field, &root))
            };
            let linear = factors::modulo(&prime, &polynomial, Degrees::Linear);
            return Ok(linear.into_iter().map(point).collect());
        }

        // The conjugates of a point of the field are no more than those of the generator.
        let all = factors::modulo(&prime, &polynomial, Degrees::All);
        let mut points = Vec::new();
        for factor in all.iter().filter(|factor| factor.len() as u64 == self.degree() + 1) {
            let factor = factor.iter().map(|coefficient| field.integer(coefficient)).collect_vec();
            let in_generator = Class::in_powers_of_last(field, component, &factor, budget)?;
            let number = |powers: &Vec<F::Element>| from_digits(&field.residues(powers), &prime);
            points.push(in_generator[..self.coordinates().len()].iter().map(number).collect());
        }
        Ok(points)
    }

    /// Every point of the field on the variety, by giving coordinates each value until finitely many are left.
    fn all_points(&self, options: &Options) -> Result<Vec<Vec<Integer>>> {
        let ideal = self.problem.ideal.over(self.field);
        let size = (self.field.bits() * self.degree() as f64).exp2().min(f64::MAX).round();
        // The many small bases report no progress of their own.
        let silent = options.silent();
        let mut points = Vec::new();
        let mut tried = 0.0;
        let mut level: Vec<Assignment> = vec![Vec::new()];
        while !level.is_empty() {
            let stage = options.stage("listing points", level.len());
            let examine = |assignment: &Assignment| {
                stage.advance(1)?;
                self.fibre(&ideal, assignment, Budget::new(&silent))
            };
            let fibres: Vec<Fibre> = threads::try_map_shared(&level, examine)?;

            let mut branching = Vec::new();
            for (assignment, fibre) in level.into_iter().zip(fibres) {
                match fibre {
                    Fibre::Points(found) => points.extend(found),
                    Fibre::Branches(coordinate) => branching.push((assignment, coordinate)),
                }
            }
            tried += branching.len() as f64 * size;
            options.limits.check(Limit::Points, tried)?;
            let with_each_value = |(assignment, coordinate): (Assignment, usize)| {
                (0..size as u64).map(move |value| [&assignment[..], &[(coordinate, value)]].concat())
            };
            level = branching.into_iter().flat_map(with_each_value).collect();
        }
        Ok(points)
    }

    fn fibre(&self, ideal: &Ideal<F::Element>, assignment: &Assignment, budget: Budget<'_>) -> Result<Fibre> {
        let field = self.field;
        let variables = ideal.variables;
        let power = |variable: usize, exponent: u32| {
            (0..variables).map(|i| if i == variable { exponent } else { 0 }).collect()
        };
        let mut ideal = ideal.clone();
        for &(coordinate, value) in assignment {
            let mut terms = vec![(field.minus_one().clone(), power(coordinate, 1))];
            for (exponent, digit) in (0..).zip(digits(&value.into(), &field.modulus())) {
                terms.push((field.integer(&digit), power(variables - 1, exponent)));
            }
            ideal.generators.push(terms);
        }
        let groebner = Groebner::new(field, &ideal, budget)?;
        let unbounded = groebner.unbounded_variables();
        let unassigned = self.coordinates().filter(|&own| assignment.iter().all(|(other, _)| *other != own));
        if !unbounded.is_empty()
            && let Some(coordinate) = unassigned.max_by_key(|coordinate| unbounded.contains(coordinate))
        {
            return Ok(Fibre::Branches(coordinate));
        }
        let mut random = fastrand::Rng::with_seed(0);
        let coordinates = self.problem.coordinates.clone();
        let found = finite::isolated_roots(field, &ideal, groebner, coordinates, &mut random, budget)?;
        let points: Vec<_> =
            found.components.iter().map(|component| self.points_of(component, budget)).try_collect()?;
        Ok(Fibre::Points(points.concat()))
    }
}
