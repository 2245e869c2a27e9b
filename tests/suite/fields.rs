//! Algebraic numbers, finite fields, long primes and forms: against arithmetic of the tests' own.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

fn with_unknowns(arguments: &[&str], unknowns: &str, input: &str) -> String {
    output(&[arguments, &["--unknowns", unknowns]].concat(), input)
}

#[test]
fn results_with_algebraic_numbers() {
    for (arguments, input, expected) in [
        (&[][..], "x^2 + 1\nx - I*a", "-a^2 + 1"),
        (&[], "x - ii\nx^2 - a*x", "-a + ii"),
        (&[], "x - sqrt(2)*sqrt(3)\nx - sqrt(6)*a", "-a*sqrt(2)*sqrt(3) + sqrt(2)*sqrt(3)"),
        (&[], "x - 1/(1 + sqrt(2))\nx - 4^(1/4)", "-1"),
        (&[], "x - sqrt(-4)\nx^2 + 5", "1"),
        (&[], "parameters: I\nx - I\nx^2 + 1", "I^2 + 1"),
        (&[], "extension: g^3 - g - 1\nx - g\nx^4 - a", "-a + g^2 + g"),
        (&["--modulus", "2^8"], "x - g\nx^8 + 1", "g^4 + g^3 + g^2"),
        (&["--factor"], "x^2 + 1\nx - a - I", "a*(2*I + a)"),
        (&["--factor"], "x^4 + 1\nx - a + sqrt(2) - sqrt(2)", "(a^2 + a*sqrt(2) + 1)*(a^2 - a*sqrt(2) + 1)"),
        (&["discriminant"], "x^2 + 2^(1/3)*x + a", "2^(2/3) - 4*a"),
        (&["eliminate"], "(x - sqrt(2))*(x - 1)\nx - a\nx^2 - 2", "a - sqrt(2)"),
        (&["eliminate", "--modulus", "4"], "(x - g)*(x - 1)\nx - a\nx^2 + x + 1", "a + g"),
        (&["eliminate", "--modulus", "9"], "(x - g)*(x - 1)\nx - a\nx^4 + 1", "a + 2*g"),
        (&["eliminate", "--modulus", "4"], "a*x - g", "0"),
        (&["implicitize"], "u = x + I\nv = x^2", "-2*I*u + u^2 - v - 1"),
        (&["solve", "--exact"], "(x - 1)*(x - I)", "x = I\nx = 1"),
        (&["solve", "--exact", "--real"], "(x - 1)*(x - I)", "x = 1"),
        (&["solve", "--exact"], "x^2 = sqrt(2)", "x = t  where t^2 - sqrt(2) = 0  (2 roots, 2 real)"),
        (&["solve", "--exact"], "x^2 = -sqrt(2)", "x = t  where t^2 + sqrt(2) = 0  (2 roots, 0 real)"),
        (&["solve", "--exact"], "sqrt(3)*x = a", "x = 1/3*a*sqrt(3)"),
        (&["solve", "--exact", "--modulus", "4"], "g*x = 1", "x = g + 1"),
        (&["solve", "--digits", "3"], "x^2 = 2*I", "x = -1 - 1*i  (complex)\nx = 1 + 1*i  (complex)"),
        (
            &["solve", "--digits", "3", "--real", "--extension", "g^2 - 2"],
            "x^2 = g",
            "x = -1.19, g = 1.41  (real)\nx = 1.19, g = 1.41  (real)",
        ),
    ] {
        assert_eq!(with_unknowns(arguments, "x", input), expected, "{arguments:?} {input}");
    }
}

#[test]
fn a_result_with_algebraic_numbers_reads_back_in() {
    let printed = with_unknowns(&[], "x", "x - 2^(1/3)*a - I\nx^2 - sqrt(3)*b");
    assert_eq!(with_unknowns(&[], "x", &format!("{printed}\nx + 1")), printed);
}

#[test]
fn faulty_fields_are_refused() {
    for (input, cause) in [
        ("extension: g^2 - 1\nx - g", "not irreducible"),
        ("modulus: 2\nextension: g^2 + 1\nx - g", "not irreducible"),
        ("extension: g^2 - h\nx - g", "one name"),
        ("modulus: 8\nextension: g^2 + g + 1\nx - g", "degree 3"),
        ("modulus: 12\nx - 1", "not a prime"),
        ("extension: g^2 - 2\nx - sqrt(8)", "might depend"),
        ("extension: g^2 - 2\nx - 1/(g^2 - 2)", "division by zero"),
        ("x - 1/(I^2 + 1)", "division by zero"),
    ] {
        let run = run(&["solve"], input);
        assert!(run.status == 2 && run.err.contains(cause), "{input}: {}", run.err);
    }
}

