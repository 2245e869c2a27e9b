//! Questions as people ask them, with their recorded answers; and what the command says about such input.

use itertools::Itertools;
use serde_json::Value;

use crate::tools::*;

/// The recorded roots have twelve digits.
const TOLERANCE: f64 = 1e-10;

fn is_close(found: &Value, expected: &Value) -> bool {
    let parts = |value: &Value| match value.as_f64() {
        Some(real) => [real, 0.0],
        None => [0, 1].map(|part| value[part].as_f64().unwrap()),
    };
    let ([a, b], [c, d]) = (parts(found), parts(expected));
    (a - c).hypot(b - d) <= TOLERANCE * c.hypot(d)
}

#[test]
fn recorded_questions() {
    let all = files("data/problems/questions", "txt");
    assert!(all.len() >= 9);
    for file in all {
        let text = read(&file);
        let command = text.lines().find_map(|line| line.strip_prefix("# run: ")).unwrap();
        let found = json(&command.split(' ').collect_vec(), &text);
        let answer: Value = serde_json::from_str(&read(file.with_extension("answer"))).unwrap();
        if let Some(polynomial) = answer["polynomial"].as_str() {
            assert_eq!(found["text"], polynomial, "{file:?}");
            continue;
        }
        let expected = answer.get("roots").unwrap_or(&answer["points"]).as_array().unwrap();
        let [names, roots] = ["variables", "solutions"].map(|key| found[key].as_array().unwrap());
        assert_eq!(roots.len(), expected.len(), "{file:?}");
        for root in expected {
            let agrees = |(name, value): (&Value, &Value)| {
                let own = &root[name.as_str().unwrap()];
                if own.is_string() { own == value } else { is_close(value, own) }
            };
            let is_it = |own: &Value| names.iter().zip(own["point"].as_array().unwrap()).all(agrees);
            assert!(roots.iter().any(is_it), "{file:?}: {root}");
        }
    }
}

/// The roots to six digits, without the remarks after them.
#[track_caller]
pub fn roots_of(text: &str, options: &[&str]) -> String {
    let found = run(&[&["solve", "--digits", "6"], options].concat(), text);
    assert_eq!(found.status, 0, "{text}: {}", found.err);
    found.out.lines().map(|line| line.split("  (").next().unwrap()).join("; ")
}

#[track_caller]
pub fn assert_roots(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(roots_of(text, &[]), *expected, "{text}");
    }
}

/// Each text is refused with its place and its cause.
#[track_caller]
pub fn assert_refusals(arguments: &[&str], cases: &[(&str, &str, &str)]) {
    for (text, place, cause) in cases {
        let refused = run(arguments, text);
        let is_told = refused.err.contains(place) && refused.err.contains(cause);
        assert!(refused.status == 2 && refused.out.is_empty() && is_told, "{text}\n{}", refused.err);
    }
}

#[test]
fn definitions() {
    assert_roots(&[
        ("d := x^2 + y^2\n d = 2\n x = y\n x > 0", "x = 1, y = 1"),
        ("x = L1*f(2)\n f(t) := t^2 + g(t, 1)\n g(a, b) := a - b\n L1 := 1/5", "x = 1"),
        ("n := 3\n x^n = 2^-n, x > 0", "x = 0.5"),
        ("t := 7\n f(t) := t + 1\n x = f(1) + t", "x = 9"),
        ("f := x - 1: \ng := y - 2:\nF := [f, g]:", "x = 1, y = 2"),
        ("poly f = x - 3;\npoly g = f^2;", "x = 3"),
        ("I := eye(2)\n x*I = [[2, 0], [0, 2]]", "x = 2"),
        ("h := (x^2 - 1)/(x - 1)\n h = 2", ""),
        ("h(t) := t^2/t\n h(x) = 0", ""),
        ("slope(t) := diff(t^3*x, t)\n slope(2) = 24\n y = slope(x)", "x = 2, y = 24"),
    ]);
    assert_refusals(
        &["solve"],
        &[
            (
                "a := b + 1\nb := c\nc := 2*a\nx = a",
                "line 1, column 1",
                "`b` (line 2) uses `c` (line 3) uses `a`",
            ),
            ("f(t) := f(t - 1)\nx = f(2)", "line 1, column 1", "circular"),
            ("a := 1\nx = a\na := 2", "line 3, column 1", "a second time, after line 1"),
            ("a := x\na := a + 1", "line 2, column 1", "a second time"),
            ("eliminate: x, d\nd := x^2\nd = 4", "line 2, column 1", "this value, or an unknown"),
            ("f(t) := t\nx = f(1, 2)", "line 2, column 5", "takes 1 argument, found 2"),
            ("f(t) := t\nx = f + 1", "line 2, column 5", "is a function"),
            ("c := x > 0\nc*x = 1", "line 1, column 1", "label of a condition"),
            ("v := [x, y]\nv[1] = 2, v = [2, 3]", "line 2, column 1", "counted from 0 or from 1"),
        ],
    );
    assert!(run(&["solve"], "L := 2\n x = 1").err.contains("no line uses `L`"));
}

