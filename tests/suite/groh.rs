//! The examples of Groh, "Resultant complexes of toric systems".

use itertools::Itertools;
use rescomplex::*;

use crate::tools::*;

fn complex(text: &str, lift: Option<&str>, shift: Option<&str>) -> ResultantComplex {
    let (lift, shift): (Option<Lift>, Option<Shift>) =
        (lift.map(|text| text.parse().unwrap()), shift.map(|text| text.parse().unwrap()));
    ResultantComplex::new(system(text).family(), lift.as_ref(), shift.as_ref(), &options()).unwrap()
}

#[test]
fn sturmfels_system() {
    let complex = complex(STURMFELS, Some("-1,0,0;-7,-13,0;0,0"), Some("0,2/3"));
    assert_eq!((complex.ranks(), complex.degrees()), (vec![23, 27, 4], vec![5, 7, 7]));
    assert_eq!(
        (complex.subdivision().cells().len(), complex.multiplicity(), complex.notes()),
        (7, 1, &[][..])
    );
    assert_eq!(terms(&resultant_of(STURMFELS)).len(), 20);
    // Example 1: eight rays, and the divisor −2 D_1 − D_2 − D_3 + D_6.
    let divisor = complex.facets().iter().map(|facet| facet.divisor.to_i64().unwrap()).sorted().collect_vec();
    assert_eq!(divisor, [-2, -1, -1, 0, 0, 0, 0, 1]);
}

#[test]
fn three_dimensional_system() {
    let complex = complex(
        &read("complexes/groh-3d.json"),
        Some("24,0,14,30;28,22;21,19,28;29,21,26,7"),
        Some("1/2,2/9,1/9"),
    );
    assert_eq!((complex.ranks(), complex.subdivision().cells().len()), (vec![24, 39, 17, 2], 26));
    // Table 2 and equation (35): eleven linear factors and two quadratic ones; then two linear ones.
    let blocks = |minor: &Minor| minor.blocks().iter().map(|block| block.len()).sorted().collect_vec();
    assert_eq!(blocks(&complex.minors()[1]), [[1; 11].as_slice(), &[2, 2]].concat());
    assert_eq!(blocks(&complex.minors()[2]), [1, 1]);
}

#[test]
fn five_dimensional_system() {
    let system = system(&read("complexes/groh-5d.json"));
    let complex = ResultantComplex::of(&system, &options()).unwrap();
    assert_eq!(complex.ranks(), [1384, 2575, 1378, 187, 0, 0]);
    assert_eq!((complex.essential(), complex.multiplicity()), (Some(&[0, 1, 2][..]), 20));

    let expanded = resultant(&system, &options()).unwrap();
    assert_eq!(expanded.numerator().term_count(), 76_186);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2 {
        let numbers = random_numbers(system.family(), 1000, &mut random);
        let expected = expanded.evaluate(&numbers.concat()).unwrap();
        assert_eq!(
            cayley(&complex, &numbers, Some(PRIME)),
            expected.residue(&PRIME.into()).map(Rational::from)
        );
        let modular = System::with_numbers(system.family().clone(), &numbers, Some(PRIME.into())).unwrap();
        assert_eq!(
            complex.determinant(&modular, &options()).unwrap().to_rational(),
            cayley(&complex, &numbers, Some(PRIME))
        );
    }
}
