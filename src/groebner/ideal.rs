//! The generators of an ideal, as lists of terms.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::algebra::{Integer, Polynomial};
use crate::field::{Field, Point, SparsePolynomial};

#[derive(Clone)]
pub(crate) struct Ideal<C> {
    pub(crate) variables: usize,
    pub(crate) generators: Vec<SparsePolynomial<C>>,
}

impl Ideal<Integer> {
    /// The roots of the `polynomials` at which none of the `excluded` ones vanishes. Each of those, g, brings
    /// a variable u and the generator u·g − 1. These variables come first, and then the `symbols`, which are
    /// indices into the ring. Any other symbol is set to 1.
    pub(crate) fn of_roots(polynomials: &[Polynomial], excluded: &[Polynomial], symbols: &[usize]) -> Self {
        let variables = excluded.len() + symbols.len();
        let generator = |polynomial: &Polynomial, inverse: Option<usize>| {
            let term = |(c, exponents): (&Integer, Vec<u64>)| {
                let inverses = (0..excluded.len()).map(|index| u32::from(Some(index) == inverse));
                // A polynomial's exponents have 31 bits.
                (c.clone(), inverses.chain(symbols.iter().map(|&symbol| exponents[symbol] as u32)).collect())
            };
            polynomial.terms().map(term).collect_vec()
        };
        let mut generators = polynomials.iter().map(|polynomial| generator(polynomial, None)).collect_vec();
        for (index, polynomial) in excluded.iter().enumerate() {
            let mut product = generator(polynomial, Some(index));
            product.push(((-1).into(), vec![0; variables]));
            generators.push(product);
        }
        Self { variables, generators }
    }

    /// The roots at which none of so many first variables is zero. The inverse of their product comes before all.
    pub(crate) fn in_the_torus(mut self, variables: usize) -> Self {
        self.variables += 1;
        for (_, exponents) in self.generators.iter_mut().flatten() {
            exponents.insert(0, 0);
        }
        let product = (0..self.variables).map(|index| u32::from(index <= variables)).collect();
        self.generators.push(vec![(1.into(), product), ((-1).into(), vec![0; self.variables])]);
        self
    }

    pub(crate) fn over<F: Field>(&self, field: &F) -> Ideal<F::Element> {
        self.map(|coefficient| field.integer(coefficient))
    }

    /// The value of each generator at a point.
    pub(crate) fn values_at<F: Field>(&self, field: &F, point: &[F::Element]) -> Vec<F::Element> {
        let point = Point { field, coordinates: point.to_vec() };
        self.generators.iter().map(|terms| point.value_of(terms)).collect()
    }

    /// The generators as they travel to a worker.
    pub(crate) fn to_text(&self) -> Vec<SparsePolynomial<String>> {
        self.map(Integer::to_string).generators
    }

    pub(crate) fn from_text(variables: usize, generators: &[SparsePolynomial<String>]) -> Option<Self> {
        let term = |(c, exponents): &(String, Vec<u32>)| {
            (exponents.len() == variables).then_some((c.parse().ok()?, exponents.clone()))
        };
        let generators =
            generators.iter().map(|terms| terms.iter().map(term).collect()).collect::<Option<_>>()?;
        Some(Self { variables, generators })
    }

    /// A hash of the generators. Random choices follow it, so that no input can be made to suit them.
    pub(crate) fn fingerprint(&self) -> u128 {
        let term = |(c, exponents): &(Integer, Vec<u32>)| format!("{c:x} {}", exponents.iter().join(" "));
        let text = self.generators.iter().map(|terms| terms.iter().map(term).join(",")).join(";");
        xxhash_rust::xxh3::xxh3_128(text.as_bytes())
    }
}

