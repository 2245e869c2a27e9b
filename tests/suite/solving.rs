//! `solve` on systems as people write them: against published counts, Singular, and trying every point.

use std::sync::Arc;

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;
use serde::Deserialize;

use crate::tools::*;

pub fn equations(text: &str) -> Equations {
    text.parse().unwrap_or_else(|error| panic!("{error} in {text}"))
}

pub fn header(unknowns: &[String], modulus: u64) -> String {
    let field = if modulus == 0 { String::new() } else { format!("modulus: {modulus}\n") };
    format!("eliminate: {}\n{field}", unknowns.join(", "))
}

#[test]
fn problems_have_their_numbers_of_roots() {
    for file in files("data/problems/solve", "txt") {
        let found = json(&["solve", file.to_str().unwrap()], "");
        let roots = found["solutions"].as_array().unwrap();
        let mut summary = format!("distinct {}", roots.len());
        if found["modulus"].is_null() {
            summary += &format!(", real {}", roots.iter().filter(|root| root["real"] == true).count());
        }
        if found["positive_dimensional"] == true {
            summary += ", and infinitely many more";
        }
        assert_eq!(
            Some(&summary[..]),
            read(file.with_extension("answer")).lines().next(),
            "{}",
            file.display()
        );
    }
}

pub fn katsura(n: i32) -> String {
    let x = |i: i32| if i.abs() < n { format!("x{}", i.abs()) } else { "0".into() };
    let quadric =
        |m: i32| format!("{} = x{m}", (1 - n..n).map(|i| format!("{}*{}", x(i), x(m - i))).join(" + "));
    format!("{} = 1\n{}", (1 - n..n).map(x).join(" + "), (0..n - 1).map(quadric).join("\n"))
}

pub fn cyclic(n: usize) -> String {
    let sum = |k: usize| (0..n).map(|i| (i..i + k).map(|j| format!("x{}", j % n)).join("*")).join(" + ");
    format!("{} = {n}\n{}", sum(n), (1..n).map(sum).join("\n"))
}

pub fn noon(n: usize) -> String {
    let others = |i: usize| (0..n).filter(|&j| j != i).map(|j| format!("x{j}^2")).join(" + ");
    (0..n).map(|i| format!("x{i}*({}) - 1.1*x{i} + 1", others(i))).join("\n")
}

/// Katsura's system has 2^(n−1) roots and Noonburg's 3^n − 2n. Björck and Fröberg counted 70 and 156
/// cyclic roots; those of order 4 form two curves.
#[test]
fn published_numbers_of_roots_on_every_kernel() {
    for (text, count) in
        [(katsura(8), 128), (noon(4), 73), (noon(5), 233), (cyclic(4), 0), (cyclic(5), 70), (cyclic(6), 156)]
    {
        let on_kernel = |kernel| solve(&equations(&text), 16, &with_kernel(kernel)).unwrap();
        let found = Kernel::available().into_iter().map(on_kernel).all_equal_value().unwrap();
        assert_eq!((found.roots.len(), found.positive_dimensional), (count, Some(count == 0)));

        for modulus in ["32003", "2^61 - 1", "2^127 - 1"] {
            let modular = equations(&format!("modulus: {modulus}\n{text}"));
            let on_kernel = |kernel| solve_modular(&modular, &with_kernel(kernel)).unwrap();
            assert_eq!(
                Kernel::available().into_iter().map(on_kernel).all_equal_value().unwrap().count,
                count as u64
            );
        }
    }
}

/// Whether a polynomial of at most this degree vanishes on a class: after substituting and clearing the
/// denominator, its resultant with the irreducible minimal polynomial is zero.
fn vanishes(polynomial: &str, degree: usize, found: &ExactSolutions, class: &RootClass) -> bool {
    let value = |token: String| match found.variables.iter().position(|name| *name == token) {
        Some(index) => format!("(({})/({}))", class.numerators[index], class.denominator),
        None => token,
    };
    let tokens = polynomial.chars().chunk_by(|c| c.is_alphanumeric());
    let substituted = tokens.into_iter().map(|(_, token)| value(token.collect())).join("");
    let (left, right) = substituted.split_once('=').unwrap_or((&substituted, "0"));
    let field = class.minimal.modulus().map_or(String::new(), |p| format!("modulus: {p}"));
    let cleared = format!("({})^{degree}*({left} - ({right}))", class.denominator);
    let text = format!("eliminate: {}\n{field}\n{}\n{cleared}", found.generator, class.minimal);
    resultant(&system(&text).dense(&Limits::default()).unwrap(), &options()).unwrap().is_zero()
}

