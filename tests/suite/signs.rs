//! Inequalities, constants, absolute values and complex unknowns.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::questions::{assert_refusals, assert_roots, roots_of};
use crate::solving::equations;
use crate::tools::*;

#[test]
fn inequalities() {
    assert_roots(&[
        ("x^2 = 2, x > 0", "x = 1.41421"),
        ("x^3 = x, -1 < x ≤ 1", "x = 0; x = 1"),
        ("x^2 = 1, y^2 = 4\n x, y > 0", "x = 1, y = 2"),
        ("x^2 = 1 and y^2 = 4 and x > 0 && (y < x)", "x = 1, y = -2"),
        ("x^2 = 2, x >= sqrt(2)", "x = 1.41421"),
        ("x^2 = 2, x > sqrt(2)", ""),
        ("x^2 = 2, x > sqrt(2) - 10^-300", "x = 1.41421"),
        ("x^2 = 10, x > pi", "x = 3.16228"),
        ("8*x^3 - 6*x = 1, x >= cos(20°)", "x = 0.939693"),
        ("8*x^3 - 6*x = 1, x > cos(20°)", ""),
        ("x^3 = x, 1/x <= 1", "x = -1; x = 1"),
        ("x^3 = x, x/x > 0", "x = -1; x = 1"),
        ("x^2 = 1, sqrt(x)^2 < 2", "x = 1"),
        ("x^2 = -1, y = 1, y > 0", ""),
        ("real: y\n x^2 = -1, y^2 = 1, y > 0", "x = 0 - 1*i, y = 1; x = 0 + 1*i, y = 1"),
        ("x = 1, 2 > 3", ""),
    ]);
    let told = run(&["solve"], "x^3 = 1, x < 0").err;
    assert!(told.contains("there are 3 isolated roots, 1 real; none satisfies them"), "{told}");
    let blocks = solve(&equations("x^3 = 1, y^2 = 2, z^4 = sqrt(3), y > 2"), 5, &options()).unwrap();
    assert_eq!(blocks.notes_on_conditions(), [Note::NonePasses { roots: 24, real: 4 }]);
    assert!(!run(&["solve"], "x*(x - 1), x*(y - 1), x > 0").err.contains("dimension"));
    assert!(run(&["solve"], "x^2 + y^2 = 0, x >= 0").err.contains("even if they stand alone"));
}

#[test]
fn angles_and_their_bounds() {
    assert_roots(&[
        ("2*sin(t) = 1, 0 <= t <= 90°", "t = 30°"),
        ("2*sin t = 1, 30 deg < t", "t = 150°"),
        ("2*sin(t) = -1, 0 <= t < 2*pi", "t = 3.66519; t = 5.75959"),
        ("cos(t) = 1, 0° <= t <= 720°", "t = 0°; t = 360°; t = 720°"),
        ("cos(t) = -1, -180° <= t < 180°", "t = -180°"),
        ("sin(t) = sin(0.3), 0.3 <= t < 1", "t = 0.3"),
        ("sin(t) = sin(0.3), 0.3 < t < 1", ""),
        ("sin(t + pi/6) = cos(37°), 0 < t < pi/2", "t = 23°"),
        ("cos(a) = 1/2, cos(b) = 0, a + b >= 150°", "a = 60°, b = 90°"),
        ("sin(t + 1) = 0", "t = -1; t = 2.14159"),
        ("sin^2 t + cos 2t = 3/4, 0 < t < 1", "t = 0.523599"),
    ]);
    assert_eq!(roots_of("tan(t) = 1, t > 0", &["--degrees"]), "t = 45°");
    assert_eq!(roots_of("tan(t) = 1, t > 0°", &["--radians"]), "t = 0.785398");
    let found = json(&["solve", "--degrees"], "tan(t) = 1, t > 0°");
    assert_eq!(found["solutions"][0]["point"][0][0].as_f64(), Some(std::f64::consts::FRAC_PI_4));
    assert_refusals(&["solve"], &[("sin(t) = x, x = 1/2, t < x", "column 22", "transcendental")]);
}

#[test]
fn a_bound_fails_where_a_divisor_in_it_is_zero() {
    assert_roots(&[
        ("cos(t) = 1, x^2 = x, t*x/x >= 0", "t = 0, x = 1"),
        ("cos(t) = 1, x^2 = x, x/x - 2 < t <= 1", "t = 0, x = 1"),
        ("cos(t) = 1, t*sin(t)/sin(t) >= 0", ""),
        ("2*sin(t) = 1, 0 < t/pi < 1/2", "t = 0.523599"),
    ]);
    assert_refusals(&["solve"], &[("cos(t) = 1, t^2/t >= 0", "line 1", "an angle here and a length")]);
}

