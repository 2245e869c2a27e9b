//! Real radicals and [constants](super::Constant) as residues modulo one prime, so that a question about them need not
//! carry all their conjugates.
//!
//! Let p ≡ −1 modulo four times each radicand and each index. By quadratic reciprocity each radicand is then a square
//! modulo p. The squares form a group of order (p − 1)/2, which is coprime to each index, so each has one such root.
//!
//! The circle cos² + sin² = 1 is a cyclic group of order p + 1. So it has a rotation for each rational multiple of π
//! whose order divides that. Any other angle gets a random rotation, and π a random residue.

use std::sync::Arc;

use itertools::Itertools;

use super::cosine_field::GaussSum;
use super::{
    Constant, ConstantAngle, Integer, IntegerFactors, Meaning, Numbers, Polynomial, Prime, Rational, Ring,
};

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
    /// The principal roots that the ring has, but for the imaginary unit.
    pub(crate) fn real_radicals(&self, ring: &Ring) -> Vec<RealRadical> {
        let radical = |minimal: &Polynomial| {
            let symbol = ring.index_of(&minimal.variables()[0])?;
            let radicand = Some(-&minimal.coefficients()[1]).filter(|own| own.signum() > 0)?;
            Some(RealRadical { symbol, index: minimal.degrees()[0], radicand })
        };
        self.binomials().filter_map(radical).collect()
    }

    /// Those of the ring, if they generate a field of high degree, and no other number but the imaginary unit is there.
    pub(crate) fn many_real_radicals(&self, ring: &Ring) -> Option<Vec<RealRadical>> {
        let radicals = self.real_radicals(ring);
        let degree: f64 = radicals.iter().map(|own| own.index as f64).product();
        (degree >= LEAST_DEGREE && self.cosine().is_none()).then_some(radicals)
    }
}

#[derive(Clone)]
pub(crate) struct Embedding {
    /// It has the same variables, and the prime as its modulus.
    pub(crate) ring: Arc<Ring>,
    values: Vec<(usize, Integer)>,
}

impl Embedding {
    pub(crate) fn new(
        radicals: &[RealRadical],
        constants: &[Constant],
        ring: &Ring,
        random: &mut fastrand::Rng,
    ) -> Self {
        let angles = constants.iter().filter_map(Constant::angle).collect_vec();
        // Eighths of a turn bring in the quarter that tells sine from cosine, and any Gauss sum that may be needed.
        let (_, order) = Rational::common_denominator(&angles.iter().map(|own| own.turns()).collect_vec());
        let order = if angles.is_empty() { order } else { order.lcm(&8.into()) };
        let step =
            radicals.iter().fold(order.clone(), |all, own| all.lcm(&own.radicand).lcm(&own.index.into()));
        let prime = prime_before_a_multiple(&step.shifted(2), random);

        let squares = (&prime - &1.into()).shifted(-1);
        let root = |RealRadical { index, radicand, .. }: &RealRadical| {
            let exponent =
                Integer::from(*index).inverse_modulo(&squares).expect("the index divides (p + 1)/2");
            radicand.long_power_modulo(&exponent, &prime)
        };
        let mut values = radicals.iter().map(|radical| (radical.symbol, root(radical))).collect_vec();

        if !constants.is_empty() {
            let circle = Circle { prime: &prime };
            let roots = radicals.iter().zip(values.iter().map(|(_, value)| value.clone())).collect_vec();
            let rotations = Rotations::new(circle, order, &angles, &roots, random);
            let pi = circle.random_residue(random);
            for Constant { name, meaning } in constants {
                let value = match meaning {
                    Meaning::Pi | Meaning::NamedPi => pi.clone(),
                    Meaning::Sine(angle) => rotations.by(angle).sine,
                    Meaning::Cosine(angle) => rotations.by(angle).cosine,
                };
                values.extend(ring.index_of(name).map(|symbol| (symbol, value)));
            }
        }
        Self { ring: Ring::new(ring.variables().to_vec(), Some(prime)), values }
    }

    /// Where there is nothing to embed, any prime will do, and one in a word is fastest. At this one −1 is a square, so
    /// that equations with the imaginary unit split in two.
    pub(crate) fn of_the_rationals(ring: &Ring, random: &mut fastrand::Rng) -> Self {
        let mut primes = std::iter::repeat_with(|| Prime::random(Prime::REMAINDER_BITS, random));
        let prime = primes.find(|own| own.get() % 4 == 1).expect("the draws never end");
        Self { ring: Ring::new(ring.variables().to_vec(), Some(prime.get().into())), values: Vec::new() }
    }

    pub(crate) fn prime(&self) -> &Integer {
        self.ring.modulus().expect("it has one")
    }

    /// In a ring of these `variables` alone, in their order. All others must have values.
    pub(crate) fn image_in(&self, polynomial: &Polynomial, variables: &[usize]) -> Polynomial {
        self.image(polynomial).restricted_to(&self.ring.of_variables(variables), variables)
    }

