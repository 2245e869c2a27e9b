//! The reusable evaluator, and the `evaluate` command.

use approx::assert_relative_eq;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::parameters::{random_coefficients, specialize};
use crate::tools::*;

proptest! {
    #![proptest_config(seeded(150))]

    /// Small primes and small points make lanes fail at every kind of pivot.
    #[test]
    fn lanes_agree_with_the_plain_formula(family in families(), mut random in randomness()) {
        let system = if random.bool() { System::generic(family.clone()) } else { system_with(&family, &random_coefficients(&family, &mut random), None) };
        let complex = complex_of(&family);
        let points = (0..19).map(|k| system.parameters().iter().map(|_| random.u64(..[3, 1 << 40][k % 2])).collect_vec()).collect_vec();
        let exact_points = points.iter().map(|point| point.iter().map(|&x| Rational::from(x)).collect_vec()).collect_vec();
        let plain = |numbers: Vec<Vec<Rational>>| plain_resultant(&complex, &numbers, None);
        let expected = exact_points.iter().map(|point| plain(specialize(&system, point))).collect_vec();
        for kernel in Kernel::available() {
            let evaluator = Evaluator::new(&system, &with_kernel(kernel)).unwrap();
            prop_assert_eq!(&exact_points.iter().map(|point| evaluator.exact(point).unwrap()).collect_vec(), &expected);
            for p in [2, 3, 7, 101, PRIME, (1 << 61) - 1] {
                let residues = expected.iter().map(|value| value.residue(&p.into()).unwrap().to_u64().unwrap());
                prop_assert_eq!(evaluator.modular(p, &points).unwrap(), residues.collect_vec());
            }
        }
    }

    #[test]
    fn floats_are_close_to_exact_values(family in families(), mut random in randomness()) {
        let evaluator = Evaluator::new(&System::generic(family.clone()), &options()).unwrap();
        let point = for_each_point(&family, |_| Rational::new((random.i64(500..2000) * [-1, 1][random.usize(..2)]).into(), 1024.into()).unwrap()).concat();
        let (expected, floats) = (evaluator.exact(&point).unwrap().to_f64(), point.iter().map(Rational::to_f64).collect_vec());
        assert_relative_eq!(evaluator.real(&floats).unwrap().value(), expected, max_relative = 1e-8);
        // Turning every coefficient by an angle turns the resultant by its total degree times that.
        let turned = evaluator.complex(&floats.iter().map(|&x| Complex64::from_polar(x, 0.3)).collect_vec()).unwrap().value();
        let degree = complex_of(&family).degrees().iter().sum::<u64>() as f64;
        prop_assert!((turned - Complex64::from_polar(expected, 0.3 * degree)).norm() <= 1e-8 * expected.abs());
    }
}

#[test]
fn floats_pivot_where_grohs_minors_vanish() {
    let family = dense_family(&[2, 2, 2]);
    let (evaluator, complex) =
        (Evaluator::new(&System::generic(family.clone()), &options()).unwrap(), complex_of(&family));
    let (mut random, mut failures) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..300 {
        let numbers = random_numbers(&family, 2, &mut random);
        failures += usize::from(cayley(&complex, &numbers, None).is_none());
        let float = evaluator.real(&numbers.concat().iter().map(Rational::to_f64).collect_vec()).unwrap();
        assert_relative_eq!(
            float.value(),
            value(&family, &numbers).to_f64(),
            epsilon = 1e-7,
            max_relative = 1e-10
        );
    }
    assert!(failures > 30);
}

#[test]
fn floats_do_not_overflow() {
    let evaluator =
        Evaluator::new(&system("eliminate: x\n a^3*x^100 - 3*a^3\n x/b - 1/b"), &options()).unwrap();
    let value = evaluator.real(&[2f64.powi(600), 0.5f64.powi(1000)]).unwrap();
    assert_eq!((value.mantissa, value.exponent, value.value()), (-1.0, 101_801, f64::NEG_INFINITY));
    // 2^101801 is 1.42909…·10^30645.
    let digits = Integer::from(2).pow(101_801).to_string();
    assert!(
        value.to_string().starts_with(&format!("-{}.{}", &digits[..1], &digits[1..10]))
            && value.to_string().ends_with(&format!("e{}", digits.len() - 1))
    );
}

#[test]
fn denominators_and_misuse() {
    let evaluator = Evaluator::new(&system("eliminate: x\n x/(a - 1) - 1\n x^2 - 1/2"), &options()).unwrap();
    assert_eq!(evaluator.exact(&[3.into()]).unwrap().to_string(), "7/8");
    assert_eq!(evaluator.modular(17, &[[3], [20]]).unwrap(), [3, 3]);
    assert_eq!(evaluator.real(&[3.0]).unwrap().value(), 0.875);
    assert!(
        evaluator.modular(17, &[[3], [18]]).unwrap_err().to_string().starts_with("point 2: the denominator")
    );
    assert!(
        evaluator.exact(&[1.into()]).is_err()
            && evaluator.real(&[1.0]).is_err()
            && evaluator.real(&[f64::NAN]).is_err()
    );
    assert!(
        evaluator.exact(&[]).is_err()
            && evaluator.modular(15, &[[3]]).is_err()
            && evaluator.modular(2, &[[0]]).is_err()
    );
}

#[test]
fn the_command_reads_tables_as_spreadsheets_save_them() {
    let directory = tempfile::tempdir().unwrap();
    let file = directory.path().join("system.txt");
    std::fs::write(&file, "eliminate: x\n a*x^2 - 2\n x - b").unwrap();
    let arguments = ["evaluate", file.to_str().unwrap(), "--at", "-"];
    for table in [
        "a,b\n3,0.5\n0,1\n",
        "B,A\r\n1/2,3\r\n\r\n,\r\n1,0",
        "\u{feff}Trial 1\n\nlabel;a;b\nfirst;3;0,5\nsecond;0;1,0\n",
        "\"a\"\t\"b\"\n 3 \t5E-1\n-0\t+1\n",
        "a,b\n3,\"0,5\"\n0,1\n",
    ] {
        assert_eq!(output(&arguments, table), "-5/4\n-2", "{table}");
    }
    assert_eq!(output(&[&arguments[..], &["--float"]].concat(), "a,b\n3,0.5\n"), "-1.25e0");
    assert_eq!(output(&[&arguments[..], &["--modulus", "101"]].concat(), "a,b\n3,0.5\n0,1"), "24\n99");
    assert_eq!(output(&[&arguments[..], &["--modulus", "2^89-1"]].concat(), "a,b\n3,2\n"), "10");
    for (table, message) in [
        ("a,c\n1,2", "lacks 1 parameter: `b`"),
        ("a,b,a\n1,2,3", "`a` twice"),
        ("a,b\n1,2\n1,x", "line 3, column 3: column `b`: `x` is not a number"),
        ("a,b\n1", "the cell is empty"),
        ("a,b\n#DIV/0!,1\n1,1", "not a number"),
        ("a,b\n1,5,2,5", "decimal commas"),
        ("a;b\n1,234;1", "thousands separator"),
        ("a;b\n1.234;0,5", "thousands separator"),
        ("", "empty"),
    ] {
        let run = run(&arguments, table);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(message), "{table}: {}", run.err);
    }
}