#[test]
fn constants() {
    assert_roots(&[
        ("x = 2*pi", "x = 6.28319"),
        ("x^2 = π, x > 0", "x = 1.77245"),
        ("x + pi = 3, x - pi = 1", "pi = 1, x = 2"),
        ("unknowns: x, pi\n x = 1, pi = 2, x*pi = 2", "x = 1, pi = 2"),
        ("x = pi, x^2 = pi^2, x^3 = pi^3", "x = 3.14159"),
        ("x*(x - pi), y*sin(1) = x", "x = 0, y = 0; x = 3.14159, y = 3.73345"),
        ("x = sin(0.3)^2 + cos(0.3)^2 - 1", "x = 0"),
        ("x = sin(0.6) - 2*sin(0.3)*cos(0.3)", "x = 0"),
        ("x = 4*cos(36°) - sqrt(5) - 1", "x = 0"),
        ("x = sin(sqrt(2)) + I*cos(1)", "x = 0.987766 + 0.540302*i"),
        ("sqrt(x) = -pi", ""),
        ("sqrt(x + pi) = I", "x = -4.14159"),
        ("x = 10^(-9.45)", "x = 3.54813e-10"),
        ("x*y = pi, x + y = 10^40, x < y", "x = 3.14159e-40, y = 1e40"),
        ("x = 3 deg, deg = 2", "deg = 2, x = 6"),
    ]);
    for (text, expected) in [
        ("(x - pi)^2*(x - 1)", "x = 1  (real)\nx = 3.14159  (real, multiplicity 2)"),
        ("x^2 + y^2 = 1, x*cos(37°) + y*sin(37°) = 1", "x = 0.798636, y = 0.601815  (real, multiplicity 2)"),
        ("x^2 + y^2 = 1, x*cos(1) + y*sin(1) = 1", "x = 0.540302, y = 0.841471  (real, multiplicity 2)"),
        ("x^2 - 4*x*cos(20°) + 2 + 2*cos(40°)", "x = 1.87939  (real, multiplicity 2)"),
    ] {
        assert_eq!(output(&["solve", "--digits", "6"], text), expected);
    }
    // Published digits of π.
    let long = output(&["solve", "--digits", "51"], "x = pi");
    assert_eq!(long, "x = 3.14159265358979323846264338327950288419716939937511  (real)");
    assert!(run(&["solve"], "x + pi = 3, x - pi = 1").err.contains("a name like any other"));
    assert!(!run(&["solve"], "x = pi").err.contains("a name like any other"));
}

#[test]
fn rational_multiples_of_pi_are_exact_in_every_command() {
    let eliminated = |command: &str, text: &str| output(&[command, "--eliminate", "x"], text);
    assert_eq!(eliminated("resultant", "x - cos(30°)\n x^2 - a"), "-a + 3/4");
    assert_eq!(eliminated("resultant", "x - cos(pi/7)\n 8*x^3 - 4*x^2 - 4*x + a"), "a - 1");
    assert_eq!(eliminated("resultant", "x - cos(36°)\n 4*x - sqrt(5) - a"), "-a + 1");
    assert_eq!(eliminated("discriminant", "x^2 + 2*x*sin(37°) + 1 - cos(37°)^2 + a"), "-4*a");
    assert_eq!(eliminated("eliminate", "x = cos(20°), a = 8*x^3 - 6*x"), "a - 1");
    assert_eq!(output(&["implicitize"], "x = cos(t + pi/7), y = sin(t + pi/7)"), "x^2 + y^2 - 1");
    assert_eq!(output(&["solve", "--exact"], "x = cos(pi/7)*cos(2*pi/7)*cos(3*pi/7)"), "x = 1/8");
    assert_eq!(output(&["solve", "--formulas"], "2*x = pi"), "x = pi/2");
    assert_eq!(eliminated("resultant", "x - pi\n x - a"), "-a + pi");
}

