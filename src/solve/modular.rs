//! The roots whose coordinates lie in a finite field.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::blocks::{Combination, blocks, choices};
use super::check::residues::check_points;
use super::deflation::{Powers, isolated_powers};
use super::field_points::{PointSearch, digits};
use super::in_the_extension::{self, FieldRoots};
use super::{locus_of, names, own_unknowns, splitting, with_relations};
use crate::algebra::{Integer, Numbers, Polynomial};
use crate::error::{Error, Result};
use crate::field::with_prime_field;
use crate::quotient::product_of_multiplicities;
use crate::run::{Options, Route, race};
use crate::split::Locus;
use crate::system::{Dimension, Equations, Note};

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
    /// That of all solutions over the algebraic closure.
    pub dimension: Dimension,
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
    if equations.residues.is_some() {
        return Err(Error::invalid("a ring is no field; `solve_residues` finds the roots in it"));
    }
    locus_of(&with_relations(equations)?)?;
    let prime = equations.modulus().ok_or_else(|| Error::invalid("roots in a prime field need a modulus"))?;
    let found = match blocks(equations, options)? {
        Some(blocks) => {
            in_blocks(names(equations, &own_unknowns(equations)), &blocks, prime, scope, options)?
        }
        None => in_one_block(equations, prime, scope, options)?,
    };
    check_points(equations, &found, options)?;
    Ok(found)
}

fn too_many_roots() -> Error {
    Error::too_large("the number of roots is beyond 64 bits")
}

/// The generator of an extension is one more unknown, so that the problem splits like any other.
fn over_the_prime_field(
    locus: &Locus,
    numbers: &Numbers,
    prime: &Integer,
    options: &Options,
) -> Result<FieldRoots> {
    let extension = numbers.extension();
    let (powers, dimension) = match extension {
        None => isolated_powers(locus, options)?,
        Some(_) => {
            let found = splitting::isolated_roots(locus, options)?;
            (found.components.into_iter().map(Powers::whole).collect(), found.dimension)
        }
    };
    let mut points = Vec::new();
    with_prime_field!(prime, options.chosen_kernel()?, field => {
        let search = PointSearch { field, extension, locus };
        for own in &powers {
            points.extend(search.among(own, options)?.into_iter().map(|point| (point, own.component.multiplicity)));
        }
    });
    let with_conjugates = powers.iter().fold(Integer::default(), |sum, own| sum + own.count());
    Ok(FieldRoots { points, count: with_conjugates.div_floor(&numbers.degree().into()), dimension })
}

/// In an extension, its own arithmetic is faster unless the problem splits.
fn isolated_roots(
    locus: &Locus,
    numbers: &Numbers,
    prime: &Integer,
    options: &Options,
) -> Result<FieldRoots> {
    if numbers.extension().is_none() {
        return over_the_prime_field(locus, numbers, prime, options);
    }
    let problem = Arc::new((locus.clone(), numbers.clone(), prime.clone()));
    let shared = problem.clone();
    let routes: [Route<FieldRoots>; 2] = [
        Arc::new(move |options| {
            let (locus, numbers, _) = &*shared;
            in_the_extension::isolated_roots(locus, numbers, options)
        }),
        Arc::new(move |options| {
            let (locus, numbers, prime) = &*problem;
            over_the_prime_field(locus, numbers, prime, options).map(Some)
        }),
    ];
    Ok(race(&routes, options)?.expect("the prime field always applies"))
}

fn in_one_block(
    equations: &Equations,
    prime: &Integer,
    scope: Scope,
    options: &Options,
) -> Result<ModularSolutions> {
    let locus = locus_of(&with_relations(equations)?)?;
    let extension = equations.numbers.extension();
    let FieldRoots { points, count, dimension } = isolated_roots(&locus, &equations.numbers, prime, options)?;

    let mut multiplicities = BTreeMap::new();
    if scope == Scope::All && dimension.is_positive() {
        let all = with_prime_field!(prime, options.chosen_kernel()?, field => {
            PointSearch { field, extension, locus: &locus }.all_points(options)?
        });
        multiplicities.extend(all.into_iter().map(|point| (point, None)));
    }
    multiplicities.extend(points.into_iter().map(|(point, multiplicity)| (point, Some(multiplicity))));

    Ok(ModularSolutions {
        variables: names(equations, &own_unknowns(equations)),
        modulus: prime.clone(),
        extension: extension.cloned(),
        roots: multiplicities
            .into_iter()
            .map(|(point, multiplicity)| ModularRoot { point, multiplicity })
            .collect(),
        count: count.to_u64().ok_or_else(too_many_roots)?,
        positive_dimensional: dimension.is_positive(),
        dimension,
    })
}

fn in_blocks(
    variables: Vec<String>,
    blocks: &[Equations],
    prime: &Integer,
    scope: Scope,
    options: &Options,
) -> Result<ModularSolutions> {
    let mut parts: Vec<ModularSolutions> = Vec::new();
    for block in blocks {
        let part = in_one_block(block, prime, scope, options)?;
        if part.dimension == Dimension::Empty {
            return Ok(ModularSolutions { variables, ..part });
        }
        parts.push(part);
    }

    let combination = Combination::new(&variables, parts.iter().map(|part| &part.variables[..]));
    let mut roots = Vec::new();
    for choice in choices(&parts.iter().map(|part| &part.roots[..]).collect_vec(), options)? {
        let point = combination.point(&choice.iter().map(|root| &root.point[..]).collect_vec());
        let multiplicities: Option<Vec<u64>> = choice.iter().map(|root| root.multiplicity).collect();
        let multiplicity = multiplicities.map(|own| own.into_iter().try_fold(1, product_of_multiplicities));
        roots.push(ModularRoot { point, multiplicity: multiplicity.transpose()? });
    }
    roots.sort_by(|a, b| a.point.cmp(&b.point));

    let count = parts.iter().fold(Integer::from(1), |count, part| count * Integer::from(part.count));
    let dimension =
        parts.iter().map(|part| part.dimension).fold(Dimension::Exactly(0), Dimension::of_product);
    Ok(ModularSolutions {
        variables,
        modulus: prime.clone(),
        extension: blocks[0].numbers.extension().cloned(),
        roots,
        count: count.to_u64().ok_or_else(too_many_roots)?,
        positive_dimensional: dimension.is_positive(),
        dimension,
    })
}
