//! The polynomial P that a derivation kills, from its value where one variable v is zero.
//!
//! Write P = Σ P_k with P_k of degree k in v, and the derivation as w·c·∂/∂v + D + E, where E multiplies by v and D
//! has nothing to do with it. Then
//!
//! ```text
//! k·w·c·P_k = −v·(D P_(k−1) + E P_(k−2)).
//! ```
//!
//! That the division by c is exact is a check of the start.

use std::cmp::Reverse;

use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Start;
use super::compact::Block;
use super::packed::{Monomial, Packing, Place, Segment, Term, segments};
use super::slice::{Run, Slice};
use crate::algebra::Chunked;
use crate::error::Result;
use crate::run::costs;
use crate::run::{Options, Work};

/// The sums of about so many terms are taken at once, and stay in the second-level cache.
const TERMS_IN_A_SUM: usize = 1 << 13;

/// `weight` · `multiplier` · ∂/∂`differentiated`, by the indices of the variables.
pub(super) struct Summand {
    pub(super) weight: i64,
    pub(super) multiplier: Option<usize>,
    pub(super) differentiated: usize,
}

pub(super) struct Derivation {
    /// The only summand that differentiates by v.
    pub(super) pivot: Summand,
    pub(super) others: Vec<Summand>,
}

/// A summand, and the slice that it is applied to.
struct Application<'a> {
    weight: i64,
    differentiated: Place,
    /// What it multiplies each monomial by.
    shift: Monomial,
    slice: &'a Slice,
}

/// P_0, P_1, …, each in descending order. `None` if a division is not exact, or a coefficient grows too long.
pub(super) fn slices(
    derivation: &Derivation,
    packing: &Packing,
    start: Start,
    check_size: impl Fn(usize) -> Result<()>,
    options: &Options,
) -> Result<Option<Vec<Vec<Block>>>> {
    let highest = packing.degrees[derivation.pivot.differentiated] as usize;
    let stage = options.stage("expanding", highest + 2);
    let Some((mut last, blocks)) = first_slice(start, packing) else { return Ok(None) };
    let mut before_last = Slice::new(Vec::new());
    let mut finished = vec![blocks];
    let mut term_count = last.term_count();

    while !(last.is_empty() && before_last.is_empty()) {
        let degree = finished.len();
        options.announce(Work::Next(
            costs::RECURRENCE_SUMMAND * (last.term_count() * derivation.others.len()) as f64,
        ))?;
        let Some((next, blocks)) = derivation.next_slice(degree, &last, &before_last, packing) else {
            return Ok(None);
        };
        if degree > highest && !next.is_empty() {
            return Ok(None);
        }
        term_count += next.term_count();
        check_size(term_count)?;
        finished.push(blocks);
        if derivation.reads_two_slices() {
            before_last = last;
        }
        last = next;
        stage.advance(1)?;
    }
    Ok(Some(finished))
}

/// A slice in both of its forms, from its terms in each of `count` parts. The threads share those.
fn collect_slice<S>(
    count: usize,
    scratch: impl Fn() -> S + Send + Sync,
    terms_in: impl Fn(&mut S, usize) -> Option<Vec<Term>> + Send + Sync,
) -> Option<(Slice, Vec<Block>)> {
    let part = |scratch: &mut S, index: usize| {
        let terms = terms_in(scratch, index)?;
        let blocks = Block::cut(&terms);
        Some((Run::new(terms), blocks))
    };
    let parts: Option<Vec<_>> = (0..count).into_par_iter().map_init(scratch, part).collect();
    let (runs, blocks): (Vec<_>, Vec<_>) = parts?.into_iter().unzip();
    Some((Slice::new(runs.into_iter().flatten().collect()), blocks.into_iter().flatten().collect()))
}

/// P_0; `None` if a coefficient or an exponent does not fit.
fn first_slice(Start { polynomial, factor }: Start, packing: &Packing) -> Option<(Slice, Vec<Block>)> {
    let Some((multiplier, raised_by)) = factor.terms().next() else {
        return Some((Slice::new(Vec::new()), Vec::new()));
    };
    let multiplier = multiplier.to_i128()?;
    let packed = |coefficient: i128, exponents: &[u64]| {
        let monomial = packing.pack(exponents.iter().zip(&raised_by).map(|(own, more)| own + more))?;
        Some(Term { monomial, coefficient: coefficient.checked_mul(multiplier)? })
    };
    let terms_in = |terms: &mut Vec<Term>, chunk: usize| {
        let mut all_fit = true;
        terms.clear();
        polynomial.read_chunk(chunk, |coefficient, exponents| {
            match coefficient.to_i128().and_then(|coefficient| packed(coefficient, exponents)) {
                Some(term) => terms.push(term),
                None => all_fit = false,
            }
        });
        all_fit.then(|| terms.clone())
    };
    collect_slice(polynomial.chunk_count(), Vec::new, terms_in)
}

impl Derivation {
    /// Whether the summand belongs to E.
    fn multiplies_by_v(&self, summand: &Summand) -> bool {
        summand.multiplier == Some(self.pivot.differentiated)
    }

