//! Every route on the same inputs. The suite compares the route that wins with Singular.

use serde_json::Value;

use super::*;
use crate::run::{Outcome, Thresholds, within};

fn factors(image: Image) -> Vec<String> {
    let Image::Hypersurface { factors, .. } = image else { panic!("roots everywhere") };
    factors.iter().map(Polynomial::to_string).sorted().collect()
}

fn joined(list: &Value, separator: &str) -> String {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).join(separator)
}

#[test]
fn all_routes_find_the_same_factors() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data/singular/eliminants.json");
    let cases: Vec<Value> = serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    let options = Options::default();
    let mut with_resultant = 0;
    let cases = cases.iter().filter(|case| case["eliminant"] != "0");
    for (case, thresholds) in cases.zip(Thresholds::turned_down().into_iter().cycle()) {
        let field =
            if case["modulus"] == 0 { String::new() } else { format!("modulus: {}", case["modulus"]) };
        let text = format!(
            "eliminate: {}\n{field}\n{}",
            joined(&case["unknowns"], ","),
            joined(&case["equations"], "\n")
        );
        let equations: Equations = text.parse().unwrap();
        let projection = Task::new(&equations, declared_unknowns(&equations).unwrap()).projection;

        let expected = factors(ideal::image(&projection, &options).unwrap());
        assert_eq!(factors(lines::image(&projection, &options).unwrap()), expected, "{text}");
        let turned_down = Options { thresholds, ..Options::default() };
        assert_eq!(factors(routes::image(&projection, None, &turned_down).unwrap()), expected, "{text}");
        // Mixing surplus equations of high degree can make a resultant far too costly for a test.
        if let Ok(Outcome::Done(Some(image))) =
            within(options.thresholds.preparation_work, &options, |options| {
                resultants::image(&projection, None, options)
            })
        {
            assert_eq!(factors(image), expected, "{text}");
            with_resultant += 1;
        }
    }
    assert!(with_resultant > 100, "{with_resultant}");
}
