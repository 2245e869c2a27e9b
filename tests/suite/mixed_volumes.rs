//! Mixed volumes, against published ones, the full subdivision, and the roots of general polynomials.

use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::questions::assert_refusals;
use crate::solving::{cyclic, equations, katsura};
use crate::tools::*;

fn volume(supports: Supports) -> Integer {
    mixed_volume(&SquareFamily::new(supports).unwrap(), &options()).unwrap()
}

#[test]
fn published_values() {
    for (n, expected) in [(5, "70"), (6, "156"), (7, "924"), (8, "2560"), (10, "35940")] {
        for threads in ["1", "3"] {
            assert_eq!(output(&["mixed-volume", "--threads", threads], cyclic(n)), expected);
        }
    }
    // Katsura's system has 2^(n − 1) roots in n unknowns, and some of them have a coordinate 0.
    let text = katsura(6);
    let unknowns = equations(&text).symbols().len();
    assert_eq!(json(&["mixed-volume", "--affine"], &text)["mixed_volume"], 1 << (unknowns - 1));
    assert!(output(&["mixed-volume"], &text).parse::<u64>().unwrap() < 1 << (unknowns - 1));
}

#[test]
fn supports_in_each_form() {
    for text in [
        "{{{0,0},{2,0},{0,2}}, {{0,0},{1,1},{-1,0}}}",
        r#"{"supports": [[[0,0],[2,0],[0,2]], [[0,0],[1,1],[-1,0]]]}"#,
        "x^2 + y^2 = pi\n x*y + 1/x = 2 + x^9*(cos(pi/7)^2 + sin(pi/7)^2 - 1)",
        "unknowns: x, y\n a*x^2 + y^2 = 1\n x*y + b/x = 2",
    ] {
        assert_eq!(output(&["mixed-volume"], text), "6", "{text}");
    }
    assert_refusals(
        &["mixed-volume", "--affine"],
        &[
            ("x + y", "", "found 1 support in 2 unknowns"),
            ("{{{0},{1}},\n{{0},{1}}}", "line 1", "found 2 supports in 1 unknown"),
            ("{{{0},{-1}}}", "", "negative exponent"),
            ("x - x, y", "", "polynomial 1 is zero"),
            ("sin(t) = 1", "", "no radical, angle"),
            ("x = 1, x > 0", "", "condition"),
        ],
    );
}

#[test]
fn long_edges_are_exact_or_refused() {
    let simplex = |n: usize, degree: i64| {
        (0..=n).map(|i| (0..n).map(|j| degree * i64::from(i == j)).collect()).collect()
    };
    assert_eq!(
        volume(vec![simplex(3, 10_001), simplex(3, 20_003), simplex(3, 5_000)]),
        (10_001i64 * 20_003 * 5_000).into()
    );
    let huge = SquareFamily::new(vec![simplex(3, 1 << 30); 3]).unwrap();
    assert!(matches!(mixed_volume(&huge, &options()), Err(Error::TooLarge { .. })));
    let dense = dense_family(&[9, 8, 7, 1]);
    assert_eq!(volume(supports_of(&dense)[..3].to_vec()), 504.into());
}

proptest! {
    #![proptest_config(seeded(400))]

    /// The degree of a resultant in one polynomial is the mixed volume of the others.
    #[test]
    fn they_are_the_degrees_of_the_resultant(family in families(), stretch in 1..3000i64) {
        let degrees = MixedSubdivision::new(&family, None, &options()).unwrap().degrees().to_vec();
        for (index, degree) in degrees.into_iter().enumerate() {
            let mut others = supports_of(&family);
            others.remove(index);
            prop_assert_eq!(volume(others.clone()), degree.into());
            for point in others.iter_mut().flatten() {
                point[0] *= stretch;
            }
            prop_assert_eq!(volume(others), Integer::from(degree) * Integer::from(stretch));
        }
    }

    /// Bernstein's theorem, and the bound of Li and Wang, modulo a large prime.
    #[test]
    fn they_count_the_roots_of_general_polynomials(mut random in randomness()) {
        let names = ["w", "x", "y", "z"];
        let mut term = || {
            let powers = names.iter().map(|name| format!("*{name}^{}", [0, 0, 1, 2][random.usize(..4)])).join("");
            format!("{}{powers}", random.u64(1..1 << 40))
        };
        let polynomials = names.map(|_| [(); 3].map(|()| term()).join(" + ")).join("\n");
        let text = format!("modulus: 2^61 - 1\nunknowns: w, x, y, z\n{polynomials}");
        let count = |text: &str| {
            let classes = solve_exact(&equations(text), &options()).unwrap().classes;
            Integer::from(classes.iter().map(|class| class.degree() * class.multiplicity).sum::<u64>())
        };
        let family: SquareFamily = text.parse().unwrap();
        prop_assert_eq!(mixed_volume(&family, &options()).unwrap(), count(&format!("{text}\n w*x*y*z != 0")), "{}", text);
        prop_assert!(mixed_volume(&family.with_origins().unwrap(), &options()).unwrap() >= count(&text), "{}", text);
    }
}