#[test]
fn exact_roots_satisfy_their_equations() {
    for (text, degree, count) in
        [(katsura(6), 2, 32), (cyclic(5), 5, 70), (noon(3), 3, 21), ("x^7 - x - 1\ny^2 - x".into(), 7, 14)]
    {
        let found = solve_exact(&equations(&text), &options()).unwrap();
        assert_eq!(found.classes.iter().map(RootClass::degree).sum::<u64>(), count);
        for class in &found.classes {
            assert!(text.lines().all(|line| vanishes(line, degree, &found, class)), "{text}");
            assert!(!vanishes(&format!("{} - 17", found.variables[0]), 1, &found, class));
        }
    }
}

#[test]
fn exact_roots_for_general_values_of_parameters() {
    let eigenvectors = "c*x\nc*y + k^2*y + k*z\nc*z + k*y\nx^2 + y^2 + z^2 = 1";
    let circles = "x^2 + y^2 = a\n(x - b)^2 + (y - 1)^2 = 4";
    let repeated = "(x - a)^2*(x^2 - b)\ny*(a + b) = x";
    for (unknowns, text, count) in
        [("c, x, y, z", eigenvectors, 6), ("x, y", circles, 2), ("x, y", repeated, 3)]
    {
        for field in ["", "modulus: 101", "modulus: 2^61 - 1"] {
            let found =
                solve_exact(&equations(&format!("eliminate: {unknowns}\n{field}\n{text}")), &options());
            let found = found.unwrap();
            assert_eq!(found.classes.iter().map(RootClass::degree).sum::<u64>(), count, "{text}");
            for class in &found.classes {
                assert!(text.lines().all(|line| vanishes(line, 4, &found, class)), "{text}");
                assert!(!vanishes("x - 17", 1, &found, class));
            }
        }
    }
}

#[derive(Deserialize)]
struct Recorded {
    modulus: u64,
    unknowns: Vec<String>,
    equations: Vec<String>,
    dimension: i32,
    /// The number of points, their multiplicity, and the generators.
    primes: Vec<(u64, u64, Vec<String>)>,
}

#[test]
fn degenerate_systems_agree_with_singular() {
    for case in recorded::<Recorded>("roots") {
        let text = header(&case.unknowns, case.modulus) + &case.equations.join("\n");
        let found = solve_exact(&equations(&text), &options()).unwrap();
        assert_eq!(
            (found.classes.len(), found.positive_dimensional),
            (case.primes.len(), case.dimension > 0),
            "{text}"
        );
        for (degree, multiplicity, generators) in &case.primes {
            let is_it = |class: &RootClass| {
                (class.degree(), class.multiplicity) == (*degree, *multiplicity)
                    && generators.iter().all(|generator| vanishes(generator, *degree as usize, &found, class))
            };
            assert!(found.classes.iter().any(is_it), "{text}");
        }

        if case.modulus == 0 {
            let roots = solve(&equations(&text), 16, &options()).unwrap().roots;
            let expected = case
                .primes
                .iter()
                .flat_map(|&(degree, multiplicity, _)| (0..degree).map(move |_| multiplicity));
            assert_eq!(roots.iter().map(|root| root.multiplicity).counts(), expected.counts(), "{text}");
            let real = found.classes.iter().filter_map(|class| class.real_count).sum::<u64>();
            assert_eq!(roots.iter().filter(|root| root.is_real).count() as u64, real, "{text}");
        }
    }
}

/// Products of sums of terms, each a coefficient and exponents.
type Factored = Vec<Vec<(u64, Vec<u32>)>>;

