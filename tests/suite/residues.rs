//! The integers modulo any number.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::questions::assert_refusals;
use crate::solving::equations;
use crate::tools::*;

const NAMES: [&str; 3] = ["x", "y", "z"];

/// The Mersenne primes 2^127 − 1 and 2^521 − 1 are far beyond the search for factors.
const HARD: &str = "ring: Z/(2^648 - 2^521 - 2^127 + 1)";

/// Each term is a coefficient and its exponents.
type Terms = Vec<(i64, Vec<u32>)>;

/// Coefficients that share factors with small moduli come up often.
fn random_terms(unknowns: usize, random: &mut Rng) -> Terms {
    let term = |random: &mut Rng| {
        let coefficient = random.i64(-4..5) * [1, 1, 1, 2, 3, 4, 9][random.usize(..7)];
        (coefficient, (0..unknowns).map(|_| [0, 0, 1, 2, 3][random.usize(..5)]).collect())
    };
    (0..random.usize(1..5)).map(|_| term(random)).collect()
}

fn written(terms: &Terms) -> String {
    let powers =
        |exponents: &[u32]| NAMES.iter().zip(exponents).map(|(name, own)| format!("*{name}^{own}")).join("");
    format!(
        "({})",
        terms.iter().map(|(coefficient, own)| format!("({coefficient}){}", powers(own))).join(" + ")
    )
}

