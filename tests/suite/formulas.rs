//! The formulas of the other papers: their examples, and random families against the Cayley formula.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

const ALL: [Formula; 8] = [
    Formula::Minors,
    Formula::Weyman,
    Formula::Macaulay,
    Formula::Poisson,
    Formula::Gcd,
    Formula::Recursive,
    Formula::SingleLifting,
    Formula::Residue,
];

fn example(name: &str) -> System {
    system(&read(format!("complexes/{name}.json")))
}

fn sizes(formula: Formula, system: &System) -> (usize, usize) {
    let matrix = formula.matrix(system, &options()).unwrap();
    (matrix.size(), matrix.minor().len())
}

/// Checks a generic example in full, and returns its number of terms.
fn check_example(formula: Formula, system: &System) -> usize {
    let value = formula.resultant(system, &options()).unwrap();
    assert_eq!(value, resultant(system, &options()).unwrap());
    value.numerator().term_count()
}

/// At large numbers, and at small ones where determinants vanish. Returns the refusal, if any.
pub fn check_numbers(formula: Formula, family: &Family, random: &mut Rng) -> Option<String> {
    for (size, modulus) in [(1000, None), (1, None), (2, Some(3.into())), (1 << 60, Some(PRIME.into()))] {
        let system =
            System::with_numbers(family.clone(), &random_numbers(family, size, random), modulus).unwrap();
        match formula.resultant(&system, &options()) {
            Ok(value) => {
                assert_eq!(value, resultant(&system, &options()).unwrap(), "{formula:?} on {system:?}")
            }
            Err(error) => return Some(error.to_string()),
        }
    }
    None
}

