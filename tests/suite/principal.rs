//! `discriminant --principal`: against its product formula and its degree, and published Landau singularities.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::solving::equations;
use crate::tools::*;

fn principal_of(text: &str) -> PrincipalDiscriminant {
    principal_discriminant(&equations(text), &options()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn texts(found: &PrincipalDiscriminant) -> Vec<String> {
    found.factors.iter().map(|factor| factor.polynomial.to_string()).collect()
}

/// The larger ones take seconds each, and are checked by their benchmark.
#[test]
fn feynman_integrals_have_their_published_singularities() {
    for name in ["bubble", "sunrise", "parachute", "kite", "double-box-outer-mass"] {
        let found = principal_of(&read(format!("data/problems/landau/{name}.txt")));
        let answer: serde_json::Value =
            serde_json::from_str(&read(format!("data/problems/landau/{name}.answer"))).unwrap();
        let expected = answer["factors"].as_array().unwrap();
        assert_eq!(
            (found.factors.len(), Some(found.euler), found.is_complete),
            (expected.len(), answer["euler"].as_u64(), true)
        );
        for factor in expected.iter().map(|own| own.as_str().unwrap()) {
            assert!(
                texts(&found).iter().any(|own| are_proportional(own, factor, 0)),
                "{name} lacks {factor}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// It is the resultant of f and its toric derivatives, and has n + 1 times the volume as its degree.
    #[test]
    fn the_factors_multiply_to_the_resultant(mut random in randomness()) {
        let n = random.usize(1..=2);
        let corners = (0..=n).map(|corner| (1..=n).map(|axis| i64::from(axis == corner)).collect_vec());
        let reach = if n == 1 { 4 } else { 2 };
        let others = (0..random.usize(0..=3)).map(|_| (0..n).map(|_| random.i64(-1..=reach)).collect_vec()).collect_vec();
        let points = corners.chain(others).unique().collect_vec();
        let term = |(index, point): (usize, &Vec<i64>)| {
            format!("c{index}{}", point.iter().enumerate().map(|(axis, power)| format!("*x{axis}^({power})")).join(""))
        };
        let unknowns = (0..n).map(|axis| format!("x{axis}")).join(", ");
        let text = format!("eliminate: {unknowns}\n{}", points.iter().enumerate().map(term).join(" + "));
        let found = principal_of(&text);

        let volume = mixed_volume(&SquareFamily::new(vec![points.clone(); n]).unwrap(), &options()).unwrap().to_u64().unwrap();
        let degree = |own: &PrincipalFactor| own.polynomial.terms().next().unwrap().1.iter().sum::<u64>() * own.exponent.unwrap();
        prop_assert_eq!((found.euler, found.factors.iter().map(degree).sum::<u64>()), (volume, (n as u64 + 1) * volume), "{}", text);

        // The constant factor is the same at all values.
        let family = Family::new(vec![points.clone(); n + 1]).unwrap();
        let mut ratio = || {
            let values = points.iter().map(|_| Rational::from(random.i64(1..1_000_000))).collect_vec();
            let weighted = |axis: usize| {
                points.iter().zip(&values).map(|(point, value)| value * &Rational::from(point.get(axis).copied().unwrap_or(1))).collect()
            };
            let power = |own: &PrincipalFactor| Fraction::from(own.polynomial.clone()).evaluate(&values).unwrap().pow(own.exponent.unwrap());
            let product = found.factors.iter().map(power).fold(Rational::from(1), |product, own| product * own);
            value(&family, &(0..=n).map(weighted).collect_vec()).checked_div(&product).unwrap()
        };
        let first = ratio();
        prop_assert!(!first.is_zero() && first == ratio(), "{}", text);
    }

    /// In one unknown the Euler characteristic counts the distinct roots that are not 0.
    #[test]
    fn repeated_linear_factors_drop_where_they_meet(mut random in randomness()) {
        let mut coefficient = || ["1", "2", "a", "b", "(a + b)", "(a - 1)"][random.usize(..6)];
        let lines = (0..3).map(|_| [coefficient(), coefficient()]).collect_vec();
        let powers = lines.iter().zip([2, 1, 3]).map(|([slope, constant], power)| format!("({slope}*x + {constant})^{power}"));
        let text = format!("eliminate: x\n{}", powers.format("*"));
        let found = principal_of(&text);

        let minors = lines.iter().array_combinations().map(|[[p, q], [r, s]]| format!("{p}*{s} - {q}*{r}"));
        let mut expected = Vec::new();
        for part in minors.chain(lines.iter().flatten().map(ToString::to_string)) {
            let value = resultant(&system(&format!("eliminate: x\n x - 1\n x - 1 + {part}")), &options()).unwrap();
            if !value.is_zero() {
                expected.extend(value.factor().unwrap().factors().iter().map(|(own, _)| own.to_string()));
            }
        }
        prop_assert!(found.is_complete);
        prop_assert_eq!(texts(&found).into_iter().sorted().collect_vec(), expected.into_iter().sorted().dedup().collect_vec(), "{}", text);
    }
}

#[test]
fn the_command_prints_a_factor_a_line() {
    let text = "eliminate: x, y\n a + b*x + c*y + d*x^2 + e*x^3";
    assert_eq!(
        output(&["discriminant", "--principal"], text).lines().take(3).collect_vec(),
        ["a", "c^3", "e"]
    );
    let special = json(&["discriminant", "--principal"], "eliminate: x\n (x - a)^2*(x - 1)");
    assert_eq!(special["factors"][1], serde_json::json!({ "text": "a - 1", "exponent": null, "euler": 1 }));
    assert!(special["euler"] == 2 && special["complete"] == true);

    for (text, reason) in [
        ("eliminate: x\n modulus: 7\n x^2 + a", "no modulus"),
        ("eliminate: x, y\n x + a\n y", "one polynomial"),
    ] {
        let run = run(&["discriminant", "--principal"], text);
        assert!(run.status == 2 && run.err.contains(reason), "{}", run.err);
    }
}
