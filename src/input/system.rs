//! From a [`Document`] to a [`System`].

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::document::{Document, map_each, reading_work};
use super::expansion::Sum;
use super::lines::Line;
use super::source::Source;
use super::translation::Purpose;
use super::{INEQUATION_NOT_TAKEN, InputOptions, forms};
use crate::error::{Advice, Error, Result};
use crate::system::{Family, INEQUALITY_NOT_TAKEN, LaurentPolynomial, Lift, Shift, System};

pub(super) fn read(source: &Source<'_>, options: &InputOptions) -> Result<System> {
    let document = Document::read(source, Purpose::System, options)?;
    let Document { layout, lines, translation, .. } = &document;
    if let Some(line) = lines.iter().find(|line| !line.is_an_equation()) {
        let cause = if line.is_an_inequality() { INEQUALITY_NOT_TAKEN } else { INEQUATION_NOT_TAKEN };
        return Err(layout.blame(&line.statement, Error::invalid(cause)));
    }
    layout.check_no_headers(&["real"], INEQUALITY_NOT_TAKEN)?;
    let mut unknowns = document.required_unknowns()?;
    if document.keeps_last(options) {
        unknowns.pop();
    }

    // As many forms as unknowns can mean nothing else.
    let is_square = unknowns.len() > 1 && unknowns.len() == lines.len();
    let are_forms = options.homogeneous || (is_square && document.check_forms(&unknowns).is_ok());
    if are_forms {
        document.check_forms(&unknowns)?;
    }
    let n = unknowns.len() - usize::from(are_forms);
    let culprit = &lines[(n + 1).min(lines.len() - 1)].statement;
    if are_forms && !is_square {
        let message = format!("{0} homogeneous coordinates need {0} forms, found {1}", n + 1, lines.len());
        return Err(layout.blame(culprit, Error::invalid(message).advising(Advice::SolveOrEliminate)));
    }
    let polynomials = polynomials(&document, &unknowns, are_forms)?;
    let mut system = System::from_polynomials(polynomials, n, translation.ring.without(&unknowns))
        .map_err(|error| layout.blame(culprit, error))?;

    system.numbers = translation.numbers.clone();
    system.residues.clone_from(&document.field.residues);
    system.unknowns = unknowns.iter().map(|&unknown| translation.ring.variables()[unknown].clone()).collect();
    system.notes.clone_from(&document.notes);
    if options.lift.is_none() {
        system.lift = layout.header("lift", |text| read_lift(text, system.family()))?;
    }
    if options.shift.is_none() {
        system.shift = layout.header("shift", |text| read_shift(text, system.family()))?;
    }
    Ok(system)
}

fn polynomials(
    document: &Document<'_>,
    unknowns: &[usize],
    are_forms: bool,
) -> Result<Vec<LaurentPolynomial>> {
    let Document { layout, lines, translation, read_names, .. } = document;
    let ring = &translation.ring;
    let parameters = ring.without(unknowns);
    let as_read = |&unknown: &usize| read_names.iter().position(|name| *name == ring.variables()[unknown]);
    let read_unknowns = unknowns.iter().filter_map(as_read).collect_vec();
    let split = |line: &Line| {
        let mut polynomial = LaurentPolynomial::new(&line.difference, unknowns, &parameters)?;
        sort_as_written(&mut polynomial, &line.written, &read_unknowns);
        if are_forms { forms::dehomogenized(polynomial) } else { Ok(polynomial) }
    };
    map_each(lines.iter().collect(), reading_work(layout), |line| {
        split(line).map_err(|error| layout.blame(&line.statement, error))
    })
}

fn read_lift(text: &str, family: &Family) -> Result<Lift> {
    let lift: Lift = text.parse()?;
    lift.check(family).map_err(|(_, error)| error)?;
    Ok(lift)
}

fn read_shift(text: &str, family: &Family) -> Result<Shift> {
    let shift: Shift = text.parse()?;
    shift.check(family)?;
    Ok(shift)
}

/// Puts the terms in the order in which their monomials were written, since a lift follows that
/// order. Terms that only come from expanding brackets go last.
fn sort_as_written(polynomial: &mut LaurentPolynomial, written: &Sum, unknowns: &[usize]) {
    let mut ranks: FxHashMap<Vec<i64>, usize> = FxHashMap::default();
    ranks.reserve(polynomial.terms.len());
    for (rank, monomial) in written.monomials().enumerate() {
        let exponent = |&unknown: &usize| {
            let power = monomial.iter().find(|(variable, _)| *variable as usize == unknown);
            power.map_or(0, |&(_, exponent)| exponent.into())
        };
        ranks.entry(unknowns.iter().map(exponent).collect()).or_insert(rank);
    }
    polynomial.terms.sort_by_cached_key(|(exponent, _)| ranks.get(exponent).copied().unwrap_or(usize::MAX));
}