fn factored(p: u64, n: usize, random: &mut fastrand::Rng) -> Factored {
    let term = |random: &mut fastrand::Rng| {
        (random.u64(1..p), (0..n).map(|_| [0, 0, 0, 1, 1, 2][random.usize(..6)]).collect())
    };
    (0..random.usize(1..=2)).map(|_| (0..random.usize(1..=4)).map(|_| term(random)).collect()).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn tiny_fields_agree_with_trying_every_point(p in prop::sample::select(vec![2u64, 3, 5, 7]), n in 1..=3usize, mut random in randomness()) {
        let mut polynomials = (0..random.usize(1..=n + 1)).map(|_| factored(p, n, &mut random)).collect_vec();
        if random.bool() {
            let shared = factored(p, n, &mut random).remove(0);
            for polynomial in polynomials.iter_mut().filter(|_| random.u8(..4) > 0) {
                polynomial.push(shared.clone());
            }
        }
        let excluded = (0..random.usize(..2)).map(|_| factored(p, n, &mut random)).collect_vec();

        let names = (0..n).map(|i| format!("x{i}")).collect_vec();
        let term = |(c, exponents): &(u64, Vec<u32>)| format!("{c}{}", names.iter().zip(exponents).map(|(x, e)| format!("*{x}^{e}")).join(""));
        let written = |f: &Factored| f.iter().map(|sum| format!("({})", sum.iter().map(term).join(" + "))).join("*");
        let text = header(&names, p) + &polynomials.iter().map(written).chain(excluded.iter().map(|f| written(f) + " != 0")).join("\n");
        let is_zero = |f: &Factored, point: &[u64]| {
            let value = |(c, exponents): &(u64, Vec<u32>)| c * point.iter().zip(exponents).map(|(x, &e)| x.pow(e)).product::<u64>();
            f.iter().any(|sum| sum.iter().map(value).sum::<u64>() % p == 0)
        };
        let is_root = |point: &Vec<u64>| polynomials.iter().all(|f| is_zero(f, point)) && !excluded.iter().any(|f| is_zero(f, point));
        let expected = (0..n).map(|_| 0..p).multi_cartesian_product().filter(is_root).collect_vec();

        let mut all = solve_modular_all(&equations(&text), &options()).unwrap();
        let points = all.roots.iter().map(|root| root.point.iter().map(|x| x.to_u64().unwrap()).collect_vec()).collect_vec();
        prop_assert_eq!(points, expected, "{}", text);
        all.roots.retain(|root| root.multiplicity.is_some());
        prop_assert_eq!(all, solve_modular(&equations(&text), &options()).unwrap());
    }
}

/// No element separates the 256 points, and x² = y² = 0 has no generator, whose square would vanish.
#[test]
fn the_field_of_two_elements() {
    let cube = (0..8).map(|i| format!("x{i}^2 = x{i}")).join("\n");
    let found = solve_modular(&equations(&format!("modulus: 2\n{cube}")), &options()).unwrap();
    assert_eq!((found.count, found.roots.iter().map(|root| &root.point).dedup().count()), (256, 256));
    assert_eq!(output(&["solve", "--modulus", "2"], "x^2\n y^2 + 1"), "x = 0, y = 1  (multiplicity 4)");
}

#[test]
fn surplus_missing_and_unequal() {
    for (text, expected) in [
        ("x^2 = 1\n y^2 = 1\n x*y = 1\n x != 1", "x = -1, y = -1  (real)"),
        ("x^2 = x\n x ≠ 0", "x = 1  (real)"),
        ("[x^3 = x, x <> -1, 1/x != 2]", "x = 1  (real)"),
        ("x*(x - 2)\n x*(y - 3)\n x !=\n 0", "x = 2, y = 3  (real)"),
        ("x^2 = 4\n (x - 2)/(y - 1) != 5\n y = x - 1", "x = -2, y = -3  (real)"),
    ] {
        let found = run(&["solve"], text);
        assert_eq!(found.out.trim_end(), expected, "{text}");
        assert!(
            found.err.lines().count() == 1 && found.err.ends_with(": 1 isolated root, 1 real\n"),
            "{text}"
        );
    }
    for (text, is_infinite) in
        [("x + y", true), ("x != 0", true), ("x = 1\n x != x", false), ("x = 1\n x = 2", false)]
    {
        let found = json(&["solve"], text);
        assert_eq!(
            (&found["solutions"], &found["positive_dimensional"]),
            (&serde_json::json!([]), &is_infinite.into())
        );
    }
    assert_eq!(
        output(&["eliminate", "--eliminate", "x"], "x*(x - a)\n x*(x - b) + x^2*(x - a)\n x != 0"),
        "a - b"
    );
    for (arguments, text, cause) in [
        (&["--eliminate", "x"][..], "x - a\n x - b\n a != b", "line 3, column 2: only `solve`"),
        (&["discriminant", "--eliminate", "x"], "x^2 - a\n a != 0", "only `solve`"),
        (&["solve"], "x != 1 != 2", "column 8"),
        (&["solve"], "x = 1 != 2", "one `=` or `!=`"),
        (&["solve", "--all"], "x", "needs a modulus"),
        (&["solve", "--real", "--modulus", "7"], "x", "--real"),
    ] {
        let refused = run(arguments, text);
        assert!(refused.status == 2 && refused.err.contains(cause), "{text}: {}", refused.err);
    }
}

