//! The operations on rows, in vector registers. Each entry of a result is one long sum of products,
//! which is reduced once.

use std::ops::Range;

#[cfg(x86_kernels)]
use super::lanes::{Avx2, Avx512, HALVED_BITS, SHORT_BITS};
use super::lanes::{LONG_ROW, Lanes, Portable, STREAMED_ROWS, Words, fits_vectors, vectorized};
use super::{Rows, TILE_HEIGHT, Term};
use crate::algebra::Prime;
use crate::run::Kernel;

/// The lanes of any kernel. Choosing at each operation, and not once around a whole algorithm, keeps
/// the algorithms from being compiled for every kernel.
#[derive(Clone)]
#[cfg_attr(x86_kernels, expect(clippy::large_enum_variant, reason = "a field has one or two"))]
pub(super) enum AnyLanes {
    #[cfg(x86_kernels)]
    Avx512(Avx512),
    #[cfg(x86_kernels)]
    Avx2(Avx2),
    #[cfg(x86_kernels)]
    Halved(Avx2<HALVED_BITS>),
    #[cfg(x86_kernels)]
    Short(Avx2<SHORT_BITS>),
    Portable(Portable),
}

/// Evaluates `$body` with `$lanes` bound to the lanes inside `$any`, and with their instructions.
macro_rules! in_lanes {
    ($any:expr, $lanes:ident => $body:expr) => {
        match $any {
            #[cfg(x86_kernels)]
            AnyLanes::Avx512($lanes) => $crate::field::lanes::vectorized!($lanes, $body),
            #[cfg(x86_kernels)]
            AnyLanes::Avx2($lanes) => $crate::field::lanes::vectorized!($lanes, $body),
            #[cfg(x86_kernels)]
            AnyLanes::Halved($lanes) => $crate::field::lanes::vectorized!($lanes, $body),
            #[cfg(x86_kernels)]
            AnyLanes::Short($lanes) => $crate::field::lanes::vectorized!($lanes, $body),
            AnyLanes::Portable($lanes) => $crate::field::lanes::vectorized!($lanes, $body),
        }
    };
}
pub(super) use in_lanes;

impl AnyLanes {
    /// Lane i works modulo `primes[i % primes.len()]`. The kernel must be available.
    pub(super) fn new(kernel: Kernel, primes: &[Prime]) -> Self {
        match kernel {
            _ if !primes.iter().all(|&prime| fits_vectors(prime)) => Self::Portable(Portable::new(primes)),
            #[cfg(x86_kernels)]
            Kernel::Avx512 => Self::Avx512(Avx512::new(primes)),
            #[cfg(x86_kernels)]
            Kernel::Avx2 => match primes.iter().map(|prime| prime.get().ilog2() + 1).max() {
                Some(..=SHORT_BITS) => Self::Short(Avx2::new(primes)),
                Some(..=HALVED_BITS) => Self::Halved(Avx2::new(primes)),
                _ => Self::Avx2(Avx2::new(primes)),
            },
            _ => Self::Portable(Portable::new(primes)),
        }
    }
}

/// The vector that begins with these words, and is zero after them.
#[inline(always)]
pub(super) fn load_words<L: Lanes>(words: &[u64]) -> L::Vector {
    let mut vector = [L::Vector::ZERO];
    let lanes = L::Vector::words_mut(&mut vector);
    match words.get(..L::WIDTH) {
        Some(whole) => lanes.copy_from_slice(whole),
        // A call to copy so few words would cost more than all the arithmetic on them.
        None => {
            for (index, lane) in lanes.iter_mut().enumerate() {
                *lane = words.get(index).copied().unwrap_or(0);
            }
        }
    }
    vector[0]
}

/// Writes as many words of the vector as there is room for.
#[inline(always)]
pub(super) fn store_words<L: Lanes>(vector: L::Vector, words: &mut [u64]) {
    let vector = [vector];
    let lanes = L::Vector::words(&vector);
    match words.get_mut(..L::WIDTH) {
        Some(whole) => whole.copy_from_slice(lanes),
        None => words.copy_from_slice(&lanes[..words.len()]),
    }
}

/// How the elements of a row lie in vectors.
pub(super) trait Layout<L: Lanes>: Copy {
    type Element;
    const PER_VECTOR: usize;

    /// The first elements, with zeros after them if they do not fill a vector.
    fn load(self, elements: &[Self::Element]) -> L::Vector;
    fn store(self, vector: L::Vector, elements: &mut [Self::Element]);
    /// One element, as the factor of a whole vector.
    fn spread(self, lanes: L, element: &Self::Element) -> L::Vector;
}

