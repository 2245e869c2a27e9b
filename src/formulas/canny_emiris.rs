//! Matrices of Sylvester type, and the first of them: D'Andrea, Jeronimo and Sombra, "The
//! Canny-Emiris conjecture for the sparse resultant", §4.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::complex::Entry;
use crate::error::Result;
use crate::geometry::{Content, MixedSubdivision, ShiftedSum, difference, sum};
use crate::run::Options;
use crate::system::{Family, Note, System};

/// A row of a [`FormulaMatrix`]: the coefficients of x^`multiplier` times a polynomial.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct MatrixRow {
    /// The lattice point of this row, which is the monomial of the column with the same index.
    pub point: Vec<i64>,
    /// The index of the polynomial.
    pub polynomial: usize,
    /// The exponent of the monomial that multiplies it.
    pub multiplier: Vec<i64>,
    /// Whether the point is mixed. The others make the minor.
    pub mixed: bool,
}

impl MatrixRow {
    /// The row that has the coefficient of this vertex on the diagonal.
    pub(super) fn new(
        family: &Family,
        point: Vec<i64>,
        (polynomial, vertex): (usize, usize),
        mixed: bool,
    ) -> Self {
        Self { multiplier: difference(&point, family.point(polynomial, vertex)), point, polynomial, mixed }
    }
}

/// A square matrix M of coefficients with a principal submatrix E, such that the resultant is
/// [`sign`](Self::sign) · det M / det E.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormulaMatrix {
    pub(super) family: Family,
    rows: Vec<MatrixRow>,
    pub(super) negated: bool,
    notes: Vec<Note>,
}

impl FormulaMatrix {
    pub(super) fn new(family: &Family, mut rows: Vec<MatrixRow>) -> Self {
        rows.sort_unstable();
        Self { family: family.clone(), rows, negated: false, notes: Vec::new() }
    }

    /// The Canny–Emiris matrix. The row content of a point is the vertex of its cell that comes
    /// last, when the polynomials are taken in turn from `first` on.
    pub(crate) fn canny_emiris(family: &Family, contents: &[Content], first: usize) -> Self {
        let row = |Content { point, vertices }: &Content| {
            let last =
                vertices.iter().max_by_key(|&&(j, _)| (j < first, j)).expect("a fine cell has a vertex");
            MatrixRow::new(family, point.clone(), *last, vertices.len() == 1)
        };
        Self::new(family, contents.iter().map(row).collect())
    }

    /// The quotient for the lexicographic subdivision. That is admissible, because it lifts one
    /// polynomial after the other, and tightly (Proposition 4.24). Its sign is +, because the
    /// diagonals give the leading monomial.
    pub(super) fn lexicographic(subdivision: &MixedSubdivision, options: &Options) -> Result<Self> {
        Ok(Self::canny_emiris(
            subdivision.family(),
            &ShiftedSum::new(subdivision, None, options)?.contents,
            0,
        ))
    }

    /// The supports.
    pub fn family(&self) -> &Family {
        &self.family
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// The rows, in lexicographic order of their points.
    pub fn rows(&self) -> &[MatrixRow] {
        &self.rows
    }

    /// The indices of the rows and columns of E.
    pub fn minor(&self) -> Vec<usize> {
        self.rows.iter().positions(|row| !row.mixed).collect()
    }

    /// The nonzero entries of M, row by row.
    pub fn entries(&self) -> Vec<Entry> {
        self.principal(|_| true).1
    }

    /// 1 or −1.
    pub fn sign(&self) -> i64 {
        if self.negated { -1 } else { 1 }
    }

    /// Remarks on changes to the given lift and shift.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The size and the entries of a principal submatrix.
    pub(super) fn principal(&self, keep: impl Fn(&MatrixRow) -> bool) -> (usize, Vec<Entry>) {
        let rows = self.rows.iter().filter(|row| keep(row)).collect_vec();
        let offsets = self.family.offsets();
        let columns: FxHashMap<&[i64], usize> = rows.iter().map(|row| &row.point[..]).zip(0..).collect();
        let mut entries = Vec::new();
        for (row, MatrixRow { polynomial, multiplier, .. }) in rows.iter().enumerate() {
            for (coefficient, point) in
                (offsets[*polynomial]..).zip(self.family.supports()[*polynomial].points())
            {
                if let Some(&column) = columns.get(&sum(point, multiplier)[..]) {
                    entries.push(Entry { row, column, coefficient, negated: false });
                }
            }
        }
        (rows.len(), entries)
    }
}

/// The matrix for the lift and the shift of the system.
pub(super) fn matrix(system: &System, options: &Options) -> Result<FormulaMatrix> {
    let subdivision = MixedSubdivision::new(system.family(), system.lift(), options)?;
    let sum = ShiftedSum::new(&subdivision, system.shift(), options)?;
    Ok(FormulaMatrix {
        notes: sum.repairs(&subdivision, system.shift()),
        ..FormulaMatrix::canny_emiris(system.family(), &sum.contents, 0)
    })
}
