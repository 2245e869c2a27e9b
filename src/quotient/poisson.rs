//! The resultant of n + 1 forms in n + 1 coordinates, by Poisson's formula:
//!
//! ```text
//! Res(F_0, …, F_n) = Res(F_0, …, F_(n−1) at x_n = 0)^(deg F_n) · det(F_n on K[x]/(F_0, …, F_(n−1), x_n − 1)).
//! ```
//!
//! It holds if the first factor, the resultant of the *face*, is not zero. Otherwise another form or
//! another coordinate is put last.

use std::cmp::Reverse;

use itertools::Itertools;

use super::border::Border;
use crate::error::Result;
use crate::field::{Field, SparsePolynomial};
use crate::groebner::{F4Trace, Groebner, Ideal, NormalForms, Staircase, Tracing};
use crate::linear::determinant;
use crate::run::Budget;

/// A homogeneous polynomial, with the index of each coefficient in its place.
#[derive(Clone)]
pub(super) struct Form {
    degree: u32,
    terms: SparsePolynomial<usize>,
}

impl Form {
    /// The generators of an ideal, made homogeneous of these degrees by one more coordinate. `None` if the
    /// degrees do not fit them.
    pub(super) fn all_of<C>(ideal: &Ideal<C>, degrees: &[u32]) -> Option<Vec<Self>> {
        let mut forms = Vec::new();
        let mut index = 0;
        for (generator, &degree) in ideal.generators.iter().zip(degrees) {
            let mut terms = Vec::new();
            for (_, exponents) in generator {
                let missing =
                    exponents.iter().try_fold(degree, |rest, &exponent| rest.checked_sub(exponent))?;
                terms.push((index, [&exponents[..], &[missing]].concat()));
                index += 1;
            }
            forms.push(Self { degree, terms });
        }
        (forms.len() == ideal.variables + 1).then_some(forms)
    }

    /// The terms once the last coordinate is 1.
    fn affine(&self) -> SparsePolynomial<usize> {
        self.terms
            .iter()
            .map(|(index, exponents)| (*index, exponents[..exponents.len() - 1].to_vec()))
            .collect()
    }

    /// The form once the last coordinate is 0.
    fn face(&self) -> Self {
        let mut face = self.clone();
        face.terms.retain_mut(|(_, exponents)| exponents.pop() == Some(0));
        face
    }
}

/// Exchanging two forms or two coordinates multiplies the resultant by −1 to the product of the degrees.
fn exchange_negates(forms: &[Form]) -> bool {
    forms.iter().all(|form| form.degree % 2 == 1)
}

/// The way from the coefficients to the resultant, at any prime.
pub(super) enum Poisson {
    /// One form in one coordinate, whose resultant is its coefficient with this index.
    Coefficient(usize),
    Product(Box<PoissonProduct>),
    /// The forms had a common root. No other coefficients can follow that way.
    Zero,
}

pub(super) struct PoissonProduct {
    face: Poisson,
    last_degree: u32,
    /// Whether the exchanges of forms and of coordinates change the sign.
    is_negated: bool,
    /// The indices of the coefficients of the ideal, and of the last form.
    generators: Vec<usize>,
    last: Vec<usize>,
    trace: F4Trace,
    multiples: NormalForms,
}

/// One computation from the start.
pub(super) struct FromTheStart<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) coefficients: &'a [F::Element],
    pub(super) tracing: Tracing,
    pub(super) budget: Budget<'a>,
}