#[test]
fn exact_and_modular_output() {
    let text = "(2*x - 1)^2*(x^2 - 2)\n y = x^3";
    assert_eq!(
        output(&["solve", "--exact"], text),
        "x = 1/2, y = 1/8  (multiplicity 2)\nx = t, y = 2*t  where t^2 - 2 = 0  (2 roots, 2 real)"
    );
    assert_eq!(
        json(&["solve", "--exact"], "t^2 = -3"),
        serde_json::json!({"variables": ["t"], "generator": "s", "positive_dimensional": false, "classes": [
            {"minimal": "s^2 + 3", "degree": 2, "denominator": "1", "numerators": ["s"], "multiplicity": 1, "real_count": 0}
        ]})
    );
    assert_eq!(output(&["solve", "--exact", "--real"], "(x^2 + 1)*(x - 3)"), "x = 3");
    assert_eq!(
        output(&["solve", "--exact", "--modulus", "3"], "x^3 + x"),
        "x = 0\nx = t  where t^2 + 1 = 0  (2 roots)"
    );
    assert_eq!(
        json(&["solve", "--all", "--modulus", "3"], "x*(x - 1)*(x^2 + 1)\n x*(y - 2)\n y != 0"),
        serde_json::json!({"variables": ["x", "y"], "modulus": "3", "count": 3, "positive_dimensional": true, "solutions": [
            {"point": ["0", "1"], "multiplicity": null},
            {"point": ["0", "2"], "multiplicity": null},
            {"point": ["1", "2"], "multiplicity": 1}
        ]})
    );
}

/// Doubles cannot hold or separate these roots, a coordinate is tiny but not zero, and one is a tie.
#[test]
fn roots_of_extreme_sizes() {
    for (text, digits, expected) in [
        ("x^2 = 1e800", "3", "x = -1e400  (real)\nx = 1e400  (real)"),
        ("x^2 = -1e-800", "3", "x = 0 - 1e-400*i  (complex)\nx = 0 + 1e-400*i  (complex)"),
        ("(x - 1)*(x - 1 - 1e-30)", "31", "x = 1  (real)\nx = 1.000000000000000000000000000001  (real)"),
        (
            "x^3 = x\n y = x + 1 + 1e-200*x*(x - 1)",
            "5",
            "x = -1, y = 2e-200  (real)\nx = 0, y = 1  (real)\nx = 1, y = 2  (real)",
        ),
        ("x^2 = 6.25", "1", "x = -2  (real)\nx = 3  (real)"),
        ("x = 9.999999999999123", "16", "x = 9.999999999999123  (real)"),
    ] {
        assert_eq!(output(&["solve", "--digits", digits], text), expected);
    }
    let wilkinson = (1..=60).map(|k| format!("(x - {k})")).join("*");
    assert_eq!(output(&["solve"], wilkinson), (1..=60).map(|k| format!("x = {k}  (real)")).join("\n"));
}

/// The digits are those of closed forms: 10^300 + ∛2, 1 ± √2·10^−1000, and 10^−20 ± 10^−320/√2 to first order.
#[test]
fn close_roots_are_told_apart() {
    let real_parts = |text: &str, digits: u32| {
        let roots = solve(&equations(text), digits, &options()).unwrap().roots;
        (
            roots.len(),
            roots.iter().filter(|root| root.is_real).map(|root| root.point[0][0].to_string()).collect_vec(),
        )
    };
    let zeros = |count: usize| "0".repeat(count);
    assert_eq!(real_parts("(x - 10^300)^3 - 2", 305), (3, vec![format!("1{}1.2599", zeros(299))]));
    let pair = vec![format!("0.{}85858", "9".repeat(999)), format!("1.{}1414", zeros(999))];
    assert_eq!(real_parts("(x - 1)^2 - 2/10^2000", 1004), (2, pair));
    let (count, real) = real_parts("x^30 - 2*(10^20*x - 1)^2", 305);
    assert_eq!((count, real.len(), &real[2]), (30, 4, &format!("1.{}7071e-20", zeros(300))));

    for (text, count, real) in [
        ("(x - 1)^2 + 2/10^2000", 2, 0),
        ("(x - 10^300)^30 - 2", 30, 2),
        ("((x - 1)^2 - 1/10^200)^2 - 3/10^1000", 4, 4),
        ("((x^2 + 1)^3 - 1/10^500)*x*(x - 10^400)", 8, 2),
        ("(x - 1)*((x - 1)^2 - 1/10^600)", 3, 3),
    ] {
        let (found, real_parts) = real_parts(text, 16);
        assert_eq!((found, real_parts.len()), (count, real), "{text}");
    }
}

