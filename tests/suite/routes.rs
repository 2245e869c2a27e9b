//! The route that a job takes. A fast one that fails gives way to a slower one with the same answer, so only this shows it.

use std::sync::{Arc, Mutex};

use rescomplex::*;

use crate::solving::katsura;
use crate::tools::*;

/// All routes of a job, one a line.
fn routes_of<T>(mut options: Options, job: impl FnOnce(&Options) -> Result<T>) -> String {
    let routes = Arc::new(Mutex::new(String::new()));
    let seen = routes.clone();
    options.log = Some(Arc::new(move |event| {
        if let Event::Route(route) = event {
            *seen.lock().unwrap() += &format!("{route}\n");
        }
    }));
    job(&options).unwrap();
    routes.lock().unwrap().clone()
}

#[track_caller]
fn assert_takes(routes: &str, taken: &str, avoided: &str) {
    assert!(routes.contains(taken) && !routes.contains(avoided), "{routes}");
}

#[test]
fn roots() {
    let by =
        |method, text: &str| routes_of(options(), |options| solve_by(&text.parse()?, method, 16, options));
    assert_takes(&by(Method::Auto, &katsura(9)), "polyhedral homotopy", "rational reconstruction");
    assert_takes(&by(Method::Auto, &katsura(5)), "rational reconstruction", "homotopy");

    let of = |text: &str| by(Method::Algebraic, text);
    assert_takes(&of(&katsura(7)), "block Wiedemann", "dense linear algebra");
    assert_takes(&of(&katsura(7)), "rational reconstruction", "close roots");
    assert_takes(&of("x^2*(x - 1)\n x*y"), "dense linear algebra", "block Wiedemann");
    for text in ["(x - 10^300)^3 - 2", "(x - 1)^2 - 2/10^2000", "x^30 - 2*(10^20*x - 1)^2"] {
        assert_takes(&of(text), "close roots by Aberth", "by FLINT");
    }
}

/// The count is that of Björck and Fröberg, "Methods to divide out certain solutions from systems of algebraic equations,
/// applied to find all cyclic 8-roots".
#[test]
fn simple_roots_beside_curves() {
    let text = format!("modulus: 1073741827\n{}", crate::solving::cyclic(8));
    let routes = routes_of(options(), |options| {
        let found = rescomplex::solve_modular(&text.parse()?, options)?;
        assert_eq!((found.count, found.positive_dimensional), (1152, true));
        Ok(found)
    });
    assert_takes(&routes, "beside the curves by block Wiedemann", "dense linear algebra");
}

#[test]
fn resultants() {
    let of = |file: &str| routes_of(options(), |options| resultant(&system(&read(file)), options));
    assert_takes(&of("benches/inputs/generic-dense-2-2-2.json"), "symmetries", "hybrid");
    assert_takes(&of("benches/inputs/parametric-sparse-2d.txt"), "the complex at each point", "zero pivot");
    assert_takes(&of("data/problems/eliminate/bicubic.txt"), "interpolation", "zero pivot");
}

/// Four dense quadrics, whose coefficients are linear in four parameters.
fn quadrics() -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::from("modulus: 1000003\n eliminate: x, y, z\n");
    for _ in 0..4 {
        for monomial in ["1", "x", "y", "z", "x^2", "x*y", "x*z", "y^2", "y*z", "z^2"] {
            let coefficient = ["1", "a", "b", "c", "d"].map(|name| format!("{}*{name}", random.u32(1..100)));
            text += &format!("({})*{monomial} + ", coefficient.join(" + "));
        }
        text += "0\n";
    }
    text
}

#[test]
fn a_checkpoint_changes_no_route() {
    let long = "eliminate: x\n 7^9000*x^3 + x - 5^9000\n x^2 - 3^9000*x + 1";
    for (text, route) in [(long, "subresultants"), (&quadrics(), "hybrid")] {
        let directory = tempfile::tempdir().unwrap();
        for _ in 0..2 {
            let mut options = options();
            options.checkpoint = Some(Arc::new(Checkpoint::open(directory.path()).unwrap()));
            let routes = routes_of(options, |options| resultant(&system(text), options));
            assert!(routes.contains(route), "{routes}");
        }
    }
}

#[test]
fn eliminants() {
    let of = |file: &str| routes_of(options(), |options| eliminate(&read(file).parse()?, options));
    assert_takes(&of("data/problems/eliminate/kk5.txt"), "interpolated from lines", "factors of a resultant");
    assert_takes(&of("data/problems/eliminate/kk5.txt"), "with a point in each lane", "elimination ideal");
    assert_takes(&of("data/problems/eliminate/bicubic.txt"), "factors of a resultant", "from lines");
}

#[test]
fn answers_are_checked_at_a_planted_point() {
    let is_checked = |routes: String| routes.contains("planted point");
    for name in ["heron4d", "offset", "eliminate/bicubic", "eliminate/bricard", "eliminate/robot-arm-2r"] {
        let equations = read(format!("data/problems/{name}.txt")).parse().unwrap();
        assert!(is_checked(routes_of(options(), |options| eliminate(&equations, options))), "{name}");
    }
    let torus = read("data/problems/torus.txt").parse().unwrap();
    assert!(is_checked(routes_of(options(), |options| implicitize(&torus, options))));
    let nonic = (0..=9).map(|k| format!("+ a{k}*x^{k}")).collect::<String>();
    for text in ["eliminate: x, y\n a*x^2 + b*y^2 + c*x + d*y".into(), format!("eliminate: x\n {nonic}")] {
        assert!(
            is_checked(routes_of(options(), |options| streamed_discriminant(&text.parse()?, options))),
            "{text}"
        );
    }
}