impl<F: Field> FromTheStart<'_, F> {
    /// The way, and the resultant. `None` if it is not zero, but those of all faces are.
    pub(super) fn resultant(&self, forms: &[Form]) -> Result<Option<(Poisson, F::Element)>> {
        let zero = || Ok(Some((Poisson::Zero, F::Element::default())));
        let n = forms.len() - 1;
        if n == 0 {
            let Some(&(index, _)) = forms[0].terms.first() else { return zero() };
            return Ok(Some((Poisson::Coefficient(index), self.coefficients[index].clone())));
        }
        // With the highest degree last, the quotient is smallest.
        let by_degree = (0..=n).rev().sorted_by_key(|&j| Reverse(forms[j].degree));
        for (attempt, (coordinate, form)) in (0..=n).rev().cartesian_product(by_degree).enumerate() {
            if let Some(found) = self.with_last(forms, form, coordinate)? {
                return Ok(Some(found));
            }
            // A common root could make every choice fail, so it is ruled out before the others are tried.
            if attempt == 0 && self.have_a_root(forms)? {
                return zero();
            }
        }
        Ok(None)
    }

    /// The resultant alone, of dense forms whose faces have resultants other than zero. Otherwise `None`.
    pub(super) fn by_border(&self, forms: &[Form]) -> Result<Option<F::Element>> {
        let n = forms.len() - 1;
        if n == 0 {
            return Ok(forms[0].terms.first().map(|&(index, _)| self.coefficients[index].clone()));
        }
        let highest = (0..=n).max_by_key(|&j| forms[j].degree).unwrap_or(n);
        let mut forms = forms.to_vec();
        forms.swap(highest, n);
        let is_negated = highest != n && exchange_negates(&forms);
        let others = &forms[..n];
        let last = &forms[n];

        let face = self.by_border(&others.iter().map(Form::face).collect_vec())?;
        let Some(face) = face.filter(|value| !F::is_zero(value)) else { return Ok(None) };
        let ideal = self.ideal(n, others.iter().map(Form::affine).collect());
        let Some(border) = Border::new(self.field, &ideal, self.budget)? else { return Ok(None) };
        let multiplier = self.ideal(n, vec![last.affine()]).generators.remove(0);
        let norm = border.norm(multiplier, self.budget)?;

        let value = self.field.mul(&self.field.pow(&face, last.degree.into()), &norm);
        Ok(Some(if is_negated { self.field.neg(&value) } else { value }))
    }

    fn ideal(&self, variables: usize, generators: Vec<SparsePolynomial<usize>>) -> Ideal<F::Element> {
        Ideal { variables, generators }.map(|&index| self.coefficients[index].clone())
    }

    fn have_a_root(&self, forms: &[Form]) -> Result<bool> {
        let cone = self.ideal(forms.len(), forms.iter().map(|form| form.terms.clone()).collect());
        Ok(!Groebner::new(self.field, &cone, self.budget)?.unbounded_variables().is_empty())
    }

    /// The formula once this form and this coordinate are exchanged with the last; `None` if it does not hold.
    fn with_last(
        &self,
        forms: &[Form],
        form: usize,
        coordinate: usize,
    ) -> Result<Option<(Poisson, F::Element)>> {
        let n = forms.len() - 1;
        let mut forms = forms.to_vec();
        forms.swap(form, n);
        for (_, exponents) in forms.iter_mut().flat_map(|form| &mut form.terms) {
            exponents.swap(coordinate, n);
        }
        let exchanges = usize::from(form != n) + usize::from(coordinate != n);
        let is_negated = exchanges == 1 && exchange_negates(&forms);
        let others = &forms[..n];
        let last = &forms[n];

        let face = self.resultant(&others.iter().map(Form::face).collect_vec())?;
        let Some((face, face_value)) = face.filter(|(_, value)| !F::is_zero(value)) else { return Ok(None) };

        let ideal = self.ideal(n, others.iter().map(Form::affine).collect());
        let (Groebner { mut basis, coefficients, .. }, trace) =
            Groebner::learn(self.field, &ideal, self.tracing, self.budget)?;
        let budget = self.budget.holding(trace.bytes() + coefficients.len() * self.field.element_bytes())?;
        let staircase = Staircase::whole(&mut basis, budget)?;
        let support: Vec<_> =
            last.affine().iter().map(|(_, exponents)| basis.monomials.insert(exponents)).try_collect()?;
        let polynomial = basis.push(support);
        let multiples = NormalForms::of_multiples(&mut basis, &staircase, polynomial, budget)?;

        let indices =
            |forms: &[Form]| forms.iter().flat_map(|form| &form.terms).map(|(index, _)| *index).collect();
        let product = PoissonProduct {
            face,
            last_degree: last.degree,
            is_negated,
            generators: indices(others),
            last: indices(&forms[n..]),
            trace,
            multiples,
        };
        let value = product.value(self.field, self.coefficients, &face_value, coefficients, budget)?;
        Ok(Some((Poisson::Product(Box::new(product)), value)))
    }
}

impl PoissonProduct {
    /// From `all` coefficients, the resultant of the face, and the coefficients of the `basis`.
    fn value<F: Field>(
        &self,
        field: &F,
        all: &[F::Element],
        face_value: &F::Element,
        mut basis: Vec<F::Element>,
        budget: Budget<'_>,
    ) -> Result<F::Element> {
        let dimension = self.multiples.dimension;
        let budget = budget.holding(self.multiples.bytes())?;
        let budget = budget.holding_table(2 * dimension, dimension, field.element_bytes())?;
        budget.spend(field, self.determinant_work())?;
        basis.extend(self.last.iter().map(|&index| all[index].clone()));
        let mut rows = Vec::with_capacity(dimension);
        self.multiples.for_each_dense(field, &basis, budget, |row| rows.push(row))?;
        let norm = determinant(field, rows, budget)?;
        let value = field.mul(&field.pow(face_value, self.last_degree.into()), &norm);
        Ok(if self.is_negated { field.neg(&value) } else { value })
    }

    fn determinant_work(&self) -> f64 {
        (self.multiples.dimension as f64).powi(3)
    }
}

impl Poisson {
    /// About the multiply-adds of one value.
    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Product(product) => {
                product.face.work()
                    + product.trace.work()
                    + product.multiples.work()
                    + product.determinant_work()
            }
            Self::Coefficient(_) | Self::Zero => 0.0,
        }
    }

    /// `None` if these coefficients cannot follow the way.
    pub(super) fn resultant<F: Field>(
        &self,
        field: &F,
        coefficients: &[F::Element],
        budget: Budget<'_>,
    ) -> Result<Option<F::Element>> {
        let product = match self {
            Self::Coefficient(index) => return Ok(Some(coefficients[*index].clone())),
            Self::Product(product) => product,
            Self::Zero => return Ok(None),
        };
        let face_value = product.face.resultant(field, coefficients, budget)?;
        let Some(face_value) = face_value.filter(|value| !F::is_zero(value)) else { return Ok(None) };
        // This is how a batch notices a face that vanishes in some lanes only.
        field.invert(&face_value);

        let generators = product.generators.iter().map(|&index| coefficients[index].clone()).collect();
        let basis = product.trace.replay(field, generators, budget)?;
        basis.map(|basis| product.value(field, coefficients, &face_value, basis, budget)).transpose()
    }
}
