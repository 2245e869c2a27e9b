//! [`Equations`] and a [`System`] from polynomials that a program has built. They are those that the same text would give.

use std::sync::Arc;

use itertools::Itertools;

use super::arithmetic::{checked_names, common_ring};
use super::checked::division_by_zero;
use super::{NO_ORDER, unknowns_not_named};
use crate::algebra::{Fraction, Polynomial, Ring, natural_order};
use crate::error::{Error, Result};
use crate::system::{Boundary, Equations, Inequality, LaurentPolynomial, Reality, System};

impl Equations {
    /// The equations that set each polynomial or fraction to zero. The `unknowns` are those to eliminate or to solve
    /// for, as in a line `eliminate:`; there may be none.
    ///
    /// ```
    /// use rescomplex::{Equations, Options, Polynomial, eliminate};
    /// let cubic = Polynomial::with_terms(&["x", "p", "q"], [(1, [3, 0, 0]), (1, [1, 1, 0]), (1, [0, 0, 1])])?;
    /// let double_root = Equations::new([cubic.partial_derivative("x"), cubic], &["x"])?;
    /// let found = eliminate(&double_root, &Options::default())?;
    /// assert_eq!(found.equation.to_string(), "4*p^3 + 27*q^2");
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no equation, the moduli differ, a name is repeated or is none, or an algebraic number, a radical or
    /// an angle occurs. Only [text](Self::parse) can say what those are.
    pub fn new(zeros: impl IntoIterator<Item = impl Into<Fraction>>, unknowns: &[&str]) -> Result<Self> {
        let zeros = zeros.into_iter().map_into().collect_vec();
        if zeros.is_empty() {
            return Err(Error::invalid("there are no equations"));
        }
        let ring = ring_of_symbols(&zeros, checked_names(unknowns)?)?;
        let differences = zeros.iter().map(|zero| moved_to(zero, &ring)).try_collect()?;
        let indices = unknowns.iter().filter_map(|name| ring.index_of(name)).collect_vec();
        let mut equations = Self::of_fractions(ring, differences, indices);
        equations.unknowns.take_if(|indices| indices.is_empty());
        Ok(equations)
    }

    /// The equations `name = value` of a curve or a surface, for [`implicitize`](crate::implicitize).
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn parametrisation<'a>(
        coordinates: impl IntoIterator<Item = (&'a str, impl Into<Fraction>)>,
    ) -> Result<Self> {
        let mut names = Vec::new();
        let mut differences = Vec::new();
        for (name, value) in coordinates {
            let value: Fraction = value.into();
            let cleared = Polynomial::named(name)?.times(value.denominator())?.minus(value.numerator())?;
            differences.push(cleared.over(value.denominator())?);
            names.push(name);
        }
        let mut equations = Self::new(differences, &[])?;
        equations.left_sides = names.iter().map(|name| equations.ring.index_of(name)).collect();
        Ok(equations)
    }

    /// The same equations, for the roots at which this does not vanish, as with a line `!=`.
    ///
    /// # Errors
    /// If it has another modulus, or a variable that is not among the [`symbols`](Self::symbols).
    pub fn excluding(mut self, nonzero: impl Into<Fraction>) -> Result<Self> {
        let nonzero = self.in_their_ring(&nonzero.into())?;
        self.inequations.push(nonzero);
        Ok(self)
    }

    /// The same equations, for the real roots at which this is positive, as with a line `… > 0`.
    ///
    /// ```
    /// use rescomplex::{Equations, Options, Polynomial, solve};
    /// let cubic = Polynomial::with_terms(&["x"], [(1, [3]), (-4, [1])])?;
    /// let positive = Equations::new([cubic], &[])?.where_positive(Polynomial::named("x")?)?;
    /// assert_eq!(solve(&positive, 5, &Options::default())?.roots.len(), 1);
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is a modulus, or it has the imaginary unit or a variable that is not among the
    /// [`symbols`](Self::symbols).
    pub fn where_positive(self, value: impl Into<Fraction>) -> Result<Self> {
        self.with_inequality(&value.into(), Boundary::Excluded)
    }

