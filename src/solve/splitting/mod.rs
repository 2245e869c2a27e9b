//! The isolated roots of polynomials over the rationals or a prime field. The problem is [split](crate::split) as far as
//! it goes, the quotient solves what is left, and the roots are put together again.

mod conjugates;
mod dimension;
mod engine;
mod union;

#[cfg(test)]
mod tests;

pub(super) use conjugates::{by_vanishing, distinct_values, points_in_the_field, zero_count};

use std::sync::Arc;

use itertools::Itertools;

use self::dimension::FEW_EXCLUSIONS;
use self::union::Union;
use crate::algebra::{Integer, Polynomial};
use crate::error::Result;
use crate::quotient::{Component, Roots};
use crate::run::{Options, Route, race};
use crate::split::{Factors, Locus, Substituted};

/// There must be no parameter. Modulo a prime, the coefficients of the components are residues.
pub(super) fn isolated_roots(locus: &Locus, options: &Options) -> Result<Roots<Integer>> {
    let locus = locus.compacted();
    if !options.splits() {
        return engine::isolated_roots(&locus, options);
    }
    if locus.is_small(options) && locus.polynomials.len() >= locus.unknowns.len() {
        return engine::isolated_roots(&locus, options);
    }
    Branch { locus, products: Vec::new(), covered: Vec::new(), alike: 1.0, is_whole: true }.roots(options)
}

/// A problem in the ring of its unknowns.
#[derive(Clone)]
struct Branch {
    locus: Locus,
    /// Further equations, which stay in their factors.
    products: Vec<Factors>,
    /// Other branches have the roots where one of these vanishes, so those may be missing or wrong.
    covered: Vec<Polynomial>,
    /// The product of the numbers of factors from which it was chosen.
    alike: f64,
    /// Whether it has all roots of the job. Only then does the engine get its turns beside a split.
    is_whole: bool,
}

impl Branch {
    fn roots(mut self, options: &Options) -> Result<Roots<Integer>> {
        let Some(locus) = self.locus.tidied() else { return Ok(Roots::none()) };
        self.locus = locus;
        if self.covered.iter().any(|own| own.is_zero() || self.locus.polynomials.contains(own)) {
            return Ok(Roots::none());
        }

        let substituted = self.substituted(options)?;
        if !substituted.definitions.is_empty() {
            return self.through(substituted, options);
        }
        let equations = self.locus.polynomials.len() + self.products.len();
        if (2..=equations).contains(&self.locus.unknowns.len()) && !self.products.is_empty() {
            return self.union(options);
        }
        self.locus.polynomials.extend(self.products.drain(..).map(|factors| factors.product()));

        let unmatched = self.locus.unmatched_unknowns();
        if !unmatched.is_empty() {
            options.log_route("too few equations for an isolated root");
            let dimension = dimension::with_too_few_equations(&self.locus, &unmatched, options)?;
            return Ok(Roots { components: Vec::new(), dimension });
        }
        match self.locus.unknowns.len() {
            0 => return Ok(Roots::finite(vec![Component::without_coordinates()])),
            1 => return self.in_one_unknown(options),
            _ => {}
        }
        if let Some(substituted) = self.locus.along_a_chain(options)? {
            options.log_route("all unknowns as polynomials in one");
            return self.through(substituted, options);
        }
        if let Some(locus) = self.locus.triangular_binomials(options)?
            && locus.polynomials != self.locus.polynomials
        {
            options.log_route("binomials by Euclid's algorithm on their exponents");
            return Self { locus, ..self }.roots(options);
        }
        self.split_or_whole(options)
    }

    /// The factors of the products come after the excluded polynomials of the rest.
    fn substituted(&self, options: &Options) -> Result<Substituted> {
        let mut locus = self.locus.clone();
        locus.excluded.extend(self.products.iter().flat_map(Factors::bases).cloned());
        locus.substituted(options)
    }

