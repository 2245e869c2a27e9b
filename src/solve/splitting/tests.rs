//! The same answers with splitting everywhere and nowhere. The suite compares the usual setting with Singular.

use itertools::Itertools;
use serde::Deserialize;

use crate::eliminate::eliminate;
use crate::resultant::resultant;
use crate::run::{Options, Thresholds};
use crate::solve::{solve, solve_components, solve_exact, solve_modular};
use crate::system::Equations;

#[derive(Deserialize)]
struct Recorded {
    modulus: u64,
    unknowns: Vec<String>,
    equations: Vec<String>,
    excluded: Option<String>,
}

fn recorded(kind: &str) -> Vec<(String, Equations)> {
    let path = format!("{}/data/singular/{kind}.json", env!("CARGO_MANIFEST_DIR"));
    let cases: Vec<Recorded> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    let text = |case: &Recorded| {
        let unknowns = format!("eliminate: {}", case.unknowns.join(", "));
        let field = (case.modulus > 0).then(|| format!("modulus: {}", case.modulus));
        let exclusion = case.excluded.as_ref().map(|own| format!("{own} != 0"));
        [unknowns].iter().chain(&field).chain(&case.equations).chain(&exclusion).join("\n")
    };
    cases.iter().map(text).map(|text| (text.clone(), text.parse().unwrap())).collect()
}

#[track_caller]
fn assert_same<T: PartialEq + std::fmt::Debug>(text: &str, job: impl Fn(&Options) -> T) {
    let usual = Thresholds::default();
    // With a long head start, the split wins its race.
    let everywhere = Thresholds {
        roots_for_splitting: 0.0,
        variables_for_splitting: 0,
        work_for_a_first_basis: 0.0,
        head_start: 1e12,
        ..usual
    };
    let nowhere = Thresholds { roots_for_splitting: f64::INFINITY, ..usual };
    let [split, whole] =
        [everywhere, nowhere].map(|thresholds| job(&Options { thresholds, ..Options::default() }));
    assert_eq!(split, whole, "{text}");
}

#[test]
fn isolated_roots() {
    for (text, equations) in [recorded("roots"), recorded("components")].concat() {
        assert_same(&text, |options| {
            let found = solve_exact(&equations, options).unwrap();
            let classes = found.classes.iter().map(|class| (class.degree(), class.multiplicity));
            (classes.sorted().collect_vec(), found.dimension)
        });
        match equations.modulus() {
            Some(_) => assert_same(&text, |options| solve_modular(&equations, options).unwrap()),
            None => assert_same(&text, |options| solve(&equations, 12, options).unwrap()),
        }
    }
}

#[test]
fn components() {
    for (text, equations) in recorded("components") {
        assert_same(&text, |options| {
            let found = solve_components(&equations, options).unwrap().components;
            found.iter().map(|own| (own.dimension, own.degree)).collect_vec()
        });
    }
}

#[test]
fn eliminants() {
    for (text, equations) in recorded("eliminants") {
        assert_same(&text, |options| eliminate(&equations, options).map(|found| found.equation));
    }
}

#[test]
fn resultants_of_binomials() {
    for (m, n, shift) in itertools::iproduct!(1..10, 1..10, 0..2) {
        let text = format!("eliminate: x\n a*x^{} - b*x^{shift}\n 3*x^{n} + c", m + shift);
        assert_same(&text, |options| resultant(&text.parse().unwrap(), options).unwrap().to_string());
    }
}
