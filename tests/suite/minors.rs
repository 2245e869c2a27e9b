//! The Cayley formula on the admissible minors, and its working.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

fn working(text: &str, lift: &str, shift: Option<&str>) -> Working {
    let mut input = InputOptions::default();
    input.lift = Some(lift.parse().unwrap());
    input.shift = shift.map(|shift| shift.parse().unwrap());
    let system = System::parse(text, &input).unwrap();
    let found =
        Working::new(&ResultantComplex::of(&system, &options()).unwrap(), &system, &options()).unwrap();
    assert_eq!(found.resultant, factored_resultant(&system, &options()).unwrap());
    found
}

/// The factors without the constant, as text.
fn factors(product: &Factorization) -> Vec<(String, i64)> {
    product.factors().iter().map(|(factor, exponent)| (factor.to_string(), *exponent)).collect()
}

fn expected(powers: &[(&str, i64)]) -> Vec<(String, i64)> {
    powers.iter().map(|&(factor, exponent)| (factor.into(), exponent)).collect()
}

#[test]
fn the_working_of_sturmfels_system() {
    let found = working(STURMFELS, "-1,0,0;-7,-13,0;0,0", Some("0,2/3"));
    assert_eq!(found.minors.iter().map(|minor| minor.size).collect_vec(), [23, 4]);
    assert_eq!(found.minors[1].blocks.iter().map(|block| block.size).max(), Some(1));
    assert_eq!(factors(&found.cancelled.unwrap()), factors(&found.minors[1].determinant));
    assert_eq!(found.resultant.factors()[0].0.term_count(), 20);
}

/// Equation (35). The paper's c_12, c_13, c_21, c_22, c_32 and c_33 are numbered through here.
#[test]
fn the_working_of_the_three_dimensional_system() {
    let found = working(&read("complexes/groh-3d.json"), "24,0,14,30;28,22;21,19,28;29,21,26,7", None);
    let second =
        [("c_2", 3), ("c_3", 1), ("c_5", 4), ("c_6", 3), ("c_1*c_6 - c_2*c_5", 1), ("c_5*c_9 - c_6*c_8", 1)];
    assert_eq!(factors(&found.minors[1].determinant), expected(&second));
    assert_eq!(factors(&found.minors[2].determinant), expected(&[("c_2", 1), ("c_5", 1)]));
}

/// One block of the five-dimensional system is left, twenty times.
#[test]
fn the_multiplicity_comes_from_repeated_blocks() {
    let found = working(&read("complexes/groh-5d.json"), "4,8,8;7,1,7;1,7;0,6,8,7;3,5,6;1,4,4,0", None);
    let [(eliminant, 20)] = found.resultant.factors() else { panic!("{}", found.resultant) };
    let has_it = |block: &&FactoredBlock| block.determinant.factors().iter().any(|(own, _)| own == eliminant);
    let count =
        |i: usize| found.minors[i].blocks.iter().filter(has_it).map(|block| block.count).sum::<usize>();
    assert_eq!(count(0) + count(2) - count(1), 20);
}

#[test]
fn a_limit_is_noted() {
    let with = |c: &str| format!("eliminate: x, y\n {c}*x + y + 1\n x^2 + y^2 + a\n x^2 + 2*y^2 + x*y + 3");
    for (coefficient, modulus, is_limit) in [("1", "101", false), ("0", "101", true), ("101", "101", true)] {
        let flags = ["--dense", "--modulus", modulus];
        let found = run(&[&flags[..], &["--formula", "minors"]].concat(), with(coefficient));
        assert_eq!(found.out.trim_end(), output(&flags, with(coefficient)));
        assert_eq!(found.err.contains("limit along a line"), is_limit, "{}", found.err);
        let steps = json(&[&flags[..], &["--working"]].concat(), with(coefficient));
        assert_eq!(steps["cancelled"].is_null(), is_limit);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// Small numbers make denominators vanish, and each lift has minors of its own.
    #[test]
    fn any_lift_gives_the_resultant(family in families(), mut random in randomness()) {
        for size in [1, 2, 1000] {
            let input = serde_json::json!({
                "supports": supports_of(&family),
                "coefficients": for_each_point(&family, |_| format!("{}/{}", random.i64(-size..=size), random.i64(1..=2))),
                "lift": for_each_point(&family, |_| random.i64(-50..=50)),
            });
            let system = system(&input.to_string());
            let expected = factored_resultant(&system, &options()).unwrap();
            prop_assert_eq!(&Formula::Minors.factored_resultant(&system, &options()).unwrap(), &expected, "{}", input);
            let complex = ResultantComplex::of(&system, &options()).unwrap();
            prop_assert_eq!(Working::new(&complex, &system, &options()).unwrap().resultant, expected, "{}", input);
        }
    }
}
