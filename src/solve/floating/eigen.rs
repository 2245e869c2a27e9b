//! Eigenvalues and eigenvectors of a small real matrix, after chapter 7 of Golub and Van Loan, "Matrix computations".
//!
//! It is ours because the libraries are slower at these sizes. The camera poses of the manual have sizes 8 and 10, where
//! faer 0.24 takes 2.7 times as long for all eigenpairs. nalgebra has no eigenvectors for
//! this case.

use std::ops::{Index, IndexMut};

use num_complex::Complex64;

use crate::algebra::double;

/// After so many steps without a new eigenvalue, one step takes an arbitrary shift to break a cycle.
const STEPS_BETWEEN_ARBITRARY_SHIFTS: usize = 10;

/// An eigenvalue takes two or three steps. This is twice what EISPACK allows.
const MOST_STEPS: usize = 60;

/// Stored by rows.
#[derive(Clone, Default)]
pub(super) struct Square<T> {
    size: usize,
    entries: Vec<T>,
}

impl<T: Copy + Default> Square<T> {
    /// Makes it the zero matrix of this size.
    pub(super) fn reset(&mut self, size: usize) {
        self.size = size;
        self.entries.clear();
        self.entries.resize(size * size, T::default());
    }
}

impl<T> Index<usize> for Square<T> {
    type Output = [T];

    fn index(&self, row: usize) -> &[T] {
        &self.entries[row.wrapping_mul(self.size)..][..self.size]
    }
}

impl<T> IndexMut<usize> for Square<T> {
    fn index_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.entries[row.wrapping_mul(self.size)..][..self.size]
    }
}

/// The memory for one matrix after another.
#[derive(Default)]
pub(super) struct Eigensolver {
    /// The caller fills it. It then becomes the Hessenberg form H, with A·Q = Q·H.
    pub(super) matrix: Square<f64>,
    basis: Square<f64>,
    iterated: Square<f64>,
    shifted: Square<Complex64>,
    solution: Vec<Complex64>,
}

impl Eigensolver {
    /// Gives the real eigenvalues, and one of each conjugate pair. False if the iteration does not converge.
    pub(super) fn eigenvalues(&mut self, values: &mut Vec<Complex64>) -> bool {
        self.balance();
        self.reduce_to_hessenberg_form();
        self.iterated.reset(self.matrix.size);
        self.iterated.entries.copy_from_slice(&self.matrix.entries);
        values.clear();
        split_off_eigenvalues(&mut self.iterated, values)
    }

    /// Scales the basis by powers of two, so that each row is about as large as its column. The monomials of a root
    /// may differ greatly in size.
    fn balance(&mut self) {
        let n = self.matrix.size;
        self.basis.reset(n);
        for i in 0..n {
            let others = || (0..n).filter(|&j| j != i);
            let row: f64 = others().map(|j| self.matrix[i][j].abs()).sum();
            let column: f64 = others().map(|j| self.matrix[j][i].abs()).sum();
            let ratio = (row / column).sqrt();
            let factor = if ratio.is_normal() { double::power_of_two(double::order(ratio)) } else { 1.0 };
            let inverse = 1.0 / factor;
            for j in 0..n {
                self.matrix[i][j] *= inverse;
                self.matrix[j][i] *= factor;
            }
            self.basis[i][i] = factor;
        }
    }

    /// By Gaussian elimination with partial pivoting, as a similarity.
    fn reduce_to_hessenberg_form(&mut self) {
        let Self { matrix, basis, .. } = self;
        let n = matrix.size;
        for k in 1..n.saturating_sub(1) {
            let size = |row: &usize| matrix[*row][k - 1].abs();
            let largest = (k..n).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(k);
            for j in 0..n {
                matrix.entries.swap(k * n + j, largest * n + j);
            }
            for row in matrix.entries.chunks_exact_mut(n).chain(basis.entries.chunks_exact_mut(n)) {
                row.swap(k, largest);
            }
            for i in k + 1..n {
                if matrix[i][k - 1] == 0.0 {
                    continue;
                }
                let multiplier = matrix[i][k - 1] / matrix[k][k - 1];
                let (above, below) = matrix.entries.split_at_mut(i * n);
                for (entry, pivot_entry) in below[k..n].iter_mut().zip(&above[k * n + k..]) {
                    *entry -= multiplier * pivot_entry;
                }
                below[k - 1] = 0.0;
                for row in matrix.entries.chunks_exact_mut(n).chain(basis.entries.chunks_exact_mut(n)) {
                    row[k] += multiplier * row[i];
                }
            }
        }
    }

