//! The critical pairs that F4 has yet to reduce, thinned out by Buchberger's criteria in the form of
//! Gebauer and Möller, "On an installation of Buchberger's algorithm".

use itertools::Itertools;

use super::basis::Basis;
use super::monomials::Monomial;
use crate::error::Result;
use crate::run::costs;

/// Two polynomials, and the least common multiple of their leading monomials.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) polynomials: [usize; 2],
    pub(super) lcm: Monomial,
}

/// The work of one step of F4.
pub(super) struct Selection {
    pub(super) degree: u64,
    pub(super) generators: Vec<usize>,
    pub(super) pairs: Vec<Pair>,
}

impl Selection {
    /// The terms of all its polynomials.
    pub(super) fn term_count(&self, basis: &Basis) -> usize {
        let polynomials = self.pairs.iter().flat_map(|pair| &pair.polynomials).chain(&self.generators);
        polynomials.map(|&polynomial| basis.support(polynomial).len()).sum()
    }
}

pub(super) struct Pairs {
    /// The generators wait for their degree like pairs, so that the lower ones reduce the higher.
    generators: Vec<(usize, u64)>,
    pairs: Vec<Pair>,
}

/// A pair of the newest polynomial with an older one.
struct Candidate {
    older: usize,
    its_leading: Monomial,
    /// The degree and the divisor bits are those of the least common multiple, which is stored only if the pair stays.
    degree: u64,
    divisor_bits: u64,
    is_coprime: bool,
}

impl Pairs {
    /// For a basis that holds only the generators. Those that are minimal already need no pairs among them.
    pub(super) fn new(basis: &Basis) -> Self {
        let degree =
            |index: usize| basis.support(index).iter().map(|&term| basis.monomials.degree(term)).max();
        let generators = (basis.minimal.len()..basis.polynomials.len())
            .filter_map(|index| Some((index, degree(index)?)))
            .collect();
        Self { generators, pairs: Vec::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.pairs[..])
    }

    /// The work of so many updates: each looks at every pair, and forms one with every polynomial.
    pub(super) fn work_of_adding(&self, basis: &Basis, count: usize) -> f64 {
        let old_pairs = self.pairs.len() as f64;
        let new_pairs = (basis.minimal.len() + count) as f64;
        count as f64 * (costs::OLD_PAIR * old_pairs + costs::NEW_PAIR * new_pairs)
    }

    /// Takes out all that has the lowest degree; `None` if nothing is left.
    pub(super) fn select(&mut self, basis: &Basis) -> Option<Selection> {
        let degree = |pair: &Pair| basis.monomials.degree(pair.lcm);
        let of_generators = self.generators.iter().map(|&(_, degree)| degree);
        let lowest = self.pairs.iter().map(degree).chain(of_generators).min()?;

        let generators = self.generators.extract_if(.., |(_, own)| *own == lowest);
        let generators = generators.map(|(index, _)| index).collect();
        let pairs = self.pairs.extract_if(.., |pair| degree(pair) == lowest).collect();
        Some(Selection { degree: lowest, generators, pairs })
    }

    /// Takes back all but a sample of so many pairs. It does not follow the seed, so that the basis does not.
    pub(super) fn postpone(&mut self, selection: &mut Selection, kept: usize) {
        if selection.pairs.len() > kept {
            fastrand::Rng::with_seed(0).shuffle(&mut selection.pairs);
            self.pairs.extend(selection.pairs.drain(kept..));
        }
    }

    /// Takes a new polynomial among the minimal ones, none of whose leading monomials divides its own.
    pub(super) fn update(&mut self, basis: &mut Basis, new: usize) -> Result<()> {
        let leading = basis.leading(new);
        self.pairs.retain(|pair| !is_chained(basis, pair, leading));
        for candidate in minimal_candidates(basis, leading) {
            // Buchberger's first criterion.
            if !candidate.is_coprime {
                let exponents = basis.monomials.lcm(candidate.its_leading, leading).collect_vec();
                let lcm = basis.monomials.insert(&exponents)?;
                self.pairs.push(Pair { polynomials: [candidate.older, new], lcm });
            }
        }
        basis.minimal.retain(|&(_, older)| !basis.monomials.divides(leading, older));
        basis.minimal.push((new, leading));
        Ok(())
    }
}

/// Whether an old pair follows from the two pairs, of smaller degree, that its members form with a
/// polynomial of this `leading` monomial.
fn is_chained(basis: &Basis, pair: &Pair, leading: Monomial) -> bool {
    let monomials = &basis.monomials;
    let is_smaller =
        |&member: &usize| monomials.lcm_degree(basis.leading(member), leading) < monomials.degree(pair.lcm);
    monomials.divides(leading, pair.lcm) && pair.polynomials.iter().all(is_smaller)
}

/// The pairs with a polynomial of this `leading` monomial whose least common multiples are minimal.
/// Of several with the same, a coprime one is preferred, since it rules out the others.
fn minimal_candidates(basis: &Basis, leading: Monomial) -> Vec<Candidate> {
    let monomials = &basis.monomials;
    let candidate = |&(older, its_leading): &(usize, Monomial)| {
        let degree = monomials.lcm_degree(its_leading, leading);
        let divisor_bits = monomials.divisor_bits(its_leading) | monomials.divisor_bits(leading);
        let is_coprime = degree == monomials.degree(its_leading) + monomials.degree(leading);
        Candidate { older, its_leading, degree, divisor_bits, is_coprime }
    };
    let mut candidates = basis.minimal.iter().map(candidate).collect_vec();
    candidates.sort_by_key(|candidate| (candidate.degree, !candidate.is_coprime));

    let mut minimal: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        let rules_out = |kept: &Candidate| {
            let lcm = |own: &Candidate| monomials.lcm(own.its_leading, leading);
            kept.divisor_bits & !candidate.divisor_bits == 0
                && lcm(kept).zip(lcm(&candidate)).all(|(a, b)| a <= b)
        };
        if !minimal.iter().any(rules_out) {
            minimal.push(candidate);
        }
    }
    minimal
}
