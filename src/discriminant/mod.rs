//! Discriminants: [`classical`] ones of forms, A-discriminants by their [`faces`] or [`as_a_form`], and either kind by its symmetries
//! if the coefficients are [`generic`]. That of a square [`system`] is an eliminant, and the [`principal`] one is a list of
//! factors.

mod as_a_form;
mod classical;
mod faces;
mod generic;
mod principal;
mod system;

pub use principal::{PrincipalDiscriminant, PrincipalFactor, principal_discriminant};
pub(crate) use system::jacobian;

use std::sync::Arc;

use itertools::Itertools;

use crate::algebra::{Fraction, Numbers, Polynomial, Ring, Size};
use crate::check::{Checked, Claim, Variety};
use crate::error::{Error, Limit, Result};
use crate::input::declared_unknowns;
use crate::resultant::Product;
use crate::resultant::symmetry::{Form, Streamed, WholeOrSliced};
use crate::run::{Options, measured};
use crate::system::{Equations, Family, LaurentPolynomial, System, counted};

/// The discriminant of one polynomial, or of a square system.
///
/// In one unknown it is the classical one, in any characteristic. In several it is the
/// A-discriminant of the support: up to sign the primitive polynomial over the integers, at the coefficients and
/// reduced by the modulus, and 1 if the support is defective. That of a form in
/// [homogeneous](crate::InputOptions::homogeneous) coordinates is the classical one.
///
/// That of n ≥ 2 equations in n unknowns is the square-free polynomial that vanishes where two roots meet.
///
/// ```
/// use rescomplex::{Options, discriminant};
/// let cubic = "eliminate: x\n x^3 + p*x + q".parse()?;
/// assert_eq!(discriminant(&cubic, &Options::default())?.to_string(), "-4*p^3 - 27*q^2");
/// # Ok::<(), rescomplex::Error>(())
/// ```
///
/// # Errors
/// Unless there is one polynomial that is not constant or a square system, with declared unknowns; or if the job is
/// over a limit or is cancelled.
pub fn discriminant(equations: &Equations, options: &Options) -> Result<Fraction> {
    streamed_discriminant(equations, options)?.into_fraction(options)
}

/// The [`discriminant()`], for a caller who only writes it.
///
/// # Errors
/// As for [`discriminant()`].
pub fn streamed_discriminant(equations: &Equations, options: &Options) -> Result<Streamed> {
    if system::is_one(equations) {
        return system::discriminant(equations, options).map(Streamed::from);
    }
    let equations = &*equations.exact_over_any_ring(&options.limits)?;
    let polynomial = Cleared::new(equations)?;
    let kind =
        if polynomial.dimension() == 1 || equations.are_forms { Kind::Classical } else { Kind::Sparse };
    in_the_ring_of(equations, polynomial.discriminant(kind, &equations.numbers, options)?, options)
}

/// The classical discriminant of the form whose degree is the total degree of the polynomial.
///
/// # Errors
/// As for [`discriminant`], and if there are several unknowns and an exponent is negative.
pub fn dense_discriminant(equations: &Equations, options: &Options) -> Result<Fraction> {
    streamed_dense_discriminant(equations, options)?.into_fraction(options)
}

/// The [`dense_discriminant`], for a caller who only writes it.
///
/// # Errors
/// As for [`dense_discriminant`].
pub fn streamed_dense_discriminant(equations: &Equations, options: &Options) -> Result<Streamed> {
    let equations = &*equations.exact_over_any_ring(&options.limits)?;
    let polynomial = Cleared::new(equations)?;
    if polynomial.dimension() > 1 && polynomial.points.iter().flatten().any(|&exponent| exponent < 0) {
        return Err(Error::invalid("the polynomial has a negative exponent, so it has no dense form"));
    }
    in_the_ring_of(equations, polynomial.discriminant(Kind::Classical, &equations.numbers, options)?, options)
}

