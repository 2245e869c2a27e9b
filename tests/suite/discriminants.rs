//! Discriminants of sparse supports, against Singular and against their own specialisations.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;
use serde::Deserialize;

use crate::tools::*;

const UNKNOWNS: [&str; 3] = ["x", "y", "z"];

fn indeterminates(count: usize) -> Vec<String> {
    (0..count).map(|k| format!("c{k}")).collect()
}

/// The discriminant of the polynomial with these points and coefficients. A modulus of 0 stands for none.
fn sparse(points: &[Vec<i64>], coefficients: &[String], modulus: u64) -> Fraction {
    let monomial = |point: &Vec<i64>| UNKNOWNS.iter().zip(point).map(|(x, e)| format!("{x}^{e}")).join("*");
    let polynomial =
        points.iter().zip(coefficients).map(|(point, c)| format!("({c})*{}", monomial(point))).join(" + ");
    let unknowns = UNKNOWNS[..points[0].len()].iter().map(ToString::to_string).collect_vec();
    let text = crate::solving::header(&unknowns, modulus) + &polynomial;
    discriminant(&text.parse().unwrap(), &options()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

/// An expanded polynomial modulo a prime, by the test's own reader.
fn reduced(text: &str, prime: u64) -> Vec<(Vec<String>, Integer)> {
    let residues = terms(text).into_iter().map(|(monomial, c)| (monomial, c.residue(&prime.into()).unwrap()));
    residues.filter(|(_, residue)| !residue.is_zero()).collect()
}

#[test]
fn faces_with_lattices_of_their_own() {
    let of = |text: &str, modulus: &[&str]| {
        output(&[&["discriminant", "--eliminate", "x,y"], modulus].concat(), text)
    };
    assert_equal_up_to_sign(&of("a*x^2 + b*y^2 + c*x + d*y", &[]), "a*d^2 + b*c^2", "two squares");
    assert_eq!(of("a*x^2 + b*y^2 + c*x + d*y", &["--modulus=2"]), "a*d^2 + b*c^2");
    assert_eq!(of("x^2 + y^2 + x + d*y", &["--modulus=2"]), "d^2 + 1");
    assert_equal_up_to_sign(&of("a*x*y^2 + b + c*y + d*x^3", &[]), "27*a^3*b^4 + 4*c^6*d", "a cube");
    assert!(are_proportional(&of("a*x*y^2 + b + c*y + d*x^3", &["--modulus=3"]), "c^6*d", 3));
    let defective = "a*x*y + b*x*z + c*y^2 + d*y + e*z + f*z^2";
    assert_eq!(output(&["discriminant", "--eliminate", "x,y,z"], defective), "1");
}

#[derive(Deserialize)]
struct Recorded {
    points: Vec<Vec<i64>>,
    discriminant: String,
}

#[test]
fn random_supports_agree_with_singular() {
    for Recorded { points, discriminant } in recorded("discriminants") {
        let names = indeterminates(points.len());
        let found = sparse(&points, &names, 0).to_string();
        assert_equal_up_to_sign(&found, &discriminant, &format!("{points:?}"));
        for prime in [2, 3] {
            let residue = sparse(&points, &names, prime).to_string();
            assert_eq!(reduced(&residue, prime), reduced(&found, prime), "{points:?} modulo {prime}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Coefficients that are equal, or make a face singular, give the value of the generic discriminant.
    #[test]
    fn special_coefficients_are_substituted(n in 2..=3usize, modulus in prop::sample::select(vec![0, 0, 2, 3]), mut random in randomness()) {
        let size = random.usize(n + 2..=n + 3);
        let highest = [3, 2][n - 2];
        let points = std::iter::repeat_with(|| (0..n).map(|_| random.i64(0..highest)).collect_vec()).unique().take(size).collect_vec();
        let generic = sparse(&points, &indeterminates(size), 0);

        let t = random.i64(-3..=3);
        let choices = [("1", 1), ("1", 1), ("-1", -1), ("5", 5), ("t", t), ("t", t), ("t + 1", t + 1)];
        let (texts, values): (Vec<String>, Vec<Rational>) =
            (0..size).map(|_| random.choice(choices).unwrap()).map(|(text, value)| (text.into(), value.into())).unzip();
        let special = sparse(&points, &texts, modulus);
        let found = special.evaluate(&vec![t.into(); special.variables().len()]).unwrap();
        let expected = generic.evaluate(&values).unwrap();
        prop_assert_eq!(found, expected.residue(&modulus.into()).map_or(expected, Rational::from), "{:?} {:?}", points, texts);
    }
}

/// By its faces, such a quadric needs a perturbation. Numbers take the faces, and parameters the classical discriminant.
#[test]
fn a_quadric_with_parameters_has_the_values_that_its_faces_give() {
    for (header, text) in [
        ("eliminate: x, y, z, w", "(x + 2*y + a*z - w + 1)^2 + b*x*y + c*z + 3*w*z + w"),
        ("eliminate: x, y, z", "(x + 2*y + a*z + 1)^2 + b*x*y + c*z - x^2"),
        ("eliminate: x, y, z", "a*x^2 + b*y^2 + c*z^2 + x*y + 3*y*z - x*z"),
        ("eliminate: x, y", "a*x^3 + b*y^3 + (x + y + c)^2 + x^2*y - x*y^2"),
        ("modulus: 2\n eliminate: x, y", "a*x^2 + b*x*y + y^2 + c*x + y + 1"),
    ] {
        let general = output(&["discriminant"], format!("{header}\n {text}"));
        let values = ["--set", "a=3", "--set", "b=-5", "--set", "c=7"];
        let special = output(&[&["discriminant"][..], &values].concat(), format!("{header}\n {text}"));
        let modulus = header.lines().filter(|line| line.starts_with("modulus")).collect::<String>();
        let value = format!("{modulus}\n eliminate: t\n t + 1\n t + 1 + {general} + 0*a*b*c");
        assert_eq!(output(&values, value), special, "{text}");
    }
    let degenerate = "eliminate: x, y, z, w\n (x + 2*y + a*z - w + 1)^2 + b*(x + y + z + w + 3)^2";
    let run = run(&["discriminant", "--verbose"], degenerate);
    assert!(run.out == "0\n" && run.err.contains("classical discriminant of the form"), "{}", run.err);
}
