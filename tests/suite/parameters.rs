//! Coefficients that depend on parameters: interpolation against the plain formula at points.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

/// Coefficients with a few terms in few or many parameters, some zero and some in squares only.
pub fn random_coefficients(family: &Family, random: &mut Rng) -> Vec<Vec<String>> {
    let (parameters, size, step) =
        (random.usize(1..=7), [2, 1000, 1 << 50][random.usize(..3)], random.u8(1..=2));
    let share = random.u8(2..=5);
    for_each_point(family, |_| {
        let count = [0, 1, 1, 1, 1, 1, 1, 2, 2][random.usize(..9)];
        let mut term = || {
            format!(
                "+({})*t{}^{}",
                random.i64(-size..=size),
                random.usize(..parameters),
                u8::from(random.u8(..share) == 0) * step
            )
        };
        format!("0{}", (0..count).map(|_| term()).join(""))
    })
}

pub fn specialize(system: &System, point: &[Rational]) -> Vec<Vec<Rational>> {
    system.coefficients().iter().map(|row| row.iter().map(|c| c.evaluate(point).unwrap()).collect()).collect()
}

fn is_moderate(family: &Family) -> bool {
    complex_of(family).degrees().iter().sum::<u64>() <= 30
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_result_specializes(family in families().prop_filter("moderate", is_moderate), mut random in randomness()) {
        let coefficients = random_coefficients(&family, &mut random);
        let (system, complex) = (system_with(&family, &coefficients, None), complex_of(&family));
        let result = resultant(&system, &options()).unwrap();
        for size in [1, 1 << 30] {
            let point = system.parameters().iter().map(|_| random.i64(-size..=size).into()).collect_vec();
            let numbers = specialize(&system, &point);
            prop_assert_eq!(result.evaluate(&point).unwrap(), cayley(&complex, &numbers, None).unwrap_or_else(|| value(&family, &numbers)));
        }
        for kernel in Kernel::available() {
            let mut options = with_kernel(kernel);
            options.seed = random.u64(..);
            prop_assert_eq!(&resultant(&system, &options).unwrap(), &result);
        }
    }

    #[test]
    fn the_result_reduces_modulo_any_prime(family in families().prop_filter("moderate", is_moderate), mut random in randomness()) {
        let coefficients = random_coefficients(&family, &mut random);
        let integral = resultant(&system_with(&family, &coefficients, None), &options()).unwrap();
        for modulus in ["2", "3", "13", "101", "65537", "2^61-1", "2^89-1"] {
            let p = parse_modulus(modulus).unwrap();
            let reduced = integral.numerator().terms().map(|(c, exponents)| (Rational::from(c.clone()).residue(&p).unwrap(), exponents));
            let found = resultant(&system_with(&family, &coefficients, Some(modulus)), &options()).unwrap();
            let found = found.numerator().terms().map(|(c, exponents)| (c.clone(), exponents));
            prop_assert_eq!(found.collect_vec(), reduced.filter(|(c, _)| !c.is_zero()).collect_vec());
        }
    }
}

#[test]
fn published_term_counts() {
    for (degrees, count) in [
        (&[2, 2][..], 7),
        (&[3, 3], 34),
        (&[4, 4], 219),
        (&[5, 5], 1696),
        (&[6, 6], 14_869),
        (&[2, 2, 2], 21_894),
    ] {
        assert_eq!(
            resultant(&System::generic(dense_family(degrees)), &options()).unwrap().numerator().term_count(),
            count
        );
    }
}

#[test]
fn fractions_in_the_parameters() {
    assert_eq!(resultant_of("eliminate: x\n x/a - 1\n x^2 - b/(a+1)"), "(a^3 + a^2 - b)/(a^3 + a^2)");
    assert_eq!(resultant_of("eliminate: x\n x/(a-b) - a\n (a-b)*x - a + b"), "a^2 - a*b - 1");
    assert_eq!(resultant_of("eliminate: x\n modulus: 7\n x/(2*a) - 1\n x - 1/3"), "(a + 1)/(a)");
    assert_eq!(resultant_of("eliminate: x\n 0.1*x - a\n x - 1e-2"), "a - 1/1000");
}

