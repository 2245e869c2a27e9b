//! Small degenerate inputs by the hundred: few terms, coefficients that are zero or equal, shared factors, and the
//! primes 2 and 3. Each answer is compared with trying all points, or with another command that shares little with it.

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

/// A product of sums of terms, each a coefficient and the exponents of the names.
#[derive(Clone)]
struct Product(Vec<Vec<(i64, Vec<u32>)>>);

impl Product {
    fn random(names: usize, random: &mut Rng) -> Self {
        let factors = 1 + usize::from(random.u8(..4) == 0);
        let mut term = || {
            let mut exponents = vec![0; names];
            for _ in 0..random.usize(..=2) {
                exponents[random.usize(..names)] += 1;
            }
            (random.choice([0, 1, 1, 1, -1, -1, 2, 3]).unwrap(), exponents)
        };
        Self((0..factors).map(|_| (0..3).map(|_| term()).collect()).collect())
    }

    fn text(&self, names: &[&str]) -> String {
        let term = |(c, exponents): &(i64, Vec<u32>)| {
            format!("({c}){}", names.iter().zip(exponents).map(|(name, e)| format!("*{name}^{e}")).join(""))
        };
        self.0.iter().map(|sum| format!("({})", sum.iter().map(term).join(" + "))).join("*")
    }

    fn value(&self, point: &[i64]) -> i64 {
        let term = |(c, exponents): &(i64, Vec<u32>)| {
            c * point.iter().zip(exponents).map(|(x, &e)| x.pow(e)).product::<i64>()
        };
        self.0.iter().map(|sum| sum.iter().map(term).sum::<i64>()).product()
    }
}

/// So many products, of which two often share a factor.
fn products(count: usize, names: usize, random: &mut Rng) -> Vec<Product> {
    let mut products = (0..count).map(|_| Product::random(names, random)).collect_vec();
    if count > 1 && random.u8(..4) == 0 {
        let shared = products[0].0[0].clone();
        products[1].0.push(shared);
    }
    products
}

fn header(unknowns: &[&str], modulus: u64) -> String {
    crate::solving::header(&unknowns.iter().map(ToString::to_string).collect_vec(), modulus)
}

fn moduli() -> impl Strategy<Value = u64> {
    prop::sample::select(vec![0, 0, 2, 2, 3, 3, 101])
}

/// The value of a result at a point that has these names among others.
fn value_at(polynomial: &Polynomial, names: &[&str], point: &[i64]) -> Rational {
    let coordinate = |own: &String| Rational::from(point[names.iter().position(|name| name == own).unwrap()]);
    Fraction::from(polynomial.clone())
        .evaluate(&polynomial.variables().iter().map(coordinate).collect_vec())
        .unwrap()
}

fn is_zero(value: i64, modulus: u64) -> bool {
    if modulus == 0 { value == 0 } else { value % modulus as i64 == 0 }
}

fn grid(names: usize) -> impl Iterator<Item = Vec<i64>> {
    (0..names).map(|_| -1..=2).multi_cartesian_product()
}

/// The irreducible factors that all polynomials of an ideal share, as text.
fn common_factors(ideal: &EliminationIdeal) -> Vec<String> {
    let factors = |polynomial: &Polynomial| {
        let factored = Fraction::from(polynomial.clone()).factor().unwrap();
        factored.factors().iter().map(|(factor, _)| factor.to_string()).sorted().collect_vec()
    };
    let common = ideal
        .basis
        .iter()
        .map(factors)
        .reduce(|some, others| some.into_iter().filter(|f| others.contains(f)).collect());
    common.unwrap_or_default()
}

#[track_caller]
fn assert_is_the_hypersurface(found: &Elimination, ideal: &EliminationIdeal, text: &str) {
    assert_eq!(found.equation.is_zero(), ideal.basis.is_empty(), "{text}");
    assert_eq!(
        found.factors.iter().map(ToString::to_string).sorted().collect_vec(),
        common_factors(ideal),
        "{text}"
    );
}

fn complex_point(root: &Root) -> Vec<Complex64> {
    root.point.iter().map(|[re, im]| Complex64::new(re.to_f64(), im.to_f64())).collect()
}

