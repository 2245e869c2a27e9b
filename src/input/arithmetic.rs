//! Polynomials that a program builds from terms and by arithmetic, with no text between.
//!
//! Inside the crate both operands lie in one ring. Here they come from the caller, so each operation first finds a ring
//! for both, and checks the size of its result against the default [`Limits`].

use std::sync::Arc;

use itertools::Itertools;

use super::lexer::parse_names;
use super::symbols::IMAGINARY_UNITS;
use crate::algebra::{Fraction, Integer, Polynomial, Rational, Ring, Size, natural_order};
use crate::error::{Error, Limit, Result};
use crate::run::Limits;
use crate::system::check_modulus;

impl Polynomial {
    /// The sum of terms in any order. Each is a coefficient, and an exponent for each of the `variables`.
    ///
    /// ```
    /// use rescomplex::Polynomial;
    /// let circle = Polynomial::with_terms(&["x", "y"], [(1, [2, 0]), (1, [0, 2]), (-25, [0, 0])])?;
    /// assert_eq!(circle.to_string(), "x^2 + y^2 - 25");
    /// assert_eq!(circle.partial_derivative("y").to_string(), "2*y");
    /// assert_eq!(circle.value_at(&[3.into(), 5.into()])?, 9.into());
    ///
    /// let scaled = circle.times(&Polynomial::named("r")?)?.plus(&1.into())?;
    /// assert_eq!(scaled.to_string(), "r*x^2 + r*y^2 - 25*r + 1");
    /// # Ok::<(), rescomplex::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name is repeated or is not one that the input could have, or a term has the wrong number of exponents or
    /// one beyond 31 bits.
    pub fn with_terms(
        variables: &[&str],
        terms: impl IntoIterator<Item = (impl Into<Integer>, impl AsRef<[u64]>)>,
    ) -> Result<Self> {
        let ring = Ring::new(checked_names(variables)?, None);
        let mut checked = Vec::new();
        for (index, (coefficient, exponents)) in terms.into_iter().enumerate() {
            check_exponents(exponents.as_ref(), variables.len())
                .map_err(|error| error.about(&format!("term {}", index + 1)))?;
            checked.push((coefficient.into(), exponents));
        }
        Ok(Self::from_terms(&ring, checked))
    }

    /// The variable of this name.
    ///
    /// # Errors
    /// If the name is not one that the input could have.
    pub fn named(name: &str) -> Result<Self> {
        Self::with_terms(&[name], [(1, [1])])
    }

    /// The image modulo a prime.
    ///
    /// # Errors
    /// If the modulus is not a prime, or the polynomial has another one.
    pub fn reduced_modulo(&self, prime: &Integer) -> Result<Self> {
        check_modulus(prime)?;
        let field = Ring::new(Vec::new(), Some(prime.clone()));
        Ok(self.moved_to(&common_ring([self.ring(), &field])?))
    }

    /// The sum. Variables are matched by their names; unless both have the same, the result has all in natural order.
    /// Beside residues, integers are reduced.
    ///
    /// # Errors
    /// If the two have different moduli, or one name stands for two different algebraic numbers.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        let [left, right] = in_one_ring(self, other)?;
        Ok(left.add(&right))
    }

    /// The difference.
    ///
    /// # Errors
    /// As for [`plus`](Self::plus).
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.neg())
    }

    /// The product.
    ///
    /// # Errors
    /// As for [`plus`](Self::plus), or if it may be over a limit.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let [left, right] = in_one_ring(self, other)?;
        check_size(&Size::of(&left).times(&Size::of(&right)))?;
        Ok(left.mul(&right))
    }

    /// The quotient, in lowest terms.
    ///
    /// # Errors
    /// As for [`times`](Self::times), or if the denominator is 0.
    pub fn over(&self, denominator: &Self) -> Result<Fraction> {
        let [above, below] = in_one_ring(self, denominator)?;
        Fraction::checked(above, below, &Limits::default())
    }

    /// The power. That of 0 to the exponent 0 is 1.
    ///
    /// # Errors
    /// If it may be over a limit.
    pub fn power(&self, exponent: u32) -> Result<Self> {
        check_size(&Size::of_power(self, exponent.into()))?;
        Ok(self.pow(exponent.into()))
    }

    /// The derivative by the variable of this name, which is 0 if there is no such variable.
    pub fn partial_derivative(&self, name: &str) -> Self {
        match self.ring().index_of(name) {
            Some(index) => self.derivative(index),
            None => Self::zero(self.ring()),
        }
    }

    /// The value at a point with one coordinate for each of the [`variables`](Self::variables).
    ///
    /// # Errors
    /// If the number of coordinates is wrong, the modulus divides a denominator, or the value is over a limit.
    pub fn value_at(&self, point: &[Rational]) -> Result<Rational> {
        Fraction::from(self.clone()).evaluate(point)
    }
}

