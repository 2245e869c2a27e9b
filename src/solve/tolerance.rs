//! The points at which equations with rounded or measured data nearly hold.
//!
//! Surplus equations then have no root. But random combinations of them, as many as the unknowns, have one next to each
//! point that is sought. Those roots are [fitted](super::fitting) to all equations, and kept if they are within the
//! tolerance.

use itertools::Itertools;

use super::approximation::Values;
use super::complex::{check_field, in_order, variables_of};
use super::fitting::{Fit, Fitting};
use super::method::{Method, Question, Solved};
use super::points::{PointSource, Sources, exact_sources, with_enough_bits};
use super::principal::Principal;
use super::roots::{Coordinate, Point};
use super::{Decimal, Root, Solutions, Tally, locus_of, with_relations};
use crate::algebra::{Dyadic, Numbers, Polynomial};
use crate::error::{Error, Result};
use crate::run::{Options, threads};
use crate::split::Locus;
use crate::system::{Dimension, Equations};

/// A fit in doubles has so many digits, unless it is ill-conditioned.
const DIGITS_OF_A_FIT: u32 = 12;

const DIGITS_OF_A_RESIDUAL: u32 = 2;

/// Constants are rounded to these bits, and the roots are found to them. That is more than a double has.
const BITS: u64 = 64;

/// Below this, the rounding errors of doubles would decide.
const LEAST_TOLERANCE: f64 = 1e-14;

/// The table of monomials holds all divisors, and doubles could not hold the powers anyway.
const LARGEST_DEGREE: u64 = 300;

/// The points at which each equation is at most the `tolerance` times the sum of the sizes of its terms, for data that are
/// rounded or measured.
///
/// Of each patch of such points, the one of least squares is given, with its [residual](Root::residual) and at most 12
/// digits. It is found in floating point, so neither its digits nor the completeness of the list are proved.
///
/// ```
/// use rescomplex::{Method, Options, solve_within};
/// let equations = "x^2 + y^2 = 25.001\n x + y = 7\n x - y = 1".parse()?;
/// let found = solve_within(&equations, 1e-3, Method::Auto, 3, &Options::default())?;
/// assert_eq!((found.roots.len(), found.roots[0].point[0][0].to_f64()), (1, 4.0));
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// As those of [`solve`](crate::solve()), and unless the tolerance is at least 10^−14 and below 1.
pub fn solve_within(
    equations: &Equations,
    tolerance: f64,
    method: Method,
    digits: u32,
    options: &Options,
) -> Result<Solutions> {
    if !(LEAST_TOLERANCE..1.0).contains(&tolerance) {
        return Err(Error::invalid(format!(
            "a tolerance is a relative error from {LEAST_TOLERANCE:e} to below 1, found {tolerance:?}"
        )));
    }
    let variables = variables_of(equations)?;
    check_field(equations)?;
    let mut plain = with_relations(equations)?;
    let principal = Principal::new(equations, &mut plain, &equations.numbers);
    let (locus, first_relation) = numerical(&plain, equations.differences.len())?;

    let square = locus.squared_up_before(first_relation, &mut locus.randomness(options));
    let Sources { sets, dimension, missing } = roots_of(square, method, options)?;
    let fitting = Fitting::new(&locus, first_relation, tolerance);
    let digits = digits.clamp(1, DIGITS_OF_A_FIT);
    let mut roots = Vec::new();
    let mut tally = Tally::default();
    for (fit, multiplicity) in distinct_fits(&sets, &fitting, options)? {
        let [residual, _] =
            Decimal::parts_of(&Dyadic::of_scaled(fit.residual.into(), 0), DIGITS_OF_A_RESIDUAL);
        // The combinations may have a higher multiplicity than the equations.
        let multiplicity = if locus.is_square() { multiplicity } else { 1 };
        let source = Fitted { coordinates: fitting.coordinates(&fit), multiplicity };
        for point in principal.points_of(&source, Decimal::bits_for(digits), options)? {
            tally.roots += 1;
            tally.real += u64::from(point.is_real());
            let with_the_residual = |root: Root| Root { residual: Some(residual.clone()), ..root };
            roots.extend(principal.rounded(&point, digits).into_iter().map(with_the_residual));
        }
    }

    let dimension =
        if tally.roots == 0 && dimension == Dimension::Exactly(0) { Dimension::Empty } else { dimension };
    let found = Solutions::new(equations, variables, in_order(roots), dimension, tally, digits);
    Ok(Solutions { is_complete: false, missing, ..found })
}

