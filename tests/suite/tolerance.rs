//! `solve --tolerance`: planted points are found again from rounded data.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::solving::equations;
use crate::tools::*;

/// The real parts of the real points.
fn real_points(text: &str, tolerance: f64) -> Vec<Vec<f64>> {
    let found = solve_within(&equations(text), tolerance, Method::Auto, 16, &options()).unwrap();
    assert!(found.roots.iter().all(|root| root.residual.as_ref().unwrap().to_f64() <= 1.05 * tolerance));
    let real = found.roots.iter().filter(|root| root.is_real);
    real.map(|root| root.point.iter().map(|[re, _]| re.to_f64()).collect()).collect()
}

fn is_near(found: &[f64], expected: &[f64], distance: f64) -> bool {
    found.iter().zip_eq(expected).all(|(a, b)| (a - b).abs() <= distance)
}

fn point<const N: usize>(random: &mut Rng) -> [f64; N] {
    [(); N].map(|()| f64::from(random.i32(-2000..2000)) / 1000.0)
}

fn length(vector: impl IntoIterator<Item = f64>) -> f64 {
    vector.into_iter().map(|own| own * own).sum::<f64>().sqrt()
}

/// The rotation by the quaternion (a, b, c, d), as a definition.
const ROTATION: &str = "R := [[a^2 + b^2 - c^2 - d^2, 2*(b*c - a*d), 2*(b*d + a*c)], \
    [2*(b*c + a*d), a^2 - b^2 + c^2 - d^2, 2*(c*d - a*b)], [2*(b*d - a*c), 2*(c*d + a*b), a^2 - b^2 - c^2 + d^2]]";

fn rotated([a, b, c, d]: [f64; 4], v: [f64; 3]) -> [f64; 3] {
    let cross = |u: [f64; 3], v: [f64; 3]| {
        [0, 1, 2].map(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3])
    };
    let once = cross([b, c, d], v);
    let twice = cross([b, c, d], once);
    [0, 1, 2].map(|i| v[i] + 2.0 * (a * once[i] + twice[i]))
}

#[test]
fn a_platform_with_seven_rounded_legs_has_its_pose() {
    let mut random = Rng::with_seed(1);
    let quaternion: [f64; 4] = point(&mut random);
    let quaternion = quaternion.map(|own| own / length(quaternion));
    let position: [f64; 3] = point(&mut random);
    let mut text = format!("eliminate: a, b, c, d, x, y, z\n{ROTATION}\na^2 + b^2 + c^2 + d^2 = 1\n");
    for leg in 0..7 {
        let [top, foot]: [[f64; 3]; 2] = [(); 2].map(|()| point(&mut random));
        let measured = length((0..3).map(|i| position[i] + rotated(quaternion, top)[i] - foot[i]));
        text += &format!(
            "v{leg} := [x, y, z] + R*{top:?} - {foot:?}\ndot(v{leg}, v{leg}) = ({measured:.5e})^2\n"
        );
    }
    let found = real_points(&text, 1e-5);
    assert_eq!(found.len(), 2);
    assert!(found.iter().any(|own| is_near(own, &[&quaternion[..], &position].concat(), 1e-3)), "{found:?}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn planar_poses_are_found_again_from_six_digits(mut random in randomness()) {
        let [x, y, t] = point(&mut random);
        let unit = 10f64.powi(random.i32(-6..=6));
        let mut text = "eliminate: x, y, t\n".to_string();
        for _ in 0..5 {
            let [p, q, u, v] = point(&mut random);
            let leg = unit * length([x + p * t.cos() - q * t.sin() - u, y + p * t.sin() + q * t.cos() - v]);
            let across = format!("x + {unit:e}*(({p})*cos(t) - ({q})*sin(t) - ({u}))");
            let along = format!("y + {unit:e}*(({p})*sin(t) + ({q})*cos(t) - ({v}))");
            text += &format!("({across})^2 + ({along})^2 = ({leg:.5e})^2\n");
        }
        let found = real_points(&text, 1e-4);
        let is_planted = |own: &&Vec<f64>| is_near(&[own[0] / unit, own[1] / unit, own[2]], &[x, y, t], 1e-2);
        prop_assert_eq!(found.iter().filter(is_planted).count(), 1, "{} has {:?}", text, found);
    }

    /// Small integers give zeros, multiple roots and equal equations.
    #[test]
    fn exact_real_roots_are_within_any_tolerance(mut random in randomness()) {
        let mut line = || format!("({}*x + {}*y + {})", random.i32(-2..=2), random.i32(-2..=2), random.i32(-1..=1));
        let text = format!("eliminate: x, y\n{}", (0..3).map(|_| format!("{}*{}", line(), line())).join("\n"));
        let found = real_points(&text, 1e-9);
        let exact = solve(&equations(&text), 16, &options()).unwrap();
        let expected = exact.roots.iter().map(|root| root.point.iter().map(|[re, _]| re.to_f64()).collect_vec()).collect_vec();
        let is_found = |root: &Vec<f64>| found.iter().any(|own| is_near(own, root, 1e-9));
        prop_assert!(expected.iter().all(is_found), "{} has {:?}", text, found);
        // A point on a curve of roots is within the tolerance too.
        prop_assert!(found.len() == expected.len() || exact.positive_dimensional == Some(true), "{} has {:?}", text, found);
    }
}