    /// The same for a line `… >= 0`.
    ///
    /// # Errors
    /// As for [`where_positive`](Self::where_positive).
    pub fn where_nonnegative(self, value: impl Into<Fraction>) -> Result<Self> {
        self.with_inequality(&value.into(), Boundary::Included)
    }

    fn with_inequality(mut self, value: &Fraction, boundary: Boundary) -> Result<Self> {
        if self.modulus().or(self.ring_modulus()).is_some() {
            return Err(Error::invalid(NO_ORDER));
        }
        let value = self.in_their_ring(value)?;
        if occurring(&value).any(|name| Some(name) == self.numbers.imaginary_unit()) {
            return Err(Error::invalid("an inequality cannot have the imaginary unit"));
        }
        if !value.denominator().is_constant() {
            self.cancelled.push(value.denominator().clone());
        }
        if self.domain.reality != Reality::Everything {
            self.domain.reality = Reality::Unknowns;
        }
        self.domain.inequalities.push(Inequality { value, boundary });
        Ok(self)
    }

    fn in_their_ring(&self, value: &Fraction) -> Result<Fraction> {
        if common_ring([&self.ring, value.ring()])?.modulus() != self.modulus() {
            return Err(Error::invalid("the equations have no modulus"));
        }
        if let Some(name) = occurring(value).find(|name| self.ring.index_of(name).is_none()) {
            return Err(Error::invalid(format!("`{name}` is not a symbol of the equations")));
        }
        moved_to(value, &self.ring)
    }
}

impl System {
    /// The system of n + 1 polynomials in n `unknowns`, which may occur in a denominator only as a monomial. The
    /// points of each support are in descending lexicographic order.
    ///
    /// # Errors
    /// As for [`Equations::new`], or if the numbers of polynomials and unknowns do not fit.
    pub fn with_polynomials(
        polynomials: impl IntoIterator<Item = impl Into<Fraction>>,
        unknowns: &[&str],
    ) -> Result<Self> {
        let equations = Equations::new(polynomials, unknowns)?;
        let unknowns = equations.eliminated().ok_or_else(unknowns_not_named)?;
        let parameters = equations.ring.without(unknowns);
        let split = |difference| LaurentPolynomial::new(difference, unknowns, &parameters);
        let polynomials = equations.differences.iter().map(split).try_collect()?;
        Self::from_polynomials(polynomials, unknowns.len(), parameters)
    }
}

fn occurring(fraction: &Fraction) -> impl Iterator<Item = &String> {
    let degrees = fraction.numerator().degrees().into_iter().zip(fraction.denominator().degrees());
    fraction.variables().iter().zip(degrees).filter(|(_, degrees)| *degrees != (0, 0)).map(|(name, _)| name)
}

/// The ring of the `unknowns` and of the variables that occur, in natural order.
fn ring_of_symbols(fractions: &[Fraction], unknowns: Vec<String>) -> Result<Arc<Ring>> {
    let given = common_ring(fractions.iter().map(Fraction::ring))?;
    let mut symbols = unknowns;
    for name in fractions.iter().flat_map(occurring).unique() {
        let is_a_number = given.numbers().any(|(index, _)| given.variables()[index] == *name);
        if is_a_number || checked_names(&[name]).is_err() {
            return Err(Error::invalid(format!(
                "`{name}` is not a plain variable; parse the equations from text"
            )));
        }
        symbols.push(name.clone());
    }
    symbols.sort_by(|a, b| natural_order(a, b));
    symbols.dedup();
    Ok(Ring::new(symbols, given.modulus().cloned()))
}

/// The ring may have a modulus that the fraction lacks, so the lowest terms are found again.
fn moved_to(fraction: &Fraction, ring: &Arc<Ring>) -> Result<Fraction> {
    let numerator = fraction.numerator().moved_to(ring);
    let denominator = fraction.denominator().moved_to(ring);
    Fraction::new(numerator, denominator).ok_or_else(division_by_zero)
}
