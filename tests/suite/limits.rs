//! Hopeless input is refused, under a memory cap, with the option that raises the limit.

use itertools::Itertools;

use crate::tools::*;

fn capped(arguments: &str, input: &str) -> (Option<i32>, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let line = format!(
        "ulimit -v 2097152; exec '{}' {arguments} --threads 2 '{}'",
        env!("CARGO_BIN_EXE_rescomplex"),
        file.path().display()
    );
    let run = std::process::Command::new("sh").args(["-c", &line]).output().unwrap();
    (run.status.code(), String::from_utf8(run.stderr).unwrap())
}

#[test]
fn hopeless_jobs_are_refused() {
    let with = |polynomial: &str| format!("eliminate: x\n{polynomial}\nx - 1");
    let quartics = serde_json::json!({ "supports": supports_of(&dense_family(&[4, 4, 4, 4])) }).to_string();
    let triangles =
        "{{{0,0},{999983,1},{2,1000003}}, {{0,1},{1000000,0},{7,999999}}, {{0,0},{999331,5},{1,999979}}}";
    let surface = |k: i32| format!("(x + {k}*y + 3*z + a)^20 + x^20 - {k}*b*y^20 + {k}^2*z^20 + {k}^3\n");
    let surfaces = format!("eliminate: x, y, z\n{}", [1, 2, 3, 4].map(surface).concat());
    for (arguments, input, hint) in [
        ("", with(&format!("{}x{}", "(".repeat(1_000_000), ")".repeat(1_000_000))), "--max-nesting"),
        ("", with(&format!("{}x{}", "[".repeat(1_000_000), "]".repeat(1_000_000))), "--max-nesting"),
        ("", with("(x+a+b+c+d+1)^100000"), "--max-expansion"),
        ("", with("9^999999999999"), "--max-exponent"),
        ("", with("(9^9999999)^9999999"), "--max-expansion"),
        ("", with("x^99999999999999999999999"), "--max-exponent"),
        ("", with("x^9999999 * x^9999999"), "--max-exponent"),
        ("--max-exponent 1e30", with("x^9999999999"), "30 bits"),
        ("", with("1e999999999999*x"), "power of ten"),
        ("", "{{{0},{99999999999999999999999}},{{0},{1}}}".into(), "--max-exponent"),
        ("", triangles.into(), "31 bits"),
        ("info", triangles.into(), "--max-rank"),
        ("--formula recursive", triangles.into(), "--max-rank"),
        ("", quartics.clone(), "--max-result-size"),
        ("--formula macaulay", quartics, "--max-result-size"),
        ("", surfaces, "--max-matrix-size"),
        ("", "eliminate: x\nx^5000000 + a + b + c\nx^5000000 + 3*a*b + d".into(), "--max-result-size"),
        ("--dense", "eliminate: x, y\nx^1000000\ny\nx + 1".into(), "--max-rank"),
        ("discriminant", "eliminate: x\nx^9000000 + a*x + 1".into(), "--max-rank"),
        ("--factor", "eliminate: x\nx^200 - 1\nx - a^10000000".into(), "--max-result-size"),
        ("eliminate", "eliminate: x\nx^200 - x - 1\nx - a^10000000".into(), "--max-"),
        ("--max-input-size 10", STURMFELS.into(), "--max-input-size"),
    ] {
        let (status, message) = capped(arguments, &input);
        assert!(
            status == Some(3) && message.contains(hint) && message.len() < 1000,
            "{input:.60}: {status:?} {message:.500}"
        );
    }
}

#[test]
fn deep_json_is_an_error() {
    for input in [
        "[".repeat(1_000_000),
        format!("{{\"supports\": {}{}}}", "[".repeat(1_000_000), "]".repeat(1_000_000)),
    ] {
        assert_eq!(capped("", &input).0, Some(2));
    }
}

#[test]
fn horners_form_is_within_the_limits() {
    let horner = (0..2000).fold("1".to_string(), |inner, _| format!("({inner})*x + 1"));
    assert_eq!(resultant_of(&format!("eliminate: x\n{horner}\nx - 1")), "2001");
}

#[test]
fn too_many_roots_are_refused() {
    let lines = |count: usize, line: &dyn Fn(usize) -> String| (0..count).map(line).join("\n");
    let form = |seed: usize, unknowns: usize| {
        let mut random = fastrand::Rng::with_seed(seed as u64);
        format!("({} + 1)", (0..unknowns).map(|k| format!("{}*x{k}", random.u32(1..100))).join(" + "))
    };
    let bits = lines(40, &|k| format!("x{k}^2 - x{k}"));
    let cipher =
        format!("modulus: 65537\n{}\n s30 = 5", lines(30, &|k| format!("s{} = (s{k} + {k})^3", k + 1)));
    let products = lines(8, &|k| (0..8).map(|j| form(8 * k + j, 8)).join("*"));
    let quadrics =
        lines(24, &|k| (0..24).map(|j| format!("x{j}*{}", form(24 * k + j, 24))).join(" + ") + " = 1");
    for (arguments, input, hint) in [
        ("solve", &bits, "1.1e12 roots"),
        ("solve --components", &bits, "1.1e12 components"),
        ("solve", &cipher, "e13 roots"),
        ("solve --max-matrix-size 1e8", &quadrics, "16777216 roots"),
        ("solve --max-matrix-size 1e8", &products, "--max-"),
    ] {
        let (status, message) = capped(arguments, input);
        assert!(status == Some(3) && message.contains(hint), "{input:.60}: {status:?} {message:.500}");
    }
}