#[test]
fn conditions_radicals_and_touching_circles() {
    for (text, expected) in [
        ("x^2 + y^2 = 1\n (x - 2.000001)^2 + y^2 = 1", &[[1.0, 0.0]][..]),
        ("x = 0\n x + y = 1.00001\n y = 1", &[[0.0, 1.0]]),
        ("x^2 = 4.00001\n y^2 = 9\n x*y = 6", &[[-2.0, -3.0], [2.0, 3.0]]),
        ("x^2 = 4.00001\n y^2 = 9\n x*y = 6\n x > 0", &[[2.0, 3.0]]),
        ("x^2 = 4.00001\n y^2 = 9\n x*y = 6\n x != 2", &[[-2.0, -3.0]]),
        ("sqrt(x^2 + y^2) = 5.00001\n sqrt((x - 6)^2 + y^2) = 5\n sqrt(x^2 + (y - 8)^2) = 5", &[[3.0, 4.0]]),
        ("x^2 = 4.1\n y^2 = 9\n x*y = 6", &[]),
    ] {
        let found = real_points(text, 1e-5);
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| is_near(a, b, 1e-4)),
            "{text}"
        );
    }
}

#[test]
fn plain_solve_names_the_option_for_surplus_decimals_only() {
    let beacons = read("data/problems/rounded/beacons.txt");
    let names_it = |text: &str| run(&["solve"], text).err.contains("--tolerance");
    assert!(names_it(&beacons));
    assert!(!["x = 1\n x = 2", "x + y = 0.1\n x + y = 0.2", "x = 0.1\n 2*x = 0.2"].into_iter().any(names_it));

    let found = json(&["solve", "--tolerance", "1e-3"], &beacons);
    let [root] = &found["solutions"].as_array().unwrap()[..] else { panic!("{found}") };
    assert!(is_near(&[0, 1].map(|i| root["point"][i][0].as_f64().unwrap()), &[3.2, 1.7], 1e-4));
    assert!(root["residual"].as_f64().unwrap() < 1e-5 && found["complete"] == false);
}

#[test]
fn bad_tolerances_are_refused() {
    for tolerance in ["0", "-1", "1", "nan", "inf", "1e-300", "small"] {
        let run = run(&["solve", &format!("--tolerance={tolerance}")], "x = 1");
        assert!(run.status == 2 && run.err.contains("tolerance"), "{}", run.err);
    }
    assert_eq!(run(&["solve", "--tolerance", "1e-6"], "modulus: 7\n x = 1").status, 2);
}
