//! Real radicals as residues modulo one prime, so that a question about them need not carry all their conjugates.
//!
//! Let p ≡ −1 modulo four times each radicand and each index. By quadratic reciprocity each radicand is then a square
//! modulo p. The squares form a group of order (p − 1)/2, which is coprime to each index, so each has one such root.

use std::sync::Arc;

use super::{Integer, Numbers, Polynomial, Ring};

/// In a field of lower degree, the conjugates cost less than a long prime does.
const LEAST_DEGREE: f64 = 16.0;

/// The prime is drawn from so many candidates, as a binary logarithm.
const RANDOM_BITS: u64 = 64;

/// The principal root of x^index − radicand, for a positive radicand.
pub(crate) struct RealRadical {
    pub(crate) symbol: usize,
    pub(crate) index: u64,
    pub(crate) radicand: Integer,
}

impl Numbers {
    /// Those of the ring, if they are principal roots and generate a field of high degree. The imaginary unit is not
    /// among them.
    pub(crate) fn many_real_radicals(&self, ring: &Ring) -> Option<Vec<RealRadical>> {
        if self.extension().is_some() {
            return None;
        }
        let radical = |minimal: &Polynomial| {
            let symbol = ring.index_of(&minimal.variables()[0])?;
            let radicand = Some(-&minimal.coefficients()[1]).filter(|own| own.signum() > 0)?;
            Some(RealRadical { symbol, index: minimal.degrees()[0], radicand })
        };
        let radicals: Vec<RealRadical> = self.minimal().iter().filter_map(radical).collect();
        let degree: f64 = radicals.iter().map(|own| own.index as f64).product();
        (degree >= LEAST_DEGREE).then_some(radicals)
    }
}

pub(crate) struct Embedding {
    /// It has the same variables, and the prime as its modulus.
    pub(crate) ring: Arc<Ring>,
    values: Vec<(usize, Integer)>,
}

impl Embedding {
    pub(crate) fn new(radicals: &[RealRadical], ring: &Ring, random: &mut fastrand::Rng) -> Self {
        let one = Integer::from(1);
        let step = radicals
            .iter()
            .fold(one.clone(), |all, own| all.lcm(&own.radicand).lcm(&own.index.into()))
            .shifted(2);
        let prime = loop {
            let candidate = &step * &(Integer::random(RANDOM_BITS, random) + &one) - &one;
            if candidate.is_prime() {
                break candidate;
            }
        };
        let squares = (&prime - &one).shifted(-1);
        let value = |RealRadical { symbol, index, radicand }: &RealRadical| {
            let exponent =
                Integer::from(*index).inverse_modulo(&squares).expect("the index divides (p + 1)/2");
            (*symbol, radicand.long_power_modulo(&exponent, &prime))
        };
        let values = radicals.iter().map(value).collect();
        Self { ring: Ring::new(ring.variables().to_vec(), Some(prime)), values }
    }

    pub(crate) fn image(&self, polynomial: &Polynomial) -> Polynomial {
        let prime = self.ring.modulus().expect("it has one");
        let term = |(coefficient, mut exponents): (&Integer, Vec<u64>)| {
            let mut coefficient = coefficient.clone();
            for (symbol, value) in &self.values {
                coefficient = (coefficient
                    * value.pow_modulo(std::mem::take(&mut exponents[*symbol]), prime))
                .modulo(prime);
            }
            (coefficient, exponents)
        };
        Polynomial::from_terms(&self.ring, polynomial.terms().map(term))
    }
}
