//! Dense linear algebra on vectors of residues. Every entry is one long sum of products, kept in
//! registers and reduced once.

use std::cell::Cell;

use crate::field::lanes::{Arithmetic, Words, vectorized};

/// Sets `out` to Σ weight · `source[offset..]` over the `count` pairs that `term` gives, plus what
/// `out` held if `keep` is set.
#[inline(always)]
pub(crate) fn combine<L: Arithmetic>(
    lanes: L,
    out: &mut [L::Vector],
    keep: bool,
    source: &[L::Vector],
    count: usize,
    term: impl Fn(usize) -> (L::Vector, usize),
) {
    #[inline(always)]
    fn strip<L: Arithmetic, const C: usize>(
        lanes: L,
        out: &mut [L::Vector],
        keep: bool,
        source: &[L::Vector],
        count: usize,
        term: &impl Fn(usize) -> (L::Vector, usize),
    ) {
        let out = &mut out[..C];
        let mut sums = [lanes.start(L::Vector::ZERO); C];
        if keep {
            for c in 0..C {
                sums[c] = lanes.start(out[c]);
            }
        }
        let mut done = 0;
        loop {
            let end = count.min(done + L::SUM_TERMS);
            for index in done..end {
                let (weight, offset) = term(index);
                let row = &source[offset..offset.wrapping_add(C)];
                for c in 0..C {
                    sums[c] = lanes.mul_add(sums[c], weight, row[c]);
                }
            }
            if end == count {
                break;
            }
            for sum in &mut sums {
                *sum = lanes.start(lanes.reduce(*sum));
            }
            done = end;
        }
        for c in 0..C {
            out[c] = lanes.reduce(sums[c]);
        }
    }

    let mut start = 0;
    while start < out.len() {
        let width = L::SUMS.min(out.len() - start);
        let out = &mut out[start..];
        let source = source.get(start..).unwrap_or(&[]);
        macro_rules! dispatch {
            ($($width:literal)*) => {
                match width {
                    $($width if $width <= L::SUMS => strip::<L, $width>(lanes, out, keep, source, count, &term),)*
                    _ => unreachable!("no kernel has room for more than eight sums"),
                }
            };
        }
        dispatch!(1 2 3 4 5 6 7 8);
        start += width;
    }
}

/// A matrix inside a larger array. Views may overlap.
#[derive(Clone, Copy)]
pub(crate) struct View<'a, V> {
    cells: &'a [Cell<V>],
    stride: usize,
}

impl<'a, V: Copy> View<'a, V> {
    pub(crate) fn new(entries: &'a mut [V], stride: usize) -> Self {
        Self { cells: Cell::from_mut(entries).as_slice_of_cells(), stride }
    }

    /// The part from this entry down and to the right.
    #[inline(always)]
    fn from(self, row: usize, column: usize) -> Self {
        Self { cells: self.cells.get(row * self.stride + column..).unwrap_or(&[]), ..self }
    }

    #[inline(always)]
    fn row(self, row: usize, length: usize) -> &'a [Cell<V>] {
        let start = row.wrapping_mul(self.stride);
        &self.cells[start..start.wrapping_add(length)]
    }
}

/// The side of the diagonal tiles, each of which takes a single modular inversion.
pub(crate) const TILE: usize = 4;

/// Sets `out` to `addend` + `left`·`right`, for the shape (rows, depth, columns). `out` may be
/// `addend`; it may be `right` if there are at most [`TILE`] rows.
fn multiply<L: Arithmetic>(
    lanes: L,
    out: View<'_, L::Vector>,
    addend: Option<View<'_, L::Vector>>,
    left: View<'_, L::Vector>,
    right: View<'_, L::Vector>,
    (rows, depth, columns): (usize, usize, usize),
) {
    #[inline(always)]
    fn tile<L: Arithmetic, const R: usize, const C: usize>(
        lanes: L,
        out: View<'_, L::Vector>,
        addend: Option<View<'_, L::Vector>>,
        left: View<'_, L::Vector>,
        right: View<'_, L::Vector>,
        depth: usize,
    ) {
        let mut sums = [[lanes.start(L::Vector::ZERO); C]; R];
        let mut weights = [left.row(0, depth); R];
        for r in 0..R {
            weights[r] = left.row(r, depth);
            if let Some(addend) = addend {
                for (sum, cell) in sums[r].iter_mut().zip(addend.row(r, C)) {
                    *sum = lanes.start(cell.get());
                }
            }
        }
        let mut done = 0;
        loop {
            let end = depth.min(done + L::SUM_TERMS);
            #[expect(clippy::needless_range_loop, reason = "k runs along all the rows at once")]
            for k in done..end {
                let row = right.row(k, C);
                for r in 0..R {
                    for c in 0..C {
                        sums[r][c] = lanes.mul_add(sums[r][c], weights[r][k].get(), row[c].get());
                    }
                }
            }
            if end == depth {
                break;
            }
            for sum in sums.as_flattened_mut() {
                *sum = lanes.start(lanes.reduce(*sum));
            }
            done = end;
        }
        for (r, sums) in sums.iter().enumerate() {
            for (cell, &sum) in out.row(r, C).iter().zip(sums) {
                cell.set(lanes.reduce(sum));
            }
        }
    }

    vectorized!(lanes, {
        for row in (0..rows).step_by(TILE) {
            let mut column = 0;
            while column < columns {
                let shape = (TILE.min(rows - row), (L::SUMS / TILE).min(columns - column));
                let out = out.from(row, column);
                let addend = addend.map(|addend| addend.from(row, column));
                macro_rules! dispatch {
                    ($(($r:literal, $c:literal))*) => {
                        match shape {
                            $(($r, $c) => tile::<L, $r, $c>(lanes, out, addend, left.from(row, 0), right.from(0, column), depth),)*
                            _ => unreachable!("a tile has at most eight sums"),
                        }
                    };
                }
                dispatch!((4, 2)(3, 2)(2, 2)(1, 2)(4, 1)(3, 1)(2, 1)(1, 1));
                column += shape.1;
            }
        }
    });
}

