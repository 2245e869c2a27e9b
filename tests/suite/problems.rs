//! Problems from users and the literature, and the gallery.

use crate::tools::*;

#[test]
fn dense_problems() {
    for file in files("data/problems/dense", "txt") {
        let found = output(&["--dense", file.to_str().unwrap()], "");
        assert_eq!(terms(&found), terms(&read(file.with_extension("answer"))), "{}", file.display());
    }
}

#[test]
fn problems_of_elimination() {
    for kind in ["eliminate", "implicitize", "discriminant"] {
        for file in files(&format!("data/problems/{kind}"), "txt") {
            let (name, expected) = (file.to_str().unwrap(), read(file.with_extension("answer")));
            let run = run(&[kind, name], "");
            assert_eq!(run.status, 0, "{name}: {}", run.err);
            assert_equal_up_to_sign(&run.out, &expected, name);
            assert!(kind != "eliminate" || !run.out.starts_with('-'));
            assert!(!name.contains("normalisation") || terms(&run.out) == terms(&expected));
        }
    }
}

#[test]
fn problems_that_need_an_option() {
    let file = |name: &str| format!("data/problems/options/{name}.txt");
    let answer = |name: &str| read(format!("data/problems/options/{name}.answer"));

    let pencil = output(&["discriminant", "--homogeneous", &file("quartic-pencil")], "");
    assert!(are_proportional(&pencil, &answer("quartic-pencil"), 331));

    let curve = output(&["implicitize", "--all", &file("space-curve")], "");
    assert!(curve.lines().map(terms).eq(answer("space-curve").lines().map(terms)));

    let points = json(&["solve", "--all", &file("gf16-points")], "");
    let count = points["solutions"].as_array().unwrap().len();
    assert!(answer("gf16-points").starts_with(&format!("distinct {count}, and infinitely many more")));
    assert_eq!(points["positive_dimensional"], true);
    assert_eq!(points["solutions"][2]["point"], serde_json::json!(["g", "g^3"]));

    let vectors = json(&["solve", "--exact", &file("eigenvectors-parameter")], "");
    let degrees =
        vectors["classes"].as_array().unwrap().iter().map(|class| class["degree"].as_u64().unwrap());
    assert!(answer("eigenvectors-parameter").starts_with(&format!("distinct {}\n", degrees.sum::<u64>())));
}

#[test]
fn bicubic_and_bricard_are_plain_resultants() {
    for name in ["bicubic", "bricard"] {
        let file = format!("data/problems/eliminate/{name}");
        assert_equal_up_to_sign(
            &resultant_of(&read(format!("{file}.txt"))),
            &read(format!("{file}.answer")),
            name,
        );
    }
}

#[test]
fn the_gallery_runs() {
    for file in ["txt", "json", "m2"].into_iter().flat_map(|extension| files("complexes", extension)) {
        let name = file.to_str().unwrap();
        // The pentagons have a resultant of degree 25 in 15 coefficients; their matrices are tested.
        assert!(name.contains("emiris-konaxis") || terms(&output(&[name], "")).len() > 1, "{name}");
        let ranks: Vec<i64> = serde_json::from_value(json(&["info", name], "")["ranks"].clone()).unwrap();
        assert_eq!(ranks.iter().rev().fold(0, |sum, rank| rank - sum), 0, "{name}");
    }
}
