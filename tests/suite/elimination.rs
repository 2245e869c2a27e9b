//! `eliminate`, `implicitize` and `discriminant`.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;
use serde::Deserialize;

use crate::solving::header;
use crate::tools::*;

fn eliminated(text: &str) -> Elimination {
    eliminate(&text.parse().unwrap(), &options()).unwrap()
}

fn equation(text: &str) -> String {
    eliminated(text).equation.to_string()
}

fn discriminant_of(text: &str) -> String {
    discriminant(&text.parse().unwrap(), &options()).unwrap().to_string()
}

/// A polynomial in `names` with about `terms` terms up to this degree in each.
fn random_polynomial(names: &[&str], degree: u8, terms: usize, random: &mut Rng) -> String {
    let mut term = || {
        format!(
            "({}){}",
            random.i32(1..9) * [1, -1][random.usize(..2)],
            names.iter().map(|name| format!("*{name}^{}", random.u8(..=degree))).join("")
        )
    };
    (0..terms).map(|_| term()).join(" + ")
}

/// The value of an expression at numbers for `names`, if no denominator vanishes.
fn value_at(expression: &str, names: &[&str], point: &[i64]) -> Option<Rational> {
    let text = names
        .iter()
        .zip(point)
        .fold(expression.to_string(), |text, (name, x)| text.replace(name, &format!("({x})")));
    resultant(&format!("eliminate: x\n{text}\nx + 1").parse().ok()?, &options()).unwrap().to_rational()
}

#[test]
fn a_simplex_of_four_dimensions_has_the_cayley_menger_volume() {
    let text = read("data/problems/heron4d.txt");
    let found = Fraction::from(eliminated(&text).equation);
    assert_eq!(found.numerator().term_count(), 131);
    // The regular simplex of edge 2 has 36·V² = 5.
    let at = |volume: i64| found.evaluate(&[vec![volume.into()], vec![2.into(); 10]].concat()).unwrap();
    assert_eq!((at(1) - at(0), at(0)), (9216.into(), (-1280).into()));
}

#[test]
fn roots_everywhere_or_hardly_anywhere() {
    for (text, value, note) in [
        ("eliminate: x, y\n x*y - a\n x + y - b", "0", Note::RootsEverywhere),
        ("eliminate: x\n a*x\n b*x^2 + x", "0", Note::RootsEverywhere),
        ("eliminate: x\n x^2 + 1\n x^3 + x", "0", Note::RootsEverywhere),
        ("eliminate: x\n x - a\n x - b\n x - c", "1", Note::NoHypersurface),
        ("eliminate: x, y\n x^2 - a\n x^3 - b\n x^5 + x - c", "1", Note::NoHypersurface),
        ("eliminate: x\n a*x - 1\n a*x - 2", "1", Note::NoHypersurface),
        ("eliminate: x, y\n x - a\n y/(x - a)", "1", Note::NoHypersurface),
    ] {
        let found = eliminated(text);
        assert_eq!((found.equation.to_string().as_str(), found.notes.last()), (value, Some(&note)), "{text}");
    }
}

#[test]
fn degenerate_systems() {
    // Roots at the origin, fibres that are curves, surplus equations, and denominators.
    assert_eq!(equation("eliminate: x\n x^2 + a*x\n x^2 + b*x + c"), "a^2*c - a*b*c + c^2");
    assert_eq!(equation("eliminate: x, y\n x^2*y + x*y^2 - 1\n x^2*y + x*y^2 - a"), "a - 1");
    assert_eq!(
        equation("eliminate: x, y\n (x^2 + y^3 + x + y)*(x^2 + x*y^2 + y + 1) - a\n x^2 + y^3 + x + y"),
        "a"
    );
    assert_eq!(
        equation("eliminate: x\n x^2 + x - a\n x^3 + x^2 - a*x\n x^2 - x - b"),
        "a^2 - 2*a*b - 2*a + b^2 - 2*b"
    );
    assert_eq!(equation("eliminate: x\n (x^2 - a)/(x - 1)\n x^2 - x"), "a");
    assert_eq!(equation("eliminate: x\n x - a/x\n x^2 + x*b"), "a - b^2");
    for p in ["2", "3", "101", "536870923", "2^61-1", "2^89-1"] {
        let found = eliminated(&format!("eliminate: x\nmodulus: {p}\n c*x^2 + x*c + a\n c*x^2 + b"));
        assert_eq!(
            (found.factors.len(), &found.notes[..]),
            (1, &[Note::DroppedFactor("c".into())][..]),
            "{p}"
        );
    }
    assert!(
        run(&["eliminate", "data/problems/eliminate/factor-from-infinity.txt"], "")
            .err
            .contains("dropped the factor c")
    );
}

