//! The roots modulo a prime at which all symbols have values. They tell how many there are, and at how many a polynomial
//! vanishes.

use std::sync::OnceLock;

use itertools::Itertools;

use crate::algebra::{Embedding, Integer, Polynomial};
use crate::error::{Error, Result};
use crate::quotient::{Component, Roots};
use crate::run::Options;
use crate::solve::splitting::{distinct_values, isolated_roots, zero_count};
use crate::split::Locus;

/// They are computed when they are first asked for.
pub(super) struct Images {
    pub(super) locus: Locus,
    embedding: Embedding,
    /// Or the limit that they are over.
    roots: OnceLock<Result<Roots<Integer>>>,
}

impl Images {
    pub(super) fn new(locus: &Locus, embedding: &Embedding) -> Self {
        Self { locus: locus.clone(), embedding: embedding.clone(), roots: OnceLock::new() }
    }

    /// `None` before they are computed.
    pub(super) fn known(&self) -> Option<&Roots<Integer>> {
        self.roots.get()?.as_ref().ok()
    }

    pub(super) fn roots(&self, options: &Options) -> Result<&Roots<Integer>> {
        let outcome = match self.roots.get() {
            Some(known) => known,
            None => {
                options.log_stage("counting the roots modulo a prime");
                match self.roots_of(&self.locus, options) {
                    lasting @ (Ok(_) | Err(Error::TooLarge { .. })) => self.roots.get_or_init(|| lasting),
                    Err(error) => return Err(error),
                }
            }
        };
        outcome.as_ref().map_err(Error::clone)
    }

    /// How many roots have 0 at all these `places`. It takes only the smaller system on that face, but the roots must be
    /// finitely many.
    pub(super) fn count_on_a_face(&self, places: &[usize], options: &Options) -> Result<usize> {
        let mut face = self.locus.clone();
        face.polynomials
            .extend(places.iter().map(|&place| Polynomial::variable(&face.ring, face.unknowns[place])));
        Ok(count(&self.roots_of(&face, options)?, |_| true))
    }

    fn roots_of(&self, locus: &Locus, options: &Options) -> Result<Roots<Integer>> {
        let images = |list: &[Polynomial]| list.iter().map(|own| self.embedding.image(own)).collect();
        let image = Locus {
            ring: self.embedding.ring.clone(),
            polynomials: images(&locus.polynomials),
            excluded: images(&locus.excluded),
            unknowns: locus.unknowns.clone(),
        };
        isolated_roots(&image, &options.silent())
    }

    fn components(&self, multiplicity: u64, options: &Options) -> Result<Vec<Component<Integer>>> {
        Ok(self
            .roots(options)?
            .components
            .iter()
            .filter(|own| own.multiplicity == multiplicity)
            .cloned()
            .collect_vec())
    }

    /// At how many roots of this multiplicity a polynomial in the symbols vanishes.
    pub(super) fn zero_count(
        &self,
        multiplicity: u64,
        polynomial: &Polynomial,
        options: &Options,
    ) -> Result<usize> {
        let image = self.embedding.image_in(polynomial, &self.locus.unknowns);
        let count =
            |component: &Component<Integer>| zero_count(component, &image).expect("it is square-free");
        Ok(self.components(multiplicity, options)?.iter().map(count).sum())
    }

    /// How many values a coordinate takes at the roots of this multiplicity.
    pub(super) fn distinct_values(
        &self,
        multiplicity: u64,
        place: usize,
        options: &Options,
    ) -> Result<usize> {
        distinct_values(&self.components(multiplicity, options)?, place, self.embedding.prime(), options)
    }
}

/// The number of roots whose multiplicity is `wanted`.
pub(super) fn count(roots: &Roots<Integer>, wanted: impl Fn(u64) -> bool) -> usize {
    roots.components.iter().filter(|own| wanted(own.multiplicity)).map(Component::degree).sum()
}

pub(super) fn simple_count(roots: &Roots<Integer>) -> usize {
    count(roots, |multiplicity| multiplicity == 1)
}
