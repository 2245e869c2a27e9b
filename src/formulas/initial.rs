//! Orders and initial parts of the resultant, and coefficients set to zero: D'Andrea, Jeronimo and
//! Sombra, "The Canny-Emiris conjecture for the sparse resultant", Theorems 3.12 and 3.19.

use crate::algebra::{Factorization, Rational};
use crate::complex::ResultantComplex;
use crate::error::{Error, Result};
use crate::geometry::MixedSubdivision;
use crate::resultant::Product;
use crate::run::Options;
use crate::system::{Family, Lift, System};

/// The terms of least weight of the generic resultant, at the coefficients of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InitialForm {
    /// Their weight: the mixed integral of the lifted polytopes.
    pub order: Rational,
    /// The cells of the subdivision that the weights induce, each as indices into the supports.
    pub cells: Vec<Vec<Vec<usize>>>,
    /// Their sum: the product of the resultants of the cells, with its sign.
    pub initial_part: Factorization,
}

fn order(subdivision: &MixedSubdivision, weights: &Lift) -> Rational {
    let terms = weights.heights().iter().flatten().flatten().zip(subdivision.initial_exponents().concat());
    terms.fold(Rational::default(), |sum, (weight, exponent)| sum + weight * &exponent.into())
}

/// Of each list, the entries that belong to the points of a cell.
fn pick<'a, T: Clone + 'a>(cell: &[Vec<usize>], lists: impl IntoIterator<Item = &'a [T]>) -> Vec<Vec<T>> {
    cell.iter().zip(lists).map(|(indices, list)| indices.iter().map(|&k| list[k].clone()).collect()).collect()
}

/// The order and the initial part of the resultant for one weight on each coefficient. Only the
/// resultants of the cells are expanded.
///
/// ```
/// use rescomplex::{Options, initial_form};
/// let quadrics = "{{{0},{1},{2}}, {{0},{1},{2}}}".parse()?;
/// let form = initial_form(&quadrics, &"0,0,1;0,0,1".parse()?, &Options::default())?;
/// assert_eq!(form.order, 1.into());
/// assert_eq!(form.initial_part.to_string(), "-(c_1*c_5 - c_2*c_4)*(c_2*c_6 - c_3*c_5)");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// Unless there is one number for each point; or if the job is over a limit.
pub fn initial_form(system: &System, weights: &Lift, options: &Options) -> Result<InitialForm> {
    system.check_field()?;
    system.check_supports()?;
    if weights.heights().iter().flatten().any(Option::is_none) {
        return Err(Error::invalid("every coefficient needs a weight; `null` is none"));
    }
    let family = system.family();
    let complex = ResultantComplex::new(family, Some(weights), None, options)?;
    let cells = complex.subdivision().coarse_cells()?;
    let fine = complex.subdivision().lift()?;
    // The sign of a complex is the coefficient of one monomial, and that of the fine lift splits
    // into those of the cells.
    let mut sign = complex.sign();
    let mut factors = Vec::new();
    for cell in &cells {
        let restricted =
            Family::derived(pick(cell, family.supports().iter().map(|support| support.points())));
        let lift = Lift::new(pick(cell, fine.heights().iter().map(Vec::as_slice)));
        sign *= ResultantComplex::new(&restricted, Some(&lift), None, options)?.sign();
        let coefficients = pick(cell, system.coefficients().iter().map(Vec::as_slice));
        factors.push(Product::of(&System::new(restricted, system.ring().clone(), coefficients), options)?);
    }
    let initial_part =
        factors.into_iter().fold(Product::constant(system, sign), Product::times).factor(options)?;
    Ok(InitialForm { order: order(complex.subdivision(), weights), cells, initial_part })
}

/// The resultant of a system with zero coefficients, as the product of the smaller resultants that
/// it splits into; or 0, if a mixed integral shows that every term has a zero coefficient in it.
///
/// # Errors
/// If the job is over a limit.
pub fn product_formula(system: &System, options: &Options) -> Result<Factorization> {
    system.check_field()?;
    if system.zero_polynomial().is_some() {
        return Product::constant(system, 0).factor(options);
    }
    let weights =
        Lift::new(system.family().map(|j, k| Some(i64::from(system.coefficients()[j][k].is_zero()).into())));
    let subdivision = MixedSubdivision::new(system.family(), Some(&weights), options)?;
    if !order(&subdivision, &weights).is_zero() {
        return Product::constant(system, 0).factor(options);
    }
    Ok(initial_form(system, &weights, options)?.initial_part)
}
