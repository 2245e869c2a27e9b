//! `regions`: against recorded counts, the classical regions, and `solve` at samples and at random points.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::solving::equations;
use crate::tools::*;

fn regions_of(text: &str) -> Regions {
    regions(&equations(text), &options()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn counts(found: &Regions) -> Vec<u64> {
    found.regions.iter().map(|region| region.count).sorted().dedup().collect()
}

fn boundary(found: &Regions) -> Vec<String> {
    found.boundary.iter().map(ToString::to_string).collect()
}

/// By plain `solve`, with the values put in as the text is read. `None` if the roots are infinitely many.
fn solved_count(text: &str, names: &[String], point: &[Rational]) -> Option<u64> {
    let mut input = InputOptions::default();
    input.set = names.iter().zip(point).map(|(name, value)| format!("{name}={value}")).collect();
    let found = solve(&Equations::parse(text, &input).ok()?, 3, &options()).unwrap();
    (!found.dimension.is_positive()).then(|| found.roots.iter().filter(|root| root.is_real).count() as u64)
}

fn signs(found: &Regions, point: &[Rational]) -> Vec<std::cmp::Ordering> {
    let value = |factor: &Polynomial| Fraction::from(factor.clone()).evaluate(point).unwrap();
    found.boundary.iter().map(|factor| value(factor).cmp(&Rational::default())).collect()
}

/// A point has the count of a sample with the same signs on the boundary, and with one parameter that of its interval.
fn assert_covers(found: &Regions, point: &[Rational], count: u64, context: &str) {
    let own = signs(found, point);
    let is_alike = |region: &&Region| {
        let [from, to] = [&region.from, &region.to].map(|end| end.as_ref().map(Decimal::to_f64));
        let value = point[0].to_f64();
        signs(found, &region.sample) == own
            && from.is_none_or(|end| end < value)
            && to.is_none_or(|end| value < end)
    };
    let mut alike = found.regions.iter().filter(is_alike);
    assert!(alike.any(|region| region.count == count), "{count} at {point:?} in {context}");
}

#[test]
fn problems_have_their_recorded_counts() {
    for answer in files("data/problems/regions", "answer") {
        let text = read(answer.with_extension("txt"));
        let expected: serde_json::Value = serde_json::from_str(&read(&answer)).unwrap();
        let found = regions_of(&text);
        assert_eq!(serde_json::json!(counts(&found)), expected["counts"], "{text}");

        let counter = RootCounter::new(&equations(&text), &options()).unwrap();
        for sample in expected["samples"].as_array().unwrap() {
            let value = |name: &String| sample["at"][name].as_str().unwrap().parse().unwrap();
            let point: Vec<Rational> = found.parameters.iter().map(value).collect();
            assert_eq!(counter.counts(&[&point]).unwrap(), [sample["count"].as_u64()]);
            assert_covers(&found, &point, sample["count"].as_u64().unwrap(), &text);
        }
        for region in &found.regions {
            assert_eq!(solved_count(&text, &found.parameters, &region.sample), Some(region.count), "{text}");
        }
    }
}

/// The quartic has four real roots if its discriminant is positive, p < 0 and 4r < p², and two if that is negative: Rees,
/// "Graphical discussion of the roots of a quartic equation".
#[test]
fn the_cubic_and_the_quartic_have_their_classical_regions() {
    let cubic = regions_of("eliminate: x\n x^3 + p*x + q");
    assert_eq!(boundary(&cubic), ["4*p^3 + 27*q^2"]);
    let by_sign: BTreeSet<_> =
        cubic.regions.iter().map(|own| (signs(&cubic, &own.sample)[0].is_gt(), own.count)).collect();
    assert_eq!(by_sign, [(false, 3), (true, 1)].into());

    let quartic = regions_of("eliminate: x\n x^4 + p*x^2 + q*x + r");
    assert_eq!(boundary(&quartic), ["16*p^4*r - 4*p^3*q^2 - 128*p^2*r^2 + 144*p*q^2*r - 27*q^4 + 256*r^3"]);
    assert_eq!(counts(&quartic), [0, 2, 4]);
    for Region { sample, count, .. } in &quartic.regions {
        let [p, r] = [0, 2].map(|place| sample[place].to_f64());
        let has_four = p < 0.0 && 4.0 * r < p * p;
        assert_eq!(*count, if signs(&quartic, sample)[0].is_lt() { 2 } else { 4 * u64::from(has_four) });
    }
}

/// Products of short factors from a small stock, so that roots are multiple, lie on walls, or leave for infinity.
fn degenerate_problem(random: &mut Rng) -> String {
    let unknowns = &["x", "y"][..random.usize(1..=2)];
    let parameters = &["a", "b"][..random.usize(1..=2)];
    let names = [unknowns, unknowns, parameters].concat();
    let mut factor = |index: usize| {
        let mut term = |_| {
            let monomial =
                (0..random.usize(0..=2)).map(|_| format!("*{}", names[random.usize(..names.len())])).join("");
            format!("({}){monomial}", [-2, -1, 1, 1, 3][random.usize(..5)])
        };
        format!("({} + {})", unknowns[index % unknowns.len()], (0..2).map(&mut term).join(" + "))
    };
    let mut stock = (0..4).map(&mut factor).collect_vec();
    stock.extend(unknowns.iter().chain(&parameters[..1]).map(|name| name.to_string()));
    let equations = unknowns.len() + usize::from(random.u8(..6) == 0);
    let mut lines = Vec::new();
    for _ in 0..equations {
        lines.push((0..random.usize(1..=2)).map(|_| &stock[random.usize(..stock.len())]).join("*"));
    }
    for _ in 0..random.usize(0..=2) {
        lines.push(format!(
            "{} {} 0",
            stock[random.usize(..stock.len())],
            [">", ">=", "!="][random.usize(..3)]
        ));
    }
    // The last line makes each parameter occur.
    format!(
        "eliminate: {}\n{}\n1 + {}^2 != 0",
        unknowns.join(", "),
        lines.join("\n"),
        parameters.join("^2 + ")
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn samples_and_random_points_have_the_counts_of_solve(mut random in randomness()) {
        let text = degenerate_problem(&mut random);
        let counter = RootCounter::new(&equations(&text), &options()).unwrap();
        let names = counter.parameters();
        let mut point = |below: i64| {
            names.iter().map(|_| format!("{}/{below}", random.i64(-3 * below..=3 * below)).parse().unwrap()).collect_vec()
        };
        let special: Vec<Vec<Rational>> = (0..4).map(|_| point(1)).collect();
        for (point, count) in special.iter().zip(counter.counts(&special).unwrap()) {
            let expected = solved_count(&text, names, point);
            prop_assert!(expected.is_none() || count == expected, "{:?} at {:?} in {}", count, point, text);
        }

        let general = (0..8).map(|_| point(1_000_003)).collect_vec();
        let found = match regions(&equations(&text), &options()) {
            Ok(found) => found,
            Err(error) => {
                prop_assert!(error.to_string().contains("infinitely many"), "{} in {}", error, text);
                return Ok(());
            }
        };
        for region in &found.regions {
            prop_assert_eq!(solved_count(&text, names, &region.sample), Some(region.count), "{}", text);
            prop_assert!(signs(&found, &region.sample).iter().all(|sign| sign.is_ne()));
        }
        for point in general {
            if let Some(count @ 1..) = solved_count(&text, names, &point) {
                assert_covers(&found, &point, count, &text);
            }
        }
    }
}

#[test]
fn boundaries_have_just_the_factors_that_matter() {
    for (text, expected, intervals) in [
        // Only complex roots meet, or only those that are not asked for.
        ("((x - a)^2 + 1)*((x + a)^2 + 1)*(x - 5)", &[][..], &[1][..]),
        ("(x + 2)^2 = a\n x > 0", &["a - 4"], &[0, 1]),
        ("x^2 = a^2 + 1", &[], &[2]),
        // The count is the same on both sides, but not between them.
        ("a*x = 1", &["a"], &[1, 1]),
        ("x^2 = (a^2 - 2)^2", &["a^2 - 2"], &[2, 2, 2]),
        ("x = a\n x != 3", &["a - 3"], &[1, 1]),
        ("x = a\n x^2 = 2", &["a^2 - 2"], &[0, 0, 0]),
        // Multiple roots, roots on a wall, radicals, numbers, absolute values and angles.
        ("(x^2 - a)^2", &["a"], &[0, 2]),
        ("x*(x - a)\n x >= 0", &["a"], &[1, 2]),
        ("sqrt(x) = a", &["a"], &[0, 1]),
        ("x^(1/3) = a - 1", &["a - 1"], &[0, 1]),
        ("sqrt(x)*sqrt(x - 1) = a", &["a"], &[0, 1]),
        ("x = sqrt(a)", &["a"], &[0, 1]),
        ("x = (-2)^(1/3)*a", &[], &[0]),
        ("x^2 = a - sqrt(2)", &["a^2 - 2"], &[0, 0, 2]),
        ("abs(x - 1) = a", &["a"], &[0, 2]),
        ("sin(x) = a", &["a + 1", "a - 1"], &[0, 2, 0]),
        ("sin(x) = a\n x > 30°", &["a", "2*a - 1", "a - 1"], &[0, 1, 2, 0]),
        ("x^2 = a\n 1 < a < 2", &["a - 1", "a - 2"], &[2]),
    ] {
        let found = regions_of(&format!("eliminate: x\n{text}"));
        assert_eq!(boundary(&found), expected, "{text}");
        assert_eq!(found.regions.iter().map(|region| region.count).collect_vec(), intervals, "{text}");
    }
}

#[test]
fn the_command_gives_intervals_and_counts_on_the_boundary() {
    let text = "eliminate: x\n x^2 = a^2 - 2\n a > -3";
    let found = json(&["regions"], text);
    assert_eq!(found["boundary"], serde_json::json!(["a + 3", "a^2 - 2"]));
    let root = std::f64::consts::SQRT_2;
    for (region, (from, to, count)) in found["regions"].as_array().unwrap().iter().zip_eq([
        (-3.0, -root, 2),
        (-root, root, 0),
        (root, f64::MAX, 2),
    ]) {
        let ends = ["from", "to"].map(|key| region[key].as_f64().unwrap_or(f64::MAX));
        assert!(
            (ends[0] - from).abs() < 1e-15 && (ends[1] - to).abs() < 1e-15 && region["count"] == count,
            "{region}"
        );
    }

    let directory = tempfile::tempdir().unwrap();
    let table = directory.path().join("points.csv");
    std::fs::write(&table, "b,a\n4,1\n0,1/3\n-1,1\n0,0\n1,0\n").unwrap();
    let run = run(&["regions", "--at", table.to_str().unwrap()], "eliminate: x\n a*x^2 = b");
    assert_eq!(run.out, "2\n1\n0\ninf\n0\n");
    assert!(run.err.contains("at 1 of 5 rows"));
}

#[test]
fn what_has_no_regions_is_refused_with_its_reason() {
    let dense = (0..=12)
        .map(|power| format!("(a^{power} + {power}*b^7*c + c^{} - b)*x^{power}", 12 - power))
        .join(" + ");
    for (text, status, reason) in [
        ("eliminate: x, y\n x^2 + y^2 = a", 2, "infinitely many complex roots"),
        ("eliminate: x\n x^2 = 2", 2, "need an unknown and a parameter"),
        ("x^2 = a", 2, "--eliminate"),
        ("eliminate: x\n modulus: 7\n x^2 = a", 2, "no modulus"),
        ("eliminate: x\n x^2 = sin(t)", 2, "`t` is an angle"),
        ("eliminate: x\n x = I*a", 2, "`I` is not real"),
        ("eliminate: x\n x^2 = a*sin(1)", 2, "transcendental"),
        (&format!("eliminate: x\n{dense}"), 3, "the projection of a boundary of degree"),
    ] {
        let run = run(&["regions"], text);
        assert!(run.status == status && run.err.contains(reason), "{text}: {}", run.err);
    }
}

#[test]
fn a_picture_has_a_colour_and_a_legend_for_each_count() {
    let switch = read("data/problems/regions/toggle-switch.txt");
    for (arguments, axes) in [(&[][..], ["a", "b"]), (&["--set", "b=3"], ["a", "v"])] {
        let svg = output(&[&["draw", "--regions"], arguments].concat(), &switch);
        let fills: BTreeMap<_, _> =
            svg.split("<path fill=\"").skip(1).map(|rest| (&rest[..7], rest.contains('Z'))).collect();
        assert!(fills.len() == 2 && fills.values().all(|&is_drawn| is_drawn), "{svg:.2000}");
        for label in ["1 root", "3 roots"].into_iter().chain(axes) {
            assert!(svg.contains(&format!(">{label}</text>")), "{label}");
        }
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
    let three = run(&["draw", "--regions"], "eliminate: x\n a*x^2 + b*x + c");
    assert!(three.status == 2 && three.err.contains("found 3 parameters"), "{}", three.err);
}

#[test]
fn a_system_has_a_discriminant() {
    let of = |text: &str| discriminant(&equations(text), &options()).unwrap().to_string();
    assert_eq!(of("eliminate: x, y\n x^2 + y^2 = 1\n y = m*x + c"), "c^2 - m^2 - 1");
    assert_eq!(of("eliminate: x, y\n x^3 + p*x + q\n y = x"), "4*p^3 + 27*q^2");
    assert_eq!(of("eliminate: x, y\n x^2 = a\n y^2 = b^2"), "a*b");
    assert_eq!(of("eliminate: x, y\n modulus: 2\n x^2 + a*x + 1\n y = x"), "a");
    assert_eq!(of("eliminate: t\n a*cos(t) + b*sin(t) = 1"), "a^2 + b^2 - 1");
    assert_eq!(
        of("eliminate: s, t\n 2*cos(s) + cos(t) = x\n 2*sin(s) + sin(t) = y"),
        "x^4 + 2*x^2*y^2 - 10*x^2 + y^4 - 10*y^2 + 9"
    );

    let always = run(&["discriminant"], "eliminate: x, y\n (x - a)^2\n y");
    assert!(always.out == "0\n" && always.err.contains("some root is multiple"));
    let oblong = run(&["discriminant"], "eliminate: x\n x^2 = a\n x = b");
    assert!(oblong.status == 2 && oblong.err.contains("found 2 polynomials in 1 unknown"), "{}", oblong.err);
}
