//! The number of distinct roots of a finite fibre, and where it stays the same.
//!
//! It is the rank of Hermite's matrix, whose entries are the traces of the products of the standard monomials: Pedersen,
//! Roy and Szpirglas, "Counting real zeros in the multivariate case". A trace misses a root whose multiplicity the
//! characteristic p divides, so in a small field it is the rank of a power of x ↦ x^p instead.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::algebra::{Fraction, Integer, Polynomial, Size};
use crate::error::{Limit, Result};
use crate::groebner::{LeadingIdeal, divides};
use crate::run::Options;

/// The least that a fraction takes: two polynomials, with their lists of terms.
const BYTES_FOR_A_FRACTION: f64 = 200.0;

/// An element of the quotient, by its coefficients in the standard monomials.
type Vector = Vec<Fraction>;

/// The rule that replaces a leading monomial by the other terms.
struct Rule {
    leading: Vec<u32>,
    others: Vec<(Vec<u32>, Fraction)>,
}

/// A quotient of finite dimension over the fractions in the parameters.
pub(super) struct Quotient<'a> {
    rules: Vec<Rule>,
    standard: Vec<Vec<u32>>,
    normal_forms: FxHashMap<Vec<u32>, Vector>,
    zero: Fraction,
    options: &'a Options,
}