#[derive(Deserialize)]
struct Recorded {
    modulus: u64,
    unknowns: Vec<String>,
    equations: Vec<String>,
    eliminant: String,
    basis: Vec<String>,
}

#[test]
fn degenerate_systems_agree_with_singular() {
    for case in recorded::<Recorded>("eliminants") {
        let text = header(&case.unknowns, case.modulus) + &case.equations.join("\n");
        assert!(are_proportional(&equation(&text), &case.eliminant, case.modulus), "{text}");

        let basis = elimination_ideal(&text.parse().unwrap(), &options()).unwrap().basis;
        assert_eq!(basis.len(), case.basis.len(), "{text}");
        for (found, expected) in basis.iter().zip(&case.basis) {
            assert!(are_proportional(&found.to_string(), expected, case.modulus), "{text}");
        }
    }
}

#[test]
fn a_space_curve_gets_its_equations_and_no_note_on_our_own_choices() {
    let curve = "x = t^4\ny = t^3\nz = t^2";
    assert_eq!(output(&["implicitize", "--all"], curve), "-x + z^2\n-x*z + y^2");
    assert_eq!(json(&["implicitize", "--all"], curve)["basis"][1]["text"], "-x*z + y^2");
    let plain = run(&["implicitize"], curve);
    assert!(plain.out == "1\n" && plain.err.contains("--all") && !plain.err.contains("dropped"));

    let plane_and_line = "eliminate: t\n(x - t)*z\n(y - t)*z\n(x + t)*z";
    let found = eliminated(plane_and_line);
    assert!(found.equation.to_string() == "z" && found.has_smaller_parts);
    assert!(!eliminated("eliminate: t\nx - t\ny - t^2").has_smaller_parts);
    assert_eq!(output(&["eliminate", "--all"], "eliminate: t\nx - t"), "0");
}

/// Each value of a but 0 has a root in the prime field, so points of that field say nothing.
#[test]
fn a_degree_as_large_as_the_field() {
    let text = "eliminate: x\n modulus: 16777259\n x = a^8388629\n x^2 = 1";
    assert_eq!(equation(text), "a^16777258 + 16777258");
    assert_eq!(output(&["eliminate", "--all"], text), "a^16777258 + 16777258");
}

#[test]
fn many_unknowns_in_a_small_field() {
    let text = read("data/problems/heron4d.txt");
    let over_the_rationals = equation(&text);
    for prime in [7, 101] {
        let found = equation(&format!("modulus: {prime}\n{text}"));
        assert!(are_proportional(&found, &over_the_rationals, prime), "{prime}");
    }
}

