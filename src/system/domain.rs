//! Which of the roots are asked for: the real ones, and those that satisfy inequalities.

use itertools::Itertools;

use crate::algebra::{ConstantAngle, Fraction, Ring};
use crate::error::Result;

/// It knows unknowns by their names, and so serves every ring that has those. The default asks for all complex roots.
#[derive(Clone, Debug, Default)]
pub(crate) struct Domain {
    pub(crate) inequalities: Vec<Inequality>,
    pub(crate) bounds: Vec<AngleBound>,
    pub(crate) reality: Reality,
    /// Each of these names stands for two symbols: see [`parts_of`].
    pub(crate) complex: Vec<String>,
    /// Whether the roots are to be shown with their angles in degrees.
    pub(crate) has_degrees: bool,
}

/// The symbols that must be real.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Reality {
    #[default]
    None,
    /// These unknowns or angles.
    Named(Vec<String>),
    /// All unknowns.
    Unknowns,
    /// The radicals too, since the equations were split into real and imaginary parts.
    Everything,
}

/// Whether a value that must not be negative may be zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Boundary {
    Excluded,
    Included,
}

impl Boundary {
    /// Whether a value of this sign satisfies the inequality.
    pub(crate) fn allows(self, sign: i64) -> bool {
        sign > 0 || (sign == 0 && self == Self::Included)
    }

    pub(crate) fn sign(self) -> &'static str {
        match self {
            Self::Excluded => ">",
            Self::Included => ">=",
        }
    }
}

/// `value > 0`, or `value >= 0`.
#[derive(Clone, Debug)]
pub(crate) struct Inequality {
    pub(crate) value: Fraction,
    pub(crate) boundary: Boundary,
}

/// The same for an integer combination of angles plus an `offset`.
#[derive(Clone, Debug)]
pub(crate) struct AngleBound {
    pub(crate) multipliers: Vec<(String, i64)>,
    pub(crate) offset: ConstantAngle,
    pub(crate) boundary: Boundary,
    /// That of the whole sum. It is algebraic in the symbols, and vanishes on the boundary.
    pub(crate) sine: Fraction,
}

/// The symbols for the real and the imaginary part of a complex name.
pub(crate) fn parts_of(name: &str) -> [String; 2] {
    [format!("re({name})"), format!("im({name})")]
}

impl Domain {
    pub(crate) fn has_inequalities(&self) -> bool {
        !self.inequalities.is_empty() || !self.bounds.is_empty()
    }

    /// Whether some roots may not be asked for.
    pub(crate) fn is_restricted(&self) -> bool {
        self.reality != Reality::None
    }

    /// The complex name of which this symbol is a part.
    pub(crate) fn complex_name_of(&self, symbol: &String) -> Option<&String> {
        self.complex.iter().find(|name| parts_of(name).contains(symbol))
    }

    /// For each condition, the fraction that tells where it is on its boundary.
    pub(crate) fn fractions(&self) -> impl Iterator<Item = &Fraction> {
        let values = self.inequalities.iter().map(|inequality| &inequality.value);
        values.chain(self.bounds.iter().map(|bound| &bound.sine))
    }

    pub(super) fn mapped(&self, image: &dyn Fn(&Fraction) -> Result<Fraction>) -> Result<Self> {
        let inequality = |own: &Inequality| Ok(Inequality { value: image(&own.value)?, ..*own });
        let bound = |own: &AngleBound| Ok(AngleBound { sine: image(&own.sine)?, ..own.clone() });
        Ok(Self {
            inequalities: self.inequalities.iter().map(inequality).collect::<Result<_>>()?,
            bounds: self.bounds.iter().map(bound).collect::<Result<_>>()?,
            ..self.clone()
        })
    }

    /// With the conditions that are `kept`, by their places among the [`fractions`](Self::fractions), in a ring that has
    /// their symbols.
    pub(crate) fn part(&self, kept: &[usize], ring: &std::sync::Arc<Ring>) -> Self {
        let count = self.inequalities.len();
        let inequality = |own: &Inequality| Inequality { value: own.value.moved_to(ring), ..*own };
        let bound = |own: &AngleBound| AngleBound { sine: own.sine.moved_to(ring), ..own.clone() };
        let is_there = |name: &&String| ring.index_of(&parts_of(name)[0]).is_some();
        Self {
            inequalities: kept
                .iter()
                .filter_map(|&place| self.inequalities.get(place))
                .map(inequality)
                .collect(),
            bounds: kept
                .iter()
                .filter_map(|&place| self.bounds.get(place.checked_sub(count)?))
                .map(bound)
                .collect(),
            complex: self.complex.iter().filter(is_there).cloned().collect_vec(),
            reality: self.reality.clone(),
            has_degrees: self.has_degrees,
        }
    }
}
