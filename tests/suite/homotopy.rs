//! The homotopy, against published counts and against the quotient.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::solving::{cyclic, equations, katsura, noon};
use crate::tools::*;

fn by(method: Method, text: &str) -> Solutions {
    solve_by(&equations(text), method, 16, &options()).unwrap_or_else(|error| panic!("{error} in {text}"))
}

fn eco(n: usize) -> String {
    let products = |k: usize| (0..n - k - 2).map(|i| format!(" + x{i}*x{}", i + k + 1)).join("");
    let equations = (0..n - 1).map(|k| format!("(x{k}{})*x{} = {}", products(k), n - 1, k + 1)).join("\n");
    format!("{equations}\n{} = -1", (0..n - 1).map(|i| format!("x{i}")).join(" + "))
}

fn decimal(random: &mut Rng) -> String {
    format!("({}e-3)", random.i32(1..2000) * if random.bool() { 1 } else { -1 })
}

/// The totally mixed equilibria of players with two strategies each.
fn game(players: usize, random: &mut Rng) -> String {
    let mut equation = |player: usize| {
        let others = (0..players).filter(|&other| other != player).powerset();
        others.map(|set| decimal(random) + &set.iter().map(|other| format!("*p{other}")).join("")).join(" + ")
    };
    (0..players).map(&mut equation).join("\n")
}

/// The angles of a complete network of buses.
fn network(buses: usize, random: &mut Rng) -> String {
    let angle = |bus: usize| if bus == 0 { "0".into() } else { format!("t{bus}") };
    let mut equation = |bus: usize| {
        let others = (0..buses).filter(|&other| other != bus);
        let flows = others
            .map(|other| format!("{}*sin({} - {})", decimal(random), angle(bus), angle(other)))
            .join(" + ");
        format!("{flows} = {}", decimal(random))
    };
    (1..buses).map(&mut equation).join("\n")
}

/// Beside the counts in `solving`: Morgan's economic model has 2^(n−2) roots, a game as many as there are derangements
/// (McKelvey and McLennan), and a network of n buses the binomial coefficient (2n − 2, n − 1) (Baillieul and Byrnes).
#[test]
fn published_numbers_of_roots() {
    let mut random = Rng::with_seed(1);
    let cases = [
        (katsura(11), 1024),
        (noon(6), 717),
        (cyclic(7), 924),
        (eco(11), 512),
        (game(6, &mut random), 265),
        (network(6, &mut random), 252),
    ];
    for (text, count) in cases {
        let found = by(Method::Homotopy, &text);
        assert_eq!(
            (found.roots.len(), found.is_complete, found.positive_dimensional),
            (count, true, Some(false))
        );
        assert_eq!(by(Method::Auto, &text), found);
    }
}

/// Six buses, in the cosines and sines of their angles. One weak line puts roots near 10^7, where Newton's first steps
/// are mostly rounding.
#[test]
fn far_and_ill_conditioned_roots_are_proved() {
    let text = "
        994*x1 + 1625*(x1*x2 - x0*x3) + 1176*(x1*x4 - x0*x5) + 1684*(x1*x6 - x0*x7) + 166*(x1*x8 - x0*x9) = -1009
        x3 + 1625*(x3*x0 - x2*x1) + 1562*(x3*x4 - x2*x5) + 536*(x3*x6 - x2*x7) + 76*(x3*x8 - x2*x9) = 472
        1202*x5 + 1176*(x5*x0 - x4*x1) + 1562*(x5*x2 - x4*x3) + 299*(x5*x6 - x4*x7) + 1358*(x5*x8 - x4*x9) = 692
        1978*x7 + 1684*(x7*x0 - x6*x1) + 536*(x7*x2 - x6*x3) + 299*(x7*x4 - x6*x5) + 964*(x7*x8 - x6*x9) = -1154
        1556*x9 + 166*(x9*x0 - x8*x1) + 76*(x9*x2 - x8*x3) + 1358*(x9*x4 - x8*x5) + 964*(x9*x6 - x8*x7) = 1911
    ";
    let circles = (0..5).map(|bus| format!("x{}^2 + x{}^2 = 1", 2 * bus, 2 * bus + 1)).join("\n");
    let network = equations(&format!("{text}{circles}"));
    for seed in 0..4 {
        let mut options = options();
        options.seed = seed;
        let found = solve_by(&network, Method::Homotopy, 16, &options).unwrap();
        assert_eq!((found.roots.len(), found.is_complete), (252, true), "seed {seed}");
    }
}