#[test]
fn parametrisations() {
    for (text, expected) in [
        ("x = s/t\n y = s^2/t\n z = s", "x*z - y"),
        ("x = s*t/(s^2 + t^2)\n y = s^2/(s^2 + t^2)\n z = s + t", "x^2 + y^2 - y"),
        ("x = (t^2 - 1)/(t - 1)\n y = 1/(t + 1)", "x*y - 1"),
        ("x = 0.5*(1 - t)^2 + 1.5*t^2\n y = 0.1*t", "2*x - 400*y^2 + 20*y - 1"),
        ("x = 3\n y = t^2", "x - 3"),
        ("x = a + b + c\n y = a*b + b*c + c*a\n z = a^2 + b^2 + c^2\n w = a*b*c", "x^2 - 2*y - z"),
        ("eliminate: t\n x = r*(1 - t^2)/(1 + t^2)\n y = 2*r*t/(1 + t^2)", "r^2 - x^2 - y^2"),
        ("modulus: 2\n x = t^2 + t\n y = t^4 + t^2", "x^2 + y"),
        ("x = t\n y = t^2\n z = t^3", "1"),
        ("x = s + t\n y = (s + t)^2\n z = (s + t)^3", "1"),
        ("x = s + t\n y = s*t", "0"),
    ] {
        assert_eq!(output(&["implicitize"], text), expected, "{text}");
    }
    for text in ["x - t\n y = t", "x = t\n y = x", "x = t\n x = t^2"] {
        assert_eq!(run(&["implicitize"], text).status, 2);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// An irreducible polynomial that vanishes on the image is its equation.
    #[test]
    fn random_parametrisations(is_surface: bool, mut random in randomness()) {
        let (names, degree) = if is_surface { (&["s", "t"][..], 2) } else { (&["t"][..], 4) };
        let common = random_polynomial(names, degree, 2, &mut random);
        let coordinate = |_| {
            let below = [common.clone(), "1".into(), random_polynomial(names, 1, 2, &mut random)][random.usize(..3)].clone();
            format!("({})/({below})", random_polynomial(names, degree, 3, &mut random))
        };
        let coordinates = (0..=names.len()).map(coordinate).collect_vec();
        let Ok(equations) = coordinates.iter().zip(["x", "y", "z"]).map(|(value, name)| format!("{name} = {value}")).join("\n").parse() else { return Ok(()) };
        let found = implicitize(&equations, &options()).unwrap();
        prop_assert_eq!(found.factors.len(), 1);
        for _ in 0..3 {
            let point = names.iter().map(|_| random.i64(100..10_000)).collect_vec();
            let image = coordinates.iter().map(|coordinate| value_at(coordinate, names, &point).unwrap()).collect_vec();
            prop_assert!(Fraction::from(found.equation.clone()).evaluate(&image).unwrap().is_zero());
        }
    }

    #[test]
    fn a_planted_root_lies_on_the_eliminant(mut random in randomness()) {
        let (names, point) = (["x", "y", "a", "b"], [0; 4].map(|_| random.i64(-2..=2)));
        let planted = |j: usize| {
            let f = format!("{} + {}", random_polynomial(&names[..2], 2, 3, &mut random), ["a", "b", "a*x + b*y"][j]);
            format!("{f} = {}", value_at(&f, &names, &point).unwrap_or_default())
        };
        let found = eliminated(&format!("eliminate: x, y\n{}", (0..3).map(planted).join("\n")));
        prop_assert!(Fraction::from(found.equation).evaluate(&[point[2].into(), point[3].into()]).unwrap().is_zero());
    }

    /// The product of the squares of the differences of the roots, in every characteristic.
    #[test]
    fn discriminants_of_products_of_linear_factors(roots in prop::collection::vec(-9..9i64, 1..7), p in prop::sample::select(vec![0, 2, 3, 5])) {
        let header = if p == 0 { String::new() } else { format!("modulus: {p}\n") };
        let text = format!("{header}eliminate: x\n7*{}", roots.iter().map(|root| format!("(x - ({root}))")).join("*"));
        let expected = roots.iter().array_combinations().fold(Rational::from(7).pow(2 * roots.len() as u64 - 2), |product, [a, b]| product * Rational::from(a - b).pow(2));
        prop_assert_eq!(discriminant_of(&text), expected.residue(&p.into()).map_or(expected, Rational::from).to_string());
    }
}

#[test]
fn generic_discriminants_have_the_published_sizes() {
    for (degree, count) in (4..).zip([16, 59, 246, 1103, 5247, 26_059, 133_881]) {
        let text = format!("eliminate: x\n{}", (0..=degree).map(|k| format!("a{k}*x^{k}")).join(" + "));
        assert_eq!(discriminant(&text.parse().unwrap(), &options()).unwrap().numerator().term_count(), count);
    }
}

#[test]
fn discriminants_in_several_unknowns() {
    let conic = "eliminate: x, y\n a*x^2 + b*x*y + c*y^2 + d*x + e*y + f";
    let determinant = "4*a*c*f - a*e^2 - b^2*f + b*d*e - c*d^2";
    assert_equal_up_to_sign(&discriminant_of(conic), determinant, "conic");
    assert_eq!(output(&["discriminant", "--dense"], conic), determinant);
    assert_eq!(
        output(&["discriminant", "--dense", "--modulus", "2"], conic),
        "a*e^2 + b^2*f + b*d*e + c*d^2"
    );
    // The discriminant of the edge at infinity vanishes here.
    assert_equal_up_to_sign(
        &discriminant_of("eliminate: x, y\n (x + y)^2 + d*x + e*y + f"),
        "d^2 - 2*d*e + e^2",
        "parabola",
    );
    assert_equal_up_to_sign(
        &discriminant_of("eliminate: x, y\n a + b*x + c*y + d*x*y"),
        "a*d - b*c",
        "square",
    );
    assert_equal_up_to_sign(
        &discriminant_of("eliminate: x, y\n y^2 + x^3 + p*x + q"),
        "1",
        "a pyramid is defective",
    );
    assert_eq!(discriminant_of("eliminate: x, y, z\n a + b*x + c*y + d*z + e*x*z + f*y*z"), "1");
    assert_equal_up_to_sign(
        &output(&["discriminant", "--dense"], "eliminate: x, y\n y^2 - x^3 - p*x - q"),
        "64*p^3 + 432*q^2",
        "elliptic",
    );
    assert_equal_up_to_sign(
        &discriminant_of("eliminate: x, y\n a + b*x^3 + c*y^3 + d*x*y"),
        "27*a*b*c + d^3",
        "Hesse",
    );
    let cube = "eliminate: x, y, z\n a + b*x + c*y + d*z + e*x*y + f*x*z + g*y*z + h*x*y*z";
    assert_eq!(terms(&discriminant_of(cube)).len(), 12, "Cayley's hyperdeterminant");
    assert_eq!(discriminant_of("eliminate: x\n x^2/a + x/2 + 1"), "(a - 16)/(4*a)");
    assert_eq!(run(&["discriminant"], "eliminate: x\n a").status, 2);
}