    /// By a step of inverse iteration: make H − λ triangular, and solve it for a general right side.
    pub(super) fn eigenvector(&mut self, value: Complex64, vector: &mut Vec<Complex64>) {
        let Self { matrix, basis, shifted, solution, .. } = self;
        let n = matrix.size;
        shifted.size = n;
        shifted.entries.clear();
        shifted.entries.extend(matrix.entries.iter().map(|&entry| Complex64::from(entry)));
        for i in 0..n {
            shifted[i][i] -= value;
        }

        // Each pivot is replaced by its inverse. One that is zero stands for a rounding error.
        let negligible = f64::EPSILON * f64::EPSILON * value.l1_norm().max(f64::EPSILON);
        for k in 0..n {
            let (row, below) = shifted.entries[k * n..].split_at_mut(n);
            if k + 1 < n && below[k].l1_norm() > row[k].l1_norm() {
                row[k..].swap_with_slice(&mut below[k..n]);
            }
            row[k] = if row[k].l1_norm() < negligible { (1.0 / negligible).into() } else { row[k].inv() };
            if k + 1 < n {
                let multiplier = below[k] * row[k];
                for (entry, above) in below[k + 1..n].iter_mut().zip(&row[k + 1..]) {
                    *entry -= multiplier * above;
                }
            }
        }

        solution.resize(n, Complex64::ZERO);
        for k in (0..n).rev() {
            let known: Complex64 =
                shifted[k][k + 1..].iter().zip(&solution[k + 1..]).map(|(a, x)| a * x).sum();
            // A right side of equal entries would be in the range of some matrices of small integers, as for x² = x.
            let right_side = (1.0 + std::f64::consts::E * k as f64).sqrt();
            solution[k] = (right_side - known) * shifted[k][k];
        }
        vector.clear();
        vector.extend((0..n).map(|i| basis[i].iter().zip(&*solution).map(|(q, x)| q * x).sum::<Complex64>()));
    }
}

/// Francis' iteration on a Hessenberg matrix. Eigenvalues leave the active block at its lower end.
fn split_off_eigenvalues(h: &mut Square<f64>, values: &mut Vec<Complex64>) -> bool {
    let mut end = h.size;
    let mut steps = 0;
    while end > 0 {
        let is_negligible =
            |k: usize| h[k][k - 1].abs() <= f64::EPSILON * (h[k][k].abs() + h[k - 1][k - 1].abs());
        let start = (1..end).rfind(|&k| is_negligible(k)).unwrap_or(0);
        let last = end - 1;
        if end - start <= 2 {
            if start == last {
                values.push(h[last][last].into());
            } else {
                push_eigenvalues([h[start][start], h[start][last], h[last][start], h[last][last]], values);
            }
            end = start;
            steps = 0;
            continue;
        }

        steps += 1;
        if steps > MOST_STEPS {
            return false;
        }
        let is_cycling = steps % STEPS_BETWEEN_ARBITRARY_SHIFTS == 0;
        let shifts = if is_cycling { Shifts::arbitrary(h, last) } else { Shifts::of_last_block(h, last) };
        double_step(h, start, end, shifts);
    }
    true
}

/// Two numbers, real or conjugate.
struct Shifts {
    sum: f64,
    product: f64,
}

impl Shifts {
    /// The eigenvalues of the block of size 2 that ends at this row.
    fn of_last_block(h: &Square<f64>, last: usize) -> Self {
        Self {
            sum: h[last - 1][last - 1] + h[last][last],
            product: h[last - 1][last - 1] * h[last][last] - h[last - 1][last] * h[last][last - 1],
        }
    }

    /// Those of EISPACK: the last entry, plus (3 ± i·√7)/4 times the size of the subdiagonal there.
    fn arbitrary(h: &Square<f64>, last: usize) -> Self {
        let size = h[last][last - 1].abs() + h[last - 1][last - 2].abs();
        let centre = h[last][last] + 3.0 / 4.0 * size;
        Self { sum: 2.0 * centre, product: centre * centre + 7.0 / 16.0 * size * size }
    }
}