/// The determinant of a tile of side `size`, by Laplace's expansion into two halves. If `invert` is
/// set, the tile is replaced by minus its inverse.
#[inline(always)]
fn invert_tile<L: Arithmetic>(lanes: L, tile: View<'_, L::Vector>, size: usize, invert: bool) -> L::Vector {
    let mut a = [[L::Vector::ZERO; TILE]; TILE];
    for (r, row) in a.iter_mut().enumerate() {
        row[r] = lanes.one();
        if r < size {
            for (entry, cell) in row.iter_mut().zip(tile.row(r, size)) {
                *entry = cell.get();
            }
        }
    }
    // minors[h][c][d] is the minor of the rows 2h and 2h + 1 on the columns c and d.
    let mut minors = [[[L::Vector::ZERO; TILE]; TILE]; 2];
    for (h, minors) in minors.iter_mut().enumerate() {
        for (c, d) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
            minors[c][d] =
                lanes.mul_sum(a[2 * h][c], a[2 * h + 1][d], lanes.neg(a[2 * h][d]), a[2 * h + 1][c]);
            minors[d][c] = lanes.neg(minors[c][d]);
        }
    }
    let mut sum = lanes.start(L::Vector::ZERO);
    for [c, d, e, f] in [[0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 2, 0], [2, 3, 0, 1]] {
        sum = lanes.mul_add(sum, minors[0][c][d], minors[1][e][f]);
    }
    let determinant = lanes.reduce(sum);
    if invert {
        let inverse = lanes.invert(determinant);
        let scales = [lanes.neg(inverse), inverse];
        // Each column c is followed by the others in an even permutation.
        for (c, [d, e, f]) in [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]].into_iter().enumerate().take(size)
        {
            for (r, cell) in tile.row(c, size).iter().enumerate() {
                let partner = &a[r ^ 1];
                let others = &minors[1 - r / 2];
                let mut cofactor = lanes.start(L::Vector::ZERO);
                for [d, e, f] in [[d, e, f], [e, f, d], [f, d, e]] {
                    cofactor = lanes.mul_add(cofactor, partner[d], others[e][f]);
                }
                cell.set(lanes.mul(lanes.reduce(cofactor), scales[r % 2]));
            }
        }
    }
    determinant
}

/// Crout's block LU decomposition in place, without pivoting. Returns the determinant, or 0 in a
/// lane where a diagonal tile is singular. `scratch` holds `TILE · size` vectors.
///
/// Below the diagonal go the negated multipliers, and on it minus the inverses of the tiles. The
/// last tile is inverted only if the matrix is `for_solving`.
pub(crate) fn factor<L: Arithmetic>(
    lanes: L,
    entries: &mut [L::Vector],
    size: usize,
    for_solving: bool,
    scratch: &mut [L::Vector],
) -> L::Vector {
    let matrix = View::new(entries, size);
    let below = View::new(scratch, TILE);
    vectorized!(lanes, {
        let mut determinant = lanes.one();
        for k in (0..size).step_by(TILE) {
            let side = TILE.min(size - k);
            let diagonal = matrix.from(k, k);
            let rest = size - k - side;
            if k > 0 {
                multiply(
                    lanes,
                    diagonal,
                    Some(diagonal),
                    matrix.from(k, 0),
                    matrix.from(0, k),
                    (side, k, size - k),
                );
            }
            determinant = lanes.mul(determinant, invert_tile(lanes, diagonal, side, rest > 0 || for_solving));
            if rest > 0 {
                let column = matrix.from(k + side, k);
                multiply(
                    lanes,
                    below,
                    Some(column),
                    matrix.from(k + side, 0),
                    matrix.from(0, k),
                    (rest, k, side),
                );
                multiply(lanes, column, None, below, diagonal, (rest, side, side));
            }
        }
        determinant
    })
}

/// Replaces `rows`, which has `columns` columns, by −A⁻¹ · `rows`, where [`factor`] made `matrix` of A.
pub(crate) fn solve<L: Arithmetic>(
    lanes: L,
    matrix: View<'_, L::Vector>,
    size: usize,
    rows: View<'_, L::Vector>,
    columns: usize,
) {
    for k in (TILE..size).step_by(TILE) {
        let tile = rows.from(k, 0);
        multiply(lanes, tile, Some(tile), matrix.from(k, 0), rows, (TILE.min(size - k), k, columns));
    }
    for k in (0..size).step_by(TILE).rev() {
        let tile = rows.from(k, 0);
        let side = TILE.min(size - k);
        if k + side < size {
            multiply(
                lanes,
                tile,
                Some(tile),
                matrix.from(k, k + side),
                rows.from(k + side, 0),
                (side, size - k - side, columns),
            );
        }
        multiply(lanes, tile, None, matrix.from(k, k), tile, (side, side, columns));
    }
}