    /// The roots of the rest, with the coordinates that the definitions add.
    fn through(
        &self,
        Substituted { rest, definitions }: Substituted,
        options: &Options,
    ) -> Result<Roots<Integer>> {
        options.log_route("substitution");
        let mut covered = Vec::new();
        let is_linear = definitions.iter().all(|definition| definition.value.total_degree() <= 1);
        for polynomial in self.covered.iter().filter(|_| is_linear) {
            let mut in_reverse = definitions.iter().rev();
            covered.push(in_reverse.try_fold(polynomial.clone(), |own, next| next.put_into(&own, options))?);
        }
        let mut locus = rest.compacted();
        let covered = covered.iter().map(|own| own.restricted_to(&locus.ring, &rest.unknowns)).collect();

        let mut images = locus.excluded.split_off(self.locus.excluded.len()).into_iter();
        let mut products = Vec::new();
        for factors in &self.products {
            let powers =
                factors.0.iter().zip(images.by_ref()).map(|((_, exponent), image)| (image, *exponent));
            match Factors::of_powers(powers.collect(), options)? {
                None => {}
                Some(factors) if factors.0.is_empty() => return Ok(Roots::none()),
                Some(factors) if factors.0.len() == 1 => locus.polynomials.push(factors.product()),
                Some(factors) => products.push(factors),
            }
        }

        let mut found = Self { locus, products, covered, ..*self }.roots(options)?;
        if !found.components.is_empty() {
            let extension = conjugates::Extension::new(&rest, &definitions);
            found.components =
                found.components.iter().map(|own| extension.apply(own, options)).try_collect()?;
        }
        Ok(found)
    }

    fn in_one_unknown(&self, options: &Options) -> Result<Roots<Integer>> {
        options.log_route("one polynomial in one unknown");
        let common = Polynomial::checked_content(&self.locus.ring, &self.locus.polynomials, &options.limits)?;
        options.limits.check_quotient(common.total_degree() as usize)?;
        let components = conjugates::of_one_polynomial(&common);
        Ok(Roots::finite(conjugates::avoiding(components, &self.locus.excluded, options)?))
    }

    /// No formula tells whether the many small problems of a union are cheaper than one large one, so the two race.
    fn split_or_whole(self, options: &Options) -> Result<Roots<Integer>> {
        if !self.is_whole {
            return self.split(options)?.map_or_else(|| engine::isolated_roots(&self.locus, options), Ok);
        }
        if self.locus.is_small(options) {
            return engine::isolated_roots(&self.locus, options);
        }
        let locus = self.locus.clone();
        let in_parts: Route<Roots<Integer>> = Arc::new(move |options| self.split(&options.silent()));
        let as_a_whole: Route<Roots<Integer>> =
            Arc::new(move |options| engine::isolated_roots(&locus, options).map(Some));
        Ok(race(&[in_parts, as_a_whole], options)?.expect("the engine always applies"))
    }

    /// `None` if there is nothing to split.
    fn split(&self, options: &Options) -> Result<Option<Roots<Integer>>> {
        if self.locus.excluded.len() > FEW_EXCLUSIONS {
            return self.filtered(options).map(Some);
        }
        let mut branch =
            Self { locus: Locus { polynomials: Vec::new(), ..self.locus.clone() }, ..self.clone() };
        for polynomial in &self.locus.polynomials {
            let factors = Factors::of(polynomial, options)?;
            // A power alone is of use only where it just multiplies the multiplicities.
            if factors.0.len() > 1 || (factors.is_proper() && self.locus.is_square()) {
                branch.products.push(factors);
            } else {
                branch.locus.polynomials.push(polynomial.clone());
            }
        }
        if branch.products.is_empty() { Ok(None) } else { branch.union(options).map(Some) }
    }

    /// By the product with the fewest factors.
    fn union(mut self, options: &Options) -> Result<Roots<Integer>> {
        let fewest =
            self.products.iter().position_min_by_key(|factors| factors.0.len()).expect("there is a product");
        let factors = self.products.remove(fewest);
        let branch = |equation: Polynomial, earlier: &[Polynomial]| {
            let alike = self.alike * factors.0.len() as f64;
            let mut branch = Self { alike, is_whole: false, ..self.clone() };
            branch.locus.polynomials.push(equation);
            branch.covered.extend_from_slice(earlier);
            branch.roots(options)
        };
        let Self { locus, products, alike, .. } = &self;
        Union { locus, others: products, factors: &factors, alike: *alike, options }.roots(&branch)
    }

    /// Whether a root is isolated is decided next to it, so the exclusions need no unknowns of their own.
    fn filtered(&self, options: &Options) -> Result<Roots<Integer>> {
        let locus = Locus { excluded: Vec::new(), ..self.locus.clone() };
        let found = Self { locus, is_whole: false, ..self.clone() }.roots(options)?;
        let mut kept = Roots::finite(conjugates::avoiding(found.components, &self.locus.excluded, options)?);
        if found.dimension.is_positive() {
            kept.dimension = dimension::exactly(&self.locus, options)?;
        }
        Ok(kept)
    }
}
