//! The command line as people type it, and what it says when a result may surprise them.

use itertools::Itertools;

use crate::tools::*;

const FOLIUM: &str = "complexes/folium.txt";

#[test]
fn a_command_may_stand_anywhere_among_the_options() {
    assert_eq!(output(&["resultant", FOLIUM, "--factor"], ""), "-27*(x^3 - 3*x*y + y^3)");
    for arguments in [
        &["--modulus", "7", "solve"][..],
        &["-q", "--modulus=7", "solve", "-"],
        &["-qo", "-", "solve", "--modulus", "7"],
        &["-", "solve", "--modulus", "7"],
        &["--unknowns", "x", "--digits", "3", "solve", "--modulus", "7"],
    ] {
        assert_eq!(output(arguments, "2*x = 1"), "x = 4", "{arguments:?}");
    }
    assert_eq!(output(&["--eliminate", "solve"], "solve - a\nsolve - 1"), "a - 1");
}

#[test]
fn a_file_may_have_the_name_of_a_command() {
    let directory = tempfile::tempdir().unwrap();
    for (name, arguments) in
        [("resultant", &["resultant"][..]), ("solve", &["-q", "solve"]), ("solv", &["solv"])]
    {
        std::fs::write(directory.path().join(name), "eliminate: x\nx - a\nx - 1").unwrap();
        assert_eq!(command(arguments).current_dir(&directory).output().unwrap().stdout, b"a - 1\n");
    }
}

#[test]
fn wrong_usage_is_explained() {
    for (arguments, hint) in [
        (&["slove", FOLIUM][..], "did you mean `solve`?"),
        (&["-q", "implicitise"], "did you mean `implicitize`?"),
        (&["elim", FOLIUM], "did you mean `eliminate`?"),
        (&["run", FOLIUM], "--help lists the commands"),
        (&[FOLIUM, FOLIUM], "one file is read at a time"),
        (&[FOLIUM, "--max-rank", "2XB"], "such as 5000000, 5e6 or 2GB"),
        (&["--eliminate", "x,y"], "`solve` and `eliminate` take any number of equations"),
        (&[], "use --eliminate"),
    ] {
        let run = run(arguments, "x - 1\ny - 2");
        assert!(run.status == 2 && run.err.contains(hint), "{arguments:?}: {}", run.err);
    }
}

#[test]
fn sizes_take_units() {
    let input = format!("eliminate: x\nx - a\nx - 1{}", " ".repeat(3000));
    for (size, bytes) in [("2kB", 2000), ("2 KiB", 2048), ("0.002M", 2000), ("1e-6gb", 1000), ("77B", 77)] {
        let run = run(&["--max-input-size", size], &input);
        assert!(run.status == 3 && run.err.contains(&format!("limit of {bytes};")), "{size}: {}", run.err);
    }
}

#[test]
fn help_shows_what_a_command_uses() {
    let help = output(&["--help"], "");
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names =
        commands.filter(|line| !line.starts_with("   ")).filter_map(|line| line.split_whitespace().next());
    assert_eq!(names.take(4).collect_vec(), ["solve", "eliminate", "implicitize", "resultant"]);

    let help = output(&["solve", "--help"], "");
    assert!(help.contains("--digits") && help.contains("--max-points") && !help.contains("--lift"));
    let run = run(&["solve", "--lift", "1,2", "--homogeneous"], "x = 2");
    assert_eq!(run.out, "x = 2  (real)\n");
    assert_eq!(
        run.err,
        "note: `solve` has no use for --homogeneous\nnote: `solve` has no use for --lift\nnote: solved for x: 1 isolated root, 1 real\n"
    );
}

#[test]
fn a_trivial_result_comes_with_its_reason() {
    let circles = "x^2 + y^2 = a\n(x - 1)^2 + y^2 = b\nx^2 + (y - 1)^2 = c";
    for (arguments, input, result, hint) in [
        (&["--unknowns", "x,y"][..], circles, "0", "`eliminate` gives the condition"),
        (&["--unknowns", "x,y", "--factor"], circles, "0", "`eliminate` gives the condition"),
        (&["--unknowns", "x"], "x^2 - 1\nx - 1", "0", "`solve` lists the roots"),
        (&["--unknowns", "x"], "x - 1\nx - x", "0", "polynomial 2 is zero"),
        (&["discriminant", "--unknowns", "x,y", "--dense"], "x^3 + a*x*y^2 + y^3", "0", "--homogeneous"),
        (&["discriminant", "--unknowns", "x,y,z"], "a*x^2 + b*y^2 + c*z^2", "1", "--homogeneous"),
        (&["eliminate", "--unknowns", "x,y"], "x - a*y\nx^2 - b*y^2", "0", "--homogeneous"),
    ] {
        let run = run(arguments, input);
        assert!(run.out.trim() == result && run.err.contains(hint), "{input}: {} {}", run.out, run.err);
    }
}

#[test]
fn labels_are_read_as_parameters_with_a_note() {
    for (input, expected) in
        [("f = x - a\ng = x - b", "a - b + f - g"), ("I[1]=x-a\nI[2]=x-b", "I[1] - I[2] + a - b")]
    {
        let run = run(&["--unknowns", "x"], input);
        assert_eq!(run.out.trim(), expected);
        assert!(run.err.contains(":= …`"), "{}", run.err);
    }
    assert_eq!(output(&["--unknowns", "x"], "f := x - a\ng := x - b"), "a - b");
    assert_eq!(output(&["--unknowns", "x"], "I[1] := x - a\nI[2] := x - b"), "a - b");
    assert_eq!(run(&["implicitize"], "p = t^2\nq = t^3").err, "");
}

#[test]
fn info_is_not_refused_for_matrices_that_it_never_builds() {
    assert_eq!(json(&["info", "--max-matrix-size", "1"], STURMFELS)["degrees"], serde_json::json!([5, 7, 7]));
    assert_eq!(output(&["--ranks", "--max-matrix-size", "1", "--shift", "0,2/3"], STURMFELS), "23 27 4");
    assert_eq!(run(&["complex", "--max-matrix-size", "1"], STURMFELS).status, 3);
}

#[test]
fn verbose_tells_the_route_the_sizes_and_the_times() {
    for (command, file, expected) in [
        (
            "resultant",
            "complexes/folium.txt",
            ["route: the complex at each point", "size: the resultant has degrees 3, 3", "s evaluating"],
        ),
        (
            "eliminate",
            "data/problems/eliminate/heron3d.txt",
            ["route: the eliminant", "size: ", "s preparing"],
        ),
        (
            "solve",
            "data/problems/solve/cyclohexane.txt",
            ["route: the quotient by F4", "size: there are 16 isolated roots", "s certifying the roots"],
        ),
    ] {
        let verbose = run(&[command, file, "--verbose"], "");
        assert_eq!(verbose.out, run(&[command, file], "").out);
        assert!(expected.iter().all(|line| verbose.err.contains(line)), "{}", verbose.err);
        assert!(verbose.err.ends_with(" s writing\n"), "{}", verbose.err);
    }
}
