//! Terms with all exponents in one double word.

use std::ops::Range;

use itertools::Itertools;

/// With the sign and one more bit free, adding and subtracting monomials never overflows.
const MONOMIAL_BITS: u32 = i128::BITS - 2;

/// The exponents side by side, the first variable highest, so that integers compare as monomials do. Multiplying
/// monomials adds them, and a quotient that is no monomial may be negative.
pub(super) type Monomial = i128;

/// The monomials between two bounds.
pub(super) type Segment = Range<Monomial>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Term {
    pub(super) monomial: Monomial,
    pub(super) coefficient: i128,
}

/// Where the exponent of one variable lies in a [`Monomial`].
#[derive(Clone, Copy)]
pub(super) struct Place {
    shift: u32,
    mask: u64,
}

impl Place {
    /// The variable itself.
    pub(super) fn unit(self) -> Monomial {
        1 << self.shift
    }

    pub(super) fn bits(self) -> u32 {
        self.mask.count_ones()
    }

    #[inline]
    pub(super) fn exponent(self, monomial: Monomial) -> u64 {
        monomial.wrapping_shr(self.shift) as u64 & self.mask
    }
}

pub(super) struct Packing {
    pub(super) places: Vec<Place>,
    pub(super) degrees: Vec<u64>,
}

impl Packing {
    /// With room for one more than each degree, as a derivation needs. `None` if there is not that much.
    pub(super) fn new(degrees: &[u64]) -> Option<Self> {
        let mut used = 0;
        let mut places = Vec::new();
        for &degree in degrees.iter().rev() {
            let bits = if degree == 0 { 0 } else { (degree + 1).ilog2() + 1 };
            places.push(Place { shift: used, mask: (1 << bits) - 1 });
            used += bits;
        }
        places.reverse();
        (used <= MONOMIAL_BITS).then(|| Self { places, degrees: degrees.to_vec() })
    }

    pub(super) fn highest_degree(&self) -> u64 {
        self.degrees.iter().copied().max().unwrap_or(0)
    }

    /// `None` if an exponent is above its degree.
    #[inline]
    pub(super) fn pack(&self, exponents: impl Iterator<Item = u64>) -> Option<Monomial> {
        let mut monomial = 0;
        for ((exponent, place), &degree) in exponents.zip(&self.places).zip(&self.degrees) {
            if exponent > degree {
                return None;
            }
            monomial |= Monomial::from(exponent).wrapping_shl(place.shift);
        }
        Some(monomial)
    }

    #[inline]
    pub(super) fn unpack(&self, monomial: Monomial, exponents: &mut [u64]) {
        for (exponent, place) in exponents.iter_mut().zip(&self.places) {
            *exponent = place.exponent(monomial);
        }
    }
}

/// Cuts all monomials into segments, from the highest down, with so many of the `samples` in each.
pub(super) fn segments(samples: impl Iterator<Item = Monomial>, samples_in_each: usize) -> Vec<Segment> {
    /// No monomial or quotient is as far from 0, and adding one to this does not overflow.
    const BEYOND: Monomial = 1 << MONOMIAL_BITS;

    let cuts = samples.sorted_unstable().rev().step_by(samples_in_each).skip(1);
    let bounds = [BEYOND].into_iter().chain(cuts).chain([-BEYOND]);
    bounds.tuple_windows().map(|(upper, lower)| lower..upper).collect()
}
