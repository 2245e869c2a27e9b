use itertools::Itertools;
use num_complex::Complex64;

use super::coordinates::Chart;
use super::numbers::{DoubleDoubles, Doubles, Real, constant, exact_sum};
use super::polyhedral::Polyhedral;
use super::tracker::{Care, End, follow, in_lanes};
use super::twins;
use crate::algebra::{Dyadic, Integer};
use crate::field::lanes::Portable;
use crate::groebner::Ideal;
use crate::run::{Kernel, Options};
use crate::system::Equations;

fn ideal(text: &str) -> Ideal<Dyadic> {
    let polynomials = text.parse::<Equations>().unwrap().numerators();
    let unknowns = (0..polynomials.len()).collect_vec();
    Ideal::of_roots(&polynomials, &[], &unknowns).map(|own| own.clone().into())
}

/// The widest lanes run on any processor, with the portable instructions.
#[test]
fn each_path_has_the_same_end_in_all_lanes() {
    let chart = Chart::all(&ideal("x^3 + 2*y*z - 5\n y^2*x - z + 3\n z^2 - x*y + 7*x - 1"), 1).remove(0);
    let homotopy = Polyhedral::new(&chart.target);
    let options = Options::default();
    let cells = homotopy.cells(&options).unwrap();
    let starts = || {
        let binomials = cells.iter().map(|cell| (homotopy.binomials(&cell.edges).unwrap(), cell.volume));
        binomials.flat_map(|(own, volume)| (0..volume).map(move |number| own.start(number)))
    };
    let points = |ends: Vec<End>| {
        let point = |end: End| match end {
            End::Reached(point) => point.into_iter().map(|[rounded, _]| rounded).collect_vec(),
            other => panic!("{other:?}"),
        };
        ends.into_iter().map(point).collect_vec()
    };

    let expected = points(in_lanes::<Portable, 8>(&homotopy, &mut starts(), Care::Quick, &options).unwrap());
    assert!(expected.len() > 10 && twins(&expected).is_empty());
    for (kernel, care) in Kernel::available().into_iter().cartesian_product(Care::ALL) {
        let options = Options { kernel: Some(kernel), ..Options::default() };
        let found = points(follow(&homotopy, &mut starts(), care, &options).unwrap());
        for (own, other) in found.iter().flatten().zip_eq(expected.iter().flatten()) {
            assert!((own - other).norm() < 1e-12 * other.norm(), "{kernel:?}, {care:?}");
        }
    }
}

/// Two lines that become parallel meet at a distance of about 1/u.
#[test]
fn the_drift_tells_a_pole_from_a_multiple_root() {
    let drifts = |text: &str| {
        let homotopy = Polyhedral::new(&Chart::all(&ideal(text), 1).remove(0).target);
        let options = Options::default();
        let cells = homotopy.cells(&options).unwrap();
        let binomials = cells.iter().map(|cell| (homotopy.binomials(&cell.edges).unwrap(), cell.volume));
        let mut starts = binomials.flat_map(|(own, volume)| (0..volume).map(move |number| own.start(number)));
        let drift = |end: End| if let End::Singular { drift } = end { Some(drift) } else { None };
        follow(&homotopy, &mut starts, Care::Quick, &options)
            .unwrap()
            .into_iter()
            .filter_map(drift)
            .collect_vec()
    };
    let to_infinity = drifts("x + y - 1\n x + y - 2");
    assert!(matches!(to_infinity[..], [drift] if (drift - 1.0).abs() < 0.01), "{to_infinity:?}");
    let to_a_triple_root = drifts("(x - 1)^3\n y - 2");
    assert!(
        to_a_triple_root.len() == 3 && to_a_triple_root.iter().all(|&drift| drift < 0.01),
        "{to_a_triple_root:?}"
    );
}

#[test]
fn pairs_of_doubles_have_a_hundred_bits() {
    let mut random = fastrand::Rng::with_seed(1);
    let exact = |own: DoubleDoubles<2>| exact_sum([own.rounded().0[0].into(), own.rest().0[0].into()]);
    for _ in 0..200 {
        let integers = [(); 3].map(|()| Integer::random(120, &mut random) + Integer::from(1).shifted(120));
        let [a, b, c] = integers.each_ref().map(|own| DoubleDoubles::<2>::constant(constant(own, -120)));
        let [x, y, z] = integers.map(|own| Dyadic { exponent: -120, ..own.into() });
        let quotient = x.over(&y, -200);
        for (found, expected) in
            [(a.mul_add(b, c), x.mul(&y).add(&z)), (a - c, x.sub(&z)), (a * b.inverse(), quotient)]
        {
            assert!(exact(found).sub(&expected).order() < -100);
        }
    }
}

#[test]
fn exponentials_are_exact_at_zero_and_relatively_so_near_it() {
    let decay = |x: f64| Doubles::<2>::splat(x).decay();
    assert_eq!(decay(0.0).value::<Doubles<2>>().0[0], 1.0);
    for x in [1e-300, 1e-20, 1e-5, 0.34, 0.35, 1.0, 17.3, 300.0] {
        assert!((decay(x).value::<Doubles<2>>().0[0] / (-x).exp() - 1.0).abs() < 1e-9);
        assert!((decay(x).complement::<Doubles<2>>().0[0] / (-x).exp_m1() + 1.0).abs() < 1e-8);
    }
}

#[test]
fn twins_are_found_at_any_scale_and_conjugates_are_none() {
    let point =
        |re: f64, im: f64| vec![Complex64::new(re, im), Complex64::ZERO, Complex64::new(1e20 * im, re)];
    let points =
        [point(1e-9, 3.0), point(1e-9, -3.0), point(2.0, 5.0), point(1e-9, 3.0 + 1e-12), point(2.0, 5.0001)];
    assert_eq!(
        twins(&points).into_iter().map(|pair| pair.into_iter().sorted().collect_vec()).collect_vec(),
        [[0, 3]]
    );
}
