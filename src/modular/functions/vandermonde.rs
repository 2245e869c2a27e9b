//! Sums of powers, s_i = Σ w_j·n_j^i, and the way back from the sums to the weights w_j.
//!
//! With Λ = Π (z − n_j), the series Σ s_i/z^(i+1) is Q/Λ for the polynomial Q = Σ w_j·Λ/(z − n_j).

use itertools::Itertools;

use crate::algebra::{Prime, univariate};
use crate::error::{Error, Result};
use crate::field::{Field, Rows, Univariate};
use crate::run::costs;
use crate::run::{Budget, threads};

/// From so many nodes on, FLINT's quasi-linear algorithms beat the quadratic ones.
const NODES_FOR_FLINT: usize = 64;

/// The nodes whose powers are held at once.
const NODES_AT_ONCE: usize = 256;

/// The first so many sums. With baby steps and giant steps of the powers, they are one product of matrices.
pub(super) fn power_sums<F: Field>(
    field: &F,
    weights: &[F::Element],
    nodes: &[F::Element],
    count: usize,
) -> Vec<F::Element> {
    let babies = count.isqrt().max(1);
    let giants = count.div_ceil(babies).max(1);
    let mut sums = F::zeros(giants * babies);
    for (weights, nodes) in weights.chunks(NODES_AT_ONCE).zip(nodes.chunks(NODES_AT_ONCE)) {
        let mut left = Vec::new();
        let mut right = Vec::new();
        for (weight, node) in weights.iter().zip(nodes) {
            right.extend(field.powers(node).take(babies));
            let stride = field.pow(node, babies as u64);
            let giant_steps =
                std::iter::successors(Some(weight.clone()), |last| Some(field.mul(last, &stride)));
            left.extend(giant_steps.take(giants));
        }
        field.multiply_add(&mut sums, giants, &left, Rows { entries: &right, stride: babies });
    }
    sums.truncate(count);
    sums
}

/// Q, from Λ and as many sums as its degree.
fn numerator<F: Field>(
    ring: &Univariate<'_, F>,
    with_roots: &[F::Element],
    sums: &[F::Element],
) -> Vec<F::Element> {
    let count = with_roots.len() - 1;
    let descending = sums[..count].iter().rev().cloned().collect_vec();
    ring.sum_of_products(count..2 * count, &[(with_roots, &descending)])
}

fn inverse<F: Field>(field: &F, a: &F::Element) -> Result<F::Element> {
    if F::is_zero(a) { Err(Error::SpecialPoint) } else { Ok(field.invert(a)) }
}

/// Distinct nodes, prepared for interpolation.
pub(crate) struct Nodes<E> {
    pub(crate) nodes: Vec<E>,
    /// Λ.
    pub(super) with_roots: Vec<E>,
    /// 1/Λ′ at each node.
    factors: Vec<E>,
}

impl<E: Clone + Default> Nodes<E> {
    /// # Errors
    /// [`Error::SpecialPoint`], if two are equal.
    pub(crate) fn new<F: Field<Element = E>>(field: &F, nodes: Vec<E>, budget: Budget<'_>) -> Result<Self> {
        let ring = Univariate::new(field, budget);
        let with_roots = ring.with_roots(&nodes);
        let derivative = ring.derivative(&with_roots);
        let factors =
            nodes.iter().map(|node| inverse(field, &ring.value(&derivative, node))).try_collect()?;
        Ok(Self { nodes, with_roots, factors })
    }

    /// The polynomial of least degree with these values at the nodes.
    pub(crate) fn interpolate<F: Field<Element = E>>(
        &self,
        field: &F,
        values: &[E],
        budget: Budget<'_>,
    ) -> Vec<E> {
        let weights =
            values.iter().zip(&self.factors).map(|(value, factor)| field.mul(value, factor)).collect_vec();
        let sums = power_sums(field, &weights, &self.nodes, self.nodes.len());
        numerator(&Univariate::new(field, budget), &self.with_roots, &sums)
    }
}

/// About the work of [`weights`].
pub(super) fn work(field: &impl Field, nodes: usize, lists: usize) -> f64 {
    // Λ and the values of Λ′ cost as much as two more lists.
    let passes = (lists + 2) as f64;
    let for_each_node = if field.word_prime().is_some() && nodes >= NODES_FOR_FLINT {
        costs::PRODUCT_TREE_NODE * passes
    } else {
        // A pass is a product and an evaluation.
        let for_each_pair = costs::VANDERMONDE_PAIR + field.cost() * (2.0 * passes);
        nodes as f64 * for_each_pair + costs::VANDERMONDE_WEIGHT * lists as f64
    };
    nodes as f64 * for_each_node
}

/// The weights of each list of sums s_1, s_2, …. A list has at least as many as there are nodes.
///
/// # Errors
/// [`Error::SpecialPoint`], unless the nodes are distinct and not zero.
pub(super) fn weights<F: Field>(
    field: &F,
    nodes: &[F::Element],
    lists: &[Vec<F::Element>],
    budget: Budget<'_>,
) -> Result<Vec<Vec<F::Element>>> {
    if let Some(prime) = field.word_prime().filter(|_| nodes.len() >= NODES_FOR_FLINT) {
        let lists = lists.iter().map(|list| field.to_words(&list[..nodes.len()])).collect_vec();
        let found = weights_by_flint(prime, &field.to_words(nodes), &lists)?;
        return Ok(found.iter().map(|list| field.of_words(list)).collect());
    }

    // Sums that begin with s_1 belong to the weights w_j·n_j, so w_j = Q(n_j)/(n_j·Λ′(n_j)).
    let ring = Univariate::new(field, budget);
    let with_roots = ring.with_roots(nodes);
    let derivative = ring.derivative(&with_roots);
    let numerators = lists.iter().map(|sums| numerator(&ring, &with_roots, sums)).collect_vec();
    let mut found = vec![Vec::with_capacity(nodes.len()); lists.len()];
    for node in nodes {
        budget.check_cancelled()?;
        let powers = field.powers(node).take(nodes.len()).collect_vec();
        let value = |polynomial: &[F::Element]| field.dot(&F::Element::default(), polynomial, &powers);
        let factor = inverse(field, &field.mul(node, &value(&derivative)))?;
        for (weights, numerator) in found.iter_mut().zip(&numerators) {
            weights.push(field.mul(&value(numerator), &factor));
        }
    }
    Ok(found)
}

fn weights_by_flint(prime: Prime, nodes: &[u64], lists: &[Vec<u64>]) -> Result<Vec<Vec<u64>>> {
    let with_roots = univariate::with_roots(prime, nodes);
    let scaled_derivative =
        (0u64..).zip(&with_roots).map(|(k, &c)| prime.mul(c, k % prime.get())).collect_vec();
    let mut factors = univariate::values(prime, &scaled_derivative, nodes);
    if factors.contains(&0) {
        return Err(Error::SpecialPoint);
    }
    prime.invert_all(&mut factors);

    let solve = |sums: &Vec<u64>| {
        let descending = sums.iter().rev().copied().collect_vec();
        let mut product = Vec::new();
        univariate::multiply_into(prime, &mut product, &with_roots, &descending);
        let values = univariate::values(prime, &product[nodes.len()..], nodes);
        values.into_iter().zip(&factors).map(|(value, &factor)| prime.mul(value, factor)).collect()
    };
    Ok(threads::map_shared(lists, solve))
}
