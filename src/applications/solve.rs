//! The isolated roots of n polynomials in n unknowns, certified.

use itertools::Itertools;

use super::Decimal;
use super::groebner::Staircase;
use super::representation::Representation;
use crate::algebra::{Polynomial, Prime, Ring};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::system::{Equations, Note, counted};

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
    /// Whether there are also infinitely many other roots; `None` if that could not be decided.
    pub positive_dimensional: Option<bool>,
}

impl Solutions {
    /// A remark, unless these are known to be all the roots.
    pub fn note(&self) -> Option<Note> {
        self.positive_dimensional.map_or(Some(Note::PerhapsPositiveDimensional), |infinite| {
            infinite.then_some(Note::PositiveDimensional)
        })
    }
}

/// The isolated complex roots of n equations in n unknowns, to so many significant digits.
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
/// If there is a parameter or a modulus, the equations are not as many as the unknowns, or the job
/// is over a limit or is cancelled.
pub fn solve(equations: &Equations, digits: u32, options: &Options) -> Result<Solutions> {
    let (n, names) = (equations.symbols().len(), equations.symbols());
    let order = equations.unknowns.clone().unwrap_or_else(|| (0..n).collect());
    if let Some(parameter) = (0..n).find(|symbol| !order.contains(symbol)) {
        return Err(Error::invalid(format!(
            "`{}` is a parameter, but roots are found only for numbers",
            names[parameter]
        )));
    }
    if equations.ring.modulus().is_some() {
        return Err(Error::invalid("roots are complex numbers, so there can be no modulus"));
    }
    if equations.differences.len() != n {
        let found = equations.differences.len();
        return Err(Error::invalid(format!(
            "solving for {} ({}) needs as many equations, found {found}",
            counted(n, "unknown"),
            names.join(", ")
        )));
    }
    let (mut roots, mut random) = (Vec::new(), fastrand::Rng::with_seed(options.seed));
    let representation = (0..40).find_map(|attempt| {
        Representation::new(equations, 4 << (attempt / 2), &mut random, options).transpose()
    });
    let representation = representation
        .unwrap_or_else(|| Err(Error::Unable("find a linear form that separates the roots".into())))?;
    let mut positive_dimensional =
        if representation.is_perturbed { is_infinite(equations, &mut random, options)? } else { Some(false) };
    let denominator = equations.denominator();
    for orbit in representation.orbits()? {
        if orbit.annuls(&denominator) {
            continue;
        }
        match if positive_dimensional == Some(false) {
            Some(true)
        } else {
            orbit.is_isolated(equations, &mut random, options)?
        } {
            Some(false) => positive_dimensional = Some(true),
            verdict => {
                positive_dimensional = verdict.and(positive_dimensional);
                roots.extend(orbit.roots(&order, digits.max(1), options)?);
            }
        }
    }
    let key = |root: &Root| (!root.is_real, root.point.iter().flatten().map(Decimal::to_f64).collect_vec());
    let roots = roots
        .into_iter()
        .map(|root| (key(&root), root))
        .sorted_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal))
        .map(|(_, root)| root)
        .collect();
    Ok(Solutions {
        variables: order.iter().map(|&index| names[index].clone()).collect(),
        roots,
        positive_dimensional,
    })
}

/// Whether there are infinitely many roots, modulo a random prime.
fn is_infinite(equations: &Equations, random: &mut fastrand::Rng, options: &Options) -> Result<Option<bool>> {
    let prime = Prime::random(62, random);
    let ring = Ring::new(equations.ring.with_more(1).variables().to_vec(), Some(prime.get().into()));
    let inverse = Polynomial::variable(&ring, equations.symbols().len());
    let mut ideal = equations.numerators().iter().map(|polynomial| polynomial.moved_to(&ring)).collect_vec();
    ideal.push(equations.denominator().moved_to(&ring).mul(&inverse).sub(&Polynomial::constant(&ring, 1)));
    Ok(Staircase::new(&ideal, prime, options)?.map(|staircase| !staircase.is_finite()))
}