/// A constant, without variables.
impl<T: Into<Integer>> From<T> for Polynomial {
    fn from(value: T) -> Self {
        Self::constant(&Ring::new(Vec::new(), None), value)
    }
}

/// A constant, without variables.
impl From<Rational> for Fraction {
    fn from(value: Rational) -> Self {
        Self::from_rational(&Ring::new(Vec::new(), None), &value).expect("a denominator is not zero")
    }
}

/// Each name must read back as the same variable when an answer is printed.
pub(super) fn checked_names(names: &[&str]) -> Result<Vec<String>> {
    for &name in names {
        if !parse_names(name).is_ok_and(|read| read == [name]) {
            return Err(Error::invalid(format!("`{name}` is not a name")));
        }
        if IMAGINARY_UNITS[1..].contains(&name) {
            return Err(Error::invalid(format!(
                "`{name}` is the imaginary unit, and so no name of a variable"
            )));
        }
    }
    match names.iter().duplicates().next() {
        Some(name) => Err(Error::invalid(format!("`{name}` is listed twice"))),
        None => Ok(names.iter().map(|&name| name.to_owned()).collect()),
    }
}

fn check_exponents(exponents: &[u64], count: usize) -> Result<()> {
    if exponents.len() != count {
        return Err(Error::invalid(format!("expected {count} exponents, found {}", exponents.len())));
    }
    check_degree(exponents.iter().copied().max().unwrap_or(0) as f64)
}

fn check_degree(degree: f64) -> Result<()> {
    if degree > Polynomial::LARGEST_EXPONENT as f64 {
        return Err(Error::too_large("an exponent is beyond 31 bits"));
    }
    Ok(())
}

fn check_size(size: &Size) -> Result<()> {
    check_degree(size.degree())?;
    Limits::default().check(Limit::ResultSize, size.bytes())
}

fn in_one_ring(left: &Polynomial, right: &Polynomial) -> Result<[Polynomial; 2]> {
    let ring = common_ring([left.ring(), right.ring()])?;
    let moved = |polynomial: &Polynomial| {
        if polynomial.variables() == ring.variables() {
            polynomial.clone().reduce_into(&ring)
        } else {
            polynomial.moved_to(&ring)
        }
    };
    Ok([moved(left), moved(right)])
}

/// The ring with the variables, the modulus and the algebraic numbers of all. If those that have variables agree on
/// their order it stays, and otherwise it is the natural one.
pub(super) fn common_ring<'a>(rings: impl IntoIterator<Item = &'a Arc<Ring>>) -> Result<Arc<Ring>> {
    let rings = rings.into_iter().collect_vec();
    let moduli = rings.iter().filter_map(|ring| ring.modulus()).dedup().collect_vec();
    if let [first, second, ..] = moduli[..] {
        return Err(Error::invalid(format!("the moduli {first} and {second} differ")));
    }

    let lists =
        rings.iter().map(|ring| ring.variables()).filter(|names| !names.is_empty()).dedup().collect_vec();
    let variables = match lists[..] {
        [shared] => shared.to_vec(),
        _ => lists.concat().into_iter().sorted_by(|a, b| natural_order(a, b)).dedup().collect(),
    };

    let mut numbers: Vec<Polynomial> = Vec::new();
    for (_, minimal) in rings.iter().flat_map(|ring| ring.numbers()) {
        let name = &minimal.variables()[0];
        match numbers.iter().find(|known| known.variables()[0] == *name) {
            None => numbers.push(minimal.clone()),
            Some(known) if known == minimal => {}
            Some(_) => return Err(Error::invalid(format!("`{name}` stands for two different numbers"))),
        }
    }
    Ok(Ring::with_numbers(variables, moduli.first().copied().cloned(), &numbers))
}
