//! Two workloads for the benchmarks, which compare the dense kernel with what the core can do.

use std::hint::black_box;

use super::dense::{TILE, factor};
use crate::algebra::Prime;
use crate::field::lanes::{Arithmetic, Lanes, MAX_WIDTH, Words, vectorized, with_kernel};
use crate::run::Kernel;

fn prime() -> Prime {
    Prime::for_remainders(1)[0]
}

/// Multiplies and adds in registers, with nothing else. Returns the number of multiply-adds,
/// counting each lane.
pub fn multiply_add_peak(kernel: Kernel, rounds: usize) -> usize {
    fn run<L: Lanes, const SUMS: usize>(rounds: usize) -> usize {
        let lanes = L::new(&[prime()]);
        vectorized!(lanes, {
            let operands = black_box([lanes.one(); SUMS]);
            let mut sums = black_box([lanes.start(lanes.one()); SUMS]);
            let weights = black_box([lanes.one(); 16]);
            for round in 0..rounds {
                for k in 0..SUMS {
                    sums[k] = lanes.mul_add(sums[k], weights[round % 16], operands[k]);
                }
            }
            black_box(sums);
        });
        rounds * SUMS * L::WIDTH
    }
    with_kernel!(kernel, L => if L::SUMS == 8 { run::<L, 8>(rounds) } else { run::<L, 4>(rounds) })
}

/// Returns a function that factors a random dense matrix in each lane, and returns the number of
/// multiply-adds that this needs.
pub fn dense_factorization(kernel: Kernel, size: usize) -> Box<dyn FnMut() -> usize> {
    with_kernel!(kernel, L => {
    let lanes = L::new(&[prime()]);
    let mut random = fastrand::Rng::with_seed(0);
            let p = prime().get();
            let mut matrix: Vec<_> = (0..size * size).map(|_| lanes.encode(&[(); MAX_WIDTH].map(|()| random.u64(0..p)))).collect();
            let mut scratch = vec![Words::ZERO; TILE * size];
            // The factors of one round are as good a random matrix for the next.
            Box::new(move || {
                black_box(factor(lanes, &mut matrix, size, false, &mut scratch));
                size * size * size / 3 * L::WIDTH
            })
        })
}
