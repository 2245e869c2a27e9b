//! Real constants that are variables of a ring: π, and the sines and cosines of constant angles.
//!
//! Unlike [`Numbers`](super::Numbers) they obey no relation there. `solve` takes them by their values, and exact work
//! first turns those that are algebraic into one number: see [`CosineField`](super::CosineField).

use std::fmt;

use super::{Fraction, Integer, Rational};

/// It is known by its name, and so serves every ring that has that.
#[derive(Clone, Debug)]
pub(crate) struct Constant {
    pub(crate) name: String,
    pub(crate) meaning: Meaning,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Meaning {
    Pi,
    /// A word such as `pi`, which is the number for `solve`, and a name like any other elsewhere.
    NamedPi,
    Sine(ConstantAngle),
    Cosine(ConstantAngle),
}

/// The angle `half_turns`·π + `radians`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ConstantAngle {
    pub(crate) half_turns: Rational,
    /// A polynomial with rational coefficients in the real radicals of its own ring.
    pub(crate) radians: Fraction,
}

impl Constant {
    pub(crate) fn angle(&self) -> Option<&ConstantAngle> {
        match &self.meaning {
            Meaning::Sine(angle) | Meaning::Cosine(angle) => Some(angle),
            Meaning::Pi | Meaning::NamedPi => None,
        }
    }

    /// The rational t with which it is cos(2π·t). There is one just if it is algebraic, by Lindemann's theorem.
    pub(crate) fn turns_as_a_cosine(&self) -> Option<Rational> {
        let turns = self.angle().filter(|angle| angle.radians.is_zero())?.turns();
        let quarter = Rational::new(1.into(), 4.into())?;
        Some(if matches!(self.meaning, Meaning::Sine(_)) { quarter - turns } else { turns })
    }
}

impl ConstantAngle {
    /// Without the radians.
    pub(crate) fn turns(&self) -> Rational {
        self.half_turns.checked_div(&2.into()).unwrap_or_default()
    }

    pub(crate) fn neg(&self) -> Self {
        Self { half_turns: -self.half_turns.clone(), radians: self.radians.neg() }
    }

    pub(crate) fn spelled<'a>(&'a self, names: &'a [String]) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let radians = self.radians.spelled(names);
            match self.half_turns.numerator().signum() {
                _ if self.radians.is_zero() => f.write_str(&multiple_of_pi(&self.half_turns)),
                0 => write!(f, "{radians}"),
                1 => write!(f, "{radians} + {}", multiple_of_pi(&self.half_turns)),
                _ => write!(f, "{radians} - {}", multiple_of_pi(&-self.half_turns.clone())),
            }
        })
    }
}

/// `pi/7`, or `-2*pi`.
pub(crate) fn multiple_of_pi(half_turns: &Rational) -> String {
    let above = match half_turns.numerator() {
        times if times.is_zero() => return "0".into(),
        times if times.is_one() => "pi".into(),
        times if *times == Integer::from(-1) => "-pi".into(),
        times => format!("{times}*pi"),
    };
    if half_turns.denominator().is_one() { above } else { format!("{above}/{}", half_turns.denominator()) }
}