/// Modulo N, the discriminant is that over the integers, reduced.
fn in_the_ring_of(equations: &Equations, value: Streamed, options: &Options) -> Result<Streamed> {
    match &equations.residues {
        Some(residues) => residues.reduced(&value.into_fraction(options)?).map(Streamed::from),
        None => Ok(value),
    }
}

#[derive(Clone, Copy)]
enum Kind {
    Classical,
    Sparse,
}

struct Discriminant<Value = Polynomial> {
    value: Value,
    /// In the coefficients.
    degree: u64,
}

impl Discriminant {
    fn one(ring: &Arc<Ring>) -> Self {
        Self { value: Polynomial::constant(ring, 1), degree: 0 }
    }

    fn into_whole(self) -> Discriminant<WholeOrSliced> {
        Discriminant { value: WholeOrSliced::Whole(self.value), degree: self.degree }
    }
}

/// A Laurent polynomial whose coefficients are polynomials over one denominator.
#[derive(Clone)]
struct Cleared {
    points: Vec<Vec<i64>>,
    coefficients: Vec<Polynomial>,
    denominator: Polynomial,
}

/// The equations ∂f/∂x_i = f = 0, in a ring of the parameters and then the unknowns.
struct Singular {
    ring: Arc<Ring>,
    unknowns: Vec<usize>,
    polynomials: Vec<Polynomial>,
}

/// The resultant of polynomials that are given as terms.
fn resultant_of(polynomials: Vec<Vec<(Vec<i64>, Polynomial)>>, options: &Options) -> Result<Polynomial> {
    let ring = polynomials[0][0].1.ring().clone();
    let (supports, coefficients) = polynomials
        .into_iter()
        .map(|terms| terms.into_iter().map(|(point, c)| (point, Fraction::from(c))).unzip())
        .unzip();
    let system = System::new(Family::derived(supports), ring, coefficients);
    Ok(Product::of(&system, options)?.expand(options)?.into_numerator())
}

impl Cleared {
    fn new(equations: &Equations) -> Result<Self> {
        if !equations.inequations.is_empty() {
            return Err(Error::invalid(crate::input::INEQUATION_NOT_TAKEN));
        }
        if !equations.radicals.is_empty() || !equations.angles.is_empty() {
            return Err(Error::invalid(crate::input::FUNCTION_NOT_TAKEN));
        }
        let [polynomial] = &equations.differences[..] else {
            return Err(Error::invalid(format!(
                "this discriminant is taken of one polynomial, found {}",
                counted(equations.differences.len(), "polynomial")
            )));
        };
        let unknowns = declared_unknowns(equations)?;
        let ring = equations.ring.without(unknowns);
        let mut polynomial = LaurentPolynomial::new(polynomial, unknowns, &ring)?;
        if equations.are_forms {
            polynomial = crate::input::dehomogenized(polynomial)?;
        }
        let (points, fractions): (Vec<Vec<i64>>, Vec<_>) = polynomial.terms.into_iter().unzip();
        if points.iter().flatten().all(|&exponent| exponent == 0) {
            return Err(Error::invalid(
                "the polynomial is constant in the unknowns, so it has no discriminant",
            ));
        }
        let (coefficients, denominator) = Fraction::common_denominator(&ring, &fractions);
        Ok(Self { points, coefficients, denominator })
    }

    fn dimension(&self) -> usize {
        self.points[0].len()
    }

    fn ring(&self) -> &Arc<Ring> {
        self.coefficients[0].ring()
    }

    /// With other coefficients, which may lie in another ring.
    fn map(&self, change: impl FnMut(&Polynomial) -> Polynomial) -> Self {
        Self { coefficients: self.coefficients.iter().map(change).collect(), ..self.clone() }
    }

    /// With the residues in `0..p` as integers.
    fn over_the_integers(&self) -> Self {
        let integers = Ring::new(self.ring().variables().to_vec(), None);
        self.map(|coefficient| coefficient.clone().reduce_into(&integers))
    }

