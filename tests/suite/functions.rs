//! Radicals, sines and cosines: against the processor's own functions, and known curves.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

fn real_roots(text: &str) -> Vec<Vec<f64>> {
    let found = solve(&text.parse().unwrap(), 16, &options()).unwrap();
    let real = found.roots.iter().filter(|root| root.is_real);
    real.map(|root| root.point.iter().map(|[real, _]| real.to_f64()).collect()).collect()
}

#[test]
fn solve_takes_principal_values() {
    for (input, expected) in [
        ("sqrt(x) = x - 2", "x = 4  (real)"),
        ("sqrt(x) = 2 - x", "x = 1  (real)"),
        ("sqrt(x) = I", "x = -1  (real)"),
        ("x^(2/3) = 4", "x = 8  (real)"),
        ("sqrt(1 + sqrt(x)) = 2", "x = 9  (real)"),
        ("cos(t) = -1", "t = 3.1416  (real, multiplicity 2)"),
        ("tan(t) = 1", "t = -2.3562  (real)\nt = 0.7854  (real)"),
        ("cos(t) = 2", "t = 0 - 1.317*i  (complex)\nt = 0 + 1.317*i  (complex)"),
    ] {
        assert_eq!(output(&["solve", "--digits", "5"], input), expected, "{input}");
    }
    for input in ["sqrt(x) = -1", "sqrt(x) = -I", "x^(1/3) = -2"] {
        assert_eq!(run(&["solve"], input).out.trim(), "", "{input}");
    }
    let pi = "t = 3.141592653589793238462643383279502884197  (real, multiplicity 2)";
    assert_eq!(output(&["solve", "--digits", "40"], "cos(t) = -1"), pi);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn an_arm_reaches_its_target_in_two_ways(x in 11..20, y in -20..20) {
        let target = [x, y].map(|tenths| f64::from(tenths) / 10.0);
        let roots = real_roots(&format!("2*cos(a) + cos(a + b) = {x}/10\n2*sin(a) + sin(a + b) = {y}/10"));
        prop_assert_eq!(roots.len(), 2);
        for root in roots {
            let (a, b) = root.into_iter().collect_tuple().unwrap();
            prop_assert!([a, b].iter().all(|angle| angle.abs() <= std::f64::consts::PI));
            prop_assert!((2.0 * a.cos() + (a + b).cos() - target[0]).abs() < 1e-14);
            prop_assert!((2.0 * a.sin() + (a + b).sin() - target[1]).abs() < 1e-14);
        }
    }
}

#[test]
fn curves_with_radicals_and_angles() {
    let ellipse =
        run(&["eliminate", "--unknowns", "d"], "sqrt((x - 3)^2 + y^2) = d\nsqrt((x + 3)^2 + y^2) = 10 - d");
    assert!(ellipse.out == "16*x^2 + 25*y^2 - 400\n" && ellipse.err.contains("any of its values"));
    assert_eq!(output(&["implicitize"], "x = cos(t)\ny = cos(3*t)"), "4*x^3 - 3*x - y");
    assert_eq!(output(&["implicitize"], "x = t^(1/2)\ny = t^(1/3)"), "x^2 - y^3");
    let arm = "x = cos(a) + cos(a + b)\ny = sin(a) + sin(a + b)";
    assert_eq!(output(&["eliminate", "--unknowns", "b"], arm), "2*cos(a)*x + 2*sin(a)*y - x^2 - y^2");
}

#[test]
fn transcendental_uses_are_refused_with_their_cause() {
    for (input, cause) in [
        ("sin(t) = t", "an angle here and a length elsewhere"),
        ("sin(t^2) = 1", "transcendental"),
        ("sin(pi*t) = 0", "transcendental"),
        ("sin(t/2) = 0", "a name of its own"),
        ("exp(t) = 2", "a function that is not taken"),
        ("modulus: 7\nsqrt(t) = 2", "no principal values"),
    ] {
        let run = run(&["solve"], input);
        assert!(run.status == 2 && run.err.contains(cause), "{input}: {}", run.err);
    }
}
