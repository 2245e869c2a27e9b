//! Arithmetic in several prime fields at once, one in each lane of a vector register.
//!
//! Algorithms are written once against [`Lanes`]. A value of a type that implements it proves that
//! the processor has the instructions, which is what makes its methods safe.
#![allow(unsafe_code)]

#[cfg(x86_kernels)]
mod avx2;
#[cfg(x86_kernels)]
mod avx512;
pub(crate) mod carryless;
pub(crate) mod compensated;
#[cfg(x86_kernels)]
mod narrow;
mod portable;
#[cfg_attr(not(x86_kernels), expect(dead_code, unused_variables, reason = "only the x86 kernels have tiles"))]
pub(crate) mod wide;

#[cfg(x86_kernels)]
pub(crate) use avx2::{Avx2, HALVED_BITS, SHORT_BITS};
#[cfg(x86_kernels)]
pub(crate) use avx512::Avx512;
#[cfg(x86_kernels)]
pub(crate) use narrow::narrow_kernel;
pub(crate) use portable::Portable;

use crate::algebra::Prime;
use crate::run::Kernel;

/// The largest [`Lanes::WIDTH`].
pub(crate) const MAX_WIDTH: usize = 8;

/// A sum of rows goes tile by tile. Rows of so many entries do not stay in the cache together, so it takes only as
/// many of them at a time as the processor can read ahead in.
pub(crate) const LONG_ROW: usize = if cfg!(test) { 16 } else { 256 };
pub(crate) const STREAMED_ROWS: usize = 31;

/// Evaluates `$body` with `$lanes` standing for the type that implements `$kernel`.
macro_rules! with_kernel {
    ($kernel:expr, $lanes:ident => $body:expr) => {
        match $kernel {
            #[cfg(x86_kernels)]
            $crate::run::options::Kernel::Avx512 => {
                type $lanes = $crate::field::lanes::Avx512;
                $body
            }
            #[cfg(x86_kernels)]
            $crate::run::options::Kernel::Avx2 => {
                type $lanes = $crate::field::lanes::Avx2;
                $body
            }
            _ => {
                type $lanes = $crate::field::lanes::Portable;
                $body
            }
        }
    };
}
pub(crate) use with_kernel;

/// Compiles `$body` with the instructions of `$lanes`. Whatever it calls must be inlined, or do
/// the same.
macro_rules! vectorized {
    ($lanes:expr, $body:expr) => {
        $crate::field::lanes::Arithmetic::run(
            $lanes.to_owned(),
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorized;

/// Runs intrinsics, in a method of a type whose values prove the instructions.
#[cfg(x86_kernels)]
macro_rules! simd {
    ($($body:tt)*) => {
        // SAFETY: `self` exists, and is only made where the processor is known to have the instructions. Memory is
        // only touched through arrays or slices that were cut to the width of a vector.
        unsafe { $($body)* }
    };
}
#[cfg(x86_kernels)]
use simd;

/// Calls `work` with the instructions of an available kernel, for loops over doubles that the compiler
/// vectorises by itself. It must be inlined.
#[inline(always)]
pub(crate) fn with_instructions<T>(kernel: Kernel, work: impl FnOnce() -> T) -> T {
    with_kernel!(kernel, L => any_lanes::<L>().run(work))
}

/// Only lanes prove that their instructions exist, and any prime will do for that.
pub(crate) fn any_lanes<L: Lanes>() -> L {
    L::new(&[Prime::new(3).expect("3 is prime")])
}

/// A vector of words, each in a form that only its kernel understands. Zero is the zero word.
pub(crate) trait Words: Copy + Send + Sync + 'static {
    const ZERO: Self;
    fn words(vectors: &[Self]) -> &[u64];
    fn words_mut(vectors: &mut [Self]) -> &mut [u64];
}

/// Implements [`Words`] for a type whose values are exactly the arrays of so many words.
macro_rules! words {
    ($vector:ty, $width:literal) => {
        impl Words for $vector {
            // SAFETY: the sizes agree, and every bit pattern is a vector.
            const ZERO: Self = unsafe { std::mem::transmute::<[u64; $width], Self>([0; $width]) };

            #[inline(always)]
            fn words(vectors: &[Self]) -> &[u64] {
                // SAFETY: the same memory, as words, which need no more alignment than vectors.
                unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * $width) }
            }

            #[inline(always)]
            fn words_mut(vectors: &mut [Self]) -> &mut [u64] {
                // SAFETY: as above; and any words that are written make a vector.
                unsafe { std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), vectors.len() * $width) }
            }
        }
    };
}
use words;

/// Whether the vector kernels take this prime.
pub(crate) fn fits_vectors(prime: Prime) -> bool {
    prime.get() > 2 && prime.get() >> Prime::REMAINDER_BITS == 0
}

/// Several fields side by side, as far as an elimination with fixed pivots needs them.
pub(crate) trait Arithmetic: Copy + Send + Sync {
    /// An element of each field.
    type Vector: Words;
    /// A sum of products that has not been reduced yet.
    type Sum: Copy;

    /// How many products a sum can take.
    const SUM_TERMS: usize;
    /// How many sums fit in the registers beside their operands: 4 or 8.
    const SUMS: usize;

