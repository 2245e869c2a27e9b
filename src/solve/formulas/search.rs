//! The next radical of a tower: an element outside the subfield with a power inside it.
//!
//! | If the minimal polynomial of an element α | Then |
//! |---|---|
//! | is a binomial once its second term is shifted away | that shift of α is a radical; so it always is for degree 2 |
//! | is g(h(T)) | h(α) has a lower degree: Kozen and Landau, "Polynomial decomposition algorithms" |
//! | is a quartic whose resolvent cubic has a root | a square root of that root lies in the field |
//! | is cyclotomic, up to a scale | α is a multiple of a root of unity |

use itertools::Itertools;

use super::tower::{Radical, Tower};
use crate::algebra::{Factorization, Fraction, Integer, Polynomial, Rational};
use crate::error::Result;
use crate::resultant::irreducible_factors;
use crate::solve::over_numbers::RootField;

/// Powers of larger primes stay in a radicand, unless they are all that is left of it.
const LARGEST_TRIED_DIVISOR: u64 = 10_000;

/// An order is below this many times its Euler function, as far as any degree goes that a class can have.
const ORDER_OVER_DEGREE: u64 = 6;

impl Tower<'_> {
    /// Says whether radicals reach the whole field. The `coordinates` generate it, and those of low degree are taken
    /// first, as a person would.
    pub(super) fn complete(&mut self, coordinates: &[Fraction]) -> Result<bool> {
        let generator = self.variable(RootField::GENERATOR);
        'climb: while self.remaining_degree() > 1 {
            let mut candidates = Vec::new();
            for element in coordinates.iter().chain([&generator]) {
                let minimal = self.minimal_polynomial(element)?;
                // No other candidate can do better.
                if minimal.len() == 3 && self.climb_by(element, &minimal)? {
                    continue 'climb;
                }
                if minimal.len() > 2 {
                    candidates.push((element, minimal));
                }
            }
            for (element, minimal) in candidates.into_iter().sorted_by_key(|(_, minimal)| minimal.len()) {
                if self.climb_by(element, &minimal)? {
                    continue 'climb;
                }
            }
            return Ok(false);
        }
        Ok(true)
    }

    fn number(&self, above: i64, below: u64) -> Fraction {
        let value = Rational::new(above.into(), below.into()).expect("a denominator");
        Fraction::from_rational(self.ring(), &value).expect("there is no modulus")
    }

    /// Says whether it has adjoined a radical that the element generates.
    fn climb_by(&mut self, element: &Fraction, minimal: &[Fraction]) -> Result<bool> {
        let degree = minimal.len() as u64 - 1;
        let second = self.element_of(&minimal[minimal.len() - 2])?;
        let shifted = element.add(&second.mul(&self.number(1, degree)));
        let depressed = if second.is_zero() { minimal.to_vec() } else { self.minimal_polynomial(&shifted)? };
        if depressed[1..degree as usize].iter().all(Fraction::is_zero) {
            let (scale, radicand) = self.without_powers(&depressed[0].mul(&self.number(-1, 1)), degree)?;
            let root = self.field.normal(shifted.mul(&scale.pow(-1).expect("a factor of a radicand")))?;
            self.adjoin(&root, degree, Radical::Root { index: degree, radicand })?;
            return Ok(true);
        }

        for inner in (2..degree).filter(|&inner| degree.is_multiple_of(inner)) {
            if self.climb_by_a_smaller(&self.inner_part(&shifted, &depressed, inner as usize)?, degree)? {
                return Ok(true);
            }
        }
        if let [r, q, p, _, _] = &depressed[..]
            && let Some(root) = self.root_of_the_resolvent(&shifted, [p, q, r])?
            && self.climb_by_a_smaller(&root, degree)?
        {
            return Ok(true);
        }
        self.climb_by_a_root_of_unity(element, &second, degree)
    }

    fn climb_by_a_smaller(&mut self, element: &Fraction, degree: u64) -> Result<bool> {
        let minimal = self.minimal_polynomial(element)?;
        Ok((3..=degree as usize).contains(&minimal.len()) && self.climb_by(element, &minimal)?)
    }

    /// h(α), for the only monic h of this degree and without a constant term that can be the inner part of the minimal
    /// polynomial. It has the leading terms of the root of that of index `outer`.
    fn inner_part(&self, element: &Fraction, minimal: &[Fraction], inner: usize) -> Result<Fraction> {
        let outer = (minimal.len() - 1) / inner;
        let descending: Vec<Fraction> =
            minimal.iter().rev().take(inner).map(|own| self.element_of(own)).try_collect()?;
        // The recurrence for a power of a series, which follows from its logarithmic derivative.
        let mut root = vec![self.number(1, 1)];
        for k in 1..inner {
            let mut sum = self.number(0, 1);
            for i in 1..=k {
                let weight = self.number(i as i64 - (outer * (k - i)) as i64, (outer * k) as u64);
                sum = sum.add(&self.field.product(&descending[i], &root[k - i])?.mul(&weight));
            }
            root.push(sum);
        }
        root.iter().try_fold(self.number(0, 1), |value, next| self.field.product(&value.add(next), element))
    }

    /// For y⁴ + p·y² + q·y + r = (y² + s·y + u)·(y² − s·y + v), the element s, if its square lies in the ground field.
    /// That square is a root of z³ + 2p·z² + (p² − 4r)·z − q².
    fn root_of_the_resolvent(&self, y: &Fraction, [p, q, r]: [&Fraction; 3]) -> Result<Option<Fraction>> {
        let radicals = self.radical_variables();
        if [p, q, r].iter().any(|own| own.involves(&radicals)) {
            return Ok(None);
        }
        let z = self.variable(RootField::GENERATOR);
        let linear = p.mul(p).sub(&r.mul(&self.number(4, 1)));
        let resolvent = z.add(&p.mul(&self.number(2, 1))).mul(&z).add(&linear).mul(&z).sub(&q.mul(q));
        let resolvent = self.field.normal(resolvent)?.into_numerator();
        let factors = irreducible_factors(self.field.numbers, &resolvent, self.field.options)?;
        let Some((factor, _)) = factors.iter().find(|(own, _)| own.degrees()[RootField::GENERATOR] == 1)
        else {
            return Ok(None);
        };
        let [above, below] = [0, 1].map(|power| factor.coefficient_of(RootField::GENERATOR, power));
        let square = self.field.normal(Fraction::new(above.neg(), below).expect("a leading coefficient"))?;

        // From y² + s·y + u = 0 with u = (p + s² − q/s)/2.
        let half = self.number(1, 2);
        let below = self.field.normal(self.field.product(y, y)?.add(&p.add(&square).mul(&half)))?;
        let above = q.mul(&half).sub(&square.mul(y));
        self.field.product(&above, &self.inverse(&below)?).map(Some)
    }

    /// The primitive roots of unity of a square-free order add up to ±1, so the `second` coefficient is the scale.
    fn climb_by_a_root_of_unity(
        &mut self,
        element: &Fraction,
        second: &Fraction,
        degree: u64,
    ) -> Result<bool> {
        if second.is_zero() {
            return Ok(false);
        }
        let root = self.field.product(element, &self.inverse(second)?)?;
        let minimal = self.minimal_polynomial(&root)?;
        let is_an_integer = |own: &Fraction| own.to_rational().is_some_and(|own| own.denominator().is_one());
        if !minimal.iter().all(is_an_integer) || !minimal[0].numerator().is_one() {
            return Ok(false);
        }
        let mut power = root.clone();
        for order in 1..=ORDER_OVER_DEGREE * degree {
            if power == self.number(1, 1) {
                self.adjoin(&root, degree, Radical::Unity { order })?;
                return Ok(true);
            }
            power = self.field.product(&power, &root)?;
        }
        Ok(false)
    }

    /// A scale s without radicals, and the radicand over its power of this `index`.
    fn without_powers(&self, radicand: &Fraction, index: u64) -> Result<(Fraction, Fraction)> {
        let parts = [(radicand.numerator(), 1), (radicand.denominator(), -1)];
        let factored = Factorization::of_product(self.ring(), parts, &self.field.options.limits)?;
        let radicals = self.radical_variables();

        let [above, below] = [factored.constant().numerator(), factored.constant().denominator()];
        // People write √2/2, but the fifth root of 1/2.
        let (above, below) = match index {
            2 => (root_of_the_powers_in(&(above * below), index), below.clone()),
            _ => (root_of_the_powers_in(above, index), root_of_the_powers_in(below, index)),
        };
        let sign =
            Integer::from(if index.is_multiple_of(2) { 1 } else { factored.constant().numerator().signum() });
        let [above, below] = [above * sign, below].map(|own| Polynomial::constant(self.ring(), own));
        let mut scale = Fraction::new(above, below).expect("a denominator");
        for (factor, exponent) in factored.factors().iter().filter(|(own, _)| !own.involves(&radicals)) {
            scale =
                scale.mul(&Fraction::from(factor.clone()).pow(exponent / index as i64).expect("a factor"));
        }
        let rest = radicand.mul(&scale.pow(-(index as i64)).expect("a product of factors"));
        Ok((scale, rest))
    }
}

/// A positive integer whose power of this index divides one that is not zero. It is the largest, if that is easy to find.
fn root_of_the_powers_in(integer: &Integer, index: u64) -> Integer {
    let mut rest = integer.abs();
    let mut root = Integer::from(1);
    for divisor in 2..=LARGEST_TRIED_DIVISOR {
        let mut times = 0;
        while rest.residue(divisor) == 0 {
            rest = rest.div_exact(&divisor.into());
            times += 1;
        }
        root = root * Integer::from(divisor).pow(times / index);
        if rest.is_one() {
            return root;
        }
    }
    let (base, exponent) = rest.as_power();
    root * base.pow(exponent / index)
}
