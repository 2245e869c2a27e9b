//! The count for polynomials in one unknown, which needs no quotient and no complex root.

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial, RealRoot, factors, sign_at};
use crate::error::Result;
use crate::run::Options;
use crate::system::{Boundary, Equations, Inequality};

/// For equations over the rationals whose only symbol is their unknown. `None` if all its values are roots but finitely
/// many.
pub(super) fn count(equations: &Equations, options: &Options) -> Result<Option<u64>> {
    let common = Polynomial::checked_content(&equations.ring, &equations.numerators(), &options.limits)?;
    let inequalities = &equations.domain.inequalities;
    let strict = inequalities.iter().filter(|own| own.boundary == Boundary::Excluded);
    let mut excluded = equations.excluded();
    excluded.extend(strict.map(|own| own.value.numerator().clone()));
    excluded.extend(inequalities.iter().map(|own| own.value.denominator().clone()));
    if excluded.iter().any(Polynomial::is_zero) {
        return Ok(Some(0));
    }
    if common.is_zero() {
        return Ok(None);
    }

    // Each root then belongs to one irreducible factor, and its interval holds no root of any other.
    let own = irreducible(&common);
    let forbidden = excluded.iter().flat_map(irreducible).collect_vec();
    let signs = inequalities.iter().map(Sign::new).collect_vec();
    let all =
        own.iter().chain(signs.iter().flat_map(|sign| &sign.factors)).sorted().dedup().cloned().collect_vec();
    let counts = |root: &&RealRoot| {
        let factor = &all[root.owner];
        own.contains(factor)
            && !forbidden.contains(factor)
            && signs.iter().all(|sign| sign.holds_at(root, factor))
    };
    Ok(Some(RealRoot::all(all.clone(), options)?.iter().filter(counts).count() as u64))
}

fn irreducible(polynomial: &Polynomial) -> Vec<Vec<Integer>> {
    if polynomial.is_constant() {
        Vec::new()
    } else {
        factors::over_the_integers(&polynomial.dense_coefficients())
    }
}

/// An inequality, as the product of its numerator and its denominator.
struct Sign {
    product: Vec<Integer>,
    factors: Vec<Vec<Integer>>,
    boundary: Boundary,
}

impl Sign {
    fn new(Inequality { value, boundary }: &Inequality) -> Self {
        let product = value.numerator().mul(value.denominator());
        Self { factors: irreducible(&product), product: product.dense_coefficients(), boundary: *boundary }
    }

    fn holds_at(&self, root: &RealRoot, factor: &Vec<Integer>) -> bool {
        self.boundary.allows(if self.factors.contains(factor) {
            0
        } else {
            sign_at(&self.product, &root.low)
        })
    }
}
