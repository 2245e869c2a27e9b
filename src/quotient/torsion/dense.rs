//! The algebra of the isolated roots in H or in a part of it, by dense linear algebra.

use itertools::Itertools;

use super::Torsion;
use super::multiples::Parts;
use crate::error::Result;
use crate::field::Field;
use crate::linear::{Operator, Space, Subspace, add_combinations, unit};
use crate::quotient::algebra::Algebra;

impl Torsion {
    /// The product of the local algebras of the isolated roots in an ideal within H; `None` if there are none.
    pub(super) fn algebra_of<'a, F: Field>(
        &self,
        ideal: &Subspace<F::Element>,
        parts: &Parts<'a, F>,
        coefficients: &[F::Element],
        random: &mut fastrand::Rng,
    ) -> Result<Option<Algebra<'a, F>>> {
        let Space { field, budget, .. } = parts.space;
        let dimension = ideal.dimension();
        if dimension == 0 {
            return Ok(None);
        }
        budget.options.log_route("the roots by dense linear algebra");
        let budget = budget.holding_table(2 * dimension, self.support_size(), field.element_bytes())?;
        let elements = self.elements(parts, &ideal.basis)?;
        let products = self.products(field, coefficients, &elements, budget)?;
        let variables = products.into_iter().map(|images| ideal.operator(&images)).collect();

        // The ideal has no 1, so it is only a module, which the variables act on.
        let space = Space { field, dimension, budget };
        let mut module = Algebra { space, variables, descents: Vec::new() };
        let generator = self.without_embedded_points(&module, &elements, random)?;
        if generator.iter().all(F::is_zero) {
            return Ok(None);
        }
        module.variables.truncate(self.variables);
        module.generated_by(generator).map(Some)
    }

    /// That of each of the `elements` by g, from the multiples of g by the support.
    fn multiplication_by<F: Field>(
        &self,
        g: &[F::Element],
        module: &Algebra<'_, F>,
        elements: &[Vec<F::Element>],
    ) -> Result<Operator<F::Element>> {
        let Space { field, dimension, .. } = module.space;
        let multiples = module.multiples(g, &self.descents)?.concat();
        let starts = (0..self.support_size()).map(|index| index * dimension).collect_vec();
        let mut rows = vec![F::zeros(dimension); dimension];
        add_combinations(field, &mut rows, elements, &multiples, &starts);
        Ok(Operator::dense(dimension, rows.concat()))
    }

    /// A generator of the local algebras of the isolated roots.
    ///
    /// An element g of H vanishes at the embedded points. If g^a·ψ(g) kills it and ψ(0) ≠ 0, then g^(a+1) generates the
    /// local algebras where it does not vanish, and ψ(g) is zero just there. So adding ψ(g)·h for a random h in H keeps
    /// those roots, and in a field of q elements gains each other isolated root with probability at least 1 − 1/q.
    fn without_embedded_points<F: Field>(
        &self,
        module: &Algebra<'_, F>,
        elements: &[Vec<F::Element>],
        random: &mut fastrand::Rng,
    ) -> Result<Vec<F::Element>> {
        let Space { field, dimension, .. } = module.space;
        let mut g = F::zeros(dimension);
        let mut power_of_g = g.clone();
        let mut gain = field.random_point(dimension, random);
        for _ in 0..field.trials_for_certainty() {
            field.add_multiple(&mut g, field.one(), &gain);
            let operator = self.multiplication_by(&g, module, elements)?;
            let minimal = module.space.minimal_polynomial(&operator, g.clone())?;
            let a = minimal.iter().take_while(|coefficient| F::is_zero(coefficient)).count();
            power_of_g = module.space.evaluate(&unit(field, a + 1, a), &operator, &g)?;
            let has_all = minimal.len() - 1 - a == dimension;
            if has_all {
                break;
            }
            gain = module.space.evaluate(&minimal[a..], &operator, &field.random_point(dimension, random))?;
        }
        Ok(power_of_g)
    }
}
