//! Dense integer matrices and their normal forms.

use std::ops::{Index, IndexMut};

use flint3_sys::*;

use super::{Integer, Prime};

/// The δ of Lenstra, Lenstra and Lovász. A larger one gives a little shorter vectors, after many more swaps.
const LOVASZ_FACTOR: f64 = 0.75;

/// Their η, which in floating point must be just above a half.
const SIZE_REDUCTION: f64 = 0.51;

/// An integer matrix, indexed by row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<Integer>,
}

impl Matrix {
    pub(crate) fn zero(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![Integer::default(); rows * columns] }
    }

    pub(crate) fn from_rows<R: AsRef<[i64]>>(columns: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self::zero(0, columns);
        for row in rows {
            assert_eq!(row.as_ref().len(), columns);
            matrix.entries.extend(row.as_ref().iter().map(|&entry| Integer::from(entry)));
            matrix.rows += 1;
        }
        matrix
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[Integer]> {
        (0..self.rows).map(|row| &self[row])
    }

    pub(crate) fn transpose(&self) -> Self {
        let entries =
            (0..self.columns).flat_map(|column| self.rows().map(move |row| row[column].clone())).collect();
        Self { rows: self.columns, columns: self.rows, entries }
    }

    /// The column of the first nonzero entry of each nonzero row.
    pub(crate) fn pivots(&self) -> Vec<usize> {
        self.rows().filter_map(|row| row.iter().position(|entry| !entry.is_zero())).collect()
    }

    /// An LLL-reduced basis of the lattice of these independent rows.
    pub(crate) fn reduced_basis(&self) -> Self {
        let mut settings = fmpz_lll_struct::default();
        // SAFETY: the output has the shape of the input, whose rows are independent.
        self.normal_form(|basis, rows| unsafe {
            fmpz_mat_set(basis, rows);
            fmpz_lll_context_init(
                &mut settings,
                LOVASZ_FACTOR,
                SIZE_REDUCTION,
                rep_type_Z_BASIS,
                gram_type_APPROX,
            );
            fmpz_lll(basis, std::ptr::null_mut(), &settings);
        })
    }

    /// Runs a FLINT function that writes a matrix of the same shape, and keeps its nonzero rows.
    fn normal_form(&self, write: impl FnOnce(&mut fmpz_mat_struct, &fmpz_mat_struct)) -> Self {
        if self.entries.is_empty() {
            return Self::zero(0, self.columns);
        }
        let mut output = FlintMatrix::zero(self.rows, self.columns);
        write(&mut output.raw, &FlintMatrix::copy_of(self).raw);
        let mut form = output.into_matrix();
        form.rows = form.pivots().len();
        form.entries.truncate(form.rows * form.columns);
        form
    }

    /// The nonzero rows of the Hermite form: the echelon basis of the lattice of the rows.
    pub(crate) fn hermite_form(&self) -> Self {
        // SAFETY: two matrices of the same shape.
        self.normal_form(|form, matrix| unsafe { fmpz_mat_hnf(form, matrix) })
    }

    /// The nonzero rows of the reduced echelon form, scaled so that every pivot is the same minor.
    pub(crate) fn echelon_form(&self) -> Self {
        let mut pivot = Integer::default();
        // SAFETY: two matrices of the same shape, and an initialised integer.
        self.normal_form(|form, matrix| unsafe {
            fmpz_mat_rref_fflu(form, &mut pivot.0, matrix);
        })
    }

    pub(crate) fn determinant(&self) -> Integer {
        assert_eq!(self.rows, self.columns);
        let mut determinant = Integer::default();
        // SAFETY: a square matrix, and an initialised integer.
        unsafe { fmpz_mat_det(&mut determinant.0, &FlintMatrix::copy_of(self).raw) };
        determinant
    }

    /// Calls `work` on FLINT's copy of the entries modulo a prime.
    fn with_residues<T>(&self, prime: Prime, work: impl FnOnce(&mut nmod_mat_struct) -> T) -> T {
        let mut raw = nmod_mat_struct::default();
        // SAFETY: `raw` is initialised with this shape, written within it, and cleared.
        unsafe {
            nmod_mat_init(&mut raw, self.rows as slong, self.columns as slong, prime.get());
            for ((row, column), entry) in places(self.rows, self.columns).zip(&self.entries) {
                nmod_mat_set_entry(&mut raw, row, column, entry.residue(prime.get()));
            }
            let result = work(&mut raw);
            nmod_mat_clear(&mut raw);
            result
        }
    }

    pub(crate) fn determinant_modulo(&self, prime: Prime) -> u64 {
        assert_eq!(self.rows, self.columns);
        // SAFETY: a square matrix of reduced residues.
        self.with_residues(prime, |matrix| unsafe { nmod_mat_det(matrix) })
    }

    /// The first columns that are a basis of all, modulo a prime.
    pub(crate) fn pivots_modulo(&self, prime: Prime) -> Vec<usize> {
        if self.entries.is_empty() {
            return Vec::new();
        }
        // SAFETY: a matrix of reduced residues, which is reduced in place and read within its rank.
        self.with_residues(prime, |matrix| unsafe {
            let rank = nmod_mat_rref(matrix);
            let pivot =
                |row| (0..self.columns).find(|&column| nmod_mat_get_entry(matrix, row, column as slong) != 0);
            (0..rank).filter_map(pivot).collect()
        })
    }

    /// The inverse times the absolute value of the determinant, and that value; `None` if singular.
    pub(crate) fn scaled_inverse(&self) -> Option<(Self, Integer)> {
        let volume = self.determinant().abs();
        if volume.is_zero() {
            return None;
        }
        let mut denominator = Integer::from(1);
        // SAFETY: two square matrices of the same size, and an initialised integer.
        let mut inverse = self.normal_form(|inverse, matrix| unsafe {
            fmpz_mat_inv(inverse, &mut denominator.0, matrix);
        });
        if denominator != volume {
            for entry in &mut inverse.entries {
                *entry = (&*entry * &volume).div_floor(&denominator);
            }
        }
        Some((inverse, volume))
    }
}