fn value(terms: &Terms, point: &[i64], modulus: i64) -> i64 {
    let term = |(coefficient, exponents): &(i64, Vec<u32>)| {
        point.iter().zip(exponents).fold(*coefficient, |product, (x, &own)| product * x.pow(own) % modulus)
    };
    terms.iter().map(term).sum::<i64>().rem_euclid(modulus)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn roots_agree_with_trying_every_point(mut random in randomness()) {
        let unknowns = random.usize(1..4);
        let moduli: &[i64] = match unknowns {
            1 => &[2, 8, 12, 27, 64, 100, 257, 729, 1024, 2310, 263 * 263],
            2 => &[2, 4, 6, 8, 9, 16, 25, 27, 32, 34, 36, 289],
            _ => &[2, 4, 6, 8, 9, 12, 49],
        };
        let modulus = moduli[random.usize(..moduli.len())];
        let zeros = (0..random.usize(1..=unknowns + 1)).map(|_| random_terms(unknowns, &mut random)).collect_vec();
        let nonzero = (random.u8(..4) == 0).then(|| random_terms(unknowns, &mut random));
        let divides = random.u8(..4) == 0;

        let mut text = format!("ring: Z/{modulus}\nunknowns: {}\n{}", NAMES[..unknowns].join(", "), zeros.iter().map(written).join("\n"));
        text += if divides { " + 0/(x + 1)" } else { "" };
        text.extend(nonzero.iter().map(|own| format!("\n{} != 0", written(own))));
        let is_root = |point: &Vec<i64>| {
            zeros.iter().all(|own| value(own, point, modulus) == 0)
                && nonzero.iter().all(|own| value(own, point, modulus) != 0)
                && (!divides || (0..modulus).any(|inverse| inverse * (point[0] + 1) % modulus == 1))
        };
        let expected = (0..unknowns).map(|_| 0..modulus).multi_cartesian_product().filter(is_root).collect_vec();
        let found = solve_residues(&equations(&text), &options()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        let roots = found.roots.iter().map(|root| root.iter().map(|own| own.to_i64().unwrap()).collect_vec());
        prop_assert!(found.is_complete && roots.collect_vec() == expected, "{}", text);
    }

    #[test]
    fn resultants_and_discriminants_are_those_over_the_integers(mut random in randomness()) {
        let modulus = [2, 4, 6, 9, 1 << 32][random.usize(..5)];
        let [f, g] = [(); 2].map(|()| written(&random_terms(2, &mut random)));
        let at = [Rational::from(random.i64(-99..99))];
        let both = |text: &str| ["".into(), format!("ring: Z/{modulus}\n")].map(|ring: String| format!("{ring}eliminate: x\nparameters: y\n{text}"));
        let at_a_small_point = |value: Fraction| {
            let difference = value.evaluate(&at).unwrap();
            solve_residues(&equations(&format!("ring: Z/{modulus}\n v = {difference}")), &options()).unwrap().roots
        };

        let [whole, reduced] = both(&format!("{f}\n{g}")).map(|text| resultant(&system(&text), &options()).unwrap());
        prop_assert!(reduced.numerator().terms().all(|(own, _)| (0..modulus).contains(&own.to_i64().unwrap())));
        prop_assert_eq!(at_a_small_point(whole), at_a_small_point(reduced));
        if let [Ok(whole), Ok(reduced)] = both(&f).map(|text| discriminant(&equations(&text), &options())) {
            prop_assert_eq!(at_a_small_point(whole), at_a_small_point(reduced));
        }
    }
}

#[test]
fn large_powers_and_singular_roots() {
    let count = |text: &str| solve_residues(&equations(text), &options()).unwrap().roots.len();
    assert_eq!(count("ring: Z/2^1000\n x^2 = 17"), 4);
    assert_eq!(count("ring: Z/2^32\n x^2 = 0"), 1 << 16);
    assert_eq!(count("ring: Z/2^512\n x^2 = 3*2^300"), 0);
    assert_eq!(count("ring: Z/(2^61 - 1)^3\n x^3 = 8, y^2 = x^2"), 6);
    assert_eq!(count("ring: Z/10^50\n x^2 = x"), 4);
    assert_eq!(count("ring: Z/2^64\n x^65537 = 3"), 1);
    assert_eq!(count("ring: Z/2^200*3\n 3*x^2 + 2^200 = 0"), 0);
    assert_eq!(run(&["solve"], "ring: Z/2^512\n x^2 = 0").status, 3);
    assert!(run(&["solve"], "ring: Z/2^32\n x*y = 1").err.contains("2147483648"));
    for ring in ["Z/8", "ZZ/8", "Z/8Z", "ℤ/8ℤ", "Z/(2^3)", "Zmod(8)", "\\mathbb{Z}/8\\mathbb{Z}"] {
        assert_eq!(output(&["solve"], format!("ring: {ring}\n x/3 = 1/5")), "x = 7");
    }
    assert_eq!(output(&["solve", "--ring", "Z/4"], "modulus: 5\n 2*x = 2"), "x = 1\nx = 3");
}

#[test]
fn a_modulus_that_cannot_be_factored() {
    let found = |text: &str| solve_residues(&equations(&format!("{HARD}\n{text}")), &options()).unwrap();
    let message = Integer::from(3).pow(400);

    // Franklin and Reiter's related messages, in one unknown and in two.
    let related = found("m := 3^400\n x^3 = m^3 + 5*(2^648 - 2^521 - 2^127 + 1)\n (2*x + 1)^3 = (2*m + 1)^3");
    assert_eq!(
        (related.notes(), related.roots),
        (vec![Note::PerhapsIncomplete], vec![vec![message.clone()]])
    );
    let two = found("m := 3^400\n x^5 = m^5, y^5 = (m + 7)^5, y = x + 7");
    assert_eq!(two.roots, [[message.clone(), message + Integer::from(7)]]);
    assert_eq!(found("x^2 = 4").roots.len(), 2);
    assert_eq!(found("(x - 3^400)^2*(x^2 - 5)").roots.len(), 1);

    // A leading coefficient in Euclid's algorithm gives a factor away, and then all roots are found.
    let broken = found("x^2 = 1\n x^2 + (2^127 - 2)*x = 2^127 - 1");
    assert!(broken.is_complete && broken.factor.is_some() && broken.roots == [[Integer::from(1)]]);
    let written_out = "ring: Z/170141183460469231731687303715884105727*618970019642690137449562111\n x^2 = 1";
    assert_eq!(json(&["solve"], written_out)["count"], 4);
    assert_eq!(json(&["solve"], format!("{HARD}\n x^2 = 5"))["complete"], false);
}

#[test]
fn a_ring_is_no_field() {
    let text = "ring: Z/12\neliminate: x\nx^2 - a\nx - 5";
    assert_eq!(output(&[], text), "11*a + 1");
    assert_eq!(json(&[], text)["modulus"].to_string(), "12");
    assert_eq!(output(&["discriminant"], "ring: Z/8\neliminate: x\nx^2 + b*x + c"), "b^2 + 4*c");
    assert_eq!(Evaluator::new(&system(text), &options()).unwrap().exact(&[3.into()]).unwrap(), 10.into());
    for arguments in [&["eliminate"][..], &["--factor"], &["complex"], &["matrix"], &["solve", "--exact"]] {
        assert_refusals(arguments, &[(text, "", "needs a field")]);
    }
    assert_refusals(
        &["solve"],
        &[
            ("ring: Z/12\nx/4 = 1", "line 2", "the factor 4"),
            ("ring: Z/1\nx", "line 1, column 7", "above 1"),
            ("ring: Q\nx", "line 1, column 7", "such as `Z/12`"),
            ("ring: Z/12\nmodulus: 5\nx", "line 2", "keep one"),
            ("ring: Z/12\nx = sqrt(2)", "line 2", "no principal values"),
        ],
    );
}