    /// Whether the coefficients are distinct variables.
    fn has_indeterminates(&self) -> bool {
        let is_variable =
            |c: &Polynomial| c.term_count() == 1 && c.leading_coefficient().is_one() && c.total_degree() == 1;
        self.coefficients.iter().all(is_variable)
            && self.coefficients.iter().map(Polynomial::degrees).all_unique()
    }

    fn discriminant(&self, kind: Kind, numbers: &Numbers, options: &Options) -> Result<Streamed> {
        let (found, work) = measured(options, |options| match kind {
            Kind::Classical => self.classical(options),
            Kind::Sparse => self.sparse(options),
        })?;
        // A discriminant that is 1 for all coefficients says nothing of singular points.
        let has_a_claim = found.degree > 0 && !numbers.others(self.ring()).is_empty();
        let result = self.restore(found, numbers, options)?;
        if has_a_claim {
            self.check(kind, &result, numbers, work, options)?;
        }
        Ok(result)
    }

    /// The `result` must vanish where the polynomial has a singular point in the torus.
    fn check(
        &self,
        kind: Kind,
        result: &Streamed,
        numbers: &Numbers,
        work: f64,
        options: &Options,
    ) -> Result<()> {
        let points = match kind {
            Kind::Classical => self.points.clone(),
            Kind::Sparse => faces::intrinsic(self.points.iter())?,
        };
        let Singular { ring, unknowns, polynomials } = Self { points, ..self.clone() }.singular();
        let mut excluded = unknowns.iter().map(|&x| Polynomial::variable(&ring, x)).collect_vec();
        excluded.push(self.denominator.moved_to(&ring));
        let answer = match &result.0 {
            Form::Whole(fraction) => Checked::Whole(fraction.numerator()),
            Form::Sliced(sliced) => Checked::Sliced(sliced),
        };
        let variety = Variety {
            ring: &ring,
            polynomials: &polynomials,
            excluded: &excluded,
            unknowns: &unknowns,
            numbers,
        };
        variety.check(&[answer], Claim::AllRoots, work, options)
    }

    /// For the polynomial without poles.
    fn singular(&self) -> Singular {
        let ring = self.ring().with_more(self.dimension());
        let unknowns = (self.ring().variable_count()..ring.variable_count()).collect_vec();
        let f = Polynomial::collect(&ring, |push| {
            for (point, coefficient) in self.without_poles().points.iter().zip(&self.coefficients) {
                for (number, mut exponents) in coefficient.terms() {
                    exponents.extend(point.iter().map(|&exponent| exponent as u64));
                    push(number, &exponents);
                }
            }
        });
        let mut polynomials = unknowns.iter().map(|&x| f.derivative(x)).collect_vec();
        polynomials.push(f);
        Singular { ring, unknowns, polynomials }
    }

    fn classical(&self, options: &Options) -> Result<Discriminant<WholeOrSliced>> {
        let polynomial = self.without_poles();
        match generic::classical(&polynomial, options)? {
            Some(found) => Ok(found),
            None => Ok(polynomial.by_derivatives(options)?.into_whole()),
        }
    }

    fn sparse(&self, options: &Options) -> Result<Discriminant<WholeOrSliced>> {
        if let Some(found) = generic::sparse(self, options)? {
            return Ok(found);
        }
        match self.sparse_as_a_form(options)? {
            Some(found) => Ok(found.into_whole()),
            None => Ok(self.by_faces(options)?.into_whole()),
        }
    }

    /// Brings back the denominator, and the relations of the algebraic `numbers`.
    fn restore(
        &self,
        found: Discriminant<WholeOrSliced>,
        numbers: &Numbers,
        options: &Options,
    ) -> Result<Streamed> {
        if self.denominator.is_one() && numbers.is_empty() {
            return Streamed::of(found.value, options);
        }
        let numerator = found.value.into_polynomial(options)?;
        options.limits.check(Limit::ResultSize, Size::of_power(&self.denominator, found.degree).bytes())?;
        let fraction = Fraction::checked(numerator, self.denominator.pow(found.degree), &options.limits)?;
        numbers.normal_form(fraction, &options.limits).map(Streamed::from)
    }
}
