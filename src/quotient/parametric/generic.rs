//! The coefficients of an ideal as polynomials in its parameters.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::Integer;
use crate::field::{Field, SparsePolynomial};
use crate::groebner::Ideal;
use crate::run::costs;

/// A number times a monomial in the parameters, both by their indices.
pub(super) struct Summand {
    number: usize,
    monomial: usize,
}

pub(super) struct GenericIdeal {
    pub(super) ideal: Ideal<Vec<Summand>>,
    numbers: Vec<Integer>,
    monomials: Vec<Vec<u32>>,
}

impl GenericIdeal {
    /// The parameters come after so many `variables`.
    pub(super) fn new(ideal: &Ideal<Integer>, variables: usize) -> Self {
        let mut numbers = Vec::new();
        let mut monomials = Vec::new();
        let mut indices = FxHashMap::default();
        let mut generators: Vec<SparsePolynomial<Vec<Summand>>> = Vec::new();
        for terms in &ideal.generators {
            let mut sums = BTreeMap::<&[u32], Vec<Summand>>::new();
            for (number, exponents) in terms {
                let (own, in_parameters) = exponents.split_at(variables);
                let monomial = *indices.entry(in_parameters).or_insert_with(|| {
                    monomials.push(in_parameters.to_vec());
                    monomials.len() - 1
                });
                sums.entry(own).or_default().push(Summand { number: numbers.len(), monomial });
                numbers.push(number.clone());
            }
            generators.push(sums.into_iter().map(|(exponents, sum)| (sum, exponents.to_vec())).collect());
        }
        Self { ideal: Ideal { variables, generators }, numbers, monomials }
    }

    /// About the multiply-adds at one point.
    pub(super) fn work(&self) -> f64 {
        costs::COEFFICIENT_TERM * (self.numbers.len() + self.monomials.len()) as f64
    }

    /// The coefficients at a point, in the order in which a basis begins with them.
    pub(super) fn coefficients<F: Field>(&self, field: &F, point: &[F::Element]) -> Vec<F::Element> {
        let numbers = self.numbers.iter().map(|number| field.integer(number)).collect_vec();
        let monomials = self.monomials.iter().map(|exponents| field.monomial(point, exponents)).collect_vec();
        let value = |summands: &Vec<Summand>| {
            let products =
                summands.iter().map(|summand| (&numbers[summand.number], &monomials[summand.monomial]));
            field.sum(&F::Element::default(), products)
        };
        self.ideal.coefficients().map(value).collect()
    }

    /// The ideal with these coefficients.
    pub(super) fn filled<E: Clone + Default>(&self, coefficients: &[E]) -> Ideal<E> {
        let mut coefficients = coefficients.iter().cloned();
        self.ideal.map(|_| coefficients.next().unwrap_or_default())
    }
}
