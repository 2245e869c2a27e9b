//! Equations that define each unknown by those before it, from a single first one: the rounds of a cipher, or an iterated
//! map. All unknowns are then polynomials in the first, and so are the equations that are left.
//!
//! Their degrees grow quickly, so the order and the degrees are found first, from the places of the unknowns alone.

use itertools::Itertools;

use super::{Definition, Locus, Substituted};
use crate::algebra::Polynomial;
use crate::error::Result;
use crate::run::Options;

/// What follows from one unknown.
struct Chain {
    first: usize,
    /// In their order, each with the index of its equation.
    definitions: Vec<(usize, Definition)>,
    /// For each symbol that is reached, a bound on its degree in the first.
    degrees: Vec<Option<f64>>,
}

impl Locus {
    /// The problem in one unknown; `None` if no chain reaches all. There must be no parameter.
    ///
    /// # Errors
    /// If one equation is left, and has more roots than the limit.
    pub(crate) fn along_a_chain(&self, options: &Options) -> Result<Option<Substituted>> {
        let Some(chain) = self.longest_chain() else { return Ok(None) };
        let is_left =
            |(index, _): &(usize, &Polynomial)| chain.definitions.iter().all(|(used, _)| used != index);
        let left = self.polynomials.iter().enumerate().filter(is_left).map(|(_, own)| own).collect_vec();

        let highest =
            left.iter().copied().chain(&self.excluded).map(|own| chain.degree_of(own)).fold(0.0, f64::max);
        if let [only] = left[..] {
            options.limits.check_estimated_roots(chain.degree_of(only))?;
        }
        // With surplus equations the roots are few, and a Gröbner basis need not pass through that degree.
        if left.len() > 1 && highest > options.thresholds.degree_for_a_chain_with_surplus {
            return Ok(None);
        }

        let mut in_the_first: Vec<Definition> = Vec::new();
        let expanded = |polynomial: &Polynomial, known: &[Definition]| {
            let occurring = polynomial.occurring();
            let mut needed = known.iter().filter(|definition| occurring.contains(&definition.unknown));
            needed.try_fold(polynomial.clone(), |result, definition| definition.put_into(&result, options))
        };
        for (index, Definition { unknown, .. }) in &chain.definitions {
            let equation = expanded(&self.polynomials[*index], &in_the_first)?;
            in_the_first.push(Definition::new(&equation, *unknown).expect("its own term is untouched"));
        }
        let rest = Locus {
            ring: self.ring.clone(),
            polynomials: left.into_iter().map(|own| expanded(own, &in_the_first)).try_collect()?,
            excluded: self.excluded.iter().map(|own| expanded(own, &in_the_first)).try_collect()?,
            unknowns: vec![chain.first],
        };
        Ok(Some(Substituted {
            rest,
            definitions: chain.definitions.into_iter().map(|(_, own)| own).collect(),
        }))
    }

    /// `None` unless it reaches all unknowns.
    fn longest_chain(&self) -> Option<Chain> {
        let supports = self.polynomials.iter().map(Polynomial::occurring).collect_vec();
        let mut is_reached = vec![false; self.ring.variable_count()];
        for &first in supports.iter().filter(|support| support.len() == 2).flatten() {
            // What an earlier chain has reached leads no further than that did.
            if is_reached[first] {
                continue;
            }
            let chain = self.chain_from(first, &supports);
            if chain.definitions.len() + 1 == self.unknowns.len() {
                return Some(chain);
            }
            for symbol in chain.degrees.iter().positions(Option::is_some) {
                is_reached[symbol] = true;
            }
        }
        None
    }

    fn chain_from(&self, first: usize, supports: &[Vec<usize>]) -> Chain {
        let mut chain =
            Chain { first, definitions: Vec::new(), degrees: vec![None; self.ring.variable_count()] };
        chain.degrees[first] = Some(1.0);
        let mut reached = vec![first];
        while let Some(newest) = reached.pop() {
            for (index, support) in supports.iter().enumerate().filter(|(_, own)| own.contains(&newest)) {
                let open = support.iter().filter(|&&symbol| chain.degrees[symbol].is_none());
                if let Ok(&unknown) = open.exactly_one()
                    && let Some(definition) = Definition::new(&self.polynomials[index], unknown)
                {
                    chain.degrees[unknown] = Some(chain.degree_of(&definition.value));
                    chain.definitions.push((index, definition));
                    reached.push(unknown);
                }
            }
        }
        chain
    }
}

impl Chain {
    /// A bound, for a polynomial in the unknowns that are reached.
    fn degree_of(&self, polynomial: &Polynomial) -> f64 {
        let of_term = |(_, exponents): (_, Vec<u64>)| {
            let powers = exponents.into_iter().zip(&self.degrees).filter(|(exponent, _)| *exponent > 0);
            powers.map(|(exponent, degree)| exponent as f64 * degree.unwrap_or(0.0)).sum()
        };
        polynomial.terms().map(of_term).fold(0.0, f64::max)
    }
}