/// Those of a matrix of size 2, given by rows.
fn push_eigenvalues([a, b, c, d]: [f64; 4], values: &mut Vec<Complex64>) {
    let half_difference = 0.5 * (a - d);
    let discriminant = half_difference * half_difference + b * c;
    if discriminant < 0.0 {
        values.push(Complex64::new(d + half_difference, (-discriminant).sqrt()));
        return;
    }
    // The sum of like signs loses nothing, and the other root follows from the product.
    let offset = half_difference + discriminant.sqrt().copysign(half_difference);
    values.push((d + offset).into());
    values.push(if offset == 0.0 { d } else { d - b * c / offset }.into());
}

/// One step on the block `start..end`. Reflections chase a bulge down it.
fn double_step(h: &mut Square<f64>, start: usize, end: usize, Shifts { sum, product }: Shifts) {
    let n = h.size;
    let s = start;
    let mut bulge = [
        h[s][s] * (h[s][s] - sum) + h[s][s + 1] * h[s + 1][s] + product,
        h[s + 1][s] * (h[s][s] + h[s + 1][s + 1] - sum),
        h[s + 1][s] * h[s + 2][s + 1],
    ];
    for k in start..end - 1 {
        let has_third = k + 2 < end;
        if k > start {
            bulge = [h[k][k - 1], h[k + 1][k - 1], if has_third { h[k + 2][k - 1] } else { 0.0 }];
        }
        let [x, y, z] = bulge;
        let length = (x * x + y * y + z * z).sqrt().copysign(x);
        if length == 0.0 {
            continue;
        }

        // The reflection is 1 − w·vᵀ, for v = (1, v1, v2).
        let [v1, v2] = [y, z].map(|entry| entry / (x + length));
        let w = [x + length, y, z].map(|entry| entry / length);
        if k > start {
            h[k][k - 1] = -length;
            h[k + 1][k - 1] = 0.0;
        }

        // From the left, on the rows from k on.
        let (first, rest) = h.entries[k * n..].split_at_mut(n);
        let (second, rest) = rest.split_at_mut(n);
        let pairs = first[k..end].iter_mut().zip(&mut second[k..end]);
        if has_third {
            if k > start {
                rest[k - 1] = 0.0;
            }
            for ((a, b), c) in pairs.zip(&mut rest[k..end]) {
                let along = *a + v1 * *b + v2 * *c;
                *a -= along * w[0];
                *b -= along * w[1];
                *c -= along * w[2];
            }
        } else {
            for (a, b) in pairs {
                let along = *a + v1 * *b;
                *a -= along * w[0];
                *b -= along * w[1];
            }
        }

        // From the right, as far down as the next bulge reaches.
        for row in start..end.min(k + 4) {
            match &mut h[row][k..end] {
                [a, b, c, ..] => {
                    let along = w[0] * *a + w[1] * *b + w[2] * *c;
                    *a -= along;
                    *b -= along * v1;
                    *c -= along * v2;
                }
                [a, b] => {
                    let along = w[0] * *a + w[1] * *b;
                    *a -= along;
                    *b -= along * v1;
                }
                _ => unreachable!("a reflection has two or three entries"),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(size: usize, mut entry: impl FnMut(usize, usize) -> f64) {
        let mut solver = Eigensolver::default();
        solver.matrix.reset(size);
        for (i, j) in itertools::iproduct!(0..size, 0..size) {
            solver.matrix[i][j] = entry(i, j);
        }
        let matrix = solver.matrix.clone();
        let mut values = Vec::new();
        let mut vector = Vec::new();
        assert!(solver.eigenvalues(&mut values));

        let count = |value: &Complex64| if value.im == 0.0 { 1 } else { 2 };
        assert_eq!(values.iter().map(count).sum::<usize>(), size);
        let trace: f64 = (0..size).map(|i| matrix[i][i]).sum();
        assert!(
            (values.iter().map(|value| count(value) as f64 * value.re).sum::<f64>() - trace).abs() < 1e-10
        );
        for &value in &values {
            solver.eigenvector(value, &mut vector);
            let length: f64 = vector.iter().map(|x| x.norm()).sum();
            for i in 0..size {
                let image: Complex64 = matrix[i].iter().zip(&vector).map(|(a, x)| a * x).sum();
                assert!((image - value * vector[i]).norm() < 1e-9 * length);
            }
        }
    }

    #[test]
    fn eigenpairs_satisfy_their_equation() {
        let mut random = fastrand::Rng::with_seed(1);
        for size in 1..20 {
            check(size, |_, _| random.f64() - 0.5);
            check(size, |i, j| if i <= j { random.f64() } else { 0.0 });
            // The plain iteration leaves a cyclic permutation as it is.
            check(size, |i, j| f64::from((i + 1) % size == j));
        }
    }
}