/// `start` + Σ a·b, over the pairs of vectors that `load` makes of the items.
#[inline(always)]
pub(super) fn sum<L: Lanes, T>(
    lanes: L,
    start: L::Vector,
    items: impl Iterator<Item = T>,
    load: impl Fn(T) -> (L::Vector, L::Vector),
) -> L::Vector {
    let mut sum = lanes.start(start);
    let mut room = L::SUM_TERMS;
    for item in items {
        if room == 0 {
            sum = lanes.start(lanes.reduce(sum));
            room = L::SUM_TERMS;
        }
        let (a, b) = load(item);
        sum = lanes.mul_add(sum, a, b);
        room = room.wrapping_sub(1);
    }
    lanes.reduce(sum)
}

/// `start` + Σ a·b lane by lane, over the whole vectors of the shorter row.
#[inline(always)]
pub(super) fn dot<L: Lanes, Y: Layout<L>>(
    lanes: L,
    layout: Y,
    start: L::Vector,
    a: &[Y::Element],
    b: &[Y::Element],
) -> L::Vector {
    // With several sums, a product need not wait for the one before.
    const SUMS: usize = 4;
    let step = SUMS * Y::PER_VECTOR;
    let in_steps = a.len().min(b.len()) / step * step;
    let mut total = start;
    if in_steps > 0 {
        let mut partial = [L::Vector::ZERO; SUMS];
        let stretch = L::SUM_TERMS * step;
        for (a, b) in a[..in_steps].chunks(stretch).zip(b.chunks(stretch)) {
            let mut sums = [lanes.start(L::Vector::ZERO); SUMS];
            for (sum, &so_far) in sums.iter_mut().zip(&partial) {
                *sum = lanes.start(so_far);
            }
            for (a, b) in a.chunks_exact(step).zip(b.chunks_exact(step)) {
                for (index, sum) in sums.iter_mut().enumerate() {
                    let at = index * Y::PER_VECTOR;
                    *sum = lanes.mul_add(*sum, layout.load(&a[at..]), layout.load(&b[at..]));
                }
            }
            for (so_far, sum) in partial.iter_mut().zip(sums) {
                *so_far = lanes.reduce(sum);
            }
        }
        let one = lanes.one();
        total = sum(lanes, total, partial.into_iter(), |part| (part, one));
    }
    let rest = a[in_steps..].chunks_exact(Y::PER_VECTOR).zip(b[in_steps..].chunks_exact(Y::PER_VECTOR));
    sum(lanes, total, rest, |(a, b)| (layout.load(a), layout.load(b)))
}

/// The terms of a sum of rows: each is a weight for each of `R` results, and the row that they multiply.
trait Summands<E, const R: usize> {
    fn count(&self) -> usize;

    /// The terms with these indices, each with `length` entries of its row from this `column` on.
    fn terms<'a>(
        &'a self,
        indices: Range<usize>,
        column: usize,
        length: usize,
    ) -> impl Iterator<Item = ([&'a E; R], &'a [E])>
    where
        E: 'a;
}

struct Sparse<'a, E> {
    terms: &'a [Term],
    weights: &'a [E],
    source: &'a [E],
}

impl<E> Summands<E, 1> for Sparse<'_, E> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.terms.len()
    }

    #[inline(always)]
    fn terms<'a>(
        &'a self,
        indices: Range<usize>,
        column: usize,
        length: usize,
    ) -> impl Iterator<Item = ([&'a E; 1], &'a [E])>
    where
        E: 'a,
    {
        let source = &self.source[column..];
        self.terms[indices]
            .iter()
            .map(move |term| ([&self.weights[term.weight]], &source[term.start..][..length]))
    }
}

/// `R` neighbouring rows of a left matrix that is stored by columns, and the right matrix.
struct Dense<'a, E> {
    left: &'a [E],
    height: usize,
    depth: usize,
    right: &'a Rows<'a, E>,
}

impl<E, const R: usize> Summands<E, R> for Dense<'_, E> {
    #[inline(always)]
    fn count(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    fn terms<'a>(
        &'a self,
        indices: Range<usize>,
        column: usize,
        length: usize,
    ) -> impl Iterator<Item = ([&'a E; R], &'a [E])>
    where
        E: 'a,
    {
        let right = &self.right.entries[column..];
        let stride = self.right.stride;
        indices.map(move |index| {
            let weights = &self.left[index.wrapping_mul(self.height)..][..R];
            (std::array::from_fn(|r| &weights[r]), &right[index.wrapping_mul(stride)..][..length])
        })
    }
}

/// Where a tile begins, in rows of `width` entries.
#[derive(Clone, Copy)]
struct Place {
    column: usize,
    width: usize,
}

