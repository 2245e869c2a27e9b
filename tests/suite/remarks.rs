//! Answers that would mislead without a word.

use rescomplex::*;

use crate::tools::*;

#[test]
fn a_resultant_that_is_always_zero_is_named() {
    let directory = tempfile::tempdir().unwrap();
    let table = directory.path().join("points.csv");
    std::fs::write(&table, "a,b\n1,1\n").unwrap();
    let at = ["evaluate", "--at", table.to_str().unwrap()];
    let commands: [&[&str]; 8] = [
        &at,
        &[&at[..], &["--float"]].concat(),
        &["--working"],
        &["info"],
        &["complex"],
        &["matrix"],
        &["product"],
        &["initial", "--weights", "0,0,0;0,0,0"],
    ];
    let is_named = |arguments: &[&str], text: &str| {
        let run = run(arguments, format!("eliminate: x\n {text}"));
        assert_eq!(run.status, 0, "{arguments:?}: {}", run.err);
        run.err.contains("common root for all parameter values") && run.err.contains("`eliminate`")
    };
    for arguments in commands {
        assert!(is_named(arguments, "(x - 2)*(x - a), (x - 2)*(x - b)"), "{arguments:?}");
        // This one is 0 at the only row, and not elsewhere.
        assert!(!is_named(arguments, "(x - 2)*(x - a), (x - 3)*(x - b)"), "{arguments:?}");
    }
    for prime in ["2", "7", "2^61 - 1", "2^127 - 1"] {
        let modular = |second: &str| format!("modulus: {prime}\n (x - 5)*(x - a), ({second})*(x - b)");
        assert!(is_named(&at, &modular("3*x - 15")), "{prime}");
        assert!(!is_named(&at, &modular("x - 6")), "{prime}");
    }
    assert!(run(&["discriminant"], "eliminate: x\n (x - a)^2*(x - b)").err.contains("discriminant is 0"));
}

#[test]
fn roots_that_look_alike_say_what_tells_them_apart() {
    for text in [
        "(x - 3)*(x - 3 - 1/10^25)",
        "(x^2 - 2)*(x^2 - 2 - 7/10^90), y = 1",
        "(x^2 + 1)*(x^2 + 1 + 1/10^20)",
        "x = 1, (y - pi)*(y - pi - 1/10^30)",
    ] {
        let at = |digits: u32| solve(&text.parse().unwrap(), digits, &options()).unwrap().note_on_digits();
        let Some(Note::RootsLookAlike { digits: Some(digits), .. }) = at(16) else { panic!("{text}") };
        assert!(at(digits).is_none() && at(digits - 1).is_some(), "{text}: {digits}");
    }
    assert!(run(&["solve"], "(x - 3)*(x - 3 - 1/10^25)").err.contains("--digits 26 tells them apart"));
    assert!(!run(&["solve"], "(x - 3)^2*(x - 4)").err.contains("alike"));
    assert!(!run(&["solve", "--real"], "(x^2 + 1)*(x^2 + 1 + 1/10^20)*x").err.contains("alike"));
}
