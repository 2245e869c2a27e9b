//! The isolated roots of an ideal over a finite field.

use std::ops::Range;

use itertools::Itertools;

use super::algebra::Algebra;
use super::components::{Component, Roots};
use super::presentation::{Presentation, Presented};
use super::separation::components_of;
use super::shape::Wiedemann;
use crate::error::Result;
use crate::field::{Extension, Field};
use crate::groebner::{Groebner, Ideal, Staircase};
use crate::linear::unit;
use crate::run::Budget;
use crate::run::costs;

/// In a field with fewer bits, a random linear form seldom separates many roots.
const BITS_FOR_A_FORM: f64 = 7.0;

/// In a field with so many bits, a random linear form is unbounded on all branches of any curve that we can hold.
const BITS_FOR_ANY_BRANCHES: f64 = 16.0;

/// In a smaller one, so many forms are tried before one over an extension, whose basis costs far more.
const FORMS_IN_A_SMALL_FIELD: usize = 6;

const AFTER_THE_BASIS: &str = "finding the roots from the basis";

impl<E: Clone + Default> Groebner<E> {
    /// The variables that the leading monomials do not bound; none if the roots are finitely many.
    pub(crate) fn unbounded_variables(&self) -> Vec<usize> {
        self.basis.unbounded_variables()
    }

    /// The preparation of Wiedemann's method, and its answer; `None` if it has none.
    pub(super) fn by_wiedemann<F: Field<Element = E>>(
        &mut self,
        field: &F,
        coordinates: Range<usize>,
        random: &mut fastrand::Rng,
        budget: Budget<'_>,
    ) -> Result<Attempt<E>> {
        if !self.has_roots() || !self.unbounded_variables().is_empty() || coordinates.is_empty() {
            return Ok(Attempt::Hopeless);
        }
        budget.options.stage(AFTER_THE_BASIS, 1).advance(0)?;
        let budget = budget.holding_table(self.coefficients.len(), 1, field.element_bytes())?;
        let staircase = Staircase::whole(&mut self.basis, budget)?;
        budget.options.log_size(|| format!("the quotient has dimension {}", staircase.len()));
        let wiedemann = Wiedemann::new(&mut self.basis, &staircase, coordinates, budget)?;
        let budget = budget.holding(self.basis.bytes() + wiedemann.bytes())?;
        Ok(match wiedemann.components(field, self.coefficients.clone(), random, budget)? {
            Some(components) => {
                budget.options.log_route("the roots by block Wiedemann");
                Attempt::Solved(Box::new(wiedemann), components)
            }
            None => Attempt::Failed { dense_work: costs::DENSE_QUOTIENT * (staircase.len() as f64).powi(3) },
        })
    }
}

/// How Wiedemann's method ended.
pub(super) enum Attempt<E> {
    Solved(Box<Wiedemann>, Vec<Component<E>>),
    /// It may succeed with a linear form as the last variable, which takes a new basis. The other way
    /// is dense linear algebra, with about so many multiply-adds.
    Failed {
        dense_work: f64,
    },
    /// There are no roots, or infinitely many.
    Hopeless,
}

/// The isolated roots, with the values of the variables in `coordinates`. Those must determine the others.
pub(crate) fn isolated_roots<F: Field>(
    field: &F,
    ideal: &Ideal<F::Element>,
    mut groebner: Groebner<F::Element>,
    coordinates: Range<usize>,
    random: &mut fastrand::Rng,
    budget: Budget<'_>,
) -> Result<Roots<F::Element>> {
    let dimension = groebner.basis.dimension(budget.options)?;
    let mut attempt = groebner.by_wiedemann(field, coordinates.clone(), random, budget)?;
    let budget =
        budget.holding(groebner.basis.bytes() + groebner.coefficients.len() * field.element_bytes())?;

    if let Attempt::Failed { dense_work } = attempt
        && dense_work > groebner.work
        && field.bits() >= BITS_FOR_A_FORM
    {
        let form = (0..ideal.variables).map(|_| field.random(random)).collect_vec();
        let ideal = groebner.with_falls(ideal).with_form(form, field.minus_one().clone());
        attempt =
            Groebner::new(field, &ideal, budget)?.by_wiedemann(field, coordinates.clone(), random, budget)?;
    }
    if let Attempt::Solved(_, components) = attempt {
        return Ok(Roots { components, dimension });
    }

    let components = match present(field, ideal, &mut groebner, random, budget)? {
        Presented::Roots(found) => {
            budget.options.stage(AFTER_THE_BASIS, 1).advance(0)?;
            found.roots(field, &groebner.coefficients, coordinates, random, budget)?
        }
        Presented::NoRoots => Vec::new(),
        Presented::NeedsAnotherForm => {
            components_of(by_an_extension(field, ideal, random, budget)?, coordinates, random)?
        }
    };
    Ok(Roots { components, dimension })
}