    pub(crate) fn image(&self, polynomial: &Polynomial) -> Polynomial {
        let prime = self.prime();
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

fn prime_before_a_multiple(step: &Integer, random: &mut fastrand::Rng) -> Integer {
    let one = Integer::from(1);
    loop {
        let candidate = step * &(Integer::random(RANDOM_BITS, random) + &one) - &one;
        if candidate.is_prime() {
            return candidate;
        }
    }
}

#[derive(Clone, PartialEq)]
struct Rotation {
    cosine: Integer,
    sine: Integer,
}

/// The group of rotations modulo a prime p ≡ 3 (mod 4).
#[derive(Clone, Copy)]
struct Circle<'a> {
    prime: &'a Integer,
}

impl Circle<'_> {
    fn size(self) -> Integer {
        self.prime + &1.into()
    }

    fn identity() -> Rotation {
        Rotation { cosine: 1.into(), sine: 0.into() }
    }

    fn random_residue(self, random: &mut fastrand::Rng) -> Integer {
        Integer::random(self.prime.bits() + RANDOM_BITS, random).modulo(self.prime)
    }

    /// By the tangent of half its angle.
    fn random(self, random: &mut fastrand::Rng) -> Rotation {
        let tangent = self.random_residue(random);
        let square = &tangent * &tangent;
        let scale = (&square + &1.into()).inverse_modulo(self.prime).expect("−1 is no square");
        Rotation {
            cosine: ((Integer::from(1) - square) * &scale).modulo(self.prime),
            sine: (tangent.shifted(1) * &scale).modulo(self.prime),
        }
    }

    fn plus(self, a: &Rotation, b: &Rotation) -> Rotation {
        Rotation {
            cosine: (&a.cosine * &b.cosine - &a.sine * &b.sine).modulo(self.prime),
            sine: (&a.sine * &b.cosine + &a.cosine * &b.sine).modulo(self.prime),
        }
    }

    fn times(self, rotation: &Rotation, multiplier: &Integer) -> Rotation {
        let multiplier = multiplier.modulo(&self.size());
        let mut total = Self::identity();
        for bit in (0..multiplier.bits() as i64).rev() {
            total = self.plus(&total, &total);
            if multiplier.shifted(-bit).residue(2) == 1 {
                total = self.plus(&total, rotation);
            }
        }
        total
    }
}

/// A homomorphism from some constant angles to the circle.
struct Rotations<'a> {
    circle: Circle<'a>,
    order: Integer,
    /// By 2π over the order.
    step: Rotation,
    /// That of all the radians.
    denominator: Integer,
    /// For each monomial of the radians, the rotation by it over that denominator.
    free: Vec<(Vec<u64>, Rotation)>,
}

impl<'a> Rotations<'a> {
    /// The `order` is a multiple of that of each angle. The `roots` are radicals with their residues.
    fn new(
        circle: Circle<'a>,
        order: Integer,
        angles: &[&ConstantAngle],
        roots: &[(&RealRadical, Integer)],
        random: &mut fastrand::Rng,
    ) -> Self {
        let denominators = angles.iter().map(|angle| angle.radians.denominator().leading_coefficient());
        let denominator = denominators.fold(Integer::from(1), |all, own| all.lcm(&own));
        let terms = angles.iter().flat_map(|angle| angle.radians.numerator().terms());
        let monomials = terms.map(|(_, exponents)| exponents).unique();
        let free = monomials.map(|monomial| (monomial, circle.random(random))).collect();
        let mut found = Self { circle, order, step: Circle::identity(), denominator, free };

        // A prime that is not found is so large that a random step has its full order.
        let primes =
            IntegerFactors::of(&found.order, &[]).primes.into_iter().map(|(own, _)| own).collect_vec();
        while !angles.is_empty() && !found.is_faithful(&primes, roots) {
            found.step = circle.times(&circle.random(random), &circle.size().div_exact(&found.order));
        }
        found
    }

    /// Whether the step has its full order, turns the right way, and gives square roots the signs of their residues.
    fn is_faithful(&self, primes: &[Integer], roots: &[(&RealRadical, Integer)]) -> bool {
        let part = |parts: &Integer| self.circle.times(&self.step, &self.order.div_exact(parts));
        let agrees = |(radical, residue): &(&RealRadical, Integer)| {
            let Some(sum) = GaussSum::of(radical, &self.order, primes) else { return true };
            let unit = part(&sum.order().into());
            let cosines = sum.steps().map(|steps| self.circle.times(&unit, &steps.into()).cosine);
            let total = cosines.fold(Integer::default(), |total, cosine| total + cosine);
            let square_root = residue.pow_modulo(radical.index / 2, self.circle.prime);
            (total * &sum.cofactor - square_root.shifted(1)).modulo(self.circle.prime).is_zero()
        };
        primes.iter().all(|prime| part(prime) != Circle::identity())
            && part(&4.into()).sine.is_one()
            && roots.iter().all(agrees)
    }

    fn by(&self, angle: &ConstantAngle) -> Rotation {
        let steps = angle.turns() * Rational::from(self.order.clone());
        let mut total = self.circle.times(&self.step, steps.numerator());
        let scale = self.denominator.div_exact(&angle.radians.denominator().leading_coefficient());
        for (coefficient, exponents) in angle.radians.numerator().terms() {
            let (_, unit) =
                self.free.iter().find(|(own, _)| *own == exponents).expect("each monomial has one");
            total = self.circle.plus(&total, &self.circle.times(unit, &(coefficient * &scale)));
        }
        total
    }
}
