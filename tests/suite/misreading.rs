//! Text that could be taken for something else: it is read as it was meant, or refused, or gets a note.

use itertools::Itertools;
use rescomplex::*;

use crate::tools::*;

#[track_caller]
fn assert_refused(arguments: &[&str], text: &str, words: &[&str]) {
    let refused = run(arguments, text);
    assert!(
        refused.status == 2 && words.iter().all(|word| refused.err.contains(word)),
        "{text}: {}",
        refused.err
    );
}

fn notes(text: &str) -> Vec<Note> {
    text.parse::<Equations>().unwrap().notes().to_vec()
}

#[test]
fn a_label_that_another_line_uses_is_a_definition() {
    assert_eq!(output(&["solve"], "x^2 = L1*x - 1\nL1 := 2"), "x = 1  (real, multiplicity 2)");
    assert_eq!(output(&["solve"], "f := x - 1\ng := y - 2"), "x = 1, y = 2  (real)");
    assert_eq!(output(&["solve"], "x := x - 1"), "x = 1  (real)");
}

#[test]
fn pi_and_powers_of_primes_get_notes() {
    for name in ["pi", "Pi", "π"] {
        assert_eq!(notes(&format!("x = 2*{name}")), [Note::LooksLikePi(name.into())]);
        assert_eq!(notes(&format!("parameters: {name}\n x = 2*{name}")), []);
    }
    for modulus in ["2^32", "4294967296"] {
        assert_eq!(notes(&format!("modulus: {modulus}\n x = 1"))[0], Note::FieldOfPrimePower("2^32".into()));
        assert!(run(&["solve", "--modulus", modulus], "x = 1").err.contains("not the integers modulo 2^32"));
    }
    assert_eq!(notes("modulus: 7\n x = 1"), []);
}

#[test]
fn functions_of_other_systems_are_not_taken_for_products() {
    for text in ["arg(x) = 1", "sum (x) = 1", "sum + Sum(x)", "sum + sum(x)"] {
        let refused = run(&["solve"], text);
        assert!(
            refused.status == 2 && refused.err.contains("is a function that is not taken"),
            "{}",
            refused.err
        );
        assert!(!refused.err.contains("for a product"));
    }
    assert_eq!(output(&["solve"], "det = 2\n re = det*(det + 1)"), "det = 2, re = 6  (real)");
    assert_eq!(output(&["solve"], "re + re(re + 1) = 3"), "re = 1  (real)");
    assert_eq!(
        output(&["solve"], "tr (inv - 1) = 2, tr = 1, re(1) = 0"),
        "inv = 3, re(1) = 0, tr = 1  (real)"
    );
}

#[test]
fn files_of_other_solvers() {
    assert_eq!(output(&["solve"], "2\nx[1,1]^2-4;\nx[1,2]-2;").lines().count(), 2);
    assert_eq!(output(&["solve"], "2 # two, as announced\nx(1,1)-3;\ny-2;"), "x(1,1) = 3, y = 2  (real)");
    assert_refused(&["solve"], "3\nx[1,1]^2-4;\nx[1,2]-2;", &["announces 3"]);

    let expected = "x = -2, y = 1, z = 3  (real)\nx = 2, y = 1, z = -1  (real)";
    assert_eq!(output(&["solve"], "x,y,z\n0\nx^2-4, y-1,\nz+x\n-y"), expected);
    assert_eq!(output(&["solve"], "x,y,z\n0\nx^2\n-4,\ny-1, z+x\n-y"), expected);
    assert!(notes("x,y,z\n0\nx^2-4, y-1, z+x\n-y").contains(&Note::LooksContinued(4)));
}

#[test]
fn a_divisor_counts_even_if_it_cancels() {
    for (text, expected) in [
        ("(x^2 - 1)/(x - 1) = 2", ""),
        ("x^2/x", ""),
        ("x*(x - 2)*x/x", "x = 2  (real)\n"),
        ("x + 1/(x - 1) = 1 + 1/(x - 1)", ""),
        ("1/(1/x)", ""),
        ("tan(a)*cos(a) = 1", ""),
        ("modulus: 2\n (x^2 + 1)/(x + 1)", ""),
        ("(x^2 - 1)/(x - 1) = 3", "x = 2  (real)\n"),
    ] {
        let found = run(&["solve"], text);
        assert_eq!((found.status, found.out.as_str()), (0, expected), "{text}");
    }
    assert_eq!(output(&["eliminate", "--eliminate", "x"], "(x^2 - a*x)/x\n x^2 - x"), "a - 1");
}

#[test]
fn no_row_of_a_table_vanishes() {
    let values = |text: &str| {
        let rows = read_points(text, &["a".into()])?;
        Ok::<_, Error>(rows.iter().map(|row| row.values[0].to_string()).join(" "))
    };
    assert_eq!(values("name,a\n\"# 1\",5\n# a comment, \"with a quote\n\"# 2\",6").unwrap(), "5 6");
    assert_eq!(values("name,a\n\"two\nlines, \"\"quoted\"\"\",5\n3\" pipe,6").unwrap(), "5 6");
    for (text, line) in [
        ("a,name\n1,x\n2,\"open\n3,y\n4,z", 3),
        ("a,name\n1,\"open\n2,\"closed\"\n3,z", 2),
        ("a,\"name\n1,x", 1),
        ("a;name\r\n1;x\r\n2;\"", 3),
    ] {
        let error = values(text).unwrap_err();
        assert!(error.to_string().contains("never closed") && error.place().unwrap().line == line, "{error}");
    }
    assert!(values("a\n1/0").unwrap_err().to_string().contains("division by zero"));
}

#[test]
fn matrix_market_keeps_to_its_specification() {
    let arguments = ["matrix", "--eliminate", "x", "--format", "matrix-market"];
    for (text, first) in [("α*x - 1/2\n x - 3", "% c_1 = \\u{3b1}"), ("2*x - 10^3000\n x - 3", "% c_1 = 2")]
    {
        let found = run(&arguments, text);
        assert!(found.out.is_ascii() && found.out.lines().all(|line| line.len() <= 1024));
        assert!(found.out.lines().contains(&first) && found.err.contains("labels"), "{}", found.out);
    }
    let joined = output(&arguments, "2*x - 10^3000\n x - 3").replace("\\\n% ", "");
    assert!(joined.lines().contains(&format!("% c_2 = -1{}", "0".repeat(3000)).as_str()));
}
