//! Components, formulas and cases: against recorded answers, Singular, substitution, and `solve` at single values.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;
use serde::Deserialize;
use serde_json::Value;

use crate::numbers::{Point, value_at};
use crate::solving::{equations, header};
use crate::tools::*;

fn point_of(values: &Value) -> Point {
    let value =
        |own: &Value| value_at(own.as_str().map_or(own.to_string(), String::from).as_str(), &Point::new());
    let number = |own: &Value| own.as_f64().map_or_else(|| value(own), Complex64::from);
    values.as_object().unwrap().iter().map(|(name, own)| (name.clone(), number(own))).collect()
}

fn are_near(a: &Point, b: &Point) -> bool {
    a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(x, y)| (x - y).norm() < 1e-8)
}

fn roots_at(found: &FormulaSolutions, at: &Point) -> Vec<Point> {
    let point = |root: &FormulaRoot| {
        let values = root.point.iter().map(|formula| value_at(&formula.to_string(), at));
        found.others.variables.iter().cloned().zip(values).collect()
    };
    found.roots.iter().map(point).collect()
}

/// At a point whose coordinates floats hold exactly. A modulus of 0 stands for none.
fn vanishes(polynomial: &Polynomial, at: &Point, modulus: u64) -> bool {
    let value = value_at(&polynomial.to_string(), at).re;
    assert!(value.abs() < 2f64.powi(50));
    if modulus == 0 { value == 0.0 } else { value % modulus as f64 == 0.0 }
}

#[track_caller]
fn case_at<'a>(found: &'a Cases, at: &Point, modulus: u64) -> &'a Case {
    let holds = |case: &&Case| {
        case.zero.iter().all(|own| vanishes(own, at, modulus))
            && !case.nonzero.iter().any(|own| vanishes(own, at, modulus))
    };
    found.cases.iter().filter(holds).exactly_one().unwrap_or_else(|_| panic!("{found:?} at {at:?}"))
}

fn question(name: &str) -> (Equations, Value) {
    let file = |extension: &str| read(format!("data/problems/families/{name}.{extension}"));
    (equations(&file("txt")), serde_json::from_str(&file("answer")).unwrap())
}

#[test]
fn questions_about_components() {
    for name in ["kkt-bilinear", "lagrange-lines-and-points", "parallel-unit-vectors"] {
        let (equations, answer) = question(name);
        let found = solve_components(&equations, &options()).unwrap().components;
        let shapes = found.iter().map(|own| (own.dimension, own.degree)).sorted().rev().collect_vec();
        assert_eq!(serde_json::json!(shapes), answer["components"], "{name}");
    }
}

#[test]
fn questions_about_formulas() {
    for name in ["demand-with-prices", "rope-on-sphere"] {
        let (equations, answer) = question(name);
        let found = roots_at(&solve_formulas(&equations, &options()).unwrap(), &point_of(&answer["at"]));
        let expected = answer["roots"].as_array().unwrap();
        assert_eq!(found.len(), expected.len(), "{name}");
        assert!(expected.iter().all(|root| found.iter().any(|own| are_near(own, &point_of(root)))), "{name}");
    }
}

#[test]
fn a_special_value_that_cancels_is_found() {
    let (equations, answer) = question("three-planes");
    let found = solve_cases(&equations, &options()).unwrap();
    for sample in answer["samples"].as_array().unwrap() {
        let case = case_at(&found, &point_of(&sample["at"]), 0);
        let expected = match sample["dimension"].as_u64() {
            Some(dimension) => (Dimension::Exactly(dimension as usize), sample["count"].as_u64()),
            None => (Dimension::Empty, Some(0)),
        };
        assert_eq!((case.dimension, case.count), expected, "{sample}");
    }
}

#[derive(Deserialize)]
struct Recorded {
    modulus: u64,
    unknowns: Vec<String>,
    equations: Vec<String>,
    excluded: String,
    /// The dimension, the degree, and the generators.
    primes: Vec<(usize, u64, Vec<String>)>,
}

