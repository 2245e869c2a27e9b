//! Finite fields, their vector [`lanes`], and [`univariate`] polynomials over them. An algorithm is written once, against
//! the trait [`Field`].
//!
//! | Field | Elements | Vector lanes hold |
//! |---|---|---|
//! | [`WordField`] | residues modulo a prime below 2^64 | neighbouring entries of a row |
//! | [`Batch`] | a residue modulo each of several primes | the primes |
//! | [`Multiword`] | residues modulo a prime below 2^256 | |
//! | [`LargeField`] | residues modulo a prime of any size | |
//! | [`Binary`] | GF(2^k), for k < 64 | |
//! | [`Quartic`] | GF(p^4), for a prime below 2^31 | |
//! | [`Extension`] | GF(p^k) | |
//!
//! Nearly all work is in three operations on rows, which the first two hand to the [`kernels`].

mod batch;
mod binary;
mod extension;
mod kernels;
pub(crate) mod lanes;
mod large;
mod multiword;
mod quartic;
mod sparse;
mod univariate;
mod word;

pub(crate) use batch::Batch;
pub(crate) use binary::Binary;
pub(crate) use extension::Extension;
pub(crate) use large::LargeField;
pub(crate) use multiword::Multiword;
pub(crate) use quartic::Quartic;
pub(crate) use sparse::{Point, SparsePolynomial, dense};
pub(crate) use univariate::{Power, Ratio, Univariate};
pub(crate) use word::WordField;

use crate::algebra::{Integer, Prime};
use crate::error::Result;
use crate::run::{Budget, Options};

/// The rows of a left matrix that [`Field::multiply_add`] takes at once, so that it reads the right one once for all.
pub(super) const TILE_HEIGHT: usize = 4;

/// The columns of the right matrix in a [`Narrow`] product.
pub(super) const NARROW_WIDTH: usize = 8;

/// The [`Field::BLOCK`] of a field that sums each entry on its own, so that no length is better than another.
const SCALAR_BLOCK: usize = TILE_HEIGHT;

/// A random search misses what it seeks with a probability below 2 to minus this.
const CERTAINTY_BITS: f64 = 80.0;

/// One summand of [`Field::gather`]: the index of its weight, and where its row starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Term {
    pub(crate) weight: usize,
    pub(crate) start: usize,
}

/// Rows that start `stride` entries apart, and may overlap.
pub(crate) struct Rows<'a, E> {
    pub(crate) entries: &'a [E],
    pub(crate) stride: usize,
}

/// A faster product for a matrix that is read many times, with its elements in half words.
pub(crate) trait Narrow<E>: Send + Sync {
    fn narrowed(&self, elements: &[E]) -> Vec<i32>;

    /// `left` has [`TILE_HEIGHT`] rows and is stored by columns, as is the product. `right` has [`NARROW_WIDTH`] columns
    /// and is stored by rows. Its missing rows are zero.
    fn product(&self, left: &[i32], right: &[i32]) -> Vec<E>;

    /// As [`Field::gather`], for rows whose length is a multiple of [`NARROW_WIDTH`].
    fn gather(&self, out: &mut [E], terms: &[Term], weights: &[E], source: &[i32]);

    /// Multiplies and adds with nothing else, which shows the peak. It returns the number of products.
    fn run_in_registers(&self, rounds: usize) -> usize;
}

/// A finite field, as a small object that works on plain elements.
pub(crate) trait Field: Sync {
    /// Its default is zero. Only a comparison with zero is meaningful.
    type Element: Clone + Default + PartialEq + Send + Sync;

    /// The length of a row whose sums just fill the registers.
    const BLOCK: usize;

    /// Whether one computation is spread over the threads.
    const SHARES_THREADS: bool = true;

    /// The [work](crate::run::options::Work) of one multiply-add in a long sum.
    fn cost(&self) -> f64;

    /// `None` unless the field has such a kernel.
    fn narrow(&self) -> Option<&dyn Narrow<Self::Element>> {
        None
    }

    /// The binary logarithm of the number of elements.
    fn bits(&self) -> f64;

    /// So many random vectors do not all lie in a given hyperplane, but for a chance far below that of a fault.
    fn trials_for_certainty(&self) -> usize {
        (CERTAINTY_BITS / self.bits()).ceil() as usize
    }

