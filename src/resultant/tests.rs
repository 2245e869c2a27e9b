//! Every route to a resultant on the same inputs, sign and constant included.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use itertools::Itertools;

use super::*;
use crate::geometry::NearlyDense;
use crate::run::{Deliver, Event, Forced, Thresholds, Workers};
use crate::system::monomials_up_to;

const MODULI: [&str; 6] =
    ["", "modulus: 3", "modulus: 101", "modulus: 65521", "modulus: 2^61 - 1", "modulus: 2^89 - 1"];

/// Polynomials of these degrees, in which each monomial is present with this probability.
fn random_system(degrees: &[i64], density: f64, parameters: &[&str], random: &mut fastrand::Rng) -> String {
    let n = degrees.len() - 1;
    let mut text =
        format!("eliminate: {}\n{}", (0..n).map(|i| format!("x{i}")).join(","), MODULI[random.usize(..6)]);
    for &degree in degrees {
        text += "\n0";
        for exponents in monomials_up_to(n, degree) {
            if random.f64() < density {
                let parameter = random.choice(parameters).filter(|_| random.bool()).unwrap_or(&"0");
                let monomial = exponents.iter().enumerate().map(|(i, e)| format!("*x{i}^{e}")).join("");
                text += &format!(" + ({} + {parameter}){monomial}", random.i32(-9..10));
            }
        }
    }
    text
}

#[test]
fn all_routes_give_the_same_value() {
    let shapes: [&[i64]; 8] = [
        &[3, 2],
        &[1, 1, 1],
        &[1, 3, 1],
        &[2, 2, 3],
        &[3, 1, 3],
        &[1, 1, 1, 1],
        &[1, 3, 1, 1],
        &[2, 1, 2, 1],
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut signs = Vec::new();
    for round in 0..720 {
        let parameters = &["s", "t"][..round % 3];
        let text =
            random_system(shapes[round % 8], [1.0, 0.85, 0.7][random.usize(..3)], parameters, &mut random);
        let system: System = text.parse().unwrap();
        signs.extend(NearlyDense::recognise(system.family()).map(|found| found.sign));

        let by = |route| resultant(&system, &Options { forced: Some(route), ..Options::default() }).unwrap();
        let expected = by(Forced::Complex);
        assert_eq!(by(Forced::Poisson), expected, "{text}");
        assert_eq!(by(Forced::Hybrid), expected, "{text}");
        assert_eq!(by(Forced::Lines), expected, "{text}");
    }
    assert!([1, -1].iter().all(|sign| signs.iter().filter(|&found| found == sign).count() > 10));
}

/// A worker on this thread, which counts the rounds that ask for the hybrid matrix.
#[derive(Default)]
struct HybridRounds(Mutex<usize>);

impl Workers for HybridRounds {
    fn count(&self) -> usize {
        1
    }

    fn run(&self, job: &[u8], tasks: Vec<Vec<u8>>, deliver: Deliver<'_>) -> Result<()> {
        if String::from_utf8_lossy(job).contains("Hybrid") {
            *self.0.lock().unwrap() += 1;
        }
        let worker = Worker::new(job)?;
        for (index, task) in tasks.iter().enumerate() {
            deliver(index, &worker.answer(task)?)?;
        }
        Ok(())
    }
}

#[test]
fn workers_take_the_hybrid_matrix_to_the_same_value() {
    let shapes: [&[i64]; 3] = [&[2, 2, 2], &[3, 3, 3], &[2, 1, 2, 1]];
    let mut random = fastrand::Rng::with_seed(3);
    let rounds = Arc::new(HybridRounds::default());
    for round in 0..36 {
        let text = random_system(shapes[round % 3], 1.0, &["s", "t"], &mut random);
        let system: System = text.parse().unwrap();
        let here = Options { forced: Some(Forced::Complex), ..Options::default() };
        let there =
            Options { forced: Some(Forced::Hybrid), workers: Some(rounds.clone()), ..Options::default() };
        assert_eq!(resultant(&system, &there).unwrap(), resultant(&system, &here).unwrap(), "{text}");
    }
    assert!(*rounds.0.lock().unwrap() > 10);
}

#[test]
fn turned_down_thresholds_take_every_route_to_the_same_value() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut texts = vec![
        "[[[0], [1], [2]], [[0], [1], [2], [3]]]".to_string(),
        "eliminate: x\n 7*x^5 + 3^40*x^2 - 1\n 2*x^3 - 5^30*x + 11".to_string(),
        "eliminate: x\n x - (a + b + 1)^12\n x - (a - b + 2)^11".to_string(),
        "eliminate: x, y\n x - (a + b + 1)^12\n y - (a - b + 2)^11\n x + y - 1".to_string(),
        "eliminate: x\n x^2 - a^9 - b^7 - c^5 - a*b*c\n x^2 + x - c^8 - a*b^3 - 1".to_string(),
    ];
    let shapes: [&[i64]; 4] = [&[3, 2], &[2, 2, 2], &[3, 3, 3], &[2, 1, 2, 1]];
    for round in 0..48 {
        texts.push(random_system(shapes[round % 4], 1.0, &["s", "t"][..round % 3], &mut random));
    }

    let routes = Arc::new(Mutex::new(BTreeSet::new()));
    let seen = routes.clone();
    let log: crate::run::EventCallback = Arc::new(move |event| {
        if let Event::Route(route) = event {
            seen.lock().unwrap().insert(route.to_string());
        }
    });
    for text in texts {
        let system: System = text.parse().unwrap();
        let expected = resultant(&system, &Options { forced: Some(Forced::Complex), ..Options::default() });
        for thresholds in Thresholds::turned_down() {
            let options = Options { thresholds, log: Some(log.clone()), ..Options::default() };
            assert_eq!(resultant(&system, &options), expected, "{text} with {thresholds:?}");
        }
    }
    let routes = routes.lock().unwrap().iter().join("; ");
    for route in [
        "symmetries",
        "binomials",
        "substituted",
        "subresultants",
        "Poisson",
        "characteristic",
        "hybrid",
        "sparse",
        "dense",
        "complex at each",
        "complex modulo",
    ] {
        assert!(routes.contains(route), "{route} is not among {routes}");
    }
}

/// The forms agree where y = 0, so the matrices of Poisson's formula are singular, with pivots in scattered columns.
#[test]
fn a_common_curve_gives_zero_on_every_route() {
    for degree in 2..=5 {
        let surface =
            |k: i32| format!("(x + {k}*y + 3*z + a)^{degree} + x^{degree} - {k}*b*y^{degree} + z^{degree}");
        let system: System =
            format!("eliminate: x, y, z\n{}", [1, 2, 3, 4].map(surface).join("\n")).parse().unwrap();
        for route in [Forced::Complex, Forced::Poisson, Forced::Lines, Forced::Hybrid] {
            assert!(
                resultant(&system, &Options { forced: Some(route), ..Options::default() }).unwrap().is_zero()
            );
        }
    }
}