#[test]
fn degenerate_systems_have_the_components_of_singular() {
    for case in recorded::<Recorded>("components") {
        let header = header(&case.unknowns, case.modulus);
        let text = format!("{header}{}\n{} != 0", case.equations.join("\n"), case.excluded);
        let found = solve_components(&equations(&text), &options()).unwrap().components;
        assert_eq!(found.len(), case.primes.len(), "{text}");

        let dimension = |text: &str| solve_exact(&equations(text), &options()).unwrap().dimension;
        let largest = case.primes.iter().map(|prime| prime.0).max();
        assert_eq!(dimension(&text), largest.map_or(Dimension::Empty, Dimension::Exactly), "{text}");

        let lies_in = |inner: &[String], outer: &[String]| {
            let outside = |own: &String| format!("{header}0\n{}\n{own} != 0", inner.join("\n"));
            outer.iter().all(|own| dimension(&outside(own)) == Dimension::Empty)
        };
        for (dimension, degree, generators) in &case.primes {
            let is_it = |component: &Component| {
                let own = component.equations.iter().map(ToString::to_string).collect_vec();
                (component.dimension, component.degree) == (*dimension, *degree)
                    && lies_in(&own, generators)
                    && lies_in(generators, &own)
            };
            assert!(found.iter().any(is_it), "{text}");
        }
    }
}

/// One of few terms. It may lose its degree, or vanish, at small values of the parameters `a` and `b`.
fn random_polynomial(unknowns: &[String], degree: usize, random: &mut Rng) -> String {
    let mut terms = vec![random.choice(unknowns).unwrap().clone()];
    for _ in 0..random.usize(1..=3) {
        let factors = (0..random.usize(..=degree)).map(|_| format!("*{}", random.choice(unknowns).unwrap()));
        terms.push(format!("1{}", factors.collect::<String>()));
    }
    let coefficients = ["1", "1", "(-1)", "2", "(-2)", "a", "(-a)", "b"];
    format!(
        "({})",
        terms.iter().map(|term| format!("{}*{term}", random.choice(coefficients).unwrap())).join(" + ")
    )
}

/// The unknowns, the polynomials that vanish, and those that do not.
fn random_problem(random: &mut Rng) -> (Vec<String>, Vec<String>, Vec<String>) {
    let unknowns = ["x", "y"][..random.usize(1..=2)].iter().map(ToString::to_string).collect_vec();
    let count = (unknowns.len() + [0, 1, 1, 1, 1, 1, 2][random.usize(..7)]).max(2) - 1;
    let mut zero =
        (0..count).map(|_| random_polynomial(&unknowns, random.usize(1..=2), random)).collect_vec();
    let factor = random_polynomial(&unknowns, 1, random);
    match random.u8(..8) {
        0 => zero[0] += &format!("*{factor}"),
        1 => zero[0] += "^2",
        2 => zero.iter_mut().for_each(|own| *own += &format!("*{factor}")),
        _ => {}
    }
    let nonzero = (random.u8(..4) == 0).then(|| random_polynomial(&unknowns, 1, random));
    (unknowns, zero, nonzero.into_iter().collect())
}

fn lines(zero: &[String], nonzero: &[String]) -> String {
    zero.iter().cloned().chain(nonzero.iter().map(|own| format!("{own} != 0"))).join("\n")
}

