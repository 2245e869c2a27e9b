//! The field of the coefficients: a modulus, and an extension. Or else a ring of residues.

use itertools::Itertools;

use super::InputOptions;
use super::atoms::Atoms;
use super::lexer::{Lexer, Token, is_blank};
use super::parser::read_number;
use super::reader::{Reader, Vocabulary};
use super::symbols::Symbols;
use crate::algebra::{Integer, Numbers, Polynomial, Prime, Residues, Ring, finite_field};
use crate::error::{Error, Result};
use crate::run::Limits;
use crate::system::{Note, check_modulus, check_size_of_modulus};

pub(super) const RING_OR_FIELD: &str = "a modulus or an extension asks for a field, and a ring for the integers modulo a number; keep one of the two";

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
    pub(super) residues: Option<Residues>,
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
            return Ok(Self { modulus, extension: Some(minimal), ..Self::default() });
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
        Ok(Self { modulus, extension: Some(minimal), notes, residues: None })
    }

    /// The ring that the options ask for, if they do.
    pub(super) fn ring_of(options: &InputOptions) -> Result<Option<Self>> {
        let read = |text: &String| Self::of_ring(text, options).map_err(|error| error.about("the ring"));
        options.ring.as_ref().map(read).transpose()
    }

    /// Reads `Z/N`, or the same as other systems write it.
    pub(super) fn of_ring(text: &str, options: &InputOptions) -> Result<Self> {
        const BEGINNINGS: [&str; 8] = ["ZZ/", "Z/", "ℤ/", "Z_", "Zmod", "IntegerModRing", "Integers", "Z"];
        if options.modulus.is_some() || options.extension.is_some() {
            return Err(Error::invalid(RING_OR_FIELD));
        }
        let text = text.trim_matches(is_blank).replacen("Z /", "Z/", 1);
        let number = BEGINNINGS.iter().find_map(|beginning| text.strip_prefix(beginning)).unwrap_or_default();
        let number = number.trim_end_matches(['Z', 'ℤ']).trim_end_matches(|c| c == '*' || is_blank(c));
        let not_a_ring =
            || Error::invalid("expected the integers modulo a number above 1, such as `Z/12` or `Z/2^32`");
        let value = read_number(number, &options.limits).map_err(|error| match error {
            Error::TooLarge { .. } => error.about("the modulus"),
            _ => not_a_ring(),
        })?;
        if !value.denominator().is_one() || *value.numerator() < 2.into() {
            return Err(not_a_ring());
        }
        check_size_of_modulus(value.numerator())?;
        let hint = |(token, _)| {
            if let Token::Number(digits) = token { digits.parse::<Integer>().ok() } else { None }
        };
        let hints = Lexer::new(number, 0..number.len()).tokens().filter_map(hint).collect();
        Ok(Self { residues: Some(Residues { modulus: value.numerator().clone(), hints }), ..Self::default() })
    }

    pub(super) fn is_of_characteristic_zero(&self) -> bool {
        self.modulus.is_none() && self.residues.is_none()
    }

    pub(super) fn generator(&self) -> Option<&String> {
        self.extension.as_ref().map(|minimal| &minimal.variables()[0])
    }
}

fn irreducible(text: &str, modulus: Option<Integer>, limits: &Limits) -> Result<Polynomial> {
    let mut symbols = Symbols::default();
    symbols.scan(Lexer::new(text, 0..text.len()), &[])?;
    let names = symbols.names().cloned().collect_vec();
    if names.len() != 1 {
        return Err(Error::invalid("expected a polynomial in one name, such as `g^4 + g + 1`"));
    }
    let atoms = Atoms::new(&Ring::new(names.clone(), None), &names, 0);
    let value = Reader::new(&atoms, &Vocabulary::default(), limits)
        .read(text)?
        .reduce_into(&Ring::new(names, modulus))?;
    if !value.denominator().is_constant() || value.numerator().is_constant() {
        return Err(Error::invalid("expected a polynomial that is not constant"));
    }
    match &value.numerator().factor(limits)?.1[..] {
        [(_, 1)] => Numbers::default().monic(value.numerator(), limits),
        factors => Err(Error::invalid(format!("it is not irreducible, but has the factor {}", factors[0].0))),
    }
}
