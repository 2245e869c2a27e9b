use itertools::Itertools;
use num_complex::Complex64;

use super::simple::SimpleRoots;
use super::square::SquareSystem;
use super::values::Values;
use super::{krawczyk, newton};
use crate::algebra::{Ball, Dyadic, Numbers};
use crate::run::Options;
use crate::solve::locus_of;
use crate::solve::roots::Point;
use crate::split::Locus;

fn locus(text: &str) -> Locus {
    locus_of(&text.parse().unwrap()).unwrap()
}

fn no_values() -> Values {
    Values::new(&Numbers::default(), &[])
}

fn point(coordinates: &[Complex64]) -> Point {
    let is_real = coordinates.iter().all(|own| own.im == 0.0);
    Point { is_real, coordinates: coordinates.iter().map(|&own| Dyadic::of_scaled(own, 0)).collect() }
}

fn real(coordinates: &[f64]) -> Point {
    point(&coordinates.iter().copied().map_into().collect_vec())
}

/// The equations have four roots, and the four ends here are only three of them.
#[test]
fn two_paths_at_one_root_count_once() {
    let mut found = SimpleRoots::new(&locus("x^2 + y^2 = 5\n x*y = 2"), &no_values(), 80);
    let ends = [[1.0, 2.0], [1.0 + 1e-7, 2.0 - 1e-8], [2.0, 1.0], [-1.0, -2.0]];
    assert!(found.add(ends.iter().map(|own| real(own)).collect(), &Options::default()).unwrap().is_empty());
    assert_eq!(found.count(), 3);

    // Nor is a real root two conjugates, or a conjugate another root.
    found.add(vec![point(&[Complex64::new(2.0, 1e-9), 1.0.into()])], &Options::default()).unwrap();
    assert_eq!(found.count(), 3);
    let mut found = SimpleRoots::new(&locus("x^2 = -1\n y = 2"), &no_values(), 80);
    let conjugates = [Complex64::I, -Complex64::I].map(|x| point(&[x, 2.0.into()]));
    found.add(conjugates.into(), &Options::default()).unwrap();
    assert_eq!(found.count(), 2);
}

#[test]
fn nothing_is_proved_at_a_multiple_root_on_a_curve_or_at_a_near_miss() {
    for text in ["(x - 1)^2\n y - 2", "(x - 1)*(x + y)\n (x - 1)*y", "(x - 1)^2 + 1/10^30\n y - 2"] {
        let mut found = SimpleRoots::new(&locus(text), &no_values(), 80);
        let starts = [0.0, 1e-15, 1e-8].map(|offset| real(&[1.0 + offset, 2.0]));
        assert_eq!(found.add(starts.into(), &Options::default()).unwrap(), [0, 1, 2], "{text}");
    }
}

#[test]
fn newton_gives_up_next_to_a_double_root_but_not_next_to_two_close_ones() {
    let outcome = |text: &str| {
        let system = SquareSystem::new(&locus(text), &no_values());
        newton::proved_box(&system.with_precision(600), &real(&[1.0 + 4e-10, 2.0])).map(|_| ())
    };
    assert_eq!(outcome("(x - 1)^2\n y - 2"), Err(newton::Failure::NoRootNearby));
    assert_eq!(outcome("(x - 1)^2 - 1/10^20\n y - 2"), Ok(()));
}

#[test]
fn boxes_hold_planted_roots() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut proved_in_doubles = 0;
    for _ in 0..300 {
        let root = [(); 2].map(|()| random.i64(1..1000));
        let [a, b] = root;
        let mut c = || random.i64(-9..=9) * 10i64.pow(random.u32(..7));
        let mut equation =
            || format!("(7*x - {a})*({} + {}*y^2) + (7*y - {b})*({} + {}*x)", c(), c(), c(), c());
        let text = format!("eliminate: x, y\n{}\n{}", equation(), equation());
        let system = SquareSystem::new(&locus(&text), &no_values());
        let system = system.with_precision(160);
        let start = real(&root.map(|own| own as f64 / 7.0 * (1.0 + 1e-14)));

        let in_doubles = krawczyk::proved_box(&system, &start, 80);
        proved_in_doubles += usize::from(in_doubles.is_some());
        for found in in_doubles.into_iter().chain(newton::proved_box(&system, &start)) {
            for (side, own) in found.sides.iter().zip(root) {
                let exact = Ball::integer(&own.into()).over(&Ball::integer(&7.into()), 1000);
                assert!(side.overlaps(&exact), "{text}");
                assert!(side.centre(75).is_some(), "{text}");
            }
        }
    }
    assert!(proved_in_doubles > 250);
}
