//! The isolated roots as algebraic numbers, in classes of conjugates.

use std::sync::Arc;

use itertools::Itertools;

use super::check::residues::check_classes;
use super::class::{Classes, RootClass};
use super::roots::Representation;
use super::splitting::isolated_roots;
use super::{hidden_numbers, locus_of, names, unknowns_and_parameters, with_relations};
use crate::algebra::factors::Degrees;
use crate::algebra::{Integer, Polynomial, Rational, Ring, factors};
use crate::error::Result;
use crate::field::{PrimeField, with_prime_field};
use crate::quotient::{Class, Component, rational};
use crate::run::{Budget, Options};
use crate::system::{Dimension, Equations, Note};

/// All isolated roots of a system, exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactSolutions {
    /// The names of the coordinates.
    pub variables: Vec<String>,
    /// The names of the other symbols. The roots are those for general values of them.
    pub parameters: Vec<String>,
    /// A name that none of these has.
    pub generator: String,
    /// By ascending degree; single roots in lexicographic order.
    pub classes: Vec<RootClass>,
    /// Whether there are also infinitely many other roots.
    pub positive_dimensional: bool,
    /// That of all solutions.
    pub dimension: Dimension,
}

impl ExactSolutions {
    /// A remark, unless these are all the roots.
    pub fn note(&self) -> Option<Note> {
        self.positive_dimensional.then_some(Note::PositiveDimensional)
    }
}

/// The isolated roots of any number of equations, over the algebraic closure of the rationals or of a
/// prime field. Symbols that are not declared as unknowns are parameters with general values.
///
/// An angle has its sine and its cosine as coordinates. Radicals are further ones, and take all their values: see
/// [`Equations::notes_on`]. So does the generator of an `extension:` of the rationals.
///
/// ```
/// use rescomplex::{Options, solve_exact};
/// let found = solve_exact(&"(2*x - 1)*(x^2 - 2)\n y = x^3".parse()?, &Options::default())?;
/// assert_eq!(found.classes[0].coordinates()[1].to_string(), "1/8");
/// assert_eq!(found.classes[1].minimal.to_string(), "t^2 - 2");
/// assert_eq!(found.classes[1].coordinates()[1].to_string(), "2*t");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// If the job is over a limit or is cancelled, or if the roots are inseparable over the parameters.
pub fn solve_exact(equations: &Equations, options: &Options) -> Result<ExactSolutions> {
    let equations = &*super::for_exact_roots(equations, options)?;
    let plain = with_relations(equations)?;
    let mut found = over_the_prime_field(&plain, options)?;
    let numbers = &hidden_numbers(equations);
    if !numbers.is_empty() {
        found = super::over_numbers::restricted(found, numbers, options)?;
    }
    check_classes(&plain, numbers, &found.variables, &found.classes, options)?;
    Ok(found)
}

fn over_the_prime_field(equations: &Equations, options: &Options) -> Result<ExactSolutions> {
    let generator = unused_name(equations.symbols());
    let (unknowns, parameters) = unknowns_and_parameters(equations);
    let Classes { classes, dimension } = if parameters.is_empty() {
        without_parameters(equations, &generator, options)?
    } else {
        super::parameters::classes(equations, &generator, options)?
    };
    let [variables, parameters] = [unknowns, parameters].map(|symbols| names(equations, &symbols));
    let positive_dimensional = dimension.is_positive();
    Ok(ExactSolutions { variables, parameters, generator, classes, positive_dimensional, dimension })
}

fn without_parameters(equations: &Equations, generator: &str, options: &Options) -> Result<Classes> {
    let found = isolated_roots(&locus_of(equations)?, options)?;
    let ring = Ring::new(vec![generator.into()], equations.modulus().cloned());
    let mut classes = match equations.modulus() {
        None => rational_classes(&found.components, &ring, options)?,
        Some(prime) => with_prime_field!(prime, options.chosen_kernel()?, field => {
            modular_classes(field, &found.components, &ring, options)?
        }),
    };
    classes.sort_by_cached_key(|class| {
        let coefficients = |polynomial: &Polynomial| {
            let scale = class.denominator.leading_coefficient();
            polynomial.dense_coefficients().into_iter().map(|c| Rational::new(c, scale.clone())).collect_vec()
        };
        let point = class.numerators.iter().map(coefficients).collect_vec();
        (class.degree(), point, class.minimal.dense_coefficients())
    });
    Ok(Classes { classes, dimension: found.dimension })
}

pub(super) fn unused_name(symbols: &[String]) -> String {
    let mut names =
        ["t", "s", "w"].map(String::from).into_iter().chain((0..).map(|index| format!("t_{index}")));
    names.find(|name| !symbols.contains(name)).unwrap_or_default()
}

fn published(class: &Class<Integer>, real_count: Option<u64>, ring: &Arc<Ring>) -> RootClass {
    let polynomial = |coefficients: &Vec<Integer>| Polynomial::from_dense(ring, coefficients);
    RootClass {
        minimal: polynomial(&class.minimal),
        denominator: polynomial(&class.denominator),
        numerators: class.numerators.iter().map(polynomial).collect(),
        multiplicity: class.multiplicity,
        real_count,
    }
}

fn rational_classes(
    components: &[Component<Integer>],
    ring: &Arc<Ring>,
    options: &Options,
) -> Result<Vec<RootClass>> {
    let mut classes = Vec::new();
    for component in components {
        for class in rational::conjugacy_classes(component, options)? {
            let points =
                Representation { polynomial: &class.minimal, numerators: &[], seed: 0 }.points(0, options)?;
            let real_count = points.iter().filter(|point| point.is_real).count() as u64;
            classes.push(published(&class, Some(real_count), ring));
        }
    }
    Ok(classes)
}

fn modular_classes<F: PrimeField>(
    field: &F,
    components: &[Component<Integer>],
    ring: &Arc<Ring>,
    options: &Options,
) -> Result<Vec<RootClass>> {
    let mut classes = Vec::new();
    for component in components {
        let in_the_field = component.map(|residue| field.integer(residue));
        for factor in factors::modulo(&field.modulus(), &component.polynomial, Degrees::All) {
            let factor = factor.iter().map(|coefficient| field.integer(coefficient)).collect_vec();
            let class = Class::within(field, &in_the_field, &factor, Budget::new(options))?;
            let Class { multiplicity, minimal, denominator, numerators } = class.expect("it is square-free");
            let numerators = numerators.iter().map(|numerator| field.residues(numerator)).collect();
            let minimal = field.residues(&minimal);
            let denominator = field.residues(&denominator);
            classes.push(published(&Class { multiplicity, minimal, denominator, numerators }, None, ring));
        }
    }
    Ok(classes)
}