#[test]
fn factors() {
    let factored = |text: &str| factored_resultant(&system(text), &options()).unwrap().to_string();
    assert_eq!(factored("eliminate: x\n x - a\n (x^3 - b^2*x + 0*x)/(2*c) + 0"), "1/2*(a + b)*(a - b)/c");
    assert_eq!(factored("eliminate: x\n modulus: 2\n x - a\n x^2 + b^2"), "(a + b)^2");
    assert_eq!(factored("eliminate: x\n x - 1\n x^2 - 1"), "0");
    assert_eq!(factored("eliminate: x\n x - 1\n x - 13"), "-12");
    assert!(factored(&read("complexes/groh-5d.json")).ends_with(")^20"));
}

#[test]
fn results_that_vanish_identically() {
    assert_eq!(resultant_of("eliminate: x\n x - a\n x - x"), "0");
    assert_eq!(resultant_of("eliminate: x, y\n 0\n x\n y"), "0");
    assert_eq!(resultant_of("eliminate: x\n modulus: 5\n x - a\n 5*x + 10"), "0");
    assert_eq!(resultant_of("eliminate: x\n (x - a)*(x + b)\n (x - a)*(x^2 + c)"), "0");
    assert_eq!(
        resultant_of("eliminate: x, y\n x + y + a\n x*y - b*x + 1\n (x + y + a)*(x + c) + x*y - b*x + 1"),
        "0"
    );
}

#[test]
fn sparse_results_of_huge_degree() {
    assert_eq!(
        resultant_of("eliminate: x\n x - a^1000000 - a\n x^2 + 1"),
        "a^2000000 + 2*a^1000001 + a^2 + 1"
    );
    let text = "eliminate: x\n x - a^65536*b - b^131072*c^3 - c^99999 - a*d^1048576\n x + a + b + c + d + 1";
    assert_eq!(resultant_of(text), "a^65536*b + a*d^1048576 + a + b^131072*c^3 + b + c^99999 + c + d + 1");
}

/// The first primes of the sparse interpolation must not hide a term.
#[test]
fn a_coefficient_that_is_a_multiple_of_the_working_primes() {
    let primes = (28..=43).flat_map(|order| {
        (1..1u64 << (48 - order))
            .rev()
            .map(move |k| (k << order) + 1)
            .find(|&p| parse_modulus(&p.to_string()).is_ok())
    });
    let multiple = primes.unique().fold(Integer::from(1), |product, p| product * Integer::from(p));
    let text = format!("eliminate: x\n x - {multiple}*a^900*b^800 - c^700\n x + a + b + c + 1");
    assert_eq!(resultant_of(&text), format!("{multiple}*a^900*b^800 + a + b + c^700 + c + 1"));
}

/// These are substituted into a generic resultant, whereas the evaluator eliminates at the point.
#[test]
fn long_coefficients_agree_with_the_evaluator() {
    let mut random = fastrand::Rng::with_seed(1);
    let shapes = [
        "eliminate: x\nx - F\nx - G",
        "eliminate: x\nx - F\nx^2 - a*x + 3",
        "eliminate: x\nx^4/(a + 1) - F\nx^2 - b",
        "eliminate: x\nF*x + F + 1\n2*x + 2",
        "eliminate: x, y\nx + 2*y - F\nx - a*y + G\nb*x + y + 5",
    ];
    for (shape, modulus) in itertools::iproduct!(shapes, ["", "modulus: 3", "modulus: 2^89-1"]) {
        let mut long = || {
            let term = |_| {
                let [i, j, k] = [(); 3].map(|()| random.u8(..9));
                format!("{}*a^{i}*b^{j}*c^{k}", random.i64(..))
            };
            format!("({})", (0..300).map(term).collect::<Vec<_>>().join(" + "))
        };
        let system = system(&format!("{modulus}\n{}", shape.replace('F', &long()).replace('G', &long())));
        let (expanded, evaluator) =
            (resultant(&system, &options()).unwrap(), Evaluator::new(&system, &options()).unwrap());
        for _ in 0..5 {
            let point =
                [3 * random.i64(0..1000), random.i64(-999..999), random.i64(-999..999)].map(Rational::from);
            assert_eq!(expanded.evaluate(&point).unwrap(), evaluator.exact(&point).unwrap(), "{shape}");
        }
    }
}