    /// The characteristic, if a degree could reach it.
    fn small_characteristic(&self) -> Option<usize>;

    /// The prime, if this is the field of one that fits a word.
    fn word_prime(&self) -> Option<Prime> {
        None
    }

    /// The integer in `0..p` that an element of the prime field stands for.
    fn residue(&self, a: &Self::Element) -> Option<Integer>;

    /// The residues of elements of the field of a [`word_prime`](Self::word_prime).
    fn to_words<'a>(&self, elements: impl IntoIterator<Item = &'a Self::Element>) -> Vec<u64>
    where
        Self::Element: 'a,
    {
        let word = |element| self.residue(element).and_then(|residue| residue.to_u64()).unwrap_or_default();
        elements.into_iter().map(word).collect()
    }

    fn of_words(&self, residues: &[u64]) -> Vec<Self::Element> {
        residues.iter().map(|&residue| self.integer(&residue.into())).collect()
    }

    /// The memory that an element takes.
    fn element_bytes(&self) -> usize {
        size_of::<Self::Element>()
    }

    fn one(&self) -> &Self::Element;
    fn minus_one(&self) -> &Self::Element;
    fn integer(&self, value: &Integer) -> Self::Element;
    fn random(&self, random: &mut fastrand::Rng) -> Self::Element;

    /// The inverse of an element that is not zero.
    fn invert(&self, a: &Self::Element) -> Self::Element;

    /// The p-th root, for the characteristic p. In a prime field it is the element itself.
    fn frobenius_root(&self, a: &Self::Element) -> Self::Element {
        a.clone()
    }

    /// `start` + Σ a·b, with as few reductions as the field allows.
    fn sum<'a>(
        &'a self,
        start: &Self::Element,
        products: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element;

    fn is_zero(a: &Self::Element) -> bool {
        *a == Self::Element::default()
    }

    fn zeros(count: usize) -> Vec<Self::Element> {
        vec![Self::Element::default(); count]
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.sum(&Self::Element::default(), [(a, b)].into_iter())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.sum(a, [(b, self.one())].into_iter())
    }

    fn pow(&self, base: &Self::Element, exponent: u64) -> Self::Element {
        match exponent {
            0 => self.one().clone(),
            1 => base.clone(),
            _ => {
                let half = self.pow(base, exponent / 2);
                let square = self.mul(&half, &half);
                if exponent.is_multiple_of(2) { square } else { self.mul(&square, base) }
            }
        }
    }

    /// 1, `base`, and so on.
    fn powers(&self, base: &Self::Element) -> impl Iterator<Item = Self::Element> {
        std::iter::successors(Some(self.one().clone()), move |power| Some(self.mul(power, base)))
    }

    /// The value of the monomial with these exponents.
    fn monomial(&self, point: &[Self::Element], exponents: &[u32]) -> Self::Element {
        let occurring = point.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0);
        let powers = occurring.map(|(base, &exponent)| self.pow(base, exponent.into()));
        powers.reduce(|product, power| self.mul(&product, &power)).unwrap_or_else(|| self.one().clone())
    }

    fn random_point(&self, coordinates: usize, random: &mut fastrand::Rng) -> Vec<Self::Element> {
        (0..coordinates).map(|_| self.random(random)).collect()
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, self.minus_one())
    }

    fn scaled(&self, row: &[Self::Element], factor: &Self::Element) -> Vec<Self::Element> {
        let mut scaled = Self::zeros(row.len());
        self.add_multiple(&mut scaled, factor, row);
        scaled
    }

    /// `out` += `factor` · `row`, as far as `out` goes.
    fn add_multiple(&self, out: &mut [Self::Element], factor: &Self::Element, row: &[Self::Element]) {
        self.multiply_add(out, 1, std::slice::from_ref(factor), Rows { entries: row, stride: 0 });
    }

    /// `start` + Σ a_k·b_k, as far as the shorter goes.
    fn dot(&self, start: &Self::Element, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        self.sum(start, a.iter().zip(b))
    }

    /// A sparse row times a matrix: `out[j]` += Σ `weights[term.weight]` · `source[term.start + j]`.
    fn gather(
        &self,
        out: &mut [Self::Element],
        terms: &[Term],
        weights: &[Self::Element],
        source: &[Self::Element],
    ) {
        for (j, entry) in out.iter_mut().enumerate() {
            *entry =
                self.sum(entry, terms.iter().map(|term| (&weights[term.weight], &source[term.start + j])));
        }
    }

    /// A matrix times a matrix: `out` += `left` · `right`. Both `out` and `left` have `height` rows;
    /// `out` is stored by rows, and `left` by columns.
    fn multiply_add(
        &self,
        out: &mut [Self::Element],
        height: usize,
        left: &[Self::Element],
        right: Rows<'_, Self::Element>,
    ) {
        let width = out.len() / height;
        for (index, entry) in out.iter_mut().enumerate() {
            let i = index / width;
            let j = index % width;
            let columns = left.chunks_exact(height).enumerate();
            let products = columns.map(|(k, column)| (&column[i], &right.entries[k * right.stride + j]));
            *entry = self.sum(entry, products);
        }
    }
}