fn parameters(a: f64, b: f64) -> Point {
    [("a".into(), a.into()), ("b".into(), b.into())].into()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn formulas_are_all_the_roots(mut random in randomness(), power in prop::sample::select(vec![1, 1, 1, 2, 3, 5])) {
        let (unknowns, mut zero, nonzero) = random_problem(&mut random);
        if unknowns.len() == 1 {
            zero = zero.iter().map(|own| own.replace('x', &format!("x^{power}"))).collect();
        }
        let text = header(&unknowns, 0) + &lines(&zero, &nonzero);
        let found = solve_formulas(&equations(&text), &options()).unwrap();
        let count = |exact: &ExactSolutions| exact.classes.iter().map(RootClass::degree).sum::<u64>();
        let all = solve_exact(&equations(&text), &options()).unwrap();
        prop_assert_eq!(found.roots.len() as u64 + count(&found.others), count(&all), "{}", text);

        let general = parameters(0.731, -1.379);
        let roots = roots_at(&found, &general);
        prop_assert!(!roots.iter().array_combinations().any(|[a, b]| are_near(a, b)), "{}", text);

        let special = (-1..=1).cartesian_product(-1..=2).map(|(a, b)| parameters(a.into(), b.into()));
        let allowed = special.filter(|at| !found.nonzero.iter().any(|own| vanishes(own, at, 0)));
        for at in allowed.chain([general]) {
            for mut root in roots_at(&found, &at) {
                root.extend(at.clone());
                let size = |polynomial: &String| value_at(polynomial, &root).norm();
                prop_assert!(zero.iter().all(|own| size(own) < 1e-5), "{} at {:?}", text, root);
                prop_assert!(nonzero.iter().all(|own| size(own) > 1e-9), "{} at {:?}", text, root);
            }
        }
    }

    #[test]
    fn the_case_that_holds_agrees_with_solve(mut random in randomness(), modulus in prop::sample::select(vec![0u64, 0, 0, 2, 3, 5])) {
        let (unknowns, zero, nonzero) = random_problem(&mut random);
        let (header, lines) = (header(&unknowns, modulus), lines(&zero, &nonzero));
        let found = solve_cases(&equations(&format!("{header}{lines}")), &options()).unwrap();
        for (a, b) in (-1..=2).cartesian_product(-1..=1) {
            let at = parameters(a.into(), b.into());
            let case = case_at(&found, &at, modulus);
            let text = format!("{header}{}", lines.replace('a', &format!("({a})")).replace('b', &format!("({b})")));
            let there = solve_exact(&equations(&text), &options()).unwrap();
            let count = (!there.positive_dimensional).then(|| there.classes.iter().map(RootClass::degree).sum::<u64>());
            prop_assert_eq!((case.dimension, case.count), (there.dimension, count), "{}", text);

            // Formulas for all coordinates give a root.
            if let (Some(solved), 0) = (&case.solved, modulus) && solved.values.len() == unknowns.len() {
                let root: Point = solved.values.iter().map(|(name, value)| (name.clone(), value_at(&value.to_string(), &at))).chain(at.clone()).collect();
                prop_assert!(zero.iter().all(|own| value_at(own, &root).norm() < 1e-9), "{}", text);
            }
        }
    }
}

/// As parameters, the numbers of the later ones would give fewer roots, more, or a simple one for a double one.
#[test]
fn formulas_with_numbers_and_parameters() {
    for (zero, nonzero, multiplicities) in [
        (["(3 + a*x + y)*(a + b + 3 + b*x) + sqrt(-3)", "x + 2*y - 2*a"], "1", &[1, 1][..]),
        (["x^2 - 2*a^2", "y*(x - sqrt(2)*a) - 1"], "1", &[1]),
        (["x^2 - 2*a^2", "y - b"], "x - sqrt(2)*a", &[1]),
        (["(x - sqrt(2)*a)*(x - b)", "y^2 - x^2 + 2*a^2"], "1", &[1, 1, 2]),
        (["x + sqrt(2)*y - a", "sqrt(2)*x + 2*y - b"], "1", &[]),
    ] {
        let text = format!("eliminate: x, y\n{}\n{nonzero} != 0", zero.join("\n"));
        let found = solve_formulas(&equations(&text), &options()).unwrap();
        let own = found.roots.iter().map(|root| root.multiplicity).sorted().collect_vec();
        assert_eq!((&own[..], found.others.classes.len()), (multiplicities, 0), "{text}");
        let at = parameters(0.731, -1.379);
        for mut root in roots_at(&found, &at) {
            root.extend(at.clone());
            assert!(zero.iter().all(|own| value_at(own, &root).norm() < 1e-9), "{text}");
        }
    }
}

#[test]
fn families_are_written_as_people_do() {
    for (option, text, expected) in [
        (
            "--components",
            "x*y\nx*(x - 1)",
            "x = 0, y free  (dimension 1, degree 1)\nx = 1, y = 0  (dimension 0, degree 1)",
        ),
        ("--components", "eliminate: x, y\n0", "x free, y free  (dimension 2, degree 1)"),
        ("--formulas", "x^2 - x - 1", "x = (1 - sqrt(5))/2\nx = (1 + sqrt(5))/2"),
        ("--formulas", "eliminate: x\n(a - 1)*x = b", "x = b/(a - 1)\nprovided a != 1"),
        ("--formulas", "x^5 - x - 1", "x = t  where t^5 - t - 1 = 0  (5 roots, 1 real)"),
        ("--cases", "eliminate: x\nx^2 = a", "if a != 0: x^2 = a  (2 roots)\nif a = 0: x = 0"),
    ] {
        assert_eq!(output(&["solve", option], text), expected);
    }
    let note = run(&["solve"], "x*y\nx*z").err;
    assert!(note.contains("dimension 2") && note.contains("--components"), "{note}");
    assert_eq!(run(&["solve", "--components", "--cases"], "x").status, 2);
}