#[test]
fn definitions_are_shared_and_limited() {
    let chain = |first: &str, step: fn(usize) -> String, last: &str| {
        format!("{first}\n{}\n{last}", (1..=40).map(step).join("\n"))
    };
    let chebyshev =
        chain("T0 := 1, T1 := x", |k| format!("T{} := 2*x*T{k} - T{}", k + 1, k - 1), "T41 = 0, x > 0.995");
    assert_eq!(roots_of(&chebyshev, &[]), "x = 0.999266");
    assert_eq!(
        roots_of(&chain("a0 := x", |k| format!("a{k} := a{0} + a{0}", k - 1), "a40 = 2^40"), &[]),
        "x = 1"
    );
    for text in [
        chain("a0 := x + y + 1", |k| format!("a{k} := a{0}*a{0}", k - 1), "a40"),
        chain("a0 := 3", |k| format!("a{k} := a{}^2", k - 1), "x = a40"),
        chain("A0 := [[x, 1], [1, 2]]", |k| format!("A{k} := A{0}*A{0}", k - 1), "det(A40)"),
        chain("f0(t) := t", |k| format!("f{k}(t) := f{0}(t) + f{0}(t + 1)", k - 1), "f40(x)"),
        "eye(10^6) = 0".into(),
        format!("{}x{}", "\\sqrt{".repeat(5000), "}".repeat(5000)),
        format!("{}x{}", "|".repeat(20_000), "|".repeat(20_000)),
        format!("{}x", "sin ".repeat(20_000)),
    ] {
        let refused = run(&["solve"], &text);
        assert!(refused.status == 3 && refused.err.contains("line "), "{}", refused.err);
    }
}

#[test]
fn settings() {
    let text = "r := 2\n x^2 = r^2 + a, x > 0";
    assert_eq!(roots_of(text, &["--set", "a=5"]), "x = 3");
    assert_eq!(roots_of(text, &["--set", "a=r^2, r = 1/2"]), "x = 0.707107");
    assert_eq!(roots_of("parameters: a\n x = cos(a)", &["--set", "a=60°"]), "x = 0.5");
    assert_eq!(roots_of("x = \\alpha_{1}", &["--set", "\\alpha_1=\\frac12"]), "x = 0.5");
    assert_eq!(output(&["--eliminate", "x", "--set", "a=4"], "x^2 - a\n x - b"), "b^2 - 4");
    assert_eq!(output(&["--set", "c_1=0", "--set", "c_4=2"], "{{{0},{1}}, {{0},{1}}}"), "c_2*c_3");
    for (setting, cause) in [
        ("b=1", "no line uses `b`"),
        ("a", "name=value"),
        ("a=1+", "ends here"),
        ("a=a", "circular"),
        ("x=1", "unknown"),
    ] {
        assert_refusals(&["solve", "--set", setting], &[("unknowns: x\n x = a", "the setting `", cause)]);
    }
}

