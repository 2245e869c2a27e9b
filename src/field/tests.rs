//! One set of checks for every field.

use super::lanes::{Lanes, MAX_WIDTH, with_kernel};
use super::*;
use crate::algebra::Prime;
use crate::run::{Budget, Kernel, Options};

fn check_axioms<F: Field>(field: &F, random: &mut fastrand::Rng) {
    let are_equal =
        |a: &F::Element, b: &F::Element| F::is_zero(&field.sum(a, [(b, field.minus_one())].into_iter()));
    for _ in 0..20 {
        let [a, b] = [(); 2].map(|()| Integer::from(random.i64(..)));
        let [x, y] = [&a, &b].map(|value| field.integer(value));
        assert!(are_equal(&field.mul(&x, &y), &field.integer(&(&a * &b))));
        assert!(are_equal(&field.neg(&x), &field.integer(&-a)));

        let z = field.random(random);
        assert!(F::is_zero(&z) || are_equal(&field.mul(&z, &field.invert(&z)), field.one()));
        if let Some(p @ ..100) = field.small_characteristic() {
            let root = field.frobenius_root(&z);
            assert!(are_equal(&(1..p).fold(root.clone(), |power, _| field.mul(&power, &root)), &z));
        }
    }

    // The depths pass the longest sums of the kernels, and the widths take every tile.
    for (height, width, depth) in [
        (1, 1, 0),
        (2, 127, 0),
        (1, 3, 40),
        (5, 19, 7),
        (4, 127, 3),
        (1, 127, 2),
        (1, 2, 2100),
        (2, 19, 1100),
    ] {
        let mut draw = |count: usize| (0..count).map(|_| field.random(random)).collect::<Vec<_>>();
        let start = draw(height * width);
        let left = draw(height * depth);
        let right = draw(depth * width);
        let term_by_term = |i: usize, j: usize| {
            let products = (0..depth).map(|k| (&left[k * height + i], &right[k * width + j]));
            products.fold(start[i * width + j].clone(), |sum, pair| field.sum(&sum, [pair].into_iter()))
        };

        let mut product = start.clone();
        field.multiply_add(&mut product, height, &left, Rows { entries: &right, stride: width });
        assert!((0..height * width).all(|at| are_equal(&product[at], &term_by_term(at / width, at % width))));

        let mut gathered = start[..width].to_vec();
        let terms: Vec<Term> =
            (0..depth).rev().map(|k| Term { weight: k * height, start: k * width }).collect();
        field.gather(&mut gathered, &terms, &left, &right);
        assert!((0..width).all(|j| are_equal(&gathered[j], &product[j])));

        let row: Vec<_> = left.iter().step_by(height).cloned().collect();
        let column: Vec<_> = right.iter().step_by(width).cloned().collect();
        assert!(are_equal(&field.dot(&start[0], &row, &column), &product[0]));
    }
}

#[test]
fn every_field_keeps_the_axioms() {
    let mut random = fastrand::Rng::with_seed(1);
    let prime = |p: u64| Prime::new(p).unwrap();
    let largest = Prime::for_remainders(MAX_WIDTH);
    for kernel in Kernel::available() {
        for p in [2, 3, 65_521, largest[0].get(), (1 << 48) + 21, (1 << 63) - 25, u64::MAX - 58] {
            check_axioms(&WordField::new(prime(p), kernel), &mut random);
        }
        check_axioms(&Binary::largest(kernel), &mut random);
        for polynomial in [&[1, 1][..], &[1, 1, 1], &[1, 0, 1, 1, 1, 0, 0, 0, 1]] {
            check_axioms(&Binary::with_polynomial(polynomial, kernel).unwrap(), &mut random);
        }
        with_kernel!(kernel, L => check_axioms(&Batch::<L>::new(&largest[..L::WIDTH]), &mut random));
    }
    check_axioms(&LargeField::new(&(Integer::from(2).pow(255) - Integer::from(19))), &mut random);
    for (bits, below) in [(65, 49), (128, 159), (130, 5), (255, 19), (256, 189)] {
        let prime = Integer::from(2).pow(bits) - Integer::from(below);
        assert!(prime.is_prime());
        check_axioms(&Multiword::new(&prime).unwrap(), &mut random);
    }
    for p in [2, 67, (1 << 31) - 1] {
        check_axioms(&Quartic::new(prime(p)), &mut random);
    }
    for (p, degree) in [(2, 1), (2, 40), (7, 3), ((1 << 61) - 1, 2)] {
        check_axioms(&Extension::new(prime(p), degree), &mut random);
    }
}

#[test]
fn a_part_of_a_product_of_polynomials_is_that_of_the_schoolbook() {
    let mut random = fastrand::Rng::with_seed(2);
    let options = Options::default();
    let block = WordField::BLOCK;
    let lengths = [0, 1, 5, block, block + 1, 2 * block, 3 * block + 7];
    for (kernel, p) in itertools::iproduct!(Kernel::available(), [2, 65_521, (1 << 31) - 1, (1 << 61) - 1]) {
        let field = WordField::new(Prime::new(p).unwrap(), kernel);
        let ring = Univariate::new(&field, Budget::new(&options));
        for (m, n) in itertools::iproduct!(lengths, lengths) {
            let [f, g] = [m, n].map(|length| field.random_point(length, &mut random));
            // The part may begin and end beyond the product.
            let [first, length] = [(); 2].map(|()| random.usize(..m + n + block));
            let start = field.random_point(length, &mut random);
            let mut part = start.clone();
            ring.add_product(&mut part, first, &f, &g);
            for (k, (before, after)) in (first..).zip(start.iter().zip(&part)) {
                let products = (0..m.min(k + 1)).filter_map(|i| Some((&f[i], g.get(k - i)?)));
                let expected = products.fold(*before, |sum, pair| field.sum(&sum, [pair].into_iter()));
                assert_eq!(*after, expected, "lengths {m} and {n}, power {k}, modulo {p}");
            }
        }
    }
}

#[test]
fn a_batch_notices_a_division_by_one_of_its_primes() {
    fn check<L: Lanes>(primes: &[Prime]) {
        let batch = Batch::<L>::new(&primes[..L::WIDTH]);
        batch.invert(&batch.integer(&7.into()));
        assert!(!batch.is_spoiled());
        batch.invert(&batch.integer(&primes[L::WIDTH - 1].get().into()));
        assert!(batch.is_spoiled());
    }
    for kernel in Kernel::available() {
        with_kernel!(kernel, L => check::<L>(&Prime::for_remainders(MAX_WIDTH)));
    }
}
