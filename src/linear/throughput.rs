//! Workloads for the benchmarks, which compare the hot kernels with what the core can do.

use std::hint::black_box;

use itertools::Itertools;

use super::dense::{TILE, factor};
use super::elements::Elements;
use super::panels::Panels;
use crate::algebra::Prime;
use crate::field::lanes::{Arithmetic, Lanes, MAX_WIDTH, Words, vectorized, with_kernel};
#[cfg(x86_kernels)]
use crate::field::lanes::{Avx2, HALVED_BITS, SHORT_BITS};
use crate::field::{Field, TILE_HEIGHT, Term, WordField};
use crate::run::Kernel;

/// It does some work, and returns the number of its multiply-adds, counting each lane.
pub type Workload = Box<dyn FnMut() -> usize + Send>;

/// With so many rounds in registers, the call and its set-up do not show in a peak.
const ROUNDS: usize = 100_000;

fn prime(bits: u32) -> Prime {
    Prime::random(bits, &mut fastrand::Rng::with_seed(0))
}

/// Multiplies and adds in registers, with nothing else, modulo a prime of so many bits.
pub fn peak(kernel: Kernel, bits: u32) -> Workload {
    fn run<L: Lanes, const SUMS: usize>(prime: Prime) -> usize {
        let lanes = L::new(&[prime]);
        vectorized!(lanes, {
            let operands = black_box([lanes.one(); SUMS]);
            let mut sums = black_box([lanes.start(lanes.one()); SUMS]);
            let weights = black_box([lanes.one(); 16]);
            for round in 0..ROUNDS {
                for k in 0..SUMS {
                    sums[k] = lanes.mul_add(sums[k], weights[round % 16], operands[k]);
                }
            }
            black_box(sums);
        });
        ROUNDS * SUMS * L::WIDTH
    }
    let prime = prime(bits);
    Box::new(move || match (kernel, bits) {
        #[cfg(x86_kernels)]
        (Kernel::Avx2, ..=SHORT_BITS) => run::<Avx2<SHORT_BITS>, 8>(prime),
        #[cfg(x86_kernels)]
        (Kernel::Avx2, ..=HALVED_BITS) => run::<Avx2<HALVED_BITS>, 4>(prime),
        _ => with_kernel!(kernel, L => if L::SUMS == 8 { run::<L, 8>(prime) } else { run::<L, 4>(prime) }),
    })
}

/// The same for the products of half words, or `None` if the kernel has none for such a prime.
pub fn narrow_peak(kernel: Kernel, bits: u32) -> Option<Workload> {
    let field = WordField::new(prime(bits), kernel);
    field.narrow()?;
    Some(Box::new(move || field.narrow().expect("it had one above").run_in_registers(ROUNDS)))
}

/// The left matrix has this height and depth, and the right one that depth and this width.
pub fn matrix_product(kernel: Kernel, bits: u32, [height, depth, width]: [usize; 3]) -> Workload {
    let field = WordField::new(prime(bits), kernel);
    let mut random = fastrand::Rng::with_seed(0);
    let left = field.random_point(height * depth, &mut random);
    let right = Panels::of_rows(&(0..depth).map(|_| field.random_point(width, &mut random)).collect_vec());
    let mut sums = vec![WordField::zeros(width); height];
    Box::new(move || {
        right.add_combinations(&field, &mut sums, |sum, row| &left[sum * depth + row]);
        height * depth * width
    })
}

/// So many steps of block Wiedemann, with `dense` rows in a quotient of this `dimension`. Laying them out is included.
pub fn krylov_steps(kernel: Kernel, bits: u32, [steps, dense, dimension]: [usize; 3]) -> Workload {
    let field = WordField::new(prime(bits), kernel);
    let mut random = fastrand::Rng::with_seed(0);
    let rows = (0..dense).map(|_| field.random_point(dimension, &mut random)).collect_vec();
    let forms = field.random_point(dimension * TILE_HEIGHT, &mut random);
    Box::new(move || {
        let elements = Elements::of(&field, TILE_HEIGHT, rows.iter().cloned());
        for _ in 0..steps {
            black_box(elements.values(&elements.forms(&forms)));
        }
        steps * dense * forms.len()
    })
}

/// Short sums of a few rows out of many, as a band of F4 has them.
pub fn sparse_sums(kernel: Kernel, bits: u32) -> Workload {
    const ROWS: usize = 384;
    const SUMS: usize = 1000;
    const TERMS: usize = 20;
    let field = WordField::new(prime(bits), kernel);
    let mut random = fastrand::Rng::with_seed(0);
    let rows = field.random_point(ROWS * WordField::BLOCK, &mut random);
    let weights = field.random_point(SUMS * TERMS, &mut random);
    let term = |weight| Term { weight, start: random.usize(..ROWS) * WordField::BLOCK };
    let terms = (0..weights.len()).map(term).collect_vec();
    let mut sums = WordField::zeros(SUMS * WordField::BLOCK);
    let narrowed = field.narrow().map(|narrow| narrow.narrowed(&rows)).unwrap_or_default();
    Box::new(move || {
        for (sum, terms) in sums.chunks_mut(WordField::BLOCK).zip(terms.chunks(TERMS)) {
            match field.narrow() {
                Some(narrow) => narrow.gather(sum, terms, &weights, &narrowed),
                None => field.gather(sum, terms, &weights, &rows),
            }
        }
        terms.len() * WordField::BLOCK
    })
}

/// Factors a random dense matrix in each lane.
pub fn dense_factorization(kernel: Kernel, size: usize) -> Workload {
    let prime = prime(Prime::REMAINDER_BITS);
    with_kernel!(kernel, L => {
        let lanes = L::new(&[prime]);
        let mut random = fastrand::Rng::with_seed(0);
        let entry = |_| lanes.encode(&[(); MAX_WIDTH].map(|()| random.u64(..prime.get())));
        let mut matrix = (0..size * size).map(entry).collect_vec();
        let mut scratch = vec![Words::ZERO; TILE * size];
        // The factors of one round are as good a random matrix for the next.
        Box::new(move || {
            black_box(factor(lanes, &mut matrix, size, false, &mut scratch));
            size * size * size / 3 * L::WIDTH
        })
    })
}