fn product(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn add_multiple(sum: &mut Vector, factor: &Fraction, vector: &[Fraction]) {
    for (own, entry) in sum.iter_mut().zip(vector).filter(|(_, entry)| !entry.is_zero()) {
        *own = own.add(&factor.mul(entry));
    }
}

impl<'a> Quotient<'a> {
    /// The `basis` has these `leading` monomials, in the first variables of its ring.
    pub(super) fn new(basis: &[Polynomial], leading: &LeadingIdeal, options: &'a Options) -> Result<Self> {
        options
            .limits
            .check(Limit::MatrixSize, BYTES_FOR_A_FRACTION * (leading.standard_count() as f64).powi(3))?;
        let unknowns = (0..leading.variables).collect_vec();
        let rule = |(polynomial, leading): (&Polynomial, &Vec<u32>)| {
            let narrowed =
                |(monomial, own): (Vec<u64>, _)| (monomial.into_iter().map(|e| e as u32).collect_vec(), own);
            let mut terms: Vec<(Vec<u32>, Polynomial)> =
                polynomial.split(&unknowns).into_iter().map(narrowed).collect();
            let (_, below) =
                terms.remove(terms.iter().position(|(own, _)| own == leading).expect("its leading term"));
            let over = |(monomial, own): (_, Polynomial)| {
                Ok((monomial, Fraction::checked(own.neg(), below.clone(), &options.limits)?))
            };
            Ok(Rule { leading: leading.clone(), others: terms.into_iter().map(over).collect::<Result<_>>()? })
        };
        Ok(Self {
            rules: basis.iter().zip(&leading.monomials).map(rule).collect::<Result<_>>()?,
            standard: leading.standard_monomials(),
            normal_forms: FxHashMap::default(),
            zero: Fraction::constant(basis[0].ring(), 0),
            options,
        })
    }

    fn zeros(&self) -> Vector {
        vec![self.zero.clone(); self.standard.len()]
    }

    fn normal_form(&mut self, monomial: &[u32]) -> Result<Vector> {
        let mut open = vec![monomial.to_vec()];
        while let Some(next) = open.pop() {
            self.options.check_cancelled()?;
            if self.normal_forms.contains_key(&next) {
                continue;
            }
            let mut vector = self.zeros();
            match self.rules.iter().find(|rule| divides(&rule.leading, &next)) {
                None => {
                    let place = self.standard.iter().position(|own| *own == next).expect("it is standard");
                    vector[place] = Fraction::constant(self.zero.ring(), 1);
                }
                Some(Rule { leading, others }) => {
                    let multiplier = next.iter().zip(leading).map(|(a, b)| a - b).collect_vec();
                    let smaller = others.iter().map(|(own, _)| product(own, &multiplier)).collect_vec();
                    if let Some(missing) = smaller.iter().find(|own| !self.normal_forms.contains_key(*own)) {
                        open.extend([next, missing.clone()]);
                        continue;
                    }
                    for (own, (_, coefficient)) in smaller.iter().zip(others) {
                        add_multiple(&mut vector, coefficient, &self.normal_forms[own]);
                    }
                }
            }
            self.normal_forms.insert(next, vector);
        }
        Ok(self.normal_forms[monomial].clone())
    }

    /// Of each two standard monomials.
    fn products(&mut self) -> Result<Vec<Vec<Vector>>> {
        let standard = self.standard.clone();
        standard.iter().map(|a| standard.iter().map(|b| self.normal_form(&product(a, b))).collect()).collect()
    }

    /// A matrix whose rank is the number of distinct roots, wherever its entries have values.
    pub(super) fn counting_matrix(&mut self) -> Result<Vec<Vector>> {
        let products = self.products()?;
        let size = self.standard.len();
        if let Some(p) = self.zero.ring().modulus().and_then(Integer::to_u64).filter(|&p| p <= size as u64) {
            return self.frobenius_matrix(&products, p);
        }
        let trace =
            |multiples: &Vec<Vector>| (0..size).fold(self.zero.clone(), |sum, i| sum.add(&multiples[i][i]));
        let traces = products.iter().map(trace).collect_vec();
        let trace_of = |vector: &Vector| {
            self.options.check_cancelled()?;
            Ok(vector
                .iter()
                .zip(&traces)
                .fold(self.zero.clone(), |sum, (own, trace)| sum.add(&own.mul(trace))))
        };
        products.iter().map(|row| row.iter().map(trace_of).collect()).collect()
    }

    /// The mean of the roots with their multiplicities; `None` if the characteristic divides their number.
    pub(super) fn mean(&mut self) -> Result<Option<Vec<Fraction>>> {
        let standard = self.standard.clone();
        let ring = self.zero.ring().clone();
        let size = Polynomial::constant(&ring, standard.len() as u64);
        if size.is_zero() {
            return Ok(None);
        }
        let mut mean = Vec::new();
        for unknown in 0..standard[0].len() {
            let mut trace = self.zero.clone();
            for (place, mut monomial) in standard.iter().cloned().enumerate() {
                monomial[unknown] += 1;
                trace = trace.add(&self.normal_form(&monomial)?[place]);
            }
            let below = trace.denominator().mul(&size);
            mean.push(Fraction::checked(trace.numerator().clone(), below, &self.options.limits)?);
        }
        Ok(Some(mean))
    }

    /// Each standard monomial to a power of p that takes all nilpotent elements to 0.
    fn frobenius_matrix(&mut self, products: &[Vec<Vector>], p: u64) -> Result<Vec<Vector>> {
        let mut exponent = p;
        while exponent < self.standard.len() as u64 {
            exponent *= p;
        }
        let one = self.normal_form(&vec![0; self.standard[0].len()])?;
        let power = |multiples: &Vec<Vector>| {
            let mut power = one.clone();
            for _ in 0..exponent {
                self.options.check_cancelled()?;
                let mut next = self.zeros();
                for (coefficient, multiple) in power.iter().zip(multiples) {
                    add_multiple(&mut next, coefficient, multiple);
                }
                power = next;
            }
            Ok(power)
        };
        products.iter().map(power).collect()
    }
}

/// The rank modulo a prime ideal, and a minor of that size outside it. This is Bareiss' elimination.
pub(super) fn rank_and_minor(
    matrix: &[Vector],
    is_zero: impl Fn(&[Polynomial]) -> Result<Vec<bool>>,
    options: &Options,
) -> Result<(u64, Polynomial)> {
    let ring = matrix[0][0].ring();
    let mut rows = matrix.iter().map(|row| Fraction::common_denominator(ring, row).0).collect_vec();
    let mut minor = Polynomial::constant(ring, 1);
    let mut rank = 0;
    loop {
        let entries = rows.concat();
        let nonzero = is_zero(&entries)?.into_iter().positions(|is_zero| !is_zero);
        let Some(shortest) = nonzero.min_by_key(|&place| entries[place].term_count()) else {
            return Ok((rank, minor));
        };
        let column = shortest % rows.len();
        let mut pivot_row = rows.remove(shortest / rows.len());
        let pivot = pivot_row.remove(column);
        for row in &mut rows {
            let multiplier = row.remove(column);
            for (entry, above) in row.iter_mut().zip(&pivot_row) {
                options.check_cancelled()?;
                Size::of(entry).times(&Size::of(&pivot)).check(&options.limits)?;
                *entry = entry.mul(&pivot).sub(&multiplier.mul(above)).divide(&minor);
            }
        }
        minor = pivot;
        rank += 1;
    }
}