impl Index<usize> for Matrix {
    type Output = [Integer];
    fn index(&self, row: usize) -> &[Integer] {
        &self.entries[row * self.columns..][..self.columns]
    }
}

impl IndexMut<usize> for Matrix {
    fn index_mut(&mut self, row: usize) -> &mut [Integer] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

/// The row and the column of each entry, in the order of a [`Matrix`].
fn places(rows: usize, columns: usize) -> impl Iterator<Item = (slong, slong)> {
    (0..rows as slong).flat_map(move |row| (0..columns as slong).map(move |column| (row, column)))
}

/// A matrix in FLINT's own storage, which is not the same in all releases.
struct FlintMatrix {
    raw: fmpz_mat_struct,
    rows: usize,
    columns: usize,
}

impl FlintMatrix {
    fn zero(rows: usize, columns: usize) -> Self {
        let mut raw = fmpz_mat_struct::default();
        // SAFETY: any shape is allowed, and the matrix is cleared when it is dropped.
        unsafe { fmpz_mat_init(&mut raw, rows as slong, columns as slong) };
        Self { raw, rows, columns }
    }

    fn entry(&mut self, (row, column): (slong, slong)) -> &mut Integer {
        // SAFETY: `places` gives only entries that exist, and `Integer` is a transparent fmpz.
        unsafe { &mut *fmpz_mat_entry(&self.raw, row, column).cast() }
    }

    fn copy_of(matrix: &Matrix) -> Self {
        let mut copy = Self::zero(matrix.rows, matrix.columns);
        for (place, entry) in places(matrix.rows, matrix.columns).zip(&matrix.entries) {
            *copy.entry(place) = entry.clone();
        }
        copy
    }

    fn into_matrix(mut self) -> Matrix {
        let Self { rows, columns, .. } = self;
        let entries = places(rows, columns).map(|place| std::mem::take(self.entry(place))).collect();
        Matrix { rows, columns, entries }
    }
}

impl Drop for FlintMatrix {
    fn drop(&mut self) {
        // SAFETY: initialised, and never used again.
        unsafe { fmpz_mat_clear(&mut self.raw) };
    }
}
