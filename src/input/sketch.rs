//! Reading the definitions of an input. A first, rough reading shows at once if their degrees run away.

use super::atoms::Atoms;
use super::definitions::Definition;
use super::reader::{Binding, Reader, Vocabulary};
use crate::algebra::{Fraction, Polynomial, Size};
use crate::error::{Error, Result};
use crate::run::Limits;

/// Fewer definitions cannot take long to reach a limit, since most of their steps are small.
const FEWEST_FOR_A_SKETCH: usize = 8;

/// In a sketch, a polynomial of more bytes gives way to a single power.
const LARGEST_KEPT: f64 = 1024.0;

/// A reader that knows the `definitions`. Each of them comes after those that it uses.
pub(super) fn reader_with<'a>(
    text: &str,
    definitions: &'a [Definition],
    atoms: &'a Atoms,
    vocabulary: &'a Vocabulary,
    limits: &'a Limits,
) -> Result<Reader<'a>> {
    if definitions.len() >= FEWEST_FOR_A_SKETCH
        && let Err(error @ Error::TooLarge { .. }) =
            sketch(text, definitions, &atoms.afresh(), vocabulary, limits)
    {
        return Err(error);
    }
    let mut reader = Reader::new(atoms, vocabulary, limits);
    for definition in definitions {
        let binding = reader.read_definition(text, definition)?;
        reader.bind(&definition.name, binding);
    }
    Ok(reader)
}

/// Any fault but that of size may come from a stand-in, and is left to the true reading.
fn sketch(
    text: &str,
    definitions: &[Definition],
    atoms: &Atoms,
    vocabulary: &Vocabulary,
    limits: &Limits,
) -> Result<()> {
    let mut reader = Reader::new(atoms, vocabulary, limits);
    for definition in definitions {
        let mut binding = reader.read_definition(text, definition)?;
        if let Binding::Value(defined) = &mut binding {
            let quotient = |own: &Fraction| {
                Fraction::checked(stand_in(own.numerator()), stand_in(own.denominator()), limits)
            };
            defined.value = defined.value.map(quotient)?;
        }
        reader.bind(&definition.name, binding);
    }
    Ok(())
}

/// A power of the same degree, or for a number of as many words, so that it grows in products as the polynomial does.
fn stand_in(polynomial: &Polynomial) -> Polynomial {
    if Size::of(polynomial).bytes() <= LARGEST_KEPT || polynomial.variables().is_empty() {
        return polynomial.clone();
    }
    let words = polynomial.leading_coefficient().bits() / u64::from(u64::BITS);
    let degree = polynomial.degrees().into_iter().fold(words, u64::max);
    Polynomial::variable(polynomial.ring(), 0).pow(degree)
}