#[test]
fn matrices_and_derivatives() {
    assert_roots(&[
        ("A := [[1, 2], [3, 4]]\n v := [x, y]\n A*v = [5, 11]", "x = 1, y = 2"),
        ("[x, y] = [1, 2; 3, 4]^-1*[5, 11]", "x = 1, y = 2"),
        ("det([[2, 1], [1, 2]] - t*eye(2)) = 0", "t = 1; t = 3"),
        ("v := [x, 1]\n transpose(v)*[[1, 0], [0, 3]]*v = trace(2*eye(2)), x < 0", "x = -1"),
        ("v := [x, y, z]\n cross(v, [0, 0, 1]) = [2, -1, 0]\n dot(v, v) = 14, v > 0", "x = 1, y = 2, z = 3"),
        ("Q := [[c, -s], [s, c]]\n Q^T*Q = eye(2), c = 3/5, s > 0", "c = 0.6, s = 0.8"),
        ("|[x, 4]| = 5, x > 0", "x = 3"),
        ("Det[{{x, 1}, {2, 1}}] == 0", "x = 2"),
        ("diff(x^2 + (y - 1)^2, [x, y]) = 0", "x = 0, y = 1"),
        ("diff(x^4, x, 3) = 48", "x = 2"),
        ("diff(sqrt(x) - x, x) = 0", "x = 0.25"),
        ("diff(sin(t) + cos(t), t), 0 < t < pi", "t = 0.785398"),
        ("diff(|x - 1| + x^2, x)", "x = 0.5"),
        ("diff(x/(1 + x^2), x), x > 0", "x = 1"),
    ]);
    assert_eq!(output(&["implicitize"], "[x, y] = t^2*[1, t]"), "x^3 - y^2");
    assert_refusals(
        &["solve"],
        &[
            ("[[x, 1], [1, x]] - 1 = 0", "line 1", "`eye(n)`"),
            ("[x, y]*[1, 2] = 0", "line 1, column 8", "`dot`"),
            ("[x, y] = [1, 2, 3]", "line 1", "differ in shape"),
            ("det([[x, 1], [2]])", "line 1, column 5", "row 2 has the length 1"),
            ("det([x, 1])", "line 1, column 1", "square matrix"),
            ("[[x, x], [1, 1]]^-1 = 0", "line 1", "no inverse"),
            ("1/[x, y] = 0", "line 1, column 3", "divided by a matrix"),
            ("x = 1, [[x, 0], [0, x]] > 0", "line 1", "definite"),
            ("a := 2\ndiff(a*x, a)", "line 2, column 1", "by a name"),
        ],
    );
}

#[test]
fn ambiguous_text_is_refused_with_both_readings() {
    assert_refusals(
        &["solve"],
        &[
            ("|a|b|c| = 1", "line 1, column 3", "`abs(a)*b*abs(c)` or `abs(a*abs(b)*c)`"),
            ("sin x y = 1", "line 1, column 7", "`sin(x*y)` or `sin(x)*y`"),
            ("sin x/2 = 1", "line 1, column 6", "`sin(x/…)` or `sin(x)/…`"),
            ("sin^-1 x = 1", "line 1, column 5", "arcsine"),
            ("x + y = 1, x = y\n0 < x, y < 1", "line 2, column 1", "on both sides, or each on one side"),
            ("x^2 = 1, x < 0 or x > 1", "line 1, column 16", "no `or`"),
            ("f := x - 1\nf, x > 0", "line 2, column 1", "`f = 0`, or share the inequality"),
            ("x = y > 0", "line 1, column 3", "two statements"),
            ("|x = 1", "line 1", "one `=`"),
            ("\\frac{1}{2} x^23 = 1", "line 1, column 14", "`^{23}`"),
            ("x = 2\\frac{1}{2}", "line 1, column 6", "a summand or a factor"),
            ("mass \\cdot x = 1", "line 1, column 1", "`m a s s` or the name `\\mathrm{mass}`"),
            ("f(x) = \\frac{1}{2}", "line 1, column 1", "a function or a product"),
            ("\\frac{d}{dx} x^2 = 1", "line 1, column 1", "a derivative or a quotient"),
            ("\\sin\\frac{1}{2}x = 1", "line 1, column 5", "inside the angle or outside"),
            ("Solve $x = 1$", "line 1, column 1", "outside the formulas"),
            ("y = \\begin{cases} x & x > 0 \\\\ 0 \\end{cases}", "line 1, column 5", "by cases"),
            (
                "\\begin{align}\nx &= 1 \\\\\ny &= \\frac{1}{2 +}\n\\end{align}",
                "line 3, column 18",
                "expected a number",
            ),
            ("x = \\int y", "line 1, column 5", "`\\int` has no meaning"),
            ("x = \\frac{1}{2", "line 1, column 13", "never closed"),
        ],
    );
}