impl<C: Clone + Default> Ideal<C> {
    /// The ideal in the first variables, once the others have the coordinates of a point as their values.
    pub(crate) fn at<F: Field<Element = C>>(&self, field: &F, point: &[C]) -> Self {
        let variables = self.variables - point.len();
        let generator = |terms: &SparsePolynomial<C>| {
            let mut sums = BTreeMap::<&[u32], C>::new();
            for (coefficient, exponents) in terms {
                let (kept, replaced) = exponents.split_at(variables);
                let sum = sums.entry(kept).or_default();
                *sum = field.sum(sum, [(coefficient, &field.monomial(point, replaced))].into_iter());
            }
            sums.retain(|_, sum| !F::is_zero(sum));
            sums.into_iter().map(|(exponents, sum)| (sum, exponents.to_vec())).collect()
        };
        Self { variables, generators: self.generators.iter().map(generator).collect() }
    }

    /// The section by so many random hyperplanes.
    pub(crate) fn with_hyperplanes<F: Field<Element = C>>(
        mut self,
        field: &F,
        count: usize,
        random: &mut fastrand::Rng,
    ) -> Self {
        let variables = self.variables;
        let monomial =
            |index: usize| (0..variables).map(|variable| u32::from(variable == index)).collect_vec();
        for _ in 0..count {
            self.generators
                .push((0..=variables).map(|index| (field.random(random), monomial(index))).collect());
        }
        self
    }

    /// The same roots with one more coordinate at the end, which is Σ `form[i]`·x_i.
    pub(crate) fn with_form(&self, mut form: Vec<C>, minus_one: C) -> Self {
        let variables = self.variables + 1;
        let mut generators = self.generators.clone();
        for (_, exponents) in generators.iter_mut().flatten() {
            exponents.push(0);
        }
        form.push(minus_one);
        let unit = |i: usize| (0..variables).map(|k| u32::from(k == i)).collect();
        generators.push(form.into_iter().zip((0..variables).map(unit)).collect());
        Self { variables, generators }
    }
}

impl<C> Ideal<C> {
    pub(crate) fn map<T>(&self, mut change: impl FnMut(&C) -> T) -> Ideal<T> {
        let mut generator = |terms: &SparsePolynomial<C>| {
            terms.iter().map(|(c, exponents)| (change(c), exponents.clone())).collect()
        };
        Ideal { variables: self.variables, generators: self.generators.iter().map(&mut generator).collect() }
    }

    /// With the variables of these indices, in this order.
    pub(crate) fn permuted(&self, order: &[usize]) -> Self
    where
        C: Clone,
    {
        let term =
            |(c, exponents): &(C, Vec<u32>)| (c.clone(), order.iter().map(|&own| exponents[own]).collect());
        let generators = self.generators.iter().map(|terms| terms.iter().map(term).collect()).collect();
        Self { variables: order.len(), generators }
    }

    /// With one more variable at the end, by which each generator is made homogeneous.
    pub(crate) fn homogenized(mut self) -> Self {
        for terms in &mut self.generators {
            let degree: u32 = terms.iter().map(|(_, exponents)| exponents.iter().sum()).max().unwrap_or(0);
            for (_, exponents) in terms {
                exponents.push(degree - exponents.iter().sum::<u32>());
            }
        }
        Self { variables: self.variables + 1, ..self }
    }

    /// The product of the highest total degrees of the generators, of no more than there are variables. It bounds the
    /// sum of the degrees of all components of the roots, and so that of any projection of them.
    pub(crate) fn bezout_bound(&self) -> f64 {
        self.degrees().sorted().rev().take(self.variables).map(|degree| degree as f64).product()
    }

    /// The total degree of each generator, or 1 if that is more.
    pub(super) fn degrees(&self) -> impl Iterator<Item = u64> {
        let degree = |exponents: &Vec<u32>| exponents.iter().map(|&exponent| u64::from(exponent)).sum();
        self.generators.iter().map(move |terms| terms.iter().map(|(_, own)| degree(own)).fold(1, u64::max))
    }

    /// The coefficients of all generators, in the order in which a basis begins with them.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.generators.iter().flatten().map(|(coefficient, _)| coefficient)
    }
}
