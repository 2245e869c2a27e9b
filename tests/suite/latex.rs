//! Results in LaTeX, and where code is refused. The tests of the Python package compile and run the code.

use itertools::Itertools;
use proptest::prelude::*;

use crate::tools::*;

fn latex(arguments: &[&str], text: &str) -> String {
    output(&[arguments, &["--format", "latex"]].concat(), text)
}

#[test]
fn each_kind_of_result_reads_as_in_a_paper() {
    let with_x = |command: &[&str], text: &str| latex(&[command, &["--eliminate", "x"]].concat(), text);
    assert_eq!(
        with_x(&["discriminant"], "x^3 + alpha*x + β1/2"),
        r"-4 \alpha^{3} - \frac{27}{4} \beta_{1}^{2}"
    );
    assert_eq!(
        with_x(&["--factor"], "x^2 - a^2, 3*x - 3*b/c"),
        r"-\frac{9 \left(a c + b\right) \left(a c - b\right)}{c^{2}}"
    );
    assert_eq!(with_x(&[], "x - k1, x - k_1 - mass"), r"\mathrm{k1} - \mathrm{k\_1} - \mathrm{mass}");
    assert_eq!(
        with_x(&["solve", "--formulas"], "a*x^2 + b*x + c").lines().collect_vec(),
        [
            r"\begin{aligned}",
            r"& x = \frac{-b - \sqrt{-4 a c + b^{2}}}{2 a} \\",
            r"& x = \frac{-b + \sqrt{-4 a c + b^{2}}}{2 a} \\",
            r"& \text{provided } a \ne 0",
            r"\end{aligned}"
        ]
    );
    assert_eq!(latex(&["solve"], "(x - 1/10^30)^2"), r"x = 1 \cdot 10^{-30} \quad \text{(multiplicity 2)}");
    assert!(latex(&["solve"], "x^2 + 4").contains(r"x = 0 - 2 \mathrm{i}"));
    assert_eq!(latex(&["solve"], "sin(t) = sin(30°), 0 < t < 90°"), r"t = 30^\circ");
    assert_eq!(latex(&["solve"], "x = 1, x = 2"), r"\emptyset");
    assert_eq!(latex(&["solve", "--exact"], "x^2 = 2").matches(r"\text{where }").count(), 1);
    assert_eq!(latex(&["solve", "--modulus", "7"], "2*x = 1"), "x = 4");
    assert_eq!(latex(&["solve", "--components"], "x*y = 1").matches(r"\frac{1}").count(), 1);
    assert!(with_x(&["solve", "--cases"], "a*x = b").contains(r"\text{if } a \ne 0: \quad x = \frac{b}{a}"));
    assert!(with_x(&["regions"], "x^2 = a").contains(r"a = 0 \quad \text{(boundary)}"));
}

proptest! {
    #![proptest_config(seeded(100))]

    /// The reader of LaTeX owes nothing to its writer.
    #[test]
    fn it_reads_back_as_the_same_fraction(mut random in randomness()) {
        let names = ["a", "b_1", "alpha", "Omega_12", "mass"];
        let mut polynomial = || {
            let mut term = || {
                let powers = names.map(|name| format!("{name}^{}", random.u32(..3) * random.u32(..7)));
                format!("({}/{})*{}", random.i64(-20..20), random.u32(1..4), powers.join("*"))
            };
            format!("{} + {} + {} + 1/7", term(), term(), term())
        };
        let system = |value: &str| format!("eliminate: x\n x\n x + {value}");
        let given = system(&format!("({})/({})", polynomial(), polynomial()));
        let again = system(&format!("\\left({}\\right)", latex(&[], &given)));
        prop_assert_eq!(output(&[], again), output(&[], given));
    }
}

#[test]
fn what_has_no_such_form_is_refused_at_once() {
    let pair = "eliminate: x\n x - a\n x - 2";
    for format in ["latex", "c", "numpy"] {
        for command in [
            &["info"][..],
            &["complex"],
            &["matrix"],
            &["--ranks"],
            &["mixed-volume"],
            &["evaluate", "--at", "none"],
        ] {
            let run = run(&[command, &["--format", format]].concat(), pair);
            assert!(run.status == 2 && run.err.contains("text, json or m2"), "{command:?}: {}", run.err);
        }
    }
    for field in [["--modulus", "7"], ["--ring", "Z/8"]] {
        let run = run(&[&field[..], &["--format", "c"]].concat(), pair);
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains("doubles"), "{}", run.err);
    }
}