fn are_near(a: &[Complex64], b: &[Complex64]) -> bool {
    a.iter().zip(b).all(|(x, y)| (x - y).norm() < 1e-6 * (1.0 + y.norm()))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn eliminate_agrees_with_the_ideal_and_with_every_small_root(n in 1..=2usize, modulus in moduli(), mut random in randomness()) {
        let names = &["y", "x", "a", "b"][2 - n..];
        let equations = products(n + random.usize(1..=2), names.len(), &mut random);
        let excluded = products(usize::from(random.u8(..3) == 0), names.len(), &mut random);
        let lines = equations.iter().map(|f| f.text(names)).chain(excluded.iter().map(|f| f.text(names) + " != 0"));
        let text = header(&names[..n], modulus) + &lines.format("\n").to_string();

        let ideal = elimination_ideal(&text.parse().unwrap(), &options()).unwrap();
        assert_is_the_hypersurface(&eliminate(&text.parse().unwrap(), &options()).unwrap(), &ideal, &text);
        for point in grid(names.len()) {
            let vanishes = |f: &Product| is_zero(f.value(&point), modulus);
            if equations.iter().all(vanishes) && !excluded.iter().any(vanishes) {
                prop_assert!(ideal.basis.iter().all(|f| value_at(f, names, &point).is_zero()), "{}", text);
            }
        }
    }

    #[test]
    fn implicitize_agrees_with_the_ideal_and_with_the_image(n in 1..=2usize, modulus in moduli(), mut random in randomness()) {
        let unknowns = &["s", "t"][..n];
        let coordinates = &["x", "y", "z"][..=n];
        let mut above = products(n + 2, n, &mut random);
        let mut below = above.remove(0);
        below.0.truncate(usize::from(random.bool()));
        let divisor = below.0.iter().map(|_| format!("/{}", below.text(unknowns))).join("");
        let lines = coordinates.iter().zip(&above).map(|(x, f)| format!("{x} = {}{divisor}", f.text(unknowns)));
        let text = header(unknowns, modulus) + &lines.format("\n").to_string();
        let equations = match text.parse() {
            Ok(equations) => equations,
            Err(error) => {
                prop_assert!(grid(n).all(|point| is_zero(below.value(&point), modulus)), "{}: {}", text, error);
                return Ok(());
            }
        };

        let ideal = elimination_ideal(&equations, &options()).unwrap();
        assert_is_the_hypersurface(&implicitize(&equations, &options()).unwrap(), &ideal, &text);
        prop_assert_eq!(&implicit_ideal(&equations, &options()).unwrap(), &ideal, "{}", text);
        for point in grid(n).filter(|point| !is_zero(below.value(point), modulus)) {
            let image = above.iter().map(|f| Rational::new(f.value(&point).into(), below.value(&point).into()).unwrap()).collect_vec();
            prop_assert!(ideal.basis.iter().all(|f| Fraction::from(f.clone()).evaluate(&image).unwrap().is_zero()), "{}", text);
        }
    }

    /// `evaluate` never expands the resultant, and the classical one vanishes at every affine root.
    #[test]
    fn resultants_agree_with_their_values_and_with_every_small_root(n in 1..=2usize, modulus in moduli(), mut random in randomness()) {
        let names = &["y", "x", "a"][2 - n..];
        let polynomials = products(n + 1, names.len(), &mut random);
        let lines = polynomials.iter().map(|f| f.text(names) + ["", "*x"][random.usize(..2)]).collect_vec();
        let text = header(&names[..n], modulus) + &lines.join("\n");
        let sparse = system(&text);
        let found = resultant(&sparse, &options()).unwrap();
        let evaluator = Evaluator::new(&sparse, &options()).unwrap();
        for a in -1..=2 {
            let point = vec![Rational::from(a); sparse.parameters().len()];
            prop_assert_eq!(evaluator.exact(&point).unwrap(), found.evaluate(&point).unwrap(), "{}", text);
        }

        let dense = sparse.dense(&Limits::default()).unwrap();
        if dense.family().supports().iter().all(|support| support.points().len() > 1) {
            let classical = resultant(&dense, &options()).unwrap();
            for root in grid(names.len()).filter(|point| polynomials.iter().all(|f| is_zero(f.value(point), modulus))) {
                prop_assert!(value_at(classical.numerator(), names, &root).is_zero(), "{}", text);
            }
        }
    }

    /// Each form of the answer has passed its own check, and here they must agree on the counts.
    #[test]
    fn decimal_and_exact_roots_agree(n in 1..=3usize, mut random in randomness()) {
        let names = &["x", "y", "z"][..n];
        let equations = products(n + usize::from(random.u8(..4) == 0), n, &mut random);
        let excluded = products(random.usize(..2), n, &mut random);
        let lines = equations.iter().map(|f| f.text(names)).chain(excluded.iter().map(|f| f.text(names) + " != 0"));
        let text = header(names, 0) + &lines.format("\n").to_string();
        let decimal = solve(&text.parse().unwrap(), random.u32(1..30), &options()).unwrap();
        let exact = solve_exact(&text.parse().unwrap(), &options()).unwrap();
        prop_assert_eq!(decimal.roots.len() as u64, exact.classes.iter().map(RootClass::degree).sum::<u64>(), "{}", text);
        let modular = solve_modular(&format!("modulus: 2^61 - 1\n{text}").parse().unwrap(), &options()).unwrap();
        prop_assert_eq!((modular.count, modular.positive_dimensional), (decimal.roots.len() as u64, exact.positive_dimensional), "{}", text);

        let is_root = |point: &Vec<i64>| equations.iter().all(|f| f.value(point) == 0) && excluded.iter().all(|f| f.value(point) != 0);
        for root in grid(n).filter(is_root).filter(|_| !exact.positive_dimensional) {
            let root = root.iter().map(|&x| Complex64::from(x as f64)).collect_vec();
            prop_assert!(decimal.roots.iter().any(|found| are_near(&complex_point(found), &root)), "{}", text);
        }
    }

    /// Radicands are products of linear factors, so that they vanish at small integers.
    #[test]
    fn no_root_of_radicals_is_lost_or_invented(mut random in randomness()) {
        let mut radical = || {
            let roots = (0..random.usize(1..=2)).map(|_| random.i32(0..=1)).collect_vec();
            (random.choice([1, 1, 2, 3, -1, -2]).unwrap(), random.choice([1, 1, 4, 9, 2, -1]).unwrap(), roots)
        };
        let radicals = [radical(), radical()];
        let constant = random.choice([0, 0, 0, 1, -2]).unwrap();
        let term = |(weight, scale, roots): &(i32, i32, Vec<i32>)| {
            format!("({weight})*sqrt(({scale}){})", roots.iter().map(|root| format!("*(x - {root})")).join(""))
        };
        let text = format!("{} = {constant}", radicals.iter().map(term).join(" + "));
        let defect = |x: Complex64| {
            let value = |(weight, scale, roots): &(i32, i32, Vec<i32>)| {
                let radicand = roots.iter().fold(Complex64::from(f64::from(*scale)), |product, &root| product * (x - f64::from(root)));
                // Adding 0 clears the sign of a zero, which would choose the other side of the cut.
                Complex64::new(radicand.re, radicand.im + 0.0).sqrt() * f64::from(*weight)
            };
            (radicals.iter().map(value).sum::<Complex64>() - f64::from(constant)).norm()
        };

        let found = solve(&text.parse().unwrap(), 20, &options()).unwrap().roots.iter().map(complex_point).collect_vec();
        for x in [0.0, 1.0].map(Complex64::from).into_iter().filter(|&x| defect(x) < 1e-12) {
            let has_neighbours = (0..8).any(|k| defect(x + Complex64::from_polar(1e-3, f64::from(k))) < 1e-12);
            let is_listed = found.iter().any(|root| are_near(root, &[x]));
            prop_assert_eq!(is_listed, !has_neighbours, "{} at {}", text, x);
        }
        prop_assert!(found.iter().filter(|root| root[0].im == 0.0).all(|root| defect(root[0]) < 1e-6), "{}", text);
    }

    /// At small integers, roots meet, leave for infinity, and become excluded.
    #[test]
    fn a_row_that_is_ok_has_the_exact_roots(n in 1..=2usize, mut random in randomness()) {
        let names = &["y", "x", "a"][2 - n..];
        let mut lines = products(n, n + 1, &mut random).iter().map(|f| f.text(names)).collect_vec();
        match random.u8(..4) {
            0 => lines.push(format!("{} != 0", Product::random(n + 1, &mut random).text(names))),
            1 => lines.push(random.choice(["x != a", "x != 1", "a != 1"]).unwrap().into()),
            2 => lines[0] += "/(x - a)",
            _ => {}
        }
        let unknowns = header(&names[..n], 0);
        let body = lines.join("\n");
        let exact_at = |a: f64| {
            let text = format!("{unknowns}{}", body.replace('a', &format!("({a})")));
            solve(&text.parse().unwrap(), 16, &options()).unwrap()
        };
        let Ok(solver) = TemplateSolver::new(&format!("{unknowns}parameters: a\n{body}").parse().unwrap(), &options()) else {
            let general = exact_at(0.123_456_789);
            let is_simple = general.roots.iter().map(|root| root.multiplicity).max() == Some(1);
            prop_assert!(!is_simple || general.positive_dimensional == Some(true), "{} is refused", body);
            return Ok(());
        };

        let values = (-3..=3).map(|a| [f64::from(a)]).collect_vec();
        for ([a], row) in values.iter().zip(solver.solve(&values).unwrap()).filter(|(_, row)| row.is_complete) {
            let exact = exact_at(*a);
            prop_assert_eq!((exact.roots.len(), exact.positive_dimensional), (row.roots.len(), Some(false)), "{} at {}", body, a);
            for root in &exact.roots {
                prop_assert!(row.roots.iter().any(|found| are_near(&found.point, &complex_point(root))), "{} at {}", body, a);
            }
        }
    }
}
