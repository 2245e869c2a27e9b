//! The border against the Gröbner basis, also in fields so small that staircases are seldom the generic one.

use itertools::Itertools;

use super::*;
use crate::algebra::Prime;
use crate::field::WordField;
use crate::groebner::{Groebner, Staircase};
use crate::quotient::last_variable::{LastVariable, Multiplicities, characteristic_polynomial};
use crate::run::{Kernel, Options};
use crate::system::monomials_up_to;

fn dense_ideal(field: &WordField, degrees: &[i64], random: &mut fastrand::Rng) -> Ideal<u64> {
    let generator = |&degree: &i64| {
        let term =
            |exponents: Vec<i64>| (field.random(random), exponents.iter().map(|&e| e as u32).collect());
        monomials_up_to(degrees.len(), degree).into_iter().map(term).collect_vec()
    };
    Ideal { variables: degrees.len(), generators: degrees.iter().map(generator).collect() }
}

#[test]
fn it_applies_exactly_without_roots_at_infinity_and_agrees_with_f4() {
    let shapes: [&[i64]; 7] = [&[5], &[3, 4], &[1, 6], &[2, 2, 5], &[3, 3, 3], &[2, 1, 3, 2], &[2; 6]];
    let options = Options::default();
    let budget = Budget::new(&options);
    let mut random = fastrand::Rng::with_seed(1);
    let mut refusals = 0;
    for ((prime, degrees), kernel) in [2, 3, 5, 7, 257, 536_870_923]
        .into_iter()
        .cartesian_product(shapes)
        .cartesian_product(Kernel::available())
    {
        let field = WordField::new(Prime::new(prime).unwrap(), kernel);
        let ideal = dense_ideal(&field, degrees, &mut random);
        let mut groebner = Groebner::new(&field, &ideal, budget).unwrap();
        let is_finite = groebner.has_roots() && groebner.unbounded_variables().is_empty();
        let bezout = degrees.iter().product::<i64>() as usize;
        let has_all_roots =
            is_finite && Staircase::whole(&mut groebner.basis, budget).unwrap().len() == bezout;

        let Some(border) = Border::new(&field, &ideal, budget).unwrap() else {
            assert!(!has_all_roots, "{degrees:?} modulo {prime}");
            refusals += 1;
            continue;
        };
        assert!(has_all_roots, "{degrees:?} modulo {prime}");
        let found =
            characteristic_polynomial(&field, &border.into_last_operator(), &mut random, budget).unwrap();
        let (_, expected) =
            LastVariable::learn(&field, &mut groebner, Multiplicities::Exact, &mut random, budget).unwrap();
        let ring = crate::field::Univariate::new(&field, budget);
        assert_eq!(ring.monic(&found), ring.monic(&expected), "{degrees:?} modulo {prime}");
    }
    assert!(refusals > 0);
}
