//! The isolated roots in GF(p^k), computed in that field itself.
//!
//! Elsewhere the generator is one more unknown, so each root comes k times, and linear algebra costs k³ times as much.

use itertools::Itertools;

use super::field_points::from_digits;
use crate::algebra::{Integer, Numbers, Prime};
use crate::error::Result;
use crate::field::{Binary, Extension, Field, Univariate};
use crate::groebner::Groebner;
use crate::quotient::finite;
use crate::run::{Budget, Options};
use crate::split::Locus;
use crate::system::Dimension;

/// Below this degree, the kernels of the prime field make up for the larger matrices. Only GF(2^k) has kernels of its own.
const LEAST_DEGREE: usize = 8;

/// The isolated roots of a locus over a finite field.
pub(super) struct FieldRoots {
    /// Those in the field, each with its multiplicity.
    pub(super) points: Vec<(Vec<Integer>, u64)>,
    /// Of all, over the algebraic closure.
    pub(super) count: Integer,
    pub(super) dimension: Dimension,
}

/// The generator is the last unknown of the `locus`. `None` if the field is better taken as that.
pub(super) fn isolated_roots(
    locus: &Locus,
    numbers: &Numbers,
    options: &Options,
) -> Result<Option<FieldRoots>> {
    let Some((prime, minimal)) = numbers.over_a_word_prime().filter(|_| locus.unknowns.len() > 1) else {
        return Ok(None);
    };
    let degree = minimal.len() - 1;
    if degree < LEAST_DEGREE {
        return Ok(None);
    }
    let budget = Budget::new(options);
    if prime.get() == 2
        && let Some(field) = Binary::with_polynomial(&minimal, options.chosen_kernel()?)
    {
        let galois = Galois { field: &field, prime, degree, budget };
        return galois.roots(locus, field.generator(), |&element| element.into()).map(Some);
    }
    let field = Extension::with_polynomial(prime, minimal);
    let number = |digits: &Vec<u64>| {
        from_digits(&digits.iter().copied().map_into().collect_vec(), &prime.get().into())
    };
    Galois { field: &field, prime, degree, budget }.roots(locus, field.generator(), number).map(Some)
}

/// A field of p^k elements.
struct Galois<'a, F> {
    field: &'a F,
    prime: Prime,
    degree: usize,
    budget: Budget<'a>,
}

impl<F: Field> Galois<'_, F> {
    fn roots(
        &self,
        locus: &Locus,
        generator: F::Element,
        number: impl Fn(&F::Element) -> Integer,
    ) -> Result<FieldRoots> {
        let Self { field, budget, .. } = *self;
        let with_the_generator = locus.ideal(&[]);
        let mut random = fastrand::Rng::with_seed(with_the_generator.fingerprint() as u64);
        let ideal = with_the_generator.over(field).at(field, &[generator]);
        let groebner = Groebner::new(field, &ideal, budget)?;
        let coordinates = locus.excluded.len()..ideal.variables;
        let found = finite::isolated_roots(field, &ideal, groebner, coordinates, &mut random, budget)?;

        let mut points = Vec::new();
        for component in &found.components {
            for root in self.roots_of(&component.polynomial, &mut random)? {
                let point = component.point_at(field, &root).iter().map(&number).collect();
                points.push((point, component.multiplicity));
            }
        }
        budget.options.log_route("the quotient over the extension itself");
        let count = found.components.iter().map(|own| own.degree() as u64).sum::<u64>().into();
        Ok(FieldRoots { points, count, dimension: found.dimension })
    }

    fn ring(&self) -> Univariate<'_, F> {
        Univariate::new(self.field, self.budget)
    }

    /// f + `factor`·g.
    fn plus(&self, mut f: Vec<F::Element>, factor: &F::Element, g: &[F::Element]) -> Vec<F::Element> {
        f.resize(f.len().max(g.len()), F::Element::default());
        self.field.add_multiple(&mut f[..g.len()], factor, g);
        self.ring().trimmed(f)
    }

    /// For a positive exponent.
    fn power(&self, base: &[F::Element], exponent: u64, modulus: &[F::Element]) -> Result<Vec<F::Element>> {
        let ring = self.ring();
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            self.budget.check_cancelled()?;
            self.budget.spend(self.field, (2.0 * modulus.len() as f64).powi(2))?;
            power = ring.mul_modulo(&power, &power, modulus);
            if exponent >> bit & 1 == 1 {
                power = ring.mul_modulo(&power, base, modulus);
            }
        }
        Ok(power)
    }

    /// The roots in the field of a square-free polynomial, which are those of x^q − x.
    fn roots_of(&self, f: &[F::Element], random: &mut fastrand::Rng) -> Result<Vec<F::Element>> {
        let ring = self.ring();
        let x = [F::Element::default(), self.field.one().clone()];
        let mut frobenius = x.to_vec();
        for _ in 0..self.degree {
            frobenius = self.power(&frobenius, self.prime.get(), f)?;
        }

        let mut roots = Vec::new();
        let mut open = vec![ring.gcd(f, &self.plus(frobenius, self.field.minus_one(), &x))?];
        while let Some(product) = open.pop() {
            match &product[..] {
                [_] => {}
                [constant, _] => roots.push(self.field.neg(constant)),
                _ => {
                    let some = ring.gcd(&product, &self.vanishing_at_half(&product, random)?)?;
                    open.push(ring.quotient(&product, &some));
                    open.push(some);
                }
            }
        }
        Ok(roots)
    }

    /// After Cantor and Zassenhaus. The trace of a random linear polynomial takes values in the prime field. About half
    /// of those are squares, or for p = 2 are zero.
    fn vanishing_at_half(
        &self,
        modulus: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Vec<F::Element>> {
        let p = self.prime.get();
        let mut conjugate = self.ring().trimmed(self.field.random_point(2, random));
        let mut trace = conjugate.clone();
        for _ in 1..self.degree {
            conjugate = self.power(&conjugate, p, modulus)?;
            trace = self.plus(trace, self.field.one(), &conjugate);
        }
        if p == 2 {
            return Ok(trace);
        }
        Ok(self.plus(self.power(&trace, (p - 1) / 2, modulus)?, self.field.minus_one(), &self.ring().one()))
    }
}
