//! The field of the coefficients: a modulus, and an extension.

use itertools::Itertools;

use super::atoms::Atoms;
use super::expression::{Reader, read_number};
use super::lexer::Lexer;
use super::symbols::Symbols;
use crate::algebra::{Integer, Numbers, Polynomial, Prime, Ring, finite_field};
use crate::error::{Error, Result};
use crate::run::Limits;
use crate::system::{Note, check_modulus};

/// Reads a prime, written as a number or as an expression such as `2^61 - 1`.
///
/// # Errors
/// If it is none.
pub fn parse_modulus(text: &str) -> Result<Integer> {
    let size = parse_field_size(text)?;
    check_modulus(&size)?;
    Ok(size)
}

/// Reads a prime or a power of one, such as `2^8`.
///
/// # Errors
/// If it is neither.
pub fn parse_field_size(text: &str) -> Result<Integer> {
    let value = read_number(text, &Limits::default()).map_err(|error| error.about("the modulus"))?;
    if !value.denominator().is_one() {
        return Err(Error::invalid(format!("the modulus {value} is not a prime")));
    }
    characteristic(value.numerator())?;
    Ok(value.numerator().clone())
}

/// The prime and the exponent of the size of a field.
pub(super) fn characteristic(size: &Integer) -> Result<(Integer, u64)> {
    match check_modulus(size) {
        Err(error @ Error::Invalid { .. }) if *size > 1.into() => {
            let (prime, degree) = size.as_power();
            if degree > 1 && prime.is_prime() { Ok((prime, degree)) } else { Err(error) }
        }
        outcome => outcome.map(|()| (size.clone(), 1)),
    }
}

#[derive(Default)]
pub(super) struct BaseField {
    pub(super) modulus: Option<Integer>,
    /// Irreducible, in a ring of its generator alone.
    pub(super) extension: Option<Polynomial>,
    pub(super) notes: Vec<Note>,
}

impl BaseField {
    /// The field of this `size`, or the rationals. With an `extension` it is that of its polynomial, and otherwise a
    /// proper power of a prime takes Conway's polynomial in this `generator`.
    pub(super) fn new(
        size: Option<&Integer>,
        extension: Option<&str>,
        generator: &str,
        limits: &Limits,
    ) -> Result<Self> {
        let (modulus, degree) = match size {
            Some(size) => characteristic(size).map(|(prime, degree)| (Some(prime), degree))?,
            None => (None, 1),
        };
        if let Some(text) = extension {
            let minimal =
                irreducible(text, modulus.clone(), limits).map_err(|error| error.about("the extension"))?;
            if degree > 1 && minimal.degrees() != [degree] {
                return Err(Error::invalid(format!("the modulus asks for an extension of degree {degree}")));
            }
            return Ok(Self { modulus, extension: Some(minimal), notes: Vec::new() });
        }
        let Some(prime) = modulus.as_ref().filter(|_| degree > 1) else {
            return Ok(Self { modulus, ..Self::default() });
        };

        let conway =
            prime.to_u64().and_then(Prime::new).and_then(|word| finite_field::conway(word, degree as usize));
        let coefficients = conway.ok_or_else(|| {
            Error::invalid(format!(
                "Conway's polynomial for {prime}^{degree} is not known; give one with `extension:` if the finite \
                 field is meant, which is not the integers modulo {prime}^{degree}"
            ))
        })?;
        let ring = Ring::new(vec![generator.into()], modulus.clone());
        let minimal = Polynomial::from_dense(&ring, &coefficients.into_iter().map_into().collect_vec());
        let notes = vec![
            Note::FieldOfPrimePower(format!("{prime}^{degree}")),
            Note::ConwayPolynomial(minimal.to_string()),
        ];
        Ok(Self { modulus, extension: Some(minimal), notes })
    }

    pub(super) fn generator(&self) -> Option<&String> {
        self.extension.as_ref().map(|minimal| &minimal.variables()[0])
    }
}

fn irreducible(text: &str, modulus: Option<Integer>, limits: &Limits) -> Result<Polynomial> {
    let mut symbols = Symbols::default();
    symbols.scan(Lexer::new(text, 0..text.len()))?;
    let names = symbols.names().cloned().collect_vec();
    if names.len() != 1 {
        return Err(Error::invalid("expected a polynomial in one name, such as `g^4 + g + 1`"));
    }
    let atoms = Atoms::new(&Ring::new(names.clone(), None), 0);
    let value = Reader::new(&atoms, &[], limits)
        .read(text, 0..text.len())?
        .reduce_into(&Ring::new(names, modulus))?;
    if !value.denominator().is_constant() || value.numerator().is_constant() {
        return Err(Error::invalid("expected a polynomial that is not constant"));
    }
    match &value.numerator().factor(limits)?.1[..] {
        [(_, 1)] => Numbers::default().monic(value.numerator(), limits),
        factors => Err(Error::invalid(format!("it is not irreducible, but has the factor {}", factors[0].0))),
    }
}
