//! Fewer parameters, from the homogeneities of the resultant.
//!
//! Give the term t^α x^a of polynomial j the vector (e_j, a, α). A monomial of the resultant is a
//! sum of such vectors, and its part (e_j, a) is always the same: these are the 2n + 1
//! homogeneities. So its exponent α lies in one coset of the lattice Λ of sums that have no such
//! part, and the monomials of a basis of Λ can serve as the parameters. This drops a parameter for
//! each grading of the system, and halves the degree in one that the result has only squared.

use std::sync::Arc;

use itertools::Itertools;

use super::bounds::check_degree;
use super::reduction::Reduction;
use crate::algebra::{Lattice, Polynomial, Ring};
use crate::error::{Error, Result};
use crate::modular::interpolate::Interpolant;

/// A Laurent monomial in the old parameters: each of them that occurs, with its exponent.
type Monomial = Vec<(usize, i64)>;

/// The system in new parameters z, and the way back: z^k stands for t^(origin + k·steps).
pub(super) struct Substitution {
    pub(super) coefficients: Vec<Vec<Polynomial>>,
    /// What each new parameter stands for.
    steps: Vec<Monomial>,
    origin: Vec<i64>,
}

/// Sums that are known to end within range may pass through any values on the way.
fn add_multiple(sum: &mut [i64], step: &Monomial, times: i64) {
    for &(parameter, exponent) in step {
        sum[parameter] = sum[parameter].wrapping_add(exponent.wrapping_mul(times));
    }
}

/// The parameters by ascending bound on their degree in the resultant. The last are the ones to be dropped.
fn by_degree(coefficients: &[Vec<Polynomial>], degrees: &[u64], parameters: usize) -> Result<Vec<usize>> {
    let mut bounds = vec![0.0; parameters];
    for (polynomial, &degree) in coefficients.iter().zip(degrees) {
        let own_degrees = polynomial.iter().map(Polynomial::degrees).collect_vec();
        for (parameter, bound) in bounds.iter_mut().enumerate() {
            let highest = own_degrees.iter().map(|own| own[parameter]).max().unwrap_or(0);
            *bound += degree as f64 * highest as f64;
        }
    }
    for &bound in &bounds {
        check_degree(bound)?;
    }
    Ok((0..parameters).sorted_by(|&a, &b| bounds[a].total_cmp(&bounds[b])).collect())
}

/// The vectors (e_j, a, α) of the terms of a system.
struct TermVectors<'a> {
    reduction: &'a Reduction,
    coefficients: &'a [Vec<Polynomial>],
    /// The parameters, as they follow each other in α.
    order: Vec<usize>,
}

impl TermVectors<'_> {
    /// The length of the part (e_j, a).
    fn head(&self) -> usize {
        2 * self.reduction.family.dimension() + 1
    }

    fn length(&self) -> usize {
        self.head() + self.order.len()
    }

    /// Those of coefficient k of polynomial j.
    fn of(&self, j: usize, k: usize) -> impl Iterator<Item = Vec<i64>> {
        let family = &self.reduction.family;
        self.coefficients[j][k].terms().map(move |(_, alpha)| {
            let unit = (0..=family.dimension()).map(|i| i64::from(i == j));
            let point = family.point(j, k).iter().copied();
            let exponents = self.order.iter().map(|&parameter| alpha[parameter] as i64);
            unit.chain(point).chain(exponents).collect()
        })
    }

    /// The part (e_j, a) that all monomials of the resultant have, with α = 0.
    fn common_part(&self) -> Result<Vec<i64>> {
        let family = &self.reduction.family;
        let mut common = vec![0i128; self.length()];
        for (j, exponents) in self.reduction.monomial.iter().enumerate() {
            for (k, &times) in exponents.iter().enumerate() {
                common[j] += i128::from(times);
                for (sum, &x) in common[family.dimension() + 1..].iter_mut().zip(family.point(j, k)) {
                    *sum += i128::from(times) * i128::from(x);
                }
            }
        }
        let narrowed = common.into_iter().map(i64::try_from).try_collect();
        narrowed.map_err(|_| Error::too_large("the degrees of the resultant are beyond 63 bits"))
    }

    /// The monomial t^α of a vector.
    fn monomial(&self, vector: &[i64]) -> Monomial {
        let powers = self.order.iter().copied().zip(vector[self.head()..].iter().copied());
        powers.filter(|&(_, exponent)| exponent != 0).collect()
    }
}

