//! Roots that are proved next to approximate ones, in ball arithmetic on the exact equations. They are all roots once
//! they are as many as a count.
//!
//! | Step | Modules |
//! |---|---|
//! | the approximations, by the homotopy | [`paths`], with [`imaginary`] and [`candidates`] |
//! | or as the exact roots of equations with rounded [`values`], of which multiple ones are made simple | [`simple`], [`classes`] |
//! | the proof of one root of a [`square`] system | [`krawczyk`], or else [`newton`] |
//! | that the roots are distinct, and how many there are | [`boxes`], [`images`] |
//! | their digits, zeros and signs | [`proved`] |
//!
//! The rounded values serve where the coefficients have π, constant sines, or many real radicals. The exact way cannot
//! take a transcendental number, and each algebraic one would multiply its roots by its degree.

mod boxes;
mod candidates;
mod classes;
mod images;
mod imaginary;
mod krawczyk;
mod newton;
pub(super) mod paths;
mod proved;
mod simple;
mod square;
mod values;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use itertools::Itertools;

use self::images::{Images, simple_count};
use self::proved::{Extent, ProvedRoots};
use self::simple::SimpleRoots;
pub(super) use self::values::Values;
use super::own_unknowns;
use super::points::Sources;
use crate::algebra::{Constant, Embedding, Integer, Numbers, Rational};
use crate::error::Result;
use crate::quotient::Roots;
use crate::run::Options;
use crate::split::Locus;
use crate::system::Equations;

/// In a field of at most this degree, the exact way takes seconds for a small system.
const DEGREE_FOR_THE_EXACT_WAY: f64 = 200.0;

/// Whether rounded values are tried first.
pub(super) fn applies(equations: &Equations, options: &Options) -> bool {
    let has_many_radicals =
        equations.numbers.many_real_radicals(&equations.ring).is_some() && options.splits();
    has_many_radicals || equations.involve(&equations.constant_symbols())
}

/// About that of the field of the coefficients. It is infinite if one of them is transcendental.
pub(super) fn degree_of_the_field(equations: &Equations) -> f64 {
    let occurs = |own: &&Constant| equations.involve(equations.ring.index_of(&own.name).as_slice());
    let turns = equations.constants.iter().filter(occurs).map(Constant::turns_as_a_cosine);
    let Some(turns) = turns.collect::<Option<Vec<_>>>() else { return f64::INFINITY };
    // A cosine of order N has the degree φ(N)/2.
    let order = Rational::from(Rational::common_denominator(&turns).1).to_f64();
    equations.numbers.degree() as f64 * (order / 4.0).max(1.0)
}

/// The same equations, in which the real radicals are symbols without relations.
pub(super) fn without_real_radicals(equations: &Equations) -> Equations {
    let radicals =
        equations.numbers.real_radicals(&equations.ring).iter().map(|own| own.symbol).collect_vec();
    Equations {
        unknowns: Some(own_unknowns(equations)),
        numbers: equations.numbers.within(&equations.ring.without(&radicals)),
        ..equations.clone()
    }
}

/// Equations whose symbols are all unknowns or have values.
pub(super) struct Problem {
    pub(super) locus: Locus,
    /// With as many equations as unknowns, unless the locus has fewer.
    square: Locus,
    values: Values,
    embedding: Embedding,
}

impl Problem {
    /// The real radicals among the `numbers` have values, and no relations in the locus.
    pub(super) fn new(locus: Locus, numbers: &Numbers, constants: &[Constant], options: &Options) -> Self {
        let mut random = locus.randomness(options);
        let radicals = numbers.real_radicals(&locus.ring);
        let embedding = if radicals.is_empty() && constants.is_empty() {
            Embedding::of_the_rationals(&locus.ring, &mut random)
        } else {
            Embedding::new(&radicals, constants, &locus.ring, &mut random)
        };
        let values = Values::new(numbers, constants);
        Self { square: locus.squared_up(&mut random), locus, values, embedding }
    }

    /// From exact roots with rounded values; `None` unless all isolated roots are proved.
    pub(super) fn by_rounding(&self, equations: &Equations, options: &Options) -> Result<Option<Sources>> {
        let images = Arc::new(Images::new(&self.locus, &self.embedding));
        let roots = images.roots(options)?;
        let systems = if roots.components.is_empty() {
            Some(Vec::new())
        } else if roots.components.iter().all(|component| component.multiplicity == 1) {
            self.simple_roots(simple_count(roots), options)?.map(|found| vec![(1, found)])
        } else {
            self.multiple_roots(equations, roots, options)?
        };
        let Some(systems) = systems else { return Ok(None) };

        let mut sources = Sources::none_yet(roots.dimension);
        let by_multiplicity = systems.into_iter().into_group_map().into_iter().sorted_by_key(|(own, _)| *own);
        for (multiplicity, systems) in by_multiplicity {
            let images = images.clone();
            let values = self.values.clone();
            sources.sets.push(Box::new(ProvedRoots {
                systems,
                extent: Extent::More,
                multiplicity,
                images,
                values,
            }));
        }
        Ok(Some(sources))
    }

    /// Those of the square system, where the locus has so many.
    fn simple_roots(&self, count: usize, options: &Options) -> Result<Option<SimpleRoots>> {
        options.log_route("rounded coefficients, and the interval Newton method");
        let count = match self.locus.is_square() {
            true => count,
            false => simple_count(Images::new(&self.square, &self.embedding).roots(options)?),
        };
        SimpleRoots::by_rounding(&self.square, &self.values, count, options)
    }

    fn multiple_roots(
        &self,
        equations: &Equations,
        Roots { components, dimension }: &Roots<Integer>,
        options: &Options,
    ) -> Result<Option<classes::Systems>> {
        if degree_of_the_field(equations) > DEGREE_FOR_THE_EXACT_WAY {
            classes::simple_systems(&self.locus, &self.values, components, *dimension, options)
        } else if equations.involve(&equations.constant_symbols()) {
            classes::briefly_sought(&self.locus, &self.values, components, *dimension, options)
        } else {
            Ok(None)
        }
    }
}
