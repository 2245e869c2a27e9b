//! The forms of input, and what is said about bad input.

use crate::tools::*;

#[test]
fn spellings_of_one_system() {
    let expected = resultant_of("eliminate: x, y\n2*x*y - a^2 + 1/2\nx^2 - y^-1\nx + y - b");
    for text in [
        "# comment\r\n\r\nELIMINATE : x y # unknowns\r\n2x y - a**2 + 5.E-1\r\nx^2 = y^(-1)\r\n\tx + y == b",
        "\u{feff}2·x×y − a² + .5\rx²\u{a0}- y⁻¹\rx + y - b\rEliminate: x, y",
        "eliminate: x, y\n2*x*y -\n a^2 + 1/2, x^2 - 1/y; (x +\n y\n) - b;",
        "eliminate: [x, y]\n(4x*y + 1)/2 - a*a\n(x^2*y - 1)/y\n-(b - x) - -y^{3 - 2}",
    ] {
        assert_eq!(resultant_of(text), expected, "{text}");
    }
}

#[test]
fn names_keep_their_natural_order() {
    let text = "eliminate: x[1]\n x[1] - c_10 - c_2 - α\n x[ 1 ] + x_(1, 2) + C";
    assert_eq!(resultant_of(text), "C + c_2 + c_10 + x_(1,2) + α");
}

#[test]
fn the_support_is_what_is_left_after_reduction() {
    assert_eq!(resultant_of("eliminate: x\nmodulus: 5\n5*x^2 + x - a\n2*x - b"), "2*a + 4*b");
    let zero_stays =
        r#"{"supports": [[[2],[1],[0]], [[1],[0]]], "coefficients": [[5,1,"-a"], [2,"-b"]], "modulus": 5}"#;
    assert_eq!(resultant_of(zero_stays), "a + 2*b");
}

#[test]
fn json_numbers_are_exact() {
    let text = r#"{"supports": [[[1],[0]], [[1],[0]]], "coefficients": [[1, 0.1], [1, 123456789012345678901234567890]]}"#;
    assert_eq!(resultant_of(text), "1234567890123456789012345678899/10");
}

#[test]
fn a_lift_follows_the_order_written() {
    let system = system("eliminate: x\nlift: 0,null,1;0,0\n1 + x + x^2\nx - a");
    assert_eq!(supports_of(system.family()), [vec![vec![0], vec![1], vec![2]], vec![vec![1], vec![0]]]);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, place, cause) in [
        ("eliminate: x\nx + * 2\nx", "line 2, column 5", "expected a number, a name or `(`, found `*`"),
        ("eliminate: x\nx\n(x + 1", "line 3, column 1", "never closed"),
        ("eliminate: x\nx\nx + 1)", "line 3, column 6", "closes nothing"),
        ("eliminate: x\nx\nx +", "line 3, column 3", "ends here"),
        ("eliminate: x\nx\nx $ 1", "line 3, column 3", "unexpected character `$`"),
        ("eliminate: x\nx\nx 2", "line 3, column 3", "expected an operator"),
        ("eliminate: x\nx\nsin(x)", "line 3, column 1", "is a function"),
        ("eliminate: x\nx\nf(x)", "line 3, column 1", "like a function"),
        ("eliminate: x\nx\nx^(1/2)", "line 3, column 3", "must be an integer"),
        ("eliminate: x\nx\nx^a", "line 3, column 3", "integer exponent"),
        ("eliminate: x\nx\nx^2^3", "line 3, column 4", "add brackets"),
        ("eliminate: x\nx\n1/2x", "line 3, column 4", "denominator"),
        ("eliminate: x\nx\nx/(a - a)", "line 3, column 3", "division by zero"),
        ("eliminate: x\nx\n1/(x + 1)", "line 3, column 1", "only as a monomial"),
        ("eliminate: x\nx\nx = 1 = a", "line 3, column 7", "one `=`"),
        ("eliminate: x\nx - e1\n2e1", "line 3, column 1", "one number or contain the name"),
        ("eliminate: x\nx\nx - I", "line 3, column 5", "imaginary unit"),
        ("eliminate: x\nmodulus: 3\nx\nx/3", "line 4, column 1", "modulus divides"),
        ("eliminate: x\nmodulus: 91\nx\nx", "line 2, column 10", "91 is not a prime"),
        ("eliminate: x, x\nx\nx", "line 1, column 12", "listed twice"),
        ("eliminat: x\nx\nx", "line 1, column 1", "unknown header"),
        ("version: 2\neliminate: x\nx\nx", "line 1, column 10", "version"),
        ("x - 1\nx", "line 1, column 1", "not named"),
        ("eliminate: x\nx\nx\nx", "line 4, column 1", "needs 2 polynomials, found 3"),
        ("eliminate: x, y\nx\ny", "line 3, column 1", "needs 3 polynomials, found 2"),
        ("{{{0,0},{1}},\n{{0,0}},{{1,1}}}", "line 1, column 9", "has 1 coordinate"),
        ("{{{0},{1}},\n{{0},{0}}}", "line 2, column 6", "repeated"),
        ("{{{0},{1}},\n{}}", "line 2, column 1", "empty"),
        ("{{{0},{1}}}", "line 1, column 1", "needs 2 supports, found 1"),
        ("{{{0},{1.5}},{{0}}}", "line 1, column 8", "must be an integer"),
        ("{\"supports\": [[[0]],\n[[1]]], \"lifts\": 1}", "line 2, column 9", "unknown key `lifts`"),
        ("{\"supports\": [[[0]],\n[[1]]],}", "line 2, column 8", "trailing comma"),
        (
            "{\"supports\": [[[0]],[[1]]],\n\"coefficients\": [[1],[1,2]]}",
            "line 2, column 22",
            "1 point but 2 coefficients",
        ),
        (
            "{\"supports\": [[[0]],[[1]]],\n\"coefficients\": [[1],[\"a+\"]]}",
            "line 2, column 23",
            "ends here",
        ),
        ("{\"supports\": [[[0]],[[1]]],\n\"shift\": [1,2]}", "line 2, column 10", "2 coordinates"),
    ] {
        let run = run(&[], text);
        assert!(
            run.status == 2 && run.out.is_empty() && run.err.contains(place) && run.err.contains(cause),
            "{text}\n{}",
            run.err
        );
    }
}