    fn reads_two_slices(&self) -> bool {
        self.others.iter().any(|summand| self.multiplies_by_v(summand))
    }

    /// P_k for k = `degree`.
    fn next_slice(
        &self,
        degree: usize,
        last: &Slice,
        before_last: &Slice,
        packing: &Packing,
    ) -> Option<(Slice, Vec<Block>)> {
        let applied = |summand: &Summand| Application {
            weight: summand.weight,
            differentiated: packing.places[summand.differentiated],
            shift: summand.shift(packing),
            slice: if self.multiplies_by_v(summand) { before_last } else { last },
        };
        let applications = self.others.iter().map(applied).collect_vec();
        if !has_room(&applications, packing) {
            return None;
        }

        // From a term of D P_(k−1) + E P_(k−2) to one of P_k.
        let divisor = ExactDivisor::new(-self.pivot.weight * degree as i64);
        let lowered = self.pivot.multiplier.map(|variable| packing.places[variable]);
        let shift = self.pivot.shift(packing);
        let divided = |monomial: Monomial, coefficient: i128| {
            if lowered.is_some_and(|place| place.exponent(monomial) == 0) {
                return None;
            }
            Some(Term { monomial: monomial - shift, coefficient: divisor.quotient(coefficient)? })
        };

        let segments = even_segments(&applications);
        collect_slice(segments.len(), FxHashMap::default, |sums, index| {
            for application in &applications {
                application.add_to(sums, &segments[index]);
            }
            let mut terms = Vec::with_capacity(sums.len());
            for (monomial, coefficient) in sums.drain().filter(|&(_, coefficient)| coefficient != 0) {
                terms.push(divided(monomial, coefficient)?);
            }
            terms.sort_unstable_by_key(|term| Reverse(term.monomial));
            Some(terms)
        })
    }
}

impl Summand {
    /// The multiplier over the differentiated variable.
    fn shift(&self, packing: &Packing) -> Monomial {
        let unit = |variable: usize| packing.places[variable].unit();
        self.multiplier.map_or(0, unit) - unit(self.differentiated)
    }
}

impl Application<'_> {
    /// Adds those of its terms that fall into a segment. No sum overflows, by [`has_room`].
    fn add_to(&self, sums: &mut FxHashMap<Monomial, i128>, segment: &Segment) {
        for terms in self.slice.within(segment.start - self.shift..segment.end - self.shift) {
            for term in terms {
                let exponent = self.differentiated.exponent(term.monomial);
                if exponent > 0 {
                    let factor = i128::from(self.weight * exponent as i64);
                    let sum = sums.entry(term.monomial + self.shift).or_default();
                    *sum = sum.wrapping_add(term.coefficient.wrapping_mul(factor));
                }
            }
        }
    }
}

/// Segments into which the applications bring about as many terms.
fn even_segments(applications: &[Application<'_>]) -> Vec<Segment> {
    let count = applications.len().max(1);
    let samples = applications.iter().flat_map(|Application { slice, shift, .. }| {
        slice.samples(TERMS_IN_A_SUM.div_ceil(count)).into_iter().map(move |monomial| monomial + shift)
    });
    segments(samples, count)
}

/// Whether no sum can overflow.
fn has_room(applications: &[Application<'_>], packing: &Packing) -> bool {
    let largest = applications.iter().map(|application| application.slice.largest_coefficient()).max();
    let weights: u128 =
        applications.iter().map(|application| u128::from(application.weight.unsigned_abs())).sum();
    let growth = weights * u128::from(packing.highest_degree());
    largest.unwrap_or(0).checked_mul(growth).is_some_and(|bound| bound <= i128::MAX as u128)
}

/// Divides by a multiplication: Jebelean, "An algorithm for exact division".
struct ExactDivisor {
    twos: u32,
    /// Of the odd part, modulo 2^128.
    inverse: i128,
    /// The quotients of multiples are at most this large, and those of other numbers are larger.
    largest_quotient: u128,
}

impl ExactDivisor {
    fn new(divisor: i64) -> Self {
        let twos = divisor.trailing_zeros();
        let odd = i128::from(divisor >> twos);
        // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits.
        let mut inverse = odd;
        while odd.wrapping_mul(inverse) != 1 {
            inverse = inverse.wrapping_mul(2i128.wrapping_sub(odd.wrapping_mul(inverse)));
        }
        Self { twos, inverse, largest_quotient: i128::MAX as u128 / odd.unsigned_abs() }
    }

    fn quotient(&self, multiple: i128) -> Option<i128> {
        let quotient = (multiple >> self.twos).wrapping_mul(self.inverse);
        (multiple.trailing_zeros() >= self.twos && quotient.unsigned_abs() <= self.largest_quotient)
            .then_some(quotient)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_division_agrees_with_the_usual_one() {
        let mut random = fastrand::Rng::with_seed(1);
        for divisor in (-40..=40).filter(|&divisor| divisor != 0) {
            for _ in 0..200 {
                let number = random.i128(-i128::MAX..) >> random.u32(..127);
                let wide = i128::from(divisor);
                assert_eq!(
                    ExactDivisor::new(divisor).quotient(number),
                    (number % wide == 0).then(|| number / wide)
                );
            }
        }
    }
}