impl Budget<'_> {
    /// Announces so many multiply-adds in a field.
    pub(crate) fn spend(self, field: &impl Field, multiply_adds: f64) -> Result<()> {
        self.options.spend(multiply_adds * field.cost())
    }
}

/// A field whose elements are the residues of integers.
pub(crate) trait PrimeField: Field {
    fn modulus(&self) -> Integer;

    /// The residues in `0..p`.
    fn residues(&self, elements: &[Self::Element]) -> Vec<Integer>;
}

/// Evaluates `$body` with `$field` bound to a reference to the field of a prime of any size.
macro_rules! with_prime_field {
    ($prime:expr, $kernel:expr, $field:ident => $body:expr) => {
        match $prime.to_u64().and_then($crate::algebra::Prime::new) {
            Some(word) => {
                let $field = &$crate::field::WordField::new(word, $kernel);
                $body
            }
            None => match &$crate::field::Multiword::new($prime) {
                Some($field) => $body,
                None => {
                    let $field = &$crate::field::LargeField::new($prime);
                    $body
                }
            },
        }
    };
}
pub(crate) use with_prime_field;

/// A field that is chosen at run time.
pub(crate) enum AnyField {
    Word(Box<WordField>),
    Multiword(Multiword),
    Large(LargeField),
    Binary(Binary),
    Quartic(Quartic),
    Extension(Extension),
}

impl AnyField {
    /// The fastest field of at least so many `bits` whose characteristic is the modulus. Without a modulus
    /// it is that of a random prime, which stands in for the rationals.
    pub(crate) fn new(
        modulus: Option<&Integer>,
        bits: f64,
        random: &mut fastrand::Rng,
        options: &Options,
    ) -> Result<Self> {
        let kernel = options.chosen_kernel()?;
        let word = |prime: Prime| Self::Word(Box::new(WordField::new(prime, kernel)));
        let Some(modulus) = modulus else { return Ok(word(Prime::random(Prime::REMAINDER_BITS, random))) };
        let degree = (bits / modulus.log2()).ceil() as usize;
        Ok(match modulus.to_u64().and_then(Prime::new) {
            None => match Multiword::new(modulus) {
                Some(field) => Self::Multiword(field),
                None => Self::Large(LargeField::new(modulus)),
            },
            Some(prime) if degree <= 1 => word(prime),
            Some(prime) if prime.get() == 2 && degree <= Binary::LARGEST_DEGREE => {
                Self::Binary(Binary::largest(kernel))
            }
            Some(prime) if degree <= Quartic::DEGREE && Quartic::takes(prime) => {
                Self::Quartic(Quartic::new(prime))
            }
            Some(prime) => Self::Extension(Extension::new(prime, degree)),
        })
    }
}

/// Evaluates `$body` with `$field` bound to a reference to the field inside an [`AnyField`].
macro_rules! in_field {
    ($any:expr, $field:ident => $body:expr) => {
        match &$any {
            $crate::field::AnyField::Word(boxed) => {
                let $field = &**boxed;
                $body
            }
            $crate::field::AnyField::Multiword($field) => $body,
            $crate::field::AnyField::Binary($field) => $body,
            $crate::field::AnyField::Large($field) => $body,
            $crate::field::AnyField::Quartic($field) => $body,
            $crate::field::AnyField::Extension($field) => $body,
        }
    };
}
pub(crate) use in_field;

#[cfg(test)]
mod tests;