/// Replaces the basis of the `ideal` by one with a linear form as its last variable, as long as that is needed. Only a small
/// prime field gives up.
fn present<F: Field>(
    field: &F,
    ideal: &Ideal<F::Element>,
    groebner: &mut Groebner<F::Element>,
    random: &mut fastrand::Rng,
    budget: Budget<'_>,
) -> Result<Presented> {
    let is_small = field.bits() < BITS_FOR_ANY_BRANCHES && field.word_prime().is_some();
    let ideal = groebner.with_falls(ideal);
    let mut forms = 0;
    loop {
        let presented = Presentation::learn(field, groebner, ideal.variables, random, budget)?;
        if !matches!(presented, Presented::NeedsAnotherForm) || (is_small && forms >= FORMS_IN_A_SMALL_FIELD)
        {
            return Ok(presented);
        }
        let form = field.random_point(ideal.variables, random);
        *groebner = Groebner::new(field, &ideal.with_form(form, field.minus_one().clone()), budget)?;
        forms += 1;
    }
}

/// A small field may have no linear form that is unbounded on every branch. Over an extension, the multiples of 1 by
/// polynomials of the small field are the algebra that is wanted.
fn by_an_extension<'a, F: Field>(
    field: &'a F,
    ideal: &Ideal<F::Element>,
    random: &mut fastrand::Rng,
    budget: Budget<'a>,
) -> Result<Option<Algebra<'a, F>>> {
    budget.options.log_route("a linear form over an extension");
    let degree = (BITS_FOR_ANY_BRANCHES / field.bits()).ceil() as usize;
    let extension = Extension::new(field.word_prime().expect("only such a field gives up"), degree);
    let ideal = ideal.map(|own| extension.integer(&field.residue(own).expect("it lies in the prime field")));
    let form = extension.random_point(ideal.variables, random);
    let ideal = ideal.with_form(form, extension.minus_one().clone());
    let mut groebner = Groebner::new(&extension, &ideal, budget)?;
    let Presented::Roots(found) = present(&extension, &ideal, &mut groebner, random, budget)? else {
        return Ok(None);
    };
    let Some(mut wide) = found.algebra(&extension, &groebner.coefficients, random, budget)? else {
        return Ok(None);
    };
    // The form has no values in the small field.
    wide.variables.pop();
    let module = wide.over_the_prime_field(field, degree, budget)?;
    module.generated_by(unit(field, module.space.dimension, 0)).map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{Integer, Prime};
    use crate::field::{LargeField, Quartic, Univariate, WordField};
    use crate::run::Options;
    use crate::system::Equations;

    /// The multiplicity of each isolated root, and whether there are infinitely many others.
    fn multiplicities<F: Field>(field: &F, ideal: &Ideal<Integer>) -> (Vec<u64>, bool) {
        let options = Options::default();
        let budget = Budget::new(&options);
        let ideal = ideal.over(field);
        let groebner = Groebner::new(field, &ideal, budget).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        let roots = isolated_roots(field, &ideal, groebner, 0..ideal.variables, &mut random, budget).unwrap();
        let each =
            roots.components.iter().flat_map(|component| vec![component.multiplicity; component.degree()]);
        (each.sorted().collect(), roots.dimension.is_positive())
    }

    #[test]
    fn every_kind_of_field_finds_the_same_roots() {
        for (text, expected, is_infinite) in [
            ("x^2 + x + 1\n y^2 - y", vec![1; 4], false),
            ("x^10*(x - 1)\n y^2", vec![2, 20], false),
            ("(x^2 + x + 1)^5\n y - x^2", vec![5, 5], false),
            ("x^2*(x - 1)^2\n x*y^2", vec![4], true),
        ] {
            let ideal = Ideal::of_roots(&text.parse::<Equations>().unwrap().numerators(), &[], &[0, 1]);
            let expected = (expected, is_infinite);
            for prime in [2, 5, 32_003].map(|p| Prime::new(p).unwrap()) {
                let kernel = Options::default().chosen_kernel().unwrap();
                assert_eq!(multiplicities(&WordField::new(prime, kernel), &ideal), expected, "{text}");
                assert_eq!(multiplicities(&LargeField::new(&prime.get().into()), &ideal), expected, "{text}");
                assert_eq!(multiplicities(&Quartic::new(prime), &ideal), expected, "{text}");
                for degree in [2, 3, 20] {
                    assert_eq!(multiplicities(&Extension::new(prime, degree), &ideal), expected, "{text}");
                }
            }
        }
    }

    /// A conic times the equations of a grid. The points of the grid on the conic are embedded, and the others are isolated.
    #[test]
    fn a_grid_beside_a_curve_is_found_again() {
        let options = Options::default();
        let budget = Budget::new(&options);
        let mut random = fastrand::Rng::with_seed(1);
        for prime in [2, 5, 11, 101, 1009].repeat(40) {
            let field = WordField::new(Prime::new(prime).unwrap(), options.chosen_kernel().unwrap());
            let [xs, ys] = [(); 2].map(|()| {
                let values = random.choose_multiple(0..prime.min(6), 4);
                values
                    .into_iter()
                    .map(|value| (value, random.u64(..5).saturating_sub(2).max(1)))
                    .collect_vec()
            });
            let product = |name: &str, roots: &[(u64, u64)]| {
                roots.iter().map(|(value, exponent)| format!("({name} - {value})^{exponent}")).join("*")
            };
            let c = random.u64(..4);
            let text =
                [product("x", &xs), product("y", &ys)].map(|own| format!("(x*y - {c})*{own}")).join("\n");
            let grid = xs.iter().cartesian_product(&ys).filter(|((x, _), (y, _))| x * y % prime != c % prime);
            let expected = grid.map(|(&(x, e), &(y, f))| (vec![x, y], e * f)).sorted().collect_vec();

            let ideal =
                Ideal::of_roots(&text.parse::<Equations>().unwrap().numerators(), &[], &[0, 1]).over(&field);
            let groebner = Groebner::new(&field, &ideal, budget).unwrap();
            let roots = isolated_roots(&field, &ideal, groebner, 0..2, &mut random, budget).unwrap();
            let ring = Univariate::new(&field, budget);
            let mut found = Vec::new();
            for (component, root) in roots.components.iter().cartesian_product(0..prime) {
                let root = field.encode(root);
                if WordField::is_zero(&ring.value(&component.polynomial, &root)) {
                    found
                        .push((field.decode_all(&component.point_at(&field, &root)), component.multiplicity));
                }
            }
            found.sort();
            assert_eq!(found, expected, "modulo {prime}: {text}");
            assert_eq!(roots.components.iter().map(Component::degree).sum::<usize>(), expected.len());
        }
    }

    /// Every linear form of the field is constant on one of the lines, and the point is not one of the field.
    #[test]
    fn a_small_field_may_have_no_form() {
        let lines = "x*y*(x + y)";
        let text = format!("{lines}*(x^2 + x + 1)^2\n {lines}*(y + 1)");
        let ideal = Ideal::of_roots(&text.parse::<Equations>().unwrap().numerators(), &[], &[0, 1]);
        let field = WordField::new(Prime::new(2).unwrap(), Options::default().chosen_kernel().unwrap());
        assert_eq!(multiplicities(&field, &ideal), (vec![2, 2], true));
    }
}
