//! A segment of the grid of a dense interpolation, in a few words for each variable.

use crate::algebra::Prime;

/// The exponents with a bound on each entry and one on their sum.
#[derive(Clone)]
pub(crate) struct LowerSet {
    pub(crate) degrees: Vec<u64>,
    pub(crate) total_degree: u64,
}

impl LowerSet {
    /// Steps to the next exponent in lexicographic order, and gives the variable that rose. All later ones fall to 0.
    /// `None` at the last exponent.
    pub(crate) fn advance(&self, exponent: &mut [u32]) -> Option<usize> {
        let mut sum_so_far: u64 = exponent.iter().copied().map(u64::from).sum();
        for variable in (0..exponent.len()).rev() {
            let entry = u64::from(exponent[variable]);
            if entry < self.degrees[variable] && sum_so_far < self.total_degree {
                exponent[variable] = exponent[variable].checked_add(1)?;
                exponent[variable + 1..].fill(0);
                return Some(variable);
            }
            sum_so_far -= entry;
        }
        None
    }
}

/// The points of consecutive exponents of a lower set. An entry k stands for the node origin · ratio^k of its variable.
#[derive(Clone)]
pub(crate) struct Walk {
    pub(crate) exponents: LowerSet,
    pub(crate) start: Vec<u32>,
    pub(crate) origins: Vec<u64>,
    pub(crate) ratios: Vec<u64>,
}

impl Walk {
    /// The first coordinates of `count` points, then the second, and so on.
    pub(super) fn coordinates(&self, prime: Prime, count: usize) -> Vec<u64> {
        let variables = self.start.len();
        let node = |v: usize| prime.mul(self.origins[v], prime.pow(self.ratios[v], self.start[v].into()));
        let mut point: Vec<u64> = (0..variables).map(node).collect();
        let mut exponent = self.start.clone();

        let mut coordinates = vec![0; variables * count];
        for index in 0..count {
            for (variable, &x) in point.iter().enumerate() {
                coordinates[variable * count + index] = x;
            }
            if let Some(risen) = self.exponents.advance(&mut exponent) {
                point[risen] = prime.mul(point[risen], self.ratios[risen]);
                point[risen + 1..].copy_from_slice(&self.origins[risen + 1..]);
            }
        }
        coordinates
    }

    /// The words that are no residues: the total degree, the degrees, and the start.
    pub(super) fn shape(&self) -> Vec<u64> {
        let mut words = vec![self.exponents.total_degree];
        words.extend(&self.exponents.degrees);
        words.extend(self.start.iter().copied().map(u64::from));
        words
    }

    /// From a [`shape`](Self::shape), if it is one for as many variables as there are `origins`.
    pub(super) fn with_shape(shape: &[u64], origins: &[u64], ratios: &[u64]) -> Option<Self> {
        let (&total_degree, rest) = shape.split_first()?;
        if rest.len() != 2 * origins.len() {
            return None;
        }
        let (degrees, start) = rest.split_at(origins.len());
        let start = start.iter().map(|&entry| u32::try_from(entry).ok()).collect::<Option<_>>()?;
        let exponents = LowerSet { degrees: degrees.into(), total_degree };
        Some(Self { exponents, start, origins: origins.into(), ratios: ratios.into() })
    }
}