#[test]
fn all_digits_are_those_of_the_quotient_on_every_kernel() {
    let with_conditions = format!("{}\nx0 > 1/2\nx1 >= 0\nx2 != 0", katsura(6));
    let with_numbers = "x^3 + sqrt(2)*y = pi\n y^3 - x*y = cos(1)".into();
    let complex = "x^3 + sqrt(-1)*y = 2\n y^3 - x*y = 1 - 3*sqrt(-1)".into();
    let network = network(4, &mut Rng::with_seed(2));
    for text in [katsura(7), cyclic(5), noon(3), with_conditions, with_numbers, complex, network] {
        for digits in [3, 16, 400] {
            let expected = solve_by(&equations(&text), Method::Algebraic, digits, &options()).unwrap();
            for kernel in Kernel::available() {
                let found = solve_by(&equations(&text), Method::Homotopy, digits, &with_kernel(kernel));
                assert!(found.as_ref() == Ok(&expected), "{text} to {digits} digits");
            }
        }
    }
}

/// Products of short factors from a small stock. They have multiple roots, zero coordinates, curves and roots at infinity.
fn degenerate_system(random: &mut Rng) -> String {
    let names = &["x", "y", "z"][..random.usize(1..=3)];
    let mut factor = || {
        let term = |_| {
            let monomial =
                (0..random.usize(0..=2)).map(|_| format!("*{}", names[random.usize(..names.len())])).join("");
            format!("({}){monomial}", [-2, -1, 1, 1, 3][random.usize(..5)])
        };
        format!("({})", (0..3).map(term).join(" + "))
    };
    let mut stock = (0..6).map(|_| factor()).collect_vec();
    stock.extend(names.iter().map(|name| name.to_string()));
    let count = names.len() + usize::from(random.u8(..6) == 0);
    let mut product = || (0..random.usize(1..=2)).map(|_| &stock[random.usize(..stock.len())]).join("*");
    let mut lines = (0..count).map(|_| product()).collect_vec();
    if random.u8(..5) == 0 {
        lines.push(format!("{} != 0", stock[random.usize(..stock.len())]));
    }
    format!("eliminate: {}\n{}", names.join(", "), lines.join("\n"))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_two_methods_agree_on_degenerate_systems(mut random in randomness()) {
        let text = degenerate_system(&mut random);
        let expected = by(Method::Algebraic, &text);
        prop_assert_eq!(&by(Method::Auto, &text), &expected, "{}", text);

        let found = by(Method::Homotopy, &text);
        let simple = expected.roots.iter().filter(|root| root.multiplicity == 1).cloned().collect_vec();
        prop_assert!(found.roots == simple || found.roots == expected.roots, "{}", text);
        prop_assert_eq!(found.is_complete, found.roots == expected.roots, "{}", text);
        prop_assert_eq!(found.is_complete, found.notes_on_missing_roots().is_empty());
        prop_assert_eq!(found.positive_dimensional, expected.positive_dimensional, "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn coefficients_from_tiny_to_huge(mut random in randomness()) {
        let mut equation = || {
            let monomials = ["1", "x", "y", "z", "x*y", "y*z", "x*z", "x^2", "y^2", "z^2"];
            monomials.map(|own| format!("{}*10^({})*{own}", decimal(&mut random), random.i32(-14..=14))).join(" + ")
        };
        let text = [equation(), equation(), equation()].join("\n");
        prop_assert_eq!(by(Method::Homotopy, &text), by(Method::Algebraic, &text), "{}", text);
    }
}

/// Roots this close draw two paths onto one, or beyond what pairs of doubles can tell apart.
#[test]
fn close_roots_are_both_there_or_the_list_is_not_complete() {
    let mut outcomes = Vec::new();
    for closeness in [4, 8, 11, 14, 20, 40] {
        let text = format!("(x - 1)*(x - 1 - 1/10^{closeness})*(x + y - 5)\n y^2 + x*y = 3");
        let all = |method| solve_by(&equations(&text), method, 50, &options()).unwrap();
        let [found, expected] = [Method::Homotopy, Method::Algebraic].map(all);
        assert!(found.roots.iter().all(|root| expected.roots.contains(root)));
        assert_eq!(found.is_complete, found.roots.len() == expected.roots.len());
        outcomes.push(found.is_complete);
    }
    assert!(outcomes[..3] == [true; 3] && !outcomes[5], "{outcomes:?}");
}

#[test]
fn auto_falls_back_on_multiple_roots_and_counts_beside_curves() {
    let doubled = format!("{}\n(w - x0)^2*(w - 2) = 0", noon(4));
    let beside_a_curve = noon(4).lines().map(|line| format!("({line})*(x0 - 3)")).join("\n");
    for text in [doubled, beside_a_curve] {
        assert_eq!(by(Method::Auto, &text), by(Method::Algebraic, &text));
    }
}

#[test]
fn the_command_says_what_is_missing() {
    let double_root = "x^2*(x - 1) = 0\n y = x + 1";
    let run = run(&["solve", "--method", "homotopy"], double_root);
    assert_eq!((run.status, &run.out[..]), (0, "x = 1, y = 2  (real)\n"));
    assert!(run.err.contains("left out up to 1 multiple root; --method algebraic"), "{}", run.err);
    assert_eq!(json(&["solve", "--method", "homotopy"], double_root)["complete"], false);
    assert_eq!(json(&["solve"], double_root)["complete"], true);

    // Without room for a basis, only a theorem could count.
    let at_infinity = format!(
        "{}\nw^2 + v^2 = 1\nw^2 + v^2 + x0*w = 2\n(w + v)*u = 1 + u^2*(w^2 + v^2 - 1 + x0*w - 1)",
        noon(4)
    );
    let arguments = ["solve", "--max-matrix-size", "1000"];
    let found = json(&[&arguments[..], &["--method", "homotopy"]].concat(), &at_infinity);
    assert_eq!(found["solutions"].as_array().unwrap().len(), 146);
    assert!(found["complete"] == false && found["positive_dimensional"].is_null());
    let refused = crate::tools::run(&arguments, &at_infinity);
    assert!(
        refused.status == 3 && refused.err.contains("`homotopy` lists 146 proved roots"),
        "{}",
        refused.err
    );

    for (arguments, text) in [(&["--exact"][..], "x^2 = 2"), (&[], "modulus: 7\nx^2 = 2")] {
        let run = crate::tools::run(&[&["solve", "--method", "homotopy"], arguments].concat(), text);
        assert!(run.status == 2 && run.err.contains("--method"), "{}", run.err);
    }
}

#[test]
fn a_seed_gives_one_output_on_any_number_of_threads() {
    let text = format!("{}\n(w - x0)^2*(w - 2) = 0", noon(4));
    let with =
        |threads| output(&["solve", "--method", "homotopy", "--seed", "7", "--threads", threads], &text);
    assert_eq!(["1", "2", "5"].map(with).iter().all_equal_value().unwrap().lines().count(), 73);
}

#[test]
fn paths_report_progress_and_can_be_cancelled() {
    let flag = Arc::new(AtomicBool::new(false));
    let mut options = options();
    options.cancel = Some(flag.clone());
    options.progress = Some(Arc::new(move |progress| {
        flag.fetch_or(
            progress.stage == "following paths" && progress.done < progress.total,
            Ordering::Relaxed,
        );
    }));
    assert_eq!(solve(&equations(&noon(6)), 16, &options), Err(Error::Cancelled));
}
