//! Each check must pass the right answer, and fail one that is slightly wrong.

use super::decimals::DecimalCheck;
use super::residues::{check_classes, check_points};
use crate::error::{Error, Result};
use crate::run::Options;
use crate::solve;
use crate::solve::{solve_exact, solve_modular_all};
use crate::system::Equations;

fn read(text: &str) -> Equations {
    text.parse().unwrap()
}

fn has_failed(outcome: Result<()>) -> bool {
    match outcome {
        Ok(()) => false,
        Err(Error::FailedCheck(_)) => true,
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn decimals_of_other_equations_fail() {
    for (text, other) in [
        ("x^3 = 2\n y = x^2", "x^3 = 2\n y = x^2 + 1e-12"),
        ("sqrt(x + 2) = x", "-sqrt(x + 2) = x"),
        ("x = sqrt(2) + I", "x = sqrt(2) - I"),
        ("2*sin(a) = 1", "2*cos(a) = 1"),
        ("extension: g^2 - 3\n x = g", "extension: g^2 - 5\n x = g"),
    ] {
        let found = solve(&read(text), 16, &Options::default()).unwrap();
        assert!(!found.roots.is_empty());
        for root in &found.roots {
            assert!(!has_failed(DecimalCheck::new(&read(text), &found.variables, 16).check(root)), "{text}");
            assert!(has_failed(DecimalCheck::new(&read(other), &found.variables, 16).check(root)), "{other}");
        }
    }
}

#[test]
fn exact_roots_of_other_equations_fail() {
    let options = Options::default();
    for field in ["", "modulus: 3\n", "modulus: 2^127 - 1\n", "modulus: 2^8\n"] {
        for (text, other) in [
            ("x^3 + x = 1\n y = x^2", "x^3 + x = 1\n y = x^2 + 1"),
            ("x^2 = x\n y = 1", "x^2 = x\n y = 1\n x != y"),
            ("eliminate: x\n x^2 + x = a", "eliminate: x\n x^2 + x = a + 1"),
        ] {
            let [own, other] = [text, other].map(|text| read(&format!("{field}{text}")));
            let found = solve_exact(&own, &options).unwrap();
            let check = |equations: &Equations| {
                check_classes(equations, &equations.numbers, &found.variables, &found.classes, &options)
            };
            assert!(!has_failed(check(&own)) && has_failed(check(&other)), "{field}{text}");
        }
    }
}

#[test]
fn points_of_other_equations_fail() {
    let options = Options::default();
    for field in ["modulus: 7\n", "modulus: 2^4\n", "modulus: 9\n"] {
        let found = solve_modular_all(&read(&format!("{field}x*y = 1")), &options).unwrap();
        for (text, is_wrong) in [("x*y = 1", false), ("x^2*y = 1", true), ("x*y = 1\n x != 1", true)] {
            assert_eq!(
                has_failed(check_points(&read(&format!("{field}{text}")), &found, &options)),
                is_wrong
            );
        }
    }
}