/// Multiples of one polytope, with some of their other lattice points.
fn unmixed_families() -> impl Strategy<Value = Family> {
    let shapes = (2..=3usize, randomness()).prop_map(|(n, mut random)| {
        let base = (0..n + random.usize(1..=3))
            .map(|_| (0..n).map(|_| random.i64(0..=4 - n as i64)).collect_vec())
            .unique()
            .collect_vec();
        let mut support = || {
            let (k, offset) = (random.usize(1..=2), random.i64(-1..=1));
            let sums = base
                .iter()
                .combinations_with_replacement(k)
                .filter(|points| points.iter().all_equal() || random.bool());
            let mut points = sums
                .map(|points| {
                    (0..n).map(|i| offset + points.iter().map(|point| point[i]).sum::<i64>()).collect_vec()
                })
                .unique()
                .collect_vec();
            random.shuffle(&mut points);
            points
        };
        Family::new((0..=n).map(|_| support()).collect()).unwrap()
    });
    shapes
        .prop_filter("full-dimensional and small", |family| (1..130).contains(&complex_of(family).ranks()[0]))
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn random_families_agree_or_are_refused_for_a_reason(family in families(), mut random in randomness()) {
        let complex = complex_of(&family);
        let is_essential = !complex.degrees().contains(&0);
        let has_segment = family.supports().iter().any(|support| {
            let p = support.points();
            family.dimension() == 2 && p.iter().all(|q| (q[0] - p[0][0]) * (p[p.len() - 1][1] - p[0][1]) == (q[1] - p[0][1]) * (p[p.len() - 1][0] - p[0][0]))
        });
        for formula in ALL {
            let Some(refusal) = check_numbers(formula, &family, &mut random) else { continue };
            let is_justified = match formula {
                Formula::Gcd | Formula::Recursive | Formula::Residue if !is_essential => refusal.contains("essential"),
                Formula::Weyman => refusal.contains("common normal fan"),
                Formula::SingleLifting => refusal.contains("generalised unmixed"),
                Formula::Residue if complex.multiplicity() > 1 => refusal.contains("sublattice"),
                Formula::Residue if family.dimension() == 3 => refusal.contains("codimension") || refusal.contains("partition matrix"),
                Formula::Residue => has_segment && refusal.contains("codimension"),
                _ => false,
            };
            prop_assert!(is_justified, "{formula:?}: {refusal}");
        }
    }

    /// Theorems 3.12 and 3.19, and the homogeneities of Theorem 3.16, against the expanded resultant.
    #[test]
    fn initial_forms(family in families().prop_filter("small", |family| complex_of(family).degrees().iter().sum::<u64>() <= 16), mut random in randomness()) {
        let generic = System::generic(family.clone());
        let expanded = resultant(&generic, &options()).unwrap();
        let (axis, is_linear) = (random.usize(..family.dimension()), random.u8(..4) == 0);
        let weights = for_each_point(&family, |point| if is_linear { point[axis] } else { random.i64(-1..=1) });
        let weight = |exponents: &Vec<u64>| exponents.iter().zip(weights.concat()).map(|(&e, w)| e as i64 * w).sum::<i64>();
        let least = expanded.numerator().terms().min_set_by_key(|(_, exponents)| weight(exponents));
        let lift = Lift::new(weights.iter().map(|row| row.iter().map(|&w| Some(w.into())).collect()).collect());
        let form = initial_form(&generic, &lift, &options()).unwrap();
        prop_assert_eq!(&form.order, &Rational::from(weight(&least[0].1)));
        prop_assert!(!is_linear || least.len() == expanded.numerator().term_count());
        let multiplied_out = resultant(&system(&format!("eliminate: x\n{}\nx + 1\nparameters: {}", form.initial_part, generic.parameters().join(","))), &options()).unwrap();
        prop_assert_eq!(multiplied_out.numerator().terms().collect_vec(), least);

        let mut names = generic.parameters().iter();
        let zeroed = system_with(&family, &for_each_point(&family, |_| names.next().filter(|_| random.u8(..5) > 0).map_or("0".into(), String::clone)), None);
        prop_assert_eq!(product_formula(&zeroed, &options()).unwrap(), factored_resultant(&zeroed, &options()).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn single_lifting_is_the_recursion(family in unmixed_families(), mut random in randomness()) {
        let system = System::generic(family.clone());
        prop_assert_eq!(Formula::SingleLifting.matrix(&system, &options()).unwrap(), Formula::Recursive.matrix(&system, &options()).unwrap());
        prop_assert_eq!(check_numbers(Formula::SingleLifting, &family, &mut random), None);
        prop_assert_eq!(check_numbers(Formula::Weyman, &family, &mut random), None);
        if complex_of(&family).multiplicity() == 1 {
            prop_assert_eq!(check_numbers(Formula::Residue, &family, &mut random), None);
        }
    }

    #[test]
    fn the_recursion_takes_an_extra_polytope(family in families().prop_filter("essential", |family| !complex_of(family).degrees().contains(&0)), mut random in randomness()) {
        let extra = (0..3).map(|_| (0..=family.dimension()).map(|_| format!("{}/2", random.i64(0..=2))).collect_vec()).collect_vec();
        let coefficients = for_each_point(&family, |_| random.i64(-9..=9));
        let system = system(&serde_json::json!({ "supports": supports_of(&family), "coefficients": coefficients, "extra": extra }).to_string());
        prop_assert_eq!(Formula::Recursive.resultant(&system, &options()).unwrap(), resultant(&system, &options()).unwrap());
    }
}

#[test]
fn macaulays_own_formula_and_a_lift_that_breaks_it() {
    assert_eq!(sizes(Formula::Macaulay, &example("macaulay-1-2-2")), (10, 2));
    for formula in ALL {
        assert_eq!(check_example(formula, &example("macaulay-1-2-2")), 234);
    }
    for command in [&["matrix"][..], &["--formula", "macaulay"]] {
        let run = run(&[command, &["complexes/dandrea-jeronimo-sombra-5-16.json"]].concat(), "");
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains("admissible"), "{}", run.err);
    }
}

#[test]
fn dandreas_examples() {
    for (name, size, minor, terms) in
        [("bilinear", 16, 10, 66), ("4-11", 23, 4, 20), ("4-12", 36, 17, 20), ("4-13", 13, 7, 6)]
    {
        let system = example(&format!("dandrea-{name}"));
        assert_eq!(
            (sizes(Formula::Recursive, &system), check_example(Formula::Recursive, &system)),
            ((size, minor), terms),
            "{name}"
        );
    }
    // The primary cell of the bilinear system, from the paper's table. That has the same
    // multiple of f_2 twice; its matrix shows that the one at (2, 3) is meant to be x²y².
    let matrix = Formula::Recursive.matrix(&example("dandrea-bilinear"), &options()).unwrap();
    let primary = matrix
        .rows()
        .iter()
        .filter(|row| row.point.iter().all(|&x| x <= 3))
        .map(|row| (row.polynomial, row.multiplier[0], row.multiplier[1]));
    assert_eq!(
        primary.collect_vec(),
        [(1, 1, 1), (2, 1, 1), (2, 1, 2), (0, 2, 1), (2, 2, 1), (2, 2, 2), (1, 2, 1), (0, 3, 2), (1, 2, 2)]
    );
    // In Example 4.11 the extraneous factor is the fourth power of a coefficient of f_2.
    let matrix = Formula::Recursive.matrix(&example("dandrea-4-11"), &options()).unwrap();
    assert_eq!(matrix.minor().iter().map(|&row| matrix.rows()[row].polynomial).collect_vec(), [2; 4]);
}

#[test]
fn the_pentagons_of_emiris_and_konaxis() {
    let system = example("emiris-konaxis-22");
    let matrix = Formula::SingleLifting.matrix(&system, &options()).unwrap();
    assert_eq!(matrix, Formula::Recursive.matrix(&system, &options()).unwrap());
    let types: BTreeMap<_, _> = matrix
        .rows()
        .iter()
        .map(|row| ((row.point[0], row.point[1]), row.mixed.then_some(row.polynomial)))
        .collect();
    for (points, expected) in [
        (&[(1, 7), (2, 7), (4, 7), (5, 6), (6, 5), (7, 4), (0, 6), (0, 7)][..], Some(2)),
        (&[(3, 7), (8, 3), (9, 2), (0, 4)], Some(1)),
        (&[(10, 1), (11, 0), (0, 5)], None),
    ] {
        assert_eq!(
            points.iter().map(|point| types[point]).collect_vec(),
            vec![expected; points.len()],
            "{points:?}"
        );
    }
    assert_eq!(check_numbers(Formula::SingleLifting, system.family(), &mut Rng::with_seed(1)), None);
}

#[test]
fn the_examples_of_cattani_and_dickenstein() {
    assert_eq!(check_example(Formula::Residue, &example("cattani-dickenstein-5-1")), 21);
    assert_eq!(check_example(Formula::Residue, &example("cattani-dickenstein-5-2")), 42);
    assert!(check_example(Formula::Residue, &example("cattani-dickenstein-5-4")) > 42);
    let slanted = system("{{{0,0},{1,1}}, {{0,0},{1,0},{1,-1},{2,0},{1,1}}, {{0,1},{1,0}}}");
    assert_eq!(check_numbers(Formula::Residue, slanted.family(), &mut Rng::with_seed(1)), None);
}

/// f_1 = (x − 2)(x − 3) + y − 5 and f_2 = y − 5 have the roots (2, 5) and (3, 5).
#[test]
fn the_toric_residue_is_the_sum_over_the_roots() {
    let family = system("{{{0,0},{1,0},{0,1},{1,1}}, {{0,0},{1,0},{2,0},{0,1}}, {{0,0},{0,1},{1,0}}}")
        .family()
        .clone();
    let residue = ToricResidue::new(&family, &options()).unwrap();
    let values = residue.at(&[7, 1, -2, 3, 1, -5, 1, 1, -5, 1, 0].map(Rational::from)).unwrap();
    assert!(values.len() > 1);
    for (monomial, value) in residue.monomials().iter().zip(values) {
        let at_root = |x: i64| {
            Rational::new(
                (x.pow(monomial[0] as u32) * 5i64.pow(monomial[1] as u32)).into(),
                ((7 + x - 10 + 15 * x) * x * (2 * x - 5) * 5).into(),
            )
            .unwrap()
        };
        assert_eq!(value, at_root(2) + at_root(3));
    }
    assert!(residue.at(&[-2, 1, 0, 0, 1, -5, 1, 1, -5, 1, 0].map(Rational::from)).is_err());
}

#[test]
fn parameters_at_which_a_minor_vanishes_identically() {
    let text = "eliminate: x, y\n y + a*x + 1\n x*y + b*y^2 - 1\n x*y + x - a*y + 2";
    for formula in
        ["macaulay", "poisson", "gcd", "recursive", "single-lifting", "residue", "minors", "weyman"]
    {
        assert_eq!(output(&["--dense", "--formula", formula], text), output(&["--dense"], text));
    }
}

#[test]
fn matrices_in_each_format() {
    let input = "eliminate: x\n 2*x + 3\n 5*x^2 - 7";
    let matrix = json(&["matrix"], input);
    assert_eq!(
        (&matrix["size"], &matrix["minor"], &matrix["entries"][0]),
        (&3.into(), &serde_json::json!([]), &serde_json::json!([0, 2, 3]))
    );
    assert!(
        output(&["matrix", "--format", "matrix-market"], input)
            .ends_with("3 3 6\n1 3 5\n1 1 -7\n2 2 2\n2 1 3\n3 3 2\n3 2 3")
    );
    assert!(output(&["matrix"], input).ends_with("x^(2) f_0   .   3   2"));
    assert_eq!(run(&["matrix", "--formula", "poisson"], input).status, 2);
    assert_eq!(run(&["--format", "matrix-market"], input).status, 2);
    assert_eq!(
        output(&["product", "complexes/zero-coefficients.json"], ""),
        "a0*b2*(a0*b2^2 - a1*b1*b2 + a2*b1^2)"
    );
    assert!(output(&["initial", "--weights", "1/2,0;0,0"], input).starts_with("order: 0\ninitial part: 45"));
}

/// The table of sizes in docs/formulas.md, cell by cell.
#[test]
fn the_table_of_sizes_is_true() {
    let page = read("docs/formulas.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| File |")).skip(2);
    let rows = table.take_while(|line| line.starts_with('|')).collect_vec();
    assert!(rows.len() >= 10);
    for row in rows {
        let cells = row.split('|').map(|cell| cell.trim().trim_matches('`')).collect_vec();
        let file = format!("complexes/{}.json", cells[1]);
        let size = |formula: &str| {
            let run = run(&["matrix", &file, "--formula", formula, "--format", "json"], "");
            if run.status == 2 {
                return "refused".into();
            }
            let matrix: serde_json::Value = serde_json::from_str(&run.out).unwrap();
            format!("{}, {}", matrix["size"], matrix["minor"].as_array().unwrap().len())
        };
        let weyman = run(&["--ranks", &file, "--formula", "weyman"], "");
        let found = [
            output(&["--ranks", &file], ""),
            size("macaulay"),
            size("recursive"),
            size("single-lifting"),
            if weyman.status == 2 { "refused".into() } else { weyman.out.trim().into() },
        ];
        assert_eq!(found, cells[2..7], "{file}");
    }
}
