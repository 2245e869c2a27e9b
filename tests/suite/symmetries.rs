//! Generic resultants and discriminants from their symmetries: against published counts, and against other routes.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

fn discriminant_of(unknowns: &str, polynomial: &str) -> Fraction {
    discriminant(&format!("eliminate: {unknowns}\n{polynomial}").parse().unwrap(), &options()).unwrap()
}

/// With these coefficients, and the exponents of x, y, z, w.
fn polynomial(points: &[Vec<i64>], mut coefficient: impl FnMut(usize) -> String) -> String {
    let monomial =
        |point: &Vec<i64>| point.iter().zip(["x", "y", "z", "w"]).map(|(e, x)| format!("*{x}^{e}")).join("");
    points.iter().enumerate().map(|(k, point)| format!("({}){}", coefficient(k), monomial(point))).join(" + ")
}

fn in_a_box(sides: &[i64]) -> Vec<Vec<i64>> {
    sides.iter().map(|&side| 0..=side).multi_cartesian_product().collect()
}

/// The value of a polynomial in a0, a1, ….
fn value_at(polynomial: &Polynomial, numbers: &[i64]) -> Integer {
    let number = |name: &String| Integer::from(numbers[name[1..].parse::<usize>().unwrap()]);
    let point = polynomial.variables().iter().map(number).collect_vec();
    let term = |(c, exponents): (&Integer, Vec<u64>)| {
        point.iter().zip(exponents).fold(c.clone(), |term, (x, e)| term * x.pow(e))
    };
    polynomial.terms().map(term).fold(Integer::default(), |sum, term| sum + term)
}

/// The generic discriminant has so many terms, and agrees with that of numbers.
#[track_caller]
fn check_discriminant(unknowns: &str, points: &[Vec<i64>], terms: Option<usize>) {
    let generic = discriminant_of(unknowns, &polynomial(points, |k| format!("a{k}")));
    assert!(terms.is_none_or(|terms| terms == generic.numerator().term_count()), "{points:?}");
    let mut random = fastrand::Rng::with_seed(1);
    let numbers = points.iter().map(|_| random.i64(1..1000)).collect_vec();
    let expected = discriminant_of(unknowns, &polynomial(points, |k| numbers[k].to_string()));
    assert_eq!(value_at(generic.numerator(), &numbers).to_string(), expected.to_string(), "{points:?}");
}

/// The counts are sequence A007878 of the OEIS.
#[test]
fn discriminants_in_one_unknown() {
    for (degree, terms) in (2..).zip([2, 5, 16, 59, 246, 1103, 5247, 26_059, 133_881]) {
        check_discriminant("x", &in_a_box(&[degree]), Some(terms));
    }
}

/// Salmon counted the terms for the plane cubic, and Bremner, Hu and Oeding those for the format 2×2×3.
#[test]
fn discriminants_in_several_unknowns() {
    let cubic = in_a_box(&[3, 3]).into_iter().filter(|point| point[0] + point[1] <= 3).collect_vec();
    check_discriminant("x, y", &cubic, Some(2040));
    let prism = in_a_box(&[1, 1, 1, 1]).into_iter().filter(|point| point[2] + point[3] <= 1).collect_vec();
    check_discriminant("x, y, z, w", &prism, Some(66));
    check_discriminant("x, y", &in_a_box(&[2, 2]), None);
    check_discriminant("x, y", &in_a_box(&[3, 2]), None);
    check_discriminant("x, y", &in_a_box(&[5, 1]), None);
    let trapezium = in_a_box(&[4, 2]).into_iter().filter(|point| point[0] + point[1] <= 4).collect_vec();
    check_discriminant("x, y", &trapezium, None);
}

/// Huggins, Sturmfels, Yu and Yuster, "The hyperdeterminant and triangulations of the 4-cube".
#[test]
fn the_hyperdeterminant_of_the_four_cube() {
    check_discriminant("x, y, z, w", &in_a_box(&[1, 1, 1, 1]), Some(2_894_276));
}

#[test]
fn monic_and_weighted_discriminants() {
    let points = in_a_box(&[7]);
    let numbers = [3, -1, 4, 1, -5, 9, 2, 6];
    let factors = [1, 7, -21, 35, 35, 21, 7, 1];
    for leading in ["a7", "6"] {
        let named = |k: usize| if k == 7 { leading.into() } else { format!("{}*a{k}", factors[k]) };
        let generic = discriminant_of("x", &polynomial(&points, named));
        let expected = discriminant_of("x", &polynomial(&points, |k| (factors[k] * numbers[k]).to_string()));
        assert_eq!(value_at(generic.numerator(), &numbers).to_string(), expected.to_string());
    }
}

fn written(result: &dyn Report, format: Format) -> String {
    let mut bytes = Vec::new();
    result.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn check_streamed(streamed: &Streamed, whole: &Fraction) {
    assert!(streamed.whole().is_none(), "it is long enough to stay in slices");
    for format in [Format::Text, Format::Json, Format::Macaulay2] {
        assert!(written(streamed, format) == written(whole, format), "{format:?}");
    }
}

/// Macaulay's quotient owes nothing to the recurrence.
#[test]
fn streamed_results_are_written_as_whole_ones() {
    for field in ["", "modulus: 2", "modulus: 101"] {
        let f = polynomial(&in_a_box(&[6]), |k| format!("a{k}"));
        let g = polynomial(&in_a_box(&[6]), |k| format!("b{}", (k + 3) % 7));
        let system = system(&format!("eliminate: x\n{field}\n{f}\n{g}"));
        let streamed = Formula::Cayley.streamed_resultant(&system, &options()).unwrap();
        check_streamed(&streamed, &Formula::Macaulay.resultant(&system, &options()).unwrap());
    }

    let equations =
        format!("eliminate: x\n{}", polynomial(&in_a_box(&[9]), |k| format!("a{k}"))).parse().unwrap();
    let streamed = streamed_discriminant(&equations, &options()).unwrap();
    check_streamed(&streamed, &discriminant(&equations, &options()).unwrap());
}

/// Dense and nearly dense supports, whose resultants have some hundreds or thousands of terms.
fn symmetric_families() -> impl Strategy<Value = Family> {
    let shapes: [&[i64]; 7] = [&[5, 4], &[3, 6], &[7, 2], &[5, 5], &[1, 2, 2], &[1, 1, 4], &[1, 1, 1, 2]];
    (0..shapes.len(), randomness()).prop_map(move |(shape, mut random)| {
        let mut supports = supports_of(&dense_family(shapes[shape]));
        random.shuffle(&mut supports);
        for support in &mut supports {
            random.shuffle(support);
            if random.u8(..3) == 0 {
                support.pop();
            }
        }
        Family::new(supports).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn resultants_agree_with_the_macaulay_quotient(family in symmetric_families(), mut random in randomness()) {
        let modulus = [None, None, Some("3")][random.usize(..3)];
        let mut names = (0..100).collect_vec();
        random.shuffle(&mut names);
        let coefficients = for_each_point(&family, |_| match random.u8(..20) {
            0 => "1".into(),
            1 => "0".into(),
            2 => format!("-2*a{}", names.pop().unwrap()),
            _ => format!("a{}", names.pop().unwrap()),
        });
        let system = system_with(&family, &coefficients, modulus);
        prop_assert_eq!(resultant(&system, &options()), Formula::Macaulay.resultant(&system, &options()));
    }
}