impl Substitution {
    /// `None` if no monomial has the right degrees, so that the resultant is 0.
    pub(super) fn new(
        reduction: &Reduction,
        coefficients: &[Vec<Polynomial>],
        ring: &Arc<Ring>,
    ) -> Result<Option<Self>> {
        let degrees = reduction.degrees();
        let order = by_degree(coefficients, &degrees, ring.variable_count())?;
        let vectors = TermVectors { reduction, coefficients, order };

        // In an echelon basis of the lattice of all vectors, those of Λ come last.
        let generators = reduction.family.map(|j, k| vectors.of(j, k)).into_iter().flatten().flatten();
        let lattice = Lattice::generated_by(vectors.length(), generators)?;
        let first = lattice.pivots().partition_point(|&pivot| pivot < vectors.head());
        let steps = lattice.basis()[first..].iter().map(|vector| vectors.monomial(vector)).collect_vec();

        let Some(origin) = origin_of_the_coset(&vectors, &lattice, &steps)? else { return Ok(None) };
        let mut substitution = Self { coefficients: Vec::new(), steps, origin };

        // The new exponents of a term are the coordinates of its vector along the basis of Λ.
        let names = (0..substitution.steps.len()).map(|index| format!("z{index}")).collect();
        let new_ring = Ring::new(names, ring.modulus().cloned());
        let coordinates = |mut vector: Vec<i64>| Ok(lattice.reduce(&mut vector)?.split_off(first));
        for (j, polynomial) in coefficients.iter().enumerate() {
            let exponents = (0..polynomial.len()).map(|k| vectors.of(j, k).map(coordinates).collect());
            substitution.push(polynomial, exponents.collect::<Result<_>>()?, degrees[j], &new_ring)?;
        }
        Ok(Some(substitution))
    }

    /// Adds a polynomial, with new `exponents` for each term of each coefficient. It is multiplied by the monomial
    /// that makes them start at 0, which the origin makes up for, since the resultant has this `degree` in it.
    fn push(
        &mut self,
        old: &[Polynomial],
        exponents: Vec<Vec<Vec<i64>>>,
        degree: u64,
        ring: &Arc<Ring>,
    ) -> Result<()> {
        let mut lowest = Vec::new();
        for (parameter, step) in self.steps.iter().enumerate() {
            let all = exponents.iter().flatten().map(|term| term[parameter]);
            let (low, high) = all.minmax().into_option().unwrap_or_default();
            check_degree(high as f64 - low as f64)?;
            add_multiple(&mut self.origin, step, low.wrapping_mul(degree as i64));
            lowest.push(low);
        }
        let raised = |term: Vec<i64>| term.iter().zip(&lowest).map(|(x, low)| (x - low) as u64).collect_vec();
        let rebuilt = |(old, terms): (&Polynomial, Vec<Vec<i64>>)| {
            Polynomial::from_terms(
                ring,
                old.coefficients().iter().cloned().zip(terms.into_iter().map(raised)),
            )
        };
        self.coefficients.push(old.iter().zip(exponents).map(rebuilt).collect());
        Ok(())
    }

    /// The number of new parameters.
    pub(super) fn parameter_count(&self) -> usize {
        self.steps.len()
    }

    /// The polynomial in the old parameters, from terms whose exponents count from `orders`.
    pub(super) fn restore(&self, terms: &Interpolant, orders: &[u64], ring: &Arc<Ring>) -> Polynomial {
        let mut origin = self.origin.clone();
        for (step, &order) in self.steps.iter().zip(orders) {
            add_multiple(&mut origin, step, order as i64);
        }
        let mut alpha = origin.clone();
        let mut exponents = vec![0; origin.len()];
        Polynomial::collect(ring, |push| {
            for (term, coefficient) in terms.coefficients.iter().enumerate() {
                if coefficient.is_zero() {
                    continue;
                }
                alpha.copy_from_slice(&origin);
                for (step, &times) in self.steps.iter().zip(&terms.exponents[term * self.steps.len()..]) {
                    add_multiple(&mut alpha, step, times.into());
                }
                for (exponent, &x) in exponents.iter_mut().zip(&alpha) {
                    *exponent = u64::try_from(x).expect("the resultant is a polynomial");
                }
                push(coefficient, &exponents);
            }
        })
    }
}

/// The exponent α of the sum of vectors that has the common part, and no coordinate along the basis of Λ.
/// `None` if no sum has that part.
fn origin_of_the_coset(
    vectors: &TermVectors<'_>,
    lattice: &Lattice,
    steps: &[Monomial],
) -> Result<Option<Vec<i64>>> {
    let mut remainder = vectors.common_part()?;
    let coordinates = lattice.reduce(&mut remainder)?;
    if remainder[..vectors.head()].iter().any(|&x| x != 0) {
        return Ok(None);
    }
    let mut origin = vec![0; vectors.order.len()];
    add_multiple(&mut origin, &vectors.monomial(&remainder), -1);
    for (step, &times) in steps.iter().zip(&coordinates[coordinates.len() - steps.len()..]) {
        add_multiple(&mut origin, step, -times);
    }
    Ok(Some(origin))
}