/// The equations with rounded constants, in the ring of their unknowns, and the index of the first that is a relation.
/// The first so many of `plain` are `measured`.
fn numerical(plain: &Equations, measured: usize) -> Result<(Locus, usize)> {
    let exact = locus_of(plain)?;
    let values = Values::new(&Numbers::default(), &plain.constants);
    let mut locus = values.rounded(&exact, BITS as i64);
    locus.excluded =
        values.rounded(&Locus { polynomials: exact.excluded.clone(), ..exact }, BITS as i64).polynomials;
    if locus.polynomials.iter().chain(&locus.excluded).any(|own| own.total_degree() > LARGEST_DEGREE) {
        return Err(Error::too_large(format!("a tolerance takes equations up to degree {LARGEST_DEGREE}")));
    }
    let first_relation = locus.polynomials[..measured].iter().filter(|own| !own.is_zero()).count();
    locus.polynomials.retain(|own| !own.is_zero());
    Ok((locus, first_relation))
}

fn roots_of(square: Locus, method: Method, options: &Options) -> Result<Sources> {
    let equations = square.to_equations();
    let question = Question { locus: square, numbers: &Numbers::default(), constants: &[], bits: BITS };
    question.solve(method, move |options| exact_sources(&equations, options), options).map(Solved::either)
}

/// Each with the multiplicity of a root from which it was reached.
fn distinct_fits(
    sets: &[Box<dyn PointSource>],
    fitting: &Fitting,
    options: &Options,
) -> Result<Vec<(Fit, u64)>> {
    let mut fits = Vec::new();
    for source in sets {
        let starts = with_enough_bits(BITS, |bits| source.upper_points(bits, options))?;
        let fit = |start: Point| options.check_cancelled().map(|()| fitting.fit(&start.coordinates));
        let found = threads::try_map_shared(starts, fit)?.into_iter().flatten();
        fits.extend(found.map(|own| (own, source.multiplicity())));
    }
    fits.sort_by(|(left, _), (right, _)| left.shift.total_cmp(&right.shift));

    let mut distinct: Vec<(Fit, u64)> = Vec::new();
    for (fit, multiplicity) in fits {
        options.check_cancelled()?;
        for own in [fit.conjugate(), fit] {
            if !distinct.iter().any(|(known, _)| known.agrees_with(&own)) {
                distinct.push((own, multiplicity));
            }
        }
    }
    Ok(distinct)
}

/// One fit, which is taken as it stands.
struct Fitted {
    coordinates: Vec<Dyadic>,
    multiplicity: u64,
}

impl PointSource for Fitted {
    fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    fn upper_points(&self, _: u64, _: &Options) -> Result<Option<Vec<Point>>> {
        let is_real = self.coordinates.iter().all(|own| own.imaginary.is_zero());
        Ok(Some(vec![Point { is_real, coordinates: self.coordinates.clone() }]))
    }

    fn decided_points(&self, _: u64, _: &Options) -> Result<Option<Vec<Vec<Coordinate>>>> {
        let decided =
            |value: &Dyadic| Coordinate { value: value.clone(), is_real: value.imaginary.is_zero() };
        Ok(Some(vec![self.coordinates.iter().map(decided).collect_vec()]))
    }

    /// It is asked only if the value cannot be told from 0.
    fn zero_count(&self, _: &Polynomial, _: &Options) -> Result<usize> {
        Ok(1)
    }
}
