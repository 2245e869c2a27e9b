//! The isolated complex roots, as certified decimals.

use itertools::Itertools;

use super::check::decimals::DecimalCheck;
use super::isolated::isolated_roots;
use super::principal::{Principal, PrincipalPoint};
use super::roots::{Point, Representation};
use super::{Decimal, Problem, names, radicals, with_relations};
use crate::algebra::{Dyadic, Integer};
use crate::error::{Error, Result};
use crate::quotient::Component;
use crate::run::{Options, threads};
use crate::system::{Equations, Note};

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
    /// The significant digits of each coordinate. Zeros at their end are not written.
    pub(crate) digits: u32,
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
    let digits = digits.max(1);
    let mut plain = with_relations(equations)?;
    let principal = Principal::new(equations, &mut plain);
    let names = Problem::unknowns(&plain).map(|unknowns| names(&plain, &unknowns))?;
    if equations.modulus().is_some() {
        return Err(Error::invalid(
            "complex roots have no modulus; `solve_modular` finds those in the field",
        ));
    }
    let variables = principal.as_ref().map_or(names, |principal| principal.names().to_vec());
    let check = DecimalCheck::new(equations, &variables, digits);

    let mut roots = Vec::new();
    let is_infinite = if let Some(principal) = &principal {
        let found =
            radicals::principal_roots(equations, &plain, principal, Decimal::bits_for(digits), options)?;
        let checked = |point: &PrincipalPoint| {
            let root = point.rounded(digits);
            check.check(&root).map(|()| root)
        };
        roots = threads::try_map_shared(&found.points, checked)?;
        found.is_infinite
    } else {
        let found = isolated_roots(&plain, options)?;
        for component in &found.components {
            roots.extend(roots_of(component, digits, &check, options)?);
        }
        found.is_infinite
    };
    Ok(Solutions { variables, roots: in_order(roots), positive_dimensional: Some(is_infinite), digits })
}

fn roots_of(
    component: &Component<Integer>,
    digits: u32,
    check: &DecimalCheck<'_>,
    options: &Options,
) -> Result<Vec<Root>> {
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
        // The coefficients are real, so the conjugate needs no check of its own.
        check.check(&roots[0])?;
        if !is_real {
            roots.push(root(&coordinates.iter().map(Dyadic::conjugate).collect_vec()));
        }
        Ok(roots)
    };
    Ok(threads::try_map_shared(&points, with_conjugate)?.concat())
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