#[test]
fn files_of_other_solvers_with_such_numbers() {
    assert_eq!(output(&["solve"], "2\nx + i*y;\nx - y - 1;"), "x = 0.5 + 0.5*i, y = -0.5 + 0.5*i  (complex)");
    assert_eq!(output(&[], "x,y\n2^8\nx + t*y\nx^2 + y + 1"), "t^2*y^2 + y + 1");
    assert_eq!(output(&[], "x\n2^2: t^2 + t + 1\nx + t\nx^2 + y"), "t + y + 1");
}

#[test]
fn forms_give_the_classical_results() {
    assert_eq!(with_unknowns(&[], "x,y", "a*x + b*y\nc*x^2 + d*y^2"), "a^2*d + b^2*c");
    assert_eq!(with_unknowns(&[], "x,y,z", "a*x^2\nb*y^3\nc*z"), "a^3*b^2*c^6");
    assert_eq!(
        with_unknowns(&["discriminant", "--homogeneous"], "x,y", "a*x^2 + b*x*y + c*y^2"),
        "-4*a*c + b^2"
    );
    assert_eq!(with_unknowns(&["eliminate", "--homogeneous"], "x,y", "a*x + y\nb*x*y + y^2\ny^3"), "a");
    let mixed = run(&["--homogeneous", "--unknowns", "x,y"], "x + y\nx^2 + y");
    assert!(mixed.status == 2 && mixed.err.contains("line 2") && mixed.err.contains("not homogeneous"));
}

/// GF(16) by g^4 + g + 1, with the coefficient of g^i in bit i.
fn times(a: u8, b: u8) -> u8 {
    let double = |x: u8| if x & 8 == 0 { x << 1 } else { (x << 1) ^ 0b10011 };
    (0..4).rev().fold(0, |sum, bit| double(sum) ^ if b >> bit & 1 == 1 { a } else { 0 })
}

fn spelled(element: u8) -> String {
    format!("(0{})", (0..4).filter(|bit| element >> bit & 1 == 1).map(|bit| format!(" + g^{bit}")).join(""))
}

/// Every monomial in x, y, z up to a degree, each with a coefficient.
type Dense = Vec<(u8, [usize; 3])>;

fn dense(degree: usize, variables: usize, random: &mut fastrand::Rng) -> Dense {
    let exponents = itertools::iproduct!(0..=degree, 0..=degree, 0..=degree).map(<[usize; 3]>::from);
    let kept =
        exponents.filter(|e| e.iter().sum::<usize>() <= degree && e[variables..].iter().all(|&e| e == 0));
    kept.map(|exponents| (random.u8(1..16), exponents)).collect()
}

fn text(polynomials: &[Dense]) -> String {
    let term = |&(c, [i, j, k]): &(u8, [usize; 3])| format!("{}*x^{i}*y^{j}*z^{k}", spelled(c));
    polynomials.iter().map(|polynomial| polynomial.iter().map(term).join(" + ")).join("\n")
}

fn vanishes(polynomial: &Dense, point: [u8; 3]) -> bool {
    let term = |&(c, exponents): &(u8, [usize; 3])| {
        point.iter().zip(exponents).flat_map(|(&x, e)| std::iter::repeat_n(x, e)).fold(c, times)
    };
    polynomial.iter().map(term).fold(0, |sum, term| sum ^ term) == 0
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn roots_over_sixteen_elements_against_trying_every_point(mut random in randomness()) {
        let polynomials = [dense(2, 3, &mut random), dense(2, 3, &mut random)];
        let equations = format!("modulus: 16\n{}", text(&polynomials)).parse().unwrap();
        let found = solve_modular_all(&equations, &options()).unwrap();
        let found = found.roots.iter().map(|root| root.point.iter().map(|x| x.to_u64().unwrap() as u8).collect_vec());
        let all = itertools::iproduct!(0..16, 0..16, 0..16).map(<[u8; 3]>::from);
        let expected = all.filter(|&point| polynomials.iter().all(|f| vanishes(f, point)));
        prop_assert_eq!(found.collect_vec(), expected.map(Vec::from).collect_vec());
    }

    /// With g as a plain parameter, the resultant takes another route. Its resultant with x − g reduces it.
    #[test]
    fn resultants_over_sixteen_elements(variables in 2..=3usize, mut random in randomness()) {
        let polynomials = text(&[2, 2, 1].map(|degree| dense(degree, variables, &mut random)));
        let unreduced = resultant_of(&format!("eliminate: x, y\nmodulus: 2\n{polynomials}"));
        let expected = resultant_of(&format!("eliminate: x\nmodulus: 16\nparameters: z\n{unreduced}\nx + 1"));
        let polynomials = if variables == 2 { polynomials.replace("*z^0", "") } else { polynomials };
        for kernel in Kernel::available() {
            let system = system(&format!("eliminate: x, y\nmodulus: 16\n{polynomials}"));
            prop_assert_eq!(&resultant(&system, &with_kernel(kernel)).unwrap().to_string(), &expected);
        }
    }
}

