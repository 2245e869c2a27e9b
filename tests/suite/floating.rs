//! Roots and values in floating point, against the exact ones.

use approx::assert_relative_eq;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

fn solver_for(text: &str, options: &Options) -> TemplateSolver {
    TemplateSolver::new(&text.parse().unwrap(), options).unwrap()
}

/// The certified roots, with these values written in place of the parameters.
fn exact_roots(text: &str, names: &[String], values: &[f64]) -> Vec<Vec<Complex64>> {
    let mut substituted = text.lines().filter(|line| !line.starts_with('#')).join("\n");
    for (name, value) in names.iter().zip(values) {
        substituted = substituted.replace(name, &format!("({value})"));
    }
    let found = solve(&substituted.parse().unwrap(), 16, &options()).unwrap();
    let complex = |[re, im]: &[Decimal; 2]| Complex64::new(re.to_f64(), im.to_f64());
    found.roots.iter().map(|root| root.point.iter().map(complex).collect()).collect()
}

fn is_near(found: &[Complex64], expected: &[Complex64]) -> bool {
    let size: f64 = expected.iter().map(|x| x.norm()).sum();
    found.iter().zip(expected).all(|(a, b)| (a - b).norm() <= 1e-7 * (1.0 + size))
}

#[test]
fn templates_find_the_certified_roots() {
    let overdetermined = "eliminate: x, y\n x^2 = p1\n x*y = p2\n p1*y^2 = p2^2";
    let with_excluded_roots = "eliminate: x, y\n x*(x^2 + y^2 - p1)\n y = p2/(x + 1)\n x != 0";
    let three_points = read("data/problems/floating/three-points.txt");
    let five_points = read("data/problems/floating/five-points.txt");
    let mut random = fastrand::Rng::with_seed(1);
    for (text, count) in
        [(overdetermined, 2), (with_excluded_roots, 4), (&three_points, 8), (&five_points, 10)]
    {
        for kernel in Kernel::available() {
            let solver = solver_for(text, &with_kernel(kernel));
            assert_eq!(solver.root_count(), count);
            let mut row = || {
                solver.parameters().iter().map(|_| f64::from(random.i32(-999..1000)) / 512.0).collect_vec()
            };
            let rows = (0..5).map(|_| row()).collect_vec();
            for (row, found) in rows.iter().zip(solver.solve(&rows).unwrap()) {
                assert!(found.is_complete && found.roots.len() == count, "{text} at {row:?}");
                for expected in exact_roots(text, solver.parameters(), row) {
                    let root = found.roots.iter().find(|root| is_near(&root.point, &expected)).unwrap();
                    assert_eq!(root.is_real(), expected.iter().all(|x| x.im == 0.0));
                    assert!(root.residual < 1e-10);
                }
            }
        }
    }
}

#[test]
fn special_rows_are_marked() {
    let solver = solver_for("eliminate: x, y\n x^2 + y^2 = 25\n (x - a)^2 + y^2 = b", &options());
    // Apart, then the same circle, concentric, touching, and without values.
    let rows = [[6.0, 25.0], [0.0, 25.0], [0.0, 9.0], [8.0, 9.0], [f64::NAN, 1.0], [f64::INFINITY, 1.0]];
    let found = solver.solve(&rows).unwrap();
    assert_eq!(found.iter().positions(|row| row.is_complete).collect_vec(), [0]);
    assert!(solver.solve(&[[1.0]]).unwrap_err().to_string().starts_with("row 1: expected 2 values"));
}

#[test]
fn a_row_with_an_excluded_or_a_multiple_root_is_not_ok() {
    for (text, special) in [
        ("x^3 + x\n x != a", 0.0),
        ("(x^3 + 1)/(x - a)", -1.0),
        ("2*x^2 + a*x + 1\n x != 1", -3.0),
        ("x^2 = a + 1\n a != 0", 0.0),
        ("x^2 = 1/(10*a - 3) + 1/(3 - 10*a) + a", 0.3),
        ("a^2*x*(1 - x)", 0.0),
        ("(x - 1)^5 = a", 0.0),
        ("(x - 3)^3*(x - 1) = a*x", 0.0),
        ("x^3 + a*x^2 + a*x", 0.0),
    ] {
        let found =
            solver_for(&format!("eliminate: x\n{text}"), &options()).solve(&[[special], [0.7]]).unwrap();
        assert!(!found[0].is_complete && found[1].is_complete, "{text}");
    }
    let tiny = solver_for("eliminate: x, y, z\n x*(x - y)\n y^2 = 2 + x + z\n z*y = a", &options())
        .solve(&[[1e-4]])
        .unwrap();
    assert!(
        tiny[0].is_complete
            && tiny[0].roots.iter().filter(|root| root.point[0] == Complex64::ZERO).count() == 3
    );
}

