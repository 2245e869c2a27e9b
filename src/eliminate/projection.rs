//! The image of a locus in the space of its parameters, and whether it has a root over a general point of that space or
//! of a hypersurface.

use itertools::Itertools;

use crate::algebra::factors::Degrees;
use crate::algebra::{Integer, Numbers, Polynomial, factors};
use crate::error::Result;
use crate::field::{AnyField, Field, SparsePolynomial, in_field};
use crate::groebner::{Groebner, Ideal};
use crate::modular::Evidence;
use crate::run::costs;
use crate::run::{Budget, Options};
use crate::split::Locus;

/// A polynomial of this degree is factored in a moment. Beyond it, one with fewer terms than a tenth is left to F4.
const QUICKLY_FACTORED: usize = 1000;
const DEGREES_FOR_A_TERM: usize = 10;

/// The closure of the parameter values that have a root, as far as codimension one.
pub(super) enum Image {
    Everything,
    Hypersurface {
        /// Irreducible and distinct.
        factors: Vec<Polynomial>,
        /// Those of the problem's own resultant over which there is no root.
        dropped: Vec<Polynomial>,
    },
}

impl Locus {
    /// With a change to each polynomial.
    pub(super) fn map(&self, change: impl Fn(&Polynomial) -> Result<Polynomial>) -> Result<Self> {
        Ok(Self {
            polynomials: self.polynomials.iter().map(&change).try_collect()?,
            excluded: self.excluded.iter().map(&change).try_collect()?,
            ..self.clone()
        })
    }

    /// With a number in place of a symbol, which then occurs nowhere.
    pub(super) fn at(&self, symbol: usize, value: i64, options: &Options) -> Result<Self> {
        let [value, one] = [value, 1].map(|number| Polynomial::constant(&self.ring, number));
        self.map(|polynomial| polynomial.substitute(symbol, &value, &one, &options.limits))
    }

    /// The variables of an [ideal](Self::ideal) before its parameters.
    pub(super) fn eliminated_count(&self) -> usize {
        self.excluded.len() + self.unknowns.len()
    }

    /// Over a general point of an irreducible hypersurface, or else of all space. Enough random points in a
    /// row must agree. The special ones lie on a hypersurface of at most Bézout's degree.
    pub(super) fn has_roots_over(
        &self,
        hypersurface: Option<&Polynomial>,
        options: &Options,
    ) -> Result<bool> {
        // On a hypersurface, all parameters get random values but one of least positive degree.
        let mut parameters = self.parameters();
        let mut cut = self.clone();
        if let Some(g) = hypersurface {
            let degrees = g.degrees();
            parameters.sort_by_key(|&parameter| (degrees[parameter] == 0, degrees[parameter]));
            cut.polynomials.insert(0, g.clone());
        }
        let ideal = cut.ideal(&parameters);
        let fibre = Fibre {
            ideal: &ideal,
            values: parameters.len() - usize::from(hypersurface.is_some()),
            has_hypersurface: hypersurface.is_some_and(|g| !g.involves(&self.unknowns)),
        };

        let modulus = self.ring.modulus();
        let mut random = self.randomness(options);
        if fibre.values == 0 && modulus.is_some() {
            // Nothing is left to chance.
            let any = AnyField::new(modulus, 0.0, &mut random, options)?;
            return in_field!(any, field => fibre.has_roots(field, modulus, &mut random, options));
        }

        // With no values to choose, only the prime can be special.
        let evidence = Evidence::against(if fibre.values == 0 { 1.0 } else { ideal.bezout_bound() });
        let trial = |any: &AnyField, random: &mut fastrand::Rng| in_field!(*any, field => fibre.has_roots(field, modulus, random, options));
        evidence.agreed(modulus, &mut random, options, trial)
    }

    /// The same for coefficients with algebraic numbers. All their conjugates give the same answer.
    pub(super) fn has_roots_with(
        &self,
        numbers: &Numbers,
        hypersurface: Option<&Polynomial>,
        options: &Options,
    ) -> Result<bool> {
        let (image, embedding) = self.embedded(numbers, options);
        let embedded = embedding.zip(hypersurface).map(|(embedding, own)| embedding.image(own));
        image.has_roots_over(embedded.as_ref().or(hypersurface), options)
    }

    /// Whether there is a root at which none of these `factors` vanishes.
    pub(super) fn has_roots_beside(&self, factors: &[Polynomial], options: &Options) -> Result<bool> {
        options.spend(
            costs::SPECIALIZED_TERM * factors.iter().map(Polynomial::term_count).sum::<usize>() as f64,
        )?;
        let unknowns = [self.unknowns.clone(), self.parameters()].concat();
        Self { excluded: [&self.excluded, factors].concat(), unknowns, ..self.clone() }
            .has_roots_over(None, options)
    }
}

/// An ideal whose last variables get random values.
struct Fibre<'a> {
    ideal: &'a Ideal<Integer>,
    values: usize,
    /// Whether the first generator is then a polynomial in the last variable that is left.
    has_hypersurface: bool,
}

impl Fibre<'_> {
    fn has_roots<F: Field>(
        &self,
        field: &F,
        modulus: Option<&Integer>,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<bool> {
        options.spend(
            costs::SPECIALIZED_TERM * self.ideal.generators.iter().map(Vec::len).sum::<usize>() as f64,
        )?;
        let mut ideal = self.ideal.over(field).at(field, &field.random_point(self.values, random));
        let prime = field.word_prime().map(|prime| Integer::from(prime.get())).or_else(|| modulus.cloned());
        if self.has_hypersurface
            && let Some(prime) = prime
            && let Some(factor) = least_factor(field, &prime, &ideal.generators[0], options)?
        {
            ideal.generators[0] = factor;
        }
        Ok(Groebner::new(field, &ideal, Budget::new(options))?.has_roots())
    }
}

/// A factor of least degree of a polynomial in the last variable, if its coefficients are residues. Any one
/// point of an irreducible hypersurface on a random line is general, so the others can be left out.
fn least_factor<F: Field>(
    field: &F,
    prime: &Integer,
    terms: &SparsePolynomial<F::Element>,
    options: &Options,
) -> Result<Option<SparsePolynomial<F::Element>>> {
    let power = |exponents: &[u32]| exponents[exponents.len() - 1] as usize;
    let Some((_, highest)) = terms.last().filter(|(_, exponents)| power(exponents) > 1) else {
        return Ok(None);
    };
    // Factoring would take time and memory by the degree, which for few terms F4 does not.
    let degree = power(highest);
    if degree > QUICKLY_FACTORED.max(DEGREES_FOR_A_TERM * terms.len()) {
        return Ok(None);
    }
    let mut dense = vec![Integer::default(); degree + 1];
    for (coefficient, exponents) in terms {
        let Some(residue) = field.residue(coefficient) else { return Ok(None) };
        dense[power(exponents)] = residue;
    }
    options.spend(costs::UNIVARIATE_FACTORING * field.bits() * (degree as f64).powi(2))?;

    let term = |(exponent, coefficient): (u32, &Integer)| {
        (field.integer(coefficient), [&highest[..highest.len() - 1], &[exponent]].concat())
    };
    let least = factors::modulo(prime, &dense, Degrees::All).into_iter().min_by_key(Vec::len);
    Ok(least.map(|factor| (0..).zip(&factor).filter(|(_, c)| !c.is_zero()).map(term).collect_vec()))
}

pub(crate) fn add_new(known: &mut Vec<Polynomial>, more: impl IntoIterator<Item = Polynomial>) {
    for polynomial in more {
        if !known.contains(&polynomial) {
            known.push(polynomial);
        }
    }
}