#[test]
fn latex_as_it_is_pasted() {
    for text in [
        "$x^2 + y^2 = 5$ and $xy = 2$, with $x > y > 0$.",
        "$$\\begin{cases} x^{2}+y^{2}=5, \\\\\n xy=2 \\\\[2pt] x \\ge y \\geq 0 \\end{cases}$$",
        "\\[ \\left\\{ \\begin{array}{rcl} x^2+y^2 &=& 5 \\\\ x\\cdot y &=& 2 \\end{array} \\right. \\]\n0 \\le y \\lt x",
        "\\begin{align*}\n x^2 &= 5 \\\\ % a comment\n &\\quad - y^2 \\tag{1} \\\\\n \\frac xy &= 2 \\qquad (2) \\\\ x, y &> 0\n\\end{align*}",
        "x^2+y^2=5 \\qquad xy=2 \\quad \\text{and} \\quad x > \\left| y \\right|, y>0",
        "\\begin{aligned} x &= 2y & \\sqrt[3]{4x} &= 2 \\end{aligned}",
        "\\begin{pmatrix} 1 & 1 \\\\ 1 & -1 \\\\ \\end{pmatrix} \\begin{bmatrix} x \\\\ y \\end{bmatrix} = \\begin{pmatrix} 3 \\\\ 1 \\end{pmatrix}",
        "\\begin{vmatrix} x & 1 \\\\ 2 & 1 \\end{vmatrix} = 0 \\\\ y = x \\sin 30^\\circ",
        "```latex\n\\frac{x}{2} = \\cos^2\\frac{\\pi}{7} + \\sin^{2}\\frac{\\pi}{7} \\\\\r\n x(y - 1) = 0\r\n```",
        "unknowns: x, y\nside := 2\n\\operatorname{abs}(x - side) + x = 2y \\\\ x = side",
    ] {
        assert_eq!(roots_of(text, &[]), "x = 2, y = 1", "{text}");
    }
    assert_eq!(roots_of("\\alpha x_{1}^2 = 4, x^2_1 = 1, x_1 > 0", &[]), "alpha = 4, x_1 = 1");
    assert_eq!(roots_of("x_{1} = 2, x_1 = y", &[]), "x_1 = 2, y = 2");
    assert_eq!(roots_of("x_{1} = 2", &[]), "x_{1} = 2");
    assert_eq!(output(&["--eliminate", "\\theta"], "\\theta^2 - a \\\\ \\theta - b"), "-a + b^2");
}

#[test]
fn what_cannot_use_a_condition_refuses_it() {
    let text = "eliminate: x\n x^2 = a\n x > 0";
    for arguments in [
        &["resultant"][..],
        &["eliminate"],
        &["eliminate", "--all"],
        &["discriminant"],
        &["draw", "--curve"],
        &["solve", "--exact"],
        &["solve", "--formulas"],
        &["solve", "--cases"],
        &["solve", "--components"],
    ] {
        assert_refusals(arguments, &[(text, "", "only plain `solve` takes an inequality")]);
    }
    assert_refusals(&["implicitize"], &[("x = t, y = t^2, t > 0", "", "only plain `solve`")]);
    assert_refusals(
        &["solve", "--exact"],
        &[("|x| = 1", "", "only plain `solve`"), ("x = sin(1)", "", "transcendental")],
    );
    for field in [["--modulus", "7"], ["--ring", "Z/8"]] {
        assert_refusals(&[&["solve"], &field[..]].concat(), &[("x = 1\nx > 0", "line 2", "no order")]);
    }
    assert_refusals(&["solve"], &[("x = 1, x*I > 0", "line 1, column 8", "not real")]);
}

#[test]
fn verbose_shows_the_equations() {
    let told = run(&["solve", "--verbose"], "r := 2\n \\cos t = \\frac1r \\\\ 0 < t \\le 90^\\circ").err;
    for line in ["input: cos(t) - 1/2 = 0", "input: t > 0", "input: -t >= -pi/2"] {
        assert!(told.lines().contains(&line), "{told}");
    }
    let told = run(&["--verbose", "--eliminate", "t"], "det([[t, a], [1, t]]), t - b").err;
    assert!(told.starts_with("input: eliminate: t\ninput: -a + t^2\ninput: -b + t\n"), "{told}");
}