#[test]
fn absolute_values_and_complex_unknowns() {
    assert_roots(&[
        ("|x - 1| + 2|x| = 4", "x = -1; x = 1.66667"),
        ("||x| - 2| = 1", "x = -3; x = -1; x = 1; x = 3"),
        ("abs(x) = -1", ""),
        ("abs(x^2 + 2) = 1", ""),
        ("|x| + |y| = 0", "x = 0, y = 0"),
        ("|x + I| = sqrt(5), x > 0", "x = 2"),
        ("x + I*y = 2/(1 + I), x > 0", "x = 1, y = -1"),
        ("z^2 = conj(z)", "z = 0; z = 1; z = -0.5 - 0.866025*i; z = -0.5 + 0.866025*i"),
        ("complex: z\n z^2 = 3 + 4i, re(z) > 0", "z = 2 + 1*i"),
        ("z + 2*conj(z) = 3 + i", "z = 1 - 1*i"),
        ("complex: z\n z^2 = -4", "z = 0 - 2*i; z = 0 + 2*i"),
        ("complex: z\n z^2 = -4, im(z) > 0", "z = 0 + 2*i"),
        ("complex: z\n z = a + I, |z| = 2*a", "a = 0.57735, z = 0.57735 + 1*i"),
        ("re(z) = 3, |z| = 5, im(z) < 0", "z = 3 - 4*i"),
        ("z + 1/z = 0, z*\\bar z = 1, \\Im z \\ge 0", "z = 0 + 1*i"),
        ("complex: z, w\n z*w = I, z = conj(w)*I, re(w) = 1", "w = 1, z = 0 + 1*i"),
        ("complex: z\n z = cos(t) + I*sin(t), z^3 = 1, t > 0", "t = 2.0944, z = -0.5 + 0.866025*i"),
    ]);
    assert_eq!(
        output(&["eliminate", "--eliminate", "z"], "z*conj(z) = 1, x = re(z), y = 2*im(z)"),
        "4*x^2 + y^2 - 4"
    );
    assert_refusals(
        &["solve"],
        &[("sin(z) = conj(z)", "column 1", "transcendental"), ("sqrt(z) = conj(z)", "", "real")],
    );
}

fn small(random: &mut Rng) -> String {
    format!("({})", random.i8(-3..4))
}

/// Two equations whose first has these factors, and which have these `constants` among their coefficients.
fn planted(constants: &[&str], random: &mut Rng) -> (Vec<String>, String) {
    let mut coefficient = || match constants.get(random.usize(..4 * constants.len().max(1))) {
        Some(constant) => constant.to_string(),
        None => small(random),
    };
    let mut factor = || format!("({}*x^2 + x + {}*y + {})", coefficient(), coefficient(), coefficient());
    let factors = vec![factor(), factor()];
    let text = format!(
        "unknowns: x, y\n{} = 0\n y^2 + {}*x*y = {} + 4",
        factors.join("*"),
        coefficient(),
        coefficient()
    );
    (factors, text)
}

/// The real roots at which some conditions hold, by their values to 120 digits. No such small value is below 10^−90
/// unless it is 0.
fn by_high_precision(text: &str, constants: &[&str], conditions: &[(String, &str)]) -> Vec<Vec<String>> {
    let roots = |text: &str| solve(&equations(text), 120, &options()).unwrap().roots;
    let digits = |root: &Root| root.point.iter().map(|own| format!("({})", own[0])).collect_vec();
    let decimals = constants
        .iter()
        .map(|constant| digits(&roots(&format!("v = {constant}"))[0]).remove(0))
        .collect_vec();
    let holds = |root: &Root, (value, relation): &(String, &str)| {
        let [x, y] = &digits(root)[..] else { panic!() };
        let rational = constants
            .iter()
            .zip(&decimals)
            .fold(value.clone(), |own, (name, decimal)| own.replace(name, decimal));
        let linear =
            system(&format!("eliminate: v\n v\n v + 1 + ({})", rational.replace('x', x).replace('y', y)));
        let constant = linear.coefficients()[1].get(1).map_or(0.into(), |own| own.to_rational().unwrap());
        let value = (constant - Rational::from(1)).to_f64();
        if value.abs() < 1e-90 { relation.ends_with('=') } else { (value > 0.0) == relation.starts_with('>') }
    };
    roots(text)
        .iter()
        .filter(|root| root.is_real && conditions.iter().all(|own| holds(root, own)))
        .map(digits)
        .collect()
}

