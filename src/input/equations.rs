//! From a [`Document`] to [`Equations`].

use itertools::Itertools;

use super::checked::division_by_zero;
use super::document::Document;
use super::lines::{Kind, Line};
use super::source::Source;
use super::translation::{Purpose, Translation};
use super::{InputOptions, divisors, parts};
use crate::algebra::{Fraction, Meaning, Polynomial};
use crate::error::Result;
use crate::run::Limits;
use crate::system::{AngleBound, Domain, Equations, Inequality, Note, Reality};

pub(super) fn read(source: &Source<'_>, options: &InputOptions) -> Result<Equations> {
    let document = Document::read(source, Purpose::Equations, options)?;
    if options.homogeneous {
        document.check_forms(&document.required_unknowns()?)?;
    }
    let unknowns = document.unknown_indices();
    let keeps_last = document.keeps_last(options);
    let cancelled = cancelled_divisors(&document, &options.limits)?;
    let reality = reality(&document);
    let Document { lines, translation, field, notes, names, .. } = document;
    let has_absolute_values = translation.has_absolute_values();
    let has_only_real_radicals = translation.has_only_absolute_values();
    let needs_parts = translation.needs_parts();
    let Translation { ring, numbers, radicals, angles, constants, complex, findings, .. } = translation;

    let mut equations = Equations {
        unknowns,
        keeps_last,
        cancelled,
        numbers,
        radicals,
        angles,
        constants,
        domain: Domain { reality, complex, has_degrees: findings.has_degrees, ..Domain::default() },
        residues: field.residues,
        are_forms: options.homogeneous,
        notes,
        ..Equations::of_fractions(ring, Vec::new(), Vec::new())
    };
    for line in lines {
        add(&mut equations, line);
    }
    keep_pi_a_name_if_that_is_square(&mut equations);
    if !has_absolute_values && compares_only(&equations, &names.real) {
        equations.domain.reality = Reality::Named(names.real);
    }

    // One complex equation in real unknowns is two real ones.
    let unit = equations.numbers.imaginary_unit().and_then(|name| equations.ring.index_of(name));
    if let Some(unit) = unit.filter(|_| needs_parts || (are_all_real(&equations) && has_only_real_radicals)) {
        equations = parts::split(equations, unit)?;
    }
    let first_root = equations.radicals.iter().find(|own| !own.is_an_absolute_value(&equations.ring));
    if let Some(root) = first_root.filter(|_| equations.domain.reality == Reality::Everything) {
        equations.notes.push(Note::RealRadicals(equations.symbols()[root.variable].clone()));
    }
    Ok(equations)
}

fn add(equations: &mut Equations, Line { kind, difference, left_side, .. }: Line) {
    match kind {
        Kind::Equation => {
            equations.left_sides.push(left_side.and_then(|name| equations.ring.index_of(&name)));
            equations.differences.push(difference);
        }
        Kind::Inequation => equations.inequations.push(difference),
        Kind::Inequality(boundary) => {
            equations.domain.inequalities.push(Inequality { value: difference, boundary })
        }
        Kind::Bound { multipliers, offset, boundary } => {
            equations.domain.bounds.push(AngleBound { multipliers, offset, boundary, sine: difference });
        }
    }
}

fn reality(Document { lines, translation, .. }: &Document<'_>) -> Reality {
    if translation.has_a_radical_in_an_absolute_value() {
        Reality::Everything
    } else if lines.iter().any(Line::is_an_inequality) || translation.has_absolute_values() {
        Reality::Unknowns
    } else {
        Reality::None
    }
}

/// Whether the inequalities are about these names alone, and there are some. The other unknowns then need not be real.
fn compares_only(equations: &Equations, names: &[String]) -> bool {
    let fixed = [equations.numbers.indices(&equations.ring), equations.constant_symbols()].concat();
    let mut compared = equations.domain.fractions().flat_map(Fraction::occurring);
    !names.is_empty()
        && compared.all(|symbol| fixed.contains(&symbol) || names.contains(equations.name_of(symbol)))
}

fn are_all_real(equations: &Equations) -> bool {
    let Reality::Named(real) = &equations.domain.reality else { return equations.domain.is_restricted() };
    let dependent = equations.dependent();
    (0..equations.symbols().len())
        .all(|symbol| dependent.contains(&symbol) || real.contains(equations.name_of(symbol)))
}

/// If no unknowns are declared, and there are as many equations as names only with the words for π among those.
fn keep_pi_a_name_if_that_is_square(equations: &mut Equations) {
    let words = equations.constants.iter().filter(|constant| constant.meaning == Meaning::NamedPi).count();
    if words == 0 || equations.unknowns.is_some() {
        return;
    }
    let dependent = equations.dependent();
    let others = (0..equations.symbols().len()).filter(|symbol| !dependent.contains(symbol));
    if others.map(|symbol| equations.name_of(symbol)).unique().count() + words == equations.differences.len()
    {
        equations.constants.retain(|constant| constant.meaning != Meaning::NamedPi);
    }
}

/// The divisors that might vanish, and are not in the denominator of an equation or an inequation.
fn cancelled_divisors(
    Document { layout, lines, translation, .. }: &Document<'_>,
    limits: &Limits,
) -> Result<Vec<Polynomial>> {
    let symbols = translation.numbers.others(&translation.ring);
    let one = Polynomial::constant(&translation.ring, 1);
    let mut found = Vec::new();
    for line in lines {
        let denominator = if line.is_an_inequality() { &one } else { line.difference.denominator() };
        for divisor in &line.divisors {
            let factors = (translation.apply(divisor.clone().into(), limits))
                .and_then(|own| divisors::cancelled(own.into_numerator(), denominator, limits))
                .map_err(|error| layout.blame(&line.statement, error))?;
            if factors.is_zero() {
                return Err(layout.blame(&line.statement, division_by_zero()));
            }
            let is_pi = |symbol: &usize| translation.is_certainly_pi(*symbol);
            if factors.occurring().iter().any(|symbol| symbols.contains(symbol) && !is_pi(symbol)) {
                found.push(factors);
            }
        }
    }
    Ok(found)
}