    /// Calls `work` from a function that may use the instructions.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    fn one(self) -> Self::Vector;
    fn neg(self, a: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The inverse, and 0 for 0.
    fn invert(self, a: Self::Vector) -> Self::Vector;

    fn start(self, a: Self::Vector) -> Self::Sum;
    /// Where several products share a factor, that should be `a`, since some kernels take it apart.
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Self::Vector;

    /// a·b + c·d.
    #[inline(always)]
    fn mul_sum(self, a: Self::Vector, b: Self::Vector, c: Self::Vector, d: Self::Vector) -> Self::Vector {
        self.reduce(self.mul_add(self.mul_add(self.start(Self::Vector::ZERO), a, b), c, d))
    }

    #[inline(always)]
    fn pow(self, mut base: Self::Vector, mut exponent: u64) -> Self::Vector {
        let mut power = self.one();
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            exponent >>= 1;
            if exponent > 0 {
                base = self.mul(base, base);
            }
        }
        power
    }
}

/// [`WIDTH`](Self::WIDTH) prime fields.
pub(crate) trait Lanes: Arithmetic {
    const WIDTH: usize;

    /// Lane i works modulo `primes[i % primes.len()]`. Panics without the instructions.
    fn new(primes: &[Prime]) -> Self;

    /// Reads the first `WIDTH` residues.
    fn encode(self, residues: &[u64]) -> Self::Vector;
    /// Writes `WIDTH` residues.
    fn decode(self, vector: Self::Vector, residues: &mut [u64]);
    /// The same word in every lane.
    fn splat(self, word: u64) -> Self::Vector;

    #[inline(always)]
    fn is_zero(vector: Self::Vector) -> bool {
        Self::Vector::words(&[vector]).iter().fold(0, |all, word| all | word) == 0
    }

    /// The word in the first lane.
    #[inline(always)]
    fn first(vector: Self::Vector) -> u64 {
        Self::Vector::words(&[vector])[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every operation against scalar arithmetic, with the longest sums of the largest residues.
    fn check_field_operations<L: Lanes>(primes: &[Prime], random: &mut fastrand::Rng) {
        let lanes = L::new(primes);
        let prime = |lane: usize| primes[lane % primes.len()];
        let decoded = |vector| {
            let mut residues = vec![0; L::WIDTH];
            lanes.decode(vector, &mut residues);
            assert!(
                residues
                    .iter()
                    .zip(L::Vector::words(&[vector]))
                    .all(|(&residue, &word)| (residue == 0) == (word == 0))
            );
            residues
        };
        let each = |value: &dyn Fn(Prime, usize) -> u64| {
            (0..L::WIDTH).map(|lane| value(prime(lane), lane)).collect::<Vec<_>>()
        };
        for _ in 0..200 {
            let mut draw = || -> Vec<u64> {
                let choices = |p: u64| [0, 1, p - 1, p / 2, (p / 2 + 1) % p];
                (0..L::WIDTH)
                    .map(|lane| prime(lane).get())
                    .map(|p| if random.bool() { random.u64(0..p) } else { choices(p)[random.usize(0..5)] })
                    .collect()
            };
            let a = draw();
            let b = draw();
            let c = draw();
            let [x, y, z] = [&a, &b, &c].map(|residues| lanes.encode(residues));
            assert_eq!(decoded(lanes.mul(x, y)), each(&|p, i| p.mul(a[i], b[i])));
            assert_eq!(decoded(lanes.neg(x)), each(&|p, i| p.neg(a[i])));
            assert_eq!(decoded(lanes.invert(x)), each(&|p, i| p.invert(a[i])));
            assert_eq!(decoded(lanes.pow(x, 11)), each(&|p, i| p.pow(a[i], 11)));
            let terms = L::SUM_TERMS.min(5000);
            let sum = (0..terms).fold(lanes.start(z), |sum, _| lanes.mul_add(sum, x, y));
            assert_eq!(
                decoded(lanes.reduce(sum)),
                each(&|p, i| p.add(c[i], p.mul(terms as u64 % p.get(), p.mul(a[i], b[i]))))
            );
        }
    }

    #[test]
    fn every_kernel_is_a_field() {
        let mut random = fastrand::Rng::with_seed(1);
        let primes = |values: &[u64]| values.iter().map(|&p| Prime::new(p).unwrap()).collect::<Vec<_>>();
        let largest: Vec<Prime> = Prime::for_remainders(8);
        for kernel in Kernel::available() {
            for primes in [&largest, &primes(&[3, 5, 536_870_923, 101, 4_294_967_311, 65_537])] {
                with_kernel!(kernel, L => check_field_operations::<L>(primes, &mut random));
            }
        }
        #[cfg(x86_kernels)]
        if Kernel::Avx2.is_available() {
            check_field_operations::<Avx2<SHORT_BITS>>(
                &primes(&[3, 257, 65_537, (1 << 23) - 15]),
                &mut random,
            );
            check_field_operations::<Avx2<HALVED_BITS>>(
                &primes(&[3, 8_388_617, 536_870_923, (1 << 31) - 1]),
                &mut random,
            );
        }
        for p in [2, (1 << 63) - 25, u64::MAX - 58] {
            check_field_operations::<Portable>(&primes(&[p]), &mut random);
        }
    }
}