/// The resultant over the integers is reduced by reading it in again.
#[test]
fn long_primes_give_the_residues_of_the_integer_result() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut polynomial = |degree: usize, variables: usize| {
        let terms = dense(degree, variables, &mut random);
        terms.iter().map(|(_, [i, j, k])| format!("{}*x^{i}*y^{j}*z^{k}", random.u64(..))).join(" + ")
    };
    for (degree, variables) in [(2, 3), (5, 3), (6, 2)] {
        let input = format!("eliminate: x, y\n{}", (0..3).map(|_| polynomial(degree, variables)).join("\n"));
        let whole = output(&[], &input);
        for prime in ["2^61 - 1", "2^64 - 2^32 + 1", "2^64 - 59", "2^127 - 1", "2^255 - 19", "2^521 - 1"] {
            let expected = with_unknowns(&["--modulus", prime], "x", &format!("{whole}\nx + 1"));
            assert_eq!(output(&["--modulus", prime], &input), expected, "{prime}");
        }
    }
}

/// The number is a product of primes that the default seed alone would choose.
#[test]
fn a_multiple_of_fixed_primes_is_not_taken_for_zero() {
    let found = resultant_of("eliminate: x\nx - a - 1\nx - a - 1 - 35841983213922831411439776203*(a^2 + 2)");
    assert_eq!(found, "-35841983213922831411439776203*a^2 - 71683966427845662822879552406");
}

/// By the binomial theorem.
#[test]
fn a_high_power_modulo_a_prime() {
    let found = resultant_of("eliminate: x\nmodulus: 536870923\n(a + 1)*(x - 1)\nx^20000 - 2");
    assert!(found.starts_with("536870922*a^20000 + 536850923*a^19999 + 336880923*a^19998"));
    assert_eq!(terms(&found).len(), 20_001);
}

/// The roots are planted: x is one of some elements, and y follows from it. The quadratic factor has no root in GF(2^9),
/// GF(3^9) or GF(5^9), since their degrees are odd.
#[test]
fn roots_in_a_large_extension_are_found_in_its_own_arithmetic() {
    let mut random = fastrand::Rng::with_seed(1);
    for (prime, quadratic) in [(2, "x^2 + x + 1"), (3, "x^2 + 1"), (5, "x^2 + 2")] {
        for _ in 0..30 {
            let element = |_| {
                (0..9).map(|power| format!("{}*g^{power}", random.u32(..prime) * random.u32(..2))).join(" + ")
            };
            let elements = (0..4).map(element).collect_vec();
            let header = format!("modulus: {prime}^9\n");
            let product = elements.iter().chain(&elements[..1]).map(|own| format!("(x - ({own}))")).join("*");
            let text = format!("{header}{product}*({quadratic}) + y - g*x^2\n y = g*x^2");
            let found = solve_modular(&text.parse().unwrap(), &options()).unwrap();

            let mut expected = std::collections::BTreeMap::new();
            for own in elements.iter().chain(&elements[..1]) {
                let point = output(&["solve"], format!("{header}x = {own}\n y = g*({own})^2"));
                *expected.entry(point).or_insert(0) += 1;
            }
            let line = |root: &ModularRoot| {
                format!("x = {}, y = {}", found.element(&root.point[0]), found.element(&root.point[1]))
            };
            let lines = found.roots.iter().map(|root| (line(root), root.multiplicity.unwrap()));
            assert_eq!(lines.collect::<std::collections::BTreeMap<_, _>>(), expected, "{text}");
            assert_eq!(found.count, expected.len() as u64 + 2);
        }
    }
}
