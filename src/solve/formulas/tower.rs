//! The field of a class of roots as a tower of radicals, as far as it has been built.
//!
//! An element of the field is a fraction in the generator. The monomials in the radicals span a subfield, and an echelon
//! form of them tells whether an element lies in it, and what it is there.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::algebra::{Fraction, Polynomial, Ring};
use crate::error::Result;
use crate::solve::over_numbers::RootField;

/// An element of the field, and the same as a polynomial in the radicals.
#[derive(Clone)]
pub(super) struct Written {
    pub(super) element: Fraction,
    pub(super) formula: Fraction,
}

/// Elements with distinct degrees in the generator. Each has the leading coefficient 1.
#[derive(Clone, Default)]
struct Span(BTreeMap<u64, Written>);

/// What a step of the tower adjoins.
pub(super) enum Radical {
    /// Any root of this index of a formula in the radicals before it.
    Root { index: u64, radicand: Fraction },
    /// Any primitive root of unity of this order.
    Unity { order: u64 },
}

pub(super) struct Tower<'a> {
    pub(super) field: RootField<'a>,
    pub(super) radicals: Vec<Radical>,
    /// The variable of the first radical. The others follow it, and the last of the ring stands for any element.
    pub(super) first_variable: usize,
    /// The monomials in the radicals.
    basis: Vec<Written>,
    span: Span,
}

impl<'a> Tower<'a> {
    pub(super) fn new(field: RootField<'a>, first_variable: usize) -> Self {
        let one = Fraction::constant(field.minimal.ring(), 1);
        let one = Written { element: one.clone(), formula: one };
        Self {
            field,
            radicals: Vec::new(),
            first_variable,
            span: Span([(0, one.clone())].into()),
            basis: vec![one],
        }
    }

    pub(super) fn ring(&self) -> &Arc<Ring> {
        self.field.minimal.ring()
    }

    pub(super) fn variable(&self, index: usize) -> Fraction {
        Polynomial::variable(self.ring(), index).into()
    }

    /// Those of the radicals, and the ones after them.
    pub(super) fn radical_variables(&self) -> Vec<usize> {
        (self.first_variable..self.ring().variable_count()).collect()
    }

    /// That of the whole field over the subfield.
    pub(super) fn remaining_degree(&self) -> u64 {
        self.field.degree() / self.basis.len() as u64
    }

    /// What is left of an element outside the span. Its formula is that of the element, minus that of what was taken off.
    fn reduced(&self, span: &Span, mut own: Written) -> Result<Written> {
        while let Some((degree, leading)) = RootField::leading_term(&own.element)
            && let Some(row) = span.0.get(&degree)
        {
            own.element = self.field.normal(own.element.sub(&leading.mul(&row.element)))?;
            own.formula = self.field.normal(own.formula.sub(&leading.mul(&row.formula)))?;
        }
        Ok(own)
    }

    /// Unless it lies in the span already.
    fn insert(&self, span: &mut Span, own: Written) -> Result<()> {
        let rest = self.reduced(span, own)?;
        let Some((degree, leading)) = RootField::leading_term(&rest.element) else {
            return Ok(());
        };
        let inverse = leading.pow(-1).expect("a leading coefficient is not zero");
        let element = self.field.normal(rest.element.mul(&inverse))?;
        span.0.insert(degree, Written { element, formula: self.field.normal(rest.formula.mul(&inverse))? });
        Ok(())
    }

    /// Of an element of the subfield.
    pub(super) fn formula_of(&self, element: &Fraction) -> Result<Fraction> {
        let zero = Fraction::constant(self.ring(), 0);
        let rest = self.reduced(&self.span, Written { element: element.clone(), formula: zero.clone() })?;
        debug_assert!(rest.element.is_zero());
        Ok(zero.sub(&rest.formula))
    }

    /// The element that a formula stands for.
    pub(super) fn element_of(&self, formula: &Fraction) -> Result<Fraction> {
        let radicals = self.radical_variables();
        let terms = formula.numerator().split(&radicals);
        let mut sum = Fraction::constant(self.ring(), 0);
        for Written { element, formula: monomial } in &self.basis {
            if let Some(coefficient) = terms.get(&monomial.numerator().degrees()[self.first_variable..]) {
                sum = sum.add(&element.mul(&coefficient.clone().into()));
            }
        }
        let below = Fraction::from(formula.denominator().clone()).pow(-1).expect("a denominator");
        self.field.normal(sum.mul(&below))
    }

    /// The basis times a power.
    fn multiples(&self, power: &Written) -> Result<Vec<Written>> {
        let multiple = |own: &Written| {
            let element = self.field.product(&own.element, &power.element)?;
            Ok(Written { element, formula: own.formula.mul(&power.formula) })
        };
        self.basis.iter().map(multiple).collect()
    }

    /// The monic one over the subfield, as formulas from the constant term up.
    pub(super) fn minimal_polynomial(&self, element: &Fraction) -> Result<Vec<Fraction>> {
        let last = self.ring().variable_count() - 1;
        let mut span = self.span.clone();
        let mut power = Written { element: element.clone(), formula: self.variable(last) };
        loop {
            let rest = self.reduced(&span, power.clone())?;
            if rest.element.is_zero() {
                return Ok(coefficients_in(&rest.formula, last));
            }
            for multiple in self.multiples(&power)? {
                self.insert(&mut span, multiple)?;
            }
            power.element = self.field.product(&power.element, element)?;
            power.formula = power.formula.mul(&self.variable(last));
        }
    }

    /// Of an element that is not zero. It is a combination of the powers of the generator, which the multiples of the
    /// element by those powers give.
    pub(super) fn inverse(&self, element: &Fraction) -> Result<Fraction> {
        if !element.involves(&[RootField::GENERATOR]) {
            return self.field.normal(element.pow(-1).expect("it is not zero"));
        }
        let generator = self.variable(RootField::GENERATOR);
        let mut span = Span::default();
        let mut multiple = Written { element: element.clone(), formula: self.basis[0].formula.clone() };
        for _ in 0..self.field.degree() {
            self.insert(&mut span, multiple.clone())?;
            multiple.element = self.field.product(&multiple.element, &generator)?;
            multiple.formula = multiple.formula.mul(&generator);
        }
        let minus_one = Written {
            element: Fraction::constant(self.ring(), -1),
            formula: Fraction::constant(self.ring(), 0),
        };
        Ok(self.reduced(&span, minus_one)?.formula)
    }

    /// The element has this `degree` over the subfield.
    pub(super) fn adjoin(&mut self, element: &Fraction, degree: u64, radical: Radical) -> Result<()> {
        let variable = self.variable(self.first_variable + self.radicals.len());
        let mut power = self.basis[0].clone();
        let mut new = Vec::new();
        for _ in 1..degree {
            power = Written {
                element: self.field.product(&power.element, element)?,
                formula: power.formula.mul(&variable),
            };
            new.extend(self.multiples(&power)?);
        }
        let mut span = std::mem::take(&mut self.span);
        for multiple in &new {
            self.insert(&mut span, multiple.clone())?;
        }
        self.span = span;
        self.basis.extend(new);
        self.radicals.push(radical);
        Ok(())
    }
}

/// From the constant term up. The denominator lacks the variable.
fn coefficients_in(value: &Fraction, variable: usize) -> Vec<Fraction> {
    let terms = value.numerator().coefficients_in(variable);
    let mut all = vec![Fraction::constant(value.ring(), 0); terms[0].0 as usize + 1];
    for (power, coefficient) in terms {
        all[power as usize] = Fraction::new(coefficient, value.denominator().clone()).expect("a denominator");
    }
    all
}