fn check_signs(constants: &[&str], random: &mut Rng) {
    let (factors, text) = planted(constants, random);
    let mut condition = || {
        let factor = &factors[random.usize(..2)];
        let value = match random.u8(..4) {
            0 => factor.clone(),
            1 => format!("{factor}*(x - {})", small(random)),
            2 => format!("{factor} + {}*10^-60", small(random)),
            _ => format!("{}*x + {}*y + {}", small(random), small(random), small(random)),
        };
        (value, [">", ">=", "<", "<="][random.usize(..4)])
    };
    let conditions = [condition(), condition()];
    let asked =
        format!("{text}\n{}", conditions.iter().map(|(value, sign)| format!("{value} {sign} 0")).join("\n"));
    let found = solve(&equations(&asked), 120, &options()).unwrap_or_else(|error| panic!("{asked}\n{error}"));
    let found =
        found.roots.iter().map(|root| root.point.iter().map(|own| format!("({})", own[0])).collect_vec());
    assert_eq!(found.collect_vec(), by_high_precision(&text, constants, &conditions), "{asked}");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn signs_agree_with_high_precision(mut random in randomness()) {
        check_signs(&[], &mut random);
        check_signs(&["sqrt(2)"], &mut random);
    }

    #[test]
    fn signs_with_constants_agree_with_high_precision(mut random in randomness()) {
        let constants = [&["pi"][..], &["cos(37°)", "sin(37°)"], &["sin(0.3)", "2^(1/20)"]][random.usize(..3)];
        check_signs(constants, &mut random);
    }

    /// The exact way takes the cosine as one more unknown, with its minimal polynomial.
    #[test]
    fn rounded_coefficients_give_the_exact_roots(mut random in randomness()) {
        let (_, text) = planted(&["C"], &mut random);
        let by_value = solve(&equations(&text.replace('C', "cos(20°)")), 30, &options()).unwrap();
        let with_c = format!("{}\n 8*C^3 - 6*C = 1", text.replace("x, y", "x, y, C"));
        let mut exact = solve(&equations(&with_c), 30, &options()).unwrap();
        exact.roots.retain(|root| root.point[2][0].to_f64() > 0.9);
        let shown = |root: &Root| (root.point[..2].to_vec(), root.is_real, root.multiplicity);
        prop_assert_eq!(by_value.roots.iter().map(shown).collect_vec(), exact.roots.iter().map(shown).collect_vec(), "{}", text);
    }

    /// Between its corners, such a sum is linear. Each root is a multiple of 1/60.
    #[test]
    fn sums_of_absolute_values_agree_with_trying(mut random in randomness()) {
        let terms = (0..random.usize(1..4)).map(|_| ([-2, -1, 1, 2][random.usize(..4)], random.i64(-2..3))).collect_vec();
        let constant = random.i64(-3..4);
        let text = format!("{} = {constant}", terms.iter().map(|(factor, corner)| format!("({factor})*|x - ({corner})|")).join(" + "));
        let is_root = |k: &i64| terms.iter().map(|(factor, corner)| factor * (k - 60 * corner).abs()).sum::<i64>() == 60 * constant;
        let isolated = (-2000..2000).filter(|k| is_root(k) && !is_root(&(k - 1)) && !is_root(&(k + 1))).collect_vec();
        let found = solve(&equations(&text), 10, &options()).unwrap();
        let found = found.roots.iter().map(|root| (60.0 * root.point[0][0].to_f64()).round() as i64).collect_vec();
        prop_assert_eq!(found, isolated, "{}", text);
    }

    /// A root is planted at a Gaussian integer, and every root must satisfy the equation in doubles.
    #[test]
    fn equations_with_conjugates_have_their_planted_roots(mut random in randomness()) {
        let mut gaussian = || Complex64::new(random.i8(-2..3).into(), random.i8(-2..3).into());
        let [a, b, root] = [gaussian(), gaussian(), gaussian()];
        let left = |z: Complex64| z * z + a * z.conj() + b * z;
        let written = |z: Complex64| format!("({} + ({})*I)", z.re, z.im);
        let text = format!("z^2 + {}*conj(z) + {}*z = {}", written(a), written(b), written(left(root)));
        let found = solve(&equations(&text), 16, &options()).unwrap();
        let values = found.roots.iter().map(|own| Complex64::new(own.point[0][0].to_f64(), own.point[0][1].to_f64())).collect_vec();
        prop_assert!(values.contains(&root) && values.len() <= 4, "{}", text);
        prop_assert!(values.iter().all(|&z| (left(z) - left(root)).norm() < 1e-12), "{}", text);
    }
}
