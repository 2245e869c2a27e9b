//! Large problems whose answers a person sees. No engine could take them whole.

use itertools::Itertools;
use rescomplex::*;

use crate::solving::{cyclic, equations};
use crate::tools::*;

fn roots(text: &str) -> Vec<Root> {
    solve(&equations(text), 16, &options()).unwrap().roots
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).join("\n")
}

#[test]
fn binomials() {
    assert_equal_up_to_sign(
        &resultant_of("eliminate: x\n x^40000 - a\n x^39999 - b"),
        "a^39999 - b^40000",
        "",
    );
    assert_eq!(roots("x^70\n y^70").iter().map(|root| root.multiplicity).collect_vec(), [4900]);
    for constant in [1, 2] {
        let found = solve_modular(&equations(&format!("modulus: 65521\n x^100000 - {constant}")), &options());
        let found = found.unwrap();
        let power = |x: u64| (0..100000 % 65520).fold(1, |power, _| power * x % 65521);
        // The powers that x^100000 takes are each taken gcd(100000, 65520) = 80 times.
        let is_a_power = (0..65520 / 80).fold(1, |power, _| power * constant % 65521) == 1;
        assert_eq!((found.count, found.roots.len()), (100000, if is_a_power { 80 } else { 0 }));
        assert!(found.roots.iter().all(|root| power(root.point[0].to_string().parse().unwrap()) == constant));
    }
}

#[test]
fn many_exclusions() {
    let found = roots(&format!("x^2 = 4\n{}", lines(100, |k| format!("x != {k}"))));
    assert_eq!(found.iter().map(|root| root.point[0][0].to_string()).collect_vec(), ["-2"]);
}

#[test]
fn independent_blocks() {
    let bits = equations(&format!("modulus: 2\n{}", lines(12, |k| format!("x{k}^2 - x{k}"))));
    let found = solve_modular(&bits, &options()).unwrap();
    assert_eq!(found.roots.iter().map(|root| root.point.iter().join("")).unique().count(), 4096);

    let found = roots(&lines(10, |k| format!("x{k}^2 = {}", k + 2)));
    assert_eq!(
        found.iter().map(|root| root.point.iter().map(|own| &own[0]).join(" ")).unique().count(),
        1024
    );
    let square = |root: &Root, k: usize| root.point[k][0].to_f64().powi(2);
    assert!(found.iter().all(|root| (0..10).all(|k| (square(root, k) - (k + 2) as f64).abs() < 1e-12)));
}

#[test]
fn products_of_linear_factors() {
    let product = |form: &str| (0..8).map(|k| format!("({form} - {k})")).join("*");
    let found = roots(&["x + y + z", "y + z", "z"].map(product).join("\n"));
    let expected = itertools::iproduct!(0..8, 0..8, 0..8).map(|(u, v, w)| [u - v, v - w, w]).sorted();
    let point = |root: &Root| [0, 1, 2].map(|k| root.point[k][0].to_f64() as i32);
    assert_eq!(found.iter().map(point).collect_vec(), expected.collect_vec());
}

#[test]
fn chains() {
    let chain = |length| lines(length, |k| format!("x{} = x{k} + 1", k + 1));
    let found = solve(&equations(&format!("{}\n x2000 = 2*x0", chain(2000))), 16, &options()).unwrap();
    let root = found.roots.iter().exactly_one().unwrap();
    for (name, value) in found.variables.iter().zip(&root.point) {
        assert_eq!(value[0].to_f64(), 2000.0 + name[1..].parse::<f64>().unwrap());
    }

    let inner = (1..200).map(|k| format!("x{k}")).join(", ");
    let eliminant = output(&["eliminate"], format!("eliminate: {inner}\n{}", chain(200)));
    assert_equal_up_to_sign(&eliminant, "x200 - x0 - 200", "");
}

#[test]
fn a_cipher_with_a_line_for_each_state() {
    const PRIME: u64 = 2_147_483_647;
    let round = |state: u64, k: u64| (0..3).fold(1, |cube, _| cube * ((state + k) % PRIME) % PRIME);
    let last = (0..8).fold(123_456_789, round);
    let rounds = lines(8, |k| format!("s{} = (s{k} + {k})^3", k + 1));
    let found = solve_modular(&equations(&format!("modulus: {PRIME}\n{rounds}\n s8 = {last}")), &options());
    let found = found.unwrap();
    let first = found.variables.iter().position(|name| name == "s0").unwrap();
    let keys = found.roots.iter().map(|root| root.point[first].to_string().parse().unwrap()).collect_vec();
    assert!(keys.contains(&123_456_789) && keys.iter().all(|&key| (0..8).fold(key, round) == last));
}

#[test]
fn sums_of_radicals() {
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let found = roots(&format!("x^2 = {}", primes.map(|prime| format!("sqrt({prime})")).join(" + ")));
    let expected = primes.map(|prime| f64::from(prime).sqrt()).iter().sum::<f64>().sqrt();
    assert!(found.len() == 2 && (found[1].point[0][0].to_f64() - expected).abs() < 1e-13);
}

#[test]
fn fewer_equations_than_unknowns() {
    let found = solve(&equations(&cyclic(8).lines().skip(1).join("\n")), 16, &options()).unwrap();
    assert_eq!((found.roots.len(), found.positive_dimensional), (0, Some(true)));
}
