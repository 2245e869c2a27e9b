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
            assert!(run.status == 0 && !run.err.contains("neither confirmed"), "{name}: {}", run.err);
            assert_equal_up_to_sign(&run.out, &expected, name);
            assert!(kind != "eliminate" || !run.out.starts_with('-'));
            assert!(!name.contains("normalisation") || terms(&run.out) == terms(&expected));
        }
    }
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
