//! Products of polynomials over GF(2), each in the bits of a word.

use crate::run::Kernel;

/// A way to multiply without carries.
pub(crate) trait Carryless: Copy {
    /// A sum of products.
    type Sum: Copy;

    fn start(self, a: u64) -> Self::Sum;
    fn mul_add(self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum;
    fn finish(self, sum: Self::Sum) -> u128;

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u128 {
        self.finish(self.mul_add(self.start(0), a, b))
    }
}

/// By shifts, on any processor.
#[derive(Clone, Copy)]
pub(crate) struct Shifts;

impl Carryless for Shifts {
    type Sum = u128;

    fn start(self, a: u64) -> u128 {
        a.into()
    }

    fn mul_add(self, mut sum: u128, mut a: u64, b: u64) -> u128 {
        while a != 0 {
            sum ^= u128::from(b) << a.trailing_zeros();
            a &= a - 1;
        }
        sum
    }

    fn finish(self, sum: u128) -> u128 {
        sum
    }
}

/// By the processor's own instruction. A value of this type proves that it has one.
#[derive(Clone, Copy)]
pub(crate) struct Instruction(());

impl Instruction {
    /// `None` also for the portable kernel.
    pub(crate) fn of(kernel: Kernel) -> Option<Self> {
        #[cfg(x86_kernels)]
        let is_present = is_x86_feature_detected!("pclmulqdq");
        #[cfg(not(x86_kernels))]
        let is_present = false;
        (is_present && kernel != Kernel::Portable).then_some(Self(()))
    }
}

#[cfg(x86_kernels)]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Carryless, Instruction};

    impl Instruction {
        /// Calls `work`, which must be inlined, from a function that may use the instruction.
        #[inline(always)]
        pub(crate) fn run<T>(self, work: impl FnOnce(Self) -> T) -> T {
            #[target_feature(enable = "pclmulqdq")]
            fn call<T>(proof: Instruction, work: impl FnOnce(Instruction) -> T) -> T {
                work(proof)
            }
            // SAFETY: `self` exists, so the instruction does.
            unsafe { call(self, work) }
        }
    }

    impl Carryless for Instruction {
        type Sum = __m128i;

        #[inline(always)]
        fn start(self, a: u64) -> __m128i {
            // SAFETY: every x86-64 processor has this instruction.
            unsafe { _mm_cvtsi64_si128(a as i64) }
        }

        #[inline(always)]
        fn mul_add(self, sum: __m128i, a: u64, b: u64) -> __m128i {
            // SAFETY: `self` exists, so the instruction does.
            unsafe { _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(self.start(a), self.start(b))) }
        }

        #[inline(always)]
        fn finish(self, sum: __m128i) -> u128 {
            // SAFETY: the sizes agree, and every bit pattern is an integer.
            unsafe { std::mem::transmute(sum) }
        }
    }
}

#[cfg(not(x86_kernels))]
impl Instruction {
    pub(crate) fn run<T>(self, work: impl FnOnce(Shifts) -> T) -> T {
        work(Shifts)
    }
}