/// Adds the summands to `R` rows by `C` vectors of `out`. Unless the tile is `WHOLE`, its one vector reaches beyond
/// the rows.
#[inline(always)]
fn tile<L: Lanes, Y: Layout<L>, const R: usize, const C: usize, const WHOLE: bool>(
    lanes: L,
    layout: Y,
    out: &mut [Y::Element],
    Place { column, width }: Place,
    summands: &impl Summands<Y::Element, R>,
) {
    let place = |r: usize, c: usize| r * width + column + c * Y::PER_VECTOR..(r + 1) * width;
    let mut sums = [[lanes.start(L::Vector::ZERO); C]; R];
    for (r, sums) in sums.iter_mut().enumerate() {
        for (c, sum) in sums.iter_mut().enumerate() {
            *sum = lanes.start(layout.load(&out[place(r, c)]));
        }
    }
    let mut done = 0;
    loop {
        let end = summands.count().min(done + L::SUM_TERMS);
        let length = if WHOLE { C * Y::PER_VECTOR } else { width - column };
        for (weights, row) in summands.terms(done..end, column, length) {
            for r in 0..R {
                let weight = layout.spread(lanes, weights[r]);
                for c in 0..C {
                    let entries = layout.load(&row[c * Y::PER_VECTOR..]);
                    let (shared, other) = if R > C { (entries, weight) } else { (weight, entries) };
                    sums[r][c] = lanes.mul_add(sums[r][c], shared, other);
                }
            }
        }
        if end == summands.count() {
            break;
        }
        for sum in sums.as_flattened_mut() {
            *sum = lanes.start(lanes.reduce(*sum));
        }
        done = end;
    }
    for (r, sums) in sums.iter().enumerate() {
        for (c, &sum) in sums.iter().enumerate() {
            layout.store(lanes.reduce(sum), &mut out[place(r, c)]);
        }
    }
}

/// Adds the summands to the `R` rows of `out`, in the widest tiles that the registers hold.
#[inline(always)]
fn add_tiles<L: Lanes, Y: Layout<L>, const R: usize>(
    lanes: L,
    layout: Y,
    out: &mut [Y::Element],
    summands: &impl Summands<Y::Element, R>,
) {
    let width = out.len() / R;
    let mut column = 0;
    while column < width {
        let vectors = ((width - column) / Y::PER_VECTOR).min(L::SUMS / R);
        let place = Place { column, width };
        match vectors {
            8.. if 8 * R <= L::SUMS => tile::<L, Y, R, 8, true>(lanes, layout, out, place, summands),
            4.. if 4 * R <= L::SUMS => tile::<L, Y, R, 4, true>(lanes, layout, out, place, summands),
            2.. if 2 * R <= L::SUMS => tile::<L, Y, R, 2, true>(lanes, layout, out, place, summands),
            1.. => tile::<L, Y, R, 1, true>(lanes, layout, out, place, summands),
            0 => tile::<L, Y, R, 1, false>(lanes, layout, out, place, summands),
        }
        column += Y::PER_VECTOR << vectors.max(1).ilog2();
    }
}

/// [`Field::gather`](super::Field::gather).
pub(super) fn gather<L: Lanes, Y: Layout<L>>(
    lanes: &L,
    layout: Y,
    out: &mut [Y::Element],
    terms: &[Term],
    weights: &[Y::Element],
    source: &[Y::Element],
) {
    let at_once = if out.len() >= LONG_ROW { STREAMED_ROWS } else { usize::MAX };
    for terms in terms.chunks(at_once) {
        vectorized!(lanes, add_tiles(*lanes, layout, out, &Sparse { terms, weights, source }));
    }
}

/// [`Field::multiply_add`](super::Field::multiply_add).
pub(super) fn multiply_add<L: Lanes, Y: Layout<L>>(
    lanes: &L,
    layout: Y,
    out: &mut [Y::Element],
    height: usize,
    left: &[Y::Element],
    right: &Rows<'_, Y::Element>,
) {
    let width = out.len() / height;
    let depth = left.len() / height;
    let mut row = 0;
    while row < height && depth > 0 {
        let summands = Dense { left: &left[row..], height, depth, right };
        let rows = if height - row >= TILE_HEIGHT { TILE_HEIGHT } else { 1 };
        let out = &mut out[row * width..(row + rows) * width];
        match rows {
            TILE_HEIGHT => vectorized!(lanes, add_tiles::<L, Y, TILE_HEIGHT>(*lanes, layout, out, &summands)),
            _ => vectorized!(lanes, add_tiles::<L, Y, 1>(*lanes, layout, out, &summands)),
        }
        row += rows;
    }
}
