//! Buchberger's algorithm modulo a word-size prime, with a budget. It never produces a result: it
//! only answers whether one specialised system has roots, and how many.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::{Polynomial, Prime};
use crate::error::Result;
use crate::options::Options;

/// The operations on terms that one basis may take: about two seconds.
const BUDGET: usize = 20_000_000;
const VARIABLES: usize = 31;
const LARGEST_DEGREE: u64 = 8000;

/// The total degree, then minus the exponents from the last to the first, so that the order of
/// arrays is the graded reverse lexicographic one.
type Monomial = [i16; VARIABLES + 1];
/// Terms in descending order; monic in a basis.
type Terms = Vec<(Monomial, u64)>;

fn zip(a: &Monomial, b: &Monomial, operation: impl Fn(i16, i16) -> i16) -> Monomial {
    std::array::from_fn(|i| operation(a[i], b[i]))
}

fn divides(a: &Monomial, b: &Monomial) -> bool {
    a[1..].iter().zip(&b[1..]).fold(true, |all, (a, b)| all & (a >= b))
}

fn lcm(a: &Monomial, b: &Monomial) -> Monomial {
    let mut lcm = zip(a, b, i16::min);
    lcm[0] = -lcm[1..].iter().sum::<i16>();
    lcm
}

/// The leading monomials of an ideal.
pub(super) struct Staircase {
    corners: Vec<Monomial>,
    variables: usize,
}

struct Buchberger {
    prime: Prime,
    basis: Vec<Terms>,
    spent: usize,
}

impl Buchberger {
    /// Adds `factor` · `polynomial`, with its leading monomial moved to `leading`.
    fn add(&mut self, sum: &mut BTreeMap<Monomial, u64>, factor: u64, polynomial: usize, leading: &Monomial) {
        let (prime, terms) = (self.prime, &self.basis[polynomial]);
        let shift = zip(leading, &terms[0].0, i16::wrapping_sub);
        self.spent += terms.len() + self.basis.len() / 16;
        for (monomial, coefficient) in &terms[1..] {
            let entry = sum.entry(zip(monomial, &shift, i16::wrapping_add)).or_default();
            *entry = prime.add(*entry, prime.mul(factor, *coefficient));
        }
    }

    fn reduce(&mut self, mut sum: BTreeMap<Monomial, u64>) -> Terms {
        let mut rest = Vec::new();
        while self.spent < BUDGET
            && let Some((monomial, coefficient)) = sum.pop_last()
        {
            match self.basis.iter().rposition(|terms| coefficient != 0 && divides(&terms[0].0, &monomial)) {
                Some(divisor) => self.add(&mut sum, self.prime.neg(coefficient), divisor, &monomial),
                None => rest.extend((coefficient != 0).then_some((monomial, coefficient))),
            }
        }
        let inverse = self.prime.invert(rest.first().map_or(0, |term| term.1));
        rest.into_iter()
            .map(|(monomial, coefficient)| (monomial, self.prime.mul(coefficient, inverse)))
            .collect()
    }
}

impl Staircase {
    /// For the ideal of polynomials modulo `prime`; `None` if that is beyond the budget.
    pub(super) fn new(generators: &[Polynomial], prime: Prime, options: &Options) -> Result<Option<Self>> {
        let variables = generators.first().map_or(0, |generator| generator.variables().len());
        if variables > VARIABLES
            || generators.iter().any(|generator| generator.degrees().iter().sum::<u64>() > LARGEST_DEGREE)
        {
            return Ok(None);
        }
        let monomial = |exponents: Vec<u64>| -> Monomial {
            std::array::from_fn(|i| {
                if i == 0 {
                    exponents.iter().sum::<u64>() as i16
                } else {
                    variables.checked_sub(i).map_or(0, |v| -(exponents[v] as i16))
                }
            })
        };
        let convert = |generator: &Polynomial| {
            generator
                .terms()
                .map(|(c, exponents)| (monomial(exponents), c.residue(prime.get())))
                .collect::<BTreeMap<_, _>>()
        };
        let mut inputs = generators
            .iter()
            .map(convert)
            .sorted_by_key(|terms| Reverse(terms.keys().next_back().copied()))
            .collect_vec();
        let mut state = Buchberger { prime, basis: Vec::new(), spent: 0 };
        let (mut pairs, mut pending) =
            (BinaryHeap::<Reverse<(Monomial, usize, usize)>>::new(), FxHashSet::default());
        loop {
            options.check_cancelled()?;
            let mut sum = inputs.pop().unwrap_or_default();
            if sum.is_empty() && inputs.is_empty() {
                let Some(Reverse((common, i, j))) = pairs.pop() else { break };
                pending.remove(&(i, j));
                state.spent += state.basis.len() / 4;
                // Buchberger's chain criterion.
                let is_done = |a: usize, b: usize| a != b && !pending.contains(&(a.min(b), a.max(b)));
                if (0..state.basis.len())
                    .any(|k| divides(&state.basis[k][0].0, &common) && is_done(i, k) && is_done(j, k))
                {
                    continue;
                }
                state.add(&mut sum, 1, i, &common);
                state.add(&mut sum, prime.neg(1), j, &common);
            }
            let new = state.reduce(sum);
            if state.spent >= BUDGET || new.first().is_some_and(|term| term.0[0] as u64 > LARGEST_DEGREE) {
                return Ok(None);
            }
            let Some(&(leading, _)) = new.first() else { continue };
            for (old, terms) in state.basis.iter().enumerate() {
                let common = lcm(&terms[0].0, &leading);
                if common[0] < terms[0].0[0] + leading[0] {
                    pairs.push(Reverse((common, old, state.basis.len())));
                    pending.insert((old, state.basis.len()));
                }
            }
            state.basis.push(new);
            if leading[0] == 0 {
                break;
            }
        }
        Ok(Some(Self { corners: state.basis.iter().map(|terms| terms[0].0).collect(), variables }))
    }

    pub(super) fn has_roots(&self) -> bool {
        self.corners.iter().all(|corner| corner[0] > 0)
    }

    pub(super) fn is_finite(&self) -> bool {
        (1..=self.variables).all(|i| self.corners.iter().any(|corner| corner[0] == -corner[i]))
    }

    /// Whether the roots, with multiplicities, are more than `bound`.
    pub(super) fn exceeds(&self, bound: usize) -> bool {
        let (mut open, mut count) = (vec![([0; VARIABLES + 1], 1)], 0);
        while count <= bound
            && let Some((monomial, first)) = open.pop()
        {
            if !self.corners.iter().any(|corner| divides(corner, &monomial)) {
                count += 1;
                open.extend((first..=self.variables).map(|v| {
                    (std::array::from_fn(|i| monomial[i] + i16::from(i == 0) - i16::from(i == v)), v)
                }));
            }
        }
        count > bound
    }
}
