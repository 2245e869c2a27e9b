//! From statements to lines. Each line is one fraction that vanishes, does not vanish, or has a sign.

use itertools::Itertools;

use super::angles::WrittenAngle;
use super::atoms::Atoms;
use super::expansion::Sum;
use super::lexer::Token;
use super::parser::Expression;
use super::reader::Reader;
use super::statements::{Relation, Statement};
use super::value::Value;
use crate::algebra::{ConstantAngle, Fraction, Integer, Polynomial};
use crate::error::{Error, Result};
use crate::run::Limits;
use crate::system::Boundary;

pub(super) enum Kind {
    Equation,
    Inequation,
    Inequality(Boundary),
    /// An inequality in angles. The fraction of the line is the sine of their sum.
    Bound {
        multipliers: Vec<(String, i64)>,
        offset: ConstantAngle,
        boundary: Boundary,
    },
}

pub(super) struct Line {
    pub(super) statement: Statement,
    pub(super) kind: Kind,
    /// Left side minus right side, or the larger minus the smaller.
    pub(super) difference: Fraction,
    /// What it divides by, in the variables that it was read in.
    pub(super) divisors: Vec<Polynomial>,
    /// Its terms as they were written, in the variables that it was read in.
    pub(super) written: Sum,
    /// The name that is its whole left side.
    pub(super) left_side: Option<String>,
}

impl Line {
    pub(super) fn is_an_equation(&self) -> bool {
        matches!(self.kind, Kind::Equation)
    }

    pub(super) fn is_an_inequality(&self) -> bool {
        matches!(self.kind, Kind::Inequality(_) | Kind::Bound { .. })
    }
}

/// There is at least one, and the first has the divisors of all.
pub(super) fn read(text: &str, statement: &Statement, reader: &Reader<'_>) -> Result<Vec<Line>> {
    let Expression { sum, left_matrix, excesses, divisors } = reader.read_statement(text, statement)?;
    let line = |kind: Kind, difference: Fraction| Line {
        statement: statement.clone(),
        kind,
        difference,
        divisors: Vec::new(),
        written: Sum::default(),
        left_side: None,
    };
    let mut lines = Vec::new();
    for (excess, boundary) in &excesses {
        lines.extend(excess.entries().iter().map(|entry| line(Kind::Inequality(*boundary), entry.clone())));
    }
    if excesses.is_empty() {
        match (sum.value(reader.ring(), reader.limits)?, statement.relation) {
            (Value::Scalar(difference), Relation::Differs) => lines.push(line(Kind::Inequation, difference)),
            (Value::Scalar(difference), _) => {
                let left_side =
                    name_on_the_left(text, statement).filter(|name| reader.ring().index_of(name).is_some());
                lines.push(Line { written: sum, left_side, ..line(Kind::Equation, difference) });
            }
            (Value::Matrix(_), Relation::Differs) => {
                return Err(Error::invalid(
                    "between matrices, `!=` could be about each entry or about some entry; compare the entries",
                ));
            }
            (matrix, _) => {
                let left_side = |place: usize| {
                    let variable = left_matrix.as_ref()?.entries()[place].as_variable()?;
                    reader.atoms.names().get(variable).cloned()
                };
                let entry = |place: usize| Line {
                    left_side: left_side(place),
                    ..line(Kind::Equation, matrix.entries()[place].clone())
                };
                lines.extend(telling_entries(matrix.entries()).into_iter().map(entry));
            }
        }
    }
    lines[0].divisors = divisors.into_polynomials(reader.ring());
    Ok(lines)
}

fn name_on_the_left(text: &str, statement: &Statement) -> Option<String> {
    match statement.lexer(text).tokens().map(|(token, _)| token).next_tuple()? {
        (Token::Name(name), Token::Equals | Token::Separator) => Some(name.into_owned()),
        _ => None,
    }
}

/// The places of the entries that are not 0 and not, up to sign, an earlier one; or else of the first.
fn telling_entries(entries: &[Fraction]) -> Vec<usize> {
    let up_to_sign = |&place: &usize| {
        let entry = &entries[place];
        if entry.numerator().leading_coefficient().signum() < 0 {
            entry.neg().to_string()
        } else {
            entry.to_string()
        }
    };
    let places = entries.iter().positions(|entry| !entry.is_zero()).unique_by(up_to_sign).collect_vec();
    if places.is_empty() { vec![0] } else { places }
}

/// Turns the inequalities in names that other lines have shown to be angles into bounds.
pub(super) fn find_bounds(lines: &mut [Line], text: &str, atoms: &Atoms, limits: &Limits) -> Result<()> {
    let angles = atoms.angle_names().into_iter().collect_vec();
    for line in lines {
        let Kind::Inequality(boundary) = line.kind else { continue };
        if !line.difference.involves(&angles) {
            continue;
        }
        let span = (text, line.statement.range.clone());
        let angle = bounded_angle(&line.difference, &angles, atoms, limits).ok_or_else(|| {
            let message = "an inequality can compare an angle only with other angles and with a constant, as in \
                           `0 < a + b <= pi/2`; any other is transcendental";
            Error::invalid(message).at(text, span.1.clone())
        })?;
        line.difference = atoms.sine(&angle, &span)?;
        // The π of `t/pi` has gone into the angle, and must not count as a length.
        line.divisors.retain(|divisor| !divisor.occurring().into_iter().all(|own| atoms.is_pi(own)));
        let named = |&(name, multiplier): &(usize, i64)| (atoms.names()[name].clone(), multiplier);
        let multipliers = angle.combination.iter().map(named).collect();
        line.kind = Kind::Bound { multipliers, offset: angle.constant, boundary };
    }
    Ok(())
}

/// The positive multiple of an `excess` whose multipliers are coprime integers.
fn bounded_angle(
    excess: &Fraction,
    angles: &[usize],
    atoms: &Atoms,
    limits: &Limits,
) -> Option<WrittenAngle> {
    let below = excess.denominator();
    if below.term_count() > 1 || !below.occurring().into_iter().all(|variable| atoms.is_pi(variable)) {
        return None;
    }
    let above = excess.numerator();
    let multipliers = angles.iter().map(|&angle| above.coefficient_of(angle, 1).leading_coefficient());
    let common = multipliers.fold(Integer::default(), |common, own| common.gcd(&own));
    let scaled = Fraction::new(above.clone(), Polynomial::constant(&atoms.ring, common))?;
    let angle = atoms.angle(&scaled, limits).ok()?;
    angle.combination.iter().all(|(name, _)| angles.contains(name)).then_some(angle)
}
