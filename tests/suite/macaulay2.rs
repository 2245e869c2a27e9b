//! The Macaulay2 output and our package, in a real Macaulay2. `make test-macaulay2` installs one and runs these.

use crate::tools::*;

/// Runs `script`, which must end without an error.
#[track_caller]
pub fn check(script: &str) {
    let file = tempfile::Builder::new().suffix(".m2").tempfile().unwrap();
    std::fs::write(&file, format!("{script}\nprint \"reached the end\"")).unwrap();
    let program = std::env::var("MACAULAY2").unwrap_or("M2".into());
    let run = std::process::Command::new(program).arg("--script").arg(file.path()).output().unwrap();
    assert!(
        String::from_utf8_lossy(&run.stdout).contains("reached the end"),
        "{script:.600}\n{}",
        String::from_utf8_lossy(&run.stderr)
    );
}

fn code(arguments: &[&str], input: &str) -> String {
    output(&[arguments, &["--format", "m2"]].concat(), input)
}

#[test]
#[ignore = "needs Macaulay2"]
fn complexes_load_and_have_the_resultant_as_determinant() {
    let awkward = "eliminate: x, y\nif*x + det*y + c\nc_1*x*y + A + α*x\nx/(c + 1) - y*x[1] + C'";
    for input in [
        STURMFELS,
        &read("complexes/groh-3d.json"),
        &read("complexes/laurent.txt").replace("536870923", "101"),
        awkward,
        "eliminate: x\nx - 2\nx^2 + 1/3",
        "{{{0}},{{1}}}",
    ] {
        check(&format!(
            "{}\nfound = cayleySign * product(#admissibleMinors, i -> (det(admissibleMinors#i, Strategy => Bareiss) / 1_A)^((-1)^i));
             assert isWellDefined C; assert(apply(#supports, i -> rank C_i) == summary#\"ranks\");
             B = A;\n{}\ncarry = map(B, A, gens B); assert(found * 1_B == carry result);",
            code(&["complex"], input),
            code(&[], input),
        ));
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn grohs_package_takes_our_complex() {
    let formula = "needsPackage \"ResultantComplexes\"; assert(#terms CayleyFormula(C, mon, choice) == 20)";
    check(&format!("{}\n{formula}", code(&["complex"], STURMFELS)));
}

#[test]
#[ignore = "needs Macaulay2"]
fn long_and_factored_results_load() {
    check(&format!(
        "{}\nassert(size result == 21894)",
        code(&["benches/inputs/generic-dense-2-2-2.json"], "")
    ));
    check(&format!(
        "{}\nassert(value result == (a^2 - b^2)/(2*c))",
        code(&["--factor"], "eliminate: x\nx - a\n(x^2 - b^2)/(2*c)")
    ));
    check(&format!(
        "{}\nassert(result == 1)",
        code(&["--modulus", "2^61-1"], "eliminate: x\nx - 1\nx^2 + x - 1")
    ));
}

#[test]
#[ignore = "needs Macaulay2"]
fn a_quotient_of_matrices_loads() {
    let input = read("complexes/macaulay-1-2-2.json");
    let (matrix, value) = (code(&["matrix"], &input), code(&[], &input));
    check(&format!(
        "{matrix}\nB = A;\n{value}\nassert(quotientSign * det M == det E * (map(B, A, gens B)) result)"
    ));
}

/// Runs a script with our package and our command on the paths.
fn check_with_package(script: &str) {
    let (package, command) = (path("macaulay2"), std::path::Path::new(env!("CARGO_BIN_EXE_rescomplex")));
    check(&format!(
        "path = prepend(\"{}/\", path); programPaths#\"rescomplex\" = \"{}/\";\n{script}",
        package.display(),
        command.parent().unwrap().display()
    ));
}

#[test]
#[ignore = "needs Macaulay2"]
fn our_package_agrees_with_grohs() {
    check_with_package(&read("tests/macaulay2/original.m2"));
}

#[test]
#[ignore = "needs Macaulay2"]
fn our_package_takes_any_exact_ring() {
    check_with_package(&read("tests/macaulay2/rings.m2"));
}

#[test]
#[ignore = "needs Macaulay2"]
fn the_examples_of_our_package_run() {
    let page = read("docs/macaulay2.md");
    let blocks = page.split("```macaulay2").skip(1).map(|block| block.split("```").next().unwrap());
    let script: String = blocks.collect();
    assert!(script.contains("assert"));
    check_with_package(&script);
}

#[test]
#[ignore = "needs Macaulay2"]
fn a_weyman_matrix_and_the_working_load() {
    let input = "eliminate: x, y\nx^2 + y^2/a + 1\nx^2 + b*x*y - y^2 + 2\nx + y/3 + c";
    let value = code(&[], input);
    let matrix = code(&["matrix", "--formula", "weyman"], input);
    check(&format!("{matrix}\nB = A;\n{value}\nassert(det M == (map(B, A, gens B)) result)"));
    let working = code(&["--working"], input);
    check(&format!(
        "{working}\nB = A; found = value result; minors' = value \\ summary#\"determinants\";\n{value}
         assert(found == (map(B, A, gens B)) result); assert(found * minors'#1 == minors'#0)"
    ));
}

#[test]
#[ignore = "needs Macaulay2"]
fn roots_keep_their_digits() {
    let roots = code(&["solve", "--digits", "50"], "x^2 = 2");
    check(&format!("{roots}\nassert(abs((result#1#0#0)^2 - 2) < 1e-48)"));
    let short = code(&["solve", "--digits", "50"], "10*x = 1\n y = 1/10 + 2*I");
    check(&format!(
        "{short}\n(x, y) = toSequence result#0#0; assert(abs(10*x - 1) < 1e-48 and abs(10*realPart y - 1) < 1e-48)"
    ));
}

#[test]
#[ignore = "needs Macaulay2"]
fn fractions_load_in_any_field() {
    for modulus in ["101", "2^31 - 1", "2^61 - 1", "2^127 - 1"] {
        let fraction = code(&["--modulus", modulus], "eliminate: x\nx - 1/a\nx - b");
        check(&format!("{fraction}\nassert(result*A_0 == 1 - A_0*A_1)"));
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn results_with_algebraic_numbers_load() {
    for (arguments, input, claim) in [
        (&[][..], "x - I*a\nx^2 - sqrt(3)", "I^2 == -1 and (result + a^2)^2 == 3"),
        (&["--factor"], "x - I*a\nx - 1", "I^2 == -1 and sub(value result, a => -I) == 0"),
        (&[], "x - I/a\nx - 1", "I^2 == -1 and result*a == I - a"),
        (&[], "modulus: 2^4\nx - g*a\nx^5 - 1", "g^4 == g + 1 and result == (g*a)^5 + 1"),
        (&["eliminate"], "extension: g^2 - 2\nx - g*a\nx - 2", "g^2 == 2 and result == a - g"),
        (&["eliminate", "--all"], "x - I*a\nx - 1", "I^2 == -1 and result == ideal(a + I)"),
        (&["discriminant"], "x^2 + I*x + a", "I^2 == -1 and result == I^2 - 4*a"),
        (&["matrix"], "x - I\nx + I*a", "(det M)^2 == -(a + 1)^2"),
        (&["solve", "--exact"], "x^2 = I", "I^2 == -1 and result#0#0 == t^2 - I"),
    ] {
        check(&format!("{}\nassert({claim})", code(&[arguments, &["--unknowns", "x"]].concat(), input)));
    }
}

#[test]
#[ignore = "needs Macaulay2"]
fn components_cases_and_formulas_load() {
    check(&format!(
        "{}\nassert(#result == 2 and all(result, isPrime) and intersect result == ideal(x*y, x*(x^2 - 2)))",
        code(&["solve", "--components"], "x*y\nx*(x^2 - 2)")
    ));
    check(&format!(
        "{}\nassert(result === {{({{}}, {{a}}, 0, 2), ({{a}}, {{}}, 0, 1)}})",
        code(&["solve", "--cases"], "eliminate: x\nx^2 = a")
    ));
    check(&format!(
        "{}\nassert(formulas == {{({{\"1/a\"}}, 1)}} and nonzero == {{\"a\"}})",
        code(&["solve", "--formulas"], "eliminate: x\na*x = 1")
    ));
}