#[test]
fn the_command_solves_each_row_of_a_table() {
    let arguments = ["solve", "data/problems/floating/arm.txt", "--at", "-", "--float"];
    let found = json(&arguments, "y,x\n1,2\n0,0\n");
    assert_eq!(found["variables"], serde_json::json!(["a", "b"]));
    assert_eq!([&found["rows"][0]["ok"], &found["rows"][1]["ok"]], [true, false]);
    let roots = found["rows"][0]["solutions"].as_array().unwrap();
    assert_eq!(roots.len(), 2);
    for root in roots {
        let [a, b] = [0, 1].map(|joint| root["point"][joint][0].as_f64().unwrap());
        assert_relative_eq!(2.0 * a.cos() + (a + b).cos(), 2.0, epsilon = 1e-12);
        assert_relative_eq!(2.0 * a.sin() + (a + b).sin(), 1.0, epsilon = 1e-12);
    }

    let table = run(&[&arguments[..], &["--real"]].concat(), "x,y\n4,1\n0,0\n");
    assert_eq!(table.out, "row,status,a,b,residual\n1,ok,,,\n2,failed,,,\n");
    assert!(table.err.contains("1 of 2 rows are marked as failed"));
}

#[test]
fn families_without_simple_isolated_roots_are_refused() {
    for text in [
        "eliminate: x, y\n x + y = a",
        "eliminate: x\n (x - a)^2",
        "eliminate: x\n x^5 + x^3 + a*x^2",
        "eliminate: x\n x = a\n x = a + 1",
        "eliminate: x\n modulus: 7\n x = a",
    ] {
        assert!(TemplateSolver::new(&text.parse().unwrap(), &options()).is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Small integers make the pivots of some lanes vanish.
    #[test]
    fn real_lanes_are_close_to_exact_values(family in families(), mut random in randomness()) {
        let system = System::generic(family.clone());
        let mut point = |size: i32| for_each_point(&family, |_| f64::from(random.i32(-size..=size)) / f64::from(size)).concat();
        let points = (0..70).map(|k| point([1, 1024][k % 2])).collect_vec();
        for kernel in Kernel::available() {
            let evaluator = Evaluator::new(&system, &with_kernel(kernel)).unwrap();
            for (point, found) in points.iter().zip(evaluator.reals(&points).unwrap()) {
                let fractions = point.iter().map(|x| x.to_string().parse().unwrap()).collect_vec();
                let expected = evaluator.exact(&fractions).unwrap().to_f64();
                assert_relative_eq!(found.value(), expected, epsilon = 1e-9, max_relative = 1e-8);
            }
        }
    }
}

/// A general platform has 40 poses (Raghavan), each with two quaternions, and a general arm has 16 (Primrose).
#[test]
fn robots_have_no_small_template_and_are_solved_by_paths() {
    let mut random = fastrand::Rng::with_seed(1);
    for (file, count) in [("platform", 80), ("six-joints", 16)] {
        let text = read(format!("data/problems/floating/{file}.txt"));
        for kernel in Kernel::available() {
            let solver = solver_for(&text, &with_kernel(kernel));
            assert_eq!((solver.root_count(), solver.template_size()), (count, (0, 0)));
            let mut row =
                || solver.parameters().iter().map(|_| f64::from(random.i32(256..1280)) / 512.0).collect_vec();
            let rows = (0..10).map(|_| row()).collect_vec();
            let found = solver.solve(&rows).unwrap();
            assert!(found.iter().all(|row| row.is_complete && row.roots.len() == count));
            for expected in exact_roots(&text, solver.parameters(), &rows[0]) {
                let root = found[0].roots.iter().find(|root| is_near(&root.point, &expected)).unwrap();
                assert_eq!(root.is_real(), expected.iter().all(|x| x.im == 0.0));
            }
        }
    }
}

/// Further unknowns make the template large, so that small families take the paths too.
#[test]
fn paths_agree_with_templates_and_mark_special_rows() {
    let padding = (0..16).map(|i| format!("w{i}")).collect_vec();
    let chain = padding.iter().map(|name| format!("{name} = x + 1")).join("\n");
    for (family, special) in [
        ("x^2 + y^2 = 25\n (x - a)^2 + y^2 = b\n z^3 = z*x", [10.0, 25.0]),
        ("x^2 = a\n x*y = b\n a*y^2 = b^2\n z^4 = x + 3", [0.0, 1.0]),
        ("x*(x^2 + y^2 - a)\n y = b/(x + 1)\n x != 0\n z^2 = y", [1.0, 1.0]),
        ("x^2*cos(a) + y*sin(a) = b\n y^2 = x + 2\n z^2*sin(a) = 1", [0.0, 0.0]),
    ] {
        let by_template = solver_for(&format!("eliminate: x, y, z\n{family}"), &options());
        let by_paths =
            solver_for(&format!("eliminate: x, y, z, {}\n{family}\n{chain}", padding.join(", ")), &options());
        assert!(by_paths.template_size() == (0, 0) && by_template.template_size() != (0, 0), "{family}");
        let rows = [[0.7, 1.9], [-3.0, 0.4], [250.0, 31.0], special, [f64::NAN, 1.0]];
        let found = by_paths.solve(&rows).unwrap();
        assert_eq!(
            found.iter().map(|row| row.is_complete).collect_vec(),
            [true, true, true, false, false],
            "{family}"
        );
        for (found, expected) in found.iter().zip(by_template.solve(&rows[..2]).unwrap()) {
            for root in expected.roots {
                assert!(
                    found
                        .roots
                        .iter()
                        .any(|own| is_near(&own.point, &root.point) && own.is_real() == root.is_real())
                );
            }
        }
    }
}
