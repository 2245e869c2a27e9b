//! Polynomials and equations that a program builds, beside the same from text.

use rescomplex::*;

use crate::tools::*;

const NAMES: [&str; 4] = ["y", "x10", "a", "x2"];

/// Often 0 or a constant, and in any of the names in any order.
fn random_polynomial(random: &mut fastrand::Rng, modulus: Option<u64>) -> Polynomial {
    let mut names = NAMES.to_vec();
    random.shuffle(&mut names);
    names.truncate(random.usize(0..=NAMES.len()));
    let mut terms = Vec::new();
    for _ in 0..random.usize(0..5) {
        let exponents: Vec<u64> = names.iter().map(|_| random.u64(0..3)).collect();
        terms.push((random.i64(-3..=3), exponents));
    }
    let polynomial = Polynomial::with_terms(&names, terms).unwrap();
    match modulus.filter(|_| random.bool()) {
        Some(prime) => polynomial.reduced_modulo(&prime.into()).unwrap(),
        None => polynomial,
    }
}

/// The terms summed one by one, with the value of each name in its place.
fn value(polynomial: &Polynomial, point: &[i64]) -> Integer {
    let coordinate = |name: &String| Integer::from(point[NAMES.iter().position(|own| own == name).unwrap()]);
    let mut sum = Integer::default();
    for (coefficient, exponents) in polynomial.terms() {
        let powers = polynomial.variables().iter().zip(exponents).map(|(name, k)| coordinate(name).pow(k));
        sum = sum + powers.fold(coefficient.clone(), |product, power| product * power);
    }
    sum
}

#[test]
fn arithmetic_agrees_with_that_of_the_values() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..600 {
        let modulus = [None, Some(2), Some(7)][random.usize(0..3)];
        let f = random_polynomial(&mut random, modulus);
        let g = random_polynomial(&mut random, modulus);
        let point = NAMES.map(|_| random.i64(-9..=9));
        let reduced = |value: Integer| match modulus {
            Some(prime) => Rational::from(value).residue(&prime.into()).unwrap(),
            None => value,
        };
        let [a, b] = [&f, &g].map(|polynomial| value(polynomial, &point));
        let exponent = random.u32(0..4);
        for (found, expected) in [
            (f.plus(&g), &a + &b),
            (f.minus(&g), &a - &b),
            (f.times(&g), &a * &b),
            (f.power(exponent), a.pow(exponent.into())),
        ] {
            assert_eq!(reduced(value(&found.unwrap(), &point)), reduced(expected), "{f} and {g}");
        }

        let own = f.variables().iter().map(|name| point[NAMES.iter().position(|own| own == name).unwrap()]);
        let found = f.value_at(&own.map(Rational::from).collect::<Vec<_>>()).unwrap();
        assert_eq!(reduced(found.numerator().clone()), reduced(a), "{f}");

        let by = |polynomial: &Polynomial| polynomial.partial_derivative("y");
        let leibniz = by(&f).times(&g).unwrap().plus(&f.times(&by(&g)).unwrap()).unwrap();
        assert!(by(&f.times(&g).unwrap()).minus(&leibniz).unwrap().is_zero(), "{f} and {g}");
    }
}

#[test]
fn built_equations_have_the_answers_of_their_text() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut nontrivial = 0;
    for _ in 0..300 {
        let modulus = [None, Some(2), Some(101)][random.usize(0..3)];
        let [f, g] = [(); 2].map(|()| random_polynomial(&mut random, modulus));
        let header = f.modulus().or(g.modulus()).map_or(String::new(), |prime| format!("modulus: {prime}\n"));
        let text = format!("{header}eliminate: y\n {f}\n {g}");

        let built = Equations::new([f.clone(), g.clone()], &["y"]).unwrap();
        let eliminant =
            |equations: &Equations| eliminate(equations, &options()).unwrap().equation.to_string();
        assert_eq!(eliminant(&built), eliminant(&text.parse().unwrap()), "{text}");
        nontrivial += usize::from(eliminant(&built).len() > 1);

        let built = System::with_polynomials([f, g], &["y"]).unwrap();
        let printed = |system: &System| resultant(system, &options()).unwrap().to_string();
        assert_eq!(printed(&built), printed(&system(&text)), "{text}");
    }
    assert!(nontrivial > 30, "{nontrivial}");
}

#[test]
fn fractions_exclusions_and_parametrisations() -> Result<()> {
    let t = Polynomial::named("t")?;
    let below = t.power(3)?.plus(&1.into())?;
    let x = t.times(&3.into())?;
    let folium = Equations::parametrisation([("x", x.over(&below)?), ("y", x.times(&t)?.over(&below)?)])?;
    assert_eq!(implicitize(&folium, &options())?.equation.to_string(), "x^3 - 3*x*y + y^3");

    let nonzero_roots = Equations::new([t.power(3)?.minus(&t)?], &[])?.excluding(t)?;
    let roots = solve(&nonzero_roots, 5, &options())?.roots;
    assert_eq!(roots.iter().map(|root| root.point[0][0].to_string()).collect::<Vec<_>>(), ["-1", "1"]);
    Ok(())
}

#[test]
fn what_cannot_be_built_is_an_error() -> Result<()> {
    #[track_caller]
    fn assert_refused<T: std::fmt::Debug>(result: Result<T>, cause: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let x = Polynomial::named("x")?;
    let [even, third] = [2, 3].map(|prime| x.reduced_modulo(&prime.into()).unwrap());
    for name in ["", "2x", "x y", "x,y", "sin(a)", "#0"] {
        assert_refused(Polynomial::named(name), "is not a name");
    }
    assert_refused(Polynomial::named("I"), "imaginary unit");
    assert_refused(Polynomial::with_terms(&["x", "x"], [(1, [1, 1])]), "listed twice");
    assert_refused(Polynomial::with_terms(&["x"], [(1, vec![1]), (1, vec![1, 2])]), "term 2");
    assert_refused(Polynomial::with_terms(&["x"], [(1, [u64::MAX])]), "31 bits");
    assert_refused(x.power(u32::MAX), "31 bits");
    assert_refused(x.plus(&1.into())?.power(1 << 30), "Limits::");
    assert_refused(x.reduced_modulo(&4.into()), "not a prime");
    assert_refused(even.plus(&third), "2 and 3 differ");
    assert_refused(even.over(&2.into()), "division by zero");
    assert_refused(x.value_at(&[]), "expected 1 values");

    assert_refused(Equations::new(Vec::<Polynomial>::new(), &[]), "no equations");
    assert_refused(Equations::new([even.clone().into(), x.over(&2.into())?], &[]), "division by zero");
    assert_refused(
        Equations::new([x.clone()], &[])?.excluding(Polynomial::named("y")?),
        "`y` is not a symbol",
    );
    assert_refused(Equations::new([x.clone()], &[])?.excluding(even), "no modulus");
    assert_refused(System::with_polynomials([x.clone()], &["x"]), "needs 2 polynomials");
    assert_refused(System::with_polynomials([x], &[]), "not named");
    for text in ["eliminate: x\n x - I\n x - a", "extension: w^2 - 2\n eliminate: x\n x - w\n x - a"] {
        assert_refused(
            Equations::new([resultant(&system(text), &options())?], &["a"]),
            "not a plain variable",
        );
    }
    Ok(())
}
