//! Random polynomials come back from their values, by each method.

use itertools::Itertools;

use super::*;
use crate::algebra::{Polynomial, Ring};

struct Known(Polynomial);

impl BlackBox for Known {
    fn value(&self, prime: Prime, point: &[u64]) -> Result<u64> {
        Ok(self.0.value_modulo(prime, point))
    }

    fn fingerprint(&self) -> u64 {
        0
    }

    fn foresee(&self, _: f64) -> Result<()> {
        Ok(())
    }

    fn sample(&self, samples: &[Sample<'_>], _: &Stage<'_>) -> Result<Vec<Vec<u64>>> {
        let values = |sample: &Sample<'_>| {
            let piece = sample.piece(0..sample.count);
            let points = piece.points();
            (0..sample.count).map(|index| self.value(sample.prime, &points.point(index))).collect()
        };
        samples.iter().map(values).collect()
    }
}

/// With up to so many terms, of these degrees, whose coefficients have so many bits.
fn random_case(degrees: &[u64], terms: usize, bits: u64, random: &mut fastrand::Rng) -> (Known, Bounds) {
    let term = |_| {
        let coefficient = Integer::random(bits, random) - Integer::random(bits, random);
        (coefficient, degrees.iter().map(|&degree| random.u64(..=degree)).collect_vec())
    };
    let polynomial =
        Polynomial::from_terms(&Ring::new(Vec::new(), None).with_more(degrees.len()), (0..terms).map(term));
    let bounds = Bounds {
        orders: vec![0; degrees.len()],
        degrees: degrees.to_vec(),
        total_degree: polynomial.total_degree().max(degrees.iter().copied().max().unwrap()),
        bits: bits as f64 + (terms as f64).log2(),
    };
    (Known(polynomial), bounds)
}

fn polynomial(found: Interpolant, Known(known): &Known) -> Polynomial {
    let monomials = found.exponents.chunks(known.variables().len());
    let widened =
        monomials.map(|exponents| exponents.iter().map(|&exponent| u64::from(exponent)).collect_vec());
    Polynomial::from_terms(known.ring(), found.coefficients.into_iter().zip(widened))
}

#[test]
fn dense_interpolation() {
    let mut random = fastrand::Rng::with_seed(1);
    for (degrees, terms, bits) in
        [(&[1][..], 1, 3), (&[40], 30, 200), (&[3, 5], 20, 60), (&[2, 1, 4, 3], 9, 130)]
    {
        let (known, bounds) = random_case(degrees, terms, bits, &mut random);
        let found = dense::interpolate(&known, &bounds, None, &Options::default()).unwrap();
        assert_eq!(polynomial(found, &known), known.0);
    }
}

#[test]
fn sparse_interpolation() {
    let mut random = fastrand::Rng::with_seed(2);
    for (degrees, terms, bits) in [(&[1_000_000][..], 1, 3), (&[500, 900], 40, 200), (&[30; 12], 150, 20)] {
        let (known, bounds) = random_case(degrees, terms, bits, &mut random);
        let found = sparse::interpolate(&known, &bounds, f64::INFINITY, &Options::default()).unwrap();
        assert_eq!(polynomial(found.unwrap(), &known), known.0);
    }
}

#[test]
fn sparse_interpolation_declines_what_is_over_its_budget() {
    let (known, bounds) = random_case(&[20, 20], 400, 10, &mut fastrand::Rng::with_seed(3));
    assert!(sparse::interpolate(&known, &bounds, 100.0, &Options::default()).unwrap().is_none());
}
