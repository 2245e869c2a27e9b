//! The isolated complex roots, as certified decimals.

use itertools::Itertools;

use super::principal::Principal;
use super::{Decimal, Problem, with_relations};
use crate::algebra::{Dyadic, Integer};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::quotient::{Component, rational};
use crate::roots::{Point, Representation};
use crate::system::{Equations, Note};
use crate::threads;

/// An isolated root.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The real and the imaginary part of each coordinate. The error is below one unit of the last
    /// digit asked for, of the larger part.
    pub point: Vec<[Decimal; 2]>,
    /// Whether all coordinates are real, exactly.
    pub is_real: bool,
    /// The multiplicity.
    pub multiplicity: u64,
}

/// All isolated roots of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The real roots first, and otherwise in lexicographic order.
    pub roots: Vec<Root>,
    /// Whether there are also infinitely many other roots. It is always decided, and so never `None`.
    pub positive_dimensional: Option<bool>,
}

impl Solutions {
    /// A remark, unless these are known to be all the roots.
    pub fn note(&self) -> Option<Note> {
        match self.positive_dimensional {
            Some(false) => None,
            Some(true) => Some(Note::PositiveDimensional),
            None => Some(Note::PerhapsPositiveDimensional),
        }
    }
}

/// The isolated complex roots of any number of equations, to so many significant digits.
///
/// Radicals have their principal values, and an angle has its real part in (−π, π]. The generator of an extension is
/// one more coordinate.
///
/// ```
/// use rescomplex::{Options, solve};
/// let found = solve(&"x^2 + y^2 = 2\n x + y = 2".parse()?, 15, &Options::default())?;
/// assert_eq!((found.roots.len(), found.roots[0].multiplicity), (1, 2));
/// assert_eq!(found.roots[0].point[0][0].to_string(), "1");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If there is a parameter or a modulus, or the job is over a limit or is cancelled.
pub fn solve(equations: &Equations, digits: u32, options: &Options) -> Result<Solutions> {
    let mut plain = with_relations(equations)?;
    let principal = Principal::new(equations, &mut plain);
    let Problem { ideal, coordinates, names } = Problem::new(&plain)?;
    if equations.modulus().is_some() {
        return Err(Error::invalid(
            "complex roots have no modulus; `solve_modular` finds those in the field",
        ));
    }
    let found = rational::isolated_roots(&ideal, coordinates, options)?;
    let mut roots = Vec::new();
    for component in &found.components {
        roots.extend(match &principal {
            Some(principal) => principal.roots_of(component, digits.max(1), options)?,
            None => roots_of(component, digits.max(1), options)?,
        });
    }
    let variables = principal.map_or(names, Principal::into_names);
    Ok(Solutions { variables, roots: in_order(roots), positive_dimensional: Some(found.is_infinite) })
}

fn roots_of(component: &Component<Integer>, digits: u32, options: &Options) -> Result<Vec<Root>> {
    let Component { multiplicity, polynomial, numerators } = component;
    let representation = Representation { polynomial, numerators, seed: options.seed ^ component.hash() };
    let points = representation.points(Decimal::bits_for(digits), options)?;

    let with_conjugate = |Point { is_real, coordinates }: &Point| {
        let root = |coordinates: &[Dyadic]| Root {
            point: coordinates.iter().map(|coordinate| Decimal::parts_of(coordinate, digits)).collect(),
            is_real: *is_real,
            multiplicity: *multiplicity,
        };
        let mut roots = vec![root(coordinates)];
        if !is_real {
            roots.push(root(&coordinates.iter().map(Dyadic::conjugate).collect_vec()));
        }
        roots
    };
    Ok(threads::map_shared(&points, with_conjugate).concat())
}

/// The real roots first, and otherwise by their doubles. Further digits only break ties.
fn in_order(roots: Vec<Root>) -> Vec<Root> {
    let roughly = |root: &Root| {
        let parts = root.point.iter().flatten().map(Decimal::to_f64).collect_vec();
        (!root.is_real, parts)
    };
    let exactly = |root: &Root| {
        let parts = root.point.iter().flatten().map(Decimal::to_rational).collect_vec();
        (parts, root.multiplicity)
    };
    let mut keyed = threads::map_shared(roots, |root| (roughly(&root), root));
    keyed.sort_by(|(a_key, a), (b_key, b)| match a_key.partial_cmp(b_key) {
        Some(order) if order.is_ne() => order,
        _ => exactly(a).cmp(&exactly(b)),
    });
    keyed.into_iter().map(|(_, root)| root).collect()
}
