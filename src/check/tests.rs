//! The right answer must pass, and one that is slightly wrong must fail.

use itertools::Itertools;

use super::{Checked, Claim, Variety};
use crate::algebra::Polynomial;
use crate::error::Error;
use crate::run::Options;
use crate::system::Equations;

/// The last line is the answer.
fn fails_at_a_planted_point(text: &str) -> bool {
    let equations: Equations = text.parse().unwrap();
    let mut polynomials = equations.numerators();
    let answer: Polynomial = polynomials.pop().unwrap();
    let variety = Variety {
        ring: &equations.ring,
        polynomials: &polynomials,
        excluded: &equations.excluded(),
        unknowns: &equations.unknowns.iter().flatten().copied().collect_vec(),
        numbers: &equations.numbers,
    };
    matches!(
        variety.check(&[Checked::Whole(&answer)], Claim::Codimension(1), 1e9, &Options::default()),
        Err(Error::FailedCheck(_))
    )
}

#[test]
fn wrong_eliminants_fail() {
    for field in ["", "modulus: 5\n", "modulus: 2^127 - 1\n", "modulus: 2^8\n"] {
        for (system, right, wrong) in [
            ("x^2 - a\n x^3 - b", "a^3 - b^2", "a^3 - b"),
            ("a*x + b\n b*x + a*x^2 + c", "c", "a*c + b"),
            ("x^2 = a^2\n (x + 1)^2 = b^2", "(b^2 - a^2 - 1)^2 - 4*a^2", "b^2 - a^2"),
            ("a*x + b = 1\n a + b*x = c*x", "a^2 + (b - c)*(1 - b)", "1"),
        ] {
            let text = |answer: &str| format!("{field}eliminate: x\n{system}\n{answer}");
            assert!(!fails_at_a_planted_point(&text(right)), "{}", text(right));
            assert!(fails_at_a_planted_point(&text(wrong)), "{}", text(wrong));
        }
    }
    assert!(!fails_at_a_planted_point("eliminate: x\n x = a*sqrt(2)\n x^2 = b\n 2*a^2 - b"));
    assert!(fails_at_a_planted_point("eliminate: x\n x = a*sqrt(2)\n x^2 = b\n 3*a^2 - b"));
}

#[test]
fn an_image_of_lower_dimension_is_not_claimed() {
    assert!(!fails_at_a_planted_point("eliminate: x\n x - a\n x - b\n x - c\n 1"));
}