#[test]
fn roots_where_a_radicand_is_zero() {
    for (text, expected, is_infinite) in [
        ("sqrt(4*x) + 2*sqrt(x) = 0", "x = 0  (real)\n", false),
        ("sqrt(9*x - 9) + 3*sqrt(x - 1) = 0\n y = x + 1", "x = 1, y = 2  (real)\n", false),
        ("sqrt(2*x) + sqrt(2)*sqrt(x) = 0", "x = 0  (real)\n", true),
        ("sqrt(4*x) = 2*sqrt(x)", "", true),
        ("sqrt(x^2) = x", "", true),
    ] {
        let found = run(&["solve"], text);
        assert_eq!(
            (found.out.as_str(), found.err.contains("positive-dimensional")),
            (expected, is_infinite),
            "{text}"
        );
    }
}

#[test]
fn a_note_says_what_was_solved_for() {
    for (arguments, text, note) in [
        (&[][..], "x^3 = 1\n y = x", "x, y: 3 isolated roots, 1 real"),
        (&["--real"], "x^3 = 1", "x: 1 isolated real root"),
        (&["--real"], "x^2 = -1", "x: there is no isolated real root"),
        (&["--exact", "--unknowns", "x"], "x^2 = a", "x: 2 isolated roots for general values of a"),
        (
            &["--exact", "--unknowns", "x"],
            "x = a\n x = b",
            "x: there is no isolated root for general values of a, b",
        ),
        (&["--modulus", "5"], "x^2 = 4", "x: 2 isolated roots in the field"),
    ] {
        assert_eq!(run(&[&["solve"], arguments].concat(), text).err, format!("note: solved for {note}\n"));
    }
    assert_eq!(run(&["solve", "--quiet"], "x = 1").err, "");
}

#[test]
fn limits_name_their_options() {
    for (arguments, text, option) in [
        (&["--max-matrix-size", "1e5", "--method", "algebraic"][..], katsura(8), "--max-matrix-size"),
        (&["--max-matrix-size", "1e5", "--modulus", "101"], katsura(8), "--max-matrix-size"),
        (&["--max-result-size", "1e5", "--method", "algebraic"], katsura(8), "--max-result-size"),
        (&["--max-result-size", "1e5", "--digits", "1000"], katsura(8), "--max-result-size"),
        (&["--max-cells", "3", "--method", "homotopy"], katsura(8), "--max-cells"),
        (&["--max-rank", "100", "--method", "homotopy"], katsura(8), "--max-rank"),
        (&[], "x^2000 - 2\n y^2000 - 3".into(), "--max-rank"),
        (&["--all", "--modulus", "2^61 - 1"], "x + y".into(), "--max-points"),
    ] {
        let refused = run(&[&["solve"], arguments].concat(), text);
        assert!(refused.status == 3 && refused.err.contains(option), "{option}: {}", refused.err);
    }
}

#[test]
fn a_cancelled_job_resumes_from_its_checkpoint() {
    let directory = tempfile::tempdir().unwrap();
    let system = equations(&katsura(8));
    let expected = solve(&system, 16, &options()).unwrap();

    let mut interrupted = options();
    let cancel = interrupted.cancel.insert(Arc::default()).clone();
    interrupted.checkpoint = Some(Arc::new(Checkpoint::open(directory.path()).unwrap()));
    interrupted.progress = Some(Arc::new(move |progress| {
        if progress.stage == "solving modulo primes" {
            cancel.store(true, std::sync::atomic::Ordering::Relaxed);
        }
    }));
    assert_eq!(solve_by(&system, Method::Algebraic, 16, &interrupted), Err(Error::Cancelled));

    let mut resumed = with_kernel(Kernel::Portable);
    let checkpoint = resumed.checkpoint.insert(Arc::new(Checkpoint::open(directory.path()).unwrap())).clone();
    assert_eq!(solve_by(&system, Method::Algebraic, 16, &resumed).unwrap(), expected);
    assert!(checkpoint.reused() > 0);
}
