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
use crate::interpolate::Terms;

/// The system in new parameters z, and the way back: z^k stands for t^(origin + k·steps).
pub(super) struct Substitution {
    pub(super) coefficients: Vec<Vec<Polynomial>>,
    /// For each new parameter, the old ones in it with their exponents.
    steps: Vec<Vec<(usize, i64)>>,
    origin: Vec<i64>,
}

/// Sums that are known to end within range may pass through any values on the way.
fn add_multiple(sum: &mut [i64], step: &[(usize, i64)], times: i64) {
    step.iter().for_each(|&(parameter, exponent)| {
        sum[parameter] = sum[parameter].wrapping_add(exponent.wrapping_mul(times))
    });
}

impl Substitution {
    /// `None` if no monomial has the right degrees, so that the resultant is 0.
    pub(super) fn new(
        reduction: &Reduction,
        coefficients: &[Vec<Polynomial>],
        ring: &Arc<Ring>,
    ) -> Result<Option<Self>> {
        let (family, degrees) = (&reduction.family, reduction.degrees());
        let (n, parameters) = (family.dimension(), ring.variable_count());
        let head = 2 * n + 1;

        // The parameters of high degree come last, where they are the ones to be dropped.
        let mut highest = vec![0.0; parameters];
        for (polynomial, &degree) in coefficients.iter().zip(&degrees) {
            let tops = polynomial
                .iter()
                .map(Polynomial::degrees)
                .reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect());
            highest
                .iter_mut()
                .zip(tops.unwrap_or_default())
                .for_each(|(sum, top)| *sum += degree as f64 * top as f64);
        }
        highest.iter().try_for_each(|&degree| check_degree(degree))?;
        let order = (0..parameters).sorted_by(|&a, &b| highest[a].total_cmp(&highest[b])).collect_vec();

        let vectors = |j: usize, k: usize| {
            let order = &order;
            coefficients[j][k].terms().map(move |(_, alpha)| {
                let unit = (0..=n).map(|i| i64::from(i == j));
                unit.chain(family.point(j, k).iter().copied())
                    .chain(order.iter().map(|&parameter| alpha[parameter] as i64))
                    .collect_vec()
            })
        };
        let lattice =
            Lattice::generated_by(head + parameters, family.map(vectors).into_iter().flatten().flatten())?;
        let first = lattice.pivots().partition_point(|&pivot| pivot < head);
        let sparse = |vector: &[i64]| {
            order
                .iter()
                .copied()
                .zip(vector[head..].iter().copied())
                .filter(|power| power.1 != 0)
                .collect_vec()
        };
        let steps = lattice.basis()[first..].iter().map(|vector| sparse(vector)).collect_vec();

        let mut common = vec![0i128; head + parameters];
        for (j, exponents) in reduction.monomial.iter().enumerate() {
            for (k, &times) in exponents.iter().enumerate().filter(|(_, times)| **times > 0) {
                common[j] += i128::from(times);
                common[n + 1..]
                    .iter_mut()
                    .zip(family.point(j, k))
                    .for_each(|(sum, &x)| *sum += i128::from(times) * i128::from(x));
            }
        }
        let mut common: Vec<i64> = common
            .into_iter()
            .map(i64::try_from)
            .try_collect()
            .map_err(|_| Error::too_large("the degrees of the resultant are beyond 63 bits"))?;
        let surplus = lattice.reduce(&mut common)?;
        if common[..head].iter().any(|&x| x != 0) {
            return Ok(None);
        }
        let mut origin = vec![0; parameters];
        add_multiple(&mut origin, &sparse(&common), -1);
        steps
            .iter()
            .zip(&surplus[first..])
            .for_each(|(step, &times)| add_multiple(&mut origin, step, -times));

        let new_ring =
            Ring::new((0..steps.len()).map(|index| format!("z{index}")).collect(), ring.modulus().cloned());
        let mut substituted = Vec::new();
        for (j, polynomial) in coefficients.iter().enumerate() {
            let coordinates = |k: usize| {
                vectors(j, k).map(|mut vector| Ok(lattice.reduce(&mut vector)?.split_off(first))).collect()
            };
            let rows: Vec<Vec<Vec<i64>>> = (0..polynomial.len()).map(coordinates).collect::<Result<_>>()?;
            // Each polynomial is multiplied by the monomial that makes its exponents start at 0.
            let (lowest, spans): (Vec<i64>, Vec<f64>) = (0..steps.len())
                .map(|v| rows.iter().flatten().map(|row| row[v]).minmax().into_option().unwrap_or_default())
                .map(|(low, high)| (low, high as f64 - low as f64))
                .unzip();
            spans.into_iter().try_for_each(check_degree)?;
            steps.iter().zip(&lowest).for_each(|(step, &low)| {
                add_multiple(&mut origin, step, low.wrapping_mul(degrees[j] as i64))
            });
            let rebuild = |(old, rows): (&Polynomial, Vec<Vec<i64>>)| {
                let exponents = rows
                    .into_iter()
                    .map(|row| row.iter().zip(&lowest).map(|(x, low)| (x - low) as u64).collect_vec());
                Polynomial::from_terms(&new_ring, old.coefficients().iter().cloned().zip(exponents))
            };
            substituted.push(polynomial.iter().zip(rows).map(rebuild).collect());
        }
        Ok(Some(Self { coefficients: substituted, steps, origin }))
    }

    /// The number of new parameters.
    pub(super) fn parameter_count(&self) -> usize {
        self.steps.len()
    }

    /// The polynomial in the old parameters, from terms whose exponents count from `orders`.
    pub(super) fn restore(&self, terms: &Terms, orders: &[u64], ring: &Arc<Ring>) -> Polynomial {
        let mut origin = self.origin.clone();
        self.steps
            .iter()
            .zip(orders)
            .for_each(|(step, &order)| add_multiple(&mut origin, step, order as i64));
        let (mut alpha, mut exponents) = (origin.clone(), vec![0; origin.len()]);
        Polynomial::collect(ring, |push| {
            for (term, coefficient) in
                terms.coefficients.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
            {
                alpha.copy_from_slice(&origin);
                self.steps
                    .iter()
                    .zip(&terms.exponents[term * self.steps.len()..])
                    .for_each(|(step, &times)| add_multiple(&mut alpha, step, times.into()));
                exponents.iter_mut().zip(&alpha).for_each(|(exponent, &x)| {
                    *exponent = u64::try_from(x).expect("the resultant is a polynomial")
                });
                push(coefficient, &exponents);
            }
        })
    }
}
