//! The geometry and the complex, on random families and published numbers.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use proptest::prelude::*;
use rescomplex::*;

use crate::tools::*;

/// Heights so few that many lifts are not tight, and shifts so coarse that many meet a wall.
fn random_complex(family: &Family, random: &mut Rng) -> ResultantComplex {
    let range = [1, 3, 1000][random.usize(..3)];
    let lift = Lift::new(for_each_point(family, |_| {
        Rational::new(random.i64(-range..=range).into(), random.i64(1..=2).into())
    }));
    let shift = Shift::new(
        (0..family.dimension())
            .map(|_| Rational::new(random.i64(-9..=9).into(), random.i64(1..=7).into()).unwrap())
            .collect(),
    );
    ResultantComplex::new(family, Some(&lift), Some(&shift), &options()).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn differentials_compose_to_zero(family in families(), mut random in randomness()) {
        for (outer, inner) in random_complex(&family, &mut random).differentials().iter().tuple_windows() {
            let mut product = BTreeMap::new();
            let columns = outer.entries().into_group_map_by(|entry| entry.column);
            for first in inner.entries() {
                for second in &columns[&first.row] {
                    let monomial = (first.coefficient.min(second.coefficient), first.coefficient.max(second.coefficient));
                    *product.entry((second.row, first.column, monomial)).or_insert(0) += if first.negated == second.negated { 1 } else { -1 };
                }
            }
            prop_assert!(product.values().all(|&sum| sum == 0));
        }
    }

    #[test]
    fn the_determinant_ignores_lift_and_shift(family in families(), mut random in randomness()) {
        let (complex, numbers) = (random_complex(&family, &mut random), random_numbers(&family, 1 << 20, &mut random));
        let expected = value(&family, &numbers);
        prop_assert_eq!(cayley(&complex, &numbers, None), Some(expected.clone()));
        let system = System::with_numbers(family.clone(), &numbers, None).unwrap();
        prop_assert_eq!(complex.determinant(&system, &options()).unwrap().to_rational(), Some(expected));
        prop_assert_eq!(complex.degrees(), complex_of(&family).degrees());
    }

    #[test]
    fn the_reported_lift_and_shift_need_no_repair(family in families(), mut random in randomness()) {
        for complex in [complex_of(&family), random_complex(&family, &mut random)] {
            let lift = complex.subdivision().lift().unwrap();
            let again = ResultantComplex::new(&family, Some(&lift), Some(complex.shift()), &options()).unwrap();
            prop_assert_eq!(again.notes(), []);
            prop_assert_eq!(again.subdivision().lift().unwrap(), lift);
            prop_assert_eq!(again.subdivision().cells(), complex.subdivision().cells());
            prop_assert_eq!((again.terms(), again.sign()), (complex.terms(), complex.sign()));
        }
    }

    #[test]
    fn facets_cut_out_the_first_term(family in families(), mut random in randomness()) {
        let complex = random_complex(&family, &mut random);
        prop_assume!(!complex.subdivision().cells().is_empty());
        let machine = |x: &Integer| x.to_i64().unwrap();
        let facets = complex.facets().iter().map(|facet| (facet.normal.iter().map(machine).collect_vec(), machine(&facet.height) + machine(&facet.divisor))).collect_vec();
        let is_inside = |point: &Vec<i64>| facets.iter().all(|(normal, bound)| normal.iter().zip(point).map(|(u, x)| u * x).sum::<i64>() <= *bound);
        let points = (0..family.dimension()).map(|_| -22..=22).multi_cartesian_product().filter(is_inside).collect_vec();
        prop_assert_eq!(points, complex.terms()[0].iter().map(|element| element.exponent.clone()).collect_vec());
    }

    #[test]
    fn minors_are_block_triangular(family in families(), mut random in randomness()) {
        for minor in random_complex(&family, &mut random).minors() {
            let block = |position: usize| minor.blocks().iter().position(|block| block.contains(&position)).unwrap();
            prop_assert!(minor.entries().iter().all(|entry| block(entry.row) <= block(entry.column)));
            prop_assert_eq!(minor.entries().iter().filter(|entry| entry.row == entry.column && !entry.negated).count(), minor.size());
        }
    }
}

#[test]
fn mixed_volumes_of_cyclic_roots() {
    for (n, expected) in [(5, 70), (6, 156), (7, 924)] {
        let window = |length: usize, start: usize| {
            (0..n).map(|i| i64::from((i + n - start) % n < length)).collect_vec()
        };
        let mut supports: Supports =
            (1..n).map(|length| (0..n).map(|start| window(length, start)).collect()).collect();
        supports.extend([vec![vec![1; n], vec![0; n]], vec![vec![0; n]]]);
        let subdivision = MixedSubdivision::new(&Family::new(supports).unwrap(), None, &options()).unwrap();
        assert_eq!(subdivision.degrees()[n], expected);
    }
}

#[test]
fn dense_systems_get_macaulays_size() {
    for (degrees, size) in [
        (&[1, 1, 1, 1][..], 4),
        (&[1, 2, 2], 10),
        (&[3, 3, 3], 36),
        (&[2, 2, 2, 2], 56),
        (&[1, 2, 3, 1, 2], 126),
    ] {
        assert_eq!(complex_of(&dense_family(degrees)).ranks()[0], size);
    }
}

#[test]
fn a_flat_minkowski_sum_has_resultant_one() {
    let text = "{{{0,0},{1,1}}, {{0,0},{2,2}}, {{5,0},{6,1},{7,2}}}";
    let complex = complex_of(system(text).family());
    assert_eq!((complex.ranks(), complex.essential(), complex.multiplicity()), (vec![0, 0, 0], None, 0));
    assert_eq!(resultant_of(text), "1");
}

#[test]
fn a_shear_with_large_entries_changes_nothing() {
    let shear = |point: &[i64]| vec![point[0] + 1000 * point[1], 1000 * point[0] + 1_000_001 * point[1]];
    let family = Family::new(for_each_point(system(STURMFELS).family(), shear)).unwrap();
    assert_eq!(complex_of(&family).degrees(), [5, 7, 7]);
    assert_equal_up_to_sign(
        &resultant(&System::generic(family), &options()).unwrap().to_string(),
        &resultant_of(STURMFELS),
        "sheared",
    );
}

#[test]
fn repairs_are_noted() {
    let family = system(STURMFELS).family().clone();
    let (lift, shift) = ("0,0,0;0,0,0;0,0".parse().unwrap(), "0,0".parse().unwrap());
    let complex = ResultantComplex::new(&family, Some(&lift), Some(&shift), &options()).unwrap();
    assert_eq!(complex.notes(), [Note::LiftNotTight, Note::ShiftMoved(complex.shift().clone())]);
    // Tight without being fine: the square is a cell as a whole.
    let square = system("{{{0,0},{1,0},{0,1},{1,1}}, {{0,0},{1,0}}, {{0,0},{0,1}}}");
    let lift = "0,0,0,0;0,1;0,1".parse().unwrap();
    assert!(MixedSubdivision::new(square.family(), Some(&lift), &options()).unwrap().is_tight());
}
